"""Line charts: a prediction as a curve, and what the circuit gave as points."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .gate_names import raised
from .numerals import NOISE, angle, round_ticks
from .pictures import Picture, Size, checked_size, picture_of
from .shapes import Circle, Line, Polygon, Shape, Text, rectangle, text_width, title_text
from .style import FULL_WIDTH, SERIES, TITLE_HEIGHT

# The corners of each series' marker. The first is a circle.
_MARKERS: list[list[complex]] = [[], rectangle(-3.5, -3.5, 3.5, 3.5), [5, 5j, -5, -5j]]
_MARKERS += [[-5j, 4.5 + 4j, -4.5 + 4j], [5j, -4.5 - 4j, 4.5 - 4j]]
_DASHES = ((), (6, 3), (9, 3, 2, 3), (2, 3))
_KEY_WIDTH, _KEY_HEIGHT = 36, 22  # of a row in the legend, before its name

Values = NDArray[np.float64]
Series = dict[str, Values]


@dataclass(frozen=True)
class _Chart:
    x: Values
    points: Series
    lines: Series = field(default_factory=dict)
    errors: Series = field(default_factory=dict)
    joined: bool = False
    xlabel: str = ""
    ylabel: str = ""
    radians: bool = False
    log: bool | str = False


@dataclass(frozen=True)
class _Axis:
    """An axis from ``low`` to ``high``, with the text at each tick. If it is logarithmic, all
    of those are exponents of 2."""

    low: float
    high: float
    ticks: dict[float, str]
    is_log: bool

    def shares(self, values: Values) -> Values:
        """Return how far along the axis each value is, from 0 to 1."""
        scaled = np.log2(values.clip(min=2.0**self.low)) if self.is_log else values
        return (scaled - self.low) / (self.high - self.low)


def plot_curves(
    x: ArrayLike,
    *,
    points: Mapping[str, ArrayLike] | None = None,
    lines: Mapping[str, ArrayLike] | None = None,
    errors: Mapping[str, ArrayLike] | None = None,
    xlabel: str = "",
    ylabel: str = "",
    title: str = "",
    radians: bool = False,
    log: bool | Literal["both"] = False,
    size: Size | None = None,
) -> Picture:
    """Draw named series against x: usually `points` from a circuit and `lines` from a formula.

    Args:
        x: The places along the horizontal axis.
        points: A dict from each name to its values, drawn as markers.
        lines: The same, drawn as curves. The first shares a colour with the first points, and
            so on.
        errors: For the points of the same name, how far their error bars reach up and down.
        xlabel: The name of the horizontal axis.
        ylabel: The name of the vertical axis.
        title: Written above the chart.
        radians: Whether to mark the horizontal axis in multiples of π.
        log: True makes the vertical axis logarithmic, and "both" the horizontal one too.
        size: (width, height) in pixels.

    >>> lk.plot_curves([1, 2, 3], lines={"square": [1, 4, 9]})
    <Picture: Chart of y against x: square starts at 1, ends at 9.>
    """
    places = _numbers("x", x)
    dotted, drawn, bars = (_series(named, len(places)) for named in (points, lines, errors))
    for name, reach in bars.items():
        if name not in dotted or min(reach) < 0:
            known = list(dotted)
            raise ValueError(f"errors[{name!r}] must be sizes from 0 up, for points in {known}.")
    chart = _Chart(places, dotted, drawn, bars, False, str(xlabel), str(ylabel), radians, log)
    return _picture(chart, str(title), size)


def plot_queries(
    sizes: ArrayLike, queries: Mapping[str, ArrayLike], title: str = "", *, log: bool = True
) -> Picture:
    """Draw each solver's number of queries against the number of input bits.

    Args:
        sizes: The numbers of input bits.
        queries: A dict from each solver's name to its count at each size.
        title: Written above the chart.
        log: Whether the vertical axis is logarithmic.

    >>> lk.plot_queries([1, 2, 3], {"quantum": [1, 1, 1]})
    <Picture: Chart of queries against input bits n: quantum stays at 1.>
    """
    places = _numbers("sizes", sizes)
    series = _series(queries, len(places))
    chart = _Chart(places, series, joined=True, xlabel="input bits n", ylabel="queries", log=log)
    return _picture(chart, str(title), None)


def _picture(chart: _Chart, title: str, size: Size | None) -> Picture:
    series = [*chart.points.items(), *chart.lines.items()]
    if not series:
        raise ValueError("There is nothing to draw: give a dict from each name to its values.")
    if isinstance(chart.log, str) and chart.log != "both":
        raise ValueError(f'log is True for the y axis, "both" or False, not {chart.log!r}.')
    logged = [y for _, y in series] if chart.log else []
    if chart.log == "both":
        logged.append(chart.x)
    if any(values.min() <= 0 for values in logged):
        raise ValueError("A logarithmic axis needs values above 0. Pass log=False.")
    width, height = checked_size(size or (FULL_WIDTH, 290), (240, 160))
    summaries = [f"{name} {_in_words(y)}" for name, y in series]
    summaries += [
        f"{name} has error bars up to {_short(max(y))}" for name, y in chart.errors.items()
    ]
    alt = f"Chart of {chart.ylabel or 'y'} against {chart.xlabel or 'x'}: {'; '.join(summaries)}."
    shapes = list(_shapes(chart, title, width, height, 0 if size else 240))
    return picture_of(width, height, shapes, f"{title}. {alt}" if title else alt)


def _shapes(chart: _Chart, title: str, width: int, height: int, margin: int) -> Iterator[Shape]:
    """Yield the whole chart. A legend beside it gets at least ``margin`` pixels."""
    names = [*chart.points, *chart.lines]
    legend = max(map(text_width, names)) + _KEY_WIDTH + 26
    is_beside = legend < 0.42 * width  # or else the legend goes underneath
    under = 0 if is_beside else min(_KEY_HEIGHT * len(names) + 4, height // 3)
    top, bottom = TITLE_HEIGHT + 8 if title else 14, height - 50 - under
    ends = [chart.points[name] + way * y for name, y in chart.errors.items() for way in (1, -1)]
    values = np.concatenate([*chart.points.values(), *chart.lines.values(), *ends])
    up = _axis(values if chart.log else np.append(values, 0), (bottom - top) // 30, bool(chart.log))
    left = max(40, *map(text_width, up.ticks.values())) + 34
    right = width - (max(legend, margin) if is_beside else 24)
    widest = max(text_width(f"{end:.4g}") for end in (chart.x.min(), chart.x.max()))
    is_whole = (chart.x == chart.x.round()).all()
    most = min(12, int((right - left) / (max(widest, 24 if is_whole else 40) + 18)))
    across = _axis(chart.x, most, chart.log == "both", chart.radians)

    def on_page(x: Values, y: Values) -> list[complex]:
        points = (
            left + (right - left) * across.shares(x) + 1j * (bottom - (bottom - top) * up.shares(y))
        )
        return list(points.round(2).tolist())

    yield title_text(title, (left + right) / 2, width)
    for tick, text in across.ticks.items():
        x = left + (right - left) * (tick - across.low) / (across.high - across.low)
        yield Line([complex(x, top), complex(x, bottom)], "grid", 1)
        yield Text(complex(x, bottom + 14), text, name="x tick")
    for tick, text in up.ticks.items():
        level = bottom - (bottom - top) * (tick - up.low) / (up.high - up.low)
        yield Line([complex(left, level), complex(right, level)], "grid", 1)
        yield Text(complex(left - 7, level), text, align=1, name="y tick")
    yield Line([complex(left, top), complex(left, bottom), complex(right, bottom)], "grey", 1)
    yield Text(complex((left + right) / 2, bottom + 35), chart.xlabel, color="grey").within(
        right - left + 40
    )
    yield Text(complex(12, (top + bottom) / 2), chart.ylabel, color="grey", is_upright=True).within(
        bottom + top - 4
    )

    pitch = min(_KEY_HEIGHT + 4, (bottom - top if is_beside else under) / len(names))
    first = (
        complex(right + 18, (top + bottom - pitch * len(names)) / 2)
        if is_beside
        else complex(12, bottom + 48)
    )
    keys = [first + 1j * pitch * (row + 0.5) for row in range(len(names))]
    for key, name in zip(keys, names, strict=True):
        label = Text(key + _KEY_WIDTH, name, min(14, pitch * 0.85), align=0, name="legend")
        yield label.within(width - label.at.real - 4)
    for index, y in enumerate(chart.lines.values()):
        key, color = keys[len(chart.points) + index], SERIES[index % len(SERIES)]
        for points in (on_page(chart.x, y), [key, key + 28]):
            yield Line(points, color, 1.6, _DASHES[index % len(_DASHES)], "curve")
    for index, (name, y) in enumerate(chart.points.items()):
        color, corners = SERIES[index % len(SERIES)], _MARKERS[index % len(_MARKERS)]
        points = on_page(chart.x, y)
        if chart.joined:
            yield from (
                Line(each, color, 1.5) for each in (points, [keys[index], keys[index] + 28])
            )
        if name in chart.errors:
            reach = chart.errors[name]
            for low, high in zip(
                on_page(chart.x, y - reach), on_page(chart.x, y + reach), strict=True
            ):
                yield Line([low, high], color, 1.3, name="error")
                yield from (Line([end - 3, end + 3], color, 1.3) for end in (low, high))
        one_per_pixel = {(round(at.real), round(at.imag)): at for at in points}
        for at in [*one_per_pixel.values(), keys[index] + 14]:
            marker = Polygon([at + corner for corner in corners], color, name="point")
            yield marker if corners else Circle(at, 3.8, color, name="point")


def _axis(values: Values, most: float, is_log: bool, in_radians: bool = False) -> _Axis:
    """Return an axis that holds the values, with up to about ``most`` ticks."""
    scaled = np.log2(values[values > 0]) if is_log else values
    low, high = float(scaled.min()), float(scaled.max())
    if high - low <= NOISE * max(1, abs(high)):
        low, high = low - abs(low) / 2 - bool(is_log), high + max(1, abs(high) / 2)
    is_whole = is_log or bool((scaled == scaled.round()).all())
    unit = math.pi if in_radians and not is_log else 1
    ticks = round_ticks(low / unit, high / unit, max(2, int(most)), is_whole and unit == 1)
    if unit != 1 and high - low <= 4 * math.pi + 1e-9:
        step = 0.5 if high - low > math.pi + 1e-9 else 0.25
        while (high - low) / unit / step > max(2, most) + 1e-9:
            step *= 2
        ticks = [
            step * k
            for k in range(math.floor(low / unit / step), math.ceil(high / unit / step) + 1)
        ]
    slack = 0.05 * (high - low)
    low, high = low - slack, high + slack
    shown = [tick * unit for tick in ticks if low <= tick * unit <= high] or [low + slack]
    if is_log:
        texts = list(map(_power_of_two, shown))
    else:
        texts = [angle(tick).text for tick in shown] if unit != 1 else _tick_texts(shown)
    return _Axis(low, high, dict(zip(shown, texts, strict=True)), is_log)


def _tick_texts(ticks: list[float]) -> list[str]:
    """Return the ticks with the fewest places that tell them apart."""
    step = ticks[1] - ticks[0] if len(ticks) > 1 else abs(ticks[0]) / 10 or 1
    places = max(0, -math.floor(math.log10(step) + 1e-6))
    form = f"z.{places}f" if places <= 5 and max(map(abs, ticks)) < 1e7 else "z.12g"
    return [format(tick, form).replace("-", "−") for tick in ticks]


def _power_of_two(exponent: float) -> str:
    if not -10 <= exponent <= 16:
        return raised("2", round(exponent))
    return f"{2**exponent:g}" if exponent >= 0 else f"1/{2**-exponent:g}"


def _series(named: Mapping[str, ArrayLike] | None, length: int) -> Series:
    if named is not None and not isinstance(named, Mapping):
        raise TypeError(f"Give a dict from each name to its values, not a {type(named).__name__}.")
    series = {str(name): _numbers(name, values) for name, values in (named or {}).items()}
    for name, values in series.items():
        if len(values) != length:
            raise ValueError(f"{name!r} has {len(values)} values for {length} places on the axis.")
    return series


def _numbers(name: str, values: Any) -> Values:
    array = np.asarray(values)
    if array.ndim != 1 or not array.size or array.dtype.kind not in "biuf":
        raise ValueError(f"{name!r} must be a flat list of real numbers.")
    if not np.isfinite(array).all():
        raise ValueError(f"{name!r} holds nan or inf.")
    return array.astype(float)


def _in_words(values: Values) -> str:
    """A series in words: its ends, and any extreme between them."""
    first, last, low, high = map(_short, (values[0], values[-1], values.min(), values.max()))
    if low == high:
        return f"stays at {low}"
    turns = [f"{verb} {y}" for verb, y in (("dips to", low), ("peaks at", high))]
    between = [turn for turn, y in zip(turns, (low, high), strict=True) if y not in (first, last)]
    return ", ".join([f"starts at {first}", *between, f"ends at {last}"])


def _short(value: float) -> str:
    figures = 12 if 0.9999 < abs(value) < 1 else 4
    return f"{value if abs(value) > NOISE else 0:.{figures}g}"
