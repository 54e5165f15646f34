"""Writing a course's site into a folder."""

from pathlib import Path

from nbformat import v4

from ..course import CourseError
from ..course.destination import Destination
from ..course.handout import Handout
from ..course.modules import EXERCISES
from ..course.notebooks import code
from .assets import ASSETS, library_files
from .hints import add_hints
from .links import colab_address
from .live import add_frames
from .markup import to_lecture
from .pages import Entry, Site
from .wheel import install_files

INDEX, WHOLE = "index.html", "whole-course.html"


def export_course(
    folder: Path, handout: Handout, *, slides: bool = False, live: bool = False, only: str = ""
) -> list[str]:
    """Write the site, with a deck for each lecture if ``slides``, and say what happened.

    With ``live``, the notebooks are run, and their explorers work in the pages and slides.
    ``only`` limits that to the notebooks whose names start so, such as ``"07"``.
    """
    course = handout.course
    if not any(path.name.startswith(only) for path in course.lectures):
        raise CourseError(f"no lecture's file name starts with {only!r}. For lecture 7, write 07.")
    course.refuse_inside(folder)
    files = library_files() | install_files(handout)
    site = Destination(folder)
    if "course" in site.record or any(_is_lecture(name) for name in site.record["files"]):
        raise CourseError(f"{folder} is a working copy. Give the site a folder of its own.")

    notebooks = {path.name: v4.reads_json(handout.files[path.name]) for path in course.lectures}
    # The exercises' modules hold solutions, so they are in no place that a browser would show.
    data = [
        name
        for name in handout.files
        if not (name in notebooks or name.startswith(f"{EXERCISES}/"))
    ]
    files |= {name: handout.files[name] for name in data}
    add_hints(notebooks.values(), course)
    if live:
        running = {name: notebook for name, notebook in notebooks.items() if name.startswith(only)}
        files |= add_frames(running, handout, f"{ASSETS}/frames")

    taken = set(files)

    def page_name(wanted: str) -> str:
        name = site.free_name(wanted, taken)
        taken.add(name)
        return name

    index, whole, entries = page_name(INDEX), page_name(WHOLE), []
    for path in course.lectures:
        program = "\n".join(map(code, notebooks[path.name].cells))
        entry = Entry(
            to_lecture(path.stem, notebooks[path.name]),
            page=page_name(f"{path.stem}.html"),
            deck=page_name(f"{path.stem}.slides.html") if slides else "",
            notebook=f"{ASSETS}/notebooks/{path.name}",
            colab=colab_address(course.repository, course.folder, path),
            data=[name for name in data if Path(name).name in program],
            is_core=path in course.core,
        )
        entries.append(entry)
        files[entry.notebook] = handout.files[path.name]
    files |= Site(course, entries, data, index, whole, live).pages()

    kept = site.write(files)
    kept += site.remove(site.record["files"].keys() - files.keys())
    notes = [f"Kept your {name}. It is still published, until you delete it." for name in kept]
    return [*site.report(), *notes, f"Open {folder.resolve() / index}"]


def _is_lecture(name: str) -> bool:
    return name.endswith(".ipynb") and "/" not in name
