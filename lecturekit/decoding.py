"""Turning a user's file into text."""

from charset_normalizer import from_bytes

# What editors, spreadsheets and PowerShell write, the likeliest first. A short file is too little
# evidence to choose among all encodings, or to rank these.
ENCODINGS = ["utf_8", "utf_16", "utf_32", "cp1252", "utf_16_le", "utf_16_be"]


def decode(content: bytes) -> str:
    """Return a file's text, or raise a ValueError if it is not text."""
    matches = from_bytes(content, cp_isolation=ENCODINGS)
    if not matches:
        raise ValueError("it is not text in UTF-8, UTF-16 or Windows-1252")
    return str(min(matches, key=lambda match: ENCODINGS.index(match.encoding)))
