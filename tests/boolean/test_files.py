"""Every format is read through `read_function`, as a user would."""

import itertools
import os

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lecturekit.boolean.bits import bit_strings
from lecturekit.boolean.files import read_function
from lecturekit.boolean.function import BooleanFunction as F

thorough = settings(max_examples=300)
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850"]
LINE_ENDS = ["\n", "\r\n", "\r", "\r\r\n"]


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    """Reads bytes, or text in which ' / ' is a line end."""
    folder = tmp_path_factory.mktemp("files")

    def read(content, name="f.txt", **options):
        data = content.replace(" / ", "\n").encode() if isinstance(content, str) else content
        (folder / name).write_bytes(data)
        return read_function(folder / name, **options)

    return read


@pytest.mark.parametrize(
    ("text", "marked"),
    [
        ("p cnf 3 1 / 1 0", "100 101 110 111"),
        ("p cnf 2 2 / 1 2 0 / 0", ""),
        ("p cnf 2 1 / 1 2 0 / % / 0", "01 10 11"),
        ("p cnf 3 2 / 1 / -2 0 2 / 3 / ", "001 101 110 111"),
        ("p cnf 1 0", "0 1"),
        ("c 0 1 / P  CNF\t2 2 / 1 -1 0 / c between / 2 2 0", "01 11"),
        ("My puzzle / p cnf 1 1 / −1 0", "0"),
        ("p cnf 1 1 / -1 0\x1a", "0"),
    ],
)
def test_dimacs(read, text, marked):
    assert read(text).marked == marked.split()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("p cnf 2 2 / 1 2 0", "line 1 promises 2 clauses, but the file holds 1"),
        ("p cnf 2 1 / 1 2 0 / 0", "holds 2"),
        ("p cnf 2 1 / 1", "line 2 has no closing 0 and no line end"),
        ("p cnf 2 1 / 1 3 0", "line 2 uses variable 3"),
        ("p cnf 2 1 / x1 2 0", "line 2 has 'x1'"),
        ("p cnf 2 1 / 1.0 0", "line 2 has '1.0'"),
        ("p cnf 2 1 / p cnf 2 1 / 1 0", "line 2 has 'p'"),
        ("p cnf 2 1 / 1 0 / % / 2 0", "line 4 .* after the end mark"),
        ("p wcnf 2 1 / 1 2 0", "line 1 is 'p wcnf"),
        ("1 0 / p cnf 1 1", "line 1 is '1 0'"),
        ("p cnf 25 1 / 1 0", "line 1 declares 25 variables"),
        ("c nothing", "no line 'p cnf"),
    ],
)
def test_bad_dimacs(read, text, message):
    with pytest.raises(ValueError, match=f"^f.cnf: .*{message}"):
        read(text, "f.cnf")


@thorough
@given(st.data(), st.integers(1, 8), st.sampled_from(ENCODINGS), st.sampled_from(LINE_ENDS))
def test_random_dimacs(read, data, n, encoding, end):
    literals = st.integers(-n, n).filter(bool)
    clauses = data.draw(st.lists(st.lists(literals, min_size=1, max_size=5), max_size=6))
    gaps = itertools.cycle(data.draw(st.lists(st.sampled_from([" ", "\t", end]), min_size=1)))
    body = "".join(f"{literal}{next(gaps)}" for clause in clauses for literal in [*clause, 0])
    text = f"c Rätsel{end}p cnf {n} {len(clauses)}{end}{body}"
    assert read(text.encode(encoding)).marked == [
        x
        for x in bit_strings(n)
        if all(any((x[abs(v) - 1] == "1") == (v > 0) for v in clause) for clause in clauses)
    ]


