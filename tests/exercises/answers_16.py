"""Wrong answers, and other right ones, for Shor's algorithm."""

from exercises.written import Edit

GCD = "from math import gcd\n"
ADD = """def add(c, wires):
    qp.QFT(wires)
    [qp.PhaseShift(np.pi * c / 2**j, wire) for j, wire in enumerate(wires)]
    qp.adjoint(qp.QFT(wires))
"""
ERASE = "qp.ctrl(qp.X(0), control=n, control_values=0)"
FLIP = "qp.ctrl(qp.X(n), range(n), control_values=[int(bit) for bit in f'{x:0{n}b}'])"

WRONG = {
    "private_key": [
        ("pow(5, -1, 437)", "modulo N,"),
        ("pow(5, -1, 436)", "as if N were prime"),
        ("pow(-5, -1, 396)", "we want +1"),
        ("pow(5, -1, 198)", "does decrypt"),
        ("18 * 22", "inverse of e modulo that"),
        ("19", "one of the primes"),
    ],
    "factor_from_multiple": [
        (GCD + "return gcd(pow(a, multiple // 2, N) - 1, N)", "at half the multiple"),
        (Edit("while", "for _ in range(3):\n      if"), "at half the multiple"),
        (Edit("exponent // 2", "int(exponent / 2)"), "not a proper factor"),
        ("return 3", "not a proper factor"),
    ],
    "read_by_order": [
        (Edit("-1, r", "-1, N"), "taken modulo N"),
        (Edit("pow(y, d, N)", "d"), "not yet the message"),
        (Edit("pow(y, d, N)", "pow(y, e, N)"), "a second time"),
        (Edit("pow(y, d, N)", "pow(y, r - 1, N)"), "inverse of y"),
        (Edit("pow(y, d, N)", "y**d % N"), "pow(y, d, N)"),
        (Edit("pow(y, d, N)", "pow(y, d) % N"), "pow(y, d, N)"),
        (Edit("pow(e, -1, r)", "pow(7, -1, r)"), "e = 5"),
    ],
    "flip_if_less": [
        (Edit(", (c, inputs)]", "]"), "left as x − c"),
        (Edit("inputs = ", "qp.X(n); inputs = "), "not less than c"),
        (f"for x in range(min(c + 1, 2**n)): {FLIP}", "when x equals c"),
        (f"for x in range(c + 1, 2**n): {FLIP}", "greater than c"),
        (Edit("inputs = ", "c = c % 2**n; inputs = "), "c = 8, n = 3"),
        ("qp.QubitUnitary(np.eye(2 ** (n + 1)), range(n + 1))", "may use only"),
        ("qp.IntegerComparator(c, geq=False, wires=range(n + 1))", "ready-made comparator"),
    ],
    "double_modulo": [
        (Edit(ERASE, "pass"), "left as garbage"),
        (Edit(ERASE, "qp.CNOT([n, 0])"), "always ends in |1⟩"),
        ("for wire in range(n): qp.SWAP([wire, wire + 1])", "never subtracts N"),
        (Edit(ERASE, "qp.measure(0, reset=True)"), "N = 11"),
        (Edit("qp.SWAP(", "N = 11; qp.SWAP("), "N = 5"),
    ],
}

ALSO_RIGHT = {
    "private_key": "pow(5, -1, 18 * 22)",
    "factor_from_multiple": GCD + "h = pow(a, multiple // (multiple & -multiple), N)\n"
    "while h * h % N != 1: h = h * h % N\n"
    "return gcd(h + 1, N)",
    "read_by_order": "k = min(k for k in range(e) if (k * r + 1) % e == 0)\n"
    "return pow(y, (k * r + 1) // e, N)",
    "flip_if_less": [
        f"for x in range(c): {FLIP}",
        ADD + "add(-c, [n, *range(n)]); add(c, range(n))",
    ],
    "double_modulo": [
        Edit(ERASE, "qp.X(0); qp.CNOT([n, 0])"),
        ADD + "[qp.SWAP([wire, wire + 1]) for wire in range(n)]; add(-N, range(n + 1))\n"
        f"qp.ctrl(add, 0)(N, range(1, n + 1)); {ERASE}",
    ],
}
