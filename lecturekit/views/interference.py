"""The 2^n terms behind one outcome's amplitude, adding up or cancelling."""

import math

import numpy as np
from numpy.typing import NDArray

from ..boolean.function import BooleanFunction
from .axes import OutcomeAxes, Outcomes, quarter_ticks
from .numerals import numeral
from .pictures import Picture, Scale, Size, checked_size, picture_of
from .shapes import Line, Polygon, Shape, Text, rectangle, title_text, widened
from .style import FULL_WIDTH, LARGE_TYPE, TITLE_HEIGHT

MAX_INTERFERING_BITS = 8


def plot_interference(
    f: BooleanFunction, z: str, title: str = "", *, size: Size | None = None
) -> Picture:
    """Draw the running total of (−1)^(f(x) ⊕ x·z) over all x: a step up for +1, down for −1.

    The total, over 2^n, is the amplitude of outcome z in the Deutsch-Jozsa circuit.

    Args:
        f: A function of at most 8 bits.
        z: The outcome, as a bit string.
        title: Written above the chart, before the tally.
        size: (width, height) in pixels.

    >>> lk.plot_interference(lk.BooleanFunction.from_table("0001"), "00")
    <Picture: A staircase of the 4 terms for z = 00: 3 up, 1 down, amplitude 1/2.>
    """
    if not isinstance(f, BooleanFunction):
        raise TypeError(f"Expected a BooleanFunction, not a {type(f).__name__}.")
    if f.n > MAX_INTERFERING_BITS:
        raise ValueError(f"Terms are drawn for at most {MAX_INTERFERING_BITS} bits, not {f.n}.")
    if not isinstance(z, str) or len(z) != f.n:
        raise ValueError(f"The outcome z is a string of {f.n} bits, not {z!r}.")
    terms = interfering_terms(f, z)
    count, ups = len(terms), int((terms > 0).sum())
    amplitude = numeral(terms.mean()).text
    tally = f"z = {z}: {ups} up, {count - ups} down, amplitude {amplitude}"
    title = f"{title}, {tally}" if title else tally
    natural = widened(FULL_WIDTH // 2 if f.n <= 3 else FULL_WIDTH, title), 260
    size = checked_size(size or natural, (160, 120))

    def draw(low: float, high: float) -> list[Shape]:
        return _staircase(terms, title, size, quarter_ticks(high, math.floor(4 * low / high), 4))

    # The axis is as long as the total could be, so that cancelling looks different from adding.
    scale = Scale(("running total", count), min(0, terms.cumsum().min()), count, draw)
    alt = f"A staircase of the {count} terms for {title}."
    return picture_of(*size, draw(scale.low, scale.high), alt, scale)


def _staircase(terms: NDArray[np.int64], title: str, size: Size, ticks: list[float]) -> list[Shape]:
    has_signs = (size[0] - 70) / len(terms) > LARGE_TYPE
    margins = TITLE_HEIGHT + 12, 24 if has_signs else 4
    axes = OutcomeAxes(Outcomes(len(terms)), size, "running total", ticks, margins)
    shapes: list[Shape] = [*axes.shapes, title_text(title, size[0] / 2, size[0])]
    shapes.append(Text(complex(10, axes.foot + 14), "x:", color="grey"))
    half, total = 0.36 * axes.slot, 0
    for place, term in enumerate(terms.tolist()):
        x, before, after = axes.x(place), axes.y(total), axes.y(total + term)
        color, sign = ("blue", "+") if term > 0 else ("vermillion", "−")
        shapes.append(Polygon(rectangle(x - half, after, x + half, before), color, name="term"))
        if place:
            shapes.append(
                Line([complex(x - axes.slot - half, before), complex(x + half, before)], "grey", 1)
            )
        if has_signs:
            shapes.append(Text(complex(x, axes.foot - 9), sign, LARGE_TYPE + 1, color))
        total += term
    return shapes


def interfering_terms(f: BooleanFunction, z: str) -> NDArray[np.int64]:
    """(−1)^(f(x) ⊕ x·z), for each x in turn."""
    return np.where(f.table == BooleanFunction.from_secret(z).table, 1, -1)
