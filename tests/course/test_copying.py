import hashlib
import json
import os
from concurrent.futures import ThreadPoolExecutor

import pytest

from lecturekit.course.copies.copying import copy_course
from lecturekit.course.folder import read_course
from lecturekit.course.handout import hand_out

FIRST, SECOND, DATA = "00_start_here.ipynb", "01_next.ipynb", "data/puzzle.cnf"
ANSWERS = "\ufeffmy answers, déjà vu\r\n".encode() + b"\xff\x00"


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    names = {path.relative_to(folder).as_posix(): path for path in files}
    return {name: path.read_bytes() for name, path in names.items() if name != ".lecturekit.json"}


def given():
    return hand_out(read_course()).files


def copy(folder):
    """Return what the command says after its first line."""
    return copy_course(folder, hand_out(read_course()))[1:]


@pytest.fixture
def work(small_course, tmp_path):
    """A working copy in which the first lecture has been edited."""
    folder = tmp_path / "Zoë's work" / "cours d'été"
    assert copy(folder) == [f"Added {FIRST}, {SECOND}, {DATA}."]
    assert contents(folder) == given()
    (folder / FIRST).write_bytes(ANSWERS)
    return folder


@pytest.fixture
def revise(small_course, write_notebook):
    return lambda *names: [write_notebook(small_course / name, "newer") for name in names]


def test_a_second_copy_writes_nothing(work):
    before = {path: path.stat().st_mtime_ns for path in work.rglob("*")}
    assert copy(work) == [f"Kept your changes to {FIRST}."]
    assert {path: path.stat().st_mtime_ns for path in work.rglob("*")} == before


def test_missing_files_return_and_the_users_own_stay(work):
    (work / SECOND).rename(work / "mine.ipynb")
    (work / DATA).unlink()
    (work / "data").rmdir()
    copy(work)
    assert contents(work) == given() | {FIRST: ANSWERS, "mine.ipynb": given()[SECOND]}


def test_a_newer_course_replaces_only_unedited_files(work, revise):
    revise(FIRST, SECOND)
    updated, kept, advice = copy(work)
    assert (updated, kept) == (
        f"Updated {SECOND}.",
        f"Kept your {FIRST}. The course has a newer version.",
    )
    assert " update " in advice
    assert contents(work) == given() | {FIRST: ANSWERS}


def test_a_lecture_dropped_from_the_course_stays(small_course, work):
    before = contents(work)
    (small_course / FIRST).unlink()
    assert "renamed or dropped" in copy(work)[0]
    assert contents(work) == before


@pytest.mark.parametrize(
    "record",
    [
        b"",
        b'{"format": 1, "fil',
        b"\xff\xfe\x00",
        b"[1]",
        b'{"format": 1, "files": ["00_start_here.ipynb"]}',
        b'{"format": 1, "files": {"00_start_here.ipynb": null}}',
    ],
)
def test_a_damaged_record_loses_nothing(work, revise, record):
    (work / ".lecturekit.json").write_bytes(record)
    copy(work)
    revise(SECOND)
    copy(work)
    assert contents(work) == given() | {FIRST: ANSWERS}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_record_in_format_1_is_understood(small_course, tmp_path, encoding):
    """Users' folders hold records like this one, so every release has to pass this test."""
    old = hashlib.sha256(b"old").hexdigest()
    record = f'{{"format": 1, "files": {{"{FIRST}": "{old}", "{SECOND}": "{old}"}}}}'
    (work := tmp_path / "work").mkdir()
    (work / ".lecturekit.json").write_text(record, encoding)
    (work / FIRST).write_bytes(ANSWERS)
    (work / SECOND).write_bytes(b"old")
    copy(work)
    assert contents(work) == given() | {FIRST: ANSWERS}


def test_a_later_releases_record_is_neither_trusted_nor_replaced(work, lecturekit_says):
    record = json.dumps({"format": 2, "files": {FIRST: hashlib.sha256(ANSWERS).hexdigest()}})
    (work / ".lecturekit.json").write_text(record)
    assert "later lecturekit" in lecturekit_says("copy", work, status=1)
    assert (work / ".lecturekit.json").read_text() == record


@pytest.mark.skipif(os.name == "nt", reason="links need special rights on Windows")
def test_links_and_folders_under_a_lectures_name_are_kept(work, revise, tmp_path):
    (work / FIRST).unlink()
    (work / FIRST).symlink_to(tmp_path / "unplugged drive")
    (work / SECOND).rename(tmp_path / "elsewhere")
    (work / SECOND).symlink_to(tmp_path / "elsewhere")
    (work / DATA).unlink()
    (work / DATA).mkdir()
    revise(FIRST, SECOND)
    copy(work)
    assert (work / FIRST).is_symlink() and (work / SECOND).is_symlink() and (work / DATA).is_dir()


@pytest.mark.parametrize("whole_files", range(4))
@pytest.mark.parametrize("failure", [KeyboardInterrupt(), OSError(28, "No space left on device")])
def test_an_interrupted_copy_leaves_only_whole_files(
    small_course, tmp_path, monkeypatch, failure, whole_files
):
    turns = iter(range(9))

    def fail_in_turn(descriptor):
        if next(turns) == whole_files:
            os.ftruncate(descriptor, 3)
            raise failure

    with monkeypatch.context() as patch, pytest.raises(type(failure)):
        patch.setattr(os, "fsync", fail_in_turn)
        copy(tmp_path / "work")
    assert contents(tmp_path / "work") == dict(sorted(given().items())[:whole_files])
    copy(tmp_path / "work")
    assert contents(tmp_path / "work") == given()


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot replace a file that is being read")
def test_copies_made_at_once_agree(small_course, tmp_path):
    for number in range(30):
        (small_course / f"data/{number}.csv").write_text("0,1")
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(copy, [tmp_path / "work"] * 4))
    assert contents(tmp_path / "work") == given() and copy(tmp_path / "work") == []


def test_changed_line_ends_are_no_edit(small_course, work, revise):
    windows = b"\xef\xbb\xbf" + (work / SECOND).read_bytes().replace(b"\n", b"\r\n")
    (work / SECOND).write_bytes(windows)
    (work / DATA).write_bytes((work / DATA).read_bytes().replace(b"\r\n", b"\n"))
    assert copy(work) == [f"Kept your changes to {FIRST}."]
    revise(SECOND)
    (small_course / DATA).write_bytes(b"newer")
    assert copy(work)[0] == f"Updated {SECOND}, {DATA}."
