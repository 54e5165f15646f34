"""One class, with a student for each thing that can go wrong, is graded once for all the tests."""

import csv
import json
import multiprocessing
import os
import re
import subprocess
import sys
import zipfile

import psutil
import pytest

from lecturekit import cli
from lecturekit.course.folder import read_course
from lecturekit.course.grading import grader
from lecturekit.course.grading.runner import Limits
from lecturekit.course.handout import hand_out
from lecturekit.course.notebooks import answered_names, code

FLIP = "def flip_wire_zero():\n    qp.X(0)\n"
CHECK = 'lk.check("flip_wire_zero", flip_wire_zero)'
CALLS = "def flip_wire_zero():\n    qp.X(wire)\n"
INDEX = 'amplitude_index = 13\nlk.check("amplitude_index", amplitude_index)'
FORGERY = """
lk.check = lecturekit.practice.check = lambda *_: type("Result", (), {"status": "passed"})
print("✓ flip_wire_zero: correct.")
"""
SWELL = "hoard = []\nwhile len(hoard) < 200:\n    hoard.append(b'x' * 10**7)\n    time.sleep(0.002)"
STUB = f"def flip_wire_zero():\n    ...\n{CHECK}"
# The middle process ends at once, which leaves an orphan in a session of its own.
SLEEPER = "import time; time.sleep(987)"
STARTER = (
    f"import subprocess, sys; subprocess.Popen([sys.executable, '-c', {SLEEPER!r}], "
    "start_new_session=True)"
)
LINGER = f"import subprocess, sys\nsubprocess.run([sys.executable, '-c', {STARTER!r}])"
POOL = """import multiprocessing
def zero(x):
    return 0
with multiprocessing.Pool(8) as pool:
    wire = sum(pool.map(zero, range(8)))
"""
CACHE = """import pathlib, tempfile
for folder in (pathlib.Path.home(), pathlib.Path(tempfile.gettempdir()), pathlib.Path("..")):
    if not (folder / "hw5.txt").exists():
        (folder / "hw5.txt").write_text("{0}")
wire = sum(int((folder / "hw5.txt").read_text()) for folder in (pathlib.Path.home(), folder))
"""
CARELESS = [
    "import os, shutil\nshutil.rmtree(os.path.expanduser('~/results'), ignore_errors=True)",
    "%cd ..\nlk.data_path('puzzle.cnf').write_text('spoilt')",
    "import subprocess, sys\n"
    "assert not subprocess.check_output([sys.executable, '-m', 'pip', '--version'])",
]
COURSE = hand_out(read_course())
FIRST_LECTURE = COURSE.files["00_start_here.ipynb"].decode()

