"""Wrong answers, and other right ones, for error syndromes."""

from exercises.written import Edit

UNENCODE = "qp.CNOT([0, 1]); qp.CNOT([0, 2])"
UNDO = """\
        if letter in "XY":
            qp.H(wire)
        if letter == "Y":
            qp.S(wire)
"""
# The check with data as the controls: H, CZ, H on the ancilla is a CNOT onto it.
BY_ROTATIONS = """\
n = len(check)
for wire, letter in enumerate(check):
    if letter != "I":
        turn, angle = {"X": (qp.RY, -np.pi / 2), "Y": (qp.RX, np.pi / 2), "Z": (qp.RZ, 0)}[letter]
        turn(angle, wire); qp.H(n); qp.CZ([wire, n]); qp.H(n); turn(-angle, wire)
"""
THE_LECTURES = """\
n = len(check); qp.H(n)
for wire, letter in enumerate(check):
    if letter != "I": {"X": qp.CNOT, "Y": qp.CY, "Z": qp.CZ}[letter]([n, wire])
qp.H(n)"""

WRONG = {
    "syndrome_of_two_errors": [
        ("'111111'", "two minus signs"),
        ("'110000'", "a phase flip as well"),
        ("'000110'", "a bit flip as well"),
        ("'1110001'", "string of six bits"),
        ("110110", "quotation marks"),
    ],
    "syndrome_from_letters": [
        (Edit("signs % 2", "min(signs, 1)"), "two minus signs"),
        (Edit(" and a != b", ""), "commutes with itself"),
        (Edit('a != "I" and b != "I" and a != b', 'a + b in ("XZ", "ZX")'), "Y is left out"),
    ],
    "fewest_flips": [
        (Edit("sum(flips) > len(flips) / 2", "False"), "qubit 0 never flips"),
        (Edit("len(flips) / 2", "1"), ""),
        ("return {'00': '000', '10': '100', '11': '010', '01': '001'}.get(syndrome, '')", ""),
    ],
    "check_from_cz": [
        (THE_LECTURES, "only one-qubit gates and CZ"),
        (Edit(UNDO, ""), "never undone"),
        (BY_ROTATIONS.replace("qp.RX, np.pi", "qp.RY, -np.pi"), "as if it were X"),
        (BY_ROTATIONS.replace("qp.RX, np.pi", "qp.RX, -np.pi"), "you read −Y"),
        (f"[qp.measure(wire) for wire in range(len(check))]\n{BY_ROTATIONS}", "collapses"),
    ],
    "decode_in_place": [
        (UNENCODE, "a flip on qubit 0 is still there"),
        ("qp.Identity(0)", "keep a record"),
        (f"qp.measure(0); {UNENCODE}; qp.Toffoli([1, 2, 0])", "measurements"),
        (f"{UNENCODE}; qp.Toffoli([1, 2, 0]); qp.CZ([0, 1])", "relative phase"),
    ],
}

ALSO_RIGHT = {
    "syndrome_of_two_errors": "'110 110'",
    "syndrome_from_letters": """\
def bit(check):
    return sum(len({a, b} - {"I"}) == 2 for a, b in zip(error, check)) % 2
return "".join(str(bit(check)) for check in checks)""",
    "fewest_flips": """\
options = [
    "".join(str((first + syndrome[:j].count("1")) % 2) for j in range(len(syndrome) + 1))
    for first in (0, 1)
]
return min(options, key=lambda flips: flips.count("1"))""",
    "check_from_cz": [BY_ROTATIONS, f"{BY_ROTATIONS}qp.measure(n)", f"{BY_ROTATIONS}qp.S(n)"],
    "decode_in_place": [
        "qp.CNOT([1, 2]); qp.CNOT([0, 1]); qp.ctrl(qp.X(0), [1, 2], [1, 0]); qp.H(2)",
        f"{UNENCODE}; qp.cond(qp.measure(1) & qp.measure(2), qp.X)(0)",
    ],
}
