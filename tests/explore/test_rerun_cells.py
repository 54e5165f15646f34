"""A student edits a lecture's circuit and runs only that cell. No old number survives."""

import ast

import nbclient
import numpy as np
from drawn import bars
from lecture_code import FOLDER, cells, explorer_calls, statements
from nbformat import v4


def edited(number, function, old, new):
    """The lecture's definition of a function, with one change."""
    (source,) = (cell.source for cell in cells(number) if f"def {function}(" in cell.source)
    (definition,) = (
        ast.unparse(line) for line in ast.parse(source).body if getattr(line, "name", 0) == function
    )
    assert definition.count(old) == 1
    return definition.replace(old, new)


def definitions(number):
    return "\n".join(ast.unparse(line) for line in statements(number) if type(line) is not ast.Expr)


def printed_by(*sources):
    """The lines that these cells print, in a real kernel."""
    notebook = v4.new_notebook(cells=[v4.new_code_cell(source) for source in sources])
    nbclient.execute(notebook, cwd=FOLDER, kernel_name="python3")
    outputs = [output for cell in notebook.cells for output in cell.outputs]
    return "".join(output.text for output in outputs if output.get("name") == "stdout").splitlines()


def test_an_open_explorer_follows_an_edit_to_any_search():
    there_and_back = "for k in (3, 4): shown.controls['k'].value = k\nprint(shown.scene.caption)"
    before, after = printed_by(
        f"{definitions(17)}\nshown = {explorer_calls(17)['sliders']}\n{there_and_back}",
        edited(17, "any_search", "oracle.phase(wires)", "pass"),
        there_and_back,
    )
    # Grover's state turns by 2θ a query, and the empty run's stays put.
    assert f"the distance is {2 * np.sin(4 * np.arcsin(32**-0.5)):.3f} " in before
    assert "the distance is 0.000 " in after


def test_the_probabilities_of_an_old_oracle_follow_an_edit_to_simon():
    show = "print(probabilities_of(kept).round(6).tolist())"
    before, after = printed_by(
        f"{definitions(12)}\nkept = oracle_for('11')\n{show}",
        edited(12, "simon", "return qp.probs", "qp.X(0)\n    return qp.probs"),
        show,
    )
    assert (before, after) == ("[0.5, 0.0, 0.0, 0.5]", "[0.0, 0.5, 0.5, 0.0]")


def test_open_ready_made_explorers_follow_an_edit_to_a_function_that_their_circuit_calls():
    formulas = printed_by(
        "import pennylane as qp, lecturekit as lk\n"
        "def gate(): qp.X(0)\n"
        "shown = lk.explore.stepper(lambda: gate()), lk.explore.deutsch(lambda oracle: gate())",
        "def gate(): qp.H(0)",
        "for each in shown: each.controls['stage'].value = 1; print(each.scene.formula)",
    )
    assert formulas == ["|+⟩", "|+⟩"]


def test_the_chart_of_syndromes_follows_the_checks_in_correct_bit_flip():
    names = {}
    exec(definitions(18), names)

    def syndromes():
        picture, _ = names["show"](qubit=0, error="RX", degrees=180)
        return bars(picture)[1]

    assert np.allclose(syndromes(), [0, 0, 1, 0])
    exec(edited(18, "correct_bit_flip", "['ZZI', 'IZZ']", "['ZZI', 'ZIZ']"), names)
    assert np.allclose(syndromes(), [0, 0, 0, 1])
