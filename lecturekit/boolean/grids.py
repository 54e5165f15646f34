"""Turns the lines of a truth table into a grid of symbols, whatever the dialect.

A cell becomes one of the symbols 0, 1, - (either), | (a divider) and space (empty), or else
a string of several bits.
"""

import csv
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from .bits import brief

DELIMITERS = (",", ";", "\t", None, "|")  # None is any run of white space.
SAMPLE_LINES = 200
MAX_LINE_LENGTH = 10_000
BIT_STRING = "w"  # Stands in the grid for a cell of several bits.
SPELLINGS = {
    **dict.fromkeys(["0", "f", "false", "falsch", "faux", "falso"], "0"),
    **dict.fromkeys(["1", "t", "true", "wahr", "vrai", "verdadero", "vero"], "1"),
    **dict.fromkeys(["-", "x", "*", "–", "−"], "-"),
    "|": "|",
    "": " ",
}
AMBIGUOUS = re.compile(r"[tf]|x[01]*", re.IGNORECASE)  # Values, but also likely names for a column.
QUOTED = re.compile(r"""=?"(.*)"|'([^']*)'?""")  # Also how spreadsheets protect leading zeros.
DECIMAL = re.compile(r"[01]+([.,][01]+)?(e[-+]?[0-9]{1,2})?")
BITS = re.compile(r"[01x-]+")
COMMENT = re.compile(r'\s*"?(//|```|#(?![A-Z#/0]+[!?]?"?\s*[,;\t]))')  # #N/A is a broken cell.
RULE = re.compile(r"(?=.*[-~=_]{3})[-~=_+:|,;\s]*")


@dataclass(frozen=True)
class Grid:
    """The rows of a table, with the line that each came from."""

    symbols: NDArray[np.bytes_]
    line_numbers: list[int]
    bit_strings: dict[int, str]  # By row.
    header: list[str] | None


def read_grid(lines: list[str]) -> Grid:
    """The table in these lines, without its title, comments and empty rows."""
    lines = _without_row_numbers(lines)
    sample = list(islice(_content(lines, 0), SAMPLE_LINES))
    delimiter = max(DELIMITERS, key=lambda candidate: _regular_rows(sample, candidate))
    start = _first_row(sample, delimiter)

    rows: list[str] = []
    numbers: list[int] = []
    bit_strings: dict[int, str] = {}
    for number, line in _content(lines, sample[start][0] - 1):
        cells = line.split(delimiter)
        symbols = list(map(_symbol, cells))
        row = "".join(symbols)
        if "?" in row:
            raise _bad_cell(number, cells)
        if len(row) > len(cells):
            bit_strings[len(rows)], *more = (symbol for symbol in symbols if len(symbol) > 1)
            if more:
                raise ValueError(f"line {number} has several bits in more than one of its cells.")
            row = "".join(BIT_STRING if len(symbol) > 1 else symbol for symbol in symbols)
        row = row.rstrip()
        if rows and len(row) != len(rows[0]):
            raise ValueError(
                f"line {number} has {len(row)} cells, but line {numbers[0]} has {len(rows[0])}."
            )
        rows.append(row)
        numbers.append(number)

    grid = np.frombuffer("".join(rows).encode(), "S1").reshape(len(rows), -1)
    header = _header(*sample[start - 1], delimiter, grid) if start else None
    return Grid(grid, numbers, bit_strings, header)


def _content(lines: list[str], skip: int) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(islice(lines, skip, None), skip + 1):
        if len(line) > MAX_LINE_LENGTH:
            raise ValueError(f"line {number} is over {MAX_LINE_LENGTH:,} characters long.")
        if line[:1] in ("0", "1") or (
            re.search(r'[^\s,;|"]', line) and not (COMMENT.match(line) or RULE.fullmatch(line))
        ):
            yield number, line


@lru_cache(maxsize=1024)
def _symbol(cell: str) -> str:
    """The symbol for a cell, or ? if it holds no value."""
    text = unicodedata.normalize("NFKC", cell).strip().lower()
    if quoted := QUOTED.fullmatch(text):
        text = (quoted[1] or quoted[2] or "").strip()
    if text in SPELLINGS:
        return SPELLINGS[text]
    if BITS.fullmatch(text):
        return text.replace("x", "-")
    if DECIMAL.fullmatch(text) and (number := Decimal(text.replace(",", "."))) == int(number):
        return str(int(number))  # 1.0 or 1.01E+02, from a program that took bits for a number.
    return "?"


def _filled(line: str, delimiter: str | None) -> list[str]:
    """The cells that are neither empty nor dividers."""
    cells = line.split(delimiter)
    return [cell.strip().strip("\"'") for cell in cells if _symbol(cell) not in (" ", "|")]


