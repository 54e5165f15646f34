"""Tables whose cells may be numbers, kets or matrices."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from numbers import Integral, Number
from typing import Any

import numpy as np

from .kets import Ket, ket
from .numerals import NOTHING, Maths, literal, numeral
from .text import escape


@dataclass(frozen=True, repr=False)
class Table:
    """A table: typeset in a notebook, aligned plain text anywhere else."""

    text: str
    markdown: str

    def __repr__(self) -> str:
        return self.text

    def _repr_markdown_(self) -> str:
        return self.markdown


def table(
    rows: Mapping[Any, Any] | Iterable[Any],
    headers: Sequence[str] | None = None,
    *,
    decimals: int | None = None,
) -> Table:
    """Lay out a table, in which numbers are exact where they can be, and text stays text.

    Args:
        rows: Sequences of cells, or dicts keyed by header, or one dict of names and values.
            A NumPy vector is shown as a ket, a NumPy matrix as a matrix, a tuple as a tuple.
        headers: The names of the columns.
        decimals: Round numbers to so many places instead.

    >>> lk.table([["plus", lk.state("+"), 0.5]], ["name", "state", "Pr(0)"])
    name  state  Pr(0)
    plus  |+⟩    1/2
    """
    listed: list[Any] = list(rows.items() if isinstance(rows, Mapping) else rows)
    if not listed:
        raise ValueError("A table needs at least one row.")
    if isinstance(listed[0], Mapping):
        headers = list(headers or dict.fromkeys(name for row in listed for name in row))
        if missing := [name for name in headers if any(name not in row for row in listed)]:
            raise ValueError(f"Some rows have no entry for {missing}.")
        listed = [[row[name] for name in headers] for row in listed]
    if any(isinstance(row, str) or not isinstance(row, Iterable) for row in listed):
        raise TypeError("Each row of a table is a list, a tuple or a dict of its cells.")
    body = [[_cell(value, decimals) for value in row] for row in listed]
    head = [_cell(name, None) for name in headers or [""] * len(body[0])]
    for position, row in enumerate(body, start=1):
        if len(row) != len(head):
            raise ValueError(f"Row {position} has {len(row)} cells, but {len(head)} are needed.")

    plain = [[text for text, _ in row] for row in ([head] if headers else []) + body]
    widths = [max(map(len, column)) for column in zip(*plain, strict=True)]
    lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in plain]
    marked_up = [[markdown for _, markdown in row] for row in [head, *body]]
    marked_up.insert(1, [":--"] * len(head))
    return Table("\n".join(lines), "\n".join(f"| {' | '.join(row)} |" for row in marked_up))


def _cell(value: object, decimals: int | None) -> tuple[str, str]:
    """A value as plain text and as Markdown."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool | np.bool_):
        value = "yes" if value else "no"
    formula = _formula(value, decimals)
    if formula is None:
        return str(value), escape(value)
    # A bare | would end the Markdown cell.
    latex = formula.latex.replace("|", r"\vert ").replace(r"\frac", r"\dfrac")
    return formula.text, f"${latex}$"


def _formula(value: Any, decimals: int | None) -> Maths | None:
    if isinstance(value, np.ndarray) and value.dtype.kind in "iufc" and value.ndim in (1, 2):
        if value.ndim == 2:
            return _matrix(value, decimals)
        is_state = value.dtype.kind in "fc" and value.size > 1 and value.size.bit_count() == 1
        value = ket(value) if is_state else tuple(value)
    if isinstance(value, Ket):
        return Maths(value.text, value.latex)
    if isinstance(value, Integral):
        return literal(str(value))
    if isinstance(value, Fraction) and decimals is None:  # exact, however small
        return literal(str(value))
    if isinstance(value, Number):
        return numeral(complex(value), decimals)  # type: ignore[call-overload]
    if isinstance(value, tuple | list) and all(isinstance(item, Number) for item in value):
        entries = _joined([numeral(complex(item), decimals) for item in value], literal(", "))
        return Maths("(", r"\left(") + entries + Maths(")", r"\right)")
    return None


def _matrix(matrix: Any, decimals: int | None) -> Maths:
    rows = [
        _joined([numeral(complex(entry), decimals) for entry in row], Maths(" ", " & "))
        for row in matrix
    ]
    entries = _joined(rows, Maths("; ", r" \\ "))
    latex = entries.latex.replace(r"\frac", r"\tfrac")
    return Maths(f"[{entries.text}]", rf"\begin{{pmatrix}}{latex}\end{{pmatrix}}")


def _joined(parts: Sequence[Maths], separator: Maths) -> Maths:
    return sum((separator + part for part in parts[1:]), parts[0] if parts else NOTHING)
