import pennylane as qp
import pytest

from lecturekit.boolean.function import BooleanFunction as F
from lecturekit.quantum.oracle import Oracle
from lecturekit.quantum.queries import count_queries

ORACLE = Oracle(F.from_table("01"))


@pytest.mark.parametrize(
    ("body", "queries"),
    [
        (lambda: qp.CNOT([0, 1]), 0),
        (lambda: [ORACLE([0, 1]), ORACLE.phase([0])], 2),
        (lambda: qp.ctrl(qp.adjoint(ORACLE), 2)([0, 1]), 1),
        (lambda: qp.pow(qp.ctrl(ORACLE.phase([0]), 1), -4), 4),
        (lambda: qp.prod(ORACLE.phase([0]), qp.H(0), ORACLE([0, 1])), 2),
        (lambda: qp.cond(qp.measure(2), ORACLE)([0, 1]), 1),
        (lambda: qp.QuantumPhaseEstimation(ORACLE.phase([0]), estimation_wires=[1, 2, 3]), 7),
        (lambda: qp.AmplitudeAmplification(qp.H(0), ORACLE.phase([0]), iters=3), 3),
    ],
)
def test_calls_are_found_wherever_they_are(body, queries):
    @qp.qnode(qp.device("default.qubit"))
    def circuit(repeats, level=1):
        for _ in range(repeats * level):
            body()
        return qp.probs(0)

    assert count_queries(circuit, 1) == queries
    assert count_queries(qp.set_shots(circuit, 10), repeats=3) == 30 * queries
    assert count_queries(circuit, 1, level=2) == 2 * queries


def test_only_qnodes_are_counted():
    with pytest.raises(TypeError, match="Give a QNode"):
        count_queries(print)
