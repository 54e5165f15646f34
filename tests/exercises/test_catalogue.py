"""Finding exercises by name: in a course's own folder, and in ours."""

import ast

import pytest
from exercises.written import COURSE

import lecturekit as lk
from lecturekit import authoring
from lecturekit.exercises.catalogue import Catalogue

HEAD = "from lecturekit.authoring import exercise, number\n"


def setting(name, value):
    return f'@exercise(number({value}), hint="√ é")\ndef {name}():\n    return {value}\n'


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Write a module beside a notebook, in a folder whose name could be taken for a pattern."""
    folder = tmp_path / "José [1]" / "exercises"
    folder.mkdir(parents=True)
    monkeypatch.chdir(folder.parent)

    def write(name, text, encoding="utf-8"):
        (folder / name).write_bytes(text.encode(encoding))
        return folder / name

    return write


def test_a_copy_with_no_exercises_of_its_own_gets_ours(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert lk.check("amplitude_index", 13)
    with pytest.raises(ValueError, match="own exercises belong in"):
        lk.check("mine", 1)


def test_a_courses_own_exercises_come_before_ours(write):
    write("01_mine.py", HEAD + setting("mine", 2) + setting("amplitude_index", 3))
    assert lk.check("mine", 2) and lk.check("amplitude_index", 3) and lk.check("which_wave", 5)
    names = lk.exercise_names()
    assert names[:3] == ["mine", "amplitude_index", "flip_wire_zero"]
    assert len(names) == len(set(names))


def test_an_edit_shows_at_the_next_check_and_nothing_is_left_behind(write):
    path = write("01_mine.py", HEAD + setting("mine", 2))
    assert lk.solution("mine").code == "mine = 2\n"
    write("01_mine.py", HEAD + setting("mine", 3))
    assert lk.check("mine", 3) and not lk.check("mine", 2)
    assert lk.solution("mine").code == "mine = 3\n"
    assert list(path.parent.iterdir()) == [path]


@pytest.mark.parametrize(("encoding", "line_end"), [("utf-8-sig", "\r\n"), ("utf-8", "\r\n")])
def test_a_module_saved_on_windows_reads_like_any_other(write, encoding, line_end):
    write("01_mine.py", (HEAD + setting("mine", 2)).replace("\n", line_end), encoding)
    assert (lk.hint("mine").text, lk.solution("mine").code) == ("√ é", "mine = 2\n")


def test_a_check_runs_only_the_module_that_it_needs(write, capsys):
    write("01_mine.py", HEAD + setting("mine", 2))
    write("02_other.py", HEAD + "print('other')\n" + setting("other", 2))
    write("script.py", "print('script')\ndef mine(): ...\n")
    write("._01_mine.py", HEAD + setting("mine", 2))
    assert lk.check("mine", 2)
    assert capsys.readouterr().out == ""
    lk.exercise_names()
    assert capsys.readouterr().out == "other\n"


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ("1 / 0", "02_bad.py is broken at line 2: ZeroDivisionError"),
        ("def (", r"02_bad.py is broken: SyntaxError.*line 2"),
        ("raise SystemExit", "SystemExit"),
        ("number('0.75')", "number takes real numbers"),
        ("@exercise\ndef bare(): ...", "needs a judge in its brackets"),
    ],
)
def test_a_broken_module_is_named_and_costs_only_its_own_exercises(write, fault, cause):
    write("01_mine.py", HEAD + setting("mine", 2))
    write("02_bad.py", f"{HEAD}{fault}\n{setting('lost', 2)}{setting('which_wave', 2)}")
    assert lk.check("mine", 2) and lk.check("amplitude_index", 13)
    for name in ("lost", "which_wave", "misspelt"):
        with pytest.raises(ValueError, match=cause):
            lk.check(name, 2)
    with pytest.warns(UserWarning, match=cause):
        assert lk.exercise_names()[:2] == ["mine", "flip_wire_zero"]


def test_a_module_in_the_wrong_encoding_is_named(write):
    write("01_mine.py", HEAD + setting("mine", 2), "utf-16")
    with pytest.raises(ValueError, match="01_mine.py is broken"):
        lk.check("mine", 2)


def test_a_name_used_twice_in_one_course_is_told(write):
    write("01_a.py", HEAD + setting("both", 1) + setting("twice", 1) + setting("twice", 2))
    write("02_b.py", HEAD + setting("both", 2) + setting("once", 1))
    with pytest.raises(ValueError, match="used twice, in .*01_a.py and in .*02_b.py"):
        lk.check("both", 1)
    with pytest.raises(ValueError, match="used twice, in .*01_a.py"):
        lk.check("twice", 1)
    assert lk.check("once", 1)


def test_a_solution_without_its_decorator_is_pointed_out(write):
    write("01_mine.py", HEAD + "def mine():\n    return 2\n")
    with pytest.raises(ValueError, match="01_mine.py defines it, but not under @exercise"):
        lk.check("mine", 2)


def test_a_catalogue_keeps_to_its_folder_wherever_the_student_is(write, tmp_path, monkeypatch):
    write("01_mine.py", HEAD + setting("mine", 2))
    lecturers = Catalogue("exercises")
    monkeypatch.chdir(tmp_path)
    assert lk.check(lecturers.find("mine"), 2)


def test_an_error_in_an_authors_helper_is_shown_at_the_students_line():
    result = lk.check("secret_with_leading_one", lambda oracle: oracle.query("00"))
    assert dict(result.evidence)["Where"].endswith("in <lambda>")


def test_our_exercises_need_only_the_public_names_and_need_them_all():
    imported = set()
    for path in COURSE.folder.glob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            match node:
                case ast.ImportFrom("lecturekit.authoring", aliases):
                    imported |= {alias.name for alias in aliases}
                case ast.ImportFrom(module, _, level):
                    assert not level and not module.startswith("lecturekit"), path.name
                case ast.Import(aliases):
                    assert not any(each.name.startswith("lecturekit.") for each in aliases)
                case ast.Attribute(ast.Name("lk"), name):
                    assert name in lk.__all__, (path.name, name)
    assert imported == set(authoring.__all__)


def test_no_name_of_ours_is_used_twice():
    assert all(COURSE.find(name).name == name for name in COURSE.names())
