"""The ``lecturekit`` command.

Jupyter, nbconvert and PennyLane are imported by the commands that need them, so that the rest
start at once.
"""

import argparse
import io
import os
import shlex
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

from . import __version__
from .course import CourseError, command_line
from .course.copies.copying import copy_course, course_of, course_titles, no_copy_error
from .course.copies.progress import describe_progress, read_progress
from .course.copies.updating import update_course
from .course.destination import RECORD_NAME
from .course.folder import Course, read_course
from .course.grading.layouts import LAYOUTS
from .course.handout import Handout, hand_out

DEFAULT_FOLDER = "my-course"
INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command line, and return its exit code."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A folder's name may hold letters that the terminal's encoding lacks.
        sys.stdout.reconfigure(errors="backslashreplace", line_buffering=True)
    arguments = _parse(sys.argv[1:] if argv is None else list(argv))
    try:
        arguments.run(arguments, _course(arguments))
    except CourseError as error:
        _complain(error)
        return 1
    except OSError as error:
        _complain(f"cannot use {error.filename}: {error.strerror}." if error.filename else error)
        return 1
    except KeyboardInterrupt:
        _complain("interrupted. Run the command again to finish.")
        return INTERRUPTED
    return 0


def _parse(words: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="lecturekit",
        description="Open, update, grade and export a course of Jupyter lectures.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"lecturekit {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def command(name: str, summary: str) -> argparse.ArgumentParser:
        description = f"{summary[0].upper()}{summary[1:]}."
        sub = commands.add_parser(name, help=summary, description=description, allow_abbrev=False)
        sub.add_argument(
            "--course", metavar="DIR", type=_folder, help="the course, if it is not the bundled one"
        )
        return sub

    lab = command("lab", "copy the course to a working folder, and open JupyterLab there")
    lab.usage = "lecturekit lab [-h] [DIR] [--course DIR] [JupyterLab's flags]"
    lab.epilog = f"DIR is {DEFAULT_FOLDER} unless given. Other flags go to JupyterLab."
    lab.set_defaults(run=_lab)

    copy = command("copy", "copy the course to a working folder, keeping every file you edited")
    copy.add_argument("folder", metavar="DIR", type=_folder, help="a folder, new or existing")
    copy.set_defaults(run=_copy)

    update = command("update", "bring a working folder up to date, keeping your work cell by cell")
    update.set_defaults(run=_update)
    progress = command("progress", "show which exercises have passed, and what is next")
    progress.set_defaults(run=_progress)
    for reader in (update, progress):
        reader.add_argument(
            "folder",
            metavar="DIR",
            type=_folder,
            nargs="?",
            default=Path("." if Path(RECORD_NAME).exists() else DEFAULT_FOLDER),
            help=f"{DEFAULT_FOLDER} unless given, or the current folder if that is a working copy",
        )

    grade = command("grade", "run a class's answers afresh, and write their marks to a spreadsheet")
    grade.epilog = "This runs the students' code with your rights. It is no sandbox."
    grade.add_argument(
        "folder", metavar="FOLDER", type=_folder, help="a folder or a zip of the class's work"
    )
    grade.add_argument("--csv", metavar="FILE", type=_folder, required=True, help="for the marks")
    grade.add_argument(
        "--only", metavar="NN", nargs="+", default=[], help="the lectures that count, such as 05 07"
    )
    for flag, unit, default, meaning in (
        ("--timeout", "SECONDS", 30, "for each cell (30)"),
        ("--memory", "MB", 2000, "for each notebook (2000)"),
        ("--jobs", "N", None, "notebooks at once (one for each core, as memory allows)"),
    ):
        grade.add_argument(flag, metavar=unit, type=_count, default=default, help=meaning)
    grade.add_argument(
        "--layout", choices=LAYOUTS, help="how the download is laid out, if it reads in two ways"
    )
    grade.set_defaults(run=_grade)

    export = command("export", "write the course as linked HTML pages")
    export.add_argument("folder", metavar="DIR", type=_folder, help="a folder, new or existing")
    export.add_argument("--slides", action="store_true", help="write slides as well")
    export.add_argument(
        "--live", action="store_true", help="make the explorers work in the pages, with no Python"
    )
    export.add_argument(
        "--only",
        metavar="NN",
        default="",
        help="as --live, but with only this lecture's explorers live",
    )
    export.set_defaults(run=_export)

    refresh = command(
        "refresh", "for authors: run and check the originals, and store their outputs"
    )
    refresh.add_argument(
        "notebooks", metavar="NOTEBOOK", type=Path, nargs="*", help="all of them unless given"
    )
    refresh.set_defaults(run=_refresh)

    arguments, rest = parser.parse_known_args(words)
    if arguments.run is _lab:
        from .course.copies.lab import split_flags

        folders, arguments.flags = split_flags(rest)
        if len(folders) > 1 or "" in folders:
            lab.error(f"expected one folder, got {folders}. Put a name with spaces in quotes.")
        arguments.folder = _folder(folders[0] if folders else DEFAULT_FOLDER)
    elif rest:
        parser.error(f"unrecognized arguments: {shlex.join(rest)}")
    return arguments


def _folder(text: str) -> Path:
    if not text:
        raise argparse.ArgumentTypeError("the name is empty; write . for the current folder")
    # Windows shells, and quotes anywhere, leave ~ as it is.
    return Path(os.path.expanduser(text))


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"expected a whole number above 0, got {text!r}")
    return int(text)


def _course(arguments: argparse.Namespace) -> Course:
    """Return the course that was named, or that the working copy remembers, or the bundled one."""
    folder, is_for_copy = arguments.course, arguments.run in (_lab, _copy, _update, _progress)
    if folder is None and is_for_copy:
        folder = course_of(arguments.folder)
    if folder and (folder / RECORD_NAME).exists():
        raise CourseError(
            f"{folder} is a working copy. --course takes the folder of the originals."
        )
    course = read_course(folder)
    titles = course_titles(arguments.folder) if is_for_copy and not folder else []
    if titles and course.title not in titles:
        raise CourseError(
            f"{arguments.folder} holds another course, {titles[0]!r}. Run the install line from "
            "that course's site, name its folder with --course DIR, or choose another folder. "
            f"If this is the same course under a new title, add: --course {course.folder}"
        )
    return course


def _hand_out(course: Course) -> Handout:
    """Return what students get, and name what they do not."""
    handout = hand_out(course)
    if left_out := handout.left_out():
        print(f"Left out, as course.toml does not list them: {', '.join(left_out)}")
    if borrowed := [path.name for path in course.lectures if path.parent != course.folder]:
        print(f"Taken from lecturekit's own course: {', '.join(borrowed)}")
    return handout


def _lab(arguments: argparse.Namespace, course: Course) -> None:
    from .course.copies.lab import open_lab

    _copy(arguments, course)
    print("Starting JupyterLab. Press Ctrl+C twice here to stop it.")
    open_lab(arguments.folder, course.lectures[0].name, arguments.flags)


def _copy(arguments: argparse.Namespace, course: Course) -> None:
    _say(copy_course(arguments.folder, _hand_out(course)))


def _update(arguments: argparse.Namespace, course: Course) -> None:
    _say(update_course(arguments.folder, _hand_out(course)))


def _progress(arguments: argparse.Namespace, course: Course) -> None:
    handout, has_begun = hand_out(course), any(arguments.folder.rglob("*.ipynb"))
    if not has_begun and arguments.folder.name != DEFAULT_FOLDER:
        raise no_copy_error(arguments.folder)
    _say(describe_progress(read_progress(arguments.folder, handout), handout))
    if has_begun:
        print("This rests on the results of lk.check saved in your notebooks; nothing was run.")
        print("To bring a lecture's line up to date, run all its cells and save it.")
    else:
        print(f"You have no copy yet. To begin, run: {command_line('lab', arguments.folder)}")


def _grade(arguments: argparse.Namespace, course: Course) -> None:
    from .course.grading import spreadsheet

    course.refuse_inside(arguments.folder)
    course.refuse_inside(arguments.csv)
    spreadsheet.check_target(arguments.csv)

    from .course.grading.grader import grade
    from .course.grading.runner import Limits

    rows = grade(
        arguments.folder,
        hand_out(course),
        Limits(arguments.timeout, arguments.memory),
        jobs=arguments.jobs,
        only=arguments.only,
        layout=arguments.layout,
        ignored=arguments.csv,
    )
    _say(spreadsheet.describe_scores(rows))
    spreadsheet.write_csv(rows, arguments.csv)
    print(f"The marks, with the reasons in the last column, are in {arguments.csv.resolve()}")
    _say(spreadsheet.describe_slips(rows))


def _export(arguments: argparse.Namespace, course: Course) -> None:
    try:
        from .site.export import export_course

        options = {"slides": arguments.slides, "live": arguments.live or bool(arguments.only)}
        _say(export_course(arguments.folder, _hand_out(course), only=arguments.only, **options))
    except ModuleNotFoundError as error:
        raise CourseError(
            f"export needs the packages of the site extra, and {error.name} is missing.\n"
            'In a clone, run "python3 start.py export DIR", or else: pip install ".[site]"'
        ) from error


def _refresh(arguments: argparse.Namespace, course: Course) -> None:
    from .course.refresh import choose_originals, faults_for_students, refresh

    faulty = []
    for path in choose_originals(arguments.notebooks, course):
        try:
            result = refresh(path)
        except CourseError as error:
            _complain(error)
            faulty.append(path.name)
            continue
        print(f"{path.name}: {'updated' if result.changed else 'unchanged'}")
        for warning in result.warnings:
            _complain(f"{path.name} wrote this to stderr, which is not stored:\n{warning}")
        result.faults += faults_for_students(path, course)
        for fault in result.faults:
            _complain(f"{path.name}: {fault}")
        faulty += [path.name] if result.faults else []
    if faulty:
        raise CourseError(f"these notebooks need fixing: {', '.join(faulty)}")


def _say(lines: Iterable[str]) -> None:
    for line in lines:
        print(line)


def _complain(message: object) -> None:
    print(f"lecturekit: {message}", file=sys.stderr)
