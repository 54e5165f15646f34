import json
import re
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest

from lecturekit.cli import main
from lecturekit.course import CourseError
from lecturekit.course import refresh as refreshing
from lecturekit.course.folder import read_course
from lecturekit.course.link_check import dead_links
from lecturekit.course.notebooks import read_notebook
from lecturekit.course.refresh import refresh

EXPLORER = """
from IPython.display import display
import uuid

view = {"model_id": uuid.uuid4().hex, "version_major": 2}
bundle = {"application/vnd.jupyter.widget-view+json": view, "image/png": "AAAA", "text/plain": "bars"}
display(bundle, metadata={"image/png": {"alt": "Two bars", "width": 3}}, raw=True)
"""  # noqa: E501


def test_refresh_stores_only_what_repeats(tmp_path, monkeypatch, write_notebook):
    stranger = tmp_path / "kernels" / "python3"
    stranger.mkdir(parents=True)
    (stranger / "kernel.json").write_text('{"argv": ["no-such-python"], "display_name": "Other"}')
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path))
    (tmp_path / "data.txt").write_text("found")
    path = write_notebook(
        tmp_path / "é a.ipynb",
        "print(1, flush=True)\nprint(2, flush=True)\ndisplay(3)\nprint(open('data.txt').read())",
        EXPLORER,
        "import ipywidgets, sys\nslider = ipywidgets.IntSlider()\nprint(sys.prefix)",
    )
    assert refresh(path).changed
    stored, written = path.read_bytes(), path.stat().st_mtime_ns
    assert not refresh(path).changed
    assert (path.read_bytes(), path.stat().st_mtime_ns) == (stored, written)

    notebook = nbformat.read(path, 4)
    printing, explorer, prefix = notebook.cells
    assert [output.get("text") for output in printing.outputs] == ["1\n2\n", None, "found\n"]
    assert explorer.outputs[0].data == {"image/png": "AAAA", "text/plain": "bars"}
    assert explorer.outputs[0].metadata == {"image/png": {"alt": "Two bars", "width": 3}}
    assert prefix.outputs[0].text.strip() == sys.prefix
    assert [cell.metadata for cell in notebook.cells] == [{}, {}, {}]
    assert set(notebook.metadata) == {"kernelspec", "language_info"}
    assert notebook.metadata.language_info == {"name": "python"}


def test_a_failure_leaves_the_file_alone(tmp_path, write_notebook):
    path = write_notebook(tmp_path / "a.ipynb", "1 / 0")
    before = path.read_bytes()
    with pytest.raises(CourseError, match="ZeroDivisionError"):
        refresh(path)
    assert path.read_bytes() == before


def test_a_warning_is_reported_and_is_neither_stored_nor_a_failure(
    tmp_path, write_notebook, lecturekit_says
):
    warns = "import warnings; print(1); warnings.warn('mind ' + 'the gap'); print(2)"
    path = write_notebook(tmp_path / "a.ipynb", warns)
    assert "mind the gap" in lecturekit_says("refresh", path)
    assert [output.text for output in nbformat.read(path, 4).cells[0].outputs] == ["1\n2\n"]


JUDGES = """
from lecturekit.authoring import exercise, number

@exercise(number(3))
def sound():
    return 3

@exercise(number(3))
def wrong_solution():
    return 4

@exercise(lambda answer: "Anything goes.", is_value=True)
def lax_judge():
    return 3

@exercise(lambda answer: answer == 3, is_value=True)
def broken_judge():
    return 3

THREE = 3

@exercise(number(3))
def unpastable():
    return THREE
"""
SLIDERS = """
def show(ticked=True, size=1, label="0"):
    assert ticked and size < 9 and label != "1"
    return lk.plot_bloch(label)

lk.explore.sliders(show, ticked=True, size=(0, 9), label=["0", "1", "+"])
"""
LINKS = """# A *fine* title
[a](#A-fine-title) [b](05_deutsch.ipynb) [c](exercises/a.py) [d](https://example.org) `[e](no)`
[f](#Absent) [g](absent.ipynb) ![h](absent.png) [i](../a.md) <img src="attachment:a.png">"""


