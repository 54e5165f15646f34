"""Bar charts over the basis states: amplitudes, probabilities and counts."""

from collections.abc import Mapping, Sequence
from numbers import Integral
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike, NDArray

from ..boolean.bits import to_index
from ..quantum.states import ROUNDING, as_vector, qubit_count
from .kets import ket
from .marks import Label, add_boxes, add_dots, add_hands, add_labels, add_lines, add_title
from .numerals import number
from .panels import Box, Panel
from .pictures import Picture, picture_of
from .style import BLUE, FULL_WIDTH, GREEN, GREY, HIGHLIGHT, INK, PAPER, SMALL_TYPE, VERMILLION

MAX_BARS = 1024  # beyond this a bar stands for its neighbours too, and shows their extremes
MAX_COUNTED_BITS = 20
_MOST_DIALS = 32
_HEADROOM = 1.24  # for the label over the tallest bar

Values = NDArray[np.float64]
Size = tuple[int, int]


def plot_amplitudes(
    state: ArrayLike,
    title: str = "",
    *,
    mean: bool = False,
    dials: bool = False,
    highlight: Sequence[str | int] = (),
    size: Size | None = None,
) -> Picture:
    """A bar for each amplitude: up if positive, down if negative.

    Complex amplitudes get a bar for their size and a dial for their phase, and `dials`
    draws real ones so too. `mean` adds the mean as a line; `highlight` shades bit strings.
    """
    vector = as_vector(state)
    is_real = not dials and np.abs(vector.imag).max() < ROUNDING
    if mean and not is_real:
        raise ValueError("The mean can be drawn as a line only for real amplitudes without dials.")
    heights = vector.real if is_real else np.abs(vector)
    phases: tuple[float, ...] = ()
    if not is_real and len(vector) <= MAX_BARS:
        phases = tuple(np.angle(vector.round(12) + 0.0))
    average = float(heights.mean()) if mean else None
    alt = f"Amplitudes of {ket(vector, factor=False)}"
    if average is not None:
        alt += f", with their mean at {number(average).text}"
    top = _top(heights)
    ticks = np.array([-1, -0.5, 0, 0.5, 1] if is_real else [0, 0.5, 1]) * top
    limits = (-top * (_HEADROOM if is_real else 0.8), top * _HEADROOM)
    axis = ("amplitude" if is_real else "phase and size", limits, tuple(ticks))
    return _chart(heights, axis, BLUE, title, alt, highlight, size, average, phases)


def plot_probabilities(
    probabilities: ArrayLike,
    title: str = "",
    *,
    highlight: Sequence[str | int] = (),
    size: Size | None = None,
) -> Picture:
    """A bar for the probability of each outcome, as `qp.probs` gives them."""
    vector = as_vector(probabilities)
    chances = vector.real
    if np.abs(vector - np.abs(vector)).max() > 1e-6 or abs(chances.sum() - 1) > 1e-3:
        raise ValueError(
            "Probabilities are real, not negative, and add up to 1; these do not. "
            "If they are amplitudes, use plot_amplitudes, or square their sizes."
        )
    top = _top(chances)
    axis = ("probability", (0, top * _HEADROOM), (0, top / 2, top))
    return _chart(
        chances, axis, GREEN, title, f"Probabilities: {_listed(chances)}", highlight, size
    )


def plot_counts(
    counts: Mapping[str, int],
    title: str = "",
    *,
    highlight: Sequence[str | int] = (),
    size: Size | None = None,
) -> Picture:
    """A bar for how often each bit string came up, as `qp.counts` gives them."""
    if not isinstance(counts, Mapping) or not counts:
        raise TypeError("Expected counts such as {'00': 52, '11': 48}, from qp.counts with shots.")
    n = len(str(next(iter(counts))))
    if not 1 <= n <= MAX_COUNTED_BITS:
        raise ValueError(f"Counts are drawn for 1 to {MAX_COUNTED_BITS} bits, not {n}.")
    tallies = np.zeros(2**n)
    for bits, count in counts.items():
        if not isinstance(count, Integral) or int(count) < 0:
            raise ValueError(f"A count is a whole number from 0 up, not {count!r}.")
        tallies[to_index(bits, n, "The bit string")] = count
    top = max(1, tallies.sum() if n <= 2 else tallies.max())
    locator = MaxNLocator(4, steps=[1, 2, 5, 10], integer=True)
    ticks = [tick for tick in locator.tick_values(0, top) if tick <= top]
    axis = ("count", (0, top * _HEADROOM), tuple(ticks))
    return _chart(tallies, axis, GREEN, title, f"Counts: {_listed(tallies)}", highlight, size)


