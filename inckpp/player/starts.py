"""The starting points that a user names, as rows of the prepared data."""

from collections.abc import Iterable, Sequence
from numbers import Integral
from typing import Literal

import numpy as np

from inckpp.algorithms import Method, Settings
from inckpp.algorithms.registry import WITH_KMEANS, algorithm_named
from inckpp.algorithms.settings import Init
from inckpp.errors import InputError
from inckpp.option_names import option
from inckpp.preparation import Prepared
from inckpp.wording import quoted

# Each point by its name, or by its position in the table from 0.
Starts = Sequence[int | str] | Literal["random"] | None


def starting_rows(data: Prepared, starts: Starts) -> Init:
    if starts is None:
        return None
    if isinstance(starts, str) and starts == "random":
        return "random"
    if isinstance(starts, str) or not isinstance(starts, Iterable):
        raise InputError(f'{option("init")} takes a list of points or "random", not {starts!r}.')
    return tuple(_row(data, start) for start in starts)


def methods_from(names: Sequence[str], seed: int, stretch: float | None, init: Init) -> list[Method]:
    """In a pair, an algorithm that cannot be given a start makes its own."""
    takes_init = {name: algorithm_named(name, WITH_KMEANS).takes_init for name in names}
    if init is not None and not any(takes_init.values()):
        able = ", ".join(name for name, algorithm in WITH_KMEANS.items() if algorithm.takes_init)
        raise InputError(
            f"{option('init')} gives a start, but {names[0]} chooses its own. These take one: {able}."
        )
    return [Method(name, seed, Settings(stretch, init=init if takes_init[name] else None)) for name in names]


def _row(data: Prepared, start: object) -> int:
    """A text is a name if some point has it, and else a position."""
    if isinstance(start, str) and data.names is not None:
        named = np.flatnonzero(np.asarray(data.names) == start)
        if len(named) > 1:
            raise InputError(
                f"Several points are called {quoted(start)}. Give its row's number, counted from 0."
            )
        if len(named):
            return int(named[0])
    is_number = isinstance(start, Integral) and not isinstance(start, bool)
    last = len(data.table.frame) - 1
    is_digits = isinstance(start, str) and start.isdecimal() and len(start) <= len(str(last))
    if not (is_number or is_digits) or not 0 <= (position := int(str(start))) <= last:
        by_name = "" if data.names is None else f"names such as {quoted(data.names[0])}, or "
        raise InputError(
            f"There is no point {quoted(start)} to start from. Give {by_name}row numbers from 0 to {last}."
        )
    rows = np.flatnonzero(data.rows == position)
    if not len(rows):
        raise InputError(f"Row {position} is left out of the clustering, so no run can start from it.")
    return int(rows[0])
