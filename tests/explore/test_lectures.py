"""The explorers as the notebooks make them, with the notebooks' own circuits."""

import pytest
from lecture_code import NOTEBOOKS, explorer, explorer_calls

from lecturekit.explore.controls import position, positions

EVERY = [(number, name) for number in NOTEBOOKS for name in explorer_calls(number)]


@pytest.mark.parametrize(("number", "name"), EVERY)
def test_at_both_ends_of_each_control_the_circuit_agrees_and_the_picture_keeps_its_size(
    number, name
):
    shown, sizes = explorer(number, name), set()
    for control in shown.controls.values():
        start, trait = position(control), "index" if hasattr(control, "options") else "value"
        places = positions(control)
        for place in [places[0], places[-1], start] if places else [None]:
            if hasattr(control, "click"):
                control.click()
            elif places:
                setattr(control, trait, place)
            assert shown.error is None and "⚠" not in shown.scene.caption
            sizes.add((shown.scene.picture.width, shown.scene.picture.height))
    assert len(sizes) == 1
