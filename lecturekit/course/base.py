"""A notebook's base: the lecture as it was handed out, which its own metadata describes.

So a stale tab, a renamed file and a lone download each say which version they came from.
"""

from dataclasses import dataclass, field
from typing import Any

from ..hashes import code_hash, text_hash
from .notebooks import Notebook, answered_names, cell_hash, code, own_metadata, source


@dataclass(frozen=True)
class BaseCell:
    """One cell as it was handed out.

    Attributes:
        hash: Of its content, however that is formatted.
        stub_hash: For a stub, of its code without the comments.
        exact_hash: Of its text as typed, by which a correction of mere layout is noticed.
    """

    id: str
    hash: str
    stub_hash: str = ""
    exact_hash: str = ""
    metadata: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Base:
    """One version of a lecture: its file name, its cells, its metadata and its course's title."""

    lecture: str
    cells: list[BaseCell]
    metadata: dict[str, Any] = field(default_factory=dict)
    course: str = ""


def base_for(notebook: Notebook, lecture: str, course: str) -> Base:
    """Return the base that describes a notebook as it is now."""
    cells = []
    for cell in notebook["cells"]:
        stub_hash = code_hash(code(cell), with_comments=False) if answered_names(cell) else ""
        hashes = cell_hash(cell), stub_hash, text_hash(source(cell))
        cells.append(BaseCell(cell.get("id", ""), *hashes, cell["metadata"]))
    own = {key: value for key, value in own_metadata(notebook).items() if key != "base"}
    return Base(lecture, cells, notebook["metadata"] | {"lecturekit": own}, course)


def write_base(notebook: Notebook, base: Base) -> None:
    """Store a base in a notebook's metadata."""
    stored = vars(base) | {"cells": [vars(cell) for cell in base.cells]}
    notebook["metadata"]["lecturekit"] = own_metadata(notebook) | {"base": stored}


def read_base(notebook: Notebook) -> Base | None:
    """Return the base in a notebook's metadata, or None if it is missing or damaged."""
    return parse_base(own_metadata(notebook).get("base"))


def parse_base(stored: Any) -> Base | None:
    """Return the base that this JSON describes, or None if it is no base."""
    try:
        cells = [BaseCell(**cell) for cell in stored["cells"]]
        return Base(str(stored["lecture"]), cells, dict(stored["metadata"]), str(stored["course"]))
    except (KeyError, TypeError, ValueError):
        return None
