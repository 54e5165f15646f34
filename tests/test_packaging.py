import ast
import os
import runpy
import shutil
import subprocess
import sys
import tarfile
import tomllib
import zipfile
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
import yaml
from nbformat import v4
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from lecturekit.course.folder import read_course
from lecturekit.course.handout import hand_out

ROOT = Path(__file__).parents[1]
PYTHONS = runpy.run_path(str(ROOT / "start.py"))["PYTHONS"]
PLATFORMS = [
    ("win32", "AMD64"),
    ("darwin", "x86_64"),
    ("darwin", "arm64"),
    ("linux", "x86_64"),
    ("linux", "aarch64"),
]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
LITTER = [
    "notebooks/.ipynb_checkpoints/00_start_here-checkpoint.ipynb",
    "notebooks/data/.ipynb_checkpoints/a-checkpoint.cnf",
    "my-course/00_start_here.ipynb",
    "lecturekit/__pycache__/cli.pyc",
    ".venv/pyvenv.cfg",
]


def files_in(folder):
    names = (path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    return {
        name.as_posix(): (folder / name).read_bytes()
        for name in names
        if not {".ipynb_checkpoints", "__pycache__"} & set(name.parts)
    }


@pytest.fixture(scope="module")
def dist(tmp_path_factory):
    """An sdist of a checkout that has been worked in, and the wheel built from that sdist."""
    source = tmp_path_factory.mktemp("source")
    for folder in ("lecturekit", "notebooks"):
        shutil.copytree(ROOT / folder, source / folder)
    for name in ("pyproject.toml", "README.md", "start.py"):
        shutil.copy(ROOT / name, source)
    for name in LITTER:
        (source / name).parent.mkdir(parents=True, exist_ok=True)
        (source / name).write_text("litter")
    subprocess.run([sys.executable, "-m", "build", "--no-isolation"], cwd=source, check=True)
    return source / "dist"


def test_the_sdist_has_the_course_and_no_litter(dist):
    with tarfile.open(next(dist.glob("*.tar.gz"))) as sdist:
        names = {name.partition("/")[2] for name in sdist.getnames()}
    assert {f"notebooks/{name}" for name in files_in(ROOT / "notebooks")} | {"start.py"} <= names
    assert not names & set(LITTER)


def test_the_wheel_is_the_package_and_the_course(dist):
    with zipfile.ZipFile(next(dist.glob("*.whl"))) as wheel:
        names = {name for name in wheel.namelist() if ".dist-info/" not in name}
    package = {f"lecturekit/{name}" for name in files_in(ROOT / "lecturekit")}
    course = {f"lecturekit/notebooks/{name}" for name in files_in(ROOT / "notebooks")}
    assert names == package | course
    assert {"lecturekit/py.typed", "lecturekit/__init__.pyi"} <= names
    assert "lecturekit/notebooks/.releases.json" in names


def test_the_installed_command_copies_the_course_it_carries(dist, tmp_path):
    site = tmp_path / "site"
    pip = [sys.executable, "-m", "pip", "install", "--no-deps", "--no-index", "--target", site]
    subprocess.run([*pip, next(dist.glob("*.whl"))], check=True)
    (site / "lecturekit" / "notebooks" / "data" / "proof.txt").write_bytes(b"installed")
    programs = os.pathsep.join(str(site / name) for name in ("bin", "Scripts"))
    command = [shutil.which("lecturekit", path=programs), "copy", tmp_path / "work"]
    subprocess.run(command, env=os.environ | {"PYTHONPATH": str(site)}, check=True)
    copied = files_in(tmp_path / "work")
    assert copied["data/proof.txt"] == b"installed"
    assert copied.items() > hand_out(read_course()).files.items()


@pytest.mark.parametrize("with_site", [False, True])
def test_whatever_the_package_imports_is_a_declared_dependency(with_site):
    imported = set()
    declared = PROJECT["dependencies"] + PROJECT["optional-dependencies"]["site"] * with_site
    for path in (ROOT / "lecturekit").rglob("*.py"):
        if path.parent.name == "site" and not with_site:
            continue
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                imported |= {alias.name.partition(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and node.level == 0:
                imported.add(node.module.partition(".")[0])
    providers = packages_distributions()
    needed = {
        canonicalize_name(providers[module][0])
        for module in imported - sys.stdlib_module_names - {"lecturekit"}
    }
    assert "pennylane" in needed
    assert needed <= {Requirement(line).name for line in declared}


def applying(lines, python, platform):
    """The requirements among these lines that hold for that Python and platform."""
    system, machine = platform
    environment = {
        "python_version": python,
        "python_full_version": f"{python}.2",
        "sys_platform": system,
        "platform_machine": machine,
        "os_name": "nt" if system == "win32" else "posix",
    }
    requirements = [Requirement(line) for line in lines if not line.startswith("#")]
    return [each for each in requirements if not each.marker or each.marker.evaluate(environment)]


@pytest.mark.parametrize("platform", PLATFORMS, ids="-".join)
def test_each_requirement_has_one_exact_version_that_meets_it(platform):
    extras = PROJECT["optional-dependencies"]
    wanted = PROJECT["dependencies"] + extras["site"] + extras["test"] + extras["dev"]
    lines = (ROOT / "constraints.txt").read_text("utf-8").splitlines()
    assert not any("://" in line for line in lines)
    for python in PYTHONS:
        pins = applying(lines, python, platform)
        versions = {pin.name: str(pin.specifier).removeprefix("==") for pin in pins}
        assert len(versions) == len(pins)
        for requirement in applying(wanted, python, platform):
            assert versions[requirement.name] in requirement.specifier, (python, requirement)
        assert ("stim" in versions) == (python != "3.15" and platform[1] != "aarch64")


def test_the_floors_admit_the_packages_that_colab_depends_on():
    colab = {"ipykernel": "6.17.1", "ipython": "7.34.0", "ipywidgets": "7.7.1", "numpy": "2.0.2"}
    floors = applying(PROJECT["dependencies"], "3.12", ("linux", "x86_64"))
    specifiers = {requirement.name: requirement.specifier for requirement in floors}
    assert [name for name, version in colab.items() if version not in specifiers[name]] == []


def test_nbval_needs_no_other_plugin(tmp_path, write_notebook):
    for name in ("pyproject.toml", "conftest.py", "tests/nbval-sanitize.cfg"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        shutil.copy(ROOT / name, tmp_path / name)
    (tmp_path / "notebooks").mkdir()
    # What autograd does when Python 3.14 or later compiles it.
    warns = """import warnings; warnings.warn("'return' in a 'finally' block", SyntaxWarning)"""
    write_notebook(tmp_path / "notebooks/a.ipynb", v4.new_code_cell(warns, execution_count=1))
    environment = os.environ | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    environment.pop("PYTHONWARNINGS", None)
    command = [sys.executable, "-m", "pytest", "-p", "nbval.plugin", "--nbval", "notebooks"]
    subprocess.run(command, cwd=tmp_path, env=environment, check=True)


def test_conda_takes_the_tested_packages_and_nbval():
    environment = yaml.safe_load((ROOT / "environment.yml").read_bytes())
    python, _, from_pip = environment["dependencies"]
    assert python.removeprefix("python=") in PYTHONS
    assert {"--constraint=constraints.txt", "-e .", "pytest", "nbval"} <= set(from_pip["pip"])


def test_the_workflow_tests_every_python_that_start_accepts():
    jobs = yaml.safe_load((ROOT / ".github/workflows/tests.yml").read_bytes())["jobs"]
    matrix = jobs["pinned"]["strategy"]["matrix"]
    assert {*matrix["python"], *(extra["python"] for extra in matrix["include"])} == set(PYTHONS)
    assert PROJECT["requires-python"] == f">={PYTHONS[0]}"
