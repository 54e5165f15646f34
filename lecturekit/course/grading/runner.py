"""Sending a notebook's cells to a kernel that may hang, swell or die.

A cell that takes the kernel down is skipped, and a new kernel runs the notebook without it.
"""

import os
import queue
import signal
import sys
import tempfile
import threading
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import psutil
import zmq
from jupyter_client.blocking.client import BlockingKernelClient

from .. import CourseError
from ..processes import process_context
from . import kernel
from .kernel import Verdict

START_SECONDS = 300
POLL_SECONDS = 0.05
MOST_MESSAGES = 2000  # for one poll: more than a pipe holds, but a cell may send without end


@dataclass(frozen=True)
class Limits:
    """The time for one cell, and the memory for one notebook."""

    seconds: float = 30
    megabytes: float = 2000
    cancelled: threading.Event = field(default_factory=threading.Event)


@dataclass
class Outcome:
    """What came of one cell.

    Attributes:
        verdicts: The last verdict for each exercise and status.
        is_fatal: Whether the error took the kernel down.
    """

    verdicts: dict[tuple[str, str], Verdict] = field(default_factory=dict)
    note: str = ""
    error: str = ""
    is_fatal: bool = False


def run_cells(
    sources: list[str], files: Mapping[str, bytes], judges: Path, limits: Limits
) -> list[Outcome]:
    """Run the cells in order, beside copies of ``files``, and return what came of each."""
    outcomes = [Outcome() for _ in sources]
    while True:
        with _new_kernel(files, judges) as running:
            for index, source in enumerate(sources):
                if not outcomes[index].is_fatal:
                    outcomes[index] = running.execute(source, limits)
                    if outcomes[index].is_fatal:
                        break
            else:
                return outcomes


@dataclass
class _Kernel:
    process: Any
    pipe: Any
    client: Any

    def execute(self, source: str, limits: Limits) -> Outcome:
        self.client.execute(source, allow_stdin=False, stop_on_error=False)
        outcome, reply, waited = Outcome(), None, 0.0
        while reply is None and not outcome.is_fatal:
            if limits.cancelled.is_set():
                raise CourseError("grading was cancelled.")
            start = time.monotonic()
            with suppress(queue.Empty):
                reply = self.client.get_shell_msg(timeout=POLL_SECONDS)["content"]
            self._read_pipe(outcome)
            # Time for which this machine stalled or slept is not the student's.
            waited += min(time.monotonic() - start, 4 * POLL_SECONDS)
            if reply is None:
                outcome.error = self._excess(waited, limits)
                outcome.is_fatal = bool(outcome.error)
        if reply and reply["status"] == "error":
            outcome.error = f"{reply['ename']}: {reply['evalue']}"[:200]
        return outcome

    def _read_pipe(self, outcome: Outcome) -> None:
        with suppress(EOFError, OSError):
            for _ in range(MOST_MESSAGES):
                if not self.pipe.poll():
                    break
                message = self.pipe.recv()
                if isinstance(message, str):
                    outcome.note = message
                else:
                    outcome.verdicts[message.exercise, message.status] = message

    def _excess(self, waited: float, limits: Limits) -> str:
        if not self.process.is_alive():
            return "Python died"
        if _megabytes(self.process.pid) > limits.megabytes:
            return f"used more than {limits.megabytes:g} MB of memory"
        return f"still running after {limits.seconds:g} s" if waited > limits.seconds else ""


@contextmanager
def _new_kernel(files: Mapping[str, bytes], judges: Path) -> Iterator[_Kernel]:
    with tempfile.TemporaryDirectory(prefix="lecturekit-", ignore_cleanup_errors=True) as scratch:
        # The folders above the notebook's are its own too, for a cell that says "../data".
        home = Path(scratch, "users", "home").resolve()
        folder = home / "work"
        folder.mkdir(parents=True)
        for name, content in files.items():
            with suppress(OSError):  # a student's file may have a name that this system refuses
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                (folder / name).write_bytes(content)
        context = process_context(kernel.__name__, "ipykernel.debugger")
        pipe, far_end = context.Pipe(duplex=False)
        process = context.Process(target=kernel.serve, args=(home, folder, judges, far_end))
        process.start()
        far_end.close()
        client: Any = BlockingKernelClient(context=zmq.Context.instance())
        try:
            client.load_connection_info(_connection_info(pipe))
            yield _Kernel(process, pipe, client)
        finally:
            _kill_all(process.pid, home)
            process.join()
            pipe.close()
            if client.shell_port:
                client.shell_channel.close()


def _connection_info(pipe: Any) -> Any:
    with suppress(EOFError):
        if pipe.poll(START_SECONDS):
            return pipe.recv()
    raise CourseError("a kernel did not start. Check that a notebook runs in this environment.")


def _family(pid: int) -> list[psutil.Process]:
    with suppress(psutil.Error):
        process = psutil.Process(pid)
        return [process, *process.children(recursive=True)]
    return []


def _megabytes(pid: int) -> float:
    """A forked child counts only for the memory that it does not share."""
    with suppress(psutil.Error, ValueError):
        parent, *children = _family(pid)
        unshared = sum(child.memory_full_info().uss for child in children)
        return float(parent.memory_info().rss + unshared) / 1e6
    return 0


def _kill_all(pid: int, home: Path) -> None:
    """Kill a kernel and what it started. An orphan is known by its group, or by its folder."""
    family = _family(pid)
    if sys.platform != "win32":
        with suppress(OSError):
            os.killpg(pid, signal.SIGKILL)
    for process in psutil.process_iter():
        with suppress(psutil.Error, OSError):
            if process in family or Path(process.cwd()).is_relative_to(home):
                process.kill()
