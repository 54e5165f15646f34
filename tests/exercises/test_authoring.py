"""Writing an exercise: what students are shown of it, and what an author is told of a mistake."""

import linecache

import numpy as np
import pennylane as qp
import pytest
from pennylane import numpy as pnp

import lecturekit as lk
from lecturekit import authoring
from lecturekit.authoring import (
    Maps,
    Puzzle,
    Reads,
    SealedGate,
    SealedOracle,
    Trial,
    amplitudes,
    circuit,
    exercise,
    number,
    oracle_trial,
    returns,
    rows,
    solver,
)


def made_in_a_cell(source, monkeypatch):
    """The exercise `task`, from source that only linecache knows, as IPython keeps a cell."""
    lines = source.splitlines(keepends=True)
    monkeypatch.setitem(linecache.cache, "<cell>", (len(source), None, lines, "<cell>"))
    names = dict(vars(authoring), __name__="__main__")
    exec(compile(source, "<cell>", "exec"), names)
    return names["task"]


ONE = "@exercise(number(1))\n"
ANY = "@exercise(lambda answer: 'Yes.')\n"


@pytest.mark.parametrize(
    ("source", "code"),
    [
        (
            f"{ONE}def task():\n    half = 0.5\n    return 2 * half\n",
            "half = 0.5\ntask = 2 * half\n",
        ),
        (f"{ONE}def task(): return 1\n", "task = 1\n"),
        (f'{ONE}def task(): "Why."; return 1\n', "task = 1\n"),
        (
            f"{ONE}def task():\n    # we return it\n    return 1  # return 2\n",
            "# we return it\ntask = 1  # return 2\n",
        ),
        (f"{ONE}def task():\n    return (\n        1\n    )\n", "task = (\n    1\n)\n"),
        (
            f"{ONE}def task():\n    for x in [1]:\n        return x\n",
            "def task():\n    for x in [1]:\n        return x\n\n\ntask = task()\n",
        ),
        (
            f"{ANY}def task(\n    n: int,\n) -> None:\n    "
            '"""Why."""\n    qp.X(n)\n\n    qp.H(n)\n',
            "def task(n):\n    qp.X(n)\n\n    qp.H(n)\n",
        ),
        (
            f"if True:\n  {ANY}  def task(n):\n\t\tqp.X(n)\n".replace("\t", "  "),
            "def task(n):\n    qp.X(n)\n",
        ),
        (
            f"def other(): ...\n{ANY}def task(n):\n    qp.X(n)\ndef last(): ...\n",
            "def task(n):\n    qp.X(n)\n",
        ),
        (f"def task(n):\n    qp.X(n)\ntask = {ANY[1:-1]}(task)\n", "def task(n):\n    qp.X(n)\n"),
    ],
)
def test_a_solution_is_shown_whole_however_it_is_written(source, code, monkeypatch):
    assert lk.solution(made_in_a_cell(source, monkeypatch)).code == code


def test_only_a_solution_and_a_judge_are_required():
    @exercise(number(0.75))
    def no_alarm():
        return 3 / 4

    assert lk.check(no_alarm, 0.75)
    assert [lk.check(no_alarm, answer).status for answer in (0.5, ...)] == [
        "failed",
        "not attempted",
    ]
    assert "<details>" not in lk.check(no_alarm, 0.5)._repr_markdown_()
    assert lk.hint(no_alarm, level=2).text == "This exercise has no hint."
    assert lk.solution(no_alarm).code == "no_alarm = 3 / 4\n"


def test_an_exercise_whose_source_is_lost_still_checks():
    names = dict(vars(authoring))
    exec(f"{ONE}def task(): return 1", names)
    assert lk.check(names["task"], 1)


def checked(judge, answer):
    @exercise(judge)
    def task(n=0):
        """Any solution will do."""

    return lk.check(task, answer)


FLIP = Maps(rows("0"), rows("1"))


