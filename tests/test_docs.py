"""The manual: its code runs and prints what it shows, and its links lead somewhere."""

import doctest
import re
from pathlib import Path

import pytest

import lecturekit as lk
from lecturekit.cli import main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").rglob("*.md"))]
CODE = re.compile(r"^```(python|pycon)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def text_of(page):
    return page.read_text(encoding="utf-8")


def anchors(page):
    headings = re.findall(r"^#+ (.*)", text_of(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize(
    "page", [page for page in PAGES if CODE.search(text_of(page))], ids=lambda page: page.name
)
def test_the_code_runs_and_prints_what_the_page_shows(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["copy", "my-course"]) == 0
    names, runner, report = {}, doctest.DocTestRunner(verbose=False), []
    for language, code in CODE.findall(text_of(page)):
        if language == "python":
            exec(code, names)
        else:
            examples = doctest.DocTestParser().get_doctest(code, names, page.name, None, 0)
            runner.run(examples, out=report.append, clear_globs=False)
            names = examples.globs
    assert runner.tries
    assert not runner.failures, "".join(report)


def test_links_between_files_lead_somewhere():
    for page in PAGES:
        for file, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", text_of(page)):
            target = page.parent / file if file else page
            assert target.exists(), (page.name, file)
            assert not anchor or anchor in anchors(target), (page.name, anchor)


def test_the_reference_has_every_public_name():
    reference = "".join(text_of(page) for page in (ROOT / "docs").glob("*.md"))
    for name in [*lk.__all__, *lk.classical.__all__, *lk.explore.__all__]:
        assert re.search(rf"(lk\.|classical\.|`){name}\b", reference), name


def test_the_readme_lists_every_lecture_and_counts_the_exercises():
    readme = text_of(ROOT / "README.md")
    for notebook in (ROOT / "notebooks").glob("*.ipynb"):
        assert f"(notebooks/{notebook.name})" in readme
    assert f" {len(lk.exercise_names())} exercises" in readme


def test_the_routes_and_the_term_respect_their_prerequisites():
    teaching = text_of(ROOT / "docs" / "teaching.md")
    rows = re.findall(r"^\| \[(\d+)\. .*?\|(.*?)\|", teaching, re.M)
    needs = {number: set(re.findall(r"\d+", earlier)) for number, earlier in rows}
    routes = re.findall(r"\| (0, [\d, ]+) \|$", teaching, re.M)
    term = ", ".join(re.findall(r"^\| \d+ \| ([\d, ]+) \|", teaching, re.M))
    assert len(routes) >= 2 and sorted(term.split(", ")) == sorted(needs)
    for route in [*routes, term]:
        lectures = route.split(", ")
        assert all(needs[each] <= set(lectures[:place]) for place, each in enumerate(lectures))
