"""Results that stay out of sight until the reader asks for them."""

from dataclasses import dataclass
from typing import Any

from .kets import Ket
from .pictures import Picture, above, picture_of
from .shapes import Shape, Text
from .style import TYPE
from .tables import Table
from .text import escape


@dataclass(frozen=True, repr=False)
class Folded:
    """Results behind one click in a notebook, and plain text anywhere else."""

    results: tuple[object, ...]

    def __repr__(self) -> str:
        return "\n".join(map(str, self.results))

    def _repr_markdown_(self) -> str:
        body = "\n\n".join(map(_markdown, self.results))
        return f"<details><summary>Show the result</summary>\n\n{body}\n\n</details>"

    def _repr_png_(self) -> tuple[bytes, dict[str, Any]] | None:
        """Everything as one image, for LaTeX, which has no folds and drops Markdown's images."""
        if not any(isinstance(result, Picture) for result in self.results):
            return None
        return above(*map(_as_picture, self.results))._repr_png_()


def folded(result: object, *more: object) -> Folded:
    """Put results behind one click, so that the reader can predict them first.

    Args:
        result: A picture, a ket, a table or text.
        *more: Others, which go beneath it.

    >>> lk.folded(lk.ket("+"), "as predicted")
    |+⟩
    as predicted
    """
    for each in (result, *more):
        if hasattr(each, "_repr_mimebundle_") or hasattr(each, "controls"):
            raise TypeError(f"Fold pictures, kets, tables or text, not {type(each).__name__}.")
    return Folded((result, *more))


def _markdown(result: object) -> str:
    if isinstance(result, Picture):
        return result._repr_html_()
    if isinstance(result, Ket):
        return result._repr_latex_()
    if isinstance(result, Table):
        return result.markdown
    return f"<p>{escape(result)}</p>"


def _as_picture(result: object) -> Picture:
    if isinstance(result, Picture):
        return result
    text = str(result)
    lines = text.splitlines() or [""]
    width, height = 0.61 * TYPE * max(map(len, lines)), 1.25 * TYPE * len(lines)
    shapes: list[Shape] = [
        Text(complex(8, 16 + 1.25 * TYPE * row), line, align=0, font="mono")
        for row, line in enumerate(lines)
    ]
    return picture_of(int(width) + 16, int(height) + 16, shapes, text)
