"""Free figures: true geometry, and labels that keep clear."""

from itertools import combinations

import numpy as np
import pytest
from drawn import dots, lines, middle, named, written

import lecturekit as lk
from lecturekit.views.placing import along
from lecturekit.views.shapes import Circle, Line, Text, text_width


def cycle(values):
    turns = np.exp(2j * np.pi * np.arange(len(values)) / len(values))
    points = {f"|{value}⟩": at for value, at in zip(values, turns, strict=True)}
    arrows = [(a, b, "×7") for a, b in zip(turns, np.roll(turns, -1), strict=True)]
    return {"points": points, "arrows": arrows, "circle": True}


def head_to_tail(step):
    ends = np.cumsum([0, *np.exp(1j * step * np.arange(8))])
    arrows = [(ends[k], ends[k + 1], f"k = {k}") for k in range(8)]
    return {"arrows": [*arrows, (0, ends[-1], "sum")], "highlight": ["sum"]}


CORNERS = {f"{x:03b}": (x >> 2) * (0.45 + 0.35j) + (x >> 1 & 1) * 1j + (x & 1) for x in range(8)}
EDGES = [(a, b) for a, b in combinations(CORNERS, 2) if (int(a, 2) ^ int(b, 2)).bit_count() == 1]
FIGURES = {
    "cycle of 4": cycle([1, 7, 4, 13]),
    "cycle of 2": cycle([1, 14]),
    "cycle of 10": cycle([1, 2, 4, 8, 5, 10, 9, 7, 3, 6]) | {"title": "Powers of 2 modulo 11"},
    "head to tail": head_to_tail(0.5),
    "cube": {"points": CORNERS, "lines": [*EDGES, ("000", "110", "s")], "highlight": ["s", "110"]},
    "mirror": {
        "arrows": [(0, np.exp(0.9j), "|ψ⟩"), (0, np.exp(0.1j), "R|ψ⟩"), (0, 0.92 * np.exp(0.5j))],
        "lines": [
            (-0.2 * np.exp(0.5j), 1.3 * np.exp(0.5j), "mirror"),
            (np.exp(0.9j), np.exp(0.1j)),
        ],
        "size": (380, 300),
    },
    "interferometer": {
        "points": {"beam\nsplitter": 0, "second splitter": 3 + 1j, "phase θ": 1.5, "0": 4 + 1j},
        "arrows": [(-1, 0, "photon"), (3 + 1j, 4 + 1j), (3 + 1j, 3 + 1.6j, "to detector 1")],
        "lines": [(0, 3), (3, 3 + 1j, "path 1"), (0, 1j), (1j, 3 + 1j, "path 0")],
        "highlight": "phase θ",
    },
}


@pytest.mark.parametrize("name", FIGURES)
def test_labels_keep_clear_of_lines_and_of_each_other(name):
    picture = lk.sketch(name, **FIGURES[name])
    (part,) = picture.parts
    ink = along(shape.points for shape in part.shapes if isinstance(shape, Line))
    for ring in (each for each in part.shapes if isinstance(each, Circle) and each.radius > 20):
        ink = np.append(ink, ring.centre + ring.radius * np.exp(1j * np.arange(0, 6.3, 0.01)))
    labels = [shape for shape in part.shapes if isinstance(shape, Text) and shape.text]
    boxes = [(middle(each), text_width(each.text, each.size), each.size) for each in labels]
    assert len(boxes) >= 3
    for centre, width, height in boxes:
        apart = ink - centre
        assert not np.any((abs(apart.real) < width / 2) & (abs(apart.imag) < height / 2))
    for (a, wide_a, height), (b, wide_b, _) in combinations(boxes, 2):
        assert abs((a - b).real) > (wide_a + wide_b) / 2 or abs((a - b).imag) > height
    for centre, width, height in boxes:
        at = part.corner + centre
        assert width / 2 <= at.real <= picture.width - width / 2
        assert height / 2 <= at.imag <= picture.height - height / 2


def test_lengths_and_angles_are_true_and_i_is_up():
    picture = lk.sketch(
        "x", points={"O": 0}, lines=[("O", 2)], arrows=[(2, 2 + 1j)], size=(500, 200)
    )
    ((origin, two),) = lines(picture, "line")
    unit = (two - origin).real / 2
    assert (picture.width, picture.height) == (500, 200) and unit > 100
    assert np.allclose(dots(picture, "point"), [origin])
    assert lines(picture, "arrow")[0][0] == pytest.approx(two - 1j * unit)


def test_a_region_is_filled_under_the_rest_and_holds_its_label():
    picture = lk.sketch("x", regions=[([0, 2, 2 + 1j, 1j], "P")], lines=[(0, 2)])
    ((a, b, c, _),), (label,) = lines(picture, "region"), written(picture, "P")
    assert [a, b] == lines(picture, "line")[0] and b - a == pytest.approx(2j * (c - b))
    assert a.real < label.at.real < c.real and c.imag < label.at.imag < a.imag
    assert picture.parts[0].shapes[0] == named(picture, "region")[0]


@pytest.mark.parametrize(
    ("given", "complaint"),
    [
        ({}, "1 to 300"),
        ({"points": [1, 2]}, "dict of labels"),
        ({"points": {"A": (1, 2)}}, "complex number"),
        ({"points": {"A": np.nan}}, "complex number"),
        ({"arrows": (0, 1)}, r"\(start, end\)"),
        ({"regions": [[0, 1]]}, "corners"),
        ({"lines": [("A", 1)]}, "a point's label, not 'A'"),
        ({"lines": [(0, 1, "a")], "highlight": ["b"]}, "label 'b'"),
        ({"points": {"long " * 50: 0}}, "do not fit"),
    ],
)
def test_bad_input_is_named(given, complaint):
    with pytest.raises((TypeError, ValueError), match=complaint):
        lk.sketch("x", **given)
