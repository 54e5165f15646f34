"""Bar charts over the basis states: amplitudes, probabilities and counts."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..boolean.bits import brief, to_index
from ..quantum.states import ROUNDING, as_vector
from .axes import OutcomeAxes, Outcomes, quarter_ticks
from .kets import ket
from .numerals import NOISE, denoised_probabilities, numeral, round_ticks
from .pictures import Picture, Scale, Size, checked_size, picture_of
from .shapes import (
    Circle,
    Line,
    Polygon,
    Shape,
    Text,
    arrow,
    rectangle,
    text_width,
    title_text,
    widened,
)
from .style import FULL_WIDTH, TITLE_HEIGHT, TYPE

MAX_BARS = 1024  # beyond this a bar stands for its neighbours too, and shows their extremes
MAX_COUNTED_BITS = 20
_MOST_DIALS = 32
_LINE = TYPE + 2  # pixels from one line of a label to the next
_NARROWEST_LABELLED = 36  # pixels for each bar, below which only the peaks are labelled

Values = NDArray[np.float64]
Limits = tuple[float, float]


@dataclass(frozen=True)
class _Bars:
    """What a bar chart shows. ``before`` is where the bars came from."""

    quantity: str
    heights: Values
    outcomes: Outcomes
    before: Values | None = None
    mean: float | None = None
    phases: Values | None = None


def plot_amplitudes(
    state: ArrayLike,
    title: str = "",
    *,
    mean: bool = False,
    dials: bool = False,
    highlight: Sequence[str | int] = (),
    decimal: bool = False,
    before: ArrayLike | None = None,
    limits: Limits | None = None,
    size: Size | None = None,
) -> Picture:
    """Draw a bar for each amplitude: up if positive, down if negative.

    Complex amplitudes get a bar for their magnitude, and under it a clock hand for their phase.

    Args:
        state: Amplitudes, or a label such as "1-".
        title: Written above the chart.
        mean: Whether to draw the mean of the amplitudes, which must be real, as a line.
        dials: Whether to draw real amplitudes too as magnitudes and phases.
        highlight: Outcomes to pick out, as bit strings or indices.
        decimal: Whether to name the outcomes by whole numbers, and label the peaks.
        before: An earlier state, whose bars are outlined, with arrows to where they are now.
        limits: (low, high) that the axis reaches at least, so that it holds still in an explorer.
        size: (width, height) in pixels.

    >>> lk.plot_amplitudes([0.5, 0.5, -0.5, 0.5], mean=True, highlight=["10"])
    <Picture: Amplitudes of 1/2 (|00⟩ + |01⟩ − |10⟩ + |11⟩), with their mean at 1/4.>
    """
    vector = as_vector(state)
    earlier = vector if before is None else as_vector(before)
    is_real = not dials and max(np.abs(each.imag).max() for each in (vector, earlier)) < ROUNDING
    if not is_real and (mean or before is not None):
        raise ValueError("mean and before can be drawn only for real amplitudes without dials.")
    bars = _Bars(
        "amplitude" if is_real else "phase, magnitude",
        vector.real if is_real else np.abs(vector),
        Outcomes(len(vector), decimal),
        before=None if before is None else earlier.real,
        mean=float(vector.real.mean()) if mean else None,
        phases=None if is_real or len(vector) > MAX_BARS else np.angle(vector.round(12) + 0.0),
    )
    alt = f"Amplitudes of {ket(vector, factor=False)}"
    if bars.mean is not None:
        alt += f", with their mean at {numeral(bars.mean).text}"
    if before is not None:
        alt += f", which were those of {ket(earlier, factor=False)}"
    return _chart(bars, title, alt, highlight, limits, size)


def plot_probabilities(
    probabilities: ArrayLike,
    title: str = "",
    *,
    highlight: Sequence[str | int] = (),
    decimal: bool = False,
    before: ArrayLike | None = None,
    limits: Limits | None = None,
    size: Size | None = None,
) -> Picture:
    """Draw a bar for the probability of each outcome.

    Args:
        probabilities: One for each outcome, as `qp.probs` gives them.
        title: Written above the chart.
        highlight: Outcomes to pick out, as bit strings or indices.
        decimal: Whether to name the outcomes by whole numbers, and label the peaks.
        before: Earlier probabilities, which are outlined, with arrows to where they are now.
        limits: (low, high) that the axis reaches at least, so that it holds still in an explorer.
        size: (width, height) in pixels.

    >>> lk.plot_probabilities([0.25, 0, 0, 0.75])
    <Picture: Probabilities: 00 has 1/4, 11 has 3/4.>
    """
    heights = _probabilities(probabilities)
    outcomes, earlier = Outcomes(len(heights), decimal), None
    alt = f"Probabilities: {_listed(heights, outcomes)}"
    if before is not None:
        earlier = _probabilities(before)
        alt += f"; before, {_listed(earlier, outcomes)}"
    bars = _Bars("probability", heights, outcomes, earlier)
    return _chart(bars, title, alt, highlight, limits, size)


def plot_counts(
    counts: Mapping[Any, int],
    title: str = "",
    *,
    highlight: Sequence[str | int] = (),
    decimal: bool = False,
    size: Size | None = None,
) -> Picture:
    """Draw a bar for how often each outcome came up.

    Args:
        counts: A dict as `qp.counts` gives it, keyed by bit strings, indices or eigenvalues.
        title: Written above the chart.
        highlight: Outcomes to pick out, as bit strings or indices.
        decimal: Whether to name the outcomes by whole numbers, and label the peaks.
        size: (width, height) in pixels.

    >>> lk.plot_counts({"00": 52, "11": 48})
    <Picture: Counts: 00 has 52, 11 has 48.>
    """
    if not isinstance(counts, Mapping) or not counts:
        raise TypeError("Expected counts such as {'00': 52, '11': 48}, from qp.counts with shots.")
    outcomes, places = _counted(list(counts), decimal)
    tallies = np.zeros(outcomes.count)
    for place, count in zip(places, counts.values(), strict=True):
        if not isinstance(count, Integral) or int(count) < 0:
            raise ValueError(f"A count is a whole number from 0 up, not {count!r}.")
        tallies[place] += count
    alt = f"Counts: {_listed(tallies, outcomes)}"
    limits = 0, max(1, tallies.sum() if outcomes.count <= 4 else tallies.max())
    return _chart(_Bars("count", tallies, outcomes), title, alt, highlight, limits, size)


def _probabilities(given: ArrayLike) -> Values:
    vector = as_vector(given)
    heights = denoised_probabilities(vector.real)
    if np.abs(vector - np.abs(vector)).max() > 1e-6 or abs(heights.sum() - 1) > 1e-3:
        raise ValueError(
            "Probabilities are real, not negative, and add up to 1; these do not. "
            "If they are amplitudes, use plot_amplitudes, or square their magnitudes."
        )
    return heights


def _counted(keys: list[Any], decimal: bool) -> tuple[Outcomes, list[int]]:
    """Return the axis for these keys, and their places on it."""
    keys = [int(key) if isinstance(key, bool | np.bool_) else key for key in keys]
    strings = [key for key in keys if isinstance(key, str)]
    if not strings and not all(isinstance(key, Real) for key in keys):
        raise TypeError(f"Outcomes are bit strings or numbers, not {brief(keys)}.")
    if not strings and not all(isinstance(key, Integral) and int(key) >= 0 for key in keys):
        values = sorted(keys)  # of an observable, and no bit strings
        if len(values) > MAX_BARS:
            raise ValueError(f"At most {MAX_BARS} different values are drawn, not {len(values)}.")
        names = tuple(numeral(value).text for value in values)
        return Outcomes(len(values), values=names), [values.index(key) for key in keys]
    n = len(strings[0]) if strings else max(1, int(max(keys)).bit_length())
    if not 1 <= n <= MAX_COUNTED_BITS:
        raise ValueError(f"Counts are drawn for 1 to {MAX_COUNTED_BITS} bits, not {n}.")
    return Outcomes(2**n, decimal), [to_index(key, n, "The bit string") for key in keys]


def _chart(
    bars: _Bars,
    title: str,
    alt: str,
    highlight: Sequence[str | int],
    limits: Limits | None,
    size: Size | None,
) -> Picture:
    count = bars.outcomes.count
    n = (count - 1).bit_length()
    named = [highlight] if isinstance(highlight, str | int) else highlight
    if bars.outcomes.values and len(named):
        raise ValueError("highlight takes bit strings, and these outcomes are eigenvalues.")
    if bars.before is not None and len(bars.before) != count:
        raise ValueError(f"before has {len(bars.before)} entries, but there are {count} bars.")
    chosen = sorted({to_index(bits, n, "The bit string") for bits in named})
    alt = f"{alt} ({title})." if title else f"{alt}."
    if bars.mean is not None:
        title = f"{title}{', ' if title else ''}mean {numeral(bars.mean).text} (dashed)"
    natural = widened({0: 250, 1: 250, 2: 380}.get(n, FULL_WIDTH), title), 220 if n < 5 else 250
    size = checked_size(size or natural, (160, 120))

    def draw(low: float, high: float) -> list[Shape]:
        return _shapes(bars, str(title), chosen, _ticks(low, high, bars.quantity), size)

    low, high = _limits(bars, limits)
    scale = Scale((bars.quantity, count), low, high, draw)
    return picture_of(*size, draw(low, high), alt, scale)


def _limits(bars: _Bars, wanted: Limits | None) -> Limits:
    """Return the least and greatest value to show. One qubit gets the whole scale, up to 1."""
    values = [bars.heights] if bars.before is None else [bars.heights, bars.before]
    low, high = min(each.min() for each in values), max(each.max() for each in values)
    if wanted is None:
        wanted = (-1 if low < -ROUNDING else 0, 1) if bars.outcomes.count <= 2 else (0, 0)
    if np.shape(wanted) != (2,) or not np.isfinite(wanted).all():
        raise ValueError(f"limits is (low, high), such as (-1, 1), not {wanted!r}.")
    floor = min(0, round(low, 12), *wanted) if bars.quantity == "amplitude" else 0
    return floor, max(0, round(high, 12), *wanted)


def _ticks(low: float, high: float, quantity: str) -> list[float]:
    """Return ticks that cover the values: round counts, or else quarters of a power of 2."""
    if quantity == "count":
        return round_ticks(0, high, 5, whole=True)
    top = float(2 ** np.ceil(np.log2(max(high, -low) or 1) - 1e-6))
    least, most = int(np.floor(4 * low / top + 1e-6)), int(np.ceil(4 * high / top - 1e-6))
    return quarter_ticks(top, least, max(most, 1))


def _shapes(
    bars: _Bars, title: str, highlight: list[int], ticks: list[float], size: Size
) -> list[Shape]:
    """Return the whole chart: axes, bars, phases, the mean and the labels."""
    count = bars.outcomes.count
    names_peaks = bars.outcomes.decimal and (size[0] - 64) / count < _NARROWEST_LABELLED
    label_room = 4 + _LINE * (2 if names_peaks else 1)
    labels_below = ticks[0] < 0 or bars.before is not None
    strip = 0 if bars.phases is None else min(44, size[1] // 4)
    margins = (TITLE_HEIGHT + 3 if title else 6) + label_room, label_room if labels_below else strip
    axes = OutcomeAxes(bars.outcomes, size, bars.quantity, ticks, margins, highlight)
    shapes = [*axes.shapes, title_text(title, (axes.left + axes.right) / 2, size[0])]

    step = max(1, count // MAX_BARS)
    half = min(max(step * axes.slot * 0.33, 1), 32)  # a lone peak among a thousand still shows

    def boxes(values: Values) -> Iterator[tuple[int, float, list[complex]]]:
        groups = values.round(12).reshape(-1, step)
        for ends in (groups.max(axis=1).clip(min=0), groups.min(axis=1).clip(max=0)):
            for group in np.flatnonzero(ends).tolist():
                x, end = axes.x(step * (group + 0.5) - 0.5), float(ends[group])
                yield group, end, rectangle(x - half, axes.y(end), x + half, axes.y(0))

    color = "green" if bars.quantity in ("probability", "count") else "blue"
    picked = set(highlight if half > 4 or len(highlight) <= 16 else ())  # or outlines hide the bars
    for group, end, corners in boxes(bars.heights):
        outline = "amber" if group * step in picked else ""
        fill = color if end > 0 else "vermillion"
        shapes.append(Polygon(corners, fill, outline, min(3, max(2, half / 2)), name="bar"))
    if bars.before is not None:
        outlines = (corners for _, _, corners in boxes(bars.before))
        shapes += [Line([c[3], *c[:3]], "ink", 1.3, (2, 2), "before") for c in outlines]
        for outcome in range(count if half > 5 else 0):
            x = axes.x(outcome)
            start, stop = (
                complex(x, axes.y(each[outcome])) for each in (bars.before, bars.heights)
            )
            shapes += arrow(start, stop, "ink", 1.6, 8, "move") if abs(stop - start) > 4 else []
    if bars.phases is not None:
        shapes += _phases(bars.heights, bars.phases, axes, strip)
    if bars.mean is not None:
        y = axes.y(bars.mean)
        shapes.append(Line([axes.left + 1j * y, axes.right + 1j * y], "ink", 1.5, (6, 3), "mean"))
    return shapes + list(_value_labels(bars, axes))


def _phases(sizes: Values, phases: Values, axes: OutcomeAxes, strip: float) -> Iterator[Shape]:
    """Yield a dial under each bar or, if they are too many, a dot that rises from −π to π."""
    radius = min(strip / 2 - 4, 0.42 * axes.slot)
    for outcome in np.flatnonzero(sizes > ROUNDING).tolist():
        centre = complex(axes.x(outcome), axes.bottom + strip / 2 + 2)
        if len(sizes) > _MOST_DIALS:
            yield Circle(centre - 0.42j * strip * phases[outcome] / np.pi, 1.6, "ink", name="phase")
        else:
            yield Circle(centre, radius, "paper", "grey")
            yield Circle(centre, 2, "ink")
            yield Line(
                [centre, centre + radius * np.exp(-1j * phases[outcome])], "ink", 2, name="phase"
            )


def _value_labels(bars: _Bars, axes: OutcomeAxes) -> Iterator[Text]:
    """Yield every bar's value if there is room, or else the name and value of each peak."""
    heights, outcomes, width = bars.heights, axes.outcomes, axes.right - axes.left
    is_crowded = axes.slot < _NARROWEST_LABELLED
    if is_crowded:
        tall = _tallest(np.abs(heights), outcomes.decimal)
        widths = [text_width(text) + 4 for text in _in_one_form(heights[tall].tolist(), 52)]
        room = max([*widths, outcomes.name_width]) if outcomes.decimal else width
        groups = _peaks(heights, tall, int((room + 3) / axes.slot), outcomes.decimal)
    else:
        room, groups = axes.slot - 3, np.argwhere(np.abs(heights) > NOISE).tolist()
    texts = _in_one_form([heights[group[0]] for group in groups], room)
    for group, text in zip(groups, texts, strict=True):
        name, way = ", ".join(map(outcomes.name, group)), np.sign(heights[group[0]])
        lines = (
            [text] if not is_crowded else [text, name] if outcomes.decimal else [f"{name}: {text}"]
        )
        y = axes.y(heights[group[0]])
        if bars.before is not None and way * (bars.before - heights)[group[0]] > ROUNDING:
            y, way = axes.y(0), -way  # at its foot, or the label would seem to be the outline's
        if bars.mean is not None and 0 < (y - axes.y(bars.mean)) * way < 4 + _LINE * len(lines):
            y = axes.y(bars.mean)  # beyond the line, which would run through the label
        half = min(max(map(text_width, lines)), room) / 2
        x = min(max(axes.x(sum(group) / len(group)), axes.left + half), axes.right - half + 4)
        for row, line in enumerate(lines):
            at = complex(x, y - way * (11 + _LINE * row))
            color = "grey" if row < len(lines) - 1 else "ink"
            yield Text(at, line, color=color, name="value").within(room)


