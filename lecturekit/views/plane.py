"""The plane in which Grover's search turns the state."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..boolean.bits import to_index
from ..quantum.states import as_vector, qubit_count
from .pictures import Picture, Size, checked_size, picture_of
from .placing import Request, along, around, place
from .shapes import Circle, Line, Polygon, Shape, Text, arc, arrow, title_text, widened
from .style import TITLE_HEIGHT, TYPE

_SIDE = 290
_REACH = 1.32  # of the picture, in radii of the circle
_WEDGE = 0.72  # the radius of the wedge that marks θ


def plot_plane(
    states: Iterable[ArrayLike] | Mapping[str, ArrayLike],
    marked: Sequence[str],
    title: str = "",
    *,
    size: Size | None = None,
) -> Picture:
    """Draw states against two axes: the equal superpositions of unmarked and of marked items.

    The dashed line, through the equal superposition |ψ⟩ of all items, is the mirror of the
    reflection about the mean. It makes the angle θ with the unmarked axis. A state outside the
    plane is drawn as its shadow, which falls short of the circle.

    Args:
        states: A list of states, which are numbered from 0, or a dict of named ones.
            The last is drawn as an arrow.
        marked: The marked items, as bit strings.
        title: Written above the plane.
        size: (width, height) in pixels.

    >>> lk.plot_plane(["++", "10"], marked=["10"])
    <Picture: States at 30°, 90° from the unmarked axis, where |ψ⟩ is at θ = 30°.>
    """
    named = dict(states.items() if isinstance(states, Mapping) else enumerate(states))
    if not named:
        raise ValueError("Give at least one state to draw.")
    vectors = [as_vector(state) for state in named.values()]
    is_marked = np.zeros(len(vectors[0]), dtype=bool)
    if any(len(vector) != len(is_marked) for vector in vectors):
        raise ValueError("The states must all have the same number of qubits.")
    is_marked[[to_index(bits, qubit_count(vectors[0]), "The marked item") for bits in marked]] = (
        True
    )
    points = [_coordinates(vector, is_marked) for vector in vectors]
    mirror = _coordinates(np.full(len(vectors[0]), len(vectors[0]) ** -0.5), is_marked)
    width, height = checked_size(size or (widened(_SIDE, title), _SIDE + TITLE_HEIGHT))
    angles = ", ".join(map(_degrees, points))
    alt = f"States at {angles} from the unmarked axis, where |ψ⟩ is at θ = {_degrees(mirror)}."
    alt = f"{title}. {alt}" if title else alt
    lengths = zip(points, map(np.linalg.norm, vectors), strict=True)
    if any(abs(point) < 0.999 * length for point, length in lengths):
        alt += " Some lie outside the plane, and only their shadows are drawn."
        title = f"{title}, shadows" if title else "shadows on the plane"

    page = complex(width, height - TITLE_HEIGHT)
    centre, radius = page / 2 + 1j * TITLE_HEIGHT, min(page.real, page.imag) / 2 / _REACH
    ends, psi = [radius * point.conjugate() for point in points], radius * mirror.conjugate()
    theta = float(np.angle(mirror))
    theta_place = centre + (_WEDGE - 0.1) * radius * np.exp(-0.5j * theta)
    shapes: list[Shape] = [
        title_text(str(title), width / 2, width),
        Circle(centre, radius, "wash", "faint", name="circle"),
        Polygon([centre, *arc(centre, _WEDGE * radius, 0, theta)], "highlight", name="theta"),
        *(Line([centre - axis, centre + axis], "grey", 1) for axis in (radius, 1j * radius)),
        Line([centre - psi, centre + psi], "ink", 1, (4, 2), "mirror"),
        *(Line([centre, centre + end], "blue", 0.5) for end in ends[:-1]),
        *(Circle(centre + end, 3.5, "blue") for end in ends[:-1]),
        *arrow(centre, centre + ends[-1], "vermillion", name="state"),
        Circle(theta_place, 8, "highlight"),  # for a wedge that is too thin to hold its name
        Text(theta_place, "θ"),
    ]
    for request, at in _labels(dict(zip(map(str, named), ends, strict=True)), psi, page):
        shapes += request.texts(centre + at)
    return picture_of(width, height, shapes, alt)


def _labels(
    ends: dict[str, complex], psi: complex, page: complex
) -> Iterable[tuple[Request, complex]]:
    """Return the names of the axes and states with their places, in pixels from the centre."""
    radius = abs(psi)
    requests = [
        Request("marked", TYPE, "grey", (-1.06j * radius,), -1j),
        Request("unmarked", TYPE, "grey", (0.6 * radius, 0.68 * radius, -0.6 * radius), 1j),
    ]
    if "|ψ⟩" not in ends:
        requests.append(Request("|ψ⟩", TYPE, "ink", (psi,), psi))
    labelled: list[complex] = []
    apart = radius * (0.14 if len(ends) <= 8 else 0.3)  # in a fan, only some states are named
    for name, end in reversed(ends.items()):
        if all(abs(end - other) > apart for other in labelled):  # a later state hides it
            requests.append(Request(name, TYPE, "blue" if labelled else "vermillion", (end,), end))
            labelled.append(end)
    spokes = [(-axis, axis) for axis in (psi, radius, 1j * radius)]
    spokes += [(0, end) for end in list(ends.values())[-3:]]  # a whole fan would leave no room
    ink = np.append(along(spokes), around(radius))
    return zip(requests, place(requests, ink, page), strict=True)


def _coordinates(vector: NDArray[np.inexact], is_marked: NDArray[np.bool_]) -> complex:
    """Return a state's place in the plane: its unmarked part + its marked part × i."""
    if vector.imag.any():  # The global phase that leaves it most nearly real.
        vector = vector * np.exp(-0.5j * np.angle(np.round(vector @ vector, 12) + 0j))
    real = vector.real
    x, y = (part.sum() / np.sqrt(max(1, len(part))) for part in (real[~is_marked], real[is_marked]))
    return complex(round(float(x), 12) + 0.0, round(float(y), 12) + 0.0)


def _degrees(point: complex) -> str:
    return f"{np.angle(point, deg=True) % 360:.3g}°"
