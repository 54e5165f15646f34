"""Finding the reader's own code in a traceback."""

import sysconfig
import traceback
from pathlib import Path

import numpy as np
import pennylane as qp

_LIBRARIES = [
    Path(__file__).parents[1],
    *(Path(package.__file__ or "").parents[1] for package in (np, qp)),
    Path(sysconfig.get_path("stdlib")),
]


def own_frames(error: BaseException) -> list[traceback.FrameSummary]:
    """The reader's lines that led to the error, the last to run first, and no library's."""
    return [
        frame
        for frame in reversed(traceback.extract_tb(error.__traceback__))
        if not frame.filename.startswith("<frozen")
        and not any(map(Path(frame.filename).is_relative_to, _LIBRARIES))
    ]
