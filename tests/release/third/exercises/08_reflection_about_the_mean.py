"""Exercises on reflections."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pennylane as qp
from numpy.typing import NDArray

import lecturekit as lk
from lecturekit.authoring import (
    Allowed,
    Attempt,
    Goal,
    SealedGate,
    SealedOracle,
    Trial,
    acts_as,
    amplitudes,
    circuit,
    does,
    exercise,
    oracle_trial,
    random_unitary,
    returns,
    rows,
    target_not_in,
)

Array = NDArray[Any]


def _reflection_about(psi: Array) -> Array:
    return np.asarray(2 * np.outer(psi, psi.conj()) - np.eye(len(psi)))


@exercise(
    amplitudes(
        [0.3, -0.3, -0.1, 0.9],
        [
            ([0.1, -0.5, -0.3, 0.7], "that is μ − a. The mirror image of a is 2μ − a."),
            ([0.8, 0.2, 0.4, 1.4], "that uses the mean of the sizes. The signs count too."),
        ],
        exact_sign=True,
        exact_size=True,
    ),
    hint="Each amplitude ends as far above the mean μ as it was below. What is the mean?",
    second_hint="Add the four amplitudes, minding the negative one, and divide by 4. Then replace "
    "each amplitude a by 2μ − a. The squares should still add up to 1.",
)
def predict_reflection() -> list[float]:
    """The mean is 0.8/4 = 0.2, so each amplitude a becomes 0.4 − a. The one furthest below the
    mean ends furthest above it. As a check, the squares still add up to 1.
    """
    return [0.3, -0.3, -0.1, 0.9]


def _mirror_cases() -> Iterator[tuple[tuple[Array], Array]]:
    vectors = [lk.state(label) for label in ["0", "+", "r", "1-"]] + [np.array([0.6, 0, -0.8])]
    for psi in vectors + [random_unitary(size, seed=size)[0] for size in (2, 3, 4, 5, 8, 32)]:
        yield (psi,), _reflection_about(psi)


@exercise(
    returns(
        _mirror_cases,
        {
            lambda psi: np.outer(psi, psi.conj()): (
                "that is the projector |ψ⟩⟨ψ|. It sends orthogonal states to 0, and negates none."
            ),
            lambda psi: 2 * np.outer(psi, psi) - np.eye(len(psi)): (
                "the bra ⟨ψ| needs a complex conjugate."
            ),
            lambda psi: _reflection_about(psi).T: (
                "the conjugate is on the ket. It belongs on the bra."
            ),
            lambda psi: -_reflection_about(psi): (
                "the overall sign. Your matrix negates ψ, and keeps all the rest."
            ),
            lambda psi: 2 - np.eye(len(psi)): (
                "⟨ψ|ψ⟩, which is just 1, in place of |ψ⟩⟨ψ|. Use np.outer."
            ),
        },
        tolerance=1e-3,
    ),
    hint="Which matrix keeps |ψ⟩, and sends every state that is orthogonal to it to 0?",
    second_hint="The projector |ψ⟩⟨ψ| has the eigenvalues 1 and 0, and you want 1 and −1. Which "
    "combination of it and np.eye(len(psi)) has those? np.outer multiplies a column by a row, but "
    "it conjugates neither.",
)
def reflection_matrix(psi: Array) -> object:
    """The projector |ψ⟩⟨ψ| keeps |ψ⟩ and sends what is orthogonal to it to 0, so 2|ψ⟩⟨ψ| − I keeps
    the one and negates the other. The bra is the conjugate of the ket. Without that, the matrix
    would be wrong as soon as an amplitude is complex.
    """
    projector = np.outer(psi, psi.conj())
    return 2 * projector - np.eye(len(psi))


def _is_h_x_z_or_cz(gate: qp.operation.Operator) -> bool:
    singles = [kind(wire) for kind in (qp.H, qp.X, qp.Z) for wire in (0, 1)]
    return does(gate, qp.CZ([0, 1]), *singles, exact=True)


def _buggy_reflection() -> None:
    for wire in [0, 1]:
        qp.H(wire)
        qp.X(wire)
    qp.CZ([0, 1])
    for wire in [0, 1]:
        qp.X(wire)
        qp.H(wire)


@exercise(
    circuit(
        lambda: [Trial(2, [acts_as(_reflection_about(lk.state("++")), exact=True)])],
        Allowed("H, X, Z and CZ", _is_h_x_z_or_cz),
        buggy=_buggy_reflection,
    ),
    hint="Which diagonal matrix belongs between the H gates, and which one is there now?",
    second_hint="You want diag(1, −1, −1, −1), and you have minus that. Either add gates that make "
    "−I, or write down the four signs of Z on both qubits and see which one is still wrong.",
)
def fix_reflection_sign() -> None:
    """X, CZ, X negates |00⟩ alone, but the reflection negates all except |00⟩. Z on both qubits
    gives the signs (1, −1, −1, 1), and CZ mends the last of them. The H gates then carry this
    reflection about |00⟩ over to |+⟩|+⟩.
    """
    for wire in [0, 1]:
        qp.H(wire)
        qp.Z(wire)
    qp.CZ([0, 1])
    for wire in [0, 1]:
        qp.H(wire)


def _one_of_four_trials() -> Iterator[Trial]:
    marking = lk.BooleanFunction.from_marked
    yield oracle_trial("bit", [(f"f({x}) = 1", marking([x]), {x}) for x in lk.bit_strings(2)])


@exercise(
    circuit(_one_of_four_trials, diagnoses=[target_not_in("-")]),
    hint="How can a bit oracle mark an input by its sign? Which qubits should then be reflected?",
    second_hint="Prepare the three qubits as for Deutsch-Jozsa and make the query. The inputs now "
    "hold three amplitudes of ½ and one of −½. What did the lecture do to such a list?",
)
def one_of_four(oracle: SealedOracle) -> None:
    """With the target qubit in |−⟩, the query turns the marked amplitude from ½ into −½. The mean
    is then ¼, so the reflection sends the other three to 0 and the marked one to 1. The target
    takes no part in the reflection.
    """
    qp.X(2)
    for wire in [0, 1, 2]:
        qp.H(wire)
    oracle(wires=[0, 1, 2])
    lk.reflect_about_mean([0, 1])


def _prepared_state_trials() -> Iterator[Trial]:
    hadamard = rows("+", "-")
    simple: dict[int, list[Array]] = {
        1: [hadamard, np.diag([1, 1j]) @ hadamard],
        2: [np.kron(hadamard, hadamard)],
    }
    for n in (1, 2, 3, 6):
        gates = simple.get(n, []) + [random_unitary(2**n, seed) for seed in range(3)]
        goals = [
            acts_as(_reflection_about(gate[:, 0]), f"ψ = {lk.ket(gate[:, 0])}", gate)
            for gate in gates
        ]
        yield Trial(n, goals, box=SealedGate(n, 2, "A"), arguments=(n,), label=f"n = {n}")


def _wrong_order(attempt: Attempt, goal: Goal) -> str:
    if Attempt(attempt.trial, attempt.gates[::-1]).first_miss():
        return ""
    return "the gates are in reverse order. In a product, the rightmost matrix acts first."


@exercise(
    circuit(_prepared_state_trials, diagnoses=[_wrong_order]),
    hint="The lecture turned a reflection about |0…0⟩ into one about |+…+⟩. What was H there for?",
    second_hint="You can reflect about |0…0⟩. So first carry |ψ⟩ to |0…0⟩, and afterwards carry it "
    "back. Unlike H, this circuit is not its own inverse: which of those two steps is prepare?",
)
def reflect_about_state(prepare: SealedGate, n: int) -> None:
    """If A prepares |ψ⟩, then 2|ψ⟩⟨ψ| − I = A(2|0…0⟩⟨0…0| − I)A†. Gates act from right to left:
    A† comes first and carries |ψ⟩ to |0…0⟩, where it is easy to single out. FlipSign is minus
    the middle factor, which costs only a global phase.
    """
    wires = range(n)
    undo = qp.adjoint(prepare)
    undo(wires)
    qp.FlipSign([0] * n, wires)
    prepare(wires)
