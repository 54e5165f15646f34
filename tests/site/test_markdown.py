"""The export reads Markdown as JupyterLab does."""

import pytest
from exported import DECK, PAGE, marked, png, read
from nbformat.v4 import new_markdown_cell

from lecturekit.course import CourseError

ERRORS = "document.querySelectorAll('[data-mjx-error], mjx-container [fill=red]').length"


@pytest.mark.parametrize(
    ("markdown", "selector", "text"),
    [
        ("| a | b |\n|--|--|\n| $|0\\rangle$ | c |", "td", "$|0\\rangle$"),
        ("<details>Since $0<p<1$, and $a>b$.</details>", "details", "Since $0<p<1$, and $a>b$."),
        ("> No.\n>\n> | a |\n> | :-- |\n> | $x_1 * y_2$ |", "blockquote td", "$x_1 * y_2$"),
        ("1. No.\n\n   | a |\n   | :-- |\n   | $x_1 * y_2$ |", "li td", "$x_1 * y_2$"),
        ("Steps:\n- one $a_1$\n- two $a_2$", "li", "one $a_1$"),
        (
            "\\begin{align}a_1 &= b_1 \\\\\n- c\\end{align}",
            "p",
            "\\begin{align}a_1 &= b_1 \\\\\n- c\\end{align}",
        ),
        ("\\\\(a_1 * b_1 * c\\\\)", "p", "\\(a_1 * b_1 * c\\)"),
        ("$\\text{if $a$} *b*$", "p", "$\\text{if $a$} *b*$"),
        ("`$` and *a* and `$`", "em", "a"),
        ("\\$5 and *a* and \\$6", "em", "a"),
        ("Run start.py, or see https://example.org.", "a", "https://example.org"),
    ],
)
def test_maths_is_taken_out_before_markdown_is_read(export, markdown, selector, text):
    assert read(export(markdown) / PAGE).main.select_one(selector).text == text


def test_a_notebook_that_opens_with_a_lower_heading_is_titled_by_it(export):
    assert read(export("## Signs\n### Later") / PAGE).title.text == "Signs"


@pytest.mark.parametrize(
    "markdown",
    [
        '<img src="attachment:a b.png" width="60">',
        "![a](attachment:a%20b.png)",
        "![a](attachment:a b.png)",
    ],
)
def test_an_attachment_is_shown_or_its_cell_is_named(export, markdown):
    cell = new_markdown_cell(markdown, attachments={"a b.png": {"image/png": png(20, 10)}})
    assert read(export(cell) / PAGE).img["src"] == f"data:image/png;base64,{png(20, 10)}"
    with pytest.raises(CourseError, match="(?s)00_start_here.*absent.png"):
        export("![a](attachment:absent.png)")


def test_macros_and_styles_are_each_lectures_own(export, offline, small_course, write_notebook):
    second = "# Two\n<span class=mine>$\\ket{0}$ $\\mine$</span>"
    write_notebook(small_course / "01_next.ipynb", new_markdown_cell(second))
    definitions = (
        "$\\newcommand{\\mine}{m} \\renewcommand{\\ket}[1]{k}$\n<style>.mine { color: red }</style>"
    )
    site = export(marked(definitions, "skip"), "# One\n<span class=mine>$\\ket{0}$ $\\mine$</span>")
    colours = "[...document.querySelectorAll('.mine')].map((each) => getComputedStyle(each).color)"
    deck = offline(site / DECK)
    assert (deck.evaluate(ERRORS), deck.evaluate(colours)) == (0, ["rgb(255, 0, 0)"])
    book = offline(site / "whole-course.html")
    assert [colour == "rgb(255, 0, 0)" for colour in book.evaluate(colours)] == [True, False]
    assert book.locator(".mine math").all_text_contents() == ["k", "m", "|0⟩", "\\mine"]


def test_a_long_line_in_a_fenced_block_scrolls(export, offline):
    page = offline(export(f"```\n{'long ' * 80}\n```\n\n    {'long ' * 80}") / PAGE, width=360)
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    page.locator(".scroll-cue").nth(1).wait_for()
