"""Reading and writing notebooks, and what their cells hold.

They are read as plain JSON, which is quick and forgives what editors do to ids and metadata.
"""

import json
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ..hashes import code_hash, text_hash
from . import CourseError

Cell = dict[str, Any]
Notebook = dict[str, Any]

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
CHECK = re.compile(r"""^[ \t]*#.*|\bcheck\(\s*(?:name\s*=\s*)?["'](\w+)["']""", re.MULTILINE)


class NotebookError(CourseError):
    """A file that cannot be read as a notebook. ``cause`` says why, without the file's name."""

    def __init__(self, path: Path, cause: str) -> None:
        super().__init__(f"{path} cannot be used: {cause}.")
        self.cause = cause


def read_notebook(path: Path) -> Notebook:
    """Return the notebook at ``path``, in which every cell has a type, a source and metadata."""
    try:
        content = path.read_bytes()
        notebook: Notebook = json.loads(content)
    except OSError as error:
        raise NotebookError(path, f"it cannot be read ({error.strerror})") from error
    except (ValueError, RecursionError) as error:
        if b"\n<<<<<<< " in b"\n" + content:
            raise NotebookError(path, "it holds git's conflict marks (<<<<<<<)") from error
        raise NotebookError(path, f"it is empty, cut short or damaged ({error})") from error
    try:
        for part in (notebook, *notebook["cells"]):
            part["metadata"] = dict(part.get("metadata") or {})
        for cell in notebook["cells"]:
            cell.update(cell_type=str(cell["cell_type"]), source=source(cell).splitlines(True))
    except (KeyError, TypeError, ValueError, AttributeError) as error:
        raise NotebookError(path, "it is not a notebook of format 4") from error
    return notebook


def notebook_bytes(notebook: Notebook) -> bytes:
    """Return a notebook as Jupyter saves it. Its cells must have ids, as format 4.5 requires."""
    versioned = notebook | {"nbformat": 4, "nbformat_minor": 5}
    text = json.dumps(versioned, indent=1, sort_keys=True, ensure_ascii=False)
    return f"{text}\n".encode(errors="backslashreplace")


def with_ids(cells: Iterable[Cell]) -> list[Cell]:
    """Return the cells, each with an id of its own. New ids are the same on every call."""
    by_id: dict[str, Cell] = {}
    for cell in cells:
        cell_id, attempt = cell.get("id"), 0
        while not isinstance(cell_id, str) or cell_id in by_id:
            cell_id, attempt = f"{cell_hash(cell)}_{attempt}", attempt + 1
        by_id[cell_id] = cell | {"id": cell_id}
    return list(by_id.values())


def source(cell: Cell) -> str:
    """Return a cell's text, which a file may hold whole or line by line."""
    return "".join(cell["source"])


def code(cell: Cell) -> str:
    """Return what a cell runs: nothing, if it is prose."""
    return source(cell) if cell["cell_type"] == "code" else ""


def own_metadata(part: dict[str, Any]) -> dict[str, Any]:
    """Return what the metadata of a notebook, cell or output holds under "lecturekit"."""
    match part:
        case {"metadata": {"lecturekit": dict(found)}}:
            return found
    return {}


def cell_hash(cell: Cell) -> str:
    """Return a hash of a cell's text and attachments, whatever its outputs and formatting."""
    if cell["cell_type"] == "code":
        return code_hash(source(cell))
    words = [cell["cell_type"], *source(cell).split()]
    if cell.get("attachments"):
        words.append(json.dumps(cell["attachments"], sort_keys=True))
    return text_hash(" ".join(words))


def checked_names(*cells: Cell) -> list[str]:
    """Return the exercises that these cells check, in order."""
    return list(dict.fromkeys(filter(None, CHECK.findall("\n".join(map(code, cells))))))


def defines(text: str, name: str) -> bool:
    """Whether ``text`` sets out to define ``name``, even if it is not valid Python."""
    return bool(re.search(rf"^(def +{name}\b|{name} *[:=](?!=))", text, re.MULTILINE))


def answered_names(cell: Cell) -> list[str]:
    """Return the exercises whose answer a cell both defines and checks, as a stub does."""
    return [name for name in checked_names(cell) if defines(code(cell), name)]


def checks_work_in(cell: Cell, students_code: str) -> bool:
    """Whether a lecture's own cell checks something that the student defined, and no example."""
    answers = " ".join(re.findall(r"""\bcheck\(\s*["']\w+["']\s*,(.*)""", code(cell)))
    names = [name for name in re.findall(r"\w+", answers) if not defines(code(cell), name)]
    return any(defines(students_code, name) for name in names)


def drop_widgets(notebook: Notebook) -> None:
    """Remove widgets, which die with their kernel, so that each explorer's picture shows."""
    for cell in notebook["cells"]:
        for output in list(cell.get("outputs", [])):
            if output.get("data", {}).pop(WIDGET_VIEW, None) and not output["data"]:
                cell["outputs"].remove(output)
