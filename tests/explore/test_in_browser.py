"""What only a browser can show: keys reach the controls, and formulas are typeset."""

import io
import re
import shutil
from pathlib import Path

import explored
import ipywidgets as widgets
import nbformat
import numpy as np
import pytest
from explored import move, ready
from lab_driver import command, open_notebook, running_lab, scroll_to_cell
from lecture_code import NOTEBOOKS, cells
from nbformat import v4
from PIL import Image
from playwright.sync_api import expect

WAIT = 60_000
# An explorer for each kind of control, and the control to try.
TRIED = {
    "kickback": "target",
    "phases": "relative",
    "truth_table": "000",
    "reflection": "mark",
    "grover": "k",
    "noise": "p",
}
SHOWN = [*TRIED, "mystery_box", "bernstein_vazirani"]


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with running_lab(tmp_path_factory.mktemp("student")) as details:
        yield details


def open_new_notebook(page, server, name, notebook_cells):
    notebook = v4.new_notebook(cells=notebook_cells)
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(notebook, Path(server["root_dir"]) / name)
    open_notebook(page, server, name)


@pytest.fixture(scope="module")
def page(browser, server):
    """One notebook with all the explorers, run once."""
    shutil.copy(explored.__file__, server["root_dir"])
    code = [v4.new_code_cell(f"from explored import ready\nready({name!r})") for name in SHOWN]
    prose = v4.new_markdown_cell("A long explanation follows.\n\n" * 15)
    with browser.new_page(viewport={"width": 1366, "height": 768}) as page:
        open_new_notebook(page, server, "explorers.ipynb", [*code, prose])
        command(page, "notebook:run-all-cells")
        yield page


def cell_at(page, index):
    scroll_to_cell(page, index)
    return page.locator(f".jp-Notebook .jp-Cell[data-windowed-list-index='{index}']")


def assert_says(cell, text):
    expect(cell.get_by_role("status")).to_contain_text(text, timeout=WAIT)


def assert_shows(cell, scene):
    for line in scene.caption.splitlines():
        assert_says(cell, line)
    picture = cell.locator("img.widget-image")
    expect(picture).to_have_attribute("title", scene.image().alt, timeout=WAIT)
    expect(picture).to_have_js_property("naturalWidth", scene.image().width, timeout=WAIT)


def handle(cell, label):
    named = cell.page.get_by_text(label, exact=True)
    return cell.locator(".widget-slider", has=named).locator(".noUi-handle")


def nudge(cell, twin):
    """Use the keyboard on a control in the page, and make the same move on its twin."""
    if isinstance(twin, widgets.Button | widgets.ToggleButton):
        cell.get_by_role("button", name=twin.description, exact=True).press("Enter")
        twin.click() if hasattr(twin, "click") else setattr(twin, "value", not twin.value)
        return
    if isinstance(twin, widgets.Dropdown):
        cell.get_by_label(twin.description).press("ArrowDown")
    else:
        handle(cell, twin.description).press("ArrowRight")
    trait = "index" if hasattr(twin, "index") else "value"
    setattr(twin, trait, getattr(twin, trait) + 1)


def type_into(field, text):
    field.click(click_count=3)
    field.press_sequentially(text)


@pytest.mark.parametrize("name", TRIED)
def test_each_kind_of_control_answers_the_keyboard(page, name):
    cell, twin = cell_at(page, SHOWN.index(name)), ready(name)
    assert_shows(cell, before := twin.scene)
    nudge(cell, twin.controls[TRIED[name]])
    assert twin.scene != before
    assert_shows(cell, twin.scene)
    expect(cell.locator(".jp-OutputArea img:visible")).to_have_count(1)
    assert cell.locator(".widget-vbox").first.bounding_box()["height"] <= 640
    fits = "box => box.scrollHeight <= box.clientHeight && box.scrollWidth <= box.clientWidth"
    assert cell.get_by_role("status").evaluate(fits)


