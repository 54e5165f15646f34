"""A class's marks, as a CSV file and as lines for the terminal."""

import csv
import io
import os
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from ...statuses import FAILED, MISSING, NOT_ATTEMPTED, PASSED
from .. import CourseError
from ..destination import file_hash
from ..storage import write_atomically
from .layouts import Student

TOTALS = [PASSED, FAILED, NOT_ATTEMPTED, MISSING]
OUR_HEADER = re.compile(rf"\ufeffstudent,(\w+,)*{','.join(TOTALS)},notes\r?\n")
LONGEST_FIELD = 30_000  # Excel holds no more than 32,767 characters in a cell
MOST_SLIPS = 3  # printed for each exercise


@dataclass
class Row:
    """One student's status in each exercise, their likely slips, and the reasons."""

    student: Student
    statuses: dict[str, str]
    slips: dict[str, str]
    notes: list[str]


def check_target(path: Path) -> None:
    """Refuse a file that cannot take the marks, or that is not as `grade` wrote it."""
    if not os.access(path.parent, os.W_OK):
        raise CourseError(f"{path.parent} is not a folder that you can write to.")
    if not path.exists():
        return
    with path.open("r+b") as file:  # Windows refuses this while a spreadsheet has the file open
        content = file.read()
    saved = _hash_file(path)
    if content and not OUR_HEADER.match(content.decode(errors="replace")):
        cause = "is not a file that grade wrote"
    elif content and saved.exists() and saved.read_text() != file_hash(content):
        cause = "has been edited since grade wrote it"
    else:
        return
    raise CourseError(f"{path} {cause}, so it is not replaced. Give a new name.")


def write_csv(rows: list[Row], path: Path) -> None:
    """Write UTF-8 with the byte-order mark that Excel needs to recognise it."""
    identity = ["student", "id"] if any(row.student.id for row in rows) else ["student"]
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow([*identity, *rows[0].statuses, *TOTALS, "notes"])
    for row in rows:
        statuses = list(row.statuses.values())
        who = map(_as_text, row.student[: len(identity)])
        totals = map(statuses.count, TOTALS)
        writer.writerow([*who, *statuses, *totals, _as_text(" | ".join(row.notes))])
    check_target(path)
    content = text.getvalue().encode("utf-8-sig", errors="backslashreplace")
    write_atomically(path, content)
    write_atomically(_hash_file(path), file_hash(content).encode())


def describe_scores(rows: list[Row]) -> Iterator[str]:
    """Yield a line with each student's score."""
    labels = [f"{name} ({id})" if id else name for name, id in (row.student for row in rows)]
    width = max(map(len, labels))
    for label, row in zip(labels, rows, strict=True):
        statuses = list(row.statuses.values())
        notes = f"  (notes: {len(row.notes)})" if row.notes else ""
        yield f"{label:<{width}}  {statuses.count(PASSED)} of {len(statuses)} passed{notes}"


def describe_slips(rows: list[Row]) -> Iterator[str]:
    """Yield each exercise's commonest slips, with the number of students who made them."""
    for name in rows[0].statuses:
        failed = [row for row in rows if row.statuses[name] == FAILED]
        if failed:
            yield f"{name}: {len(failed)} of {len(rows)} failed"
        # A slip's first sentence names it. The rest is about one student's answer.
        slips = [row.slips.get(name, "no slip was recognised") for row in failed]
        counts = Counter(slip.partition(". ")[0].rstrip(".") for slip in slips)
        yield from (f"{count:>6}  {slip}" for slip, count in counts.most_common(MOST_SLIPS))


def _hash_file(path: Path) -> Path:
    return path.with_name(f".{path.name}.sha256")


def _as_text(value: str) -> str:
    """Keep a spreadsheet from running a value as a formula, even where it splits at semicolons."""
    return re.sub(r"(^|;)(?= *[-=+@])", r"\1'", " ".join(value.split()))[:LONGEST_FIELD]
