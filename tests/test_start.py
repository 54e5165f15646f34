import ast
import importlib.util
import os
import shutil
import subprocess
import sys
import venv
import zipfile
from pathlib import Path
from types import SimpleNamespace

import pytest

START = Path(__file__).parents[1] / "start.py"


def load(path):
    spec = importlib.util.spec_from_file_location("start", path)
    start = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(start)
    return start


@pytest.fixture
def checkout(tmp_path):
    folder = tmp_path / "cours d'été"
    folder.mkdir()
    shutil.copy(START, folder)
    (folder / "pyproject.toml").write_text("")
    (folder / "constraints.txt").write_text("")
    return folder.resolve()


@pytest.fixture
def run(checkout, monkeypatch):
    """Run start.py with stand-ins for venv, pip and the final program, and note what it did."""

    def run(*words, folder=checkout, pip=lambda: 0, imports=0, python=None, **uv):
        start = load(folder / "start.py")
        seen = SimpleNamespace(steps=[], installs=[], command=None)

        def create(path, **options):
            seen.steps.append("venv")
            os.makedirs(start.PROGRAMS, exist_ok=True)
            Path(start.PYTHON).touch()

        def run_python(arguments, variables=None):
            if "pip" not in arguments:
                return imports
            if start.UV in arguments:
                return uv.get("fetching_uv", 0 if uv else 1)
            seen.steps.append(f"{arguments[1]} {arguments[arguments.index('--editable') + 1]}")
            seen.variables = variables
            seen.installs.append(arguments)
            return uv["uv"] if arguments[1] == "uv" else pip()

        def become(command, environment):
            seen.program, seen.command, seen.environment = command[0], command[2:], environment
            return 0

        monkeypatch.setattr(venv, "create", create)
        monkeypatch.chdir(folder.parent)
        start.run_python, start.become = run_python, become
        start.PYTHON_PLACES = ()
        start.pip_settings = lambda: uv.get("settings", {})
        if python:
            start.sys = SimpleNamespace(**vars(sys) | {"version_info": python})
        seen.status = start.main(list(words))
        return seen

    return run


def test_students_get_no_test_tools_and_a_second_start_installs_nothing(run, checkout):
    first = run("--course", "mine")
    assert first.steps == ["venv", "pip ."]
    assert first.command == [
        "-m",
        "lecturekit",
        "lab",
        str(checkout / "my-course"),
        "--course",
        "mine",
    ]
    assert run().steps == []


def test_the_test_tools_are_added_once(run):
    run()
    testing = run("test", "-k", "kets")
    assert (testing.steps, testing.command) == (
        ["pip .[site,test]"],
        ["-m", "pytest", "--numprocesses=auto", "-k", "kets"],
    )
    assert run().steps == run("test").steps == []


def test_export_installs_its_extra_once_and_keeps_the_test_tools(run):
    run()
    exporting = run("export", "site", "--slides")
    assert exporting.steps == ["pip .[site]"]
    assert exporting.command == ["-m", "lecturekit", "export", "site", "--slides"]
    assert run("test").steps == ["pip .[site,test]"]
    assert run("export", "site").steps == run("test").steps == []


@pytest.mark.parametrize("word", ["update", "progress"])
def test_commands_act_on_the_students_copy(run, checkout, word):
    assert run(word).command == ["-m", "lecturekit", word, str(checkout / "my-course")]


@pytest.mark.parametrize(
    ("situation", "installers", "status"),
    [
        ({"uv": 0}, ["uv ."], 0),
        ({"uv": 2}, ["uv .", "pip ."], 0),
        ({"uv": 0, "fetching_uv": 1}, ["pip ."], 0),
        ({"uv": 0, "settings": {"client-cert": "me.pem"}}, ["pip ."], 0),
        ({"uv": -9}, ["uv ."], 1),
    ],
)
def test_uv_installs_when_it_can_and_pip_otherwise(run, situation, installers, status):
    seen = run(**situation)
    assert (seen.steps, seen.status) == (["venv", *installers], status)
    assert run().steps == (["venv", "pip ."] if status else [])


