"""A small course to export, and a browser with no network to look at it in."""

import pytest
from nbformat.v4 import new_markdown_cell

from lecturekit.course.folder import read_course
from lecturekit.course.handout import hand_out
from lecturekit.site import wheel
from lecturekit.site.export import export_course


@pytest.fixture
def export(small_course, tmp_path, write_notebook, monkeypatch):
    """Export the small course with the given cells as its first lecture."""
    monkeypatch.setattr(wheel, "_package_files", dict)  # test_wheel.py packs the real ones

    def export(*cells, slides=True, live=False):
        cells = [new_markdown_cell(cell) if isinstance(cell, str) else cell for cell in cells]
        if cells:
            write_notebook(small_course / "00_start_here.ipynb", *cells)
        export_course(tmp_path / "site", hand_out(read_course()), slides=slides, live=live)
        return tmp_path / "site"

    return export


@pytest.fixture
def offline(browser):
    """Opens a page and waits until it is laid out. Any error, or request elsewhere, fails."""
    page, faults, homes = browser.new_page(), [], ["file:"]

    def refuse(route):
        faults.append(route.request.url)
        route.abort()

    def note_failure(request):
        if request.failure != "net::ERR_ABORTED":  # leaving a page cancels what it was prefetching
            faults.append((request.url, request.failure))

    page.route(lambda url: not url.startswith(tuple(homes)), refuse)
    page.on("pageerror", lambda error: faults.append(error))
    page.on("requestfailed", note_failure)
    page.on("response", lambda response: response.status >= 400 and faults.append(response.url))
    page.set_default_timeout(120_000)

    def open_page(place, width=1024):
        url = place if isinstance(place, str) else place.as_uri()
        homes.append(url.rpartition("/")[0])
        page.set_viewport_size({"width": width, "height": 768})
        page.goto(url)
        page.wait_for_selector("body[data-ready]", state="attached")
        return page

    yield open_page
    page.close()
    assert faults == []
