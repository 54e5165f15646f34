"""What the solvers return."""

from dataclasses import dataclass, field, fields

import numpy as np
from numpy.typing import NDArray

from ..boolean.bits import shortened


@dataclass(frozen=True, repr=False)
class Result:
    """What a solver found, and the queries it spent."""

    answer: str | None
    queries: int

    def __repr__(self) -> str:
        shown = {item.name: getattr(self, item.name) for item in fields(self) if item.repr}
        shown["answer"] = self.answer and shortened(self.answer)
        return f"{type(self).__name__}({', '.join(f'{k}={v!r}' for k, v in shown.items())})"


@dataclass(frozen=True, repr=False)
class QuantumResult(Result):
    """A result, with the measurement of the input wires that it rests on."""

    probabilities: NDArray[np.float64] | None = field(repr=False, compare=False)
    counts: dict[str, int] | None = field(repr=False, hash=False)


@dataclass(frozen=True, repr=False)
class SearchResult(QuantumResult):
    """`queries` covers every run and check; the rounds and measurement are the last run's."""

    rounds: int


@dataclass(frozen=True, repr=False)
class ClassicalResult(Result):
    """The result of a classical solver."""
