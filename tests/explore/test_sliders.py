"""An explorer from a few lines of the reader's own."""

import ipywidgets as widgets
import numpy as np
import pytest
from drawn import bars

import lecturekit as lk

sliders = lk.explore.sliders
PLUS = lk.plot_amplitudes("+")


def test_each_kind_of_control_reaches_show_and_starts_at_its_default():
    calls = []

    def show(count=3, angle=0.5, letter="b", sign=-1, loud=False, own=0, again=0):
        calls.append((count, angle, letter, sign, loud, own, again))
        return PLUS

    shown = sliders(
        show,
        count=(0, 9),
        angle=(0.0, 1.0, 0.25),
        letter=["a", "b"],
        sign={"plus": 1, "minus": -1},
        loud=True,
        own=widgets.IntSlider(7),
        again=widgets.Button(),
    )
    shown.controls["sign"].label = "plus"
    shown.controls["again"].click()
    assert calls[0] == (3, 0.5, "b", -1, True, 7, 0)
    assert calls[1:] == [(3, 0.5, "b", 1, True, 7, 0), (3, 0.5, "b", 1, True, 7, 1)]
    assert [control.description for control in shown.controls.values()] == list(shown.controls)


def test_a_browsers_rounding_is_no_move_and_never_reaches_show():
    calls = []

    def show(angle=2.0):
        calls.append(angle)
        return PLUS

    control = sliders(show, angle=(-3.0, 3.0, 0.25)).controls["angle"]
    for sent in (2.000000000000001, 4.4e-16, 0.25000000000000044, np.pi / 2):
        control.value = sent
    assert calls == [2, 0, 0.25, np.pi / 2]


@pytest.mark.parametrize(
    ("control", "shown"),
    [
        ((0.0, 1.0, 0.5), "0.50"),
        ((0.0, 1.0, 0.025), "0.025"),
        ((0.0, 1.0, 0.0625), "0.0625"),
        ((0.125, 2.0, 0.5), "0.625"),
        ((0.0, np.pi, np.pi / 8), "0.39270"),
    ],
)
def test_the_readout_shows_every_step(control, shown):
    slider = sliders(lambda x: PLUS, x=control).controls["x"]
    assert format(slider.min + slider.step, slider.readout_format) == shown


def test_a_range_of_whole_numbers_starts_at_a_default_between_them():
    shown = sliders(lambda t=0.5: (PLUS, f"t = {t}"), t=(0, 1))
    assert shown.controls["t"].value == 0.5 and shown.scene.caption == "t = 0.5"


def test_a_numpy_string_is_a_caption():
    shown = sliders(lambda: (PLUS, np.array(["heads", "tails"])[1]))
    assert shown.error is None and shown.scene.caption == "tails"


def test_a_menu_too_long_to_hold_is_refused():
    with pytest.raises(ValueError, match=r"k=range.* at most 10,000 values.*\(low, high\)"):
        sliders(lambda k: PLUS, k=range(10**9))


def test_a_small_picture_is_not_stretched():
    assert sliders(lambda: PLUS).screen.image.layout.max_height == f"{PLUS.height}px"


def test_the_picture_caption_and_ket_follow_the_controls_in_any_order():
    def show(first_wire):
        return lk.ket(first_wire), lk.plot_amplitudes(first_wire), f"<b>{first_wire}</b>"

    shown = sliders(show, first_wire=["0", "-"])
    shown.controls["first_wire"].value = "-"
    assert np.allclose(bars(shown.scene.picture), [lk.state("-")])
    assert (shown.scene.caption, shown.scene.formula.text) == ("<b>-</b>", "|−⟩")
    assert "<b>" not in shown.screen.caption.value
    assert shown.controls["first_wire"].description == "first wire"


@pytest.mark.parametrize("returned", [None, "words", (PLUS, PLUS), (PLUS, 3), lk.table([[1]])])
def test_what_cannot_be_shown_is_named(returned):
    assert "show must return one lk.plot_… picture" in sliders(lambda: returned).error


@pytest.mark.parametrize("control", [(5, 1), (0, 1, 0), [], None, object()], ids=type)
def test_an_unusable_control_is_named(control):
    with pytest.raises(ValueError, match="The control k="):
        sliders(lambda k: PLUS, k=control)


def test_controls_must_match_the_function():
    with pytest.raises(TypeError, match="missing a required argument: 'k'"):
        sliders(lambda k: PLUS, n=(0, 1))
    with pytest.raises(TypeError, match=r"pass show, not show\(…\)"):
        sliders(PLUS, n=(0, 1))