def test_typed_bits_reach_the_game_and_not_jupyterlabs_shortcuts(page):
    cell = cell_at(page, SHOWN.index("mystery_box"))
    type_into(cell.get_by_label("Input x"), "1000")
    cell.get_by_role("button", name="Classical query").click()
    asked = re.compile(r"f\(1000\) = [01]")
    expect(cell.locator("img.widget-image")).to_have_attribute("title", asked, timeout=WAIT)
    expect(page.locator(".jp-Dialog")).to_have_count(0)


def test_enter_in_the_mystery_box_asks_about_all_that_was_typed(page):
    cell = cell_at(page, SHOWN.index("mystery_box"))
    cell.get_by_role("button", name="New oracle").click()
    picture = cell.locator("img.widget-image")
    expect(picture).to_have_attribute("title", re.compile("Known: nothing"), timeout=WAIT)
    # A kernel that is busy or far away has not yet answered the first key when Enter is pressed.
    page.evaluate(
        """() => { jupyterapp.shell.currentWidget.sessionContext.session.kernel
          .requestExecute({ code: "__import__('time').sleep(1)", silent: true }) }"""
    )
    type_into(cell.get_by_label("Input x"), "0110\n")
    asked = re.compile(r"Known: f\(0110\) = [01]\. Queries: 1 classical")
    expect(picture).to_have_attribute("title", asked, timeout=WAIT)
    type_into(cell.get_by_label("Your guess"), "0101\n")
    assert_says(cell, re.compile("(not|Right: the secret is) 0101"))


def test_up_and_down_on_a_closed_menu_change_its_value_and_not_the_cell(page):
    index, twin = SHOWN.index("kickback"), ready("kickback")
    cell = cell_at(page, index)
    cell.get_by_label("Target").select_option(index=twin.controls["target"].index)
    menu = cell.get_by_label("Control")
    menu.focus()
    for key, control in [("ArrowUp", "1"), ("ArrowDown", "+"), ("ArrowDown", "-")]:
        page.keyboard.press(key)
        assert_shows(cell, move(twin, control=control))
        expect(menu).to_be_focused()
        assert page.evaluate("jupyterapp.shell.currentWidget.content.activeCellIndex") == index


@pytest.mark.parametrize(
    ("name", "control", "last"), [("grover", "N", "256"), ("noise", "p", "0.75")]
)
def test_the_readout_of_a_scale_follows_it_and_cannot_be_typed_into(page, name, control, last):
    cell, twin = cell_at(page, SHOWN.index(name)), ready(name).controls[control]
    handle(cell, twin.description).press("End")
    readout = cell.get_by_text(last, exact=True).locator("visible=true")
    expect(readout).to_have_count(1, timeout=WAIT)
    expect(readout).to_have_js_property("isContentEditable", False)


def test_a_mistyped_secret_gets_plain_words_and_no_picture(page):
    cell = cell_at(page, SHOWN.index("bernstein_vazirani"))
    type_into(cell.get_by_label("Type s"), "012")
    words = "⚠ Type 1 to 8 bits, each 0 or 1, as in 11111111. That was '012'."
    expect(cell.get_by_role("status")).to_have_text(words, timeout=WAIT)
    expect(cell.locator("img.widget-image")).to_be_hidden()
    page.keyboard.press("Backspace")
    assert_says(cell, "Measured 01 ")
    expect(cell.locator("img.widget-image")).to_be_visible()


