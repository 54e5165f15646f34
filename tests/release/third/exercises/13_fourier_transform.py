"""Exercises on the quantum Fourier transform."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
import pennylane as qp
from numpy.typing import NDArray
from pennylane.operation import Operator
from scipy.sparse import csr_array

from lecturekit.authoring import (
    Attempt,
    Goal,
    Maps,
    Reads,
    SealedGate,
    Trial,
    acts_as,
    acts_like,
    circuit,
    exercise,
    gates_on_at_most,
    number,
    rows,
)


def _fourier_basis(n: int) -> NDArray[Any]:
    """Return the matrix of the quantum Fourier transform, whose row k is the Fourier state k."""
    return np.fft.ifft(np.eye(2**n), norm="ortho")


@exercise(
    number(
        5,
        {
            11: "the sign. Adding a multiplies the Fourier state k by ω to the power −ka, not ka.",
            15: "that state gets this factor from adding 1, and here we add 3.",
            -11: "that is the right state, but name it by a number from 0 to 15.",
        },
    ),
    hint="The factor is the root of unity ω itself. What is the eigenvalue of the Fourier basis "
    "state k, as a power of ω?",
    second_hint="Powers of ω repeat after 16 steps, so the two exponents need only be congruent "
    "modulo 16. Mind the minus sign.",
)
def which_wave() -> int:
    """The eigenvalue is ω to the power −3k, so −3k must be 1 modulo 16. That makes 3k one less
    than a multiple of 16, and 15 is the first such number.
    """
    return 5


def _adder_trials() -> Iterator[Trial]:
    for n in (2, 3, 4, 5, 6, 1):
        basis = _fourier_basis(n)
        for a in [*range(1, 2**n), 0] if n <= 4 else (1, 13, 22, 2**n - 1):
            goal = Maps(basis, np.roll(basis, -a, axis=0), f"a = {a}, n = {n}")
            yield Trial(n, [goal], n, arguments=(a, n), label=goal.label)


def _turned_backwards(a: int, n: int) -> None:
    for wire in range(n):
        qp.PhaseShift(-np.pi * a / 2**wire, wire)


def _turned_in_reverse(a: int, n: int) -> None:
    for wire in range(n):
        qp.PhaseShift(np.pi * a / 2**wire, n - 1 - wire)


def _turned_by_turns(a: int, n: int) -> None:
    for wire in range(n):
        qp.PhaseShift(a / 2 ** (wire + 1), wire)


@exercise(
    circuit(
        _adder_trials,
        gates_on_at_most(1),
        [
            acts_like(_turned_backwards, "the phases turn the wrong way, which subtracts a."),
            acts_like(
                _turned_in_reverse, "the qubits are in reverse order. Qubit 0 turns fastest."
            ),
            acts_like(_turned_by_turns, "the angles are in turns, but a gate takes radians."),
        ],
    ),
    hint="How far does each qubit's relative phase move when k goes up by 1? Does that "
    "depend on k?",
    second_hint="Work out the extra turn of qubit 0, qubit 1 and qubit 2, and find the pattern. "
    "PhaseShift wants radians, and a whole turn is 2π.",
)
def turn_the_dials(a: int, n: int) -> None:
    """The relative phase of qubit j is k/2^(j+1) of a turn, so it must move on by a/2^(j+1),
    whatever k is. The carries take care of themselves, since a whole turn does not show. This is
    Draper's adder.
    """
    for wire in range(n):
        turns = a / 2 ** (wire + 1)
        qp.PhaseShift(2 * np.pi * turns, wire)


def _swaps(n: int) -> list[Operator]:
    return [qp.SWAP([wire, n - 1 - wire]) for wire in range(n // 2)]


def _inverse(n: int) -> Operator:
    return qp.adjoint(qp.QFT(range(n)))


def _before_the_swaps(n: int, phase: Callable[..., Operator] = qp.ControlledPhaseShift) -> None:
    for wire in range(n):
        qp.H(wire)
        for control in range(wire + 1, n):
            phase(np.pi / 2 ** (control - wire), [control, wire])


def _buggy_fourier(n: int) -> None:
    _before_the_swaps(n)
    for wire in range(n):
        if wire != n - 1 - wire:
            qp.SWAP([wire, n - 1 - wire])


def _with_crz(n: int, order: int = 1) -> None:
    _before_the_swaps(n, lambda angle, wires: qp.CRZ(angle, wires[::order]))
    _swaps(n)


def _fourier_trials() -> Iterator[Trial]:
    for n in (2, 3, 4, 5, 6, 7, 1):
        goal = acts_as(_fourier_basis(n), f"n = {n}")
        yield Trial(n, [goal], n, arguments=(n,), label=goal.label)


_CRZ = "CRZ in place of ControlledPhaseShift. It kicks an extra phase back to its control."


@exercise(
    circuit(
        _fourier_trials,
        gates_on_at_most(2),
        [
            acts_like(
                _buggy_fourier, "the swaps are left out, or cancel: the qubits end reversed."
            ),
            acts_like(_inverse, "this is the inverse Fourier transform. Every angle is negated."),
            acts_like(_with_crz, _CRZ),
            acts_like(partial(_with_crz, order=-1), _CRZ),
        ],
        buggy=_buggy_fourier,
    ),
    hint="Draw it with lk.plot_circuit(fix_fourier, 4), and count each kind of gate.",
    second_hint="The equal superposition looks the same in any order of the qubits, so the "
    "author's test could not see where they end up. Follow qubit 0 through the last loop.",
)
def fix_fourier(n: int) -> None:
    """The last loop met each pair of qubits from both ends, and so swapped it twice, which is
    the same as leaving the swaps out. It must stop halfway.
    """
    for wire in range(n):
        qp.H(wire)
        for control in range(wire + 1, n):
            qp.ControlledPhaseShift(np.pi / 2 ** (control - wire), wires=[control, wire])
    for wire in range(n // 2):
        qp.SWAP([wire, n - 1 - wire])


def _slope_trials(added: Callable[[Any, int, int], Any]) -> Iterator[Trial]:
    """Yield the trials of reading s from an oracle that adds ``added(x, s, c)`` to its target."""
    for n in (2, 3, 4, 5, 6, 1):  # one qubit comes last, since it hides both sign and order
        size, goals = 2**n, []
        inputs = np.arange(size * size)
        x, y = divmod(inputs, size)
        for s in range(size) if n <= 4 else (1, 6, 19, size - 3):
            c = (s * s + s // 2 + 1) % size
            images = size * x + (y + added(x, s, c)) % size
            oracle = csr_array((np.ones(len(inputs)), (images, inputs)))
            goals.append(Reads(rows("00" * n), {format(s, f"0{n}b")}, f"s = {s}, c = {c}", oracle))
        yield Trial(2 * n, goals, n, SealedGate(2 * n, 1, "U_f"), (n,), f"n = {n}")


def _ends_with(gates: Callable[[int], list[Operator]], slip: str) -> Callable[[Attempt, Goal], str]:
    """Name the slip if the circuit is mended by trading these last gates for the inverse QFT."""

    def diagnosis(attempt: Attempt, _: Goal) -> str:
        n = attempt.trial.register
        undone = [qp.adjoint(gate) for gate in reversed(gates(n))]
        return "" if attempt.between([], [*undone, _inverse(n)]).first_miss() else slip

    return diagnosis


def _poor_target(attempt: Attempt, goal: Goal) -> str:
    k = attempt.target_among(_fourier_basis(attempt.trial.register), goal)
    if k is None:
        return "the target is not a Fourier basis state at the query, so it keeps a record of x."
    if k % 2 == 0:
        return (
            f"the target is the Fourier basis state {k}, and an even k kicks back only part of s."
        )
    return ""


_NEGATED = (
    "you read N − s. Either the Fourier transform is taken for its inverse, "
    "or the target's k has the wrong sign."
)
_MISREADINGS = [
    _ends_with(lambda n: [qp.QFT(range(n))], _NEGATED),
    _ends_with(
        lambda n: [_inverse(n), *_swaps(n)],
        "the swaps are left out: your bits are right, but reversed.",
    ),
    _ends_with(
        lambda n: [qp.QFT(range(n)), *_swaps(n)],
        f"the swaps are left out, which reverses the bits, and {_NEGATED}",
    ),
    _ends_with(
        lambda n: [*_swaps(n), _inverse(n)],
        "the swaps are left out before the phases are read, so each qubit is taken for another.",
    ),
    _ends_with(
        lambda n: [qp.H(wire) for wire in range(n)],
        "Hadamards read only signs. Other phases need the inverse Fourier transform.",
    ),
    _ends_with(
        lambda n: [], "the inputs hold the Fourier basis state s, but nothing turns it into |s⟩."
    ),
    _poor_target,
]


@exercise(
    circuit(lambda: _slope_trials(lambda x, s, c: -s * x - c), diagnoses=_MISREADINGS),
    hint="With the target in the Fourier basis state k, what factor does the input x get? "
    "Which part of it is the same for every x?",
    second_hint="Adding a has the eigenvalue ω to the power −ka, and this oracle subtracts. Which "
    "k leaves the inputs in the Fourier basis state s?",
)
def slope_of_a_line(box: SealedGate, n: int) -> None:
    """On the Fourier basis state k, subtracting sx + c kicks back ω to the power k(sx + c). So
    choose k = 1, which is a 1 on the last qubit. The part with c is a global phase, the rest is
    the Fourier basis state s, and the inverse Fourier transform turns that into |s⟩.
    """
    inputs, target = list(range(n)), list(range(n, 2 * n))
    for wire in inputs:
        qp.H(wire)
    qp.X(target[-1])
    qp.QFT(target)
    box(inputs + target)
    qp.adjoint(qp.QFT(inputs))


def _square_kept(box: SealedGate, n: int, again: int = 0) -> None:
    """Apply the circuit for a line, with the square's phase put on `again` more times."""
    for wire in range(n):
        qp.H(wire)
        qp.X(n + wire)
    qp.QFT(range(n, 2 * n))
    box(range(2 * n))
    qp.DiagonalQubitUnitary(np.exp(2j * np.pi * again * np.arange(2**n) ** 2 / 2**n), range(n))
    _inverse(n)


