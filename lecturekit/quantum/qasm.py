"""Writes a QNode's circuit as OpenQASM 2 that a strict reader accepts.

PennyLane's own writer uses gates that the standard's library lacks (gphase, swap, crx), and
numbers such as 1e-05 that its grammar lacks.
"""

from collections.abc import Hashable, Iterable, Iterator
from numbers import Integral
from typing import Any

import numpy as np
import pennylane as qp
from pennylane.operation import Operator
from pennylane.ops import Conditional, MidMeasure
from pennylane.tape import QuantumScript

from .queries import tape_of

GATES = {
    "PauliX": "x",
    "PauliY": "y",
    "PauliZ": "z",
    "Hadamard": "h",
    "S": "s",
    "T": "t",
    "Adjoint(S)": "sdg",
    "Adjoint(T)": "tdg",
    "RX": "rx",
    "RY": "ry",
    "RZ": "rz",
    "PhaseShift": "u1",
    "CNOT": "cx",
    "CY": "cy",
    "CZ": "cz",
    "CRZ": "crz",
    "ControlledPhaseShift": "cu1",
    "Toffoli": "ccx",
}
WITHOUT_EFFECT = ("Snapshot", "Barrier", "WireCut", "Identity", "GlobalPhase")


def to_qasm(qnode: qp.QNode, *args: Any, **kwargs: Any) -> str:
    """The circuit for these arguments as OpenQASM 2: q[i] is wire i, and is measured into c[i].

    Wires with other labels are numbered in the device's order. The global phase is dropped.
    """
    tape = tape_of(qnode, "user", *args, **kwargs)
    if tape.batch_size is not None:
        raise ValueError(f"OpenQASM holds one circuit, not a batch of {tape.batch_size}.")
    index = _numbering(tape.wires, qnode.device.wires)
    size = max(index.values()) + 1
    lines = ["OPENQASM 2.0;", 'include "qelib1.inc";', f"qreg q[{size}];", f"creg c[{size}];"]
    with qp.QueuingManager.stop_recording():
        for gate in _standard_gates([*tape.operations, *_basis_change(tape)]):
            angles = ",".join(map(_angle, gate.parameters))
            qubits = ",".join(f"q[{index[wire]}]" for wire in gate.wires)
            lines.append(f"{GATES[gate.name]}{f'({angles})' if angles else ''} {qubits};")
    measured = {index[wire] for reading in tape.measurements for wire in reading.wires or index}
    lines += [f"measure q[{i}] -> c[{i}];" for i in sorted(measured)]
    return "\n".join(lines) + "\n"


def _numbering(used: Iterable[Any], on_device: Iterable[Any] | None) -> dict[Hashable, int]:
    wires = list(used if on_device is None else on_device)
    if strays := sorted(set(used) - set(wires), key=str):
        raise ValueError(f"The circuit uses the wires {strays}, which its device lacks.")
    if not wires:
        raise ValueError("The circuit has no wires: give its device some, or apply a gate.")
    if all(isinstance(wire, Integral) and int(wire) >= 0 for wire in wires):
        return {wire: int(wire) for wire in wires}
    return {wire: i for i, wire in enumerate(wires)}


def _basis_change(tape: QuantumScript) -> list[Operator]:
    """The gates that turn the measured observables into readings of 0 and 1."""
    change: list[Operator] = []
    by_wire: dict[Hashable, list[Operator]] = {}
    for reading in tape.measurements:
        gates = [] if reading.obs is None else reading.obs.diagonalizing_gates()
        change += [gate for gate in gates if not set(gate.wires) & set(by_wire)]
        for wire in reading.wires or tape.wires:
            here = [gate for gate in gates if wire in gate.wires]
            if by_wire.setdefault(wire, here) != here:
                raise ValueError(f"Wire {wire!r} is measured in two bases: export one at a time.")
    return change


def _standard_gates(operations: Iterable[Operator]) -> Iterator[Operator]:
    for op in operations:
        if op.name in GATES:
            yield op
        elif isinstance(op, MidMeasure | Conditional):
            raise ValueError(
                "A measurement in mid-circuit cannot be exported: "
                "put @qp.defer_measurements above the QNode."
            )
        elif op.name in WITHOUT_EFFECT or not op.wires:
            continue
        elif op.has_decomposition:
            yield from _standard_gates(op.decomposition())
        else:
            raise ValueError(f"{op.name} cannot be written in OpenQASM 2: use unitary gates only.")


def _angle(value: Any) -> str:
    angle = complex(qp.math.toarray(value).item())
    if angle.imag or not np.isfinite(angle):
        raise ValueError(f"An angle must be a finite real number, not {value}.")
    # Rounding hides the last digits, in which machines differ.
    return np.format_float_positional(round(angle.real, 14) + 0.0, trim="0")
