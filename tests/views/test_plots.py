import base64
import io

import matplotlib
import numpy as np
import pennylane as qp
import pytest
from bs4 import BeautifulSoup
from drawn import bars, box_ends, collections, mean_line, on_page, tips
from PIL import Image

import lecturekit as lk
from lecturekit.views.pictures import png

F = lk.BooleanFunction
MARKED = np.array([1, 1, -1, 1]) / 2


def query(oracle):
    oracle(wires=range(oracle.n + 1))


PICTURES = {
    "amplitudes": lambda title: lk.plot_amplitudes(MARKED, title, mean=True, highlight=["10"]),
    "phases": lambda title: lk.plot_amplitudes("r+", title),
    "many phases": lambda title: lk.plot_amplitudes("r+++++", title),
    "probabilities": lambda title: lk.plot_probabilities([0.25, 0.75], title),
    "counts": lambda title: lk.plot_counts({"011": 7}, title),
    "bloch": lambda title: lk.plot_bloch("r-", title),
    "circuit": lambda title: lk.plot_circuit(query, lk.Oracle(F.from_table("0111")), title=title),
    "matrix": lambda title: lk.plot_matrix(qp.H(0).matrix(), title),
    "curves": lambda title: lk.plot_curves([0, 1], points={title: [1, 2]}, title=title),
    "queries": lambda title: lk.plot_queries([1, 2], {"solver": [2, 3]}, title),
    "plane": lambda title: lk.plot_plane([MARKED], ["10"], title),
}


def pixels(encoded):
    return np.asarray(Image.open(io.BytesIO(encoded)).convert("RGB")).astype(int)


def test_bars_keep_their_signs_and_the_mean_is_a_line():
    picture = lk.plot_amplitudes(MARKED, mean=True)
    assert np.allclose(bars(picture), [MARKED])
    assert mean_line(picture) == 0.25
    ticks = picture.figure().axes[0].get_xticklabels()
    assert [tick.get_text() for tick in ticks] == ["|00⟩", "|01⟩", "|10⟩", "|11⟩"]


def test_complex_amplitudes_show_a_size_and_a_dial():
    picture = lk.plot_amplitudes([0.6j, -0.8])
    (hands,) = collections(picture, "phases")
    directions = np.array([hand.vertices[1] for hand in hands.get_paths()])
    assert np.allclose(bars(picture), [[0.6, 0.8]])
    assert np.allclose(directions / np.hypot(*directions.T)[:, None], [[0, 1], [-1, 0]])


def test_counts_sit_at_their_bit_strings():
    assert bars(lk.plot_counts({"10": 3, "00": 5}))[0].tolist() == [5, 0, 3, 0]


def test_one_tall_bar_among_a_million_is_not_lost():
    vector = np.full(2**20, 1e-4)
    vector[123_456] = -0.9
    (down,) = collections(lk.plot_amplitudes(vector), "bars down")
    assert box_ends(down).min() == -0.9


def test_arrows_point_as_the_first_lecture_says():
    up, down, right, left = tips(lk.plot_bloch("01+-"))
    assert up[1] > 0.9 and down[1] < -0.9 and right[0] > 0.8 and left[0] < -0.8


def test_an_entangled_wire_has_a_shortened_arrow():
    assert np.allclose(tips(lk.plot_bloch([0.8, 0, 0, 0.6])), on_page(*[(0, 0, 0.28)] * 2))


def test_a_closed_box_gives_nothing_away_and_an_open_one_spells_the_secret():
    boxes = [lk.Oracle(F.from_secret(secret)) for secret in ("101", "010")]
    closed = [lk.plot_circuit(query, box) for box in boxes]
    assert closed[0]._repr_mimebundle_() == closed[1]._repr_mimebundle_()
    opened = lk.plot_circuit(query, boxes[0], opened=True)
    assert opened.alt == "Circuit: X on wire 3 if wire 0 is 1; X on wire 3 if wire 2 is 1."
    assert len(collections(opened, "controls")[0].get_offsets()) == 2


def test_a_global_sign_is_drawn():
    assert "×(−1)" in lk.plot_circuit(lambda: (qp.H(0), qp.GlobalPhase(np.pi))).alt


