"""Times explorers in a real browser, from a key press to the new picture, beside stock widgets.

With --against, the peer is another checkout of lecturekit, and both run every explorer of that
checkout's lectures that has a slider.
Prints a Markdown table. Needs the `bench` extra, and a Chromium.
"""

import argparse
import os
import shutil
import statistics
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import nbformat
from lab_driver import command, open_notebook, running_lab, scroll_to_cell
from lecture_explorers import explorer_sources
from nbformat import v4
from playwright.sync_api import Page, sync_playwright

PRESSES = 15
CHECKOUT = Path(__file__).resolve().parents[1]
SET_UP = "%matplotlib inline\nimport lecturekit as lk\nfrom explorer_peers import *"
# The kernels of `lecturekit lab` start with this checkout's package already imported.
FROM_CHECKOUT = """import sys
sys.path.insert(0, {0!r})
for name in [name for name in sys.modules if name.startswith("lecturekit")]:
    del sys.modules[name]
assert __import__("lecturekit").__file__.startswith({0!r})
"""
SECRET = "e = lk.explore.bernstein_vazirani(final_state)\ne.controls['length'].value = {}\ne"
# What is drawn, the slider's label (or "" for the first), our cell and the stock peer's.
CASES: list[tuple[str, ...]] = [
    (
        "One plot of 32 bars",
        "Corrupted entries",
        "lk.explore.noise(chances, BAR_SECRET)",
        "stock_bars()",
    ),
    ("Lecture 7, 5 bits", "Secret s", SECRET.format(5), "stock_secret(5)"),
    ("Lecture 7, 8 bits", "Secret s", SECRET.format(8), "stock_secret(8)"),
]
LECTURES = (11, 12, 13, 14, 15)  # those whose explorers are made with `sliders`
SLIDERS = ("secret", "phase", "a", "k", "iterations", "rounds")  # the first that one has is moved
WITHOUT_SLIDERS = ("kickback", "truth_table", "mystery_box", "reflection")
STOPWATCH = """cell => {
  const caption = () => cell.querySelector("[role=status]")?.textContent;
  const before = cell.querySelector("img"), shown = before.src, said = caption();
  let pressed;
  addEventListener("keydown", e => { pressed = e.timeStamp }, { capture: true, once: true });
  window.lap = new Promise((resolve, reject) => {
    setTimeout(() => reject(Error(`No new picture: ${cell.innerText.slice(-200)}`)), 20000);
    const watcher = new MutationObserver(async () => {
      const image = cell.querySelector("img");
      if (!image?.src || (image === before && image.src === shown && caption() === said)) return;
      watcher.disconnect();
      await image.decode().catch(() => image.decode());  // a newer picture may interrupt it
      requestAnimationFrame(() => resolve(performance.now() - pressed));
    });
    watcher.observe(cell, { subtree: true, childList: true, attributes: true });
  });
}"""

NEXT_KEY = """handle => {
  if (handle.ariaValueNow === handle.ariaValueMax) handle.nextKey = "ArrowLeft";
  if (handle.ariaValueNow === handle.ariaValueMin) handle.nextKey = "ArrowRight";
  return handle.nextKey ?? "ArrowRight";
}"""


def lap(page: Page, index: int, label: str) -> float:
    """The wait after an arrow key, on one cell's slider. It turns back at the end."""
    scroll_to_cell(page, index)
    cell = page.locator(f'.jp-Cell[data-windowed-list-index="{index}"]')
    cell.locator("img:visible").wait_for()
    named = page.get_by_text(label, exact=True) if label else None
    handle = cell.locator(".widget-slider", has=named).first.locator(".noUi-handle")
    key = handle.evaluate(NEXT_KEY)
    handle.focus()
    cell.evaluate(STOPWATCH)
    page.wait_for_timeout(600)
    page.keyboard.press(key)
    return float(page.evaluate("window.lap"))


def median_milliseconds(page: Page, count: int, label: str) -> list[float]:
    """For the cells after the first."""
    return in_turns([(page, 1 + cell) for cell in range(count)], label, PRESSES)


def in_turns(cells: list[tuple[Page, int]], label: str, presses: int) -> list[float]:
    """Each cell's median wait. They take turns, so that a busy spell slows them all."""
    turns = [[lap(page, index, label) for page, index in cells] for _ in range(presses)]
    return [statistics.median(laps) for laps in zip(*turns, strict=True)]


