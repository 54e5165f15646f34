"""Circuit diagrams, judged by the shapes on the page."""

from functools import partial

import numpy as np
import pennylane as qp
import pytest
from drawn import boxes, dots, lines, named, texts, written

import lecturekit as lk
from lecturekit.views.shapes import text_width

F = lk.BooleanFunction
AND, OR, COPY = (lk.Oracle(F.from_table(table)) for table in ("0001", "0111", "01"))
TURN = np.array([[0.6, -0.8], [0.8, 0.6]])


def drawing(gates, wires=4, **options):
    def circuit():
        qp.Identity(range(wires))
        return gates()

    return lk.plot_circuit(circuit, **options)


def heights(picture):
    return sorted(start.imag for start, _ in lines(picture, "wire"))


def places(picture, text):
    return [each.at for each in written(picture, text)]


def rows(picture, points):
    """The wire that each place is on, from left to right."""
    levels = heights(picture)
    return [levels.index(pytest.approx(at.imag)) for at in np.sort_complex(points)]


def covered(picture, name):
    """The wires behind each block of this kind."""
    levels = list(enumerate(heights(picture)))
    return [[row for row, y in levels if box[1] < y < box[3]] for box in boxes(picture, name)]


def gates_read_off(picture):
    """The circuit of dots, rings and crosses that a reader would take from the page."""
    kinds = [dots(picture, name) for name in ("control True", "control False", "not")]
    kinds.append([(a + b) / 2 for a, b in lines(picture, "swap stroke") if a.imag < b.imag])
    for top, bottom in sorted(lines(picture, "stem"), key=lambda ends: ends[0].real):
        ones, zeros, rings, crosses = (
            rows(
                picture,
                [at for at in kind if abs(at - top) + abs(at - bottom) < abs(top - bottom) + 1e-6],
            )
            for kind in kinds
        )
        gate = qp.X(rings) if rings else qp.SWAP(crosses) if crosses else qp.Z(ones.pop())
        values = [1] * len(ones) + [0] * len(zeros)
        yield qp.ctrl(gate, ones + zeros, control_values=values) if values else gate


def matrix(gates):
    return qp.matrix(qp.tape.QuantumScript(list(gates)), wire_order=range(4))


@pytest.mark.parametrize("seed", range(12))
def test_the_circuit_read_off_the_page_is_the_one_given(seed):
    rng = np.random.default_rng(seed)

    def any_gate():
        wires = rng.permutation(4).tolist()
        kind = [qp.X, qp.Z, qp.SWAP, qp.CNOT, qp.CSWAP][rng.integers(5)]
        gate, spare = kind(wires[: kind.num_wires]), wires[kind.num_wires :]
        for wire in spare[: rng.integers(1, 3)]:
            gate = qp.ctrl(gate, wire, control_values=int(rng.integers(2)))
            gate = qp.adjoint(gate) if rng.random() < 0.5 else gate
        return gate

    gates = [any_gate(), qp.adjoint(any_gate() @ any_gate()), any_gate() @ any_gate()]
    picture = drawing(lambda: [qp.apply(gate) for gate in gates] and None)
    assert np.allclose(matrix(gates_read_off(picture)), matrix(gates))


def nudged(size, by):
    return np.diag(np.exp(1j * by * (np.arange(size) == size - 1))) @ np.eye(size)[::-1]


# Each family's members are as easy to confuse as we could make them.
FAMILIES = [
    [partial(qp.RX, theta) for theta in (0.5, 0.5001, 0.500001, -0.5, np.pi / 6, 0.5236)],
    [qp.X, qp.Z, qp.S, qp.T, qp.SX, qp.H, partial(qp.Rot, 1, 2, 3), partial(qp.Rot, 1, 3, 2)],
    [lambda w, t=t: qp.GlobalPhase(t) for t in (np.pi, 1, 1.0001, -1)],
    [partial(qp.QubitUnitary, u) for u in (TURN, TURN.T, nudged(2, 1), nudged(2, 1.0001))],
    [lambda w, by=by: qp.QubitUnitary(nudged(8, by), [w, (w + 1) % 3, 3]) for by in (0, 1e-5)],
    [lambda w, p=p: qp.Permute(p, [0, 1, 2]) for p in ([1, 2, 0], [2, 0, 1], [1, 0, 2])],
    [lambda w, k=k: qp.FlipSign(k, [w, 3]) for k in range(3)],
    [lambda w: qp.QFT([w, 3]), lambda w: qp.QFT([3, w]), lambda w: qp.QFT([0, 1, 2, 3])],
    [lambda w: COPY([w, 3]), lambda w: COPY([3, w]), lambda w: AND([w, (w + 1) % 3, 3])],
    [lambda w: qp.S(w) @ qp.H(w), lambda w: qp.H(w) @ qp.S(w), lambda w: -1 * qp.X(w)],
    [lambda w, c=c: qp.exp(qp.X(w) @ qp.Y(3), c) for c in (0.5j, 0.501j)],
    [lambda w, c=c: qp.ControlledSequence(qp.T(3), c) for c in ([0, 1], [1, 0])],
]
WRAPPERS = [
    lambda gate: gate,
    qp.adjoint,
    partial(qp.pow, z=2),
    partial(qp.pow, z=3),
    partial(qp.ctrl, control=4),
    partial(qp.ctrl, control=4, control_values=0),
    lambda gate: qp.adjoint(qp.ctrl(gate, 4)),
    lambda gate: qp.pow(qp.ctrl(qp.adjoint(gate), 4), 2),
]


