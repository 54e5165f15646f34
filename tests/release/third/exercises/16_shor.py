"""Exercises on factoring, RSA and modular arithmetic."""

from collections.abc import Callable, Iterator
from functools import partial
from math import gcd
from numbers import Integral
from typing import Any

import numpy as np
import pennylane as qp

from lecturekit.authoring import (
    Allowed,
    Maps,
    Mistake,
    Trial,
    acts_as,
    acts_like,
    bit_matrix,
    call,
    circuit,
    exercise,
    number,
    returns,
    shown,
)

# Primes too large to search through. One less than each has no prime factor but 2, 3 and 5.
_P, _Q = 3 * 2**66 + 1, 5 * 2**127 + 1
_NO_MATRICES = Allowed(
    "gates that are not given as a matrix",
    lambda gate: all(np.ndim(parameter) == 0 for parameter in gate.data),
)
_NO_COMPARATOR = Allowed(
    "gates that are neither a ready-made comparator nor given as a matrix",
    lambda gate: _NO_MATRICES.test(gate) and "IntegerComparator" not in gate.name,
)


def _order(a: int, p: int, q: int) -> int:
    """Return the order of a modulo pq, where p − 1 and q − 1 have no prime factor above 5."""
    r = (p - 1) * (q - 1)
    for prime in (2, 3, 5):
        while r % prime == 0 and pow(a, r // prime, p * q) == 1:
            r //= prime
    return r


@exercise(
    number(
        317,
        {
            175: "that is the inverse of 5 modulo N, which anyone could find without the primes.",
            349: "that is the inverse of 5 modulo N − 1, as if N were prime.",
            396: "that is (p − 1)(q − 1). The key is the inverse of e modulo that number.",
            79: "5 times that is −1 modulo (p − 1)(q − 1), and we want +1.",
            119: "that does decrypt, but it is the inverse modulo 198, half of (p − 1)(q − 1).",
            19: "that is one of the primes. Go on from them to the key.",
            23: "that is one of the primes. Go on from them to the key.",
        },
    ),
    hint="The square of 229 is 1 modulo 437. Which two numbers does that make you want to "
    "compare with 437?",
    second_hint="Euclid's algorithm on 228 and 437 gives one prime. Then look for a multiple of "
    "(p − 1)(q − 1) that is one less than a multiple of 5.",
)
def private_key() -> int:
    """The primes are gcd(228, 437) = 19 and gcd(230, 437) = 23, so (p − 1)(q − 1) is 396.
    Four times that, plus one, is 1585, which is 5 × 317.
    """
    return 317


def _multiples() -> Iterator[tuple[int, int, int]]:
    """Yield good bases, each with a multiple of its order and its modulus."""
    for p, q in [(3, 7), (3, 11), (5, 17), (13, 97), (_P, _Q)]:
        for a in (2, 5, 7, 10, 11):
            r = _order(a, p, q)
            if gcd(a, p * q) == 1 and r % 2 == 0 and pow(a, r // 2, p * q) != p * q - 1:
                yield from ((a, times * r, p * q) for times in (2, 1, 3, 12, 1024 * 7**20))


def _judge_factors(answer: Callable[..., Any]) -> str:
    cases = list(_multiples())
    for a, multiple, modulus in cases:
        given = f"a = {a}, multiple = {multiple}, N = {modulus}"
        factor = call(answer, a, multiple, modulus, given=given)
        slip = ""
        if isinstance(factor, Integral):
            if 1 < int(factor) < modulus and modulus % int(factor) == 0:
                continue
            if factor == modulus and pow(a, multiple // 2, modulus) == 1:
                slip = "a gcd is N when its power of a is 1, as it is here at half the multiple."
        evidence = {"Given": given, "Yours": shown(factor)}
        raise Mistake("That is not a proper factor of N.", evidence, slip)
    return f"Right on all {len(cases)} cases, with moduli of up to {len(str(_P * _Q))} digits."


@exercise(
    _judge_factors,
    hint="Try the base 2 modulo 21, whose order is 6, with the multiples 12 and 18. Which one "
    "defeats step 4, and what is the point halfway round for it?",
    second_hint="You need a power of a that is not 1, but whose square is. You have one that is 1. "
    "Keep to whole numbers, with // and pow, since a float holds only 16 digits.",
)
def factor_from_multiple(a: int, multiple: int, N: int) -> int:
    """Halve the exponent for as long as the power stays 1. It is then an odd multiple of r, and
    half of it lands on the same point of the cycle as r/2 does. So step 4 works, although we
    never learn r itself.
    """
    from math import gcd

    exponent = multiple
    while pow(a, exponent, N) == 1:
        exponent = exponent // 2
    return gcd(pow(a, exponent, N) - 1, N)


def _messages() -> Iterator[tuple[tuple[int, int, int, int], int]]:
    keys = [(11, 31, 7), (3, 11, 7), (13, 97, 5), (17, 41, 3), (_P, _Q, 7), (_P, _Q, 65537)]
    for p, q, e in keys:
        for x in (2, 4, 23, pow(19, 2**130, p * q), pow(7, 99, p * q)):  # the fourth's r is odd
            y = pow(x, e, p * q)
            yield (y, _order(y, p, q), e, p * q), x


@exercise(
    returns(
        _messages,
        {
            lambda y, r, e, N: pow(e, -1, r): "that is the exponent, and not yet the message.",
            lambda y, r, e, N: pow(y, e, N): "that encrypts the message a second time.",
            lambda y, r, e, N: pow(
                y, r - 1, N
            ): "that is the inverse of y. It is e that needs one.",
            lambda y, r, e, N: pow(y, pow(e, -1, N), N): "the inverse of e is taken modulo N, but "
            "exponents of y do not repeat after N steps.",
        },
    ),
    hint="Alice inverts e modulo (p − 1)(q − 1) because powers repeat after that many steps. "
    "What do you know about when the powers of this one message repeat?",
    second_hint="Each of x and y is a power of the other, so they have the same order. "
    "Look for an exponent d that makes ed one more than a multiple of it.",
)
def read_by_order(y: int, r: int, e: int, N: int) -> int:
    """The message has the same order as y, so its exponents count modulo r. That order divides
    (p − 1)(q − 1), so e has an inverse d modulo r too, and y to the power d is x. This d is a
    private key for just the one cycle, and N is never factored.
    """
    d = pow(e, -1, r)
    return pow(y, d, N)


def _add(c: int, wires: list[int]) -> None:
    qp.QFT(wires)
    for j, wire in enumerate(wires):
        qp.PhaseShift(2 * np.pi * c / 2 ** (j + 1), wire)
    qp.adjoint(qp.QFT(wires))


def _comparison(holds: Callable[[int, int], bool], c: int, n: int) -> Any:
    return bit_matrix([str(int(holds(x, c))) for x in range(2**n)])


def _compares(holds: Callable[[int, int], bool], c: int, n: int) -> None:
    qp.QubitUnitary(_comparison(holds, c, n), wires=range(n + 1))


def _comparison_trials() -> Iterator[Trial]:
    for n in (3, 1, 2, 4, 5):
        for c in (3, 0, 1, 2, 4, 5, 6, 7, 8, 11, 16, 22, 31, 32):
            if c <= 2**n:
                goal = acts_as(_comparison(int.__lt__, c, n), f"c = {c}, n = {n}")
                yield Trial(n + 1, [goal], n, arguments=(c, n), label=goal.label)


def _only_subtracts(c: int, n: int) -> None:
    _add(-c, [n, *range(n)])


@exercise(
    circuit(
        _comparison_trials,
        _NO_COMPARATOR,
        [
            acts_like(partial(_compares, int.__le__), "it also flips the target when x equals c."),
            acts_like(partial(_compares, int.__ge__), "it flips just when x is not less than c."),
            acts_like(partial(_compares, int.__gt__), "it flips when x is greater than c."),
            acts_like(_only_subtracts, "the target is right, but the input is left as x − c."),
        ],
    ),
    hint="How did the lecture find out whether a sum had reached N? A register can be any list "
    "of qubits, in any order.",
    second_hint="Let the target stand in as the sign bit of x. After that the input is spoiled, "
    "and must be put right by something that cannot touch the target.",
)
def flip_if_less(c: int, n: int) -> None:
    """Take the target as one more bit on the left of x, and subtract c. The subtraction borrows
    from that bit just when x is less than c, which flips it, whatever it held. Then add c back to
    the n input qubits alone, so that the carry is lost and the target stays flipped. The body
    of the loop is the lecture's add(amount, wires), written out.
    """
    inputs = list(range(n))
    for amount, wires in [(-c, [n] + inputs), (c, inputs)]:
        qp.QFT(wires)
        for j in range(len(wires)):
            qp.PhaseShift(2 * np.pi * amount / 2 ** (j + 1), wires[j])
        qp.adjoint(qp.QFT(wires))


def _doubling_trials() -> Iterator[Trial]:
    for modulus in (11, 3, 5, 7, 9, 13, 15, 17, 21, 27, 31):
        n, inputs = modulus.bit_length(), np.arange(modulus)
        basis = np.eye(2 ** (n + 1), dtype=complex)
        goal = Maps(basis[inputs], basis[2 * inputs % modulus], f"N = {modulus}, n = {n}")
        yield Trial(n + 1, [goal], n + 1, arguments=(modulus, n), label=goal.label)


def _only_shifts(_modulus: int, n: int) -> None:
    for wire in range(n):
        qp.SWAP([wire, wire + 1])


def _leaves_the_sign(modulus: int, n: int) -> None:
    _only_shifts(modulus, n)
    _add(-modulus, list(range(n + 1)))
    qp.ctrl(_add, control=0)(modulus, list(range(1, n + 1)))


def _leaves_a_one(modulus: int, n: int) -> None:
    _leaves_the_sign(modulus, n)
    qp.CNOT([n, 0])


@exercise(
    circuit(
        _doubling_trials,
        _NO_MATRICES,
        [
            acts_like(_only_shifts, "it doubles, but never subtracts N."),
            acts_like(_leaves_the_sign, "the number is right, but the ancilla is left as garbage."),
            acts_like(_leaves_a_one, "the number is right, but the ancilla always ends in |1⟩."),
        ],
    ),
    hint="Plain doubling needs only swaps, and uses the ancilla's place. List 2y mod 11 for each "
    "y. How can you tell, from a result alone, whether 11 was subtracted?",
    second_hint="Subtract N in any case, and let qubit 0 be both the sign bit and the flag that "
    "adds N back to the others. To erase it, remember that 2y is even and N is odd.",
)
def double_modulo(N: int, n: int) -> None:
    """Moving every bit one place to the left doubles y, on all n + 1 qubits. Subtract N, and
    qubit 0 is the sign bit, which adds N back to the others if we went below zero. Then the
    result is 2y, which is even. Otherwise it is 2y − N, which is odd. So qubit 0 is 1 just when
    the last bit is 0, and that bit can erase it. The two additions are the lecture's add, written
    out. In the second, only the phase shifts need the control.
    """
    for wire in range(n):
        qp.SWAP([wire, wire + 1])

    qp.QFT(range(n + 1))
    for wire in range(n + 1):
        qp.PhaseShift(-2 * np.pi * N / 2 ** (wire + 1), wire)
    qp.adjoint(qp.QFT(range(n + 1)))

    qp.QFT(range(1, n + 1))
    for wire in range(1, n + 1):
        qp.ControlledPhaseShift(2 * np.pi * N / 2**wire, [0, wire])
    qp.adjoint(qp.QFT(range(1, n + 1)))

    qp.ctrl(qp.X(0), control=n, control_values=0)