def test_uv_is_sent_to_the_mirror_that_pip_would_use(run, tmp_path, monkeypatch):
    config = tmp_path / "pip.conf"
    config.write_text(
        "[global]\nindex-url = file:///old\nfind-links =\n  /one\n  /two\n"
        "[install]\nindex-url = file:///campus\n[download]\nindex-url = file:///other\n"
    )
    for name in [name for name in os.environ if name.startswith("PIP_")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("PIP_CONFIG_FILE", str(config))
    start = load(START)
    start.PYTHON = sys.executable
    variables = run(uv=0, settings=start.pip_settings()).variables
    assert (variables["UV_INDEX_URL"], variables["UV_FIND_LINKS"]) == (
        "file:///campus",
        "/one,/two",
    )


def test_nothing_is_compiled_and_the_tested_versions_come_first(run):
    statuses = iter([1, 0])
    seen = run(uv=1, pip=lambda: next(statuses))
    assert seen.status == 0
    assert all("--only-binary=:all:" in arguments for arguments in seen.installs)
    assert ["constraints.txt" in arguments for arguments in seen.installs[1:]] == [True, False]


def test_uv_gets_the_tested_versions_and_the_users_own_constraints(run):
    variables = run(uv=0, settings={"constraint": "/campus.txt"}).variables
    assert variables["UV_CONSTRAINT"].split() == ["/campus.txt", "constraints.txt"]


@pytest.mark.parametrize("name", ["pyproject.toml", "constraints.txt"])
def test_changed_dependencies_are_installed(run, checkout, name):
    run()
    (checkout / name).write_text("# changed")
    assert run().steps == ["pip ."]


def test_a_moved_folder_or_another_python_gets_a_new_environment(run, checkout):
    run()
    moved = checkout.rename(checkout.with_name("moved"))
    assert run(folder=moved).steps == ["venv", "pip ."]
    other = (3, 13, 0) if sys.version_info[1] == 12 else (3, 12, 0)
    assert run(folder=moved, python=other).steps == ["venv", "pip ."]


def test_an_interrupted_install_starts_afresh(run, checkout):
    def interrupt():
        (checkout / ".venv" / "half a package").mkdir()
        raise KeyboardInterrupt

    run()
    assert run("test", pip=interrupt).status == 130
    assert run().steps == ["venv", "pip ."]
    assert not (checkout / ".venv" / "half a package").exists()


def test_a_failed_install_is_tried_again_and_spoils_no_earlier_one(run, capsys):
    offline = run(pip=lambda: 1)
    assert (offline.status, offline.command) == (1, None)
    assert "docs/installing.md" in capsys.readouterr().err
    assert run(imports=1).status == 1
    assert run().steps == ["venv", "pip ."]
    assert run("test", pip=lambda: 1).status == 1
    assert run().steps == []


def test_a_second_start_leaves_a_running_install_alone(run, capsys):
    meanwhile = []
    assert run(pip=lambda: meanwhile.append(run()) or 0).status == 0
    assert (meanwhile[0].status, meanwhile[0].steps) == (1, [])
    assert "another start.py" in capsys.readouterr().err


def test_an_environment_made_by_hand_keeps_its_packages(run, checkout):
    (checkout / ".venv" / "mine").mkdir(parents=True)
    run(pip=lambda: 1)
    assert run().status == 0
    assert (checkout / ".venv" / "mine").exists()


@pytest.mark.parametrize("minor", [10, 16])
def test_a_python_that_will_not_do_is_named_at_once(run, checkout, monkeypatch, capsys, minor):
    monkeypatch.setenv("PATH", "")
    monkeypatch.setattr(subprocess, "call", lambda *arguments, **options: 1)
    assert run(python=(3, minor, 4)).status == 1
    assert f"from 3.11 to 3.15, and this is Python 3.{minor}" in capsys.readouterr().err
    assert not (checkout / ".venv").exists()


@pytest.mark.skipif(os.name == "nt", reason="Windows finds its Pythons through py")
def test_a_suitable_python_takes_over_and_a_broken_one_does_not(run, tmp_path, monkeypatch):
    (tmp_path / "python3.11").symlink_to(shutil.which("false"))
    (tmp_path / "python3.14").symlink_to(os.path.realpath(sys.executable))
    monkeypatch.setenv("PATH", str(tmp_path))
    seen = run("update", "--help", python=(3, 9, 6))
    assert (seen.program, seen.command, seen.steps) == ("python3.14", ["update", "--help"], [])


@pytest.mark.parametrize(
    ("windows", "programs", "words"),
    [
        (True, ["py.exe", "python.exe", "python3.exe"], "py start.py"),
        (True, ["python.exe"], "python start.py"),
        (False, ["python", "python3"], "python3 start.py"),
    ],
)
def test_messages_name_a_command_that_works_here(checkout, monkeypatch, windows, programs, words):
    for program in programs:
        (checkout / program).touch()
    monkeypatch.setenv("PATH", str(checkout))
    monkeypatch.chdir(checkout)
    start = load(checkout / "start.py")
    start.WINDOWS = windows
    assert start.start_command() == words


def test_the_course_is_told_how_it_was_started(run, checkout):
    words = run("progress").environment["LECTUREKIT_STARTED_WITH"]
    assert words.endswith(f' "{checkout / "start.py"}"')  # It ran in another folder.
    assert "LECTUREKIT_STARTED_WITH" not in run("test").environment


def test_there_is_no_syntax_that_would_stop_python_2_from_finding_another():
    newer = (ast.JoinedStr, ast.AnnAssign, ast.NamedExpr, ast.Match, ast.Nonlocal)
    for node in ast.walk(ast.parse(START.read_text("ascii"))):
        assert not isinstance(node, newer), node.lineno
        for field in ("annotation", "returns", "cause", "kwonlyargs"):
            assert not getattr(node, field, None), ast.unparse(node)


@pytest.mark.parametrize("module", ["venv", "ensurepip"])
def test_a_missing_venv_module_is_named(run, monkeypatch, capsys, module):
    monkeypatch.setitem(sys.modules, module, None)
    assert run().status == 1
    assert f"lacks its {module} module" in capsys.readouterr().err


@pytest.mark.parametrize(("word", "status"), [("--help", 0), ("tset", 2)])
def test_help_and_typos_install_nothing(run, checkout, word, status):
    assert run(word).status == status
    assert not (checkout / ".venv").exists()


@pytest.fixture
def project(checkout):
    """A checkout of stand-ins. Its wheel's .pth file is of no use, as on Windows."""
    name = "lecturekit-0-py3-none-any.whl"
    (checkout / "lecturekit").mkdir()
    for module in ("__init__", "cli", "explore"):
        (checkout / "lecturekit" / f"{module}.py").touch()
    (checkout / "lecturekit/__main__.py").write_text("import sys; print(sys.argv[3:]); sys.exit(7)")
    libraries = "pennylane ipykernel/kernelapp ipywidgets jupyterlab/labapp matplotlib/figure"
    with zipfile.ZipFile(checkout / name, "w") as wheel:
        for module in libraries.split():
            wheel.writestr(f"{module}.py", "")
        wheel.writestr("_lecturekit.pth", str(checkout).encode().decode("cp1252"))
        info = "lecturekit-0.dist-info"
        wheel.writestr(f"{info}/METADATA", "Metadata-Version: 2.1\nName: lecturekit\nVersion: 0\n")
        wheel.writestr(f"{info}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\n")
        wheel.writestr(f"{info}/RECORD", "")
    (checkout / "backend.py").write_text(
        f"import shutil\ndef build_editable(folder, *rest, **options):\n"
        f"    shutil.copy({name!r}, folder)\n    return {name!r}\n"
    )
    (checkout / "pyproject.toml").write_text(
        '[project]\nname = "lecturekit"\ndynamic = ["version"]\n'
        '[build-system]\nrequires = []\nbuild-backend = "backend"\nbackend-path = ["."]\n'
    )
    return checkout


def test_the_real_uv_accepts_its_flags(run, project):
    pytest.importorskip("uv")
    (arguments,) = run(uv=0).installs
    arguments[arguments.index("--python") + 1] = sys.executable
    elsewhere = ["--offline", "--no-cache", "--target", "site"]
    subprocess.run([sys.executable, *arguments, *elsewhere], cwd=project, check=True)
    assert (project / "site/pennylane.py").exists()


def test_a_real_environment_runs_the_command_and_returns_its_exit_code(checkout, project):
    command = [sys.executable, checkout / "start.py", "--no-browser"]
    offline = os.environ | {"PIP_NO_INDEX": "1", "PYTHONPATH": ""}
    first, second = (subprocess.run(command, capture_output=True, env=offline) for _ in range(2))
    assert first.returncode == 7 and b"[3/3]" in first.stderr, first.stderr
    assert list((checkout / ".venv").rglob("pennylane.*.pyc"))
    assert not list((checkout / ".venv").rglob("_lecturekit.pth"))
    assert (second.returncode, second.stdout.strip(), second.stderr) == (
        7,
        b"['--no-browser']",
        b"",
    )
