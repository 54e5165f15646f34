"""Starting many processes that each need PennyLane."""

import multiprocessing
import os
from typing import Any

# They run side by side, so each gets one thread. No plot opens a window, and debugpy is quiet.
SETTINGS = {
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
    "MPLBACKEND": "agg",
    "PYDEVD_DISABLE_FILE_VALIDATION": "1",
}


def process_context(*preloaded: str) -> Any:
    """Return a multiprocessing context whose fork server imports these modules once for all.

    Windows has no fork server, so there each process imports what it needs.
    """
    os.environ.update(SETTINGS)
    if "forkserver" not in multiprocessing.get_all_start_methods():
        return multiprocessing.get_context("spawn")
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(list(preloaded))
    return context


def core_count() -> int:
    """Return the number of cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
