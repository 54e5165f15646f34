import pennylane as qp
import pytest

from lecturekit.boolean.bits import bit_strings
from lecturekit.boolean.function import BooleanFunction as F
from lecturekit.quantum.oracle import Oracle


def table(oracle):
    return "".join(str(oracle.query(x)) for x in bit_strings(oracle.n))


def test_the_gates_of_an_oracle_give_it_back():
    for entries in bit_strings(4):
        gates = Oracle(F.from_table(entries)).gates()
        oracle = Oracle.from_circuit(lambda gates=gates: [qp.apply(gate) for gate in gates], n=2)
        assert table(oracle) == entries


def test_any_gates_will_do_if_they_add_up():
    def circuit(wires):
        *inputs, target = wires
        qp.X(inputs[1])
        qp.H(target)
        qp.Snapshot("halfway")
        qp.CCZ(wires)
        qp.H(target)
        qp.X(inputs[1])

    assert table(Oracle.from_circuit(circuit, n=2)) == "0010"


@pytest.mark.parametrize(
    ("circuit", "message"),
    [
        (lambda: qp.CNOT([1, 0]), r"\|01⟩\|0⟩ into \|11⟩\|0⟩, which changes the input"),
        (lambda: qp.CNOT([2, 0]), r"\|00⟩\|1⟩ into \|10⟩\|1⟩"),
        (lambda: qp.CZ([0, 2]), r"\|10⟩\|1⟩ into −\|10⟩\|1⟩"),
        (lambda: qp.CH([1, 2]), r"\|01⟩\|0⟩ into a superposition"),
        (lambda: qp.CY([0, 2]), r"\|10⟩\|0⟩ into \|10⟩\|1⟩ with a phase of 0.5π"),
        (lambda: qp.GlobalPhase(1e-4), r"\|00⟩\|0⟩ .* phase"),
        (lambda: qp.CNOT([0, 3]), "only the wires 0 to 2"),
        (lambda: qp.measure(0), "reversible gates"),
        (lambda: qp.BitFlip(0.1, 0), "reversible gates"),
        (lambda: qp.RX([0.0, 0.0], 0), "batch"),
    ],
)
def test_the_smallest_offending_input_is_named(circuit, message):
    with pytest.raises(ValueError, match=message):
        Oracle.from_circuit(circuit, n=2)


def test_bad_arguments():
    with pytest.raises(TypeError, match="list of wires or nothing"):
        Oracle.from_circuit(lambda inputs, target: None, n=2)
    with pytest.raises(TypeError, match="applies gates"):
        Oracle.from_circuit([qp.X(1)], n=1)
    with pytest.raises(ValueError, match="at most 24"):
        Oracle.from_circuit(lambda: None, n=40)
