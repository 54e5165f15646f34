"""Explorers of Grover's search: one move at a time, and as a turn in a plane."""

import numpy as np

from ..boolean.bits import to_bits
from ..boolean.function import BooleanFunction
from ..quantum.oracle import Oracle
from ..quantum.states import ROUNDING, Vector
from ..quantum.tracing import Circuit
from ..views.bars import plot_amplitudes
from ..views.numerals import numeral
from ..views.pictures import beside
from ..views.plane import plot_plane
from ..views.style import FULL_WIDTH
from .captions import disagreement
from .controls import button, scale, slider, table_toggles, toggled_function
from .custom import sliders
from .explorer import Explorer
from .runs import Run
from .scenes import Scene
from .stepping import fitted_ket

_MOVES_LISTED = 8


def reflection(circuit: Circuit) -> Explorer:
    """Choose which of eight items are marked, then mark and reflect by hand.

    Args:
        circuit: Called as ``circuit(oracle, moves)`` with the list of moves so far, each "mark"
            or "reflect".

    >>> def search(oracle, moves):
    ...     for wire in range(3):
    ...         qp.H(wire)
    ...     for move in moves:
    ...         oracle.phase(range(3)) if move == "mark" else lk.reflect_about_mean(range(3))
    >>> explorer = lk.explore.reflection(search)
    >>> explorer.controls["mark"].click()
    >>> explorer.controls["reflect"].click()
    >>> print(explorer.scene.caption)
    Moves: mark, reflect.
    Probability of measuring a marked item: 25/32.
    """
    toggles = table_toggles("101")
    buttons = {"mark": button("Mark"), "reflect": button("Reflect"), "reset": button("Start again")}
    moves: list[str] = []

    def react(moved: str) -> None:
        if moved in ("mark", "reflect"):
            moves.append(moved)
        else:
            moves.clear()

    def scene() -> Scene:
        f = toggled_function(toggles)
        run = Run(circuit, Oracle(f), list(moves))
        vector = run.answer_amplitudes(f.n, run.states[-1])
        is_real = bool(np.abs(vector.imag).max() < ROUNDING)
        picture = plot_amplitudes(
            vector, mean=is_real, highlight=f.marked, limits=(-1, 1), size=(FULL_WIDTH, 340)
        )
        listed = ["…", *moves[-_MOVES_LISTED:]] if len(moves) > _MOVES_LISTED else moves
        success = float(run.final_probabilities(f.n) @ f.table)
        caption = (
            f"Moves: {', '.join(listed) or 'none yet'}.\n"
            f"Probability of measuring a marked item: {numeral(success).text}."
        )
        expected = _success_after(moves, f)
        caption += disagreement("this probability", success, expected, "these moves should give")
        return Scene(caption, picture, fitted_ket(vector))

    return Explorer({**toggles, **buttons}, scene, react)


def _success_after(moves: list[str], f: BooleanFunction) -> float:
    """The probability of a marked item if the moves are made on the equal superposition."""
    amplitudes = np.full(2**f.n, 2 ** (-f.n / 2))
    for move in moves:
        if move == "mark":
            amplitudes = np.where(f.table, -amplitudes, amplitudes)
        else:
            amplitudes = 2 * amplitudes.mean() - amplitudes
    return float(amplitudes**2 @ f.table)


def grover(circuit: Circuit, seed: int = 0) -> Explorer:
    """Slide the numbers of items N, marked items M and Grover iterations k.

    Args:
        circuit: Called as ``circuit(oracle, k)``. The plane shows the state at each of its
            snapshots, which should come at the start and after each iteration.
        seed: For the choice of marked items.

    >>> def search(oracle, k):
    ...     for wire in range(oracle.n):
    ...         qp.H(wire)
    ...     for _ in range(k):
    ...         oracle.phase(range(oracle.n))
    ...         lk.reflect_about_mean(range(oracle.n))
    >>> lk.explore.grover(search).scene.caption.splitlines()[1]
    'The circuit finds a marked item with probability 0.602.'
    """
    size = scale("Items N", {str(2**n): n for n in range(1, 9)}, start=4)
    solutions = slider("Marked M", 1, 0, 2**size.value)
    iterations = slider("Iterations k", 2, 0, 25)

    def show(N: int, M: int, k: int) -> Scene:
        n = N  # the control shows 2ⁿ, and its value is n
        solutions.max = 2**n
        chosen = np.random.default_rng(seed).permutation(2**n)[: solutions.value]
        marked = [to_bits(x, n) for x in chosen]
        run = Run(circuit, Oracle(BooleanFunction.from_marked(marked, n=n)), k)
        states = {name: run.answer_amplitudes(n, at) for name, at in _named_states(run, k).items()}
        *_, final = states.values()
        plane = plot_plane(states, marked)
        bars = plot_amplitudes(final, highlight=marked, size=(FULL_WIDTH - plane.width, 300))
        theta = np.arcsin(np.sqrt(len(marked) / 2**n))
        expected = np.sin((2 * k + 1) * theta) ** 2
        success = run.final_probabilities(n)[chosen].sum()
        caption = (
            f"θ = {np.degrees(theta):.1f}°, so the formula sin²((2k + 1)θ) gives "
            f"{numeral(expected, 3).text} for k = {k}.\n"
            f"The circuit finds a marked item with probability {numeral(success, 3).text}."
        )
        caption += disagreement("this probability", success, expected, "the formula gives")
        return Scene(caption, beside(plane, bars))

    return sliders(show, N=size, M=solutions, k=iterations)


def _named_states(run: Run, k: int) -> dict[str, Vector]:
    """The states to draw: numbered if there is one for each iteration, or else as labelled."""
    if not run.recording.marked:
        return {"end": run.states[-1]}
    if len(run.states) == k + 1:
        return {str(done): vector for done, vector in enumerate(run.states)}
    labels = [stage.label for stage in run.recording.stages]
    return dict(zip(labels, run.states, strict=True))
