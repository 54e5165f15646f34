"""What students are given. Copies, downloads, the site and its wheel all take it from here."""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from ..data import BUNDLED_COURSE
from .base import Base, base_for, read_base, write_base
from .folder import SETTINGS_NAME, Course
from .links import addresses_in, linked_file, without_links
from .migration import older_base
from .modules import modules_for
from .notebooks import (
    Cell,
    Notebook,
    answered_names,
    cell_hash,
    checked_names,
    code,
    notebook_bytes,
    read_notebook,
    source,
    with_ids,
)
from .storage import files_in, is_ignored


@dataclass
class Handout:
    """A course as students get it. Everything is named by its path in a student's folder.

    Attributes:
        notebooks: The lectures, and any other notebook that is given.
        bases: The base that each of those carries.
        others: The other files, apart from the exercises' modules.
    """

    course: Course
    notebooks: dict[str, Notebook] = field(default_factory=dict)
    bases: dict[str, Base] = field(default_factory=dict)
    others: dict[str, Path] = field(default_factory=dict)

    @cached_property
    def exercises(self) -> dict[str, str]:
        """Each exercise's lecture: the one with its stub, or else the first that checks it."""
        checks: dict[str, str] = {}
        stubs: dict[str, str] = {}
        for lecture, notebook in self.notebooks.items():
            for cell in notebook["cells"]:
                checks |= {name: lecture for name in checked_names(cell) if name not in checks}
                stubs |= dict.fromkeys(answered_names(cell), lecture)
        return checks | stubs

    @cached_property
    def files(self) -> dict[str, bytes]:
        """The content of every file."""
        files = {name: notebook_bytes(notebook) for name, notebook in self.notebooks.items()}
        files |= modules_for(self.course.folder, set(self.exercises))
        return files | {name: path.read_bytes() for name, path in self.others.items()}

    def left_out(self, folder: str = "") -> list[str]:
        """Return what the course's folder holds and students do not get."""
        names = []
        for path in sorted((self.course.folder / folder).iterdir()):
            name = folder + path.name + ("/" if path.is_dir() else "")
            if path.is_dir() and any(given.startswith(name) for given in self.files):
                names += self.left_out(name)
            elif name not in (*self.files, SETTINGS_NAME) and not is_ignored(path.name):
                names.append(name)
        return names

    def base_of(self, notebook: Notebook, name: str, recorded: Any = None) -> Base | None:
        """Return the base of a student's notebook, from its metadata or an older record."""
        latest = self.notebooks[name]["cells"] if name in self.notebooks else []
        return read_base(notebook) or older_base(notebook, name, recorded, latest)

    def students_cells(self, notebook: Notebook, base: Base | None) -> dict[int, Cell]:
        """Return the cells that a student wrote or edited, by their number, counting from 1."""
        versions = filter(None, [base, *self.bases.values()])
        given = {cell.hash for version in versions for cell in version.cells}
        numbered = enumerate(notebook["cells"], 1)
        return {number: cell for number, cell in numbered if cell_hash(cell) not in given}


def hand_out(course: Course) -> Handout:
    """Return the lectures, what they check, link to or show, ``data/``, and what else is listed."""
    handout = Handout(course)
    listed = [*course.files, *(f"data/{name}" for name in files_in(course.folder / "data"))]
    # Each file comes with its own course's folder, since a lecture may be borrowed from ours.
    queue = [(path.name, path.parent) for path in course.lectures]
    queue += [(name, course.folder) for name in listed if name != SETTINGS_NAME]
    for name, folder in queue:
        if name in handout.notebooks or name in handout.others:
            continue
        if name.endswith(".ipynb"):
            notebook = handout.notebooks[name] = _published(read_notebook(folder / name))
            queue += _needed_by(notebook, name, folder)
        else:
            handout.others[name] = folder / name
    for name, notebook in handout.notebooks.items():
        _unlink_missing_lectures(notebook, name, handout)
        handout.bases[name] = base_for(notebook, name, course.title)
        write_base(notebook, handout.bases[name])
    return handout


def _published(notebook: Notebook) -> Notebook:
    """Return a notebook without the cells and outputs that its tags remove."""
    cells = []
    for cell in with_ids(notebook["cells"]):
        tags = [str(tag).replace("_", "-") for tag in cell["metadata"].get("tags", [])]
        if "remove-output" in tags and "outputs" in cell:
            cell["outputs"] = []
        if "remove-cell" not in tags:
            cells.append(cell)
    notebook["metadata"].pop("widgets", None)  # saved widgets hold outputs too
    return notebook | {"cells": cells}


def _needed_by(notebook: Notebook, name: str, folder: Path) -> list[tuple[str, Path]]:
    """Return the files that a notebook links to or shows, and any of our data that it reads."""
    cells = notebook["cells"]
    linked = {linked_file(address, name) for cell in cells for address in addresses_in(cell)}
    needed = []
    for path in sorted(linked):
        is_lecture = path.endswith(".ipynb") and "/" not in path  # only the list gives those
        is_private = path.startswith("/") or any(map(is_ignored, path.split("/")))
        if not (is_lecture or is_private or path == SETTINGS_NAME) and (folder / path).is_file():
            needed.append((path, folder))
    program = "\n".join(map(code, cells))
    ours = [file for file in files_in(BUNDLED_COURSE / "data") if file in program]
    return needed + [(f"data/{file}", BUNDLED_COURSE) for file in ours]


def _unlink_missing_lectures(notebook: Notebook, name: str, handout: Handout) -> None:
    def is_missing(address: str) -> bool:
        path = linked_file(address, name)
        return path.endswith(".ipynb") and path not in handout.notebooks

    for cell in notebook["cells"]:
        if cell["cell_type"] == "markdown" and ".ipynb" in source(cell):
            cell["source"] = without_links(source(cell), is_missing).splitlines(True)
