import sys
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pennylane as qp
import pytest
from exercises.written import answer_to, pasted

import lecturekit as lk


def dots(): ...


def passes():
    pass


def only_words():
    """To do."""


def returns_dots():
    return ...


def from_nbgrader():
    raise NotImplementedError


@pytest.mark.parametrize("stub", [..., dots, passes, only_words, returns_dots, from_nbgrader])
def test_a_blank_is_not_attempted(stub):
    assert "not attempted yet" in repr(lk.check("flip_wire_zero", stub))


@pytest.mark.parametrize(
    "body", ["return False", "return a", "if a == b: return True", "if a: pass", "yield"]
)
def test_the_least_effort_is_an_attempt(body):
    assert lk.check("same_state", answer_to("same_state", body)).status == "failed"


@pytest.mark.parametrize(
    ("name", "missing"), [("flip_wire_zero", "qp"), ("same_state", "np"), ("fix_grover", "lk")]
)
def test_an_answer_run_before_the_first_cell_is_not_a_failure(name, missing):
    notebook = pasted(lk.solution(name).code)
    del notebook[missing]
    result = lk.check(name, notebook[name])
    assert result.status == "not attempted"
    assert f"{missing} is not defined yet. Run the cells above" in result.message


def test_an_answer_that_needs_the_lectures_own_function_waits_for_it():
    waiting = lk.check("flip_if_less", answer_to("flip_if_less", "add(-c, [n, *range(n)])"))
    assert waiting.status == "not attempted" and "add is not defined yet" in waiting.message
    elsewhere = lk.check("flip_wire_zero", answer_to("flip_wire_zero", "add(1, [0])"))
    assert elsewhere.status == "failed"


def test_a_slip_is_not_named_if_the_trials_that_pass_rule_it_out():
    notebook = pasted(lk.solution("flip_if_less").code)
    result = lk.check("flip_if_less", lambda c, n: notebook["flip_if_less"](c % 2**n, n))
    assert (result.status, result.slip) == ("failed", "")


def test_any_other_unknown_name_is_a_failure_and_qml_is_explained():
    qml, typo = (answer_to("flip_wire_zero", f"{name}.X(0)") for name in ("qml", "pq"))
    assert "import PennyLane as qp" in lk.check("flip_wire_zero", qml).slip
    result = lk.check("flip_wire_zero", typo)
    assert (result.status, result.slip) == ("failed", "")


def test_an_error_in_the_standard_library_is_shown_at_the_students_line():
    result = lk.check("order_from_two_runs", lambda y1, y2, m, N: Fraction(y1, 0))
    assert dict(result.evidence)["Where"].endswith("in <lambda>")


def test_an_error_is_shown_with_the_readers_line():
    def answer():
        qp.X(0)
        qp.CNOT([0, 0])

    evidence = dict(lk.check("flip_wire_zero", answer).evidence)
    assert evidence["Where"] == f"line {answer.__code__.co_firstlineno + 2}, in answer"
    assert evidence["Code"] == "qp.CNOT([0, 0])"
    assert evidence["Error"].startswith("ValueError: The control wires")


def test_an_error_in_a_helper_names_the_helper_and_the_input():
    def inverse(value):
        return 1 / value

    evidence = dict(lk.check("search_all_but_one", lambda box: inverse(box.query("01"))).evidence)
    assert evidence["Given"] == "f(00) = 1, n = 2"
    assert evidence["Where"].endswith("in inverse")


def test_an_error_shows_no_path():
    def answer():
        from pennylane import Hadamart  # noqa: F401

    feedback = repr(lk.check("flip_wire_zero", answer))
    assert "Hadamart" in feedback
    assert ".py" not in feedback


def endless():
    endless()


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (lambda: sys.exit(), "SystemExit"),
        (endless, "RecursionError"),
        (lambda wires: qp.X(wires), "Begin it: def flip_wire_zero()"),
        (None, "without brackets"),
    ],
)
def test_an_answer_that_cannot_run_is_explained(answer, words):
    assert words in repr(lk.check("flip_wire_zero", answer))


def test_the_reader_can_interrupt_a_check():
    def answer():
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        lk.check("flip_wire_zero", answer)


def runs_a_qnode(*boxes):
    @qp.qnode(qp.device("default.qubit"))
    def circuit():
        qp.X(0)
        for box in boxes:
            box([0, 1])
        return qp.probs(0)

    return circuit()


@pytest.mark.parametrize(
    ("name", "answer", "words"),
    [
        ("fix_deutsch", runs_a_qnode, "calling a QNode"),
        ("flip_wire_zero", runs_a_qnode, "not inside a QNode"),
        ("flip_wire_zero", lambda: qp.X, "applies no gate"),
        ("secret_phase_oracle", lambda s: [qp.Z(0) for bit in s if bit == 1], "applies no gate"),
    ],
)
def test_gates_that_never_reach_the_checker_are_explained(name, answer, words):
    assert words in lk.check(name, answer).slip


@pytest.mark.parametrize(
    "answer", ["3/4", " 0.75", "75 %", Fraction(3, 4), Decimal("0.75"), np.array([0.75]), 0.75 + 0j]
)
def test_a_number_may_come_in_any_form(answer):
    assert lk.check("chance_after_hadamard", answer)


@pytest.mark.parametrize("answer", ["3/0", "", "3/4/1", "1e999", "inf", 0.74, 0.8, [0.75, 0.25]])
def test_what_is_not_the_number_fails(answer):
    assert lk.check("chance_after_hadamard", answer).status == "failed"
