"""What every explorer must do, whatever it shows."""

import gc
import statistics
from xml.etree import ElementTree

import numpy as np
import pennylane as qp
import pytest
from bs4 import BeautifulSoup
from drawn import bars, named, on_page, tips
from explored import ARGUMENTS, one_query, ready
from ipywidgets import Text, Widget

import lecturekit as lk
from lecturekit.course.notebooks import WIDGET_VIEW
from lecturekit.explore import explorer
from lecturekit.explore.runs import Run
from lecturekit.views.pictures import Picture, svg_url


def caption(shown):
    return BeautifulSoup(shown.screen.caption.value, "html.parser")


def alive(kind):
    gc.collect()
    return sum(issubclass(type(thing), kind) for thing in gc.get_objects())


@pytest.mark.parametrize("name", ARGUMENTS)
def test_controls_are_labelled_and_the_layout_never_jumps(name):
    shown, layouts = ready(name), set()
    for control in shown.controls.values():
        assert control.description
        for end in (0, -1):
            if hasattr(control, "options"):
                control.index = range(len(control.options))[end]
            elif hasattr(control, "max"):
                control.value = (control.min, control.max)[end]
            elif hasattr(control, "click"):
                control.click()
            elif not isinstance(control, Text):
                control.value = not control.value
            assert shown.error is None and "⚠" not in shown.scene.caption
            assert bytes(shown.screen.image.value) == svg_url(shown.scene.image()).encode()
            picture = shown.scene.picture
            whole = shown.scene.image().height, caption(shown).div["style"]
            layouts.add((picture.width, picture.height, whole))
    ((width, height, _),) = layouts
    assert width <= 760 and height <= 450  # what a slide can enlarge enough


def test_the_still_invites_only_in_html_and_the_ket_needs_no_typesetter(monkeypatch):
    shown, outputs = ready("phases"), []
    monkeypatch.setattr(explorer, "display", lambda data, **_: outputs.append(data))
    shown._ipython_display_()
    live, still = outputs
    assert live[WIDGET_VIEW]["model_id"] == shown.screen.widget.model_id
    assert "Run this cell" in still["text/html"] and "Run this cell" not in still["text/plain"]
    drawn = [text.text for text in ElementTree.fromstring(shown.scene.image().svg()).iter()]
    assert "iπ/4" in drawn and not any("\\" in text for text in drawn if text)


def test_an_error_is_shown_with_its_line_and_the_next_move_recovers():
    def fragile(oracle):
        if oracle.n == 2:
            raise RuntimeError("<b>$two$</b> bits")
        one_query(oracle)

    shown = lk.explore.bernstein_vazirani(fragile)
    shown.controls["length"].value = 2
    assert "RuntimeError: <b>$two$</b> bits" in caption(shown).text
    assert "in fragile, line" in caption(shown).text and not caption(shown).find("b")
    assert shown.screen.image.layout.visibility == "hidden"
    shown.controls["length"].value = 3
    assert shown.error is None and "Error" not in caption(shown).text
    assert shown.screen.image.layout.visibility == "visible"


def test_an_error_in_the_standard_library_is_traced_to_the_readers_line():
    def circuit():
        qp.RX(statistics.mean([]), 0)

    assert lk.explore.stepper(circuit).error.endswith(": qp.RX(statistics.mean([]), 0)")


def test_a_circuit_that_fails_at_once_still_gives_an_explorer():
    failures = [ValueError("not yet")]

    def circuit():
        qp.X(0)
        if failures:
            raise failures.pop()

    shown = lk.explore.stepper(circuit)
    assert "not yet" in shown._repr_mimebundle_()[0]["text/plain"]
    shown.controls["stage"].value = 1
    assert shown.error is None and shown.scene.formula is not None


def test_the_stepper_takes_a_readers_own_qnode():
    @qp.qnode(qp.device("default.qubit", wires=["a", "b"]))
    def bell(angle, *, flip):
        qp.RY(angle, "a")
        qp.Snapshot("<i>turned</i>")
        qp.CNOT(["a", "b"])
        if flip:
            qp.Z("b")
        return qp.expval(qp.Z("a") @ qp.Z("b"))

    shown = lk.explore.stepper(bell, np.pi / 2, flip=True)
    assert "<i>turned</i>" in caption(shown).text
    shown.controls["stage"].value = 1
    assert shown.scene.formula.text == "1/√2 (|00⟩ − |11⟩)"
    assert np.allclose(bars(shown.scene.picture), [np.array([1, 0, 0, -1]) / np.sqrt(2)])


def test_a_circuit_too_long_for_a_diagram_shows_all_the_rest():
    shown = lk.explore.stepper(lambda: [qp.X(0) for _ in range(201)])
    shown.controls["stage"].value = 201
    assert shown.error is None and "too large for a diagram" in caption(shown).text
    scene = shown.scene
    assert scene.caption.startswith("Stage 201 of 201") and scene.formula.text == "|1⟩"
    assert np.allclose(bars(scene.picture), [[0, 1]])
    assert np.allclose(tips(scene.picture), on_page((0, 0, -1)))
    assert not named(scene.picture, "current stage")


def test_one_move_sends_one_picture_though_it_sets_other_controls():
    shown, sent = ready("bernstein_vazirani"), []
    shown.screen.image.observe(sent.append, "value")
    shown.controls["secret"].value = 0b0100
    shown.controls["length"].value = 2
    assert len(sent) == 2


def test_moves_leak_nothing():
    shown = ready("bernstein_vazirani")
    assert shown.screen.image.value

    def sweep(secrets):
        for secret in secrets:
            shown.controls["secret"].value = secret
        return alive(Picture), alive(Run), alive(Widget)

    shown.controls["length"].value = 6
    before = sweep(range(4))
    assert all(now <= then for now, then in zip(sweep(range(4, 24)), before, strict=True))
    assert shown.error is None