@pytest.mark.parametrize("z", lk.bit_strings(3))
def test_the_staircase_is_the_running_total_of_the_terms(z):
    f = F.from_table("00010111")
    terms = [(-1) ** (f(x) + (x & int(z, 2)).bit_count()) for x in range(8)]
    (steps,) = collections(lk.plot_interference(f, z), "terms")
    assert box_ends(steps).tolist() == np.cumsum(terms).tolist()


def test_the_plane_names_its_states_and_draws_the_mirror_through_the_uniform_one():
    picture = lk.plot_plane({"marked first": MARKED, "found": lk.state("10")}, ["10"])
    (mirror,) = collections(picture, "mirror")[0].get_segments()
    assert np.allclose(mirror[1], [np.cos(np.pi / 6), np.sin(np.pi / 6)])
    assert "330°, 90°" in picture.alt
    assert lk.plot_plane([MARKED, lk.state("10")], ["10"]) != picture


def test_counts_are_highlighted_by_string_or_by_number():
    plain, by_string, by_number = (
        png(lk.plot_counts({"00": 3, "10": 5}, highlight=chosen)) for chosen in ([], ["10"], [2])
    )
    assert plain != by_string == by_number


def test_a_curves_alt_text_tells_its_course():
    picture = lk.plot_curves([0, 1, 2], points={"a": [1, 0, 1], "b": [2, 2, 2]})
    assert "a starts at 1, dips to 0, ends at 1; b stays at 2" in picture.alt


@pytest.mark.parametrize("name", PICTURES)
def test_the_quick_drawing_is_the_figure(name):
    PICTURES[name]("drawn first, on the same kept axes")._repr_mimebundle_()
    picture, saved = PICTURES[name]("title"), io.BytesIO()
    picture.figure().savefig(saved, format="png", dpi="figure")
    differing = np.abs(pixels(png(picture)) - pixels(saved.getvalue())).max(axis=2) > 90
    assert differing.mean() < 0.001


@pytest.mark.parametrize("name", PICTURES)
def test_a_title_stays_text_and_reaches_the_alt_text(name):
    title = r'<b>"$\oops{$" & co'
    data, _ = PICTURES[name](title)._repr_mimebundle_()
    (image,) = BeautifulSoup(data["text/html"], "html.parser").find_all()
    assert title in image["alt"]
    assert pixels(base64.b64decode(data["image/png"]))[0, 0].tolist() == [255, 255, 255]


def test_the_readers_matplotlib_settings_neither_change_nor_matter():
    before = png(lk.plot_probabilities([0.125, 0.875], "settings"))
    with matplotlib.rc_context({"font.size": 30, "axes.facecolor": "black", "axes.grid": True}):
        saved = io.BytesIO()
        lk.plot_probabilities([0.125, 0.875], "settings").figure().savefig(saved, dpi="figure")
        assert matplotlib.rcParams["font.size"] == 30
    assert (np.abs(pixels(before) - pixels(saved.getvalue())) > 90).mean() < 0.001


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: lk.plot_amplitudes("r", mean=True), "real amplitudes"),
        (lambda: lk.plot_amplitudes("00", highlight=["101"]), "101"),
        (lambda: lk.plot_amplitudes("0", size=(6, 4)), "in pixels"),
        (lambda: lk.plot_probabilities(lk.state("-")), "use plot_amplitudes"),
        (lambda: lk.plot_counts({}), "Expected counts"),
        (lambda: lk.plot_counts({"0" * 40: 1}), "not 40"),
        (lambda: lk.plot_counts({"0": 0.5}), "whole number"),
        (lambda: lk.plot_bloch("00", names=["one"]), "each of the 2 wires"),
        (lambda: lk.plot_circuit(lambda: qp.Identity(range(17))), "at most 16 wires"),
        (lambda: lk.plot_matrix(np.eye(3)), r"\(3, 3\)"),
        (lambda: lk.plot_curves([1, 2], points={"a": [1]}), "1 values for 2"),
        (lambda: lk.plot_queries([1], {"a": [0]}), "log=False"),
        (lambda: lk.plot_interference(F.from_secret("11"), "1"), "2 bits"),
        (lambda: lk.beside([lk.plot_bloch("0")]), "not list"),
    ],
)
def test_bad_input_is_refused_by_name(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()
