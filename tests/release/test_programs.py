"""A program written against the last release keeps working."""

import ast
import doctest
import inspect
from pkgutil import resolve_name

import numpy as np
import pennylane as qp
import pytest
from release.releases import RELEASES, THIRD
from simulators import missing_in

import lecturekit as lk
from lecturekit import cli

# An error's wording may improve; its kind may not change.
FLAGS = doctest.IGNORE_EXCEPTION_DETAIL


def each(name, listing, releases=(THIRD,)):
    """Run a test on everything that ``listing`` gives for these releases."""
    cases = [(release, item) for release in releases for item in listing(release)]
    return pytest.mark.parametrize(("release", name), cases, ids=str)


@each("stem", lambda release: release.notebooks, RELEASES)
def test_its_notebooks_run(release, stem, tmp_path, monkeypatch):
    monkeypatch.chdir(release.make_copy(tmp_path))
    names = {}
    for cell in release.stored(f"notebooks/{stem}")["cells"]:
        if cell["cell_type"] != "code" or missing_in(cell["source"]):
            continue
        for statement in ast.parse(cell["source"]).body:
            if isinstance(statement, ast.Expr):
                result = eval(ast.unparse(statement), names)
                assert getattr(result, "error", None) is None  # explorers show theirs
                assert repr(result)
                if ast.unparse(statement).startswith("lk.check("):
                    (output,) = cell["outputs"]
                    assert repr(result)[0] == output["data"]["text/plain"][0][0]
            else:
                exec(ast.unparse(statement), names)


@each("name", lambda release: release.answers, RELEASES)
def test_its_solutions_pass(release, name):
    names = {"np": np, "qp": qp, "lk": lk}
    exec(release.answers[name], names)
    result = lk.check(name, names[name])
    assert result.passed, result
    assert lk.hint(name).text and lk.solution(name).code


@each("page", lambda release: release.stored("manual"))
def test_the_code_in_its_manual_prints_what_it_showed(release, page, tmp_path, monkeypatch):
    monkeypatch.chdir(release.make_copy(tmp_path / "my-course").parent)
    names, runner, report = {}, doctest.DocTestRunner(verbose=False, optionflags=FLAGS), []
    for language, code in release.stored("manual")[page]:
        if missing_in(code):
            continue
        if language == "python":
            exec(code, names)
        else:
            examples = doctest.DocTestParser().get_doctest(code, names, page, None, 0)
            runner.run(examples, out=report.append, clear_globs=False)
            names = examples.globs
    assert runner.tries
    assert not runner.failures, "".join(report)


@each("name", lambda release: release.stored("signatures"))
def test_its_calls_still_bind(release, name):
    signature = release.stored("signatures")[name]
    then = inspect.signature(eval(f"lambda {signature[1:-1]}: None")).parameters.values()
    now = inspect.signature(resolve_name(f"lecturekit.{name}"))
    for position, old in enumerate(then):
        if old.kind in (old.VAR_POSITIONAL, old.VAR_KEYWORD):
            assert old.kind in [new.kind for new in now.parameters.values()]
        elif old.kind != old.POSITIONAL_ONLY:
            new = now.parameters[old.name]
            assert new.kind in (old.kind, old.POSITIONAL_OR_KEYWORD)
            assert old.kind == old.KEYWORD_ONLY or list(now.parameters)[position] == old.name
            # A default may become None, for a value that is now worked out. One that cannot be
            # written down is stored as "...".
            assert (
                old.default is old.empty or old.default is ... or new.default in (old.default, None)
            )
    required = [p for p in then if p.default is p.empty]
    by_position = [p for p in required if p.kind <= p.POSITIONAL_OR_KEYWORD]
    now.bind(*by_position, **{p.name: p for p in required if p.kind == p.KEYWORD_ONLY})


def test_its_results_keep_their_attributes():
    f = lk.BooleanFunction.from_marked(["10"])
    for value, attributes in [
        (f, "n variables table marked kind"),
        (lk.Oracle(f), "n outputs work queries"),
        (lk.grover(lk.Oracle(f), solutions=1), "answer queries probabilities counts rounds"),
        (lk.bloch_vector("+"), "x y z length"),
        (lk.ket("+"), "text latex"),
        (lk.plot_amplitudes("+"), "alt figure"),
        (lk.explore.stepper(lambda: qp.H(0)), "controls error scene"),
        (lk.check("amplitude_index", 11), "passed message slip status"),
    ]:
        assert [name for name in attributes.split() if not hasattr(value, name)] == []


@pytest.mark.parametrize(
    ("words", "meaning"),
    [
        ("lab", {"folder": "my-course"}),
        ("lab work --port 9000", {"folder": "work", "flags": "['--port', '9000']"}),
        ("copy work --course mine", {"folder": "work", "course": "mine"}),
        ("export pages --slides", {"folder": "pages", "slides": "True"}),
        ("export site --slides --live", {"folder": "site", "live": "True"}),
        ("export site --only 07", {"only": "07"}),
        ("refresh", {"notebooks": "[]"}),
        ("update", {"folder": "my-course"}),
        ("update work", {"folder": "work"}),
        ("progress work", {"folder": "work"}),
        (
            "grade class --csv marks.csv --timeout 5 --memory 900 --jobs 3",
            {"folder": "class", "csv": "marks.csv", "timeout": "5", "memory": "900", "jobs": "3"},
        ),
    ],
)
def test_its_command_lines_mean_the_same(words, meaning):
    arguments = cli._parse(words.split())
    assert {name: str(getattr(arguments, name)) for name in meaning} == meaning
