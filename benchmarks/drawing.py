"""Times the processor's work for each explorer's move, and for the largest pictures.

The peer is another checkout of lecturekit, and both run its lectures. Prints a Markdown table.
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pennylane as qp
from IPython.core.formatters import DisplayFormatter
from ipywidgets import Button
from lecture_explorers import explorer_sources

import lecturekit as lk

MOVES = 12


def seconds(work: Callable[[], object]) -> float:
    began = time.process_time()
    work()
    return time.process_time() - began


def moves(controls: list[Any]) -> Iterator[Callable[[], object]]:
    """Yield a step of each control in turn, round and round."""
    while True:
        for control in controls:
            if isinstance(control, Button):
                yield control.click
            elif hasattr(control, "options"):
                yield partial(setattr, control, "index", (control.index + 1) % len(control.options))
            elif hasattr(control, "max"):
                value = control.value + control.step
                yield partial(
                    setattr, control, "value", control.min if value > control.max else value
                )
            elif isinstance(control.value, bool):
                yield partial(setattr, control, "value", not control.value)


def explorer_times(checkout: Path) -> Iterator[tuple[str, float]]:
    for number in range(19):
        for name, definitions, call in explorer_sources(checkout, number):
            names: dict[str, Any] = {}
            exec(definitions, names)
            explorer = eval(call, names)
            assert explorer.screen  # which makes it draw
            steps = moves(list(explorer.controls.values()))
            yield name, statistics.mean(seconds(next(steps)) for _ in range(MOVES))


def largest_pictures(seed: int) -> dict[str, Callable[[], object]]:
    rng = np.random.default_rng(seed)
    state = np.exp(1j * rng.uniform(0, 6, 2**20)) / 2**10
    wires = [rng.permutation(16)[:2].tolist() for _ in range(200)]
    f = lk.BooleanFunction.from_table(rng.integers(2, size=256))
    x, places = np.arange(10_000), rng.uniform(size=300) + 1j * rng.uniform(size=300)
    return {
        "2²⁰ amplitudes": lambda: lk.plot_amplitudes(state.real * 2**0.5),
        "1,024 complex amplitudes": lambda: lk.plot_amplitudes(state[:1024] * 32),
        "16 spheres": lambda: lk.plot_bloch(state[: 2**16] * 4),
        "200 gates on 16 wires": lambda: lk.plot_circuit(lambda: [*map(qp.CNOT, wires)] and None),
        "A 16 × 16 matrix": lambda: lk.plot_matrix(state[:256].reshape(16, 16) * 256),
        "256 terms": lambda: lk.plot_interference(f, "0" * 8),
        "10,000 points": lambda: lk.plot_curves(x, points={"y": np.sin(x / 999 + seed)}),
        "A sketch of 300 arrows": lambda: lk.sketch("a", arrows=[(0, at) for at in places]),
    }


def picture_times() -> Iterator[tuple[str, float]]:
    """Each is made and then written in every form that a notebook stores."""
    show: Any = DisplayFormatter().format
    for name in largest_pictures(0):
        makers = [largest_pictures(seed)[name] for seed in range(3)]
        yield name, statistics.median(seconds(partial(lambda f: show(f()), f)) for f in makers)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("against", type=Path, metavar="CHECKOUT")
    parser.add_argument("--measure", action="store_true", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    rival = arguments.against.resolve()
    if arguments.measure:
        os.chdir(rival / "notebooks")
        print(json.dumps([*explorer_times(rival), *picture_times()]))
        return
    command = [sys.executable, __file__, str(rival), "--measure"]
    ours, theirs = (
        json.loads(
            subprocess.check_output(
                command, env=os.environ | {"PYTHONPATH": str(root)}
            ).splitlines()[-1]
        )
        for root in (Path(__file__).resolve().parents[1], rival)
    )
    print("| Work | This checkout | The other | Share |\n" + "| --- " * 4 + "|")
    for (name, mine), (_, other) in zip(ours, theirs, strict=True):
        print(f"| {name} | {1000 * mine:.1f} ms | {1000 * other:.1f} ms | {mine / other:.2f} |")


if __name__ == "__main__":
    main()
