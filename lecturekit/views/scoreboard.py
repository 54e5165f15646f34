"""What a player of the mystery box knows so far, and what it has cost."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes

from .marks import Label, add_boxes, add_labels
from .panels import Box, Panel, blank_frame
from .pictures import Picture, picture_of
from .style import BLUE, FAINT, FULL_WIDTH, GREY, INK, PALE_BLUE, PAPER, SMALL_TYPE, VERMILLION
from .text import counted

_HEIGHT, _LEFT = 190, 96


def plot_scoreboard(
    n: int, answers: Mapping[str, int], classical: int, quantum: int, outcome: str | None
) -> Picture:
    """The truth table with a ? for each entry not yet asked, over a tally of the queries."""
    known = ", ".join(f"f({bits}) = {value}" for bits, value in answers.items()) or "nothing"
    alt = f"Known: {known}. Queries: {classical} classical and {quantum} quantum."
    if outcome:
        alt += f" The quantum query measured {outcome}."
    marks = (_draw, n, tuple(answers.items()), classical, quantum, outcome)
    return picture_of(
        Panel(Box(FULL_WIDTH, _HEIGHT), (blank_frame, FULL_WIDTH, _HEIGHT), marks, alt)
    )


def _draw(
    axes: Axes,
    n: int,
    answers: tuple[tuple[str, int], ...],
    classical: int,
    quantum: int,
    outcome: str | None,
) -> None:
    known = dict(answers)
    inputs = [format(x, f"0{n}b") for x in range(2**n)]
    step = min(64, (FULL_WIDTH - _LEFT - 16) / len(inputs))
    centres = _LEFT + step * (np.arange(len(inputs)) + 0.5)
    fills = [{0: PALE_BLUE, 1: BLUE}.get(known.get(bits, -1), PAPER) for bits in inputs]
    edges = centres - step / 2 + 2, centres + step / 2 - 2, 36, 76
    add_boxes(axes, *edges, facecolors=fills, edgecolors=FAINT, linewidths=1.2)
    labels = [Label(_LEFT - 12, 22, "x", align=1), Label(_LEFT - 12, 56, "f(x)", align=1)]
    for bits, x in zip(inputs, centres, strict=True):
        color = {0: INK, 1: PAPER}.get(known.get(bits, -1), GREY)
        labels.append(Label(x, 22, bits, SMALL_TYPE, room=step - 4))
        labels.append(Label(x, 56, str(known.get(bits, "?")), 18, color))
    seen = f", measured {outcome}" if outcome else ""
    tallies = (("classical", classical, BLUE, "", 116), ("quantum", quantum, VERMILLION, seen, 156))
    for name, count, color, note, y in tallies:
        lefts = _LEFT + 2 + 24 * np.arange(min(count, 16))
        add_boxes(axes, lefts, lefts + 20, y - 10, y + 10, color=color, gid=name)
        text = counted(count, "query", "queries") + note
        labels.append(Label(_LEFT - 12, y, name, align=1))
        labels.append(Label(_LEFT + 4 + 24 * len(lefts), y, text, align=0))
    add_labels(axes, labels)
