"""Distances given as a list, with a row for each pair of items: from, to, distance."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np
import pandas as pd
import pyarrow as pa

from inckpp.errors import InputError
from inckpp.reading import limits
from inckpp.reading.formats.typed import cells_of
from inckpp.reading.grid import Body, Cells
from inckpp.reading.log import Log, Topic
from inckpp.reading.options import ReadOptions
from inckpp.reading.values.columns import read_columns, unique_names
from inckpp.wording import counted, quoted, rows_named

MOST_COLUMNS = 6  # beside the three there may be a row number, or other measures of the pair
FEWEST_ITEMS = 3
NEARLY_COMPLETE = 0.9  # a sparser list is a network or a log, and could not be clustered as distances


@dataclass(frozen=True)
class _Pairs:
    columns: tuple[str, str, str]  # from, to, distance
    items: pd.Index
    first: np.ndarray  # each row's two places in `items`
    second: np.ndarray
    distances: np.ndarray

    def matrix(self) -> np.ndarray:
        matrix = np.full((len(self.items), len(self.items)), np.nan)
        matrix[self.first, self.second] = self.distances
        return matrix


def is_pair_list(frame: pd.DataFrame) -> bool:
    """Whether a table that was read as rows looks like distances, which `matrix=True` would read as such."""
    pairs = _find_pairs(frame)
    if pairs is None or (pairs.distances < 0).any() or pairs.distances[pairs.first == pairs.second].any():
        return False
    size, matrix = len(pairs.items), pairs.matrix()
    given = ~np.isnan(matrix)
    both_ways = given & given.T
    return bool(
        given.sum() >= NEARLY_COMPLETE * len(frame)  # a log repeats its pairs
        and np.triu(given | given.T, 1).sum() >= NEARLY_COMPLETE * size * (size - 1) / 2
        and np.allclose(matrix[both_ways], matrix.T[both_ways])
    )


def as_square(body: Body, options: ReadOptions, log: Log) -> Body:
    """The matrix that a list of pairs stands for, with a row for each item. Other tables stay as they are."""
    if len(body.columns) > MOST_COLUMNS:
        return body
    tentative = Log()
    columns = read_columns(body, unique_names(body.headers), options, tentative)
    frame = pd.DataFrame({name: column.values for name, column in columns.items()})
    if frame.select_dtypes("number").shape[1] >= len(frame):  # it may be square already
        return body
    if (pairs := _find_pairs(frame)) is None:
        return body
    matrix = pairs.matrix()
    _check(pairs, matrix, body.row_numbers)
    log.include(tentative)
    log.note(
        Topic.PAIR_LIST,
        *pairs.columns,
        start=pairs.columns[0],
        end=pairs.columns[1],
        distance=pairs.columns[2],
    )
    names = cells_of(pairs.items.to_series()).shown().to_pylist()
    return Body(
        columns=[
            Cells(pa.array(names, pa.large_string()), kind="text"),
            *(cells_of(pd.Series(column)) for column in matrix.T),
        ],
        headers=["item" if "item" not in names else "", *names],
        row_numbers=np.arange(1, len(names) + 1),
    )


def _find_pairs(frame: pd.DataFrame) -> _Pairs | None:
    """The first two columns that draw on the same items, and a column of numbers, if possible after them."""
    if not 3 <= frame.shape[1] <= MOST_COLUMNS:
        return None
    names = list(frame.columns)
    values = {name: pd.Index(frame[name].unique()) for name in names if not frame[name].hasnans}
    values = {
        name: found for name, found in values.items() if len(found) < min(limits.MAX_COLUMNS, len(frame))
    }
    for start, end in combinations(values, 2):
        items = values[start].append(values[end]).unique()
        # Half a matrix lacks its last item on one side, and its first on the other.
        in_both = len(values[start]) + len(values[end]) - len(items)
        if not FEWEST_ITEMS <= len(items) < limits.MAX_COLUMNS or in_both < min(
            len(items) - 2, len(items) / 2
        ):
            continue
        after = names.index(end) + 1
        for name in [*names[after:], *names[:after]]:
            if name not in (start, end) and frame[name].dtype.kind in "if":
                first, second = items.get_indexer(frame[start]), items.get_indexer(frame[end])
                return _Pairs((start, end, name), items, first, second, frame[name].to_numpy(float))
    return None


def _check(pairs: _Pairs, matrix: np.ndarray, row_numbers: np.ndarray) -> None:
    def pair(first: int, second: int) -> str:
        return f"{quoted(pairs.items[first])} and {quoted(pairs.items[second])}"

    overwritten = matrix[pairs.first, pairs.second] != pairs.distances
    if len(rows := np.flatnonzero(overwritten & ~np.isnan(pairs.distances))):
        first, second = pairs.first[rows[0]], pairs.second[rows[0]]
        where = rows_named(row_numbers[(pairs.first == first) & (pairs.second == second)])
        raise InputError(
            f"The distance between {pair(first, second)} differs in {where}. Keep only one of them."
        )
    if len(absent := np.argwhere(np.triu(np.isnan(matrix) & np.isnan(matrix.T), 1))):
        raise InputError(
            f"The list has no distance for {counted(len(absent), 'pair')}, such as {pair(*absent[0])}. "
            "Every two items need one."
        )
