"""Steppers for the one-query algorithms, with controls that choose the box."""

from collections.abc import Callable
from functools import lru_cache

from ..boolean.bits import to_bits
from ..boolean.function import BooleanFunction
from ..quantum.oracle import Oracle
from ..quantum.tracing import Circuit
from ..views.numerals import number
from .controls import button, label_toggle, menu, slider, toggle
from .explorer import Explorer, Scene
from .stepping import Run, stage_slider, with_heading

_LONGEST_SECRET = 8


def deutsch(circuit: Circuit) -> Explorer:
    """Pick one of the four one-bit functions and step through ``circuit(oracle)``."""
    tables = {"f(x) = 0": "00", "f(x) = 1": "11", "f(x) = x": "01", "f(x) = not x": "10"}
    function, stage = menu("Function", tables, start=2), stage_slider()
    run = _runner(circuit)

    def scene() -> Scene:
        f = BooleanFunction.from_table(function.value)
        heading = f"f(0) = {f('0')} and f(1) = {f('1')}, so f is {f.kind}."
        return with_heading(run(f).scene(stage, opened=True), heading)

    return Explorer([{"function": function, "stage": stage}], scene)


def deutsch_jozsa(circuit: Circuit, seed: int = 0) -> Explorer:
    """Choose n and the kind of function, draw a new one, and step through ``circuit(oracle)``."""
    kinds = ("balanced", "constant 0", "constant 1")
    length, kind = slider("Input bits n", 3, 1, 6), menu("Kind", {name: name for name in kinds})
    draw, stage = button("New draw"), stage_slider(at_end=True)
    run, draws = _runner(circuit), 0

    def react(moved: str) -> None:
        nonlocal draws
        draws += moved == "draw"
        draw.disabled = kind.value != "balanced"

    def scene() -> Scene:
        if kind.value == "balanced":
            f = BooleanFunction.random_balanced(length.value, seed=seed + draws)
        else:
            f = BooleanFunction.constant(int(kind.value[-1]), length.value)
        table = "".join(map(str, f.table[:16])) + "…" * (f.n > 4)
        chance = number(run(f).final_probabilities(f.n)[0]).text
        heading = f"f is {f.kind}, with table {table}. At the end, Pr({'0' * f.n}) = {chance}."
        return with_heading(run(f).scene(stage, opened=False, height=250), heading)

    return Explorer([{"n": length, "kind": kind, "draw": draw}, {"stage": stage}], scene, react)


def bernstein_vazirani(circuit: Circuit) -> Explorer:
    """Choose a secret by slider or bit by bit, and see what ``circuit(oracle)`` finds."""
    length = slider("Length n", 4, 1, _LONGEST_SECRET)
    secret = slider("Secret s", 0b1011, 0, 2**length.value - 1)
    toggles = {f"bit {wire}": toggle() for wire in range(_LONGEST_SECRET)}
    stage, run = stage_slider(at_end=True), _runner(circuit)

    def react(moved: str) -> None:
        n = length.value
        if moved == "length":
            kept = secret.value % 2**n
            with secret.hold_sync():
                secret.max, secret.value = 2**n - 1, kept
        elif moved in toggles:
            secret.value = int("".join(str(int(t.value)) for t in toggles.values())[:n], 2)
        bits = to_bits(secret.value, n)
        for wire, control in enumerate(toggles.values()):
            control.value = wire < n and bits[wire] == "1"
            control.layout.visibility = "visible" if wire < n else "hidden"
            label_toggle(control, f"s{chr(ord('₀') + wire)}")

    def scene() -> Scene:
        bits = to_bits(secret.value, length.value)
        result = run(BooleanFunction.from_secret(bits))
        chances = result.final_probabilities(len(bits))
        likeliest = int(chances.round(9).argmax())
        found, chance = to_bits(likeliest, len(bits)), number(chances[likeliest]).text
        verdict = "recovered" if found == bits and chance == "1" else "not recovered"
        heading = f"Secret {bits}. Measured {found} with probability {chance}: {verdict}."
        return with_heading(result.scene(stage, opened=True, height=280), heading)

    react("secret")
    return Explorer([{"length": length, "secret": secret}, toggles, {"stage": stage}], scene, react)


def _runner(circuit: Circuit) -> Callable[[BooleanFunction], Run]:
    """Simulates only when the function changes, not when the stage does."""
    return lru_cache(maxsize=1)(lambda f: Run(circuit, Oracle(f)))
