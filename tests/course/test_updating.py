import copy
import json
import subprocess
import sys
from collections import Counter

import nbformat
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lecturekit.course.base import Base, base_for, write_base
from lecturekit.course.copies import merging, updating
from lecturekit.course.notebooks import code
from lecturekit.course.notebooks import source as text

NAME, DATA = "01_next.ipynb", "data/puzzle.cnf"
STUB = 'answer = ...\n\nlk.check("answer", answer)'
ANSWER = STUB.replace("...", "42")
NEW_STUB = f"size = 3\n{STUB}"
OUTPUT = {"output_type": "stream", "name": "stdout", "text": ["mine"]}


def cells(**sources):
    """Cells by id. A source that starts with a capital letter is prose."""
    runnable = {"cell_type": "code", "outputs": [], "execution_count": None}
    return [
        {"id": key, "source": source, "metadata": {}}
        | ({"cell_type": "markdown"} if source[:1].isupper() else copy.deepcopy(runnable))
        for key, source in sources.items()
    ]


def shown(merged):
    """Each cell's text, or for a note, the text that it quotes."""
    return [
        (
            "note",
            text(cell).partition("\n\n")[2].removeprefix("````python\n").removesuffix("\n````"),
        )
        if text(cell).startswith("**Course update.**")
        else text(cell)
        for cell in merged
    ]


def whole(cells, **metadata):
    return {"cells": cells, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}


def merge(base, yours, ours):
    """Merge lists of cells. A base of None is unknown."""
    latest = whole(ours)
    write_base(latest, latest_base := base_for(latest, NAME, ""))
    base = Base(NAME, []) if base is None else base_for(whole(base), NAME, "")
    return merging.merge(whole(yours), base, latest, latest_base)


def merged(base, yours, ours):
    return merge(base, yours, ours).notebook["cells"]


def run_all(notebook):
    class lk:
        def check(name, answer):
            checked.append(answer)

    checked = []
    exec("\n".join(map(code, notebook)), {"lk": lk})
    return checked


@pytest.mark.parametrize(
    ("yours", "ours", "expected"),
    [
        # Untouched cells follow the course, whatever it does to them.
        ("a:A b:B c:C", "c:C n:N a:A2", "C N A2"),
        ("a:A b:Mine x:X c:C", "a:A2 b:B n:N c:C2", "A2 Mine X N C2"),
        ("x:X a:A b:B c:C", "n:N a:A b:B c:C", "X N A B C"),
        # The student's cells travel with their neighbour, and outlive it.
        ("a:A x:X b:B c:C", "b:B c:C a:A", "B C A X"),
        ("a:A b:B x:X c:C", "a:A c:C2", "A X C2"),
        ("a:A b:Mine c:C", "a:A c:C", "A Mine C"),
        # Moved, deleted, duplicated, split and joined.
        ("b:B c:C a:A", "a:A2 b:B n:N c:C", "B N C A2"),
        ("a:A c:C", "a:A2 b:B c:C", "A2 C"),
        ("a:A c:C", "a:A b:B2 c:C", "A >B2 C"),
        ("a:A b:B x:B c:C", "a:A b:B2 c:C", "A B2 B C"),
        ("a:A b:B b:Mine c:C", "a:A b:B2 c:C", "A B2 Mine C"),
        ("a:A b:Top x:Bottom c:C", "a:A b:B n:N c:C", "A Top Bottom N C"),
        ("a:AB c:C", "a:A b:B2 c:C2", "AB >B2 C2"),
        # Both changed it: differently, and alike.
        ("a:A b:Mine c:C", "a:A b:B2 c:C", "A Mine >B2 C"),
        ("a:A b:B2 c:C", "a:A b:B2 c:C2", "A B2 C2"),
        # An editor gave every cell another id.
        ("p:A q:Mine r:C", "a:A2 b:B c:C2", "A2 Mine C2"),
        ("p:A q:Mine r:C", "a:A2 b:B2 c:C", "A2 Mine >B2 C"),
    ],
)
def test_each_cell_ends_in_its_place(yours, ours, expected):
    def read(words):
        return [cells(**dict([word.split(":")]))[0] for word in words.split()]

    result = merged(cells(a="A", b="B", c="C"), read(yours), read(ours))
    assert shown(result) == [("note", w[1:]) if w[0] == ">" else w for w in expected.split()]
    assert len({cell["id"] for cell in result}) == len(result)


