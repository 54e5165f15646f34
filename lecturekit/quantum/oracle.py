"""The sealed box that classical and quantum solvers both query."""

from __future__ import annotations

from collections.abc import Callable

import pennylane as qp
from pennylane.operation import Operator

from ..boolean.bits import brief
from ..boolean.function import BooleanFunction
from .operations import BitOracle, PhaseOracle
from .recognition import function_of_circuit
from .simulation import WireLabels


class Oracle:
    """A Boolean function in a box, reached only by queries until `gates` opens it."""

    def __init__(self, function: BooleanFunction) -> None:
        if not isinstance(function, BooleanFunction):
            raise TypeError(
                "An Oracle holds a BooleanFunction, such as BooleanFunction.from_secret('101'), "
                f"not {brief(function)}."
            )
        self._function = function
        self._queries = 0

    @classmethod
    def from_circuit(cls, qfunc: Callable[..., object], n: int) -> Oracle:
        """The oracle that your own gates make, refused unless they are exactly a U_f.

        `qfunc` takes the list of wires (n inputs, then the target), or takes nothing and acts
        on the wires 0 to n.
        """
        return cls(function_of_circuit(qfunc, n))

    @property
    def n(self) -> int:
        """The number of inputs."""
        return self._function.n

    @property
    def queries(self) -> int:
        """The number of classical queries made so far."""
        return self._queries

    def query(self, x: str | int) -> int:
        """f(x), at the price of one classical query."""
        value = self._function(x)
        self._queries += 1
        return value

    def __call__(self, wires: WireLabels) -> BitOracle:
        """In a QNode: |x⟩|y⟩ → |x⟩|y ⊕ f(x)⟩, on n input wires and then the target."""
        return BitOracle(self._function, wires)

    def phase(self, wires: WireLabels) -> PhaseOracle:
        """In a QNode: |x⟩ → (−1)^f(x) |x⟩ on n wires, global sign included."""
        return PhaseOracle(self._function, wires)

    def gates(self) -> list[Operator]:
        """The box opened: gates on the wires 0 to n. In a QNode, run each with `qp.apply`."""
        with qp.QueuingManager.stop_recording():
            return self(range(self.n + 1)).decomposition()

    def __repr__(self) -> str:
        return f"Oracle(n={self.n})"


def inputs_of(oracle: Oracle, *, deutsch: bool = False) -> int:
    """The oracle's number of inputs, once it is known to suit the solver it was given to."""
    if not isinstance(oracle, Oracle):
        raise TypeError(f"A solver takes an Oracle, such as Oracle(f), not {brief(oracle)}.")
    if deutsch and oracle.n != 1:
        raise ValueError(
            f"Deutsch's problem has one input bit, and this oracle has {oracle.n}: "
            "use deutsch_jozsa."
        )
    return oracle.n
