"""Our own course, exported once."""

from urllib.parse import unquote, urlsplit

import nbformat
import pytest
from exported import read

import lecturekit as lk
from lecturekit.course.folder import read_course
from lecturekit.course.handout import hand_out
from lecturekit.site.export import export_course

LECTURES = read_course().lectures
OVERFLOWING = """() => Reveal.getSlides().flatMap((slide, index) => {
  Reveal.slide(index);
  const boxes = slide.querySelectorAll(".sheet, .sheet .output:not(.still)");
  const spills = (box) => box.scrollWidth > box.clientWidth + 2
    || (box.matches(".sheet") && box.scrollHeight > box.clientHeight + 2);
  return [...boxes].some(spills) ? [slide.querySelector(".title").textContent] : [];
})"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site à moi")
    export_course(folder, hand_out(read_course()), slides=True)
    return folder


@pytest.fixture(scope="module")
def pages(site):
    return {path.name: read(path) for path in site.glob("*.html")}


def test_every_link_arrives(site, pages):
    assert len(pages) == 2 + 2 * len(LECTURES) > 2
    ids = {name: {each["id"] for each in page(id=True)} for name, page in pages.items()}
    lost = []
    for name, page in pages.items():
        for url in (urlsplit(link["href"]) for link in page("a", href=True)):
            target = unquote(url.path) or name
            if url.scheme:
                continue
            if not (site / target).is_file() or (url.fragment and url.fragment not in ids[target]):
                lost.append((name, url.geturl()))
    assert lost == []


def test_every_exercise_has_its_hint_folded_and_every_section_is_listed(pages):
    lectures = [pages[f"{path.stem}.html"] for path in LECTURES]
    hints = {fold.p.text for page in lectures for fold in page.select("details.hint:not([open])")}
    sources = "".join(path.read_text("utf-8") for path in LECTURES)
    names = [name for name in lk.exercise_names() if f'check(\\"{name}\\"' in sources]
    assert names and {lk.hint(name).text for name in names} <= hints
    for page in lectures:
        assert [a.text for a in page.select(".sections a")] == [h.text for h in page.main("h2")]


def test_every_picture_keeps_its_alt_text(pages):
    for path in LECTURES:
        outputs = [out for cell in nbformat.read(path, 4).cells for out in cell.get("outputs", [])]
        stored = {
            out.metadata["image/png"]["alt"]
            for out in outputs
            # A fold's Markdown is shown. Its PNG, which joins all that it holds, is for LaTeX.
            if "image/png" in out.get("data", {}) and "text/markdown" not in out.data
        }
        shown = {image["alt"] for image in pages[f"{path.stem}.html"]("img")}
        assert stored <= shown and "" not in shown


def test_it_all_fits_a_phone_with_its_maths_typeset(site, offline):
    page = offline(site / "whole-course.html", width=360)
    page.evaluate("document.querySelectorAll('details').forEach((fold) => (fold.open = true))")
    page.add_style_tag(content="math { font-size: 200% }")  # hidden, and wider in some fonts
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert page.evaluate("document.querySelectorAll('mjx-container').length") > 1000
    assert not page.evaluate("document.querySelector('[data-mjx-error], mjx-container [fill=red]')")
    assert "$" not in page.evaluate("document.querySelector('main').innerText")


@pytest.mark.parametrize("path", LECTURES, ids=lambda path: path.stem)
def test_every_chosen_slide_fits(site, offline, path):
    if '"slide_type": "slide"' not in path.read_text("utf-8"):
        pytest.skip("a plain deck's slides scroll")
    assert offline(site / f"{path.stem}.slides.html").evaluate(OVERFLOWING) == []
