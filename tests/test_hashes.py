import pytest

from lecturekit.hashes import code_hash, text_hash

CELL = '''import numpy as np
import math

def f(x, *, y=""):
    """Two
    lines."""
    return f"{x:>{y}} é", 0xFF, (x + 1) * 2  # why
'''


def test_stored_hashes_are_the_same_on_every_python():
    assert (text_hash(CELL), code_hash(CELL)) == ("4d04277ca6ca", "92e0118dbdf9")


@pytest.mark.parametrize(
    ("one", "other"),
    [
        (CELL, CELL.replace("\n", "\r\n").replace("    ", "\t").replace("0xFF", "255")),
        ("f('a',1.)#why", 'f(\n    "a",\n    1.0,\n)  # why\n'),
        ("import b\nimport a", "import a\n\nimport b"),
        ("def f():\n    ...", "def f(): ..."),
        ("%time x\nf('a')", '%time x\nf("a")'),
    ],
)
def test_formatting_leaves_the_hash_alone(one, other):
    assert code_hash(one) == code_hash(other)


def test_any_other_change_shows():
    sources = ["x = 1", "x = 1.0", "x = True", "x = '1'", "x = ''", "x = 1  # a", "x = 1  # b"]
    sources += ["x = (a + b) * c", "x = a + b * c", "x = [a]", "x = (a,)", "x = a[1:]", "x = a[:1]"]
    sources += ["if a:\n    b\n    c", "if a:\n    b\nc", "x = (", "x = [", "%time a", "%time b"]
    assert len({code_hash(source) for source in sources}) == len(sources)
