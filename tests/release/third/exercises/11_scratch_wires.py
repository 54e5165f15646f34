"""Exercises on ancillas, garbage and uncomputation."""

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np
import pennylane as qp

import lecturekit as lk
from lecturekit.authoring import (
    Attempt,
    Goal,
    Maps,
    SealedGate,
    Trial,
    acts_as,
    acts_like,
    bit_matrix,
    circuit,
    exercise,
    gates_on_at_most,
    number,
    rows,
)


def _clean_oracle(
    f: lk.BooleanFunction, ancillas: int, label: str = "", hidden: Any = None
) -> Maps:
    """Return the goal of being U_f, with ancillas after the target that start and end in |0⟩."""
    cases, zeros = list(product(lk.bit_strings(f.n), (0, 1))), "0" * ancillas
    before = [f"{x}{y}{zeros}" for x, y in cases]
    after = [f"{x}{y ^ f(x)}{zeros}" for x, y in cases]
    return Maps(rows(*before), rows(*after), label, hidden)


def _wiped(attempt: Attempt, goal: Goal) -> str:
    """Blame a measurement of an ancilla only if its probabilities depend on the input."""
    for position, gate in enumerate(attempt.gates):
        if isinstance(gate.operation, qp.ops.MidMeasure) and gate.wires[0] > attempt.trial.register:
            states = attempt.before(position, goal)
            halves = states.reshape(len(states), 2 ** gate.wires[0], 2, -1)
            if np.ptp(np.linalg.norm(halves[:, :, 1], axis=(1, 2))) > 0.01:
                return "measuring or resetting an ancilla does not take back what it recorded."
    return ""


@exercise(
    number(
        5 / 16,
        {
            0: "that is the probability with clean ancillas. Different counts cannot cancel.",
            1 / 2: "that is the probability if the garbage is only f(x). The count tells more.",
            1 / 8: "that is the probability if the garbage is all of x. Inputs with the same "
            "count still interfere.",
            1: "that is what the sizes of the amplitudes add up to. It is their squares that add.",
        },
    ),
    hint="Sort the eight inputs by the garbage that they leave. Which of them can interfere?",
    second_hint="Inputs with the same count have the same sign, and each gives 000 an amplitude "
    "of size 1/8. Add within each of the four groups, and square before adding the groups.",
)
def chance_with_a_count() -> float:
    """The counts 0, 1, 2 and 3 are left by 1, 3, 3 and 1 inputs. Within a group all the signs
    agree, so nothing cancels, and the groups give 000 the amplitudes 1/8, −3/8, 3/8 and −1/8.
    They come with orthogonal states of the ancillas, so it is their squares that add, to 20/64.
    """
    return (1 + 9 + 9 + 1) / 64


def _buggy_verifier() -> None:
    compute = [[0, 5], [1, 5], [5, 2, 6]]
    for wires in [*compute, [6, 3, 4], *compute]:
        qp.MultiControlledX(wires)


def _verifier_trials() -> Iterator[Trial]:
    f = lk.BooleanFunction.from_marked(["0111", "1011"])
    yield Trial(7, [_clean_oracle(f, ancillas=2)], register=4)


@exercise(
    circuit(_verifier_trials, gates_on_at_most(3), [_wiped], buggy=_buggy_verifier),
    hint="Follow the input 0110 through the gates, and write down qubits 5 and 6 after each.",
    second_hint="A gate undoes itself only if its controls still hold what they held the first "
    "time. What does the last Toffoli find on qubit 5?",
)
def fix_verifier() -> None:
    """Ancilla 6 was computed from ancilla 5, so it can be uncomputed only while ancilla 5 still
    holds its value. The author cleaned ancilla 5 first, which left garbage on ancilla 6.
    Uncomputing goes in the opposite order to computing, like taking off shoes and socks.
    """
    qp.CNOT([0, 5])
    qp.CNOT([1, 5])
    qp.Toffoli([5, 2, 6])
    qp.Toffoli([6, 3, 4])
    qp.Toffoli([5, 2, 6])
    qp.CNOT([1, 5])
    qp.CNOT([0, 5])


def _ladder_trials() -> Iterator[Trial]:
    for n in (3, 4, 5, 6, 2):
        goal = _clean_oracle(lk.BooleanFunction.from_marked(["1" * n]), n - 2, f"n = {n}")
        yield Trial(2 * n - 1, [goal], n, arguments=(n,), label=goal.label, max_gates=2 * n - 3)