def table_row(name: str, runs: list[list[float]]) -> str:
    """Each run holds our time and then the peers'. A share is taken within a run."""
    ours, *peers = zip(*runs, strict=True)
    entries = [name, f"{statistics.median(ours):.0f} ms"]
    for peer in peers:
        shares = [mine / theirs for mine, theirs in zip(ours, peer, strict=True)]
        spread = f"{min(shares):.2f} to {max(shares):.2f}"
        entries.append(f"{statistics.median(peer):.0f} ms")
        entries.append(f"{statistics.median(shares):.2f} ({spread})")
    return f"| {' | '.join(entries)} |"


def lend_peers(server: dict[str, Any]) -> Path:
    """Put the peers where the server's notebooks can import them, and give that folder."""
    for name in ("explorer_peers.py", "pyplot_kit.py"):
        shutil.copy(Path(__file__).with_name(name), server["root_dir"])
    return Path(server["root_dir"])


def lecture_cases(checkout: Path, number: int) -> Iterator[tuple[str, ...]]:
    """Each of a lecture's explorers that has a slider, and its `show` under `interact`."""
    for name, definitions, call in explorer_sources(checkout, number):
        if not any(f".{kind}(" in call for kind in WITHOUT_SLIDERS):
            label = next((label for label in SLIDERS if f" {label}=(" in call), "")
            stock = call.replace("lk.explore.sliders", "stock_sliders")
            yield name, label, f"{definitions}\n{call}", stock


def run_notebook(page: Page, server: dict[str, Any], checkout: Path, sources: list[str]) -> None:
    """Run these cells in a fresh kernel, with the lecturekit of that checkout."""
    first = FROM_CHECKOUT.format(str(checkout)) + SET_UP
    notebook = v4.new_notebook(cells=[v4.new_code_cell(source) for source in [first, *sources]])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    name = f"race-{notebook.cells[0].id}.ipynb"
    nbformat.write(notebook, Path(server["root_dir"]) / name)
    open_notebook(page, server, name)
    command(page, "notebook:run-all-cells")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lectures", nargs="*", type=int, help="time only these lectures")
    parser.add_argument("--runs", type=int, default=5, help="each in a fresh kernel")
    parser.add_argument("--presses", type=int, default=PRESSES, help="in each run")
    parser.add_argument("--against", type=Path, metavar="CHECKOUT", help="race another checkout")
    parser.add_argument("--chromium", default=os.environ.get("LECTUREKIT_CHROMIUM", "chromium"))
    arguments = parser.parse_args()
    program = shutil.which(arguments.chromium) or parser.error("Chromium was not found.")
    rival = arguments.against and arguments.against.resolve()
    if rival and not (rival / "lecturekit" / "__init__.py").is_file():
        parser.error(f"{rival} is not a checkout of lecturekit.")
    lectures = arguments.lectures or (range(19) if rival else LECTURES)
    cases = [] if arguments.lectures else list(CASES)
    cases += [case for number in lectures for case in lecture_cases(rival or CHECKOUT, number)]
    checkouts = [CHECKOUT, rival] if rival else [CHECKOUT]
    peers = ["The other checkout"] if rival else ["Stock `interact`", "An idle widget"]
    with (
        tempfile.TemporaryDirectory() as home,
        running_lab(Path(home)) as server,
        sync_playwright() as playwright,
    ):
        lend_peers(server)
        browser = playwright.chromium.launch(executable_path=program)
        pages = [browser.new_page(viewport={"width": 1280, "height": 1000}) for _ in checkouts]
        print("| Picture | Explorer |", *(f"{peer} | Share |" for peer in peers))
        print("| --- " * (2 + 2 * len(peers)) + "|")
        for name, label, ours, stock in cases:
            sources, runs = [ours] if rival else [ours, stock, f"idle({label!r})"], []
            for _ in range(arguments.runs):
                for page, checkout in zip(pages, checkouts, strict=True):
                    run_notebook(page, server, checkout, sources)
                cells = [(page, 1 + cell) for page in pages for cell in range(len(sources))]
                runs.append(in_turns(cells, label, arguments.presses))
                for page in pages:
                    page.evaluate("jupyterapp.serviceManager.sessions.shutdownAll()")
            print(table_row(name, runs), flush=True)


if __name__ == "__main__":
    main()
