"""Each ready-made explorer, driven through their controls' ranges."""

from itertools import product

import numpy as np
import pennylane as qp
import pytest
from drawn import bars, lines, mean_line, named, on_page, running_totals, tips
from explored import ARGUMENTS, move, one_query, press, ready
from scipy.linalg import hadamard

import lecturekit as lk

F = lk.BooleanFunction
AXES = {"0": (0, 0, 1), "1": (0, 0, -1), "+": (1, 0, 0), "-": (-1, 0, 0)}
AXES |= {"r": (0, 1, 0), "l": (0, -1, 0)}
CNOT = np.eye(4)[[0, 1, 3, 2]]


def values(control):
    if hasattr(control, "options"):
        return [value for _, value in control.options]
    return range(control.min, control.max + 1)


def arrows(label):
    return on_page(*(AXES[letter] for letter in label))


def test_every_explorer_has_a_circuit_here():
    assert {*ARGUMENTS, "sliders"} == set(lk.explore.__all__)


def test_the_stepper_goes_gate_by_gate():
    shown = lk.explore.stepper(lambda: (qp.X(0), qp.H(2), qp.Z(2)))
    for stage, label in zip(
        values(shown.controls["stage"]), ["000", "100", "10+", "10-"], strict=True
    ):
        scene = move(shown, stage=stage)
        assert scene.formula == lk.ket(label)
        assert np.allclose(bars(scene.picture), [lk.state(label)])
        assert np.allclose(tips(scene.picture), arrows(label))


def test_the_marked_stage_moves_right_through_the_circuit():
    shown = ready("stepper")
    pictures = [move(shown, stage=stage).picture for stage in values(shown.controls["stage"])]
    places = [lines(p, "current stage")[0][0].real for p in pictures]
    assert len(places) == 4 and (np.diff(places) > 0).all()


def test_kickback():
    shown = ready("kickback")
    for control, target in product(AXES, repeat=2):
        scene = move(shown, control=control, target=target)
        after = CNOT @ lk.state(control + target)
        assert np.allclose(bars(scene.picture)[1], abs(after) if after.imag.any() else after.real)
        assert np.allclose(tips(scene.picture)[:2], arrows(control + target))
    assert np.allclose(tips(move(shown, control="+", target="-").picture)[2:], arrows("--"))
    assert shown.scene.formula.text == "|+⟩|−⟩ → |−⟩|−⟩"
    assert shown.scene.caption == "Only the control changed."
    assert move(shown, control="1").caption == "Only the global phase changed."
    assert "entangled" in move(shown, control="+", target="0").caption


def test_only_the_relative_phase_moves_the_arrow_and_the_counts():
    shown = ready("phases")
    first = shown.scene
    for gamma in values(shown.controls["global"])[1:-1]:
        scene = move(shown, **{"global": gamma})
        assert np.allclose(tips(scene.picture), tips(first.picture))
        assert np.allclose(bars(scene.picture), bars(first.picture))
        assert scene.formula != first.formula
    for phi in values(shown.controls["relative"]):
        picture = move(shown, relative=phi).picture
        assert np.allclose(tips(picture), on_page((np.cos(phi), np.sin(phi), 0)))
        assert bars(picture)[2][0] == pytest.approx(1000 * np.cos(phi / 2) ** 2, abs=50)


def test_the_controls_arrow_is_the_overlap():
    shown = ready("controlled_u")
    settings = [(theta, np.pi / 4) for theta in values(shown.controls["theta"])]
    for theta, tilt in settings + [(np.pi, tilt) for tilt in values(shown.controls["tilt"])]:
        picture = move(shown, theta=theta, tilt=tilt).picture
        overlap = np.sin(tilt / 2) ** 2 + np.exp(1j * theta) * np.cos(tilt / 2) ** 2
        assert np.allclose(tips(picture)[:1], on_page((overlap.real, overlap.imag, 0)))
        assert bars(picture)[0][0] == pytest.approx((1 + overlap.real) / 2)


def test_each_truth_table_toggle_turns_over_its_own_bar():
    shown = ready("truth_table")
    for x in lk.bit_strings(3) * 2:
        scene = move(shown, **{x: not shown.controls[x].value})
        table = np.array([toggle.value for toggle in shown.controls.values()], dtype=int)
        assert np.allclose(bars(scene.picture), [(-1) ** table / np.sqrt(8)])
        assert shown.controls[x].description == f"f({x}) = {table[int(x, 2)]}"


