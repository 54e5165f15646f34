"""What a lecture asks the reader to set can be set on the site."""

import ast

import pytest
from lecture_code import NOTEBOOKS, cells, lecture

from lecturekit.explore.controls import position
from lecturekit.site.sweeps import Sweep

LIVE = [
    pytest.param(number, cell, id=f"{number:02}-{cell.id}")
    for number in NOTEBOOKS
    for cell in cells(number)
    if "live" in cell.metadata.get("lecturekit", {})
]


def maker(number, cell):
    """Makes the cell's explorer, with the cell's own definitions and not a later cell's."""
    *definitions, last = ast.parse(cell.source).body
    names = dict(vars(lecture(number)))
    exec(ast.unparse(definitions), names)
    return lambda: eval(ast.unparse(last), names)


@pytest.mark.parametrize(("number", "cell"), LIVE)
def test_every_named_setting_survives_even_with_no_frames_to_spare(number, cell):
    wanted = cell.metadata.lecturekit.live
    sweep = Sweep(maker(number, cell), wanted)
    settings = sweep.settings(budget=1)  # refuses a control or a value that the explorer lacks
    assert sweep.explorer.error is None
    assert 0 < len(settings) * len(list(sweep.histories())) <= 1500  # or the export takes long
    if number == 7 and "secret" in wanted:
        reached = {(setting["length"], setting["secret"]) for setting in settings}
        assert reached >= {(n, secret) for n in range(1, 7) for secret in range(2**n)}


@pytest.mark.parametrize(
    ("number", "asked"),
    [
        (7, {"length": 6, "secret": 0b101101}),
        (9, {"N": "64", "M": 1, "k": 6}),
        (12, {"length": 4, "secret": 0}),
        (14, {"phase": 0.25}),
    ],
)
def test_the_texts_own_examples_are_among_the_settings(number, asked):
    (cell,) = [
        cell
        for cell in cells(number)
        if asked.keys() <= cell.metadata.get("lecturekit", {}).get("live", {}).keys()
    ]
    make = maker(number, cell)
    sweep, example = Sweep(make, cell.metadata.lecturekit.live), make()
    for name, value in asked.items():
        setattr(example.controls[name], "label" if isinstance(value, str) else "value", value)
    wanted = {name: position(example.controls[name]) for name in asked}
    assert any(wanted.items() <= setting.items() for setting in sweep.settings(budget=1))


def test_lecture_8_reaches_a_third_iteration():
    (cell,) = [cell for cell in cells(8) if "explore.reflection" in cell.source]
    sweep = Sweep(maker(8, cell), cell.metadata.lecturekit.live)
    assert ("mark", "reflect") * 3 in sweep.histories()
