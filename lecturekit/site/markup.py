"""A notebook's cells and stored outputs as HTML, for pages and slides to lay out."""

import base64
import io
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

from bs4 import BeautifulSoup, Tag
from bs4.element import NavigableString
from jinja2 import Environment, FileSystemLoader, StrictUndefined
from nbconvert.filters import ansi2html, text_base64
from nbformat import NotebookNode
from PIL import Image

from ..course import CourseError
from ..course.links import MATHS
from ..course.notebooks import own_metadata
from .markdown import highlighted, to_html

HEADINGS = ("h1", "h2", "h3", "h4", "h5", "h6")
# The forms of an output that need no kernel, the richest first, as JupyterLab ranks them.
PICTURE_FORMS = ["image/svg+xml", "image/png", "image/jpeg", "image/gif", "image/webp"]
OUTPUT_FORMS = ["text/html", "text/markdown", "text/latex", *PICTURE_FORMS, "text/plain"]
MACRO = re.compile(r"\\((re)?new(command|environment)|def|let|DeclareMathOperator)\b")


@dataclass(frozen=True)
class Cell:
    """One cell as a run of HTML blocks, with the author's marks."""

    code: str
    """Kept apart from the text or outputs, since its colouring is slow to parse."""
    html: str
    slide_type: str
    slide_title: str
    tags: frozenset[str]

    def blocks(self, *, with_code: bool) -> list[Tag]:
        """Return a fresh copy of them, to take apart."""
        return blocks_in(parse(self.code + self.html if with_code else self.html))


@dataclass(frozen=True, eq=False)
class Lecture:
    """A notebook as HTML. ``name`` is its file name without the ending."""

    name: str
    title: str
    question: str
    cells: list[Cell]

    def html(self, rewrite: Callable[[str], str]) -> str:
        """Return the whole lecture, with ``rewrite`` applied to all but its code."""
        return "\n".join(cell.code + rewrite(cell.html) for cell in self.cells)

    @property
    def definitions(self) -> str:
        """The formulas that define macros, and the style sheets, as HTML."""
        html = "".join(
            cell.html for cell in self.cells if MACRO.search(cell.html) or "<style" in cell.html
        )
        soup = parse(html)
        for listing in soup.select("pre, code"):
            listing.decompose()
        formulas = [match[0] for match in re.finditer(MATHS, soup.get_text(), re.DOTALL)]
        macros = [escape(formula) for formula in formulas if MACRO.search(formula)]
        return " ".join([*macros, *map(str, soup.select("style"))])


def parse(html: str) -> BeautifulSoup:
    return BeautifulSoup(html, "html.parser")


def blocks_in(parent: Tag) -> list[Tag]:
    """The children, with a paragraph put round any loose text."""
    for child in list(parent.children):
        if type(child) is NavigableString and child.text.strip():
            child.wrap(Tag(name="p"))
    return [child for child in parent.children if isinstance(child, Tag)]


def to_lecture(name: str, notebook: NotebookNode) -> Lecture:
    """Return a notebook as HTML, titled by its first heading of the highest level that it has."""
    try:
        cells = [_to_cell(cell) for cell in notebook.cells]
    except CourseError as error:
        raise CourseError(f"{name}.ipynb cannot be exported: {error}") from error
    title = next((each.get_text() for level in HEADINGS for each in headings(cells, level)), name)
    return Lecture(name, title, str(own_metadata(notebook).get("question", "")), cells)


def headings(cells: list[Cell], level: str) -> list[Tag]:
    """Return the headings of one level, such as "h2"."""
    return parse("".join(cell.html for cell in cells if f"<{level}" in cell.html)).select(level)


def is_explorer(output: NotebookNode) -> bool:
    """Whether this is the picture that an explorer leaves for readers who have no kernel."""
    return str(output.get("data", {}).get("text/plain", "")).startswith("<Explorer:")


