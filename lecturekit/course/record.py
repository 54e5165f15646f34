"""The record of which version of each file was copied into a working folder.

It only ever gives leave to replace a file that is provably unedited, so a record
that is missing, damaged or from a later release can cost nobody their work.
"""

import hashlib
import json
from pathlib import Path

from .storage import write_whole

RECORD_NAME = ".lecturekit.json"
FORMAT = 1


def fingerprint(content: bytes) -> str:
    """What the record stores to recognise ``content``."""
    return hashlib.sha256(content).hexdigest()


def read_record(folder: Path) -> dict[str, str]:
    """The fingerprint of each file as it was copied, or nothing if that is not known."""
    match _load(folder):
        case {"format": int(number), "files": dict(files)} if number == FORMAT:
            return {name: value for name, value in files.items() if isinstance(value, str)}
    return {}


def write_record(folder: Path, files: dict[str, str]) -> None:
    """Store the fingerprints, unless they are there already or a later release keeps the record."""
    record = {"format": FORMAT, "files": files}
    stored = _load(folder)
    match stored:
        case {"format": int(number)} if number > FORMAT:
            return
    if stored != record:
        text = json.dumps(record, indent=1, sort_keys=True)
        write_whole(folder / RECORD_NAME, f"{text}\n".encode())


def _load(folder: Path) -> object:
    try:
        return json.loads((folder / RECORD_NAME).read_bytes())
    except (OSError, ValueError, RecursionError):
        return None
