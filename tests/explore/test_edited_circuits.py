"""A student edits the circuit. What an explorer then says is true of the edit."""

import numpy as np
import pennylane as qp
import pytest
from drawn import bars, written
from explored import EXAMPLES, grover, hadamards, kick, move, ready, search

import lecturekit as lk

explore = lk.explore


def test_before_is_what_the_circuit_prepares():
    def always_plus(control, target):
        qp.StatePrep(control, wires=0)
        qp.StatePrep(lk.state("+"), wires=1)
        qp.CNOT([0, 1])

    scene = explore.kickback(always_plus).scene
    assert scene.formula.text == "|+⟩|+⟩ → |+⟩|+⟩"
    assert scene.caption.splitlines() == [
        "Nothing changed.",
        "⚠ The circuit does not prepare the chosen state, |+⟩|−⟩.",
    ]


def test_a_target_made_by_gates_is_prepared_and_not_changed():
    def by_gates(control, target):
        qp.StatePrep(control, wires=0)
        qp.X(1)
        qp.H(1)
        qp.CNOT([0, 1])

    scene = explore.kickback(by_gates).scene
    assert scene.caption == "Only the control changed."
    assert scene.formula.text == "|+⟩|−⟩ → |−⟩|−⟩"


def test_a_qubit_is_called_the_control_only_if_it_is_one():
    def upside_down(control, target):
        qp.StatePrep(control, wires=0)
        qp.StatePrep(target, wires=1)
        qp.CNOT([1, 0])

    scene = move(explore.kickback(upside_down), control="0", target="1")
    assert scene.caption == "Only qubit 0 changed." and "control" not in scene.picture.alt
    scene = explore.controlled_u(lambda theta, _: (qp.H(1), qp.CRX(theta, [1, 0]))).scene
    assert scene.caption.startswith("The Bloch vector of qubit 0 has length")


def test_the_counts_of_one_qubit_among_several_say_which():
    scene = explore.phases(lambda *_: (qp.H(0), qp.CNOT([0, 1]))).scene
    assert scene.caption == "After H, qubit 0 reads 0 with probability 1/2."


def test_the_truth_tables_caption_counts_the_circuits_queries():
    assert explore.truth_table(lambda _: qp.H(0)).scene.caption.endswith("makes 0 queries.")
    twice = explore.truth_table(lambda oracle: (kick(oracle), oracle(range(4))))
    assert "makes 2 queries" in twice.scene.caption


def without_kickback(oracle):
    hadamards(range(oracle.n))
    oracle(range(oracle.n + 1))
    hadamards(range(oracle.n))


def test_a_wrong_answer_to_deutsch_is_pointed_out():
    caption = explore.deutsch(without_kickback).scene.caption
    assert "⚠ In the circuit, Pr(0) is 1/2, but a balanced f should give 0." in caption
    caption = explore.deutsch_jozsa(without_kickback).scene.caption
    assert "⚠ In the circuit, Pr(000) is 1/2, but a balanced f should give 0." in caption


def test_the_formula_is_named_and_its_difference_from_the_circuit_pointed_out():
    scene = explore.interference(kick, EXAMPLES).scene
    assert "the formula, z = 000" in scene.picture.alt
    assert scene.caption.endswith("the amplitude is 1/√8, but the formula gives 0.")
    assert "entangled" in explore.interference(without_kickback, EXAMPLES).error


def test_interference_reads_the_inputs_wherever_they_are():
    def target_first(oracle):
        inputs = range(1, oracle.n + 1)
        qp.X(0)
        hadamards([0, *inputs])
        oracle([*inputs, 0])
        hadamards(inputs)

    assert np.allclose(
        bars(move(explore.interference(target_first, EXAMPLES)).picture), np.eye(8)[5]
    )


@pytest.mark.parametrize(
    ("circuit", "verdict"),
    [
        (kick, "16 outcomes tie, each with probability 1/16: not recovered."),
        (without_kickback, "2 outcomes tie, each with probability 1/2: not recovered."),
        (
            lambda f: (kick(f), hadamards(range(4)), qp.X(0)),
            "0011 with probability 1: not recovered.",
        ),
        (
            lambda f: (kick(f), hadamards(range(4)), qp.RY(np.pi / 3, 0)),
            "3/4: not always recovered.",
        ),
    ],
)
def test_the_verdict_on_a_secret(circuit, verdict):
    assert verdict in explore.bernstein_vazirani(circuit).scene.caption


def test_a_move_that_the_circuit_does_not_make_is_pointed_out():
    shown = explore.reflection(lambda oracle, moves: search(oracle, moves[:1]))
    shown.controls["mark"].click()
    shown.controls["reflect"].click()
    assert shown.scene.caption.endswith("is 1/8, but these moves should give 25/32.")


def test_complex_amplitudes_are_drawn_without_a_mean():
    shown = explore.reflection(lambda oracle, moves: (search(oracle, moves), qp.S(0)))
    assert "mean" not in move(shown).picture.alt


def test_grover_with_a_target_qubit_shows_the_inputs():
    def with_target(oracle, k):
        qp.X(oracle.n)
        hadamards(range(oracle.n + 1))
        for _ in range(k):
            oracle(range(oracle.n + 1))
            lk.reflect_about_mean(range(oracle.n))

    scene, usual = move(explore.grover(with_target)), ready("grover").scene
    assert scene.caption == usual.caption and np.allclose(bars(scene.picture), bars(usual.picture))


def test_grover_with_an_iteration_too_few_is_not_numbered_as_if_it_had_them_all():
    scene = explore.grover(lambda oracle, k: grover(oracle, k - 1)).scene
    assert scene.caption.endswith("is 0.258, but the formula gives 0.602.")
    assert written(scene.picture, "iteration 1")


def test_noise_at_zero_is_zero_and_ties_are_called_ties():
    shown = ready("noise")
    scene = move(shown, p=0)
    assert scene.picture.alt == "Probabilities: 1011 has 1."
    assert scene.caption.endswith("probability 1.000.\nNo wrong answer ever comes out.")
    assert "4 wrong answers tie" in move(shown, p=0.1).caption
    assert move(shown, p=0.75).caption.endswith("It ties with 15 wrong answers.")


@pytest.mark.parametrize("returned", [lk.state("1011"), np.full(32, 1 / 32), {"1011": 9}])
def test_noise_needs_the_probabilities_of_the_inputs(returned):
    assert "qp.probs of the 4 input qubits" in explore.noise(lambda *_: returned).error
