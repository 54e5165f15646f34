"""Marking a class: sharing out the notebooks, and gathering each student's marks in a row."""

import tempfile
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath

import psutil
from tqdm import tqdm

from ...data import BUNDLED_COURSE
from ...exercises.catalogue import Catalogue
from ...statuses import FAILED, MISSING, NOT_ATTEMPTED
from .. import CourseError
from ..copies.progress import answers_in_prose
from ..folder import lectures_called
from ..handout import Handout
from ..modules import EXERCISES
from ..notebooks import NotebookError, checked_names, read_notebook
from ..processes import core_count
from ..storage import files_in
from .archives import Download, is_notebook, open_download
from .kernel import Verdict
from .layouts import Paths, Student
from .marks import Marks, mark
from .roster import find_students
from .runner import Limits, run_cells
from .spreadsheet import Row


def grade(
    source: Path,
    handout: Handout,
    limits: Limits,
    *,
    jobs: int | None = None,
    only: Sequence[str] = (),
    layout: str | None = None,
    ignored: Path | None = None,
) -> list[Row]:
    """Return a row for each student in a folder or a zip, and print how it was read.

    The columns are the exercises of the lectures in ``only``, or else of every lecture that was
    handed in. ``ignored`` is a file that is no student's, such as the last run's marks.
    """
    with tempfile.TemporaryDirectory(prefix="lecturekit-", ignore_cleanup_errors=True) as scratch:
        download = open_download(source, Path(scratch))
        download.files = {
            path: file
            for path, file in download.files.items()
            if not (ignored and file.resolve() == ignored.resolve())
        }
        if not download.notebooks:
            raise CourseError(
                " ".join([f"{source} holds no notebooks.", *download.errors.values()])
            )
        layout, students = find_students(download, list(handout.notebooks), layout)
        print(f"Layout: {layout}. Students found: {len(students)}.")
        exercises, unjudged = _with_judges(_chosen_exercises(handout, only), handout)
        grader = _Grader(download, handout, exercises, limits)
        tasks = {
            path: partial(grader.mark_notebook, path, paths)
            for paths in students.values()
            for path in paths
            if is_notebook(path.name)
        }
        results = dict(zip(tasks, _run_all(list(tasks.values()), limits, jobs), strict=True))

    lectures = {exercises[name] for marks in results.values() for name in marks.verdicts}
    if not lectures:
        wanted = ", ".join(only) or handout.course.title
        raise CourseError(
            f"no notebook in {source} holds an exercise of {wanted!r}. "
            f"For another course, give its folder with --course DIR. {' '.join(unjudged)}".strip()
        )
    columns = [name for name, lecture in exercises.items() if only or lecture in lectures]
    rows = [grader.row(each, paths, results, columns) for each, paths in students.items()]
    for row in rows:
        row.notes += unjudged
    return sorted(rows, key=lambda row: (row.student.name.casefold(), row.student))


def _chosen_exercises(handout: Handout, only: Sequence[str]) -> dict[str, str]:
    wanted = set()
    for name in only:
        found = lectures_called(name, handout.course.lectures)
        if not found:
            raise CourseError(f"the course has no lecture {name!r}. For lecture 7, write 07.")
        wanted |= {path.name for path in found}
    return {name: file for name, file in handout.exercises.items() if file in wanted or not only}


def _with_judges(exercises: dict[str, str], handout: Handout) -> tuple[dict[str, str], list[str]]:
    """Leave out, and name, the exercises that the lecturer's own modules cannot judge."""
    catalogue, judged, unjudged = Catalogue(handout.course.folder / EXERCISES), {}, []
    for name, lecture in exercises.items():
        try:
            catalogue.find(name)
            judged[name] = lecture
        except ValueError as error:
            unjudged.append(f"Not marked: {error}")
    return judged, unjudged


