"""Hashes of cells. Students' notebooks store them, so no value may ever change."""

import ast
import hashlib
import io
import re
import tokenize
import warnings
from functools import lru_cache

MAGIC_LINE = re.compile(r"^([ \t]*)(?=[%!])", re.MULTILINE)


def text_hash(text: str) -> str:
    """Return enough of a hash to tell the versions of a cell apart."""
    return hashlib.sha256(text.strip().encode(errors="backslashreplace")).hexdigest()[:12]


@lru_cache(maxsize=4096)
def code_hash(source: str, with_comments: bool = True) -> str:
    """Return a hash of a cell's code, which no formatter changes."""
    source = "\n".join(source.strip().splitlines())
    for python in (source, MAGIC_LINE.sub(r"\1pass  # ", source)):
        try:
            comments = _comments(python) if with_comments and "#" in python else []
            return text_hash(" ".join([*_statements(python), *comments]))
        except (SyntaxError, ValueError, RecursionError, MemoryError, tokenize.TokenError):
            continue
    return text_hash(source)


def _statements(source: str) -> list[str]:
    """Return the outline of each statement, with the imports sorted as editors sort them."""
    with warnings.catch_warnings(action="ignore"):
        body = ast.parse(source).body
    imports = [node for node in body if isinstance(node, ast.Import | ast.ImportFrom)]
    return sorted(map(_outline, imports)) + [_outline(node) for node in body if node not in imports]


def _outline(node: object) -> str:
    """Like ``ast.dump``, but alike on every Python: later ones add fields, empty or zero."""
    match node:
        case ast.Expr(ast.Constant(str(docstring))):
            return ascii(docstring.split())
        case ast.Constant(value):
            return ascii(value)
        case ast.JoinedStr(pieces):  # some Pythons put empty pieces in an f-string
            return f"f({_outline([each for each in pieces if getattr(each, 'value', None) != ''])})"
        case ast.AST():
            fields = [(name, _outline(value)) for name, value in ast.iter_fields(node)]
            filled = [f"{name}={value}" for name, value in fields if value]
            return f"{type(node).__name__}({', '.join(filled)})"
        case list():
            return ", ".join(map(_outline, node))
    return ascii(node) if node else ""


def _comments(source: str) -> list[str]:
    tokens = tokenize.generate_tokens(io.StringIO(source).readline)
    return ["".join(token.string.split()) for token in tokens if token.type == tokenize.COMMENT]
