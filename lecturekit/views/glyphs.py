"""Gates and measurements as the symbols that stand for them, however they are wrapped."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import pennylane as qp
from pennylane.operation import Operator

from ..quantum.operations import OracleCall
from ..quantum.wrappers import factors_of, holds, unwrap
from .gate_names import abridged, name_of, raised, written

MAX_CONDITION_BITS = 10
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


class Rows(NamedTuple):
    """The row of the diagram that each wire and each classical line is drawn on."""

    wires: Mapping[Hashable, int]
    results: Mapping[str, int]  # a classical line for each mid-circuit result that is used

    def of(self, wires: Iterable[Hashable]) -> tuple[int, ...]:
        return tuple(self.wires[wire] for wire in wires)


@dataclass(frozen=True)
class Glyph:
    """One symbol of a diagram, with its controls."""

    kind: str  # "box", "oracle", "meter", "not", "dot", "swap", "ket"; a frame's "open", "close"
    text: str = ""
    targets: tuple[int, ...] = ()  # rows, in the gate's own order
    controls: tuple[tuple[int, bool | None], ...] = ()  # None joins a row and asks no one value
    ports: tuple[str, ...] = ()  # the part that each target plays
    note: str = ""  # written underneath
    column: int = 0
    latex: str = ""  # drawn in place of a ket's text, which cannot raise an exponent

    @property
    def rows(self) -> list[int]:
        return sorted([*self.targets, *(row for row, _ in self.controls)])


def gate_glyphs(
    gate: Any, rows: Rows, opened: bool, outer: Glyph | None = None, powers: tuple[Any, ...] = ()
) -> Iterator[Glyph]:
    """The symbols for one gate, in the order of time.

    As wrappers come off, `outer` gathers their controls and label, and `powers` their
    exponents, innermost first, with "†" for an adjoint.
    """
    outer, wrapper = outer or Glyph("box"), unwrap(gate)
    label = (wrapper and wrapper.label) or getattr(gate, "_id", None)
    if label and not outer.text and not hasattr(gate, "meas_uid"):
        outer = replace(outer, text=str(label))
    sealed = bool(outer.text) and not opened
    is_power = wrapper is not None and (wrapper.inverse or wrapper.power != 1)
    if wrapper and wrapper.scalar is None and not (is_power and sealed):
        controls = tuple((rows.wires[wire], value) for wire, value in wrapper.controls)
        outer = replace(outer, controls=outer.controls + controls)
        if wrapper.condition is not None:
            outer = _when(wrapper.condition, rows, outer)
        if is_power:
            outer = replace(outer, text="")
            powers = ("†" if wrapper.inverse else wrapper.power, *powers)
        yield from gate_glyphs(wrapper.base, rows, opened, outer, powers)
    elif hasattr(gate, "meas_uid"):
        yield from _mid_circuit(gate, rows, outer)
    elif not isinstance(gate, qp.Barrier | qp.Identity):
        while powers[:1] == ("†",) and not outer.text and _is_own_inverse(gate):
            powers = powers[1:]
        parts = None if sealed else _parts(gate, opened)
        if parts is None:
            yield _symbol(gate, rows, outer, powers)
        else:
            yield from _part_glyphs(gate, parts, rows, opened, replace(outer, text=""), powers)


def _part_glyphs(
    gate: Any, parts: list[Any], rows: Rows, opened: bool, outer: Glyph, powers: tuple[Any, ...]
) -> Iterator[Glyph]:
    """A gate drawn as its parts. An adjoint passes on to each; any other power frames them all."""
    only_adjoints = set(powers) <= {"†"}
    backwards = only_adjoints and len(powers) % 2 == 1
    framed = not only_adjoints or isinstance(gate, OracleCall)
    if framed:
        yield Glyph("open")
    for part in reversed(parts) if backwards else parts:
        yield from gate_glyphs(part, rows, opened, outer, ("†",) if backwards else ())
    if framed:
        steps = ["inverse" if z == "†" else f"power {written(z)}" for z in powers]
        yield Glyph("close", "" if only_adjoints else ", ".join(steps), rows.of(gate.wires))


def reading_glyphs(measurement: Any, rows: Rows) -> list[Glyph]:
    """The meters for what a circuit returns. The state itself takes none."""
    if isinstance(measurement, qp.measurements.StateMP):
        return []
    if measurement.mv is not None:
        values = measurement.mv if isinstance(measurement.mv, list | tuple) else [measurement.mv]
        targets = tuple(rows.results[m.meas_uid] for value in values for m in value.measurements)
        tables = [list(_branches(value).values()) for value in values if value.has_processing]
        text = f"read {abridged(written(tables))}" if tables else "read"
        return [Glyph("box", text, targets, ports=_order(targets))]
    targets = rows.of(measurement.wires or rows.wires)
    if measurement.obs is not None:
        return [Glyph("meter", name_of(measurement.obs), targets, ports=_order(targets))]
    kind = type(measurement).__name__.removesuffix("MP")
    if kind not in ("Probability", "Sample", "Counts"):
        return [Glyph("meter", kind, targets)]
    places = _order(targets) or [""] * len(targets)
    return [Glyph("meter", place, (row,)) for row, place in zip(targets, places, strict=True)]


def _parts(gate: Any, opened: bool) -> list[Any] | None:
    """The gates to draw in this one's place, in the order of time, or None for one symbol."""
    if factors := factors_of(gate):
        return factors
    wrapper = unwrap(gate)
    if wrapper and wrapper.scalar is not None and np.array_equal(np.abs(wrapper.scalar), 1):
        return [wrapper.base, qp.GlobalPhase(-np.angle(wrapper.scalar))]
    if isinstance(gate, qp.ControlledSequence):
        powers = [qp.ops.Pow(gate.base, 2**k) for k in reversed(range(len(gate.control)))]
        return [qp.ops.Controlled(u, [wire]) for u, wire in zip(powers, gate.control, strict=True)]
    if opened and holds(gate, OracleCall) and gate.has_decomposition:
        return list(gate.decomposition())
    return None