@pytest.mark.parametrize(
    ("mistake", "words"),
    [
        (lambda: exercise(0.75), "needs a judge"),
        (lambda: exercise(number(1))(lambda: 1), "directly above a def"),
        (lambda: checked(lambda answer: False, len), "raises Mistake for a wrong one"),
        (lambda: number(0.75, [0.5]), "slips in a dict"),
        (lambda: amplitudes([1, 0, 0]), "2, 4, 8"),
        (lambda: amplitudes([1, 0, 0, 0], {(0, 1, 0, 0): "a slip."}), "as pairs"),
        (lambda: amplitudes([1, 0], [([1, 0, 0, 0], "")]), "needs 2 amplitudes"),
        (lambda: circuit([Trial(1, [FLIP])]), "circuit(lambda: [...])"),
        (lambda: solver([]), "solver(lambda: [...])"),
        (lambda: checked(circuit(list), qp.X), "no trials"),
        (lambda: checked(returns(list), abs), "no cases"),
        (lambda: checked(returns(lambda: [("01", 1)]), abs), "a tuple"),
        (lambda: Trial(2, [FLIP]), "needs states of 4 amplitudes"),
        (lambda: Trial(1, FLIP), "a list of goals"),
        (lambda: Trial(1, [FLIP], box=SealedGate(1)), "needs its hidden matrix"),
        (lambda: Trial(1, [Reads(rows("0"), {"01"})]), "cannot read 2"),
        (lambda: Maps("0", "1"), "as in rows('00')"),
        (lambda: Maps(rows("0"), [[1, 1]]), "length 1"),
        (lambda: Maps(rows("0", "1"), rows("1")), "of one shape"),
        (lambda: Reads(rows("0"), {1}), "bit strings"),
        (lambda: SealedOracle(2, "Phase"), "'bit' or 'phase'"),
        (lambda: oracle_trial("bit", [("", "01", {"0"}), ("", "0110", {"0"})]), "one size"),
        (lambda: Puzzle("", "011", 1).value("0"), "a table such as '0110'"),
    ],
)
def test_an_authors_mistake_is_named(mistake, words):
    with pytest.raises((TypeError, ValueError)) as caught:
        mistake()
    assert words in str(caught.value)


def test_one_outcome_may_be_given_bare():
    assert Reads(rows("00"), "10").outcomes == {"10"}


COUNTING = returns(lambda: [((n,), list(range(n))) for n in (1, 2, 12)])


@pytest.mark.parametrize("kind", [list, tuple, iter, np.array, pnp.array, lambda values: values])
def test_a_function_may_return_any_kind_of_sequence(kind):
    assert checked(COUNTING, lambda n: kind(range(n)))
    assert checked(COUNTING, lambda n: kind([pnp.array(1.0 * x) for x in range(n)]))


@pytest.mark.parametrize(
    ("answer", "evidence"),
    [
        (lambda n: [x % 10 for x in range(n)], {"Entry": "[10]", "Expected": "10", "Yours": "0"}),
        (lambda n: range(n + 1), {"Entry": "the length", "Expected": "1", "Yours": "2"}),
        (lambda n: map(str, range(n)), {"Entry": "[0]", "Expected": "0", "Yours": "'0'"}),
        (lambda n: np.arange(n) + 1e-9, {"Expected": "0", "Yours": "1e-09"}),
        (lambda n: np.arange(n) * (1 + 1e-9), {"Expected": "1", "Yours": "1.000000001"}),
    ],
)
def test_expected_and_yours_never_look_alike(answer, evidence):
    assert evidence.items() <= dict(checked(COUNTING, answer).evidence).items()


def test_a_slip_is_named_only_if_it_explains_every_case():
    judge = returns(lambda: [((n,), 2**n) for n in (3, 4, 5)], {lambda n: n * n: "a square."})
    assert checked(judge, lambda n: n**2).slip == "a square."
    assert checked(judge, lambda n: 3 * n).slip == ""


def test_a_wrong_function_that_raises_only_rules_its_slip_out():
    judge = returns(lambda: [((n,), n) for n in (2, 0)], {lambda n: 1 / n: "upside down."})
    assert checked(judge, lambda n: n and 1 / n).slip == ""


def test_an_answer_cannot_spoil_the_cases_for_the_next():
    cases = [(([3, 1, 2],), 1)]
    assert checked(returns(lambda: cases), lambda n: n.sort() or n.pop(0))
    assert cases == [(([3, 1, 2],), 1)]
