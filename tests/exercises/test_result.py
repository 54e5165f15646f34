import html
import re

import mistune
import pennylane as qp
import pytest

import lecturekit as lk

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
    page = rendered(lk.check(name, answer))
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
