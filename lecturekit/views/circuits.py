"""Circuit diagrams, with their stages, and with oracles sealed or opened."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from inspect import signature
from itertools import groupby
from operator import itemgetter
from typing import Any

import numpy as np
import pennylane as qp

from ..quantum.states import Vector, first_phase, qubit_count, split_product
from ..quantum.tracing import Circuit, Recording, record, states_of
from ..quantum.wrappers import wrappers_of
from .diagrams import draw_diagram
from .glyphs import Glyph, Rows, gate_glyphs, reading_glyphs, subscripted
from .kets import ket
from .layouts import Diagram, Span
from .pictures import Picture, checked_size

MAX_DRAWN_WIRES = 16
MAX_DRAWN_GATES = 200


def plot_circuit(
    circuit: Circuit,
    /,
    *args: Any,
    opened: bool = False,
    title: str = "",
    size: Any = None,
    registers: Any = None,
    kets: Any = None,
    **kwargs: Any,
) -> Picture:
    """Draw the diagram of ``circuit(*args, **kwargs)``, with a line at each snapshot.

    Args:
        circuit: A QNode, or a plain function of gates.
        *args: The circuit's arguments.
        opened: Whether oracles show their gates.
        title: Written above the diagram.
        size: (width, height) in pixels.
        registers: A dict from each register's name to its wires.
        kets: Whether to write each qubit's state on its wire, at each snapshot or else at the end.
        **kwargs: The circuit's keyword arguments. If it has one called ``size``, ``registers`` or
            ``kets``, that goes to the circuit.

    >>> def bell():
    ...     qp.H(0)
    ...     qp.CNOT([0, 1])
    >>> lk.plot_circuit(bell)
    <Picture: Circuit: H on qubit 0; X on qubit 1 if qubit 0 is 1.>
    """
    given = {"size": size, "registers": registers, "kets": kets}
    ours = {name: value for name, value in given.items() if value is not None}
    for name in [name for name in ours if name in signature(circuit).parameters]:
        kwargs[name] = ours.pop(name)
    recording = record(circuit, *args, **kwargs)
    diagram = replace(
        lay_out(recording, opened, bool(ours.get("kets"))),
        from_zeros=isinstance(circuit, qp.QNode) or bool(ours.get("kets")),
        registers=tuple(_register_spans(ours.get("registers", {}), recording.wires)),
    )
    fitted = checked_size(ours["size"]) if "size" in ours else None
    return draw_diagram(diagram, str(title), size=fitted)


@qp.QueuingManager.stop_recording()
def lay_out(recording: Recording, opened: bool, with_kets: bool = False) -> Diagram:
    """Put each gate in the first free column of its stage."""
    states = states_of(recording) if with_kets else []
    rows = _rows(recording)
    columns = _Columns([0] * (len(rows.wires) + len(rows.results)))
    bottom, stages = len(columns.next_free) - 1, []
    for number, stage in enumerate(recording.stages):
        start = columns.level() if recording.marked else None
        before = len(columns.glyphs)
        for gate in stage.gates:
            alone = isinstance(gate, qp.GlobalPhase)  # it belongs to no wire
            columns.add(gate_glyphs(gate, rows, opened), alone)
        if with_kets and (recording.marked or stage is recording.stages[-1]):
            columns.add(_ket_glyphs(states[number]), alone=True)
        if start is not None:
            stages.append(Span(stage.label, start, columns.level(), 0, bottom))
        elif own := columns.glyphs[before:]:
            places, touched = [g.column for g in own], [row for g in own for row in g.rows]
            stages.append(Span("", min(places), max(places) + 1, min(touched), max(touched)))
        else:
            stages.append(Span("", 0, 0, 0, bottom))
    end = columns.level()
    for meters in dict.fromkeys(tuple(reading_glyphs(m, rows)) for m in recording.measurements):
        columns.add(meters, alone=True)
    names = [str(wire) for wire in recording.wires]
    results = [subscripted("m", k, len(rows.results)) for k in range(len(rows.results))]
    return Diagram(
        wires=tuple(names),
        results=tuple(results),
        columns=columns.level(),
        end=end,
        glyphs=tuple(columns.glyphs),
        stages=tuple(stages),
        frames=tuple(columns.frames),
    )


def _rows(recording: Recording) -> Rows:
    """The wires, and under them the mid-circuit results that are used, in the order made."""
    gates = recording.gates
    values = [measurement.mv for measurement in recording.measurements]
    values += [wrapper.condition for gate in gates for wrapper in wrappers_of(gate)]
    flat = [one for value in values for one in (value if isinstance(value, list) else [value])]
    used = {m.meas_uid for value in flat if value is not None for m in value.measurements}
    made = [key for gate in gates if (key := getattr(gate, "meas_uid", "")) in used]
    if len(made) < len(used):
        raise ValueError("This circuit uses the result of a qp.measure that it does not make.")
    for count, what in ((len(recording.wires), "qubits"), (len(made), "classical lines")):
        if count > MAX_DRAWN_WIRES:
            raise _too_many(f"{MAX_DRAWN_WIRES} {what}, not {count}")
    wires = {wire: row for row, wire in enumerate(recording.wires)}
    return Rows(wires, {key: row for row, key in enumerate(made, start=len(wires))})


def _ket_glyphs(state: Vector) -> Iterator[Glyph]:
    """Yield each qubit's state. If none is entangled, the first bears the sign of the whole."""
    n, qubits = qubit_count(state), []
    for row in range(n):
        halves = split_product(np.moveaxis(state.reshape([2] * n), row, 0).ravel(), 1)
        qubits.append(halves and halves[0] / first_phase(halves[0]))
    sign = first_phase(state) if all(qubit is not None for qubit in qubits) else 1
    for row, qubit in enumerate(qubits):
        if qubit is None:
            yield Glyph("ket", "entangled", (row,))
        else:
            own = ket(qubit if row else sign * qubit)
            yield Glyph("ket", own.text, (row,), latex=own.latex if "^" in own.text else "")


