"""Summarise the rows of each key as one row."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from inckpp.errors import InputError
from inckpp.preparation.meanings.meaning import as_text
from inckpp.preparation.shaping.steps import Grouping, Statistic, Summary
from inckpp.reading.grid import whole_if_possible
from inckpp.reading.limits import check_shape
from inckpp.wording import quoted

OF_NUMBERS = (Statistic.SUM, Statistic.MEAN, Statistic.MEDIAN, Statistic.MIN, Statistic.MAX)
DIGITS_KEPT = 14
Moments = Callable[[str], np.ndarray]  # a column's name to its dates


def summarised(
    grouping: Grouping, frame: pd.DataFrame, groups: np.ndarray, size: int, moments: Moments
) -> dict[str, pd.Series]:
    """`groups` has each row's key as a number below `size`, or −1 if the row does not count."""
    check_shape(size, sum(len(summary.names) for summary in grouping.summaries))
    rows = np.flatnonzero(groups >= 0)
    if grouping.date in frame and any(one.statistic == Statistic.LAST for one in grouping.summaries):
        # As integers, blank dates come first.
        rows = rows[np.argsort(moments(str(grouping.date))[rows].astype(np.int64), kind="stable")]
    columns = {}
    for summary in grouping.summaries:
        if summary.column not in frame or (summary.by and summary.by not in frame):
            continue  # another file may lack a column that only described the clusters
        if summary.statistic == Statistic.RECENCY:
            columns[summary.names[0]] = _recency(moments(summary.column)[rows], groups[rows], size)
        elif summary.by:
            columns |= _by_level(summary, frame, rows, groups[rows], size)
        else:
            columns[summary.names[0]] = _statistic(summary, frame[summary.column], rows, groups[rows], size)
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
    if statistic == Statistic.DISTINCT:
        codes, levels = pd.factorize(column)
        codes = codes[rows]
        pairs = pd.unique((groups * len(levels) + codes)[codes >= 0])
        return pd.Series(np.bincount(pairs // max(len(levels), 1), minlength=size))
    values = (
        pd.Series(_numbers(summary, column)[rows]).groupby(groups).agg(str(statistic)).reindex(range(size))
    )
    is_computed = statistic in (Statistic.SUM, Statistic.MEAN)
    return pd.Series(whole_if_possible(_rounded(values.to_numpy()) if is_computed else values.to_numpy()))


def _rounded(values: np.ndarray) -> np.ndarray:
    """Without the last digits, by which a mean of three times 0.1 differs from 0.1. Scaling would show it."""
    with np.errstate(all="ignore"):
        unit = 10.0 ** (DIGITS_KEPT - np.ceil(np.log10(np.abs(values))))
        return np.where((unit > 1) & (unit < 1e22), np.rint(values * unit) / unit, values)


def _recency(moments: np.ndarray, groups: np.ndarray, size: int) -> pd.Series:
    """Whole days from each key's last date to the last date of all."""
    days = moments.astype("datetime64[D]")
    last = pd.Series(np.where(np.isnat(days), np.nan, days.astype(np.int64))).groupby(groups).max()
    return pd.Series(whole_if_possible((last.max() - last).reindex(range(size)).to_numpy()))


def _by_level(
    summary: Summary, frame: pd.DataFrame, rows: np.ndarray, groups: np.ndarray, size: int
) -> dict[str, pd.Series]:
    codes, found = pd.factorize(frame[str(summary.by)])
    places = np.append(pd.Index(summary.levels).get_indexer(pd.Index(as_text(pd.Series(found)))), -1)[
        codes[rows]
    ]
    width, known = len(summary.levels), places >= 0
    cells = groups * width + places
    if summary.statistic == Statistic.MEAN:
        values = pd.Series(_numbers(summary, frame[summary.column])[rows][known])
        table = (
            values.groupby(cells[known]).mean().reindex(range(size * width)).to_numpy().reshape(size, width)
        )
    else:  # what a key never had is 0, and not a blank
        table = np.bincount(cells[known], minlength=size * width).reshape(size, width)
        if summary.statistic == Statistic.PRESENCE:
            table = table.clip(max=1)
        else:
            table = table / np.bincount(groups[codes[rows] >= 0], minlength=size).clip(min=1)[:, None]
    return {name: pd.Series(table[:, place]) for place, name in enumerate(summary.names)}


def _numbers(summary: Summary, column: pd.Series) -> np.ndarray:
    if not pd.api.types.is_numeric_dtype(column):
        raise InputError(f"{quoted(summary.column)} holds no numbers, so it has no {summary.statistic}.")
    return column.to_numpy(dtype=float, na_value=np.nan)
