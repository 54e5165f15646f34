"""The second day: a notebook that was run and saved is opened with its kernel long gone."""

import nbformat
import pytest
from lab_driver import command, open_notebook, running_lab
from playwright.sync_api import expect

from lecturekit.course.notebooks import WIDGET_VIEW

NAME, WAIT = "yesterday.ipynb", 60_000
CELL = """import lecturekit as lk
lk.explore.sliders(lambda label: lk.plot_amplitudes(label), label=["-", "+"])"""


@pytest.fixture(scope="module")
def home(browser, tmp_path_factory):
    home = tmp_path_factory.mktemp("student")
    (home / "my-course").mkdir()
    path = home / "my-course" / NAME
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(CELL)])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(notebook, path)
    with running_lab(home) as server, browser.new_page() as page:
        open_notebook(page, server, NAME)
        command(page, "notebook:run-all-cells")
        expect(page.locator("img.widget-image")).to_be_visible(timeout=WAIT)
        command(page, "docmanager:save")
    assert WIDGET_VIEW in path.read_text("utf-8")
    return home


def assert_shows_the_picture_then_comes_alive(page):
    picture = page.locator(".jp-OutputArea img:visible")
    expect(picture).to_have_js_property("naturalWidth", 760, timeout=WAIT)
    expect(page.get_by_text("Run this cell")).to_be_visible()
    errors = page.get_by_text("Error displaying widget").or_(page.get_by_text("Loading widget"))
    count = errors.count()
    command(page, "notebook:run-all-cells")
    expect(page.locator("img.widget-image")).to_be_visible(timeout=WAIT)
    expect(picture).to_have_count(1)
    return count


def test_lecturekit_lab_shows_the_picture_and_no_error(browser, home):
    with running_lab(home) as server, browser.new_page() as page:
        open_notebook(page, server, NAME)
        assert assert_shows_the_picture_then_comes_alive(page) == 0


def test_plain_jupyterlab_shows_the_picture_and_what_to_do(browser, home):
    with running_lab(home, plain=True) as server, browser.new_page() as page:
        open_notebook(page, server, NAME)
        expect(page.get_by_text("Error displaying widget")).to_be_visible(timeout=WAIT)
        assert_shows_the_picture_then_comes_alive(page)