@pytest.mark.parametrize("key", ["e", "changed", None])
def test_an_answer_outlives_a_new_stub_on_run_all(key):
    yours = cells(a="A", e=ANSWER)
    yours[1] |= {"id": key, "outputs": [OUTPUT]}
    result = merged(cells(a="A", e=STUB), yours, cells(a="A", e=NEW_STUB))
    assert shown(result) == ["A", ANSWER, ("note", NEW_STUB)]
    assert (result[1]["outputs"], run_all(result)) == ([OUTPUT], [42])


def test_new_comments_in_a_stub_need_no_note_once_it_is_answered():
    base, ours = cells(e=f"# Old.\n{STUB}"), cells(e=f"# New.\n{STUB}")
    assert shown(merged(base, cells(e=ANSWER), ours)) == [ANSWER]
    assert shown(merged(base, base, ours)) == shown(ours)


def test_a_replaced_picture_arrives_and_the_students_own_stays():
    def with_picture(content, source="A"):
        return [cells(a=source)[0] | {"attachments": {"a.png": {"image/png": content}}}]

    def pictures(cells):
        return [cell["attachments"]["a.png"]["image/png"] for cell in cells]

    old, new = with_picture("old"), with_picture("new")
    assert pictures(merged(old, old, new)) == ["new"]
    assert pictures(merged(old, with_picture("mine"), new)) == ["mine", "new"]


def test_a_stub_that_moves_below_an_answer_does_not_replace_it():
    result = merged(cells(e=STUB, a="A"), cells(e=STUB, a="A", x=ANSWER), cells(a="A", e=STUB))
    assert run_all(result) == [42]


def test_a_conflict_is_reported_by_words_that_tell_it_from_others():
    base, yours = cells(q="old = 1", w="Old"), cells(q="mine = 1", w="Mine")
    ours = cells(q="@qp.qnode(dev)\ndef flip():\n    pass", w="A <summary>Why</summary>\n\nTrue.")
    assert merge(base, yours, ours).conflicts == ["def flip(): pass", "A Why True."]


def test_a_note_gives_way_to_a_newer_one_unless_it_was_edited():
    first, second, third = (cells(a=source) for source in ("A", "A2", "A3"))
    once = merged(first, cells(a="Mine"), second)
    assert shown(merged(second, once, third)) == ["Mine", ("note", "A3")]
    once[1]["source"] = "My thoughts"
    assert shown(merged(second, once, third)) == ["Mine", ("note", "A3"), "My thoughts"]


EDITS = st.lists(
    st.tuples(
        st.sampled_from(
            ["write", "add", "drop", "move", "split", "join", "duplicate", "rename", "strip"]
        ),
        st.integers(0, 11),
        st.integers(0, 11),
    ),
    max_size=8,
)