def _register_spans(registers: Any, wires: Sequence[Any]) -> Iterator[Span]:
    """Yield each run of neighbouring wires in each register."""
    if not isinstance(registers, Mapping):
        raise TypeError("registers is a dict of names and wires, such as {'input': [0, 1]}.")
    taken: set[Any] = set()
    for name, given in registers.items():
        own = set(qp.wires.Wires(given))
        if wrong := own - (set(wires) - taken):
            raise ValueError(f"The register {name!r} has {wrong}, which are not free wires here.")
        taken |= own
        for is_own, run in groupby(enumerate(wire in own for wire in wires), itemgetter(1)):
            rows = [row for row, _ in run]
            yield from [Span(str(name), 0, 0, rows[0], rows[-1])] if is_own else []


class DiagramTooLarge(ValueError):
    """A circuit has too much in it to be drawn."""


def _too_many(limit: str) -> ValueError:
    return DiagramTooLarge(
        f"A diagram holds at most {limit}. qp.draw writes larger circuits as text."
    )


@dataclass
class _Columns:
    """The glyphs placed so far, and the first column that is still free in each row."""

    next_free: list[int]
    glyphs: list[Glyph] = field(default_factory=list)
    frames: list[Span] = field(default_factory=list)

    def add(self, glyphs: Iterable[Glyph], alone: bool) -> None:
        """Place the glyphs in turn, and if `alone`, in columns that nothing else shares."""
        starts = []
        if alone:
            self.level()
        for glyph in glyphs:
            if glyph.kind == "open":
                starts.append((self.level(), len(self.glyphs)))
            elif glyph.kind == "close":
                start, first = starts.pop()
                inside = [row for part in (glyph, *self.glyphs[first:]) for row in part.rows]
                if self.level() == start or glyph.text:  # an empty frame still shows
                    self._place(replace(glyph, targets=(min(inside),)))
                self.frames.append(Span("", start, self.level(), min(inside), max(inside)))
            else:
                self._place(glyph)
        if alone:
            self.level()

    def _place(self, glyph: Glyph) -> None:
        if len(self.glyphs) >= MAX_DRAWN_GATES:
            raise _too_many(f"{MAX_DRAWN_GATES} gates, and this circuit has more")
        top, stop = glyph.rows[0], glyph.rows[-1] + (2 if glyph.note else 1)  # a note hangs below
        crossed = self.next_free[top:stop]
        self.next_free[top:stop] = [max(crossed) + 1] * len(crossed)
        self.glyphs.append(replace(glyph, column=max(crossed)))

    def level(self) -> int:
        """Start a new column on every wire, and return its number."""
        self.next_free = [max(self.next_free)] * len(self.next_free)
        return self.next_free[0]
