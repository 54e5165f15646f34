"""Times explorers in a real browser, from a key press to the new picture, beside stock widgets.

Prints a Markdown table. Needs the `bench` extra, and a Chromium.
"""

import argparse
import os
import shutil
import statistics
import tempfile
from pathlib import Path

import nbformat
from lab_driver import command, open_notebook, running_lab, scroll_to_cell
from nbformat import v4
from playwright.sync_api import Page, sync_playwright

PRESSES = 15  # each reaches a new value, so that no cache holds its picture
TARGET = 1 / 3
SET_UP = "import lecturekit as lk\nfrom explorer_peers import *"
SECRET = "e = lk.explore.bernstein_vazirani(final_state)\ne.controls['length'].value = {}\ne"
# What is drawn, the slider's label, our cell and the stock cell.
CASES = [
    ("One plot of 32 bars", "Corrupted", "lk.explore.noise(chances, BAR_SECRET)", "stock_bars()"),
    ("Lecture 7, 5 bits", "Secret s", SECRET.format(5), "stock_secret(5)"),
    ("Lecture 7, 8 bits", "Secret s", SECRET.format(8), "stock_secret(8)"),
]
STOPWATCH = """cell => {
  const shown = cell.querySelector("img").src;
  let pressed;
  addEventListener("keydown", e => { pressed = e.timeStamp }, { capture: true, once: true });
  window.lap = new Promise(resolve => {
    const watcher = new MutationObserver(async () => {
      const image = cell.querySelector("img");
      if (!image?.src || image.src === shown) return;
      watcher.disconnect();
      await image.decode();
      requestAnimationFrame(() => resolve(performance.now() - pressed));
    });
    watcher.observe(cell, { subtree: true, childList: true, attributes: true });
  });
}"""


def median_milliseconds(page: Page, index: int, label: str) -> float:
    """The median wait after the right arrow key, on the slider of one cell."""
    scroll_to_cell(page, index)
    cell = page.locator(".jp-Notebook .jp-Cell").nth(index)
    cell.locator("img").wait_for()
    cell.locator(".widget-slider", has_text=label).locator(".noUi-handle").focus()
    laps = []
    for _ in range(PRESSES):
        page.wait_for_timeout(400)
        cell.evaluate(STOPWATCH)
        page.keyboard.press("ArrowRight")
        laps.append(page.evaluate("window.lap"))
    return float(statistics.median(laps))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--chromium", default=os.environ.get("LECTUREKIT_CHROMIUM", "chromium"))
    program = shutil.which(parser.parse_args().chromium) or parser.error("Chromium was not found.")
    sources = [SET_UP, *(source for case in CASES for source in case[2:])]
    with (
        tempfile.TemporaryDirectory() as home,
        running_lab(Path(home)) as server,
        sync_playwright() as playwright,
    ):
        folder = Path(server["root_dir"])
        shutil.copy(Path(__file__).with_name("explorer_peers.py"), folder)
        notebook = v4.new_notebook(cells=[v4.new_code_cell(source) for source in sources])
        notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
        nbformat.write(notebook, folder / "race.ipynb")
        browser = playwright.chromium.launch(executable_path=program)
        page = browser.new_page(viewport={"width": 1280, "height": 1000})
        open_notebook(page, server, "race.ipynb")
        command(page, "notebook:run-all-cells")
        print("| Picture | Explorer | Stock `interact` | Share | Target | Result |")
        print("| --- " * 6 + "|")
        for row, (name, label, *_) in enumerate(CASES):
            ours, stock = (median_milliseconds(page, 2 * row + side, label) for side in (1, 2))
            verdict = "met" if ours / stock <= TARGET else "missed"
            times = f"{ours:.0f} ms | {stock:.0f} ms | {ours / stock:.2f}"
            print(f"| {name} | {times} | ≤ {TARGET:.2f} | {verdict} |", flush=True)


if __name__ == "__main__":
    main()
