"""Exercises on the Bernstein-Vazirani algorithm."""

from collections.abc import Iterator
from itertools import product

import pennylane as qp

import lecturekit as lk
from lecturekit.authoring import (
    Mistake,
    Puzzle,
    Reads,
    SealedOracle,
    Trial,
    acts_as,
    acts_like,
    bit_matrix,
    circuit,
    exercise,
    gates_on_at_most,
    oracle_trial,
    phase_matrix,
    rows,
    solver,
    some_bit_strings,
    target_not_in,
)

_SIZES = (2, 3, 4, 5, 8, 1)  # one bit comes last, since it hides the order of the bits
_dot_with = lk.BooleanFunction.from_secret


def _phase_oracle_trials() -> Iterator[Trial]:
    for secret in [s for n in (2, 3, 4, 1) for s in lk.bit_strings(n)] + ["011010", "100110101"]:
        goal = acts_as(phase_matrix(_dot_with(secret)), f"secret {secret}")
        yield Trial(len(secret), [goal], len(secret), arguments=(secret,), label=goal.label)


def _z_on_every_qubit(secret: str) -> None:
    for wire in range(len(secret)):
        qp.Z(wire)


_zero_taken_for_one = acts_like(
    _z_on_every_qubit,
    "a Z where the secret has a 0. Compare each bit with '1', since a bare if takes even the "
    "character '0' as true.",
)


@exercise(
    circuit(_phase_oracle_trials, gates_on_at_most(1), diagnoses=[_zero_taken_for_one]),
    hint="What does each CNOT in the bit oracle do to its control, when the target qubit is in "
    "|−⟩? Mind that the secret's bits are the characters '0' and '1'.",
    second_hint="(−1)^(s·x) is a product with one factor for each qubit. Where the secret has a 0 "
    "that factor is 1. Where it has a 1, which gate gives |0⟩ and |1⟩ the right signs?",
)
def secret_phase_oracle(secret: str) -> None:
    """The sign is a product with one factor for each qubit: −1 where the secret and x both have
    a 1. That is Z on each qubit where the secret has a 1. Since HZH = X, the whole algorithm
    comes down to writing the secret with X gates.
    """
    for wire, bit in enumerate(secret):
        if bit == "1":
            qp.Z(wire)


class _Stuck(Puzzle):
    def value(self, x: str) -> int | str:
        if not x.startswith("1"):
            raise Mistake(f"This oracle takes inputs that begin with 1, not {x}.")
        return super().value(x)


def _stuck_puzzles() -> Iterator[Puzzle]:
    for n in _SIZES:
        for s in some_bit_strings(n):
            yield _Stuck(f"secret {s}", _dot_with(s), budget=n, wanted=s)


@exercise(
    solver(_stuck_puzzles),
    hint="100…0 is still allowed. What does f(110…0) tell you once you know f(100…0)?",
    second_hint="An input with 1s at positions 0 and i alone gives s₀ ⊕ sᵢ. Ask for s₀ once and "
    "keep it, and you have one query left for each other position.",
)
def secret_with_leading_one(oracle: SealedOracle) -> str:
    """The query 100…0 gives s₀. Setting one more bit gives s₀ XOR that bit of the secret, and
    s₀ is known by then. Any n linearly independent inputs would do: the unit vectors are only the
    easiest.
    """
    n = oracle.n
    first = oracle.query("1" + "0" * (n - 1))
    secret = str(first)
    for position in range(1, n):
        x = "1" + "0" * (position - 1) + "1" + "0" * (n - 1 - position)
        secret += str(oracle.query(x) ^ first)
    return secret


def _secret_trials() -> Iterator[Trial]:
    for n in _SIZES:
        yield oracle_trial("bit", [(f"secret {s}", _dot_with(s), {s}) for s in some_bit_strings(n)])


def _buggy_bernstein_vazirani(oracle: SealedOracle) -> None:
    wires = [*reversed(range(oracle.n)), oracle.n]
    qp.X(oracle.n)
    for wire in wires:
        qp.H(wire)
    oracle(wires)
    for wire in wires[:-1]:
        qp.H(wire)


