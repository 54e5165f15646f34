"""Shared fixtures: a browser, and a small course to try the commands on."""

import os
import shutil

import nbformat
import pytest
from hypothesis import settings
from nbformat import v4

from lecturekit import cli
from lecturekit.course import folder as course_folder

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

CHROMIUM_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")


def find_chromium():
    chosen = os.environ.get("LECTUREKIT_CHROMIUM")
    if chosen:
        return shutil.which(chosen) or pytest.fail(
            f"LECTUREKIT_CHROMIUM is {chosen!r}, which is not a program.", pytrace=False
        )
    for name in CHROMIUM_NAMES:
        if path := shutil.which(name):
            return path
    reason = "No Chromium on PATH. Install it, or set LECTUREKIT_CHROMIUM to its program."
    if os.environ.get("LECTUREKIT_REQUIRE_BROWSER") == "1":
        pytest.fail(reason, pytrace=False)
    pytest.skip(reason)


@pytest.fixture(scope="module")
def browser():
    """A headless Chromium, driven through Playwright's synchronous interface."""
    program = find_chromium()
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        # With no graphics card, Chromium would spend most of its time imitating one.
        flags = ["--disable-quic", "--disable-gpu", "--disable-software-rasterizer"]
        chromium = playwright.chromium.launch(executable_path=program, args=flags)
        yield chromium
        chromium.close()


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    """Files that use a browser are the slow ones, so they start first and no core ends alone."""
    browsing = {item for item in items if "browser" in getattr(item, "fixturenames", ())}
    slow = {item.path for item in browsing}
    # Playwright's event loop runs until its file ends, and kernel clients want their own.
    items.sort(key=lambda item: (item.path not in slow, item.path, item in browsing))


@pytest.fixture
def write_notebook():
    """Write cells to a path. A string stands for a code cell that has not been run."""

    def write(path, *cells):
        cells = [v4.new_code_cell(cell) if isinstance(cell, str) else cell for cell in cells]
        metadata = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
        nbformat.write(v4.new_notebook(cells=cells, metadata=metadata), path)
        return path

    return write


@pytest.fixture
def small_course(tmp_path, monkeypatch, write_notebook):
    """A folder of two lectures and a data file, which the commands take for the originals."""
    folder = tmp_path / "checkout" / "notebooks"
    (folder / "data").mkdir(parents=True)
    (folder / "data" / "puzzle.cnf").write_bytes(b"p cnf 1 1\r\n1 0\r\n")
    write_notebook(folder / "00_start_here.ipynb", v4.new_markdown_cell("# Start here"))
    write_notebook(folder / "01_next.ipynb", v4.new_markdown_cell("# What next"))
    (folder / "course.toml").write_text('title = "A small course"')
    monkeypatch.setattr(course_folder, "BUNDLED_COURSE", folder)
    return folder


@pytest.fixture
def course(small_course):
    """The small course, as the commands read it."""
    return course_folder.read_course(small_course)


@pytest.fixture
def lecturekit_says(capsys):
    """Run a command line, check its exit code, and return all that it printed."""

    def run(*words, status=0):
        capsys.readouterr()
        result = cli.main([str(word) for word in words])
        printed = "".join(capsys.readouterr())
        assert result == status, printed
        return printed

    return run