def basis_frame(
    axes: Axes, n: int, width: int, name: str, limits: tuple[float, float], ticks: Sequence[float]
) -> None:
    """Axes with the n-bit kets along the bottom, as many as fit in `width` pixels."""
    count = 2**n
    if _ket_width(n) * count <= width or _kets_upright(n, width):
        places = list(range(count))
    else:
        gaps = max(1, 2 ** int(np.log2(max(1, width / _ket_width(n) / 1.3))))
        places = [*range(0, count, max(1, count // gaps)), count - 1]
    axes.set(xlim=(-0.5 - count / 150, count - 0.5 + count / 150), ylim=limits, ylabel=name)
    axes.set_xticks(places, [f"|{x:0{n}b}⟩" for x in places], rotation=90 * _kets_upright(n, width))
    if len(places) == count and _ket_width(n) * count > 0.85 * width:
        axes.tick_params(axis="x", labelsize=SMALL_TYPE)
    axes.set_yticks(ticks, [number(tick).text for tick in ticks])
    axes.hlines(ticks, *axes.get_xlim(), color="#e8ebef", linewidth=1, zorder=0)
    axes.axhline(0, color=GREY, linewidth=1, zorder=1)
    axes.spines[:].set_visible(False)
    axes.tick_params(axis="y", length=0)
    axes.tick_params(axis="x", length=0 if len(places) == count else 4, pad=5)


def basis_box(n: int, size: Size, left: int = 62) -> Box:
    """Margins that leave room for the kets of `basis_frame`."""
    width, height = size
    if not (width >= 160 and height >= 120 and max(size) <= 4000):
        raise ValueError(f"size is (width, height) in pixels, from (160, 120) up, not {size}.")
    crowded = _ket_width(n) * 2**n > width - left - 14
    right = 14 if not crowded or _kets_upright(n, width - left - 14) else _ket_width(n) // 2 + 4
    bottom = _ket_width(n) + 8 if _kets_upright(n, width - left - right) else 30
    return Box(width, height, left, right, 32, bottom)


def _ket_width(n: int) -> int:
    return int(7.7 * n + 11)


def _kets_upright(n: int, width: int) -> bool:
    count: int = 2**n
    return 15 * count <= width < _ket_width(n) * count


def _chart(
    heights: Values,
    axis: tuple[Any, ...],
    color: str,
    title: str,
    alt: str,
    highlight: Sequence[str | int],
    size: Size | None,
    mean: float | None = None,
    phases: tuple[float, ...] = (),
) -> Picture:
    n = qubit_count(heights)
    box = basis_box(n, size or ({1: 250, 2: 380}.get(n, FULL_WIDTH), 220 if n < 5 else 250))
    width = box.inner[0]
    groups = (heights.round(12) + 0.0).reshape(min(len(heights), MAX_BARS), -1)
    lows, highs = tuple(groups.min(axis=1).clip(max=0)), tuple(groups.max(axis=1).clip(min=0))
    chosen = [highlight] if isinstance(highlight, str) else highlight
    shaded = tuple(to_index(bits, n, "The bit string") for bits in chosen)
    labels = tuple(_value_labels(heights, width, mean))
    marks = (_draw_bars, n, width, lows, highs, color, labels, shaded, str(title), mean, phases)
    alt = f"{alt} ({title})." if title else f"{alt}."
    frame: tuple[Any, ...] = (basis_frame, n, width, *axis)
    return picture_of(Panel(box, frame, marks, alt))


def _draw_bars(
    axes: Axes,
    n: int,
    width: int,
    lows: tuple[float, ...],
    highs: tuple[float, ...],
    color: str,
    labels: tuple[Label, ...],
    shaded: tuple[int, ...],
    title: str,
    mean: float | None,
    phases: tuple[float, ...],
) -> None:
    step = 2**n / len(highs)
    centres = (np.arange(len(highs)) + 0.5) * step - 0.5
    half = min(step * (0.33 if len(highs) <= 256 else 0.5), 32 * 2**n / width)
    if shaded:
        edges = np.array(shaded) - step / 2, np.array(shaded) + step / 2
        add_boxes(axes, *edges, *axes.get_ylim(), color=HIGHLIGHT, alpha=0.7, zorder=1.5)
    add_boxes(axes, centres - half, centres + half, 0, highs, color=color, gid="bars up")
    add_boxes(axes, centres - half, centres + half, 0, lows, color=VERMILLION, gid="bars down")
    if phases:
        _draw_phases(axes, np.array(highs), np.array(phases), width)
    if mean is not None:
        left, right = axes.get_xlim()
        line = [[(left, mean), (right, mean)]]
        add_lines(axes, line, INK, 1.5, linestyles="--", zorder=3, gid="mean")
        title = f"{title}{', ' if title else ''}mean {number(mean).text} (dashed)"
    add_labels(axes, labels)
    add_title(axes, title, width)


def _draw_phases(axes: Axes, sizes: Values, phases: Values, width: int) -> None:
    places = np.flatnonzero(sizes > ROUNDING)
    middle = axes.get_ylim()[0] / 2
    if len(sizes) > _MOST_DIALS:
        # Too many for dials: a dot's height shows its phase, from −π up to π.
        dots = [(x, middle - 0.85 * middle * phases[x] / np.pi) for x in places.tolist()]
        add_dots(axes, dots, 1.6, facecolors=INK)
        return
    radius = min(17, 0.42 * width / len(sizes))
    centres = [(float(x), middle) for x in places]
    add_dots(axes, centres, radius, facecolors=PAPER, edgecolors=GREY, linewidths=1)
    add_dots(axes, centres, 2, facecolors=INK)
    add_hands(axes, centres, phases[places], radius)


def _top(heights: Values) -> float:
    """1 for a few bars, so that charts compare; for many, a power of 2 that they can fill."""
    tallest = np.abs(heights).max()
    fitted = float(2 ** np.ceil(np.log2(max(tallest, ROUNDING)) - 1e-6))
    return max(1.0, fitted) if len(heights) <= 16 or tallest < ROUNDING else fitted


def _value_labels(heights: Values, width: int, mean: float | None) -> list[Label]:
    """Every bar's value if there is room, or else the value and name of one that stands out."""
    count, sizes, top = len(heights), np.abs(heights), _top(heights)
    if width / count >= 36:
        room = width / count - 3
        named = {int(x): _short(heights[x], room) for x in np.flatnonzero(sizes > ROUNDING)}
    elif np.count_nonzero(sizes > sizes.max() - ROUNDING) == 1:
        x = int(sizes.argmax())
        named, room = {x: f"|{x:0{qubit_count(heights)}b}⟩: {number(heights[x]).text}"}, width
    else:
        return []
    return [
        Label(
            x,
            _label_height(float(heights[x]), mean, top),
            text,
            SMALL_TYPE + 1,
            align=x / (count - 1) if room == width else 0.5,
            rise=float(np.copysign(10, heights[x])),
            room=room,
        )
        for x, text in named.items()
    ]


def _short(value: float, room: float) -> str:
    text = number(value).text
    if "." not in text or room >= 55:
        return text
    return number(value, 3).text if round(value, 3) else ""


def _label_height(bar: float, mean: float | None, top: float) -> float:
    """The end of the bar, or the mean where its line would run through the label."""
    if mean is not None and 0 < (mean - bar) * np.sign(bar) < 0.3 * top:
        return round(mean, 12)
    return round(bar, 12)


def _listed(values: Values) -> str:
    seen = np.flatnonzero(values > ROUNDING)
    largest = np.sort(seen[np.argsort(-values[seen].round(9), kind="stable")[:8]])
    text = ", ".join(f"{x:0{qubit_count(values)}b} has {number(values[x]).text}" for x in largest)
    return text + (f", and {len(seen) - 8} more" if len(seen) > 8 else "")
