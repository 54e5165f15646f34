"""Reads a truth table: tells inputs from outputs, and checks that every input has one value."""

import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .bits import MAX_TABLE_INPUTS, brief, to_bits
from .cubes import union
from .function import BooleanFunction, default_names
from .grids import BIT_STRING, Grid, read_grid

BUS = re.compile(r"(.+)\[([0-9]{1,2})\.\.([0-9]{1,2})\]")
MAX_LISTED = 8


@dataclass(frozen=True)
class Columns:
    """What each column of a grid is for."""

    inputs: list[int]
    outputs: list[int]
    chosen: int


def read_truth_table(lines: list[str], output: str | None) -> BooleanFunction:
    """The function in the lines of a truth table, from the column `output` if given."""
    grid = read_grid(lines)
    used = _value_columns(grid)
    names = _names(grid, used)
    columns = _roles(grid, used, names, output)
    patterns = _input_patterns(grid, columns.inputs)
    n = patterns.shape[1]
    fixed, values = _number(patterns != b"-"), _number(patterns == b"1")

    results = grid.symbols[:, columns.chosen]
    undecided = np.flatnonzero((results != b"0") & (results != b"1"))
    if len(undecided):
        places = [f"line {grid.line_numbers[row]}" for row in undecided[:MAX_LISTED]]
        raise ValueError(
            f"the output is undecided on {_listed(places, len(undecided))}: it must be 0 or 1."
        )
    ones = _covered(fixed[results == b"1"], values[results == b"1"], n)
    if not _is_condensed(grid, columns, n):
        zeros = _covered(fixed[results == b"0"], values[results == b"0"], n)
        if (ones & zeros).any():
            x = int(np.argmax(ones & zeros))
            one, zero = (
                grid.line_numbers[np.argmax((x & fixed == values) & (results == result))]
                for result in (b"1", b"0")
            )
            raise ValueError(
                f"rows conflict at the input {to_bits(x, n)}: "
                f"line {one} gives 1, and line {zero} gives 0."
            )
        if not (ones | zeros).all():
            raise ValueError(f"rows are missing: {_missing(ones | zeros)}.")

    variables = tuple(names[column] for column in columns.inputs)
    if grid.header is None or len(variables) != n or len(set(variables)) < n:
        variables = default_names(n)
    return BooleanFunction(variables, ones.tobytes())


def _value_columns(grid: Grid) -> list[int]:
    """The columns that hold values. Each must hold one in every row."""
    gaps = (grid.symbols == b" ") | (grid.symbols == b"|")
    used = ~gaps.all(axis=0)
    holes = gaps & used
    if holes.any():
        row, column = divmod(int(holes.argmax()), len(used))
        raise ValueError(f"line {grid.line_numbers[row]} has no value in column {column + 1}.")
    return np.flatnonzero(used).tolist()


def _names(grid: Grid, used: list[int]) -> dict[int, str]:
    """A name for each column of values. Logisim names a bus only once, as in x[1..0]."""
    header = grid.header or [""] * grid.symbols.shape[1]
    names = {column: header[column] or f"column {column + 1}" for column in used}
    for column in used:
        if bus := BUS.fullmatch(header[column]):
            first, last = int(bus[2]), int(bus[3])
            step = 1 if first < last else -1
            for place, bit in enumerate(range(first, last + step, step), column):
                if place == column or (place in names and not header[place]):
                    names[place] = f"{bus[1]}[{bit}]"
    return names


def _roles(grid: Grid, used: list[int], names: dict[int, str], output: str | None) -> Columns:
    inputs = _marked_inputs(grid, used)
    outputs = [column for column in used if column not in inputs]
    if output is None:
        chosen = outputs[-1]
    else:
        matches = [column for column in outputs if names[column] == output.strip()]
        if len(matches) != 1:
            raise ValueError(
                f"{len(matches) or 'no'} output columns are called {brief(output)}. "
                f"Choose from {_listed([repr(names[column]) for column in outputs])}."
            )
        chosen = matches[0]
    doubt = ""
    if not inputs:
        others = [column for column in used if column != chosen]
        inputs = _leading_inputs(grid, others)
        outputs = [column for column in used if column not in inputs]
        if len(inputs) < len(others) <= MAX_TABLE_INPUTS:
            cells = grid.symbols[:, others]
            covered = _covered(_number(cells != b"-"), _number(cells == b"1"), len(others))
            doubt = f" If only the last is an output, rows are missing: {_missing(covered)}."
    if output is None and len(outputs) > 1:
        raise ValueError(
            f"the table has several outputs: {_listed([repr(names[c]) for c in outputs])}. "
            f"Choose one, as in output={names[chosen]!r}.{doubt}"
        )
    return Columns(inputs, outputs, chosen)


