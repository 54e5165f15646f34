"""A slip is named only when it is really there."""

import itertools

import pennylane as qp

import lecturekit as lk


def test_one_answer_that_happens_to_be_backwards_is_not_called_reversed():
    def answer(secret):
        for wire, bit in enumerate("10" if secret == "01" else secret):
            if bit == "1":
                qp.Z(wire)

    result = lk.check("secret_phase_oracle", answer)
    assert dict(result.evidence)["Given"] == "secret 01"
    assert not result.slip


def test_nor_is_one_returned_string():
    def answer(oracle):
        *others, last = lk.bit_strings(oracle.n)
        found = next((x for x in others if oracle.query(x)), last)
        return "10" if found == "01" else found

    result = lk.check("search_all_but_one", answer)
    assert dict(result.evidence) == {"Given": "f(01) = 1", "Expected": "'01'", "Yours": "'10'"}
    assert not result.slip


def test_the_target_is_blamed_exactly_when_it_is_not_in_minus():
    for gates in itertools.product([qp.I, qp.X, qp.H, qp.Z], repeat=3):

        def prepare(gates=gates):
            for gate in gates:
                gate(1)

        def answer(oracle):
            prepare()
            oracle([0, 1])

        target = qp.matrix(prepare, wire_order=[1])()[:, 0]
        is_minus = abs(lk.state("-") @ target) > 0.99
        assert ("not in |−⟩" in lk.check("fix_deutsch", answer).slip) != is_minus


def test_an_answer_that_changes_between_calls_gets_no_slip():
    gates = itertools.chain([qp.Z], itertools.repeat(qp.X))
    result = lk.check("flip_wire_zero", lambda: next(gates)(0))
    assert (result.status, result.slip) == ("failed", "")


def test_a_wrong_prediction_is_shown_one_term_of_the_answer():
    evidence = dict(lk.check("predict_signs", [1] * 8).evidence)
    assert str(evidence["Expected term"]) == "−1/√8 |101⟩"
    assert str(evidence["Your term"]) == "1/√8 |101⟩"
