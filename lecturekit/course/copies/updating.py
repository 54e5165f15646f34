"""Bringing a student's folder up to the current course, with their work kept in it."""

import time
from pathlib import Path

from .. import CourseError
from ..base import Base, base_for
from ..destination import RECORD_NAME, Destination, file_hash, read_record
from ..handout import Handout
from ..notebooks import Notebook, NotebookError, code, notebook_bytes, read_notebook
from ..storage import BACKUPS, files_in, write_atomically
from .copying import deliver, is_outdated, no_copy_error
from .merging import Merge, merge

OPEN_TABS = (
    "If a notebook is open in JupyterLab, close it. If you are asked to save it, do so,\n"
    "choose Overwrite, and update again: that keeps what you had not yet saved."
)


def update_course(folder: Path, handout: Handout) -> list[str]:
    """Merge each notebook that came from a lecture, copy the rest, and say what happened."""
    if not (folder / RECORD_NAME).exists():
        _require_same_course(folder, handout)
    copy, kept = deliver(folder, handout)
    backup = folder / BACKUPS / time.strftime("%Y-%m-%d_%H.%M.%S")
    while backup.exists():
        backup = backup.with_name(f"{backup.name}+")

    lines, is_complete = [], True
    for name in kept:
        if name not in handout.notebooks and is_outdated(copy, name, handout):
            spare = copy.free_name(name, taken=handout.files)
            copy.record["files"][name] = file_hash(handout.files[name])
            copy.write({spare: handout.files[name]})
            lines.append(f"Kept your {name}. The course's version is next to it, as {spare}.")
    for name in files_in(folder):
        if name.endswith(".ipynb") and (name in kept or name not in handout.notebooks):
            try:
                lines += _update_notebook(copy, name, handout, backup)
            except NotebookError as error:
                lines.append(f"Left {name} alone: {error.cause}.")
                if name in kept:
                    lines.append("  For a fresh one, move it out of the folder and update again.")
                is_complete = False
    if backup.exists():
        lines.append(f"Your notebooks as they were before are in {backup.resolve()}")
    if backup.exists() or copy.updated:
        lines.append(OPEN_TABS)
    ending = f"The {'' if is_complete else 'rest of the '}course is up to date."
    return [*copy.report(), *lines, ending]


def _require_same_course(folder: Path, handout: Handout) -> None:
    """Refuse a folder with no record, unless it holds a download from this course."""
    titles = set()
    for name, path in files_in(folder).items():
        try:
            base = name.endswith(".ipynb") and _base_of(read_notebook(path), name, handout, folder)
        except NotebookError:
            continue
        if base:
            titles.add(base.course or handout.course.title)
    if not titles:
        raise no_copy_error(folder)
    if handout.course.is_bundled and (others := titles - {handout.course.title}):
        raise CourseError(
            f"{folder.resolve()} holds a notebook from another course, {min(others)!r}. Run the "
            "install line from that course's site, or name its folder with --course DIR."
        )


def _base_of(notebook: Notebook, name: str, handout: Handout, folder: Path) -> Base | None:
    """Return a notebook's base, or None if it came from no lecture.

    A lecture whose version is unknown gets a base with no cells, so every difference is a conflict.
    """
    if base := handout.base_of(notebook, name, read_record(folder).get("cells")):
        return base
    lecture = _lecture_for(base_for(notebook, name, ""), handout)
    return Base(lecture, []) if lecture else None


def _lecture_for(base: Base, handout: Handout) -> str:
    """Return the lecture's name today: the same, or that of the one with most of its cells."""
    if base.lecture in handout.bases:
        return base.lecture
    cells = {(cell.id, cell.hash) for cell in base.cells}
    renamed = [
        name
        for name, latest in handout.bases.items()
        if 2 * sum((cell.id, cell.hash) in cells for cell in latest.cells)
        > max(len(cells), len(latest.cells))
    ]
    return renamed[0] if len(renamed) == 1 else ""


def _update_notebook(copy: Destination, name: str, handout: Handout, backup: Path) -> list[str]:
    path = copy.folder / name
    notebook = read_notebook(path)
    base = _base_of(notebook, name, handout, copy.folder)
    if base is None:
        return []
    lecture = _lecture_for(base, handout)
    if not lecture:
        raise NotebookError(path, "the course no longer has this lecture")
    if base == handout.bases[lecture]:
        return []
    if path.is_symlink():
        raise NotebookError(path, "it is a link to a file elsewhere")

    result = merge(notebook, base, handout.notebooks[lecture], handout.bases[lecture])
    write_atomically(backup / name, path.read_bytes())
    if read_notebook(path) != notebook:
        raise NotebookError(path, "it was saved just now, during the update")
    # Work follows a lecture that the course has renamed, unless there is work under that name too.
    target = lecture if name == base.lecture and copy.is_replaceable(lecture) else name
    write_atomically(copy.folder / target, notebook_bytes(result.notebook))
    lines = _describe(result, target, backup / name)
    if target != name:
        path.unlink()
        lines.append(f"  The course has renamed {name}. Your work is now in {target}.")
    elif name != lecture:
        lines.append(f"  It is the lecture {lecture}, and keeps your name for it.")
    return lines


def _describe(result: Merge, name: str, saved: Path) -> list[str]:
    changes = {"new": result.added, "rewritten": result.rewritten, "dropped": result.dropped}
    changes["of yours kept"] = result.kept
    counts = ", ".join(f"{len(cells)} {what}" for what, cells in changes.items() if cells)
    lines = [f"Merged {name}" + (f" (cells: {counts})." if counts else ".")]
    lines += [
        f'  Changed by both you and the course: {title} (see the "Course update" note)'
        for title in result.conflicts
    ]
    if any(map(code, result.kept)) and any(map(code, result.rewritten + result.dropped)):
        lines.append(f"  The lecture's code has changed. If yours needs the old, see {saved}")
    return lines
