"""A Bloch sphere or a relative phase for each qubit."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from ..quantum.states import QUBIT_STATES, BlochVector, as_vector, bloch_vector, qubit_count
from .kets import ket
from .numerals import numeral
from .pictures import Picture, Size, checked_size, picture_of
from .shapes import Circle, Line, Shape, Text, arc, arrow, text_width, title_text, widened
from .style import FULL_WIDTH, TITLE_HEIGHT

MAX_SPHERES = 16
# Seen so that |+⟩ and |−⟩ point almost straight right and left, and |+i⟩ into the page.
_TURN, _TILT = math.radians(30), math.radians(17)
_POLES = {ket(letter).text: bloch_vector(letter) for letter in QUBIT_STATES}

# Given a qubit, its name, and the centre and size of its cell, it returns shapes and alt text.
DrawQubit = Callable[[int, str, complex, complex], tuple[list[Shape], str]]


def plot_bloch(
    state: ArrayLike,
    title: str = "",
    *,
    names: Sequence[str] | None = None,
    before: ArrayLike | None = None,
    size: Size | None = None,
) -> Picture:
    """Draw each qubit's Bloch vector in its sphere.

    Perspective shortens an arrow, so a ring shows its true length: the ring is the sphere's
    outline for a qubit with a state of its own, and is smaller for an entangled one.

    Args:
        state: Amplitudes, or a label such as "1-".
        title: Written above them all.
        names: One for each qubit, in place of "qubit 0", "qubit 1" and so on.
        before: An earlier state. An arrow that has moved since then is picked out.
        size: (width, height) in pixels.

    >>> lk.plot_bloch("1-", names=["control", "target"])
    <Picture: Bloch vector of control: (0, 0, −1). Bloch vector of target: (−1, 0, 0).>
    """
    vector = as_vector(state)
    earlier = None if before is None else as_vector(before)
    if earlier is not None and len(earlier) != len(vector):
        raise ValueError(f"before has {qubit_count(earlier)} qubits, not {qubit_count(vector)}.")

    def draw(wire: int, name: str, centre: complex, cell: complex) -> tuple[list[Shape], str]:
        was = None if earlier is None else bloch_vector(earlier, wire)
        return _sphere(bloch_vector(vector, wire), was, name, centre, cell)

    return _for_each_qubit(draw, qubit_count(vector), (190, 200), str(title), names, size)


def plot_dials(
    state: ArrayLike,
    title: str = "",
    *,
    names: Sequence[str] | None = None,
    size: Size | None = None,
) -> Picture:
    """Draw each qubit's relative phase, that of its |1⟩ against its |0⟩, as a clock hand.

    This is the Bloch sphere seen from above, so the hand is short if the magnitudes are unequal.

    Args:
        state: A product state, as amplitudes or as a label such as "r-".
        title: Written above them all.
        names: One for each qubit, in place of "qubit 0", "qubit 1" and so on.
        size: (width, height) in pixels.

    >>> lk.plot_dials("r-")
    <Picture: Relative phase of qubit 0: 1/4 turn. Relative phase of qubit 1: 1/2 turn.>
    """
    vector = as_vector(state)

    def draw(wire: int, name: str, centre: complex, cell: complex) -> tuple[list[Shape], str]:
        return _dial(bloch_vector(vector, wire), name, centre, cell)

    return _for_each_qubit(draw, qubit_count(vector), (95, 130), str(title), names, size)


def _for_each_qubit(
    draw: DrawQubit,
    n: int,
    natural: Size,
    title: str,
    names: Sequence[str] | None,
    size: Size | None,
) -> Picture:
    """Return a grid of n cells, each of its ``natural`` size unless ``size`` is given."""
    if n > MAX_SPHERES:
        raise ValueError(f"At most {MAX_SPHERES} qubits are drawn one by one, not {n}.")
    if names is None:
        names = [f"qubit {wire}" for wire in range(n)] if n > 1 else [""]
    if isinstance(names, str) or len(names) != n:
        raise ValueError(f"Give a list with one name for each of the {n} qubits, not {names!r}.")
    heading = TITLE_HEIGHT if title else 0
    lines = math.ceil(n / (FULL_WIDTH // natural[0]))
    fitted = widened(min(natural[0] * n, FULL_WIDTH), title), natural[1] * lines + heading
    width, height = checked_size(size) if size else fitted
    cells = {k: complex(width / k, (height - heading) / math.ceil(n / k)) for k in range(1, n + 1)}
    columns = max(cells, key=lambda k: min(cells[k].real, cells[k].imag - 18))
    cell, alts = cells[columns], [f"{title}."] if title else []
    shapes: list[Shape] = [title_text(title, width / 2, width)]
    for wire, name in enumerate(names):
        row, column = divmod(wire, columns)
        across = column - (min(columns, n - row * columns) - 1) / 2
        centre = complex(width / 2 + across * cell.real, heading + (row + 0.5) * cell.imag)
        drawn, alt = draw(wire, str(name), centre, cell)
        shapes += drawn
        alts.append(alt)
    return picture_of(width, height, shapes, " ".join(alts))


def _sphere(
    vector: BlochVector, was: BlochVector | None, name: str, centre: complex, cell: complex
) -> tuple[list[Shape], str]:
    side = min(cell.real, cell.imag - 20, 190)
    is_labelled = side >= 130
    radius = min(side / 2 - 20, cell.real / 2 - 35) if is_labelled else side / 2.2
    centre -= 10j
    shapes = list(_globe(centre, radius, is_labelled))
    has_moved = was is not None and math.dist(vector, was) > 1e-6
    color, head = "vermillion" if was is None or has_moved else "grey", min(13, 0.32 * radius)
    shapes.append(Circle(centre, radius * vector.length, "", color, 1.2, "length"))
    if was is not None and has_moved:
        shapes += arrow(centre, centre + radius * project(*was), "faint", 2.8, head, "before")
    x, y, z = vector
    tip, foot = centre + radius * project(x, y, z), centre + radius * project(x, y, 0)
    if abs(z) > 1e-6 and math.hypot(x, y) > 1e-6:
        shapes.append(Line([centre, foot, tip], "grey", 1, (1, 2)))  # a cue for depth
    shapes += [*arrow(centre, tip, color, 2.8, head, "bloch"), Circle(centre, 3, color)]

    state = _description(vector)
    if was is not None and has_moved and {state, _description(was)} <= _POLES.keys():
        state = f"{_description(was)} → {state}"
    # Where room is short, the words go before the type shrinks.
    captions = [": ".join(filter(None, [name, state]))]
    captions.append(captions[0].replace("qubit ", "").replace("length ", "r = "))
    caption = next((text for text in captions if text_width(text) < cell.real - 10), captions[-1])
    at = centre + 1j * (radius + (29 if is_labelled else 12))
    shapes.append(Text(at, caption, color=color if has_moved else "ink").within(cell.real - 8))
    coordinates = ", ".join(numeral(value).text for value in vector)
    alt = f"Bloch vector{f' of {name}' if name else ''}: ({coordinates})"
    return shapes, f"{alt}, which has moved." if has_moved else f"{alt}."


@lru_cache(maxsize=64)
def _globe(centre: complex, radius: float, is_labelled: bool) -> tuple[Shape, ...]:
    """Return a sphere's outline, equator and axes, perhaps with the states at their ends."""
    shapes: list[Shape] = [Circle(centre, radius, "wash", "grey")]
    for start, color in ((0, "faint"), (math.pi, "grey")):
        half = arc(0, radius, start, start + math.pi)
        equator = [centre + complex(at.real, at.imag * math.sin(_TILT)) for at in half]
        shapes.append(Line(equator, color, 0.9))
    ends = {name: project(*pole) for name, pole in _POLES.items()}
    shapes += [Line([centre, centre + radius * end], "faint", 1) for end in ends.values()]
    for name, end in ends.items() if is_labelled else ():
        way = end / abs(end)
        gap = complex(way.real * (text_width(name) / 2 + 4), way.imag * 10)
        shapes.append(Text(centre + radius * way + gap, name, color="grey", name="pole"))
    return tuple(shapes)


