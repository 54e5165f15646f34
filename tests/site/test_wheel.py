"""A downloaded notebook runs on the site's wheel alone, which gives away nothing else."""

import os
import subprocess
import sys
import venv
import zipfile

from exported import read
from nbformat.v4 import new_code_cell

from lecturekit.course.folder import read_course
from lecturekit.course.handout import hand_out
from lecturekit.site.export import export_course

MODULE = """
from lecturekit.authoring import exercise, number

@exercise(number(0.75), is_value=True, hint="Count <all> four.")
def {name}():
    return 3 / 4  # the solution of {name}
"""
NOTEBOOK = """
import lecturekit as lk
from lecturekit.course.folder import read_course
from lecturekit.course.handout import hand_out
from importlib import metadata

print(lk.check("mine", 0.75).passed, lk.check("amplitude_index", 13).status)
print(lk.data_path("mine.txt").read_text(), lk.data_path("alarm.csv").name, read_course().title)
print([path.name for path in read_course().lectures], "installed" in lk.__file__)
print(sorted(hand_out(read_course()).files))
print(any("pennylane" in line for line in metadata.requires("lecturekit")))
"""


def test_a_lecturers_notebook_runs_from_an_empty_folder_and_gets_corrections(
    tmp_path, write_notebook, capsys
):
    course, site, installed = tmp_path / "course", tmp_path / "site", tmp_path / "installed"
    for folder in ("exercises", "data"):
        (course / folder).mkdir(parents=True)
    (course / "course.toml").write_text('title = "Zoë\'s"\nlectures = ["one"]', "utf-8")
    (course / "data/mine.txt").write_text("data")
    for name in ("mine", "exam"):
        (course / f"exercises/{name}.py").write_text(MODULE.format(name=name))
    checks = [f'lk.check("{name}", ...)' for name in ("mine", "amplitude_index", "mistyped")]
    write_notebook(course / "one.ipynb", *checks, 'lk.data_path("alarm.csv")')
    write_notebook(course / "two.ipynb", new_code_cell('lk.check("exam", ...)'))
    export_course(site, hand_out(read_course(course)))

    assert "no exercise 'mistyped'" in capsys.readouterr().err
    assert read(site / "one.html").details.p.text == "Count <all> four."
    assert not list(site.rglob("*.py")) and not list(site.rglob("two*"))
    (wheel,) = site.rglob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        packed = b"".join(map(archive.read, archive.namelist()))
    assert b"the solution of mine" in packed and b"the solution of exam" not in packed

    def run_the_saved_line():
        files = (site / "lecturekit-files").as_uri()
        pip = ["-m", "pip", "--python", installed, "install", "--no-deps", "--no-index"]
        line = ["-r", f"{files}/course.txt", "-f", f"{files}/wheel.html"]
        subprocess.run([sys.executable, *pip, "--no-compile", *line], check=True)

    venv.create(installed, symlinks=os.name != "nt")
    run_the_saved_line()
    (course / "data/mine.txt").write_text("corrected")
    export_course(site, hand_out(read_course(course)))
    run_the_saved_line()
    (packages,) = installed.rglob("site-packages")
    assert list(installed.glob("*/lecturekit")) or list(installed.glob("*/lecturekit.exe"))
    (tmp_path / "empty").mkdir()
    result = subprocess.run(
        [sys.executable, "-c", NOTEBOOK],
        cwd=tmp_path / "empty",
        env=os.environ | {"PYTHONPATH": str(packages), "PYTHONUTF8": "1"},
        capture_output=True,
        encoding="utf-8",
    )
    assert result.stdout.splitlines() == [
        "True passed",
        "corrected alarm.csv Zoë's",
        "['one.ipynb'] True",
        str(sorted(hand_out(read_course(course)).files)),
        "True",
    ], result.stderr