def _run_all(tasks: list[Callable[[], Marks]], limits: Limits, jobs: int | None) -> list[Marks]:
    room = int(psutil.virtual_memory().available / (limits.megabytes * 1e6))
    with ThreadPoolExecutor(jobs or max(1, min(core_count(), room))) as pool:
        futures = [pool.submit(task) for task in tasks]
        try:
            for future in tqdm(as_completed(futures), "Grading", len(tasks), unit="notebook"):
                future.result()
        except BaseException:
            limits.cancelled.set()
            pool.shutdown(cancel_futures=True)
            raise
    return [future.result() for future in futures]


@dataclass
class _Grader:
    """Marks the ``exercises`` in one download. A student's `Paths` come from its layout."""

    download: Download
    handout: Handout
    exercises: dict[str, str]
    limits: Limits

    def mark_notebook(self, path: PurePosixPath, paths: Paths) -> Marks:
        try:
            notebook = read_notebook(self.download.files[path])
        except NotebookError as error:
            return Marks(notes=[f"unreadable: {error.cause}"])
        own = self.handout.students_cells(notebook, self.handout.base_of(notebook, path.name))
        judges = self.handout.course.folder / EXERCISES
        checked, marks = set(checked_names(*notebook["cells"])), Marks()
        if not checked or not checked.isdisjoint(self.exercises):
            files = self._files_beside(path, paths)
            run = partial(run_cells, files=files, judges=judges, limits=self.limits)
            marks = mark(notebook["cells"], own, self.exercises, run)
        for name in self.exercises.keys() & answers_in_prose(own, self.handout):
            marks.add(Verdict(name, NOT_ATTEMPTED))
            marks.notes.append(f"{name}: an answer is in a cell that is not code, and did not run")
        if unknown := ", ".join(sorted(checked - self.handout.exercises.keys())):
            marks.notes.append(f"this course has no {unknown}. Is --course DIR missing?")
        return marks

    def _files_beside(self, notebook: PurePosixPath, paths: Paths) -> dict[str, bytes]:
        """Return the course's files, and over them what the student keeps with the notebook."""
        folder = paths[notebook].parent
        beside = {
            str(own.relative_to(folder)): self.download.files[path]
            for path, own in paths.items()
            if folder in own.parents and folder / EXERCISES not in own.parents
        }
        data = {f"data/{name}": file for name, file in files_in(BUNDLED_COURSE / "data").items()}
        files = {name: file.read_bytes() for name, file in data.items()} | self.handout.files
        files |= {name: file.read_bytes() for name, file in beside.items() if file.is_file()}
        return {name: content for name, content in files.items() if not is_notebook(name)}

    def row(
        self,
        student: Student,
        paths: Paths,
        results: dict[PurePosixPath, Marks],
        columns: list[str],
    ) -> Row:
        best, notes = Marks({name: Verdict(name, MISSING) for name in columns}), []
        names = [own.name for own in paths.values()]
        for path, own in paths.items():
            label = own.name if names.count(own.name) == 1 else path
            notes += [self.download.errors[path]] if path in self.download.errors else []
            marks = results.get(path, Marks())
            notes += [f"{label}, {note}" for note in marks.notes]
            for name, verdict in marks.verdicts.items():
                if not {verdict.status, best.verdicts[name].status} & {NOT_ATTEMPTED, MISSING}:
                    notes.append(f"{label}, {name}: answered more than once; the best counts")
                if verdict.status == FAILED:
                    slip = f" Likely slip: {verdict.slip}" if verdict.slip else ""
                    notes.append(f"{label}, {name}: {verdict.reason}{slip}")
                best.add(verdict)
        if results.keys().isdisjoint(paths):
            notes.append(f"No notebook found, only {', '.join(names[:5])}.")
        statuses = {name: verdict.status for name, verdict in best.verdicts.items()}
        slips = {name: verdict.slip for name, verdict in best.verdicts.items() if verdict.slip}
        return Row(student, statuses, slips, notes)
