"""An order of the rows that depends on their values alone, and not on how the table happens to be sorted.

Whatever is sampled or drawn at random is taken in this order. It looks random, and copies are neighbours.
"""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from inckpp.engine import Space

# A number counts to this many steps of its column's range. Its last bits depend on the order of a sum.
STEPS = 2**30


def rows_by_value(columns: Iterable[Any]) -> np.ndarray:
    """The order of the rows, given at least one column: each an array or a Series, of numbers or of text."""
    return _orders([_hashes(column) for column in columns])[0]


def sample_by_value(columns: Iterable[Any], size: int) -> np.ndarray:
    """At most `size` rows, evenly spaced in that order, so that a row with many copies has its share."""
    rows = rows_by_value(columns)
    return rows if len(rows) <= size else rows[np.arange(size) * len(rows) // size]


def in_value_order(space: Space) -> tuple[Space, np.ndarray]:
    """The same points with the rows and columns in the order of their values, and each row's old position."""
    encoding, weights = space.encoding, space.weights
    of_weights = [] if weights is None else [_hashes(weights)]
    if len(space.geometry.matrix):
        known = space.geometry.matrix.sum(axis=1, keepdims=True) if encoding.rows is None else encoding.rows
        rows = _orders([*map(_hashes, known[space.points[:, 0].astype(int)].T), *of_weights])[0]
        return space.subset(rows), rows

    hashes = [_hashes(_cells(space, column)) for column in range(space.width)]
    rows, columns = _orders([*hashes, *of_weights])
    # Equal distances would else be told apart by the rounding of sums, which follows the columns' order.
    columns = columns[columns < space.width]
    if space.metric.takes_mixed:
        place = np.argsort(columns).tolist()
        encoding = replace(
            encoding,
            column_weights=None if encoding.column_weights is None else encoding.column_weights[columns],
            categories={place[column]: codes for column, codes in encoding.categories.items()},
            blank_gaps=[encoding.blank_gaps[column] for column in columns if encoding.blank_gaps],
        )
    points = space.points.take(rows, axis=0).take(columns, axis=1)
    return Space(points, encoding, weights=None if weights is None else weights[rows]), rows


def _cells(space: Space, column: int) -> np.ndarray | pd.Categorical:
    """A category goes by its name, since its code tells only where in the table it first appears."""
    values = space.points[:, column]
    if column not in space.encoding.categories:
        return values
    names = pd.Index(list(space.encoding.categories[column]), dtype=object)
    return pd.Categorical.from_codes(np.nan_to_num(values, nan=-1).astype(int), names)


def _hashes(column: Any) -> np.ndarray:
    if not pd.api.types.is_numeric_dtype(column):
        codes, levels = pd.factorize(column)
        names = np.array([*map(str, levels), ""], dtype=object)  # A blank has the code -1.
        return pd.util.hash_array(names, categorize=False)[codes]
    halves = np.asarray(column, dtype=float) / 2  # so that no difference overflows
    halves -= np.fmin.reduce(halves, initial=np.inf)
    halves /= np.fmax.reduce(halves, initial=0) or 1
    return pd.util.hash_array(np.fmax(halves * STEPS, -1).round().astype(np.int64))


def _orders(hashes: list[np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
    """Of the rows and of the columns. Sums of hashes wrap around, so the order of their terms is lost."""
    columns = np.argsort([column.sum() for column in hashes], kind="stable")
    keys = np.zeros(len(hashes[0]), np.uint64)
    for column in columns:
        keys = pd.util.hash_array(keys + hashes[column])
    return np.argsort(keys, kind="stable"), columns
