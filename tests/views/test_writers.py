"""The SVG and matplotlib writers agree, and every label fits in each font that readers have."""

import base64
import io
import os
import re
from dataclasses import replace
from functools import cache

import numpy as np
import pennylane as qp
import pytest
from lecture_code import NOTEBOOKS
from PIL import Image, ImageFilter

import lecturekit as lk
from lecturekit.views.figures import SHARPNESS, to_png
from lecturekit.views.pictures import picture_of
from lecturekit.views.shapes import Text

FONTS = ("DejaVu Sans", "Liberation Sans", "Noto Sans")
MOST_DIFFERENCE = 32  # out of 255, at any one pixel after blurring

# A line's box is much taller than its letters, so their height comes from a canvas. "fitted" texts
# are the parts of a formula, which abut.
FIND_FAULTS = """font => {
  const pen = document.createElement("canvas").getContext("2d"), faults = [];
  const box = (text, page) => {
    const style = getComputedStyle(text), scale = parseFloat(style.fontSize) / 100;
    pen.font = `${style.fontStyle} 100px ${style.fontFamily}`;
    const ink = pen.measureText(text.textContent), {x, width} = text.getBBox();
    const y = +text.getAttribute("y"), place = text.getScreenCTM();
    const [a, b] = [
      new DOMPoint(x, y - scale * ink.actualBoundingBoxAscent),
      new DOMPoint(x + width, y + scale * ink.actualBoundingBoxDescent),
    ].map(corner => corner.matrixTransform(place));
    const formula = text.matches("[textLength], [font-style]") && text.parentNode;
    return Object.assign(new DOMRect(a.x - page.x, a.y - page.y, b.x - a.x, b.y - a.y),
                         {words: text.textContent, formula});
  };
  const pictures = [...document.querySelectorAll("svg")];
  pictures.forEach(svg => svg.style.fontFamily = `"${font}"`);
  for (const svg of pictures) {
    const page = svg.getBoundingClientRect(), name = svg.parentNode.title;
    const boxes = [...svg.querySelectorAll("text")].map(text => box(text, page));
    boxes.forEach((a, i) => {
      if (Math.min(a.left, a.top, page.width - a.right, page.height - a.bottom) < 0)
        faults.push(`${name}: ${a.words} is cut off`);
      for (const b of boxes.slice(0, i)) {
        const shared = Math.min(a.right - b.left, b.right - a.left,
                                a.bottom - b.top, b.bottom - a.top);
        if (shared > (a.formula && a.formula == b.formula ? 3 : 0))
          faults.push(`${name}: ${a.words} runs into ${b.words}`);
      }
    });
  }
  return faults;
}"""
IS_INSTALLED = """font => new FontFace("probe", `local("${font}"), local("${font} Regular")`)
  .load().then(() => true, () => false)"""


def kickback():
    qp.X(2)
    for wire in range(3):
        qp.H(wire)
    qp.Snapshot("spread")
    lk.Oracle(lk.BooleanFunction.from_secret("10"))(wires=[0, 1, 2])
    qp.Snapshot("kicked")
    qp.CNOT([0, 1])


@cache
def samples():
    marked, even = np.array([1, 1, -1, 1]) / 2, np.full(4, 0.5)
    x = np.linspace(0, np.pi, 9)
    square = [0, 3, 3 + 2j, 2j]
    return {
        "amplitudes": lk.plot_amplitudes(marked, "marked", mean=True, highlight=[2], before=even),
        "complex": lk.plot_amplitudes("r+"),
        "probabilities": lk.plot_probabilities([0.125, 0, 0.125, 0.75], before=even**2),
        "counts": lk.plot_counts({"000": 52, "101": 7, "111": 41}, "100 shots"),
        "bloch": lk.plot_bloch("-r", before="+r"),
        "dials": lk.plot_dials("r-+"),
        "circuit": lk.plot_circuit(kickback, registers={"input": [0, 1], "target": [2]}, kets=True),
        "matrix": lk.plot_matrix(qp.matrix(qp.QFT([0, 1])), "Fourier"),
        "curves": lk.plot_curves(
            x, points={"run": np.sin(x)}, lines={"sin": np.sin(x), "cos": np.cos(x)}, radians=True
        ),
        "queries": lk.plot_queries([1, 2, 3], {"classical": [2, 3, 5], "quantum": [1, 1, 1]}),
        "interference": lk.plot_interference(lk.BooleanFunction.from_table("00010111"), "001"),
        "plane": lk.plot_plane([even, marked, "10"], marked=["10"], title="one iteration"),
        "sketch": lk.sketch(
            "A set inside another.",
            points={"A": 1 + 0.6j, "B": 2.5 + 1.2j},
            arrows=[("A", "B", "step")],
            regions=[(square, "all"), ([0.2 + 0.2j + at / 2 for at in square], "some")],
        ),
        "joined": lk.above(
            lk.beside(lk.plot_amplitudes("-"), lk.plot_bloch("-")), lk.plot_dials("-")
        ),
    }


