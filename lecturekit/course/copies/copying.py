"""Copying a course into a student's folder, without touching what they have changed."""

import os
from contextlib import suppress
from pathlib import Path

from .. import CourseError, command_line
from ..base import read_base
from ..destination import RECORD_NAME, Destination, file_hash, read_record
from ..handout import Handout
from ..modules import EXERCISES
from ..notebooks import NotebookError, read_notebook


def copy_course(folder: Path, handout: Handout) -> list[str]:
    """Write what is missing or unedited, and return lines that say what happened."""
    copy, kept = deliver(folder, handout)
    outdated = [name for name in kept if is_outdated(copy, name, handout)]
    withdrawn = [
        name
        for name in copy.record["files"]
        if name.endswith(".ipynb") and name not in handout.files and (folder / name).exists()
    ]
    lines = [f"The course is in {folder.resolve()}", *copy.report()]
    if edited := [name for name in kept if name not in outdated]:
        lines.append(f"Kept your changes to {', '.join(edited)}.")
    lines += [f"Kept your {name}. The course has a newer version." for name in outdated]
    lines += [f"Kept your {name}. The course has renamed or dropped it." for name in withdrawn]
    if outdated or withdrawn:
        update = command_line("update", folder)
        lines.append(f"To take what is new and keep your answers, run: {update}")
    return lines


def deliver(folder: Path, handout: Handout) -> tuple[Destination, list[str]]:
    """Write the course's files. Return the copy, and the files that the student has changed."""
    course, files = handout.course, handout.files
    course.refuse_inside(folder)
    copy = Destination(folder)
    copy.record["titles"] = sorted({*course_titles(folder), course.title})
    copy.record["course"] = "" if course.is_bundled else str(course.folder)
    kept = copy.write(files)
    # A module left under its old name would define its exercises a second time.
    dropped = copy.record["files"].keys() - files.keys()
    copy.remove(name for name in dropped if name.startswith(f"{EXERCISES}/"))
    return copy, kept


def is_outdated(copy: Destination, name: str, handout: Handout) -> bool:
    """Whether the course has changed a file since the student's version of it was handed out."""
    if name in handout.notebooks:
        with suppress(NotebookError):
            return read_base(read_notebook(copy.folder / name)) != handout.bases[name]
    return bool(copy.record["files"].get(name) != file_hash(handout.files[name]))


def course_of(folder: Path) -> Path | None:
    """Return the course that a working copy was made from, or None for the bundled one."""
    remembered = read_record(folder).get("course")
    if remembered and not os.path.isdir(remembered):
        raise CourseError(
            f"{folder} is a copy of the course in {remembered}, which is no longer there. "
            "Say where it is now, with --course DIR."
        )
    return Path(remembered) if remembered else None


def course_titles(folder: Path) -> list[str]:
    """Return each title that a folder's course has had, by its record or else its notebooks."""
    titles = list(read_record(folder).get("titles", []))
    for path in [] if (folder / RECORD_NAME).exists() else folder.glob("*.ipynb"):
        with suppress(NotebookError):
            titles += [base.course] if (base := read_base(read_notebook(path))) else []
    return titles


def no_copy_error(folder: Path) -> CourseError:
    """Return the error for a folder that holds nothing of the course."""
    return CourseError(
        f"there is no copy of the course in {folder.resolve()}. "
        f"Name the folder that holds yours, or make one with: {command_line('lab', folder)}"
    )
