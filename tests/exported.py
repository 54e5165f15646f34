"""Making cells to export, and reading the result."""

import base64
import io

import numpy as np
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output
from PIL import Image

ALT = 'Bars for |0⟩ & "1" <b>'
PAGE, DECK = "00_start_here.html", "00_start_here.slides.html"


def read(path):
    return BeautifulSoup(path.read_text("utf-8"), "html.parser")


def look(screenshot):
    """Whether it shows light marks on dark paper, or dark marks on white."""
    levels = np.asarray(Image.open(io.BytesIO(screenshot)).convert("L"))
    if np.mean(levels < 60) > 0.7 and levels.max() > 190:
        return "light on dark"
    return "dark on white" if np.mean(levels > 240) > 0.7 and levels.min() < 90 else "neither"


def marked(cell, slide_type=None, *tags, **metadata):
    """A cell with an author's marks. A string stands for Markdown."""
    cell = new_markdown_cell(cell) if isinstance(cell, str) else cell
    cell.metadata.update(metadata, tags=list(tags))
    if slide_type:
        cell.metadata.slideshow = {"slide_type": slide_type}
    return cell


def showing(data, source="show()", **metadata):
    return new_code_cell(source, outputs=[new_output("display_data", data, metadata=metadata)])


def png(width, height):
    file = io.BytesIO()
    Image.new("RGB", (2 * width, 2 * height), "teal").save(file, "png")
    return base64.b64encode(file.getvalue()).decode()


def picture(width, height):
    data = {
        "application/vnd.jupyter.widget-view+json": {"model_id": "gone"},
        "image/png": png(width, height),
        "text/plain": "VBox()",
    }
    return showing(data, **{"image/png": {"alt": ALT, "width": width}})


def drawn(shown):
    """A cell with the output that one of our pictures leaves."""
    return showing({"text/html": shown._repr_html_(), "text/plain": repr(shown)})


def folded(markdown):
    fold = f"<details><summary>Show the result</summary>\n\n{markdown}\n\n</details>"
    return showing({"text/markdown": fold})


def prediction():
    return [
        "# Title\n> **Predict.** Which?",
        folded("Result $x_1 * y_2$"),
        "<details><summary>Why</summary>\n\nSince $a<b$.\n\n</details>\n\n## Later\nMore.",
    ]
