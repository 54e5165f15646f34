"""The explorers' content, drawn the usual way: `ipywidgets.interact` and a new pyplot figure.

These draw at pyplot's default resolution. An explorer's picture is sharp at any.
"""

from collections.abc import Callable
from functools import wraps
from types import FunctionType
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pennylane as qp
from IPython.display import Math, display
from ipywidgets import Image, IntSlider, VBox, interact
from matplotlib.patches import Circle
from pyplot_kit import PyplotKit

import lecturekit as lk

F = lk.BooleanFunction
BAR_SECRET = "10110"


def gates(oracle: lk.Oracle, opened: bool = False) -> None:
    """The Bernstein-Vazirani circuit, which both sides simulate on every move."""
    wires = range(oracle.n + 1)
    qp.X(oracle.n)
    qp.Snapshot("ψ₀")
    for wire in wires:
        qp.H(wire)
    qp.Snapshot("ψ₁")
    if opened:
        for gate in oracle.gates():
            qp.apply(gate)
    else:
        oracle(wires)
    qp.Snapshot("ψ₂")
    for wire in wires:
        qp.H(wire)
    qp.Snapshot("ψ₃")


@qp.qnode(qp.device("default.qubit"))
def chances(oracle: lk.Oracle, noise: float = 0) -> Any:
    """The noise is left out, so that the time is the drawing's and not the simulator's."""
    gates(oracle)
    return qp.probs(range(oracle.n))


@qp.qnode(qp.device("default.qubit"))
def final_state(oracle: lk.Oracle) -> Any:
    gates(oracle)
    return qp.state()


def idle(label: str) -> VBox:
    """The least that any widget takes: a slider that swaps one tiny image for another."""
    slider, image = IntSlider(description=label), Image(format="svg+xml")

    def swap(_change: object = None) -> None:
        size = f'width="9" height="9" id="{slider.value}"'
        image.value = f'<svg xmlns="http://www.w3.org/2000/svg" {size}/>'.encode()

    swap()
    slider.observe(swap, "value")
    return VBox([slider, image])


def stock_bars() -> None:
    """The peer of `lk.explore.noise`: one plot of 32 bars."""

    @interact(wrong=IntSlider(1, 0, 16, description="Corrupted entries"))
    def draw(wrong: int) -> None:
        table = F.from_secret(BAR_SECRET).table.copy()
        table[:wrong] ^= 1
        plt.figure(figsize=(7.6, 2.7))
        _bars(chances(lk.Oracle(F.from_table(table))), "probability")
        plt.show()


def stock_secret(n: int) -> None:
    """The peer of `lk.explore.bernstein_vazirani`: a ket, a circuit, spheres and bars."""

    @interact(secret=IntSlider(11, 0, 2**n - 1, description="Secret s"))
    def draw(secret: int) -> None:
        oracle = lk.Oracle(F.from_secret(secret, n=n))
        state = final_state(oracle)
        display(Math(lk.ket(state, split=n).latex))
        figure = plt.figure(figsize=(7.6, 5))
        qp.draw_mpl(gates, fig=figure, wire_order=range(n + 1))(oracle, opened=True)
        figure.set_size_inches(7.6, 5)
        figure.axes[0].set_position((0, 0.45, 0.6, 0.55))
        for wire in range(n + 1):
            row, column = divmod(wire, 3)
            sphere = plt.axes((0.62 + 0.125 * column, 0.82 - 0.18 * row, 0.12, 0.15))
            x, _, z = lk.bloch_vector(state, wire)
            sphere.add_patch(Circle((0, 0), 1, fill=False))
            sphere.arrow(0, 0, x, z, width=0.06, length_includes_head=True)
            sphere.set(xlim=(-1.1, 1.1), ylim=(-1.1, 1.1), aspect=1, title=f"qubit {wire}")
            sphere.set_axis_off()
        plt.axes((0.08, 0.14, 0.9, 0.28))
        _bars(state[1::2].real, "amplitude")
        plt.show()


def stock_sliders(show: Callable[..., Any], **controls: Any) -> None:
    """The peer of `lk.explore.sliders`: the same `show`, with pyplot for lecturekit's plots."""
    names: dict[str, Any] = show.__globals__ | {"lk": PyplotKit()}
    for name, value in show.__globals__.items():  # the notebook's other functions may draw too
        if isinstance(value, FunctionType) and value.__globals__ is show.__globals__:
            names[name] = FunctionType(value.__code__, names, argdefs=value.__defaults__)
    plain = names[show.__name__]

    @wraps(show)
    def draw(**values: Any) -> None:
        drawings, caption = plain(**values)
        print(caption)
        figure = plt.figure(figsize=(7.6, 1 + 1.7 * len(drawings)))
        for row, drawing in enumerate(drawings, 1):
            drawing(figure.add_subplot(len(drawings), 1, row))
        plt.show()

    interact(draw, **controls)


def _bars(heights: Any, name: str) -> None:
    places, n = np.arange(len(heights)), len(heights).bit_length() - 1
    labelled = places if n <= 5 else places[:: len(places) // 4]
    plt.bar(places, heights)
    plt.xticks(labelled, [f"|{x:0{n}b}⟩" for x in labelled], rotation=90 * (n <= 5))
    plt.ylabel(name)
