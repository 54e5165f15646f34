"""The trials that a circuit is put through."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass

from .answers import shown
from .boxes import Form, SealedGate, SealedOracle
from .goal_matrices import bit_matrix, phase_matrix, rows
from .goals import Goal, Reads
from .hidden_functions import Table, outputs_of


@dataclass(frozen=True)
class Trial:
    """One call of the student's function, whose circuit must then meet every goal.

    Args:
        width: How many qubits the circuit has.
        goals: Any number of `Maps` and `Reads`.
        register: How many of the first qubits spell a bit string. It helps to name slips.
        box: A `SealedGate` or `SealedOracle`, which is then the function's first argument.
        arguments: The function's other arguments.
        label: How a failed result describes the arguments, such as "n = 3".
        max_gates: The most gates that the circuit may have.

    >>> from lecturekit.authoring import Maps, Trial, rows
    >>> Trial(3, [Maps(rows("000"), rows("+++"))], arguments=(3,), label="n = 3").width
    3
    """

    width: int
    goals: Sequence[Goal]
    register: int = 1
    box: SealedGate | SealedOracle | None = None
    arguments: tuple[object, ...] = ()
    label: str = ""
    max_gates: int | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.goals, Sequence) or not self.goals:
            raise ValueError("A trial needs a list of goals, such as [Maps(rows('0'), rows('1'))].")
        for goal in self.goals:
            if goal.inputs.shape[1] != 2**self.width:
                raise ValueError(
                    f"A trial of width {self.width} needs states of {2**self.width} amplitudes, "
                    f"but a goal's inputs have {goal.inputs.shape[1]}."
                )
            if isinstance(goal, Reads) and goal.width > self.width:
                raise ValueError(f"A trial of width {self.width} cannot read {goal.width} qubits.")
            if self.box and goal.hidden is None:
                raise ValueError("In a trial with a box, every goal needs its hidden matrix.")

    @property
    def all_arguments(self) -> tuple[object, ...]:
        """What the function is called with."""
        return (self.box, *self.arguments) if self.box else self.arguments


Question = tuple[str, Table, Collection[str] | Mapping[str, float]]


def oracle_trial(
    form: Form, questions: Iterable[Question], budget: int = 1, spare_wires: int = 0
) -> Trial:
    """Return the trial: start from all zeros, query an oracle, and give a right outcome.

    The student's function is given the oracle. The qubits are its inputs, any targets, any spares.

    Args:
        form: "bit" for an oracle with a target qubit, or "phase" for one without.
        questions: For each hidden function, all of one size: a label ("" for its table), the
            function as `bit_matrix` takes it, and the right outcomes of the first qubits. Outcomes
            in a dict must each have the probability that it gives.
        budget: How many queries are allowed.
        spare_wires: How many more qubits the circuit may use.

    >>> from lecturekit.authoring import oracle_trial
    >>> oracle_trial("bit", [("constant f", "00", {"0"}), ("balanced f", "01", {"1"})]).width
    2
    """
    questions = list(questions)
    for question in questions:
        if len(question) != 3 or not all(isinstance(bits, str) for bits in question[2]):
            raise ValueError(
                "A question is a label, a function and its right outcomes as bit strings, "
                f'such as ("f(x) = x", "01", {{"1"}}), but one is {question!r}.'
            )
    sizes = {(len(outputs_of(f)), len(outputs_of(f)[0])) for _, f, _ in questions}
    if len(sizes) != 1:
        raise ValueError("A trial needs functions all of one size. Make a trial for each size.")
    ((inputs, outputs),) = sizes
    n = inputs.bit_length() - 1
    oracle = SealedOracle(n, form, budget=budget, outputs=outputs)
    width = n + spare_wires + (outputs if form == "bit" else 0)
    start, goals = rows("0" * width), []
    for label, f, right in questions:
        label = label or (f"f with table {f}" if isinstance(f, str) else shown(f))
        hidden = bit_matrix(f) if form == "bit" else phase_matrix(f)
        if isinstance(right, Mapping):
            goals += [Reads(start, {bits}, label, hidden, right[bits]) for bits in right]
        else:
            goals.append(Reads(start, right, label, hidden))
    return Trial(width, goals, register=n, box=oracle, label=f"n = {n}")
