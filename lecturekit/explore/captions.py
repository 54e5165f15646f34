"""Phrases that the captions share."""

import numpy as np
from numpy.typing import NDArray

from ..quantum.states import ROUNDING
from ..views.numerals import numeral


def disagreement(quantity: str, found: complex, expected: complex, source: str) -> str:
    """A line to add to a caption if the circuit's number is not the one that `source` gives."""
    if abs(found - expected) < 1e-6:
        return ""
    ours, theirs = numeral(found).text, numeral(expected).text
    return f"\n⚠ In the circuit, {quantity} is {ours}, but {source} {theirs}."


def likeliest(probabilities: NDArray[np.float64]) -> list[int]:
    """Every outcome that has the highest probability."""
    return [int(x) for x in np.flatnonzero(probabilities > probabilities.max() - ROUNDING)]


def subject(name: str) -> str:
    """A qubit's name as a sentence uses it: "the control", but "qubit 0"."""
    return f"the {name}" if name in ("control", "target") else name
