"""Exercises on phase kickback through a CNOT."""

from collections.abc import Iterator

import numpy as np
import pennylane as qp

from lecturekit.authoring import (
    Allowed,
    Attempt,
    Goal,
    Maps,
    Reads,
    SealedGate,
    Trial,
    acts_as,
    amplitudes,
    bit_matrix,
    circuit,
    does,
    exercise,
    rows,
    target_not_in,
)


@exercise(
    amplitudes(
        [0, 1, -1, 0],
        [
            ([0, 1, 0, -1], "that is the state before the CNOT. Its control is the left bit."),
            ([0, 1, 0, 1], "a sign is kicked back as if the target were |−⟩, but it is |1⟩."),
            ([0, 1, 1, 0], "a lost minus sign. An amplitude travels with its basis state."),
        ],
    ),
    hint="A CNOT is easiest to follow on basis states. Which of those does |−⟩|1⟩ contain?",
    second_hint="Before the gate the state is (|01⟩ − |11⟩)/√2. A CNOT changes only a term whose "
    "left bit is 1, and that term keeps its sign.",
)
def predict_cnot() -> list[int]:
    """|−⟩|1⟩ is (|01⟩ − |11⟩)/√2. The CNOT leaves |01⟩ alone and turns |11⟩ into |10⟩, which
    keeps its minus sign. The result, (|01⟩ − |10⟩)/√2, is an entangled Bell state: |1⟩ is not an
    eigenvector of X, so no phase is kicked back.
    """
    return [0, 1, -1, 0]


def _detector_trials() -> Iterator[Trial]:
    empty = Reads(rows("00"), {"0"}, "nothing inside", bit_matrix("00"))
    full = Reads(rows("00"), {"1"}, "a CNOT inside", bit_matrix("01"))
    yield Trial(2, [empty, full], box=SealedGate(2, budget=1))


def _buggy_detector(box: SealedGate) -> None:
    qp.H(0)
    qp.H(1)
    qp.X(1)
    box(wires=[0, 1])
    qp.H(0)


@exercise(
    circuit(
        _detector_trials,
        diagnoses=[target_not_in("-")],
        buggy=_buggy_detector,
        demands=[target_not_in("-")],
    ),
    hint="What state is qubit 1 in when it reaches the hidden gate? What does X do to |+⟩?",
    second_hint="Only a target qubit in |−⟩ kicks a sign back. H makes |−⟩ out of one basis state, "
    "so look at the order of the gates on qubit 1.",
)
def fix_kickback_detector(box: SealedGate) -> None:
    """H and then X leaves the target qubit in |+⟩, whose eigenvalue is +1, so nothing is kicked
    back. X and then H makes |−⟩. Now a CNOT turns the control from |+⟩ into |−⟩, and the last H
    turns that into |1⟩.
    """
    qp.H(0)
    qp.X(1)
    qp.H(1)
    box(wires=[0, 1])
    qp.H(0)


def _nothing_kicked(attempt: Attempt, goal: Goal) -> str:
    if not np.allclose(attempt.finals(goal), goal.inputs):
        return ""
    return "nothing is kicked back. The CNOT needs to find its target qubit in |−⟩."


@exercise(
    circuit(
        lambda: [Trial(2, [Maps(rows("00", "10"), rows("00", "10") * [[1], [-1]])])],
        Allowed(
            "CNOT on [0, 1], and gates on qubit 1 alone",
            lambda gate: 0 not in gate.wires or does(gate, qp.CNOT([0, 1])),
        ),
        [_nothing_kicked],
    ),
    hint="Which state of the target qubit makes a CNOT change the sign of the control's |1⟩?",
    second_hint="There are three steps: take qubit 1 from |0⟩ to |−⟩, apply the CNOT, and take "
    "qubit 1 back. To undo several gates, undo the last one first.",
)
def z_by_kickback() -> None:
    """With the target qubit in |−⟩, the CNOT multiplies the control's |1⟩ by −1, and that is Z.
    The target is still |−⟩, so the gates that prepared it, in reverse order, return it to |0⟩.
    """
    qp.X(1)
    qp.H(1)
    qp.CNOT([0, 1])
    qp.H(1)
    qp.X(1)


@exercise(
    circuit(
        lambda: [Trial(2, [acts_as(np.eye(4)[[0, 2, 1, 3]])])],
        Allowed(
            "H, and CNOT on [0, 1]", lambda gate: does(gate, qp.H(0), qp.H(1), qp.CNOT([0, 1]))
        ),
    ),
    hint="First solve it as if CNOTs could point both ways. Then ask in which basis a CNOT runs "
    "backwards.",
    second_hint="Follow the bits (a, b) through CNOTs from 0 to 1, from 1 to 0, and from 0 to 1. "
    "Only the middle one is forbidden, and the lecture built it from a forward CNOT.",
)
def swap_from_one_way_cnot() -> None:
    """Three XORs swap two bits: (a, b) → (a, a⊕b) → (b, a⊕b) → (b, a). The middle one needs a
    CNOT from qubit 1 to qubit 0, which is the forward CNOT with H on both qubits before and after.
    """
    qp.CNOT([0, 1])
    qp.H(0)
    qp.H(1)
    qp.CNOT([0, 1])
    qp.H(0)
    qp.H(1)
    qp.CNOT([0, 1])
