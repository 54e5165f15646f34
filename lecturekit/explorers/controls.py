"""Labelled controls of one shared look, all usable from the keyboard."""

from collections.abc import Mapping
from typing import Any

import ipywidgets as widgets
import numpy as np

from ..views.numerals import angle

_STYLE = {"description_width": "initial"}


def _share_of_row() -> dict[str, str]:
    return {"flex": "1 1 220px", "width": "auto", "margin": "2px 8px 2px 2px"}


def slider(label: str, value: int, least: int, most: int) -> widgets.IntSlider:
    return widgets.IntSlider(
        value, least, most, description=label, style=_STYLE, layout=_share_of_row()
    )


def scale(label: str, options: Mapping[str, Any], start: int = 0) -> widgets.SelectionSlider:
    """A slider over named values."""
    return widgets.SelectionSlider(
        options=list(options.items()),
        index=start,
        description=label,
        style=_STYLE,
        layout=_share_of_row(),
    )


def angle_slider(label: str, start: int, eighths: int = 16) -> widgets.SelectionSlider:
    """A slider from 0 to `eighths` eighths of π, whose value is in radians."""
    angles = np.arange(eighths + 1) * np.pi / 8
    return scale(label, {angle(value).text: float(value) for value in angles}, start)


def menu(label: str, options: Mapping[str, Any], start: int = 0) -> widgets.Dropdown:
    return widgets.Dropdown(
        options=list(options.items()),
        index=start,
        description=label,
        style=_STYLE,
        layout=_share_of_row(),
    )


def button(label: str) -> widgets.Button:
    return widgets.Button(description=label, layout={"width": "auto", "flex": "0 0 auto"})


def toggle(on: bool = False) -> widgets.ToggleButton:
    return widgets.ToggleButton(on, layout={"width": "90px", "padding": "0"})


def label_toggle(control: widgets.ToggleButton, name: str) -> None:
    """Spell out the toggle's value, so that it does not rest on colour."""
    with control.hold_sync():
        control.description = f"{name} = {int(control.value)}"
        control.button_style = "primary" if control.value else ""
