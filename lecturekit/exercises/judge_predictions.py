"""Judging a prediction. A wrong one is told where it first goes wrong, and no more."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..boolean.bits import bit_strings
from ..quantum.states import Vector, as_vector, first_phase, qubit_count
from ..views.kets import ket
from .answers import call, shown
from .exercise import Judge, ValueJudge
from .result import Mistake

_AMPLITUDE_TOLERANCE = 5e-3  # enough for 0.71 to stand for 1/√2


def number(expected: float, slips: Mapping[float, str] | None = None) -> Judge:
    """Return a judge of one number, which must be right to three decimals.

    Below 1, two significant figures will do. Text such as "3/4" or "75%" is read.

    Args:
        expected: The right number.
        slips: Wrong numbers, each with the end of the sentence "Likely slip: …".

    >>> from lecturekit.authoring import number
    >>> judge = number(0.25, {0.5: "that is the amplitude. A probability is its square."})
    >>> judge("1/4")
    'That is the number.'
    """
    if not isinstance(slips or {}, Mapping):
        raise TypeError("number takes its slips in a dict, such as {0.5: 'what went wrong.'}.")
    for value in (expected, *(slips or {})):
        if not isinstance(value, Real):
            raise TypeError(f"number takes real numbers, such as 0.75, not {shown(value)}.")

    def judge(answer: object) -> str:
        (value,) = _numbers(answer, 1, "one number")
        if _stands_for(value, expected):
            return "That is the number."
        known = (slip for wrong, slip in (slips or {}).items() if _stands_for(value, wrong))
        raise Mistake(f"It is not {shown(answer)}.", slip=next(known, ""))

    return ValueJudge(judge)


def amplitudes(
    expected: Sequence[complex],
    slips: Sequence[tuple[Sequence[complex], str]] = (),
    *,
    exact_sign: bool = False,
    exact_size: bool = False,
) -> Judge:
    """Return a judge of a state, given as a list of amplitudes.

    Args:
        expected: The right amplitudes, from |0…0⟩ to |1…1⟩.
        slips: Pairs of a wrong list and the end of the sentence "Likely slip: …".
        exact_sign: Whether a global phase makes a difference.
        exact_size: Whether a positive factor makes a difference.

    >>> from lecturekit.authoring import amplitudes
    >>> judge = amplitudes([1, -1], [([1, 1], "a lost minus sign.")])
    >>> judge([0.71, -0.71])
    'The state is |−⟩.'
    """
    size = len(as_vector(expected))
    if not all(isinstance(pair, tuple | list) and isinstance(pair[-1], str) for pair in slips):
        raise TypeError("amplitudes takes its slips as pairs, such as [([1, 1], 'what is wrong')].")
    if any(len(wrong) != size for wrong, _ in slips):
        raise ValueError(f"Each slip needs {len(expected)} amplitudes, as the right answer has.")

    def tidied(values: Sequence[complex] | Vector) -> Vector:
        vector = np.asarray(values, dtype=complex)
        return vector if exact_size else vector / np.linalg.norm(vector)

    def differences(yours: Vector, other: Vector) -> NDArray[np.intp]:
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
            (mirrored, "reversed bit order. Qubit 0 is the leftmost bit of each ket."),
        ]
        slip = next((slip for vector, slip in known if not differences(yours, vector).size), "")
        term = np.eye(len(right))[wrong_at[0]]
        evidence = {
            "Your state": ket(yours, factor=False),
            "Expected term": ket(term * (right if exact_sign else _in_phase_with(yours, right))),
            "Your term": ket(term * yours),
        }
        raise Mistake(f"The first amplitude to differ is that of {ket(term)}.", evidence, slip)

    return ValueJudge(judge)


def _in_phase_with(yours: Vector, other: Vector) -> Vector:
    """Return `other`, with the global phase that makes the first amplitude they share agree."""
    shared = yours * other.conj()
    shared[np.abs(shared) < _AMPLITUDE_TOLERANCE] = 0
    return other * first_phase(shared) if shared.any() else other


def _stands_for(value: complex, exact: float) -> bool:
    """Return whether the value is right to three decimals, or below 1 to two figures."""
    rounded = float(f"{float(exact):.2g}") if abs(exact) < 1 else exact
    return abs(value - exact) < min(1e-3, abs(exact) / 50) or abs(value - rounded) < 1e-9


def _numbers(answer: object, size: int, wanted: str) -> Vector:
    try:
        items = np.asarray(_listed(answer, size), dtype=object).ravel()
        values = np.array([_number(item) for item in items])
        if len(values) == size and np.abs(values).max() < 1e100:  # false for nan too
            return values
    except (TypeError, ValueError, ArithmeticError):
        pass
    raise Mistake(f"The answer should be {wanted}, but it is {shown(answer)}.")


def _listed(answer: object, size: int) -> object:
    """Return the entries of text, a generator, or a dict from bit strings to amplitudes."""
    if isinstance(answer, str):
        text = answer.strip("[]() ")
        return text.split("," if "," in text or size == 1 else None)
    if isinstance(answer, Iterator):
        return call(list, islice(answer, size + 1))
    if isinstance(answer, Mapping) and size > 1:
        labels = bit_strings(size.bit_length() - 1)
        return [answer.get(bits, 0) for bits in labels] if answer.keys() <= {*labels} else None
    return answer


def _number(item: Any) -> complex:
    """Return any kind of number as a complex one, even text like "3/4", "75%" or "-i/√2"."""
    if not isinstance(item, str):
        return complex(item)
    text = re.sub(r"\s", "", item).replace("−", "-").replace("i", "j")
    text = re.sub(r"(?<![\d.])√(\d+)", lambda root: str(int(root[1]) ** 0.5), text)
    top, _, bottom = text.replace("%", "/100").partition("/")
    return complex(top) / complex(bottom or 1)