@pytest.mark.parametrize("seed", range(len(FAMILIES)))
def test_gates_that_share_a_picture_act_alike(seed):
    rng, seen = np.random.default_rng(seed), {}
    choices = [(WRAPPERS[k], int(rng.integers(3))) for k in rng.permutation(len(WRAPPERS))[:2]]
    cases = [(make, *choice) for make in FAMILIES[seed] for choice in choices]
    cases += [(FAMILIES[seed][-1], wrap, 1) for wrap in WRAPPERS]
    cases += [(FAMILIES[seed][-1], WRAPPERS[0], wire) for wire in (0, 2)]
    for make, wrap, wire in cases:
        gate = wrap(make(wire))
        action = qp.matrix(gate, wire_order=range(5))
        twin, its_action = seen.setdefault(drawing(gate.queue, 5).svg(), (gate, action))
        assert np.abs(action - its_action).max() < 1e-8, (gate, twin)
    assert len(seen) > len(FAMILIES[seed])


def test_measurements_and_conditions_that_differ_draw_differently():
    def conditioned(rule, **options):
        return lambda: qp.cond(rule(qp.measure(0, **options), qp.measure(1)), qp.X)(2)

    rules = [lambda a, b: a, lambda a, b: b, lambda a, b: ~a, lambda a, b: a & b]
    rules += [lambda a, b: a & ~b, lambda a, b: a | b, lambda a, b: a ^ b, lambda a, b: a == b]
    options = [{"reset": True}, {"postselect": 0}, {"postselect": 1}]
    circuits = [*map(conditioned, rules), *(conditioned(rules[0], **some) for some in options)]
    circuits += [
        lambda: qp.expval(qp.X(0)),
        lambda: qp.expval(qp.Z(0)),
        lambda: qp.expval(2 * qp.Z(0)),
        lambda: qp.expval(qp.X(0) @ qp.Z(1)),
        lambda: qp.expval(qp.X(1) @ qp.Z(0)),
        lambda: qp.expval(qp.X(0) + qp.Z(1)),
        lambda: (qp.expval(qp.X(0)), qp.expval(qp.Z(1))),
        lambda: qp.probs([0, 1]),
        lambda: qp.probs([1, 0]),
        lambda: qp.probs(op=qp.measure(0)),
        lambda: qp.expval(~qp.measure(0)),
        lambda: qp.DepolarizingChannel(0.1, 0),
        lambda: qp.DepolarizingChannel(0.2, 0),
        lambda: qp.StatePrep(np.array([np.cos(0.3), np.sin(0.3)]), 0),
        lambda: qp.StatePrep(np.array([np.cos(0.3001), np.sin(0.3001)]), 0),
    ]
    assert len({drawing(circuit, 3).svg() for circuit in circuits}) == len(circuits)


def test_a_conditioned_gate_follows_its_measurement_on_a_classical_line():
    picture = drawing(lambda: qp.cond(qp.measure(0), qp.X)(1), 2)
    (source,), (use,) = dots(picture, "control None"), dots(picture, "control True")
    (meter,), (gate,) = boxes(picture, "meter"), boxes(picture, "box")
    assert meter[0] < source.real < meter[2] < gate[0] < use.real < gate[2]
    assert source.imag == use.imag > max(heights(picture))
    double = [
        ends for ends in lines(picture, "classical") if np.allclose(ends, [source, use], 0, 2)
    ]
    assert len(double) == 2


def test_a_box_covers_only_its_own_wires_and_names_their_parts():
    assert covered(drawing(lambda: COPY([0, 2])), "oracle") == [[0], [2]]
    picture = drawing(lambda: lk.Oracle([F.from_table("0001")] * 2)([3, 1, 0, 2]))
    parts = [rows(picture, places(picture, part)) for part in ("x₀", "x₁", "y₀", "y₁")]
    assert parts == [[3], [1], [0], [2]]


def test_work_wires_are_named():
    oracle = lk.Oracle.from_circuit(lambda: [*map(qp.CNOT, [[0, 2], [2, 1], [0, 2]])], 1, work=1)
    picture = drawing(lambda: qp.adjoint(oracle([1, 2, 0])))
    assert rows(picture, places(picture, "w")) == [0]
    assert all(written(picture, part) for part in "Uf†")


def test_the_first_control_of_a_sequence_takes_the_highest_power():
    def estimate():
        qp.ControlledSequence(qp.drawer.label(qp.QubitUnitary(TURN, 3), "A"), control=[0, 1, 2])
        qp.adjoint(qp.QFT)([0, 1, 2])

    picture = drawing(estimate)
    assert rows(picture, dots(picture, "control True")) == [0, 1, 2]
    powers = [places(picture, text)[0].real for text in ("A⁴", "A²", "A")]
    assert powers == pytest.approx([dot.real for dot in dots(picture, "control True")])
    assert written(picture, "QFT†")


