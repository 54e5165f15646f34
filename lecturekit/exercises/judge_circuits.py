"""Judging an answer that applies gates."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from ..views.text import counted
from .boxes import over_budget
from .circuits import as_gates, record
from .exercise import Judge
from .goals import Goal
from .result import Mistake, NotAttempted
from .slips import Attempt, Diagnosis, one_gate_away, reversed_bit_order
from .trials import ANY_GATE, Allowed, Trial


def circuit(
    trials: Callable[[], Iterable[Trial]],
    allowed: Allowed = ANY_GATE,
    diagnoses: Sequence[Diagnosis] = (),
    buggy: Callable[..., None] | None = None,
) -> Judge:
    """A judge that puts a circuit through `trials`, which come smallest first.

    `diagnoses` look for this exercise's own slips. `buggy` is the circuit that a
    find-the-bug exercise starts from.
    """

    def attempts_of(function: Callable[..., Any]) -> list[Attempt]:
        """One attempt for each trial, or none if any of them breaks a rule."""
        try:
            return [_attempt(function, trial, allowed) for trial in trials()]
        except Mistake:
            return []

    def slip_in(answer: Callable[..., Any], failed: Attempt, goal: Goal) -> str:
        if failed.trial.box and not failed.queries:
            return "the circuit never uses the box, so it cannot depend on what is inside."
        attempts = attempts_of(answer)
        seen = (diagnosis(failed, goal) for diagnosis in diagnoses)
        # An answer that acts at random may pass this time, and then no repair proves anything.
        if not any(attempt.first_miss() for attempt in attempts):
            return next(filter(None, seen), "")
        return (
            reversed_bit_order(attempts)
            or next(filter(None, seen), "")
            or one_gate_away(attempts, failed, allowed)
        )

    def judge(answer: Callable[..., Any]) -> str:
        passed = []
        for trial in trials():
            attempt = _attempt(answer, trial, allowed)
            if goal := attempt.first_miss():
                if buggy and _same_gates(attempts_of(answer), attempts_of(buggy)):
                    raise NotAttempted("The circuit still has its bug. Edit it and run it again.")
                mistake = goal.mistake(attempt.finals(goal))
                mistake.slip = mistake.slip or slip_in(answer, attempt, goal)
                raise mistake
            passed.append(attempt)
        return _praise(passed)

    return judge


def _attempt(function: Callable[..., Any], trial: Trial, allowed: Allowed) -> Attempt:
    arguments = (trial.box, *trial.arguments) if trial.box else trial.arguments
    operations = record(function, arguments, trial.label)
    attempt = Attempt(trial, as_gates(operations, trial.width))
    for operation in operations:
        if not allowed.test(operation):
            wires = [int(wire) for wire in operation.wires]
            used = f"{operation.name} on {wires}" if wires else operation.name
            raise Mistake(f"Your circuit uses {used}, but may use only {allowed.words}.")
    if trial.max_gates is not None and len(operations) > trial.max_gates:
        raise Mistake(
            f"For {trial.label} your circuit has {len(operations)} gates, "
            f"but may have only {trial.max_gates}."
        )
    if trial.box and attempt.queries > trial.box.budget:
        raise over_budget(trial.box.budget, attempt.queries)
    return attempt


def _same_gates(first: Sequence[Attempt], second: Sequence[Attempt]) -> bool:
    ones, others = ([gate for one in side for gate in one.gates] for side in (first, second))
    return len(ones) == len(others) and all(
        one.wires == other.wires
        and np.array_equal(np.asarray(one.matrix), np.asarray(other.matrix))
        for one, other in zip(ones, others, strict=True)
    )


def _praise(attempts: Sequence[Attempt]) -> str:
    goals = [goal for attempt in attempts for goal in attempt.trial.goals]
    if attempts[0].trial.box:
        costs = {attempt.queries for attempt in attempts}
        cost = counted(max(costs), "query", "queries") + " each"
        return f"Right on {_all_of(len(goals))} boxes, with {'at most ' * (len(costs) > 1)}{cost}."
    inputs = sum(len(goal.inputs) for goal in goals)
    if inputs == 1:
        return "Your circuit makes the right state."
    return f"Right on {_all_of(inputs)} inputs tried."


def _all_of(count: int) -> str:
    return "both" if count == 2 else f"all {count}"
