"""Running the lectures, each in a process of its own, to draw their explorers' frames."""

import json
import os
import subprocess
import sys
from collections.abc import Mapping
from multiprocessing.pool import ThreadPool
from pathlib import Path
from tempfile import TemporaryDirectory

from nbformat import NotebookNode
from tqdm import tqdm

from ..course import CourseError
from ..course.destination import Destination
from ..course.handout import Handout
from ..course.notebooks import own_metadata
from .markup import is_explorer

DRAW_FRAMES = "from lecturekit.explorers.frames import main; main()"
MOST_PROCESSES = 8


def add_frames(
    notebooks: Mapping[str, NotebookNode], handout: Handout, place: str
) -> dict[str, bytes]:
    """Note in each explorer's output which script brings it to life, and return the files.

    ``place`` is the folder of the site that they will be in.
    """
    names = [name for name, notebook in notebooks.items() if any(map(_stills, notebook.cells))]
    processes = min(os.cpu_count() or 1, MOST_PROCESSES)
    with TemporaryDirectory() as frames, ThreadPool(processes) as pool:

        def run(name: str) -> None:
            cells = [cell for cell in notebooks[name].cells if cell.cell_type == "code"]
            while not _stills(cells[-1]):
                cells.pop()
            for cell, scripts in zip(cells, _draw(name, cells, handout, frames), strict=True):
                for still, script in zip(_stills(cell), scripts, strict=False):
                    still.metadata.update(frames=script and f"{place}/{script}", game=not script)

        done = pool.imap_unordered(run, names)
        list(tqdm(done, "Running the explorers", len(names), unit="lecture", smoothing=0))
        return {f"{place}/{path.name}": path.read_bytes() for path in Path(frames).iterdir()}


def _stills(cell: NotebookNode) -> list[NotebookNode]:
    return [output for output in cell.get("outputs", []) if is_explorer(output)]


def _draw(
    name: str, cells: list[NotebookNode], handout: Handout, frames: str
) -> list[list[str | None]]:
    """Run ``cells`` in a copy of the course, since they may write files. Return their scripts."""
    orders = [(cell.source, own_metadata(cell).get("live", {})) for cell in cells]
    # There is a process for each core already, so more threads would only wait for each other.
    settings = os.environ | {"OMP_NUM_THREADS": "1", "MPLBACKEND": "agg", "PYTHONUTF8": "1"}
    with TemporaryDirectory() as copy:
        Destination(Path(copy)).write(handout.files)
        result = subprocess.run(
            [sys.executable, "-P", "-c", DRAW_FRAMES, copy, frames],
            input=json.dumps(orders),
            env=settings,
            capture_output=True,
            encoding="utf-8",
        )
    if result.returncode:
        cause = result.stderr.strip()
        raise CourseError(f"Running {name} failed, so nothing was exported.\n{cause}")
    return list(json.loads(result.stdout.splitlines()[-1]))
