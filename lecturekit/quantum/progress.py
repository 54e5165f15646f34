"""A progress bar that exists only once a run has turned out to be long."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

DELAY_SECONDS = 2.0


@contextmanager
def progress(total: int | None) -> Iterator[Callable[[int], None]]:
    """Gives a function to call with the number of Grover rounds done so far.

    tqdm has a delay of its own, but in a notebook it makes its widgets at once, shown or not.
    """
    started = time.monotonic()
    bar = None

    def report(done: int) -> None:
        nonlocal bar
        if bar is not None:
            bar.update(done - bar.n)
        elif done != total and time.monotonic() - started >= DELAY_SECONDS:
            from tqdm.auto import tqdm

            bar = tqdm(desc="Grover", unit=" rounds", total=total, initial=done, leave=False)

    try:
        yield report
    finally:
        if bar is not None:
            bar.close()
