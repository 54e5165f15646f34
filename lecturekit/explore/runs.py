"""What explorers may say of a circuit: its states, its answer, and the parts that qubits play."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..boolean.function import BooleanFunction
from ..caching import cache
from ..quantum.operations import OracleCall
from ..quantum.oracle import Oracle
from ..quantum.states import Vector, qubit_count, split_product
from ..quantum.tracing import Circuit, record, states_of
from ..quantum.wrappers import peel
from ..views.numerals import denoised_probabilities

Wires = tuple[Hashable, ...]


class Run:
    """``circuit(*args, **kwargs)``, recorded and simulated. `states` has one for each stage."""

    def __init__(self, circuit: Circuit, /, *args: Any, **kwargs: Any) -> None:
        self.recording = record(circuit, *args, **kwargs)
        self.states = states_of(self.recording)

    @cached_property
    def oracle_call(self) -> OracleCall | None:
        """The circuit's first query, if it makes one."""
        cores = (peel(gate).core for gate in self.recording.gates)
        return next((core for core in cores if isinstance(core, OracleCall)), None)

    @cached_property
    def register(self) -> Wires:
        """The qubits of interest: those measured, if only some are, or else an oracle's inputs."""
        if 0 < len(self.recording.measured) < len(self.recording.wires):
            return self.recording.measured
        call = self.oracle_call
        return call.inputs if call else self.recording.wires

    @cached_property
    def qubit_names(self) -> list[str]:
        """The names control and target if two qubits play just those parts, or else numbers."""
        wires = self.recording.wires
        joint = [peel(gate) for gate in self.recording.gates if len(gate.wires) > 1]
        controls = {tuple(wire for wire, _ in gate.controls) for gate in joint if gate.core.wires}
        if len(wires) == 2 and controls == {wires[:1]}:
            return ["control", "target"]
        return [f"qubit {wire}" for wire in wires]

    def answer_wires(self, n: int) -> Wires:
        """The qubits that hold an n-bit answer, in the order in which the circuit reads them."""
        read = self.recording.measured or self.recording.wires
        if len(read) > n:
            call = self.oracle_call
            inputs = call.inputs if call else self.recording.wires[:n]
            read = tuple(wire for wire in inputs if wire in read)
        if len(read) != n:
            raise ValueError(f"The answer has {n} bits, but the circuit measures qubits {read}.")
        return read

    def final_probabilities(self, n: int) -> NDArray[np.float64]:
        """The probability of each n-bit answer, in the basis that the circuit measures."""
        final = self._with_first(self.answer_wires(n), self.measured_state())
        return denoised_probabilities((np.abs(final) ** 2).reshape(2**n, -1).sum(axis=1))

    def measured_state(self) -> Vector:
        """The last state, in the basis that the circuit measures."""
        stages, measurements = self.recording.stages, self.recording.measurements
        observables = [reading.obs for reading in measurements if reading.obs is not None]
        turns = [gate for observable in observables for gate in observable.diagonalizing_gates()]
        if not turns:
            return self.states[-1]
        if len(measurements) > 1:
            raise ValueError("The circuit measures in several bases. Return one measurement.")
        last = replace(stages[-1], gates=(*stages[-1].gates, *turns))
        return states_of(replace(self.recording, stages=(*stages[:-1], last)))[-1]

    def answer_amplitudes(self, n: int, state: Vector) -> Vector:
        """The part of one of the circuit's states that is on the answer's qubits."""
        factors = self.factors(self.answer_wires(n), state)
        if factors is None:
            raise ValueError(
                "The input qubits are entangled with the others, so they have no amplitudes of "
                "their own. Is the target qubit in |−⟩?"
            )
        return factors[0]

    def factors(self, wires: Wires, state: Vector) -> tuple[Vector, Vector] | None:
        """The states of these qubits and of the rest, or None if the two are entangled."""
        return split_product(self._with_first(wires, state), len(wires))

    def _with_first(self, wires: Wires, state: Vector) -> Vector:
        """The state with its qubits reordered, so that these come first."""
        axes = [self.recording.wires.index(wire) for wire in wires]
        return np.moveaxis(state.reshape([2] * qubit_count(state)), axes, range(len(axes))).ravel()


def runner(circuit: Circuit) -> Callable[[BooleanFunction], Run]:
    """Return a function that runs ``circuit(Oracle(f))`` if f is new or a cell has been run."""
    memory: Callable[[], dict[BooleanFunction, Run]] = cache(dict)

    def run(f: BooleanFunction) -> Run:
        last = memory()
        if f not in last:
            last.clear()
            last[f] = Run(circuit, Oracle(f))
        return last[f]

    return run