@pytest.mark.filterwarnings("ignore:Absent rows", "ignore:'h' was taken as the output")
@pytest.mark.parametrize(
    ("text", "table"),
    [
        ("0,1 / 1,0", "10"),
        ("f(x),x0,x1 / 0,0,0 / 1,0,1 / 0,1,0 / 1,1,1", "0101"),
        ("f,a,b / 0,0,0 / 1,0,1 / 0,1,0 / 1,1,1", "0101"),
        ("f,g,h / 0,0,0 / 1,0,1 / 0,1,0 / 1,1,1", "0011"),
        ("out,,a,b / 0,,0,0 / 1,,0,1 / 0,,1,0 / 1,,1,1", "0101"),
        ("a,b,f(a,b) / 0,0,0 / 0,1,1 / 1,X,1", "0111"),
        ("a f / 0 1 # off / 1 0", "10"),
        ("a,f / 0,1 #off / 1,0 // on", "10"),
        ("Row,A,B,F / 0,0,0,1 / 1,0,1,0 / 2,1,0,0 / 3,1,1,0", "1000"),
        ("Row,A,F / 0,1,1 / 1,0,0", "01"),
        ("#,A,B,F / 1,T,T,T / 2,T,F,F / 3,F,T,F / 4,F,F,F", "0001"),
        ("m,A,B,F / 3,1,1,1 / 1,0,1,0 / 2,1,0,0 / 0,0,0,0", "0001"),
        ("x,f(x) / 0,1 / 1,0 / 2,0 / 3,0", "1000"),
        (" / ".join(f"{x},{int(x == 10)}" for x in range(16)), "0000000000100000"),
        ('a,f,Notes / 0,1,"off, all" / 1,0,', "10"),
        ("a f comment / 0 1 all 2 off / 1 0", "10"),
        ("a,gives,f / 0,|,1 / 1,|,0", "10"),
        ("a,f / No,Yes / Yes,No", "10"),
        ("x,y,f / N,N,Y / N,Y,N / Y,X,N", "1000"),
        ("on,off / 0,1 / 1,0", "10"),
        ("off on / on off", "10"),
        ("A B[1..0] | Y / ~~~~~~ / 0 11 | 1 / 0 0- | 0 / 0 10 | 0 / 1 -- | 1", "00011111"),
        ("┌─┬─┐ / │a│f│ / ├─┼─┤ / │0│1│ / │1│0│ / └─┴─┘", "10"),
        ("x,f / 0,1 / 1,0", "10"),
        ("X,F / F,T / T,F", "10"),
        ("T,F / F,T", "10"),
        ("X,1", "11"),
        ("a b f / N N T / N Y N / Y X N", "1000"),
        ("0,0 / 1,1 / 1,1", "01"),
        ("in;out / 11;1 / 0;1 / 10;0 / 1;0", "1001"),
        ('x,f / ="00",1 / \'01,0 / "10",0 / 11,0', "1000"),
        ("x,f / 0.0,1 / 1.0,0 / 1.0E+01,0 / 11.0,0", "1000"),
        ("x f / 0- 0 / 1X 1", "0011"),
        ("a;f / 0,0;WAHR / 1,0;FALSCH", "10"),
        ("sep=; / a;f / ０;1 / 1;0", "10"),
        ("P,Q,R,,Z / 0,X,1,,1 / X,0,1,,1", "01010100"),
        ("P,Q,,Z / 1,1,,1", "0001"),
        ('"k","d[1..0]",,"|","z" / 0,-,-,"|",1 / 1,0,-,"|",0 / 1,1,-,"|",1', "11110011"),
        ("# Logisim / a b | q / ~~~~~~~ / 0 - | 0 / 1 - | 1", "0011"),
        ("``` / | a | f | / |---|:-:| / | 0 | 1 | / | 1 | 0 | / ```", "10"),
        (",, / ,a,f / ,0,1 / ,1,0", "10"),
        (",a,b,f / 0,0,0,0 / 1,0,1,1 / 2,1,0,1 / 3,1,1,1", "0111"),
        ("a\tb\tf / 0\t\t0\t1 / 0\t1\t\t0 / 1 0\t0 / 1\t1\t0", "1000"),
        ("00 -> 0 / 01 -> 1 / 10 -> 1 / 11 -> 1", "0111"),
        ("a b || f / 0 0 || 1 / 0 1 || 0 / 1 - || 0", "1000"),
        ("|$x$|$f$| / |-|-| / |`00`|**1**| / |`01`|0| / |`10`|0| / |`11`|$0$|", "1000"),
        ("x,f / 0b0,1 / 0b1,0 / 0b10,0 / 0b11,0", "1000"),
        ('Table 1: "odd / a f / 0 1 / 1 0', "10"),
    ],
)
def test_tables(read, text, table):
    assert read(text) == F.from_table(table)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,b,f / 0,0,1 / 0,1,1 / 1,1,1", "rows are missing: 10"),
        ("a,b,f / 1,X,1", "rows are missing: 00, 01"),
        ("a,b,,f / 1,1,,1 / 0,0,,0", "rows are missing: 01, 10"),
        ("a,b,|,f / 1,1,|,1", "rows are missing"),
        ("0,0,0,0,0", "missing: 0001, .* and 7 more"),
        ("a,f / 0,0 / 1,1 / 0,1", "input 0: line 4 gives 1, and line 2 gives 0"),
        ("a,b,f / -,0,0 / 1,-,1 / 0,1,0", "input 10: line 3 gives 1, and line 2 gives 0"),
        ("a,f / 0,- / 1,X", "undecided on line 2, line 3"),
        ("a,b,f / 0,0,1 / 0,1,-1 / 1,0,-1 / 1,1,1", "line 3 has '-1' in column 3"),
        ("a,f / 0,0 / 1,2", "line 3 has '2' in column 2"),
        ("a,b,f / 0,O,1 / 0,1,1 / 1,0,1 / 1,1,1", "line 2 has 'O' in column 2"),
        ("A,B,,Y / 1,1,,one / 0,1,,1", "line 2 has 'one'"),
        ("A,B,,Y / 0,1,,1 / #N/A,1,,1", "line 3 has '#N/A'"),
        ("A,B,,Y / X,O,,T / F,T,,T", "line 2 has 'O'"),
        ("A,B,,Y / 1,1,,one / 1,0,,1 / 0,1,,1", "line 2 has 'one'"),
        ("a,b,f / 0,0,1 / 0,1 / 1,0,1 / 1,1,1", "line 3 has no value in column 3"),
        ("a,b,f / 0,,1 / 0,1,1 / 1,0,1 / 1,1,1", "line 2 has no value in column 2"),
        ("a,b,f / 0,0, / 1,1,", "header names a column 'f' with no values"),
        ("a,b,f / 0,0,1 / 0,11,1 / 1,0,1 / 1,1,1", "line 3 has '11' in column 2"),
        ("x,f / 0-,1 / 100,0", "line 2 has 2 input bits, not 3"),
        ("a,f,g / 0,1,up / 1,0,down", "line 2 has 'up' in column 3: .*Yes/No, Y/N, on/off"),
        ("a,b,f / 0,0,1 / 0,1,1,0 / 1,0,1 / 1,1,1", "line 3 has '0' in column 4"),
        ("x,f / 00,0 / 01,1 / 12,1 / 11,0", "line 4 has '12' in column 1"),
        ("x,f / 0,0 / 1,1 / 2,1 / 3,0 / 5,1", "rows are missing: 100, 110, 111"),
        ("x,f / 2,0 / 99999999,1", "more inputs than the limit"),
        ("A B[1..0] | Y / 0 111 | 1", "line 2 has 3 input bits, not 2"),
        ("0,1,1 / 1,0,0", "several outputs"),
        ("a,ring,b / 0,0,0 / 0,0,1 / 1,0,0 / 1,1,1", "give output='ring'"),
        ("ring,a,b / 0,0,0 / 0,0,1 / 0,1,0 / 1,1,1", "give output='ring'"),
        ("x,y,x,y / 0,0,0,0 / 0,1,0,1 / 1,0,1,1 / 1,1,1,0", "several outputs"),
        pytest.param(b"0,1\n" * 60_000 + b"1,2", "line 60001 has '2'", id="far down"),
        pytest.param(b"0,1\n" * 30_000 + b"1," * 4000, "line 30001 has far more", id="wide"),
        ("a,b,f", "found neither"),
        ("", "the file is empty"),
        ("0," * 25 + "1", "more inputs than the limit of 24"),
        ("0" * 70 + ",1", "more inputs than the limit of 24"),
        (b"PK\x03\x04 a workbook", "line 1 is 'PK"),
        (b"\xff\xfe0\x00,\x001", "not text in UTF-8"),
    ],
)
def test_bad_tables_name_line_and_cause(read, text, message):
    with pytest.raises(ValueError, match=f"^f.txt: .*{message}"):
        read(text)


