import numpy as np
import pennylane as qp
import pytest

import lecturekit as lk
from lecturekit.exercises.boxes import SealedGate
from lecturekit.exercises.circuits import as_gates, record, run
from lecturekit.exercises.trials import bit_matrix, phase_matrix, random_unitary


def assorted_gates(box):
    qp.RY(0.3, 2)
    box([3, 1])
    qp.GlobalPhase(0.4)
    qp.Identity()
    qp.ctrl(qp.GlobalPhase(0.7), control=1)
    qp.ctrl(box, control=[2, 0], control_values=[0, 1])([1, 3])
    qp.ctrl(qp.adjoint(box([2, 0])), control=3)
    qp.prod(qp.S(3), box([0, 3]), qp.H(0))
    qp.prod(qp.T(2), qp.CRX(0.2, [3, 0]))
    qp.ControlledSequence(box([1, 0]), control=[2, 3])
    qp.MultiControlledX([3, 0, 1], control_values=[0, 1], work_wires=[2])
    qp.QFT([2, 0, 1])
    lk.reflect_about_mean([3, 1])


def test_the_checker_agrees_with_pennylane():
    hidden = random_unitary(4, seed=0)
    gates = as_gates(record(assorted_gates, [SealedGate(2, budget=9)], ""), width=4)
    reference = qp.matrix(assorted_gates, wire_order=range(4))(
        lambda wires: qp.QubitUnitary(hidden, wires)
    )
    assert np.allclose(run(gates, np.eye(16), hidden).T, reference)


@pytest.mark.parametrize("table", lk.bit_strings(4))
def test_the_hidden_matrices_are_those_of_a_real_oracle(table):
    oracle = lk.Oracle(lk.BooleanFunction.from_table(table))
    assert np.allclose(bit_matrix(table), qp.matrix(oracle(range(3))))
    assert np.allclose(phase_matrix(table), qp.matrix(oracle.phase(range(2))))


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (lambda: qp.X(2), "uses wire 2, but has wires 0 to 1"),
        (lambda: qp.X("0"), "uses wire '0'"),
        (lambda: qp.cond(qp.measure(0), qp.X)(1), "measures on the way"),
        (lambda: qp.QubitUnitary(np.array([[0, 0], [1, 0]]), 0), "not one unitary matrix"),
        (lambda: qp.RX(np.array([1.0, 2.0]), 0), "not one unitary matrix"),
        (lambda: qp.RX(float("nan"), 0), "not one unitary matrix"),
        (lambda: qp.BitFlip(1.0, 0), "BitFlip cannot be applied as a gate"),
        (lambda: qp.RX("pi", 0), "RX cannot be applied as a gate"),
    ],
)
def test_what_is_no_gate_is_explained(answer, words):
    assert words in lk.check("flip_wire_zero", answer).message


@pytest.mark.parametrize(
    "answer",
    [
        lambda: qp.BasisState(np.array([1, 0]), [0, 1]),
        lambda: qp.StatePrep(lk.state("10"), [0, 1]),
        lambda: qp.Y(0),
        lambda: qp.RX(3.1416, 0),
    ],
)
def test_any_way_of_making_the_state_passes(answer):
    assert lk.check("flip_wire_zero", answer)
