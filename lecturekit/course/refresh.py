"""Running an original notebook, checking it, and storing its outputs the same way every time."""

import json
import re
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from nbformat import NotebookNode, v4

from ..data import BUNDLED_COURSE, IS_INSTALLED
from ..statuses import PASSED
from . import CourseError
from .destination import RECORD_NAME, Destination
from .folder import Course
from .handout import hand_out
from .link_check import dead_links
from .modules import EXERCISES
from .notebooks import (
    answered_names,
    checked_names,
    drop_widgets,
    notebook_bytes,
    own_metadata,
    read_notebook,
    with_ids,
)
from .storage import write_atomically

CELL_TIMEOUT_SECONDS = 300
KERNELSPEC = {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"}
COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*m")
# A last cell, which is not stored.
CHECKS = "from lecturekit.course.kernel_checks import report; report({exercises!r})"


@dataclass
class Refreshed:
    """Whether a notebook's file changed, what it wrote to stderr, and what is wrong with it."""

    changed: bool = False
    warnings: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)


def choose_originals(paths: Sequence[Path], course: Course) -> list[Path]:
    """Return the notebooks at ``paths``, or all the course's own, if they are an author's."""
    chosen = [path.resolve() for path in paths]
    chosen = chosen or [path for path in course.lectures if path.parent == course.folder]
    for path in chosen:
        if not path.is_file():
            raise CourseError(f"{path} does not exist, or is no file.")
        if any((folder / RECORD_NAME).exists() for folder in path.parents):
            raise CourseError(
                f"{path} is in a working copy, and refresh changes only originals. "
                "To run your own copy, choose Run > Run All Cells in JupyterLab."
            )
        if IS_INSTALLED and path.parent == BUNDLED_COURSE:
            raise CourseError(
                "refresh does not change the installed course. Name your own, with --course DIR."
            )
    return chosen


def refresh(path: Path) -> Refreshed:
    """Run the notebook at ``path``, and store its outputs unless a cell fails."""
    before, stored = path.read_bytes(), read_notebook(path)
    stored["cells"] = with_ids(stored["cells"])
    notebook = v4.reads_json(notebook_bytes(stored))
    notebook.cells.append(v4.new_code_cell(CHECKS.format(exercises=checked_names(*notebook.cells))))
    _execute(notebook, path)
    faults = json.loads(notebook.cells.pop().outputs[-1].data["text/plain"])
    result = Refreshed(faults=faults + dead_links(notebook, path))

    notebook.metadata.pop("widgets", None)
    notebook.metadata.update(kernelspec=KERNELSPEC, language_info={"name": "python"})
    drop_widgets(notebook)
    for cell in notebook.cells:
        cell.metadata.pop("execution", None)
        if cell.cell_type == "code":
            result.warnings += _tidy_outputs(cell, path)
    after = f"{nbformat.writes(notebook)}\n".encode()
    if path.read_bytes() != before:
        raise CourseError(f"{path.name} was edited while it ran. Refresh it again.")
    result.changed = after != before
    if result.changed:
        write_atomically(path, after)
    return result


def faults_for_students(path: Path, course: Course) -> list[str]:
    """Run a lecture as it is handed out, if that is without some of its cells or files."""
    if path not in course.lectures:
        return []
    handout = hand_out(replace(course, lectures=[path]))
    given = v4.reads_json(handout.files[path.name])
    left_out = [name for name in handout.left_out() if not name.startswith(EXERCISES)]
    has_all_files = all(name.endswith(".ipynb") for name in left_out)
    if has_all_files and len(given.cells) == len(read_notebook(path)["cells"]):
        return []
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        Destination(Path(folder)).write(handout.files)
        try:
            _execute(given, Path(folder, path.name))
        except CourseError as error:
            return [f"it fails as students get it: {str(error).splitlines()[-1]}"]
    return []


def _execute(notebook: NotebookNode, path: Path) -> None:
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.update(outputs=[], execution_count=None)
    # With no folders to search, "python3" can only mean the Python that is running now.
    kernel = AsyncKernelManager(
        kernel_name="python3", kernel_spec_manager=KernelSpecManager(kernel_dirs=[])
    )
    client = NotebookClient(
        notebook,
        km=kernel,
        timeout=CELL_TIMEOUT_SECONDS,
        record_timing=False,
        store_widget_state=False,
        force_raise_errors=True,
        extra_arguments=["--log-level=ERROR"],
    )
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Proactor event loop")  # zmq's, on Windows
            client.execute(cwd=str(path.parent), cleanup_kc=True)
    except (CellExecutionError, CellTimeoutError, DeadKernelError) as error:
        cause = COLOUR_CODE.sub("", str(error)).strip()
        raise CourseError(f"{path.name} failed, and is left as it was.\n{cause}") from error


def _tidy_outputs(cell: NotebookNode, path: Path) -> list[str]:
    """Join a cell's printed text, and take out and return what it wrote to stderr."""
    refusal = f"{path.name} is left as it was, because the cell\n{cell.source}\n"
    outputs: list[NotebookNode] = []
    stderr = []
    for output in cell.outputs:
        result = own_metadata(output)
        if output.output_type == "error":
            raise CourseError(f"{refusal}showed an error:\n{output.ename}: {output.evalue}")
        if result.get("status") == PASSED and result.get("exercise") in answered_names(cell):
            raise CourseError(f"{refusal}passes its check. Put the dots back, or fix its judge.")
        if output.get("name") == "stderr":
            stderr.append(output.text.strip())
        elif outputs and outputs[-1].output_type == output.output_type == "stream":
            outputs[-1].text += output.text
        else:
            outputs.append(output)
    cell.outputs = outputs
    return stderr
