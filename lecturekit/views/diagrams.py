"""Drawing a circuit whose gates have been given their rows and columns."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import NamedTuple

from .formulas import formula
from .glyphs import Glyph
from .layouts import (
    GATE,
    ORACLE_TYPE,
    PORT,
    Diagram,
    Span,
    bands_of,
    describe,
    glyph_width,
    name_reach,
)
from .pictures import Picture, Size, picture_of
from .shapes import Circle, Line, Polygon, Shape, Text, arc, rectangle, text_width, title_text
from .style import FULL_WIDTH, LARGE_TYPE, TYPE

# In pixels. A diagram that does not fit is shrunk a little, and then wrapped.
_ROW, _HEADING, _BREAK, _LEGIBLE = 42, 26, 20, 0.8
_FOOTNOTE = "# is a fingerprint of values too long to write out"
_FILLS = {"box": "gate", "oracle": "oracle", "meter": "paper"}
_DOUBLE = (-1.5, 1.5)  # the two strands of a classical line
_STROKES: dict[str, list[list[complex]]] = {
    "meter": [arc(5.8j, 10.5, 0.15, 3), [7.5j, 6.8 - 9j]],
    "not": [[-10, 10], [-10j, 10j]],
    "swap": [[-7 - 7j, 7 + 7j], [-7 + 7j, 7 - 7j]],
}


class _Fit(NamedTuple):
    """One way to fit a diagram on the page."""

    across: float  # the horizontal scale
    pitch: float  # pixels from one row to the next
    bands: list[range]  # the columns on each line

    @property
    def legibility(self) -> float:
        return min(_LEGIBLE, self.across, self.pitch / 36)


def draw_diagram(
    diagram: Diagram, title: str = "", current: int | None = None, size: Size | None = None
) -> Picture:
    """Return the diagram at its natural size or fitted to ``size``, with one stage shaded."""
    rows = len(diagram.wires + diagram.results)
    has_fingerprint = any(re.search(r"#[0-9a-f]{6}", g.text + g.note) for g in diagram.glyphs)
    footnote = _FOOTNOTE if has_fingerprint else ""
    heading = _HEADING if diagram.stage_names else 0
    top = 6 + (_HEADING if title else 0)
    foot = (20 if any(glyph.note for glyph in diagram.glyphs) else 10) + (18 if footnote else 0)
    words = max(text_width(title, LARGE_TYPE), text_width(footnote)) + 24
    width = size[0] if size else int(min(FULL_WIDTH, max(diagram.width + 12, words)))

    def wrapped_for(scale: float) -> _Fit:
        bands = bands_of(diagram, (width - 8) / scale)
        across = min(1.0, (width - 8) / max(map(diagram.width_of, bands)))
        if not size:
            return _Fit(across, _ROW * (across if rows * len(bands) <= 10 else 0.72), bands)
        room = (size[1] - top - foot + _BREAK) / len(bands) - heading - _BREAK
        return _Fit(across, min(_ROW, room / rows), bands)

    scales = (1e-3, 0.2, 0.3, 0.4, 0.5, 0.65, _LEGIBLE) if size else (_LEGIBLE,)
    fit = max(map(wrapped_for, scales), key=lambda fit: fit.legibility)
    band_height = heading + fit.pitch * rows + _BREAK
    needed = top + band_height * len(fit.bands) - _BREAK + foot
    height = size[1] if size else int(needed) + 4
    widest = max(map(diagram.width_of, fit.bands))
    left = (width - widest * fit.across) / 2 + diagram.margins[0] * fit.across
    shapes: list[Shape] = [
        title_text(title, width / 2, width),
        Text(complex(width / 2, height - 12), footnote, color="grey").within(width - 8),
    ]
    for line, columns in enumerate(fit.bands):
        start, stop = diagram.edges[columns.start], diagram.edges[columns.stop]
        x = [left + (min(max(edge, start), stop) - start) * fit.across for edge in diagram.edges]
        first = top + heading + (height - needed) / 2 + line * band_height
        band = _Band(
            diagram, columns, x, [first + fit.pitch * (row + 0.5) for row in range(rows)], fit
        )
        shapes += [*band.stages(current, width), *band.wires(), *band.frames()]
        shapes += [
            shape for each in diagram.glyphs if each.column in columns for shape in band.glyph(each)
        ]
    return picture_of(width, height, shapes, describe(diagram, title, current))


@dataclass
class _Band:
    """One line of a wrapped diagram. Its methods yield its shapes.

    Attributes:
        x: Of each edge of a column. Those on other lines are at this one's ends.
        y: Of each row.
    """

    diagram: Diagram
    columns: range
    x: list[float]
    y: list[float]
    fit: _Fit

    def __post_init__(self) -> None:
        self.scale = min(1.0, self.fit.across * 1.05, self.fit.pitch / 35)  # of the symbols
        self.type_size = min(TYPE, 0.8 * GATE * self.scale)  # shrinks only if the rows are close

    def wires(self) -> Iterator[Shape]:
        diagram, columns, x = self.diagram, self.columns, self.x
        start, end = x[0] - 10 * self.fit.across, x[-1] + 9 * self.fit.across
        bracket = x[0] - diagram.names_width * self.fit.across - 6
        for row, name in enumerate(diagram.wires + diagram.results):
            is_wire, y = row < len(diagram.wires), self.y[row]
            # A wire runs from the start to its meter. A classical line spans just its uses.
            used = [glyph.column for glyph in diagram.glyphs if row in glyph.rows]
            first, unread = (-1, diagram.columns) if is_wire else (used[0], used[-1])
            last = next((column for column in used if column >= diagram.end), unread)
            if first >= columns.stop or last < columns.start:
                continue
            left = (x[first] + x[first + 1]) / 2 if first in columns else start
            right = (x[last] + x[last + 1]) / 2 if last in columns else end
            for shift in (0,) if is_wire else _DOUBLE:
                ends = [complex(left, y + shift), complex(right, y + shift)]
                yield Line(ends, "grey", name="wire" if is_wire else "classical")
            text = f"{name}: |0⟩" if diagram.from_zeros and is_wire and columns.start == 0 else name
            at = complex(left - (7 if first in columns else 3), y)
            room = at.real - (bracket + 5 if diagram.registers else 2)
            yield Text(at, text, self.type_size, "grey", 1).within(room)
            if columns.stop < diagram.columns and last not in columns:
                yield Text(complex(end + 1, y), "⋯", 11 * self.fit.across, "grey", 0)
        for register in diagram.registers:
            top, bottom = (
                complex(bracket, y) for y in self._extent(register, self.fit.pitch / 6)[1::2]
            )
            yield Line([top + 5, top, bottom, bottom + 5], "ink", name="register")
            yield Text((top + bottom) / 2 - 5, register.label, self.type_size, align=1).within(
                bracket - 7
            )

    def frames(self) -> Iterator[Shape]:
        for frame in filter(self._shows, self.diagram.frames):
            a, b, c, d = rectangle(*self._extent(frame, inset=self.fit.pitch / 16))
            # It is left open at a side where it is wrapped.
            sides = [[a, b], [d, c]] + [[a, d]] * (frame.start in self.columns)
            sides += [[b, c]] * self._has_edge(frame.stop)
            yield from (Line(side, "blue", 1.6, (6, 3), "frame") for side in sides)

    def stages(self, current: int | None, page_width: int) -> Iterator[Shape]:
        now = None if current is None else self.diagram.stages[current]
        if now and self._shows(now):
            corners = rectangle(*self._extent(now))
            yield Polygon(corners, "highlight", name="shade")
            if self._has_edge(now.stop):
                yield Line([corners[1] - 3j, corners[2] + 3j], "ink", 2.4, name="current stage")
        names = {at: name for at, name in self.diagram.stage_names.items() if self._has_edge(at)}
        # In a shrunken diagram the names shrink too, but only as far as they must.
        walls = [(0, 0.0), *((self.x[at], name_reach(names[at])) for at in names), (page_width, 0)]
        share = min(
            1, *((b - a) / (left + right or 1) for (a, left), (b, right) in pairwise(walls))
        )
        top, bottom = self.y[0] - self.fit.pitch / 2, self.y[-1] + self.fit.pitch / 2
        for at, name in names.items():
            head, color = complex(self.x[at], top), "ink" if now and now.stop == at else "grey"
            yield Line([head, complex(self.x[at], bottom)], "grey", 1, (1, 2), "stage")
            yield Text(head - 13j, name, color=color).within(2 * share * name_reach(name) - 4)

    def glyph(self, glyph: Glyph) -> Iterator[Shape]:
        x, rows, scale = (
            (self.x[glyph.column] + self.x[glyph.column + 1]) / 2,
            glyph.rows,
            self.scale,
        )
        at = {row: complex(x, self.y[row]) for row in rows}
        top, bottom = at[rows[0]], at[rows[-1]]
        if glyph.controls or glyph.kind == "swap":
            # The stem is single as far as the last qubit, and double on to any classical line.
            last = at[max((row for row in rows if row < len(self.diagram.wires)), default=rows[0])]
            yield Line([top, last], "ink", 1.4, name="stem")
            for shift in _DOUBLE if bottom != last else ():
                yield Line([last + shift, bottom + shift], "grey", name="classical")
        dots = [(row, True) for row in glyph.targets if glyph.kind == "dot"]
        for row, value in (*glyph.controls, *dots):
            fill, color = {True: ("ink", ""), False: ("paper", "ink"), None: ("grey", "")}[value]
            radius = max(2.5, (3.4 if value is None else 4.8) * scale)
            yield Circle(at[row], radius, fill, color, 1.4, f"control {value}")
        if glyph.note:
            yield Text(bottom + 14j, glyph.note, TYPE * scale)
        if glyph.kind == "close":
            yield Text(top - 9j * scale, glyph.text, TYPE * scale, "blue")
        elif glyph.kind == "ket":
            half = glyph_width(glyph) * scale / 2
            yield Polygon(rectangle(x - half, top.imag - 3, x + half, top.imag + 3), "paper")
            size = LARGE_TYPE * scale
            if glyph.latex:
                yield from formula(glyph.latex, top, size, "vermillion", 2 * half, "fitted")
            else:
                yield Text(top, glyph.text, size, "vermillion", name="ket")
        elif glyph.kind in _FILLS:
            yield from self._box(glyph, x)
        for row in glyph.targets if glyph.kind in ("not", "swap") else ():
            if glyph.kind == "not":
                yield Circle(at[row], max(2.5, 10 * scale), "paper", "ink", 1.4, "not")
            yield from self._strokes(glyph.kind, at[row])

    def _box(self, glyph: Glyph, x: float) -> Iterator[Shape]:
        """A block on each run of neighbouring targets. Wires between them cross a paler bridge."""
        scale, half, is_oracle = self.scale, GATE * self.scale / 2, glyph.kind == "oracle"
        left, right = (x + side * glyph_width(glyph) * scale / 2 for side in (-1, 1))
        neighbours = groupby(enumerate(sorted(glyph.targets)), lambda pair: pair[1] - pair[0])
        runs = [[self.y[row] for _, row in run] for _, run in neighbours]
        if len(runs) > 1:
            yield Polygon(rectangle(left, runs[0][0], right, runs[-1][-1]), "grey", "grey", 1, 0.12)
        for run in runs:
            corners = rectangle(left, run[0] - half, right, run[-1] + half)
            yield Polygon(corners, _FILLS[glyph.kind], "ink", name=glyph.kind)
        for row, port in zip(glyph.targets, glyph.ports, strict=False):
            at, color = complex(left + 3 * scale, self.y[row]), "chalk" if is_oracle else "grey"
            yield Text(at, port, self.type_size, color, 0).within(PORT * scale)
        left += PORT * scale if glyph.ports else 0
        longest = max(runs, key=len)
        middle = sum(longest) / len(longest)
        if glyph.kind == "meter":
            yield from self._strokes("meter", complex(left + half, middle))
            left += 1.8 * half
        at, room = complex((left + right) / 2, middle), right - left - 3
        if is_oracle:
            size = ORACLE_TYPE * scale * (1 if len(longest) > 1 else 0.8)
            yield from formula(glyph.text, at, size, "chalk", room, "italic")
        else:
            yield Text(at, glyph.text, self.type_size).within(room)

    def _strokes(self, kind: str, at: complex) -> Iterator[Shape]:
        for stroke in _STROKES[kind]:
            yield Line(
                [at + self.scale * point for point in stroke], "ink", 1.3, name=f"{kind} stroke"
            )

    def _extent(self, span: Span, inset: float = 0) -> tuple[float, float, float, float]:
        """Return its left, top, right and bottom."""
        half = self.fit.pitch / 2 - inset
        left, right = self.x[span.start] + inset, self.x[span.stop] - inset
        return min(left, right - 8), self.y[span.top] - half, right, self.y[span.bottom] + half

    def _has_edge(self, edge: int) -> bool:
        """Whether this edge of a column is drawn here. One between two lines ends the first."""
        return max(edge - 1, 0) in self.columns or not self.columns

    def _shows(self, span: Span) -> bool:
        return self._has_edge(span.stop) or self.x[span.start] < self.x[span.stop]
