"""Taking an explorer through its settings, or as many of them as a site has room for."""

import bisect
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import ipywidgets as widgets

from ..explore.controls import move_to, position, positions
from ..explore.explorer import Explorer

MOST_PRESSES = 4  # in any order, besides those that the author asks for

Setting = dict[str, Any]
Presses = tuple[str, ...]


def _positions_showing(control: widgets.Widget, value: object) -> list[Any]:
    """Return the positions at which a control has this value, or shows it as its label."""
    offered = positions(control)
    if hasattr(control, "options"):
        options = zip(control._options_labels, control._options_values, strict=True)
        return [at for at, option in enumerate(options) if any(_same(value, it) for it in option)]
    if not isinstance(value, int | float) or not offered:
        return []
    if isinstance(control.value, float):  # it may rest between its steps
        near = [at for at in offered if math.isclose(at, value)]
        return near or ([float(value)] if offered[0] < value < offered[-1] else [])
    return [type(control.value)(value)] if value == int(value) and int(value) in offered else []


def _same(wanted: object, option: object) -> bool:
    if isinstance(wanted, int | float) and isinstance(option, int | float):
        return math.isclose(wanted, option)
    return str(wanted) == str(option)


def _thinned(offered: Sequence[Any], start: Any, count: int, narrow: bool) -> list[Any]:
    """At most `count` positions, with the start among them: its neighbours, or evenly spread."""
    at = min(bisect.bisect_left(offered, start), len(offered) - 1)
    stride = 1 if narrow else math.ceil(len(offered) / count)
    spaced = offered[at % stride :: stride]  # still a range, if it was one: it may be vast
    first = max(0, min(at // stride - count // 2, len(spaced) - count))
    chosen = list(spaced[first : first + count])
    if offered[0] <= start <= offered[-1]:
        chosen[at // stride - first] = start  # which may lie between a slider's steps
    return chosen


class Sweep:
    """Takes an explorer through its settings.

    Args:
        make: Returns a new explorer, since nothing undoes the press of a button.
        wanted: A cell's `live` metadata: for some controls, a list of values or "all". Every
            combination of those is kept, whatever the budget. A button's value is its presses.
    """

    def __init__(self, make: Callable[[], Explorer], wanted: Mapping[str, Any]) -> None:
        self.make, self.explorer, self.wanted = make, make(), wanted
        self.opening = self.explorer.scene
        self.pressed: Presses = ()
        controls = self.explorer.controls
        self.buttons = [name for name in controls if isinstance(controls[name], widgets.Button)]
        self.start = {name: position(c) for name, c in controls.items() if positions(c)}
        self.cut = {name for name in controls if name not in [*self.start, *self.buttons]}
        self.bounding: list[str] = []  # controls that set the range of another
        self.swept: list[str] = []  # all but those that only mirror an earlier control
        self.echoes: dict[str, str] = {}  # for a control, a text box that spells out its value
        self._found: set[tuple[str, str]] = set()  # each wanted value that a control has offered
        for name in self.start:
            self._probe(name)
        self.swept.sort(key=lambda name: name not in self.bounding)
        self._check_wanted()

    def _probe(self, name: str) -> None:
        controls = self.explorer.controls
        before = {other: positions(controls[other]) for other in self.start}
        trial = next((at for at in before[name] if at != self.start[name]), self.start[name])
        texts = {other: str(position(controls[other])) for other in self.cut}
        self.go({name: trial})
        for other, text in texts.items():
            if str(position(controls[other])) != text:
                self.echoes[name] = other
        bounds = any(positions(controls[other]) != before[other] for other in before)
        mirrors = any(position(controls[other]) != self.start[other] for other in self.swept)
        if bounds:
            self.bounding.append(name)
        if bounds or (position(controls[name]) == trial and not mirrors):
            self.swept.append(name)
        self.explorer = self.make()

    def _check_wanted(self) -> None:
        if not isinstance(self.wanted, Mapping):
            raise ValueError(f'"live" must be like {{"k": [1, 2]}}, not {self.wanted!r}.')
        for name, values in self.wanted.items():
            if name not in [*self.swept, *self.buttons]:
                known = ", ".join(map(repr, [*self.swept, *self.buttons]))
                raise ValueError(f'"live" names {name!r}, but the controls to name are {known}.')
            is_list = isinstance(values, list)
            if name in self.buttons and not (is_list and all(type(n) is int for n in values)):
                raise ValueError(f'"live" needs numbers of presses for {name!r}, not {values!r}.')
            if not is_list and values != "all":
                raise ValueError(f'"live" needs a list or "all" for {name!r}, not {values!r}.')

    def go(self, setting: Setting, presses: Presses = ()) -> None:
        """Bring the explorer to this setting, followed by these presses."""
        if presses[: len(self.pressed)] != self.pressed:
            self.explorer, self.pressed = self.make(), ()
        if not self.pressed:
            for name, place in setting.items():
                move_to(self.explorer.controls[name], place)
        for name in presses[len(self.pressed) :]:
            self.explorer.controls[name].click()
        self.pressed = presses

    def histories(self, presses: Presses = ()) -> Iterator[Presses]:
        """Yield runs of presses, except those whose last press goes back to the start."""
        is_wanted = all(presses.count(it) <= max([0, *self.wanted.get(it, [])]) for it in presses)
        if not is_wanted and len(presses) > MOST_PRESSES:
            return
        if presses and not is_wanted and len(self.buttons) > 1:
            self.go({}, presses)
            if self.explorer.scene == self.opening:
                return
        yield presses
        for name in self.buttons:
            yield from self.histories((*presses, name))

    def settings(self, budget: int) -> list[Setting]:
        """Return the wanted settings, and others as far as ``budget`` allows."""
        settings = list(self._completions({}, budget))
        for name in self.swept:
            if isinstance(values := self.wanted.get(name), list):
                missing = [value for value in values if (name, repr(value)) not in self._found]
                if missing:
                    raise ValueError(f'"live" asks for {missing}, which {name!r} never offers.')
        return settings

    def _completions(self, setting: Setting, budget: int) -> Iterator[Setting]:
        rest = self.swept[len(setting) :]
        if not rest:
            yield setting
            return
        self.go(setting)
        name, wanted = rest[0], self.wanted
        # A wider range would multiply the settings that are named, so it is named or not had.
        is_fixed = name in self.bounding and name in wanted
        chosen = self._choose(name, 1 if is_fixed else self._fair_count(rest, budget))
        share = budget // len(chosen)
        for done, place in enumerate(chosen):
            if name in self.bounding:  # what a short range leaves over goes to the longer ones
                share = budget // (len(chosen) - done)
            for whole in self._completions(setting | {name: place}, share):
                budget -= 1
                yield whole

    def _fair_count(self, names: list[str], budget: int) -> int:
        """Return the most positions that any of these controls may have, if all get as many."""
        controls = self.explorer.controls
        sizes = [(len(self._essential(name)), len(positions(controls[name]))) for name in names]

        def total(most: int) -> int:
            return math.prod(max(least, min(offered, most)) for least, offered in sizes)

        return max(1, bisect.bisect_right(range(1, budget + 1), budget, key=total))

    def _essential(self, name: str) -> set[Any]:
        """Return a control's start, and the wanted positions that it offers just now."""
        control, values = self.explorer.controls[name], self.wanted.get(name, [])
        essential = set(_thinned(positions(control), self.start[name], 1, narrow=True))
        if values == "all":
            return essential.union(positions(control))
        for value in values:
            if showing := _positions_showing(control, value):
                self._found.add((name, repr(value)))
                essential.update(showing)
        return essential

    def _choose(self, name: str, count: int) -> list[Any]:
        control, essential = self.explorer.controls[name], self._essential(name)
        offered, start = positions(control), self.start[name]
        # A scale can lose every other step, but a count or a menu with gaps would mislead.
        is_scale = isinstance(control, widgets.SelectionSlider) or type(start) is float
        for extra in range(count, 0, -1):
            chosen = essential.union(_thinned(offered, start, extra, narrow=not is_scale))
            if len(chosen) <= count:
                break
        if len(chosen) < len(offered):
            self.cut.add(name)
        return sorted(chosen)
