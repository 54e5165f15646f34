"""Students get what is listed, and nothing else."""

import json
import zipfile

import pytest
from exported import marked, showing
from nbformat.v4 import new_markdown_cell

from lecturekit.course import CourseError
from lecturekit.course.folder import read_course
from lecturekit.course.handout import hand_out
from lecturekit.course.link_check import dead_links
from lecturekit.course.links import addresses_in, without_links
from lecturekit.course.notebooks import source
from lecturekit.site import wheel

MODULE = """from lecturekit.authoring import exercise, number

def half(later):
    return later / 2

@exercise(number(half(2)))
def shown():
    return 1

# SECRET
HINT = "SECRET"

def cases():
    return HINT, "SECRET"

@exercise(
    number(2), hint=cases()[0]
)
def later():
    return 2
"""
PROSE = """# Mine
![a](figures/a%20b.png) [b](notes.pdf) [the exam](03_exam.ipynb) [c](../outside.txt) [d](.env)
<!-- [old](marks.xlsx) --> `[e](marks.xlsx)`"""


@pytest.fixture
def mine(tmp_path, write_notebook):
    folder = tmp_path / "mine"
    files = dict.fromkeys(["figures/a b.png", "notes.pdf", "data/a.csv", "helper.py"], "public")
    private = [
        "marks.xlsx",
        "drafts/a.txt",
        "figures/b.png",
        "03_exam.html",
        ".env",
        "../outside.txt",
    ]
    files |= dict.fromkeys(private, "SECRET")
    files["exercises/01.py"] = MODULE
    files["exercises/03_exam.py"] = MODULE.replace("shown", "exam").replace("later", "SECRET")
    files["course.toml"] = 'lectures = ["01"]\nfiles = ["*.py"]'
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    write_notebook(folder / "03_exam.ipynb", 'lk.check("exam", "SECRET")')
    write_notebook(
        folder / "01_mine.ipynb",
        new_markdown_cell(PROSE),
        'lk.check("shown", ...)',
        marked("[SECRET](marks.xlsx)", None, "remove-cell"),
        marked(showing({}, 'lk.check("later", "SECRET")'), None, "remove_cell"),
        marked(showing({"text/plain": "SECRET"}), None, "remove-output"),
    )
    return folder


def test_only_what_is_listed_checked_or_linked_is_given(mine):
    handout = hand_out(read_course(mine))
    given = {"01_mine.ipynb", "exercises/01.py", "figures/a b.png", "notes.pdf", "data/a.csv"}
    assert handout.files.keys() == {*given, "helper.py"}
    exec(handout.files["exercises/01.py"], names := {})
    assert "shown" in names and "later" not in names
    assert "the exam [c]" in source(handout.notebooks["01_mine.ipynb"]["cells"][0])


@pytest.mark.parametrize("command", ["copy", "export"])
def test_nothing_withheld_is_in_a_copy_a_site_or_its_wheel(
    mine, tmp_path, lecturekit_says, monkeypatch, command
):
    monkeypatch.setattr(wheel, "_package_files", dict)
    printed = lecturekit_says(command, tmp_path / "out", "--course", mine)
    left_out = (
        "03_exam.html, 03_exam.ipynb, drafts/, exercises/03_exam.py, figures/b.png, marks.xlsx"
    )
    assert f"{left_out}\n" in printed
    contents = [path.read_bytes() for path in (tmp_path / "out").rglob("*") if path.is_file()]
    for path in tmp_path.rglob("*.whl"):
        with zipfile.ZipFile(path) as archive:
            contents += map(archive.read, archive.namelist())
    assert b"def shown" in b"".join(contents) and b"SECRET" not in b"".join(contents)


def test_a_broken_module_is_named_and_not_given_whole(mine):
    (mine / "exercises/01.py").write_text(MODULE + "(")
    with pytest.raises(CourseError, match="01.py cannot be used"):
        assert hand_out(read_course(mine)).files


def test_borrowed_lectures_come_with_their_exercises_and_data_and_no_dead_link(tmp_path):
    (tmp_path / "course.toml").write_text(f"lectures = {list(range(11))}")
    handout = hand_out(read_course(tmp_path))
    assert {"data/alarm.csv", "exercises/lecturekit_05_deutsch.py"} <= handout.files.keys()
    assert not any("shor" in name for name in handout.files)
    for name, content in handout.files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(content)
    for name, notebook in handout.notebooks.items():
        assert dead_links(notebook, tmp_path / name) == []
        linked = [
            each.partition("#")[0] for cell in notebook["cells"] for each in addresses_in(cell)
        ]
        assert {each for each in linked if each.endswith(".ipynb")} <= handout.files.keys()


def test_our_course_is_given_whole():
    handout = hand_out(read_course())
    assert handout.left_out() == []
    for name, content in handout.files.items():
        original = (handout.course.folder / name).read_bytes()
        if name in handout.notebooks:
            assert json.loads(content)["cells"] == json.loads(original)["cells"]
        else:
            assert content == original


@pytest.mark.parametrize(
    ("markdown", "addresses", "plain"),
    [
        ('[a [b]](x_(1).pdf "title")', ["x_(1).pdf"], "a [b]"),
        ("[$x$](<a b.pdf>)", ["a b.pdf"], "$x$"),
        ("[![a](a.png)](b.pdf)", ["b.pdf", "a.png"], "![a](a.png)"),
        ("<A class=x HREF='a.pdf'><img src=a.png></A>", ["a.pdf", "a.png"], "<img src=a.png>"),
        (
            "a ` b\n\n[a](a.pdf) `c`\n\n[x]: just prose",
            ["a.pdf"],
            "a ` b\n\na `c`\n\n[x]: just prose",
        ),
        ("[a][1]\n\n[1]: a.pdf", ["a.pdf"], "[a][1]\n\n"),
        ("$f[a](x)$ \\[a](x) ``[a](x)``\n```py\n[a](x)\n```", [], None),
    ],
)
def test_links_are_found_as_markdown_has_them(markdown, addresses, plain):
    assert without_links(markdown, bool) == (plain or markdown)
    assert addresses_in(new_markdown_cell(markdown)) == addresses
