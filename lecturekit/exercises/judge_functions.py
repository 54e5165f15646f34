"""Judging an answer in plain Python, classical solvers included."""

import copy
import inspect
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice
from numbers import Number
from typing import Any

import numpy as np

from .answers import call, shown
from .boxes import SealedOracle, over_budget
from .exercise import Judge, require_function
from .hidden_functions import Table, outputs_of
from .result import Mistake
from .runaway import guard_powers

_MAX_ITEMS = 100_000  # taken from a generator, which may be endless


@dataclass(frozen=True)
class Puzzle:
    """A hidden function that a classical solver may query, for `solver`.

    Args:
        label: How a failed result describes it, such as "secret 101".
        table: The function, as `bit_matrix` takes it.
        budget: How many queries are allowed.
        wanted: What the solver must return.

    >>> from lecturekit.authoring import Puzzle
    >>> puzzle = Puzzle("f(x) = x", "01", budget=1, wanted=1)
    >>> puzzle.solve_with(lambda oracle: oracle.query("1"))
    (1, ['1'])
    """

    label: str
    table: Table
    budget: int
    wanted: object = ""

    @cached_property
    def _outputs(self) -> Sequence[str]:
        return outputs_of(self.table)

    def value(self, x: str) -> int | str:
        """Return what a query gives: 0 or 1, or a string of bits if the table is a list."""
        bits = self._outputs[int(x, 2)]
        return int(bits) if isinstance(self._outputs, str) else bits

    def solve_with(self, solver: Callable[..., Any]) -> tuple[Any, list[str]]:
        """Return what the solver returns, and the inputs that it asked about."""
        n = len(self._outputs).bit_length() - 1
        asked: list[str] = []

        def ask(x: str) -> int | str:
            asked.append(x)
            return self.value(x)

        oracle = SealedOracle(n, None, budget=self.budget, outputs=len(self._outputs[0]), query=ask)
        given = f"{self.label}, n = {n}"
        returned = _plain(call(solver, oracle, given=given))
        if oracle.queries > self.budget:  # the stop was swallowed
            raise over_budget(self.budget)
        return returned, asked


@dataclass(frozen=True)
class _Run:
    """One call of the student's function."""

    label: str
    arguments: Sequence[object]
    expected: Any
    returned: Any


# Tests of whether a slip would give what one run returned, each with that slip.
_Suspects = dict[Callable[[_Run], bool], str]


def solver(puzzles: Callable[[], Iterable[Puzzle]]) -> Judge:
    """Return a judge of a classical solver, a function that is given an oracle to query.

    Args:
        puzzles: A function that gives the `Puzzle`s, the most telling first.

    >>> from lecturekit.authoring import Puzzle, solver
    >>> judge = solver(lambda: [Puzzle(f"s = {s}", "0" + s, budget=1, wanted=s) for s in "01"])
    >>> judge(lambda oracle: str(oracle.query("1")))
    'Right on all 2 oracles, and within budget.'
    """
    require_function(puzzles, "solver", "puzzles")

    def judge(answer: Callable[..., Any]) -> str:
        runs = (
            _Run(puzzle.label, (), _plain(puzzle.wanted), puzzle.solve_with(answer)[0])
            for puzzle in puzzles()
        )
        return f"Right on all {_count_right(runs, {}, 0)} oracles, and within budget."

    return judge


def returns(
    cases: Callable[[], Iterable[tuple[Sequence[object], object]]],
    slips: Mapping[Callable[..., object], str] | None = None,
    *,
    tolerance: float = 1e-6,
) -> Judge:
    """Return a judge of a plain Python function, by what it returns.

    Lists, tuples, arrays and generators with the same entries count as equal.

    Args:
        cases: A function that gives pairs: a tuple of arguments, and the right result.
        slips: Wrong functions, each with the slip to name if the answer agrees with it on every
            case.
        tolerance: How far a result may be from a float or complex number. An int must be met.

    >>> from lecturekit.authoring import returns
    >>> judge = returns(lambda: [((n,), 2**n) for n in range(5)], {lambda n: n ^ 2: "^ is XOR."})
    >>> judge(lambda n: 1 << n)
    'Right on all 5 cases tried.'
    """
    require_function(cases, "returns", "cases")

    def run_of(answer: Callable[..., Any], arguments: Sequence[object], expected: object) -> _Run:
        if not isinstance(arguments, tuple):
            raise TypeError(
                f"A case's arguments are a tuple, such as (3,), not {shown(arguments)}."
            )
        named = inspect.signature(answer).bind(*arguments).arguments
        label = ", ".join(f"{name} = {shown(value)}" for name, value in named.items())
        returned = call(answer, *guard_powers(copy.deepcopy(arguments)), given=label)
        return _Run(label, arguments, _plain(expected), _plain(returned))

    def agrees_with(wrong: Callable[..., object]) -> Callable[[_Run], bool]:
        def test(run: _Run) -> bool:
            try:
                theirs = _plain(wrong(*copy.deepcopy(run.arguments)))
            except Exception:  # a wrong function need not work on every case, but the answer did
                return False
            return _difference(theirs, run.returned, tolerance) is None

        return test

    def judge(answer: Callable[..., Any]) -> str:
        runs = (run_of(answer, arguments, expected) for arguments, expected in cases())
        suspects = {agrees_with(wrong): slip for wrong, slip in (slips or {}).items()}
        return f"Right on all {_count_right(runs, suspects, tolerance)} cases tried."

    return judge