def edited(notebook, edits, author):
    notebook = copy.deepcopy(notebook)
    for turn, (edit, first, second) in enumerate(edits):
        if not notebook:
            break
        at, key = first % len(notebook), f"{author}{turn}"
        cell, line = notebook[at], f"{key} = 1" if second % 2 else f"Of_{key}"
        lines = text(cell).splitlines()
        if edit == "write":
            cell["source"] = "\n".join([*lines, line])
        elif edit == "add":
            notebook[at:at] = cells(**{key: line})
        elif edit == "drop":
            del notebook[at]
        elif edit == "move":
            notebook.insert(second % len(notebook), notebook.pop(at))
        elif author.startswith("course"):
            continue
        elif edit == "split":
            halves = [cell | {"source": "\n".join(half)} for half in (lines[:1], lines[1:])]
            halves[second % 2]["id"] = key
            notebook[at : at + 1] = halves
        elif edit == "join" and at:
            notebook[at - 1]["source"] = f"{text(notebook[at - 1])}\n{text(notebook.pop(at))}"
        elif edit == "duplicate":
            notebook.insert(at, copy.deepcopy(cell) | ({"id": key} if second % 2 else {}))
        elif edit == "rename":
            cell["id"] = key
        elif edit == "strip":
            notebook = [{k: v for k, v in cell.items() if k != "id"} for cell in notebook]
    return notebook


@settings(max_examples=200)
@given(st.lists(st.tuples(EDITS, EDITS, st.booleans()), min_size=1, max_size=3))
def test_over_a_term_of_updates_no_text_of_the_students_is_lost(weeks):
    ours = cells(a="One\nTwo", b="b = 1\nb += 1", e=STUB, c="Three", d="d = b", f="Four")
    yours = ours
    for week, (your_edits, our_edits, base_is_lost) in enumerate(weeks):
        yours = edited(yours, your_edits, f"student{week}_")
        earlier, ours = ours, edited(ours, our_edits, f"course{week}_")
        result = merged(None if base_is_lost else earlier, copy.deepcopy(yours), ours)

        written = Counter(text(cell) for cell in yours if "student" in text(cell))
        assert written <= Counter(map(text, result))
        for cell in ours:
            if text(cell) not in map(text, earlier):
                assert any(text(cell) in text(kept) for kept in result)
        if yours == earlier and not base_is_lost:
            assert shown(result) == shown(ours)
        yours = result


def test_metadata_is_merged_key_by_key():
    base, yours, ours = cells(a="A"), cells(a="Mine"), cells(a="A")
    base[0]["metadata"] = {"tags": ["old"], "slide_title": "Old", "dropped": 1}
    yours[0]["metadata"] = base[0]["metadata"] | {"tags": ["revise"], "mine": 1}
    ours[0]["metadata"] = {"tags": ["new"], "slide_title": "New", "added": 1}
    expected = {"tags": ["revise"], "mine": 1, "slide_title": "New", "added": 1}
    assert merged(base, yours, ours)[0]["metadata"] == expected


def test_formatting_is_no_edit_but_a_comment_is():
    base = cells(a="f(1,'x')", b="Two words", c="c = 1")
    yours = cells(a='f(\r\n    1,\r\n    "x",\r\n)', b="Two\nwords  ", c="c = 1  # mine")
    result = merged(base, yours, cells(a="f(2)", b="Three", c="c = 2"))
    assert shown(result) == ["f(2)", "Three", "c = 1  # mine", ("note", "c = 2")]


def publish(path, cells, **metadata):
    path.write_text(json.dumps(whole(cells, **metadata)))


def save(path, cells):
    """Save other cells in a notebook, as an editor does: its metadata stays."""
    path.write_text(json.dumps(json.loads(path.read_bytes()) | {"cells": cells}))


def load(path):
    notebook = nbformat.read(path, as_version=4)
    nbformat.validate(notebook)
    return notebook.cells


