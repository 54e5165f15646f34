import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote

import pytest
from exported import DECK, PAGE, drawn, look, marked
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output

import lecturekit as lk
from lecturekit import cli
from lecturekit.course import CourseError

SET_UP = """
import ipywidgets, pennylane as qp, lecturekit as lk
from lecturekit.site import frames
print("What a notebook prints does no harm.", end="")

@qp.qnode(qp.device("default.qubit"))
def circuit(oracle):
    qp.X(oracle.n)
    for wire in range(oracle.n + 1):
        qp.H(wire)
    qp.Snapshot("before")
    oracle(range(oracle.n + 1))
    for wire in range(oracle.n):
        qp.H(wire)
    qp.Snapshot("after")
    return qp.probs(range(oracle.n))

def show(state="+", again=0):
    if state == "wrong":
        raise ValueError("no such state")
    return lk.plot_amplitudes(lk.state(state)), f"<b>${state}$</b> {again}"
"""
SECRET = "lk.explore.bernstein_vazirani(circuit)"
LIVE = {"length": [3, 4], "secret": [6, 7, 11, 12, 13], "stage": [0, 1]}
OWN = 'lk.explore.sliders(show, state=["+", "-", "wrong"], again=ipywidgets.Button())'


def explorer_cell(source):
    still = lk.plot_amplitudes("0")._repr_html_()
    data = {"text/plain": "<Explorer: still>", "text/html": f"<div><p>Run me.</p>{still}</div>"}
    return new_code_cell(source, outputs=[new_output("display_data", data)])


@pytest.fixture
def export_live(export):
    return lambda *cells: export(new_code_cell(SET_UP), *cells, live=True)


def test_the_secret_moves_on_a_slide_and_shows_what_the_live_explorer_does(export_live, offline):
    site = export_live(
        new_code_cell("frames.MOST_FRAMES = 16"),
        new_markdown_cell("## Explore"),
        marked(explorer_cell(SECRET), None, "front-page", lecturekit={"live": LIVE}),
        new_markdown_cell("## Next"),
    )
    names = {}
    exec(SET_UP, names)
    live = eval(SECRET, names)
    page = offline((site / "00_start_here.slides.html").as_uri() + "#Explore")
    slide = page.evaluate("Reveal.getIndices().h")
    assert page.evaluate("performance.getEntriesByType('resource').length") < 15
    assert "more settings of: Length n" in page.text_content(".explorer .aside")

    for label, key, name, value in [
        ("Secret s", "ArrowRight", "secret", 12),
        ("Secret s", "ArrowRight", "secret", 13),
        ("Stage", "ArrowLeft", "stage", live.controls["stage"].value - 1),
        ("Length n", "ArrowLeft", "length", 3),
    ]:
        page.get_by_label(label).press(key)
        live.controls[name].value = value
        if name == "length":  # the page keeps the secret's first bits
            live.controls["secret"].value = 0b110
        page.wait_for_function(
            "text => document.querySelector('.caption').textContent === text",
            arg=live.scene.caption,
        )
        image = live.scene.image()
        assert page.get_attribute(".frame img", "alt") == image.alt
        shown = unquote(page.get_attribute(".frame img", "src").partition(",")[2])
        assert shown == image.svg().replace("\n", "")
        assert page.get_by_label("s₃").is_checked() == live.controls["bit 3"].value
        assert page.evaluate("Reveal.getIndices().h") == slide
    page.keyboard.press("Escape")
    assert page.evaluate("document.activeElement === document.body && !Reveal.isOverview()")
    page.get_by_label("Secret s").press("PageDown")
    assert page.evaluate("Reveal.getIndices().h") == slide + 1

    page = offline(site / "index.html")
    page.get_by_label("Secret s").press("ArrowRight")
    page.get_by_label("s₃").press("Space")
    page.get_by_text("Secret 1101.").wait_for()
    assert page.get_by_label("Secret s").get_attribute("aria-valuetext") == "1101"


def test_a_readers_sliders_work_under_a_sub_path_and_leave_no_litter(
    export, export_live, offline, tmp_path
):
    site = export_live(
        marked(explorer_cell(OWN), "fragment"), explorer_cell("lk.explore.mystery_box(circuit)")
    )
    assert offline(site / "00_start_here.slides.html").locator(".explorer").is_hidden()
    handler = partial(SimpleHTTPRequestHandler, directory=tmp_path)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            page = offline(f"http://127.0.0.1:{server.server_port}/site/00_start_here.html")
            assert page.locator(".explorer").count() == page.locator(".still").count() == 1
            assert "Play it in the notebook" in page.inner_text(".still")
            assert page.locator(".still img").is_visible() and "Run me" not in page.content()
            page.get_by_role("button", name="again").press("Enter")
            page.get_by_label("state").press("ArrowDown")
            page.get_by_text("<b>$-$</b> 1", exact=True).wait_for()
            page.locator(".frame img").evaluate("image => image.decode()")  # raises if it is broken
            assert page.locator(".frame img").is_visible()
            page.get_by_label("state").press("ArrowDown")
            page.get_by_text("⚠ ValueError: no such state").wait_for()
            assert page.locator(".frame img").is_hidden()
        finally:
            server.shutdown()

    frames = site / "lecturekit-files" / "frames"
    assert len(list(frames.glob("*.js"))) == 1
    (frames / "mine.png").write_text("mine")
    export()
    assert [path.name for path in frames.iterdir()] == ["mine.png"]
    assert "frames/" not in (site / ".lecturekit.json").read_text()


def test_pictures_and_explorers_follow_the_colour_scheme_and_print_dark_on_white(
    export_live, offline
):
    site = export_live("## Both", drawn(lk.plot_amplitudes("0")), explorer_cell(OWN))
    for name in (PAGE, DECK):
        page = offline((site / name).as_uri() + "#Both")
        for media, scheme, expected in [
            ("screen", "light", "dark on white"),
            ("screen", "dark", "light on dark"),
            ("print", "dark", "dark on white"),
        ]:
            page.emulate_media(media=media, color_scheme=scheme)
            parts = [page, *map(page.locator, [".picture img", ".frame img", ".caption"])]
            assert [look(part.screenshot()) for part in parts] == 4 * [expected], (name, media)


def test_only_the_named_lecture_is_run(small_course, tmp_path, write_notebook, capsys):
    write_notebook(small_course / "00_start_here.ipynb", "1 / 0", explorer_cell(OWN))
    write_notebook(small_course / "42_mine.ipynb", SET_UP, explorer_cell(OWN))
    site = tmp_path / "site"
    assert cli.main(["export", str(site), "--only", "7"]) == 1
    assert "starts with '7'" in capsys.readouterr().err and not site.exists()
    assert cli.main(["export", str(site), "--only", "42"]) == 0
    assert len(list(site.rglob("frames/*.js"))) == 1


def test_a_failing_notebook_is_named_and_no_page_is_written(export_live, tmp_path):
    with pytest.raises(CourseError, match=r"(?s)00_start_here.ipynb.*1 / 0.*ZeroDivisionError"):
        export_live(new_code_cell("1 / 0"), explorer_cell(OWN))
    assert not list((tmp_path / "site").glob("*.html"))
