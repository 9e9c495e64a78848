"""Summarise the rows of each key as one row."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from inckpp.errors import InputError
from inckpp.preparation.meanings.meaning import as_text
from inckpp.preparation.shaping.levels import Levels
from inckpp.preparation.shaping.steps import Grouping, Statistic, Summary
from inckpp.reading.grid import whole_if_possible
from inckpp.reading.limits import check_shape
from inckpp.wording import quoted

OF_NUMBERS = (Statistic.SUM, Statistic.MEAN, Statistic.MEDIAN, Statistic.MIN, Statistic.MAX)
DIGITS_KEPT = 14
Moments = Callable[[str], np.ndarray]  # a column's name to its dates


def summarised(
    grouping: Grouping, levels: Levels, groups: np.ndarray, size: int, moments: Moments
) -> dict[str, pd.Series]:
    """`groups` has each row's key as a number below `size`, or −1 if the row does not count."""
    check_shape(size, sum(len(summary.names) for summary in grouping.summaries))
    frame, rows = levels.frame, np.flatnonzero(groups >= 0)
    if grouping.date in frame and any(one.statistic == Statistic.LAST for one in grouping.summaries):
        # As integers, blank dates come first.
        rows = rows[np.argsort(moments(str(grouping.date))[rows].astype(np.int64), kind="stable")]
    columns, groups = {}, groups[rows]
    for summary in grouping.summaries:
        if summary.column not in frame or (summary.by and summary.by not in frame):
            continue  # another file may lack a column that only described the clusters
        if summary.statistic == Statistic.RECENCY:
            columns[summary.names[0]] = _recency(moments(summary.column)[rows], groups, size)
        elif summary.by:
            columns |= _by_level(summary, levels, rows, groups, size)
        elif summary.statistic == Statistic.DISTINCT:
            columns[summary.names[0]] = _distinct(levels.of(summary.column)[0][rows], groups, size)
        else:
            columns[summary.names[0]] = _statistic(summary, frame[summary.column], rows, groups, size)
    return columns


def _statistic(
    summary: Summary, column: pd.Series, rows: np.ndarray, groups: np.ndarray, size: int
) -> pd.Series:
    statistic = summary.statistic
    if statistic == Statistic.COUNT:
        return pd.Series(np.bincount(groups, minlength=size))
    if statistic == Statistic.LAST:
        filled, last = column.notna().to_numpy()[rows], np.full(size, -1)
        np.maximum.at(last, groups[filled], np.flatnonzero(filled))
        return pd.Series(column.array.take(np.where(last < 0, -1, rows[last]), allow_fill=True))
    values = _aggregated(_numbers(summary, column)[rows], groups, size, statistic)
    return pd.Series(whole_if_possible(values))


def _aggregated(values: np.ndarray, groups: np.ndarray, size: int, statistic: Statistic) -> np.ndarray:
    # As categories, so that pandas need not find the groups again.
    by = pd.Series(pd.Categorical.from_codes(groups, pd.RangeIndex(size)))
    found = pd.Series(values).groupby(by, observed=False).agg(str(statistic)).to_numpy()
    if statistic == Statistic.SUM:  # a purchase and its return must leave 0
        return _rounded(found, np.bincount(groups, np.fmax(np.abs(values), 0), size))
    return _rounded(found, np.abs(found)) if statistic == Statistic.MEAN else found


def _distinct(codes: np.ndarray, groups: np.ndarray, size: int) -> pd.Series:
    """Most values, such as an order's number, occur with one key only, and need no sorting out."""
    codes, groups = codes[codes >= 0], groups[codes >= 0]
    owners = np.full(codes.max(initial=0) + 1, -1)
    owners[codes] = groups
    is_shared = owners[codes] != groups
    others = pd.unique(codes[is_shared] * size + groups[is_shared]) % size
    return pd.Series(np.bincount(np.append(owners[owners >= 0], others), minlength=size))


def _rounded(values: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    """Without the last digits, by which a mean of three times 0.1 differs from 0.1. Scaling would show it."""
    with np.errstate(all="ignore"):
        unit = 10.0 ** (DIGITS_KEPT - np.ceil(np.log10(sizes)))
        return np.where((unit > 1) & (unit < 1e22), np.rint(values * unit) / unit, values)


def _recency(moments: np.ndarray, groups: np.ndarray, size: int) -> pd.Series:
    """Whole days from each key's last date to the last date of all."""
    days = moments.astype("datetime64[D]")
    last = _aggregated(np.where(np.isnat(days), np.nan, days.astype(np.int64)), groups, size, Statistic.MAX)
    return pd.Series(whole_if_possible(np.fmax.reduce(last) - last))


def places_of(found: pd.Index, summary: Summary) -> np.ndarray:
    """Among the summary's levels, or −1. Another file may write one in other letter case."""
    exact = {level: place for place, level in enumerate(summary.levels)}
    folded = {level.casefold(): place for level, place in exact.items()}
    cells = as_text(pd.Series(found))
    return np.array([exact.get(cell, folded.get(cell.casefold(), -1)) for cell in cells], dtype=int)


def _by_level(
    summary: Summary, levels: Levels, rows: np.ndarray, groups: np.ndarray, size: int
) -> dict[str, pd.Series]:
    codes, found = levels.of(str(summary.by))
    places = np.append(places_of(found, summary), -1)[codes[rows]]
    width, known = len(summary.levels), places >= 0
    cells = groups * width + places
    if summary.statistic == Statistic.MEAN:
        values = _numbers(summary, levels.frame[summary.column])[rows][known]
        means = pd.Series(values).groupby(cells[known]).mean().reindex(range(size * width))
        table = means.to_numpy().reshape(size, width)
    else:  # what a key never had is 0, and not a blank
        table = np.bincount(cells[known], minlength=size * width).reshape(size, width)
        if summary.statistic == Statistic.PRESENCE:
            table = table.clip(max=1)
        else:
            table = table / np.bincount(groups[codes[rows] >= 0], minlength=size).clip(min=1)[:, None]
    return {name: pd.Series(table[:, place]) for place, name in enumerate(summary.names)}


def _numbers(summary: Summary, column: pd.Series) -> np.ndarray:
    if not pd.api.types.is_numeric_dtype(column):
        raise InputError(
            f"{quoted(summary.column)} holds no numbers, so it has no {summary.statistic}. "
            "Dates take recency, and text takes shares, presence, distinct or last."
        )
    return column.to_numpy(dtype=float, na_value=np.nan)
