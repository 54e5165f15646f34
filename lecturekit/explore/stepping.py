"""Stepping through the stages of any circuit."""

from typing import Any

import ipywidgets as widgets

from ..caching import cache
from ..quantum.states import Vector, qubit_count
from ..quantum.tracing import Circuit
from ..views.bars import plot_amplitudes
from ..views.bloch import MAX_SPHERES, plot_bloch
from ..views.circuits import DiagramTooLarge, lay_out
from ..views.diagrams import draw_diagram
from ..views.kets import Ket, ket
from ..views.pictures import Picture, above, beside
from ..views.style import FULL_WIDTH
from .controls import slider
from .custom import sliders
from .explorer import Explorer
from .runs import Run
from .scenes import Scene

TALLEST_CIRCUIT = 250  # with the bars beneath, as much as fits on a slide
_CIRCUIT_WIDTH, _SHORT_CIRCUIT_WIDTH = 470, 340
_LONGEST_FORMULA = 95  # characters that fit across an explorer


def stepper(circuit: Circuit, /, *args: Any, opened: bool = False, **kwargs: Any) -> Explorer:
    """Step through ``circuit(*args, **kwargs)``: by its snapshots, or else gate by gate.

    Args:
        circuit: A QNode, or a plain function of gates.
        *args: The circuit's arguments.
        opened: Whether oracles show their gates.
        **kwargs: The circuit's keyword arguments.

    >>> def bell():
    ...     qp.H(0)
    ...     qp.CNOT([0, 1])
    >>> explorer = lk.explore.stepper(bell)
    >>> explorer.controls["stage"].value = 2
    >>> explorer.scene.formula
    1/√2 (|00⟩ + |11⟩)
    """
    # The scene calls this, so that an error is shown and the next move tries again.
    stages, run = stage_slider(), cache(lambda: Run(circuit, *args, **kwargs))
    return sliders(lambda stage: stage_scene(run(), stages, opened), stage=stages)


def stage_slider(at_end: bool = False) -> widgets.IntSlider:
    """A slider for `stage_scene`, which gives it its range."""
    return slider("Stage", int(at_end), 0, 1)


def stage_scene(
    run: Run, stage: widgets.IntSlider, opened: bool, height: int | None = None
) -> Scene:
    """The circuit, ket, Bloch vectors and amplitudes at the slider's stage.

    A `height` fixes the layout, for explorers whose controls change the circuit's size.
    """
    last = len(run.states) - 1
    at_end = stage.value == stage.max > 0
    stage.max = last  # the reader's circuit decides how many stages there are
    if at_end:
        stage.value = last
    state, wires = run.states[stage.value], run.recording.wires
    caption = f"Stage {stage.value} of {last}: {run.recording.stages[stage.value].label}"
    bars, formula = register_bars(run, state), register_ket(run, state)
    names = [f"qubit {wire}" if len(wires) <= 6 else str(wire) for wire in wires]
    try:
        diagram = lay_out(run.recording, opened)
    except DiagramTooLarge:
        caption += "\nThis circuit is too large for a diagram."
        spheres = (
            [plot_bloch(state, names=names, size=(FULL_WIDTH, 200))]
            if len(wires) <= MAX_SPHERES
            else []
        )
        return Scene(caption, above(*spheres, bars), formula)
    is_short = height is None and diagram.width < _SHORT_CIRCUIT_WIDTH
    width = _SHORT_CIRCUIT_WIDTH if is_short else _CIRCUIT_WIDTH
    height = height or min(TALLEST_CIRCUIT, max(180, 50 + 36 * len(wires)))
    top = beside(
        draw_diagram(diagram, current=stage.value, size=(width, height)),
        plot_bloch(state, names=names, size=(FULL_WIDTH - width, height)),
    )
    return Scene(caption, above(top, bars), formula)


def register_bars(run: Run, state: Vector) -> Picture:
    """The register's amplitudes if the other qubits factor out, or else all of them."""
    title, register = "amplitudes of all qubits", run.register
    if len(register) < qubit_count(state) and (factors := run.factors(register, state)):
        state, rest = factors[0], ket(factors[1], max_terms=2)
        noun = "qubits" if len(register) > 1 else "qubit"
        title = f"amplitudes of {noun} {', '.join(map(str, register))}, with {rest} factored out"
    limits = (-1, 1) if len(state) == 2 else None  # so that one qubit's bars hold still
    return plot_amplitudes(state, title, limits=limits, size=(FULL_WIDTH, 200))


def register_ket(run: Run, state: Vector) -> Ket:
    """The state of all qubits, with a break after the register if that comes first."""
    size = len(run.register)
    return fitted_ket(state, size if run.register == run.recording.wires[:size] else None)


def fitted_ket(state: Vector, split: int | None = None) -> Ket:
    """The ket, with as many terms as fit on one line."""
    formula = ket(state, split=split)
    for terms in (7, 4):
        if len(formula.text) > _LONGEST_FORMULA:
            formula = ket(state, split=split, max_terms=terms)
    return formula
