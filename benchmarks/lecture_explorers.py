"""Finds the explorers in a lecture, with the code that they need."""

import ast
from collections.abc import Iterator
from pathlib import Path

import nbformat


def explorer_sources(checkout: Path, number: int) -> Iterator[tuple[str, str, str]]:
    """Yield each explorer's name, the definitions above it, and the call that makes it."""
    cells = nbformat.read(next(checkout.glob(f"notebooks/{number:02}_*")), as_version=4).cells
    code = "\n".join(cell.source for cell in cells if cell.cell_type == "code")
    definitions = []
    for statement in ast.parse(code).body:
        source = ast.unparse(statement)
        if not isinstance(statement, ast.Expr):
            definitions.append(source)
        elif source.startswith("lk.explore."):
            kind = source.removeprefix("lk.explore.").partition("(")[0]
            yield f"Lecture {number}, `{kind}`", "\n".join(definitions), source
