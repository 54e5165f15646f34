"""A course is a folder: anyone's, with a course.toml that can be read as it was meant."""

import json

import pytest

from lecturekit import cli
from lecturekit.course.folder import read_course


@pytest.fixture
def mine(tmp_path, write_notebook):
    folder = tmp_path / "Zoë's course"
    (folder / "exercises").mkdir(parents=True)
    (folder / "course.toml").write_text("")
    write_notebook(folder / "01_mine.ipynb", "print(1)")
    write_notebook(folder / "02_draft.ipynb", "")
    return folder


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_course_may_choose_among_its_own_lectures_and_ours(mine, encoding):
    settings = 'title = "Qubits à la carte"\r\nlectures = [7, "01", "05_deutsch.ipynb"]\r\n'
    (mine / "course.toml").write_bytes(f'{settings}core = ["01_mine"]'.encode(encoding))
    course = read_course(mine)
    assert (course.title, course.core) == ("Qubits à la carte", [mine / "01_mine.ipynb"])
    lectures = ["07_bernstein_vazirani.ipynb", "01_mine.ipynb", "05_deutsch.ipynb"]
    assert [path.name for path in course.lectures] == lectures


def test_lectures_are_in_the_order_of_their_numbers(mine, write_notebook):
    names = ["lecture1", "lecture2", "lecture10"]
    for name in names:
        write_notebook(mine / f"{name}.ipynb")
    assert [path.stem for path in read_course(mine).lectures[2:]] == names


@pytest.mark.parametrize("command", ["copy", "export"])
@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        (None, "only one line"),
        ("title = Mine", "line 1"),
        ('lectures = ["07" "01"]', "line 1"),
        ("title = 3", "text in quotes"),
        ('lectures = "01"', "a list"),
        ('lecture = ["01"]', "'lecture' is not a setting"),
        ('[course]\nlectures = ["01"]', "'course' is not a setting"),
        ('lectures = ["01", "77"]', "'77'"),
        ('core = ["77"]', "'77'"),
        ("lectures = []", "no lecture"),
        ('lectures = ["02"]', "02_draft.ipynb or 02_draft_solutions.ipynb"),
        ('files = ["absent.pdf"]', "'absent.pdf'"),
        ('files = ["../*"]', "no such file inside"),
    ],
)
def test_a_fault_in_the_settings_is_named_and_nothing_is_handed_out(
    mine, tmp_path, write_notebook, lecturekit_says, command, settings, cause
):
    write_notebook(mine / "02_draft_solutions.ipynb")
    (mine / "course.toml").unlink()
    if settings:
        (mine / "course.toml").write_text(settings)
    printed = lecturekit_says(command, tmp_path / "out", "--course", mine, status=1)
    assert "course.toml" in printed and cause in printed and not (tmp_path / "out").exists()


@pytest.mark.parametrize("command", ["copy", "update"])
def test_a_module_that_the_course_drops_leaves_a_copy_unless_edited(
    mine, tmp_path, write_notebook, command
):
    work = tmp_path / "work"
    write_notebook(mine / "01_mine.ipynb", 'lk.check("a", 1), lk.check("b", 1)')
    for name in "ab":
        (mine / "exercises" / f"{name}.py").write_text(f"@exercise\ndef {name}(): ...")
    cli.main(["copy", str(work), "--course", str(mine)])
    (work / "exercises" / "b.py").write_text("# mine")
    (mine / "exercises" / "a.py").rename(mine / "exercises" / "c.py")
    (mine / "exercises" / "b.py").unlink()
    cli.main([command, str(work)])
    assert sorted(path.name for path in (work / "exercises").iterdir()) == ["b.py", "c.py"]


def test_a_copy_remembers_its_course(mine, tmp_path, write_notebook, capsys):
    work = tmp_path / "work"
    cli.main(["copy", str(work), "--course", str(mine)])
    write_notebook(mine / "03_new.ipynb", "")
    for command in ("copy", "update", "progress"):
        assert cli.main([command, str(work)]) == 0
    assert sorted(path.stem for path in work.glob("*.ipynb")) == ["01_mine", "02_draft", "03_new"]

    moved = mine.rename(tmp_path / "moved")
    assert cli.main(["update", str(work)]) == 1
    assert "no longer there" in capsys.readouterr().err
    assert cli.main(["update", str(work), "--course", str(moved)]) == 0
    assert cli.main(["update", str(work)]) == 0


def test_a_copy_of_the_bundled_course_holds_no_path(small_course, tmp_path):
    cli.main(["copy", str(tmp_path / "work")])
    assert not json.loads((tmp_path / "work" / ".lecturekit.json").read_bytes())["course"]


def test_any_authors_notebook_can_be_refreshed(mine):
    (mine / "course.toml").write_text('lectures = ["01", "07"]')
    assert cli.main(["refresh", "--course", str(mine)]) == 0
    assert json.loads((mine / "01_mine.ipynb").read_bytes())["cells"][0]["outputs"]


@pytest.mark.parametrize(("name", "cause"), [("absent", "no course"), ("work", "working")])
def test_a_folder_that_is_no_course_is_refused(small_course, tmp_path, capsys, name, cause):
    cli.main(["copy", str(tmp_path / "work")])
    assert cli.main(["copy", str(tmp_path / "new"), "--course", str(tmp_path / name)]) == 1
    assert cause in capsys.readouterr().err


def test_nothing_is_written_among_the_originals(mine, tmp_path, lecturekit_says):
    for words in (["grade", tmp_path, "--csv"], ["copy"], ["export"]):
        assert "originals" in lecturekit_says(*words, mine / "new", "--course", mine, status=1)