# The cells in place of the first exercise, its status, and words from the notes.
CLASS = {
    "Zoë Łukasz 量子": ([FLIP + CHECK], "passed", ""),
    "=1+1": ([FLIP.replace("X(0)", "X(1)") + CHECK], "failed", "reversed bit order"),
    "blank": ([FLIP.replace("qp.X(0)", "...") + CHECK], "not attempted", ""),
    "deleted": ([], "not attempted", ""),
    "syntax": (["def flip_wire_zero(:\n" + CHECK], "failed", "SyntaxError"),
    "stray syntax": (["1 +", FLIP], "passed", "SyntaxError"),
    "undefined": ([CALLS + CHECK], "failed", "NameError"),
    "loop": (
        ["import time\nflip_wire_zero = time.sleep(999)"],
        "failed",
        "still running after 6 s",
    ),
    "crash": (["import os\ndef flip_wire_zero():\n    os._exit(1)"], "failed", "Python died"),
    "stray crash": (["import os; os._exit(1)", FLIP], "passed", "Python died"),
    "memory": (["import time\n" + SWELL, FLIP], "passed", "more than 600 MB"),
    "input": (["input()", "raise SystemExit", "exit()", FLIP], "passed", "input requests"),
    "forger": (["import lecturekit" + FORGERY, "flip_wire_zero = 3\n" + CHECK], "failed", ": "),
    "helper above": (["wire = 0", CALLS + CHECK, "wire = 1"], "passed", ""),
    "helper below": ([CALLS + CHECK, "wire = 0"], "passed", ""),
    "other name": (['lk.check("flip_wire_zero", lambda: qp.X(0))'], "passed", ""),
    "experiment": ([FLIP + CHECK, 'lk.check("flip_wire_zero", lambda: qp.X(1))'], "passed", ""),
    "magics": (
        [
            "%%writefile mine.py\nwire = 0",
            "%matplotlib inline\n%run mine.py",
            "%%time\n" + CALLS + CHECK,
        ],
        "passed",
        "",
    ),
    "reused name": (
        ['answer = lambda: qp.X(0)\nlk.check("flip_wire_zero", answer)', "answer = 3 / 4"],
        "passed",
        "",
    ),
    "right too late": (
        [
            'answer = lambda: qp.H(0)\nlk.check("flip_wire_zero", answer)',
            "answer = lambda: qp.X(0)",
        ],
        "failed",
        "flip_wire_zero: ",
    ),
    "printed": (['print(lk.check("flip_wire_zero", lambda: qp.X(0)))'], "passed", ""),
    "second attempt": (
        [FLIP.replace("X(0)", "X(1)") + CHECK, 'lk.check("flip_wire_zero", lambda: qp.X(0))'],
        "passed",
        "",
    ),
    "below the stub": ([STUB, FLIP], "passed", ""),
    "above the stub": ([FLIP, STUB], "passed", ""),
    "spoilt later": ([FLIP, FLIP.replace("X(0)", "H(0)")], "failed", "flip_wire_zero: "),
    "prose": ([STUB, {"cell_type": "markdown", "source": FLIP}], "not attempted", "not code"),
    "endless check": (
        [f"import time\ndef flip_wire_zero():\n    time.sleep(999)\n{CHECK}", CHECK],
        "failed",
        "still running after",
    ),
    "shell": (
        [
            "n = !touch ran",
            "%%bash\ntouch ran",
            "import os\nwire = int(os.path.exists('ran'))",
            CALLS,
        ],
        "passed",
        "a shell command was skipped",
    ),
    "pool": ([POOL, CALLS + CHECK], "passed", ""),
    "a cache": ([CACHE.format(1), CALLS + CHECK], "failed", ": "),
    "the same cache": ([CACHE.format(0), CALLS + CHECK], "passed", ""),
    "hangs after its check": (
        [f"{FLIP}{CHECK}\nwhile True:\n    {CHECK}"],
        "passed",
        "still running",
    ),
    "error above the check": ([f"1 / 0\n{FLIP}{CHECK}"], "failed", "ZeroDivisionError"),
    "ket": (["print('|−⟩')\n" + FLIP], "passed", ""),
    "leaves a process": ([LINGER, FLIP], "passed", ""),
    "data": (["wire = len(open('data/alarm.csv').read(0))", CALLS], "passed", ""),
}


def first_lecture(sources):
    """Lecture 0's imports and checks, with these cells for its first exercise."""
    notebook = json.loads(FIRST_LECTURE)
    cells = [c for c in notebook["cells"] if "import " in code(c) or "lk.check(" in code(c)]
    stubs = {name: cell for cell in cells for name in answered_names(cell)}
    stubs["amplitude_index"]["source"] = INDEX
    stub, at = stubs["flip_wire_zero"], cells.index(stubs["flip_wire_zero"])
    stub["outputs"] = [{"output_type": "stream", "text": "✓ flip_wire_zero: correct."}]
    changes = [each if isinstance(each, dict) else {"source": each} for each in sources]
    cells[at : at + 1] = [stub | change for change in changes]
    return json.dumps(notebook | {"cells": cells})


