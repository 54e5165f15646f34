"""Exercises on broken promises and noise."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pennylane as qp

import lecturekit as lk
from lecturekit.authoring import (
    Attempt,
    Goal,
    Mistake,
    Puzzle,
    SealedOracle,
    Trial,
    circuit,
    exercise,
    number,
    oracle_trial,
    returns,
    shown,
    solver,
    some_bit_strings,
)

_dot_with = lk.BooleanFunction.from_secret


@exercise(
    number(
        25 / 64,
        {
            5 / 8: "that is the amplitude. A probability is its square.",
            1 / 64: "that is the probability of 0001, among others: reversed bit order, perhaps.",
            9 / 64: "that is the probability of 0000, among others.",
            13 / 16: "that is how often f agrees with z·x. The disagreements count against it.",
        },
    ),
    hint="For this z, what is z·x? On how many of the sixteen inputs does f agree with it?",
    second_hint="z·x is the leftmost bit, which is 1 from x = 8 upwards, so list the inputs where "
    "it differs from f. The amplitude is agreements minus disagreements, over 16, and a "
    "probability is not an amplitude.",
)
def walsh_probability() -> float:
    """z·x is 1 from x = 8 up, and f from 11 up, so they differ on 8, 9 and 10 and agree on the
    other 13 inputs. The amplitude is (13 − 3)/16 = 5/8, and the probability is its square.
    """
    return ((13 - 3) / 16) ** 2


def _as_function(answer: Any) -> lk.BooleanFunction:
    if isinstance(answer, lk.BooleanFunction):
        return answer
    if not isinstance(answer, str):
        return lk.BooleanFunction.from_table(answer)
    if any(character.isalpha() for character in answer):
        return lk.BooleanFunction.from_expression(answer)
    return lk.BooleanFunction.from_table("".join(answer.split()))


def _judge_bent(answer: Any) -> str:
    try:
        f = _as_function(answer)
    except (TypeError, ValueError):
        wanted = "an lk.BooleanFunction or a string of sixteen bits"
        raise Mistake(f"The answer should be {wanted}, but it is {shown(answer)}.") from None
    if f.n != 4:
        raise Mistake(f"Your function should have four input bits, but it has {f.n}.")
    for z in lk.bit_strings(4):
        probability = np.mean((-1.0) ** (f.table ^ _dot_with(z).table)) ** 2
        if probability != 1 / 16:
            raise Mistake(
                "Your function is not bent: its outcomes are not equally likely.",
                {"Outcome": z, "Expected probability": "0.0625", "Yours": f"{probability:.4f}"},
            )
    if f("0000") == 1:
        raise Mistake("Your function is bent, but f(0000) is 1.")
    if len(f.marked) < 8:
        raise Mistake(f"Your function is bent, but it is 1 on only {len(f.marked)} inputs.")
    return "All sixteen outcomes have the probability 1/16, and f is 1 on ten inputs."


@exercise(
    _judge_bent,
    hint="Start from a bent function that you know. What happens to its Walsh spectrum if you XOR "
    "it with a parity s·x?",
    second_hint="(a & b) ^ (c & d) is bent, but is 1 on only six inputs. Negating it gives ten, "
    "but spoils f(0000). XOR it with some of its own variables instead, which only shuffles the "
    "spectrum, and count the 1s with len(f.marked).",
    is_value=True,
)
def bent_function() -> lk.BooleanFunction:
    """a | b is (a & b) ^ a ^ b, so this is the bent function (a & b) ^ (c & d) plus a parity,
    which shuffles the outcomes and leaves them equally likely. It is 1 on 3·3 + 1·1 = 10 inputs.
    A bent function of four bits always has six or ten 1s, since Pr(0000) must be 1/16.
    """
    return lk.BooleanFunction.from_expression("(a | b) ^ (c & d)")


def _majority(shots: list[str], ties: str = "0", total: int | None = None) -> str:
    """Return a 1 at each position where the strings have more than half of the `total` votes."""
    margins = [2 * column.count("1") - (total or len(shots)) for column in zip(*shots, strict=True)]
    return "".join(ties if margin == 0 else str(int(margin > 0)) for margin in margins)


def _elections() -> Iterator[tuple[tuple[dict[str, int]], str]]:
    elections = [{"110": 3, "011": 2, "101": 2}, {"00": 1, "01": 1, "11": 3}, {"01": 1}]
    elections += [{"01": 500, "10": 501}, {"0": 3, "1": 2}, {"1": 1}]
    elections += [{"011010011101": 2, "110001010110": 2, "101100101011": 1}]
    random = np.random.default_rng(0)
    for n in [3, 4, 5, 6] * 5:
        strings, counts = np.unique(random.choice(lk.bit_strings(n), 2 * n + 5), return_counts=True)
        elections.append(dict(zip(strings.tolist(), counts.tolist(), strict=True)))
    for election in elections:
        yield (election,), _majority([x for x, count in election.items() for _ in range(count)])


_UNWEIGHTED = "each string gets one vote, however often it was seen. Every shot has a vote."


@exercise(
    returns(
        _elections,
        {
            lambda counts: max(counts, key=counts.get): (
                "that is the most frequent string. Each position needs a vote of its own."
            ),
            lambda counts: _majority(list(counts)): _UNWEIGHTED,
            lambda counts: _majority(list(counts), ties="1"): _UNWEIGHTED,
            lambda counts: _majority(list(counts), total=sum(counts.values())): _UNWEIGHTED,
        },
    ),
    hint="Try the example by hand, for the leftmost position alone. How many shots vote for 1?",
    second_hint="Use two loops, the outer over positions and the inner over the strings in counts. "
    "A string that was seen three times has three votes. Compare the votes for 1 with half of all "
    "the shots.",
)
def vote_from_counts(counts: dict[str, int]) -> str:
    """Each position is its own election. Noise seldom spares a whole long string, so the most
    frequent string is a poor guide. But each single bit is right more often than not, and a
    few shots settle it.
    """
    shots = sum(counts.values())
    n = len(list(counts)[0])
    winner = ""
    for position in range(n):
        ones = 0
        for bits in counts:
            if bits[position] == "1":
                ones += counts[bits]
        winner += "1" if 2 * ones > shots else "0"
    return winner


class _Liar(Puzzle):
    """Refuses a lucky answer: one that another secret, with one lie, would have given too."""

    def solve_with(self, solver: Callable[..., Any]) -> tuple[Any, list[str]]:
        returned, asked = super().solve_with(solver)
        inputs, secrets = sorted(set(asked)), lk.bit_strings(len(str(self.wanted)))
        numbers = np.array([int(x, 2) for x in inputs], dtype=int)
        parities = np.bitwise_count(np.arange(len(secrets))[:, np.newaxis] & numbers) % 2
        lies_needed = parities != [self.value(x) for x in inputs]
        for rival, lies in zip(secrets, lies_needed, strict=True):
            if returned == self.wanted and rival != self.wanted and lies.sum() <= 1:
                where = f"lying at {inputs[lies.argmax()]}" if lies.any() else "with no lie"
                raise Mistake(
                    "Your function was lucky: another oracle gives the same values to all its "
                    "queries.",
                    {"Given": self.label, "Just as possible": f"secret {rival}, {where}"},
                )
        return returned, asked


def _liars(answer: Callable[..., Any], kind: type[Puzzle]) -> Iterator[Puzzle]:
    for s in [*lk.bit_strings(3), "0110", "1011", "01101", "110100", "01001110"]:
        honest = kind(f"secret {s}, with no lie", _dot_with(s), budget=6 * len(s), wanted=s)
        yield honest
        # A lie matters only on an input that the solver asks about.
        for lie in sorted(set(honest.solve_with(answer)[1])):
            table = _dot_with(s).table.copy()
            table[int(lie, 2)] ^= 1
            f = lk.BooleanFunction.from_table(table)
            yield kind(f"secret {s}, lying at {lie}", f, honest.budget, wanted=s)


def _judge_despite_a_lie(answer: Callable[..., Any]) -> str:
    solver(lambda: _liars(answer, Puzzle))(answer)  # a wrong answer tells more than a lucky one
    return solver(lambda: _liars(answer, _Liar))(answer)


@exercise(
    _judge_despite_a_lie,
    hint="The unit vectors are not the only way to learn a bit of the secret. What do two inputs "
    "that differ in one position tell you?",
    second_hint="You have six queries for each bit of the secret, which is three such pairs. "
    "Choose three different settings of the other n − 1 bits, so that no input is used twice for "
    "that bit. How many of the pairs can one lie spoil?",
)
def secret_despite_a_lie(oracle: SealedOracle) -> str:
    """Two inputs that differ in one position give that bit of s as the XOR of their values.
    Three such pairs with no input in common cost six queries, and one lie can spoil only one
    of them, so their majority is right.
    """
    n = oracle.n
    secret = ""
    for position in range(n):
        votes = 0
        for rest in lk.bit_strings(n - 1)[:3]:
            left, right = rest[:position], rest[position:]
            votes += oracle.query(left + "0" + right) ^ oracle.query(left + "1" + right)
        secret += "1" if votes >= 2 else "0"
    return secret


def _shifted_bent(secret: str) -> lk.BooleanFunction:
    def value(x: int) -> int:
        bits = format(x ^ int(secret, 2), f"0{len(secret)}b")
        return sum(bits[i : i + 2] == "11" for i in range(0, len(bits), 2)) % 2

    return lk.BooleanFunction.from_callable(value, len(secret))


def _shift_trials() -> Iterator[Trial]:
    for n in (2, 4, 6, 8):
        secrets = some_bit_strings(n)
        yield oracle_trial("phase", [(f"secret {s}", _shifted_bent(s), {s}) for s in secrets])


def _pairs_exchanged(attempt: Attempt, goal: Goal) -> str:
    swaps = [qp.SWAP([wire, wire + 1]) for wire in range(0, attempt.trial.register, 2)]
    if attempt.between([], swaps).first_miss():
        return ""
    return "you have all the bits of s, but those of each pair have changed places."


@exercise(
    circuit(_shift_trials, diagnoses=[_pairs_exchanged]),
    hint="Multiply out one pair of brackets, with ⊕ as the plus. Which of the four terms is no "
    "secret?",
    second_hint="A gate of your own can cancel x₀ AND x₁, and likewise for each pair. The rest is "
    "a Bernstein-Vazirani oracle, but look closely at which bit of s goes with x₀. The gate "
    "qp.SWAP([i, j]) exchanges two qubits.",
)
def hidden_shift(oracle: SealedOracle) -> None:
    """Write ∧ for AND. Multiplied out, (x₀ ⊕ s₀) ∧ (x₁ ⊕ s₁) is
    (x₀ ∧ x₁) ⊕ (s₁ ∧ x₀) ⊕ (s₀ ∧ x₁) ⊕ (s₀ ∧ s₁). A CZ cancels the first term, and the last is a
    global phase. What is left is a Bernstein-Vazirani oracle whose secret is s with each pair of
    bits exchanged, so swaps finish the job.
    """
    n = oracle.n
    for wire in range(n):
        qp.H(wire)
    oracle.phase(wires=range(n))
    for wire in range(0, n, 2):
        qp.CZ([wire, wire + 1])
        qp.H(wire)
        qp.H(wire + 1)
        qp.SWAP([wire, wire + 1])
