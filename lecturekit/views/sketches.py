"""Free figures in the plane: labelled points, arrows, lines and regions."""

import cmath
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import cycle, pairwise
from typing import Any, NamedTuple

import numpy as np

from .pictures import Part, Picture, Size, checked_size
from .placing import Request, along, around, place
from .shapes import Circle, Line, Polygon, Shape, arrow, text_width, title_text
from .style import FULL_WIDTH, LARGE_TYPE, TITLE_HEIGHT

MAX_ITEMS = 300
_NATURAL_ROOM = complex(FULL_WIDTH, 350)
_MARGIN, _DOT = 10, 5
_COLORS = {"point": "ink", "arrow": "blue", "line": "grey"}
_REGION_COLORS = ("blue", "green", "purple", "amber")


class _Item(NamedTuple):
    """A region, line, point or arrow, with y downwards as on the page."""

    kind: str
    points: list[complex]
    label: str
    color: str = ""


def sketch(
    alt: str,
    *,
    points: Mapping[Any, complex] | None = None,
    arrows: Iterable[Sequence[Any]] = (),
    lines: Iterable[Sequence[Any]] = (),
    regions: Iterable[Sequence[Any]] = (),
    circle: bool = False,
    highlight: Iterable[Any] = (),
    title: str = "",
    size: Size | None = None,
) -> Picture:
    """Draw labelled points, arrows, lines and regions. Positions are complex numbers, x + iy.

    Both axes have one scale, so lengths and angles are true. Labels find their own places.
    A label may have several lines, and one made only of spaces is not written.

    Args:
        alt: What the figure shows, for a reader who cannot see it.
        points: A dot for each label, at its position.
        arrows: Each is ``(start, end)`` or ``(start, end, label)``. An end is a position,
            or the label of a point as a string.
        lines: Like `arrows`, without heads.
        regions: Each is a list of corners, or ``(corners, label)``. Later ones lie on top.
        circle: Whether to draw the unit circle.
        highlight: The labels of the points, arrows, lines and regions to stress.
        title: Written above the figure.
        size: (width, height) in pixels.

    >>> lk.sketch(
    ...     "1 and i, added head to tail.",
    ...     arrows=[(0, 1, "1"), (1, 1 + 1j, "i"), (0, 1 + 1j, "sum")],
    ...     highlight=["sum"],
    ... )
    <Picture: 1 and i, added head to tail.>
    """
    if not isinstance(alt, str) or not alt.strip():
        raise TypeError("A sketch's first argument is a sentence that says what it shows.")
    items = _colored(_items({} if points is None else points, arrows, lines, regions), highlight)
    if not (items or circle) or len(items) > MAX_ITEMS:
        raise ValueError(f"A sketch has 1 to {MAX_ITEMS} points, arrows, lines and regions in all.")
    title = str(title)
    heading = TITLE_HEIGHT if title else 0
    border = complex(2 * _MARGIN, 2 * _MARGIN + heading)
    room = complex(*checked_size(size)) if size else _NATURAL_ROOM
    shapes, low, high = _fitted(items, circle, room - border)
    if not size:
        room = high - low + border
        room = complex(
            min(max(room.real, text_width(title, LARGE_TYPE) + 20), FULL_WIDTH), room.imag
        )
    width, height = round(room.real), round(room.imag)
    corner = (complex(width, height + heading) - low - high) / 2
    top = title_text(title, width / 2, width)
    return Picture(width, height, [Part([*shapes, top._replace(at=top.at - corner)], corner)], alt)


def _items(
    points: Mapping[Any, complex],
    arrows: Iterable[Sequence[Any]],
    lines: Iterable[Sequence[Any]],
    regions: Iterable[Sequence[Any]],
) -> list[_Item]:
    if not isinstance(points, Mapping):
        raise TypeError("points is a dict of labels and positions, such as {'A': 1 + 2j}.")
    named = {str(label): _position(at, {}) for label, at in points.items()}
    items = [_Item("point", [at], label) for label, at in named.items()]
    for kind, given in (("arrow", arrows), ("line", lines)):
        for each in given:
            if not isinstance(each, tuple | list | np.ndarray) or len(each) not in (2, 3):
                raise TypeError(f"Each {kind} is (start, end) or (start, end, label): {each!r}.")
            ends = [_position(at, named) for at in each[:2]]
            items.append(_Item(kind, ends, str(each[2]) if len(each) == 3 else ""))
    for each in regions:
        corners, label = each if isinstance(each, tuple | list) and len(each) == 2 else (each, "")
        if not isinstance(corners, tuple | list | np.ndarray) or len(corners) < 3:
            raise TypeError(f"Each region is three or more corners, or (corners, label): {each!r}.")
        items.append(_Item("region", [_position(at, named) for at in corners], str(label)))
    return items


def _position(at: Any, named: Mapping[str, complex]) -> complex:
    if isinstance(at, str) and at in named:
        return named[at]
    with suppress(TypeError):
        if cmath.isfinite(at):
            return complex(at).conjugate()
    raise ValueError(f"A position is a complex number or a point's label, not {at!r}.")


