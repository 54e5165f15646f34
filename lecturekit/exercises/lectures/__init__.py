"""The exercises of each notebook. Their statements and stubs are in the notebooks."""

from ..exercise import Exercise
from . import (
    nb00_start_here,
    nb01_kickback_cnot,
    nb02_phase,
    nb03_controlled_u,
    nb04_oracles,
    nb05_deutsch,
    nb06_deutsch_jozsa,
    nb07_bernstein_vazirani,
    nb08_reflection,
    nb09_grover,
    nb10_broken_promises,
)

LECTURES = [
    nb00_start_here,
    nb01_kickback_cnot,
    nb02_phase,
    nb03_controlled_u,
    nb04_oracles,
    nb05_deutsch,
    nb06_deutsch_jozsa,
    nb07_bernstein_vazirani,
    nb08_reflection,
    nb09_grover,
    nb10_broken_promises,
]

EXERCISES = {
    item.name: item
    for lecture in LECTURES
    for item in vars(lecture).values()
    if isinstance(item, Exercise)
}
