"""Many Grover rounds as one operation, so that default.qubit can run them in place."""

from collections.abc import Callable, Hashable
from contextvars import ContextVar
from typing import Any

import numpy as np
import pennylane as qp
from pennylane.devices import DefaultQubit, Device
from pennylane.devices.qubit import apply_operation
from pennylane.operation import Operation, Operator

from .kernels import Tensor, on_axes
from .operations import MeanReflection, PhaseOracle
from .oracle import Oracle

# Told how many rounds are done while the state evolves. It is no part of the operation, which
# has to stay fit to send to another process.
round_listener: ContextVar[Callable[[int], None]] = ContextVar("round_listener")


def apply_rounds(oracle: Oracle, rounds: int, wires: list[Hashable], device: Device) -> None:
    """In a QNode on this device: mark and reflect, `rounds` times over."""
    with qp.QueuingManager.stop_recording():
        whole = GroverRounds(oracle.phase(wires), rounds)
    if isinstance(device, DefaultQubit):
        qp.apply(whole)
    else:
        whole.decomposition()


class GroverRounds(Operation):
    """The phase oracle `mark` and then the reflection about the mean, `rounds` times over."""

    num_params = 0
    has_matrix = True  # Or default.qubit would decompose it. With a kernel it never asks for one.

    def __init__(self, mark: PhaseOracle, rounds: int) -> None:
        self.hyperparameters.update(mark=mark, rounds=rounds)
        super().__init__(wires=mark.wires)

    def decomposition(self) -> list[Operator]:
        """The rounds, one by one."""
        function = self.hyperparameters["mark"].hyperparameters["function"]
        return [
            op
            for _ in range(self.hyperparameters["rounds"])
            for op in (PhaseOracle(function, self.wires), MeanReflection(self.wires))
        ]

    def kernel(self, block: Tensor) -> Tensor:
        """The block after all the rounds; see `kernels`."""
        table = self.hyperparameters["mark"].hyperparameters["function"].table
        # Both reflections are real, so a real state, as in a search, needs half the numbers.
        values = np.array(block if block.imag.any() else block.real)
        few = np.count_nonzero(table) * 32 < len(table)
        marked = np.flatnonzero(table.view(bool)) if few else None
        signs = None if few else 1.0 - 2 * table
        totals = values.sum(axis=1)
        listener = round_listener.get(lambda done: None)
        for done in range(1, self.hyperparameters["rounds"] + 1):
            if few:  # The reflection keeps each row's sum, so only the marking changes it.
                values[:, marked] *= -1
                totals += 2 * values[:, marked].sum(axis=1)
            else:
                values *= signs
                totals = values.sum(axis=1)
            np.subtract(totals[:, np.newaxis] * (2 / len(table)), values, out=values)
            listener(done)
        return values


@apply_operation.register(GroverRounds)
def _apply_rounds(op: Any, state: Tensor, is_state_batched: bool = False, **_: Any) -> Tensor:
    return on_axes(state, [wire + is_state_batched for wire in op.wires], op.kernel)
