"""An IPython extension for the second day: it says which cells to run before this one."""

import os
import re
from pathlib import Path
from typing import Any

from ..notebooks import NotebookError, code, read_notebook

ADVICE = (
    "**Run the cells above first.** `{name}` is in one that has not run since this notebook's "
    "kernel started. Click this cell, choose **Run ▸ Run All Above Selected Cell**, "
    "and then run it again. This error says nothing about your answer."
)


def load_ipython_extension(shell: Any) -> None:
    """After a NameError, look for the name in the cells above that this kernel has not run."""

    def remind(result: Any) -> None:
        error = getattr(result, "error_in_exec", None)
        if not isinstance(error, NameError) or not error.name:
            return
        try:
            cells = read_notebook(Path(os.environ.get("JPY_SESSION_NAME", "")))["cells"]
        except NotebookError:
            return
        history = {line.strip() for line in shell.history_manager.input_hist_raw}
        for cell in cells:
            if cell.get("id", "") == getattr(result.info, "cell_id", None):
                return
            if code(cell).strip() not in history and re.search(rf"\b{error.name}\b", code(cell)):
                shell.display_pub.publish({"text/markdown": ADVICE.format(name=error.name)})
                return

    shell.events.register("post_run_cell", remind)