def _colored(items: list[_Item], highlight: Iterable[Any]) -> list[_Item]:
    chosen = {highlight} if isinstance(highlight, str) else set(map(str, highlight))
    if unknown := chosen - {item.label for item in items}:
        raise ValueError(f"Nothing in the sketch has the label {min(unknown)!r} to highlight.")
    fills = cycle(_REGION_COLORS)
    return [
        item._replace(
            color="vermillion" if item.label in chosen else _COLORS.get(item.kind) or next(fills)
        )
        for item in items
    ]


def _fitted(
    items: list[_Item], circle: bool, room: complex
) -> tuple[list[Shape], complex, complex]:
    """Return the largest drawing that fits in ``room``, and the corners of its ink and labels."""
    corners = [-1 - 1j, 1 + 1j] if circle else []
    low, high = _corners([*corners, *(at for item in items for at in item.points)])
    span = high - low or 1

    def scale_for(space: complex) -> float:
        return 1 / max(span.real / max(space.real, 1), span.imag / max(space.imag, 1))

    scale = scale_for(room)
    for _ in range(12):
        scaled = [item._replace(points=[at * scale for at in item.points]) for item in items]
        shapes, first, last = _drawn(scaled, scale * circle, scale * (low + high) / 2)
        needed = last - first
        if needed.real <= room.real and needed.imag <= room.imag:
            return shapes, first, last
        overhang = needed - scale * span  # of the labels, which do not shrink with the figure
        scale = float(np.clip(scale_for(room - overhang), 0.7 * scale, 0.98 * scale))
    raise ValueError("The sketch's labels do not fit. Shorten them, or give a larger size.")


def _drawn(
    items: list[_Item], radius: float, middle: complex
) -> tuple[list[Shape], complex, complex]:
    """Return the shapes of items that are in pixels, and the corners of their ink and labels."""
    items = [_trimmed(item, items) if item.kind == "arrow" else item for item in items]
    shapes: list[Shape] = [Circle(0, radius, "wash", "faint", 1.5, "circle")] if radius else []
    layers = ["region", "line", "point", "arrow"]
    for item in sorted(
        items, key=lambda item: (layers.index(item.kind), item.color == "vermillion")
    ):
        width, dot = (3.2, _DOT + 1) if item.color == "vermillion" else (1.8, _DOT)
        if item.kind == "region":
            shapes.append(Polygon(item.points, item.color, item.color, width - 0.6, 0.16, "region"))
        elif item.kind == "line":
            shapes.append(Line(item.points, item.color, width, name="line"))
        elif item.kind == "point":
            shapes.append(Circle(item.points[0], dot, item.color, name="point"))
        else:
            shapes += arrow(item.points[0], item.points[1], item.color, width, 12 + width, "arrow")

    segments = [pair for item in items for pair in pairwise(item.points)]
    segments += [(item.points[-1], item.points[0]) for item in items if item.kind == "region"]
    tips = np.array([item.points[-1] for item in items if item.kind in ("point", "arrow")])
    blobs = (tips[:, None] + _DOT * np.array([1, 1j, -1, -1j])).ravel()
    ink = np.concatenate([along(segments), around(radius), blobs])
    requests = [_request(item, middle) for item in items if item.label.strip()]
    covered = list(_corners(ink))
    for request, centre in zip(requests, place(requests, ink), strict=True):
        covered += [centre - request.extent / 2, centre + request.extent / 2]
        shapes += request.texts(centre)
    return shapes, *_corners(covered)


def _trimmed(item: _Item, items: list[_Item]) -> _Item:
    """Return an arrow short of any dot at its ends, and to one side if another comes back."""
    start, end = item.points
    if abs(end - start) < 4 * _DOT:
        return item
    way = (end - start) / abs(end - start)

    def has(kind: str, first: complex, last: complex) -> bool:
        ends = (each.points for each in items if each.kind == kind)
        return any(abs(points[0] - first) + abs(points[-1] - last) < 1 for points in ends)

    aside = 1j * _DOT * way if has("arrow", end, start) else 0
    before, after = ((_DOT + 2) * way * has("point", at, at) for at in (start, end))
    return item._replace(points=[start + before + aside, end - after + aside])


def _request(item: _Item, middle: complex) -> Request:
    """A label goes on the side that faces away from the middle, or just inside a region's edge."""
    start, run = item.points[0], item.points[-1] - item.points[0]
    outwards = start + run / 2 - middle
    if item.kind == "region":
        low, high = _corners(item.points)
        centre = (low + high) / 2
        anchors = complex(centre.real, low.imag), complex(low.real, centre.imag), centre
        return Request(item.label, LARGE_TYPE, item.color, anchors, 1j)
    if abs(run) < 1:
        side = outwards if abs(outwards) > 1 else 1j
        return Request(item.label, LARGE_TYPE, item.color, (start,), side)
    across = -1j * run if (outwards / run).imag < 1e-6 else 1j * run
    along_it = tuple(start + share * run for share in (0.5, 0.62, 0.38, 0.75, 0.25, 0.9))
    return Request(item.label, LARGE_TYPE, item.color, along_it, across)


def _corners(positions: Any) -> tuple[complex, complex]:
    x, y = np.real(positions), np.imag(positions)
    return complex(x.min(), y.min()), complex(x.max(), y.max())
