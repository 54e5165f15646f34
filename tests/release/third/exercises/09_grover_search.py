"""Exercises on Grover's algorithm."""

from collections.abc import Iterator
from itertools import product

import numpy as np
import pennylane as qp

import lecturekit as lk
from lecturekit.authoring import (
    Maps,
    Puzzle,
    SealedOracle,
    Trial,
    circuit,
    exercise,
    number,
    oracle_trial,
    phase_matrix,
    rows,
    solver,
    some_balanced_functions,
    some_bit_strings,
)

_marking = lk.BooleanFunction.from_marked


@exercise(
    number(
        14,
        {
            14.5: "that is π/(4θ) itself. The number of iterations is whole, so round it down.",
            15: "rounding up. The state starts at the angle θ, which is half an iteration's turn.",
            25: "that is the count for one marked input. With three, the peak comes sooner.",
            28: "each Grover iteration turns the state by 2θ, and not by θ.",
            29: "each Grover iteration turns the state by 2θ, and not by θ.",
        },
    ),
    hint="At what angle θ does the state start, and how far does each Grover iteration turn it?",
    second_hint="sin θ = √(M/N), with M = 3 and N = 1024, and θ is in radians. Solve "
    "(2k + 1)θ = π/2 for k, keeping four figures of θ, and take the nearest whole number.",
)
def rounds_to_first_peak() -> int:
    """sin θ = √(3/1024) gives θ ≈ 0.0542. The angle (2k + 1)θ is nearest to π/2 for
    k = ⌊π/(4θ)⌋ = ⌊14.50⌋ = 14, where the probability of success is all but 1.
    """
    angle = np.arcsin(np.sqrt(3 / 1024))
    return int(np.pi / (4 * angle))


def _search_puzzles() -> Iterator[Puzzle]:
    for n in (2, 3, 4, 5, 9, 1):
        for x in some_bit_strings(n):
            yield Puzzle(f"f({x}) = 1", _marking([x]), budget=2**n - 1, wanted=x)


@exercise(
    solver(_search_puzzles),
    hint="Asking about every input takes N queries, one too many. You have not yet used the "
    "promise that exactly one is marked.",
    second_hint="Think of two bits, where you have three queries. Suppose that all three say no. "
    "What does the promise tell you then?",
)
def search_all_but_one(oracle: SealedOracle) -> str:
    """Try the inputs in turn, and let the promise answer for the last. No exact classical
    algorithm does better: with two inputs unasked, either could be the marked one.
    """
    inputs = lk.bit_strings(oracle.n)
    for x in inputs[:-1]:
        if oracle.query(x) == 1:
            return x
    return inputs[-1]


def _grover_trials() -> Iterator[Trial]:
    for n, rounds in [*product((3, 2, 4), (1, 2, 3)), (3, 0), (3, 5), (7, 8)]:
        goals = []
        for marked in [[x] for x in some_bit_strings(n)] + [lk.bit_strings(n)[1:4]]:
            hidden = phase_matrix(_marking(marked))
            final = rows("+" * n)
            for _ in range(rounds):
                signed = hidden.diagonal() * final
                final = 2 * signed.mean() - signed
            label = f"{', '.join(marked)} marked, rounds = {rounds}"
            goals.append(Maps(rows("0" * n), final, label, hidden))
        oracle = SealedOracle(n, "phase", budget=rounds)
        yield Trial(n, goals, n, oracle, (rounds,), f"n = {n}, rounds = {rounds}")


def _buggy_grover(oracle: SealedOracle, rounds: int) -> None:
    for wire in range(oracle.n):
        qp.H(wire)
    for _ in range(rounds):
        oracle.phase(range(oracle.n))
    lk.reflect_about_mean(range(oracle.n))


@exercise(
    circuit(_grover_trials, buggy=_buggy_grover),
    hint="Write out the gates that it applies for two iterations. What do the queries do?",
    second_hint="A phase oracle is its own inverse, so something has to come between one query and "
    "the next. Look at what is inside the loop, and what is not.",
)
def fix_grover(oracle: SealedOracle, rounds: int) -> None:
    """The reflection about the mean was outside the loop, so the queries came back to back and
    cancelled in pairs. It takes two different reflections to make a rotation, so every Grover
    iteration needs both.
    """
    wires = range(oracle.n)
    for wire in wires:
        qp.H(wire)
    for _ in range(rounds):
        oracle.phase(wires)
        lk.reflect_about_mean(wires)


def _palindrome_trials() -> Iterator[Trial]:
    palindromes = [half + half[::-1] for half in lk.bit_strings(2)]
    yield oracle_trial("phase", [(f"f({x}) = 1", _marking([x]), {x}) for x in palindromes])


@exercise(
    circuit(_palindrome_trials),
    hint="How many four-bit palindromes are there? What do you know about a search of that size?",
    second_hint="One Grover iteration over qubits 0 and 1 is certain, and CNOTs can put their "
    "mirror image on qubits 2 and 3. The query needs that image, and so does the outcome, but the "
    "reflection fails while it is there.",
)
def search_palindromes(oracle: SealedOracle) -> None:
    """There are four palindromes, and one Grover iteration finds one item of four. CNOTs mirror
    qubits 0 and 1 onto qubits 3 and 2 for the query. They must be undone before the reflection, or
    the copies would stop the four amplitudes from interfering, and done again to spell the answer.
    """

    def mirror() -> None:
        qp.CNOT([0, 3])
        qp.CNOT([1, 2])

    qp.H(0)
    qp.H(1)
    mirror()
    oracle.phase(wires=range(4))
    mirror()
    lk.reflect_about_mean([0, 1])
    mirror()


def _half_marked_trials() -> Iterator[Trial]:
    for n in (2, 3, 4, 7, 1):
        yield oracle_trial("bit", [("", f, f.marked) for f in some_balanced_functions(n)])


@exercise(
    circuit(_half_marked_trials),
    hint="One Grover iteration is certain when a quarter of the amplitudes are negative, and "
    "qubit n doubles their number. What does H make of a target qubit that holds f(x)?",
    second_hint="After the query and an H on qubit n, |x⟩|0⟩ is positive for every x, and |x⟩|1⟩ "
    "is negative just when x is marked. Treat the n + 1 qubits as one larger search, in which the "
    "marking is already done.",
)
def search_half_marked(oracle: SealedOracle) -> None:
    """With the target qubit left in |0⟩, the query gives |x⟩|f(x)⟩, and H on the target turns that
    into |x⟩(|0⟩ ± |1⟩)/√2, with the minus for a marked x. All the amplitudes of the n + 1 qubits
    now have one size. Those where qubit n is 0 are all positive, and those where it is 1 are
    negative for the marked half: a quarter of the whole. As with one of four, the mean is half
    of that size, so the reflection sends every positive amplitude to 0. What is left is the
    marked inputs, each beside a 1 on qubit n.
    """
    n = oracle.n
    for wire in range(n):
        qp.H(wire)
    oracle(wires=range(n + 1))
    qp.H(n)
    lk.reflect_about_mean(range(n + 1))
