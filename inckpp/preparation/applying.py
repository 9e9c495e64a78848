"""Follow a recipe on any table. Nothing is guessed here, and the first file comes this way too."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from inckpp.engine import METRICS
from inckpp.preparation.blanks import filled_from, kept_rows, rows_left_out
from inckpp.preparation.inputs import check_inputs
from inckpp.preparation.meanings.lists import split_lists
from inckpp.preparation.recipe import Recipe
from inckpp.preparation.roles import frame_of, numbers_of
from inckpp.preparation.scaling import scaled
from inckpp.preparation.shaping.applying import shape
from inckpp.preparation.shaping.steps import Shaped
from inckpp.reading import Table

Points = np.ndarray | pd.DataFrame


@dataclass(frozen=True, eq=False)
class Converted:
    values: pd.DataFrame  # the features of all rows of the shaped table, in their own units, with blanks
    rows: np.ndarray  # those that have a point
    left_out: dict[str, np.ndarray]  # why: the others
    points: Points  # what KMedoids takes; a DataFrame for Gower


def shaped_by(recipe: Recipe, source: Table) -> Shaped:
    """The table whose rows are clustered. One that has been shaped already is taken as it is."""
    if _is_shaped(recipe, source):
        return Shaped.unchanged(source)
    check_inputs(recipe.inputs, source)
    shaped = shape(recipe.shaping, source)
    return replace(shaped, table=split_lists(shaped.table, recipe.lists))


def _is_shaped(recipe: Recipe, source: Table) -> bool:
    """Whether it is like `result.rows`. A log that only lacks a column must not pass for that."""
    grouping = recipe.shaping.grouping
    if not all(name in source.kinds for name in recipe.features):
        return False
    has_inputs = all(one.name in source.kinds for one in recipe.inputs)
    if grouping is None:
        return not has_inputs and not recipe.shaping.conditions
    has_made_column = any(name not in recipe.reading.kinds for name in recipe.features)
    if grouping.key not in source.kinds:
        return has_made_column
    return source.frame[grouping.key].is_unique and (has_made_column or not has_inputs)


def convert(recipe: Recipe, table: Table, weights: np.ndarray | None = None) -> Converted:
    """`table` is the shaped one. With `weights`, its rows of weight 0 are left out."""
    values = values_of(recipe, table, recipe.features)
    is_matrix = METRICS[recipe.metric].is_matrix
    left_out = {} if is_matrix else rows_left_out(table, values, recipe.blanks, weights)
    rows = kept_rows(len(values), left_out)
    kept = values.iloc[rows].reset_index(drop=True) if left_out else values
    return Converted(values, rows, left_out, points_of(recipe, kept))


def values_of(recipe: Recipe, table: Table, names: tuple[str, ...]) -> pd.DataFrame:
    """Some columns in their own units: numbers, ordered categories or text."""
    meanings = {column.name: column.meaning for column in recipe.columns if column.meaning}
    values = {name: meanings[name].values(table, name).values for name in names}
    return frame_of(values, pd.RangeIndex(len(table.frame)))


def points_of(recipe: Recipe, values: pd.DataFrame, clip: bool = True) -> Points:
    columns = recipe.feature_columns
    if not clip:
        columns = [replace(one, tail=replace(one.tail, limits=None)) if one.tail else one for one in columns]
    numbers = numbers_of(values, columns)
    if recipe.blanks == "fill":
        numbers = numbers.fillna({column.name: column.fill for column in columns})
    if METRICS[recipe.metric].takes_mixed:
        return numbers
    points = scaled(numbers.to_numpy(dtype=float), [column.scale for column in columns if column.scale])
    if recipe.donors:
        points = filled_from(recipe.donors.points, recipe.donors.neighbours, points)
    return np.ascontiguousarray(points)
