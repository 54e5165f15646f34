"""Judging an answer that applies gates."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice, tee
from typing import Any

import numpy as np
import pennylane as qp
from pennylane.operation import Operator

from ..views.circuits import plot_circuit
from ..views.pictures import Picture
from ..views.text import counted
from .applied_gates import as_gates, operations_of
from .attempts import Attempt
from .boxes import over_budget
from .exercise import Judge, require_function
from .result import Mistake, NotAttempted
from .rules import ANY_GATE, Allowed, factors
from .slips import ActsLike, Attempts, Diagnosis, not_restored, one_gate_away, reversed_bit_order
from .trials import Trial

_FREE = (qp.ops.MidMeasure, qp.Identity, qp.GlobalPhase)  # these do not count as gates
_NO_GATES = (
    "the function applies no gate. A gate counts when your function calls it, as in qp.X(0), "
    "but not inside a QNode, an inner function that is never called, or an if that is never true."
)


def circuit(
    trials: Callable[[], Iterable[Trial]],
    allowed: Allowed = ANY_GATE,
    diagnoses: Sequence[Diagnosis] = (),
    buggy: Callable[..., None] | None = None,
    demands: Sequence[Diagnosis] = (),
) -> Judge:
    """Return a judge of a function that applies gates.

    Reversed bit order, a missing or extra H, and a qubit that is not restored are named unasked.

    Args:
        trials: A function that gives the `Trial`s. The first to fail is shown, so put the most
            telling one first.
        allowed: The gates that may be used.
        diagnoses: This exercise's own slips, such as `acts_like` gives. Each is a function of an
            `Attempt` and a goal that it missed, which returns the slip or "". It is named only if
            it is found in every trial that fails.
        buggy: The circuit that a find-the-bug exercise starts from, which is "not attempted".
        demands: Diagnoses that fail even a circuit that meets its goals.

    >>> from lecturekit.authoring import Maps, Trial, circuit, rows
    >>> judge = circuit(lambda: [Trial(1, [Maps(rows("0"), rows("+"))])])
    >>> judge(lambda: qp.H(0))
    'Your circuit makes the right state.'
    """
    require_function(trials, "circuit", "trials")

    def attempts_of(function: Callable[..., Any]) -> Attempts:
        source = (_attempt(function, trial, allowed) for trial in trials())

        def from_the_start() -> Iterator[Attempt]:
            nonlocal source
            source, copy = tee(source)  # type: ignore[assignment]
            return copy

        return from_the_start

    def slip_in(attempts: Attempts, failed: Attempt) -> str:
        if failed.trial.box and not failed.queries:
            noun = failed.trial.box.noun
            return f"the circuit never uses the {noun}, so it cannot depend on what is inside."
        # An answer that acts at random may pass this time, and then no repair proves anything.
        if not any(attempt.first_miss() for attempt in attempts()):
            return ""
        return (
            _seen_in_every_failure(diagnoses, attempts)
            or reversed_bit_order(attempts)
            or _seen_in_every_failure([not_restored], attempts)
            or one_gate_away(attempts, failed, allowed)
        )

    def fault_in(answer: Callable[..., Any], attempt: Attempt) -> Mistake | None:
        goal = attempt.first_miss()
        if goal is None:
            seen = (demand(attempt, goal) for demand in demands for goal in attempt.trial.goals)
            slip = next(filter(None, seen), "")
            message = "Your circuit gets the right result, but not in the way that was asked for."
            return Mistake(message, slip=slip) if slip else None
        mistake, attempts = attempt.mistake(goal), attempts_of(answer)
        with suppress(Mistake):  # a later trial that breaks a rule leaves the slip unproved
            if buggy and _first_gates(attempts) == _first_gates(attempts_of(buggy)):
                raise NotAttempted("The circuit still has its bug. Edit it and run it again.")
            if not any(each.operations for each in attempts()):
                mistake.slip = _NO_GATES
            mistake.slip = mistake.slip or slip_in(attempts, attempt)
        return mistake

    def judge(answer: Callable[..., Any]) -> str:
        passed = []
        for trial in trials():
            attempt = _attempt(answer, trial, allowed)
            if mistake := fault_in(answer, attempt):
                mistake.diagram = _diagram(trial, attempt.operations)
                raise mistake
            passed.append(attempt)
        if not passed:
            raise ValueError("This exercise's judge has no trials to run.")
        return _praise(passed)

    return judge


def _seen_in_every_failure(diagnoses: Sequence[Diagnosis], attempts: Attempts) -> str:
    """Return the first slip that explains all the trials, since on one two slips can agree."""
    for diagnosis in diagnoses:
        slips = (diagnosis(each, goal) for each in attempts() if (goal := each.first_miss()))
        if isinstance(diagnosis, ActsLike):
            slips = (diagnosis(each, None) for each in attempts())
        if (first := next(slips)) and all(slips):
            return first
    return ""


def _attempt(function: Callable[..., Any], trial: Trial, allowed: Allowed) -> Attempt:
    operations = operations_of(function, trial.all_arguments, trial.label)
    try:
        attempt = Attempt(trial, as_gates(operations, trial.width), operations)
        _enforce(allowed, attempt)
    except Mistake as mistake:
        mistake.diagram = _diagram(trial, operations)
        raise
    return attempt


def _enforce(allowed: Allowed, attempt: Attempt) -> None:
    trial = attempt.trial
    written = [gate for operation in attempt.operations for gate in factors(operation)]
    for gate in written:
        if not allowed.permits(gate):
            wires = [int(wire) for wire in gate.wires]
            name = re.sub(r"Pauli([XYZ])\b", r"\1", gate.name)  # as the lectures write them
            used = f"{name} on {wires}" if wires else name
            raise Mistake(f"Your circuit uses {used}, but may use only {allowed.words}.")
    count = sum(not isinstance(gate, _FREE) for gate in written)
    if trial.max_gates is not None and count > trial.max_gates:
        subject = f"For {trial.label} your circuit" if trial.label else "Your circuit"
        raise Mistake(f"{subject} has {count} gates, but may have only {trial.max_gates}.")
    if trial.box and attempt.queries > trial.box.budget:
        raise over_budget(trial.box.budget, attempt.queries)


def _diagram(trial: Trial, operations: Sequence[Operator]) -> Picture | None:
    def gates() -> None:
        qp.Barrier(range(trial.width))  # so that idle qubits are drawn too
        for operation in operations:
            qp.apply(operation)

    title = f"Your circuit for {trial.label}" if trial.label else "Your circuit"
    try:
        return plot_circuit(gates, title=title) if operations else None
    except Exception:  # too large or too broken to draw, and the verdict stands without it
        return None


def _first_gates(attempts: Attempts) -> list[object]:
    """Return the gates of the first few trials, in a form that can be compared."""
    return [
        (gate.targets, gate.controls, gate.backwards, np.asarray(gate.matrix).tolist())
        for attempt in islice(attempts(), 4)
        for gate in attempt.gates
    ]


def _praise(attempts: Sequence[Attempt]) -> str:
    goals = [goal for attempt in attempts for goal in attempt.trial.goals]
    if box := attempts[0].trial.box:
        costs = {attempt.queries for attempt in attempts}
        cost = counted(max(costs), "query", "queries") + " each"
        boxes = len({id(goal.hidden) for goal in goals})
        if boxes == 1:
            return f"Right on the {box.noun}, with {counted(max(costs), 'query', 'queries')}."
        bound = "at most " if len(costs) > 1 else ""
        return f"Right on {_all_of(boxes)} {box.noun}s, with {bound}{cost}."
    inputs = sum(len(goal.inputs) for goal in goals)
    if inputs == 1:
        return "Your circuit makes the right state."
    return f"Right on {_all_of(inputs)} inputs tried."


def _all_of(count: int) -> str:
    return "both" if count == 2 else f"all {count}"
