"""Explorers that vary what is in the box: its truth table, its terms, its flaws."""

from collections.abc import Mapping
from functools import lru_cache

import numpy as np

from ..boolean.bits import bit_strings
from ..boolean.function import BooleanFunction
from ..quantum.oracle import Oracle
from ..quantum.states import Vector, split_product
from ..quantum.tracing import Circuit
from ..views.bars import plot_amplitudes, plot_probabilities
from ..views.circuits import lay_out
from ..views.diagrams import diagram_panel
from ..views.interference import plot_interference
from ..views.numerals import number
from ..views.pictures import above, picture_of
from ..views.style import FULL_WIDTH
from .controls import label_toggle, menu, scale, slider, toggle
from .explorer import Explorer, Scene
from .stepping import Run, fitted_ket

_LONGEST_NOISY_SECRET = 8  # a density matrix grows as 4^n, and has to follow a slider


def truth_table(circuit: Circuit) -> Explorer:
    """Toggle the eight values of a three-bit f, and see the gates and signs of circuit(oracle)."""
    toggles = {bits: toggle(bits in ("011", "110")) for bits in bit_strings(3)}

    def scene() -> Scene:
        for bits, control in toggles.items():
            label_toggle(control, f"f({bits})")
        f = BooleanFunction.from_table([int(control.value) for control in toggles.values()])
        oracle = Oracle(f)
        run = Run(circuit, oracle)
        diagram = diagram_panel(lay_out(run.recording, opened=True), size=(FULL_WIDTH, 205))
        caption = f"f is 1 on {len(f.marked)} of 8 inputs. Gates in the box: {len(oracle.gates())}."
        picture = above(picture_of(diagram), run.amplitudes(run.states[-1]))
        return Scene(caption, picture, fitted_ket(run.states[-1], run.inputs))

    return Explorer([toggles], scene)


def interference(circuit: Circuit, functions: Mapping[str, BooleanFunction]) -> Explorer:
    """Pick one of the named functions and an outcome z, and watch z's terms add up or cancel.

    The amplitudes beneath come from ``circuit(oracle)``.
    """
    if not isinstance(functions, Mapping) or not functions:
        raise TypeError("Give a dict of named functions, such as {'majority': f}.")
    function = menu("Function", {str(name): name for name in functions})
    outcome = scale("Outcome z", {"0": "0"})

    @lru_cache(maxsize=1)
    def amplitudes(f: BooleanFunction) -> Vector:
        factors = split_product(Run(circuit, Oracle(f)).states[-1], f.n)
        if factors is None:
            raise ValueError("The inputs end up entangled with the target. Is the target in |−⟩?")
        return factors[0]

    def scene() -> Scene:
        f = functions[function.value]
        final = amplitudes(f)
        if len(outcome.options) != 2**f.n:
            outcome.options = [(bits, bits) for bits in bit_strings(f.n)]
        z, title = outcome.value, "the circuit's amplitude for each outcome z"
        picture = above(
            plot_interference(f, z, size=(FULL_WIDTH, 260)),
            plot_amplitudes(final, title, highlight=[z], size=(FULL_WIDTH, 220)),
        )
        amplitude = final[int(z, 2)]
        caption = (
            f"The circuit gives outcome {z} the amplitude {number(amplitude).text}, "
            f"and so the probability {number(abs(amplitude) ** 2).text}."
        )
        return Scene(caption, picture)

    return Explorer([{"function": function, "z": outcome}], scene)


def noise(circuit: Circuit, secret: str = "1011", seed: int = 0) -> Explorer:
    """Corrupt a secret's table and add noise. ``circuit(oracle, p)`` returns probabilities."""
    hidden = BooleanFunction.from_secret(secret)
    if hidden.n > _LONGEST_NOISY_SECRET:
        raise ValueError(f"The secret has at most {_LONGEST_NOISY_SECRET} bits, not {hidden.n}.")
    clean = hidden.table
    order = np.random.default_rng(seed).permutation(len(clean))
    wrong = slider("Corrupted entries", 0, 0, len(clean) // 2)
    strength = scale("Noise p", {f"{step / 20:.2f}": step / 20 for step in range(16)}, start=2)

    def scene() -> Scene:
        table = clean.copy()
        table[order[: wrong.value]] ^= 1
        chances = np.asarray(circuit(Oracle(BooleanFunction.from_table(table)), strength.value))
        picture = plot_probabilities(chances, highlight=[secret], size=(FULL_WIDTH, 270))
        right = chances[int(secret, 2)]
        rival = np.delete(chances, int(secret, 2)).max()
        caption = (
            f"The secret {secret} comes out with probability {number(right, 3).text}.\n"
            f"The likeliest wrong answer has {number(rival, 3).text}."
        )
        return Scene(caption, picture)

    return Explorer([{"corrupted": wrong, "p": strength}], scene)
