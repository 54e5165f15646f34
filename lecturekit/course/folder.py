"""A course: a folder of notebooks, with their exercises and data, described by course.toml."""

import re
import tomllib
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..data import BUNDLED_COURSE
from ..decoding import decode
from . import CourseError
from .storage import files_in, is_ignored

SETTINGS_NAME = "course.toml"
TEXT_SETTINGS = ("title", "description", "repository")
LIST_SETTINGS = ("lectures", "core", "files")


@dataclass(frozen=True)
class Course:
    """What course.toml says of a folder.

    Attributes:
        lectures: The original notebooks, in teaching order. Some may be the bundled course's.
        core: The lectures that nobody should skip.
        files: The other files that course.toml names, by their paths in the folder.
    """

    folder: Path
    title: str
    description: str
    repository: str
    lectures: list[Path]
    core: list[Path]
    files: list[str]

    @property
    def is_bundled(self) -> bool:
        """Whether this is the course that comes with the package."""
        return self.folder == BUNDLED_COURSE

    def refuse_inside(self, path: Path) -> None:
        """Stop a command from using a place among the originals, which students may be sent."""
        for folder in (self.folder, BUNDLED_COURSE):
            if path.resolve().is_relative_to(folder):
                raise CourseError(
                    f"{path} is among the course's originals. Choose a place outside {folder}."
                )


def read_course(folder: Path | None = None) -> Course:
    """Return the course in ``folder``, or else the one that comes with the package.

    Any fault in course.toml is an error, since a guess could hand out what it withholds.
    """
    folder = (folder or BUNDLED_COURSE).resolve()
    path = folder / SETTINGS_NAME
    if not path.is_file():
        raise CourseError(
            f"there is no course in {folder}. A course is a folder of notebooks with a "
            f'{SETTINGS_NAME}, which needs only one line: title = "My course"'
        )
    try:
        settings = _checked(tomllib.loads(decode(path.read_bytes())))
        own = _notebooks_in(folder)
        lectures = own
        if "lectures" in settings:
            lectures = _named(settings["lectures"], own, _notebooks_in(BUNDLED_COURSE))
        if not lectures:
            raise ValueError("the course has no lecture")
        return Course(
            folder,
            title=settings.get("title") or folder.name,
            description=settings.get("description", ""),
            repository=settings.get("repository", ""),
            lectures=lectures,
            core=_named(settings.get("core", []), lectures),
            files=[name for entry in settings.get("files", []) for name in _glob(folder, entry)],
        )
    except ValueError as error:
        raise CourseError(f"{path} cannot be used: {error}.") from error


def lectures_called(name: str, lectures: Iterable[Path]) -> list[Path]:
    """Return the lectures with this file name, with or without its ending, or with this number."""
    whole_name = re.escape(name.removesuffix(".ipynb"))
    pattern = rf"0*{int(name)}(\D.*)?" if name.isdecimal() else whole_name
    return [path for path in lectures if re.fullmatch(pattern, path.stem)]


def _checked(settings: dict[str, Any]) -> dict[str, Any]:
    for key, value in settings.items():
        if key not in TEXT_SETTINGS + LIST_SETTINGS:
            known = ", ".join(TEXT_SETTINGS + LIST_SETTINGS)
            raise ValueError(f"{key!r} is not a setting. The settings are {known}")
        if not isinstance(value, str if key in TEXT_SETTINGS else list):
            wanted = "text in quotes" if key in TEXT_SETTINGS else 'a list, such as ["01", "02"]'
            raise ValueError(f"{key} must be {wanted}, but it is {value!r}")
    return settings


def _named(names: list[object], *sources: list[Path]) -> list[Path]:
    """Return the one lecture that each name means, from the first source that has any."""
    chosen = []
    for name in map(str, names):
        found = next(filter(None, (lectures_called(name, source) for source in sources)), [])
        if not found:
            raise ValueError(f"it lists {name!r}, but there is no such lecture")
        if len(found) > 1:
            choices = " or ".join(path.name for path in found)
            raise ValueError(f"{name!r} could mean {choices}. List the whole file name")
        chosen += found
    return list(dict.fromkeys(chosen))


def _glob(folder: Path, entry: object) -> list[str]:
    """Return the files that one entry of ``files`` names: a file, a folder or a pattern."""
    pattern = Path(str(entry))
    paths: list[Path] = []
    if pattern.parts and not pattern.anchor and ".." not in pattern.parts:
        for path in sorted(folder.glob(str(pattern))):
            paths += files_in(path).values() if path.is_dir() else [path]
    names = [path.relative_to(folder).as_posix() for path in paths]
    if visible := [name for name in names if not any(map(is_ignored, name.split("/")))]:
        return visible
    raise ValueError(f"files lists {entry!r}, but there is no such file inside {folder}")


def _notebooks_in(folder: Path) -> list[Path]:
    """Return a folder's notebooks by name, with ``lecture2`` before ``lecture10``."""
    paths = [path for path in folder.glob("*.ipynb") if not is_ignored(path.name)]
    return sorted(paths, key=lambda path: re.sub(r"\d+", lambda n: n[0].zfill(20), path.name))
