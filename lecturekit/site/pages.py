"""The site's pages: the front, the whole course, and for each lecture a page and a deck."""

from dataclasses import dataclass
from typing import Any

from ..course.folder import Course
from .assets import ASSETS
from .decks import to_slides
from .links import as_chapter, relink, web_address
from .markup import TEMPLATES, Lecture, headings

APPENDIX = "99"  # how a notebook's name starts if it is for look-up, and is nobody's "next"


@dataclass(frozen=True, eq=False)
class Entry:
    """A lecture, and the addresses of its forms. Those that it lacks are empty."""

    lecture: Lecture
    page: str
    deck: str
    notebook: str
    colab: str
    data: list[str]
    is_core: bool


@dataclass(frozen=True)
class Site:
    """All that the templates know. The strings are paths in the site."""

    course: Course
    entries: list[Entry]
    data: list[str]
    index: str
    whole: str
    live: bool

    def pages(self) -> dict[str, bytes]:
        """Return every page, by its name."""
        pages = {self.index: self._front(), self.whole: self._whole()}
        for entry in self.entries:
            pages[entry.page] = self._page(entry)
            if entry.deck:
                pages[entry.deck] = self._deck(entry)
        return {name: page.encode() for name, page in pages.items()}

    def _front(self) -> str:
        for entry in self.entries:
            for cell in entry.lecture.cells:
                if "front-page" in cell.tags:
                    html = "".join(map(str, cell.blocks(with_code=False)))
                    showpiece = {"entry": entry, "html": self._relink(html, home=entry.page)}
                    return self._render("index", showpiece=showpiece)
        return self._render("index", showpiece=None)

    def _whole(self) -> str:
        return self._render(
            "whole", chapters=[self._chapter(each.lecture) for each in self.entries]
        )

    def _chapter(self, lecture: Lecture) -> str:
        names = [entry.lecture.name for entry in self.entries]
        return lecture.html(lambda html: self._relink(as_chapter(html, lecture.name, names)))

    def _page(self, entry: Entry) -> str:
        chain = [each for each in self.entries if not each.lecture.name.startswith(APPENDIX)]
        previous = dict(zip(chain[1:], chain, strict=False))
        following = dict(zip(chain, chain[1:], strict=False))
        return self._render(
            "page",
            entry=entry,
            html=entry.lecture.html(self._relink),
            sections=[each for each in headings(entry.lecture.cells, "h2") if each.get("id")],
            previous=previous.get(entry),
            following=following.get(entry),
        )

    def _deck(self, entry: Entry) -> str:
        # A deck leaves out much that is linked to, so its links lead to the pages.
        slides = self._render("slides", slides=to_slides(entry.lecture))
        return self._render("deck", entry=entry, slides=self._relink(slides, home=entry.page))

    def _relink(self, html: str, home: str = "") -> str:
        targets = {name: name for name in self.data}
        targets |= {f"{entry.lecture.name}.ipynb": entry.page for entry in self.entries}
        return relink(html, targets, home=home)

    def _render(self, template: str, **values: Any) -> str:
        return TEMPLATES.get_template(f"{template}.html.j2").render(
            vars(self), assets=ASSETS, repository=web_address(self.course.repository), **values
        )
