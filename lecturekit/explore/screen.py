"""The widgets that show an explorer: controls on top, then a caption and a picture.

They use only what ipywidgets 7 and 8 share, and take their colours from the notebook's theme.
"""

from typing import Any

import ipywidgets as widgets
from traitlets import Unicode

from ..views.pictures import Picture, svg_url
from ..views.style import FULL_WIDTH
from ..views.text import escape
from .controls import Controls, in_rows
from .scenes import CAPTION_TYPE, LINE_HEIGHT, caption_lines

HEIGHT = 640  # what a 1366 × 768 laptop shows of a notebook
_ROW_HEIGHT, _FOOTER_HEIGHT, _BORDERS = 36, 18, 6

# JupyterLab takes the arrow keys for itself, unless they are stopped on their way up the page.
# A field of class lk-submits sends its text as Enter goes down, so its button is pressed after it.
_KEYS = (
    "if (!document.body.lkKeys) { document.body.lkKeys = true; "
    "document.body.addEventListener('keydown', event => event.key?.startsWith('Arrow') "
    "&& event.target.closest('.lk-explorer') && event.stopPropagation()); "
    "document.body.addEventListener('keyup', event => event.key == 'Enter' "
    "&& event.target.closest('.lk-submits')?.nextElementSibling.click()) }"
)
# Shift+Enter scrolls to the next cell, which may leave only an explorer's foot in view.
_FOOTER = (
    f'<div style="font-size:12px; line-height:{_FOOTER_HEIGHT}px; text-align:center; opacity:0.7">'
    "↑ The controls are above the picture. Ctrl+Enter runs this cell without scrolling past them."
    f'</div><style onload="{_KEYS}"></style>'
)


class _Image(widgets.Image):
    # The tooltip is the image's alt text, and the browser's code fails on one with no description.
    description = Unicode("").tag(sync=True)


class Screen:
    """An explorer's widgets, which `widget` holds."""

    def __init__(self, controls: Controls) -> None:
        self._rows = in_rows(controls)
        self._caption_height = 0
        full_width = {"display": "block", "margin": "0", "width": "100%"}
        self.caption = widgets.HTML(layout=full_width)
        self.image = _Image(format="url", layout=full_width | {"object_fit": "contain"})
        self.footer = widgets.HTML(_FOOTER, layout=full_width)
        border = {"border": "1px solid var(--jp-border-color2, #d0d6de)"}
        card = widgets.VBox([self.caption, self.image, self.footer], layout=border)
        row_layout = {"flex_flow": "row wrap", "margin": "0 0 4px"}
        bars = [widgets.HBox([*map(_mounted, row)], layout=row_layout) for row in self._rows]
        self.widget = widgets.VBox([*bars, card], layout={"max_width": f"{FULL_WIDTH + 2}px"})
        self.widget.add_class("lk-explorer")

    def show(self, caption: str, picture: Picture | None) -> None:
        """Show a caption and a picture. With none, the last is hidden but keeps its room."""
        # The height never shrinks, so that the picture stays put whatever is written above it.
        needed = 8 + LINE_HEIGHT * max(2, len(caption_lines(caption))) if caption else 0
        height = self._caption_height = max(self._caption_height, needed)
        self.image.layout.visibility = "visible" if picture else "hidden"
        if picture:
            room = HEIGHT - _ROW_HEIGHT * len(self._rows) - height - _FOOTER_HEIGHT - _BORDERS
            self.image.layout.max_height = f"{min(max(room, HEIGHT // 2), picture.height)}px"
            with self.image.hold_sync():
                self.image.value, self.image.tooltip = svg_url(picture).encode(), picture.alt
        self.caption.value = (
            f'<div role="status" style="height:{height}px; overflow:auto; display:grid; '
            f"align-items:center; text-align:center; padding:0 10px; font-size:{CAPTION_TYPE}px; "
            f'line-height:{LINE_HEIGHT}px"><div>{escape(caption)}</div></div>'
        )

    def hide(self, html_class: str) -> None:
        """Hide the page's elements of this class, for as long as the widget lives."""
        self.footer.value += f"<style>.{html_class} {{ display: none }}</style>"


def _mounted(control: widgets.Widget) -> widgets.Widget:
    """Return the control, with what a slider needs to behave in the browser."""
    if not control.has_trait("readout"):
        return control
    slider = widgets.Box([control, widgets.Box(layout={"display": "none"})])
    slider.layout.display = "contents"

    def rebuild(_change: Any) -> None:
        """Otherwise the keys Home and End would go on using the range that it had at first."""
        slider.children = slider.children[::-1]  # a box rebuilds the children that have moved

    control.observe(rebuild, ["min", "max", "options"])
    if not (isinstance(control, widgets.SelectionSlider) and control.readout):
        return slider
    # Its own readout can be typed into, and ignores what is typed.
    readout = widgets.Label(layout={"min_width": "56px", "margin": "2px 0"})
    widgets.dlink((control, "label"), (readout, "value"), str)
    control.readout = False
    return widgets.HBox([slider, readout], layout={"flex": control.layout.flex})
