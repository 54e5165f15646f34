"""Naming the slip behind a wrong circuit.

Nothing here guesses. A slip is named only if it is seen in every trial that fails, or if undoing
it makes the circuit pass them all.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
import pennylane as qp
from numpy.typing import NDArray
from pennylane.operation import Operator

from ..quantum.states import qubit_count
from ..views.kets import ket
from .applied_gates import TOLERANCE, Gate, Matrix, as_gates, operations_of, split_off
from .attempts import Attempt, row_held
from .goal_matrices import rows
from .goals import Goal, Maps, state_of
from .rules import Allowed

# Given an attempt and a goal that it missed, says what went wrong, or "" if it cannot tell.
Diagnosis = Callable[[Attempt, Goal], str]

# Gives an answer's attempt at each trial. They are made only when needed, and only once.
Attempts = Callable[[], Iterator[Attempt]]

# Where a gate is most often forgotten, for a trial of any size.
_PLACES: list[Callable[[Attempt], Sequence[int]]] = [
    lambda attempt: [0],
    lambda attempt: [attempt.trial.register - 1],
    lambda attempt: [attempt.trial.width - 1],
    lambda attempt: range(attempt.trial.register),
    lambda attempt: range(attempt.trial.width),
]


def acts_like(wrong: Callable[..., object], slip: str) -> Diagnosis:
    """Return a diagnosis for `circuit`, which names the slip of answers that act like `wrong`.

    Args:
        wrong: A wrong answer, which takes the same arguments as the solution.
        slip: What went wrong, as the end of the sentence "Likely slip: …".

    >>> from lecturekit.authoring import Maps, Trial, acts_like, circuit, exercise, rows
    >>> plus = acts_like(lambda: qp.H(0), "that is |+⟩.")
    >>> @exercise(circuit(lambda: [Trial(1, [Maps(rows("0"), rows("-"))])], diagnoses=[plus]))
    ... def make_minus():
    ...     qp.H(0)
    ...     qp.Z(0)
    >>> lk.check(make_minus, lambda: qp.RY(np.pi / 2, 0)).slip
    'that is |+⟩.'
    """
    return ActsLike(wrong, slip)


@dataclass(frozen=True)
class ActsLike:
    """A diagnosis that describes a whole answer, so it must fit the trials that pass as well."""

    wrong: Callable[..., object]
    slip: str

    def __call__(self, attempt: Attempt, _: Goal | None) -> str:
        trial = attempt.trial
        gates = as_gates(operations_of(self.wrong, trial.all_arguments, trial.label), trial.width)
        model = Attempt(trial, gates)
        if attempt.first_miss() is None:
            return "" if model.first_miss() else self.slip
        is_alike = all(_look_alike(attempt.finals(g), model.finals(g), g) for g in trial.goals)
        return self.slip if is_alike else ""


def _look_alike(yours: Matrix, theirs: Matrix, goal: Goal) -> bool:
    """Return whether two circuits' final states agree in all that the goal looks at."""
    if isinstance(goal, Maps):
        is_whole = np.allclose(np.linalg.norm(theirs, axis=1), 1, atol=TOLERANCE)
        return is_whole and Maps(goal.inputs, theirs, exact=goal.exact).is_met(yours)
    sizes = [np.linalg.norm(final.reshape(2**goal.width, -1), axis=1) for final in (yours, theirs)]
    return bool(np.linalg.norm(sizes[0] - sizes[1]) <= TOLERANCE)


def target_not_in(*labels: str) -> Diagnosis:
    """Return a diagnosis for `circuit`: no query meets its last qubit in one of these states.

    Args:
        *labels: One-qubit states, as `lk.state` takes them. For a bit oracle, give "-".

    >>> from lecturekit.authoring import circuit, exercise, oracle_trial, target_not_in
    >>> def trials():
    ...     return [oracle_trial("bit", [("", "00", {"0"}), ("", "01", {"1"})])]
    >>> @exercise(circuit(trials, diagnoses=[target_not_in("-")]))
    ... def kick(oracle):
    ...     qp.H(0), qp.X(1), qp.H(1), oracle([0, 1]), qp.H(0)
    >>> lk.check(kick, lambda oracle: oracle([0, 1])).slip
    'the target qubit is not in |−⟩. At the first query the target, qubit 1, is |0⟩.'
    """
    states, wanted = rows(*labels), " or ".join(str(ket(label)) for label in labels)

    def diagnosis(attempt: Attempt, goal: Goal) -> str:
        found = []
        for position, gate in enumerate(attempt.gates):
            if gate.matrix is None:
                before, target = attempt.before(position, goal)[0], gate.wires[-1]
                if row_held(states, before, [target]) is not None:
                    return ""
                found.append(f"qubit {target}, is {state_of(before, [target]) or 'entangled'}")
        if not found:
            return ""
        return f"the target qubit is not in {wanted}. At the first query the target, {found[0]}."

    return diagnosis


