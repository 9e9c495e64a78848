"""The few named points of an exercise, checked to be fit for working by hand."""

from collections.abc import Sequence
from dataclasses import dataclass
from string import ascii_uppercase

import numpy as np
import pandas as pd

from inckpp.engine.distances import Floats
from inckpp.errors import InputError
from inckpp.inputs import make_space
from inckpp.inputs.tables import as_numbers, refuse_non_finite
from inckpp.wording import quoted

FEWEST_POINTS = 3
MOST_POINTS = 20  # Their table of distances fills the width of a page.
MOST_COLUMNS = 6
LONGEST_NAME = 20
# Beyond these, figures no longer fit a table's cell.
LARGEST_VALUE, SMALLEST_SPREAD = 1e6, 0.1


@dataclass(frozen=True, eq=False)
class Points:
    values: Floats  # (n, d) coordinates, or (n, n) distances.
    names: tuple[str, ...]
    columns: tuple[str, ...]  # Empty for distances.
    is_named: bool  # Whether the names are the user's. Otherwise they are A, B, C …

    @property
    def is_matrix(self) -> bool:
        return not self.columns

    def named(self, rows: Sequence[int] | np.ndarray) -> list[str]:
        return [self.names[row] for row in rows]


def check_point_count(count: int) -> None:
    if not FEWEST_POINTS <= count <= MOST_POINTS:
        raise InputError(
            f"For working by hand, a worksheet takes {FEWEST_POINTS} to {MOST_POINTS} points, not {count:,}."
        )


def checked_points(
    values: object,
    names: Sequence[object] | None = None,
    columns: Sequence[str] | None = None,
    is_matrix: bool = False,
) -> Points:
    frame = pd.DataFrame(values)  # type: ignore[call-overload]
    count, width = frame.shape
    check_point_count(count)
    shown = tuple(ascii_uppercase[:count]) if names is None else _checked_names(names)
    if not is_matrix and not 1 <= width <= MOST_COLUMNS:
        raise InputError(
            f"A worksheet's points have 1 to {MOST_COLUMNS} coordinates, but these have {width}."
        )
    if columns is None:
        columns = list("xyz"[:width]) if width <= 3 else [f"x{number}" for number in range(1, width + 1)]
    frame = frame.set_axis(list(shown)).set_axis(
        list(shown if is_matrix and width == count else columns), axis=1
    )
    numbers = as_numbers(frame).copy()
    refuse_non_finite(frame, numbers)
    if is_matrix:
        numbers = make_space(frame, "precomputed").distances(range(count))
    if np.abs(numbers).max() >= LARGEST_VALUE or 0 < np.ptp(numbers, axis=0).max() < SMALLEST_SPREAD:
        raise InputError(
            f"For working by hand, values must be below {LARGEST_VALUE:,.0f} and span at least "
            f"{SMALLEST_SPREAD}. A worksheet never rescales, so give them in another unit."
        )
    return Points(numbers, shown, () if is_matrix else tuple(columns), names is not None)


def _checked_names(given: Sequence[object]) -> tuple[str, ...]:
    names = tuple("" if pd.isna([name]).any() else str(name).strip() for name in given)
    for position, name in enumerate(names):
        if not name:
            raise InputError(f"Point number {position + 1} has no name. Name every point, or none.")
        if name in names[:position]:
            raise InputError(f"Two points are named {quoted(name)}. Give each a name of its own.")
        if len(name) > LONGEST_NAME:
            raise InputError(
                f"The name {quoted(name)} is too long to print. Use {LONGEST_NAME} letters at most."
            )
    return names
