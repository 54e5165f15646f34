"""Running the lectures, each in a process of its own, to draw their explorers' frames."""

import json
from collections.abc import Mapping
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from pathlib import Path
from tempfile import TemporaryDirectory

from nbformat import NotebookNode
from tqdm import tqdm

from ..course import CourseError
from ..course.destination import Destination, file_hash
from ..course.handout import Handout
from ..course.notebooks import own_metadata
from ..course.processes import core_count, process_context
from .markup import is_explorer

MOST_PROCESSES = 8


def add_frames(
    notebooks: Mapping[str, NotebookNode], handout: Handout, place: str
) -> dict[str, bytes]:
    """Note in each explorer's output which script brings it to life, and return the scripts.

    ``place`` is the folder of the site that they will be in.
    """
    files = {}

    def run(name: str) -> None:
        cells = [cell for cell in notebooks[name].cells if cell.cell_type == "code"]
        while not _stills(cells[-1]):
            cells.pop()
        for cell, scripts in zip(cells, _scripts(name, cells, handout), strict=True):
            for still, script in zip(_stills(cell), scripts, strict=False):
                still.metadata["game"] = not script
                if script:  # named for its content, so that no cache serves a stale one
                    still.metadata["frames"] = f"{place}/{file_hash(script)[:16]}.js"
                    files[still.metadata["frames"]] = script

    names = [name for name, notebook in notebooks.items() if any(map(_stills, notebook.cells))]
    with ThreadPoolExecutor(min(core_count(), MOST_PROCESSES)) as pool:
        list(tqdm(pool.map(run, names), "Running the explorers", len(names), unit="lecture"))
    return files


def _stills(cell: NotebookNode) -> list[NotebookNode]:
    return [output for output in cell.get("outputs", []) if is_explorer(output)]


def _scripts(name: str, cells: list[NotebookNode], handout: Handout) -> list[list[bytes | None]]:
    """Run the cells in a copy of the course, since they may write files."""
    from .frames import draw_frames  # it loads PennyLane, which takes seconds

    orders = [(cell.source, own_metadata(cell).get("live", {})) for cell in cells]
    orders = json.loads(json.dumps(orders))  # or each process would spend seconds loading nbformat
    context = process_context(draw_frames.__module__)
    with TemporaryDirectory() as copy, ProcessPoolExecutor(1, context) as process:
        Destination(Path(copy)).write(handout.files)
        try:
            return process.submit(draw_frames, copy, orders).result()
        except (CourseError, BrokenProcessPool) as error:
            raise CourseError(f"Running {name} failed, so nothing was exported.\n{error}") from None
