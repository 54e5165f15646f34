import base64
import io
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pennylane as qp
import pytest
from bs4 import BeautifulSoup
from drawn import (
    bars,
    boxes,
    charts,
    dots,
    lines,
    mean_line,
    middle,
    named,
    on_page,
    running_totals,
    texts,
    tips,
    written,
)
from IPython.core.formatters import DisplayFormatter
from nbconvert import LatexExporter
from nbconvert.filters import markdown2html_mistune
from nbformat import v4
from PIL import Image

import lecturekit as lk
from lecturekit.views.bloch import plot_dials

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
    "dials": lambda title: plot_dials("r-", title),
    "interference": lambda title: lk.plot_interference(F.from_secret("11"), "01", title),
    "plane": lambda title: lk.plot_plane([MARKED], ["10"], title),
    "sketch": lambda title: lk.sketch(f"{title}.", arrows=[(0, 1 + 1j, "a")], title=title),
}


def pixels(encoded):
    return np.asarray(Image.open(io.BytesIO(encoded)).convert("RGB")).astype(int)


def turns(picture):
    """Of each dial's hand, anticlockwise from the right."""
    return [-np.angle(tip - pivot) / (2 * np.pi) % 1 for pivot, tip in lines(picture, "phase")]


def from_centre(picture, text):
    """Where a text is, from the middle of the sphere or plane, with y upwards."""
    (centre,), (label,) = dots(picture, "length") or dots(picture, "circle"), written(picture, text)
    return (middle(label) - centre).conjugate()


def test_bars_keep_their_signs_and_the_mean_is_a_line():
    picture = lk.plot_amplitudes(MARKED, mean=True)
    assert np.allclose(bars(picture), [MARKED])
    assert mean_line(picture) == 0.25
    assert texts(picture, "outcome") == ["|00⟩", "|01⟩", "|10⟩", "|11⟩"]


def test_complex_amplitudes_show_a_size_and_a_dial():
    picture = lk.plot_amplitudes([0.6j, -0.8])
    assert np.allclose(bars(picture), [[0.6, 0.8]])
    assert np.allclose(turns(picture), [1 / 4, 1 / 2])


def test_magnitudes_have_no_negative_axis_whatever_the_limits():
    assert charts(lk.plot_amplitudes("r", limits=(-1, 1)))[0].levels == [0, 0.5, 1]


def test_counts_sit_at_their_bit_strings():
    assert bars(lk.plot_counts({"10": 3, "00": 5}))[0].tolist() == [5, 0, 3, 0]


@pytest.mark.parametrize(
    ("counts", "shown"),
    [
        ({4: 2, 2: 1}, {"|100⟩": 2, "|010⟩": 1}),
        ({np.str_("01"): np.int64(3), np.str_("11"): 0}, {"|01⟩": 3}),
        ({np.float64(1): 6, np.float64(-1): 4}, {"−1": 4, "1": 6}),
        ({0.5: 1, -2.0: 2, 3.0: 3}, {"−2": 2, "1/2": 1, "3": 3}),
        ({1.0: 9}, {"1": 9}),
        ({np.True_: 2, np.False_: 1}, {"|0⟩": 1, "|1⟩": 2}),
    ],
)
def test_counts_take_the_keys_that_pennylane_gives(counts, shown):
    picture = lk.plot_counts(counts)
    drawn = zip(texts(picture, "outcome"), bars(picture)[0], strict=True)
    assert {name: height for name, height in drawn if height} == shown


def test_a_small_probability_is_labelled_and_only_noise_is_not():
    picture = lk.plot_probabilities([1 - 2.0**-30, 1e-33, 2.0**-30, 0])
    assert charts(picture)[0].labelled("9.31e-10") == [2]
    assert picture.alt == "Probabilities: 00 has 0.999999999, 10 has 9.31e-10."
    assert written(lk.plot_probabilities([1 - 2e-7, 2e-7, *[0] * 14]), "≈ 0")


def test_peaks_among_a_thousand_bars_are_named_by_their_numbers():
    powers = np.array([pow(2, x, 21) for x in range(1024)])
    chances = sum(np.abs(np.fft.fft(powers == value) / 1024) ** 2 for value in set(powers))
    picture = lk.plot_probabilities(chances, decimal=True)
    assert texts(picture, "outcome")[-1] == "1023"
    (chart,) = charts(picture)
    assert len(chart.labelled("0")) == 1  # moved aside, clear of the axis
    for peak in (171, 341, 512, 683, 853):
        assert chart.labelled(str(peak)) == [peak]
    assert not written(picture, "170")


