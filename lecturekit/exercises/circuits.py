"""Recording the gates that a reader's function applies, and running them on many boxes."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pennylane as qp
from numpy.typing import NDArray
from pennylane.operation import Operator
from pennylane.ops import Adjoint, Controlled

from ..quantum.states import qubit_count
from .answers import call, described, shown
from .boxes import Query
from .result import Mistake

Matrix = NDArray[np.complex128]

# Loose enough for an angle typed to five digits, and far below any real mistake.
TOLERANCE = 1e-4


@dataclass(frozen=True)
class Gate:
    """One step of a circuit. A query has no matrix until the box is filled."""

    operation: Operator
    matrix: Matrix | None

    @property
    def wires(self) -> list[int]:
        """The wires it acts on, controls first."""
        return [int(wire) for wire in self.operation.wires]


def record(function: Callable[..., Any], arguments: Sequence[object], given: str) -> list[Operator]:
    """The operations that a function applies, without its measurements and stage marks."""
    with qp.queuing.AnnotatedQueue() as queue:
        call(function, *arguments, given=given)
    return [
        item
        for item in queue.queue
        if isinstance(item, Operator) and not isinstance(core_of(item), qp.Snapshot | qp.Barrier)
    ]


def core_of(operation: Operator) -> Operator:
    """The gate under any controls and adjoints: X for a Toffoli."""
    while isinstance(operation, Adjoint | Controlled):
        operation = operation.base
    return operation


def as_gates(operations: Sequence[Operator], width: int) -> list[Gate]:
    """The operations broken into queries and unitary matrices, on wires below `width`."""
    gates = []
    with qp.QueuingManager.stop_recording():
        for operation in operations:
            if strays := [wire for wire in operation.wires if wire not in range(width)]:
                wires = "only wire 0" if width == 1 else f"wires 0 to {width - 1}"
                raise Mistake(f"Your circuit uses wire {shown(strays[0])}, but has {wires}.")
            try:
                gates += list(_broken_up(operation))
            except Exception as error:
                message = f"Your {operation.name} cannot be applied as a gate."
                raise Mistake(message, {"Error": described(error)}) from None
    return gates


def run(gates: Sequence[Gate], states: Matrix, hidden: Matrix | None) -> Matrix:
    """The final state for each row of `states`, with the gate `hidden` in the box."""
    count, size = states.shape
    tensor = states.reshape(count, *[2] * (size.bit_length() - 1))
    for gate in gates:
        matrix = gate.matrix
        if matrix is None:
            assert hidden is not None
            matrix = _filled(gate.operation, hidden)
        axes = [wire + 1 for wire in gate.wires]
        last = list(range(tensor.ndim - len(axes), tensor.ndim))
        moved = np.moveaxis(tensor, axes, last)
        product = moved.reshape(-1, len(matrix)) @ matrix.T
        tensor = np.moveaxis(product.reshape(moved.shape), last, axes)
    return tensor.reshape(count, size)


def split_off(state: Matrix, wires: Sequence[int]) -> Matrix:
    """A state as a grid, with a row for each bit string on `wires`."""
    tensor = state.reshape([2] * qubit_count(state))
    return np.moveaxis(tensor, wires, range(len(wires))).reshape(2 ** len(wires), -1)


def _broken_up(operation: Operator) -> Iterator[Gate]:
    core = core_of(operation)
    if isinstance(core, Query):
        yield Gate(operation, None)
    elif isinstance(core, qp.ops.MidMeasure | qp.ops.Conditional):
        raise Mistake("Your circuit measures on the way. Apply gates only: the checker measures.")
    elif operation.has_matrix and not _holds_query(operation):
        matrix = np.asarray(operation.matrix(), dtype=complex)
        identity = np.eye(2 ** len(operation.wires))
        if matrix.shape != identity.shape or not np.allclose(
            matrix.conj().T @ matrix, identity, atol=TOLERANCE
        ):
            raise Mistake(f"Your {operation.name} is not one unitary matrix, so it is not a gate.")
        yield Gate(operation, matrix)
    else:
        # Powers, products and templates come apart here, so every query in them is counted.
        for part in operation.decomposition():
            yield from _broken_up(part)


def _holds_query(operation: Operator) -> bool:
    leaves, _ = qp.pytrees.flatten(operation, is_leaf=lambda item: isinstance(item, Query))
    return any(isinstance(leaf, Query) for leaf in leaves)


def _filled(query: Operator, hidden: Matrix) -> Matrix:
    if isinstance(query, Adjoint):
        return _filled(query.base, hidden).conj().T
    if isinstance(query, Controlled):
        base = _filled(query.base, hidden)
        active = np.zeros([2] * len(query.control_wires))
        active[tuple(int(value) for value in query.control_values)] = 1
        projector = np.diag(active.ravel())
        controlled = np.kron(projector, base - np.eye(len(base))) + np.eye(active.size * len(base))
        return np.asarray(controlled, dtype=complex)
    return hidden
