"""Exercises on amplitude amplification and the lower bound for search."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pennylane as qp
from numpy.typing import NDArray

import lecturekit as lk
from lecturekit.authoring import (
    SealedOracle,
    Trial,
    acts_like,
    circuit,
    exercise,
    number,
    oracle_trial,
    random_unitary,
    returns,
)

State = NDArray[np.complex128]

_THETA = float(np.arcsin(0.2))


@exercise(
    number(
        np.sin(5 * _THETA) ** 2,
        {
            np.sin(5 * _THETA): "that is the amplitude. The probability is its square.",
            np.sin(4 * _THETA) ** 2: "the state starts at the angle θ, and not at 0.",
            np.sin(3 * _THETA) ** 2: "the state has reached only 3θ. Each iteration adds 2θ.",
            np.sin(5 * np.arcsin(0.04)) ** 2: "0.04 is a probability, so it is sin²θ, not sin θ.",
            np.sin(1.0) ** 2: "θ is close to sin θ, but not close enough for three decimals.",
        },
    ),
    hint="Draw the guess in the plane. At what angle does it lie above the unmarked axis?",
    second_hint="The height of the guess is the square root of its probability of success. "
    "Find θ from that, and let each iteration turn the state by 2θ.",
)
def amplified_twice() -> float:
    """The guess has sin θ = √0.04 = 0.2, so θ is 11.54°. Two iterations take it to 5θ, which is
    57.7°, and the square of that sine is 0.714. Three independent guesses would reach only 0.115.
    """
    theta = np.arcsin(np.sqrt(0.04))
    return float(np.sin(5 * theta) ** 2)


@exercise(
    number(
        486,
        {
            485: "rounded down. With that many queries the ceiling is still just under 0.9.",
            461: "the bound is on the probability, so you need the square root of 0.9 too.",
            972: "that is about 2k + 1, and the question asks for k.",
            804: "that is Grover's first peak, where success is almost certain.",
            640: "that is what Grover's circuit needs. The lower bound is a little weaker.",
        },
    ),
    hint="The theorem puts a ceiling on the probability of success. When does it reach 0.9?",
    second_hint="Solve (2k + 1)²/N ≥ 0.9 for k. Then think about which way to round.",
)
def fewest_credible_queries() -> int:
    """The theorem demands 2k + 1 ≥ √(0.9 N) = 971.45, so k ≥ 485.2, and k is a whole number.
    A claim of 486 queries would still be false, by Zalka's sharper bound: Grover's circuit is the
    best there is, and it needs 640.
    """
    return int(np.ceil((np.sqrt(0.9 * 2**20) - 1) / 2))


def _one_of(items: Sequence[str], budget: int, ancillas: int = 0) -> Trial:
    """Find the marked item, whichever of these it is."""
    inputs = lk.bit_strings(len(items[0]))
    questions = [
        (f"{item} marked", ["1" if x == item else "0" for x in inputs], {item}) for item in items
    ]
    return oracle_trial("phase", questions, budget, ancillas)


def _suspect_trials() -> Iterator[Trial]:
    for suspects in [
        ["001", "011", "100", "111"],
        ["110", "000", "101", "010"],
        ["1101", "0010", "0111", "1000"],
        ["0000", "0001", "0011", "1011"],
        ["10110", "00001", "11111", "01100"],
    ]:
        label = f"the suspects {', '.join(suspects)}"
        yield replace(_one_of(suspects, budget=1), arguments=(suspects,), label=label)


def _reflects_about_the_mean(oracle: SealedOracle, suspects: list[str]) -> None:
    wires = range(oracle.n)
    qp.StatePrep(sum(lk.state(x) for x in suspects) / 2, wires)
    oracle.phase(wires)
    lk.reflect_about_mean(wires)


def _ignores_the_suspects(oracle: SealedOracle, suspects: list[str]) -> None:
    wires = range(oracle.n)
    for wire in wires:
        qp.H(wire)
    oracle.phase(wires)
    lk.reflect_about_mean(wires)


@exercise(
    circuit(
        _suspect_trials,
        diagnoses=[
            acts_like(
                _reflects_about_the_mean,
                "the mirror is the equal superposition of all inputs. It must be your own guess.",
            ),
            acts_like(
                _ignores_the_suspects, "this is plain Grover search, with no use of the tip."
            ),
        ],
    ),
    hint="How often must a guess be right, for one iteration to make it certain?",
    second_hint="Make your guess a superposition of the suspects alone. The second mirror must "
    "then pass through that state, and lecture 8 gives the matrix of such a mirror.",
)
def search_four_suspects(oracle: SealedOracle, suspects: list[str]) -> None:
    """The equal superposition of the suspects is right with probability 1/4, so θ = 30°, and one
    iteration reaches 90°. The reflection must be about that same state: 2|ψ⟩⟨ψ| − I.
    """
    wires = range(oracle.n)
    guess = np.zeros(2**oracle.n)
    for x in suspects:
        guess[int(x, 2)] = 1 / 2
    qp.StatePrep(guess, wires)
    oracle.phase(wires)
    qp.QubitUnitary(2 * np.outer(guess, guess) - np.eye(len(guess)), wires)


def _lengths(states: Sequence[State], n: int) -> NDArray[np.float64]:
    """The length of the part that asks about x, with a row for each query."""
    return np.asarray(np.linalg.norm(np.reshape(states, (len(states), 2**n, -1)), axis=2))


def _empty_runs() -> Iterator[tuple[tuple[list[State], int], list[float]]]:
    runs = [([lk.state("0+"), lk.state("+r")], 1), ([lk.state("+1-"), lk.state("00r")], 2)]
    for n, ancillas, queries in [(2, 0, 3), (1, 2, 1), (3, 1, 4), (4, 2, 2)]:
        runs.append((list(random_unitary(2 ** (n + ancillas), seed=n)[:queries]), n))
    for states, n in runs:
        yield (states, n), (2 * _lengths(states, n).sum(axis=0)).tolist()


def _without_the_two(states: list[State], n: int) -> object:
    return _lengths(states, n).sum(axis=0).tolist()


def _adds_probabilities(states: list[State], n: int) -> object:
    return (2 * (_lengths(states, n) ** 2).sum(axis=0)).tolist()


def _adds_sizes(states: list[State], n: int) -> object:
    return (2 * abs(np.reshape(states, (len(states), 2**n, -1))).sum(axis=(0, 2))).tolist()


def _reads_the_last_qubits(states: list[State], n: int) -> object:
    parts = np.reshape(states, (len(states), -1, 2**n))
    return (2 * np.linalg.norm(parts, axis=1).sum(axis=0)).tolist()


@exercise(
    returns(
        _empty_runs,
        {
            _without_the_two: "a factor of 2. Negating a vector moves it by twice its length.",
            _adds_probabilities: "you add probabilities. A length is the square root of one.",
            _adds_sizes: "you add the sizes of amplitudes, where a length adds their squares.",
            _reads_the_last_qubits: "the input register is the first n qubits, not the last.",
        },
    ),
    hint="Which amplitudes of a state belong to the part that asks about x? How long is that part?",
    second_hint="The inputs are the leftmost bits, so state.reshape(2**n, -1) has a row for each "
    "x. Each query can move the runs apart by twice the length of that row.",
)
def distance_ceilings(states: list[State], n: int) -> list[float]:
    """The part that asks about x has one amplitude for each basis state of the ancillas, and its
    length is the square root of the probability of reading x. Each query adds at most twice that
    length. An item with a low ceiling is one that this algorithm cannot find, unless by luck.
    """
    ceilings = np.zeros(2**n)
    for state in states:
        parts = np.reshape(state, (2**n, -1))
        ceilings += 2 * np.linalg.norm(parts, axis=1)
    return list(ceilings)


def _certainty_trials() -> Iterator[Trial]:
    for n, k in [(3, 2), (4, 3), (3, 3), (2, 1), (2, 2), (5, 4), (4, 5)]:
        trial = _one_of(lk.bit_strings(n), budget=k, ancillas=1)
        yield replace(trial, arguments=(k,), label=f"n = {n}, k = {k}")


def _plain_grover(oracle: SealedOracle, k: int) -> None:
    wires = range(oracle.n)
    for wire in wires:
        qp.H(wire)
    for _ in range(k):
        oracle.phase(wires)
        lk.reflect_about_mean(wires)


@exercise(
    circuit(
        _certainty_trials,
        diagnoses=[
            acts_like(_plain_grover, "this turns as plain Grover search does, and overshoots.")
        ],
    ),
    hint="The steps are a little too large. Which angle would land exactly after k iterations, "
    "and would a guess at that angle be better or worse than Grover's?",
    second_hint="Make the guess worse on purpose. Turn qubit n part of the way from |0⟩ to |1⟩, "
    "and count a guess as right only if x is marked and that qubit is 1. Amplify on all n + 1.",
)
def search_with_certainty(oracle: SealedOracle, k: int) -> None:
    """We want the angle π/(4k + 2), which is at most Grover's θ. So we weaken the guess: it is
    right only if x is marked and an ancilla reads 1, and we give that 1 just the amplitude that
    brings the product down to the sine that we want. The controlled oracle marks this case, and
    k iterations of amplitude amplification end exactly on it.
    """
    n = oracle.n
    amplitude = min(1, np.sin(np.pi / (4 * k + 2)) * np.sqrt(2**n))
    ancilla = np.array([np.sqrt(1 - amplitude**2), amplitude])
    guess = np.kron(lk.state("+" * n), ancilla)
    mirror = 2 * np.outer(guess, guess) - np.eye(len(guess))
    controlled = qp.ctrl(oracle.phase, control=n)
    qp.StatePrep(guess, range(n + 1))
    for _ in range(k):
        controlled(range(n))
        qp.QubitUnitary(mirror, range(n + 1))
