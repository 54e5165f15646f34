"""Times each lecture from a fresh kernel, beside the same lecture in another checkout.

Prints a Markdown table. It needs Linux, whose kernel reports the peak.
"""

import argparse
import os
import time
from pathlib import Path

import nbclient
import nbformat
import numpy as np
from nbformat import v4

CHECKOUT = Path(__file__).resolve().parents[1]
PEAK = "import resource; print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)"


def run(checkout: Path, number: int) -> tuple[float, float]:
    """Return the seconds that a lecture takes, and the kernel's peak megabytes."""
    path = next(checkout.glob(f"notebooks/{number:02}_*.ipynb"))
    os.environ["PYTHONPATH"] = str(checkout)
    notebook = nbformat.read(path, as_version=4)
    notebook.cells.append(v4.new_code_cell(PEAK))
    began = time.perf_counter()
    nbclient.execute(notebook, cwd=str(path.parent), timeout=300)
    return time.perf_counter() - began, int(notebook.cells[-1].outputs[0].text) * 1024 / 1e6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("against", type=Path, metavar="CHECKOUT")
    parser.add_argument("lectures", nargs="*", type=int, default=range(19))
    parser.add_argument("--runs", type=int, default=3)
    arguments = parser.parse_args()
    checkouts = CHECKOUT, arguments.against.resolve()
    print("| Lecture | Time | The other | Share | Peak memory |\n" + "| --- " * 5 + "|")
    for number in arguments.lectures:
        runs = [[run(each, number) for each in checkouts] for _ in range(arguments.runs)]
        (ours, peak), (theirs, _) = np.median(runs, axis=0)
        times = f"{ours:.1f} s | {theirs:.1f} s | {ours / theirs:.2f}"
        print(f"| {number} | {times} | {peak:.0f} MB |", flush=True)


if __name__ == "__main__":
    main()
