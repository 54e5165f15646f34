"""Exercises on order finding."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial

import numpy as np
import pennylane as qp

from lecturekit.authoring import (
    Maps,
    Trial,
    acts_like,
    circuit,
    exercise,
    gates_on_at_most,
    number,
    returns,
)

_INPUTS = np.arange(1, 31)


def _multiplier_trials() -> Iterator[Trial]:
    basis = np.eye(32, dtype=complex)
    yield Trial(5, [Maps(basis[_INPUTS], basis[29 * _INPUTS % 31])], register=5)


def _times(a: int) -> None:
    images = [0, *(a * _INPUTS % 31), 31]
    qp.QubitUnitary(np.eye(32)[:, images], wires=range(5))


@exercise(
    circuit(
        _multiplier_trials,
        gates_on_at_most(2),
        [
            acts_like(partial(_times, a), slip)
            for a, slip in {
                15: "the backwards multiplier. It halves where it should double, and so "
                "multiplies by 15, which undoes multiplying by 29.",
                2: "it multiplies by 2, and the minus sign is missing.",
                30: "it multiplies by −1, and the doubling is missing.",
                16: "the backwards multiplier, which halves. The minus sign is missing too.",
            }.items()
        ],
    ),
    hint="31 is one less than a power of two, as 15 is. Which small negative number is congruent "
    "to 29?",
    second_hint="Two steps are needed, in either order: one negates and one doubles. Write out x, "
    "31 − x and 2x mod 31 in binary for a few x, and see what happens to the bits.",
)
def times_29_mod_31() -> None:
    """Modulo 31, 29 is −2. Flipping all five bits negates. Carrying the leftmost bit to the
    right end moves every other bit one place to the left, and that doubles, since 32 ≡ 1.
    """
    for wire in range(5):
        qp.X(wire)
    for wire in range(4):
        qp.SWAP(wires=[wire, wire + 1])


_TOO_EARLY = "too early a convergent. Take the last one whose denominator is below 35."


@exercise(
    number(
        12,
        {
            2: f"that is the denominator of {_TOO_EARLY}",
            5: f"that is a numerator, or the denominator of {_TOO_EARLY}",
            7: f"that is the denominator of {_TOO_EARLY}",
            5 / 12: "that is the right fraction, and the candidate is its denominator.",
        },
    ),
    hint="Begin with 4096/1707, which is 2 and a remainder. Turn what is left upside down.",
    second_hint="Go on until a very large whole part turns up: the convergent before it is already "
    "very close. Then fold the fraction up again from the bottom.",
)
def order_by_hand() -> int:
    """The whole parts are 2, 2, 1, 1 and then 84. The convergents are 1/2, 2/5, 3/7 and 5/12,
    and the next has a denominator far above 35.
    """
    return 12


def _powers(a: int, modulus: int, m: int) -> list[int]:
    return [pow(a, 2**place, modulus) for place in reversed(range(m))]


def _multiplier_cases() -> Iterator[tuple[tuple[int, int, int], list[int]]]:
    # Few enough qubits for a ** 2**place % N to finish: nothing can stop one huge power midway.
    for case in [(2, 21, 4), (7, 15, 3), (3, 35, 12), (5, 33, 1), (10, 1_000_003 * 999_983, 16)]:
        yield case, _powers(*case)


_NOT_DOUBLED = "these are the powers 1, 2, 3 and so on, but the exponents must double."


@exercise(
    returns(
        _multiplier_cases,
        {
            lambda a, N, m: _powers(a, N, m)[::-1]: (
                "the powers are on the wrong qubits. Qubit 0 gets the highest."
            ),
            lambda a, N, m: [pow(a, m - k, N) for k in range(m)]: _NOT_DOUBLED,
            lambda a, N, m: [pow(a, k + 1, N) for k in range(m)]: _NOT_DOUBLED,
            lambda a, N, m: _powers(a * a, N, m): (
                "each is squared once too often. The last qubit multiplies by a itself."
            ),
            lambda a, N, m: [a ** (2**place) for place in reversed(range(m))]: (
                "these are the right powers, but their remainders modulo N are wanted."
            ),
        },
    ),
    hint="The last qubit multiplies by a. How is each qubit's multiplier related to the next "
    "one's?",
    second_hint="Take the remainder after every step, or the numbers will soon be too long to "
    "store. It is easiest to make the list from its last entry to its first.",
)
def wire_multipliers(a: int, N: int, m: int) -> list[int]:
    """Each qubit has twice the place value of the next, so its multiplier is the next one's
    square. Reducing modulo N at each step keeps every number small. This is modular
    exponentiation by repeated squaring.
    """
    multipliers = []
    for _ in range(m):
        multipliers.append(a)
        a = a * a % N
    multipliers.reverse()
    return multipliers


def _two_run_cases() -> Iterator[tuple[tuple[int, int, int, int], int]]:
    cases = [(21, 6, 2, 3), (35, 12, 2, 3), (35, 12, 4, 9), (21, 6, 1, 5), (21, 6, 0, 5)]
    cases += [(143, 60, 45, 8), (143, 60, 7, 0), (15, 4, 2, 3), (15, 1, 0, 0), (33, 10, 5, 4)]
    cases += [
        (31, 30, 7, 12),
        (1_000_003 * 999_983, 499_991_999_982, 200_000_000_006, 296_296_293_333),
    ]
    for modulus, r, *numerators in cases:
        fewest = (modulus**2 - 1).bit_length()
        for m in (2 * modulus.bit_length(), fewest, fewest + 3):
            y1, y2 = (round(Fraction(j, r) * 2**m) for j in numerators)
            yield (y1, y2, m, modulus), r


def _denominator(y: int, m: int, modulus: int) -> int:
    return Fraction(y, 2**m).limit_denominator(modulus - 1).denominator


_ONE_RUN = "that is one run's denominator, and its fraction has cancelled."


@exercise(
    returns(
        _two_run_cases,
        {
            lambda y1, y2, m, N: _denominator(y1, m, N) * _denominator(y2, m, N): (
                "the two denominators share a factor, which their product counts twice."
            ),
            lambda y1, y2, m, N: max(_denominator(y1, m, N), _denominator(y2, m, N)): _ONE_RUN,
            lambda y1, y2, m, N: _denominator(y1, m, N): _ONE_RUN,
            lambda y1, y2, m, N: _denominator(y2, m, N): _ONE_RUN,
        },
    ),
    hint="Each run gives a denominator that divides r. What do two divisors of r tell you?",
    second_hint="A prime can cancel from one fraction or from the other, but not from both. "
    "So r is a multiple of both denominators, and has nothing to spare.",
)
def order_from_two_runs(y1: int, y2: int, m: int, N: int) -> int:
    """Each denominator divides r. Every prime of r survives in full in at least one of them,
    since it does not divide both numerators, so r is their least common multiple.
    Python's limit_denominator finds the nearest fraction by continued fractions.
    """
    from fractions import Fraction
    from math import lcm

    first = Fraction(y1, 2**m).limit_denominator(N - 1)
    second = Fraction(y2, 2**m).limit_denominator(N - 1)
    return lcm(first.denominator, second.denominator)
