"""Records what a circuit does, without running it, and finds the state after each of its stages."""

import sys
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from numbers import Integral
from traceback import walk_stack
from typing import Any

import numpy as np
import pennylane as qp
from pennylane.measurements import MeasurementProcess, SampleMeasurement, StateMeasurement
from pennylane.operation import Channel, Operator, StatePrepBase
from pennylane.ops import MidMeasure
from pennylane.tape import QuantumScript

from .simulation import evolve
from .states import ROUNDING, Vector
from .wrappers import peel

MAX_TRACED_WIRES = 20
MAX_TRACED_AMPLITUDES = 2**26  # over all stages: 1 GB
NO_WIRES = (
    "This circuit uses no wires. Pass a QNode or a function that has gates, and then its "
    "arguments. A function that only calls a QNode has no gates of its own."
)
DEVICES_WITHOUT_QUBITS = ("default.qutrit", "default.qutrit.mixed", "default.gaussian")
MODULES_WITHOUT_QUBITS = ("pennylane.ops.qutrit", "pennylane.ops.cv")

Circuit = Callable[..., Any]


@dataclass(frozen=True)
class Stage:
    """A label, and the gates since the stage before."""

    label: str
    gates: tuple[Operator, ...]


@dataclass(frozen=True)
class Recording:
    """What a circuit does for given arguments, without its being run."""

    wires: tuple[Hashable, ...]  # idle ones too, in the order of qp.state()
    stages: tuple[Stage, ...]
    measured: tuple[Hashable, ...]  # the wires read at the end, in the order asked for
    marked: bool  # False when the circuit has no snapshots, and each gate is a stage
    measurements: tuple[MeasurementProcess, ...] = ()
    shots: int | None = None
    device_name: str = ""

    @property
    def gates(self) -> list[Operator]:
        """The gates of every stage, in order."""
        return [gate for stage in self.stages for gate in stage.gates]

    def require_qubits(self) -> None:
        """Refuse a circuit on qutrits or on modes of light, naming the device or the gate."""
        names = [self.device_name] if self.device_name in DEVICES_WITHOUT_QUBITS else []
        for gate in self.gates:
            if type(peel(gate).core).__module__.startswith(MODULES_WITHOUT_QUBITS):
                names.append(gate.name)
        if names:
            raise ValueError(f"{names[0]} does not act on qubits, and this works only for qubits.")


class _OwnGates(qp.queuing.AnnotatedQueue):
    """A function's gates, without the strays that a QNode queues if the function runs one."""

    def append(self, obj: Any, **kwargs: Any) -> None:
        # A gate is a stray if a QNode's call lies between it and `tapes_of` on the stack.
        for frame, _ in walk_stack(sys._getframe()):
            if frame.f_code is qp.QNode.__call__.__code__:
                return
            if frame.f_code is tapes_of.__code__:
                break
        super().append(obj, **kwargs)


def trace(circuit: Circuit, /, *args: Any, **kwargs: Any) -> dict[str, Vector]:
    """Return the state at each `qp.Snapshot("label")` of a circuit, as a dict by label.

    Gates after the last snapshot make a stage called "end". A circuit without snapshots gets a
    stage for each gate.

    Args:
        circuit: A QNode, or a plain function that applies gates.
        *args: The circuit's own arguments.
        **kwargs: Its keyword arguments.

    >>> def circuit():
    ...     qp.X(0)
    ...     qp.Snapshot("flipped")
    ...     qp.Z(0)
    >>> {label: state.real.tolist() for label, state in lk.trace(circuit).items()}
    {'flipped': [0.0, 1.0], 'end': [0.0, -1.0]}
    """
    recording = record(circuit, *args, **kwargs)
    labels = [stage.label for stage in recording.stages]
    return dict(zip(labels, states_of(recording), strict=True))