def _in_one_form(values: list[float], room: float) -> list[str]:
    """Return the values exactly if all can be, or else to the same number of places."""
    texts = [numeral(value).text for value in values]
    if all(map(float.is_integer, values)) or all(
        "." not in text and text_width(text) <= room for text in texts
    ):
        return texts
    largest = max(map(abs, values))
    places = max(3, 1 - int(np.floor(np.log10(largest))))
    if places == 3 and min(values) < 0 and text_width("−0.000") > room and largest > 0.1:
        places = 2
    texts = [numeral(value, places).text for value in values]
    # A value too small for those places keeps its figures, if there is room for them.
    is_tiny = [not round(value, places) for value in values]
    return [
        "≈ 0" if tiny and text_width(text) > room else text
        for text, tiny in zip(texts, is_tiny, strict=True)
    ]


def _tallest(sizes: Values, decimal: bool) -> list[int]:
    """Return up to 64 bars that stand out, the tallest first."""
    tall = np.flatnonzero(sizes > max(sizes.max() / 5, 2 * sizes.mean() if decimal else 0))
    return list(tall[np.argsort(-sizes[tall], kind="stable")[:64]].tolist())


def _peaks(heights: Values, tall: list[int], reach: int, decimal: bool) -> list[list[int]]:
    """Return the tall bars with no equal within ``reach`` places. Numbered twins share a label."""
    sizes, peaks = np.abs(heights), []
    for x in tall:
        twins = decimal and x + 1 < len(sizes) and abs(heights[x + 1] - heights[x]) < ROUNDING
        group = [x, x + 1] if twins else [x]
        around = sizes[max(0, x - reach) : group[-1] + reach + 1]
        if np.count_nonzero(around > sizes[x] - ROUNDING) == len(group):
            peaks.append(group)
    return peaks


def _listed(values: Values, outcomes: Outcomes) -> str:
    """Return the eight largest values in words, for the alt text."""
    seen = np.flatnonzero(values > NOISE)
    largest = np.sort(seen[np.argsort(-values[seen].round(12), kind="stable")[:8]])
    text = ", ".join(f"{outcomes.text(x)} has {numeral(values[x]).text}" for x in largest.tolist())
    return text + (f", and {len(seen) - 8} more" if len(seen) > 8 else "")
