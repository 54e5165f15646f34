import base64
import io
from pathlib import Path

import nbformat
import pytest
from exported import ALT, DECK, PAGE, look, marked, picture, png, prediction, read, showing
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output
from PIL import Image

from lecturekit.course.folder import read_course
from lecturekit.course.handout import hand_out
from lecturekit.site.links import colab_address

WHOLE = "whole-course.html"


@pytest.mark.parametrize(("name", "own"), [(PAGE, "#Here"), (DECK, f"{PAGE}#Here")])
def test_links_lead_to_pages(export, name, own):
    site = export(
        "[a](01_next.ipynb) [b](./01_next.ipynb#What-next) [c](data/puzzle.cnf) [d](#Here) "
        "[e](https://example.org/a.ipynb) [the manual](../docs/manual.md)"
    )
    main_text = read(site / name).main
    assert [link["href"] for link in main_text.select("a")] == [
        "01_next.html",
        "01_next.html#What-next",
        "data/puzzle.cnf",
        own,
        "https://example.org/a.ipynb",
    ]
    assert "the manual" in main_text.text
    assert read(site / "01_next.html").find(id="What-next")
    assert (site / "data" / "puzzle.cnf").read_bytes() == b"p cnf 1 1\r\n1 0\r\n"


def test_each_output_appears_in_its_richest_form_and_text_stays_text(export):
    site = export(
        "# Signs &lt;i&gt; & {{ phases }}",
        picture(30, 20),
        showing({"text/markdown": "| a |\n|--|\n| $x_1 * y_2$ |", "text/plain": "plain"}),
        showing({"text/latex": "$a<b$", "text/plain": "plain"}),
        showing({"text/html": "<em>Right</em>", "text/plain": "plain"}),
        showing({"text/plain": "<Oracle on 3 bits>"}),
        new_code_cell("a<b", outputs=[new_output("stream", text="<i>printed</i>\n")]),
    )
    page = read(site / "00_start_here.html")
    assert (page.img["alt"], page.img["width"]) == (ALT, "30")
    assert (page.td.text, page.em.text) == ("$x_1 * y_2$", "Right")
    outputs = [output.text for output in page.select(".output")]
    assert outputs[2:] == ["$a<b$", "Right", "<Oracle on 3 bits>", "<i>printed</i>"]
    assert "VBox" not in page.text
    assert page.title.text == read(site / "index.html").li.a.text == "Signs <i> & {{ phases }}"


def test_the_background_is_listed_but_is_nobodys_next(small_course, export, write_notebook):
    write_notebook(small_course / "99_background.ipynb", new_markdown_cell("# Background"))
    site = export("# Start")
    turns = [
        [link["href"] for link in read(site / f"{name}.html").select("a[rel]")]
        for name in ("00_start_here", "01_next", "99_background")
    ]
    assert turns == [["01_next.html"], ["00_start_here.html"], []]
    assert read(site / "index.html").find(href="99_background.html")


def test_the_libraries_come_with_their_licences(export):
    files = export("# Start") / "lecturekit-files"
    assert "Apache License" in (files / "mathjax" / "LICENSE").read_text()
    assert "Permission is hereby granted" in (files / "revealjs" / "LICENSE").read_text()
    assert "OPEN FONT LICENSE" in (files / "source-sans-pro" / "LICENSE").read_text("utf-8")


@pytest.mark.parametrize("name", [PAGE, DECK, WHOLE])
def test_tags_remove_cells_inputs_and_outputs(export, name):
    cells = [
        marked(showing({"text/plain": f"out{number}"}, f"in{number}"), None, "show-code", tag)
        for number, tag in enumerate(["remove-cell", "remove-input", "remove-output", "other"])
    ]
    text = read(export(marked("# Gone", None, "remove-cell"), *cells) / name).main.text
    assert [word for word in text.split() if word[-1] in "0123"] == ["out1", "in2", "in3", "out3"]
    assert "Gone" not in text


def test_what_only_makes_sense_in_jupyter_is_set_apart(export):
    page = read(export(marked("## Try it\nRun this cell.", "skip", "jupyter-only")) / PAGE)
    box = page.select_one("h2#Try-it + .in-notebook")
    assert box.p.text == "Run this cell." and page.select_one(box.a["href"])


