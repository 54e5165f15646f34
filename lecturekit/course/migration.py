"""Finding the base of a notebook from releases 0.1 to 0.3, which did not store one in it."""

import json
from collections.abc import Iterable
from functools import cache
from typing import Any

from ..data import BUNDLED_COURSE
from ..hashes import text_hash
from .base import Base, BaseCell, parse_base
from .notebooks import Cell, Notebook, cell_hash, source

# The base of each of our lectures in each of those releases. It never changes.
RELEASES = BUNDLED_COURSE / ".releases.json"


def older_base(
    notebook: Notebook, name: str, recorded: Any = None, latest: Iterable[Cell] = ()
) -> Base | None:
    """Return the released or recorded version that best fits the notebook called ``name``.

    Args:
        recorded: The "cells" of a working copy's record. Release 0.1 wrote none. Later ones list
            each lecture's versions, as ``"id:hash id:hash"``.
        latest: The course's cells. An older hash is understood if it is one of theirs, or of the
            notebook's.
    """
    cells = notebook["cells"]
    todays = {old: cell_hash(cell) for cell in (*latest, *cells) for old in _older_hashes(cell)}
    versions = list(_released())
    for lecture, lines in recorded.items() if isinstance(recorded, dict) else ():
        for line in lines if isinstance(lines, list) else ():
            pairs = [pair.partition(":")[::2] for pair in str(line).split()]
            versions.append(
                Base(lecture, [BaseCell(key, todays.get(old, old)) for key, old in pairs])
            )

    hashes, ids = {cell_hash(cell) for cell in cells}, [cell.get("id") for cell in cells]

    def fits(base: Base) -> bool:
        shared = sum(cell.hash in hashes or cell.id in ids for cell in base.cells)
        return 2 * shared > len(base.cells) or (base.lecture == name and shared > 0)

    def rank(base: Base) -> tuple[bool, int, int]:
        # Of two equal versions the shorter wins, so that a cell which was only added still comes.
        unedited = sum(cell.hash in hashes for cell in base.cells)
        return base.lecture == name, unedited, -len(base.cells)

    return max(filter(fits, versions), key=rank, default=None)


def _older_hashes(cell: Cell) -> list[str]:
    """Release 0.2 hashed a cell's text as it was typed, and 0.3 left out its attachments."""
    as_typed = "\n".join([cell["cell_type"], *source(cell).strip().splitlines()])
    return [text_hash(as_typed), cell_hash(cell | {"attachments": None})]


@cache
def _released() -> list[Base]:
    stored = json.loads(RELEASES.read_bytes())
    return list(filter(None, map(parse_base, stored)))