@pytest.mark.parametrize("height", [140, 220, 400])
def test_no_label_runs_into_the_mean_line(height):
    picture = lk.plot_amplitudes(np.arange(16) / 16, mean=True, size=(760, height))
    ((level, _),), labels = lines(picture, "mean"), named(picture, "value")
    assert len(labels) == 15
    assert all(abs((label.at - level).imag) > 0.55 * label.size for label in labels)


def test_a_matrix_has_its_inputs_in_columns():
    picture = lk.plot_matrix([[0, 1j], [-1, 0]])
    (upper,), (lower,) = written(picture, "i"), written(picture, "−1")
    assert upper.at.real > lower.at.real and upper.at.imag < lower.at.imag
    filled = [np.mean(cell.points) for cell in named(picture, "cell") if cell.opacity]
    assert np.allclose(filled, [upper.at, lower.at])


@pytest.mark.parametrize(("letter", "name"), [*zip("01+-rl", [*"01+−", "+i", "−i"], strict=True)])
def test_an_arrow_points_at_the_name_of_its_state(letter, name):
    picture = lk.plot_bloch(letter, names=["q"])
    assert abs(np.angle(from_centre(picture, f"|{name}⟩") / tips(picture).item())) < 0.14


@pytest.mark.parametrize(("state", "axis"), [("10", "marked"), ([1, 1, 0, 1], "unmarked")])
def test_a_state_on_an_axis_of_the_plane_points_at_its_name(state, axis):
    vector = lk.state(state) if isinstance(state, str) else np.array(state) / np.sqrt(3)
    picture = lk.plot_plane([vector], ["10"], size=(400, 320))
    assert abs(np.angle(from_centre(picture, axis) / tips(picture, "state").item())) < 0.3
    assert (picture.width, picture.height) == (400, 320)


def test_the_arrow_on_the_plane_is_the_last_state():
    picture = lk.plot_plane([MARKED, lk.state("10"), lk.state("++")], ["10"])
    assert np.allclose(tips(picture, "state"), [np.exp(1j * np.pi / 6)])


def test_the_dials_of_a_fourier_state_turn_at_halving_speeds():
    picture = plot_dials(np.exp(2j * np.pi * 3 * np.arange(8) / 8) / np.sqrt(8))
    assert np.allclose(turns(picture), [1 / 2, 3 / 4, 3 / 8])
    assert written(picture, "3/8 turn")


def test_error_bars_log_axes_and_every_name_in_the_legend():
    series = {"points": {"_mine": [8, 4]}, "errors": {"_mine": [1, 2]}, "lines": {"law": [8, 2]}}
    picture = lk.plot_curves([1, 4], **series, log="both", size=(300, 240))
    x, y = ({int(tick.text): tick.at for tick in named(picture, f"{axis} tick")} for axis in "xy")
    octave = (y[2] - y[4]).imag
    assert (y[4] - y[8]).imag == pytest.approx(octave) and x[4] - x[2] == pytest.approx(x[2] - x[1])
    ends = np.array(lines(picture, "error"))
    assert np.allclose(ends.real.T, [x[1].real, x[4].real], atol=0.01)
    assert np.allclose(2 ** (1 + (y[2] - ends).imag / octave), [[7, 9], [2, 6]], rtol=1e-3)
    assert texts(picture, "legend") == ["_mine", "law"]


def test_one_tall_bar_among_a_million_is_not_lost():
    vector = np.full(2**20, 1e-4)
    vector[123_456] = -0.9
    (heights,) = bars(lk.plot_amplitudes(vector))
    assert heights.min() == -0.9 and abs(heights.argmin() - 123_456) <= 512


def test_arrows_point_as_the_first_lecture_says():
    up, down, right, left = tips(lk.plot_bloch("01+-"))
    assert up.imag > 0.9 and down.imag < -0.9 and right.real > 0.85 and left.real < -0.85
    assert abs(left.imag) < 0.15


def test_an_entangled_wire_has_a_shortened_arrow():
    assert np.allclose(tips(lk.plot_bloch([0.8, 0, 0, 0.6])), on_page(*[(0, 0, 0.28)] * 2))


