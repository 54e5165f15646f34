"""Finding an exercise by its name, in a course's ``exercises/`` folder.

A look-up runs only the modules that define the name, and runs one again once its file has changed.
"""

import ast
import difflib
import json
import os
import re
import sys
import traceback
import warnings
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from types import ModuleType

import pennylane as qp

from ..data import BUNDLED_COURSE
from .answers import EXERCISE_MODULES, described
from .exercise import Exercise

# A folder called "exercises" may hold anyone's scripts, and those are never run.
_SETS_EXERCISES = re.compile(rb"lecturekit\.authoring|import authoring|@exercise\b")

Sources = dict[Path, bytes]


@dataclass(frozen=True)
class _Module:
    """The exercises in one file or, if it could not be run, what is wrong with it."""

    path: Path
    exercises: dict[str, Exercise]
    repeated: frozenset[str] = frozenset()
    fault: str = ""


class Catalogue:
    """The exercises of a course, and behind them those of the course that comes with lecturekit.

    Args:
        folder: The course's ``exercises/`` folder, which need not exist.
    """

    def __init__(self, folder: str | os.PathLike[str]) -> None:
        self.folder = Path(folder).resolve()

    def find(self, name: str) -> Exercise:
        """Return the exercise with this name, or raise a ValueError that says why there is none."""
        definition = re.compile(rb"\bdef\s+%b\s*\(" % re.escape(name.encode(errors="replace")))
        courses = self._courses()
        defining = [
            [_load(path, source) for path, source in course.items() if definition.search(source)]
            for course in courses
        ]
        for modules in defining:
            if found := _one_named(name, modules):
                return found
            if faults := [module.fault for module in modules if module.fault]:
                raise ValueError(f"The exercise {name!r} cannot be loaded. {faults[0]}")
        # A solution may have got its name in some other way than from a def.
        everything = [[_load(*file) for file in course.items()] for course in courses]
        for modules in everything:
            if found := _one_named(name, modules):
                return found
        raise ValueError(self._not_found(name, sum(everything, []), sum(defining, [])))

    def names(self) -> list[str]:
        """Return every exercise's name, lecture by lecture. A broken module gives a warning."""
        modules = [_load(*file) for course in self._courses() for file in course.items()]
        for module in modules:
            if module.fault:
                warnings.warn(module.fault, stacklevel=2)
        return list(dict.fromkeys(name for module in modules for name in module.exercises))

    def _courses(self) -> list[Sources]:
        """This course's files, and then ours."""
        folders = dict.fromkeys([self.folder, BUNDLED_COURSE / "exercises"])
        return [_sources(folder) for folder in folders]

    def _not_found(self, name: str, modules: list[_Module], defining: list[_Module]) -> str:
        names = {known for module in modules for known in module.exercises}
        sentences = [f"There is no exercise {name!r}."]
        if near := difflib.get_close_matches(name.lower(), names):
            sentences.append(f"Did you mean {' or '.join(map(repr, near))}?")
        else:
            sentences.append("lk.exercise_names() lists them all.")
        if defining:
            sentences.append(f"{defining[0].path} defines it, but not under @exercise(judge).")
        elif not self.folder.is_dir():
            sentences.append(f"A course's own exercises belong in {self.folder}.")
        return " ".join(sentences + [module.fault for module in modules if module.fault])


def lecture_defines(exercise: Exercise, name: str) -> bool:
    """Return whether a notebook that checks this exercise defines the name at its top level."""
    course = Path(exercise.solution.__code__.co_filename).parent.parent
    definition = re.compile(
        rf"^(def {name}\(|{name} = |(from .*)?import .*\b{name}$)", re.MULTILINE
    )
    for path in course.glob("*.ipynb"):
        with suppress(OSError, ValueError, LookupError, TypeError):  # not a readable notebook
            cells = json.loads(path.read_bytes())["cells"]
            code = "\n".join(
                "".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"
            )
            above, check, _ = code.rpartition(f'check("{exercise.name}"')
            if check and definition.search(above):
                return True
    return False


def _sources(folder: Path) -> Sources:
    sources = {}
    for path in sorted(folder.glob("*.py")):
        with suppress(OSError):
            source = path.read_bytes()
            # Editors and macOS keep hidden files beside a module. UTF-16 has zeros between letters.
            if not path.name.startswith(".") and _SETS_EXERCISES.search(source.replace(b"\0", b"")):
                sources[path] = source
    return sources


def _one_named(name: str, modules: list[_Module]) -> Exercise | None:
    homes = [module for module in modules if name in module.exercises]
    if len(homes) > 1 or any(name in module.repeated for module in homes):
        places = " and in ".join(str(module.path) for module in homes)
        raise ValueError(f"The name {name!r} is used twice, in {places}. Rename one of them.")
    return homes[0].exercises[name] if homes else None


@lru_cache(maxsize=256)
def _load(path: Path, source: bytes) -> _Module:
    """Run a module from its source, so that no bytecode is written or can be out of date."""
    module = ModuleType(f"{EXERCISE_MODULES}.{path.stem}")
    module.__file__, module.__package__ = str(path), EXERCISE_MODULES
    sys.modules[module.__name__] = module  # dataclasses look their module up there
    try:
        tree = ast.parse(source, str(path))
        with qp.QueuingManager.stop_recording():
            exec(compile(tree, str(path), "exec"), vars(module))
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [frame.lineno for frame in frames if frame.filename == str(path)]
        place = f" at line {lines[-1]}" if lines else ""
        return _Module(path, {}, fault=f"{path} is broken{place}: {described(error)}")
    exercises = {item.name: item for item in vars(module).values() if isinstance(item, Exercise)}
    defined = [node.name for node in tree.body if isinstance(node, ast.FunctionDef)]
    repeated = frozenset(name for name in defined if defined.count(name) > 1)
    return _Module(path, exercises, repeated)