def _is_own_inverse(gate: Operator) -> bool:
    if isinstance(gate, OracleCall):
        return not gate.work
    return isinstance(gate, qp.X | qp.Y | qp.Z | qp.H | qp.SWAP)


def _symbol(gate: Any, rows: Rows, outer: Glyph, powers: tuple[Any, ...]) -> Glyph:
    """The one symbol for a gate that has no wrappers left."""
    targets, controls = rows.of(gate.wires), outer.controls
    is_oracle = isinstance(gate, OracleCall) and not outer.text
    text = outer.text or name_of(gate)
    if is_oracle:
        text = "U_f" if gate.targets else "P_f"
        powers = ("†", *powers) if gate.hyperparameters.get("undo") else powers
    for power in powers:
        text = raised(text, power, latex=is_oracle)
    kind, ports = "oracle" if is_oracle else "box", _order(targets)
    if isinstance(gate, OracleCall) and gate.targets:
        roles = zip("xyw", map(len, (gate.inputs, gate.targets, gate.work)), strict=True)
        ports = tuple(subscripted(role, k, count) for role, count in roles for k in range(count))
    wired = [control for control in controls if control[0] < len(rows.wires)]
    if isinstance(gate, qp.GlobalPhase) and wired:
        # It has no wire of its own, so it sits on its last control.
        text, targets, ports = f"{text} if {wired[-1][1]:d}", (wired[-1][0],), ()
        controls = tuple(control for control in controls if control != wired[-1])
    elif not powers and not outer.text:
        shapes = {"SWAP": "swap"} | ({"PauliX": "not", "PauliZ": "dot"} if wired else {})
        kind = shapes.get(gate.name, kind)
    return Glyph(kind, text, targets or (0,), controls, ports, outer.note)


def _mid_circuit(gate: Any, rows: Rows, outer: Glyph) -> Iterator[Glyph]:
    targets = rows.of(gate.wires)
    basis = gate.hyperparameters.get("pauli_word", "")
    text = basis if gate.postselect is None else f"{basis} keep {gate.postselect}".strip()
    line = ((rows.results[gate.meas_uid], None),) if gate.meas_uid in rows.results else ()
    yield Glyph("meter", text, targets, outer.controls + line, _order(targets), outer.note)
    if gate.hyperparameters.get("reset"):
        yield replace(outer, text="reset to |0⟩", targets=targets)


def _when(condition: Any, rows: Rows, outer: Glyph) -> Glyph:
    """Dots on the classical lines if one set of results will do, or else a list of them."""
    lines = [rows.results[measurement.meas_uid] for measurement in condition.measurements]
    met = [dict(zip(lines, bits, strict=True)) for bits, on in _branches(condition).items() if on]
    if len(met) == 1 and not set(lines) & {row for row, _ in outer.controls}:
        needs = tuple((row, bool(bit)) for row, bit in sorted(met[0].items()))
        return replace(outer, controls=outer.controls + needs)
    cases = sorted("".join(str(case[row]) for row in sorted(lines)) for case in met)
    note = f"{outer.note} if {abridged(' or '.join(cases))}" if cases else "never"
    joins = tuple((row, None) for row in sorted(lines))
    return replace(outer, controls=outer.controls + joins, note=note.strip())


def _branches(value: Any) -> dict[tuple[int, ...], Any]:
    if (bits := len(value.measurements)) > MAX_CONDITION_BITS:
        raise ValueError(f"A diagram combines at most {MAX_CONDITION_BITS} results, not {bits}.")
    return dict(value.items())


def _order(targets: tuple[int, ...]) -> tuple[str, ...]:
    """1st, 2nd … for wires that are not taken from the top down."""
    places = range(1, len(targets) + 1) if list(targets) != sorted(targets) else ()
    return tuple({1: "1st", 2: "2nd", 3: "3rd"}.get(place, f"{place}th") for place in places)


def subscripted(letter: str, index: int, count: int) -> str:
    """The name of one of `count` things: x₀, x₁ and so on, or just x if it is alone."""
    return letter + str(index).translate(_LOWERED) if count > 1 else letter