def test_a_closed_box_gives_nothing_away_and_an_open_one_spells_the_secret():
    boxes = [lk.Oracle(F.from_secret(secret)) for secret in ("101", "010")]
    closed = [lk.plot_circuit(query, box) for box in boxes]
    assert closed[0]._repr_html_() == closed[1]._repr_html_()
    opened = lk.plot_circuit(query, boxes[0], opened=True)
    assert opened.alt == "Circuit: X on qubit 3 if qubit 0 is 1; X on qubit 3 if qubit 2 is 1."
    assert len(dots(opened, "control True")) == 2


def test_a_global_sign_is_drawn():
    assert "×(−1)" in lk.plot_circuit(lambda: (qp.H(0), qp.GlobalPhase(np.pi))).alt


@pytest.mark.parametrize("z", lk.bit_strings(3))
def test_the_staircase_is_the_running_total_of_the_terms(z):
    f = F.from_table("00010111")
    terms = [(-1) ** (f(x) + (x & int(z, 2)).bit_count()) for x in range(8)]
    assert running_totals(lk.plot_interference(f, z)) == np.cumsum(terms).tolist()


def test_the_plane_names_its_states_and_draws_the_mirror_through_the_uniform_one():
    picture = lk.plot_plane({"marked first": MARKED, "found": lk.state("10")}, ["10"])
    assert np.allclose(tips(picture, "mirror"), [-np.exp(1j * np.pi / 6)])
    assert "330°, 90°" in picture.alt
    assert lk.plot_plane([MARKED, lk.state("10")], ["10"]) != picture


def test_the_plane_ignores_a_global_phase_and_owns_up_to_shadows():
    upright = lk.plot_plane([np.exp(1j) * lk.state("10")], ["10"])
    assert np.allclose(tips(upright, "state"), [1j])
    assert not written(upright, "shadows on the plane")
    outside = lk.plot_plane([lk.state("00")], ["10"])
    assert np.allclose(tips(outside, "state"), [3**-0.5])
    assert written(outside, "shadows on the plane")


def test_counts_are_highlighted_by_string_or_by_number():
    plain, by_string, by_number = (
        lk.plot_counts({"00": 3, "10": 5}, highlight=chosen).svg() for chosen in ([], ["10"], [2])
    )
    assert plain != by_string == by_number


@pytest.mark.parametrize("n", [2, 5, 10])
def test_a_highlight_is_under_the_axis_where_no_bar_can_be(n):
    picture = lk.plot_probabilities(np.eye(2**n)[0], highlight=[2])
    (chart,), (corners,) = charts(picture), lines(picture, "highlight")
    assert chart.outcome(np.mean(corners)) == 2
    assert max(map(chart.value, corners)) <= 0


@pytest.mark.parametrize(
    ("picture", "labels"),
    [
        (lk.plot_probabilities([1 / 64, 0.0316, 63 / 64 - 0.0316, 0]), ["0.016", "0.032", "0.953"]),
        (lk.plot_amplitudes([0.5203, 12**0.5 / 5]), ["0.520", "0.693"]),
        (lk.plot_amplitudes([13**0.5 / 5, 12**0.5 / 5]), ["√13/5", "√12/5"]),
    ],
)
def test_a_chart_uses_one_form_of_number(picture, labels):
    assert texts(picture, "value") == labels


@pytest.mark.parametrize("n", [3, 4, 6])
def test_bars_use_the_height_unless_limits_are_given(n):
    ((_, top, _, bottom), *_) = boxes(picture := lk.plot_amplitudes("+" * n), "bar")
    assert bottom - top > picture.height / 2
    assert charts(lk.plot_amplitudes("+" * n, limits=(-1, 1)))[0].levels[::4] == [-1, 1]


def test_joined_charts_of_one_kind_share_a_scale():
    flat, peaked = lk.plot_amplitudes("+++"), lk.plot_amplitudes(-lk.state("101"))
    other = lk.plot_probabilities([1 / 8] * 8)
    first, second, third = charts(picture := lk.above(lk.beside(flat, peaked), other))
    assert first.unit == second.unit != third.unit
    assert np.allclose(bars(picture), [lk.state("+++"), -lk.state("101"), [1 / 8] * 8])


def test_bars_are_overlaid_with_where_they_came_from():
    picture = lk.plot_amplitudes("10", before=MARKED)
    (chart,) = charts(picture)
    assert np.allclose(bars(picture, "before"), [MARKED])
    assert [chart.value(head[0]) for head in lines(picture, "move")] == [0, 0, 1, 0]
    assert "which were those of 1/2 (|00⟩ + |01⟩ − |10⟩ + |11⟩)" in picture.alt


