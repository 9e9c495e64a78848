"""What a terminal shows during long work: a progress bar, and a notice when code is being compiled."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache

from numba.core import event
from tqdm import tqdm

QUIET_SECONDS = 1.0
COMPILING = "Compiling the clustering code for this computer. Later runs will skip this."


class _CompilingNotice(event.Listener):
    """Says once why the work waits. numba sends this event only for code that is not in its cache."""

    def __init__(self) -> None:
        self.is_due = sys.stderr.isatty()

    def on_start(self, _: event.Event) -> None:
        if self.is_due:
            self.is_due = False
            tqdm.write(COMPILING, sys.stderr)

    def on_end(self, _: event.Event) -> None:
        pass


@cache
def tell_of_compiling() -> None:
    """From now on, have a terminal say when code is compiled. Call it before preparing, which may cluster."""
    event.register("numba:compile", _CompilingNotice())


@contextmanager
def progress_bar(description: str) -> Iterator[Callable[[float], None]]:
    """Yield a function that takes the fraction done.

    The bar goes to standard error, only in a terminal and only once the work has proved long.
    """
    tell_of_compiling()
    with tqdm(
        desc=description,
        total=1.0,
        delay=QUIET_SECONDS,
        disable=None,
        leave=False,
        miniters=0,
        bar_format="{desc} {percentage:3.0f}%|{bar}| {elapsed}",
    ) as bar:

        def report(fraction: float) -> None:
            bar.update(min(fraction, 1.0) - bar.n)

        yield report
