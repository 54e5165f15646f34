"""Finding a place for each label, clear of a figure's lines and of the other labels.

Positions are complex numbers, in pixels.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from .shapes import Text, text_width

Positions = NDArray[np.complex128]

_DIRECTIONS = np.exp(2j * np.pi * np.arange(16) / 16)
_GAPS = np.array([10, 16, 26])  # between a label's edge and the thing that it names
_PADDING = 3


@dataclass(frozen=True)
class Request:
    """A label that should lie next to one of `anchors`, the first for choice, and `towards`."""

    text: str
    size: float
    color: str
    anchors: tuple[complex, ...]
    towards: complex

    @cached_property
    def extent(self) -> complex:
        """Width + height × i."""
        lines = self.text.splitlines() or [""]
        width = max(text_width(line, self.size) for line in lines)
        return complex(width, 1.2 * self.size * len(lines))

    def texts(self, centre: complex) -> list[Text]:
        """Return the label's lines, centred on a position."""
        lines = self.text.splitlines()
        top = centre - 0.6j * self.size * (len(lines) - 1)
        places = (top + 1.2j * self.size * row for row in range(len(lines)))
        return [
            Text(at, line, self.size, self.color) for at, line in zip(places, lines, strict=True)
        ]


def along(segments: Iterable[tuple[complex, complex]]) -> Positions:
    """Positions along the segments, so close together that no label fits between two."""
    counts = [(start, end - start, int(abs(end - start) / 4) + 1) for start, end in segments]
    runs = [start + run / steps * np.arange(steps + 1) for start, run, steps in counts]
    return np.concatenate([np.zeros(0, dtype=complex), *runs])


def around(radius: float) -> Positions:
    """Positions round a circle about 0, so close together that no label fits between two."""
    return np.asarray(radius * np.exp(1j * np.linspace(0, 2 * np.pi, int(radius))))


def place(requests: Sequence[Request], ink: Positions, page: complex = 0) -> list[complex]:
    """The centre of each label. Earlier requests choose first.

    `page` is the extent of a rectangle about 0 in which the labels should stay, if there is one.
    """
    centres = np.zeros(len(requests), dtype=complex)
    extents = np.array([request.extent for request in requests])
    for done, request in enumerate(requests):
        spots, cost = _candidates(request)
        reach = abs(spots - spots[0]).max() + abs(request.extent)
        near = ink[abs(ink - spots[0]) < reach]
        cost += 10 * np.sqrt(_overlaps(spots, near, request.extent))
        cost += 100 * _overlaps(spots, centres[:done], request.extent + extents[:done])
        if page:
            inside = _overlaps(spots, np.zeros(1, dtype=complex), page - request.extent, 0)
            cost += 200 * (1 - inside)
        centres[done] = spots[cost.round(6).argmin()]
    return [complex(centre) for centre in centres]


def _candidates(request: Request) -> tuple[Positions, NDArray[np.float64]]:
    """Centres all round each anchor, and how far each is from the place that was asked for."""
    wanted = request.towards / abs(request.towards) if request.towards else -1j
    rank, gap, turn = np.arange(len(request.anchors))[:, None], _GAPS[:, None, None], _DIRECTIONS
    direction, half = turn * wanted, request.extent / 2
    # The label leans away from its anchor, so that its nearest edge or corner is `gap` from it.
    lean = half.real * (2 * direction.real).clip(-1, 1)
    lean = lean + 1j * half.imag * (2 * direction.imag).clip(-1, 1)
    spots = np.array(request.anchors)[rank] + gap * direction + lean
    return spots.ravel(), (rank + gap / 4 + np.abs(np.angle(turn))).ravel()


def _overlaps(
    spots: Positions, others: Positions, extent: complex | Positions, padding: float = _PADDING
) -> NDArray[np.int64]:
    """For each spot, how many of the other positions lie under a box that is centred on it."""
    across = np.abs(spots.real[:, None] - others.real) < extent.real / 2 + padding
    down = np.abs(spots.imag[:, None] - others.imag) < extent.imag / 2 + padding
    return np.asarray(np.count_nonzero(across & down, axis=1))
