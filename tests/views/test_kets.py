"""A printed ket is read back, by a reader that shares no code with the printer."""

import re

import numpy as np
import pennylane as qp
import pytest
from hypothesis import given
from hypothesis import strategies as st
from lark import Lark, Transformer, v_args

import lecturekit as lk

HALF = np.sqrt(0.5)
NAMED = {"+": [HALF, HALF], "−": [HALF, -HALF], "+i": [HALF, 1j * HALF], "−i": [HALF, -1j * HALF]}
GRAMMAR = r"""
?sum: product | "−" product -> negative | sum "+" product -> add | sum "−" product -> subtract
?product: factor | product factor -> times | product "/" factor -> over
?factor: NUMBER -> number | "√" NUMBER -> root | "i" -> i | "π" -> pi
    | "e^(" sum ")" -> exp | "(" sum ")" | KET -> ket | KET "^⊗" NUMBER -> power
KET: /\|[^⟩]+⟩/
NUMBER: /[0-9.]+(e-[0-9]+)?/
%ignore " "
"""


@v_args(inline=True)
class Arithmetic(Transformer):
    negative, add, subtract, over = np.negative, np.add, np.subtract, np.divide
    times, exp, number = staticmethod(np.kron), np.exp, float

    def root(self, digits):
        return np.sqrt(float(digits))

    def i(self):
        return 1j

    def pi(self):
        return np.pi

    def ket(self, token):
        name = token[1:-1]
        return np.array(NAMED[name]) if name in NAMED else np.eye(2 ** len(name))[int(name, 2)]

    def power(self, token, count):
        return self.ket(token) if count == "1" else np.kron(*self.factors(token, int(count)))

    def factors(self, token, count):
        return self.ket(token), self.power(token, str(count - 1))


PARSER = Lark(GRAMMAR, start="sum", parser="lalr")


def read(text):
    return Arithmetic().transform(PARSER.parse(text))


def latex_as_text(latex):
    """The typeset form in the plain form's notation, so that it can be read back too."""
    for pattern, plain in [
        (r"\\left|\\right", ""),
        (r"\\,", " "),
        (r"\\pi", "π"),
        (r"\\rangle", "⟩"),
        (r"\{([+-])\}", r"\1"),
        (r"\{(\|[^{}]+)\}", r"\1"),
        (r"\\sqrt\{(\d+)\}", r"√\1"),
        (r"\^\{\\otimes (\d+)\}", r"^⊗\1"),
        (r"\\frac\{([^{}]+)\}\{([^{}]+)\}", r"\1/\2"),
        (r"e\^\{([^{}]+)\}", r"e^(\1)"),
        ("-", "−"),
    ]:
        latex = re.sub(pattern, plain, latex)
    return latex


@st.composite
def classroom_states(draw):
    """Products of named qubits and small entangled blocks, with phases in eighths of a turn."""
    eighths = st.integers(0, 7).map(lambda k: np.exp(1j * np.pi * k / 4))
    blocks = st.lists(eighths | st.just(0), min_size=4, max_size=4).filter(any)
    vector = np.array([draw(eighths)])
    for part in draw(st.lists(st.sampled_from("01+-rl") | blocks, min_size=1, max_size=3)):
        vector = np.kron(vector, lk.state(part) if isinstance(part, str) else part)
    return vector / np.linalg.norm(vector)


@given(classroom_states(), st.booleans(), st.integers(0, 6))
def test_a_classroom_state_reads_back_exactly(vector, factor, split):
    printed = lk.ket(vector, factor, split=min(split, len(vector).bit_length() - 1), max_terms=64)
    assert np.allclose(read(printed.text), vector, atol=1e-9), printed
    assert np.allclose(read(latex_as_text(printed.latex)), vector, atol=1e-9), printed.latex


@given(st.integers(1, 4), st.integers(0, 10**6), st.booleans())
def test_any_state_reads_back_to_three_figures(n, seed, factor):
    vector = np.random.default_rng(seed).normal(size=(2**n, 2)) @ [1, 1j]
    vector /= np.linalg.norm(vector)
    assert np.allclose(read(lk.ket(vector, factor, max_terms=16).text), vector, atol=0.012)


def test_a_tiny_phase_is_kept():
    vector = np.array([0.6, 0.8 * np.exp(-5.17e-5j)])
    assert np.allclose(read(lk.ket(vector).text), vector, rtol=0, atol=1e-9)


