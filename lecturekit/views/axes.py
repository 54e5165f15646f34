"""The axes of a chart that lists outcomes along the bottom."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from .numerals import numeral
from .pictures import Size
from .shapes import Line, Polygon, Shape, Text, rectangle, text_width
from .style import TYPE

_NAME_GAP = 7  # pixels between two names
_LEAST_HEIGHT = 80  # pixels that upright names must leave for the chart


@dataclass(frozen=True)
class Outcomes:
    """``count`` outcomes, named by kets, by whole numbers, or by an observable's ``values``."""

    count: int
    decimal: bool = False
    values: tuple[str, ...] = ()
    bare: bool = False  # bit strings without the brackets of a ket

    def text(self, x: int) -> str:
        """Return outcome x, without brackets."""
        if self.values:
            return self.values[x]
        return str(x) if self.decimal else f"{x:0{self.count.bit_length() - 1}b}"

    def name(self, x: int) -> str:
        """Return outcome x, as the axis writes it."""
        return self.text(x) if self.values or self.decimal or self.bare else f"|{self.text(x)}⟩"

    @property
    def name_width(self) -> float:
        """The pixels that the longest name needs, with its gap."""
        return max(map(text_width, self.values or [self.name(self.count - 1)])) + _NAME_GAP


def quarter_ticks(unit: float, least: int, most: int) -> list[float]:
    """Return ticks from ``least`` to ``most`` quarters of a unit: the ends, 0, and half a unit."""
    halves = [end // 2 for end in (least, most) if abs(end) == 4]
    return [unit * quarters / 4 for quarters in sorted({least, 0, most, *halves})]


class OutcomeAxes:
    """Where outcomes and values fall on the page. ``shapes`` draws the axes.

    Args:
        ticks: The values to mark. The first and last are the ends of the axis.
        margins: The pixels above the last tick, and between the first and the outcomes' names.
        highlight: The outcomes to tag.
    """

    def __init__(
        self,
        outcomes: Outcomes,
        size: Size,
        label: str,
        ticks: Sequence[float],
        margins: tuple[float, float],
        highlight: Collection[int] = (),
    ) -> None:
        texts, count = [numeral(tick).text for tick in ticks], outcomes.count
        self.left, self.right = max(30, *map(text_width, texts)) + 30, size[0] - 6.0
        slot = (self.right - self.left) / count
        if replace(outcomes, bare=True).name_width <= slot < outcomes.name_width:
            outcomes = replace(outcomes, bare=True)
        is_upright = not outcomes.decimal and TYPE + 2 <= slot < outcomes.name_width
        is_upright &= size[1] - outcomes.name_width >= _LEAST_HEIGHT
        if not is_upright and slot < outcomes.name_width:  # the names are at the very ends
            self.left = max(self.left, outcomes.name_width / 2)
            self.right -= outcomes.name_width / 2
        self.outcomes, self.slot = outcomes, (self.right - self.left) / count
        self.foot = size[1] - (outcomes.name_width + 4 if is_upright else 28)
        room = self.foot - margins[1] - margins[0]
        self.top, self.bottom = margins[0] + min(0, room - 20), self.foot - margins[1]
        self.low, self.high = ticks[0], ticks[-1]

        name = Text(0, label, color="grey", is_upright=True).within(self.foot - min(self.top, 24))
        middle = min((self.top + self.foot) / 2, self.foot + 2 - text_width(label, name.size) / 2)
        self.shapes: list[Shape] = [name._replace(at=complex(13, middle))]
        last_y = float("inf")
        for tick, text in zip(ticks, texts, strict=True):
            y = self.y(tick)
            if tick == 0 or min(last_y - y, abs(y - self.y(0))) > TYPE:
                self.shapes.append(Text(complex(self.left - 6, y), text, align=1, name="tick"))
                last_y = y
            ends = [complex(self.left, y), complex(self.right, y)]
            self.shapes.append(Line(ends, "grid" if tick else "grey", 1, name=f"level {tick}"))
        self.shapes += self._names(is_upright, highlight)

    def x(self, outcome: float) -> float:
        """Return the middle of an outcome's place."""
        return self.left + (outcome + 0.5) * self.slot

    def y(self, value: float) -> float:
        """Return the height of a value on the page."""
        return self.bottom - (value - self.low) / (self.high - self.low) * (self.bottom - self.top)

    def _names(self, is_upright: bool, highlight: Collection[int]) -> list[Shape]:
        """Return as many names as fit. A highlight is a tag on the name, or else a pointer."""
        count, width, foot = self.outcomes.count, self.outcomes.name_width, self.foot
        step = 1
        while (
            not is_upright and step < count and step * self.slot < width * (1.3 if step > 1 else 1)
        ):
            step *= 2
        places = list(range(0, count, step))
        if (count - 1 - places[-1]) * self.slot >= width and (
            step > 4 or not self.outcomes.decimal
        ):
            places.append(count - 1)
        shapes: list[Shape] = []
        for x in dict.fromkeys(self.x(outcome) for outcome in highlight):
            half, depth = (self.slot / 2 - 1, width) if is_upright else (width / 2 - 1, 22)
            tag = rectangle(x - half, foot + 4, x + half, foot + depth + 2)
            pointer = [complex(x, foot), complex(x + 5, foot + 8), complex(x - 5, foot + 8)]
            corners, fill = (tag, "highlight") if step == 1 else (pointer, "amber")
            shapes.append(Polygon(corners, fill, "amber", name="highlight"))
        for outcome in places:
            x, name = self.x(outcome), self.outcomes.name(outcome)
            if step > 1:
                shapes.append(Line([complex(x, foot), complex(x, foot + 4)], "grey", 1))
            depth, align = (6.5, 1) if is_upright else (14 if step == 1 else 17, 0.5)
            at = complex(x, foot + depth)
            shapes.append(Text(at, name, align=align, is_upright=is_upright, name="outcome"))
        return shapes
