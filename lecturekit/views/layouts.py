"""A circuit's glyphs in rows and columns: how wide they are, where they wrap, and in words."""

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from typing import NamedTuple

from .formulas import formula_width
from .glyphs import Glyph
from .shapes import text_width
from .style import LARGE_TYPE

# Natural sizes in pixels.
GATE = 30  # the side of a one-qubit box
PORT = 28  # what a box gains for the names of its wires
ORACLE_TYPE = 20
_GAP = 16  # between columns
_NAMES, _TAIL = 62, 18  # the margins, left and right
_LONGEST_STAGE_NAME = 280


class Span(NamedTuple):
    """A labelled block: columns from `start` up to `stop`, rows `top` to `bottom`."""

    label: str
    start: int
    stop: int
    top: int
    bottom: int


@dataclass(frozen=True)
class Diagram:
    """A circuit whose glyphs have their rows and columns."""

    wires: tuple[str, ...]
    results: tuple[str, ...]  # the classical lines, whose rows follow the wires'
    columns: int
    end: int  # the columns from here on hold what the circuit returns
    glyphs: tuple[Glyph, ...]
    stages: tuple[Span, ...]
    frames: tuple[Span, ...]
    from_zeros: bool = True  # False for bare gates, which may act on any state
    registers: tuple[Span, ...] = ()  # named runs of wires

    @cached_property
    def stage_names(self) -> dict[int, str]:
        """The names of the stages that end at each edge of a column."""
        names: dict[int, list[str]] = {}
        for stage in self.stages:
            if stage.label:
                names.setdefault(stage.stop, []).append(stage.label)
        return {edge: ", ".join(labels) for edge, labels in names.items()}

    @cached_property
    def edges(self) -> list[float]:
        """Of the columns, in pixels, before any scaling. Stages widen to make room for names."""
        widths = [GATE * 0.6 + _GAP] * self.columns
        for glyph in self.glyphs:
            needed = max(glyph_width(glyph), text_width(glyph.note)) + _GAP
            widths[glyph.column] = max(widths[glyph.column], needed)
        for (start, left), (stop, right) in pairwise(self.stage_names.items()):
            shortage = name_reach(left) + name_reach(right) - sum(widths[start:stop])
            widths[start:stop] = [
                each + max(0, shortage) / (stop - start) for each in widths[start:stop]
            ]
        return [0, *accumulate(widths)]

    @cached_property
    def names_width(self) -> float:
        """The pixels to the left of the first column that the wires' names take."""
        longest = max(map(text_width, self.wires)) + (25 if self.registers else 15)
        return max(_NAMES, longest + text_width(": |0⟩")) if self.from_zeros else longest + 10

    @cached_property
    def margins(self) -> tuple[float, float]:
        """Left and right, in pixels. The name of a stage may overhang the gates on either side."""
        overhang = max(map(name_reach, self.stage_names.values()), default=0)
        registers = max((text_width(each.label) + 18 for each in self.registers), default=0)
        return max(self.names_width + registers, overhang), max(_TAIL, overhang)

    def width_of(self, columns: range) -> float:
        """These columns and the margins, in pixels, before any scaling."""
        return self.edges[columns.stop] - self.edges[columns.start] + sum(self.margins)

    @property
    def width(self) -> float:
        """In pixels, before any scaling or wrapping."""
        return self.width_of(range(self.columns))


def name_reach(name: str) -> float:
    """The pixels that a stage's name needs on each side of its line."""
    return min(text_width(name), _LONGEST_STAGE_NAME) / 2 + 8


def bands_of(diagram: Diagram, width: float) -> list[range]:
    """The columns of each line of a wrapped diagram: as few lines as fit, and then even ones."""

    def filled(room: float) -> list[range]:
        cuts = [0]
        for column in range(1, diagram.columns):
            if diagram.edges[column + 1] - diagram.edges[cuts[-1]] > room:
                cuts.append(column)
        return [range(start, stop) for start, stop in pairwise([*cuts, diagram.columns])]

    room = width - sum(diagram.margins)
    tighter = (filled(room * share) for share in (0.6, 0.7, 0.8, 0.9, 1))
    return next(bands for bands in tighter if len(bands) == len(filled(room)))


def glyph_width(glyph: Glyph) -> float:
    """In pixels, before any scaling."""
    if glyph.kind in ("not", "dot", "swap"):
        return GATE * 0.6
    if glyph.kind == "ket":
        return (formula_width(glyph.latex, LARGE_TYPE) or text_width(glyph.text, LARGE_TYPE)) + 4
    ports = PORT if glyph.ports else 0
    if glyph.kind == "oracle":
        return ports + max(46, formula_width(glyph.text, ORACLE_TYPE) + 14)
    words = min(300, text_width(glyph.text))
    if glyph.kind == "meter":
        return ports + GATE + (words + 6 if words else 0)
    return ports + max(GATE, words + 14)


class _Step(NamedTuple):
    name: str
    condition: str
    rows: list[int]


def describe(diagram: Diagram, title: str, current: int | None) -> str:
    """The diagram in words. A gate that is repeated on other qubits is named once."""

    def named(rows: list[int]) -> str:
        noun = "qubit" if rows[0] < len(diagram.wires) else "result"
        names = ", ".join((diagram.wires + diagram.results)[row] for row in rows)
        return f"{noun}s {names}" if len(rows) > 1 else f"{noun} {names}"

    steps: list[_Step] = []
    for glyph in diagram.glyphs:
        if glyph.kind == "close" and not glyph.text:
            continue
        name = {"meter": "measure ", "ket": "state ", "close": "the framed gates to the "}.get(
            glyph.kind, ""
        )
        name = (name + glyph.text.replace("{", "").replace("}", "")).strip()
        needs = [f"{named([row])} is {on:d}" for row, on in glyph.controls if on is not None]
        when = f" if {' and '.join(needs)}" if needs else ""
        if joined := [row for row, on in glyph.controls if on is None]:
            when += f" {glyph.note} in {named(joined)}" if glyph.note else f" as {named(joined)}"
        repeats = steps and (steps[-1].name, steps[-1].condition) == (name, when)
        if repeats and len(glyph.targets) == 1 and glyph.targets[0] not in steps[-1].rows:
            steps[-1].rows.extend(glyph.targets)
        else:
            steps.append(_Step(name, when, list(glyph.targets)))
    gates = "; ".join(f"{name} on {named(rows)}{when}" for name, when, rows in steps) or "no gates"
    stage = "" if current is None else f" Stage {current} is shaded."
    for each in diagram.registers:
        stage += f" The register {each.label} is {named([*range(each.top, each.bottom + 1)])}."
    return f"{title + '. ' if title else ''}Circuit: {gates}.{stage}"
