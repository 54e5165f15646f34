"""Typesetting the LaTeX that kets and gates use as shapes: fractions, roots and scripts."""

import re

from .shapes import Line, Shape, Text, text_width

_TOKEN = re.compile(r"\\[a-zA-Z]+|\\.|.")
_SYMBOLS = {r"\rangle": "⟩", r"\pi": "π", r"\otimes": "⊗", r"\times": "×", r"\pm": "±", "-": "−"}
_SYMBOLS |= {r"\cdots": "⋯", r"\longrightarrow": "→", r"\,": " ", r"\;": " ", "\\ ": " "}
_SCRIPT_RISE = {"^": 0.4, "_": -0.25}  # as a share of the type's size

# Shapes that start at 0 and run to the right, and their width.
_Box = tuple[list[Shape], float]


def formula(
    latex: str, at: complex, size: float, color: str, room: float, font: str
) -> list[Shape]:
    """Return a formula centred on ``at``, in smaller type if it is wider than ``room``."""
    size *= min(1, room / max(formula_width(latex, size), 1))
    shapes, width = _typeset(_parse(latex), size, color, font)
    return _moved(shapes, at - width / 2)


def formula_width(latex: str, size: float) -> float:
    """Return a formula's width, in pixels."""
    return _typeset(_parse(latex), size, "", "")[1]


def _parse(latex: str) -> list[object]:
    """Return the tokens, with a list for each pair of braces."""
    stack: list[list[object]] = [[]]
    for token in _TOKEN.findall(latex):
        if token == " " and len(stack) > 1:  # scripts and fractions are set tight
            continue
        if token == "{":
            stack.append([])
        elif token == "}":
            group = stack.pop()
            stack[-1].append(group)
        else:
            stack[-1].append(token)
    return stack[0]


def _typeset(tokens: list[object], size: float, color: str, font: str) -> _Box:
    shapes: list[Shape] = []
    x, run, rest = 0.0, "", tokens[::-1]

    def argument(scale: float) -> _Box:
        return _typeset([rest.pop()], size * scale, color, font)

    while rest or run:
        token = rest.pop() if rest else None
        if isinstance(token, list):
            rest += token[::-1]
        elif isinstance(token, str) and token not in (r"\frac", r"\sqrt", "^", "_"):
            run += _SYMBOLS.get(token, "" if token.startswith("\\") else token)
        else:
            run += "√" if token == r"\sqrt" else ""
            shapes.append(Text(x + text_width(run, size) / 2, run, size, color, font=font))
            x, run, width = x + text_width(run, size), "", 0.0
            if token == r"\frac":
                (top, above), (bottom, below) = argument(0.85), argument(0.85)
                width = max(above, below) + 4
                shapes += _moved(top, complex(x + (width - above) / 2, -0.52 * size))
                shapes += _moved(bottom, complex(x + (width - below) / 2, 0.64 * size))
                shapes.append(Line([x, x + width], color, 1))
            elif token == r"\sqrt":
                inside, width = argument(1)
                roof = Line([x - 0.45j * size, x + width - 0.45j * size], color, 1)
                shapes += [*_moved(inside, x), roof]
            elif token:
                script, width = argument(0.7)
                shapes += _moved(script, complex(x, -_SCRIPT_RISE[str(token)] * size))
            x += width
    return shapes, x


def _moved(shapes: list[Shape], by: complex) -> list[Shape]:
    return [
        shape._replace(at=shape.at + by)
        if isinstance(shape, Text)
        else Line([point + by for point in shape.points], shape.color, shape.width)  # type: ignore[union-attr]
        for shape in shapes
    ]
