"""What a check, a hint and a solution give back, and how each is shown."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from ..hashes import code_hash
from ..views.kets import Ket
from ..views.pictures import Picture
from ..views.tables import table
from ..views.text import escape

Status = Literal["passed", "failed", "not attempted"]

_MARKS = {
    "passed": ("✓", "correct"),
    "failed": ("✗", "not right yet"),
    "not attempted": ("○", "not attempted yet"),
}


class Mistake(BaseException):
    """Ends a check, saying what is wrong with the answer.

    It is no Exception, so that a student's ``except Exception`` cannot keep a loop running past
    its query budget.

    Args:
        message: What is wrong, in a sentence.
        evidence: Headings, each with text or an `lk.ket`, which are shown as a table.
        slip: The likely cause, as the end of the sentence "Likely slip: …".

    >>> from lecturekit.authoring import Mistake, exercise
    >>> def is_even(answer):
    ...     if answer not in range(0, 10, 2):
    ...         raise Mistake("That is no even digit.")
    ...     return "That is an even digit."
    >>> @exercise(is_even, is_value=True)
    ... def even_digit():
    ...     return 4
    >>> lk.check(even_digit, 7)
    ✗ even_digit: not right yet. That is no even digit.
    """

    def __init__(
        self, message: str, evidence: Mapping[str, str | Ket] | None = None, slip: str = ""
    ) -> None:
        super().__init__(message)
        self.message = message
        self.evidence = dict(evidence or {})
        self.slip = slip
        self.diagram: Picture | None = None


class NotAttempted(Exception):
    """Ends a check whose answer is still the stub, or could not be tried."""


@dataclass(frozen=True, repr=False)
class Result:
    """The outcome of a check. It is true exactly when the answer passed."""

    name: str
    status: Status
    message: str
    evidence: tuple[tuple[str, str | Ket], ...] = ()
    slip: str = ""
    diagram: Picture | None = field(default=None, compare=False)
    hints: tuple["Help", ...] = field(default=(), compare=False)
    solution: "Help | None" = field(default=None, compare=False)

    @property
    def passed(self) -> bool:
        """Whether the answer is right."""
        return self.status == "passed"

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        mark, verdict = _MARKS[self.status]
        lines = [f"{mark} {self.name}: {verdict}. {self.message}"]
        width = max((len(heading) for heading, _ in self.evidence), default=0)
        lines += [f"  {heading:<{width}}  {value}" for heading, value in self.evidence]
        if self.slip:
            lines.append(f"Likely slip: {self.slip}")
        return "\n".join(lines)

    def _ipython_display_(self) -> None:
        """Show the verdict and the hints, and under them the solution's fold, which is a widget."""
        from IPython.core.getipython import get_ipython
        from IPython.display import display

        # By the hash of the running cell, `progress` knows an answer that was edited since.
        shell: Any = get_ipython()
        source = shell.history_manager.input_hist_raw[-1] if shell else ""
        notes = {"exercise": self.name, "status": self.status}
        if source.strip():
            notes["cell"] = code_hash(source)
        verdict = {"text/plain": repr(self), "text/markdown": self._repr_markdown_()}
        display(verdict, raw=True, metadata={"lecturekit": notes})
        if self.solution and hasattr(shell, "kernel"):
            model = _fetched_on_click(self.solution).model_id
            view = {"version_major": 2, "version_minor": 0, "model_id": model}
            display({"application/vnd.jupyter.widget-view+json": view}, raw=True)

    def _repr_markdown_(self) -> str:
        mark, verdict = _MARKS[self.status]
        blocks = [f"**{mark} {verdict.capitalize()}.** {escape(self.message)}"]
        if self.evidence:
            headings, values = zip(*self.evidence, strict=True)
            blocks.append(table([values], headings).markdown)
        if self.slip:
            blocks.append(f"**Likely slip:** {escape(self.slip)}")
        if self.diagram:
            blocks.append(self.diagram._repr_html_())
        return "\n\n".join([_quoted(blocks), *(each.folded() for each in self.hints)])


@dataclass(frozen=True, repr=False)
class Help:
    """A hint, or a worked solution: prose in `text`, and any Python in `code`."""

    title: str
    text: str
    code: str = ""

    def __repr__(self) -> str:
        return f"{self.title}. {self.text}".rstrip() + f"\n\n{self.code}".rstrip()

    def _repr_markdown_(self) -> str:
        return _quoted([f"**{escape(self.title)}.** {escape(self.text)}"]) + self._listing()

    def folded(self) -> str:
        """Return Markdown that shows only the title until it is clicked."""
        body = _quoted([escape(self.text)]) + self._listing()
        return f"<details><summary>{escape(self.title)}</summary>\n\n{body}\n\n</details>"

    def _listing(self) -> str:
        return f"\n\n```python\n{self.code}```" if self.code else ""


def _fetched_on_click(solution: Help) -> Any:
    """Return a fold that the kernel fills only while it is open.

    GitHub and LaTeX unfold whatever an output holds, so no output may hold a solution.
    """
    import ipywidgets as widgets

    waiting = "If the solution does not appear here, run the cells above and this one again."
    code = f'<pre style="overflow-x: auto">{escape(solution.code)}</pre>'
    worked = f'<div style="line-height: 1.5"><p>{escape(solution.text)}</p>{code}</div>'
    content = widgets.HTML(waiting)
    fold = widgets.Accordion([content])
    fold.set_title(0, solution.title)
    fold.selected_index = None

    def fill(_: object) -> None:
        content.value = waiting if fold.selected_index is None else worked

    fold.observe(fill, "selected_index")
    return fold


def _quoted(blocks: list[str]) -> str:
    return "\n".join(f"> {line}".rstrip() for line in "\n\n".join(blocks).split("\n"))
