"""Explorers for kickback on two qubits, and for global and relative phase."""

import numpy as np

from ..quantum.states import QUBIT_STATES, Vector, bloch_vector, state
from ..quantum.tracing import Circuit
from ..views.bars import plot_amplitudes, plot_counts, plot_probabilities
from ..views.bloch import plot_bloch
from ..views.kets import Ket, ket
from ..views.numerals import number
from ..views.pictures import above, beside
from ..views.style import FULL_WIDTH
from .controls import angle_slider, menu
from .explorer import Explorer, Scene
from .stepping import Run

_ROLES = ("control", "target")
_HALF = FULL_WIDTH // 2
_SHOTS = 1000


def kickback(circuit: Circuit) -> Explorer:
    """Choose the two states that go into ``circuit(control, target)``."""
    choices = {ket(letter).text: letter for letter in QUBIT_STATES}
    control, target = menu("Control", choices, start=2), menu("Target", choices, start=3)

    def scene() -> Scene:
        before = state(control.value + target.value)
        after = Run(circuit, state(control.value), state(target.value)).states[-1]
        sides = [
            above(
                plot_bloch(vector, title, names=_ROLES, size=(_HALF, 215)),
                plot_amplitudes(vector, size=(_HALF, 200)),
            )
            for title, vector in (("before", before), ("after", after))
        ]
        start, end = ket(before, split=1), ket(after, split=1)
        change = Ket(f"{start} → {end}", rf"{start.latex}\;\longrightarrow\;{end.latex}")
        return Scene(_what_changed(before, after), beside(*sides), change)

    return Explorer([{"control": control, "target": target}], scene)


def phases(circuit: Circuit, seed: int = 0) -> Explorer:
    """A slider for each argument of the one-qubit ``circuit(global_phase, relative_phase)``."""
    overall, relative = angle_slider("Global phase γ", 0), angle_slider("Relative phase φ", 2)

    def scene() -> Scene:
        vector = Run(circuit, overall.value, relative.value).states[-1]
        arrow = bloch_vector(vector)
        top = beside(
            plot_amplitudes(vector, dials=True, size=(_HALF, 230)),
            plot_bloch(vector, size=(_HALF, 230)),
        )
        bottom = beside(
            plot_counts(_counts(arrow.z, seed), "measured at once", size=(_HALF, 180)),
            plot_counts(_counts(arrow.x, seed), "measured after H", size=(_HALF, 180)),
        )
        caption = f"After H, the chance of 0 is {number((1 + arrow.x) / 2).text}."
        return Scene(caption, above(top, bottom), ket(vector))

    return Explorer([{"global": overall, "relative": relative}], scene)


def controlled_u(circuit: Circuit) -> Explorer:
    """Sliders for ``circuit(theta, tilt)``, which kicks a phase onto wire 0."""
    theta, tilt = angle_slider("Phase θ", 4), angle_slider("Tilt of the target", 0, eighths=8)

    def scene() -> Scene:
        vector = Run(circuit, theta.value, tilt.value).states[-1]
        arrow = bloch_vector(vector)
        chances = np.array([1 + arrow.x, 1 - arrow.x]) / 2
        picture = beside(
            plot_bloch(vector, names=_ROLES, size=(440, 230)),
            plot_probabilities(chances, "the control, after H", size=(FULL_WIDTH - 440, 230)),
        )
        verdict = "the qubits are entangled" if _entangled(vector) else "it has a state of its own"
        caption = f"The control's Bloch vector has length {number(arrow.length).text}: {verdict}."
        return Scene(caption, picture, ket(vector, split=1))

    return Explorer([{"theta": theta, "tilt": tilt}], scene)


def _entangled(vector: Vector) -> bool:
    return bloch_vector(vector).length < 1 - 1e-9


def _what_changed(before: Vector, after: Vector) -> str:
    if _entangled(after):
        return "The qubits are now entangled: neither has a state of its own."
    moved = [
        role
        for wire, role in enumerate(_ROLES)
        if not np.allclose(bloch_vector(before, wire), bloch_vector(after, wire))
    ]
    if moved:
        return "Both qubits changed." if len(moved) == 2 else f"Only the {moved[0]} changed."
    return "Nothing changed." if np.allclose(before, after) else "Only the global phase changed."


def _counts(expectation: float, seed: int) -> dict[str, int]:
    # The same draws at every setting, so that the counts move only when the chances do.
    zeros = int((np.random.default_rng(seed).random(_SHOTS) < (1 + expectation) / 2).sum())
    return {"0": zeros, "1": _SHOTS - zeros}
