"""Markdown as JupyterLab reads it: the maths is taken out first, and put back afterwards."""

import html
import re

from linkify_it import LinkifyIt
from markdown_it import MarkdownIt
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import TextLexer, get_lexer_by_name
from pygments.util import ClassNotFound

from ..course.links import CODE, MATHS

_PIECES = re.compile(rf"{CODE}|(?P<maths>{MATHS})|(?P<dollar>\\\\?\$)|\\.", re.DOTALL)
_PLACEHOLDER = re.compile(r"@@(\d+)@@")


def to_html(markdown: str) -> str:
    """Return Markdown as HTML, with its formulas left for MathJax."""
    formulas: list[str] = []

    def take_out(match: re.Match[str]) -> str:
        if match["dollar"]:  # in an element of its own, MathJax does not pair it with another
            formulas.append("<span>$</span>")
        elif maths := match["maths"]:
            if maths.startswith("\\\\"):  # Markdown needs two backslashes for MathJax's \( and \)
                maths = maths[1:-3] + maths[-2:]
            formulas.append(html.escape(maths))
        else:
            return match[0]
        return f"@@{len(formulas) - 1}@@"

    def put_back(match: re.Match[str]) -> str:
        return formulas[int(match[1])] if int(match[1]) < len(formulas) else match[0]

    rendered = _PARSER.render(_PIECES.sub(take_out, markdown))
    return _PLACEHOLDER.sub(put_back, rendered)


def highlighted(source: str, language: str) -> str:
    """Return code as coloured HTML."""
    try:
        lexer = get_lexer_by_name(language)
    except ClassNotFound:
        lexer = TextLexer()
    return str(highlight(source, lexer, HtmlFormatter()))


_PARSER = MarkdownIt("gfm-like")
_PARSER.validateLink = lambda url: True  # type: ignore[method-assign]  # as for data: pictures
_PARSER.linkify = LinkifyIt(options={"fuzzy_link": False})  # or start.py would be an address
for _block in ("fence", "code_block"):
    _PARSER.add_render_rule(
        _block,
        lambda _, tokens, at, *rest: highlighted(tokens[at].content, tokens[at].info.strip()),
    )