def test_a_shrunken_bars_value_is_not_written_on_its_outline():
    (chart,) = charts(lk.plot_probabilities([0.25, 0.75], before=[0.5, 0.5]))
    shrunken, grown = (chart.value(label.at) for label in named(chart, "value"))
    assert shrunken < 0 and grown > 0.75


def test_only_the_arrow_that_moved_is_picked_out():
    picture = lk.plot_bloch("--", before="+-")
    assert [arrow.fill for arrow in named(picture, "bloch")] == ["vermillion", "grey"]
    assert np.allclose(tips(picture, "before"), on_page((1, 0, 0)))
    assert written(picture, "qubit 0: |+⟩ → |−⟩") and picture.alt.count("has moved") == 1


def test_a_curves_alt_text_tells_its_course():
    picture = lk.plot_curves([0, 1, 2], points={"a": [1, 0, 1], "b": [2, 2, 2]})
    assert "a starts at 1, dips to 0, ends at 1; b stays at 2" in picture.alt


def test_a_figures_titles_and_labels_are_text_that_can_be_restyled():
    figure = lk.beside(lk.plot_amplitudes("-", "$5 or $6"), lk.plot_bloch("r")).figure()
    chart, sphere = figure.axes
    assert chart.get_title() == "$5 or $6" and not chart.title.get_parse_math()
    assert {"1/√2", "−1/√2", "|0⟩"} <= {text.get_text() for text in chart.texts}
    assert "|+i⟩" in [text.get_text() for text in sphere.texts]


@pytest.mark.parametrize("name", PICTURES)
def test_no_text_is_too_small_for_a_slide(name):
    drawn = [text for axes in PICTURES[name]("title").figure().axes for text in axes.texts]
    assert min(text.get_fontsize() for text in drawn) >= 14


@pytest.mark.parametrize("name", PICTURES)
def test_a_title_stays_text_and_reaches_the_alt_text(name):
    title = r'<b>"$\oops{$" & co'
    data, _ = DisplayFormatter().format(PICTURES[name](title))
    (image,) = BeautifulSoup(data["text/html"], "html.parser").find_all()
    assert title in image["alt"]
    svg = ElementTree.fromstring(base64.b64decode(image["src"].split(",")[1]))
    assert any(title in text for text in svg.itertext())
    assert pixels(data["image/png"])[0, 0].tolist() == [255, 255, 255]


def test_the_readers_matplotlib_settings_neither_change_nor_matter():
    picture = lk.plot_probabilities([0.125, 0.875], "settings")
    plain = picture._repr_png_()
    with matplotlib.rc_context({"font.size": 30, "axes.facecolor": "black", "axes.grid": True}):
        assert picture._repr_png_() == plain
        assert matplotlib.rcParams["font.size"] == 30


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: lk.plot_amplitudes("r", mean=True), "real amplitudes"),
        (lambda: lk.plot_amplitudes("00", highlight=["101"]), "101"),
        (lambda: lk.plot_amplitudes("0", size=(6, 4)), "in pixels"),
        (lambda: lk.plot_probabilities(lk.state("-")), "use plot_amplitudes"),
        (lambda: lk.plot_amplitudes("0", before="00"), "before has 4 entries"),
        (lambda: lk.plot_amplitudes("0", limits=1), r"limits is \(low, high\)"),
        (lambda: lk.plot_bloch("0", before="00"), "before has 2 qubits"),
        (lambda: lk.plot_counts({}), "Expected counts"),
        (lambda: lk.plot_counts({"0" * 40: 1}), "not 40"),
        (lambda: lk.plot_counts({"0": 0.5}), "whole number"),
        (lambda: lk.plot_bloch("00", names=["one"]), "each of the 2 qubits"),
        (lambda: lk.plot_circuit(lambda: qp.Identity(range(17))), "at most 16 qubits"),
        (lambda: plot_dials([0.6, 0, 0, 0.8]), "qubit 0 is entangled"),
        (lambda: lk.plot_curves([1], points={"a": [1]}, errors={"b": [1]}), r"errors\['b'\]"),
        (lambda: lk.plot_curves([0], points={"a": [1]}, log="both"), "above 0"),
        (lambda: lk.plot_plane(["0"], ["1"], size=300), "in pixels"),
        (lambda: lk.plot_counts({(0, 1): 1}), "bit strings or numbers"),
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