@pytest.mark.parametrize("table", ["00", "01", "10", "11"])
def test_deutsch(table):
    shown, balanced = ready("deutsch"), table in ("01", "10")
    labels = ["01", "+-", "--" if balanced else "+-", "1-" if balanced else "0-"]
    for stage, label in enumerate(labels):
        scene = move(shown, function=table, stage=stage)
        sign = (-1) ** (stage >= 2 and table[0] == "1")
        assert scene.formula == lk.ket(sign * lk.state(label), split=1)
        assert np.allclose(bars(scene.picture), [sign * lk.state(label[0])])
        assert np.allclose(tips(scene.picture), arrows(label))


def test_deutsch_jozsa():
    shown = ready("deutsch_jozsa")
    means = {"balanced": 0, "constant 0": 1, "constant 1": -1}
    for n, kind in product(values(shown.controls["n"]), means):
        (signs,) = bars(move(shown, n=n, kind=kind, stage=2).picture)
        (final,) = bars(move(shown, stage=3).picture)
        assert np.allclose(final, hadamard(2**n) @ signs / 2 ** (n / 2))
        assert final[0] == pytest.approx(means[kind])
    assert move(shown, kind="balanced").picture != press(shown, "draw").picture


def toggled_bits(shown):
    toggles = [shown.controls[f"bit {wire}"] for wire in range(8)]
    return "".join(str(int(t.value)) for t in toggles if t.layout.visibility == "visible")


@pytest.mark.parametrize("n", range(1, 9))
def test_the_secret_slider_sets_the_toggles_and_is_recovered(n):
    shown = ready("bernstein_vazirani")
    move(shown, length=n)
    assert shown.controls["secret"].max == 2**n - 1
    for number in range(2**n - 1, -1, -1 if n <= 4 else -17):
        scene, secret = move(shown, secret=number), f"{number:0{n}b}"
        assert toggled_bits(shown) == secret
        assert f"Measured {secret} with probability 1: recovered" in scene.caption
        assert scene.formula.text == f"|{secret}⟩|−⟩"
        assert np.allclose(bars(scene.picture), [lk.state(secret)])
        assert np.allclose(tips(scene.picture), arrows(secret + "-"))


def test_the_toggles_and_the_length_set_the_secret_slider():
    shown = ready("bernstein_vazirani")
    move(shown, length=8, secret=0)
    for wire in range(8):
        move(shown, **{f"bit {wire}": True})
        assert shown.controls["secret"].value == int(("1" * (wire + 1)).ljust(8, "0"), 2)
    scene = move(shown, secret=0b11110010, length=3, stage=2)
    assert (shown.controls["secret"].value, toggled_bits(shown)) == (2, "010")
    assert scene.formula.text == "|+⟩|−⟩|+⟩|−⟩"


def test_the_secret_can_be_typed_and_sets_its_own_length():
    shown = ready("bernstein_vazirani")
    for bits in ("0110", "101101", "0", "11111111"):
        assert move(shown, bits=bits).caption.startswith(f"Secret {bits}. Measured {bits} ")
        assert toggled_bits(shown) == bits and shown.controls["secret"].value == int(bits, 2)
    move(shown, secret=5)
    assert shown.controls["bits"].value == "00000101"
    for wrong in ("012", "", "1" * 9):
        shown.controls["bits"].value = wrong
        assert shown.error == f"Type 1 to 8 bits, each 0 or 1, as in 11111111. That was {wrong!r}."
    assert "Secret 101." in move(shown, length=3).caption


