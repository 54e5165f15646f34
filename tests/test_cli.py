import os
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

import lecturekit
from lecturekit import cli


def python(*arguments, **options):
    return subprocess.run([sys.executable, *arguments], capture_output=True, text=True, **options)


@pytest.mark.parametrize("words", ["--help", "--version", "lab --help", "export --help"])
def test_help_loads_nothing_heavy(words):
    run = python("-X", "importtime", "-m", "lecturekit", *words.split())
    loaded = {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}
    assert run.returncode == 0 and "lecturekit" in run.stdout
    assert "lecturekit.cli" in loaded
    assert not loaded & {"pennylane", "numpy", "matplotlib", "nbconvert", "jupyterlab"}


def test_version(capsys):
    with pytest.raises(SystemExit, match="0"):
        cli.main(["--version"])
    assert capsys.readouterr().out == f"lecturekit {lecturekit.__version__}\n"


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ([], "COMMAND"),
        (["cpy"], "invalid choice"),
        (["copy"], "DIR"),
        (["copy", ""], "empty"),
        (["copy", "work", "--beside"], "--beside"),
        (["lab", "my", "course"], "in quotes"),
        (["lab", ""], "one folder"),
    ],
)
def test_a_wrong_command_line_exits_with_2(words, cause, capsys):
    with pytest.raises(SystemExit, match="2"):
        cli.main(words)
    assert cause in capsys.readouterr().err


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["copy", "file"], "file is not a folder"),
        (["lab", "file/below"], "file is not a folder"),
        (["export", "file"], "file is not a folder"),
        (["copy", "x" * 300], "x" * 300),
        (["refresh", "absent.ipynb"], "absent.ipynb does not exist"),
    ],
)
def test_a_users_error_is_one_line(small_course, tmp_path, monkeypatch, capsys, words, cause):
    monkeypatch.chdir(tmp_path)
    Path("file").write_text("mine")
    assert cli.main(words) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line
    assert Path("file").read_text() == "mine"


def test_ctrl_c_exits_with_130(monkeypatch, capsys):
    def interrupt(folder, handout):
        raise KeyboardInterrupt

    monkeypatch.setattr(cli, "copy_course", interrupt)
    assert cli.main(["copy", "work"]) == 130
    assert "interrupted" in capsys.readouterr().err


def test_export_without_its_extra_says_what_to_install(tmp_path):
    code = "import sys; sys.modules['markdown_it'] = None; from lecturekit.cli import main; main()"
    run = python("-c", code, "export", tmp_path / "site")
    assert '".[site]"' in run.stderr and "Traceback" not in run.stderr
    assert not (tmp_path / "site").exists()


def test_a_tilde_means_home(small_course, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(tmp_path / "home"))
    assert cli.main(["copy", "~/work"]) == 0
    assert (tmp_path / "home" / "work" / "01_next.ipynb").exists()


def test_accents_survive_a_terminal_that_lacks_them(tmp_path):
    folder = tmp_path / "cours d'été 量子"
    run = python("-m", "lecturekit", "copy", folder, env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert (run.returncode, run.stderr) == (0, "")
    assert (folder / "00_start_here.ipynb").exists()


# Root may write anywhere, so the command runs as an ordinary user, on a course anyone can read.
COPY_AS_USER = """
import os, sys
from lecturekit import cli

cli._parse(sys.argv[1:])  # Finishes the imports while Python's own files can still be read.
if os.geteuid() == 0:
    os.setuid(65534)
sys.exit(cli.main())
"""


@pytest.mark.skipif(os.name == "nt", reason="Windows has no permission bits")
@pytest.mark.parametrize("target", ["locked", "locked/work"])
def test_a_read_only_folder_is_named(target):
    with tempfile.TemporaryDirectory() as name:
        base = Path(name).resolve()
        (base / "notebooks").mkdir()
        (base / "notebooks" / "a.ipynb").write_text('{"cells": []}')
        (base / "notebooks" / "course.toml").write_text("")
        for folder in (base / "notebooks", base / "locked", base):
            folder.mkdir(exist_ok=True)
            folder.chmod(0o555)
        run = python("-c", COPY_AS_USER, "copy", target, "--course", "notebooks", cwd=base)
    advice = "Choose a folder you can write to."
    assert (run.returncode, run.stderr) == (
        1,
        f"lecturekit: {base}/locked is read-only. {advice}\n",
    )
