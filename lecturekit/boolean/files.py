"""Opens a file as people really save it, and hands its lines to the reader for its format."""

import os
import re
from pathlib import Path

from ..decoding import decode
from .bits import brief
from .dimacs import is_dimacs, read_dimacs
from .function import BooleanFunction
from .truth_tables import read_truth_table

MAX_FILE_BYTES = 64 * 2**20
WHAT_IS_READ = (
    "What can be read is a table in CSV, Markdown or plain text, with a row for each input, "
    "or a formula in DIMACS CNF."
)
_INVISIBLE = re.compile("[\ufeff\u200b\x1a]")  # the last is DOS's end-of-file mark


def read_function(path: str | os.PathLike[str], output: str | None = None) -> BooleanFunction:
    """Read a Boolean function from a truth table (CSV, Markdown or plain text) or DIMACS CNF.

    Args:
        path: The file.
        output: The name of the column to read, if the table has several outputs.

    >>> from pathlib import Path
    >>> _ = Path("and.csv").write_text("a,b,f\\n0,0,0\\n0,1,0\\n1,0,0\\n1,1,1\\n")
    >>> lk.read_function("and.csv")
    BooleanFunction(n=2, table='0001')
    """
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"Give the path of a file, like 'table.csv', not {brief(path)}.")
    if output is not None and not isinstance(output, str):
        raise TypeError(f"output is the name of a column, not {brief(output)}.")
    file = Path(path).expanduser()
    with file.open("rb") as stream:
        content = stream.read(MAX_FILE_BYTES + 1)
    if len(content) > MAX_FILE_BYTES:
        raise ValueError(f"{file.name} is larger than the limit of {MAX_FILE_BYTES // 2**20} MB.")
    try:
        text = _INVISIBLE.sub("", decode(content)).replace("│", "|")
        lines = text.splitlines()
        if not (is_dimacs(lines) or file.suffix.lower() in (".cnf", ".dimacs")):
            return read_truth_table(lines, output)
        if output is not None:
            raise ValueError(f"a CNF formula has no column {brief(output)}: leave output out.")
        return read_dimacs(lines, has_last_line_end=text.endswith(("\n", "\r")))
    except ValueError as error:
        raise ValueError(f"{file.name}: {str(error).removesuffix('.')}. {WHAT_IS_READ}") from None