def test_a_pasted_image_and_a_notebook_with_no_heading_export(export):
    cell = new_markdown_cell("![A sketch](attachment:a.png)")
    cell.attachments = {"a.png": {"image/png": png(20, 10)}}
    site = export(cell, new_code_cell(""), nbformat.v4.new_raw_cell("raw"))
    for name in (PAGE, DECK):
        page = read(site / name)
        assert (page.img["alt"], page.img["height"]) == ("A sketch", "20")
        assert page.title.text == "00_start_here"


def test_the_front_page_is_the_courses_own(export, small_course):
    (small_course / "course.toml").write_text(
        'title = "Qubits <101>"\ndescription = "A & B"\ncore = ["01"]\n'
        'repository = "https://github.com/uni/qubits"'
    )
    export("# Start", marked(picture(30, 20), None, "front-page"))
    notebook = nbformat.read(small_course / "01_next.ipynb", 4)
    notebook.metadata.lecturekit = {"question": "Is a < b?"}
    nbformat.write(notebook, small_course / "01_next.ipynb")
    front = read(export() / "index.html")
    assert (front.h1.text, front.select_one(".lead").text) == ("Qubits <101>", "A & B")
    (core,) = front.select("li:has(.badge)")
    assert (core.a.text, core.select_one(".question").text) == ("What next", "Is a < b?")
    assert front.header.img["alt"] == ALT and "show()" not in front.header.text
    assert front.find(href="https://github.com/uni/qubits")


def test_a_page_offers_its_notebook_and_only_the_data_that_it_reads(export):
    site = export(new_code_cell('lk.data_path("puzzle.cnf")'))
    downloads = [
        (site / link["href"]).read_bytes() for link in read(site / PAGE).select("a[download]")
    ]
    given = hand_out(read_course()).files
    assert downloads == [given["00_start_here.ipynb"], given["data/puzzle.cnf"]]
    assert len(read(site / "01_next.html").select("a[download]")) == 1
    assert not read(site / PAGE).select("a[href^=http]")


def test_an_address_gives_links_to_the_repository_and_colab(export, small_course):
    (small_course.parent / ".git").mkdir()
    (small_course / "course.toml").write_text('repository = "https://github.com/uni/q.git"')
    assert [link["href"] for link in read(export() / PAGE).select("a[href^=http]")] == [
        "https://colab.research.google.com/github/uni/q/blob/main/notebooks/00_start_here.ipynb",
        "https://github.com/uni/q.git",
    ]


@pytest.mark.parametrize(
    ("repository", "notebook", "ending"),
    [
        ("https://github.com/u/q/", "a b.ipynb", "u/q/blob/main/a%20b.ipynb"),
        ("https://github.com/u/q/tree/2027/term/one", "a.ipynb", "u/q/blob/2027/term/one/a.ipynb"),
        ("git@github.com:u/q.git", "a.ipynb", "u/q/blob/main/a.ipynb"),
        ("git+https://github.com/u/q", "a.ipynb", "u/q/blob/main/a.ipynb"),
        ("github.com/u/q", "a.ipynb", "u/q/blob/main/a.ipynb"),
        ("https://gitlab.com/u/q", "a.ipynb", ""),
        ("https://github.com/u/q", "/borrowed/a.ipynb", ""),
    ],
)
def test_colab_is_offered_only_what_it_can_open(tmp_path, repository, notebook, ending):
    (tmp_path / ".git").mkdir()
    address = colab_address(repository, tmp_path, tmp_path / Path(notebook))
    assert address.removeprefix("https://colab.research.google.com/github/") == ending


def test_the_whole_course_links_within_itself(export):
    site = export("# Start\n## What next\n[here](#What-next) [there](01_next.ipynb#What-next)")
    page = read(site / WHOLE)
    targets = [page.find(id=link["href"][1:]) for link in page.main.select("a")]
    assert [target.name for target in targets] == ["article", "article", "h2", "h1"]


