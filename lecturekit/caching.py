"""A cache that cannot outlive an edit to a notebook."""

import functools
import sys
from collections.abc import Callable
from typing import Any, TypeVar

Result = TypeVar("Result")


def cache(function: Callable[..., Result]) -> Callable[..., Result]:
    """Remember a function's results until the next cell is run, which may have edited a circuit.

    Args:
        function: A slow function, whose arguments could be the keys of a dict.

    >>> @lk.cache
    ... def plus(n):
    ...     return lk.state("+" * n)
    >>> plus(3) is plus(3)
    True
    """
    cached, filled_at = functools.cache(function), None

    @functools.wraps(function)
    def remembering(*args: Any, **kwargs: Any) -> Result:
        nonlocal filled_at
        shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
        # Not the execution count, which older IPythons raise only once the cell has ended.
        cells_begun = shell and len(shell.history_manager.input_hist_raw)
        if cells_begun != filled_at:
            cached.cache_clear()
            filled_at = cells_begun
        return cached(*args, **kwargs)

    return remembering
