"""An explorer's scenes, drawn ahead of time for a page that has no Python behind it.

A frame is what a new explorer shows once its controls are set and then its buttons pressed.
`lecturekit export --live` runs `main`, and site/templates/live.js shows the frames.
"""

import hashlib
import io
import json
import os
import sys
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import ipywidgets as widgets
from IPython.core.interactiveshell import InteractiveShell
from PIL import Image
from traitlets.config import Config

from ..views.pictures import Picture, pixels
from .controls import position, positions
from .explorer import Explorer
from .sweeps import Sweep

# An explorer's share, unless its cell's `live` metadata asks for more.
MOST_FRAMES = 640  # about a minute's drawing
MOST_BYTES = 4_000_000  # if all its frames are the size of the first
MOST_BUTTONS = 3  # with more it is a game, whose course no list of frames can hold


def describe(
    make: Callable[[], Explorer], wanted: Mapping[str, Any], folder: Path
) -> dict[str, Any] | None:
    """Draw an explorer's pictures into `folder`, and say what live.js needs. A game gives None."""
    sweep = Sweep(make, wanted)
    if len(sweep.buttons) > MOST_BUTTONS:
        return None
    names = [name for name in sweep.explorer.controls if name not in sweep.echoes.values()]
    histories, frames = list(sweep.histories()), []
    stored: dict[Picture, str] = {}
    weight = len(_webp(sweep.opening.picture)) if sweep.opening else 1
    budget = min(MOST_FRAMES, MOST_BYTES // weight) // len(histories)
    for setting in sweep.settings(max(budget, 1)):
        for presses in histories:
            sweep.go(setting, presses)
            explorer, scene = sweep.explorer, sweep.explorer.scene
            frame: dict[str, Any] = {
                "controls": [_state(sweep, name) for name in names],
                "presses": "".join(f"{names.index(name)} " for name in presses),
                "caption": f"⚠ {explorer.error}",
            }
            if scene and not explorer.error:
                picture = scene.picture
                if picture not in stored:
                    stored[picture] = _store(_webp(picture), folder, ".webp")
                frame |= {"caption": scene.caption, "alt": picture.alt, "picture": stored[picture]}
                frame["latex"] = scene.formula.latex if scene.formula else ""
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
    size = [max((getattr(p, side) for p in stored), default=1) for side in ("width", "height")]
    return {"controls": controls, "frames": frames, "size": size}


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


def _webp(picture: Picture) -> bytes:
    """In 128 colours, like the PNG in a notebook, but quicker and smaller."""
    image, buffer = pixels(picture).quantize(128, Image.Quantize.FASTOCTREE), io.BytesIO()
    # This method averages the paper with the palest edges, which would leave it off-white.
    image.putpalette([255 if level > 250 else level for level in image.getpalette() or ()])
    image.convert("RGB").save(buffer, "webp", lossless=True, method=4, quality=75)
    return buffer.getvalue()


def _store(content: bytes, folder: Path, ending: str) -> str:
    """Named for its content, so that equal frames are shared and no cache serves a stale one."""
    name = hashlib.sha256(content).hexdigest()[:16] + ending
    (folder / name).write_bytes(content)
    return name


def _as_script(description: dict[str, Any]) -> bytes:
    """A script, because a page that is opened from disk may not fetch data.

    Frames repeat a few states of each control, so those are listed once and then numbered.
    """
    numbers: dict[str, int] = {}
    frames = []
    for frame in description["frames"]:
        keys = map(json.dumps, frame["controls"])
        frames.append(frame | {"controls": [numbers.setdefault(key, len(numbers)) for key in keys]})
    packed = description | {"frames": frames, "states": [json.loads(key) for key in numbers]}
    text = json.dumps(packed, separators=(",", ":"))
    return f"showFrames(document.currentScript, {text});".encode()


def run_cells(cells: list[tuple[str, Any]], folder: Path) -> list[list[str | None]]:
    """Run each cell's source, and return the scripts of its explorers, given its `live` values."""
    shell: Any = InteractiveShell.instance(config=Config(HistoryManager={"enabled": False}))
    shown: list[Explorer] = []
    shell.display_formatter.active_types = ["text/plain"]  # no other picture needs drawing
    shell.display_formatter.ipython_display_formatter.for_type(Explorer, shown.append)

    def explorers_of(source: str) -> list[Explorer]:
        shown.clear()
        result = shell.run_cell(source)
        if error := result.error_before_exec or result.error_in_exec:
            sys.exit(f"The cell\n{source}\nraised {type(error).__name__}: {error}")
        return list(shown)

    def script(source: str, wanted: Any, index: int) -> str | None:
        try:
            frames = describe(lambda: explorers_of(source)[index], wanted, folder)
        except ValueError as error:
            sys.exit(f"The cell\n{source}\ncannot be made live: {error}")
        return _store(_as_script(frames), folder, ".js") if frames else None

    return [
        [script(source, wanted, index) for index in range(len(explorers_of(source)))]
        for source, wanted in cells
    ]


def main() -> None:
    """Arguments: the notebook's folder, and one for the frames. Cells come on standard input."""
    os.chdir(sys.argv[1])
    sys.path.insert(0, "")  # as in a kernel
    print(f"\n{json.dumps(run_cells(json.load(sys.stdin), Path(sys.argv[2])))}")
