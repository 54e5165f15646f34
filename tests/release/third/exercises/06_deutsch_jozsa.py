"""Exercises on the Deutsch-Jozsa algorithm."""

from collections.abc import Callable, Collection, Iterator
from typing import Any, Literal

import pennylane as qp

import lecturekit as lk
from lecturekit.authoring import (
    Mistake,
    Puzzle,
    SealedOracle,
    Trial,
    amplitudes,
    circuit,
    exercise,
    oracle_trial,
    shown,
    some_balanced_functions,
    target_not_in,
)


@exercise(
    amplitudes(
        [1, 0, 0, -1, 0, -1, 1, 0],
        [
            ([1, 0, 0, 1, 0, 1, 1, 0], "lost minus signs. Two negative terms add up too."),
            ([1, -1, -1, 1, -1, 1, 1, -1], "the two kets' signs are multiplied, but they add."),
        ],
        exact_sign=True,
    ),
    hint="Gates are linear. What would the three H gates make of each basis state by itself?",
    second_hint="H on every qubit turns |x⟩ into a sum in which |z⟩ has the sign (−1)^(x·z). For "
    "x = 001 that depends on the last bit of z, and for x = 110 on the first two. Add the two "
    "lists of signs: half of the sums are 0.",
)
def predict_hadamard_signs() -> list[int]:
    """|001⟩ gives |z⟩ the sign (−1)^z₂, and |110⟩ gives it (−1)^(z₀ ⊕ z₁). These cancel when z
    has an odd number of 1s. Otherwise they add, to plus if z₂ = 0 and to minus if z₂ = 1.
    """
    return [1, 0, 0, -1, 0, -1, 1, 0]


def _balanced_with(value: int, first: list[str], n: int) -> lk.BooleanFunction:
    """Return a balanced function that has this value on as many of the `first` inputs as it can."""
    order = list(dict.fromkeys(first + lk.bit_strings(n)))
    half = len(order) // 2
    return lk.BooleanFunction.from_marked(order[:half] if value else order[half:])


def _ask_for_pair(answer: Callable[..., Any], f: lk.BooleanFunction) -> list[str]:
    """Judge the solver on one function, and return the inputs that it asked about."""
    puzzle = Puzzle(shown(f), f, budget=2 ** (f.n - 1) + 1)
    pair, asked = puzzle.solve_with(answer)
    values_seen = {f(x) for x in asked}
    if pair is None and len(values_seen) < 2 and len(set(asked)) < puzzle.budget:
        rival = _balanced_with(max(values_seen, default=0), asked, f.n)
        raise Mistake(
            f"Your function returns None after seeing {len(set(asked))} of the {2**f.n} values.",
            {"Given": puzzle.label, "Just as possible": f"balanced {shown(rival)}"},
            "giving up too soon. Half the values can agree in a balanced function.",
        )
    if f.kind == "constant":
        expected, is_right = "None", pair is None
    else:
        expected, is_right = "two bit strings where f differs", _differs_on(f, pair)
    if not is_right:
        evidence = {"Given": puzzle.label, "Expected": expected, "Yours": shown(pair)}
        raise Mistake("Your function returns the wrong answer.", evidence)
    return asked


def _differs_on(f: lk.BooleanFunction, pair: object) -> bool:
    if not isinstance(pair, Collection) or isinstance(pair, str) or len(pair) != 2:
        return False
    inputs = [x for x in pair if isinstance(x, str) and len(x) == f.n and not x.strip("01")]
    return {f(x) for x in inputs} == {0, 1}


def _judge_differing_pair(answer: Callable[..., Any]) -> str:
    oracles = 0
    for n in (2, 3, 4, 5, 9, 1):
        functions = some_balanced_functions(n)
        for value in (1, 0):
            asked = _ask_for_pair(answer, lk.BooleanFunction.constant(value, n))
            functions.append(_balanced_with(value, asked, n))  # the worst case for this solver
        for f in dict.fromkeys(functions):
            _ask_for_pair(answer, f)
        oracles += 2 + len(set(functions))
    return f"Right on all {oracles} oracles, your worst case included, and within budget."


@exercise(
    _judge_differing_pair,
    hint="Suppose that every value so far is the same. How many must you see before f cannot be "
    "balanced?",
    second_hint="Compare each new value with the first, which you must ask for only once, and "
    "return as soon as one differs. A balanced function can give the same value on half of its "
    "inputs, but no more.",
)
def find_differing_pair(oracle: SealedOracle) -> tuple[str, str] | None:
    """Compare each value with the first, which is asked for only once. A balanced function
    takes each value on just half of its inputs, so if half plus one agree, f is constant.
    """
    inputs = lk.bit_strings(oracle.n)
    half = len(inputs) // 2
    first = inputs[0]
    value = oracle.query(first)
    for x in inputs[1 : half + 1]:
        if oracle.query(x) != value:
            return first, x
    return None


