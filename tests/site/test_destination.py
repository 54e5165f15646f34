"""An export shares its folder with the user's own files."""

from pathlib import Path

import pytest
import yaml
from exported import DECK, PAGE, read
from nbformat.v4 import new_markdown_cell

from lecturekit.cli import main

WORKFLOW = ".github/workflows/pages.yml"


def test_slides_are_written_only_on_request(small_course, tmp_path):
    assert main(["export", str(tmp_path)]) == 0
    assert (
        not list(tmp_path.glob("*.slides.html"))
        and "Slides" not in read(tmp_path / "index.html").text
    )
    assert main(["export", str(tmp_path), "--slides"]) == 0
    assert read(tmp_path / "index.html").find(href="01_next.slides.html")
    assert (tmp_path / "01_next.slides.html").exists()


def test_the_workflows_command_writes_where_github_pages_looks(small_course, tmp_path, monkeypatch):
    workflow = yaml.safe_load((Path(__file__).parents[2] / WORKFLOW).read_bytes())
    program, *words = workflow["jobs"]["export"]["steps"][-2]["run"].split()
    monkeypatch.chdir(tmp_path)
    assert program == "lecturekit" and main(words) == 0
    assert "sliders on this site work" in read(tmp_path / "_site" / "index.html").text


def test_a_users_own_files_survive(small_course, tmp_path, capsys):
    for name in ("index.html", "notes.txt"):
        (tmp_path / name).write_text("mine")
    for _ in range(2):
        assert main(["export", str(tmp_path)]) == 0
        assert capsys.readouterr().out.endswith("index.new.html\n")
    assert (tmp_path / "index.html").read_text() == (tmp_path / "notes.txt").read_text() == "mine"
    assert "What next" in read(tmp_path / "index.new.html").text


def test_links_pass_over_a_users_own_pages(export, tmp_path):
    site = tmp_path / "site"
    site.mkdir()
    for name in ("index.html", "01_next.html"):
        (site / name).write_text("mine")
    before = set(export("# Old title").glob("*"))
    assert set(export("# New title\n[on](01_next.ipynb)").glob("*")) == before
    for name in (PAGE, DECK):
        assert read(site / name).nav.a["href"] == "index.new.html"
    page = read(site / PAGE)
    assert page.main.a["href"] == page.find(rel="next")["href"] == "01_next.new.html"
    assert "New title" in read(site / "index.new.html").text
    assert (site / "01_next.html").read_text() == "mine"


def test_exporting_again_changes_nothing(export, capsys):
    site = export("# Start")
    before = {path: path.read_bytes() for path in site.rglob("*") if path.is_file()}
    export()
    assert {path: path.read_bytes() for path in site.rglob("*") if path.is_file()} == before


@pytest.mark.parametrize("is_edited", [False, True])
def test_a_withdrawn_lecture_goes_unless_its_files_were_edited(export, small_course, is_edited):
    site = export("# Start")
    leftovers = [
        site / "01_next.html",
        site / "01_next.slides.html",
        site / "lecturekit-files/notebooks/01_next.ipynb",
        *site.glob("lecturekit-files/*.whl"),
    ]
    for path in leftovers if is_edited else ():
        path.write_bytes(path.read_bytes() + b" ")
    (site / "lecturekit-files/mine.png").write_text("mine")
    (small_course / "01_next.ipynb").unlink()
    for _ in range(2):
        export()
        assert [path.exists() for path in leftovers] == [is_edited] * 4
    assert (site / "lecturekit-files/mine.png").exists()


def test_whatever_the_course_withdraws_leaves_the_site(export, small_course):
    (small_course / "drafts").mkdir()
    for name in ("drafts/exam.pdf", "marks.xlsx"):
        (small_course / name).write_text("private")
    (small_course / "course.toml").write_text('files = ["drafts", "*.xlsx"]')
    site = export()
    assert (site / "drafts/exam.pdf").exists() and (site / "marks.xlsx").exists()
    (small_course / "course.toml").write_text("")
    export()
    assert not (site / "drafts").exists() and not (site / "marks.xlsx").exists()


def test_a_working_copy_is_no_place_for_a_site(small_course, tmp_path, lecturekit_says):
    lecturekit_says("copy", tmp_path / "work")
    assert "is a working copy" in lecturekit_says("export", tmp_path / "work", status=1)


def test_the_new_version_of_an_edited_page_stays_beside_it(export):
    site = export("# Old")
    (site / PAGE).write_bytes((site / PAGE).read_bytes() + b"mine")
    export("# New")
    assert (site / PAGE).read_bytes().endswith(b"mine")
    assert read(site / "00_start_here.new.html").h1.text == "New"


def test_a_lecture_called_index_does_not_replace_the_front(export, small_course, write_notebook):
    write_notebook(small_course / "index.ipynb", new_markdown_cell("# Index of terms"))
    site = export()
    link = read(site / "index.html").find("a", string="Index of terms")
    assert read(site / link["href"]).h1.text == "Index of terms"