@pytest.mark.parametrize(
    "wrap",
    [
        *WRAPPERS,
        lambda gate: gate @ qp.H(0),
        lambda gate: qp.drawer.label(gate, "mine"),
        lambda gate: qp.cond(qp.measure(3), lambda: qp.apply(gate))(),
        lambda gate: qp.ControlledSequence(gate, [3, 4]),
        lambda gate: qp.QuantumPhaseEstimation(gate, estimation_wires=[3, 4]),
    ],
)
def test_a_box_keeps_its_secret_under_any_wrapper_until_it_is_opened(wrap):
    def circuit(oracle):
        with qp.QueuingManager.stop_recording():
            gate = oracle([0, 1, 2])
        if isinstance(wrapped := wrap(gate), qp.operation.Operator):
            wrapped.queue()

    sealed, opened = (
        [drawing(partial(circuit, oracle), 5, opened=opened) for oracle in (AND, OR)]
        for opened in (False, True)
    )
    assert sealed[0].svg() == sealed[1].svg()
    assert opened[0].svg() != opened[1].svg()
    assert lines(opened[0], "frame") and not boxes(opened[0], "oracle")


def test_a_long_circuit_is_wrapped_and_not_shrunk():
    picture = drawing(lambda: [(qp.CNOT([k % 8, 8]), qp.H(8)) for k in range(30)] and None, 9)
    assert min(name.size for name in written(picture, "H")) >= 11
    assert max(box[2] for box in boxes(picture, "box")) < picture.width <= 760
    levels = heights(picture)
    found = [(*divmod(levels.index(at.imag), 9), at.real) for at in dots(picture, "control True")]
    in_order = sorted(found, key=lambda place: (place[0], place[2]))
    assert [wire for _, wire, _ in in_order] == [k % 8 for k in range(30)]
    assert len(levels) > 9


def test_size_fits_the_picture_unless_the_circuit_takes_one_itself():
    fitted = drawing(lambda: [qp.H(0) for _ in range(30)] and None, 2, size=(400, 300))
    assert (fitted.width, fitted.height) == (400, 300)
    assert all(box[2] < 400 and box[3] < 300 for box in boxes(fitted, "box"))
    assert len(heights(lk.plot_circuit(lambda size: qp.QFT(range(size)), size=3))) == 3


def test_too_many_gates_are_refused():
    with pytest.raises(ValueError, match="at most 200 gates"):
        drawing(lambda: [qp.H(0) for _ in range(201)] and None)


def test_the_names_of_stages_are_whole_legible_and_apart():
    names = ["the very start", "superposition", "after the oracle"]

    def circuit():
        qp.Snapshot(names[0])
        qp.H(0)
        qp.Snapshot(names[1])
        COPY([0, 1])
        qp.Snapshot(names[2])

    picture, ends = lk.plot_circuit(circuit), [0]
    for name in names:
        (label,) = written(picture, name)
        assert label.size == pytest.approx(14)
        ends += [label.at.real + side * text_width(name) / 2 for side in (-1, 1)]
    assert (np.diff([*ends, picture.width]) > 0).all()


def test_snapshots_with_no_gate_between_them_are_both_named():
    assert written(drawing(lambda: (qp.H(0), qp.Snapshot("a"), qp.Snapshot("b"))), "a, b")


def test_a_register_is_named_beside_its_wires():
    picture = drawing(lambda: qp.H(0), registers={"input": [0, 1, 2], "answer": [3]})
    spans = [(ends[0].imag, ends[-1].imag) for ends in lines(picture, "register")]
    inside = [[row for row, y in enumerate(heights(picture)) if a < y < b] for a, b in spans]
    assert inside == [[0, 1, 2], [3]]
    assert rows(picture, places(picture, "input")) == [1] and "input" in picture.alt


def test_a_bracket_holds_no_wire_from_outside_its_register():
    assert len(lines(drawing(lambda: qp.H(0), registers={"mine": [0, 2]}), "register")) == 2
    with pytest.raises(ValueError, match=r"'mine' has \{7\}"):
        drawing(lambda: qp.H(0), registers={"mine": [7]})


def test_kets_on_the_wires_are_the_state_at_each_stage():
    def kickback():
        qp.H(0)
        qp.X(1)
        qp.H(1)
        qp.Snapshot("before")
        qp.CNOT([0, 1])
        qp.Snapshot("after")

    picture = lk.plot_circuit(kickback, kets=True)
    assert texts(picture, "ket") == ["|+⟩", "|−⟩", "|−⟩", "|−⟩"]
    assert rows(picture, [each.at for each in named(picture, "ket")]) == [0, 1, 0, 1]


def test_an_entangled_wire_is_given_no_ket():
    picture = drawing(lambda: (qp.H(0), qp.CNOT([0, 1]), qp.X(2)), 3, kets=True)
    kets = [each for each in named(picture, "ket") if "⟩" in each.text]
    assert [each.text for each in kets] == ["|1⟩"] and rows(picture, [kets[0].at]) == [2]
