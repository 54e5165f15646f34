"""A game: find what an oracle hides, by classical and quantum queries."""

from dataclasses import dataclass, field

import numpy as np

from ..boolean.bits import bit_strings, to_bits, whole_number
from ..boolean.function import BooleanFunction
from ..quantum.oracle import Oracle
from ..quantum.queries import queries_in
from ..quantum.tracing import Circuit
from ..views.pictures import Picture, picture_of
from ..views.shapes import Polygon, Shape, Text, rectangle
from ..views.style import FULL_WIDTH
from ..views.text import counted
from .controls import bit_field, button, menu, submitting, typed_bits
from .explorer import Explorer
from .runs import Run
from .scenes import Scene


@dataclass
class _Game:
    oracle: Oracle
    truth: str
    answers: dict[str, int] = field(default_factory=dict)
    quantum_queries: int = 0
    outcome: str | None = None
    guess: str | None = None


def mystery_box(
    circuit: Circuit, hidden: str = "secret", n: int = 4, seed: int | None = None
) -> Explorer:
    """Guess what an oracle hides, from as many classical queries as you like, and one quantum run.

    Args:
        circuit: Called as ``circuit(oracle)`` for the quantum query. Its inputs are measured once.
        hidden: "secret" hides a string s, and "function" whether f is constant or balanced.
        n: The number of input bits, from 1 to 4.
        seed: Gives the same oracles every time. Without one, every game is new.

    >>> def circuit(oracle):
    ...     inputs = range(oracle.n)
    ...     for wire in inputs:
    ...         qp.H(wire)
    ...     oracle.phase(inputs)
    ...     for wire in inputs:
    ...         qp.H(wire)
    >>> game = lk.explore.mystery_box(circuit, seed=0)
    >>> game.controls["quantum"].click()
    >>> game.scene.picture.alt.split(". ")[-1]
    'The quantum query measured 1101.'
    """
    if hidden not in ("secret", "function"):
        raise ValueError(f"The oracle hides a 'secret' or a 'function', not {hidden!r}.")
    zeros = "0" * whole_number(n, "The number of inputs n", 1, 4)
    kinds = {kind: kind for kind in ("constant", "balanced")}
    x = submitting(bit_field("Input x", zeros))
    label = "Your guess"
    guess = submitting(bit_field(label, zeros)) if hidden == "secret" else menu(label, kinds)
    controls = {
        "x": x,
        "classical": button("Classical query"),
        "quantum": button("Quantum query"),
        "guess": guess,
        "reveal": button("Check my guess"),
        "new": button("New oracle"),
    }
    random = np.random.default_rng(seed)
    game = _new_game(hidden, n, random)

    def react(moved: str) -> None:
        nonlocal game
        if moved == "new":
            game = _new_game(hidden, n, random)
        elif game.guess is not None:
            return
        elif moved == "classical":
            bits = typed_bits(x, n, n)
            game.answers[bits] = int(game.oracle.query(bits))
        elif moved == "quantum" and game.outcome is None:
            run = Run(circuit, game.oracle)
            game.outcome = to_bits(random.choice(2**n, p=run.final_probabilities(n)), n)
            game.quantum_queries = queries_in(run.recording.gates)
        elif moved == "reveal":
            game.guess = typed_bits(guess, n, n) if hidden == "secret" else guess.value

    def scene() -> Scene:
        over = game.guess is not None
        controls["classical"].disabled = controls["reveal"].disabled = over
        controls["quantum"].disabled = over or game.outcome is not None
        return Scene(_caption(game, hidden), _scoreboard(game))

    return Explorer(controls, scene, react)


def _scoreboard(game: _Game) -> Picture:
    """Return the truth table, with a ? for each entry not yet asked, over a tally of queries."""
    inputs, left = bit_strings(game.oracle.n), 80
    step = min(64, (FULL_WIDTH - left - 4) / len(inputs))
    shapes: list[Shape] = [
        Text(left - 10 + 22j, "x", align=1),
        Text(left - 10 + 56j, "f(x)", align=1),
    ]
    for place, bits in enumerate(inputs):
        x, value = left + step * (place + 0.5), game.answers.get(bits)
        fill, color = {0: ("gate", "ink"), 1: ("blue", "paper"), None: ("paper", "grey")}[value]
        shapes.append(Polygon(rectangle(x - step / 2 + 2, 36, x + step / 2 - 2, 76), fill, "faint"))
        shapes += [
            Text(x + 22j, bits),
            Text(x + 56j, "?" if value is None else str(value), 18, color),
        ]
    seen = f", measured {game.outcome}" if game.outcome else ""
    for y, name, count, color, note in (
        (116, "classical", game.oracle.queries, "blue", ""),
        (156, "quantum", game.quantum_queries, "vermillion", seen),
    ):
        lefts = range(left + 2, left + 2 + 24 * min(count, 16), 24)
        shapes += [Polygon(rectangle(x, y - 10, x + 20, y + 10), color, name=name) for x in lefts]
        total = counted(count, "query", "queries") + note
        shapes.append(Text(complex(left - 10, y), name, align=1))
        shapes.append(Text(complex(lefts.stop + 2, y), total, align=0))
    known = ", ".join(f"f({bits}) = {value}" for bits, value in game.answers.items()) or "nothing"
    spent = f"{game.oracle.queries} classical and {game.quantum_queries} quantum"
    alt = f"Known: {known}. Queries: {spent}."
    alt += f" The quantum query measured {game.outcome}." if game.outcome else ""
    return picture_of(FULL_WIDTH, 190, shapes, alt)


def _new_game(hidden: str, n: int, random: np.random.Generator) -> _Game:
    if hidden == "secret":
        secret = to_bits(int(random.integers(2**n)), n)
        return _Game(Oracle(BooleanFunction.from_secret(secret)), secret)
    if random.integers(2):
        f = BooleanFunction.random_balanced(n, seed=int(random.integers(2**31)))
    else:
        f = BooleanFunction.constant(int(random.integers(2)), n)
    return _Game(Oracle(f), f.kind)


def _caption(game: _Game, hidden: str) -> str:
    if game.guess is not None:
        verdict = "Right" if game.guess == game.truth else f"No, not {game.guess}"
        return (
            f"{verdict}: the {hidden} is {game.truth}.\n"
            f"Queries spent: {game.oracle.queries} classical, {game.quantum_queries} quantum."
        )
    n = game.oracle.n
    if hidden == "secret":
        fitting = sum(
            all(BooleanFunction.from_secret(s)(x) == value for x, value in game.answers.items())
            for s in bit_strings(n)
        )
        return (
            f"The oracle computes s·x for a hidden {n}-bit secret s.\n"
            f"Secrets that fit your classical answers: {fitting} of {2**n}."
        )
    settled = len(set(game.answers.values())) == 2 or len(game.answers) > 2 ** (n - 1)
    return (
        f"The oracle computes a function of {n} bits that is constant or balanced.\n"
        f"Your classical answers {'settle which' if settled else 'do not yet settle which'}."
    )
