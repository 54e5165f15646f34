"""Reads DIMACS CNF, the format of SAT solvers. Variable 1 is the leftmost bit."""

import re
from collections.abc import Iterator

import numpy as np

from .bits import MAX_TABLE_INPUTS, brief
from .cubes import union
from .function import BooleanFunction

PROBLEM_START = re.compile(r"\s*p\s+w?[cd]nf\b", re.IGNORECASE)
PROBLEM = re.compile(r"p\s+cnf\s+([0-9]{1,12})\s+([0-9]{1,12})", re.IGNORECASE)
LITERAL = re.compile(r"0|[-+]?[1-9][0-9]{0,11}")


def is_dimacs(lines: list[str]) -> bool:
    """Return whether the first line that is neither comment nor title is a problem line."""
    for line in filter(None, lines):
        if PROBLEM_START.match(line):
            return True
        if line.lstrip()[:1] in ("0", "1"):
            break
    return False


def read_dimacs(lines: list[str], has_last_line_end: bool) -> BooleanFunction:
    """Return the function that is 1 on the formula's solutions."""
    statements = (
        (number, text)
        for number, line in enumerate(lines, 1)
        if (text := line.strip()) and text[0] not in "cC#"
    )
    problem_line, n, promised = _problem(statements)
    found = 0
    violations: set[tuple[int, int]] = set()  # Which bits a clause is about, and their values.
    for positive, negative in _clauses(statements, n, has_last_line_end):
        found += 1
        if not positive & negative:  # A clause with both x and ¬x cannot be violated.
            violations.add((positive | negative, negative))
    if found != promised:
        raise ValueError(
            f"line {problem_line} promises {promised} clauses, but the file holds {found}. "
            "Is it cut short, or is a 0 at the end of a clause missing or doubled?"
        )
    names = tuple(f"x{variable}" for variable in range(1, n + 1))
    fixed, values = np.array(list(violations), np.int32).reshape(-1, 2).T
    return BooleanFunction(names, (~union(fixed, values, n)).tobytes())


def _problem(statements: Iterator[tuple[int, str]]) -> tuple[int, int, int]:
    """Return the number of the problem line, and its counts of variables and clauses."""
    wanted = "'p cnf VARIABLES CLAUSES'"
    for number, text in statements:
        if problem := PROBLEM.fullmatch(text):
            n = int(problem[1])
            if not 1 <= n <= MAX_TABLE_INPUTS:
                raise ValueError(
                    f"line {number} declares {n} variables; a function has from 1 to "
                    f"{MAX_TABLE_INPUTS} inputs."
                )
            return number, n, int(problem[2])
        if PROBLEM_START.match(text) or not any(map(str.isalpha, text)):
            raise ValueError(f"line {number} is {brief(text)}, where {wanted} must come first.")
    raise ValueError(f"there is no line {wanted}.")


def _clauses(
    statements: Iterator[tuple[int, str]], n: int, has_last_line_end: bool
) -> Iterator[tuple[int, int]]:
    """Yield, for each clause, the bits of its plain variables and those of its negated ones."""
    positive = negative = 0
    for number, text in statements:
        if text.startswith("%"):
            break
        for word in text.replace("−", "-").split():
            if not LITERAL.fullmatch(word):
                raise ValueError(
                    f"line {number} has {brief(word)}: a clause is whole numbers, ended by 0."
                )
            literal = int(word)
            if abs(literal) > n:
                raise ValueError(
                    f"line {number} uses variable {abs(literal)}, but only {n} are declared."
                )
            if literal > 0:
                positive |= 1 << (n - literal)
            elif literal < 0:
                negative |= 1 << (n + literal)
            else:
                yield positive, negative
                positive = negative = 0
    if positive or negative:
        if not has_last_line_end:
            raise ValueError(f"line {number} has no closing 0 and no line end. Is it cut short?")
        yield positive, negative
    for number, text in statements:  # SATLIB's files end in a line '%' and a line '0'.
        if text != "0":
            raise ValueError(f"line {number} has {brief(text)} after the end mark '%'.")
