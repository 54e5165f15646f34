"""Exercises on Deutsch's algorithm."""

import pennylane as qp

import lecturekit as lk
from lecturekit.authoring import (
    SealedOracle,
    amplitudes,
    circuit,
    exercise,
    oracle_trial,
    target_not_in,
)


@exercise(
    amplitudes(
        [-1, 1, 0, 0],
        [
            ([0, 0, -1, 1], "that is the result from the usual start, |0⟩|1⟩."),
            ([0, -1, 0, 0], "an H too many. Qubit 1 gets none at the end, and stays in |−⟩."),
        ],
        exact_sign=True,
    ),
    hint="After the first gates the state is |−⟩|−⟩. Which term of qubit 0 does the query negate?",
    second_hint="Qubit 1 stays in |−⟩ to the end. Qubit 0 meets the query as (|0⟩ − |1⟩)/√2, and "
    "each |x⟩ is multiplied by (−1)^f(x). Keep the sign in front as you apply H, and then "
    "multiply out.",
)
def predict_deutsch_stage() -> list[int]:
    """The first gates give |−⟩|−⟩. As f(0) = 1, the query negates the |0⟩ of qubit 0, leaving
    (−|0⟩ − |1⟩)/√2 = −|+⟩. The last H gives −|0⟩|−⟩ = (−|00⟩ + |01⟩)/√2. So from this start
    the algorithm still works, with the meanings of 0 and 1 exchanged.
    """
    return [-1, 1, 0, 0]


def _parities(n: int) -> list[tuple[str, str, set[str]]]:
    """Return every function of n bits, with the XOR of its values as the right outcome."""
    return [("", table, {str(table.count("1") % 2)}) for table in lk.bit_strings(2**n)]


def _buggy_deutsch(oracle: SealedOracle) -> None:
    qp.X(1)
    qp.H(0)
    qp.H(1)
    oracle(wires=[1, 0])
    qp.H(0)


@exercise(
    circuit(
        lambda: [oracle_trial("bit", _parities(1))],
        diagnoses=[target_not_in("-")],
        buggy=_buggy_deutsch,
    ),
    hint="A sign is kicked back only from a target qubit in |−⟩. Which qubit is in |−⟩ here?",
    second_hint="Just before the query the state is |+⟩|−⟩, as it should be. The oracle takes its "
    "input first and its target last, so see which qubit it is given as its target.",
)
def fix_deutsch(oracle: SealedOracle) -> None:
    """The oracle's two qubits were exchanged, so its target was qubit 0, in |+⟩. Flipping |+⟩ does
    nothing, so the query left no trace. The qubit in |−⟩ has to be the target.
    """
    qp.X(1)
    qp.H(0)
    qp.H(1)
    oracle(wires=[0, 1])
    qp.H(0)


@exercise(
    circuit(lambda: [oracle_trial("phase", _parities(1))]),
    hint="Follow qubit 0 through Deutsch's circuit, and leave out all that happens to qubit 1.",
    second_hint="The query has to meet both |0⟩ and |1⟩. It leaves their signs equal or opposite, "
    "and one gate turns that relative phase into an outcome.",
)
def deutsch_on_one_wire(oracle: SealedOracle) -> None:
    """The query gives the two terms of |+⟩ equal signs if f is constant and opposite signs if
    it is balanced. Up to a global phase that is |+⟩ or |−⟩, and H turns them into |0⟩ and |1⟩.
    """
    qp.H(0)
    oracle.phase(wires=[0])
    qp.H(0)


@exercise(
    circuit(lambda: [oracle_trial("bit", _parities(2), budget=2)], diagnoses=[target_not_in("-")]),
    hint="If qubit 1 is held at 0, what can one query find out about f(00) and f(10)?",
    second_hint="Keep qubit 0 in superposition, and qubit 2 in |−⟩, through both queries, since "
    "signs multiply. The first covers the two inputs that end in 0. What must change before the "
    "second?",
)
def xor_of_four(oracle: SealedOracle) -> None:
    """With qubit 0 in |+⟩ and qubit 1 at 0, a query puts f(00) ⊕ f(10) into the relative phase of
    qubit 0. With qubit 1 flipped, a second query multiplies in the sign of f(01) ⊕ f(11). Signs
    multiply as bits XOR, so one H at the end reads all four.
    """
    qp.X(2)
    qp.H(2)
    qp.H(0)
    oracle(wires=[0, 1, 2])
    qp.X(1)
    oracle(wires=[0, 1, 2])
    qp.H(0)
