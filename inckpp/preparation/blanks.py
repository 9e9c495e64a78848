"""Leave out or fill rows with blanks."""

from enum import StrEnum

import numpy as np
import pandas as pd

from inckpp.errors import InputError
from inckpp.reading import Table
from inckpp.wording import listed, quoted

# Leaving out or filling more than this share of the rows is worth a warning.
TOLERABLE_LOSS = 0.1
DONORS = 600  # the rows that blanks are filled from; more would only cost time
NEIGHBOURS = 5  # odd, so that their median lies in one group and never between two
CHUNK_ROWS = 5_000


class LeftOut(StrEnum):
    """Why a row has no cluster, as the labelled rows say it. The reader has reasons of its own."""

    NO_VALUES = "no values"
    NO_WEIGHT = "no weight"
    BLANKS = "blank values"


def plain_rule(values: pd.DataFrame) -> str:
    """Leave the rows out, unless that would cost many."""
    blank = values.isna()
    usable = ~blank.all(axis=1)
    return "fill" if (blank.any(axis=1) & usable).sum() > TOLERABLE_LOSS * usable.sum() else "drop"


def rows_left_out(
    table: Table, values: pd.DataFrame, rule: str, weights: np.ndarray | None = None
) -> dict[str, np.ndarray]:
    """The rows that will not be clustered, by reason. No row has two."""
    blank = values.isna().to_numpy()
    reasons = {**table.unusable, LeftOut.NO_VALUES: np.flatnonzero(blank.all(axis=1))}
    if weights is not None:
        reasons[LeftOut.NO_WEIGHT] = np.flatnonzero(weights == 0)
    if rule == "drop":
        reasons[LeftOut.BLANKS] = np.flatnonzero(blank.any(axis=1))

    kept = np.ones(len(values), dtype=bool)
    left_out = {}
    for reason, rows in reasons.items():
        if len(rows := rows[kept[rows]]):
            kept[rows] = False
            left_out[str(reason)] = rows
    return left_out


def kept_rows(size: int, left_out: dict[str, np.ndarray]) -> np.ndarray:
    return np.delete(np.arange(size), np.concatenate([np.empty(0, int), *left_out.values()]))


def refuse_if_no_row(values: pd.DataFrame, rows: np.ndarray) -> None:
    if not len(rows):
        raise InputError(
            f"No row is left to cluster: there are blanks in {by_column(values.isna().sum())}. "
            "Fill the blanks, or do without the emptiest columns."
        )


def typical_values(numbers: pd.DataFrame) -> dict[str, float | str]:
    """Each column's median, or for text its commonest value."""
    medians = numbers.median(numeric_only=True)
    return {
        name: float(medians[name]) if name in medians else str(numbers[name].mode().iloc[0])
        for name in numbers.columns
    }


def choose_donors(points: np.ndarray) -> tuple[np.ndarray, int]:
    """Rows to fill blanks from, with their own blanks filled, and how many of them fill one blank."""
    rows = np.arange(len(points))
    if len(points) > DONORS:
        # Each column's extremes bring in the small, far groups that a sample would miss.
        ends = np.r_[np.nanargmin(points, axis=0), np.nanargmax(points, axis=0)]
        shuffled = np.random.default_rng(0).permutation(len(points))[: 10 * DONORS]
        fullest = shuffled[np.argsort(np.isnan(points[shuffled]).sum(axis=1) > 0, kind="stable")]
        rows = np.unique(np.r_[ends, shuffled[: DONORS // 2], fullest[: DONORS // 2]])
    donors = points[rows]
    blank = np.isnan(donors)
    gaps = _mean_squared_gaps(donors, donors) if blank.any() else None
    for column in np.flatnonzero(blank.any(axis=0)):
        lacking, known = np.flatnonzero(blank[:, column]), np.flatnonzero(~blank[:, column])
        assert gaps is not None
        donors[lacking, column] = donors[known[gaps[np.ix_(lacking, known)].argmin(axis=1)], column]
    return donors, min(NEIGHBOURS, len(donors) // 8 * 2 + 1)


def filled_from(donors: np.ndarray, count: int, points: np.ndarray) -> np.ndarray:
    """Give each blank the median of the `count` donors that are nearest in the row's other columns."""
    gappy = np.flatnonzero(np.isnan(points).any(axis=1))
    for start in range(0, len(gappy), CHUNK_ROWS):
        rows = gappy[start : start + CHUNK_ROWS]
        part = points[rows]
        gaps = _mean_squared_gaps(part, donors)
        nearest = np.empty((len(rows), count), int)
        for place in range(count):  # quicker than partitioning every row
            nearest[:, place] = gaps.argmin(axis=1)
            gaps[np.arange(len(rows)), nearest[:, place]] = np.inf
        at, columns = np.nonzero(np.isnan(part))
        points[rows[at], columns] = np.median(donors[nearest[at], columns[:, None]], axis=1)
    return points


def _mean_squared_gaps(points: np.ndarray, others: np.ndarray) -> np.ndarray:
    """Over the columns that both rows have; huge where there are none."""
    centre = np.nanmean(others, axis=0)
    unit = np.nanmax(np.abs(others - centre)) or 1
    a, b = np.nan_to_num((points - centre) / unit), np.nan_to_num((others - centre) / unit)
    has_a, has_b = 1.0 - np.isnan(points), 1.0 - np.isnan(others)
    sums = np.hstack([a * a, has_a, a]) @ np.hstack([has_b, b * b, -2 * b]).T
    if not has_b.all():
        shared = has_a @ has_b.T
        sums = np.where(shared > 0, sums / np.maximum(shared, 1), 1e300)
    # Ties must fall the same way whichever other rows are in the batch.
    return sums.round(12) if sums.max() < 1e200 else sums


def by_column(counts: pd.Series) -> str:
    counts = counts[counts > 0].sort_values(ascending=False, kind="stable")
    return listed([f"{quoted(column)} ({count:,})" for column, count in counts.items()], most=3)
