"""The ways in which a class's download is laid out, and whose each file is in each of them."""

import os
import re
from collections import defaultdict
from contextlib import suppress
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from ...decoding import decode

# Each pattern is the name of a student's file or folder, at any depth. "file" is their own name
# for the file. Canvas is last, since its names hold no word that gives them away.
PATTERNS = {
    "moodle": r"(?P<name>.*?)_(?P<id>\d+)_assignsubmission_[a-z]+_?(?P<file>.*)",
    "blackboard": r"(?P<name>.+?)_attempt_\d{4}(-\d\d){5}(_(?P<file>.+)|\.txt)",
    "brightspace": r"(?P<id>\d+)-\d+ - (?P<name>.+?) - .*?\d.*?( - (?P<file>.+))?",
    "gradescope": r"(?P<name>submission_(?P<id>\d+))",
    "canvas": r"(?:LATE_)?(?P<name>.+?)_(?:(?i:late)_)?(?P<id>(?<=^anon_)[^\W_]+|(?<=^anon_LATE_)"
    r"[^\W_]+|(?<=^LATE_anon_)[^\W_]+|\d+)_(?:\d+_|(?=text\.|link\.))(?P<file>.*\.\w+)",
}
FOLDERS = "folders"  # a folder, a zip or a file for each student
FILES = "files"  # a notebook for each student, at any depth
LAYOUTS = [*PATTERNS, FOLDERS, FILES]


class Student(NamedTuple):
    """Whose a row is. Both parts tell students apart, and the id may be empty."""

    name: str
    id: str = ""


# A student's files: each one's path in the download, and the path that they gave it.
Paths = dict[PurePosixPath, PurePosixPath]
Reading = dict[Student, Paths]


def read_by_pattern(layout: str, files: dict[PurePosixPath, Path]) -> Reading:
    """Return the files whose paths follow a course platform's pattern."""
    reading: Reading = defaultdict(dict)
    for path in files:
        for depth, part in enumerate(path.parts):
            if match := re.fullmatch(PATTERNS[layout], part):
                fields = match.groupdict("")
                own = PurePosixPath(fields.get("file") or part, *path.parts[depth + 1 :])
                reading[Student(fields["name"], fields.get("id", ""))][path] = own
                break
    if layout == "blackboard":
        return _with_blackboard_names(reading, files)
    return _with_gradescope_names(reading, files) if layout == "gradescope" else dict(reading)


def read_by_folder(root: PurePosixPath, paths: list[PurePosixPath]) -> Reading:
    """Return a student for each folder in ``root``, and each file name without its ending."""
    reading: Reading = defaultdict(dict)
    for path in paths:
        if root in path.parents:
            own = path.relative_to(root)
            is_folder = len(own.parts) > 1 and not own.parts[0].lower().endswith(".zip")
            reading[Student(own.parts[0] if is_folder else _stem(own.parts[0]))][path] = own
    return dict(reading)


def read_by_file(root: PurePosixPath, notebooks: list[PurePosixPath]) -> Reading:
    """Return a student for each notebook, named by its path in ``root``."""
    own = {path: path.relative_to(root) for path in notebooks}
    return {Student(str(own[path]).removesuffix(".ipynb")): {path: own[path]} for path in own}


def _stem(name: str) -> str:
    return re.sub(r"(?i)(\.ipynb)?\.[^.]*$", "", name)


def _with_blackboard_names(reading: Reading, files: dict[PurePosixPath, Path]) -> Reading:
    """A file's name starts with TITLE_USER, and a receipt beside it has the student's name."""
    title = os.path.commonprefix([student.name for student in reading]).rpartition("_")[0]
    named: Reading = defaultdict(dict)
    for student, paths in reading.items():
        receipts = [
            path for path, own in paths.items() if re.search(r"_attempt_[\d-]+\.txt$", str(own))
        ]
        known = Student(student.name.removeprefix(f"{title}_"))
        with suppress(IndexError, ValueError):
            name, user = re.findall(
                r"^\w+: (.*) \((.+)\)", decode(files[receipts[0]].read_bytes())
            )[0]
            known = Student(name, user) if student.name.endswith(user) else known
        named[known] |= paths
    return dict(named)


def _with_gradescope_names(reading: Reading, files: dict[PurePosixPath, Path]) -> Reading:
    """The names are in submission_metadata.yml. Each member of a group gets a row."""
    import yaml

    submitters = {}
    for path in (path for path in files if path.name == "submission_metadata.yml"):
        with suppress(yaml.YAMLError, AttributeError, KeyError, TypeError):
            # This loader builds nothing but text, lists and dicts, whatever tags the file has.
            for folder, about in yaml.load(files[path].read_bytes(), yaml.BaseLoader).items():
                submitters[folder] = [
                    Student(each[":name"], each.get(":sid") or each.get(":email") or folder)
                    for each in about[":submitters"]
                ]
    named: Reading = defaultdict(dict)
    for student, paths in reading.items():
        for known in submitters.get(student.name) or [student]:
            named[known] |= paths
    return dict(named)