def test_a_fraction_too_long_for_its_bar_is_written_as_a_decimal():
    picture = lk.plot_probabilities(np.array([11] * 15 + [347]) / 512)
    assert len(written(picture, "0.021")) == 15
    assert written(lk.plot_counts({"0010": 123456}), "123456")


def test_twin_peaks_share_a_label():
    picture = lk.plot_probabilities(np.isin(range(32), [1, 2, 4, 8]) / 4, decimal=True)
    assert [charts(picture)[0].labelled(name) for name in ("1, 2", "4", "8")] == [[1.5], [4], [8]]


def test_long_ticks_leave_room_for_the_name_of_the_axis():
    (axes,) = lk.plot_probabilities(np.full(1024, 1 / 1024), decimal=True).figure().axes
    extents = {text.get_text(): text.get_window_extent() for text in axes.texts}
    assert 0 <= extents["probability"].x0 < extents["probability"].x1 < extents["1/2048"].x0


def test_above_32_bars_a_dot_rises_with_its_phase():
    phases = np.linspace(-3, 3, 64)
    (chart,) = charts(lk.plot_amplitudes(np.exp(1j * phases) / 8))
    heights = list(map(chart.value, dots(chart, "phase")))
    assert np.corrcoef(phases, heights)[0, 1] == pytest.approx(1) and max(heights) < 0


def test_the_sphere_is_right_handed():
    """From above, a growing relative phase turns the arrow anticlockwise."""
    plus, plus_i, minus = tips(lk.plot_bloch("+r-"))
    assert (
        plus.real > 0 > plus.imag and plus_i.real > 0 < plus_i.imag
    )  # nearer is lower, so +i is behind
    assert np.allclose(minus, -plus)


@pytest.mark.parametrize(
    ("state", "length"),
    [("r", 1), ("+", 1), ("0", 1), (np.array([1, 0, 1j, 1]) / 3**0.5, 5**0.5 / 3)],
)
def test_the_ring_has_the_true_length_whichever_way_the_arrow_points(state, length):
    picture, qubits = lk.plot_bloch(state), 1 if length == 1 else 2
    (ring, *_), (sphere, *_) = (
        named(picture, "length"),
        named(lk.plot_bloch("0" * qubits), "length"),
    )
    assert ring.radius / sphere.radius == pytest.approx(length)


def test_no_axis_of_the_sphere_looks_much_shorter_than_another():
    assert np.abs(tips(lk.plot_bloch("0+r"))).min() > 0.55


def test_the_plane_marks_psi_and_theta():
    picture = lk.plot_plane([lk.state("10")], ["10"])
    psi, theta = (from_centre(picture, name) for name in ("|ψ⟩", "θ"))
    assert abs(psi / abs(psi) - np.exp(1j * np.pi / 6)) < 0.1
    assert abs(psi) > named(picture, "circle")[0].radius
    assert 0 < np.angle(theta) < np.pi / 6
    ((apex, *rim),) = lines(picture, "theta")
    assert (
        -np.angle(np.subtract(rim, apex)).min() == pytest.approx(np.pi / 6)
        and "θ = 30°" in picture.alt
    )


def test_a_simulators_noise_is_no_probability():
    picture = lk.plot_probabilities([1 - 8e-14, 2e-14, 2e-14, 4e-14])
    assert picture.alt == "Probabilities: 00 has 1."


def test_a_blank_line_in_a_title_leaves_a_folded_picture_whole():
    picture = lk.plot_amplitudes("0", "one\n\ntwo")
    page = BeautifulSoup(markdown2html_mistune(lk.folded(picture)._repr_markdown_()), "html.parser")
    assert page.img["alt"] == picture.alt and "base64" not in page.text


def test_a_folded_picture_survives_latex_with_the_table_beside_it():
    picture = lk.plot_amplitudes("0")
    folded = lk.folded(picture, lk.table([["a", 1], ["b", 2]]))
    data, _ = DisplayFormatter().format(folded)
    data["image/png"] = base64.b64encode(data["image/png"]).decode()  # as the kernel does
    cell = v4.new_code_cell("", outputs=[v4.new_output("display_data", data)])
    latex, resources = LatexExporter().from_notebook_node(v4.new_notebook(cells=[cell]))
    ((name, image),) = resources["outputs"].items()
    assert name in latex and pixels(image)[2 * picture.height :].min() < 100
    assert "image/png" not in DisplayFormatter().format(lk.folded("just text"))[0]
