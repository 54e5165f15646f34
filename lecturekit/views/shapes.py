"""The shapes that pictures are made of.

A position is a complex number, x + iy, in pixels from the top left. A colour is a role in
`style.COLORS`, or "" for none. Shapes are drawn in order, and text last. A shape's `name` says what
it stands for, and is not drawn.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from .style import FULL_WIDTH, LARGE_TYPE, SMALL_TYPE, TYPE

# The width of each character, as a share of the type's size, in the widest of DejaVu Sans,
# Liberation Sans and Noto Sans. A picture cannot bring its font, so text must fit in any of them.
_WIDTHS = {
    character: width
    for width, characters in {
        0.28: "ijl'ʲ′",
        0.34: "I,.:; ·’|",
        0.42: "frt!()-/[\\]⟨⟩₀₁₂₃₄₅₆₇₈₉⁰¹²³⁴⁵⁶⁷⁸⁹ⁿ",
        0.56: 'cszJL*?_"`°†ε⁻ᵏˣ',
        0.64: "0123456789abdeghknopquvxyFT${}√βγδθλμρστχΣᵐ",
        0.7: "ABEKPSVXYZαπ",
        0.79: "CDGHNOQRU&φψΠ",
        0.87: "w#+<=>^~−×⊕⊗≈≤≥±ω",
    }.items()
    for character in characters
}
_WIDEST = 1.02
BASELINE = 0.35  # how far a line's baseline is below its middle, as a share of the type's size


class Line(NamedTuple):
    """A line through points. ``dashes`` are the lengths of its strokes and gaps in turn."""

    points: Sequence[complex]
    color: str = "ink"
    width: float = 1.2
    dashes: tuple[float, ...] = ()
    name: str = ""


class Polygon(NamedTuple):
    """A filled polygon, perhaps with an outline."""

    points: Sequence[complex]
    fill: str
    color: str = ""
    width: float = 1
    opacity: float = 1
    name: str = ""


class Circle(NamedTuple):
    """A disc, a ring or both."""

    centre: complex
    radius: float
    fill: str
    color: str = ""
    width: float = 1
    name: str = ""


class Text(NamedTuple):
    """One line of text, whose middle is level with ``at``.

    Attributes:
        align: 0 puts its left end at ``at``, 0.5 its middle and 1 its right end.
        is_upright: Whether it is turned to read from the bottom up.
        font: "sans", "italic" or "mono". Or "fitted", which is stretched to exactly `text_width`.
    """

    at: complex
    text: str
    size: float = TYPE
    color: str = "ink"
    align: float = 0.5
    is_upright: bool = False
    font: str = "sans"
    name: str = ""

    def within(self, width: float) -> "Text":
        """Return this text, in smaller type if it is wider than ``width``."""
        needed = text_width(self.text, self.size)
        return (
            self._replace(size=self.size * max(width, 1) / needed)
            if needed > max(width, 1)
            else self
        )


Shape = Line | Polygon | Circle | Text


class Style(NamedTuple):
    """How a line, polygon or circle is painted."""

    fill: str
    color: str
    width: float
    dashes: tuple[float, ...] = ()
    opacity: float = 1


def style_of(shape: Line | Polygon | Circle) -> Style:
    """Return a shape's style, which the writers use to draw its like neighbours together."""
    if isinstance(shape, Line):
        return Style("", shape.color, shape.width, shape.dashes)
    return Style(shape.fill, shape.color, shape.width, (), getattr(shape, "opacity", 1))


@lru_cache(maxsize=4096)
def text_width(text: str, size: float = TYPE) -> float:
    """Return the most pixels that a line of text may take."""
    return size * sum(_WIDTHS.get(character, _WIDEST) for character in text)


def title_text(title: str, middle: float, width: float) -> Text:
    """Return the title at the top of a picture that is ``width`` wide, centred on ``middle``."""
    half = min(text_width(title, LARGE_TYPE), width - 8) / 2
    middle = min(max(middle, half + 4), width - half - 4)
    return Text(middle + 15j, title, LARGE_TYPE, name="title").within(width - 8)


def widened(width: int, title: str) -> int:
    """Return a picture's natural width, or more if its title would be too small to read."""
    return max(width, min(int(text_width(str(title), SMALL_TYPE)) + 8, FULL_WIDTH))


def rectangle(left: float, top: float, right: float, bottom: float) -> list[complex]:
    """Return a rectangle's corners, clockwise from the top left."""
    return [complex(left, top), complex(right, top), complex(right, bottom), complex(left, bottom)]


def arc(centre: complex, radius: float, start: float, end: float) -> list[complex]:
    """Return points along a circle. Angles are in radians, anticlockwise from the right."""
    steps = 2 + int(abs(end - start) * math.sqrt(radius))
    angles = (start + (end - start) * step / steps for step in range(steps + 1))
    return [centre + radius * complex(math.cos(angle), -math.sin(angle)) for angle in angles]


def arrow(
    tail: complex, tip: complex, color: str, width: float = 2.8, head: float = 13, name: str = ""
) -> list[Shape]:
    """Return an arrow's shaft and head. The head's first point is the tip."""
    length = abs(tip - tail)
    along = (tip - tail) / max(length, 1e-9) * min(head, length)
    neck, across = tip - along, 0.42j * along
    return [
        Line([tail, neck + 0.1 * along], color, width),
        Polygon([tip, neck + across, neck - across], color, name=name),
    ]
