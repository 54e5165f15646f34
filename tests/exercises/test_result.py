import dataclasses
import html
import re
from types import SimpleNamespace

import ipywidgets as widgets
import mistune
import pennylane as qp
import pytest
from bs4 import BeautifulSoup
from exercises.written import COURSE

import lecturekit as lk
from lecturekit.hashes import code_hash

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
MARKUP = "<img src=x> *a* [b](c) $d$ `e` | \\(f\\)"


def rendered(result):
    markdown = mistune.create_markdown(escape=False, plugins=["table", "math"])
    return markdown(result._repr_markdown_())


def raises():
    raise ValueError(MARKUP)


@pytest.mark.parametrize(
    ("name", "answer", "text"),
    [
        ("flip_wire_zero", raises, MARKUP),
        ("flip_wire_zero", lambda: qp.X(MARKUP), repr(MARKUP)),
        ("amplitude_index", MARKUP, repr(MARKUP)),
        ("search_all_but_one", lambda oracle: MARKUP, repr(MARKUP)),
    ],
)
def test_a_readers_text_stays_text(name, answer, text):
    page, *_ = rendered(lk.check(name, answer)).split("<details>")
    page = re.sub(r'<img src="data:[^<>]*>', "", page)  # the circuit's diagram
    assert text in html.unescape(re.sub(r"<[^>]*>", "", page))
    assert not re.search(r"<(img|em|a|code)\b|class=.math", page)


def test_a_wrong_state_is_typeset_beside_the_right_one():
    result = lk.check("flip_wire_zero", lambda: qp.X(1))
    assert r"| ${\vert 00\rangle}$ | ${\vert 10\rangle}$ | ${\vert 01\rangle}$ |" in (
        result._repr_markdown_()
    )
    assert repr(result).splitlines()[:4] == [
        "✗ flip_wire_zero: not right yet. Your circuit gives the wrong state.",
        "  Input     |00⟩",
        "  Expected  |10⟩",
        "  Yours     |01⟩",
    ]


def test_a_solution_shows_its_code_as_code_and_a_hint_shows_none():
    assert '<code class="language-python">def flip_wire_zero' in rendered(
        lk.solution("flip_wire_zero")
    )
    assert "<code" not in rendered(lk.hint("flip_wire_zero"))


def folds(result):
    page = BeautifulSoup(rendered(result), "html.parser")
    assert not page.select("details[open]")
    return {fold.summary.extract().text: fold.text.strip() for fold in page.select("details")}


@pytest.mark.parametrize("answer", [..., 11])
def test_the_hints_are_folded_under_a_result(answer):
    assert folds(lk.check("amplitude_index", answer)) == {
        "Hint": lk.hint("amplitude_index").text,
        "Second hint": lk.hint("amplitude_index", level=2).text,
    }


@pytest.fixture
def outputs_of(monkeypatch):
    """Run a cell as a kernel would, and give each output's data and metadata."""

    def run(source):
        history = SimpleNamespace(input_hist_raw=["", source + "\n"])
        shell, outputs = SimpleNamespace(history_manager=history, kernel=None), []
        monkeypatch.setattr("IPython.core.getipython.get_ipython", lambda: shell)
        monkeypatch.setattr(
            "IPython.display.display",
            lambda data, raw, metadata=None: outputs.append((data, metadata)),
        )
        eval(source)._ipython_display_()
        return outputs

    return run


@pytest.mark.parametrize("answer", ["...", "11", "13"])
def test_the_solution_is_in_no_output_until_its_fold_is_opened(answer, outputs_of, monkeypatch):
    made = []
    monkeypatch.setattr(widgets.Widget, "_widget_construction_callback", made.append)
    outputs = outputs_of(f'lk.check("amplitude_index", {answer})')
    (fold,) = (w for w in made if w.model_id == outputs[1][0][WIDGET_VIEW]["model_id"])
    solution = lk.solution("amplitude_index")

    def all_that_is_saved():
        return html.unescape(f"{outputs} {[widget.get_state() for widget in made]}")

    assert solution.text not in all_that_is_saved()
    assert solution.code.strip() not in all_that_is_saved()
    fold.selected_index = 0
    assert solution.text in all_that_is_saved()
    assert solution.code.strip() in all_that_is_saved()
    fold.selected_index = None
    assert solution.text not in all_that_is_saved()


@pytest.mark.parametrize("queries", [1, 2])
def test_a_failed_circuit_is_drawn_with_its_idle_wires_and_its_box_sealed(queries):
    def answer(oracle):
        for _ in range(queries):
            oracle([0, 1, 2])
        qp.T(0)

    (image,) = BeautifulSoup(rendered(lk.check("one_of_four", answer)), "html.parser")("img")
    assert image["alt"].count("U_f") == queries
    assert "T on qubit 0" in image["alt"]
    one_wire = lk.plot_circuit(lambda: qp.H(0), title="Your circuit")
    assert lk.check("flip_wire_zero", lambda: qp.H(0)).diagram.height > one_wire.height


def test_a_circuit_on_a_wire_that_is_not_there_is_drawn_too():
    assert "X on qubit 2" in lk.check("flip_wire_zero", lambda: qp.X(2)).diagram.alt


def test_an_exercise_with_one_hint_folds_only_that():
    plain = dataclasses.replace(COURSE.find("amplitude_index"), second_hint="")
    assert list(folds(lk.check(plain, 11))) == ["Hint"]


def test_a_circuit_too_large_to_draw_is_still_judged():
    result = lk.check("flip_wire_zero", lambda: [qp.H(0) for _ in range(1000)])
    assert (result.status, result.diagram) == ("failed", None)


def test_a_result_in_a_notebook_says_what_it_is_and_carries_the_stamp_of_its_cell(outputs_of):
    source = 'lk.check("amplitude_index", 13)'
    (data, metadata), _ = outputs_of(source)
    assert set(data) == {"text/plain", "text/markdown"}
    assert data["text/plain"].startswith("✓ amplitude_index: correct.")
    notes = {"cell": code_hash(source), "exercise": "amplitude_index", "status": "passed"}
    assert metadata == {"lecturekit": notes}
