"""Exercises on Simon's algorithm."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np
import pennylane as qp
from numpy.typing import NDArray

import lecturekit as lk
from lecturekit.authoring import (
    Attempt,
    Goal,
    Maps,
    Mistake,
    Puzzle,
    SealedOracle,
    Trial,
    acts_as,
    acts_like,
    bit_matrix,
    circuit,
    exercise,
    gates_on_at_most,
    oracle_trial,
    rows,
    shown,
    solver,
    some_bit_strings,
)

States = NDArray[Any]


def _simon_table(secret: str, outputs: int, seed: int = 0) -> list[str]:
    """Return the values of a random function that keeps Simon's promise."""
    mask = int(secret, 2)
    _, pairs = np.unique([min(x, x ^ mask) for x in range(2 ** len(secret))], return_inverse=True)
    values = np.random.default_rng([seed, mask]).permutation(2**outputs)
    return [format(value, f"0{outputs}b") for value in values[pairs]]


def _orthogonal_to(secret: str) -> list[str]:
    dot = lk.BooleanFunction.from_secret(secret)
    return [z for z in lk.bit_strings(len(secret)) if dot(z) == 0]


def _buggy_simon(oracle: SealedOracle) -> None:
    wires = range(oracle.n + oracle.outputs)
    for wire in wires:
        qp.H(wire)
    oracle(wires)
    for wire in wires:
        qp.H(wire)


def _simon_trials() -> Iterator[Trial]:
    sizes = [(2, ["01", "10", "11", "00"]), (3, lk.bit_strings(3))]
    sizes += [(3, ["0110", "1011"]), (4, ["10", "00"])]  # fewer outputs than inputs, and more
    for outputs, secrets in sizes:
        questions = []
        for secret in secrets:
            outcomes = _orthogonal_to(secret)
            probabilities = dict.fromkeys(outcomes, 1 / len(outcomes))
            questions.append((f"secret {secret}", _simon_table(secret, outputs), probabilities))
        yield oracle_trial("bit", questions)


def _one_eigenvector(attempt: Attempt, goal: Goal) -> str:
    choices = lk.bit_strings(attempt.trial.width - attempt.trial.register)
    labels = [b.replace("0", "+").replace("1", "-") for b in choices]
    found = attempt.target_among(rows(*labels), goal)
    if found is None:
        return ""
    effect = "only the one sign (−1)^(b·f(x))" if found else "nothing"
    return (
        f"the output register is in the eigenvector H|b⟩ with b = {choices[found]}. "
        f"It keeps no record of f(x), and kicks back {effect}."
    )


@exercise(
    circuit(_simon_trials, diagnoses=[_one_eigenvector], buggy=_buggy_simon),
    hint="Which outcome satisfies z·s = 0 whatever s is? Work out the state just before the query.",
    second_hint="Inputs are kept apart only if the output register ends up different for them. "
    "Can the oracle change that register at all, in the state that this circuit gives it?",
)
def fix_simon(oracle: SealedOracle) -> None:
    """The H gates on the output register put it in |+…+⟩, an eigenvector with eigenvalue 1, which
    the oracle leaves alone. So the outcome was always 0…0, a true equation that says nothing. The
    register must start in |0…0⟩, where it can keep a record of f(x).
    """
    for wire in range(oracle.n):
        qp.H(wire)
    oracle(wires=range(oracle.n + oracle.outputs))
    for wire in range(oracle.n):
        qp.H(wire)


_RUNS = ["11010", "01110", "10100", "00111", "10001"]


def _outcomes_against(secret: str) -> list[str]:
    return [z for z in _RUNS if z not in _orthogonal_to(secret)]


def _fits_the_runs(answer: object) -> str:
    secret = "".join(answer.split()) if isinstance(answer, str) else ""
    if secret not in lk.bit_strings(5):
        is_number = type(answer) is int and answer < 10**5 and not str(answer).strip("01")
        raise Mistake(
            f"The answer should be a string of five bits, but it is {shown(answer)}.",
            slip="without quotation marks, Python reads bits as a number." if is_number else "",
        )
    if secret == "00000":
        raise Mistake("00000 fits every outcome, but this secret is not zero.")
    if against := _outcomes_against(secret):
        is_reversed = not _outcomes_against(secret[::-1])
        raise Mistake(
            f"The secret {secret} could not give the outcome {against[0]}: their dot product is 1.",
            slip="reversed bit order. Position 0 is the leftmost." if is_reversed else "",
        )
    return "That is the only non-zero string that fits all five runs."


@exercise(
    _fits_the_runs,
    hint="Each outcome z is an equation, z·s = 0. Write out the five equations in the bits of s.",
    second_hint="The third says that two bits of s are equal, and so does the fifth. Put those "
    "into the fourth, and then go on to the first.",
    is_value=True,
)
def secret_from_runs() -> str:
    """The third outcome is the XOR of the first two, which leaves four linearly independent
    equations. Gaussian elimination turns them into 10001, 01001, 00101 and 00010. The last bit of s
    is free, so set it to 1: then bits 0, 1 and 2 are 1 as well, and bit 3 is 0.
    """
    return "11101"


