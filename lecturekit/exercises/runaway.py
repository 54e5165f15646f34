"""Stopping a student's code that would run for ever, fill the memory or flood the page."""

import dis
import io
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from functools import lru_cache
from types import CodeType, FrameType
from typing import Any, TextIO

import psutil

from ..views.errors import is_own
from .result import Mistake

# For one call of an answer. The worked solutions need a hundredth of either, or less.
MAX_SECONDS = 3.0
MAX_BYTES = 2**28
MAX_POWER_BITS = 2**22
# For all that an answer prints in one check.
MAX_LINES, MAX_CHARACTERS = 50, 10_000

_SPARE_CALLS = 150  # kept free under Python's limit, for finalizers and for this watch
_GLANCE = 0.005  # seconds between looks at the processor's clock and the memory
_LONGEST_STEP = 0.25  # so that one slow line, such as a first import, is never too much
_WAITING_RATE = 0.05  # waiting is nearly free, as it is usually the machine's fault


class _Watch:
    """A trace function for the student's lines. It needs no signal, thread or second process."""

    def __init__(self) -> None:
        self.active = True
        self.fault = ""
        self._seconds = 0.0
        self._wall, self._processor = time.monotonic(), time.thread_time()
        self._first_bytes = 0

    def __call__(self, frame: FrameType, event: str, _: object) -> "_Watch | None":
        if event == "call":
            if not is_own(frame.f_code.co_filename):
                return None
            frame.f_trace_opcodes = _jumps_to_itself(frame.f_code)
            with suppress(ValueError):  # there is no frame so far down
                sys._getframe(sys.getrecursionlimit() - _SPARE_CALLS)
                self.fault = "it kept calling itself, which ends in a RecursionError"
        elif event in ("line", "opcode") and (
            self.fault or time.monotonic() > self._wall + _GLANCE
        ):
            self.fault = self.fault or self._excess()
            if self.fault:
                raise _Stop(self, frame)
        return self

    def _excess(self) -> str:
        wall, processor = time.monotonic(), time.thread_time()
        step = max(processor - self._processor, (wall - self._wall) * _WAITING_RATE)
        self._seconds += min(step, _LONGEST_STEP)
        self._wall, self._processor = wall, processor
        used = psutil.Process().memory_info().rss
        self._first_bytes = self._first_bytes or used
        if used > self._first_bytes + MAX_BYTES:
            return "it kept taking more memory"
        if self._seconds > MAX_SECONDS:
            return "it ran far too long. Either it never ends, or it needs a quicker method"
        return ""


@lru_cache
def _jumps_to_itself(code: CodeType) -> bool:
    """Return whether the code has a loop like `while True: pass`, which reports no new line."""
    steps = dis.get_instructions(code)
    return any("JUMP" in step.opname and step.argval == step.offset for step in steps)


class _Stop(Mistake):
    def __init__(self, watch: _Watch, frame: FrameType) -> None:
        super().__init__(f"Your code was stopped, as {watch.fault}.")
        self._watch, self._frame = watch, frame

    def __del__(self) -> None:
        # Python drops a trace function that raises. If a bare `except` has swallowed this stop,
        # the watch must resume, and then it stops the very next line.
        if self._watch.active:
            self._frame.f_trace = self._watch
            sys.settrace(self._watch)


@contextmanager
def watched() -> Iterator[None]:
    """Raise a Mistake in any code of the student's, in this thread, that runs away."""
    if _is_debugged():  # the watch would take the debugger's place, and count its pauses
        yield
        return
    earlier: Any = sys.gettrace()
    watch = _Watch()
    sys.settrace(watch)
    try:
        yield
    finally:
        watch.active = False
        sys.settrace(earlier)


class _GuardedInt(int):
    """Refuses a huge power, which is a single step, so that the watch could never stop it."""

    def __pow__(self, exponent: Any, modulus: Any = None) -> Any:
        is_whole = modulus is None and isinstance(exponent, int)
        if is_whole and exponent * (self.bit_length() - 1) > MAX_POWER_BITS:
            raise Mistake(
                "Your code was stopped, as it asked for a power with over a million digits.",
                slip="y**d % N makes the whole power first. pow(y, d, N) keeps every step below N.",
            )
        return pow(int(self), exponent, modulus)

    def __rpow__(self, base: Any, modulus: Any = None) -> Any:
        return pow(_GuardedInt(base) if type(base) is int else base, int(self), modulus)


def guard_powers(arguments: tuple[Any, ...]) -> tuple[Any, ...]:
    """Return the arguments, with every int guarded if any of them is large."""
    if not any(type(value) is int and abs(value) > MAX_POWER_BITS for value in arguments):
        return arguments
    return tuple(_GuardedInt(value) if type(value) is int else value for value in arguments)


def _is_debugged() -> bool:
    """Return whether a debugger holds the trace function or, from Python 3.12, the monitor."""
    tracer, monitoring = sys.gettrace(), getattr(sys, "monitoring", None)
    holder = monitoring.get_tool(monitoring.DEBUGGER_ID) if monitoring else None
    if tracer is not None and not isinstance(tracer, _Watch):
        holder = holder or getattr(tracer, "__module__", None) or type(tracer).__module__
    if holder and "pydevd" in holder and "debugpy" in sys.modules:
        # Jupyter's and VS Code's debugger keeps its hold after it has been switched off.
        return bool(sys.modules["debugpy"].is_client_connected())
    return bool(holder and not holder.startswith("coverage"))


class _CappedStream(io.TextIOBase):
    """Passes on the first lines that are written to it, and then says that it has stopped."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self._lines = self._characters = 0
        self._is_full = False

    def write(self, text: str) -> int:
        if _is_debugged():  # pdb prints here too
            return self._stream.write(text)
        for line in [] if self._is_full else text.splitlines(keepends=True):
            room = MAX_CHARACTERS - self._characters if self._lines < MAX_LINES else 0
            self._stream.write(line[:room])
            self._lines += line.endswith("\n")
            self._characters += len(line)
            if len(line) > room:
                self._stream.write("... (the rest of what your answer prints is left out)\n")
                self._is_full = True
                break
        return len(text)

    def flush(self) -> None:
        if not self._is_full:
            self._stream.flush()


@contextmanager
def capped_output() -> Iterator[None]:
    """Cut short what is printed, since a check may call an answer hundreds of times."""
    output: Any = _CappedStream(sys.stdout)
    errors: Any = _CappedStream(sys.stderr)
    with redirect_stdout(output), redirect_stderr(errors):
        yield
