"""Pictures: lists of shapes, which can be joined side by side or one above another."""

import base64
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from .shapes import Shape
from .svg import to_svg

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Size = tuple[int, int]

# Line ends too, since inside Markdown a blank line would end the tag.
_ATTRIBUTE_ESCAPES = str.maketrans({c: f"&#{ord(c)};" for c in "&<>\"'$\\\r\n"})


class Scale(NamedTuple):
    """A chart's vertical axis. Joined charts of one ``kind`` are drawn again with one scale."""

    kind: Hashable
    low: float
    high: float
    redraw: Callable[[float, float], list[Shape]]


@dataclass(frozen=True)
class Part:
    """One plot's shapes, with its top left corner in the whole picture."""

    shapes: list[Shape]
    corner: complex = 0
    scale: Scale | None = field(default=None, compare=False)


@dataclass(frozen=True, repr=False)
class Picture:
    """What every plot returns. It shows itself in a notebook, with `alt` as its alt text.

    >>> picture = lk.plot_amplitudes("-")
    >>> picture.width, picture.height, picture.alt
    (250, 220, 'Amplitudes of 1/√2 (|0⟩ − |1⟩).')
    """

    width: int
    height: int
    parts: Sequence[Part] = field(hash=False)
    alt: str

    def figure(self) -> "Figure":
        """Return a new matplotlib figure of this picture, to restyle or to `savefig`.

        >>> figure = lk.plot_amplitudes("-", "minus").figure()
        >>> figure.axes[0].get_title()
        'minus'
        """
        from .figures import to_figure

        return to_figure(self.width, self.height, [(p.corner, p.shapes) for p in self.parts])

    def svg(self) -> str:
        """Return the picture as the text of an SVG file.

        >>> lk.plot_amplitudes("-").svg()[:4]
        '<svg'
        """
        return to_svg(self.width, self.height, [(p.corner, p.shapes) for p in self.parts])

    def __repr__(self) -> str:
        return f"<Picture: {self.alt}>"

    def _repr_html_(self) -> str:
        # An untrusted notebook shows no bare SVG, and JupyterLab gives alt text only to an <img>.
        size, alt = f'width="{self.width}" height="{self.height}"', self.alt
        return f'<img src="{svg_url(self)}" {size} alt="{alt.translate(_ATTRIBUTE_ESCAPES)}">'

    def _repr_png_(self) -> tuple[bytes, dict[str, Any]]:
        """The same picture for GitHub and LaTeX."""
        from .figures import to_png

        return to_png(self.figure()), {"width": self.width, "alt": self.alt}


def picture_of(
    width: int, height: int, shapes: list[Shape], alt: str, scale: Scale | None = None
) -> Picture:
    """Return the picture of these shapes."""
    return Picture(width, height, [Part(shapes, scale=scale)], alt)


def svg_url(picture: Picture) -> str:
    """Return an address that holds the picture itself."""
    return f"data:image/svg+xml;base64,{base64.b64encode(picture.svg().encode()).decode()}"


def checked_size(size: Any, least: Size = (120, 120)) -> Size:
    """Return a reader's (width, height), in whole pixels."""
    sides = np.asarray(size)
    is_pair = sides.shape == (2,) and sides.dtype.kind in "iuf"
    if not (is_pair and all(sides >= least) and all(sides <= 4000)):
        raise ValueError(f"size is (width, height) in pixels, from {least} to 4000, not {size!r}.")
    return int(sides[0]), int(sides[1])


def beside(*pictures: Picture) -> Picture:
    """Join pictures in a row. Bar charts of the same kind and outcomes get the same scale.

    Args:
        *pictures: Results of lk.plot_… functions, from left to right.

    >>> lk.beside(lk.plot_amplitudes("0"), lk.plot_amplitudes("1"))
    <Picture: Amplitudes of |0⟩. Amplitudes of |1⟩.>
    """
    height = max(picture.height for picture in _checked(pictures))
    corners, left = [], 0
    for picture in pictures:
        corners.append(complex(left, (height - picture.height) // 2))
        left += picture.width
    return _joined(left, height, pictures, corners)


def above(*pictures: Picture) -> Picture:
    """Join pictures in a column. Bar charts of the same kind and outcomes get the same scale.

    Args:
        *pictures: Results of lk.plot_… functions, from top to bottom.

    >>> lk.above(lk.plot_amplitudes("0"), lk.plot_amplitudes("1"))
    <Picture: Amplitudes of |0⟩. Amplitudes of |1⟩.>
    """
    width = max(picture.width for picture in _checked(pictures))
    corners, top = [], 0
    for picture in pictures:
        corners.append(complex((width - picture.width) // 2, top))
        top += picture.height
    return _joined(width, top, pictures, corners)


def _joined(
    width: int, height: int, pictures: Sequence[Picture], corners: list[complex]
) -> Picture:
    scales = [part.scale for picture in pictures for part in picture.parts if part.scale]
    parts = []
    for picture, corner in zip(pictures, corners, strict=True):
        for part in picture.parts:
            shapes, scale = part.shapes, part.scale
            if scale:
                alike = [other for other in scales if other.kind == scale.kind]
                low, high = min(each.low for each in alike), max(each.high for each in alike)
                if (low, high) != (scale.low, scale.high):
                    shapes, scale = scale.redraw(low, high), scale._replace(low=low, high=high)
            parts.append(Part(shapes, part.corner + corner, scale))
    return Picture(width, height, parts, " ".join(filter(None, (each.alt for each in pictures))))


def _checked(pictures: tuple[Picture, ...]) -> tuple[Picture, ...]:
    if not pictures or not all(isinstance(picture, Picture) for picture in pictures):
        given = ", ".join(type(picture).__name__ for picture in pictures) or "nothing"
        raise TypeError(f"Give the results of lk.plot_… functions, one by one, not {given}.")
    return pictures
