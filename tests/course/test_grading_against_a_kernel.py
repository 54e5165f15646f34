"""Whichever way a student writes, `grade` gives the mark that a real kernel shows."""

import random
import re

import nbclient
import nbformat
from nbformat import v4

from lecturekit.course.folder import read_course
from lecturekit.course.grading.grader import grade
from lecturekit.course.grading.runner import Limits
from lecturekit.course.handout import hand_out

STUDENTS = 40
# For each exercise, a right answer and a wrong one.
ANSWERS = {"amplitude_index": ("13", "11"), "chance_after_hadamard": ("3 / 4", "1 / 2")}
# A way of writing is one or more cells. None of them binds the exercise's own name unless it
# checks it too, as that is where grading is more lenient than a kernel.
WAYS = [
    ['{name} = {value}\nlk.check("{name}", {name})'],
    ['answer = {value}\nlk.check("{name}", answer)'],
    ["answer = {value}", 'lk.check("{name}", answer)'],
    ['lk.check("{name}", answer)'],
    ["answer = {value}"],
    ["answer = ...", 'lk.check("{name}", answer)'],
    ['print(lk.check("{name}", {value}))'],
    ['result = lk.check(name="{name}", answer={value})', "result"],
    ['for guess in (5, {value}):\n    print(lk.check("{name}", guess))'],
    ['if answer == {value}:\n    print(lk.check("{name}", answer))'],
    ['def attempt(x):\n    return lk.check("{name}", x)', "attempt({value})"],
    ['def never_called():\n    return lk.check("{name}", {value})'],
    ['from lecturekit import check as test\nwhich = "{name}"\ntest(which, {value})'],
    ["kept = {{}}\nkept.setdefault(0, {value})", 'lk.check("{name}", kept[0])'],
    ["{value}", 'lk.check("{name}", _)'],
    ["%%time\nanswer = {value}", 'lk.check("{name}", answer)'],
    ["%time answer = {value}", 'display(lk.check("{name}", answer))'],
    ['exec("answer = {value}")\nlk.check("{name}", answer)'],
    ['answer = {value}\nanswer += 1\nlk.check("{name}", answer)'],
    ['%%capture shown\nprint(lk.check("{name}", {value}))', "shown()"],
    ["1 / 0", 'lk.check("{name}", {value})'],
    ['# lk.check("{name}", {value})'],
    ['import asyncio\nanswer = await asyncio.sleep(0, {value})\nlk.check("{name}", answer)'],
]


def written_by(student):
    draw, sources = random.Random(student), ["import lecturekit as lk\nanswer = 0"]
    # Each way comes up at least once.
    for way in [WAYS[student % len(WAYS)], *draw.choices(WAYS, k=draw.randint(1, 4))]:
        name = draw.choice(list(ANSWERS))
        value = draw.choice(ANSWERS[name])
        sources += [cell.format(name=name, value=value) for cell in way]
    return [v4.new_code_cell(source) for source in sources]


def shown(cells):
    """The best mark that the kernel showed for each exercise."""
    outputs = [output for cell in cells for output in cell.outputs]
    text = "\n".join(o.get("text") or o.get("data", {}).get("text/plain", "") for o in outputs)
    marks = {name: re.findall(rf"([✓✗]) {name}:", text) for name in ANSWERS}
    return {
        name: "passed" if "✓" in seen else "failed" if seen else "not attempted"
        for name, seen in marks.items()
    }


def test_the_marks_are_those_that_the_kernel_shows(tmp_path):
    notebooks = {f"{student:02}": written_by(student) for student in range(STUDENTS)}
    in_turn = []
    for student, cells in notebooks.items():
        nbformat.write(v4.new_notebook(cells=cells), tmp_path / f"{student}.ipynb")
        in_turn += [v4.new_code_cell("%reset -f"), *cells]
    ran = v4.new_notebook()
    ran.cells = in_turn
    nbclient.NotebookClient(ran, kernel_name="python3", allow_errors=True).execute()

    expected = {student: shown(cells) for student, cells in notebooks.items()}
    for row in grade(tmp_path, hand_out(read_course()), Limits(300), only=["00", "02"]):
        marks = {name: row.statuses[name].replace("missing", "not attempted") for name in ANSWERS}
        assert marks == expected[row.student.name], [
            cell.source for cell in notebooks[row.student.name]
        ]
    assert len({status for marks in expected.values() for status in marks.values()}) == 3
