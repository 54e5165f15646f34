"""Bloch spheres, one for each wire."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from ..quantum.states import QUBIT_STATES, BlochVector, as_vector, bloch_vector, qubit_count
from .kets import ket
from .marks import Label, Point, add_arrow, add_dots, add_labels, add_lines
from .numerals import number
from .panels import Box, Panel, blank_frame
from .pictures import Picture, above, beside, picture_of
from .style import FAINT, FULL_WIDTH, GREY, LARGE_TYPE, SMALL_TYPE, TYPE, VERMILLION

MAX_SPHERES = 16
# Seen so that |+⟩ and |−⟩ point clearly right and left.
_TURN, _TILT = np.radians(28), np.radians(19)
_TITLE_HEIGHT = 28
_POLES = {ket(letter).text: bloch_vector(letter) for letter in QUBIT_STATES}


def plot_bloch(
    state: ArrayLike,
    title: str = "",
    *,
    names: Sequence[str] | None = None,
    size: tuple[int, int] | None = None,
) -> Picture:
    """Each wire's Bloch vector. An entangled wire's arrow falls short of its sphere."""
    vector = as_vector(state)
    n = qubit_count(vector)
    if n > MAX_SPHERES:
        raise ValueError(f"At most {MAX_SPHERES} Bloch spheres are drawn, not {n}.")
    if names is None:
        names = [f"wire {wire}" for wire in range(n)] if n > 1 else [""]
    if isinstance(names, str) or len(names) != n:
        raise ValueError(f"Give a list with one name for each of the {n} wires, not {names!r}.")
    width, height = size or (
        min(190 * n, FULL_WIDTH),
        200 * -(-n // 4) + _TITLE_HEIGHT * bool(title),
    )
    if min(width, height) < 120 or max(width, height) > 4000:
        raise ValueError(f"size is (width, height) in pixels, from (120, 120) up, not {size}.")
    height -= _TITLE_HEIGHT * bool(title)
    columns = max(range(1, n + 1), key=lambda c: min(width / c, height / -(-n // c) - 18))
    cell = width // columns, height // -(-n // columns)
    spheres = [_sphere(bloch_vector(vector, w), str(names[w]), *cell) for w in range(n)]
    rows = [beside(*spheres[start : start + columns]) for start in range(0, n, columns)]
    if title:
        label = Label(width / 2, 15, str(title), LARGE_TYPE, room=width - 8)
        frame = (blank_frame, width, _TITLE_HEIGHT)
        heading = Panel(Box(width, _TITLE_HEIGHT), frame, (add_labels, (label,)), f"{title}.")
        rows.insert(0, picture_of(heading))
    return above(*rows)


def _sphere(vector: BlochVector, name: str, width: int, height: int) -> Picture:
    side = min(width, height - 20, 190)
    left, top = (width - side) // 2, (height - side - 20) // 2
    box = Box(width, height, left, width - side - left, top, height - side - top)
    roomy = side >= 115
    caption = ": ".join(filter(None, [name, _description(vector)]))
    label = Label(
        0, -_reach(roomy), caption, TYPE if roomy else SMALL_TYPE, rise=-9, room=width - 6
    )
    coordinates = ", ".join(number(value).text for value in vector)
    alt = f"Bloch vector{f' of {name}' if name else ''}: ({coordinates})."
    marks = (_draw_vector, tuple(round(value, 12) for value in vector), label, roomy)
    return picture_of(Panel(box, (_draw_sphere, roomy), marks, alt))


def _description(vector: BlochVector) -> str:
    for name, pole in _POLES.items():
        if max(abs(a - b) for a, b in zip(vector, pole, strict=True)) < 1e-9:
            return name
    return f"length {number(vector.length).text}"


def _reach(roomy: bool) -> float:
    return 1.5 if roomy else 1.08


def _project(x: Any, y: Any, z: Any) -> Point:
    depth = y * np.cos(_TURN) - x * np.sin(_TURN)
    return x * np.cos(_TURN) + y * np.sin(_TURN), z * np.cos(_TILT) + depth * np.sin(_TILT)


def _draw_sphere(axes: Axes, roomy: bool) -> None:
    reach = _reach(roomy)
    axes.set(xlim=(-reach, reach), ylim=(-reach, reach))
    axes.set_axis_off()
    around = np.linspace(0, 2 * np.pi, 121)
    axes.fill(np.cos(around), np.sin(around), facecolor="#f3f7fb", edgecolor=GREY, linewidth=1)
    equator = np.column_stack([np.cos(around), np.sin(around) * np.sin(_TILT)])
    add_lines(axes, [equator[:61]], FAINT, 1)
    add_lines(axes, [equator[60:]], GREY, 0.8)
    add_lines(axes, [[_project(*axis), _project(*-axis)] for axis in np.eye(3)], FAINT, 1)
    if roomy:
        poles = list(_POLES.items())[:5]
        stretched = {name: _project(*(np.array(pole) * (1.46, 1.4, 1.28))) for name, pole in poles}
        add_labels(axes, [Label(*at, name, SMALL_TYPE, GREY) for name, at in stretched.items()])


def _draw_vector(axes: Axes, vector: tuple[float, ...], caption: Label, roomy: bool) -> None:
    x, y, z = vector
    tip, foot = _project(x, y, z), _project(x, y, 0)
    if abs(z) > 1e-6 and np.hypot(x, y) > 1e-6:
        add_lines(axes, [[(0, 0), foot, tip]], GREY, 1, linestyles=":")  # a cue for depth
    add_arrow(axes, tip, VERMILLION, 0.24 if roomy else 0.32, gid="bloch")
    add_dots(axes, [(0, 0)], 3, facecolors=VERMILLION)
    add_labels(axes, [caption])
