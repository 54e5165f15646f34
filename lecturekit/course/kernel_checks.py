"""The checks that `refresh` runs in a lecture's own kernel, after its last cell."""

import gc
import json
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import ipywidgets as widgets
from IPython.display import display

import lecturekit as lk

from ..explore.controls import move_to, position, positions
from ..explore.explorer import Explorer


def report(exercises: list[str]) -> None:
    """Display, as JSON, what is wrong with these exercises and with the kernel's explorers."""
    faults = [fault for name in exercises for fault in _exercise_faults(name)]
    explorers = [item for item in gc.get_objects() if issubclass(type(item), Explorer)]
    faults += [fault for explorer in explorers for fault in _explorer_faults(explorer)]
    display({"text/plain": json.dumps(list(dict.fromkeys(faults)))}, raw=True)


def _exercise_faults(name: str) -> Iterator[str]:
    """The solution must pass as a student would paste it, and nonsense must not."""
    names: dict[str, Any] = {}
    try:
        exec(
            f"import lecturekit as lk, numpy as np, pennylane as qp\n{lk.solution(name).code}",
            names,
        )
        result = lk.check(name, names[name])
    except Exception as error:
        yield f"the solution of {name} cannot be checked: {type(error).__name__}: {error}"
        return
    if not result.passed:
        yield f"the solution of {name} does not pass its judge:\n{result}"
    nonsense = (lambda *arguments: "nonsense") if callable(names[name]) else "nonsense"
    with suppress(Exception):  # an author's own judge need not expect this answer
        if lk.check(name, nonsense).passed:
            yield f"the judge of {name} passes an answer that is nonsense."


def _explorer_faults(explorer: Explorer) -> Iterator[str]:
    """Move each control in turn to its ends, and press each button."""
    if explorer.error:
        yield f"an explorer fails as it opens: {explorer.error}"
        return
    for name, control in explorer.controls.items():
        start, places = position(control), positions(control)
        is_menu = hasattr(control, "options") and not isinstance(control, widgets.SelectionSlider)
        for place in places if is_menu else [*places[:1], *places[-1:]]:
            move_to(control, place)
            if explorer.error:
                yield f"an explorer fails when {name} is {control.value!r}: {explorer.error}"
        if places:
            move_to(control, start)
        if isinstance(control, widgets.Button):
            control.click()
            if explorer.error:
                yield f"an explorer fails when {name} is pressed: {explorer.error}"