@pytest.mark.parametrize(
    "text",
    [
        ".i 2 / .o 1 / 11 1 / .e",
        "\\begin{tabular}{c|c} / 0 & 1 \\\\ / 1 & 0",
        "v2.0 raw / 0 / 1 / 1 / 0",
        "<table><tr><td>0",
        "f(00) = 0 / f(01) = 1 / f(10) = 1 / f(11) = 0",
        "0: 1 / 1: 0",
        "a,0,0,1,1 / b,0,1,0,1 / f,0,1,1,1",
        "Table A / x 0 1 2 3 / f 0 1 1 0",
        "0;0;1;1 / 0;1;0;1 / 0;1;1;1",
    ],
)
def test_any_other_format_is_refused_with_what_can_be_read(read, text):
    with pytest.raises(ValueError, match="CSV, Markdown or plain text, with a row for each input"):
        read(text)


@pytest.mark.parametrize("inputs", ["{},{},", "{},{},,", "{},{},|,", "{}{},"])
def test_several_outputs(read, inputs):
    rows = [("a", "b", "sum,carry")] + [(a, b, f"{a ^ b},{a & b}") for a in (0, 1) for b in (0, 1)]
    text = "\n".join(inputs.format(a, b) + outputs for a, b, outputs in rows)
    assert read(text, output="sum") == F.from_table("0110")
    assert read(text, output="carry") == F.from_table("0001")
    with pytest.raises(ValueError, match="several outputs: 'sum', 'carry'"):
        read(text)
    with pytest.raises(ValueError, match="called 'Sum'.*'sum', 'carry'"):
        read(text, output="Sum")


