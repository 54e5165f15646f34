"""Keeping a reader's text as text."""

import re

_MARKUP = re.compile(r"[&<>\"'`*_\[\]|~#{}!]")
_MATHS = re.compile(r"[$\\]")


def escape(text: object) -> str:
    """The text, made inert in HTML and Markdown, and hidden from MathJax."""
    inert = _MARKUP.sub(lambda match: f"&#{ord(match[0])};", str(text))
    # MathJax reads the finished page, where entities are undone, but stops at an element's edge.
    inert = _MATHS.sub(lambda match: f"<span>&#{ord(match[0])};</span>", inert)
    return re.sub(r"\r\n?|\n", "<br>", inert)
