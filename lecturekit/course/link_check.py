"""Finding the links and pictures in a notebook that lead nowhere."""

import re
from pathlib import Path
from urllib.parse import unquote

from ..data import BUNDLED_COURSE
from .links import addresses_in, linked_file, without_links
from .notebooks import Cell, Notebook, read_notebook, source


def dead_links(notebook: Notebook, path: Path) -> list[str]:
    """Return a sentence for each dead link in the notebook at ``path``."""
    return [
        f"cell {number} has a dead link: {address}"
        for number, cell in enumerate(notebook["cells"], 1)
        for address in addresses_in(cell)
        if not _arrives(address, cell, path)
    ]


def _arrives(address: str, cell: Cell, path: Path) -> bool:
    if address.startswith("attachment:"):
        return unquote(address.removeprefix("attachment:")) in cell.get("attachments", {})
    name = linked_file(address, path.name)
    if not name:
        return True
    if name.startswith(("/", "..")):
        return False  # students get nothing from outside the course's folder
    if not name.endswith(".ipynb"):
        return (path.parent / name).is_file() or name == "data"
    # A link to a lecture of ours is sound even if this course leaves it out: it becomes text.
    targets = [
        folder / name for folder in (path.parent, BUNDLED_COURSE) if (folder / name).exists()
    ]
    anchor = _letters(unquote(address.partition("#")[2]))
    return bool(targets) and (not anchor or anchor in _anchors(read_notebook(targets[0])))


def _anchors(notebook: Notebook) -> set[str]:
    """Return the headings and ids that a link can name, without their markup and punctuation."""
    prose = "\n".join(source(cell) for cell in notebook["cells"] if cell["cell_type"] == "markdown")
    found = re.findall(r"""^#+ (.*)|<\w+\s[^>]*?\b(?:id|name)=["'](.*?)["']""", prose, re.MULTILINE)
    return {_letters(without_links(heading or name, bool)) for heading, name in found}


def _letters(text: str) -> str:
    return re.sub(r"<[^<>]*>|[\W_]", "", text)
