"""Exercises on phase estimation and counting."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pennylane as qp

import lecturekit as lk
from lecturekit.authoring import (
    Allowed,
    Reads,
    SealedGate,
    Trial,
    acts_as,
    acts_like,
    circuit,
    controlled,
    exercise,
    number,
    phase_matrix,
    random_unitary,
    returns,
    rows,
)


def _reads(bits: str, phase: float, label: str) -> Reads:
    """Return the goal that the controls read `bits`, for a random U with this eigenphase.

    The target qubit starts in that eigenvector.
    """
    basis = random_unitary(2, seed=14)
    eigenvalues = np.exp(2j * np.pi * np.array([phase, phase + 0.37]))
    gate = basis @ np.diag(eigenvalues) @ basis.conj().T
    return Reads(np.kron(rows("0" * len(bits)), basis[:, 0]), {bits}, label, controlled(gate))


def _estimation_trials() -> Iterator[Trial]:
    for m in (2, 3, 4, 5, 6, 1):  # one qubit comes last, since it hides both sign and order
        size = 2**m
        goals = [
            _reads(format(k, f"0{m}b"), k / size, f"φ = {k}/{size}")
            for k in (range(size) if m <= 4 else (1, 6, 19, size - 3))
        ]
        yield Trial(m + 1, goals, m, SealedGate(2, size - 1, "cU"), (m,), f"m = {m}")


def _estimator(
    controlled_u: SealedGate, m: int, rising: bool = True, forwards: bool = True
) -> None:
    """Apply phase estimation with a choice of bugs. By default it has those of the exercise."""
    for wire in range(m):
        qp.H(wire)
        for _ in range(2 ** (wire if rising else m - 1 - wire)):
            controlled_u([wire, m])
    if forwards:
        qp.QFT(range(m))
    else:
        qp.adjoint(qp.QFT(range(m)))


_WRONG_QUBITS = (
    "the powers are on the wrong qubits, or the Fourier transform's swaps are left out. "
    "Either way it meets the phases in reverse order."
)
_FORWARDS = "Fourier transform is taken for its inverse."


@exercise(
    circuit(
        _estimation_trials,
        diagnoses=[
            acts_like(partial(_estimator, forwards=False), _WRONG_QUBITS),
            acts_like(partial(_estimator, rising=False), f"you read 2ᵐ − k. The {_FORWARDS}"),
            acts_like(_estimator, f"{_WRONG_QUBITS} And the {_FORWARDS}"),
        ],
        buggy=_estimator,
    ),
    hint="Qubit 0 is the most significant bit. How many uses of U should it control?",
    second_hint="One bug is in the power of U that each qubit controls. For the other, ask whether "
    "the last step should make a Fourier basis state or read one.",
)
def fix_phase_estimation(controlled_u: SealedGate, m: int) -> None:
    """Each qubit must control as many uses of U as its place value, so qubit 0 gets the most.
    Kickback then leaves the Fourier basis state k, and it is the inverse Fourier transform that
    turns this into |k⟩.
    """
    for wire in range(m):
        qp.H(wire)
        for _ in range(2 ** (m - 1 - wire)):
            controlled_u(wires=[wire, m])
    qp.adjoint(qp.QFT(wires=range(m)))


@exercise(
    number(
        13,
        {
            12: "that rounds down, but the likeliest outcome is the nearest.",
            12.8: "that is where the peak is centred, but an outcome is a whole number.",
            19: "that is what the Fourier transform would give, taken for its inverse.",
            22: "reversed bit order. Qubit 0 is the most significant bit.",
            1101: "those are the right bits. Give the whole number that they spell.",
        },
    ),
    hint="How many outcomes do five qubits have, and which estimate of φ does each stand for?",
    second_hint="The probability of an outcome depends only on how far its estimate is from φ. "
    "Which two multiples of 1/32 lie on either side of 0.4?",
)
def likeliest_outcome() -> int:
    """The phase 0.4 is 12.8/32. The nearest outcome is always the likeliest, and here it is 13,
    or 01101 in bits.
    """
    return 13


def _iteration_trials() -> Iterator[Trial]:
    for n in (2, 3, 4, 5, 1):
        random, goals = np.random.default_rng(n), []
        reflection = 2 / 2**n - np.eye(2**n)
        for _ in range(4):
            table = "".join(random.choice(["0", "1"], 2**n))
            mark, label = phase_matrix(table), f"f with table {table}"
            goals.append(acts_as(controlled(reflection @ mark), label, controlled(mark)))
        yield Trial(n + 1, goals, n + 1, SealedGate(n + 1, 1, "mark"), (n,), f"n = {n}")


def _iteration(
    controlled_mark: SealedGate,
    n: int,
    control: tuple[int, ...] = (0,),
    signed: bool = False,
    mark_first: bool = True,
) -> None:
    """Apply a controlled Grover iteration with a choice of bugs. By default its sign is wrong."""
    items = list(range(1, n + 1))
    if mark_first:
        controlled_mark(range(n + 1))
    for wire in items:
        qp.H(wire)
    qp.FlipSign([1] * len(control) + [0] * n, wires=[*control, *items])
    for wire in items:
        qp.H(wire)
    if signed:
        qp.Z(0)
    if not mark_first:
        controlled_mark(range(n + 1))


_UNCONTROLLED = "the reflection happens even if qubit 0 is 0."
_MARKED_LAST = "the reflection comes before the marking, and a Grover iteration marks first."


def _is_one_qubit_gate_under_controls(gate: qp.operation.Operator) -> bool:
    """Return whether the gate changes at most two basis states of the qubits that it acts on."""
    if isinstance(gate, qp.GlobalPhase):
        return True
    matrix = qp.matrix(gate, wire_order=list(gate.wires) or [0])
    is_changed = (abs(matrix - np.eye(len(matrix))) > 0.01).any(axis=0)
    return bool(is_changed.sum() <= 2)


@exercise(
    circuit(
        _iteration_trials,
        Allowed("one-qubit gates, with any controls", _is_one_qubit_gate_under_controls),
        [
            acts_like(
                _iteration,
                "the reflection's sign. Yours is minus the reflection, and under a control that "
                "shows: it would count the unmarked items, N − M.",
            ),
            acts_like(partial(_iteration, control=()), _UNCONTROLLED),
            acts_like(partial(_iteration, control=(), signed=True), _UNCONTROLLED),
            acts_like(partial(_iteration, mark_first=False), _MARKED_LAST),
            acts_like(partial(_iteration, mark_first=False, signed=True), _MARKED_LAST),
        ],
    ),
    hint="Write out lecture 8's circuit for the reflection. Which of its gates need the control?",
    second_hint="Only the middle gate does, since without it the outer ones cancel. That circuit "
    "is minus the reflection, though. What gate gives a factor of −1 just when qubit 0 is 1?",
)
def controlled_round(controlled_mark: SealedGate, n: int) -> None:
    """The H and X layers undo each other when nothing happens between them, so only the Z in
    the middle needs qubit 0 as a further control. That gives minus the reflection. A controlled
    factor of −1 is a Z on the control, so one more Z puts the sign right.
    """
    controlled_mark(range(n + 1))
    for wire in range(1, n + 1):
        qp.H(wire)
        qp.X(wire)
    qp.ctrl(qp.Z(n), control=range(n))
    for wire in range(1, n + 1):
        qp.X(wire)
        qp.H(wire)
    qp.Z(0)


def _count(bits: str, n: int, angle: float = np.pi, base: int = 2) -> float:
    return float(2**n * np.sin(angle * int(bits, base) / 2 ** len(bits)) ** 2)


def _count_cases() -> Iterator[tuple[tuple[str, int], int]]:
    yield ("0011", 4), 5  # the statement's own outcome comes first
    for m, n in [(4, 4), (3, 5), (5, 3), (7, 10)]:
        for bits in lk.bit_strings(m):
            yield (bits, n), round(_count(bits, n))


@exercise(
    returns(
        _count_cases,
        {
            lambda bits, n: round(2**n - _count(bits, n)): (
                "that is N − M, the number of unmarked items."
            ),
            lambda bits, n: round(_count(bits, n, angle=2 * np.pi)): (
                "a Grover iteration turns by 2θ, so θ is only π times the estimate of φ."
            ),
            lambda bits, n: round(
                _count(bits[::-1], n)
            ): "reversed bit order. Qubit 0 is leftmost.",
            lambda bits, n: round(_count(bits, n, base=10)): (
                "the bits are read as a decimal number. Use int(bits, 2)."
            ),
            lambda bits, n: round(_count(bits, n) * n / 2**n): "there are 2ⁿ items, and not n.",
            lambda bits, n: round(np.sqrt(_count(bits, n) * 2**n)): "the sine is not squared.",
            lambda bits, n: int(_count(bits, n)): (
                "that rounds down, and not to the nearest whole number."
            ),
            _count: "that is the estimate before rounding.",
        },
    ),
    hint="The outcome estimates an eigenphase of the Grover iteration. How is that related to θ?",
    second_hint="The eigenphase is θ/π, and the fraction of the items that are marked is sin²θ. "
    "int(bits, 2) reads binary. Keep m, the number of control qubits, apart from n.",
)
def count_from_outcome(bits: str, n: int) -> int:
    """The outcome, divided by 2ᵐ, estimates the eigenphase θ/π, and M is N sin²θ. The other
    eigenphase gives π − θ, which has the same sine, so it needs no separate case.
    """
    phase = int(bits, 2) / 2 ** len(bits)
    estimate = 2**n * np.sin(np.pi * phase) ** 2
    return int(np.round(estimate))


def _bit_trials() -> Iterator[Trial]:
    for rest in (0.2, 0.125, 0.25, 0.375, 0.0, 0.03125, 0.4921875):
        goals = [_reads(str(b), b / 2 + rest, f"b = {b}, rest = {rest}") for b in (0, 1)]
        yield Trial(2, goals, 1, SealedGate(2, 1, "cU"), (rest,), f"rest = {rest}")


def _corrected_by(radians_a_turn: float, controlled_u: SealedGate, rest: float) -> None:
    qp.H(0)
    controlled_u([0, 1])
    qp.PhaseShift(radians_a_turn * rest, 0)
    qp.H(0)


@exercise(
    circuit(
        _bit_trials,
        diagnoses=[
            acts_like(partial(_corrected_by, angle), slip)
            for angle, slip in {
                0: "this is the plain Hadamard test, and the rest is still in the relative phase.",
                2 * np.pi: "the phase is turned the wrong way, which doubles the rest.",
                -1: "the rest is in turns, but a gate's angle is in radians.",
                -np.pi: "only half of the rest is taken off. A whole turn is 2π.",
            }.items()
        ],
    ),
    hint="If the rest were 0, the Hadamard test would do. What is the control's relative phase "
    "after the call?",
    second_hint="You know the rest, so you can take it off the relative phase yourself, without "
    "using U. What is left is no turn or half a turn.",
)
def leading_bit(controlled_u: SealedGate, rest: float) -> None:
    """Kickback gives the control a relative phase of b/2 + rest turns. Turning it back by the rest
    leaves |+⟩ or |−⟩, which H reads. The controlled phases in the inverse Fourier transform make
    just this correction.
    """
    qp.H(0)
    controlled_u(wires=[0, 1])
    qp.PhaseShift(-2 * np.pi * rest, wires=0)
    qp.H(0)