def _is_row(line: str, delimiter: str | None) -> bool:
    symbols = list(map(_symbol, line.split(delimiter)))
    return "?" not in symbols and symbols.count("|") < 2 and len(_filled(line, delimiter)) > 1


def _regular_rows(sample: list[tuple[int, str]], delimiter: str | None) -> int:
    """How many of the lines this delimiter splits into equally long rows of values."""
    rows = [line.rstrip(f" {delimiter or ''}") for _, line in sample if _is_row(line, delimiter)]
    return max(Counter(len(row.split(delimiter)) for row in rows).values(), default=0)


def _first_row(sample: list[tuple[int, str]], delimiter: str | None) -> int:
    """Where in the sample the values begin."""
    cells = [_filled(line, delimiter) for _, line in sample]
    rows = [i for i, (_, line) in enumerate(sample) if _is_row(line, delimiter)]
    if not rows:
        raise _no_rows(sample)
    start = rows[0]
    if _is_header(cells[start], {cell for i in rows[1:] for cell in cells[i]}):
        return start + 1
    # A mistyped first row must be reported, and not pass for a header or a title.
    for i in range(start):
        values = [cell for cell in cells[i] if _symbol(cell) != "?"]
        fits = delimiter is not None and len(cells[i]) == len(cells[start]) and i == start - 1
        if all(map(AMBIGUOUS.fullmatch, values)):
            under_header = fits and i > 0 and len(cells[i - 1]) == len(cells[i])
            if under_header and 2 * len(values) > len(cells[i]) and cells[start][-1] in ("T", "F"):
                return i
        elif fits or not re.search(r"[^\W\d]{3}", " ".join(set(cells[i]) - set(values))):
            return i
    return start


def _is_header(cells: list[str], below: set[str]) -> bool:
    """Whether cells that could be values, as in 'x,f', are unlike the values below them."""
    for letters in ({"T", "F"}, {"t", "f"}):
        if below & letters:
            below = below | letters
    different = len(set(cells)) == len(cells) and not set(cells) <= below
    return bool(below) and different and all(map(AMBIGUOUS.fullmatch, cells))


def _header(
    number: int, line: str, delimiter: str | None, grid: NDArray[np.bytes_]
) -> list[str] | None:
    """A name for each column, or None if this line is only a title."""
    text = line if delimiter else " ".join(line.split())
    try:
        cells = next(csv.reader([text], delimiter=delimiter or " ", skipinitialspace=True))
    except csv.Error:
        return None
    names = [cell.strip() for cell in cells]
    named = [column for column, name in enumerate(names) if any(map(str.isalnum, name))]
    width = grid.shape[1]
    if len(named) < 2 or len(names) < width or (delimiter is None and len(names) > width):
        return None
    for column in named:
        if column >= width or (grid[:, column] == b" ").all():
            raise ValueError(f"line {number} names a column {brief(names[column])} with no values.")
    return names[:width]


def _bad_cell(number: int, cells: list[str]) -> ValueError:
    column = list(map(_symbol, cells)).index("?")
    return ValueError(
        f"line {number} has {brief(cells[column].strip())} in column {column + 1}: "
        "a cell is 0 or 1, TRUE or FALSE, T or F, or X or - for either."
    )


def _no_rows(sample: list[tuple[int, str]]) -> ValueError:
    """The likeliest reason why no line is a row of values."""
    for number, line in sample:
        for delimiter in DELIMITERS:
            cells = _filled(line, delimiter)
            values = [cell for cell in cells if _symbol(cell) != "?"]
            if len(cells) / 2 <= len(values) < len(cells) and not all(
                map(AMBIGUOUS.fullmatch, values)
            ):
                return _bad_cell(number, line.split(delimiter))
    last = f"; line {sample[-1][0]} is {brief(sample[-1][1])}" if sample else ""
    return ValueError(
        f"found neither a line 'p cnf …' nor rows of inputs and an output, like 0,1,1{last}."
    )


def _without_row_numbers(lines: list[str]) -> list[str]:
    """Empties the unnamed first column in which pandas and R count the rows."""
    top = re.match(r'("")?([,;\t])[^,;\t]', lines[0])
    if top is None:
        return lines
    parts = [line.partition(top[2]) for line in lines]
    counted = [first.strip('"') for first, _, _ in parts[1:] if first]
    runs = (list(map(str, range(start, start + len(counted)))) for start in (0, 1))
    if len(counted) < 3 or counted not in runs:
        return lines
    return [delimiter + rest for _, delimiter, rest in parts]