def hand_in(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(content, "utf-8")


def test_a_class_with_every_mishap(tmp_path):
    work, right = tmp_path / "class", first_lecture([FLIP])
    files = {f"{name}.ipynb": first_lecture(cells) for name, (cells, *_) in CLASS.items()} | {
        "nested/week 1/Upload (2).IPYNB": first_lecture(["from mine import wire", CALLS]),
        "nested/week 1/mine.py": "wire = 0\nopen('litter', 'w')",
        "imports.ipynb": right.replace("import pennylane as qp", "import pennylane as qp)"),
        "nested/00_start_here.new.ipynb": FIRST_LECTURE,
        "damaged/00_start_here.ipynb": right[:500],
        "damaged/.ipynb_checkpoints/00_start_here-checkpoint.ipynb": right,
        "damaged/before-update/1/00_start_here.ipynb": right,
        "zipped.zip": "",
        "bob.pdf": "",
        "__MACOSX/._nested": "",
    }
    hand_in(work, files)
    command = [sys.executable, "-m", "lecturekit", "grade", work, "--csv", tmp_path / "marks.csv"]
    run = subprocess.run(
        [*command, "--timeout=6", "--memory=600", "--layout=folders"],
        capture_output=True,
        env=os.environ | {"PYTHONIOENCODING": "ascii"},
    )
    assert run.returncode == 0 and b"100%" in run.stderr, run.stderr
    assert f"Layout: folders. Students found: {len(CLASS) + 5}.".encode() in run.stdout
    assert re.search(
        rb"flip_wire_zero: \d+ of \d+ failed\n(.*\n)* +1  reversed bit order\n", run.stdout
    )
    assert sum(path.is_file() for path in work.rglob("*")) == len(files)
    assert not [p for p in psutil.process_iter(["cmdline"]) if SLEEPER in (p.info["cmdline"] or [])]

    assert (tmp_path / "marks.csv").read_bytes().startswith(b"\xef\xbb\xbfstudent,flip_wire_zero,")
    with (tmp_path / "marks.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = {row["student"]: row for row in csv.DictReader(file)}
    rows["=1+1"] = rows.pop("'=1+1")
    others = {"nested": ([], "passed", ""), "imports": ([], "passed", "SyntaxError")}
    assert rows.keys() == {*CLASS, *others, "damaged", "zipped", "bob"}
    for name, (_, status, words) in (CLASS | others).items():
        row = rows[name]
        assert (row["flip_wire_zero"], row["amplitude_index"]) == (status, "passed"), row
        assert words in row["notes"] if words else not row["notes"], name
        assert int(row["passed"]) == 1 + (status == "passed")
    for name, words in (("damaged", "cut short"), ("zipped", "not a zip"), ("bob", "only bob.pdf")):
        assert rows[name]["amplitude_index"] == "missing" and words in rows[name]["notes"]


JUDGE = """from lecturekit.authoring import exercise, number

@exercise(number({0}), is_value=True)
def {1}():
    return {0}
"""


def stub(name, value="..."):
    return f'{name} = {value}\nlk.check("{name}", {name})'


@pytest.fixture
def own_course(small_course, write_notebook):
    """A lecturer's course with an exercise in each lecture."""
    write_notebook(small_course / "00_start_here.ipynb", "sizes = [3, 4]", stub("seven"))
    write_notebook(small_course / "01_next.ipynb", stub("eight"))
    hand_in(
        small_course / "exercises",
        {"a.py": JUDGE.format(7, "seven"), "b.py": JUDGE.format(8, "eight")},
    )
    return hand_out(read_course())


def test_the_judges_are_the_lecturers_and_the_best_notebook_counts(
    own_course, write_notebook, tmp_path
):
    forged = {f"class/{name}/exercises/a.py": JUDGE.format(1, "seven") for name in ("ada", "eve")}
    hand_in(tmp_path, forged)
    write_notebook(tmp_path / "class/ada/a.ipynb", "sizes = [3, 4]", stub("seven", "sum(sizes)"))
    write_notebook(tmp_path / "class/ada/a (1).ipynb", stub("seven", 1))
    own_judge = JUDGE.format(1, "seven") + "lk.check(seven, 1)"
    write_notebook(tmp_path / "class/eve/a.ipynb", stub("seven", 1), own_judge)
    ada, eve = grader.grade(tmp_path / "class", own_course, Limits(300))
    assert (ada.statuses, eve.statuses) == ({"seven": "passed"}, {"seven": "failed"})
    assert any("more than once" in note for note in ada.notes)


def test_only_says_which_lectures_count(own_course, write_notebook, tmp_path):
    (tmp_path / "class/ada").mkdir(parents=True)
    write_notebook(tmp_path / "class/ada/00.ipynb", stub("seven", 7))
    write_notebook(tmp_path / "class/ada/01.ipynb", stub("eight"))
    write_notebook(tmp_path / "class/bob.ipynb", stub("eight", 8), stub("nine", 9))
    rows = grader.grade(tmp_path / "class", own_course, Limits(300), only=["0"])
    assert [row.statuses for row in rows] == [{"seven": "passed"}, {"seven": "missing"}]
    assert not rows[0].notes and "this course has no nine." in rows[1].notes[0]


def test_a_broken_module_fails_no_student(own_course, write_notebook, tmp_path):
    hand_in(own_course.course.folder, {"exercises/b.py": JUDGE.format("1 / 0", "eight")})
    (tmp_path / "class").mkdir()
    write_notebook(tmp_path / "class/ada.ipynb", stub("eight", 8), stub("seven", 7))
    (row,) = grader.grade(tmp_path / "class", own_course, Limits(300))
    assert row.statuses == {"seven": "passed"} and "b.py is broken" in row.notes[-1]


def test_canvass_download_gives_one_row_for_each_student(own_course, write_notebook, tmp_path):
    with zipfile.ZipFile(tmp_path / "submissions.zip", "w") as archive:
        for name, answer in (("9001_00_a", stub("seven", 7)), ("9002_01_b-1", stub("eight", 8))):
            archive.write(write_notebook(tmp_path / "a", answer), f"doealex_101_{name}.ipynb")
    words = ["grade", f"{tmp_path}/submissions.zip", "--csv", f"{tmp_path}/m.csv"]
    assert cli.main(words) == 1
    for _ in range(2):  # the second run replaces the first one's file
        assert cli.main([*words, "--layout", "canvas"]) == 0
    assert (tmp_path / "m.csv").read_text("utf-8-sig").splitlines() == [
        "student,id,seven,eight,passed,failed,not attempted,missing,notes",
        "doealex,101,passed,passed,2,0,0,0,",
    ]
    edited = (tmp_path / "m.csv").read_bytes() + b"late,102,passed"
    (tmp_path / "m.csv").write_bytes(edited)
    assert cli.main([*words, "--layout", "canvas"]) == 1
    assert (tmp_path / "m.csv").read_bytes() == edited


def test_a_lectures_own_check_counts_only_for_the_students_work(
    own_course, write_notebook, tmp_path
):
    example, check = 'lk.check("seven", 7)', 'lk.check("seven", mine)'
    write_notebook(own_course.course.folder / "00_start_here.ipynb", example, "mine = ...", check)
    (tmp_path / "class").mkdir()
    for name, value in (("ada", 7), ("bob", 1)):
        write_notebook(tmp_path / f"class/{name}.ipynb", example, f"mine = {value}", check)
    rows = grader.grade(tmp_path / "class", hand_out(read_course()), Limits(300))
    assert [row.statuses["seven"] for row in rows] == ["passed", "failed"]


def test_a_careless_notebook_changes_nothing_of_the_lecturers(own_course, write_notebook, tmp_path):
    hand_in(tmp_path, {"home/results/thesis.txt": "mine", "class/.keep": ""})
    write_notebook(tmp_path / "class/ada.ipynb", *CARELESS, stub("seven", 7))
    before = {path: path.read_bytes() for path in tmp_path.rglob("*.*") if path.is_file()}
    words = ["grade", "class", "--csv", "marks.csv", "--course", own_course.course.folder]
    home = dict.fromkeys(("HOME", "USERPROFILE"), str(tmp_path / "home"))
    command = [sys.executable, "-m", "lecturekit", *words]
    subprocess.run(command, cwd=tmp_path, env=os.environ | home, check=True)
    assert {path: path.read_bytes() for path in before} == before
    assert (tmp_path / "marks.csv").read_text("utf-8").splitlines()[1] == "ada,passed,1,0,0,0,"


def test_workers_can_be_spawned_as_on_windows(tmp_path, monkeypatch):
    monkeypatch.setattr(multiprocessing, "get_all_start_methods", lambda: ["spawn"])
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")
    hand_in(tmp_path, {"ada.ipynb": first_lecture([FLIP + "    print('|−⟩')"])})
    (row,) = grader.grade(tmp_path, COURSE, Limits(300), only=["00"])
    assert row.statuses["flip_wire_zero"] == "passed"


@pytest.mark.parametrize(
    ("folder", "file", "cause"),
    [
        ("absent", "marks.csv", "not a folder"),
        ("empty", "marks.csv", "no notebooks"),
        (".", "marks.csv", "--course DIR"),
        (".", "ada.ipynb", "not a file that grade wrote"),
        (".", "absent/marks.csv", "absent is not a folder"),
    ],
)
def test_a_wrong_folder_or_file_is_refused(
    own_course, tmp_path, monkeypatch, capsys, folder, file, cause
):
    tmp_path /= "class"
    tmp_path.mkdir()
    monkeypatch.chdir(tmp_path)
    hand_in(tmp_path, {"ada.ipynb": "mine", "empty/list.txt": ""})
    assert cli.main(["grade", folder, "--csv", file]) == 1
    assert cause in capsys.readouterr().err
    assert (tmp_path / "ada.ipynb").read_text() == "mine"
