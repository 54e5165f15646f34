"""A class as it is downloaded: two students never share a row."""

import io
import json
import random
import zipfile

import pytest

from lecturekit.course import CourseError
from lecturekit.course.grading import archives
from lecturekit.course.grading.archives import Limit, open_download
from lecturekit.course.grading.roster import find_students

LECTURES = ["05_deutsch.ipynb", "07_bernstein_vazirani.ipynb"]
NAMES = ["ann", "Zoë", "de_vries", "Kim Lee", "j.o'neil", "量子", "late", "index", "li-wei"]
OWN_NAMES = ["{}.ipynb", "{} (1).ipynb", "hw_1_2027_{}.ipynb", "{}_00_2027_start.IPYNB"]


def notebook(owner, lecture="05"):
    cell = {"cell_type": "code", "source": f'lk.check("exercise_{lecture[:2]}", 1)'}
    return json.dumps({"cells": [cell], "owner": owner}).encode()


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def read(tmp_path, files, layout=None, source="class"):
    """Return the layout, and the owners of the notebooks in each student's row."""
    for name, data in files.items():
        (tmp_path / "class" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "class" / name).write_bytes(data)
    download = open_download(tmp_path / source, tmp_path)
    layout, students = find_students(download, LECTURES, layout)
    owners = {
        path: json.loads(download.files[path].read_bytes())["owner"] for path in download.notebooks
    }
    return layout, {
        student: {owners[path] for path in paths if path in owners}
        for student, paths in students.items()
    }


def generated(kind, size, draw):
    """A class's files, and its names. Students share names, resubmit, zip and hand in extras."""
    files, names, metadata = {}, {}, []
    for owner in range(size):
        name = f"{NAMES[owner % len(NAMES)]}{'x' * (owner // 18)}"
        user, late, day = 1000 + owner, draw.choice(["", "LATE_"]), draw.randint(10, 28)
        lectures = draw.sample(LECTURES, draw.randint(1, 2 if size > 2 else 1))
        own = {draw.choice(OWN_NAMES).format(each[:-6]): notebook(owner, each) for each in lectures}
        own |= draw.choice([{}, {"notes.pdf": b""}])
        if draw.random() < 0.2:
            own = {"work.zip": zipped({f"mine/{file}": data for file, data in own.items()})}
        attempt = f"HW_1_u{user}_attempt_2027-01-{day}-10-11-12"
        for number, (file, data) in enumerate(own.items()):
            paths = {
                "canvas": [f"{name}_{late}{user}_{9000 + 10 * owner + number}_{file}"],
                "canvas, anonymous": [f"anon_{late}a{owner}Bc_{9000 + 10 * owner + number}_{file}"],
                "moodle": [f"{name}_{user}_assignsubmission_file_/{file}"],
                "moodle, flat": [f"{name}_{user}_assignsubmission_file_{file}"],
                "blackboard": [f"{attempt}_{file}"],
                "brightspace": [
                    f"{user}-77 - {name} - Jan {each}, 2027 1011 AM/{file}" for each in (1, day)
                ],
                "gradescope": [f"assignment_77_export/submission_{user}/{file}"],
                "folders": [f"{name}{owner}/{file}"],
                "folders, a file each": [],
            }
            files |= dict.fromkeys(paths[kind], data)
        if kind == "folders, a file each":
            files[f"{name}{owner}.ipynb"] = notebook(owner)
        elif kind == "blackboard":
            files[f"{attempt}.txt"] = f"Name: {name} (u{user})\r\nAssignment: HW 1\r\n".encode()
        metadata.append(
            f'submission_{user}:\n  :submitters:\n  - :name: "{name}"\n    :sid: "{user}"'
        )
        names[owner] = f"{name}{owner}" if "folders" in kind else "anon" if "anon" in kind else name
    extras = {
        "gradescope": {
            "assignment_77_export/submission_metadata.yml": "\n".join(metadata).encode()
        },
        "brightspace": {"index.html": b""},
    }
    return files | extras.get(kind, {}) | {".DS_Store": b""}, names


KINDS = ["canvas", "canvas, anonymous", "moodle", "moodle, flat", "blackboard", "brightspace"]
KINDS += ["gradescope", "folders", "folders, a file each"]


