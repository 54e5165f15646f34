"""What an explorer shows for one setting of its controls."""

import textwrap
from dataclasses import dataclass, replace

from ..views.formulas import formula
from ..views.kets import Ket
from ..views.pictures import Picture, above, picture_of
from ..views.shapes import Shape, Text
from ..views.style import FULL_WIDTH

CAPTION_TYPE, LINE_HEIGHT = 15, 21
_FORMULA_TYPE, _FORMULA_HEIGHT = 18, 48
_LINE_LENGTH = 92  # characters


@dataclass(frozen=True)
class Scene:
    """A caption, a picture, and perhaps a state as a formula."""

    caption: str
    picture: Picture
    formula: Ket | None = None

    def headed(self, lines: str) -> "Scene":
        """Return the scene with these lines before its caption."""
        return replace(self, caption=f"{lines}\n{self.caption}")

    def image(self) -> Picture:
        """Return the picture, under the formula if there is one."""
        if self.formula is None:
            return self.picture
        at = complex(FULL_WIDTH, _FORMULA_HEIGHT) / 2
        shapes = formula(self.formula.latex, at, _FORMULA_TYPE, "ink", FULL_WIDTH - 24, "fitted")
        heading = picture_of(FULL_WIDTH, _FORMULA_HEIGHT, shapes, f"State: {self.formula}.")
        return above(heading, self.picture)

    def still(self) -> Picture:
        """Return the whole scene as one picture, for readers who have no kernel."""
        shapes: list[Shape] = [
            Text(complex(FULL_WIDTH / 2, 15 + LINE_HEIGHT * row), line, CAPTION_TYPE).within(
                FULL_WIDTH - 24
            )
            for row, line in enumerate(caption_lines(self.caption))
        ]
        alt = " ".join(f"{line.rstrip('.')}." for line in self.caption.splitlines() if line)
        return above(
            picture_of(FULL_WIDTH, 8 + LINE_HEIGHT * len(shapes), shapes, alt), self.image()
        )


def caption_lines(caption: str) -> list[str]:
    """Return a caption's lines, with any that are too long for an explorer wrapped."""
    return [part for line in caption.splitlines() for part in textwrap.wrap(line, _LINE_LENGTH)]
