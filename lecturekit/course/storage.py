"""Listing a user's files, and writing a file atomically."""

import os
import shutil
import uuid
from pathlib import Path

BACKUPS = "before-update"
IGNORED = {BACKUPS, "__MACOSX", "__pycache__", "site-packages", "Thumbs.db", "desktop.ini"}


def is_ignored(name: str) -> bool:
    """Whether a file or folder of this name is hidden, a backup, or made by some tool."""
    return name.startswith(".") or name in IGNORED


def files_in(folder: Path) -> dict[str, Path]:
    """Return the files at any depth that are not ignored, by relative path, such as ``a/b.py``."""
    paths = []
    for parent, folders, files in os.walk(folder):
        folders[:] = [name for name in folders if not is_ignored(name)]
        paths += [Path(parent, name) for name in files if not is_ignored(name)]
    return {path.relative_to(folder).as_posix(): path for path in sorted(paths)}


def write_atomically(path: Path, content: bytes) -> None:
    """Put ``content`` at ``path`` in one step. An interruption leaves what was there before."""
    path.parent.mkdir(parents=True, exist_ok=True)
    temporary = path.with_name(f".lecturekit-{uuid.uuid4().hex}.tmp")
    try:
        with temporary.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if path.is_file():
            shutil.copymode(path, temporary)
        os.replace(temporary, path)
    except OSError as error:
        # The temporary name would mean nothing to the user.
        raise OSError(error.errno, error.strerror, str(path)) from error
    finally:
        temporary.unlink(missing_ok=True)