@pytest.mark.parametrize("kind", KINDS)
def test_each_student_of_a_generated_class_gets_a_row_of_their_own(tmp_path, kind):
    for seed, size in enumerate([120, *range(2, 12), *range(2, 12)]):
        draw = random.Random(f"{kind}{seed}")
        files, names = generated(kind, size, draw)
        wrapper = draw.choice(["", "submissions/", "week 1/hw_1_2027_all/"])
        files, source = {wrapper + name: data for name, data in files.items()}, "class"
        if draw.random() < 0.5:
            files = {"download (1).zip": zipped(files)}
            source = draw.choice(["class", "class/download (1).zip"])
        layout, rows = read(tmp_path / str(seed), files, source=source)
        assert layout == kind.partition(",")[0], (seed, list(files))
        assert sorted((*owners, row.name) for row, owners in rows.items()) == list(names.items())


def two(*names):
    return {name: notebook(owner) for owner, name in enumerate(names)}


def test_names_that_only_look_like_canvass_are_students(tmp_path):
    layout, rows = read(tmp_path, two("ann_00_2027_start.ipynb", "bob_00_2027_start.ipynb"))
    assert (layout, list(rows.values())) == ("folders", [{0}, {1}])


@pytest.mark.parametrize(
    ("files", "chosen"),
    [
        (two("hw_1_20270001_ann.ipynb", "hw_1_20270002_bob.ipynb"), "folders"),
        (two(*(f"{group}/{name}.ipynb" for group in "ab" for name in ("ann", "bob"))), "files"),
        (two("a.ipynb", "b.ipynb", "c.ipynb", "late/dan.ipynb", "late/danny.ipynb"), "files"),
        (two("a.ipynb", "b.ipynb", "late/dan/05.ipynb", "late/eve/05.ipynb"), "files"),
        (two("ann_11_91_a.ipynb", "bob_12_92_a.ipynb", "sent by mail.ipynb"), "canvas"),
    ],
)
def test_a_download_that_reads_two_ways_is_refused_until_a_flag_chooses(tmp_path, files, chosen):
    with pytest.raises(CourseError, match=f"(?s)more than one way.*--layout {chosen}: "):
        read(tmp_path, files)
    _, rows = read(tmp_path, files, chosen)
    assert sorted(map(list, rows.values())) == [[owner] for owner in range(len(files))]


def test_a_students_second_copy_of_a_notebook_is_theirs(tmp_path):
    files = two("ann/a.ipynb", "bob.ipynb") | {"ann/a-Copy1.ipynb": notebook(0)}
    assert read(tmp_path, files)[1] == {("ann", ""): {0}, ("bob", ""): {1}}


def test_a_class_of_one_is_not_taken_for_a_wrapping_folder(tmp_path):
    _, rows = read(tmp_path, {f"ann/{name}": notebook(0, name) for name in LECTURES})
    assert rows == {("ann", ""): {0}}


def test_each_member_of_a_gradescope_group_gets_a_row(tmp_path):
    metadata = b"submission_1:\n  :submitters:\n  - {':name': Ann, ':sid': 007}\n  - ':name': Bob"
    _, rows = read(tmp_path, two("submission_1/a.ipynb") | {"submission_metadata.yml": metadata})
    assert rows == {("Ann", "007"): {0}, ("Bob", "submission_1"): {0}}


REFUSED = [
    ({"../escaped.ipynb": b""}, "leads outside"),
    ({"a\\..\\..\\escaped.ipynb": b""}, "leads outside"),
    ({"/escaped.ipynb": b""}, "leads outside"),
    ({"a/C:escaped.ipynb": b""}, "leads outside"),
    ({f"{number}.ipynb": b"" for number in range(4)}, "4 files, and the limit is 3"),
    ({"big.ipynb": bytes(3_000_000)}, "3 MB, and the limit is 1 MB"),
]


@pytest.mark.parametrize(("files", "cause"), REFUSED)
def test_a_bad_zip_is_refused_and_costs_no_other_student(tmp_path, monkeypatch, files, cause):
    for limit in ("CLASS_LIMIT", "STUDENT_LIMIT"):
        monkeypatch.setattr(archives, limit, Limit(megabytes=1, files=3))
    _, rows = read(tmp_path, {"ann.zip": zipped(files), "bob.zip": zipped(two("a.ipynb"))})
    assert rows == {("ann", ""): set(), ("bob", ""): {0}}
    with pytest.raises(CourseError, match=f"ann.zip was not opened: .*{cause}"):
        open_download(tmp_path / "class/ann.zip", tmp_path)
