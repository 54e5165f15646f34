"""Exercises on phase kickback through any controlled gate."""

from collections.abc import Iterator

import numpy as np
import pennylane as qp

import lecturekit as lk
from lecturekit.authoring import (
    Allowed,
    Attempt,
    Goal,
    Maps,
    Reads,
    SealedGate,
    Trial,
    acts_as,
    amplitudes,
    circuit,
    controlled,
    does,
    exercise,
    gates_on_at_most,
    random_unitary,
    rows,
)

_ANGLES = {"π/2": np.pi / 2, "0": 0, "−π/2": -np.pi / 2, "π": np.pi, "π/3": np.pi / 3}
_ANGLES |= {"−2": -2, "0.1": 0.1, "4": 4, "7": 7}


def _reads(bits: str, theta: float, seed: int, label: str, probability: float = 1) -> Reads:
    """Return the goal that the controls read `bits`, for a random U with an eigenvalue exp(iθ).

    The target qubit starts in that eigenvector.
    """
    basis = random_unitary(2, seed)
    gate = basis @ np.diag(np.exp([1j * theta, 1j * (seed + 1)])) @ basis.conj().T
    start = np.kron(rows("0" * len(bits)), basis[:, 0])
    return Reads(start, {bits}, label, controlled(gate), probability)


@exercise(
    amplitudes(
        [1, -1j],
        [
            ([1, -1], "that is the state before the gate. A control can change."),
            ([1, 1j], "that is the result for a control in |+⟩, but this one starts in |−⟩."),
        ],
    ),
    hint="|1⟩ is an eigenvector of S. What is its eigenvalue, and where does that end up?",
    second_hint="S|1⟩ = i|1⟩. Write the control as (|0⟩ − |1⟩)/√2: the gate acts only in the term "
    "where the control is 1, so only that term picks up the eigenvalue.",
)
def predict_kick() -> list[complex]:
    """S|1⟩ = i|1⟩, so the control's |1⟩ is multiplied by i, and (|0⟩ − |1⟩)/√2 becomes
    (|0⟩ − i|1⟩)/√2. The target qubit does not change.
    """
    return [1, -1j]


def _phase_gate_trials() -> Iterator[Trial]:
    for name, theta in _ANGLES.items():
        goal = acts_as(np.diag([1, 1, 1, np.exp(1j * theta)]), f"θ = {name}")
        yield Trial(2, [goal], arguments=(float(theta),), label=goal.label)


def _is_crz_or_one_qubit(gate: qp.operation.Operator) -> bool:
    if gates_on_at_most(1).permits(gate):
        return True
    if not gate.has_matrix:
        return False
    matrix = qp.matrix(gate, wire_order=[0, 1])
    angle = 2 * np.angle(matrix[3, 3] * np.conj(matrix[0, 0]))
    return does(gate, qp.CRZ(angle, [0, 1]), qp.CRZ(angle, [1, 0]))


def _control_off_by_a_phase(attempt: Attempt, goal: Goal) -> str:
    assert isinstance(goal, Maps)
    errors = np.sum(goal.outputs.conj() * attempt.finals(goal), axis=1)
    if not np.allclose(abs(errors), 1) or not np.allclose(errors[::2], errors[1::2]):
        return ""
    return "the target is treated rightly, but the control is left with an extra relative phase."


@exercise(
    circuit(
        _phase_gate_trials,
        Allowed("CRZ and one-qubit gates", _is_crz_or_one_qubit),
        [_control_off_by_a_phase],
    ),
    hint="RZ(θ) is the phase shift times a global phase. Under a control, where does that go?",
    second_hint="CRZ(θ) is diag(1, 1, exp(−iθ/2), exp(iθ/2)). Compare it with the gate you want, "
    "entry by entry. What is missing depends on one qubit alone.",
)
def controlled_phase_from_crz(theta: float) -> None:
    """RZ(θ) is exp(−iθ/2) times the phase shift. Under a control, that factor is kicked back
    to the control's |1⟩, so a phase shift of θ/2 on the control cancels it.
    """
    qp.CRZ(theta, wires=[0, 1])
    qp.PhaseShift(theta / 2, wires=0)


