"""Circuit diagrams, with their stages, and with the oracle's box closed or open."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pennylane as qp
from pennylane.operation import Operator, StatePrepBase

from ..quantum.operations import BitOracle, PhaseOracle
from ..quantum.tracing import Circuit, Recording, record
from .diagrams import Diagram, Glyph, Span, diagram_panel
from .kets import ket
from .numerals import angle, number
from .pictures import Picture, picture_of

MAX_DRAWN_WIRES = 16
MAX_DRAWN_GATES = 200


def plot_circuit(
    circuit: Circuit, /, *args: Any, opened: bool = False, title: str = "", **kwargs: Any
) -> Picture:
    """The diagram of ``circuit(*args, **kwargs)``. With `opened`, oracles show their gates."""
    diagram = lay_out(record(circuit, *args, **kwargs), opened)
    diagram = replace(diagram, from_zeros=isinstance(circuit, qp.QNode))
    return picture_of(diagram_panel(diagram, str(title)))


def lay_out(recording: Recording, opened: bool) -> Diagram:
    """Put each gate in the first free column of its stage."""
    if len(recording.wires) > MAX_DRAWN_WIRES:
        raise ValueError(
            f"A diagram holds at most {MAX_DRAWN_WIRES} wires, not {len(recording.wires)}. "
            "qp.draw writes larger circuits as text."
        )
    rows = {wire: row for row, wire in enumerate(recording.wires)}
    columns = _Columns([0] * len(rows), [])
    stages, boxes = [], []
    for stage in recording.stages:
        start = columns.level() if recording.marked else None
        before = len(columns.glyphs)
        for gate in stage.gates:
            if opened and isinstance(gate, BitOracle | PhaseOracle):
                boxes.append(columns.add_opened(gate, rows))
            elif isinstance(gate, qp.GlobalPhase):  # it belongs to no wire, so it stands alone
                columns.level()
                columns.add(_glyph(gate, rows))
                columns.level()
            elif not isinstance(gate, qp.Barrier | qp.Identity):
                columns.add(_glyph(gate, rows))
        if start is not None:
            stages.append(Span(stage.label, start, columns.level(), 0, len(rows) - 1))
        elif len(columns.glyphs) > before:
            own = columns.glyphs[before:]
            first, last = min(glyph.top for glyph in own), max(glyph.bottom for glyph in own)
            stages.append(Span("", own[0].column, max(g.column for g in own) + 1, first, last))
        else:
            stages.append(Span("", 0, 0, 0, len(rows) - 1))
    columns.level()
    for wire in recording.measured:
        columns.add(Glyph("meter", "", (rows[wire],)))
    names = tuple(map(str, recording.wires))
    return Diagram(names, columns.level(), tuple(columns.glyphs), tuple(stages), tuple(boxes))


@dataclass
class _Columns:
    next_free: list[int]
    glyphs: list[Glyph]

    def add(self, glyph: Glyph) -> None:
        if len(self.glyphs) >= MAX_DRAWN_GATES:
            raise ValueError(
                f"A diagram holds at most {MAX_DRAWN_GATES} gates, and this circuit has more. "
                "qp.draw writes larger circuits as text."
            )
        crossed = slice(glyph.top, glyph.bottom + 1)
        column = max(self.next_free[crossed])
        self.next_free[crossed] = [column + 1] * (glyph.bottom + 1 - glyph.top)
        self.glyphs.append(replace(glyph, column=column))

    def add_opened(self, oracle: Operator, rows: Mapping[Hashable, int]) -> Span:
        start = self.level()
        with qp.QueuingManager.stop_recording():
            for gate in oracle.decomposition():
                self.add(_glyph(gate, rows, spare=rows[oracle.wires[0]]))
        self.next_free[0] = max(self.next_free[0], start + 1)  # an empty box still shows
        covered = [rows[wire] for wire in oracle.wires]
        return Span(oracle.label(), start, self.level(), min(covered), max(covered))

    def level(self) -> int:
        """Start a new column on every wire, and return its number."""
        self.next_free = [max(self.next_free)] * len(self.next_free)
        return self.next_free[0]


def _glyph(gate: Any, rows: Mapping[Hashable, int], spare: int = 0) -> Glyph:
    """`spare` is the row for a gate that has no wires, as a global phase may not."""
    controls: list[tuple[int, bool]] = []
    while isinstance(gate, qp.ops.Controlled):
        values = zip(gate.control_wires, gate.control_values, strict=True)
        controls += [(rows[wire], bool(value)) for wire, value in values]
        gate = gate.base
    targets = tuple(rows[wire] for wire in gate.wires) or (controls[-1][0] if controls else spare,)
    if isinstance(gate, BitOracle | PhaseOracle):
        kind = "oracle"
    elif controls and isinstance(gate, qp.X):
        kind = "not"
    elif controls and isinstance(gate, qp.Z):
        kind = "dot"
    else:
        kind = "box"
    return Glyph(kind, _label(gate), targets, tuple(controls))


def _label(gate: Any) -> str:
    if isinstance(gate, StatePrepBase):
        prepared = ket(np.reshape(gate.state_vector(), -1)).text if not gate.batch_size else ""
        return f"make {prepared}" if 0 < len(prepared) <= 9 else "prepare"
    if isinstance(gate, qp.GlobalPhase) and not gate.batch_size:
        return f"×({number(np.exp(-1j * float(gate.data[0]))).text})"
    name = "P" if isinstance(gate, qp.PhaseShift) else str(gate.label())
    name = " ".join(name.split())
    if len(gate.data) == 1 and np.ndim(gate.data[0]) == 0:
        if isinstance(gate, qp.DepolarizingChannel):
            return "noise"
        if np.isrealobj(gate.data[0]) and not isinstance(gate, qp.operation.Channel):
            return f"{name}({angle(float(gate.data[0])).text})"
    return name
