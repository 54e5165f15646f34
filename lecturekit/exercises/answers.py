"""Handling a student's code: is it blank, can it be called, and where did it go wrong?"""

import inspect
import re
import reprlib
import traceback
from collections.abc import Callable, Sequence
from typing import Any, NoReturn

import numpy as np
import pennylane as qp

from ..boolean.function import BooleanFunction
from ..views.errors import own_frames
from .result import Mistake, NotAttempted
from .runaway import watched

# Every module of exercises runs inside this package, wherever its file is.
EXERCISE_MODULES = "lecturekit_exercises"

_IMPORTS = {"qp": "pennylane", "np": "numpy", "lk": "lecturekit"}
_PENNYLANE_ALIASES = ("qml", "pennylane")
_RUNS_ITSELF = (
    "calling a QNode. That runs a circuit of its own, which the checker does not see. "
    "Apply the gates in your function itself, with no device."
)


class _Short(reprlib.Repr):
    def repr_float(self, value: float, level: int) -> str:
        return repr(float(f"{value:.12g}"))

    def repr_complex(self, value: complex, level: int) -> str:
        rounded = complex(round(value.real, 4) + 0.0, round(value.imag, 4) + 0.0)
        return repr(rounded if rounded.imag else rounded.real)


_short = _Short()
_short.maxlist = _short.maxtuple = _short.maxdict = 8
_short.maxstring = _short.maxother = 60


def shown(value: object) -> str:
    """Return a value as one short line of text for a message, the same on every run.

    Args:
        value: Anything, such as a student's answer or a hidden `lk.BooleanFunction`.

    >>> from lecturekit.authoring import shown
    >>> shown(np.arange(100))
    '[0, 1, 2, 3, 4, 5, 6, 7, ...]'
    >>> shown(lk.BooleanFunction.from_table("0110"))
    'f with table 0110'
    """
    if isinstance(value, BooleanFunction):
        table = "".join(map(str, value.table[:32]))
        if value.n <= 5:
            return f"f with table {table}"
        return f"f on {value.n} bits, whose table begins {table[:16]}"
    if type(value).__repr__ is object.__repr__:
        return f"an object of type {type(value).__name__}"
    if isinstance(value, np.ndarray | np.generic):
        value = np.asarray(value).tolist()
    if callable(value) and hasattr(value, "__name__"):
        return f"the function {value.__name__}"
    try:
        text = _short.repr(value)
    except ValueError:  # Python refuses to print huge integers
        return "too large to show"
    return " ".join(re.sub(r" at 0x\w+", "", text).split())


class _Untouchable:
    """An argument that cannot be used without an error."""

    def __eq__(self, other: object) -> NoReturn:
        raise TypeError

    def __bool__(self) -> NoReturn:
        raise TypeError


def is_blank(answer: object) -> bool:
    """Return whether the answer is ``...``, or a function that uses nothing and gives nothing."""
    answer = without_device(answer)
    if not inspect.isfunction(answer):
        return answer is ...
    code = answer.__code__
    if code.co_names or code.co_freevars or any(map(inspect.iscode, code.co_consts)):
        return False
    # It can reach nothing but its arguments, so a trial run does no harm.
    try:
        with watched():
            returned = answer(*[_Untouchable() for _ in range(code.co_argcount)])
    except Mistake as stop:
        stop.evidence |= _line_of(stop)
        raise
    except Exception:
        return False
    return returned is None or returned is ...


def as_function(answer: object, name: str, parameters: Sequence[str]) -> Callable[..., Any]:
    """Return the answer, once it is known to be a function that takes the exercise's arguments."""
    wanted = f"def {name}({', '.join(parameters)})"
    if not callable(answer):
        raise Mistake(
            f"The answer should be a function, {wanted}, but it is {shown(answer)}. "
            "Pass the function itself, without brackets after its name."
        )
    try:
        inspect.signature(without_device(answer)).bind(*parameters)
    except (TypeError, ValueError):
        raise Mistake(f"The function takes the wrong arguments. Begin it: {wanted}") from None
    return answer


def call(function: Callable[..., Any], *arguments: object, given: str = "") -> Any:
    """Run a student's function from a judge of your own, and return what it returns.

    If it raises an error or runs away, the check fails, and the result quotes the student's line.
    A single NumPy or PennyLane number comes back as Python's own.

    Args:
        function: The student's answer.
        *arguments: What it is called with.
        given: How a failed result describes those arguments.

    >>> from lecturekit.authoring import call
    >>> call(lambda n: 2**n, 3, given="n = 3")
    8
    """
    context = {"Given": given} if given else {}
    try:
        with watched():
            returned = function(*arguments)
    except Mistake as mistake:
        mistake.evidence |= context | _line_of(mistake)
        raise
    except (Exception, SystemExit) as error:
        if isinstance(error, NameError) and error.name in _IMPORTS:
            raise NotAttempted(
                f"{not_defined_yet(error.name)} "
                f"If none of them imports it, add: import {_IMPORTS[error.name]} as {error.name}"
            ) from None
        if isinstance(error, NotImplementedError) and not error.args:  # nbgrader's stub
            raise NotAttempted("Put your answer in place of the NotImplementedError.") from None
        evidence = context | _line_of(error) | {"Error": described(error)}
        raise Mistake("Your code raised an error.", evidence, _slip_behind(error)) from None
    is_one_number = isinstance(returned, np.ndarray | np.generic) and returned.ndim == 0
    return returned.item() if is_one_number else returned


def not_defined_yet(name: str) -> str:
    """Return the message for a name that the cells above would have defined."""
    return (
        f"Your answer could not be tried, because {name} is not defined yet. "
        "Run the cells above, starting from the top, and then run this one again."
    )


def described(error: BaseException) -> str:
    """Return an exception's kind and message, short and without the path of any module."""
    text = " ".join(str(error).split())
    if isinstance(error, ImportError) and error.path:
        text = text.replace(f" ({error.path})", "")
    text = text if len(text) <= 300 else text[:299] + "…"
    return f"{type(error).__name__}: {text}" if text else type(error).__name__


def without_device(answer: Any) -> Any:
    """Return the function inside a QNode, or any other answer as it is."""
    return answer.func if isinstance(answer, qp.QNode) else answer


def _slip_behind(error: BaseException) -> str:
    if isinstance(error, NameError) and error.name in _PENNYLANE_ALIASES:
        return f"{error.name} for qp. These notebooks import PennyLane as qp, so write qp.X(0)."
    ran = {frame.f_code for frame, _ in traceback.walk_tb(error.__traceback__)}
    gates_were_wanted = qp.QueuingManager.recording()
    return _RUNS_ITSELF if gates_were_wanted and qp.QNode.__call__.__code__ in ran else ""


def _line_of(error: BaseException) -> dict[str, str]:
    """Return the student's last line that ran, even if the error arose deep in a library."""
    authors_files = {
        frame.f_code.co_filename
        for frame, _ in traceback.walk_tb(error.__traceback__)
        if frame.f_globals.get("__package__") == EXERCISE_MODULES
    }
    for frame in own_frames(error):
        if frame.filename not in authors_files:
            place = f"line {frame.lineno}, in {frame.name}"
            return {"Where": place} | ({"Code": frame.line} if frame.line else {})
    return {}
