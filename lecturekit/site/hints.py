"""Putting each exercise's hints on its page, in place of the reply to its empty answer."""

import sys
from collections.abc import Iterable

from nbformat import NotebookNode, v4

from ..course.folder import Course
from ..course.modules import EXERCISES
from ..course.notebooks import checked_names, own_metadata
from ..statuses import NOT_ATTEMPTED
from .markup import TEMPLATES


def add_hints(notebooks: Iterable[NotebookNode], course: Course) -> None:
    """Add the hints to each check's outputs. An exercise that cannot be found is named."""
    cells = [cell for notebook in notebooks for cell in notebook.cells if checked_names(cell)]
    if not cells:
        return
    from ..exercises.catalogue import Catalogue  # it loads PennyLane, which takes seconds

    catalogue = Catalogue(course.folder / EXERCISES)
    for cell in cells:
        for name in checked_names(cell):
            try:
                hints = TEMPLATES.get_template("hints.html.j2").render(
                    exercise=catalogue.find(name)
                )
            except ValueError as error:
                print(f"lecturekit: exported without its hints. {error}", file=sys.stderr)
                continue
            kept = [out for out in cell.outputs if own_metadata(out).get("status") != NOT_ATTEMPTED]
            cell.outputs = [*kept, v4.new_output("display_data", {"text/html": hints})]