def files(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


SAME = {key: key.upper() for key in "pqrs"}
UPDATED = ["A2", "N", ANSWER, ("note", NEW_STUB), *SAME.values()]


@pytest.fixture
def work(small_course, tmp_path, lecturekit_says):
    """A copy with an answer in it, of a course that has since been revised."""
    publish(small_course / NAME, cells(a="A", e=STUB, z="z = 1", **SAME))
    lecturekit_says("copy", tmp_path / "work")
    save(tmp_path / "work" / NAME, cells(a="A", e=ANSWER, z="z = 1", **SAME))
    publish(small_course / NAME, cells(a="A2", n="N", e=NEW_STUB, **SAME))
    return tmp_path / "work"


@pytest.fixture
def update(work, lecturekit_says):
    return lambda: lecturekit_says("update", work)


def test_update_saves_the_earlier_file_reports_and_is_then_done(work, update, lecturekit_says):
    before = (work / NAME).read_bytes()
    assert "newer version" in lecturekit_says("copy", work) and (work / NAME).read_bytes() == before
    printed = update()
    assert shown(load(work / NAME)) == UPDATED
    (backup,) = work.glob(f"before-update/*/{NAME}")
    assert backup.read_bytes() == before
    assert "1 new, 1 rewritten, 1 dropped, 1 of yours kept" in printed
    assert "you and the course: answer" in printed and f"needs the old, see {backup}" in printed

    done = files(work)
    assert (update(), files(work)) == ("The course is up to date.\n", done)
    assert "newer version" not in lecturekit_says("copy", work)


def test_an_added_cell_comes_again_after_a_stale_tab_is_saved(
    small_course, work, update, lecturekit_says
):
    update()
    stale = (work / NAME).read_bytes()
    publish(small_course / NAME, cells(a="A2", n="N", e=NEW_STUB, **SAME, added="Added"))
    update()
    (work / NAME).write_bytes(stale)
    assert "newer version" in lecturekit_says("copy", work)
    update()
    assert shown(load(work / NAME)) == [*UPDATED, "Added"]
    assert len(list(work.glob(f"before-update/*/{NAME}"))) == 3


def test_what_the_student_deletes_after_an_update_stays_deleted(small_course, work, update):
    update()
    save(work / NAME, cells(a="A2", e=ANSWER))
    publish(small_course / NAME, cells(a="A3", n="N", e=NEW_STUB, **SAME))
    update()
    assert shown(load(work / NAME)) == ["A3", ANSWER]


def test_the_courses_metadata_arrives_and_the_students_stays(small_course, work, update):
    update()
    notebook = json.loads((work / NAME).read_bytes())
    notebook["metadata"]["mine"] = "é"
    (work / NAME).write_text(json.dumps(notebook))
    latest = cells(a="A2", n="N", e=NEW_STUB, **SAME)
    publish(small_course / NAME, latest, lecturekit={"question": "Why?"}, rise=1)
    update()
    metadata = json.loads((work / NAME).read_bytes())["metadata"]
    assert (metadata["mine"], metadata["rise"], metadata["lecturekit"]["question"]) == (
        "é",
        1,
        "Why?",
    )


@pytest.mark.parametrize("record", ["", "[]", '{"format": 1, "files": {}, "cells": {"a": [3]}}'])
def test_the_record_is_not_needed(work, update, record):
    (work / ".lecturekit.json").write_text(record)
    update()
    assert shown(load(work / NAME)) == UPDATED


def test_with_no_base_whatever_differs_is_kept(work, update):
    publish(work / NAME, cells(a="A", e=ANSWER, z="z = 1", **SAME))
    update()
    assert shown(load(work / NAME)) == ["A", ("note", "A2"), *UPDATED[1:4], "z = 1", *UPDATED[4:]]
    assert "Merged" not in update()


# What releases 0.2.0 and 0.3.0 recorded for the cells a="A", e=STUB and z="z = 1".
@pytest.mark.parametrize(
    "version",
    [
        "a:6b50713650a2 e:79bf2520cb6e z:e5a9bf557158",
        "a:e60c2fb9b5fd e:9da78186ccaf z:cf918828c015",
    ],
)
def test_an_older_record_of_a_lecturers_own_course_gives_the_base(work, update, version):
    publish(work / NAME, cells(a="A", e=ANSWER, z="z = 1"))
    record = {"format": 1, "files": {}, "cells": {NAME: [version, f"{version} n:0123456789ab"]}}
    (work / ".lecturekit.json").write_text(json.dumps(record))
    update()
    assert shown(load(work / NAME)) == UPDATED


def test_a_lone_download_is_corrected_under_any_name(small_course, work, tmp_path, lecturekit_says):
    (tmp_path / "downloads").mkdir()
    download = (work / NAME).rename(tmp_path / "downloads" / "lecture (1).ipynb")
    (small_course / "course.toml").write_text('title = "Another"')
    assert "'A small course'" in lecturekit_says("update", download.parent, status=1)
    (small_course / "course.toml").write_text('title = "A small course"')
    lecturekit_says("update", download.parent)
    assert shown(load(download)) == UPDATED


def test_other_files_arrive_return_or_lie_beside(small_course, work, update):
    (work / "00_start_here.ipynb").unlink()
    (work / DATA).write_text("mine")
    for edition in ("second", "third"):
        (small_course / DATA).write_text(edition)
        assert "next to it, as data/puzzle.new.cnf" in update()
        assert (work / "data/puzzle.new.cnf").read_text() == edition
    assert (work / DATA).read_text() == "mine" and (work / "00_start_here.ipynb").exists()
    assert "puzzle" not in update()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "it is empty"),
        (b'{"cells": [', "cut short"),
        (b"\xff\x00\x01", "damaged"),
        (b'{"cells": [{}]}', "not a notebook"),
        (b'{"worksheets": []}', "not a notebook"),
        (b'{\n<<<<<<< HEAD\n "cells": []\n=======\n>>>>>>> theirs\n}', "conflict marks"),
    ],
)
def test_an_unreadable_notebook_is_left_alone_and_named(work, update, content, cause):
    (work / NAME).write_bytes(content)
    printed = update()
    assert f"Left {NAME} alone" in printed and cause in printed and "rest of the course" in printed
    assert (work / NAME).read_bytes() == content


