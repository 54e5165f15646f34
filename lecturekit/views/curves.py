"""Line charts: a prediction as a curve, and what the circuit gave as points."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FixedLocator, MaxNLocator
from numpy.typing import ArrayLike

from .marks import add_title
from .numerals import angle
from .panels import Box, Panel
from .pictures import Picture, picture_of
from .style import FULL_WIDTH, SERIES

_MARKERS = "osD^v"
_DASHES = ("-", "--", "-.", ":")

Series = tuple[tuple[str, tuple[float, ...]], ...]


def plot_curves(
    x: ArrayLike,
    *,
    points: Mapping[str, ArrayLike] | None = None,
    lines: Mapping[str, ArrayLike] | None = None,
    xlabel: str = "",
    ylabel: str = "",
    title: str = "",
    radians: bool = False,
    log: bool = False,
) -> Picture:
    """Named series against x: usually `points` from a circuit and `lines` from a formula.

    The first line shares a colour with the first points, and so on. `radians` marks the
    x axis in multiples of π, and `log` makes the y axis logarithmic.
    """
    places = _numbers("x", x)
    dotted, drawn = _series(points, len(places)), _series(lines, len(places))
    return _chart(places, dotted, drawn, False, str(title), str(xlabel), str(ylabel), radians, log)


def plot_queries(
    sizes: ArrayLike, queries: Mapping[str, ArrayLike], title: str = "", *, log: bool = True
) -> Picture:
    """Each solver's query counts against the number of input bits."""
    places = _numbers("sizes", sizes)
    series = _series(queries, len(places))
    return _chart(places, series, (), True, str(title), "input bits n", "queries", False, log)


def _chart(
    x: tuple[float, ...],
    points: Series,
    lines: Series,
    joined: bool,
    title: str,
    xlabel: str,
    ylabel: str,
    radians: bool,
    log: bool,
) -> Picture:
    if not points and not lines:
        raise ValueError("There is nothing to draw: give a dict from each name to its values.")
    if log and any(min(values) <= 0 for _, values in points + lines):
        raise ValueError("A logarithmic axis needs values above 0. Pass log=False.")
    box = Box(FULL_WIDTH, 290, left=68, right=240, top=34 if title else 14, bottom=48)
    frame = (_draw_series, x, points, lines, joined, xlabel, ylabel, radians, log)
    summaries = [f"{name} {_course(y)}" for name, y in points + lines]
    alt = f"{title + '. ' if title else ''}Chart of {ylabel or 'y'} against {xlabel or 'x'}: "
    marks = (add_title, title, box.inner[0])
    return picture_of(Panel(box, frame, marks, alt + "; ".join(summaries) + "."))


def _draw_series(
    axes: Axes,
    x: Sequence[float],
    points: Series,
    lines: Series,
    joined: bool,
    xlabel: str,
    ylabel: str,
    radians: bool,
    log: bool,
) -> None:
    for index, (name, y) in enumerate(points):
        color, marker = SERIES[index % len(SERIES)], _MARKERS[index % len(_MARKERS)]
        axes.plot(x, y, marker=marker, ms=6.5, lw=1.5 * joined, color=color, label=name, zorder=3)
    for index, (name, y) in enumerate(lines):
        color, dashes = SERIES[index % len(SERIES)], _DASHES[index % len(_DASHES)]
        axes.plot(x, y, dashes, linewidth=1.6, color=color, alpha=0.75, label=name)
    if radians:
        step = np.pi / (2 if max(x) - min(x) > np.pi + 1e-9 else 4)
        ticks = np.arange(np.ceil(min(x) / step - 1e-9), max(x) / step + 1e-9) * step
        axes.set_xticks(ticks, [angle(tick).text for tick in ticks])
    elif all(place.is_integer() for place in x):
        axes.xaxis.set_major_locator(MaxNLocator(12, integer=True, steps=[1, 2, 5, 10]))
    if log:
        axes.set_yscale("log", base=2)
        axes.yaxis.set_major_formatter(lambda y, _: f"{y:g}" if y >= 1 else f"1/{1 / y:g}")
    elif (lowest := min(min(y) for _, y in points + lines)) > 0:
        axes.set_ylim(bottom=min(0, lowest))
    axes.set(xlabel=xlabel, ylabel=ylabel)
    axes.grid(True)
    for axis in (axes.xaxis, axes.yaxis):
        # Chosen and made now, in our style, and not when a reader saves the figure.
        axis.set_major_locator(FixedLocator(axis.get_majorticklocs().tolist()))
        axis.get_major_ticks()
    axes.legend(loc="center left", bbox_to_anchor=(1.01, 0.5), labelspacing=0.9)


def _series(named: Mapping[str, ArrayLike] | None, length: int) -> Series:
    if named is not None and not isinstance(named, Mapping):
        raise TypeError(f"Give a dict from each name to its values, not a {type(named).__name__}.")
    series = tuple((str(name), _numbers(name, values)) for name, values in (named or {}).items())
    for name, values in series:
        if len(values) != length:
            raise ValueError(f"{name!r} has {len(values)} values for {length} places on the axis.")
    return series


def _numbers(name: str, values: Any) -> tuple[float, ...]:
    array = np.asarray(values)
    if array.ndim != 1 or not array.size or array.dtype.kind not in "biuf":
        raise ValueError(f"{name!r} must be a flat list of real numbers.")
    if not np.isfinite(array).all():
        raise ValueError(f"{name!r} holds nan or inf.")
    return tuple(array.astype(float).tolist())


def _course(values: Sequence[float]) -> str:
    """A series in words: its ends, and any extreme between them."""
    first, last, low, high = map(_short, (values[0], values[-1], min(values), max(values)))
    if low == high:
        return f"stays at {low}"
    turns = [f"{verb} {y}" for verb, y in (("dips to", low), ("peaks at", high))]
    between = [turn for turn, y in zip(turns, (low, high), strict=True) if y not in (first, last)]
    return ", ".join([f"starts at {first}", *between, f"ends at {last}"])


def _short(value: float) -> str:
    return f"{round(value, 4) + 0.0:.4g}"