def _count_right(runs: Iterator[_Run], suspects: _Suspects, tolerance: float) -> int:
    """Return how many runs there are, or raise a Mistake at the first that is wrong."""
    earlier: list[_Run] = []
    for run in runs:
        if difference := _difference(run.expected, run.returned, tolerance):
            place, expected, returned = difference
            evidence = {"Given": run.label} | ({"Entry": place} if place else {})
            evidence |= {"Expected": shown(expected), "Yours": shown(returned)}
            every_run = chain([run], earlier, runs)
            slip = _slip_of_type(run) or _slip_behind_all(every_run, suspects | _bit_slips(run))
            raise Mistake("Your function returns the wrong answer.", evidence, slip)
        earlier.append(run)
    if not earlier:
        raise ValueError("This exercise's judge has no cases to try.")
    return len(earlier)


def _slip_of_type(run: _Run) -> str:
    if run.returned is None:
        return "the function returns None. Is a return missing?"
    if _is_bits(run.expected) and not isinstance(run.returned, str):
        return f"the answer should be a string of bits, not of type {type(run.returned).__name__}."
    return ""


def _bit_slips(run: _Run) -> _Suspects:
    if not _is_bits(run.expected):
        return {}
    return {
        _lacks_leading_zeros: "the leading zeros are dropped, and they are part of the answer.",
        _is_reversed: "reversed bit order. Every answer is right when read from right to left.",
    }


def _is_bits(value: object) -> bool:
    return isinstance(value, str) and set(value) <= {"0", "1"}


def _lacks_leading_zeros(run: _Run) -> bool:
    digits = str(run.expected).lstrip("0")
    return run.returned in (digits, digits or "0")


def _is_reversed(run: _Run) -> bool:
    return bool(run.returned == str(run.expected)[::-1])


def _slip_behind_all(runs: Iterator[_Run], suspects: _Suspects) -> str:
    """Return a slip only if it explains every run, since on a few two slips can agree."""
    try:
        while suspects and (run := next(runs, None)):
            suspects = {explains: slip for explains, slip in suspects.items() if explains(run)}
    except Mistake:
        return ""
    return next(iter(suspects.values()), "")


def _plain(value: Any, depth: int = 5) -> Any:
    """Return the value with Python's own numbers, and lists for all other kinds of sequence."""
    if isinstance(value, np.ndarray | np.generic):
        value = np.asarray(value).tolist()
    if isinstance(value, Iterator | range):
        value = call(list, islice(value, _MAX_ITEMS))
    if depth and isinstance(value, Sequence) and not isinstance(value, str | bytes):
        return [_plain(item, depth - 1) for item in value]
    return value


def _difference(expected: Any, returned: Any, tolerance: float) -> tuple[str, Any, Any] | None:
    """Return where two plain values first differ, such as "[2]", and what each has there."""
    if isinstance(expected, list) and isinstance(returned, list) and len(expected) == len(returned):
        keys: Iterable[Any] = range(len(expected))
    elif isinstance(expected, dict) and isinstance(returned, dict) and {*expected} == {*returned}:
        keys = expected
    elif isinstance(expected, list) and isinstance(returned, list):
        return "the length", len(expected), len(returned)
    else:
        return None if _is_close(expected, returned, tolerance) else ("", expected, returned)
    for key in keys:
        if inner := _difference(_plain(expected[key]), _plain(returned[key]), tolerance):
            return f"[{key!r}] {inner[0]}".replace("] [", "][").strip(), inner[1], inner[2]
    return None


def _is_close(expected: Any, returned: Any, tolerance: float) -> bool:
    try:
        if isinstance(expected, float | complex) and isinstance(returned, Number):
            return abs(expected - complex(returned)) <= tolerance  # type: ignore[call-overload,no-any-return]
        return bool(expected == returned)
    except (TypeError, ValueError, OverflowError):
        return False
