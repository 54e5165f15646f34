"""What a check, a hint and a solution give back, and how each is shown."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from ..views.kets import Ket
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

    It is no Exception, so that a reader's ``except Exception`` cannot keep a loop
    running past its query budget.
    """

    def __init__(
        self, message: str, evidence: Mapping[str, str | Ket] | None = None, slip: str = ""
    ) -> None:
        super().__init__(message)
        self.message = message
        self.evidence = dict(evidence or {})
        self.slip = slip


class NotAttempted(Exception):
    """Ends a check whose answer is still the stub."""


@dataclass(frozen=True, repr=False)
class Result:
    """The outcome of a check. It is true exactly when the answer passed."""

    name: str
    status: Status
    message: str
    evidence: tuple[tuple[str, str | Ket], ...] = ()
    slip: str = ""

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

    def _repr_markdown_(self) -> str:
        mark, verdict = _MARKS[self.status]
        blocks = [f"**{mark} {verdict.capitalize()}.** {escape(self.message)}"]
        if self.evidence:
            headings, values = zip(*self.evidence, strict=True)
            blocks.append(table([values], headings).markdown)
        if self.slip:
            blocks.append(f"**Likely slip:** {escape(self.slip)}")
        return _quoted(blocks)


@dataclass(frozen=True, repr=False)
class Help:
    """A hint, or a worked solution: prose in `text`, and any Python in `code`."""

    title: str
    text: str
    code: str = ""

    def __repr__(self) -> str:
        return f"{self.title}. {self.text}\n\n{self.code}".rstrip()

    def _repr_markdown_(self) -> str:
        prose = _quoted([f"**{escape(self.title)}.** {escape(self.text)}"])
        return f"{prose}\n\n```python\n{self.code}```" if self.code else prose


def _quoted(blocks: list[str]) -> str:
    return "\n".join(f"> {line}".rstrip() for line in "\n\n".join(blocks).split("\n"))
