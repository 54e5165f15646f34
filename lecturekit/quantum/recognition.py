"""Finds the f for which a circuit is U_f, or the smallest input that shows there is none."""

import inspect
from collections.abc import Callable

import numpy as np
import pennylane as qp
from numpy.typing import NDArray
from pennylane.operation import Channel, Operator, StatePrepBase
from pennylane.ops import MidMeasure

from ..boolean.bits import brief, table_inputs, to_bits
from ..boolean.function import BooleanFunction

TOLERANCE = 1e-7


def function_of_circuit(qfunc: Callable[..., object], n: int) -> BooleanFunction:
    """The function that the circuit computes into wire n from the wires before it."""
    n = table_inputs(n)
    gates = _gates_of(qfunc, n)
    # One run on random amplitudes does the work of a run on every basis state: U_f only keeps
    # or swaps each pair of them, and no other unitary does the same by chance.
    before = np.random.default_rng(0).normal(size=2 ** (n + 2)).view(complex)
    after = _evolved(gates, before).reshape(-1, 2)
    pairs = before.reshape(-1, 2)
    kept = (abs(after - pairs) < TOLERANCE).all(axis=1)
    swapped = (abs(after - pairs[:, ::-1]) < TOLERANCE).all(axis=1)
    if not (kept | swapped).all():
        fault = _fault(gates, int(np.argmin(kept | swapped)), n)
        raise ValueError(
            f"This circuit is no U_f: {fault}. "
            "It must turn |x⟩|y⟩ into |x⟩|y ⊕ f(x)⟩, with no sign or phase."
        )
    return BooleanFunction.from_table(swapped)


def _gates_of(qfunc: Callable[..., object], n: int) -> list[Operator]:
    if isinstance(qfunc, qp.QNode):
        qfunc = qfunc.func
    if not callable(qfunc):
        raise TypeError(f"Give a function that applies gates, not {brief(qfunc)}.")
    signature = inspect.signature(qfunc)
    wires = list(range(n + 1))
    first = next(iter(signature.parameters.values()), None)
    optional = first is not None and first.default is not first.empty and first.name != "wires"
    for arguments in ([], [wires]) if optional else ([wires], []):
        try:
            signature.bind(*arguments)
        except TypeError:
            continue
        gates: list[Operator] = qp.tape.make_qscript(qfunc)(*arguments).operations
        break
    else:
        raise TypeError(f"The circuit must take the list of wires or nothing, not {signature}.")
    for gate in gates:
        if isinstance(gate, MidMeasure | Channel | StatePrepBase | qp.Projector):
            raise ValueError(f"U_f is made of reversible gates, and {gate.name} is not one.")
        if not set(gate.wires) <= set(range(n + 1)):
            raise ValueError(
                f"{gate.name} acts on the wires {gate.wires.tolist()}, but with n={n} there are "
                f"only the wires 0 to {n}: the inputs and then the target."
            )
        if gate.batch_size is not None:
            raise ValueError(f"{gate.name} has a batch of parameters: U_f is a single circuit.")
    return [gate for gate in gates if not isinstance(gate, qp.Snapshot)]


def _evolved(gates: list[Operator], state: NDArray[np.complex128]) -> NDArray[np.complex128]:
    wires = range(len(state).bit_length() - 1)
    with qp.QueuingManager.stop_recording():
        start = qp.StatePrep(state, wires, validate_norm=False)
        tape = qp.tape.QuantumScript([start, *gates], [qp.state()])
        return np.asarray(qp.execute([tape], qp.device("default.qubit", wires=wires))[0])


def _fault(gates: list[Operator], x: int, n: int) -> str:
    for y in (0, 1):
        state = np.zeros(2 ** (n + 1), complex)
        state[2 * x + y] = 1
        state = _evolved(gates, state)
        peak = int(np.argmax(abs(state)))
        given = f"it turns |{to_bits(x, n)}⟩|{y}⟩ into"
        result = f"|{to_bits(peak // 2, n)}⟩|{peak % 2}⟩"
        if np.count_nonzero(abs(state) > TOLERANCE / 10) > 1:
            return f"{given} a superposition"
        if peak // 2 != x:
            return f"{given} {result}, which changes the input"
        if abs(state[peak] + 1) < TOLERANCE:
            return f"{given} −{result}"
        if abs(state[peak] - 1) > TOLERANCE / 10:
            return f"{given} {result} with a phase of {np.angle(state[peak]) / np.pi:.3g}π"
    return f"it is slightly off for the input {to_bits(x, n)}"
