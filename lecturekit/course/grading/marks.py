"""The marks of one notebook: what a kernel shows when it runs every cell."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass, field

from ...statuses import FAILED, NOT_ATTEMPTED, best_status
from ..notebooks import Cell, checked_names, checks_work_in, code, defines
from .kernel import Verdict
from .runner import Outcome

BLANK = re.compile(r"\.\.\.$", re.MULTILINE)


@dataclass
class Marks:
    """The best verdict on each exercise, and what went wrong in the cells."""

    verdicts: dict[str, Verdict] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def add(self, verdict: Verdict) -> None:
        """Keep a verdict, unless a better one is known."""
        known = self.verdicts.get(verdict.exercise, verdict)
        if best_status(known.status, verdict.status) == verdict.status:
            self.verdicts[verdict.exercise] = verdict


@dataclass(frozen=True)
class _Step:
    """Code for the kernel: a cell, or our check of the answer that a cell named."""

    cell: int
    source: str
    counts: bool
    """Whether its checks are of the student's work."""
    exercises: list[str]
    """Those that fail if this step does."""


def mark(
    cells: list[Cell],
    own: Collection[int],
    exercises: Collection[str],
    run: Callable[[list[str]], list[Outcome]],
) -> Marks:
    """Mark these exercises in a notebook. The student wrote the cells numbered ``own``."""
    marks = Marks()
    for name in checked_names(*cells):
        marks.add(Verdict(name, NOT_ATTEMPTED))
    steps = _steps(cells, own, exercises)
    if any(step.counts for step in steps):
        for step, outcome in zip(steps, run([step.source for step in steps]), strict=True):
            notes = filter(None, [outcome.note, outcome.error])
            marks.notes += [f"cell {step.cell}: {note}" for note in notes]
            for name in step.exercises if outcome.error else ():
                marks.add(Verdict(name, FAILED, f"see cell {step.cell}"))
            for verdict in outcome.verdicts.values() if step.counts else ():
                marks.add(verdict)
    marks.verdicts = {name: each for name, each in marks.verdicts.items() if name in exercises}
    marks.notes = list(dict.fromkeys(marks.notes))
    return marks


def _steps(cells: list[Cell], own: Collection[int], exercises: Collection[str]) -> list[_Step]:
    """Return the code cells, with a check of whatever the student calls by an exercise's name.

    That check comes last, or else just before a stub or the lecture takes the name back.
    """
    steps: list[_Step] = []
    pending: dict[str, _Step] = {}
    written = "\n".join(code(cells[number - 1]) for number in own)
    for number, source in enumerate(map(code, cells), 1):
        if not source.strip():
            continue
        named = [name for name in exercises if re.search(rf"\b{name}\b", source)]
        defined = [name for name in named if defines(source, name)]
        is_students = number in own
        if not is_students or BLANK.search(source):
            steps += [pending.pop(name) for name in defined if name in pending]
        answered = defined + checked_names(cells[number - 1]) if is_students else []
        counts = is_students or checks_work_in(cells[number - 1], written)
        steps.append(_Step(number, source, counts, answered))
        for name in named if is_students else ():
            pending[name] = _Step(number, f"get_ipython().check_by_name({name!r})", True, [name])
    return steps + list(pending.values())