@exercise(
    circuit(_secret_trials, diagnoses=[target_not_in("-")], buggy=_buggy_bernstein_vazirani),
    hint="What do 101 and 0110 have in common? Print the list of inputs for n = 3.",
    second_hint="Try the secret 100 on paper. The order of the H gates does not matter, but the "
    "oracle takes the first qubit in its list as the leftmost bit of x.",
)
def fix_bernstein_vazirani(oracle: SealedOracle) -> None:
    """The input qubits were given to the oracle in reverse, so the secret came out backwards: 01
    read as 10. Both of the author's tests were palindromes, which hide this slip. Always test bit
    order with a string that is not one.
    """
    n = oracle.n
    inputs = list(range(n))
    qp.X(n)
    for wire in inputs + [n]:
        qp.H(wire)
    oracle(wires=inputs + [n])
    for wire in inputs:
        qp.H(wire)


def _offset_trials() -> Iterator[Trial]:
    # A trial for each function, since a classical query lets the gates depend on it.
    for n in (2, 3, 7, 1):
        for s, b in product(some_bit_strings(n), (0, 1)):
            f, label = lk.BooleanFunction.from_table(_dot_with(s).table ^ b), f"s = {s}, b = {b}"
            goal = Reads(rows("0" * (n + 2)), {f"{s}{b}"}, label, bit_matrix(f))
            yield Trial(n + 2, [goal], n, SealedOracle(n, budget=2, query=f), label=label)


@exercise(
    circuit(_offset_trials, diagnoses=[target_not_in("-")]),
    hint="What does b do to the state in the usual circuit? Is there one input whose value is b?",
    second_hint="b is only a global phase there, so s is found as before. And f(0…0) = b: ask for "
    "that first, while the inputs are still all zeros, so that it ends up on qubit n. The usual "
    "circuit then needs a target qubit of its own, and you have one to spare.",
)
def secret_and_offset(oracle: SealedOracle) -> None:
    """While the inputs are still all zeros, a query writes f(0…0) = b on qubit n. The second
    query is Bernstein-Vazirani with qubit n + 1 as its target. There b changes every sign
    alike, which is a global phase, so the inputs end in |s⟩ either way.
    """
    n = oracle.n
    inputs = list(range(n))
    oracle(wires=inputs + [n])
    qp.X(n + 1)
    for wire in inputs + [n + 1]:
        qp.H(wire)
    oracle(wires=inputs + [n + 1])
    for wire in inputs:
        qp.H(wire)


def _of_differences(secret: str) -> lk.BooleanFunction:
    """Return the function that takes the dot product with x XOR (x moved one place to the left)."""
    n, dot = len(secret), _dot_with(secret)
    return lk.BooleanFunction.from_callable(lambda x: dot(x ^ (2 * x % 2**n)), n)


def _difference_trials() -> Iterator[Trial]:
    for n in _SIZES:
        secrets = some_bit_strings(n)
        yield oracle_trial("phase", [(f"secret {s}", _of_differences(s), {s}) for s in secrets])


@exercise(
    circuit(_difference_trials),
    hint="Collect the terms in each bit of x. Is f a kind of function that you have met before?",
    second_hint="f(x) is t·x, with t₀ = s₀ and t₁ = s₀ ⊕ s₁. Go on, and solve for each bit of s in "
    "turn. CNOTs can do that after the usual circuit has found t, and their order matters.",
)
def secret_of_differences(oracle: SealedOracle) -> None:
    """Collecting terms gives f(x) = t·x, with t₀ = s₀, t₁ = s₀ ⊕ s₁, t₂ = s₁ ⊕ s₂ and so on.
    The usual circuit finds t. Then a chain of CNOTs, from the left, adds each recovered bit
    of s to the next bit of t.
    """
    n = oracle.n
    for wire in range(n):
        qp.H(wire)
    oracle.phase(wires=range(n))
    for wire in range(n):
        qp.H(wire)
    for wire in range(n - 1):
        qp.CNOT([wire, wire + 1])