@pytest.mark.parametrize(
    ("vector", "text"),
    [
        (-lk.state("1-"), "−|1⟩|−⟩"),
        (1j * lk.state("r0"), "i|+i⟩|0⟩"),
        (np.array([1, 0, 0, -1]) * HALF, "1/√2 (|00⟩ − |11⟩)"),
        (np.array([1, np.exp(1j * np.pi / 4)]) * HALF, "1/√2 (|0⟩ + e^(iπ/4) |1⟩)"),
        (np.array([5, 1, 1, 1]) / np.sqrt(28), "1/√28 (5|00⟩ + |01⟩ + |10⟩ + |11⟩)"),
        (lk.state("++++++-"), "|+⟩^⊗6|−⟩"),
        (np.array([1, -1e-17]), "|0⟩"),
    ],
)
def test_kets_are_written_as_a_lecturer_would(vector, text):
    assert repr(lk.ket(vector)) == text
    assert np.allclose(read(text), vector)


def test_a_long_sum_is_cut_but_keeps_its_largest_term():
    vector = np.ones(256)
    vector[200] = 9
    text = lk.ket(vector / np.linalg.norm(vector)).text
    assert f"|{200:08b}⟩" in text
    assert text.count("⟩") + int(re.search(r"(\d+) more", text)[1]) == 256


@pytest.mark.parametrize("max_terms", [2, 4, 8])
@pytest.mark.parametrize(("odd", "shown"), [(-1, "− |1011⟩"), (1j, "i|1011⟩"), (0.5, "+ |1011⟩")])
def test_the_one_term_that_differs_is_shown(odd, shown, max_terms):
    vector = np.where(np.arange(16) == 11, odd, 1)
    assert shown in lk.ket(vector / np.linalg.norm(vector), max_terms=max_terms).text


@pytest.mark.parametrize(("minuses", "tail"), [(1, "+ …"), (7, "± …"), (15, "− …")])
def test_a_cut_sum_tells_the_signs_of_what_is_left_out(minuses, tail):
    vector = np.where(np.arange(16) < 16 - minuses, 0.25, -0.25)
    assert tail in lk.ket(vector, factor=False).text


@pytest.mark.parametrize(
    ("vector", "text"),
    [
        ([0.70710678, 0.70710678], "|+⟩"),
        ([0.707, -0.707], "|−⟩"),
        ([0.7071, 0.5 + 0.5j], "1/√2 (|0⟩ + e^(iπ/4) |1⟩)"),
        ([0.57735, 0.57735, 0.57735, 0], "1/√3 (|00⟩ + |01⟩ + |10⟩)"),
        (lk.state("+-r").astype(np.complex64), "|+⟩|−⟩|+i⟩"),
        ([0.955, 0.296], "0.955 |0⟩ + 0.296 |1⟩"),
        ([0.5, 0.5], "1/√2 |+⟩"),
        ([0.705, 0.705], "0.997 |+⟩"),
        ([np.sqrt(1 - 4e-10), 2e-5], "0.9999999998 |0⟩ + 2.00e-5 |1⟩"),
    ],
)
def test_input_is_read_to_its_own_precision_and_no_looser(vector, text):
    assert lk.ket(vector).text == text


@pytest.mark.parametrize("factor", [True, False])
def test_split_separates_the_target(factor):
    assert lk.ket("1011", factor, split=3).text == "|101⟩|1⟩"
    entangled = (lk.state("000") + lk.state("111")) * HALF
    assert lk.ket(entangled, factor, split=2).text == "1/√2 (|00⟩|0⟩ + |11⟩|1⟩)"


def test_a_ket_of_25_wires_is_refused():
    with pytest.raises(ValueError, match="at most 24"):
        lk.ket(np.broadcast_to(1.0, 2**25))


@pytest.mark.parametrize(
    ("options", "message"), [({"split": 3}, "split"), ({"max_terms": 1}, "max_terms")]
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(ValueError, match=message):
        lk.ket("01", **options)


def test_a_cut_sum_keeps_both_of_two_peaks():
    def ring():
        for wire in range(8):
            qp.H(wire)
        for wire in range(8):
            qp.IsingZZ(0.8, [wire, (wire + 1) % 8])
        for wire in range(8):
            qp.RX(-0.7, wire)

    vector = lk.trace(ring).popitem()[1]
    peaks = {f"{x:08b}" for x in np.argsort(-np.abs(vector))[:2]}
    for max_terms in (4, 7, 8):
        shown = re.findall(r"\|(\d+)⟩", lk.ket(vector, max_terms=max_terms).text)
        assert set(shown[:2]) == peaks


@pytest.mark.parametrize("seed", range(20))
def test_a_cut_sum_has_the_largest_terms_first(seed):
    rng = np.random.default_rng(seed)
    sizes = rng.choice([1, 2, 3, 5], 32, p=[0.45, 0.35, 0.1, 0.1])
    vector = sizes * rng.choice([1, -1, 1j], 32, p=[0.8, 0.1, 0.1])
    shown = re.findall(r"\|(\d+)⟩", lk.ket(vector / np.linalg.norm(vector), False).text)
    assert [sizes[int(bits, 2)] for bits in shown] == sorted(sizes, reverse=True)[:4]
