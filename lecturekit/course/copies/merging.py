"""A three-way merge by cell: of a student's notebook, its base, and the course's latest version."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from textwrap import shorten
from typing import Any

from ..base import Base, BaseCell
from ..notebooks import Cell, Notebook, answered_names, cell_hash, code, defines, source, with_ids

NOTE_OPENING = "**Course update.**"
BOTH_CHANGED = (
    "The cell above is yours, and stays as you left it. The course's version of it now differs"
)
REMOVED = "You had removed or replaced a cell here. The course has since changed it"
WOULD_REPLACE = "The course has a cell here that would replace your answer above"


@dataclass
class Merge:
    """A merged notebook, and how it came about.

    Attributes:
        added: The course's new cells.
        rewritten, dropped: The student's unedited cells that the course has changed or removed.
        kept: The cells that the student wrote or edited.
        conflicts: The exercise, or the first words, of each cell that arrived as a note.
    """

    notebook: Notebook = field(default_factory=dict)
    added: list[Cell] = field(default_factory=list)
    rewritten: list[Cell] = field(default_factory=list)
    dropped: list[Cell] = field(default_factory=list)
    kept: list[Cell] = field(default_factory=list)
    conflicts: list[str] = field(default_factory=list)


def merge(student: Notebook, base: Base, latest: Notebook, latest_base: Base) -> Merge:
    """Make the course's changes since ``base`` in the student's notebook, and keep their own."""
    result = Merge()
    old, new = ({cell.id: cell for cell in each.cells} for each in (base, latest_base))
    course = {cell["id"]: cell for cell in latest["cells"]}
    ids = _identify(student["cells"], [*base.cells, *latest_base.cells])

    # The course orders its cells. Those that the student added or moved follow their neighbour.
    anchors = _unmoved(list(old), ids) | (new.keys() - old.keys())
    groups: dict[str, list[Cell]] = defaultdict(list)
    anchor = ""
    for key, cell in zip(ids, student["cells"], strict=True):
        if key in anchors and key in course:
            anchor = key
        is_unedited = key in old and cell_hash(cell) == old[key].hash
        if key not in course:
            (result.dropped if is_unedited else result.kept).append(cell)
            groups[anchor] += [] if is_unedited else [cell]
            continue
        given = old[key].metadata if key in old else {}
        cell = cell | {"id": key, "metadata": _merged(cell["metadata"], given, new[key].metadata)}
        if cell_hash(cell) == new[key].hash:
            is_reformatted = key in old and old[key].exact_hash != new[key].exact_hash
            groups[anchor].append(
                cell | {"source": course[key]["source"]} if is_reformatted else cell
            )
        elif is_unedited:
            result.rewritten.append(cell)
            groups[anchor].append(course[key] | {"metadata": cell["metadata"]})
        else:
            result.kept.append(cell)
            groups[anchor].append(cell)
            if _needs_note(old.get(key), new[key]):
                groups[anchor].append(_note(BOTH_CHANGED, course[key], result))
    for key in (key for key in course if key not in ids):
        if key not in old:
            result.added.append(course[key])
            groups[key] = [course[key]]
        elif _needs_note(old[key], new[key]):
            groups[key] = [_note(REMOVED, course[key], result)]

    cells = _protect_answers([cell for key in ("", *course) for cell in groups[key]], new, result)
    metadata = _merged(student["metadata"], base.metadata, latest_base.metadata)
    metadata["lecturekit"] = latest["metadata"]["lecturekit"]
    cells = with_ids(_without_replaced_notes(cells, student["cells"]))
    result.notebook = student | {"cells": cells, "metadata": metadata}
    return result


def _identify(cells: list[Cell], known: list[BaseCell]) -> list[str]:
    """Return the id of the course's cell that each one came from, or "" for the student's own.

    Some editors strip or change ids, so an unedited cell is also known by its hash.
    """
    ids = [""] * len(cells)
    for value_of, attribute in ((lambda cell: cell.get("id"), "id"), (cell_hash, "hash")):
        for index, value in enumerate(map(value_of, cells)):
            matches = (each.id for each in known if getattr(each, attribute) == value)
            ids[index] = ids[index] or next((key for key in matches if key not in ids), "")
    return ids


def _unmoved(before: list[str], after: list[str]) -> set[str]:
    """Return the ids that have kept their order."""
    blocks = SequenceMatcher(None, before, after, autojunk=False).get_matching_blocks()
    return {key for start, _, size in blocks for key in before[start : start + size]}


def _merged(student: dict[str, Any], base: dict[str, Any], new: dict[str, Any]) -> dict[str, Any]:
    """Return the course's new metadata, except for the keys that the student has changed."""
    edited = {key for key in student.keys() | base.keys() if student.get(key) != base.get(key)}
    merged = {key: value for key, value in new.items() if key not in edited}
    return merged | {key: value for key, value in student.items() if key in edited}


def _needs_note(old: BaseCell | None, new: BaseCell) -> bool:
    """Whether the course has changed a cell. An answered stub's comments do not matter."""
    return old is None or (old.stub_hash or old.hash) not in (new.stub_hash, new.hash)


def _protect_answers(cells: list[Cell], new: dict[str, BaseCell], result: Merge) -> list[Cell]:
    """Turn into a note any stub that Run All would reach after the student's answer."""
    stubs = {cell.hash for cell in new.values() if cell.stub_hash}
    protected, written = [], ""
    for cell in cells:
        if cell_hash(cell) in stubs and cell.get("id") in new:
            if any(defines(written, name) for name in answered_names(cell)):
                cell = _note(WOULD_REPLACE, cell, result)
        elif cell in result.kept:
            written += f"{code(cell)}\n"
        protected.append(cell)
    return protected


def _note(why: str, cell: Cell, result: Merge) -> Cell:
    """Return the course's version of a cell as prose, so that running it cannot undo anything."""
    words = re.sub(r"(?m)^@.*|</?(details|summary)>", " ", source(cell))
    result.conflicts.append(", ".join(answered_names(cell)) or shorten(words, 50, placeholder="…"))
    body = f"````python\n{source(cell)}\n````" if code(cell) else source(cell)
    text = f"{NOTE_OPENING} {why}. Take what you need from it, and delete this note.\n\n{body}"
    note: Cell = {"cell_type": "markdown", "metadata": {}, "source": text.splitlines(True)}
    if "attachments" in cell:
        note["attachments"] = cell["attachments"]
    return note | {"id": f"{cell['id'][:50]}-{cell_hash(note)}"}


def _without_replaced_notes(cells: list[Cell], before: list[Cell]) -> list[Cell]:
    """Drop each unedited note that has a newer one about the same cell."""

    def subject(cell: Cell) -> str:
        key, _, note_hash = str(cell.get("id")).rpartition("-")
        return key if note_hash == cell_hash(cell) else ""

    renewed = {subject(cell) for cell in cells if cell not in before} - {""}
    return [cell for cell in cells if cell not in before or subject(cell) not in renewed]
