"""Formulas such as '(a & b) ^ ~c', parsed by lark and evaluated on all inputs at once.

The tree is flattened into steps for a stack machine, so no depth of nesting leads to recursion.
"""

import operator
import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence

import numpy as np
from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedInput, UnexpectedToken
from numpy.typing import NDArray

from .bits import brief, table_inputs

MAX_LENGTH = 200_000
MAX_DEPTH = 2_000
INPUTS_AT_ONCE = 17  # Bounds each value on the stack to 16 kB.

PARSER = Lark(
    r"""
    ?either: odd | either _OR odd -> or
    ?odd: both | odd _XOR both -> xor
    ?both: atom | both _AND atom -> and
    ?atom: NAME | ZERO | ONE | _NOT atom -> not | "(" either ")"

    _OR.2: /\|\|?|∨|or\b/i
    _XOR.2: /[\^⊕]|xor\b/i
    _AND.2: /&&?|∧|and\b/i
    _NOT.2: /[~!¬]|not\b/i
    ZERO.2: /(0|false)\b/i
    ONE.2: /(1|true)\b/i
    NAME: /[^\W\d]\w*/
    %ignore /[\s\ufeff\u200b]+/
    """,
    start="either",
    parser="lalr",
    lexer="basic",
)
BINARY: dict[str, Callable[[int, int], int]] = {
    "and": operator.and_,
    "or": operator.or_,
    "xor": operator.xor,
}


def evaluate(
    text: str, variables: Sequence[str] | None
) -> tuple[tuple[str, ...], NDArray[np.uint8]]:
    """The names of the formula's inputs, and its truth table."""
    steps = _parse(text)
    names = _inputs(text, [token for token in steps if token.type == "NAME"], variables)
    low = min(table_inputs(len(names)), INPUTS_AT_ONCE)
    rows = np.arange(2**low, dtype=np.uint32)
    everything = (1 << 2**low) - 1
    # Each value is an integer whose bit i belongs to the input i of the present stretch.
    columns = [
        int.from_bytes(np.packbits((rows >> place) & 1 > 0, bitorder="little").tobytes(), "little")
        for place in range(low)
    ]
    stretches = []
    for high in range(2 ** (len(names) - low)):
        fixed = [everything * (high >> place & 1) for place in range(len(names) - low)]
        result = _run(steps, dict(zip(reversed(names), columns + fixed, strict=True)), everything)
        stretches.append(result.to_bytes(max(1, 2**low // 8), "little"))
    packed = np.frombuffer(b"".join(stretches), np.uint8)
    return names, np.unpackbits(packed, count=2 ** len(names), bitorder="little")


def _run(steps: list[Token], values: dict[str, int], everything: int) -> int:
    stack: list[int] = []
    for token in steps:
        kind = token.type
        if kind == "NAME":
            stack.append(values[token.value])
        elif kind in BINARY:
            stack.append(BINARY[kind](stack.pop(), stack.pop()))
        elif kind == "not":
            stack.append(stack.pop() ^ everything)
        else:
            stack.append(everything if kind == "ONE" else 0)
    return stack.pop()


def _parse(text: str) -> list[Token]:
    """The formula's operands and operators, each operator after its operands."""
    if not isinstance(text, str):
        raise TypeError(f"An expression is text, such as 'a & ~b', not {brief(text)}.")
    if len(text) > MAX_LENGTH:
        raise ValueError(
            f"The expression has {len(text):,} characters; the limit is {MAX_LENGTH:,}."
        )
    _check_brackets(text)
    try:
        pending: list[Tree[Token] | Token] = [PARSER.parse(text)]
    except UnexpectedInput as error:
        raise _syntax_error(text, error) from None
    steps = []
    while pending:
        node = pending.pop()
        if isinstance(node, Token):
            steps.append(node)
        else:
            steps.append(Token(str(node.data), ""))
            pending.extend(node.children)
    return steps[::-1]


def _check_brackets(text: str) -> None:
    opened = []
    for bracket in re.finditer(r"[()]", text):
        if bracket[0] == "(":
            opened.append(bracket.start())
        elif not opened:
            raise _error(text, bracket.start(), "This ')' closes nothing")
        else:
            opened.pop()
        if len(opened) > MAX_DEPTH:
            raise _error(text, opened[-1], f"Brackets may nest at most {MAX_DEPTH:,} deep")
    if opened:
        raise _error(text, opened[-1], "This '(' is never closed")


def _syntax_error(text: str, error: UnexpectedInput) -> ValueError:
    operators = "an operator (& | ^, and, or, xor)"
    if isinstance(error, UnexpectedCharacters):
        position = error.pos_in_stream or 0
        word = re.match(r"\w+|.", text[position:], re.DOTALL)
        allowed = "names, 0, 1, brackets and the operators & | ^ ~ (and, or, xor, not)"
        found = brief(word[0] if word else error.char)
        return _error(text, position, f"Cannot read {found}: use {allowed}")
    assert isinstance(error, UnexpectedToken)
    wanted = "a name, 0, 1 or '('" if "NAME" in error.expected else operators
    if error.token.type == "$END":
        return _error(text, len(text.rstrip()), f"Expected {wanted}, but the expression ends")
    return _error(
        text, error.token.start_pos or 0, f"Expected {wanted}, not {brief(error.token.value)}"
    )


def _error(text: str, position: int, problem: str) -> ValueError:
    """An error that shows the line around a position, with a caret under it."""
    lines = re.split(r"\r\n?|\n", text[:position])
    before = re.sub(r"\s", " ", lines[-1][-40:])
    after = re.split(r"[\r\n]", text[position : position + 30])[0]
    place = f"line {len(lines)}, column {len(lines[-1]) + 1}"
    return ValueError(f"{problem} ({place}):\n    {before}{after}\n    {' ' * len(before)}^")


def _inputs(text: str, used: list[Token], variables: Sequence[str] | None) -> tuple[str, ...]:
    if variables is None:
        if not used:
            raise ValueError(f"{brief(text)} has no variables: name its inputs with variables=.")
        return tuple(sorted({token.value for token in used}, key=_natural_order))
    if isinstance(variables, str | set | frozenset) or not isinstance(variables, Iterable):
        raise TypeError(f"Give variables as a list, like ['a', 'b'], not {brief(variables)}.")
    names = tuple(variables)
    if not all(isinstance(name, str) for name in names) or len(set(names)) < len(names):
        raise ValueError(f"The variables must be names, each given once, not {brief(variables)}.")
    for token in used:
        if token.value not in names:
            problem = f"{brief(token.value)} is not among the variables {brief(variables)}"
            raise _error(text, token.start_pos or 0, problem)
    return names


def _natural_order(name: str) -> tuple[list[tuple[int, str]], str]:
    parts = re.split(r"([0-9]+)", unicodedata.normalize("NFKC", name).casefold())
    parts[1::2] = [digits.lstrip("0") for digits in parts[1::2]]
    return [(len(part) if i % 2 else 0, part) for i, part in enumerate(parts)], name
