"""What a circuit is asked to do with one box: map states to states, or give a reading."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from ..boolean.bits import bit_strings
from ..quantum.states import first_phase, qubit_count, split_product
from ..views.kets import Ket, ket
from .circuits import TOLERANCE, Matrix, split_off
from .result import Mistake


@dataclass(frozen=True)
class Maps:
    """Each row of `inputs` must become that row of `outputs`.

    One phase common to all rows is forgiven, unless the goal is `exact`.
    """

    inputs: Matrix
    outputs: Matrix
    label: str = ""
    hidden: Matrix | None = None
    exact: bool = False

    def is_met(self, finals: Matrix) -> bool:
        """Whether these final states are the ones asked for."""
        return not self._wrong_rows(finals).size

    def mistake(self, finals: Matrix) -> Mistake:
        """The first input that goes wrong, with both of its outputs."""
        row = self._wrong_rows(finals)[0]
        states = [self.inputs, self.outputs, finals]
        message = "Your circuit gives the wrong state."
        if not self.exact and not self._misses(finals, self._phases(finals))[row]:
            # Alone, this input is off by a global phase. A superposition shows why that matters.
            shown = [(rows[0] + rows[row]) / np.sqrt(2) for rows in states]
            message = "Your circuit gets a relative phase wrong."
        else:
            shown = [rows[row] for rows in states]
        kets = dict(zip(["Input", "Expected", "Yours"], map(ket, shown), strict=True))
        return Mistake(message, _given(self.label) | kets, self._phase_slip(finals))

    def _phases(self, finals: Matrix) -> Matrix:
        overlaps = np.sum(self.outputs.conj() * finals, axis=1, keepdims=True)
        return np.asarray(np.exp(1j * np.angle(overlaps)))

    def _misses(self, finals: Matrix, phase: Matrix | complex) -> Matrix:
        return np.asarray(np.abs(finals - phase * self.outputs).max(axis=1) > TOLERANCE)

    def _wrong_rows(self, finals: Matrix) -> np.typing.NDArray[np.intp]:
        return np.flatnonzero(self._misses(finals, 1 if self.exact else self._phases(finals)[0]))

    def _phase_slip(self, finals: Matrix) -> str:
        if not self._misses(finals, -1).any():
            return (
                "the overall sign. Every output is minus what it should be, and here that counts."
            )
        if not self._misses(finals, self._phases(finals)[0]).any():
            return "a global phase. All else is right, but here the phase counts."
        return ""


@dataclass(frozen=True)
class Reads:
    """From the one row of `inputs`, the first wires must read one of `outcomes` with `chance`."""

    inputs: Matrix
    outcomes: Collection[str]
    label: str = ""
    hidden: Matrix | None = None
    chance: float = 1.0

    def is_met(self, finals: Matrix) -> bool:
        """Whether this final state gives the outcomes with the chance asked for."""
        return abs(self._chance_in(finals[0]) - self.chance) < TOLERANCE

    def mistake(self, finals: Matrix) -> Mistake:
        """The reading that was wanted, beside the state that the circuit leaves."""
        width = self._width
        wires = "Wire 0" if width == 1 else f"Wires 0 {'and' if width == 2 else 'to'} {width - 1}"
        others = [bits for bits in bit_strings(width) if bits not in self.outcomes]
        expected: str | Ket
        if len(self.outcomes) == 1:
            (wanted,) = self.outcomes
            expected = (
                ket(wanted) if self.chance == 1 else f"{wanted} with chance {self.chance:.3f}"
            )
        elif len(others) == 1:
            wanted = expected = f"anything but {others[0]}"
        else:
            wanted = expected = " or ".join(sorted(self.outcomes))
        how_often = "certainty" if self.chance == 1 else f"chance {self.chance:.3f}"
        message = (
            f"{wires} should read {wanted} with {how_often}, "
            f"but the chance is {_decimal(self._chance_in(finals[0]))}."
        )
        own_state = state_of(finals[0], range(width))
        yours = {"Yours": own_state} if own_state else {"Yours, on all wires": ket(finals[0])}
        return Mistake(message, _given(self.label) | {"Expected": expected} | yours)

    @property
    def _width(self) -> int:
        return len(next(iter(self.outcomes)))

    def _chance_in(self, state: Matrix) -> float:
        rows = state.reshape(2**self._width, -1)[[int(bits, 2) for bits in self.outcomes]]
        return float(np.sum(np.abs(rows) ** 2))


Goal = Maps | Reads


def state_of(state: Matrix, wires: Sequence[int]) -> Ket | None:
    """The state of some wires, or None if they are entangled with the rest."""
    if len(wires) == qubit_count(state):
        return ket(state)
    halves = split_product(split_off(state, wires).ravel(), len(wires))
    if not halves:
        return None
    # The global phase belongs to no wire, and would only distract here.
    own = halves[0]
    return ket(own / first_phase(own[np.abs(own) > TOLERANCE]))


def _given(label: str) -> dict[str, str | Ket]:
    return {"Given": label} if label else {}


def _decimal(chance: float) -> str:
    # Four places, so that a near miss is not rounded up to the chance that was wanted.
    return f"{round(chance, 4):g}"