@exercise(
    circuit(_ladder_trials, gates_on_at_most(3), [_wiped]),
    hint="Begin with n = 3, where you have three gates and one ancilla. What should it hold?",
    second_hint="Let each ancilla hold the AND of one more input than the ancilla before it. The "
    "last AND can go straight onto the target qubit. Keep the wires of the other Toffolis in a "
    "list, so that you can go through it backwards.",
)
def and_ladder(n: int) -> None:
    """Each of n − 2 Toffolis joins one more input to the AND so far, and writes the result on a
    fresh ancilla. One more joins the last input, and writes on the target qubit. Then the first
    n − 2 are uncomputed, last first, which makes 2n − 3 gates.
    """
    steps = []
    so_far = 0
    for wire in range(1, n - 1):
        steps.append([so_far, wire, n + wire])
        so_far = n + wire
    for step in steps:
        qp.Toffoli(step)
    qp.Toffoli([so_far, n - 1, n])
    for step in reversed(steps):
        qp.Toffoli(step)


def _program_trials() -> Iterator[Trial]:
    goals = []
    for seed in range(12):
        images = np.random.default_rng(seed).permutation(16)
        table = "".join(str(image % 2) for image in images[::4])
        program, label = np.eye(16, dtype=complex)[:, images], f"a program for the table {table}"
        goals.append(_clean_oracle(lk.BooleanFunction.from_table(table), 2, label, program))
    yield Trial(5, goals, register=2, box=SealedGate(4, budget=2, symbol="program"))


def _forwards_twice(program: SealedGate) -> None:
    program([0, 1, 3, 4])
    qp.CNOT([4, 2])
    program([0, 1, 3, 4])


def _copied_upside_down(program: SealedGate) -> None:
    program([0, 1, 3, 4])
    qp.CNOT([2, 4])
    qp.adjoint(program([0, 1, 3, 4]))


@exercise(
    circuit(
        _program_trials,
        diagnoses=[
            _wiped,
            acts_like(_forwards_twice, "this program does not undo itself: run it backwards."),
            acts_like(_copied_upside_down, "the CNOT is upside down. Its control comes first."),
        ],
    ),
    hint="You need not know what the garbage is in order to uncompute it. What must be safe first?",
    second_hint="Keep the target qubit out of the program's reach, and copy the answer to it "
    "before you undo anything. After undo = qp.adjoint(program), undo takes the same wires as "
    "program.",
)
def tidy_program(program: SealedGate) -> None:
    """Uncomputation works on a sealed program too. The CNOT changes only the target qubit, which
    the program never sees, so running it backwards restores all four of its qubits, however it
    had scrambled them.
    """
    wires = [0, 1, 3, 4]
    undo = qp.adjoint(program)
    program(wires)
    qp.CNOT([4, 2])
    undo(wires)


def _needs_a_zero(attempt: Attempt, goal: Goal) -> str:
    assert isinstance(goal, Maps)
    # The borrowed qubit is the last bit, so it starts in |0⟩ in the even rows.
    if not Maps(goal.inputs[::2], goal.outputs[::2]).is_met(attempt.finals(goal)[::2]):
        return ""
    return "the circuit is right when qubit 4 starts in |0⟩, but it may hold anything."


@exercise(
    circuit(
        lambda: [Trial(5, [acts_as(np.kron(bit_matrix("00000001"), np.eye(2)))], register=3)],
        gates_on_at_most(3),
        [_needs_a_zero],
    ),
    hint="Try the circuit for a clean ancilla, with qubit 4 holding an unknown bit b. What is "
    "added to the target, besides what you wanted?",
    second_hint="The unwanted term depends only on b and one input. Adding a bit twice is the "
    "same as not adding it.",
)
def borrow_a_wire() -> None:
    """If qubit 4 holds b, the first three gates add (b ⊕ x₀·x₁)·x₂ to the target, and restore b.
    That is the product that we want, plus b·x₂. The fourth gate adds b·x₂ again, which cancels
    it. The circuit is right on every basis state, and so on any state, even an entangled one.
    """
    qp.Toffoli([0, 1, 4])
    qp.Toffoli([4, 2, 3])
    qp.Toffoli([0, 1, 4])
    qp.Toffoli([4, 2, 3])
