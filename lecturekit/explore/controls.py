"""Labelled controls of one shared look, all usable from the keyboard."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import ipywidgets as widgets
import numpy as np

from ..boolean.bits import bit_strings
from ..boolean.function import BooleanFunction
from ..views.numerals import angle
from ..views.style import FULL_WIDTH

Controls = Mapping[str, widgets.Widget]


def in_rows(controls: Controls) -> list[list[widgets.Widget]]:
    """The controls in order, as many to a row as fit. Only a button follows a button."""
    rows: list[list[widgets.Widget]] = []
    room = 0
    for control in controls.values():
        follows_button = rows and isinstance(rows[-1][-1], widgets.Button)
        if _width(control) > room or (follows_button and not isinstance(control, widgets.Button)):
            rows.append([])
            room = FULL_WIDTH
        rows[-1].append(control)
        room -= _width(control)
    return rows


def _width(control: widgets.Widget) -> int:
    """About the pixels that the control needs, margins included."""
    if isinstance(control, widgets.ToggleButton | widgets.Button):
        return 30 + round(6.4 * len(control.description))
    return 170 if isinstance(control, widgets.Text) else 230


def denoised(value: Any) -> Any:
    """The value that was meant: a browser's slider sends 2.000000000000001 for 2."""
    if type(value) is float and math.isclose(value, round(value, 9), rel_tol=1e-14, abs_tol=1e-14):
        return round(value, 9)
    return value


def fit_to_row(control: widgets.Widget) -> widgets.Widget:
    """Give the control its share of a row, and its label all the room that it needs."""
    control.style.description_width = "initial"
    flex = f"1 1 {_width(control) - 10}px"
    control.layout = {"flex": flex, "width": "auto", "margin": "2px 8px 2px 2px"}
    return control


def slider(label: str, value: int, least: int, most: int) -> widgets.IntSlider:
    """A slider over whole numbers."""
    return fit_to_row(widgets.IntSlider(value, least, most, description=label))


def scale(label: str, options: Mapping[str, Any], start: int = 0) -> widgets.SelectionSlider:
    """A slider over named values, of which number `start` is chosen at first."""
    listed = list(options.items())
    return fit_to_row(widgets.SelectionSlider(options=listed, index=start, description=label))


def angle_slider(label: str, start: int, eighths: int = 16) -> widgets.SelectionSlider:
    """A slider from 0 to `eighths` eighths of π, whose value is in radians."""
    angles = np.arange(eighths + 1) * np.pi / 8
    return scale(label, {angle(value).text: float(value) for value in angles}, start)


def menu(label: str, options: Mapping[str, Any], start: int = 0) -> widgets.Dropdown:
    """A menu of named values, of which number `start` is chosen at first."""
    listed = list(options.items())
    return fit_to_row(widgets.Dropdown(options=listed, index=start, description=label))


def bit_field(label: str, bits: str) -> widgets.Text:
    """A place to type bits. In a menu, JupyterLab would take the keys 0 and 1 for shortcuts."""
    field = fit_to_row(widgets.Text(bits, description=label))
    field.layout.flex, field.layout.width = "0 0 auto", f"{_width(field) - 10}px"
    return field


def submitting(field: widgets.Text) -> widgets.Text:
    """Make Enter in this field press the button that follows it."""
    field.continuous_update = False  # or the press could overtake keys that are waiting to be sent
    return field.add_class("lk-submits")


def typed_bits(field: widgets.Text, least: int, most: int) -> str:
    """The bits in a `bit_field`, of which there must be `least` to `most`."""
    bits = "".join(field.value.split())
    if set(bits) - {"0", "1"} or not least <= len(bits) <= most:
        count = str(most) if least == most else f"{least} to {most}"
        raise ValueError(
            f"Type {count} bits, each 0 or 1, as in {'1' * most}. That was {field.value!r}."
        )
    return bits


def button(label: str) -> widgets.Button:
    """A button as wide as its label."""
    return widgets.Button(description=label, layout={"width": "auto", "flex": "0 0 auto"})


def toggle(name: str, on: bool = False) -> widgets.ToggleButton:
    """A bit whose value is spelt out, so that it does not rest on colour."""
    control = widgets.ToggleButton(on)

    def spell_out(_change: object = None) -> None:
        with control.hold_sync():
            control.description = f"{name} = {int(control.value)}"
            control.button_style = "primary" if control.value else ""

    spell_out()
    control.layout = {"width": f"{_width(control) - 4}px", "padding": "0"}
    control.observe(spell_out, "value")
    return control


def table_toggles(*marked: str) -> Controls:
    """A toggle for each entry of a truth table, with these inputs marked."""
    return {bits: toggle(f"f({bits})", bits in marked) for bits in bit_strings(len(marked[0]))}


def toggled_function(toggles: Controls) -> BooleanFunction:
    """The function whose truth table `table_toggles` now show."""
    return BooleanFunction.from_table([int(control.value) for control in toggles.values()])


def positions(control: widgets.Widget) -> Sequence[Any]:
    """Return where a control can be put: its values, or the numbers of its options."""
    if hasattr(control, "options"):
        return range(len(control.options)) if isinstance(position(control), int) else ()
    if isinstance(getattr(control, "value", None), bool):
        return (False, True)
    if hasattr(control, "max") and isinstance(control.value, int | float):
        low, high, step = control.min, control.max, control.step or 0.1
        if isinstance(control.value, int):
            return range(low, high + 1, int(step))
        steps = [round(low + i * step, 12) for i in range(int((high - low) / step + 1e-9) + 1)]
        return [control.base**power for power in steps] if hasattr(control, "base") else steps
    return ()


def position(control: widgets.Widget) -> Any:
    """Return where a control is now."""
    return getattr(control, _trait(control), None)


def move_to(control: widgets.Widget, place: Any) -> None:
    """Put a control at one of its `positions`."""
    setattr(control, _trait(control), place)


def _trait(control: widgets.Widget) -> str:
    return "index" if hasattr(control, "options") else "value"