def stored():
    for number, path in NOTEBOOKS.items():
        found = re.findall(r"data:image/svg\+xml;base64,([\w+/=]+)", path.read_text("utf-8"))
        assert found, f"{path.name} stores no picture"
        for index, data in enumerate(found):
            yield f"lecture {number}, picture {index}", base64.b64decode(data).decode()


def html_of(svgs):
    # Each picture's style sheet would apply to the whole page, so one is enough.
    sheet = re.compile("<style>.*?</style>")
    body = "".join(f'<div title="{name}">{sheet.sub("", svg)}</div>' for name, svg in svgs.items())
    return f'<body style="margin:0">{sheet.search(next(iter(svgs.values())))[0]}{body}'


@pytest.fixture(scope="module")
def page(browser):
    return browser.new_page(device_scale_factor=SHARPNESS, color_scheme="light")


def require(page, font):
    if not page.evaluate(IS_INSTALLED, font):
        stop = pytest.fail if os.environ.get("LECTUREKIT_REQUIRE_BROWSER") == "1" else pytest.skip
        stop(f"The font {font} is not installed.")


def difference(page, for_svg, for_figure):
    """The most by which the writers differ, after a blur that hides how each smooths its edges."""
    require(page, FONTS[0])
    page.set_content(html_of({"": for_svg.svg().replace("sans-serif", FONTS[0])}))
    shot = page.screenshot(clip={"x": 0, "y": 0, "width": for_svg.width, "height": for_svg.height})
    first, second = (
        np.asarray(Image.open(io.BytesIO(png)).convert("RGB").filter(ImageFilter.GaussianBlur(5)))
        for png in (shot, to_png(for_figure.figure()))
    )
    return np.abs(first.astype(int) - second).max()


@pytest.mark.parametrize("kind", samples())
def test_the_writers_agree(page, kind):
    assert difference(page, samples()[kind], samples()[kind]) <= MOST_DIFFERENCE


@pytest.mark.parametrize(
    ("name", "spoil"),
    [
        ("bar", lambda shape: shape._replace(fill="")),
        ("value", lambda shape: shape._replace(at=shape.at + 4j)),
    ],
)
def test_a_missing_bar_or_a_moved_label_is_a_disagreement(page, name, spoil):
    picture = samples()["counts"]
    shapes = list(picture.parts[0].shapes)
    index = [shape.name for shape in shapes].index(name)
    shapes[index] = spoil(shapes[index])
    spoilt = replace(picture, parts=[replace(picture.parts[0], shapes=shapes)])
    assert difference(page, spoilt, picture) > MOST_DIFFERENCE


@pytest.mark.parametrize("font", FONTS)
def test_no_label_is_cut_off_or_runs_into_another(page, font):
    require(page, font)
    # One picture has a fault of each kind, to show that they would be found.
    texts = [
        Text(5 + 20j, "edge"),
        Text(60 + 50j, "flat"),
        Text(60 + 70j, "upright", is_upright=True),
    ]
    svgs = {"faulty": picture_of(120, 120, texts, "").svg()} | dict(stored())
    page.set_content(html_of(svgs | {kind: picture.svg() for kind, picture in samples().items()}))
    faults = page.evaluate(FIND_FAULTS, font)
    assert faults == ["faulty: edge is cut off", "faulty: upright runs into flat"]
