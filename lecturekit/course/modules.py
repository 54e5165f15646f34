"""Choosing the modules in exercises/ that students get, with the withheld exercises cut out."""

import ast
import re
import warnings
from pathlib import Path

from ..data import BUNDLED_COURSE
from . import CourseError

EXERCISES = "exercises"


def modules_for(folder: Path, wanted: set[str]) -> dict[str, bytes]:
    """Return the modules that define these exercises: the course's own, or failing that ours."""
    modules = {}
    for course in dict.fromkeys([folder, BUNDLED_COURSE]):
        prefix, found = "" if course == folder else "lecturekit_", set[str]()
        for path in sorted((course / EXERCISES).glob("[!.]*.py")):
            content = path.read_bytes()
            # UTF-16 has zeros between its letters. Python cannot run it, and the error says so.
            text = content.replace(b"\0", b"").decode(errors="replace")
            if wanted.isdisjoint(re.findall(r"\bdef\s+(\w+)", text)):
                continue
            body = _parse(content, path)
            exercises = {name for node in body if _is_decorated(node) for name in _defined(node)}
            if exercises & wanted:
                kept = content if exercises <= wanted else _only(wanted, body, content)
                modules[f"{EXERCISES}/{prefix}{path.name}"] = kept
                found |= exercises
        wanted = wanted - found
    return modules


def _parse(content: bytes, path: Path) -> list[ast.stmt]:
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(content).body
    except (SyntaxError, ValueError) as error:
        raise CourseError(f"{path} cannot be used: it is not valid Python ({error}).") from error


def _only(wanted: set[str], body: list[ast.stmt], content: bytes) -> bytes:
    """Return a module with just these exercises, and the definitions that they use."""
    kept = [node for node in body if not _defined(node) or _defined(node) & wanted]
    for node in kept:
        kept += [other for other in body if other not in kept and _defined(other) & _used(node)]
    lines = content.splitlines(keepends=True)
    starts = {node: [*getattr(node, "decorator_list", ()), node][0].lineno for node in kept}
    return b"".join(
        b"".join(lines[starts[node] - 1 : node.end_lineno]) for node in body if node in kept
    )


def _is_decorated(node: ast.stmt) -> bool:
    return isinstance(node, ast.FunctionDef) and bool(node.decorator_list)


def _defined(node: ast.AST) -> set[str]:
    """Return the names that a function, a class or an assignment defines."""
    if isinstance(node, ast.FunctionDef | ast.ClassDef):
        return {node.name}
    return _names(node, ast.Store) if isinstance(node, ast.Assign | ast.AnnAssign) else set()


def _used(node: ast.AST) -> set[str]:
    """Return the names that a statement reads, apart from its parameters."""
    return _names(node, ast.Load) - {
        each.arg for each in ast.walk(node) if isinstance(each, ast.arg)
    }


def _names(node: ast.AST, context: type) -> set[str]:
    names = (each for each in ast.walk(node) if isinstance(each, ast.Name))
    return {name.id for name in names if isinstance(name.ctx, context)}
