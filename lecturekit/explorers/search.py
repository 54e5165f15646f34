"""Explorers for marking and reflecting, by hand and as Grover's search."""

import numpy as np

from ..boolean.bits import bit_strings, to_bits
from ..boolean.function import BooleanFunction
from ..quantum.oracle import Oracle
from ..quantum.tracing import Circuit
from ..views.bars import plot_amplitudes
from ..views.numerals import number
from ..views.pictures import beside
from ..views.plane import plot_plane
from ..views.style import FULL_WIDTH
from .controls import button, label_toggle, scale, slider, toggle
from .explorer import Explorer, Scene
from .stepping import Run, fitted_ket

_MOVES_LISTED = 8


def reflection(circuit: Circuit) -> Explorer:
    """Choose which of eight items are marked, then mark and reflect by hand.

    ``circuit(oracle, moves)`` is given the list of moves so far, each "mark" or "reflect".
    """
    toggles = {bits: toggle(bits == "101") for bits in bit_strings(3)}
    buttons = {"mark": button("Mark"), "reflect": button("Reflect"), "reset": button("Start again")}
    moves: list[str] = []

    def react(moved: str) -> None:
        if moved in ("mark", "reflect"):
            moves.append(moved)
        else:
            moves.clear()

    def scene() -> Scene:
        for bits, control in toggles.items():
            label_toggle(control, f"f({bits})")
        f = BooleanFunction.from_table([int(control.value) for control in toggles.values()])
        state = Run(circuit, Oracle(f), list(moves)).states[-1]
        picture = plot_amplitudes(state, mean=True, highlight=f.marked, size=(FULL_WIDTH, 300))
        story = "…, " * (len(moves) > _MOVES_LISTED) + ", ".join(moves[-_MOVES_LISTED:])
        chance = number(np.sum(np.abs(state) ** 2 * f.table)).text
        caption = f"Moves: {story or 'none yet'}.\nChance of measuring a marked item: {chance}."
        return Scene(caption, picture, fitted_ket(state))

    return Explorer([toggles, buttons], scene, react)


def grover(circuit: Circuit, seed: int = 0) -> Explorer:
    """Sliders for N, M and k. ``circuit(oracle, rounds)`` takes a snapshot after each round."""
    size = scale("Items N", {str(2**n): n for n in range(1, 9)}, start=4)
    solutions, rounds = slider("Marked M", 1, 0, 2**size.value), slider("Rounds k", 2, 0, 25)

    def scene() -> Scene:
        n = size.value
        solutions.max = 2**n
        chosen = np.random.default_rng(seed).permutation(2**n)[: solutions.value]
        marked = [to_bits(x, n) for x in chosen]
        run = Run(circuit, Oracle(BooleanFunction.from_marked(marked, n=n)), rounds.value)
        state = run.states[-1]
        plane = plot_plane(run.states if run.recording.marked else [state], marked)
        bars = plot_amplitudes(state, highlight=marked, size=(FULL_WIDTH - plane.width, 300))
        theta = np.arcsin(np.sqrt(solutions.value / 2**n))
        chance = np.sum(np.abs(state[chosen]) ** 2)
        caption = (
            f"θ = {np.degrees(theta):.1f}°, so sin²((2k + 1)θ) = "
            f"{np.sin((2 * rounds.value + 1) * theta) ** 2:.3f} for k = {rounds.value}.\n"
            f"The circuit finds a marked item with probability {chance:.3f}."
        )
        return Scene(caption, beside(plane, bars))

    return Explorer([{"N": size, "M": solutions}, {"k": rounds}], scene)