_SQUARE_LEFT = "the square is kicked back too, and it must be removed before s can be read."
_SQUARE_DOUBLED = "your phases have the wrong sign: they add a second square to the oracle's own."


@exercise(
    circuit(
        lambda: _slope_trials(lambda x, s, c: x * x + s * x + c),
        diagnoses=[
            *_MISREADINGS,
            acts_like(_square_kept, _SQUARE_LEFT),
            acts_like(partial(_square_kept, again=1), _SQUARE_DOUBLED),
        ],
    ),
    hint="Write down the phase that is kicked back to |x⟩. Which factor of it is no secret?",
    second_hint="You can take the square off again without a query. Write x as a sum of its bits "
    "times their place values, and square it. Each term involves one qubit or two. Which gates "
    "give a phase just when those qubits are 1?",
)
def slope_under_a_square(box: SealedGate, n: int) -> None:
    """A target in the Fourier basis state N − 1 kicks back ω to the power x² + sx + c. We know the
    square, so we cancel it. With place values v, it is the sum of v² for each qubit that is 1, and
    of 2vv′ for each pair of such qubits: a phase shift for each qubit, and a controlled one for
    each pair. What is left is the Fourier basis state s.
    """
    inputs, target = list(range(n)), list(range(n, 2 * n))
    for wire in inputs:
        qp.H(wire)
    for wire in target:
        qp.X(wire)
    qp.QFT(target)
    box(inputs + target)
    step = 2 * np.pi / 2**n
    values = [2 ** (n - 1 - wire) for wire in inputs]
    for i in inputs:
        qp.PhaseShift(-step * values[i] ** 2, i)
        for j in range(i):
            qp.ControlledPhaseShift(-step * 2 * values[i] * values[j], wires=[i, j])
    qp.adjoint(qp.QFT(inputs))
