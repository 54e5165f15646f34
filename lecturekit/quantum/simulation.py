"""Operations that default.qubit runs by a kernel of their own.

That holds inside qp.ctrl, qp.adjoint, qp.pow and qp.prod too, where the device would otherwise
build a dense matrix: 4^n entries in place of 2^n. Wrappers around any other operation go to
the same code as they would without this module.
"""

from collections.abc import Callable, Hashable, Iterable
from functools import partial
from typing import Any

import numpy as np
import pennylane as qp
from pennylane.devices.qubit import apply_operation
from pennylane.operation import Operation, Operator
from pennylane.ops import Adjoint, Controlled, Pow, Prod
from pennylane.wires import Wires

from ..boolean.bits import brief
from .kernels import Tensor, on_axes

WireLabels = Iterable[Hashable] | int
MAX_MATRIX_WIRES = 13


def checked_wires(wires: WireLabels, count: int | None = None, role: str = "") -> list[Hashable]:
    """The labels as a list: `count` different ones, or any number but none."""
    if isinstance(wires, set | frozenset) or wires is None:
        raise TypeError(f"Give the wires in order, as a list or a range, not {brief(wires)}.")
    if isinstance(wires, np.ndarray):
        wires = wires.tolist()
    labels = [wires] if isinstance(wires, str) or not isinstance(wires, Iterable) else list(wires)
    if any(isinstance(label, range | Wires) or not isinstance(label, Hashable) for label in labels):
        raise TypeError(f"Give the wires as one flat list of labels, not {brief(labels)}.")
    if count is not None and len(labels) != count:
        raise ValueError(f"{role}, so {count} in all, but got {len(labels)}: {brief(labels)}.")
    if not labels:
        raise ValueError("No wires were given: name at least one.")
    if len(set(labels)) < len(labels):
        raise ValueError(f"The wires {brief(labels)} name a wire twice: each must be different.")
    return list(labels)


class KernelOperation(Operation):
    """A real, self-inverse operation, defined by what it does to a block of amplitudes."""

    num_params = 0
    symbol = ""

    def __init__(self, wires: WireLabels) -> None:
        super().__init__(wires=checked_wires(wires))

    def kernel(self, block: Tensor) -> Tensor:
        """The block after this operation; see `kernels`."""
        raise NotImplementedError

    def adjoint(self) -> Operator:
        """The same operation again."""
        return type(self)(wires=self.wires, **self.hyperparameters)

    def label(self, decimals: Any = None, base_label: str | None = None, cache: Any = None) -> str:
        """The text on the box in a drawing."""
        return base_label or self.symbol

    def matrix(self, wire_order: WireLabels | None = None) -> Tensor:
        """The dense matrix, for small sizes only."""
        if len(self.wires) > MAX_MATRIX_WIRES:
            raise ValueError(
                f"A matrix is made for at most {MAX_MATRIX_WIRES} wires, not {len(self.wires)}. "
                "Apply the operation in a QNode instead."
            )
        matrix = self.kernel(np.eye(2 ** len(self.wires), dtype=complex)).T.real + 0.0
        return qp.math.expand_matrix(matrix, self.wires, wire_order)

    @property
    def hash(self) -> int:
        """PennyLane's own hash reads reprs, which are the same for many functions."""
        return hash((self.name, tuple(map(repr, self.wires)), *self.hyperparameters.values()))


def _wraps_ours(op: Operator) -> bool:
    if isinstance(op, Prod):
        return any(map(_wraps_ours, op.operands))
    if isinstance(op, Pow) and not isinstance(op.z, int):
        return False
    if isinstance(op, Adjoint | Controlled | Pow):
        return _wraps_ours(op.base)
    return isinstance(op, KernelOperation)


def _evolve(op: Operator, state: Tensor, batched: bool, inverse: bool = False) -> Tensor:
    if isinstance(op, KernelOperation):
        return on_axes(state, [wire + batched for wire in op.wires], op.kernel)
    if not _wraps_ours(op):
        with qp.QueuingManager.stop_recording():
            gate = qp.adjoint(op) if inverse else op
        return apply_operation(gate, state, is_state_batched=batched)
    if isinstance(op, Adjoint):
        return _evolve(op.base, state, batched, not inverse)
    if isinstance(op, Pow):
        for _ in range(abs(op.z)):
            state = _evolve(op.base, state, batched, inverse != (op.z < 0))
        return state
    if isinstance(op, Prod):
        for factor in op.operands if inverse else reversed(op.operands):
            state = _evolve(factor, state, batched, inverse)
        return state
    axes = [wire + batched for wire in op.control_wires]
    active = np.zeros([2 if axis in axes else 1 for axis in range(state.ndim)])
    values = dict(zip(axes, map(int, op.control_values), strict=True))
    active[tuple(values.get(axis, 0) for axis in range(state.ndim))] = 1
    active = qp.math.convert_like(active, state)
    return _evolve(op.base, state, batched, inverse) * active + state * (1 - active)


def _apply(
    stock: Callable[..., Tensor],
    op: Operator,
    state: Tensor,
    is_state_batched: bool = False,
    debugger: Any = None,
    **options: Any,
) -> Tensor:
    if _wraps_ours(op) and op.batch_size is None:
        return _evolve(op, state, is_state_batched)
    return stock(op, state, is_state_batched, debugger, **options)


for _kind in (KernelOperation, Adjoint, Controlled, Pow, Prod):
    apply_operation.register(_kind, partial(_apply, apply_operation.dispatch(_kind)))