@pytest.mark.parametrize("delimiter", [",", " ", "\t"])
def test_a_gates_table_with_primed_outputs(read, delimiter):
    text = "\n".join(map(delimiter.join, [("x", "y", "x'", "y'"), "0000", "0101", "1011", "1110"]))
    f = read(text, output="y'")
    assert (f, f.variables) == (F.from_table("0110"), ("x", "y"))


@pytest.mark.parametrize("rule", ["|-|-|", "|:-:|:-:|", "| - | -: |", "|---|---|"])
def test_markdown_keeps_its_names(read, rule):
    f = read(f"|a|f| / {rule} / |0|1| / |1|0|")
    assert (f, f.variables) == (F.from_table("10"), ("a",))


@pytest.mark.filterwarnings("error")
def test_a_chosen_output_among_other_columns(read):
    assert read("a,f,notes / 0,1,all off / 1,0,", output="f") == F.from_table("10")
    assert read("a,f,why / 0,1,all off / 1,0,", output="f") == F.from_table("10")
    assert read("a,f,g / 0,1,0 / 1,0,0", output="f") == F.from_table("10")
    assert read("x,f,g / 0,1,0 / 1,0,0 / 2,1,1 / 3,0,1", output="g") == F.from_table("0011")
    with pytest.raises(ValueError, match="rows are missing: 01, 10"):
        read("a,b,f / 0,0,0 / 1,1,1", output="f")


@pytest.mark.parametrize(
    ("text", "output", "table", "message"),
    [
        ("a,b,,f / 0,0,,1 / 0,1,,1", None, "1100", "Absent rows were taken as 0.*10, 11"),
        ("Q,A,B / 0,0,0 / 1,0,1 / 0,1,0 / 1,1,1", None, "0011", "comes first, give output='Q'"),
        ("z,p,q / F,T,T / T,T,F / T,F,T / F,F,F", None, "0110", "'q' .* counts up like an input"),
        ("rain,cold,f / 0,0,0 / 1,1,1", "f", "01", "'cold' was taken as another output"),
        ("a,b,c,s / 0,0,0,0 / 0,1,0,1 / 1,0,0,1 / 1,1,1,0", "s", "0110", "If 'c' is an input"),
    ],
)
def test_a_doubtful_reading_warns_at_the_callers_line(read, text, output, table, message):
    with pytest.warns(UserWarning, match=message) as caught:
        assert read(text, output=output) == F.from_table(table)
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.filterwarnings("ignore:Absent rows")
def test_names_of_columns(read):
    assert read("f,b,a / 1,0,0 / 0,0,1 / 0,1,0 / 0,1,1", output="f").variables == ("b", "a")
    buses = '"x[1..0]",,"|","y[1..0]", / 0,-,"|",0,1 / 1,-,"|",1,0'
    assert read(buses, output="y[0]") == F.from_table("1100")
    assert read(buses, output="y[1]").variables == ("x[1]", "x[0]")
    assert read("größe,f\n0,0\n1,1".encode("cp1252")).variables == ("größe",)
    assert read("A,B,,Y,Z / 1,X,,1,0 / X,1,,0,1", output="Z") == F.from_table("0101")


