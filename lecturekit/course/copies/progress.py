"""How far a student has come, going by the results of `lk.check` saved in their notebooks."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...hashes import code_hash
from ...statuses import FAILED, NOT_ATTEMPTED, NOT_CHECKED, PASSED, best_status
from .. import command_line
from ..destination import read_record
from ..handout import Handout
from ..notebooks import (
    Cell,
    Notebook,
    NotebookError,
    checked_names,
    checks_work_in,
    code,
    defines,
    read_notebook,
    source,
)
from ..storage import files_in
from .merging import NOTE_OPENING


@dataclass
class Progress:
    """The status of each exercise, and what else the student should know."""

    statuses: dict[str, str]
    notes: list[str]


def read_progress(folder: Path, handout: Handout) -> Progress:
    """Return the best status of each exercise, in whichever of the folder's notebooks it is."""
    statuses, notes = dict.fromkeys(handout.exercises, NOT_ATTEMPTED), []
    recorded = read_record(folder).get("cells")
    paths = {name: path for name, path in files_in(folder).items() if name.endswith(".ipynb")}
    for file, path in paths.items():
        try:
            notebook = read_notebook(path)
        except NotebookError as error:
            notes.append(f"{file} is not counted: {error.cause}.")
            continue
        own = handout.students_cells(notebook, handout.base_of(notebook, file, recorded))
        for name, status in _saved_statuses(notebook, own):
            if name in statuses:
                statuses[name] = best_status(statuses[name], status)
            else:
                notes.append(f"{file} has work on {name}, which the course does not have.")
        notes += [
            f"{file} has {name} in a cell that is not code, so it cannot run."
            for name in answers_in_prose(own, handout)
            if statuses[name] != PASSED
        ]
    if paths and (absent := [name for name in handout.notebooks if name not in paths]):
        update = command_line("update", folder)
        notes.append(f"Your copy lacks {', '.join(absent)}. To get it, run: {update}")
    return Progress(statuses, list(dict.fromkeys(notes)))


def answers_in_prose(own: dict[int, Cell], handout: Handout) -> list[str]:
    """Return the exercises that a student has answered in a cell that is not code."""
    prose = [source(cell) for cell in own.values() if not code(cell)]
    written = "\n".join(text for text in prose if not text.startswith(NOTE_OPENING))
    return [name for name in handout.exercises if name in written and defines(written, name)]


def describe_progress(progress: Progress, handout: Handout) -> Iterator[str]:
    """Yield a line for each lecture, and then one that names the next exercise."""
    lectures = [file for file in handout.notebooks if file in handout.exercises.values()]
    width = max(map(len, lectures), default=0) - len(".ipynb")
    remaining = []
    for file in lectures:
        names = [name for name, lecture in handout.exercises.items() if lecture == file]
        unpassed = [name for name in names if progress.statuses[name] != PASSED]
        passed = len(names) - len(unpassed)
        yield f"{file.removesuffix('.ipynb'):<{width}}  {passed} of {len(names)} passed"
        for status, label in ((FAILED, "failed"), (NOT_CHECKED, "answered, but no check is saved")):
            if these := [name for name in names if progress.statuses[name] == status]:
                yield f"    {label}: {', '.join(these)}"
        remaining += [f"Next: {name}, in {file}." for name in unpassed]
    yield from progress.notes
    total, advice = len(progress.statuses), remaining[0] if remaining else "That is all of them."
    yield f"\n{total - len(remaining)} of {total} passed. {advice}"


def _saved_statuses(notebook: Notebook, own: dict[int, Cell]) -> Iterator[tuple[str, str]]:
    """Yield an exercise and a status for each check of a student's answer."""
    for number, cell in enumerate(notebook["cells"], 1):
        # A result holds the hash of the cell that made it, so one from before an edit is left out.
        results = [
            (str(result.get("exercise")), result["status"])
            for result in map(_result_in, cell.get("outputs") or [])
            if result.get("cell") == code_hash(code(cell))
            and result.get("status") in (PASSED, FAILED, NOT_ATTEMPTED)
        ]
        if number in own:
            yield from results
            unchecked = [name for name in checked_names(cell) if name not in dict(results)]
            yield from ((name, NOT_CHECKED) for name in unchecked)
        elif results and checks_work_in(cell, "\n".join(map(code, own.values()))):
            yield from results


def _result_in(output: Any) -> dict[str, Any]:
    """Return what a check stored in an output's metadata, which some editors nest more deeply."""
    match output:
        case {"lecturekit": dict(result)}:
            return result
        case {"metadata": nested}:
            return _result_in(nested)
    return {}