def test_the_staircase_ends_at_the_circuits_amplitude():
    shown = ready("interference")
    for name in values(shown.controls["function"]):
        move(shown, function=name)
        outcomes = values(shown.controls["z"])
        count = len(outcomes)
        for z in range(0, count, max(1, count // 8)):
            picture = move(shown, z=outcomes[z]).picture
            totals = running_totals(picture)
            assert len(totals) == count
            assert totals[-1] / count == pytest.approx(bars(picture)[0][z])


def tallies(scene):
    return [len(named(scene.picture, name)) for name in ("classical", "quantum")]


def test_the_mystery_secret_is_found_both_ways():
    shown, secrets = ready("mystery_box", seed=0), set()
    for _ in range(4):
        assert tallies(press(shown, "new")) == [0, 0]
        units = ["1000", "0100", "0010", "0001"]
        for asked, x in enumerate(units, start=1):
            move(shown, x=x)
            assert f"{16 >> asked} of 16" in press(shown, "classical").caption
        secret = "".join(shown.scene.picture.alt.split(f"f({x}) = ")[1][0] for x in units)
        assert f"measured {secret}" in press(shown, "quantum", "quantum").picture.alt
        move(shown, guess=secret)
        scene = press(shown, "reveal", "classical")
        assert scene.caption.startswith("Right") and tallies(scene) == [4, 1]
        secrets.add(secret)
    assert len(secrets) > 1


def test_the_mystery_function_is_constant_exactly_when_zeros_are_measured():
    shown, kinds = ready("mystery_box", hidden="function", seed=0), set()
    move(shown, guess="constant")
    for _ in range(8):
        zeros = "measured 0000" in press(shown, "new", "quantum").picture.alt
        assert press(shown, "reveal").caption.startswith("Right" if zeros else "No")
        kinds.add(zeros)
    assert kinds == {True, False}


def test_every_game_is_new_but_opens_with_the_same_picture():
    games = [ready("mystery_box") for _ in range(12)]
    assert len({game.scene for game in games}) == 1
    assert len({press(game, "quantum") for game in games}) > 1  # fails once in 16¹¹ runs


def test_a_mistyped_query_or_guess_costs_nothing():
    shown = ready("mystery_box", seed=0)
    for field, button in (("x", "classical"), ("guess", "reveal")):
        move(shown, **{field: "10"})
        shown.controls[button].click()
        assert "Type 4 bits" in shown.error
    move(shown, x="1 0 0 0")
    assert tallies(press(shown, "classical")) == [1, 0]


def test_marking_and_reflecting():
    shown = ready("reflection")
    for x in lk.bit_strings(3):
        move(shown, **{x: not shown.controls[x].value})
        signs = np.array([(-1) ** shown.controls[bits].value for bits in lk.bit_strings(3)])
        expected = np.full(8, 8**-0.5)
        for name in ["mark", "reflect", "mark", "reflect"]:
            expected = signs * expected if name == "mark" else 2 * expected.mean() - expected
            picture = press(shown, name).picture
            assert np.allclose(bars(picture), [expected])
            assert mean_line(picture) == pytest.approx(expected.mean())
    assert np.allclose(bars(press(shown, "reset").picture), 8**-0.5)


def test_grover_turns_by_twice_theta():
    shown = ready("grover")
    settings = [(n, 1, 2) for n in values(shown.controls["N"])] + [(3, m, 1) for m in range(9)]
    for n, marked, k in settings + [(8, 1, k) for k in values(shown.controls["k"])]:
        scene = move(shown, N=n, M=marked, k=k)
        turn = (2 * k + 1) * np.arcsin(np.sqrt(marked / 2**n))
        assert np.allclose(tips(scene.picture, "state"), [np.exp(1j * turn)])
        assert float(scene.caption.split()[-1][:-1]) == pytest.approx(np.sin(turn) ** 2, abs=6e-4)
        assert np.sum(bars(scene.picture)[0] ** 2) == pytest.approx(1)


def test_corruption_and_noise_follow_their_formulas():
    shown, secret = ready("noise"), 0b1011
    for wrong in values(shown.controls["corrupted"]):
        (chances,) = bars(move(shown, corrupted=wrong, p=0).picture)
        assert chances[secret] == pytest.approx((1 - 2 * wrong / 16) ** 2)
    for p in values(shown.controls["p"]):
        (chances,) = bars(move(shown, corrupted=0, p=p).picture)
        assert chances[secret] == pytest.approx((1 - 2 * p / 3) ** 4)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda circuit: lk.explore.mystery_box(circuit, hidden="coin"), "not 'coin'"),
        (lambda circuit: lk.explore.mystery_box(circuit, n=9), "9"),
        (lambda circuit: lk.explore.interference(circuit, [F.from_secret("1")]), "dict"),
        (lambda circuit: lk.explore.noise(circuit, secret="10a"), "10a"),
        (lambda circuit: lk.explore.noise(circuit, secret="1" * 20), "at most"),
    ],
)
def test_bad_options_are_refused(make, message):
    with pytest.raises((ValueError, TypeError), match=message):
        make(one_query)
