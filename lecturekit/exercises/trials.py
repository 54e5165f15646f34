"""The trials that a circuit is put through, and ready-made parts for setting them."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import combinations

import numpy as np
import pennylane as qp
from numpy.typing import ArrayLike
from pennylane.operation import Operator

from ..boolean.bits import bit_strings
from ..quantum.states import state
from .boxes import SealedGate, SealedOracle, bit_oracle, phase_oracle
from .circuits import Matrix, core_of
from .goals import Goal, Maps, Reads


@dataclass(frozen=True)
class Trial:
    """One call of the reader's function, whose circuit must then meet every goal.

    The circuit has `width` wires. The first `register` of them spell a bit string, and the
    function is given the `box`, if there is one, and then the `arguments`.
    """

    width: int
    goals: Sequence[Goal]
    register: int = 1
    box: SealedGate | SealedOracle | None = None
    arguments: tuple[object, ...] = ()
    label: str = ""
    max_gates: int | None = None


@dataclass(frozen=True)
class Allowed:
    """The gates that an exercise permits, in words and as a test."""

    words: str
    test: Callable[[Operator], bool]


ANY_GATE = Allowed("any gates", lambda gate: True)
CONTROLLED_X = Allowed("X and its controlled forms", lambda gate: core_of(gate).name == "PauliX")


def plain_name(gate: Operator) -> str:
    """A gate's name, which running it backwards does not change."""
    return plain_name(gate.base) if isinstance(gate, qp.ops.Adjoint) else str(gate.name)


def rows(*labels: str) -> Matrix:
    """The product states with these labels, one to a row."""
    return np.array([state(label) for label in labels])


def acts_as(
    matrix: ArrayLike, label: str = "", hidden: Matrix | None = None, exact: bool = False
) -> Maps:
    """The goal of being this matrix."""
    outputs = np.asarray(matrix, dtype=complex).T
    return Maps(np.eye(len(outputs), dtype=complex), outputs, label, hidden, exact)


def controlled(matrix: ArrayLike) -> Matrix:
    """The gate under the control of a new first wire."""
    gate = np.asarray(matrix, dtype=complex)
    whole = np.eye(2 * len(gate), dtype=complex)
    whole[len(gate) :, len(gate) :] = gate
    return whole


def reflection_about(vector: Matrix) -> Matrix:
    """2|v⟩⟨v| − I."""
    return np.asarray(2 * np.outer(vector, vector.conj()) - np.eye(len(vector)), dtype=complex)


def random_unitary(size: int, seed: int) -> Matrix:
    """A complex unitary matrix with no special structure."""
    real, imaginary = np.random.default_rng(seed).normal(size=(2, size, size))
    return np.asarray(np.linalg.qr(real + 1j * imaginary)[0], dtype=complex)


def table_of(rule: Callable[[str], object], n: int) -> str:
    """The truth table of a rule on bit strings, such as "0110"."""
    return "".join("1" if rule(x) else "0" for x in bit_strings(n))


def dot(s: str, x: str) -> int:
    """s·x mod 2."""
    return (int(s, 2) & int(x, 2)).bit_count() % 2


def secret_table(s: str) -> str:
    """The truth table of s·x."""
    return table_of(lambda x: dot(s, x), len(s))


def marking(*marked: str) -> str:
    """The truth table that is 1 on these inputs alone."""
    return table_of(marked.__contains__, len(marked[0]))


def xor(first: str, second: str) -> str:
    """Two bit strings added position by position."""
    return "".join("01"[a != b] for a, b in zip(first, second, strict=True))


def balanced_tables(n: int) -> Iterator[str]:
    """Every balanced table of up to three bits, and a fixed sample of larger ones."""
    if n <= 3:
        yield from sorted(marking(*ones) for ones in combinations(bit_strings(n), 2 ** (n - 1)))
    else:
        random = np.random.default_rng(n)
        yield from ("".join(random.permutation(["0", "1"] * 2 ** (n - 1))) for _ in range(12))


def bit_matrix(table: str) -> Matrix:
    """U_f, on the inputs and then the target."""
    flips = np.repeat([int(bit) for bit in table], 2)
    return np.asarray(np.eye(len(flips))[np.arange(len(flips)) ^ flips], dtype=complex)


def phase_matrix(table: str) -> Matrix:
    """The phase oracle, with (−1)^f(x) down its diagonal."""
    return np.diag([(-1 + 0j) ** int(bit) for bit in table])


# A function's description for the reader, its truth table, and the readings that are right.
Question = tuple[str, str, Collection[str]]


def oracle_trial(
    form: str, questions: Sequence[Question], budget: int = 1, spare_wires: int = 0
) -> Trial:
    """Start from all zeros, query a "bit" or "phase" oracle, and give a right reading."""
    n = len(questions[0][1]).bit_length() - 1
    box, matrix = (bit_oracle, bit_matrix) if form == "bit" else (phase_oracle, phase_matrix)
    width = n + (form == "bit") + spare_wires
    start = rows("0" * width)
    goals = [Reads(start, right, label, matrix(table)) for label, table, right in questions]
    return Trial(width, goals, register=n, box=box(n, budget), label=f"n = {n}")


def secret_trials(
    form: str, rule: Callable[[str, str], int], sizes: Iterable[int]
) -> Iterator[Trial]:
    """Read the secret s out of the function x ↦ rule(s, x), for every s of these sizes."""
    for n in sizes:
        questions = [(f"secret {s}", table_of(partial(rule, s), n), {s}) for s in bit_strings(n)]
        yield oracle_trial(form, questions)
