"""Exercises on global and relative phase."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pennylane as qp
from numpy.typing import NDArray

import lecturekit as lk
from lecturekit.authoring import (
    Allowed,
    Attempt,
    Goal,
    Mistake,
    Reads,
    SealedGate,
    Trial,
    acts_as,
    call,
    circuit,
    controlled,
    does,
    exercise,
    number,
    random_unitary,
    rows,
    shown,
    target_not_in,
)

Vector = NDArray[Any]


@exercise(
    number(
        0.75,
        {
            0.5: "that is the probability without the H. It is also what comes of taking π/2 for "
            "the relative phase, which is the difference between the two phases.",
            0.25: "that is the probability of 1. It is also what comes of cos²θ in place of "
            "cos²(θ/2), or of adding the two phases.",
            (2 + 3**0.5) / 4: "taking π/6 for the relative phase, which is the difference between "
            "the two phases.",
            0.75**0.5: "that is the size of the amplitude. A probability is its square.",
        },
    ),
    hint="Part of each phase is global, and makes no difference. What is left when it is gone?",
    second_hint="The relative phase is θ = π/2 − π/6. After H the amplitude of |0⟩ is "
    "(1 + exp(iθ))/2, up to a global phase. Multiply that by its conjugate.",
)
def chance_after_hadamard() -> float:
    """Only the difference between the phases counts: θ = π/2 − π/6 = π/3. After H the amplitude
    of |0⟩ is (1 + exp(iθ))/2, up to a global phase, so the probability is cos²(θ/2) = 3/4.
    """
    return 3 / 4


def _state_pairs() -> Iterator[tuple[Vector, Vector, bool, str]]:
    """Yield two vectors, whether they are one state, and what that pair is there to catch."""
    state = lk.state
    sign = "these differ by the global factor −1, which no experiment can see."
    phase = "a global phase can be any complex number of size 1, and not only ±1."
    relative = "these give the same probabilities, but their relative phases differ."
    near = "states that are close can still be told apart, given enough shots."
    yield state("0"), state("0"), True, ""
    yield state("0"), state("1"), False, ""
    yield state("+"), state("+") * (1 + 1e-14), True, "amplitudes carry rounding errors."
    yield state("+"), -state("+"), True, sign
    yield state("+"), state("-"), False, relative
    yield state("0"), state("+"), False, ""
    yield state("+"), 1j * state("+"), True, phase
    yield state("1"), 1j * state("1"), True, "a zero amplitude has no phase to compare."
    yield state("r"), state("r"), True, "an inner product needs a complex conjugate."
    yield state("r"), state("l"), False, relative
    yield state("1+"), state("1-"), False, "the first amplitude may be zero."
    yield state("1+"), 1j * state("1+"), True, "the first amplitude may be zero."
    yield state("-"), 1j * state("-"), True, "the amplitudes may add up to zero."
    yield state("0+"), state("0-"), False, "the last amplitude may be zero."
    yield state("0").real, state("0") * np.exp(2j), True, phase
    noise = np.array([1e-15, -1e-15])
    yield state("1") + noise, 1j * state("1") - noise, True, "a zero may be off by rounding too."
    yield state("r") + noise, state("r") - noise, True, "rounding may decide which is largest."
    for seed, size in enumerate([2, 2, 4, 4, 8, 8, 32]):
        vector, other = random_unitary(size, seed)[:2]
        yield vector, np.exp(1j * (seed + 1)) * vector, True, ""
        yield vector, vector * np.append(np.ones(size - 1), 1j), False, relative
        for angle in (0.2, 0.0101):  # the statement calls a distance of 0.01 a difference
            yield vector, np.cos(angle) * vector + np.sin(angle) * other, False, near
    for odd_one in np.eye(8):
        yield state("+++"), state("+++") * (1 - 2 * odd_one), False, "every amplitude counts."
    yield state("+"), state("+") * np.exp([0, 0.0202j]), False, near


def _judge_same_state(answer: Callable[..., Any]) -> str:
    pairs = list(_state_pairs())
    for a, b, is_same, point in pairs:
        returned = call(answer, a.copy(), b.copy(), given=f"{lk.ket(a)} and {lk.ket(b)}")
        if isinstance(returned, np.ndarray | np.generic) and returned.size == 1:
            returned = returned.item()
        is_verdict = isinstance(returned, int)
        if is_verdict and returned == is_same:
            continue
        message = "Your function returns the wrong answer."
        raise Mistake(
            f"{message} Remember that {point}" if is_verdict and point else message,
            {"a": lk.ket(a), "b": lk.ket(b), "Expected": str(is_same), "Yours": shown(returned)},
            "the function returns None. Is a return missing?" if returned is None else "",
        )
    return f"Right on all {len(pairs)} pairs of states."


@exercise(
    _judge_same_state,
    hint="Comparing amplitude by amplitude is awkward when some are zero. Is there one number "
    "that says how alike two states are?",
    second_hint="The inner product ⟨a|b⟩, which is np.vdot(a, b), is a complex number of size at "
    "most 1. What is it if b is a times a global phase?",
)
def same_state(a: Vector, b: Vector) -> object:
    """For two states, the size of ⟨a|b⟩ is 1 exactly when one is a multiple of the other, and
    that multiple can only be a phase. This needs no division, so zero amplitudes do no harm.
    np.vdot conjugates its first argument, which np.dot would not.
    """
    return np.isclose(abs(np.vdot(a, b)), 1)


def _phase_comes_last(attempt: Attempt, _: Goal) -> str:
    if not attempt.gates:
        return ""
    *others, last = attempt.gates
    is_phase_shift = last.matrix is not None and np.allclose(abs(np.diag(last.matrix)), 1)
    if not is_phase_shift or Attempt(attempt.trial, [last, *others]).first_miss():
        return ""
    return "a phase shift that comes last, where it changes no probability."


@exercise(
    circuit(
        lambda: [Trial(1, [Reads(rows("r"), {"0"}, "|+i⟩"), Reads(rows("l"), {"1"}, "|−i⟩")])],
        diagnoses=[_phase_comes_last],
    ),
    hint="You can already tell |+⟩ from |−⟩. How do these two states differ from those?",
    second_hint="Two gates are enough. The first must multiply the amplitude of |1⟩ by a number "
    "that turns i into 1. See what that does to |−i⟩, and which gate is left to do.",
)
def tell_plus_i_from_minus_i() -> None:
    """Multiplying the amplitude of |1⟩ by −i turns the factors i and −i into 1 and −1.
    The states are now |+⟩ and |−⟩, which H turns into |0⟩ and |1⟩.
    """
    qp.PhaseShift(-np.pi / 2, wires=0)
    qp.H(0)


@exercise(
    circuit(
        lambda: [Trial(1, [acts_as(-np.eye(2), exact=True)])],
        Allowed("X, Z and H", lambda gate: does(gate, qp.X(0), qp.Z(0), qp.H(0), exact=True)),
    ),
    hint="Z changes the sign of |1⟩. How could you make it change the sign of |0⟩ instead?",
    second_hint="X exchanges |0⟩ and |1⟩, so whatever stands between two X gates acts on the other "
    "basis state. You need one change of sign for each basis state.",
)
def minus_identity() -> None:
    """Z changes the sign of |1⟩ alone, and Z between two X gates changes the sign of |0⟩ alone.
    Together they change both. So XZXZ = −I, or XZ = −ZX: X and Z anticommute.
    """
    qp.Z(0)
    qp.X(0)
    qp.Z(0)
    qp.X(0)


def _sign_trials() -> Iterator[Trial]:
    plus = Reads(rows("00"), {"0"}, "the hidden gate Z", controlled(np.diag([1, -1])))
    minus = Reads(rows("00"), {"1"}, "the hidden gate −Z", controlled(np.diag([-1, 1])))
    yield Trial(2, [plus, minus], box=SealedGate(2, budget=1))


def _sign_stays_global(attempt: Attempt, goal: Goal) -> str:
    position = [gate.matrix is None for gate in attempt.gates].index(True)
    control = attempt.gates[position].targets[0]
    if abs(lk.bloch_vector(attempt.before(position, goal)[0], control).z) < 0.999:
        return ""
    return "the control is not in superposition, so the sign is at most a global phase."


@exercise(
    circuit(_sign_trials, diagnoses=[_sign_stays_global, target_not_in("0", "1")]),
    hint="What do Z and −Z each do to |0⟩? What would turn that sign into a relative phase?",
    second_hint="Leave the target qubit in |0⟩, an eigenvector of both gates, with eigenvalue +1 "
    "for one and −1 for the other. Put the control in |+⟩, and see what is kicked back.",
)
def tell_z_from_minus_z(controlled_box: SealedGate) -> None:
    """Z leaves |0⟩ alone and −Z changes its sign. Under a control in |+⟩, that sign lands on
    the control's |1⟩ alone, so the control stays |+⟩ or becomes |−⟩, and H tells which.
    """
    qp.H(0)
    controlled_box(wires=[0, 1])
    qp.H(0)
