"""Exercises on checks, syndromes and the repair of errors."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import accumulate, product
from operator import xor

import numpy as np
import pennylane as qp
from numpy.typing import NDArray

import lecturekit as lk
from lecturekit.authoring import (
    Allowed,
    Maps,
    Mistake,
    Trial,
    acts_like,
    circuit,
    does,
    exercise,
    returns,
    rows,
    shown,
)

Matrix = NDArray[np.complex128]

_STEANE_CHECKS = ["IIIZZZZ", "IZZIIZZ", "ZIZIZIZ", "IIIXXXX", "IXXIIXX", "XIXIXIX"]


def _clashes(error: str, check: str) -> int:
    """On how many qubits the two anticommute."""
    return sum("I" not in (a, b) and a != b for a, b in zip(error, check, strict=True))


def _syndrome(error: str, checks: list[str]) -> str:
    return "".join(str(_clashes(error, check) % 2) for check in checks)


def _any_clash(error: str, checks: list[str]) -> str:
    return "".join(str(int(_clashes(error, check) > 0)) for check in checks)


def _any_shared_qubit(error: str, checks: list[str]) -> str:
    shared = [sum("I" not in pair for pair in zip(error, check, strict=True)) for check in checks]
    return "".join(str(count % 2) for count in shared)


def _only_x_and_z(error: str, checks: list[str]) -> str:
    return _syndrome(error.replace("Y", "I"), [check.replace("Y", "I") for check in checks])


_TWO_SIGNS_CANCEL = "a check that meets two minus signs has the eigenvalue +1 again."


def _judge_two_errors(answer: object) -> str:
    error = "YIIIIIY"
    bits = answer.replace(" ", "") if isinstance(answer, str) else ""
    if len(bits) != 6 or set(bits) - {"0", "1"}:
        slip = "" if isinstance(answer, str) else 'a string needs quotation marks, as in "000111".'
        message = f"The answer should be a string of six bits, but it is {shown(answer)}."
        raise Mistake(message, slip=slip)
    if bits == _syndrome(error, _STEANE_CHECKS):
        return "That is the syndrome."
    slips = {
        _any_clash(error, _STEANE_CHECKS): _TWO_SIGNS_CANCEL,
        _syndrome(error.replace("Y", "X"), _STEANE_CHECKS): "a Y is a phase flip as well.",
        _syndrome(error.replace("Y", "Z"), _STEANE_CHECKS): "a Y is a bit flip as well.",
    }
    raise Mistake(f"It is not {bits}.", slip=slips.get(bits, ""))


@exercise(
    _judge_two_errors,
    hint="Take the checks one at a time. Which of the two damaged qubits does each one touch?",
    second_hint="A Y anticommutes with both X and Z, so each damaged qubit that a check touches "
    "gives it a minus sign. What do two minus signs make?",
    is_value=True,
)
def syndrome_of_two_errors() -> str:
    """Signs multiply, so syndromes add modulo 2. Y on qubit 0 gives 001 001, and Y on qubit 6
    gives 111 111. The third and sixth checks meet both errors, and stay quiet. A single Y on
    qubit 5 has the same syndrome, so the repair would blame the wrong qubit.
    """
    return "110110"


def _pauli_cases() -> Iterator[tuple[tuple[str, list[str]], str]]:
    five_qubit_code = ["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"]
    cases = [("XXI", ["ZZI", "IZZ"]), ("III", ["ZZI"]), ("YZ", ["YI", "XI", "ZZ", "XY"])]
    cases += [(error, five_qubit_code) for error in ["XIIII", "IIYII", "IZIIZ", "YXZIY"]]
    cases += [(error, [check]) for error, check in product("IXYZ", repeat=2)]
    rng = np.random.default_rng(18)
    for length, count in [(7, 6), (30, 12), (200, 20)]:
        error, *checks = ("".join(rng.choice(list("IXYZ"), length)) for _ in range(count + 1))
        cases.append((error, checks))
    for error, checks in cases:
        yield (error, checks), _syndrome(error, checks)


@exercise(
    returns(
        _pauli_cases,
        {
            _any_clash: _TWO_SIGNS_CANCEL,
            _any_shared_qubit: "a Pauli gate commutes with itself, so equal letters give no sign.",
            _only_x_and_z: "Y is left out. It anticommutes with both X and Z.",
        },
    ),
    hint="No state is needed. What decides whether a check has the eigenvalue −1 after an error?",
    second_hint="Move the check past the error, one qubit at a time. Which pairs of letters give a "
    "minus sign, and what do several minus signs come to?",
)
def syndrome_from_letters(error: str, checks: list[str]) -> str:
    """A qubit gives a minus sign if the two letters on it differ and neither is I. The bit is the
    parity of the number of such qubits. The work grows only with the length of the strings, which
    is why codes far too large for a state vector can still be studied on a laptop.
    """
    bits = ""
    for check in checks:
        signs = 0
        for a, b in zip(error, check, strict=True):
            if a != "I" and b != "I" and a != b:
                signs += 1
        bits += str(signs % 2)
    return bits


def _trusts_qubit_zero(syndrome: str) -> str:
    return "".join(map(str, accumulate(map(int, syndrome), xor, initial=0)))


def _flip_cases() -> Iterator[tuple[tuple[str], str]]:
    patterns = [x for n in (3, 5, 7) for x in lk.bit_strings(n) if x.count("1") <= n // 2]
    rng = np.random.default_rng(18)
    for n, flips in [(15, 7), (15, 3), (41, 20), (101, 50), (101, 49)]:
        patterns.append("".join(rng.permutation(list("1" * flips + "0" * (n - flips)))))
    for x in patterns:
        yield ("".join(str(int(x[j] != x[j + 1])) for j in range(len(x) - 1)),), x


@exercise(
    returns(
        _flip_cases,
        {_trusts_qubit_zero: "you take it that qubit 0 never flips. It may be the one that did."},
    ),
    hint="Suppose that you knew whether qubit 0 had flipped. What would the first bit of the "
    "syndrome tell you about qubit 1?",
    second_hint="Each syndrome has exactly two explanations, one with qubit 0 flipped and one "
    "without. How are they related, and which is the smaller?",
)
def fewest_flips(syndrome: str) -> str:
    """Suppose that qubit 0 did not flip. Each syndrome bit then says whether the next qubit
    differs from the last, which fixes them all. The only other explanation is the opposite on
    every qubit. Since n is odd, exactly one of the two flips fewer than half of them.
    """
    flips = [0]
    for bit in syndrome:
        flips.append(flips[-1] ^ int(bit))
    if sum(flips) > len(flips) / 2:
        flips = [1 - flip for flip in flips]
    return "".join(str(flip) for flip in flips)


_EIGENVECTORS = {"I": "01", "X": "+-", "Y": "rl", "Z": "01"}  # for +1, then for −1 (but not I)


def _eigenspace(check: str, bit: int) -> Maps:
    """The goal of writing `bit` beside each eigenvector whose eigenvalue is (−1)^bit."""
    labels = []
    for choice in product([0, 1], repeat=len(check)):
        pairs = list(zip(check, choice, strict=True))
        if sum(which for letter, which in pairs if letter != "I") % 2 == bit:
            labels.append("".join(_EIGENVECTORS[letter][which] for letter, which in pairs))
    before, after = (rows(*(f"{label}{end}" for label in labels)) for end in (0, bit))
    return Maps(before, after, f"the check {check}")


def _check_trials() -> Iterator[Trial]:
    for check in ["ZZ", "XX", "Y", "XZ", "IY", "ZIX", "YYZ", "XYIZ", "YXYY", "X"]:
        goals, n = [_eigenspace(check, bit) for bit in (0, 1)], len(check)
        yield Trial(n + 1, goals, n, arguments=(check,), label=f"the check {check}")


def _is_one_qubit_or_cz(gate: qp.operation.Operator) -> bool:
    return len(gate.wires) < 2 or does(gate, qp.CZ(gate.wires[:2]))


def _hadamard_test(y_as: Callable[[list[int]], object]) -> Callable[[str], None]:
    """The test, with something else in place of each controlled Y."""

    def test(check: str) -> None:
        n, controlled = len(check), {"X": qp.CNOT, "Y": y_as, "Z": qp.CZ}
        qp.H(n)
        for wire, letter in enumerate(check):
            if letter != "I":
                controlled[letter]([n, wire])
        qp.H(n)

    return test


def _controlled_minus_y(wires: list[int]) -> None:
    qp.CY(wires)
    qp.Z(wires[0])


def _stays_in_the_new_basis(check: str) -> None:
    _hadamard_test(qp.CY)(check)
    for wire, letter in enumerate(check):
        if letter == "Y":
            qp.adjoint(qp.S(wire))
        if letter in "XY":
            qp.H(wire)


@exercise(
    circuit(
        _check_trials,
        Allowed("one-qubit gates and CZ", _is_one_qubit_or_cz),
        diagnoses=[
            acts_like(_stays_in_the_new_basis, "the change of basis is never undone."),
            acts_like(_hadamard_test(qp.CNOT), "Y is read as if it were X."),
            acts_like(_hadamard_test(_controlled_minus_y), "you read −Y: try the opposite turn."),
        ],
    ),
    hint="CZ reads a Z. Which gates turn the eigenvectors of X, or of Y, into those of Z?",
    second_hint="Change the basis of a data qubit, apply CZ, and change it back. X is HZH, and Y "
    "is SXS†, where S† is qp.adjoint(qp.S(wire)). In a circuit, the rightmost factor comes first.",
)
def check_from_cz(check: str) -> None:
    """Since X = HZH and Y = S(HZH)S†, a controlled X or Y is a CZ between a change of basis and
    its inverse. The changes need no control, because they cancel when the ancilla is 0.
    """
    n = len(check)
    qp.H(n)
    for wire, letter in enumerate(check):
        if letter == "Y":
            qp.adjoint(qp.S(wire))
        if letter in "XY":
            qp.H(wire)
        if letter != "I":
            qp.CZ([n, wire])
        if letter in "XY":
            qp.H(wire)
        if letter == "Y":
            qp.S(wire)
    qp.H(n)


@dataclass(frozen=True)
class _Decodes(Maps):
    """Two inputs must become |0⟩ and |1⟩ on qubit 0, beside any one state of the other qubits."""

    def is_met(self, finals: Matrix) -> bool:
        return self._with_leftovers_of(finals).is_met(finals)

    def mistake(self, finals: Matrix) -> Mistake:
        mistake = self._with_leftovers_of(finals).mistake(finals)
        halves = finals.reshape(2, 2, -1)
        kept = np.array([halves[0, 0], halves[1, 1]])
        overlap = abs(np.vdot(kept[0], kept[1]))
        if np.allclose(np.linalg.norm(kept, axis=1), 1) and overlap < 0.99:
            mistake.slip = (
                "qubit 0 has the right bit, but the other qubits keep a record of it, "
                "which spoils a superposition."
            )
        return mistake

    def _with_leftovers_of(self, finals: Matrix) -> Maps:
        leftovers = max(finals[0].reshape(2, -1), key=np.linalg.norm)
        length = np.linalg.norm(leftovers)
        outputs = np.kron(np.eye(2), leftovers / length) if length > 0.5 else self.outputs
        return Maps(self.inputs, outputs, self.label)


def _decoding_trials() -> Iterator[Trial]:
    damaged = {
        "no error": rows("000", "111"),
        "a flip on qubit 0": rows("100", "011"),
        "a flip on qubit 1": rows("010", "101"),
        "a flip on qubit 2": rows("001", "110"),
    }
    yield Trial(3, [_Decodes(pair, rows("000", "100"), label) for label, pair in damaged.items()])


def _only_undoes_the_encoding() -> None:
    qp.CNOT([0, 1])
    qp.CNOT([0, 2])


@exercise(
    circuit(
        _decoding_trials,
        diagnoses=[
            acts_like(
                _only_undoes_the_encoding,
                "this undoes the encoding, but a flip on qubit 0 is still there.",
            )
        ],
    ),
    hint="Run the encoding circuit backwards on each of the four damaged codewords. What do "
    "qubits 1 and 2 hold then?",
    second_hint="Qubits 1 and 2 can serve as the ancillas. Once they hold a syndrome, only one of "
    "its four values means that qubit 0 is wrong.",
)
def decode_in_place() -> None:
    """Two CNOTs from qubit 0 leave qubits 1 and 2 saying whether each disagreed with it. That is
    a syndrome, the same in both terms, so it is not entangled with the data. Both disagree just
    when qubit 0 was the one that flipped, and a Toffoli flips it back. No measurement is needed:
    the error is moved into qubits 1 and 2, which must be reset before they are used again.
    """
    qp.CNOT([0, 1])
    qp.CNOT([0, 2])
    qp.Toffoli([1, 2, 0])
