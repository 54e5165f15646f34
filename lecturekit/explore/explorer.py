"""What all explorers share: controls wired to a scene, shown live or as a still."""

import base64
import zlib
from collections.abc import Callable
from functools import cached_property, partial
from typing import Any

import ipywidgets as widgets
from IPython.core.getipython import get_ipython
from IPython.display import display

from ..views.errors import own_frames
from ..views.text import escape
from .controls import Controls, denoised
from .scenes import Scene
from .screen import Screen


class Explorer:
    """Controls wired to a scene. It is live under a kernel, and a picture without one.

    Attributes:
        controls: The widgets, by name.
        scene: The `caption`, `picture` and `formula` on show.
        error: The message on show if the circuit raised, or else None.

    >>> explorer = lk.explore.sliders(lambda label: lk.plot_bloch(label), label=["0", "1"])
    >>> explorer.controls["label"].value = "1"
    >>> explorer.scene.picture
    <Picture: Bloch vector: (0, 0, −1).>
    """

    def __init__(
        self,
        controls: Controls,
        scene: Callable[[], Scene],
        react: Callable[[str], None] = lambda name: None,
    ) -> None:
        """`react` is told which control moved, and may set the others before `scene` is called."""
        self.controls = dict(controls)
        self.scene: Scene | None = None
        self.error: str | None = None
        self._make_scene, self._react, self._updating = scene, react, False
        self._screen: Screen | None = None  # nothing is drawn until the explorer is displayed

        self.update(None)
        for name, control in self.controls.items():
            if isinstance(control, widgets.Button):
                control.on_click(lambda _button, name=name: self.update(name))
            else:
                control.observe(partial(self._changed, name), "value")

    @cached_property
    def screen(self) -> Screen:
        """The widgets that show the explorer."""
        self._screen = Screen(self.controls)
        self._redraw()
        return self._screen

    def _changed(self, name: str, change: Any) -> None:
        is_noise = type(change.new) is float and denoised(change.new) == denoised(change.old)
        if not is_noise:
            self.update(name)

    def update(self, moved: str | None) -> None:
        """Draw the scene again, after the control of this name has moved."""
        if self._updating:
            return  # one control is setting another: draw once, when all are in step
        self._updating = True
        try:
            if moved is not None:
                self._react(moved)
            self.scene, self.error = self._make_scene(), None
            self._redraw()
        except Exception as error:  # a callback's traceback would go only to a hidden log
            self.error = _explain(error)
            self._redraw()
        finally:
            self._updating = False

    def _redraw(self) -> None:
        if self._screen and self.error:
            self._screen.show(f"⚠ {self.error}", None)
        elif self._screen and self.scene:
            self._screen.show(self.scene.caption, self.scene.image())

    def __repr__(self) -> str:
        if self.scene is None or self.error:
            return f"<Explorer: {self.error}>"
        return f"<Explorer: {self.scene.still().alt}>"

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        if self.scene is None or self.error:
            return {"text/plain": repr(self)}, {}
        still = self.scene.still()
        data = {"text/plain": f"<Explorer: {still.alt}>", "text/html": still._repr_html_()}
        shell: Any = get_ipython()
        if shell and "image/png" not in shell.display_formatter.active_types:
            return data, {}
        png, about = still._repr_png_()
        return data | {"image/png": base64.b64encode(png).decode()}, {"image/png": about}

    def _ipython_display_(self) -> None:
        """Two outputs: the widget, and a still that it hides for as long as it lives."""
        still, metadata = self._repr_mimebundle_()
        name = f"lk-still-{zlib.crc32(still['text/plain'].encode()):x}"
        titles = ", ".join(dict.fromkeys(map(_title, self.controls.values())))
        invitation = escape(f"Run this cell, after those above, for its controls: {titles}.")
        content = still.get("text/html") or escape(self.error)
        still["text/html"] = f'<div class="{name}"><p><em>{invitation}</em></p>{content}</div>'
        self.screen.hide(name)
        # Written out, as ipywidgets 7 and 8 have no method in common that gives it.
        view = {"version_major": 2, "version_minor": 0, "model_id": self.screen.widget.model_id}
        display({"application/vnd.jupyter.widget-view+json": view}, raw=True)
        display(still, raw=True, metadata=metadata)


def _title(control: widgets.Widget) -> str:
    return "toggles" if isinstance(control, widgets.ToggleButton) else str(control.description)


def _explain(error: Exception) -> str:
    """Return the error with the reader's line that led to it, or else just its words."""
    message = f"{type(error).__name__}: {error}"
    for frame in own_frames(error):
        if frame.line:
            return f"{message}\nin {frame.name}, line {frame.lineno}: {frame.line}"
    return str(error) if type(error) is ValueError else message