def not_restored(attempt: Attempt, missed: Goal) -> str:
    """Name the slip of a circuit that is right except on qubits that should end as they began.

    It is for goals that send basis states to basis states: an oracle that leaves its inputs
    changed, or an ancilla that is left holding garbage.
    """
    goals = [goal for goal in attempt.trial.goals if isinstance(goal, Maps) and _is_classical(goal)]
    if len(goals) < len(attempt.trial.goals) or not isinstance(missed, Maps):
        return ""
    inputs, outputs = np.vstack([g.inputs for g in goals]), np.vstack([g.outputs for g in goals])
    finals = np.vstack([attempt.finals(goal) for goal in goals])
    should_change = (_bits(inputs) != _bits(outputs)).any(axis=0)
    is_wrong = abs(_probabilities_of_one(finals) - _bits(outputs)) > TOLERANCE
    is_whole = np.linalg.norm(finals, axis=1) > 1 - TOLERANCE
    if not is_wrong.any() or is_wrong[:, should_change].any() or not is_whole.all():
        return ""
    wires = np.flatnonzero(is_wrong.any(axis=0)).tolist()
    if not should_change.any() and not _phases_are_right(finals, outputs, wires):
        return ""
    row, wire = np.argwhere(is_wrong)[0]
    return (
        f"qubit {wire} is not restored. From the input {ket(inputs[row])} it should end as it "
        "began, so undo what you did to it, last gate first."
    )


def _is_classical(goal: Maps) -> bool:
    return all(np.allclose(abs(states).max(axis=1), 1) for states in (goal.inputs, goal.outputs))


def _bits(states: Matrix) -> NDArray[np.int_]:
    """Return the bits of each row's basis state, with a column for each qubit."""
    places = np.arange(qubit_count(states[0]))[::-1]
    return np.asarray((np.argmax(abs(states), axis=1)[:, np.newaxis] >> places) & 1)


def _probabilities_of_one(states: Matrix) -> NDArray[np.float64]:
    """Return the probability that each qubit reads 1, with a row for each state."""
    places = np.arange(qubit_count(states[0]))[::-1]
    is_one = (np.arange(states.shape[1])[:, np.newaxis] >> places) & 1
    return np.asarray(abs(states) ** 2 @ is_one)


def _phases_are_right(finals: Matrix, outputs: Matrix, wires: list[int]) -> bool:
    """Return whether every final state is the right one, beside one common state of `wires`."""
    leftovers = [
        split_off(final, wires) @ split_off(output, wires).sum(axis=0).conj()
        for final, output in zip(finals, outputs, strict=True)
    ]
    return np.allclose(leftovers, leftovers[0], atol=TOLERANCE)


def reversed_bit_order(attempts: Attempts) -> str:
    """Name the slip, if numbering the register from its other end mends every attempt."""
    for attempt in attempts():
        n = attempt.trial.register
        mirror = [qp.SWAP([wire, n - 1 - wire]) for wire in range(n // 2)]
        if attempt.between(mirror, mirror).first_miss():
            return ""
    return "reversed bit order. Read from right to left, your bits are right: wire 0 is leftmost."


def one_gate_away(attempts: Attempts, failed: Attempt, allowed: Allowed) -> str:
    """Name the slip, if an X at the end, or an H at either end, mends every attempt."""
    for (kind, end), place in product([(qp.X, "end"), (qp.H, "end"), (qp.H, "start")], _PLACES):
        wires = place(failed)
        if not all(allowed.permits(kind(wire)) for wire in wires):
            continue
        if any(_with_layer(each, kind, place(each), end).first_miss() for each in attempts()):
            continue
        where = f"qubit {wires[0]}" if len(wires) == 1 else f"each of qubits 0 to {wires[-1]}"
        if kind is qp.X:
            return f"0 and 1 are the wrong way round on {where}."
        gates = failed.gates[::-1] if end == "end" else failed.gates
        is_spare = all(_first_name_on(wire, gates) == "Hadamard" for wire in wires)
        return f"{'an H too many' if is_spare else 'a missing H'} on {where}, at the {end}."
    return ""


def _with_layer(attempt: Attempt, kind: type[Operator], wires: Sequence[int], end: str) -> Attempt:
    layer = [kind(wire) for wire in wires]
    return attempt.between([], layer) if end == "end" else attempt.between(layer, [])


def _first_name_on(wire: int, gates: Sequence[Gate]) -> str:
    return next((gate.operation.name for gate in gates if wire in gate.wires), "")
