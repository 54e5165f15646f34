"""An explorer from one function and a few controls."""

import inspect
import math
from collections.abc import Callable, Iterable, Mapping
from itertools import islice
from typing import Any

import ipywidgets as widgets

from ..boolean.bits import brief
from ..views.kets import Ket
from ..views.pictures import Picture
from .controls import denoised, fit_to_row
from .explorer import Explorer
from .scenes import Scene

MAX_OPTIONS = 10_000


def sliders(show: Callable[..., object], /, **controls: object) -> Explorer:
    """Make an explorer that shows ``show(**values)`` whenever a control moves.

    Args:
        show: Returns a picture, alone or in a tuple with a caption, a ket or both.
        **controls: One for each argument of `show`: ``(low, high)``, ``(low, high, step)``,
            a list, a dict of labelled values, a bool or a widget. Each starts at that argument's
            default. A button's value is its number of presses.

    >>> def show(qubits=1):
    ...     return lk.plot_amplitudes("+" * qubits), lk.ket("+" * qubits)
    >>> explorer = lk.explore.sliders(show, qubits=(1, 4))
    >>> explorer.controls["qubits"].value = 3
    >>> explorer.scene.formula
    |+⟩|+⟩|+⟩
    """
    if not callable(show):
        raise TypeError(
            f"sliders needs a function, not a {type(show).__name__}: pass show, not show(…)."
        )
    signature = inspect.signature(show)
    try:
        signature.bind(**controls)
    except TypeError as error:
        raise TypeError(f"The controls must be the arguments of show: {error}.") from None
    defaults = {name: parameter.default for name, parameter in signature.parameters.items()}
    made = {
        name: _widget(name, control, defaults.get(name, signature.empty))
        for name, control in controls.items()
    }
    presses = {name: 0 for name, control in made.items() if isinstance(control, widgets.Button)}

    def react(moved: str) -> None:
        if moved in presses:
            presses[moved] += 1

    def scene() -> Scene:
        values = {name: denoised(made[name].value) for name in made if name not in presses}
        return _scene(show(**values, **presses))

    return Explorer(made, scene, react)


def _widget(name: str, control: Any, start: object) -> widgets.Widget:
    if isinstance(control, widgets.ValueWidget | widgets.Button):
        widget = control
    else:
        try:
            widget = widgets.interactive.widget_from_abbrev(_as_meant(control, start), start)
            if widget is None or getattr(widget, "options", None) == ():
                raise ValueError("it offers no values")
        except (TypeError, ValueError) as error:
            raise ValueError(
                f"The control {name}={brief(control)} cannot be used: {error}. "
                "Give (low, high), (low, high, step), a list, a dict, a bool or a widget."
            ) from None
        fit_to_row(widget)
        if isinstance(widget, widgets.FloatSlider):
            widget.readout_format = f".{_decimals(widget)}f"
    widget.description = getattr(widget, "description", "") or name.replace("_", " ")
    return widget


def _as_meant(control: Any, start: object) -> Any:
    """Return a range in decimals if it starts at one, and any other values listed."""
    if isinstance(control, tuple):
        is_decimal = isinstance(start, float) and not start.is_integer()
        return (
            tuple(float(end) if type(end) is int else end for end in control)
            if is_decimal
            else control
        )
    if isinstance(control, str) or not isinstance(control, Iterable):
        return control
    options = list(
        islice(control.items() if isinstance(control, Mapping) else control, MAX_OPTIONS + 1)
    )
    if len(options) > MAX_OPTIONS:
        raise ValueError(f"a menu holds at most {MAX_OPTIONS:,} values")
    return options


def _decimals(slider: widgets.FloatSlider) -> int:
    """Enough decimal places for every value of the slider, or if none are, for five figures."""
    most = max(2, 4 - math.floor(math.log10(slider.step)))
    numbers = slider.min, slider.step, slider.value
    for places in range(2, most):
        if all(math.isclose(x, round(x, places), abs_tol=1e-6 * slider.step) for x in numbers):
            return places
    return most


def _scene(shown: object) -> Scene:
    """The scene for whatever `show` returned."""
    if isinstance(shown, Scene):
        return shown
    parts = list(shown) if isinstance(shown, tuple | list) else [shown]
    by_type: dict[type, Any] = {
        str if isinstance(part, str) else type(part): part for part in parts
    }
    has_twins = len(by_type) < len(parts)
    if has_twins or Picture not in by_type or set(by_type) - {Picture, str, Ket}:
        raise TypeError(
            "show must return one lk.plot_… picture, with at most a caption and a ket, "
            f"not {', '.join(type(part).__name__ for part in parts)}. lk.beside joins pictures."
        )
    return Scene(str(by_type.get(str, "")), by_type[Picture], by_type.get(Ket))
