"""Exercises that show how checking works."""

import pennylane as qp

from lecturekit.authoring import Maps, Trial, circuit, exercise, number, rows


@exercise(
    circuit(lambda: [Trial(2, [Maps(rows("00"), rows("10"))], register=2)]),
    hint="X flips a bit. Which qubit is written on the left of a ket?",
    second_hint="Only the left bit differs between |00⟩ and |10⟩, and qubits are counted from the "
    "left, starting at 0. A gate takes its qubit's number in brackets, as in qp.H(1).",
)
def flip_wire_zero() -> None:
    """Qubit 0, which PennyLane calls wire 0, is the leftmost bit of a ket. So |10⟩ is |00⟩ with
    qubit 0 flipped.
    """
    qp.X(0)


@exercise(
    number(
        13,
        {
            11: "reversed bit order. Qubit 0, on the left, is the most significant bit.",
            14: "counting from 1. The first amplitude, that of |0000⟩, is number 0.",
            1101: "that is the label. Read it as a number in binary.",
        },
    ),
    hint="The amplitudes come in counting order: |0000⟩, |0001⟩, |0010⟩ and so on.",
    second_hint="Read the label as a binary number. From the left, its four places are worth 8, 4, "
    "2 and 1.",
)
def amplitude_index() -> int:
    """The label of a basis state is its position, written in binary: 8 + 4 + 0 + 1 = 13."""
    return int("1101", 2)
