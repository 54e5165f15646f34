"""What the commands do with a course: hand it out, update copies, grade and refresh."""

import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path


class CourseError(Exception):
    """Something the user can put right. The command line shows it without a traceback."""


def command_line(command: str, folder: Path) -> str:
    """Return what this user should type to run a command on their working copy."""
    if script := os.environ.get("LECTUREKIT_STARTED_WITH"):
        return script if command == "lab" else f"{script} {command}"
    program = ["lecturekit"] if shutil.which("lecturekit") else [sys.executable, "-m", "lecturekit"]
    join = subprocess.list2cmdline if os.name == "nt" else shlex.join
    return join([*program, command, str(folder)])