def test_a_typed_secret_then_the_end_key_then_a_fast_drag(page):
    cell = cell_at(page, SHOWN.index("bernstein_vazirani"))
    type_into(cell.get_by_label("Type s"), "0110\n")
    assert_says(cell, "Measured 0110")
    handle(cell, "Length n").press("End")
    assert_says(cell, "Measured 00000110")
    expect(handle(cell, "Length n")).to_be_focused()
    secret = handle(cell, "Secret s")
    secret.press("End")
    assert_says(cell, "Measured 11111111")
    height = cell.bounding_box()["height"]
    assert cell.locator(".widget-vbox").first.bounding_box()["height"] <= 640

    # One burst of moves, far quicker than any kernel could draw them.
    secret.evaluate(
        """handle => {
          const image = handle.closest(".jp-Cell").querySelector("img");
          window.pictures = 0;
          const counter = new MutationObserver(() => window.pictures++);
          counter.observe(image, { attributeFilter: ["src"] });
          for (let step = 255; step > 11; step--)
            handle.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowLeft" }));
        }"""
    )
    assert_says(cell, "Measured 00001011")
    assert page.evaluate("window.pictures") < 25

    secret.hover()
    page.mouse.down()
    page.mouse.move(0, secret.bounding_box()["y"], steps=30)
    page.mouse.up()
    assert_says(cell, "Measured 00000000")
    expect(cell.get_by_role("button", name="= 0")).to_have_count(8)
    expect(cell.get_by_label("Type s")).to_have_value("00000000")
    assert cell.bounding_box()["height"] == height


def test_after_shift_enter_the_reader_can_see_where_the_controls_are(page):
    cell = cell_at(page, len(SHOWN) - 1)
    cell.locator(".cm-content").click()
    page.keyboard.press("Shift+Enter")
    assert_says(cell, "Measured 1011 ")
    signs = cell.get_by_text("Length n", exact=True), cell.get_by_text("The controls are above")
    is_in_view = """sign => new Promise(resolve => new IntersectionObserver(
      ([entry]) => resolve(entry.isIntersecting)).observe(sign))"""
    assert any(sign.evaluate(is_in_view) for sign in signs)


def paper_and_ink(part):
    """The commonest brightness on the screen, and the one furthest from it."""
    pixels = np.asarray(Image.open(io.BytesIO(part.screenshot())).convert("L"), int).ravel()
    paper = np.bincount(pixels).argmax()
    return paper, pixels[np.abs(pixels - paper).argmax()]


def test_the_picture_and_its_card_follow_the_theme(page):
    for theme, is_light in [("Dark", False), ("Light", True)]:
        command(page, "apputils:change-theme", theme=f"JupyterLab {theme}")
        expect(page.locator("body")).to_have_attribute(
            "data-jp-theme-name", f"JupyterLab {theme}", timeout=WAIT
        )
        expect(page.locator("#jupyterlab-splash")).to_have_count(0, timeout=WAIT)
        cell = cell_at(page, SHOWN.index("phases"))
        for part in (cell.locator("img.widget-image"), cell.get_by_role("status")):
            paper, ink = paper_and_ink(part)
            light, dark = (paper, ink) if is_light else (ink, paper)
            assert light > 200 and dark < 60, theme


def formulas_of(number):
    """The prose and stored outputs of a lecture that hold mathematics, as one Markdown cell."""
    texts = []
    for cell in cells(number):
        if cell.cell_type == "markdown":
            texts.append(cell.source)
        for data in (output.get("data", {}) for output in cell.get("outputs", [])):
            texts.append(data.get("text/markdown") or data.get("text/latex", ""))
    return "\n\n".join(re.sub(r"<img [^>]*>", "", text) for text in texts if "$" in text)


def test_jupyterlab_typesets_every_formula_of_the_course(browser, server):
    lectures = [v4.new_markdown_cell(formulas_of(number)) for number in NOTEBOOKS]
    with browser.new_page() as page:
        open_new_notebook(page, server, "formulas.ipynb", lectures)
        for index, path in enumerate(NOTEBOOKS.values()):
            shown = cell_at(page, index).locator(".jp-MarkdownOutput")
            expect(shown.locator("mjx-container").first, path.name).to_be_attached(timeout=WAIT)
            expect(shown, path.name).not_to_contain_text(re.compile(r"\$|\\\("), timeout=WAIT)
            assert not shown.locator("mjx-merror, mjx-mtext[style*=red]").count(), path.name
