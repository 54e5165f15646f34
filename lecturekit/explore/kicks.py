"""Explorers of one or two qubits: kickback, and the phases that it leaves."""

from dataclasses import replace

import numpy as np
from pennylane.operation import StatePrepBase

from ..quantum.states import QUBIT_STATES, ROUNDING, Vector, bloch_vector, state
from ..quantum.tracing import Circuit, Stage, states_of
from ..views.bars import plot_amplitudes, plot_counts, plot_probabilities
from ..views.bloch import plot_bloch
from ..views.kets import ket, transition
from ..views.numerals import numeral
from ..views.pictures import above, beside
from ..views.style import FULL_WIDTH
from .captions import subject
from .controls import angle_slider, menu
from .custom import sliders
from .explorer import Explorer
from .runs import Run
from .scenes import Scene
from .stepping import fitted_ket


def kickback(circuit: Circuit) -> Explorer:
    """Choose the states of two qubits, and see them before and after the circuit's gates.

    Args:
        circuit: Called as ``circuit(control, target)`` with two vectors. "Before" is when it
            has made those states, or else just before its first gate on both qubits.

    >>> def cnot(control, target):
    ...     qp.StatePrep(control, wires=0)
    ...     qp.StatePrep(target, wires=1)
    ...     qp.CNOT([0, 1])
    >>> lk.explore.kickback(cnot).scene.formula
    |+⟩|−⟩ → |−⟩|−⟩
    """
    choices = {ket(letter).text: letter for letter in QUBIT_STATES}
    half = FULL_WIDTH // 2

    def show(control: str, target: str) -> Scene:
        run, chosen = Run(circuit, state(control), state(target)), state(control + target)
        names = run.qubit_names
        if len(names) != 2:
            raise ValueError(f"This explorer shows two qubits, but the circuit has {len(names)}.")
        before, after = _prepared_state(run, chosen), run.states[-1]
        sides = [
            above(
                plot_bloch(vector, title, names=names, before=before, size=(half, 215)),
                plot_amplitudes(vector, limits=(-1, 1), size=(half, 200)),
            )
            for title, vector in (("before", before), ("after", after))
        ]
        caption = _what_changed(before, after, names)
        if not np.allclose(before, chosen):
            caption += f"\n⚠ The circuit does not prepare the chosen state, {ket(chosen, split=1)}."
        return Scene(caption, beside(*sides), transition(ket(before, split=1), ket(after, split=1)))

    return sliders(show, control=menu("Control", choices, 2), target=menu("Target", choices, 3))


def _prepared_state(run: Run, chosen: Vector) -> Vector:
    """Return the chosen state if the circuit makes it, or else its state before the qubits meet."""
    stages = [Stage("", ())]
    for gate in run.recording.gates:
        if len(gate.wires) > 1 and not isinstance(gate, StatePrepBase):
            break
        stages.append(Stage("", (gate,)))
    states = states_of(replace(run.recording, stages=tuple(stages)))
    return next((each for each in states if np.allclose(each, chosen)), states[-1])


def _what_changed(before: Vector, after: Vector, names: list[str]) -> str:
    if np.allclose(before, after):
        return "Nothing changed."
    if abs(np.vdot(before, after)) > 1 - ROUNDING:
        return "Only the global phase changed."
    if bloch_vector(after).length < 1 - ROUNDING:
        return "The qubits are now entangled: neither has a state of its own."
    moved = [
        name
        for wire, name in enumerate(names)
        if not np.allclose(bloch_vector(before, wire), bloch_vector(after, wire))
    ]
    return f"Only {subject(moved[0])} changed." if len(moved) == 1 else "Both qubits changed."


def phases(circuit: Circuit, seed: int = 0) -> Explorer:
    """Slide a global and a relative phase, and measure the circuit's state with and without an H.

    Args:
        circuit: Called as ``circuit(global_phase, relative_phase)``, on one qubit.
        seed: For the 1,000 shots.

    >>> def phased(gamma, theta):
    ...     qp.H(0)
    ...     qp.PhaseShift(theta, 0)
    ...     qp.GlobalPhase(-gamma)
    >>> lk.explore.phases(phased).scene.formula
    1/√2 (|0⟩ + e^(iπ/4) |1⟩)
    """
    half = FULL_WIDTH // 2

    def show(**angles: float) -> Scene:
        run = Run(circuit, angles["global"], angles["relative"])
        vector, arrow = run.states[-1], bloch_vector(run.states[-1])
        top = beside(
            plot_amplitudes(vector, dials=True, size=(half, 230)),
            plot_bloch(vector, size=(half, 230)),
        )
        # The counts are of the first qubit, which needs naming only if the circuit has others.
        which = f"qubit {run.recording.wires[0]} " if len(vector) > 2 else ""
        bottom = beside(
            plot_counts(_counts(arrow.z, seed), f"{which}measured at once", size=(half, 180)),
            plot_counts(_counts(arrow.x, seed), f"{which}measured after H", size=(half, 180)),
        )
        zero = numeral((1 + arrow.x) / 2).text
        caption = f"After H, {which or 'the qubit '}reads 0 with probability {zero}."
        return Scene(caption, above(top, bottom), ket(vector))

    overall, relative = angle_slider("Global phase γ", 0), angle_slider("Relative phase θ", 2)
    return sliders(show, **{"global": overall, "relative": relative})


def _counts(expectation: float, seed: int, shots: int = 1000) -> dict[str, int]:
    # The same draws at every setting, so that the counts move only when the probabilities do.
    zeros = int((np.random.default_rng(seed).random(shots) < (1 + expectation) / 2).sum())
    return {"0": zeros, "1": shots - zeros}


def controlled_u(circuit: Circuit) -> Explorer:
    """Slide a gate's phase and its target's tilt, and watch the control's Bloch vector.

    Args:
        circuit: Called as ``circuit(theta, tilt)``, with the control as its first qubit.

    >>> def kick(theta, tilt):
    ...     qp.H(0)
    ...     qp.RY(np.pi - tilt, 1)
    ...     qp.ControlledPhaseShift(theta, [0, 1])
    >>> lk.explore.controlled_u(kick).scene.formula
    |+i⟩|1⟩
    """

    def show(theta: float, tilt: float) -> Scene:
        run = Run(circuit, theta, tilt)
        vector, names = run.states[-1], run.qubit_names
        arrow, first = bloch_vector(vector), subject(names[0])
        after_h = np.array([1 + arrow.x, 1 - arrow.x]) / 2
        picture = beside(
            plot_bloch(vector, names=names, size=(440, 230)),
            plot_probabilities(after_h, f"{first}, after H", size=(FULL_WIDTH - 440, 230)),
        )
        verdict = "is entangled" if arrow.length < 1 - ROUNDING else "has a state of its own"
        length = numeral(arrow.length).text
        caption = f"The Bloch vector of {first} has length {length}: this qubit {verdict}."
        return Scene(caption, picture, fitted_ket(vector, split=1))

    tilt = angle_slider("Tilt of the target", 0, eighths=8)
    return sliders(show, theta=angle_slider("Phase θ", 4), tilt=tilt)
