"""The same work done with other tools, each in the quickest way we found for it.

Every function starts from a truth table or a text, as ours do. Qiskit and Qulacs call the least
significant bit qubit 0, so their arrays are indexed just like ours.
"""

from typing import Any

import numpy as np
import pennylane as qp
import qulacs
from numpy.typing import NDArray
from qiskit import QuantumCircuit, transpile
from qiskit.circuit.library import DiagonalGate, PhaseOracleGate
from qiskit_aer import AerSimulator

import lecturekit as lk

Array = NDArray[Any]


def pennylane_deutsch_jozsa(f: lk.BooleanFunction) -> Array:
    """One MultiControlledX for each marked input."""

    def circuit() -> Any:
        qp.X(f.n)
        for wire in range(f.n + 1):
            qp.H(wire)
        for x in f.marked:
            qp.MultiControlledX(wires=range(f.n + 1), control_values=[int(bit) for bit in x])
        for wire in range(f.n):
            qp.H(wire)
        return qp.probs(range(f.n))

    return np.asarray(qp.QNode(circuit, qp.device("default.qubit"), diff_method=None)())


def aer_deutsch_jozsa(f: lk.BooleanFunction) -> Array:
    """DiagonalGate, which Aer runs natively, so nothing is transpiled."""
    circuit = QuantumCircuit(f.n)
    circuit.h(range(f.n))
    circuit.append(DiagonalGate((1.0 - 2 * f.table).tolist()), range(f.n))
    circuit.h(range(f.n))
    circuit.save_probabilities()
    result = AerSimulator(method="statevector").run(circuit, shots=1).result()
    return np.asarray(result.data()["probabilities"])


def qulacs_deutsch_jozsa(f: lk.BooleanFunction) -> Array:
    """DiagonalMatrix between two layers of H."""
    state = qulacs.QuantumState(f.n)
    for gate in [*_qulacs_layer(f.n), _qulacs_diagonal(f), *_qulacs_layer(f.n)]:
        gate.update_quantum_state(state)
    return np.asarray(abs(state.get_vector()) ** 2)


def pennylane_grover(f: lk.BooleanFunction, rounds: int) -> Array:
    """GroverOperator, lent our phase oracle because PennyLane's own are slower at this size."""

    def circuit() -> Any:
        for wire in range(f.n):
            qp.H(wire)
        for _ in range(rounds):
            lk.Oracle(f).phase(range(f.n))
            qp.GroverOperator(range(f.n))
        return qp.probs(range(f.n))

    return np.asarray(qp.QNode(circuit, qp.device("default.qubit"), diff_method=None)())


def qulacs_grover(f: lk.BooleanFunction, rounds: int) -> Array:
    """StateReflection, with a controlled sign for each marked input if they are few."""
    state = qulacs.QuantumState(f.n)
    for gate in _qulacs_layer(f.n):
        gate.update_quantum_state(state)
    marked = np.flatnonzero(f.table)
    few = len(marked) < 1000
    gates = [_qulacs_sign(x, f.n) for x in marked.tolist()] if few else [_qulacs_diagonal(f)]
    gates.append(qulacs.gate.StateReflection(state.copy()))
    for gate in gates * rounds:
        gate.update_quantum_state(state)
    return np.asarray(abs(state.get_vector()) ** 2)


def qiskit_oracle(expression: str, variables: list[str]) -> Any:
    """The definition of a PhaseOracleGate, which is what makes it ready to run."""
    return PhaseOracleGate(expression, var_order=variables[::-1]).definition


def signs_of_qiskit_oracle(oracle: Any) -> Array:
    """The diagonal of such a definition, found by running it on the uniform state."""
    circuit = QuantumCircuit(oracle.num_qubits)
    circuit.h(range(oracle.num_qubits))
    circuit.compose(oracle, inplace=True)
    simulator = AerSimulator(method="statevector")
    circuit = transpile(circuit, simulator, optimization_level=0)
    circuit.save_statevector()
    state = simulator.run(circuit, shots=1).result().get_statevector()
    return np.asarray(np.asarray(state) * 2 ** (oracle.num_qubits / 2))


def _qulacs_layer(n: int) -> list[Any]:
    return [qulacs.gate.H(qubit) for qubit in range(n)]


def _qulacs_diagonal(f: lk.BooleanFunction) -> Any:
    return qulacs.gate.DiagonalMatrix(list(range(f.n)), (1 - 2 * f.table).astype(complex))


def _qulacs_sign(x: int, n: int) -> Any:
    gate = qulacs.gate.DenseMatrix(0, np.diag([1, -1] if x % 2 else [-1, 1]))
    for qubit in range(1, n):
        gate.add_control_qubit(qubit, x >> qubit & 1)
    return gate
