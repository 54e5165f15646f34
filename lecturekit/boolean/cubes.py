"""Sets of inputs given by fixing some bits, like a table row '1-0' or a violated clause."""

from collections.abc import Iterable
from functools import cache

import numpy as np
from numpy.typing import NDArray

Cube = tuple[int, int]  # (fixed, values): the inputs x with x & fixed == values.
WORD_INPUTS = 6  # The last six inputs pick one bit of a 64-bit word.


def union(cubes: Iterable[Cube], n: int) -> NDArray[np.bool_]:
    """For each of the 2^n inputs, whether one of the cubes holds it."""
    places = range(n - 1, WORD_INPUTS - 1, -1)
    words = np.zeros((2,) * len(places), "<u8")
    for fixed, values in cubes:
        where = tuple(values >> place & 1 if fixed >> place & 1 else slice(2) for place in places)
        words[where] |= _word(fixed % 64, values % 64)
    packed = words.reshape(-1).view(np.uint8)
    return np.unpackbits(packed, count=2**n, bitorder="little").view(bool)


@cache
def _word(fixed: int, values: int) -> np.uint64:
    return np.uint64(sum(1 << x for x in range(64) if x & fixed == values))
