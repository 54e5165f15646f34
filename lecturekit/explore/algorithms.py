"""Explorers of the circuits that make one query."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from ..boolean.bits import bit_strings, to_bits
from ..boolean.function import BooleanFunction
from ..quantum.oracle import Oracle
from ..quantum.queries import queries_in
from ..quantum.states import ROUNDING
from ..quantum.tracing import Circuit
from ..views.bars import plot_amplitudes, plot_probabilities
from ..views.circuits import lay_out
from ..views.diagrams import draw_diagram
from ..views.interference import interfering_terms, plot_interference
from ..views.numerals import denoised_probabilities, numeral
from ..views.pictures import above
from ..views.style import FULL_WIDTH
from ..views.text import counted
from .captions import disagreement, likeliest
from .controls import (
    bit_field,
    button,
    menu,
    scale,
    slider,
    table_toggles,
    toggle,
    toggled_function,
    typed_bits,
)
from .custom import sliders
from .explorer import Explorer
from .runs import Run, runner
from .scenes import Scene
from .stepping import (
    TALLEST_CIRCUIT,
    register_bars,
    register_ket,
    stage_scene,
    stage_slider,
)

_LONGEST_SECRET = 8


def truth_table(circuit: Circuit) -> Explorer:
    """Toggle the eight values of a three-bit f, and see the circuit's gates and amplitudes.

    Args:
        circuit: Called as ``circuit(oracle)``.

    >>> def circuit(oracle):
    ...     inputs = range(oracle.n)
    ...     for wire in inputs:
    ...         qp.H(wire)
    ...     oracle.phase(inputs)
    >>> lk.explore.truth_table(circuit).scene.caption
    'f is 1 on 2 of 8 inputs. The circuit makes 1 query, to an oracle of 2 gates.'
    """
    toggles = table_toggles("011", "110")

    def show(**table: bool) -> Scene:
        f = toggled_function(toggles)
        run = Run(circuit, Oracle(f))
        queries = counted(queries_in(run.recording.gates), "query", "queries")
        if call := run.oracle_call:
            queries += f", to an oracle of {counted(len(call.decomposition()), 'gate', 'gates')}"
        caption = f"f is 1 on {len(f.marked)} of 8 inputs. The circuit makes {queries}."
        diagram = draw_diagram(lay_out(run.recording, opened=True), size=(FULL_WIDTH, 205))
        picture = above(diagram, register_bars(run, run.states[-1]))
        return Scene(caption, picture, register_ket(run, run.states[-1]))

    return sliders(show, **toggles)


def deutsch(circuit: Circuit) -> Explorer:
    """Pick one of the four one-bit functions, and step through the circuit.

    Args:
        circuit: Called as ``circuit(oracle)``.

    >>> def circuit(oracle):
    ...     inputs = range(oracle.n)
    ...     for wire in inputs:
    ...         qp.H(wire)
    ...     oracle.phase(inputs)
    ...     for wire in inputs:
    ...         qp.H(wire)
    >>> explorer = lk.explore.deutsch(circuit)
    >>> explorer.controls["stage"].value = 3
    >>> explorer.scene.formula
    |1⟩
    """
    tables = {"f(x) = 0": "00", "f(x) = 1": "11", "f(x) = x": "01", "f(x) = not x": "10"}
    stages, run = stage_slider(), runner(circuit)

    def show(function: str, stage: int) -> Scene:
        f = BooleanFunction.from_table(function)
        heading = f"f(0) = {f('0')} and f(1) = {f('1')}, so f is {f.kind}."
        zero, expected = run(f).final_probabilities(1)[0], int(f.kind == "constant")
        heading += disagreement("Pr(0)", zero, expected, f"a {f.kind} f should give")
        return stage_scene(run(f), stages, opened=True).headed(heading)

    return sliders(show, function=menu("Function", tables, start=2), stage=stages)


def deutsch_jozsa(circuit: Circuit, seed: int = 0) -> Explorer:
    """Choose n and the kind of function, draw a new one, and step through the circuit.

    Args:
        circuit: Called as ``circuit(oracle)``.
        seed: For the balanced functions.

    >>> def circuit(oracle):
    ...     inputs = range(oracle.n)
    ...     for wire in inputs:
    ...         qp.H(wire)
    ...     oracle.phase(inputs)
    ...     for wire in inputs:
    ...         qp.H(wire)
    >>> explorer = lk.explore.deutsch_jozsa(circuit)
    >>> explorer.controls["kind"].value = "constant 1"
    >>> explorer.scene.formula
    −|000⟩
    """
    kinds = menu("Kind", {name: name for name in ("balanced", "constant 0", "constant 1")})
    length, new_draw = slider("Input bits n", 3, 1, 6), button("New draw")
    stages, run = stage_slider(at_end=True), runner(circuit)

    def show(n: int, kind: str, draw: int, stage: int) -> Scene:
        new_draw.disabled = kind != "balanced"
        if kind == "balanced":
            f = BooleanFunction.random_balanced(n, seed=seed + draw)
        else:
            f = BooleanFunction.constant(int(kind == "constant 1"), n)
        table = "".join(map(str, f.table[:16])) + ("…" if f.n > 4 else "")
        zeros, found = f"Pr({'0' * f.n})", run(f).final_probabilities(f.n)[0]
        heading = f"f is {f.kind}, with table {table}. At the end, {zeros} = {numeral(found).text}."
        expected = int(f.kind == "constant")
        heading += disagreement(zeros, found, expected, f"a {f.kind} f should give")
        return stage_scene(run(f), stages, opened=False, height=TALLEST_CIRCUIT).headed(heading)

    return sliders(show, n=length, kind=kinds, draw=new_draw, stage=stages)


def interference(circuit: Circuit, functions: Mapping[str, BooleanFunction]) -> Explorer:
    """Pick a function and an outcome z, and watch the terms of z's amplitude add up or cancel.

    The terms come from the formula, and the amplitudes beneath them from the circuit.

    Args:
        circuit: Called as ``circuit(oracle)``.
        functions: A dict from each name to its function.

    >>> def circuit(oracle):
    ...     inputs = range(oracle.n)
    ...     for wire in inputs:
    ...         qp.H(wire)
    ...     oracle.phase(inputs)
    ...     for wire in inputs:
    ...         qp.H(wire)
    >>> functions = {"and": lk.BooleanFunction.from_table("0001")}
    >>> lk.explore.interference(circuit, functions).scene.caption
    'The circuit gives outcome 00 the amplitude 1/2, and so the probability 1/4.'
    """
    if not isinstance(functions, Mapping) or not functions:
        raise TypeError("Give a dict of named functions, such as {'majority': f}.")
    outcome, run = scale("Outcome z", {"0": "0"}), runner(circuit)

    def show(function: str, z: str) -> Scene:
        f = functions[function]
        final = run(f).answer_amplitudes(f.n, run(f).measured_state())
        if len(outcome.options) != 2**f.n:
            outcome.options = [(bits, bits) for bits in bit_strings(f.n)]
        z, title = outcome.value, "the circuit's amplitude for each outcome z"
        picture = above(
            plot_interference(f, z, "the formula", size=(FULL_WIDTH, 250)),
            plot_amplitudes(final, title, highlight=[z], size=(FULL_WIDTH, 200)),
        )
        amplitude, expected = final[int(z, 2)], interfering_terms(f, z).mean()
        caption = (
            f"The circuit gives outcome {z} the amplitude {numeral(amplitude).text}, "
            f"and so the probability {numeral(abs(amplitude) ** 2).text}."
        )
        caption += disagreement("the amplitude", amplitude, expected, "the formula gives")
        return Scene(caption, picture)

    return sliders(
        show, function=menu("Function", {str(name): name for name in functions}), z=outcome
    )


def bernstein_vazirani(circuit: Circuit) -> Explorer:
    """Slide, type or toggle a secret of up to eight bits, and see what the circuit finds.

    Args:
        circuit: Called as ``circuit(oracle)``.

    >>> def circuit(oracle):
    ...     inputs = range(oracle.n)
    ...     for wire in inputs:
    ...         qp.H(wire)
    ...     oracle.phase(inputs)
    ...     for wire in inputs:
    ...         qp.H(wire)
    >>> explorer = lk.explore.bernstein_vazirani(circuit)
    >>> explorer.controls["bits"].value = "101101"
    >>> explorer.scene.caption.splitlines()[0]
    'Secret 101101. Measured 101101 with probability 1: recovered.'
    """
    length = slider("Length n", 4, 1, _LONGEST_SECRET)
    secret, typed = slider("Secret s", 0b1011, 0, 2**4 - 1), bit_field("Type s", "1011")
    secret.readout = False  # it would read 0110 as a hundred and ten
    toggles = {f"bit {wire}": toggle(f"s{chr(ord('₀') + wire)}") for wire in range(_LONGEST_SECRET)}
    stage, run = stage_slider(at_end=True), runner(circuit)

    def react(moved: str) -> None:
        """Read the secret from the control that moved, and show it on all of them."""
        n = length.value
        if moved == "bits":
            bits = typed_bits(typed, 1, _LONGEST_SECRET)
        elif moved in toggles:
            bits = "".join(str(int(control.value)) for control in toggles.values())[:n]
        else:
            bits = to_bits(secret.value % 2**n, n)
        length.value, typed.value = len(bits), bits
        secret.max = 2 ** len(bits) - 1
        secret.value = int(bits, 2)
        for wire, control in enumerate(toggles.values()):
            control.value = wire < len(bits) and bits[wire] == "1"
            control.layout.visibility = "visible" if wire < len(bits) else "hidden"

    def scene() -> Scene:
        bits = to_bits(secret.value, length.value)
        result = run(BooleanFunction.from_secret(bits))
        heading = f"Secret {bits}. {_verdict(bits, result.final_probabilities(len(bits)))}"
        return stage_scene(result, stage, opened=True, height=TALLEST_CIRCUIT).headed(heading)

    react("secret")
    controls = {"length": length, "secret": secret, "stage": stage, "bits": typed}
    return Explorer(controls | toggles, scene, react)


def _verdict(secret: str, probabilities: NDArray[np.float64]) -> str:
    best, *tied = likeliest(probabilities)
    found, probability = to_bits(best, len(secret)), numeral(probabilities[best]).text
    if tied:
        return f"{1 + len(tied)} outcomes tie, each with probability {probability}: not recovered."
    if found != secret:
        return f"Measured {found} with probability {probability}: not recovered."
    verdict = "recovered" if probabilities[best] == 1 else "not always recovered"
    return f"Measured {found} with probability {probability}: {verdict}."


def noise(circuit: Circuit, secret: str = "1011", seed: int = 0) -> Explorer:
    """Corrupt entries of a secret's truth table, add noise, and see what the circuit finds.

    Args:
        circuit: Called as ``circuit(oracle, p)``. It returns the probabilities of the inputs.
        secret: A string of at most eight bits.
        seed: For the order in which entries are corrupted.

    >>> @qp.qnode(qp.device("default.mixed"))
    ... def noisy(oracle, p):
    ...     qp.H(0)
    ...     oracle.phase([0])
    ...     qp.H(0)
    ...     qp.BitFlip(p, 0)
    ...     return qp.probs(0)
    >>> lk.explore.noise(noisy, secret="1").scene.picture
    <Picture: Probabilities: 0 has 1/10, 1 has 9/10.>
    """
    hidden = BooleanFunction.from_secret(secret)
    if hidden.n > _LONGEST_SECRET:
        raise ValueError(f"The secret has at most {_LONGEST_SECRET} bits, not {hidden.n}.")
    count = 2**hidden.n
    order = np.random.default_rng(seed).permutation(count)
    wrong = slider("Corrupted entries", 0, 0, count // 2)
    strength = scale("Noise p", {f"{step / 20:.2f}": step / 20 for step in range(16)}, start=2)

    def show(corrupted: int, p: float) -> Scene:
        table = hidden.table.copy()
        table[order[:corrupted]] ^= 1
        returned = np.asarray(circuit(Oracle(BooleanFunction.from_table(table)), p))
        if returned.shape != (count,) or returned.dtype.kind != "f":
            raise ValueError(f"The circuit must return qp.probs of the {hidden.n} input qubits.")
        picture = plot_probabilities(
            returned, highlight=[secret], limits=(0, 1), size=(FULL_WIDTH, 270)
        )
        return Scene(_caption(secret, denoised_probabilities(returned)), picture)

    return sliders(show, corrupted=wrong, p=strength)


def _caption(secret: str, probabilities: NDArray[np.float64]) -> str:
    right, wrong = probabilities[int(secret, 2)], np.delete(probabilities, int(secret, 2))
    rival, tied = numeral(wrong.max(), 3).text, len(likeliest(wrong))
    if wrong.max() == 0:
        rivals = "No wrong answer ever comes out."
    elif abs(wrong.max() - right) < ROUNDING:
        rivals = f"It ties with {counted(tied, 'wrong answer', 'wrong answers')}."
    elif tied > 1:
        rivals = f"{tied} wrong answers tie as the likeliest, with {rival} each."
    else:
        rivals = f"The likeliest wrong answer has {rival}."
    return f"The secret {secret} comes out with probability {numeral(right, 3).text}.\n{rivals}"
