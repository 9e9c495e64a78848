"""Whole numbers that stand for things, such as customers and invoices, told from amounts by their values."""

import numpy as np
import pandas as pd

# A column with fewer values is a category, and too few things to cluster.
FEWEST_KEYS = 20
LONG_NUMBER = 10_000
# The middle half of serial numbers takes up half their range, and that of a bell curve under a third.
EVEN_SPREAD = 0.35
EXPECTED_TIES = 7  # where so many are expected, amounts have none about once in a thousand tables
MOST_PAIRS, MOST_WITNESSES = 5_000, 30
# Each column is tried against many others, so a difference must be this many standard errors.
STANDARD_ERRORS = 4
AS_UNLIKE = 0.7  # neighbours are strangers if they differ by this share of what any two rows do


def is_code(frame: pd.DataFrame, name: str) -> bool:
    values = frame[name].to_numpy(dtype=float, na_value=np.nan)
    rows = np.flatnonzero(~np.isnan(values))
    values = values[rows]
    if len(rows) < FEWEST_KEYS or values.min() < 0 or not np.array_equal(values, np.rint(values)):
        return False
    levels, lowest, extent = pd.unique(values), values.min(), np.ptp(values)
    if len(levels) < FEWEST_KEYS or np.mean(levels % 10 == 0) > 0.5:  # amounts are often round
        return False
    if len(levels) == len(values):
        return bool(len(values) ** 2 / (2 * extent) > EXPECTED_TIES)
    is_even = np.ptp(np.quantile(values, [0.25, 0.75])) > EVEN_SPREAD * extent
    if is_even and lowest >= LONG_NUMBER and extent < lowest and len(levels) < len(values) / 2:
        return True
    is_numbering = extent < 2 * len(levels) or extent < 10 * lowest  # without gaps, or of one length
    return bool(is_numbering) and _neighbours_are_strangers(frame.drop(columns=name), rows, values)


def _neighbours_are_strangers(others: pd.DataFrame, rows: np.ndarray, values: np.ndarray) -> bool:
    """The rows of customer 7 resemble each other, but not those of customer 8. With ages they would."""
    rng = np.random.default_rng(0)
    shuffled = rng.permutation(len(rows))
    order = shuffled[np.argsort(values[shuffled], kind="stable")]
    pairs = np.column_stack([rows[order[:-1]], rows[order[1:]]])
    is_same = np.diff(values[order]) == 0
    same, neighbours = (some[:: len(some) // MOST_PAIRS + 1] for some in (pairs[is_same], pairs[~is_same]))
    if len(same) < FEWEST_KEYS:
        return False
    chosen = np.concatenate([same, neighbours, rng.choice(rows, (MOST_PAIRS, 2))])
    for name in others.columns[:MOST_WITNESSES]:
        gaps = _gaps(others[name], chosen)
        within, between, at_random = np.split(gaps, [len(same), len(same) + len(neighbours)])
        error = at_random.std() * np.sqrt(1 / len(within) + 1 / len(between))
        if between.mean() > max(within.mean() + STANDARD_ERRORS * error, AS_UNLIKE * at_random.mean()):
            return True
    return False


def _gaps(column: pd.Series, pairs: np.ndarray) -> np.ndarray:
    """How far apart the cells of each pair of rows are: in rank if they are numbers, or else 0 or 1."""
    cells = column.iloc[pairs.ravel()]
    if pd.api.types.is_numeric_dtype(cells):
        ranks = cells.rank(na_option="bottom").to_numpy(dtype=float)
        return np.abs(ranks[::2] - ranks[1::2])
    codes = pd.factorize(cells)[0]
    return (codes[::2] != codes[1::2]).astype(float)