def test_a_save_during_the_update_is_not_overwritten(work, update, monkeypatch):
    def merge_slowly(*arguments):
        save(work / NAME, cells(a="Later"))
        return merging.merge(*arguments)

    monkeypatch.setattr(updating, "merge", merge_slowly)
    assert "during the update" in update()
    assert shown(load(work / NAME)) == ["Later"]


KILLED = """
import os, sys
from lecturekit import cli

turns, last = iter(range(9)), int(sys.argv.pop())

def die_in_turn(descriptor):
    if next(turns) == last:
        os.ftruncate(descriptor, 3)
        os._exit(9)

os.fsync = die_in_turn
cli.main()
"""


@pytest.mark.parametrize("turn", ["0", "1", "2"], ids=["record", "backup", "notebook"])
def test_a_killed_update_leaves_every_file_whole(small_course, work, update, turn):
    command = [sys.executable, "-c", KILLED, "update", work, "--course", small_course, turn]
    assert subprocess.run(command).returncode == 9
    assert all(ANSWER in shown(load(path)) for path in work.rglob(NAME))
    update()
    assert shown(load(work / NAME)) == UPDATED


@pytest.mark.parametrize("command", ["update", "progress"])
def test_the_folder_must_be_a_copy_and_may_be_the_current_one(
    work, monkeypatch, lecturekit_says, command
):
    monkeypatch.chdir(work.parent)
    assert "no copy of the course" in lecturekit_says(command, "elsewhere", status=1)
    assert not (work.parent / "elsewhere").exists()
    monkeypatch.chdir(work)
    lecturekit_says(command)


def test_a_course_without_cell_ids_can_be_updated(small_course, tmp_path, lecturekit_says):
    def without_ids(*sources):
        return [{"cell_type": "markdown", "metadata": {}, "source": text} for text in sources]

    publish(small_course / NAME, without_ids("A", "Rule", "B", "Rule"))
    lecturekit_says("copy", tmp_path / "work")
    save(tmp_path / "work" / NAME, without_ids("A", "Mine", "Rule", "B", "Rule"))
    publish(small_course / NAME, without_ids("A", "Rule", "C", "Rule"))
    lecturekit_says("update", tmp_path / "work")
    assert shown(load(tmp_path / "work" / NAME)) == ["A", "Mine", "Rule", "C", "Rule"]