def _to_cell(cell: NotebookNode) -> Cell:
    tags = frozenset(tag.replace("_", "-") for tag in cell.metadata.get("tags", ()))
    for name in cell.get("attachments", {}):  # a space would end a Markdown address
        cell.source = cell.source.replace(f"attachment:{name}", f"attachment:{quote(name)}")
    soup = parse(TEMPLATES.get_template("cell.html.j2").render(cell=cell, tags=tags))
    for heading in soup.find_all(HEADINGS, id=False):
        heading["id"] = heading.get_text().strip().replace(" ", "-")
    for image in soup.select("img"):
        _embed_attachment(image, cell)
        _frame_picture(image)
        if b"prefers-color-scheme" not in _content(image):
            image["class"] = " ".join([*image.get_attribute_list("class"), "on-white"])
    for heading in soup.select("th"):
        if not heading.get_text().strip():
            heading.name = "td"  # a screen reader would announce a header with no name
    if "jupyter-only" in tags:
        _set_apart(soup)
    slideshow = cell.metadata.get("slideshow")
    slide_type = slideshow.get("slide_type") if isinstance(slideshow, dict) else None
    title = str(cell.metadata.get("slide_title", ""))
    code = ""
    if cell.cell_type == "code" and cell.source.strip() and "remove-input" not in tags:
        code = f'<div class="code">{highlighted(cell.source, "python")}</div>'
    return Cell(code, str(soup), slide_type or "-", title, tags)


def _embed_attachment(image: Tag, cell: NotebookNode) -> None:
    scheme, _, name = str(image.get("src")).partition(":")
    if scheme == "attachment":
        forms = cell.get("attachments", {}).get(unquote(name))
        if not forms:
            raise CourseError(f"the cell\n{cell.source}\nhas no attachment {unquote(name)!r}.")
        form, content = next(iter(forms.items()))
        is_text = content.lstrip().startswith("<")  # SVG may be stored as it is
        image["src"] = f"data:{form};base64,{text_base64(content) if is_text else content}"


def _content(image: Tag) -> bytes:
    """Return the file that an image's address holds, or nothing if it is a link or damaged."""
    try:
        return base64.b64decode(str(image.get("src")).partition(";base64,")[2])
    except ValueError:
        return b""


def _frame_picture(image: Tag) -> None:
    """Make an image that stands alone a block, which tells the style sheets its size."""
    frame = image.parent
    if frame is None or frame.name not in ("p", "div", "details", "[document]"):
        return
    if frame.name in ("details", "[document]"):
        frame = image.wrap(Tag(name="div"))
    elif frame.get_text().strip() or len(frame.select("img")) > 1:
        return
    frame.name, frame["class"] = "div", " ".join([*frame.get_attribute_list("class"), "picture"])
    # Where the size is unknown, as for a linked file, the browser finds it.
    with suppress(ValueError, OSError):
        if not (image.get("width") and image.get("height")):
            width, height = Image.open(io.BytesIO(_content(image))).size
            shown = int(str(image.get("width") or width))
            image["width"], image["height"] = str(shown), str(round(height * shown / width))
        frame["style"] = (
            f"--width: {int(str(image['width']))}; --height: {int(str(image['height']))}"
        )


def _set_apart(soup: BeautifulSoup) -> None:
    """Box a cell that speaks of Jupyter. A heading at its top still belongs to the lecture."""
    box, blocks = Tag(name="div", attrs={"class": "in-notebook"}), blocks_in(soup)
    while blocks and blocks[0].name in HEADINGS:
        blocks.pop(0)
    if blocks:
        box.extend([parse('<a class="label" href="#run-it">In the notebook</a>'), *blocks])
        soup.append(box)


def _richest_form(data: Mapping[str, Any]) -> str:
    return next((form for form in OUTPUT_FORMS if form in data), "")


def css_text(text: str) -> str:
    """Return text as it can stand between quotation marks in a style sheet."""
    return "".join(f"\\{ord(letter):06x}" for letter in text)


TEMPLATES = Environment(
    loader=FileSystemLoader(Path(__file__).with_name("templates")),
    autoescape=True,
    undefined=StrictUndefined,
)
TEMPLATES.tests["explorer"] = is_explorer
TEMPLATES.filters.update(
    ansi=ansi2html,
    base64=text_base64,
    css_text=css_text,
    markdown=to_html,
    picture_in=lambda html: parse(html).img or "",
    richest_form=_richest_form,
)
