"""How a column's values are spread in each group of rows, in the column's own units."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from inckpp.analysis.profiles import has_order, is_measured, precise
from inckpp.wording import cell

BINS = 24
MOST_CATEGORIES = 7
# The axis spans the middle of every group, so that a few far values do not squeeze the rest into one bin.
TAIL = 0.01
# Positive amounts whose median lies this near the low end of their axis are spread out by logarithms.
CROWDED = 0.15
OTHER, BLANK = "(other)", "(blank)"


@dataclass(frozen=True)
class Histograms:
    """Values beyond the axis count in its end bins."""

    counts: np.ndarray  # (groups, bins)
    medians: list[str]
    ticks: tuple[str, str, str]  # the start, the middle and the end of the axis
    logarithmic: bool


@dataclass(frozen=True)
class Shares:
    categories: list[str]
    shares: np.ndarray  # (groups, categories), of all the group's rows


def distribution(
    column: pd.Series, groups: np.ndarray, count: int, weights: np.ndarray | None = None
) -> Histograms | Shares:
    """`groups` has a number below `count` for each row, or -1 for a row that is in none."""
    if groups.min() < 0:
        column, weights, groups = column[groups >= 0], _of(weights, groups >= 0), groups[groups >= 0]
    # The first rows usually settle it, at a fraction of the cost.
    if is_measured(column) and any(part.nunique() > MOST_CATEGORIES for part in (column.head(100), column)):
        return _histograms(column.to_numpy(dtype=float, na_value=np.nan), groups, count, weights)
    codes, names = categories(column, MOST_CATEGORIES)
    counts = np.bincount(groups * len(names) + codes, weights, count * len(names)).reshape(count, -1)
    totals = counts.sum(axis=1, keepdims=True)
    return Shares(names, counts / np.where(totals > 0, totals, 1))


def categories(column: pd.Series, most: int) -> tuple[np.ndarray, list[str]]:
    """A code for each row and the codes' names: the commonest values, then all others, then blanks.

    Numbers and ordered categories keep their order.
    """
    ordered = has_order(column)
    codes, values = pd.factorize(column, sort=ordered)
    kept = np.argsort(-np.bincount(codes[codes >= 0]), kind="stable")[:most]
    kept = np.sort(kept) if ordered else kept
    names = [cell(values[code]) for code in kept]
    if len(values) > most:
        names.append(OTHER)
    places = np.full(len(values) + 1, len(kept))
    places[kept], places[-1] = np.arange(len(kept)), len(names)
    return places[codes], [*names, BLANK] if (codes < 0).any() else names


def _of(weights: np.ndarray | None, mask: np.ndarray) -> np.ndarray | None:
    return None if weights is None else weights[mask]


def _marks(values: np.ndarray, weights: np.ndarray | None) -> np.ndarray:
    """The median, and the two ends without their tails."""
    if not len(values):
        return np.full(3, np.nan)
    method: Any = "linear" if weights is None else "inverted_cdf"
    return np.quantile(values, [TAIL, 0.5, 1 - TAIL], method=method, weights=weights)


def _histograms(values: np.ndarray, groups: np.ndarray, count: int, weights: np.ndarray | None) -> Histograms:
    known = ~np.isnan(values)
    unit = np.abs(values[known]).max()  # differences of values near 1e308 cannot be held
    values, groups, weights = values[known] / unit, groups[known], _of(weights, known)
    marks = np.array(
        [_marks(values[groups == group], _of(weights, groups == group)) for group in range(count)]
    )
    low, high = np.nanmin(marks), np.nanmax(marks)
    if low == high:
        low, high = values.min(), values.max()
    logarithmic = bool(low > 0 and np.median(values) - low < CROWDED * (high - low))
    edges = (np.geomspace if logarithmic else np.linspace)(low, high, BINS + 1)
    whole = (low * unit, high * unit)
    if not logarithmic and whole[1] / 2 - whole[0] / 2 < 2 * BINS and _is_whole(values * unit):
        # Bins of unequal numbers of whole values would draw a comb.
        first, last = np.floor(whole[0] + 1e-9), np.ceil(whole[1] - 1e-9)
        width = np.ceil((last - first + 1) / BINS)
        edges = (np.arange(first, last + width + 1, width) - 0.5) / unit
        low, high = first / unit, (edges[-1] * unit - 0.5) / unit
    bins = np.searchsorted(edges[1:-1], values, side="right")
    counts = np.bincount(groups * (len(edges) - 1) + bins, weights, count * (len(edges) - 1))
    middle = np.sqrt(low) * np.sqrt(high) if logarithmic else low / 2 + high / 2
    step = (high - low) / BINS * unit
    start, half, end = (precise(value * unit, step) for value in (low, middle, high))
    medians = [precise(median * unit, step) for median in marks[:, 1]]
    return Histograms(counts.reshape(count, -1), medians, (start, half, end), logarithmic)


def _is_whole(values: np.ndarray) -> bool:
    return bool(np.abs(values).max() >= 1 and np.allclose(values, values.round(), rtol=0, atol=1e-9))
