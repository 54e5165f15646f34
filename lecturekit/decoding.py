"""Turning a user's file into text."""

from charset_normalizer import from_bytes

# What editors, spreadsheets and PowerShell write. Among all encodings, a short file is misread.
ENCODINGS = ["utf_8", "utf_16", "utf_16_le", "utf_32", "cp1252"]


def decode(content: bytes) -> str:
    """Return a file's text, or raise a ValueError if it is not text."""
    match = from_bytes(content, cp_isolation=ENCODINGS).best()
    if match is None:
        raise ValueError("it is not text in UTF-8, UTF-16 or Windows-1252")
    return str(match)
