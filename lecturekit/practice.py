"""Checking an answer, and asking for help."""

from functools import partial

import pennylane as qp

from .boolean.bits import brief, whole_number
from .exercises.answers import as_function, is_blank, not_defined_yet
from .exercises.catalogue import Catalogue, lecture_defines
from .exercises.exercise import Exercise
from .exercises.result import Help, Mistake, NotAttempted, Result
from .exercises.runaway import capped_output

FOLDER = "exercises"  # beside the notebook, since that is a kernel's working directory


def check(name: str | Exercise, answer: object) -> Result:
    """Judge an answer by what it does, on many inputs and on oracles that it has not seen.

    A wrong answer, or one that raises an error, gives a failed result and never an exception.

    Args:
        name: The exercise's name, or an exercise made with `lecturekit.authoring.exercise`.
        answer: Your value, or your function itself, with no brackets after its name.

    Returns:
        A result that is true exactly when the answer passed. It has ``passed``, ``status``,
        ``message`` and ``slip``.

    >>> lk.check("amplitude_index", 11)
    ✗ amplitude_index: not right yet. It is not 11.
    Likely slip: reversed bit order. Qubit 0, on the left, is the most significant bit.
    """
    exercise = _named(name)
    result = partial(Result, exercise.name, solution=solution(exercise))
    hints = tuple(_hints(exercise))
    try:
        with qp.QueuingManager.stop_recording(), capped_output():
            return result("passed", _praise(exercise, answer))
    except NotAttempted as untried:
        return result("not attempted", str(untried), hints=hints)
    except Mistake as fault:
        error = fault.__context__
        if isinstance(error, NameError) and error.name and lecture_defines(exercise, error.name):
            return result("not attempted", not_defined_yet(error.name), hints=hints)
        evidence = tuple(fault.evidence.items())
        return result("failed", fault.message, evidence, fault.slip, fault.diagram, hints)


def hint(name: str | Exercise, level: int = 1) -> Help:
    """Return a nudge towards the answer, with its words in ``text``.

    Args:
        name: The exercise's name, or the exercise itself.
        level: 1 or 2. The second hint says more, and is still not the answer.

    >>> lk.hint("flip_wire_zero")
    Hint. X flips a bit. Which qubit is written on the left of a ket?
    """
    hints = _hints(_named(name)) or [Help("Hint", "This exercise has no hint.")]
    return hints[0] if whole_number(level, "A hint's level", 1, 2) == 1 else hints[-1]


def solution(name: str | Exercise) -> Help:
    """Return the worked solution: its reasoning in ``text``, and Python to paste in ``code``.

    Args:
        name: The exercise's name, or the exercise itself.

    >>> print(lk.solution("flip_wire_zero").code.strip())
    def flip_wire_zero():
        qp.X(0)
    """
    exercise = _named(name)
    return Help("Solution", exercise.reasoning, exercise.code)


def exercise_names() -> list[str]:
    """Return the name of every exercise, lecture by lecture, with your own course's first.

    >>> lk.exercise_names()[:2]
    ['flip_wire_zero', 'amplitude_index']
    """
    return Catalogue(FOLDER).names()


def _praise(exercise: Exercise, answer: object) -> str:
    """Return the judge's words for a right answer, or raise Mistake or NotAttempted."""
    if is_blank(answer):
        raise NotAttempted("Put your answer in place of the dots.")
    if not exercise.is_value:
        answer = as_function(answer, exercise.name, exercise.parameters)
    praise = exercise.judge(answer)
    if not isinstance(praise, str):  # or a judge that returns False would pass everything
        raise TypeError(
            f"The judge of {exercise.name} returned {brief(praise)}. A judge returns a sentence "
            "for a right answer, and raises Mistake for a wrong one."
        )
    return praise


def _hints(exercise: Exercise) -> list[Help]:
    texts = [text for text in (exercise.hint, exercise.second_hint) if text]
    return [Help(title, text) for title, text in zip(("Hint", "Second hint"), texts, strict=False)]


def _named(name: str | Exercise) -> Exercise:
    if isinstance(name, Exercise):
        return name
    if not isinstance(name, str):
        raise TypeError(
            "The first argument is the exercise's name in quotes, such as 'flip_wire_zero', "
            f"but it is of type {type(name).__name__}."
        )
    return Catalogue(FOLDER).find(name)