def _marked_inputs(grid: Grid, used: list[int]) -> list[int]:
    """The input columns, if the layout shows them: by a divider, a gap or strings of bits."""
    gaps = sorted(set(range(used[0], used[-1])) - set(used))
    dividers = [column for column in gaps if (grid.symbols[:, column] == b"|").any()] or gaps
    before = {sum(column < divider for column in used) for divider in dividers}
    if len(before) == 1:
        return used[: before.pop()]
    strings = (grid.symbols == BIT_STRING.encode()).sum(axis=0)
    # Even without leading zeros, half of a column of bit strings has several bits.
    return [int(strings.argmax())] if 2 * strings.max() >= len(grid.symbols) else []


def _leading_inputs(grid: Grid, candidates: list[int]) -> list[int]:
    """All the candidates, unless fewer of them already run through every input just once."""
    rows = len(grid.symbols)
    n = rows.bit_length() - 1
    if rows == 2**n and 0 < n < len(candidates):
        cells = grid.symbols[:, candidates[:n]]
        plain = ((cells == b"0") | (cells == b"1")).all()
        if plain and len(np.unique(_number(cells == b"1"))) == rows:
            return candidates[:n]
    return candidates


def _input_patterns(grid: Grid, inputs: list[int]) -> NDArray[np.bytes_]:
    """One row for each row of the grid, with a symbol 0, 1 or - for each input bit."""
    cells = grid.symbols[:, inputs]
    wide = cells == BIT_STRING.encode()
    strings = [grid.bit_strings[row] for row in np.flatnonzero(wide.any(axis=1)).tolist()]
    if strings and len(inputs) > 1:
        raise ValueError(
            f"line {grid.line_numbers[wide.any(axis=1).argmax()]} has {brief(strings[0])} in one "
            "cell: give one column for each bit, or a single column of bit strings."
        )
    n = max(map(len, strings), default=len(inputs))
    if n > MAX_TABLE_INPUTS:
        raise ValueError(f"the table has {n} inputs, and the limit is {MAX_TABLE_INPUTS}.")
    if not strings:
        return cells
    padded = []
    for row, cell in enumerate(cells.tobytes().decode()):
        bits = grid.bit_strings[row] if cell == BIT_STRING else cell
        if len(bits) < n and "-" in bits:  # A spreadsheet drops zeros only from numbers.
            raise ValueError(f"line {grid.line_numbers[row]} has {len(bits)} input bits, not {n}.")
        padded.append(bits.rjust(n, "0"))
    return np.frombuffer("".join(padded).encode(), "S1").reshape(-1, n)


def _is_condensed(grid: Grid, columns: Columns, n: int) -> bool:
    """Whether this is Digital's condensed export, where an input with no row gives 0."""
    gap = grid.symbols[0, columns.inputs[-1] + 1 : columns.outputs[0]].tobytes()
    return (
        grid.header is not None
        and gap == b" "
        and len(columns.inputs) == n
        and bool((grid.symbols[:, columns.outputs] == b"1").any(axis=1).all())
    )


def _number(bits: NDArray[np.bool_]) -> NDArray[np.int64]:
    """Each row of bits as a number."""
    numbers = np.zeros(len(bits), np.int64)
    for column in bits.T:
        numbers = 2 * numbers + column
    return numbers


def _covered(fixed: NDArray[np.int64], values: NDArray[np.int64], n: int) -> NDArray[np.bool_]:
    single = fixed == 2**n - 1
    covered = union(set(zip(fixed[~single].tolist(), values[~single].tolist(), strict=True)), n)
    covered[values[single]] = True
    return covered


def _missing(covered: NDArray[np.bool_]) -> str:
    n = len(covered).bit_length() - 1
    absent = np.flatnonzero(~covered)
    examples = [to_bits(x, n) for x in absent[:MAX_LISTED].tolist()]
    return _listed(examples, len(absent))


def _listed(items: list[str], total: int = 0) -> str:
    return ", ".join(items) + (f" and {total - len(items):,} more" if total > len(items) else "")