def test_each_fault_in_a_course_is_named(small_course, write_notebook, lecturekit_says):
    (small_course / "exercises").mkdir()
    (small_course / "exercises/a.py").write_text(JUDGES)
    names = ["sound", "wrong_solution", "lax_judge", "broken_judge", "unpastable"]
    stubs = [f'{name} = ...\nlk.check("{name}", {name})' for name in names]
    cells = ["import lecturekit as lk", nbformat.v4.new_markdown_cell(LINKS), SLIDERS, *stubs]
    path = write_notebook(small_course / "01_next.ipynb", *cells)
    printed = lecturekit_says("refresh", path, status=1)
    faults = re.findall(r"lecturekit: 01_next.ipynb: (.*?)(?:: [A-Z].*|[:.]?)$", printed, re.M)
    dead = ["#Absent", "absent.ipynb", "absent.png", "../a.md", "attachment:a.png"]
    assert faults == [
        "the solution of wrong_solution does not pass its judge",
        "the judge of lax_judge passes an answer that is nonsense",
        "the solution of broken_judge cannot be checked",
        "the solution of unpastable cannot be checked",
        "an explorer fails when ticked is False",
        "an explorer fails when size is 9",
        "an explorer fails when label is '1'",
        *(f"cell 2 has a dead link: {address}" for address in dead),
    ]
    assert len(nbformat.read(path, 4).cells) == len(cells)


def test_a_lecture_that_needs_what_students_lack_is_named(
    small_course, write_notebook, lecturekit_says
):
    (small_course / "helper.py").write_text("")
    path = write_notebook(small_course / "01_next.ipynb", "import helper")
    assert "as students get it: ModuleNotFound" in lecturekit_says("refresh", path, status=1)


def test_our_own_links_all_arrive():
    lectures = read_course().lectures
    assert [link for path in lectures for link in dead_links(read_notebook(path), path)] == []


def test_an_edit_saved_during_the_run_is_kept(tmp_path, write_notebook):
    path = write_notebook(tmp_path / "a.ipynb", "with open('a.ipynb', 'w') as f: f.write('edit')")
    with pytest.raises(CourseError, match="edited while it ran"):
        refresh(path)
    assert path.read_text() == "edit"


@pytest.mark.parametrize(
    "content", ["", "[]", "<<<<<<< HEAD", '{"nbformat": 4}', '{"nbformat": 9}']
)
def test_a_broken_notebook_is_named(tmp_path, content):
    (tmp_path / "a.ipynb").write_text(content)
    with pytest.raises(CourseError, match="a.ipynb cannot be used"):
        refresh(tmp_path / "a.ipynb")


def test_one_failure_does_not_stop_the_rest(small_course, capsys):
    (small_course / "00_start_here.ipynb").write_text("broken")
    assert main(["refresh"]) == 1
    printed = capsys.readouterr()
    assert printed.out == "01_next.ipynb: updated\n"
    assert "need fixing: 00_start_here.ipynb" in printed.err


def test_a_students_copy_is_refused(small_course, tmp_path, monkeypatch, capsys):
    main(["copy", str(tmp_path / "work")])
    monkeypatch.chdir(tmp_path / "work")
    before = Path("01_next.ipynb").read_bytes()
    assert main(["refresh", "01_next.ipynb"]) == 1
    assert "Run All Cells" in capsys.readouterr().err
    assert Path("01_next.ipynb").read_bytes() == before


def test_an_installed_package_is_refused(small_course, monkeypatch, capsys):
    monkeypatch.setattr(refreshing, "BUNDLED_COURSE", small_course)
    monkeypatch.setattr(refreshing, "IS_INSTALLED", True)
    assert main(["refresh"]) == 1
    assert "--course DIR" in capsys.readouterr().err


def test_the_projects_pytest_settings_notice_a_change_in_any_text(tmp_path, write_notebook):
    forms = ["text/plain", "text/markdown", "text/html", "text/latex"]
    cells = [f"display({{{form!r}: '−1'}}, raw=True)" for form in forms]
    picture = (
        """display({'text/html': '<img src="data:image/png;base64,%s" alt="%s">'}, raw=True)"""
    )
    new_pixels, new_alt = picture % ("OLD+/=", "bars"), picture % ("AAAA", "−1")
    path = write_notebook(
        tmp_path / "a.ipynb", EXPLORER, new_pixels, new_alt, "print('−1')", *cells
    )
    refresh(path)
    notebook = json.loads(path.read_bytes())
    for cell in notebook["cells"]:
        cell["source"] = "".join(cell["source"]).replace("−1", "1").replace("OLD", "NEW")
    path.write_text(json.dumps(notebook))

    settings = Path(__file__).parents[2] / "pyproject.toml"
    command = ["-m", "pytest", "-c", settings, "--rootdir", tmp_path, "-pno:cacheprovider", path]
    run = subprocess.run([sys.executable, *command], capture_output=True, cwd=settings.parent)
    assert b"6 failed, 2 passed" in run.stdout


def test_an_answer_that_the_author_left_in_is_not_stored(tmp_path, write_notebook):
    result = {"lecturekit": {"exercise": "one", "status": "passed"}}
    shows_a_pass = f'def check(name, answer):\n    display("✓", metadata={result})'
    path = write_notebook(tmp_path / "a.ipynb", shows_a_pass, 'one = 1\ncheck("one", one)')
    with pytest.raises(CourseError, match="Put the dots back"):
        refresh(path)
