"""Finding the links and pictures in a cell, and turning a link into plain text."""

import html
import posixpath
import re
from collections.abc import Callable
from urllib.parse import unquote

from .notebooks import Cell, source

# Markdown means nothing inside code or maths. The delimiters are those that JupyterLab knows.
_FENCED = r"(?P<fence>```+|~~~+)[^`\n]*\n.*?(?:(?P=fence)|\Z)"
CODE = rf"{_FENCED}|(?P<ticks>`+)[^`](?:(?!\n\s*\n).)*?(?P=ticks)"
_FORMULA = r"(?>\\text\w*\{[^{}]*\}|\\.|(?!\n\s*\n).)+?"
MATHS = (
    rf"\$\${_FORMULA}\$\$|\${_FORMULA}\$|\\\\\({_FORMULA}\\\\\)|\\\\\[{_FORMULA}\\\\\]"
    rf"|\\begin\{{(?P<name>[a-z]+\*?)\}}{_FORMULA}\\end\{{(?P=name)\}}"
)
_ADDRESS = r"<[^<>\n]*>|(?:[^\s()]|\([^\s()]*\))+"
_LINKS = re.compile(
    rf"""{CODE}|{MATHS}|<!--.*?-->|\\.
    | \[(?P<label>(?:[^][]|\[[^][]*\])*)\]\(\s*(?P<inline>{_ADDRESS})(?:\s+["'][^\n)]*)?\s*\)
    | ^\ *\[[^]\n]+\]:\ *(?P<reference>{_ADDRESS})(?:\ +["'(][^\n]*)?\ *$
    | <a\s[^>]*?href\s*=\s*(?P<href>"[^"]*"|'[^']*'|[^\s>]+)[^>]*>(?P<content>.*?)</a>
    | <\w+\s[^>]*?\b(?:src|data|poster)\s*=\s*(?P<src>"[^"]*"|'[^']*'|[^\s>]+)
    """,
    re.VERBOSE | re.DOTALL | re.MULTILINE | re.IGNORECASE,
)


def addresses_in(cell: Cell) -> list[str]:
    """Return the address of everything that a cell's text or outputs link to or show."""
    texts = [source(cell)] if cell["cell_type"] == "markdown" else []
    for output in cell.get("outputs", []):
        data = output.get("data", {})
        texts += ["".join(data.get(form, "")) for form in ("text/markdown", "text/html")]
    addresses: list[str] = []
    while texts:
        for match in _LINKS.finditer(texts.pop()):
            addresses += filter(None, [_address(match)])
            texts += filter(None, [_label(match)])  # a link may hold a picture
    return addresses


def without_links(markdown: str, is_unwanted: Callable[[str], bool]) -> str:
    """Return Markdown in which each link to an unwanted address is only its label."""

    def replace(match: re.Match[str]) -> str:
        address = _address(match)
        return _label(match) if address and not match["src"] and is_unwanted(address) else match[0]

    return _LINKS.sub(replace, markdown)


def linked_file(address: str, notebook: str) -> str:
    """Return the path in the course that a notebook's link leads to, or "" if it is a URL."""
    if re.match(r"[a-zA-Z][\w+.-]*:|//", address):
        return ""
    path = unquote(re.split("[?#]", address)[0])
    folder = posixpath.dirname(notebook)
    return posixpath.normpath(posixpath.join(folder, path)) if path else notebook


def _address(match: re.Match[str]) -> str:
    written = match["inline"] or match["reference"] or match["href"] or match["src"] or ""
    return html.unescape(written.strip("<>\"'"))


def _label(match: re.Match[str]) -> str:
    return match["label"] or match["content"] or ""