def test_svg_and_jpeg_outputs_are_pictures(export, offline):
    svg = '<svg xmlns="http://www.w3.org/2000/svg" width="31" height="9"><text>π</text></svg>'
    jpeg = io.BytesIO()
    Image.new("RGB", (17, 5)).save(jpeg, "jpeg")
    site = export(
        showing({"image/svg+xml": svg, "text/plain": "<SVG>"}),
        showing({"image/jpeg": base64.b64encode(jpeg.getvalue()).decode(), "text/plain": "<JPEG>"}),
    )
    page = offline(site / PAGE)
    assert page.evaluate("[...document.images].map((image) => image.naturalWidth)") == [31, 17]


def test_a_readers_black_drawing_on_nothing_stays_legible_in_the_dark(export, offline):
    svg = '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="40"><circle r="9"/></svg>'
    page = offline(export(showing({"image/svg+xml": svg})) / PAGE)
    page.emulate_media(color_scheme="dark")
    assert look(page.locator("main img").screenshot()) == "dark on white"


@pytest.mark.parametrize("name", [PAGE, WHOLE])
def test_a_handout_has_its_answers_or_not_and_no_navigation(export, offline, name):
    page = offline(export(*prediction()) / name)
    page.evaluate("addEventListener('beforeprint', () => (printed = document.body.innerText))")
    for with_answers in (True, False):
        page.get_by_label("with the folded answers").set_checked(with_answers)
        page.pdf()
        printed = page.evaluate("printed")
        assert [word in printed for word in ("Result", "Since")] == [with_answers] * 2
        assert "Which?" in printed and "Since" not in page.inner_text("body")
    page.emulate_media(media="print")
    assert page.locator(":is(.bar, .turn, button, summary):visible").count() == 0


def test_a_link_arrives_at_its_heading(small_course, export, write_notebook, offline):
    filler = "$$\\frac{1}{\\frac{2}{3}}$$\n\n" * 20
    background = new_markdown_cell(f"# Background\n{filler}## Inner products\n{filler}")
    write_notebook(small_course / "99_background.ipynb", background)
    page = offline(export("[look](99_background.ipynb#Inner-products)") / PAGE)
    page.get_by_role("link", name="look").click()
    page.wait_for_selector("body[data-ready] #Inner-products")
    assert -1 <= page.locator("#Inner-products").bounding_box()["y"] < 100


def test_the_install_line_names_files_that_are_there(export, offline):
    site = export("# Start")
    wanted, listing = (site / "lecturekit-files" / name for name in ("course.txt", "wheel.html"))
    line = offline(site / PAGE).inner_text(".command code")
    assert line == f'%pip install -r "{wanted.as_uri()}" -f "{listing.as_uri()}"'
    assert wanted.exists() and listing.exists()


def test_on_a_phone_a_picture_can_be_enlarged_and_a_long_formula_says_that_it_scrolls(
    export, offline
):
    long = "$$" + " + ".join(["x^2"] * 30) + "$$"
    page = offline(export(picture(760, 200), picture(200, 200), long, "$$x$$") / PAGE, width=360)
    page.get_by_role("button", name="Enlarge").click()
    assert page.evaluate("[...document.images].map((image) => image.width)") == [760, 200]
    assert page.locator(".scroll-cue:visible").count() == 1
    assert page.locator("mjx-container.more-right[tabindex='0']").count() == 1
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_punctuation_stays_on_the_line_of_its_formula(export, offline):
    text = " ".join(f"{'i' * (number % 7)} ($x^{{{number}}}$)," for number in range(80))
    page = offline(export(text) / PAGE, width=360)
    letters_by_line = """() => {
      const lines = {}, range = new Range();
      const paragraph = document.querySelector("main p");
      const walker = document.createTreeWalker(paragraph, NodeFilter.SHOW_TEXT);
      while (walker.nextNode()) {
        const node = walker.currentNode;
        if (node.parentElement.closest("mjx-container")) continue;
        [...node.data].forEach((letter, at) => {
          range.setStart(node, at);
          range.setEnd(node, at + 1);
          (lines[range.getBoundingClientRect().y] ??= []).push(letter.trim());
        });
      }
      return Object.values(lines).map((letters) => letters.join(""));
    }"""
    lines = page.evaluate(letters_by_line)
    assert len(lines) > 5 and "".join(lines).count("(),") == 80
    assert [line for line in lines if line.startswith(")") or line.endswith("(")] == []