def project(x: float, y: float, z: float) -> complex:
    """Return where a point of the sphere falls on the page, in radii from its centre."""
    depth = y * math.cos(_TURN) - x * math.sin(_TURN)
    up = z * math.cos(_TILT) + depth * math.sin(_TILT)
    return complex(round(x * math.cos(_TURN) + y * math.sin(_TURN), 9), round(-up, 9))


def _description(vector: BlochVector) -> str:
    """Return the state's name if it has one, or else the vector's length."""
    for name, pole in _POLES.items():
        if math.dist(vector, pole) < 1e-9:
            return name
    return f"length {numeral(vector.length).text}"


def _dial(
    vector: BlochVector, name: str, centre: complex, cell: complex
) -> tuple[list[Shape], str]:
    if vector.length < 1 - 1e-6:
        raise ValueError(f"{name} is entangled, so it has no phase of its own. Use plot_bloch.")
    hand = complex(vector.x, vector.y)
    turns = round(np.angle(hand) / (2 * np.pi), 13) % 1
    exact = Fraction(turns).limit_denominator(1024)
    phase = f"{exact if abs(exact - turns) < 1e-11 else numeral(turns).text} turn"
    caption, phase = (phase, phase) if abs(hand) > 1e-9 else (_description(vector), "none")
    radius = max(8, min(cell.real - 18, cell.imag - 52, 110) / 2)
    spokes = [radius * 1j ** (eighth / 2) for eighth in range(8)]
    shapes: list[Shape] = [
        Circle(centre, radius, "wash", "grey"),
        *(Line([centre + 0.88 * spoke, centre + spoke], "grey") for spoke in spokes),
        Circle(centre, 3, "ink"),
        Line([centre, centre + radius * hand.conjugate()], "ink", 2, name="phase"),
        Text(centre - 1j * (radius + 12), name, color="grey").within(cell.real - 4),
        Text(centre + 1j * (radius + 13), caption).within(cell.real - 4),
    ]
    return shapes, f"Relative phase{f' of {name}' if name else ''}: {phase}."
