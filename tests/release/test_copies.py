"""What a student stored with a release opens whole, and is carried into today's course."""

import subprocess
import sys

import nbformat
import pytest
from release.releases import RELEASES, SECOND

from lecturekit.course.cells import digest, exercises_in, read_cells, text
from lecturekit.course.copies.copying import copy_course
from lecturekit.course.copies.deliveries import read_record, version_of
from lecturekit.course.copies.progress import read_progress
from lecturekit.course.copies.updating import update_course
from lecturekit.course.folder import read_course
from lecturekit.course.grading.classes import grade
from lecturekit.course.grading.supervising import Limits

COURSE = read_course()
each_release = pytest.mark.parametrize("release", RELEASES, ids=str)


def sources(path):
    notebook = nbformat.read(path, as_version=4)
    nbformat.validate(notebook)
    return [cell.source for cell in notebook.cells]


def digests(path):
    return [digest(cell) for cell in read_cells(path)]


def statuses(folder):
    lectures = read_progress(folder, COURSE).lectures.values()
    return {name: status for lecture in lectures for name, status in lecture.items()}


def passed(statuses):
    return {name for name, status in statuses.items() if status == "passed"}


@each_release
def test_its_record_tells_which_cells_it_had(release, tmp_path):
    record = read_record(release.make_copy(tmp_path))
    for stem in release.notebooks:
        name, version = f"{stem}.ipynb", version_of(release.stored(f"notebooks/{stem}")["cells"])
        assert record.cells[name] == [version]


@each_release
def test_copy_changes_none_of_its_notebooks(release, tmp_path):
    before = {path: path.read_bytes() for path in release.make_copy(tmp_path, True).glob("*.ipynb")}
    assert not copy_course(tmp_path, COURSE).unknown
    assert {path: path.read_bytes() for path in before} == before


@each_release
@pytest.mark.parametrize("formatted", [False, True])
def test_a_copy_that_was_only_run_becomes_todays_course(release, formatted, tmp_path):
    release.make_copy(tmp_path)
    if formatted:
        ruff = [sys.executable, "-m", "ruff", "format", "--isolated", "--no-cache", tmp_path]
        assert b"reformatted" in subprocess.run(ruff, capture_output=True, check=True).stdout
    update_course(tmp_path, COURSE)
    for lecture in COURSE.lectures():
        assert digests(tmp_path / lecture.name) == digests(lecture)
    assert set(statuses(tmp_path).values()) == {"not attempted"}


@each_release
def test_an_answered_copy_keeps_every_answer_and_runs_clean(release, tmp_path):
    work = release.make_copy(tmp_path / "student", with_answers=True)
    assert not update_course(work, COURSE).left_alone
    kept = [source for path in work.glob("*.ipynb") for source in sources(path)]
    answers = release.answered_cells()
    assert [kept.count(source) for source in answers.values()] == [1] * len(answers)
    for lecture in COURSE.lectures():
        whole = " ".join(" ".join(sources(work / lecture.name)).split())
        held = digests(work / lecture.name)
        for cell in read_cells(lecture):
            is_answered = not answers.keys().isdisjoint(exercises_in([cell]))
            assert is_answered or digest(cell) in held or " ".join(text(cell).split()) in whole
    assert not update_course(work, COURSE).merged

    # Grading runs every cell, and notes any that raises.
    (row,) = grade(tmp_path, COURSE, Limits(seconds=300))
    assert (passed(row.statuses), row.notes) == (set(answers), [])


def test_stamped_results_count_before_and_after_an_update(tmp_path):
    SECOND.make_copy(tmp_path, with_answers=True)
    assert passed(statuses(tmp_path)) == set(SECOND.answers)
    update_course(tmp_path, COURSE)
    assert passed(statuses(tmp_path)) == set(SECOND.answers)
