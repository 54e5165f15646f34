"""Drawing shapes as a matplotlib figure, dark on white, whatever the reader's own settings."""

import io
from collections.abc import Sequence
from itertools import groupby
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import PathCollection
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from PIL import Image

from .shapes import BASELINE, Circle, Line, Polygon, Shape, Text, style_of
from .style import COLORS

PIXELS_PER_INCH = 72  # so that a pixel is also a point of type
SHARPNESS = 2  # image pixels for each pixel of a picture, for projectors and dense displays
_ALIGNMENTS = {0: "left", 0.5: "center", 1: "right"}
_CIRCLE = Path.unit_circle()
_CIRCLE_POINTS = np.dot(_CIRCLE.vertices, [1, 1j])


def to_figure(width: int, height: int, parts: Sequence[tuple[complex, Sequence[Shape]]]) -> Figure:
    """Return a figure with axes for each part, whose data coordinates are that part's pixels.

    pyplot does not know of it, so it is never shown twice or left open.
    """
    size = width / PIXELS_PER_INCH, height / PIXELS_PER_INCH
    figure = Figure(size, PIXELS_PER_INCH * SHARPNESS, facecolor=_rgba("paper"))
    figure.set_layout_engine("none")
    FigureCanvasAgg(figure)
    for corner, shapes in parts:
        axes = figure.add_axes((0, 0, 1, 1))
        axes.set_axis_off()
        axes.set_xlim(-corner.real, width - corner.real)
        axes.set_ylim(height - corner.imag, -corner.imag)
        _add_shapes(axes, [shape for shape in shapes if not isinstance(shape, Text)])
        for text in (shape for shape in shapes if isinstance(shape, Text) and shape.text.strip()):
            _add_text(axes, text)
    return figure


def to_png(figure: Figure) -> bytes:
    """Return a figure as a PNG of 128 colours, which is small enough to store in a notebook."""
    canvas: Any = figure.canvas
    canvas.draw()
    image, buffer = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB"), io.BytesIO()
    image.quantize(128, Image.Quantize.MAXCOVERAGE).save(buffer, "png")
    return buffer.getvalue()


def _add_shapes(axes: Axes, shapes: list[Line | Polygon | Circle]) -> None:
    """Neighbouring shapes of one style share a path, as in the SVG."""
    groups = [(style, list(group)) for style, group in groupby(shapes, style_of)]
    styles = [style for style, _ in groups]
    # matplotlib measures dashes in line widths.
    dashes: Any = [(0, [length / s.width for length in s.dashes] or None) for s in styles]
    collection = PathCollection(
        [_path(group) for _, group in groups],
        facecolors=[_rgba(style.fill, style.opacity) for style in styles],
        edgecolors=[_rgba(style.color) for style in styles],
        linewidths=[style.width for style in styles],
        linestyles=dashes or "solid",
        joinstyle="round",
        snap=False,
    )
    axes.add_collection(collection, autolim=False)


def _path(shapes: list[Line | Polygon | Circle]) -> Path:
    points, codes = zip(*map(_outline, shapes), strict=True)
    vertices = np.concatenate(points, dtype=complex).view(float).reshape(-1, 2)
    return Path(vertices, np.concatenate(codes))


def _outline(shape: Line | Polygon | Circle) -> tuple[Any, Any]:
    """Return a shape's points, and the path code for each."""
    if isinstance(shape, Circle):
        return shape.centre + shape.radius * _CIRCLE_POINTS, _CIRCLE.codes
    codes = [Path.MOVETO, *[Path.LINETO] * (len(shape.points) - 1)]
    if isinstance(shape, Polygon):
        return [*shape.points, shape.points[0]], [*codes, Path.CLOSEPOLY]
    return shape.points, codes


def _add_text(axes: Axes, text: Text) -> None:
    at = text.at + BASELINE * text.size * (1 if text.is_upright else 1j)
    family = "DejaVu Sans Mono" if text.font == "mono" else "DejaVu Sans"
    slant: Any = "italic" if text.font == "italic" else "normal"
    style: dict[str, Any] = {
        "text": " ".join(text.text.splitlines()),
        "fontproperties": FontProperties(family=family, style=slant, size=text.size),
        "fontweight": "normal",
        "color": _rgba(text.color),
        "horizontalalignment": _ALIGNMENTS[text.align],
        "verticalalignment": "baseline",
        "rotation": 90 * text.is_upright,
        "rotation_mode": "anchor",
        "usetex": False,
        "parse_math": False,  # a dollar sign in a reader's title is a dollar sign
    }
    if text.name == "title":
        axes.set_title("", y=1)  # or matplotlib would move it above the axes
        axes.title.set(position=(at.real, at.imag), transform=axes.transData, **style)
    else:
        axes.text(at.real, at.imag, style.pop("text"), **style)


def _rgba(role: str, opacity: float = 1) -> tuple[float, float, float, float]:
    return to_rgba(COLORS[role][0], opacity) if role else (0, 0, 0, 0)
