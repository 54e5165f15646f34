"""Painting a circuit whose gates have been given their rows and columns."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from .marks import Label, add_boxes, add_dots, add_labels, add_lines, text_width
from .panels import Box, Panel, blank_frame
from .style import BLUE, FULL_WIDTH, GREY, HIGHLIGHT, INK, LARGE_TYPE, PALE_BLUE, PAPER, TYPE

# Natural sizes in pixels. A diagram that does not fit is scaled down.
_ROW, _GATE, _GAP, _NAMES, _TAIL, _HEADING = 42, 30, 16, 62, 18, 26


@dataclass(frozen=True)
class Glyph:
    kind: str  # "box", "oracle", "not", "dot" or "meter"
    text: str
    targets: tuple[int, ...]
    controls: tuple[tuple[int, bool], ...] = ()
    column: int = 0

    @property
    def top(self) -> int:
        return min([*self.targets, *(row for row, _ in self.controls)])

    @property
    def bottom(self) -> int:
        return max([*self.targets, *(row for row, _ in self.controls)])


class Span(NamedTuple):
    """A labelled block: columns from `start` up to `stop`, rows `top` to `bottom`."""

    label: str
    start: int
    stop: int
    top: int
    bottom: int


@dataclass(frozen=True)
class Diagram:
    wires: tuple[str, ...]
    columns: int
    glyphs: tuple[Glyph, ...]
    stages: tuple[Span, ...]
    opened_boxes: tuple[Span, ...]
    from_zeros: bool = True  # False for bare gates, which may act on any state

    @property
    def width(self) -> float:
        """In pixels, before any scaling."""
        return _NAMES + sum(_column_widths(self)) + _TAIL


@dataclass(frozen=True)
class _Grid:
    edges: NDArray[np.float64]  # of the columns
    rows: NDArray[np.float64]
    pitch: float  # between rows
    scale: float

    def x(self, glyph: Glyph) -> float:
        return float(self.edges[glyph.column : glyph.column + 2].mean())


def diagram_panel(
    diagram: Diagram,
    title: str = "",
    current: int | None = None,
    size: tuple[int, int] | None = None,
) -> Panel:
    """The diagram at its natural size or fitted to `size`, with stage `current` shaded."""
    if size is None:
        width = min(FULL_WIDTH, max(diagram.width + 12, text_width(title, LARGE_TYPE) + 24))
        pitch = _ROW * max(0.6, min(1, width / diagram.width))
        size = int(width), int(_head_room(diagram, title) + pitch * len(diagram.wires) + 14)
    marks = (_paint, diagram, title, current, *size)
    return Panel(Box(*size), (blank_frame, *size), marks, _describe(diagram, title, current))


def _head_room(diagram: Diagram, title: str) -> int:
    return 6 + _HEADING * (bool(title) + any(stage.label for stage in diagram.stages))


def _column_widths(diagram: Diagram) -> list[float]:
    widths = [_GATE * 0.6 + _GAP] * diagram.columns
    for glyph in diagram.glyphs:
        widths[glyph.column] = max(widths[glyph.column], _glyph_width(glyph) + _GAP)
    return widths


def _glyph_width(glyph: Glyph) -> float:
    if glyph.kind in ("not", "dot"):
        return _GATE * 0.6
    return 52 if glyph.kind == "oracle" else max(_GATE, text_width(glyph.text, TYPE) + 14)


def _paint(
    axes: Axes, diagram: Diagram, title: str, current: int | None, width: int, height: int
) -> None:
    widths, count = _column_widths(diagram), len(diagram.wires)
    natural, head = diagram.width, _head_room(diagram, title)
    across = min(1.0, (width - 8) / natural)
    pitch = min(_ROW, (height - head - 10) / count)
    left = (width - natural * across) / 2
    top = head + (height - head - 10 - pitch * count) / 2
    edges = left + (_NAMES + np.cumsum([0, *widths])) * across
    rows = top + pitch * (np.arange(count) + 0.5)
    grid = _Grid(edges, rows, pitch, min(1.0, across * 1.15, pitch / 36))

    start, end = edges[0] - 10 * across, edges[-1] + _TAIL * across / 2
    ends = {glyph.top: grid.x(glyph) for glyph in diagram.glyphs if glyph.kind == "meter"}
    wires = [[(start, y), (ends.get(row, end), y)] for row, y in enumerate(rows)]
    add_lines(axes, wires, GREY, zorder=2)
    labels = [Label(width / 2, 17, title, LARGE_TYPE, room=width - 8)]
    size = max(11, TYPE * grid.scale)
    for name, y in zip(diagram.wires, rows, strict=True):
        text = f"{name}: |0⟩" if diagram.from_zeros else name
        labels.append(Label(start - 3, y, text, size, GREY, align=1, room=start - 5))
    labels += _paint_stages(axes, diagram, grid, current)
    labels += _paint_gates(axes, diagram, grid)
    _paint_controls(axes, diagram, grid)
    add_labels(axes, labels)


def _paint_stages(axes: Axes, diagram: Diagram, grid: _Grid, current: int | None) -> list[Label]:
    def extent(span: Span, inset: float) -> tuple[float, ...]:
        half = grid.pitch / 2
        left, right = grid.edges[span.start] + inset, grid.edges[span.stop] - inset
        return (
            left,
            right,
            grid.rows[span.top] - half + inset,
            grid.rows[span.bottom] + half - inset,
        )

    if current is not None:
        left, right, top, bottom = extent(diagram.stages[current], 0)
        add_boxes(axes, min(left, right - 8), right, top, bottom, color=HIGHLIGHT, zorder=1)
        add_lines(axes, [[(right, top - 3), (right, bottom + 3)]], INK, 2.4, gid="current stage")
    for box in diagram.opened_boxes:
        style = {"facecolors": "none", "edgecolors": BLUE, "linewidths": 1.6, "linestyles": "--"}
        add_boxes(axes, *extent(box, 3 * grid.scale), **style)
    named = {stage.stop: stage.label for stage in diagram.stages if stage.label}
    if current is not None and named:
        named[diagram.stages[current].stop] = diagram.stages[current].label
    places = [float(grid.edges[stop]) for stop in named]
    top, bottom = grid.rows[0] - grid.pitch / 2, grid.rows[-1] + grid.pitch / 2
    add_lines(axes, [[(x, top), (x, bottom)] for x in places], GREY, 1, linestyles=":")
    gaps = np.diff([-np.inf, *places, np.inf])
    labels = []
    for index, (stop, text) in enumerate(named.items()):
        now = current is not None and diagram.stages[current].stop == stop
        room = min(gaps[index], gaps[index + 1], 2 * places[index], 120) - 5
        labels.append(Label(places[index], top - 13, text, TYPE, INK if now else GREY, room=room))
    return labels


def _paint_gates(axes: Axes, diagram: Diagram, grid: _Grid) -> list[Label]:
    boxed = [glyph for glyph in diagram.glyphs if glyph.kind not in ("not", "dot")]
    x = np.array([grid.x(glyph) for glyph in boxed])
    half_width = np.array([_glyph_width(glyph) for glyph in boxed]) * grid.scale / 2
    half_height = _GATE * grid.scale / 2
    top = grid.rows[[min(glyph.targets) for glyph in boxed]] - half_height
    bottom = grid.rows[[max(glyph.targets) for glyph in boxed]] + half_height
    fills = [{"oracle": INK, "meter": PAPER}.get(glyph.kind, PALE_BLUE) for glyph in boxed]
    style = {"facecolors": fills, "edgecolors": INK, "linewidths": 1, "zorder": 3}
    add_boxes(axes, x - half_width, x + half_width, top, bottom, **style)

    labels, strokes = [], []
    sweep = np.linspace(0.15, np.pi - 0.15, 12)
    dial = np.column_stack([np.cos(sweep), 0.55 - np.sin(sweep)]) * half_height * 0.7
    needle = np.array([(0, 0.5), (0.45, -0.6)]) * half_height
    for glyph, across, down, half in zip(boxed, x, (top + bottom) / 2, half_width, strict=True):
        centre = (across, down)
        if glyph.kind == "meter":
            strokes += [dial + centre, needle + centre]
        elif glyph.kind == "oracle":
            labels.append(Label(*centre, glyph.text, 23 * grid.scale, PAPER, latex=True))
        else:
            labels.append(Label(*centre, glyph.text, max(11, TYPE * grid.scale), room=2 * half - 4))
    add_lines(axes, strokes, INK, 1.1, zorder=5)
    return labels


def _paint_controls(axes: Axes, diagram: Diagram, grid: _Grid) -> None:
    stems = []
    filled: list[tuple[float, float]] = []
    hollow: list[tuple[float, float]] = []
    crossed: list[tuple[float, float]] = []
    for glyph in diagram.glyphs:
        x = grid.x(glyph)
        if glyph.controls:
            stems.append([(x, grid.rows[glyph.top]), (x, grid.rows[glyph.bottom])])
        for row, on_one in glyph.controls:
            (filled if on_one else hollow).append((x, grid.rows[row]))
        if glyph.kind in ("not", "dot"):
            (crossed if glyph.kind == "not" else filled).append((x, grid.rows[glyph.targets[0]]))
    ring, dot = 10 * grid.scale, max(3.0, 4.8 * grid.scale)
    outlined = {"facecolors": PAPER, "edgecolors": INK, "linewidths": 1.4}
    add_lines(axes, stems, INK, 1.4, zorder=2.5)
    add_dots(axes, filled, dot, facecolors=INK, gid="controls")
    add_dots(axes, hollow, dot, **outlined)
    add_dots(axes, crossed, ring, **outlined)
    arms = np.array([[(-ring, 0), (ring, 0)], [(0, -ring), (0, ring)]])
    add_lines(axes, [arm + centre for centre in crossed for arm in arms], INK, 1.4, zorder=5)


def _describe(diagram: Diagram, title: str, current: int | None) -> str:
    def wires(rows: list[int]) -> str:
        return f"wire{'s' * (len(rows) > 1)} {', '.join(diagram.wires[row] for row in rows)}"

    steps: list[tuple[str, str, list[int]]] = []
    for glyph in diagram.glyphs:
        name = glyph.text or "measure"
        needs = [f"{wires([row])} is {int(on_one)}" for row, on_one in glyph.controls]
        condition = f" if {' and '.join(needs)}" if needs else ""
        if steps and steps[-1][:2] == (name, condition):
            steps[-1][2].extend(glyph.targets)
        else:
            steps.append((name, condition, list(glyph.targets)))
    gates = "; ".join(f"{name} on {wires(rows)}{when}" for name, when, rows in steps) or "no gates"
    stage = "" if current is None else f" Stage {current} is shaded."
    return f"{title + '. ' if title else ''}Circuit: {gates}.{stage}"
