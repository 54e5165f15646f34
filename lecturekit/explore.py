"""The explorers. Each takes the notebook's own circuit, so editing that changes what it shows."""

from .explorers.algorithms import bernstein_vazirani, deutsch, deutsch_jozsa
from .explorers.boxes import interference, noise, truth_table
from .explorers.mystery import mystery_box
from .explorers.phases import controlled_u, kickback, phases
from .explorers.search import grover, reflection
from .explorers.stepping import stepper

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
    "stepper",
    "truth_table",
]
