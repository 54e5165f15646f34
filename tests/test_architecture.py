"""The layout that docs/architecture.md describes."""

import ast
from importlib.util import resolve_name
from pathlib import Path

import pytest

import lecturekit

PACKAGE = Path(lecturekit.__file__).parent
LAYERS = ["boolean", "quantum", "views", "explore", "exercises", "course", "site"]


def imported_by(path):
    package = ".".join(path.relative_to(PACKAGE.parent).parts[:-1])
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


@pytest.mark.parametrize("layer", LAYERS[:-1])
def test_a_folder_imports_only_from_those_above_it(layer):
    below = tuple(f"lecturekit.{name}." for name in LAYERS[LAYERS.index(layer) + 1 :])
    imports = [name for path in (PACKAGE / layer).rglob("*.py") for name in imported_by(path)]
    assert any(name.startswith(f"lecturekit.{layer}.") for name in imports)
    assert [name for name in imports if f"{name}.".startswith(below)] == []
