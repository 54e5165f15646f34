"""The ipykernel in which one student's notebook runs, and which reports each check."""

import multiprocessing
import os
import sys
import tempfile
import threading
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from ipykernel.kernelapp import IPKernelApp
from IPython.utils.text import SList

import lecturekit as lk

from ... import data, practice
from ...exercises.catalogue import Catalogue
from ...exercises.exercise import Exercise
from ...exercises.result import Result

# Whatever is loaded now, a fork server loads once for the whole class.
PUBLIC_NAMES = [getattr(lk, name) for name in lk.__all__]
# These variables lead to the lecturer's own folders and environments.
LECTURERS_VARIABLES = ("XDG_", "JUPYTER", "IPYTHON", "MPLCONFIGDIR", "VIRTUAL_ENV", "CONDA")
SCRIPT_MAGICS = ("script", "bash", "sh", "cmd", "perl", "ruby", "python", "python3")


@dataclass(frozen=True)
class Verdict:
    """The result of one check."""

    exercise: str
    status: str
    reason: str = ""
    slip: str = ""


def serve(home: Path, folder: Path, judges: Path, pipe: Connection) -> None:
    """Be a kernel in ``folder``, inside ``home``, with the lecturer's exercises in ``judges``.

    The pipe gets the connection's details, and then each `Verdict`, and notes as text.
    """
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    _isolate(home, folder)
    app: Any = IPKernelApp.instance()
    app.initialize([f"--f={home / 'kernel.json'}", "--HistoryManager.enabled=False"])
    _adapt(app.shell, pipe)
    _listen(app.shell, Catalogue(judges), pipe)
    pipe.send(app.get_connection_info())
    app.start()


def _isolate(home: Path, folder: Path) -> None:
    """Give the notebook a home, a temporary folder and data of its own, and a pip that is idle."""
    if sys.platform != "win32":
        os.setsid()  # so that whatever the notebook starts can be ended with it
    for name in [name for name in os.environ if name.startswith(LECTURERS_VARIABLES)]:
        del os.environ[name]
    temporary, modules = home / ".tmp", home / ".modules"
    temporary.mkdir()
    modules.mkdir()
    (modules / "pip.py").write_text("raise SystemExit\n")
    os.environ.update(dict.fromkeys(("HOME", "USERPROFILE", "APPDATA", "LOCALAPPDATA"), str(home)))
    os.environ.update(dict.fromkeys(("TMPDIR", "TEMP", "TMP"), str(temporary)))
    search_path = filter(None, [str(modules), os.environ.get("PYTHONPATH")])
    os.environ["PYTHONPATH"] = os.pathsep.join(search_path)
    sys.path.insert(0, str(modules))
    tempfile.tempdir = None
    data.BUNDLED_COURSE = folder  # where lk.data_path looks after a change of directory
    os.chdir(folder)
    multiprocessing.set_start_method(None, force=True)  # the platform's own, as in any kernel
    for descriptor in (0, 1, 2):
        os.dup2(os.open(os.devnull, os.O_RDWR), descriptor)


def _adapt(shell: Any, pipe: Connection) -> None:
    """Make the shell draw nothing, stay alive, and skip commands such as ``!apt-get install``."""

    def skip(*command: object, **options: object) -> SList:
        pipe.send("a shell command was skipped")
        return SList()

    shell.system = shell.getoutput = skip
    for magic in SCRIPT_MAGICS:
        shell.register_magic_function(skip, "cell", magic)
    shell.display_formatter.format = lambda *value, **options: ({}, {})
    shell.enable_matplotlib = lambda *gui: ("agg", "agg")
    shell.ask_exit = lambda: None
    shell.InteractiveTB.set_mode("Minimal")  # a full traceback is slow to format
    # Every answer needs these, so a slip in the cell that imports them must not cost them all.
    exec("import lecturekit as lk, numpy as np, pennylane as qp", shell.user_ns)


def _listen(shell: Any, catalogue: Catalogue, pipe: Connection) -> None:
    """Make `lk.check` report, and use the lecturer's judge whatever is passed as the exercise."""
    original = practice.check

    def check(name: str | Exercise, answer: object) -> Result:
        exercise = catalogue.find(name.name if isinstance(name, Exercise) else name)
        result = original(exercise, answer)
        reason = f"{result.message} {dict(result.evidence).get('Error', '')}".strip()
        pipe.send(Verdict(exercise.name, result.status, reason, result.slip))
        return result

    lk.check = practice.check = check
    shell.check_by_name = lambda name: name in shell.user_ns and check(name, shell.user_ns[name])


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