def tapes_of(circuit: Circuit, /, *args: Any, **kwargs: Any) -> Sequence[QuantumScript]:
    """Return what a QNode, after its transforms, or a plain function would send to a device."""
    if isinstance(circuit, qp.QNode):
        return list(qp.workflow.construct_batch(circuit, level="user")(*args, **kwargs)[0])
    if isinstance(circuit, Operator) or not callable(circuit):
        raise TypeError(
            f"Expected a circuit but got a {type(circuit).__name__}. Pass the QNode itself and "
            "then its arguments: (circuit, oracle), not circuit(oracle)."
        )
    with _OwnGates() as queue:
        circuit(*args, **kwargs)
    tape = QuantumScript.from_queue(queue)
    if not tape.wires:
        raise ValueError(NO_WIRES)
    return [tape]


def record(circuit: Circuit, /, *args: Any, **kwargs: Any) -> Recording:
    """Return the gates that would run for these arguments, collected into stages.

    Args:
        circuit: A QNode, or a plain function that applies gates.
        *args: The circuit's own arguments.
        **kwargs: Its keyword arguments.

    >>> from lecturekit.quantum.tracing import record
    >>> record(lambda: qp.CNOT([0, 2])).wires
    (0, 1, 2)
    """
    tape, *others = tapes_of(circuit, *args, **kwargs) or [QuantumScript()]
    if any(other.operations != tape.operations for other in others):
        raise ValueError(
            f"This QNode's transforms make {len(others) + 1} different circuits of it, and only "
            "one can be shown. Pass the QNode without them."
        )
    if others:  # The same gates, with the measurements shared out.
        tape = tape.copy(measurements=[m for part in (tape, *others) for m in part.measurements])
    device = circuit.device if isinstance(circuit, qp.QNode) else None
    wires = _wire_order(tape, device)
    measured = dict.fromkeys(
        wire for m in tape.measurements if _reads_wires(m) for wire in m.wires or wires
    )
    operations = [_snapshot_in(gate) or gate for gate in tape.operations]
    marked = any(isinstance(gate, qp.Snapshot) for gate in operations)
    stages = _marked_stages(operations) if marked else _gate_stages(operations)
    return Recording(
        tuple(wires),
        tuple(_uniquely_labelled(stages)),
        tuple(measured),
        marked,
        tuple(tape.measurements),
        tape.shots.total_shots,
        "" if device is None else device.name,
    )


def are_numbers(wires: Iterable[Any]) -> bool:
    """Whether every label can serve as the wire's own place."""
    return all(isinstance(wire, Integral) and int(wire) >= 0 for wire in wires)


def states_of(recording: Recording) -> list[Vector]:
    """Simulate a recording, keeping the state after each stage."""
    recording.require_qubits()
    n = len(recording.wires)
    if n > MAX_TRACED_WIRES or len(recording.stages) * 2**n > MAX_TRACED_AMPLITUDES:
        raise ValueError(
            f"{len(recording.stages)} stages on {n} qubits are too much to trace: the limits are "
            f"{MAX_TRACED_WIRES} qubits and {MAX_TRACED_AMPLITUDES:,} amplitudes in all."
        )
    axes = {wire: axis for axis, wire in enumerate(recording.wires)}
    tensor = np.zeros((2,) * n, dtype=complex)
    tensor[(0,) * n] = 1
    states = []
    with qp.QueuingManager.stop_recording():
        for stage in recording.stages:
            for gate in stage.gates:
                tensor = _apply(gate, tensor, axes)
            states.append(np.array(tensor, dtype=complex).reshape(-1))
    return states


def _wire_order(tape: QuantumScript, device: Any) -> list[Hashable]:
    """Return the wires in the order that `qp.state()` gives them on this device."""
    wires = list(tape.wires)
    if any(isinstance(wire, qp.allocation.DynamicWire) for wire in wires):
        raise ValueError("Wires from qp.allocate have no place until they run. Name each wire.")
    if hasattr(device, "original_device"):
        raise ValueError(
            f"The device changes the circuit by {device.transform}, which cannot be shown. "
            "Put that transform on the QNode instead."
        )
    if device is None:
        if are_numbers(wires):  # The gaps are idle wires, unless the numbers are mere names.
            return list(range(max(wires) + 1)) if max(wires) < MAX_TRACED_WIRES else sorted(wires)
        return wires
    if device.wires:
        if strays := [wire for wire in wires if wire not in device.wires]:
            raise ValueError(
                f"The circuit uses wires {strays}, but its device has only {device.wires.tolist()}."
            )
        return list(device.wires)
    if not wires:
        raise ValueError(NO_WIRES)
    # A device without wires keeps 0, 1, 2 … in place. It takes any others in order of first use,
    # after it has broken up the gates that it does not know.
    if not _in_place(tape):
        with qp.QueuingManager.stop_recording(), suppress(qp.exceptions.DeviceError):
            tape = device.preprocess_transforms()([tape])[0][0]
    order = sorted(tape.wires) if _in_place(tape) else tape.wires
    return [wire for wire in dict.fromkeys([*order, *wires]) if wire in wires]


