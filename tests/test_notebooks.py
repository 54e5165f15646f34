"""What nbval cannot know: that each lecture has its parts, and that its stored page is clean."""

import ast
import re

import pytest
from lecture_code import FOLDER, NOTEBOOKS, cells, explorer_calls, statements

BACKGROUND = 99
LECTURES = [number for number in NOTEBOOKS if number != BACKGROUND]
each_lecture = pytest.mark.parametrize("number", LECTURES)
each_notebook = pytest.mark.parametrize("number", NOTEBOOKS)
COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)


@each_notebook
def test_stored_outputs_read_well_without_a_kernel(number):
    litter = r"VBox|interactive\(|widget|Warning|<Figure| at 0x|[-−]0\.0+\b|\de-1[3-9]|/(home|tmp)/"
    code = [cell for cell in cells(number) if cell.cell_type == "code"]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    for cell in code:
        # Only a cell that looks for an optional package may hide its output from nbval.
        assert "NBVAL" not in cell.source
        assert "nbval" not in str(cell.metadata) or "find_spec(" in cell.source
        for output in cell.outputs:
            data = output.get("data") or {"text/plain": output.text}
            assert not re.search(litter, data["text/plain"] + " ".join(data)), cell.source
            if "lk.explore." in cell.source or "image/png" in data:
                markup = data.get("text/html") or data["text/markdown"]
                assert data["image/png"] and re.search(r'alt="[^"]{20,}"', markup)


def prose_of(number):
    return "\n".join(cell.source for cell in cells(number) if cell.cell_type == "markdown")


@each_lecture
def test_a_lecture_has_its_parts(number):
    prose = prose_of(number)
    assert prose.startswith(f"# {number}. ")
    assert "**Predict.**" in prose and "## Recap" in prose and explorer_calls(number)
    assert "## Further reading" in prose
    if number:
        problems = prose.partition("## Problems")[2].partition("\n## ")[0]
        numbers = re.findall(r"^(\d)\. ", problems, re.MULTILINE)
        assert len(numbers) >= 3 and "prove" in problems.lower()
        answers = (FOLDER.parent / "docs/answers" / f"{NOTEBOOKS[number].stem}.md").read_text(
            "utf-8"
        )
        assert re.findall(rf"^\*\*{number}\.(\d)\*\*", answers, re.MULTILINE) == numbers
    following = NOTEBOOKS.get(number + 1, NOTEBOOKS[0]).name
    assert re.findall(r"\]\((?!https:)([^)]+)\)", prose)[-1] == following


@each_notebook
def test_every_renderer_knows_the_maths(number):
    prose = prose_of(number)
    assert not re.search(r"\\(ket|bra)\b", prose)


def is_puzzling(node):
    if isinstance(node, COMPREHENSIONS):
        return sum(isinstance(inner, ast.comprehension) for inner in ast.walk(node)) > 1
    if isinstance(node, ast.Call):
        named = getattr(node.func, "id", "") in ("map", "filter", "next")
        unpacks = any(keyword.arg is None for keyword in node.keywords)
        return named or unpacks or isinstance(node.func, ast.Call)
    return isinstance(node, ast.Starred | ast.Lambda | ast.NamedExpr)


@each_notebook
def test_the_python_is_plain(number):
    nodes = [node for statement in statements(number) for node in ast.walk(statement)]
    assert [ast.unparse(node) for node in nodes if is_puzzling(node)] == []


def questions(number):
    """Each prediction or claim, with the cell that settles it and the one that explains it."""
    everything = cells(number)
    for index, cell in enumerate(everything):
        if re.search(r"^> \*\*(Predict|Claim to test)\.\*\*", cell.source, re.MULTILINE):
            yield everything[index : index + 3]


@each_lecture
def test_the_answer_to_each_question_is_folded(number):
    for question, result, reason in questions(number):
        (output,) = result.outputs
        assert output.data["text/markdown"].startswith("<details>"), question.source
        assert reason.source.startswith("<details>"), question.source
