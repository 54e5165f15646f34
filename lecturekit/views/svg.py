"""Writing shapes as SVG, which follows the reader's theme."""

import re
from collections.abc import Iterator, Sequence
from html import escape
from itertools import groupby

from .shapes import BASELINE, Circle, Line, Polygon, Shape, Style, Text, style_of, text_width
from .style import COLORS

_ANCHORS = {0: "start", 0.5: "middle", 1: "end"}
_FONTS = {"italic": ' font-style="italic"', "mono": ' font-family="monospace"'}
_NOT_XML = re.compile(r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def _color_rules(theme: int) -> str:
    return "".join(
        f".f-{role}{{fill:{pair[theme]}}}.s-{role}{{stroke:{pair[theme]}}}"
        for role, pair in COLORS.items()
    )


_STYLE = (
    f"<style>{_color_rules(0)}text{{white-space:pre}}"
    f"@media screen and (prefers-color-scheme:dark){{{_color_rules(1)}}}</style>"
)


def to_svg(width: int, height: int, parts: Sequence[tuple[complex, Sequence[Shape]]]) -> str:
    """Return an image, one element to a line, of each part's shapes at its top left corner."""
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="sans-serif" fill="none" '
        'stroke-linejoin="round">',
        _STYLE,
        # Some viewers follow the system's theme and not the page's, so it brings its own paper.
        '<rect width="100%" height="100%" class="f-paper"/>',
    ]
    for corner, shapes in parts:
        lines += [f'<g transform="translate({_xy(corner)})">', *_elements(shapes), "</g>"]
    return "\n".join([*lines, "</svg>"])


def _elements(shapes: Sequence[Shape]) -> Iterator[str]:
    """Neighbouring shapes of one style share an element, which keeps a thousand bars small."""
    drawn = (shape for shape in shapes if not isinstance(shape, Text))
    for style, group in groupby(drawn, style_of):
        yield f'<path d="{"".join(map(_outline, group))}" {_attributes(style)}/>'
    yield from (_text(shape) for shape in shapes if isinstance(shape, Text) and shape.text.strip())


def _attributes(style: Style) -> str:
    text = f'class="f-{style.fill} s-{style.color}" stroke-width="{style.width:.3g}"'
    if style.dashes:
        text += f' stroke-dasharray="{" ".join(map(str, style.dashes))}"'
    return f'{text} fill-opacity="{style.opacity:.2f}"' if style.opacity < 1 else text


def _outline(shape: Line | Polygon | Circle) -> str:
    if isinstance(shape, Circle):
        radius = round(shape.radius, 1)
        half = f"a{radius} {radius} 0 1 0 "
        return f"M{_xy(shape.centre - radius)}{half}{2 * radius} 0{half}{-2 * radius} 0z"
    return f"M{' '.join(map(_xy, shape.points))}{'z' if isinstance(shape, Polygon) else ''}"


def _text(text: Text) -> str:
    at = text.at + BASELINE * text.size * (1 if text.is_upright else 1j)
    place = f'x="{at.real:.1f}" y="{at.imag:.1f}"'
    if text.is_upright:
        place = f'transform="translate({_xy(at)})rotate(-90)"'
    font = _FONTS.get(text.font, "")
    if text.font == "fitted":
        font = (
            f' textLength="{text_width(text.text, text.size):.1f}" lengthAdjust="spacingAndGlyphs"'
        )
    return (
        f'<text {place} font-size="{text.size:.3g}" text-anchor="{_ANCHORS[text.align]}" '
        f'class="f-{text.color}"{font}>{escape(_NOT_XML.sub(" ", text.text), quote=False)}</text>'
    )


def _xy(point: complex) -> str:
    return f"{point.real:.1f} {point.imag:.1f}"
