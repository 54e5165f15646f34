"""What a student stored with a release opens whole, and is carried into today's course."""

import subprocess
import sys

import nbformat
import pytest
from release.releases import RELEASES, THIRD

from lecturekit.course.base import base_for
from lecturekit.course.copies.progress import read_progress
from lecturekit.course.folder import read_course
from lecturekit.course.grading.grader import grade
from lecturekit.course.grading.runner import Limits
from lecturekit.course.handout import hand_out
from lecturekit.course.notebooks import answered_names, cell_hash, read_notebook

HANDOUT = hand_out(read_course())
each_release = pytest.mark.parametrize("release", RELEASES, ids=str)


def sources(path):
    notebook = nbformat.read(path, as_version=4)
    nbformat.validate(notebook)
    return [cell.source for cell in notebook.cells]


def hashes(notebook):
    return [cell_hash(cell) for cell in notebook["cells"]]


def having(status, statuses):
    return {name for name in statuses if statuses[name] == status}


@each_release
def test_each_notebooks_base_is_found_under_any_name_and_with_no_record(release, tmp_path):
    release.make_copy(tmp_path, with_answers=True)
    for stem in release.notebooks:
        found = HANDOUT.base_of(read_notebook(tmp_path / f"{stem}.ipynb"), "mine.ipynb")
        assert found == base_for(release.stored(f"notebooks/{stem}"), f"{stem}.ipynb", "")


@each_release
def test_copy_changes_none_of_its_notebooks(release, tmp_path, lecturekit_says):
    before = {path: path.read_bytes() for path in release.make_copy(tmp_path, True).glob("*.ipynb")}
    lecturekit_says("copy", tmp_path)
    assert {path: path.read_bytes() for path in before} == before


@each_release
def test_a_copy_that_was_only_run_and_formatted_becomes_todays_course(
    release, tmp_path, lecturekit_says
):
    notebooks = release.make_copy(tmp_path).glob("*.ipynb")
    ruff = [sys.executable, "-m", "ruff", "format", "--isolated", "--no-cache", *notebooks]
    assert b"reformatted" in subprocess.run(ruff, capture_output=True, check=True).stdout
    lecturekit_says("update", tmp_path)
    for name, lecture in HANDOUT.notebooks.items():
        assert hashes(read_notebook(tmp_path / name)) == hashes(lecture)
    assert set(read_progress(tmp_path, HANDOUT).statuses.values()) == {"not attempted"}


@each_release
def test_an_answered_copy_keeps_every_answer_and_passes_in_a_kernel(
    release, tmp_path, lecturekit_says
):
    work, answers = release.make_copy(tmp_path / "student", True), release.answered_cells()
    # Only the last release's results say which exercise they are of, and how it went.
    saved = "passed" if release is THIRD else "not checked"
    assert having(saved, read_progress(work, HANDOUT).statuses) == set(answers)
    assert "Left" not in lecturekit_says("update", work)
    assert having(saved, read_progress(work, HANDOUT).statuses) == set(answers)

    kept = [source for path in work.glob("*.ipynb") for source in sources(path)]
    assert [kept.count(source) for source in answers.values()] == [1] * len(answers)
    for name, lecture in HANDOUT.notebooks.items():
        held = hashes(read_notebook(work / name))
        for cell in lecture["cells"]:
            assert cell_hash(cell) in held or answers.keys() & answered_names(cell)
    assert "Merged" not in lecturekit_says("update", work)

    # Grading runs every cell in an ipykernel, and notes any that raises.
    (row,) = grade(tmp_path, HANDOUT, Limits(seconds=300))
    assert (having("passed", row.statuses), row.notes) == (set(answers), [])
