"""Explorers read the wires that the reader's circuit measures, in its order and basis."""

import numpy as np
import pennylane as qp
import pytest
from drawn import bars

import lecturekit as lk


def recovering(inputs, target, reading, last_layer=True):
    @qp.qnode(qp.device("default.qubit"))
    def circuit(oracle):
        qp.X(target)
        for wire in [target, *inputs]:
            qp.H(wire)
        oracle([*inputs, target])
        for wire in inputs * last_layer:
            qp.H(wire)
        return reading(inputs)

    return lk.explore.bernstein_vazirani(circuit)


@pytest.mark.parametrize(
    "reading",
    [qp.probs, lambda wires: qp.probs(), lambda wires: qp.state()],
    ids=["inputs", "all wires", "state"],
)
@pytest.mark.parametrize(
    ("inputs", "target"), [([1, 2, 3, 4], 0), ([4, 0, 3, 1], 2), (list("dcba"), "y")]
)
def test_a_right_circuit_recovers_the_secret_wherever_its_wires_are(inputs, target, reading):
    scene = recovering(inputs, target, reading).scene
    assert "Measured 1011 with probability 1: recovered" in scene.caption
    assert np.allclose(np.abs(bars(scene.picture)), [lk.state("1011")])


def test_wires_measured_in_reverse_give_the_reversed_answer():
    shown = recovering([0, 1, 2, 3], 4, lambda wires: qp.probs(wires[::-1]))
    assert "Measured 1101 with probability 1: not recovered" in shown.scene.caption


def test_a_measurement_in_another_basis_counts():
    def in_x_basis(wires):
        return qp.probs(op=qp.prod(*map(qp.X, wires)))

    shown = recovering([0, 1, 2, 3], 4, in_x_basis, last_layer=False)
    assert "Measured 1011 with probability 1: recovered" in shown.scene.caption


def test_too_few_measured_wires_are_named():
    shown = recovering([0, 1, 2, 3], 4, lambda wires: qp.probs(wires[:2]))
    assert "4 bits, but the circuit measures qubits (0, 1)" in shown.error


def test_the_stepper_goes_as_wide_as_a_trace():
    def wide():
        qp.X(0)
        qp.H(19)

    shown = lk.explore.stepper(wide)
    shown.controls["stage"].value = shown.controls["stage"].max
    assert shown.error is None
    assert shown.scene.formula == lk.ket("1" + "0" * 18 + "+")
