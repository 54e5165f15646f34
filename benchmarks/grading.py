"""Time `lecturekit grade` against marking by running each whole notebook in a kernel.

The peer is nbclient, one notebook after another. Both mark the same generated class, whose
answers are right, wrong or blank at random, and their marks must agree. A class ten times
the size then shows whether the memory stays level.
"""

import argparse
import csv
import json
import random
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import nbclient
import nbformat
import psutil

import lecturekit as lk
from lecturekit.course.folder import read_course
from lecturekit.course.handout import hand_out
from lecturekit.course.notebooks import answered_names

MARKING = """
import json, lecturekit as lk
names = [name for name in lk.exercise_names() if name in globals()]
print(json.dumps({name: lk.check(name, globals()[name]).status for name in names}))
"""

Marks = dict[str, dict[str, str]]


def make_class(folder: Path, lecture: Path, students: int) -> None:
    draw, given = random.Random(0), hand_out(read_course()).files
    for student in range(students):
        notebook = nbformat.reads(given[lecture.name].decode(), as_version=4)
        stubs = {name: cell for cell in notebook.cells for name in answered_names(cell)}
        for name, cell in stubs.items():
            right, wrong = lk.solution(name).code, f"def {name}(*arguments):\n    qp.Y(0)"
            if answer := draw.choices([right, wrong, None], weights=[7, 2, 1])[0]:
                cell["source"] = f'{answer}\n\nlk.check("{name}", {name})'
        home = folder / f"student{student:02}"
        for name, content in given.items():
            if not name.endswith(".ipynb"):
                (home / name).parent.mkdir(parents=True, exist_ok=True)
                (home / name).write_bytes(content)
        nbformat.write(notebook, home / lecture.name)


def by_kernels(folder: Path) -> Marks:
    marks = {}
    for path in sorted(folder.glob("*/*.ipynb")):
        notebook = nbformat.read(path, as_version=4)
        notebook.cells.append(nbformat.v4.new_code_cell(MARKING))
        nbclient.execute(notebook, cwd=str(path.parent), timeout=120, allow_errors=True)
        marks[path.parent.name] = json.loads(notebook.cells[-1].outputs[-1].text.splitlines()[-1])
    return marks


def by_command(folder: Path, *flags: str) -> Marks:
    file = folder / "marks.csv"
    command = [sys.executable, "-m", "lecturekit", "grade", str(folder), "--csv", str(file)]
    subprocess.run([*command, *flags], check=True, capture_output=True)
    rows = csv.DictReader(file.read_text("utf-8-sig").splitlines())
    names = lk.exercise_names()
    return {row["student"]: {name: row[name] for name in row if name in names} for row in rows}


def peak_megabytes(folder: Path) -> float:
    """The most memory that the command and its kernels hold at once, with shared pages split."""
    command = ["-m", "lecturekit", "grade", str(folder), "--csv", str(folder / "marks.csv")]
    quiet = subprocess.DEVNULL
    process, peak = psutil.Popen([sys.executable, *command], stdout=quiet, stderr=quiet), 0
    while process.poll() is None:
        with suppress(psutil.Error):
            family = [process, *process.children(recursive=True)]
            peak = max(peak, sum(member.memory_full_info().pss for member in family))
        time.sleep(0.2)
    return peak / 1e6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=30)
    parser.add_argument("--lecture", type=int, default=7)
    arguments = parser.parse_args()
    lecture = read_course().lectures[arguments.lecture]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        make_class(folder, lecture, arguments.students)
        print(f"{arguments.students} students, {lecture.name}")
        start = time.perf_counter()
        expected = by_kernels(folder)
        peer = time.perf_counter() - start
        print(f"{'a kernel for each notebook':<28}{peer:7.1f} s")
        for flags in ([], ["--jobs", "1"]):
            start = time.perf_counter()
            marks = by_command(folder, *flags)
            seconds = time.perf_counter() - start
            if marks != expected:
                sys.exit(f"The marks differ.\nKernels: {expected}\nCommand: {marks}")
            label = " ".join(["lecturekit grade", *flags])
            print(f"{label:<28}{seconds:7.1f} s   {seconds / peer:.2f} of the time")
        statuses = [status for row in expected.values() for status in row.values()]
        print(f"All {len(statuses)} marks agree; {statuses.count('passed')} are passes.")
        for students in (arguments.students, 10 * arguments.students):
            make_class(folder, lecture, students)
            print(f"Peak memory with {students} students: {peak_megabytes(folder):.0f} MB")


if __name__ == "__main__":
    main()
