"""The explorers. Each takes the notebook's own circuit, so editing that changes what it shows.

`sliders` makes an explorer of any function that draws, and `stepper` of any circuit.
The rest belong to one lecture each.
"""

from .algorithms import bernstein_vazirani, deutsch, deutsch_jozsa, interference, noise, truth_table
from .custom import sliders
from .game import mystery_box
from .kicks import controlled_u, kickback, phases
from .search import grover, reflection
from .stepping import stepper

__all__ = [
    "bernstein_vazirani",
    "controlled_u",
    "deutsch",
    "deutsch_jozsa",
    "grover",
    "interference",
    "kickback",
    "mystery_box",
    "noise",
    "phases",
    "reflection",
    "sliders",
    "stepper",
    "truth_table",
]