def _in_place(tape: QuantumScript) -> bool:
    """Return whether a device without wires would keep these wires' own numbers.

    It does if the gates use 0, 1, 2 …, followed by the wires that are only measured, and then
    by those that are only lent to a gate as work wires.
    """
    lent = [wire for gate in tape.operations for wire in getattr(gate, "work_wires", ())]
    groups = set(tape.op_wires), set(tape.wires), {*tape.wires, *lent}
    return all(group == set(range(len(group))) for group in groups)


def _reads_wires(measurement: MeasurementProcess) -> bool:
    """Return whether it measures qubits at the end: `qp.state()` and mid-circuit results do not."""
    if isinstance(measurement, SampleMeasurement):
        return measurement.mv is None
    return not isinstance(measurement, StateMeasurement)


def _snapshot_in(gate: Operator) -> Operator | None:
    """Return the snapshot that this is or wraps: `qp.adjoint` of a function wraps those too."""
    core = peel(gate).core
    return core if isinstance(core, qp.Snapshot) else None


def _marked_stages(operations: Sequence[Operator]) -> list[Stage]:
    stages: list[Stage] = []
    gates: list[Operator] = []
    for operation in operations:
        if isinstance(operation, qp.Snapshot):
            stages.append(Stage(str(operation.tag or f"stage {len(stages)}"), tuple(gates)))
            gates = []
        else:
            gates.append(operation)
    return [*stages, Stage("end", tuple(gates))] if gates else stages


def _gate_stages(gates: Sequence[Operator]) -> list[Stage]:
    stages = [Stage("start", ())]
    for gate in gates:
        wires = ", ".join(map(str, gate.wires)) or "all"
        stages.append(Stage(f"{gate.name} on {wires}", (gate,)))
    return stages


def _uniquely_labelled(stages: Sequence[Stage]) -> Iterator[Stage]:
    taken, repeats = set(), Counter[str]()
    for stage in stages:
        label = stage.label
        while label in taken:
            repeats[stage.label] += 1
            label = f"{stage.label} ({repeats[stage.label] + 1})"
        taken.add(label)
        yield Stage(label, stage.gates)


def _apply(gate: Operator, tensor: Vector, axes: Mapping[Hashable, int]) -> Vector:
    is_irreversible = isinstance(gate, Channel | MidMeasure | qp.Projector | qp.ops.PauliMeasure)
    if is_irreversible or peel(gate).conditions:
        raise ValueError(
            f"After {gate.name} the qubits have no single state vector, so it cannot be traced. "
            "Trace a circuit without noise or mid-circuit measurements."
        )
    if gate.batch_size is not None:
        raise ValueError(f"{gate.name} has a batch of parameters. Trace one value at a time.")
    if isinstance(gate, StatePrepBase):
        return _prepare(gate, tensor, [axes[wire] for wire in gate.wires])
    relabelled = any(axes[wire] != wire for wire in gate.wires)
    return np.asarray(evolve([gate.map_wires(axes) if relabelled else gate], tensor))


def _prepare(gate: StatePrepBase, tensor: Vector, axes: list[int]) -> Vector:
    front = range(len(axes))
    others = np.moveaxis(tensor, axes, front)[(0,) * len(axes)]
    if abs(np.linalg.norm(others) - np.linalg.norm(tensor)) > ROUNDING:
        raise ValueError(f"{gate.name} needs wires {list(gate.wires)} to be still in |0⟩.")
    prepared = np.reshape(gate.state_vector(), (2,) * len(axes))
    return np.asarray(np.moveaxis(np.multiply.outer(prepared, others), front, axes))
