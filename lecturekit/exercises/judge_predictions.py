"""Judging a prediction. A wrong one is told where it first goes wrong, and no more."""

from collections.abc import Mapping, Sequence
from numbers import Number

import numpy as np

from ..quantum.states import Vector, first_phase, qubit_count
from ..views.kets import ket
from .answers import shown
from .exercise import Judge
from .result import Mistake

# Enough for 0.71 to stand for 1/√2, and 0.391 for 25/64.
_AMPLITUDE_TOLERANCE = 5e-3
_NUMBER_TOLERANCE = 1e-3


def number(expected: float, slips: Mapping[float, str]) -> Judge:
    """A judge of one number. `slips` explains wrong numbers that are known."""

    def judge(answer: object) -> str:
        (value,) = _numbers(answer, 1, "one number")
        if abs(value - expected) < _NUMBER_TOLERANCE:
            return "That is the number."
        known = (slip for wrong, slip in slips.items() if abs(value - wrong) < _NUMBER_TOLERANCE)
        raise Mistake(f"It is not {shown(answer)}.", slip=next(known, ""))

    return judge


def amplitudes(
    expected: Sequence[complex],
    slips: Sequence[tuple[Sequence[complex], str]] = (),
    *,
    exact_sign: bool = False,
    exact_size: bool = False,
) -> Judge:
    """A judge of a state vector. `slips` explains wrong vectors that are known.

    A global phase is forgiven unless `exact_sign`, and a positive factor unless `exact_size`.
    """

    def tidied(values: Sequence[complex] | Vector) -> Vector:
        vector = np.asarray(values, dtype=complex)
        return vector if exact_size else vector / np.linalg.norm(vector)

    def differences(yours: Vector, other: Vector) -> np.typing.NDArray[np.intp]:
        gaps = np.abs(yours - (other if exact_sign else _in_phase_with(yours, other)))
        return np.flatnonzero(gaps > _AMPLITUDE_TOLERANCE)

    def judge(answer: object) -> str:
        values = _numbers(answer, len(expected), f"a list of {len(expected)} amplitudes")
        if not np.linalg.norm(values):
            raise Mistake("A state cannot have every amplitude zero.")
        yours, right = tidied(values), tidied(expected)
        wrong_at = differences(yours, right)
        if not wrong_at.size:
            return f"The state is {ket(right)}."
        mirrored = right.reshape([2] * qubit_count(right)).T.ravel()
        known = [
            *((tidied(vector), slip) for vector, slip in slips),
            (-right, "the overall sign. Every amplitude is minus what it should be."),
            (mirrored, "reversed bit order. Wire 0 is the leftmost bit of each ket."),
        ]
        slip = next((slip for vector, slip in known if not differences(yours, vector).size), "")
        term = np.eye(len(right))[wrong_at[0]]
        evidence = {
            "Your state": ket(yours, factor=False),
            "Expected term": ket(term * (right if exact_sign else _in_phase_with(yours, right))),
            "Your term": ket(term * yours),
        }
        raise Mistake(f"The first amplitude to differ is that of {ket(term)}.", evidence, slip)

    return judge


def _in_phase_with(yours: Vector, other: Vector) -> Vector:
    """`other`, with the global phase that makes the first amplitude they share agree."""
    shared = yours * other.conj()
    shared[np.abs(shared) < _AMPLITUDE_TOLERANCE] = 0
    return other * first_phase(shared) if shared.any() else other


def _numbers(answer: object, size: int, wanted: str) -> Vector:
    try:
        items = np.asarray(answer, dtype=object).ravel()
        if len(items) == size and all(isinstance(item, Number) for item in items):
            values = np.array([complex(item) for item in items])
            if np.abs(values).max() < 1e100:  # false for nan too
                return values
    except (TypeError, ValueError, OverflowError):
        pass
    raise Mistake(f"The answer should be {wanted}, but it is {shown(answer)}.")
