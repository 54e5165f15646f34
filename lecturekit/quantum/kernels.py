"""The arithmetic behind the operations, on blocks of amplitudes.

A block has one column for each basis state of an operation's wires, and one row for each
setting of everything else: spare wires and the batch. No kernel changes the block it is given.
A block may be a tensor that is being differentiated, so only plain arrays take short cuts.
"""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np
import pennylane as qp
from numpy.typing import NDArray
from scipy.linalg import hadamard

Tensor = Any
WIRES_PER_PASS = 4  # Fewer passes over memory, against more arithmetic in each.


def on_axes(state: Tensor, axes: Sequence[int], kernel: Callable[[Tensor], Tensor]) -> Tensor:
    """The state after a kernel has acted on the given axes, in the given order."""
    order = [axis for axis in range(state.ndim) if axis not in axes] + list(axes)
    moved = qp.math.transpose(state, order)
    block = kernel(qp.math.reshape(moved, (-1, 2 ** len(axes))))
    return qp.math.transpose(qp.math.reshape(block, moved.shape), np.argsort(order).tolist())


def xor_into_last_wire(block: Tensor, table: NDArray[np.int8]) -> Tensor:
    """|x⟩|y⟩ → |x⟩|y ⊕ f(x)⟩."""
    sources = np.arange(2 * len(table))
    sources ^= np.repeat(table, 2)
    return qp.math.take(block, sources, axis=1)


def negate_marked(block: Tensor, table: NDArray[np.int8]) -> Tensor:
    """|x⟩ → (−1)^f(x) |x⟩."""
    return block * qp.math.convert_like(1 - 2 * table, block)


def reflect(block: Tensor) -> Tensor:
    """a → 2·mean − a along each row."""
    totals = qp.math.reshape(qp.math.sum(block, axis=1), (-1, 1))
    return totals * (2 / block.shape[1]) - block


def walsh_hadamard(block: Tensor) -> Tensor:
    """H on every wire."""
    if type(block) is not np.ndarray:
        return _hadamard_passes(block, idle=1)
    if not block.imag.any():
        return _hadamard_passes(np.ascontiguousarray(block.real), idle=1).astype(complex)
    # H is real, so real and imaginary parts can ride side by side as one more, idle, wire.
    return _hadamard_passes(np.ascontiguousarray(block, complex).view(float), idle=2).view(complex)


def _hadamard_passes(values: Tensor, idle: int) -> Tensor:
    """A few wires at a time, as one real matrix product, from the last wire to the first."""
    shape = values.shape
    size = shape[1] // idle
    done = min(size, 2**WIRES_PER_PASS)
    first = _signs(done, idle) / np.sqrt(size)
    values = qp.math.reshape(values, (-1, done * idle)) @ _like(first, values)
    while done < size:
        step = min(size // done, 2**WIRES_PER_PASS)
        values = _like(_signs(step, 1), values) @ qp.math.reshape(values, (-1, step, done * idle))
        done *= step
    return qp.math.reshape(values, shape)


@cache
def _signs(size: int, idle: int) -> NDArray[np.floating[Any]]:
    return np.kron(hadamard(size, float), np.eye(idle))


def _like(matrix: Tensor, values: Tensor) -> Tensor:
    if type(values) is np.ndarray:
        return matrix
    return qp.math.cast_like(qp.math.convert_like(matrix, values), values)
