"""Times lecture 7's exported explorer, from a key press to the new picture, beside stock widgets.

Prints a Markdown table. Needs the `bench` extra, and a Chromium.
"""

import argparse
import os
import shutil
import statistics
import tempfile
from pathlib import Path

import nbformat
from explorers import PRESSES, SET_UP, STOPWATCH, lend_peers, median_milliseconds
from lab_driver import command, open_notebook, running_lab
from nbformat import v4
from playwright.sync_api import Page, sync_playwright

from lecturekit.course.folder import read_course
from lecturekit.course.handout import hand_out
from lecturekit.site.export import export_course

BITS = 5


def exported_milliseconds(page: Page, site: Path, ending: str) -> float:
    """The median wait after the right arrow key, on the secret's slider."""
    page.goto((site / f"07_bernstein_vazirani{ending}").as_uri())
    page.wait_for_selector("body[data-ready]", state="attached")
    explorer = page.locator(".explorer", has_text="Secret s").first
    explorer.evaluate("""explorer => {
      const slide = explorer.closest("section");
      slide ? Reveal.slide(Reveal.getIndices(slide).h, 0, 99) : explorer.scrollIntoView();
    }""")
    length = explorer.get_by_label("Length n")
    for _ in range(BITS - int(length.get_attribute("aria-valuetext") or 0)):
        length.press("ArrowRight")
    if length.get_attribute("aria-valuetext") != str(BITS):
        raise SystemExit(f"The exported explorer does not offer {BITS} bits.")
    explorer.get_by_label("Secret s").press("Home")
    laps = []
    for _ in range(PRESSES):
        page.wait_for_timeout(400)
        explorer.evaluate(STOPWATCH)
        page.keyboard.press("ArrowRight")
        laps.append(page.evaluate("window.lap"))
    return float(statistics.median(laps))


def stock_milliseconds(page: Page, home: Path) -> float:
    with running_lab(home) as server:
        folder = lend_peers(server)
        cells = [v4.new_code_cell(source) for source in (SET_UP, f"stock_secret({BITS})")]
        notebook = v4.new_notebook(cells=cells)
        notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
        nbformat.write(notebook, folder / "race.ipynb")
        open_notebook(page, server, "race.ipynb")
        command(page, "notebook:run-all-cells")
        return median_milliseconds(page, 1, "Secret s")[0]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--chromium", default=os.environ.get("LECTUREKIT_CHROMIUM", "chromium"))
    parser.add_argument("--site", type=Path, help="an export made with --slides --live, to reuse")
    arguments = parser.parse_args()
    program = shutil.which(arguments.chromium) or parser.error("Chromium was not found.")
    with tempfile.TemporaryDirectory() as home, tempfile.TemporaryDirectory() as spare:
        site = (arguments.site or Path(spare)).resolve()
        if not arguments.site:
            export_course(site, hand_out(read_course()), slides=True, live=True, only="07")
        with sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=program)
            page = browser.new_page(viewport={"width": 1280, "height": 1000})
            forms = {"Page": ".html", "Slide": ".slides.html"}
            ours = {form: exported_milliseconds(page, site, forms[form]) for form in forms}
            stock = stock_milliseconds(page, Path(home))
    print(f"| Lecture 7, {BITS} bits | Export | Stock `interact` | Share |")
    print("| --- " * 4 + "|")
    for form, time in ours.items():
        print(f"| {form} | {time:.0f} ms | {stock:.0f} ms | {time / stock:.3f} |")


if __name__ == "__main__":
    main()
