"""Choosing the one layout that fits a download, or refusing one that reads in two ways."""

import posixpath
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

from .. import CourseError
from ..notebooks import NotebookError, checked_names, read_notebook
from .archives import Download, is_notebook
from .layouts import (
    FILES,
    FOLDERS,
    PATTERNS,
    Paths,
    Reading,
    read_by_file,
    read_by_folder,
    read_by_pattern,
)


def find_students(
    download: Download, lectures: list[str], layout: str | None = None
) -> tuple[str, Reading]:
    """Return the layout and its students. ``lectures`` are the course's file names."""
    notebooks = download.notebooks
    root = _root(notebooks, lectures, is_chosen=layout == FOLDERS)
    readings = {name: read_by_pattern(name, download.files) for name in PATTERNS}
    readings[FOLDERS] = read_by_folder(root, list(download.files))
    readings[FILES] = read_by_file(root, notebooks)
    if layout:
        if not readings[layout]:
            raise CourseError(f"no file in the download is named as {layout} names them.")
        strays = read_by_file(root, _without_student(readings[layout], notebooks))
        return layout, readings[layout] | strays

    platforms = [name for name in PATTERNS if _mostly_fits(readings[name], notebooks)]
    # Inside students' own folders, names like Canvas's are their own.
    likely = [name for name in platforms if name != "canvas" or _is_flat(readings[name])]
    layout = likely[0] if likely else FOLDERS
    reading = readings[layout]
    doubts = [f"{path} fits no student." for path in _without_student(reading, notebooks)]
    doubts += [f"It also fits {name}." for name in likely if len(readings[name]) > len(reading)]
    if layout == "canvas" and _has_few_names(reading):
        doubts.append("Its names look like Canvas's, but hardly differ.")
    if layout in ("canvas", FOLDERS):  # no word in these names shows that they are students'
        doubts += [doubt for paths in reading.values() for doubt in _rivals(paths, download.files)]
    if doubts:
        choices = [
            f"  --layout {name}: {_summary(readings[name])}"
            for name in (*platforms, FOLDERS, FILES)
        ]
        opening = f"the download reads in more than one way. {doubts[0]} Choose one:"
        ending = "If it holds several classes or assignments, grade each by itself."
        raise CourseError("\n".join([opening, *choices, ending]))
    return layout, reading


def _root(notebooks: list[PurePosixPath], lectures: list[str], is_chosen: bool) -> PurePosixPath:
    """Return the folder that holds the students: the deepest one that holds every notebook.

    That folder is instead one student's if its notebooks bear the lectures' names, or if it has
    only one, or if the user says that there is a folder for each student.
    """
    root = PurePosixPath(posixpath.commonpath([path.parent for path in notebooks]))
    names = [path.name for path in notebooks if path.parent == root]
    if names and (is_chosen or len(notebooks) == 1 or set(names) <= set(lectures)):
        return root.parent
    return root


def _without_student(reading: Reading, paths: list[PurePosixPath]) -> list[PurePosixPath]:
    claimed = {path for own in reading.values() for path in own}
    return [path for path in paths if path not in claimed]


def _mostly_fits(reading: Reading, notebooks: list[PurePosixPath]) -> bool:
    """Whether a platform's pattern holds for most notebooks, with an id of their own for most."""
    ids = {student.id or student.name for student in reading}
    strays = _without_student(reading, notebooks)
    return 2 * len(strays) < len(notebooks) and 2 * len(ids) > len(reading)


def _is_flat(reading: Reading) -> bool:
    """Whether all the students' files and folders are side by side."""
    paths = [pair for own in reading.values() for pair in own.items()]
    return len({path.parents[len(own.parts) - 1] for path, own in paths}) == 1


def _has_few_names(reading: Reading) -> bool:
    """Whether the names look like labels: in ``hw_1_2027_ann.ipynb``, "hw" is nobody."""
    counts: Counter[str] = Counter()
    for student, paths in reading.items():
        label = student.id if student.name == "anon" else student.name
        counts[label] += sum(is_notebook(path.name) for path in paths)
    return max(counts.values()) > len(counts)


def _rivals(paths: Paths, files: dict[PurePosixPath, Path]) -> Iterator[str]:
    """Name any two notebooks in one row that could be two students' work on one lecture.

    ``a.ipynb`` and ``a (1).ipynb``, side by side, are taken for one student's.
    """
    notebooks = sorted(
        (path for path in paths if is_notebook(path.name)), key=lambda path: len(str(paths[path]))
    )
    first: dict[frozenset[str], PurePosixPath] = {}
    for path in notebooks if len(notebooks) > 1 else ():
        with suppress(NotebookError):
            exercises = frozenset(checked_names(*read_notebook(files[path])["cells"]))
            other = first.setdefault(exercises, path)
            is_copy = re.match(rf"{re.escape(paths[other].stem)}(?![^\W_])", paths[path].name)
            if exercises and not (is_copy and other.parent == path.parent):
                yield f"{other} and {path} may be two students' work."


def _summary(reading: Reading) -> str:
    names = ", ".join(student.name for student in sorted(reading)[:3])
    return f"{len(reading)} found ({names}{', …' if len(reading) > 3 else ''})"