def _promise_trials(form: Literal["bit", "phase"]) -> Iterator[Trial]:
    for n in (2, 3, 4, 5, 8, 1):
        all_zeros, *the_rest = lk.bit_strings(n)
        constant = [lk.BooleanFunction.constant(value, n) for value in (0, 1)]
        questions = [(f"constant {shown(f)}", f, [all_zeros]) for f in constant]
        questions += [(f"balanced {shown(f)}", f, the_rest) for f in some_balanced_functions(n)]
        yield oracle_trial(form, questions)


def _buggy_deutsch_jozsa(oracle: SealedOracle) -> None:
    wires = range(oracle.n + 1)
    qp.X(oracle.n)
    for wire in wires:
        qp.H(wire)
    oracle(wires)
    for wire in wires[1:]:
        qp.H(wire)


@exercise(
    circuit(
        lambda: _promise_trials("bit"), diagnoses=[target_not_in("-")], buggy=_buggy_deutsch_jozsa
    ),
    hint="For a constant f the query changes at most the global phase, so the last gates should "
    "undo the first. Do they, on every input qubit?",
    second_hint="Write out the qubits that each of the two loops visits for n = 2. Which input "
    "qubit gets only one H?",
)
def fix_deutsch_jozsa(oracle: SealedOracle) -> None:
    """The last loop was off by one. It gave the target qubit an H, which is harmless, and skipped
    qubit 0, which stayed in |+⟩ and read at random. Every input qubit needs its last H for the
    signs to be added up in the amplitude of |0…0⟩.
    """
    n = oracle.n
    qp.X(n)
    for wire in range(n + 1):
        qp.H(wire)
    oracle(wires=range(n + 1))
    for wire in range(n):
        qp.H(wire)


@exercise(
    circuit(lambda: _promise_trials("phase")),
    hint="What was the target qubit for? Which steps are left once the oracle gives signs itself?",
    second_hint="The query must meet an equal superposition of every x. Afterwards you want the "
    "mean of the signs, and the lecture showed which layer of gates puts that mean on |0…0⟩.",
)
def deutsch_jozsa_by_phase(oracle: SealedOracle) -> None:
    """The first layer of H makes the equal superposition, the query gives each |x⟩ its sign, and
    the second layer makes the mean of the signs the amplitude of |0…0⟩. That mean is ±1 for a
    constant function and 0 for a balanced one.
    """
    wires = range(oracle.n)
    for wire in wires:
        qp.H(wire)
    oracle.phase(wires)
    for wire in wires:
        qp.H(wire)


def _factory_trials() -> Iterator[Trial]:
    for n in (2, 3, 4, 5, 8):
        all_zeros, *the_rest = inputs = lk.bit_strings(n)
        perfect = lk.BooleanFunction.from_marked([x for x in inputs if x.startswith("11")])
        questions = [(f"a perfect oracle on {n} bits", perfect, [all_zeros])]
        for errors in some_balanced_functions(n):
            faulty = lk.BooleanFunction.from_table(perfect.table ^ errors.table)
            questions.append((f"a faulty {shown(faulty)}", faulty, the_rest))
        yield oracle_trial("phase", questions)


@exercise(
    circuit(_factory_trials),
    hint="Think of the function that is 1 just where the oracle is wrong. What kind of function is "
    "it?",
    second_hint="f(x) ⊕ (x₀ AND x₁) is constant or balanced, so Deutsch-Jozsa settles it. Two "
    "phase oracles in a row make the phase oracle of the XOR. You need a gate that negates |11⟩ "
    "alone.",
)
def compare_with_and(oracle: SealedOracle) -> None:
    """The function f(x) ⊕ (x₀ ∧ x₁) is 1 where the oracle is wrong, so it is constant for a perfect
    oracle and balanced for a faulty one. Signs multiply as bits XOR, and CZ is the phase oracle of
    x₀ ∧ x₁, so the query and a CZ together are the oracle that Deutsch-Jozsa needs.
    """
    wires = range(oracle.n)
    for wire in wires:
        qp.H(wire)
    oracle.phase(wires)
    qp.CZ([0, 1])
    for wire in wires:
        qp.H(wire)