def _collision_puzzles() -> Iterator[Puzzle]:
    for n in (4, 5, 6, 3, 2, 7, 8, 9, 10):  # below four bits, the budget is hardly a limit
        budget = 2 ** (n // 2) + 2 ** (n - n // 2)
        for secret in lk.bit_strings(n) if n <= 6 else some_bit_strings(n):
            yield Puzzle(f"secret {secret}", _simon_table(secret, n), budget, secret)


@exercise(
    solver(_collision_puzzles),
    hint="Two queries collide just when their XOR is the secret. What must be true of your set of "
    "queries, if no secret is to escape?",
    second_hint="The budget is the number of possible left halves of the secret, plus the number "
    "of right halves. How can a string be written as an XOR of its halves?",
)
def secret_without_luck(oracle: SealedOracle) -> str:
    """Ask about every input whose right half is zeros, and every input whose left half is.
    Any secret is the XOR of one of each kind, so those two collide, and if nothing collides the
    secret is zero. So randomness is not needed to get down to about √(2ⁿ) queries.
    """
    n, half = oracle.n, oracle.n // 2
    lefts = [left * 2**half for left in range(1, 2 ** (n - half))]
    rights = list(range(2**half))
    seen = {}
    for x in lefts + rights:
        value = oracle.query(format(x, f"0{n}b"))
        if value not in seen:
            seen[value] = x
        else:
            return format(x ^ seen[value], f"0{n}b")
    return "0" * n


@dataclass(frozen=True)
class _KeepsPromise(Maps):
    """The goal of being U_f for any f that keeps the promise for `secret`. `outputs` is unused."""

    secret: str = ""

    def is_met(self, finals: States) -> bool:
        return self._as_oracle(finals).is_met(finals) and not self._broken_promise(finals)

    def mistake(self, finals: States) -> Mistake:
        if self._as_oracle(finals).is_met(finals):
            return Mistake(self._broken_promise(finals), {"Given": self.label})
        mistake = self._as_oracle(finals).mistake(finals)
        mistake.slip = "this is no U_f, which keeps x as it is and only adds f(x) to the outputs."
        return mistake

    def _table(self, finals: States) -> list[str]:
        """Return what the circuit leaves in an output register that starts as all zeros."""
        n = len(self.secret)
        return [format(np.argmax(abs(final)) % 2**n, f"0{n}b") for final in finals[:: 2**n]]

    def _as_oracle(self, finals: States) -> Maps:
        return acts_as(bit_matrix(self._table(finals)), self.label)

    def _broken_promise(self, finals: States) -> str:
        f = dict(zip(lk.bit_strings(len(self.secret)), self._table(finals), strict=True))
        for x, y in combinations(f, 2):
            is_pair = int(x, 2) ^ int(y, 2) == int(self.secret, 2)
            if is_pair and f[x] != f[y]:
                return f"The inputs {x} and {y} should share a value, but get {f[x]} and {f[y]}."
            if not is_pair and f[x] == f[y]:
                return f"The inputs {x} and {y} do not differ by s, but share the value {f[x]}."
        return ""


def _oracle_trials() -> Iterator[Trial]:
    for secret in [*lk.bit_strings(2)[1:], *lk.bit_strings(3)[1:], "0001", "0110", "1111", "01011"]:
        n, label = len(secret), f"secret {secret}"
        basis = np.eye(4**n, dtype=complex)
        goal = _KeepsPromise(basis, basis, label, secret=secret)
        yield Trial(2 * n, [goal], n, arguments=(secret,), label=label, max_gates=2 * n)


@exercise(
    circuit(_oracle_trials, gates_on_at_most(2)),
    hint="f(x) = x gives every input a value of its own. How could you change it so that x and "
    "x ⊕ s share one?",
    second_hint="Copy x to the output register. Then take a position where the secret has a 1. Of "
    "x and x ⊕ s, exactly one has a 1 there, so that input qubit can control a change to the copy.",
)
def simon_box(secret: str) -> None:
    """Copy x, and then add the secret to the copy if x has a 1 at the secret's first 1. Each
    input is thereby sent to whichever of x and x ⊕ s has a 0 there, so those two agree, and
    nothing else does.
    """
    n = len(secret)
    first = secret.index("1")
    for wire in range(n):
        qp.CNOT([wire, n + wire])
    for wire in range(n):
        if secret[wire] == "1":
            qp.CNOT([first, n + wire])


def _never_zero_trials() -> Iterator[Trial]:
    for secrets in [*(lk.bit_strings(n)[1:] for n in (3, 4, 2)), ["00001", "10110"]]:
        questions = [
            (f"secret {s}", _simon_table(s, len(s) - 1, seed), _orthogonal_to(s)[1:])
            for s in secrets
            for seed in range(2)
        ]
        yield oracle_trial("bit", questions)


_PLAIN_SIMON = (
    "this is Simon's own circuit. Its output register is an equal superposition of all the "
    "eigenvectors H|b⟩, and that includes b = 0…0."
)


def _nothing_kicked(attempt: Attempt, goal: Goal) -> str:
    if attempt.target_among(rows("+" * (attempt.trial.register - 1)), goal) is None:
        return ""
    return _one_eigenvector(attempt, goal)


@exercise(
    circuit(
        _never_zero_trials,
        diagnoses=[_nothing_kicked, acts_like(fix_simon.solution, _PLAIN_SIMON)],
    ),
    hint="You are free to choose the state of the output register. For which functions does the "
    "Deutsch-Jozsa circuit never give 0…0?",
    second_hint="An output register in H|b⟩ kicks back (−1)^(b·f(x)). Every value of f comes up "
    "equally often, so what kind of function is any one bit of f?",
)
def never_zero(oracle: SealedOracle) -> None:
    """Every string of n − 1 bits is the value of two inputs, so b·f(x) is balanced for each
    non-zero b. Put the output register in such an H|b⟩. By Deutsch-Jozsa the outcome is never
    0…0, and since x and x ⊕ s get the same sign it still has z·s = 0.
    """
    n = oracle.n
    qp.X(n)
    for wire in range(2 * n - 1):
        qp.H(wire)
    oracle(wires=range(2 * n - 1))
    for wire in range(n):
        qp.H(wire)
