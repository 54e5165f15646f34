"""Bringing a student's folder up to the current course, with their work kept in it."""

import time
from pathlib import Path

from ..base import Base, base_for
from ..destination import RECORD_NAME, Destination, file_hash, read_record
from ..handout import Handout
from ..modules import EXERCISES
from ..notebooks import Notebook, NotebookError, code, notebook_bytes, read_notebook
from ..storage import BACKUPS, files_in, write_atomically
from .copying import course_titles, deliver, is_outdated, no_copy_error
from .merging import Merge, merge

OPEN_TABS = (
    "If a notebook is open in JupyterLab, close it. If you are asked to save it, do so,\n"
    "choose Overwrite, and update again: that keeps what you had not yet saved."
)


def update_course(folder: Path, handout: Handout) -> list[str]:
    """Merge each notebook that came from a lecture, copy the rest, and say what happened."""
    is_lecture = (name in handout.notebooks for name in files_in(folder))
    if not ((folder / RECORD_NAME).exists() or course_titles(folder) or any(is_lecture)):
        raise no_copy_error(folder)
    copy, kept = deliver(folder, handout)
    backup = folder / BACKUPS / time.strftime("%Y-%m-%d_%H.%M.%S")
    while backup.exists():
        backup = backup.with_name(f"{backup.name}+")

    lines, is_complete = [], True
    for name in kept:
        if name not in handout.notebooks and is_outdated(copy, name, handout):
            lines += _update_file(copy, name, handout, backup)
    for name in files_in(folder):
        if name.endswith(".ipynb") and (name in kept or name not in handout.notebooks):
            try:
                lines += _update_notebook(copy, name, handout, backup)
            except NotebookError as error:
                lines.append(f"Left {name} alone: {error.cause}.")
                if name in kept:
                    lines.append("  For a fresh one, move it out of the folder and update again.")
                is_complete = False
    copy.write({name: handout.files[name] for name in kept if not (folder / name).exists()})
    if backup.exists():
        lines.append(f"Your files as they were before are in {backup.resolve()}")
    if backup.exists() or copy.updated:
        lines.append(OPEN_TABS)
    ending = f"The {'' if is_complete else 'rest of the '}course is up to date."
    return [*copy.report(), *lines, ending]


def _update_file(copy: Destination, name: str, handout: Handout, backup: Path) -> list[str]:
    """Deal with a file, other than a notebook, that both the student and the course changed."""
    path, latest = copy.folder / name, handout.files[name]
    if name.startswith(f"{EXERCISES}/") and path.is_file():  # two versions would clash
        write_atomically(backup / name, path.read_bytes())
        path.unlink()
        return []
    spare = copy.free_name(name, taken=handout.files)
    copy.record["files"][name] = file_hash(latest)
    copy.write({spare: latest})
    return [f"Kept your {name}. The course's version is next to it, as {spare}."]


def _base_of(notebook: Notebook, name: str, handout: Handout, folder: Path) -> Base | None:
    """Return a notebook's base, or None if it came from no lecture.

    A lecture whose version is unknown gets a base with no cells, so every difference is a conflict.
    """
    if base := handout.base_of(notebook, name, read_record(folder).get("cells")):
        return base
    lecture = _lecture_for(base_for(notebook, name, ""), handout)
    return Base(lecture, []) if lecture else None


def _lecture_for(base: Base, handout: Handout) -> str:
    """Return the lecture's name today: that of the one with its cells, or else the same name.

    A lecture that began as a duplicate of another has its ids, so a third must be unchanged too.
    """
    hashes, matches = {cell.id: cell.hash for cell in base.cells}, []
    for name, latest in handout.bases.items():
        shared = [hashes[cell.id] == cell.hash for cell in latest.cells if cell.id in hashes]
        size = max(len(hashes), len(latest.cells))
        if 2 * len(shared) > size and 3 * sum(shared) >= size:
            matches.append((sum(shared), name == base.lecture, name))
    if matches:
        return max(matches)[-1]
    return base.lecture if base.lecture in handout.bases else ""


def _update_notebook(copy: Destination, name: str, handout: Handout, backup: Path) -> list[str]:
    path = copy.folder / name
    notebook = read_notebook(path)
    base = _base_of(notebook, name, handout, copy.folder)
    if base is None:
        return []
    if base.course and base.course not in copy.record["titles"]:
        raise NotebookError(path, f"it is from another course, {base.course!r}")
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
    target = copy.free_name(lecture) if name == base.lecture != lecture else name
    write_atomically(copy.folder / target, notebook_bytes(result.notebook))
    lines = _describe(result, target, backup / name)
    if result.conflicts and not base.cells:
        lines.append("  Its version is unknown, so every difference is taken for your change.")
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
