import ast
import os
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
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[1]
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
        if not any(part.startswith(".") or part == "__pycache__" for part in name.parts)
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


def test_the_installed_command_copies_the_course_it_carries(dist, tmp_path):
    site = tmp_path / "site"
    pip = [sys.executable, "-m", "pip", "install", "--no-deps", "--no-index", "--target", site]
    subprocess.run([*pip, next(dist.glob("*.whl"))], check=True)
    (site / "lecturekit" / "notebooks" / "proof.txt").write_bytes(b"installed")
    command = [shutil.which("lecturekit", path=site / "bin"), "copy", tmp_path / "work"]
    subprocess.run(command, env=os.environ | {"PYTHONPATH": str(site)}, check=True)
    assert files_in(tmp_path / "work") == files_in(ROOT / "notebooks") | {"proof.txt": b"installed"}


def test_whatever_the_package_imports_is_a_declared_dependency():
    imported = set()
    for path in (ROOT / "lecturekit").rglob("*.py"):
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
    assert needed <= {Requirement(line).name for line in PROJECT["dependencies"]}


def test_conda_takes_its_packages_from_pyproject():
    environment = yaml.safe_load((ROOT / "environment.yml").read_bytes())
    python, *rest = environment["dependencies"]
    assert python.removeprefix("python=") in SpecifierSet(PROJECT["requires-python"])
    assert rest == ["pip", {"pip": ["-e ."]}]


def test_the_workflow_runs_the_test_command_from_the_oldest_python_up():
    jobs = yaml.safe_load((ROOT / ".github/workflows/tests.yml").read_bytes())["jobs"]
    assert f">={jobs['bounded']['strategy']['matrix']['python'][0]}" == PROJECT["requires-python"]
    assert {job["steps"][-1]["run"] for job in jobs.values()} == {"python3 start.py test"}
