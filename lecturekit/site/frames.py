"""An explorer's scenes, drawn ahead of time for a page that has no Python behind it.

A frame is what a new explorer shows once its controls are set and then its buttons pressed.
templates/live.js shows the frames.
"""

import base64
import gzip
import json
import os
import sys
from collections.abc import Callable, Mapping
from typing import Any

import ipywidgets as widgets
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

import lecturekit as lk

from ..course import CourseError
from ..explore.controls import position, positions
from ..explore.explorer import Explorer
from .sweeps import Sweep

# Whatever is loaded now, a fork server loads once for all the lectures.
PUBLIC_NAMES = [getattr(lk, name) for name in lk.__all__]
MOST_FRAMES = 640  # for an explorer, unless its cell's `live` metadata asks for more
MOST_BUTTONS = 3  # with more it is a game, whose course no list of frames can hold


def draw_frames(folder: str, cells: list[tuple[str, Any]]) -> list[list[bytes | None]]:
    """Run each cell's source in ``folder``, and return the scripts of its explorers.

    Each cell comes with its `live` metadata. This takes over the process that calls it.
    """
    os.chdir(folder)
    sys.path.insert(0, "")  # as in a kernel
    sys.stdout = sys.stderr = open(os.devnull, "w", encoding="utf-8")  # noqa: SIM115
    shell: Any = InteractiveShell.instance(config=Config(HistoryManager={"enabled": False}))
    shown: list[Explorer] = []
    shell.display_formatter.active_types = ["text/plain"]  # no other picture needs drawing
    shell.display_formatter.ipython_display_formatter.for_type(Explorer, shown.append)

    def explorers_of(source: str) -> list[Explorer]:
        shown.clear()
        result = shell.run_cell(source)
        if error := result.error_before_exec or result.error_in_exec:
            raise CourseError(f"The cell\n{source}\nraised {type(error).__name__}: {error}")
        return list(shown)

    def script(source: str, wanted: Any, index: int) -> bytes | None:
        try:
            description = describe(lambda: explorers_of(source)[index], wanted)
        except ValueError as error:
            raise CourseError(f"The cell\n{source}\ncannot be made live: {error}") from None
        return _as_script(description) if description else None

    return [
        [script(source, wanted, index) for index in range(len(explorers_of(source)))]
        for source, wanted in cells
    ]


def describe(make: Callable[[], Explorer], wanted: Mapping[str, Any]) -> dict[str, Any] | None:
    """Return what live.js needs to show an explorer, or None for a game.

    Frames repeat most lines of their SVG, and a few states of each control. So each of those is
    listed once, among the "pieces", and a frame gives their numbers.
    """
    sweep = Sweep(make, wanted)
    if len(sweep.buttons) > MOST_BUTTONS:
        return None
    names = [name for name in sweep.explorer.controls if name not in sweep.echoes.values()]
    histories, frames, size = list(sweep.histories()), [], [1, 1]
    pieces: dict[str, int] = {}

    def numbers(texts: list[str]) -> list[int]:
        return [pieces.setdefault(text, len(pieces)) for text in texts]

    for setting in sweep.settings(max(MOST_FRAMES // len(histories), 1)):
        for presses in histories:
            sweep.go(setting, presses)
            error, scene = sweep.explorer.error, sweep.explorer.scene
            frame: dict[str, Any] = {
                "controls": numbers([json.dumps(_state(sweep, name)) for name in names]),
                "presses": "".join(f"{names.index(name)} " for name in presses),
                "caption": f"⚠ {error}",
            }
            if scene and not error:
                image = scene.image()
                size = [max(size[0], image.width), max(size[1], image.height)]
                lines = numbers(image.svg().split("\n"))
                frame |= {"caption": scene.caption, "alt": image.alt, "lines": lines}
            frames.append(frame)
    controls = [
        {
            "kind": _kind(sweep.explorer.controls[name]),
            "start": sweep.start.get(name, 0),
            "rank": sweep.swept.index(name) if name in sweep.swept else None,
            "cut": name in sweep.cut,
        }
        for name in names
    ]
    return {"controls": controls, "frames": frames, "size": size, "pieces": list(pieces)}


def _as_script(description: dict[str, Any]) -> bytes:
    """Return a script, because a page that is opened from disk may not fetch data."""
    packed = gzip.compress(json.dumps(description, separators=(",", ":")).encode(), 6, mtime=0)
    return b'showFrames(document.currentScript, "%b");' % base64.b64encode(packed)


def _kind(control: widgets.Widget) -> str:
    if isinstance(control, widgets.Button):
        return "button"
    if not positions(control):
        return "text"
    if positions(control) == (False, True):
        return "checkbox"
    is_menu = hasattr(control, "options") and not isinstance(control, widgets.SelectionSlider)
    return "select" if is_menu else "range"


def _state(sweep: Sweep, name: str) -> dict[str, Any]:
    control = sweep.explorer.controls[name]
    value = getattr(control, "label", getattr(control, "value", ""))
    if name in sweep.echoes and not getattr(control, "readout", True):
        value = position(sweep.explorer.controls[sweep.echoes[name]])
    text = f"{value:.6g}" if isinstance(value, float) else str(value)
    hidden = control.layout.visibility == "hidden" or control.layout.display == "none"
    return {
        "at": position(control) if positions(control) else 0,
        "label": getattr(control, "description", ""),
        "text": "" if isinstance(value, bool) else text,
        "off": getattr(control, "disabled", False),
        "hidden": hidden,
    }
