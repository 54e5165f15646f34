"""Listing the files in a class's download, with its zips unpacked within limits."""

import shutil
import tempfile
import unicodedata
import zipfile
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath, PureWindowsPath

from .. import CourseError
from ..storage import files_in, is_ignored

# A browser may have added an ending of its own.
NOTEBOOK_ENDINGS = (".ipynb", ".ipynb.json", ".ipynb.txt")
MOST_WRAPPING_ZIPS = 3


@dataclass(frozen=True)
class Limit:
    """The most that a zip may hold, once it is unpacked."""

    megabytes: int
    files: int


CLASS_LIMIT = Limit(megabytes=4000, files=50_000)
STUDENT_LIMIT = Limit(megabytes=200, files=2000)


@dataclass
class Download:
    """Each file by its path in the download, where a zip counts as a folder.

    Attributes:
        files: Where each file can be read.
        errors: Why a zip was not opened. It stays among the files.
    """

    files: dict[PurePosixPath, Path]
    errors: dict[PurePosixPath, str] = field(default_factory=dict)

    @property
    def notebooks(self) -> list[PurePosixPath]:
        """The paths of the notebooks."""
        return [path for path in self.files if is_notebook(path.name)]

    @property
    def zips(self) -> list[PurePosixPath]:
        """The paths of the zips that have not been unpacked."""
        return [path for path in self.files if path.suffix.lower() == ".zip"]

    def unpack(self, path: PurePosixPath, scratch: Path, limit: Limit) -> None:
        """Replace a zip by its contents."""
        members = _unpacked(self.files[path], path.name, scratch, limit)
        self.files |= {path / inner: file for inner, file in members.items()}
        del self.files[path]


def is_notebook(name: str) -> bool:
    """Whether a file of this name is a notebook."""
    return name.lower().endswith(NOTEBOOK_ENDINGS)


def open_download(source: Path, scratch: Path) -> Download:
    """Return the files in a folder or a zip. Zips are unpacked into ``scratch``."""
    if source.is_dir():
        download = Download({_normalised(name): file for name, file in files_in(source).items()})
    elif source.suffix.lower() == ".zip" and source.is_file():
        download = Download(_unpacked(source, source.name, scratch, CLASS_LIMIT))
    else:
        raise CourseError(f"{source} is not a folder or a zip. Give one with the students' work.")
    for _ in range(MOST_WRAPPING_ZIPS):
        if len(download.zips) == 1 and not download.notebooks:
            download.unpack(download.zips[0], scratch, CLASS_LIMIT)
    for path in download.zips:
        try:
            download.unpack(path, scratch, STUDENT_LIMIT)
        except CourseError as error:
            download.errors[path] = str(error)
    return download


def _unpacked(file: Path, name: str, scratch: Path, limit: Limit) -> dict[PurePosixPath, Path]:
    """Files are stored by number, so no two names can collide on a disk that ignores case."""
    folder, files = Path(tempfile.mkdtemp(dir=scratch)), {}
    try:
        with zipfile.ZipFile(file) as archive:
            for number, (path, member) in enumerate(_members(archive, limit).items()):
                files[path] = folder / str(number)
                with archive.open(member) as packed, files[path].open("wb") as unpacked:
                    shutil.copyfileobj(packed, unpacked)
    except Exception as error:  # each compression method, and a password, has an error of its own
        raise CourseError(f"{name} was not opened: {error}.") from error
    # Zipping a folder wraps its contents in one more, of the same name.
    stem = PurePosixPath(name).stem
    if all(path.parts[:-1][:1] == (stem,) for path in files):
        return {path.relative_to(stem): each for path, each in files.items()}
    return files


def _members(archive: zipfile.ZipFile, limit: Limit) -> dict[PurePosixPath, zipfile.ZipInfo]:
    """Return the files worth unpacking. zipfile never reads past the size that one declares."""
    members = {}
    for member in archive.infolist():
        name = member.filename.replace("\\", "/")
        with suppress(UnicodeError):  # macOS writes UTF-8 without saying so
            name = name.encode("cp437").decode()
        path = _normalised(name)
        if path.anchor or any(part == ".." or PureWindowsPath(part).drive for part in path.parts):
            raise ValueError(f"its path {member.filename!r} leads outside it")
        if not name.endswith("/") and not any(map(is_ignored, path.parts)):
            if path in members:
                raise ValueError(f"it holds two files called {name!r}")
            members[path] = member
    if len(members) > limit.files:
        raise ValueError(f"it holds {len(members):,} files, and the limit is {limit.files:,}")
    megabytes = sum(member.file_size for member in members.values()) / 1e6
    if megabytes > limit.megabytes:
        raise ValueError(f"it holds {megabytes:,.0f} MB, and the limit is {limit.megabytes:,} MB")
    return members


def _normalised(name: str) -> PurePosixPath:
    return PurePosixPath(unicodedata.normalize("NFC", name))  # macOS stores accents separately
