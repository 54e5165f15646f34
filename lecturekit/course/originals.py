"""Where the course's own notebooks and data are."""

from pathlib import Path

from . import CourseError

PACKAGE = Path(__file__).resolve().parents[1]
FIRST_LECTURE = "00_start_here.ipynb"


def course_folder() -> Path:
    """The originals: inside the package once installed, beside it in a checkout."""
    for folder in (PACKAGE / "notebooks", PACKAGE.parent / "notebooks"):
        if folder.is_dir():
            return folder
    raise CourseError(f"the notebooks are missing from {PACKAGE}. Install lecturekit again.")


def is_checkout() -> bool:
    """Whether the originals are an author's to edit, and not part of an installed package."""
    return course_folder().parent != PACKAGE


def course_files() -> dict[str, Path]:
    """Every file of the course, by its path inside the course, such as ``data/a.cnf``."""
    folder = course_folder()
    files = {path.relative_to(folder).as_posix(): path for path in folder.rglob("*")}
    return {
        name: path
        for name, path in sorted(files.items())
        if path.is_file() and not any(part.startswith((".", "__")) for part in name.split("/"))
    }


def lectures() -> list[Path]:
    """The original notebooks, in teaching order."""
    return [
        path for name, path in course_files().items() if name.endswith(".ipynb") and "/" not in name
    ]


def refuse_originals(folder: Path) -> None:
    """Stop a command from writing its results among the originals."""
    if folder.resolve().is_relative_to(course_folder()):
        raise CourseError(
            f"{folder} is where the course's originals are kept. "
            "Choose another folder, such as my-course."
        )
