import numpy as np
import pennylane as qp
import pytest

import lecturekit as lk


def gates(angle, wires):
    a, b, c = wires
    qp.StatePrep([0.6, 0.8j], wires=c)
    qp.Snapshot("prepared")
    qp.H(a)
    qp.CRY(angle, wires=[a, b])
    qp.QFT(wires=[c, a])
    qp.Snapshot("mixed")
    lk.Oracle(lk.BooleanFunction.from_table("0111"))(wires=[c, a, b])
    qp.GlobalPhase(angle)
    lk.reflect_about_mean([b, c])
    qp.Snapshot("marked")
    return qp.state()


@pytest.mark.parametrize("wires", [[0, 1, 2], [2, 0, 1], ["b", "a", 7]])
def test_every_stage_matches_pennylanes_own_snapshots(wires):
    circuit = qp.QNode(gates, qp.device("default.qubit", wires=sorted(wires, key=str)))
    expected = qp.snapshots(circuit)(0.4, wires)
    traced = lk.trace(circuit, 0.4, wires=wires)
    assert list(traced) == ["prepared", "mixed", "marked"]
    for label, state in traced.items():
        assert np.allclose(state, expected[label])


def test_without_snapshots_each_gate_is_a_stage():
    traced = lk.trace(lambda: (qp.X(1), qp.H(0), qp.H(0)))
    assert {label: repr(lk.ket(state)) for label, state in traced.items()} == {
        "start": "|00⟩",
        "PauliX on 1": "|01⟩",
        "Hadamard on 0": "|+⟩|1⟩",
        "Hadamard on 0 (2)": "|01⟩",
    }


def test_gates_after_the_last_snapshot_are_not_lost():
    traced = lk.trace(lambda: (qp.Snapshot(), qp.X(0)))
    assert list(traced) == ["stage 0", "end"]
    assert np.allclose(traced["end"], [0, 1])


def test_a_devices_idle_wires_are_kept():
    circuit = qp.QNode(lambda: (qp.X(1), qp.probs(1))[1], qp.device("default.qubit", wires=3))
    assert np.allclose(list(lk.trace(circuit).values())[-1], lk.state("010"))


@pytest.mark.parametrize(
    ("circuit", "message"),
    [
        (np.ones(2), "Pass the QNode itself"),
        (lambda: None, "no wires"),
        (lambda: qp.BitFlip(0.1, 0), "BitFlip"),
        (lambda: qp.measure(0), "mid-circuit"),
        (lambda: qp.RX([0.1, 0.2], 0), "batch"),
        (lambda: [qp.H(wire) for wire in range(40)], "20 wires"),
        (lambda: (qp.H(0), qp.StatePrep([0, 1], 0)), "still in"),
    ],
)
def test_what_cannot_be_traced_is_refused(circuit, message):
    with pytest.raises((ValueError, TypeError), match=message):
        lk.trace(circuit)
