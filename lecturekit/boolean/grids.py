"""Finds the rows and the header in the lines of a truth table, and spells every cell one way.

A cell becomes digits and dashes (for "either"), | for a divider, ? for text, or nothing.
"""

import csv
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from itertools import compress, count, islice, zip_longest

import numpy as np
from numpy.typing import NDArray

from .bits import MAX_TABLE_INPUTS, brief

DELIMITERS = (",", ";", "\t", None, "|")  # None is any run of white space.
SAMPLE_LINES = 200
MAX_LINE_LENGTH = 10_000
PADDING = ' \t"`$'
BLOCK_ROWS = 2000
MAX_CELLS = 10**8
WORD_PAIRS = (
    "false/true falsch/wahr faux/vrai falso/verdadero falso/vero f/t n/y no/yes off/on low/high ⊥/⊤"
)
# For each word, its pair: the word for 0, then the word for 1.
PAIRS = {word: pair.split("/") for pair in WORD_PAIRS.split() for word in pair.split("/")}
SPELLINGS = {word: str(pair.index(word)) for word, pair in PAIRS.items()}
SPELLINGS |= dict.fromkeys("*–−", "-") | {"": ""}
SPELLINGS |= dict.fromkeys(["|", "||", "->", "=>", "→", "↦"], "|")
ALSO_A_NAME = re.compile(r"[tfyn]|x[01]*|no|yes|off|on|low|high", re.IGNORECASE)
QUOTED = re.compile(r"""=?"(.*)"|'([^']*)'?""")  # Also how spreadsheets protect leading zeros.
MARKUP = re.compile(r"(\*\*|`|\$)(\w+)\1|0b([01]+)")  # Markdown's, and Python's bin.
NUMBER = re.compile(r"[0-9]{1,30}([.,][0-9]+)?(e[-+]?[0-9]{1,2})?")
COMMENT = re.compile(r'\s*"?(//|```|#(?![A-Z#/0]+[!?]?"?\s*[,;\t]))')  # #N/A is a broken cell.
END_COMMENT = re.compile(r"(?<=\s)(#(?![A-Z]{3}|N/A)|//).*")
RULE = re.compile(r'[-~=_+:|,;"\s─-╿]*')
WORD = re.compile(r"[^\W\d]{3}")
NOTES = re.compile(r"(note|comment|remark|description|meaning)s?", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Column:
    """A column: its place from 0, its name in the header if any, and a cell for each row."""

    place: int
    name: str
    cells: NDArray[np.bytes_]

    def __str__(self) -> str:
        return self.name or f"column {self.place + 1}"


class Grid:
    """The table in some lines, without its titles, comments and rules."""

    def __init__(self, lines: list[str]) -> None:
        self.lines = lines
        sample = list(islice(_content(lines), SAMPLE_LINES))
        if not sample:
            raise ValueError("the file is empty, or has only comments.")
        self.delimiter, rows = _best_split([lines[index] for index in sample])
        start = _first_row(rows, spaced=self.delimiter is None)
        if start >= len(sample):
            last = f"line {sample[-1] + 1} is {brief(lines[sample[-1]])}"
            raise ValueError(f"found neither a line 'p cnf …' nor rows like 0,1,1; {last}.")
        self.line_numbers = np.fromiter(_content(lines, sample[start]), np.int32) + 1
        names = self._names(lines[sample[start - 1]]) if start else []
        ends_in_notes = bool(names and NOTES.fullmatch(names[-1]))
        cells = self._cells(len(names) if ends_in_notes else None)
        self.has_header = self._is_header(names, cells)
        empty = np.zeros(len(self.line_numbers), "S1")
        named = zip_longest(names if self.has_header else [], cells)
        self.columns = [
            Column(place, name or "", empty if column is None else column)
            for place, (name, column) in enumerate(named)
        ]

    def refuse(self, bad: NDArray[np.bool_], column: Column) -> None:
        """Raise an error about the first bad cell of a column, if there is one."""
        for number in self.line_numbers[bad][:1]:
            cells = _split(self.lines[number - 1], self.delimiter)
            found = "".join(cells[column.place : column.place + 1]).strip()
            raise ValueError(
                f"line {number} has {brief(found) if found else 'no value'} in column "
                f"{column.place + 1}: a cell is 0/1, TRUE/FALSE, T/F, Yes/No, Y/N, on/off, "
                "high/low, or X or - for either."
            )

    def _is_header(self, names: list[str], cells: list[NDArray[np.bytes_]]) -> bool:
        """Return whether the line above the rows names their columns, and is not a title."""
        filled = max(place + 1 for place, column in enumerate(cells) if (column != b"").any())
        if len(names) < filled or sum(name != "" for name in names) < 2:
            return False
        has_spare_words = self.delimiter is None and len(names) > filled
        return not has_spare_words or bool(NOTES.match(names[-1]))

    def _names(self, line: str) -> list[str]:
        """Return the cells of a header. A delimiter in brackets, as in f(a,b), is in a name."""
        text = line if self.delimiter else " ".join(line.split())
        delimiter = self.delimiter or " "
        # Such a delimiter hides as \0 while the line is split.
        text = re.sub(r"\([^()]*\)|\\\|", lambda part: part[0].replace(delimiter, "\0"), text)
        names = [cell.replace("\0", delimiter).strip() for cell in _split(text, delimiter)]
        return [name if re.search(r"[^\W_]|#", name) else "" for name in names]

    def _cells(self, width: int | None) -> list[NDArray[np.bytes_]]:
        """Return the columns, reading rows in blocks so that few cells are Python objects."""
        blocks = []
        for first in range(0, len(self.line_numbers), BLOCK_ROWS):
            numbers = self.line_numbers[first : first + BLOCK_ROWS].tolist()
            distinct: dict[str, int] = {}  # Equal lines are split only once.
            order = np.array(
                [distinct.setdefault(self.lines[k - 1], len(distinct)) for k in numbers]
            )
            rows = [_split(line, self.delimiter)[:width] for line in distinct]
            columns = zip_longest(*rows, fillvalue="")
            block = [np.array(list(map(_value, column)), "S") for column in columns]
            while len(block) > 1 and (block[-1] == b"").all():
                block.pop()
            if len(block) * len(self.line_numbers) > MAX_CELLS:
                longest = np.argmax(order == rows.index(max(rows, key=len)))
                raise ValueError(f"line {numbers[longest]} has far more cells than the others.")
            blocks.append([column[order] for column in block])
        widest = max(map(len, blocks))
        for block in blocks:
            block += [np.zeros(len(block[0]), "S1")] * (widest - len(block))
        return [np.concatenate(parts) for parts in zip(*blocks, strict=True)]


def _content(lines: list[str], start: int = 0) -> Iterator[int]:
    """Yield the index of each line that is not empty, a comment or a rule."""
    for index in compress(count(start), islice(lines, start, None)):  # Skips empty lines quickly.
        line = lines[index]
        if len(line) > MAX_LINE_LENGTH:
            raise ValueError(f"line {index + 1} is over {MAX_LINE_LENGTH:,} characters long.")
        if line[:1].isalnum() or not (COMMENT.match(line) or RULE.fullmatch(line)):
            yield index


def _best_split(lines: list[str]) -> tuple[str | None, list[list[str]]]:
    """Return the delimiter that makes the lines most like a table, and their cells."""
    splits = {delimiter: [_split(line, delimiter) for line in lines] for delimiter in DELIMITERS}
    best = max(splits, key=lambda delimiter: _regularity(splits[delimiter]))
    return best, splits[best]


def _split(line: str, delimiter: str | None) -> list[str]:
    if "#" in line or "//" in line:
        line = END_COMMENT.sub("", line)
    if delimiter and '"' in line:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    return line.split(delimiter)


@lru_cache(maxsize=1024)
def _value(cell: str) -> bytes:
    """Return a cell in the one spelling that the module's docstring gives."""
    text = unicodedata.normalize("NFKC", cell).strip().lower()
    if quoted := QUOTED.fullmatch(text):
        text = (quoted[1] or quoted[2] or "").strip()
    if marked := MARKUP.fullmatch(text):
        text = marked[2] or marked[3]
    if text in SPELLINGS:
        return SPELLINGS[text].encode()
    is_bits, is_digits = not text.strip("01x-"), not text.strip("0123456789")
    if not is_bits and not is_digits:
        if not NUMBER.fullmatch(text) or (number := Decimal(text.replace(",", "."))) != int(number):
            return b"?"
        text = str(int(number))  # 1.0 or 1.01E+02, from a program that took bits for a number.
    return text.replace("x", "-").encode()[: MAX_TABLE_INPUTS + 1]  # Enough to be refused.


def _shape(cells: list[str]) -> tuple[int, ...]:
    """Return the places of a line's values, or none if it cannot be a row."""
    values = list(map(_value, cells))
    places = tuple(place for place, value in enumerate(values) if value.strip(b"|?"))
    return places if len(places) > 1 and values.count(b"|") < 2 else ()


def _regularity(lines: list[list[str]]) -> tuple[int, int]:
    """Score a split: by how many lines have one shape, then by how few cells are text."""
    shapes = Counter(filter(None, map(_shape, lines)))
    texts = sum(_value(cell) == b"?" for cells in lines if _shape(cells) for cell in cells)
    return max(shapes.values(), default=0), -texts


def _first_row(lines: list[list[str]], spaced: bool) -> int:
    """Return where the values begin. `spaced` says that white space is the delimiter.

    Two things make this hard: a header such as x,f is all valid values (either, false), and a
    mistyped first row must not pass for a header.
    """
    filled = [[_bare(c) for c in cells if _value(c) not in (b"", b"|")] for cells in lines]
    values = [[cell for cell in cells if _value(cell) != b"?"] for cells in filled]
    shapes = list(map(_shape, lines))
    usual = max(filter(None, reversed(shapes)), key=shapes.count, default=None)
    start = shapes.index(usual) if usual else len(lines)

    def is_row(i: int) -> bool:
        """Whether line i is a row, though each of its values could be a column's name."""
        if not all(map(ALSO_A_NAME.fullmatch, values[i])):
            return True
        below = {_spelling(cell) for cells in values[i + 1 :] for cell in cells}
        strange = {cell.lower() for cell in values[i] if _spelling(cell) not in below}
        only_x = strange <= {"x"}  # X may stand for "either" in this row alone.
        all_differ = len(set(values[i])) == len(values[i])
        all_strange = strange == {cell.lower() for cell in values[i]}
        like_names = below and strange and (all_differ or (all_strange and not only_x))
        if values[i] == filled[i] and not like_names:
            return True
        under_names = i > 0 and not spaced and len(filled[i - 1]) == len(filled[i])
        return under_names and only_x and 2 * len(values[i]) > len(filled[i])

    def is_mistyped_row(i: int) -> bool:
        """Whether line i, just above the rows, is one of them and not a title such as Table 1."""
        has_bits = any(not _value(cell).strip(b"01-") for cell in values[i])
        fits = not spaced and (not usual or len(filled[i]) == len(filled[i + 1]))
        has_words = WORD.search(" ".join(set(filled[i]) - set(values[i])))
        begins_with_values = shapes[i][:2] == (0, 1)
        return has_bits and is_row(i) and (fits or not has_words or begins_with_values)

    if usual and not is_row(start):
        return start + 1
    while start and is_mistyped_row(start - 1):
        start -= 1
    return start


def _bare(cell: str) -> str:
    """Return a cell without its padding and quotes. The prime of a name such as x' stays."""
    text = cell.strip(PADDING)
    return text.strip(PADDING + "'") if text.startswith("'") else text


def _spelling(cell: str) -> tuple[str, bool]:
    """Return a key for a value's style: the same for T and F, but not for t, TRUE or 1."""
    return PAIRS.get(cell.lower(), [cell])[0], cell.isupper()
