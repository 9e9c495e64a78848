"""The columns that a recipe needs of a file, and the check that another file has them in the same units."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
import pandas as pd

from inckpp.errors import InputError
from inckpp.preparation.meanings.lists import box_name
from inckpp.preparation.recipe import Input
from inckpp.preparation.shaping.steps import Shaping
from inckpp.reading import Table
from inckpp.reading.cells import MISSING_NUMBER
from inckpp.reading.table import typed_column
from inckpp.wording import cell, named, quoted

SAMPLE_CELLS = 1_000
# Fractions are a hundred times smaller than percentages. This is halfway there, on a log scale.
PERCENT_GAP = 10
# One or two cells of text are slips, which become blanks. More, and no number, make it another column.
MOST_SLIPS = 2


def inputs_of(
    source: Table, shaping: Shaping, lists: Mapping[str, list[str]], features: Iterable[str]
) -> tuple[Input, ...]:
    listing = {box_name(name, item): name for name, items in lists.items() for item in items}
    needed = shaping.sources_of(listing.get(name, name) for name in features)
    return tuple(
        Input(name, source.units.get(name, ""), _typical_size(source.frame[name]))
        for name in source.kinds
        if name in needed
    )


def check_inputs(inputs: Sequence[Input], table: Table) -> None:
    if lacking := [one.name for one in inputs if one.name not in table.kinds]:
        raise InputError(f"The new rows lack {named(lacking, 20)}, which the clusters were formed on.")
    for fitted in inputs:
        if fitted.typical_size is not None:
            _check_numbers(fitted, table)


def _check_numbers(fitted: Input, table: Table) -> None:
    name, unit = fitted.name, table.units.get(fitted.name, "")
    size = _typical_size(table.frame[name])
    if size is None:
        typed = typed_column(table, name).iloc[:SAMPLE_CELLS].map(cell)
        words = typed[typed.str.contains(r"[^\W\d]") & ~typed.isin(table.options.missing)]
        if len(words) > MOST_SLIPS and not words.isin(MISSING_NUMBER).all():
            raise InputError(f"{quoted(name)} should hold numbers, but has {quoted(words.iloc[0])}.")
    elif unit.casefold() != fitted.unit.casefold() and _differ(fitted, unit, size):
        raise InputError(
            f"The unit of {quoted(name)} differs: the new rows {_written(unit)}, but the clusters were "
            f"formed on rows that {_written(fitted.unit)}. Convert the column, so that both have one unit."
        )


def _differ(fitted: Input, unit: str, size: float) -> bool:
    """Bare numbers are taken to be in the other file's unit, unless they are fractions beside percentages."""
    if unit and fitted.unit:
        return True
    percent, bare = (size, fitted.typical_size or 0) if unit else (fitted.typical_size or 0, size)
    return "%" in (unit, fitted.unit) and 0 < bare <= 1 and percent > PERCENT_GAP * bare


def _written(unit: str) -> str:
    return f"are in {unit}" if unit else "are plain fractions, such as 0.12"


def _typical_size(column: pd.Series) -> float | None:
    """The median size of the numbers other than 0. None for a column with no numbers."""
    if not pd.api.types.is_numeric_dtype(column):
        return None
    values = column.to_numpy(dtype=float, na_value=np.nan)
    values = values[~np.isnan(values)]
    if not len(values):
        return None
    sizes = np.abs(values[:: len(values) // SAMPLE_CELLS + 1])
    sizes = np.sort(sizes[sizes > 0])
    return float(f"{sizes[len(sizes) // 2]:.2g}") if len(sizes) else 0.0