def _sine_trials() -> Iterator[Trial]:
    goals = [
        _reads("0", theta, seed, f"θ = {name}", (1 + np.sin(theta)) / 2)
        for seed, (name, theta) in enumerate(_ANGLES.items())
    ]
    yield Trial(2, goals, box=SealedGate(2, budget=1, symbol="cU"))


@exercise(
    circuit(_sine_trials),
    hint="cos²(θ/2) is (1 + cos θ)/2. By how much must an angle change to make a cosine a sine?",
    second_hint="Keep the Hadamard test. Between its two H gates, a phase shift on the control "
    "simply adds to θ, and sin θ is cos(θ − π/2).",
)
def sine_test(controlled_u: SealedGate) -> None:
    """The Hadamard test reads 0 with probability (1 + cos θ)/2. A phase shift of −π/2 on the
    control adds to the phase that is kicked back, so the probability becomes
    (1 + cos(θ − π/2))/2 = (1 + sin θ)/2.
    """
    qp.H(0)
    controlled_u(wires=[0, 1])
    qp.PhaseShift(-np.pi / 2, wires=0)
    qp.H(0)


def _overlap_trials() -> Iterator[Trial]:
    pairs = [rows(*labels) for labels in ["00", "01", "11", "++", "0+", "+-", "rr", "rl"]]
    pairs += [np.array([random_unitary(2, s)[0], random_unitary(2, s + 9)[0]]) for s in range(8)]
    goals = []
    for a, b in pairs:
        start = np.kron(rows("0"), np.kron(a, b))
        probability = round((1 + abs(np.vdot(a, b)) ** 2) / 2, 12)
        goals.append(Reads(start, {"0"}, f"a = {lk.ket(a)}, b = {lk.ket(b)}", chance=probability))
    yield Trial(3, goals)


@exercise(
    circuit(_overlap_trials),
    hint="The Hadamard test reads 0 with probability (1 + Re⟨ψ|U|ψ⟩)/2, even if |ψ⟩ is not an "
    "eigenvector. Here |ψ⟩ is the state of qubits 1 and 2 together.",
    second_hint="You need a two-qubit U for which ⟨ψ|U|ψ⟩ = ⟨a|b⟩⟨b|a⟩ when |ψ⟩ = |a⟩|b⟩. Read off "
    "what U|a⟩|b⟩ has to be for the inner product to split that way.",
)
def swap_test() -> None:
    """After H, controlled-U and H, the control's |0⟩ comes with (|ψ⟩ + U|ψ⟩)/2, whose squared
    norm is (1 + Re⟨ψ|U|ψ⟩)/2. With |ψ⟩ = |a⟩|b⟩ and U = SWAP, the expectation value ⟨ψ|U|ψ⟩ is
    ⟨a|b⟩⟨b|a⟩ = |⟨a|b⟩|². This circuit is known as the swap test.
    """
    qp.H(0)
    qp.ctrl(qp.SWAP([1, 2]), control=0)
    qp.H(0)


def _quarter_turn_trials() -> Iterator[Trial]:
    goals = [
        _reads(f"{k:02b}", k * np.pi / 2, seed, f"k = {k}")
        for seed, k in enumerate([0, 1, 2, 3] * 3)
    ]
    yield Trial(3, goals, register=2, box=SealedGate(2, budget=3, symbol="cU"))


@exercise(
    circuit(_quarter_turn_trials),
    hint="One call kicks back the phase kπ/2. What do two calls with the same control tell you "
    "about k?",
    second_hint="Spend two calls on qubit 1, between H gates, and it holds the low bit. The third "
    "gives qubit 0 the relative phase kπ/2. Write that out for each k: what must come off, and "
    "when, to leave only 0 or π?",
)
def read_two_phase_bits(controlled_u: SealedGate) -> None:
    """Two calls give qubit 1 the relative phase kπ, so H turns it into the low bit of k. One call
    gives qubit 0 the relative phase kπ/2. Taking π/2 off that when the low bit is 1 leaves 0 or
    π, and H turns that into the high bit.
    """
    qp.H(1)
    controlled_u(wires=[1, 2])
    controlled_u(wires=[1, 2])
    qp.H(1)
    qp.H(0)
    controlled_u(wires=[0, 2])
    qp.ControlledPhaseShift(-np.pi / 2, wires=[1, 0])
    qp.H(0)
