import json

import ipywidgets as widgets
import pytest

import lecturekit as lk
from lecturekit.site import frames, sweeps

PICTURE = lk.plot_amplitudes([1, 0])


def described(controls, **live):
    """The description of an explorer whose caption is its values, and those values."""

    def show(**values):
        return PICTURE, repr(values)

    description = frames.describe(lambda: lk.explore.sliders(show, **controls()), live)
    return description, [eval(frame["caption"]) for frame in description["frames"]]


def test_every_setting_is_stored_when_they_fit():
    description, seen = described(
        lambda: {"k": (0, 4, 2), "p": (0.0, 0.3, 0.1), "name": ["a", "b"], "on": True}
    )
    assert [tuple(values.values()) for values in seen] == [
        (k, p, name, on)
        for k in (0, 2, 4)
        for p in (0, 0.1, 0.2, 0.3)
        for name in "ab"
        for on in (False, True)
    ]
    kinds = [(control["kind"], control["cut"]) for control in description["controls"]]
    assert kinds == [("range", False), ("range", False), ("select", False), ("checkbox", False)]


def test_a_line_that_pictures_share_is_stored_once():
    pictures = [lk.plot_amplitudes(label) for label in "01+"]
    description = frames.describe(lambda: lk.explore.sliders(lambda k: pictures[k], k=(0, 2)), {})
    pieces = description["pieces"]
    stored = ["\n".join(pieces[at] for at in frame["lines"]) for frame in description["frames"]]
    assert stored == [picture.svg() for picture in pictures]
    assert len(pieces) == len(set(pieces))


@pytest.mark.parametrize(
    ("control", "expected"),
    [
        (lambda: widgets.IntSlider(500, 0, 10**9), [498, 499, 500, 501, 502]),
        (lambda: widgets.IntSlider(1, 0, 25), [0, 1, 2, 3, 4]),
        (lambda: widgets.FloatSlider(0.5, min=0, max=1, step=0.125), [0, 0.25, 0.5, 0.75, 1]),
        (lambda: widgets.FloatSlider(0.2, min=0, max=1, step=0.125), [0, 0.2, 0.5, 0.75, 1]),
        (
            lambda: widgets.FloatLogSlider(1, min=0, max=2, step=0.5 / 2),
            [1, 10**0.5, 10, 10**1.5, 100],
        ),
        (lambda: widgets.SelectionSlider(options=range(10), value=3), [1, 3, 5, 7, 9]),
        (lambda: widgets.Text("as typed"), ["as typed"]),
    ],
)
def test_too_many_settings_are_cut_around_the_start(monkeypatch, control, expected):
    monkeypatch.setattr(frames, "MOST_FRAMES", 5)
    description, seen = described(lambda: {"x": control()})
    assert [values["x"] for values in seen] == pytest.approx(expected)
    assert description["controls"][0]["cut"]


def test_a_range_follows_the_control_that_sets_it_and_a_mirror_adds_nothing(monkeypatch):
    def controls():
        x, n, copy = widgets.IntSlider(1, 0, 3), widgets.IntSlider(2, 1, 8), widgets.IntSlider(1)
        n.observe(lambda change: setattr(x, "max", 2**change.new - 1), "value")
        widgets.link((x, "value"), (copy, "value"))
        return {"x": x, "n": n, "copy": copy}

    monkeypatch.setattr(frames, "MOST_FRAMES", 14)
    description, seen = described(controls)
    assert seen == [{"x": x, "n": n, "copy": x} for n in (1, 2, 3) for x in range(2**n)]
    assert [control["cut"] for control in description["controls"]] == [False, True, False]


def test_spare_frames_do_not_unlock_a_control_at_only_some_settings(monkeypatch):
    monkeypatch.setattr(frames, "MOST_FRAMES", 3)
    _, seen = described(lambda: {"a": False, "b": False}, a="all")
    assert seen == [{"a": False, "b": False}, {"a": True, "b": False}]


def test_each_run_of_presses_starts_from_a_new_explorer(monkeypatch):
    monkeypatch.setattr(sweeps, "MOST_PRESSES", 2)
    description, seen = described(
        lambda: {"a": widgets.Button(), "b": widgets.Button(), "on": False}
    )
    assert len(seen) == 2 * (1 + 2 + 4)
    for frame, values in zip(description["frames"], seen, strict=True):
        counts = [frame["presses"].count(button) for button in "01"]
        checkbox = json.loads(description["pieces"][frame["controls"][2]])
        assert values == {"a": counts[0], "b": counts[1], "on": checkbox["at"]}


@pytest.mark.parametrize(
    ("control", "values", "expected"),
    [
        (lambda: widgets.IntSlider(1, 0, 25), [25], [0, 1, 25]),
        (lambda: widgets.IntSlider(1, 0, 4), "all", [0, 1, 2, 3, 4]),
        (lambda: widgets.FloatSlider(0, min=0, max=1, step=0.1), [0.25, 0.3], [0, 0.25, 0.3]),
        (lambda: widgets.Dropdown(options={"2": 1, "4": 2, "8": 3, "64": 6}), [64], [1, 2, 6]),
        (lambda: widgets.Dropdown(options={"2": 1, "4": 2, "8": 3, "64": 6}), [6], [1, 2, 6]),
    ],
)
def test_wanted_values_survive_the_cut(monkeypatch, control, values, expected):
    monkeypatch.setattr(frames, "MOST_FRAMES", 3)
    _, seen = described(lambda: {"x": control()}, x=values)
    assert [values["x"] for values in seen] == pytest.approx(expected)


def test_every_combination_of_wanted_values_survives_within_its_range(monkeypatch):
    def controls():
        x, n = widgets.IntSlider(0, 0, 1), widgets.IntSlider(1, 1, 8)
        n.observe(lambda change: setattr(x, "max", 2**change.new - 1), "value")
        return {"x": x, "n": n, "k": (0, 9), "on": False}

    monkeypatch.setattr(frames, "MOST_FRAMES", 1)
    _, seen = described(controls, n=[1, 3], x="all", k=[4, 9])
    assert seen == [
        {"x": x, "n": n, "k": k, "on": False} for n in (1, 3) for x in range(2**n) for k in (4, 9)
    ]


def test_wanted_presses_survive_in_every_order(monkeypatch):
    monkeypatch.setattr(sweeps, "MOST_PRESSES", 1)
    buttons = {"a": [2], "b": [1]}
    description, _ = described(lambda: {n: widgets.Button() for n in buttons}, **buttons)
    presses = {frame["presses"].replace(" ", "") for frame in description["frames"]}
    assert presses == {"", "0", "1", "00", "01", "10", "001", "010", "100"}


@pytest.mark.parametrize(
    ("live", "message"),
    [
        ({"y": [1]}, "names 'y', but the controls to name are 'x', 'go'"),
        ({"x": [3, 11, 0.5, "2"]}, r"asks for \[11, 0.5, '2'\], which 'x' never offers"),
        ({"x": 3}, "a list or \"all\" for 'x'"),
        ({"go": "all"}, "numbers of presses"),
    ],
)
def test_a_setting_that_cannot_be_had_is_refused(live, message):
    with pytest.raises(ValueError, match=message):
        described(lambda: {"x": (0, 10), "go": widgets.Button()}, **live)
