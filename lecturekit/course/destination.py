"""A folder that we write into and its owner edits: a working copy, or a site.

Its record holds the SHA-256 of each file as we wrote it. Only a file that still has that hash is
replaced or removed, so a record that is missing or damaged can cost nobody their work.
"""

import codecs
import hashlib
import json
import os
from collections.abc import Container, Iterable, Mapping
from pathlib import Path, PurePosixPath
from typing import Any

from . import CourseError
from .storage import write_atomically

RECORD_NAME = ".lecturekit.json"
FORMAT = 1


def read_record(folder: Path) -> dict[str, Any]:
    """Return a folder's record, or an empty one if it has none that this release can read."""
    try:
        record = json.loads((folder / RECORD_NAME).read_bytes())
    except (OSError, ValueError):
        record = None
    match record:
        case {"format": int(number), "files": dict()} if number == FORMAT:
            return dict(record)
        case {"format": int(number)} if number > FORMAT:
            raise CourseError(f"{folder} was written by a later lecturekit. Upgrade this one.")
    return {"format": FORMAT, "files": {}}


class Destination:
    """Writes files into a folder, which it creates, and never over what its owner has changed.

    Attributes:
        record: What is saved as the folder's record.
        added, updated: The files that have been written so far.
    """

    def __init__(self, folder: Path) -> None:
        existing = next(path for path in (folder, *folder.parents) if os.path.lexists(path))
        if not existing.is_dir():
            raise CourseError(f"{existing} is not a folder. Give the name of one, new or existing.")
        if not os.access(existing, os.W_OK):
            raise CourseError(
                f"{existing.resolve()} is read-only. Choose a folder you can write to."
            )
        folder.mkdir(parents=True, exist_ok=True)
        self.folder, self.record = folder, read_record(folder)
        self.added: list[str] = []
        self.updated: list[str] = []

    def is_replaceable(self, name: str) -> bool:
        """Whether this file is missing, or still as we wrote it."""
        path = self.folder / name
        if path.is_symlink():
            return False
        return not path.exists() or self.record["files"].get(name) in _hashes_at(path)

    def free_name(self, name: str, taken: Container[str] = ()) -> str:
        """Return ``name``, or ``a.new.csv`` if ``a.csv`` is taken or is the owner's."""
        path = PurePosixPath(name)
        while str(path) in taken or not self.is_replaceable(str(path)):
            path = path.with_stem(f"{path.stem}.new")
        return str(path)

    def write(self, files: Mapping[str, bytes]) -> list[str]:
        """Write the files, and return those that were kept because the owner has changed them."""
        kept = []
        try:
            for name, content in files.items():
                path, latest = self.folder / name, file_hash(content)
                if latest not in _hashes_at(path):
                    if not self.is_replaceable(name):
                        kept.append(name)
                        continue
                    (self.updated if path.exists() else self.added).append(name)
                    write_atomically(path, content)
                self.record["files"][name] = latest
        finally:
            self.save_record()
        return kept

    def remove(self, names: Iterable[str]) -> list[str]:
        """Delete files that we wrote, and return those that were kept because they were edited."""
        kept = []
        for name in sorted(names):
            path = self.folder / name
            if not self.is_replaceable(name) or self.folder.resolve() not in path.resolve().parents:
                kept.append(name)
                continue
            path.unlink(missing_ok=True)
            del self.record["files"][name]
            for parent in path.parents[: name.count("/")]:
                if parent.is_dir() and not any(parent.iterdir()):
                    parent.rmdir()
        self.save_record()
        return kept

    def save_record(self) -> None:
        """Store the record, unless it is there already."""
        if self.record != read_record(self.folder):
            text = json.dumps(self.record, indent=1, sort_keys=True)
            write_atomically(self.folder / RECORD_NAME, f"{text}\n".encode())

    def report(self) -> list[str]:
        """Return lines that say what was written."""
        return [
            f"{verb} {', '.join(names) if len(names) <= 3 else f'{len(names)} files'}."
            for verb, names in (("Added", self.added), ("Updated", self.updated))
            if names
        ]


def file_hash(content: bytes) -> str:
    """Return what the record stores for a file."""
    return hashlib.sha256(content).hexdigest()


def _hashes_at(path: Path) -> list[str]:
    """Return each hash that a file may have had before git or an editor changed its line ends."""
    if not path.is_file():
        return []
    content = path.read_bytes()
    unix = content.removeprefix(codecs.BOM_UTF8).replace(b"\r\n", b"\n")
    return [file_hash(form) for form in {content, unix, unix.replace(b"\n", b"\r\n")}]