@pytest.mark.parametrize("started_first", [False, True])
def test_work_follows_a_lecture_that_the_lecturer_renames(
    small_course, work, update, lecturekit_says, started_first
):
    (small_course / NAME).rename(small_course / "02_renamed.ipynb")
    if started_first:
        assert f"Kept your {NAME}. The course has renamed" in lecturekit_says("copy", work)
    assert f"renamed {NAME}. Your work is now in 02_renamed.ipynb" in update()
    assert shown(load(work / "02_renamed.ipynb")) == UPDATED
    assert not (work / NAME).exists() and list(work.glob(f"before-update/*/{NAME}"))
    assert "Merged" not in update() and "renamed or" not in lecturekit_says("copy", work)


def test_work_under_both_names_is_kept(small_course, work, update, lecturekit_says):
    (small_course / NAME).rename(small_course / "02_renamed.ipynb")
    lecturekit_says("copy", work)
    save(work / "02_renamed.ipynb", cells(a="A2", n="Mine", e=NEW_STUB))
    update()
    assert shown(load(work / "02_renamed.new.ipynb")) == UPDATED
    assert "Mine" in shown(load(work / "02_renamed.ipynb"))


def test_a_students_own_name_for_a_lecture_is_followed_and_their_own_notebook_is_not(work, update):
    (work / "week 1").mkdir()
    (work / NAME).rename(work / "week 1" / "mine.ipynb")
    publish(work / "scratch.ipynb", cells(p="P", q="q = 1"))
    assert "scratch" not in update()
    assert shown(load(work / "week 1" / "mine.ipynb")) == UPDATED
    assert shown(load(work / "scratch.ipynb")) == ["P", "q = 1"]


def test_work_follows_a_lecture_whose_name_goes_to_a_new_one(small_course, work, update):
    (small_course / NAME).rename(small_course / "02_later.ipynb")
    publish(small_course / NAME, cells(fresh="Fresh"))
    update()
    assert shown(load(work / "02_later.ipynb")) == UPDATED and shown(load(work / NAME)) == ["Fresh"]


def test_a_correction_of_mere_layout_arrives(small_course, work, update):
    for layout in ("A\n\n    b", "A\n\nb"):
        publish(small_course / NAME, cells(a=layout, e=STUB, z="z = 1", **SAME))
        update()
        assert shown(load(work / NAME))[0] == layout


def test_courses_are_not_mixed(small_course, work, update, lecturekit_says):
    (small_course / "course.toml").write_text('title = "Another"')
    lecturekit_says("copy", work / "other")
    for command in ("copy", "update"):
        assert "holds another course" in lecturekit_says(command, work, status=1)
    (small_course / "course.toml").write_text('title = "A small course"')
    assert f"Left other/{NAME} alone: it is from another course" in update()
    (small_course / "course.toml").write_text('title = "Retitled"')
    lecturekit_says("update", work, "--course", small_course)
    assert "up to date" in update()


def test_an_edited_module_is_saved_and_replaced(small_course, work, update):
    (small_course / "exercises").mkdir()
    for version in ("1", "2"):
        (small_course / "exercises/a.py").write_text(f"@exercise\ndef answer(): return {version}")
        update()
        (module,) = (work / "exercises").iterdir()
        assert module.read_text().endswith(version)
        module.write_text("# mine")
    assert [path.read_text() for path in work.glob("before-update/*/exercises/*")] == ["# mine"]


def test_work_on_a_dropped_lecture_is_named(small_course, work, update):
    (small_course / NAME).unlink()
    assert "no longer has this lecture" in update()
    assert ANSWER in shown(load(work / NAME))