@st.composite
def saved_tables(draw):
    """A table, and the lines of a file that holds it: first the preamble, then the rows."""
    n = draw(st.integers(1, 4))
    table = draw(st.lists(st.integers(0, 1), min_size=2**n, max_size=2**n))
    delimiter = draw(st.sampled_from([",", ";", "\t", " ", "   ", ", "]))
    words = draw(st.sampled_from(["01", "FT", ("FALSE", "TRUE"), ("False", "True")]))
    layout = draw(st.sampled_from(["columns", "strings", "numbers"]))
    divider = draw(st.sampled_from([[], ["|"], [""]]))
    quote = draw(st.sampled_from(["", '"'])) if delimiter.strip() else ""
    trailing = draw(st.sampled_from(["", delimiter]))

    def line(inputs, output):
        return delimiter.join(quote + c + quote for c in [*inputs, *divider, output]) + trailing

    def cells(x):
        if layout == "columns":
            return [words[int(bit)] for bit in x]
        return [x if layout == "strings" else str(int(x))]

    preamble = draw(st.sampled_from([[], ["Übung 3, Gruppe 1", ""], [delimiter * 2], ["# 0 1"]]))
    if draw(st.booleans()):
        names = draw(st.sampled_from(["abcd", "xyzw", ["x1", "x2", "x3", "x4"]]))
        preamble = [*preamble, line(names[: n if layout == "columns" else 1], "f")]
    rows = [line(cells(x), words[table[int(x, 2)]]) for x in draw(st.permutations(bit_strings(n)))]
    return table, preamble, rows


@thorough
@given(saved_tables(), st.sampled_from(ENCODINGS), st.sampled_from(LINE_ENDS), st.integers(1, 2))
def test_random_tables_in_random_dialects(read, saved, encoding, end, spacing):
    table, preamble, rows = saved
    assert read((end * spacing).join(preamble + rows).encode(encoding)) == F.from_table(table)


@thorough
@given(saved_tables(), st.data())
def test_a_lost_row_is_never_read_silently(read, saved, data):
    table, preamble, rows = saved
    lost = data.draw(st.integers(0, len(rows) - 1))
    if sum(table) >= len(table) - 1:
        return  # Rows that all give 1 can be a valid condensed export.
    with pytest.raises(ValueError):
        read("\n".join(preamble + rows[:lost] + rows[lost + 1 :]))


def test_a_table_longer_than_the_sample(read):
    f = F.random_balanced(11)
    rows = [",".join([*x, str(f(x))]) for x in bit_strings(11)]
    assert read("\n".join(np.random.default_rng(0).permutation(rows))) == f


def test_only_the_size_limits_the_number_of_lines(read):
    assert read(b"0,1" + b"\n" * 6_000_000 + b"1,0") == F.from_table("10")
    assert read(b"0,1\n" * 30_000 + b"1,0" + b"," * 4000) == F.from_table("10")


def test_bad_arguments_and_huge_files(read, tmp_path):
    with pytest.raises(FileNotFoundError, match="absent.csv"):
        read_function(tmp_path / "absent.csv")
    with pytest.raises(TypeError, match="path of a file"):
        read_function(3)
    with pytest.raises(ValueError, match="leave output out"):
        read("p cnf 1 0", output="f")
    huge = tmp_path / "huge.csv"
    huge.touch()
    os.truncate(huge, 64 * 2**20 + 1)
    with pytest.raises(ValueError, match="limit of 64 MB"):
        read_function(huge)
