"""A student reopens a lecture in JupyterLab, and starts in the middle."""

from lab_driver import command, open_notebook, running_lab
from playwright.sync_api import expect

from lecturekit.course.copies.progress import read_progress
from lecturekit.course.handout import hand_out

WAIT = 60_000
STUB = 'one = ...\nlk.check("one", one)'


def test_they_are_told_what_to_run_and_have_not_failed(browser, course, tmp_path, write_notebook):
    home = tmp_path / "student"
    home.mkdir()
    write_notebook(course.folder / "01_next.ipynb", "import math as lk", STUB)
    with running_lab(home, "--course", str(course.folder)) as server, browser.new_page() as page:
        work = home / "my-course"
        answer = STUB.replace("...", "1")
        write_notebook(work / "01_next.ipynb", "import math as lk", answer, "misspelt")
        open_notebook(page, server, "01_next.ipynb")
        cells = page.locator(".jp-Notebook .jp-Cell")
        for index in (2, 1):
            cells.nth(index).locator(".jp-InputPrompt").click()
            command(page, "notebook:run-cell")
        expect(cells.nth(1)).to_contain_text("Run All Above Selected Cell", timeout=WAIT)
        expect(cells.nth(2)).to_contain_text("NameError", timeout=WAIT)
        expect(cells.nth(2)).not_to_contain_text("Run All Above")
        command(page, "docmanager:save")
    assert "NameError" in (work / "01_next.ipynb").read_text("utf-8")
    assert read_progress(work, hand_out(course)).statuses == {"one": "not checked"}
