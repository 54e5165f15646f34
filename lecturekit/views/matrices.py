"""A matrix as a grid of shaded, numbered cells."""

from itertools import chain

import numpy as np
from numpy.typing import ArrayLike

from ..quantum.states import ROUNDING, qubit_count
from .formulas import formula, formula_width
from .numerals import NOISE, numeral
from .pictures import Picture, picture_of
from .shapes import Polygon, Shape, Text, rectangle, text_width, title_text
from .style import FULL_WIDTH, LARGE_TYPE, SMALL_TYPE, TYPE

MAX_SIDE = 16


def plot_matrix(matrix: ArrayLike, title: str = "") -> Picture:
    """Draw a gate's matrix. Columns are inputs and rows are outputs.

    Args:
        matrix: A square matrix, for one to four qubits.
        title: Written above it.

    >>> lk.plot_matrix(qp.matrix(qp.Y(0)))
    <Picture: Matrix, row by row: 0 −i; i 0.>
    """
    entries = np.asarray(matrix, dtype=complex)
    if entries.shape not in [(side, side) for side in (2, 4, 8, MAX_SIDE)]:
        raise ValueError(f"Expected a square matrix of side 2, 4, 8 or 16, not {entries.shape}.")
    if not np.isfinite(entries).all():
        raise ValueError("This matrix holds nan or inf.")
    n, side = qubit_count(entries), len(entries)
    kets = [f"|{x:0{n}b}⟩" for x in range(side)]
    title, names = str(title), int(text_width(kets[0])) + 12
    numbers = [[numeral(entry) for entry in row] for row in entries]
    widest = max(
        formula_width(each.latex, TYPE) if "^" in each.text else text_width(each.text, SMALL_TYPE)
        for each in chain(*numbers)
    )
    cell = min(
        max({1: 54, 2: 48, 3: 40, 4: 27}[n], int(widest) + 4), (FULL_WIDTH - names - 14) // side
    )
    grid = cell * side
    width = min(max(names + grid + 14, int(text_width(title, LARGE_TYPE)) + 12), FULL_WIDTH)
    left, top, is_upright = (width + names - grid - 14) / 2, 34, n > 2
    shapes: list[Shape] = [title_text(title, left + grid / 2, width)]
    for place, name in enumerate(kets):
        middle = (place + 0.5) * cell
        under, align = (6, 1) if is_upright else (13, 0.5)
        foot = complex(left + middle, top + grid + under)
        shapes.append(Text(complex(left - 5, top + middle), name, align=1))
        shapes.append(Text(foot, name, align=align, is_upright=is_upright))
    for (row, column), entry in np.ndenumerate(entries):
        x, y, is_strong = left + column * cell, top + row * cell, abs(entry) > 0.9
        hue = "purple" if abs(entry.imag) > ROUNDING else "blue" if entry.real > 0 else "vermillion"
        opacity = 1 if is_strong else 0.5 * abs(entry)
        shapes.append(
            Polygon(rectangle(x, y, x + cell, y + cell), hue, "faint", 1, opacity, "cell")
        )
        if abs(entry) > NOISE:
            at, color = complex(x + cell / 2, y + cell / 2), "paper" if is_strong else "ink"
            number = numbers[row][column]
            if "^" in number.text:  # plain text cannot raise an exponent
                shapes += formula(number.latex, at, TYPE, color, cell - 4, "fitted")
            else:
                shapes.append(Text(at, number.text, color=color).within(cell - 4))
    rows = "; ".join(" ".join(each.text for each in row) for row in numbers)
    alt = f"{title + '. ' if title else ''}Matrix, row by row: {rows}."
    return picture_of(width, top + grid + (names if is_upright else 30), shapes, alt)
