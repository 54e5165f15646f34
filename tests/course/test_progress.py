import subprocess
import sys

import pytest
from nbformat import v4

from lecturekit import cli
from lecturekit.course.copies.copying import copy_course
from lecturekit.course.copies.progress import read_progress
from lecturekit.course.folder import read_course
from lecturekit.course.handout import hand_out
from lecturekit.hashes import code_hash

NAME = "01_next.ipynb"
STUB = 'one = ...\n\nlk.check("one", one)'
ANSWER = STUB.replace("...", "1")
EXAMPLE = 'lk.check("one", wrong_attempt)'
LATER = 'lk.check("one", one)'
OTHER = STUB.replace("one", "two")


def ran(source, status, checked=None, name="one"):
    """A cell with the result of checking the text ``checked``, which is by default its own."""
    about = {"cell": code_hash(checked or source), "exercise": name, "status": status}
    output = v4.new_output("display_data", {"text/plain": "any"}, metadata={"lecturekit": about})
    return v4.new_code_cell(source, outputs=[output])


def progress(work):
    return read_progress(work, hand_out(read_course()))


@pytest.fixture
def work(small_course, tmp_path, write_notebook):
    write_notebook(small_course / NAME, STUB, EXAMPLE, LATER, OTHER)
    copy_course(tmp_path / "work", hand_out(read_course()))
    return tmp_path / "work"


NO_LK = v4.new_output("error", ename="NameError", evalue="name 'lk' is not defined", traceback=[])


@pytest.mark.parametrize(
    ("cells", "status"),
    [
        ([ran(STUB, "not attempted"), ran(EXAMPLE, "failed")], "not attempted"),
        ([ran(ANSWER, "passed"), ran(EXAMPLE, "failed")], "passed"),
        ([ANSWER, ran(EXAMPLE, "failed")], "not checked"),
        ([ran(ANSWER, "failed")], "failed"),
        (["one = 1", ran(LATER, "passed")], "passed"),
        ([ran(ANSWER, "passed"), ran('lk.check("one", 7)', "failed")], "passed"),
        # An editor formatted the cell on saving it.
        ([ran(ANSWER, "passed", checked="one=1\nlk.check('one',one)")], "passed"),
        # Outputs that are older than the cell's text.
        ([ran(ANSWER, "passed", checked=ANSWER.replace("1", "2"))], "not checked"),
        ([ran(ANSWER, "not attempted", checked=STUB)], "not checked"),
        ([ran(STUB, "passed", checked=ANSWER)], "not attempted"),
    ],
)
def test_the_status_is_that_of_the_saved_check(work, write_notebook, cells, status):
    write_notebook(work / NAME, *cells)
    assert progress(work).statuses == {"one": status, "two": "not attempted"}


def test_an_answer_run_first_on_the_second_day_is_not_called_edited(
    work, write_notebook, lecturekit_says
):
    write_notebook(work / NAME, v4.new_code_cell(ANSWER, outputs=[NO_LK]))
    printed = lecturekit_says("progress", work)
    assert "answered, but no check is saved: one" in printed
    assert "edited" not in printed and "failed" not in printed


def test_it_says_what_is_next_and_what_it_rests_on(work, write_notebook, capsys):
    write_notebook(work / NAME, ran(ANSWER, "passed"), ran(f"#\n{OTHER}", "failed", name="two"))
    cli.main(["progress", str(work)])
    printed = capsys.readouterr().out
    assert printed.startswith("01_next  1 of 2 passed\n    failed: two\n")
    assert f"Next: two, in {NAME}" in printed and "saved in your notebooks" in printed


def test_a_damaged_or_absent_lecture_is_named(work):
    (work / NAME).write_text("{")
    assert "damaged" in progress(work).notes[0]
    (work / NAME).unlink()
    assert f"lacks {NAME}" in progress(work).notes[0]


def test_it_loads_nothing_heavy(tmp_path):
    copy_course(tmp_path, hand_out(read_course()))
    command = [sys.executable, "-X", "importtime", "-m", "lecturekit", "progress", tmp_path]
    run = subprocess.run(command, capture_output=True, text=True, check=True)
    loaded = {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}
    assert "Next: flip_wire_zero" in run.stdout
    assert not loaded & {"pennylane", "numpy", "nbformat", "IPython"}


def test_a_renamed_lecture_keeps_its_passes(small_course, work, write_notebook):
    write_notebook(work / NAME, ran(ANSWER, "passed"), EXAMPLE, OTHER)
    (small_course / NAME).rename(small_course / "02_new.ipynb")
    assert progress(work).statuses["one"] == "passed"


def test_work_that_cannot_count_is_named(work, write_notebook):
    gone = ran(ANSWER.replace("one", "gone"), "passed", name="gone")
    write_notebook(work / NAME, gone, v4.new_markdown_cell(ANSWER))
    unknown, prose = progress(work).notes
    assert "work on gone" in unknown and "one in a cell that is not code" in prose


def test_before_the_first_start_it_says_how_to_begin(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("LECTUREKIT_STARTED_WITH", "py start.py")
    assert cli.main(["progress", str(tmp_path / "my-course")]) == 0
    printed = capsys.readouterr().out
    assert "\n0 of " in printed and printed.endswith("To begin, run: py start.py\n")
    assert not list(tmp_path.iterdir())
