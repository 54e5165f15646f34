"""The course as linked HTML pages and as slides, from the outputs stored in the notebooks."""

import copy
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from urllib.parse import unquote, urlsplit

from bs4 import BeautifulSoup
from jinja2 import Environment, FileSystemLoader, StrictUndefined
from nbconvert import HTMLExporter

from . import originals
from .copying import Report, deliver
from .notebooks import read_notebook

INDEX = "index.html"
PAGE, SLIDES = ".html", ".slides.html"
TEMPLATES = Path(__file__).with_name("templates")
# The richest form of an output that needs no kernel. A picture comes first: it has alt text.
OUTPUT_FORMS = ["image/png", "text/html", "text/markdown", "text/latex", "text/plain"]


@dataclass(frozen=True)
class Lecture:
    """A notebook as HTML: its file name without the ending, its first heading, its cells."""

    name: str
    title: str
    cells: BeautifulSoup


def export_course(folder: Path, *, slides: bool = False) -> Report:
    """Write an index, a page for each lecture and the data files, and slides if asked."""
    files = originals.course_files()
    lectures = _convert(originals.lectures())
    templates = Environment(
        loader=FileSystemLoader(TEMPLATES), autoescape=True, undefined=StrictUndefined
    )
    templates.globals.update(lectures=lectures, slides=slides)

    pages = {INDEX: templates.get_template("index.html.j2").render()}
    for ending in (PAGE, SLIDES) if slides else (PAGE,):
        template = templates.get_template(f"lecture{ending}.j2")
        for number, lecture in enumerate(lectures):
            cells = _relink(lecture.cells, files, ending)
            pages[lecture.name + ending] = template.render(
                lecture=lecture, number=number, cells=cells
            )

    data = {name: path.read_bytes() for name, path in files.items() if path.suffix != ".ipynb"}
    return deliver(
        data | {name: text.encode() for name, text in pages.items()}, folder, beside=True
    )


def _convert(paths: list[Path]) -> list[Lecture]:
    exporter = HTMLExporter(
        template_file="cells.html.j2",
        extra_template_paths=[str(TEMPLATES)],
    )
    lectures = []
    for path in paths:
        html, _ = exporter.from_notebook_node(read_notebook(path), {"forms": OUTPUT_FORMS})
        cells = BeautifulSoup(html, "html.parser")
        for pilcrow in cells.select("a.anchor-link"):
            pilcrow.decompose()
        title = cells.h1.get_text() if cells.h1 else path.stem
        lectures.append(Lecture(path.stem, title, cells))
    return lectures


def _relink(cells: BeautifulSoup, files: Collection[str], ending: str) -> str:
    """Point links to notebooks at their exports, and reduce links that would dangle to text."""
    cells = copy.copy(cells)
    for link in cells.select("a[href]"):
        url = urlsplit(str(link["href"]))
        if url.scheme or url.netloc or not url.path:
            continue
        target = PurePosixPath(unquote(url.path))
        if str(target) not in files:
            link.unwrap()
        elif target.suffix == ".ipynb":
            link["href"] = url._replace(path=url.path.removesuffix(".ipynb") + ending).geturl()
    return str(cells)
