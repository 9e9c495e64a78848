"""Columns that would count others twice: totals, averages, minima, maxima, and copies on another scale."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
import pandas as pd

STATISTICS: dict[str, Callable[..., np.ndarray]] = {
    "sum": np.sum,
    "average": np.mean,
    "minimum": np.min,
    "maximum": np.max,
    "median": np.median,
}
ROWS = 200
FEWEST_ROWS = 8  # fewer can agree by luck
FEWEST_RANKED, FEWEST_RANKS = 30, 10  # likewise: rows and different values in the same order
# Real tables have the odd row that does not add up.
AGREEING_SHARE = 0.95
# A column is worth checking if the earlier ones leave less than this share of its spread unexplained.
UNEXPLAINED = 0.1


def find_summaries(numbers: pd.DataFrame, series: Sequence[list[str]]) -> dict[str, tuple[str, list[str]]]:
    """For each such column, the statistic and the columns that it is taken of."""
    rows = numbers.dropna()
    rows = rows.iloc[:: len(rows) // ROWS + 1]
    found: dict[str, tuple[str, list[str]]] = {}
    if len(rows) < FEWEST_ROWS or rows.shape[1] < 3 or np.abs(rows.to_numpy()).max() > 1e100:
        return found
    in_series = {name for block in series for name in block}
    # By their spread, so that the order of the columns decides nothing.
    free = [str(name) for name in rows.std().sort_values(kind="stable").index if name not in in_series]
    # The parts of one summary are likely those of others.
    groups = [*series, *_related(rows[free])]
    for parts in groups:
        for statistic, compute in STATISTICS.items():
            expected = compute(rows[parts].to_numpy(), axis=1)
            for name in free:
                if name not in parts and name not in found and _agrees(rows[name].to_numpy(), expected):
                    found[name] = statistic, [part for part in numbers.columns if part in parts]
    return found | _copies(rows[[name for name in free if name not in found]])


def _copies(rows: pd.DataFrame) -> dict[str, tuple[str, list[str]]]:
    """Columns that put the rows in the same order as another: its z-score, logarithm or rank."""
    alike: dict[bytes, list[str]] = {}
    for name, order in zip(rows.columns, rows.rank(method="dense").to_numpy().T, strict=True):
        if len(order) >= FEWEST_RANKED and order.max() >= FEWEST_RANKS:
            alike.setdefault(min(order.tobytes(), (order.max() + 1 - order).tobytes()), []).append(name)
    found: dict[str, tuple[str, list[str]]] = {}
    for names in (names for names in alike.values() if len(names) > 1):
        signs = {name: _signs_of_derivation(rows[name]) for name in names}
        original = min(names, key=signs.__getitem__)
        found |= {name: ("copy", [original]) for name in names if name != original}
    return found


def _signs_of_derivation(column: pd.Series) -> tuple[bool, int, float]:
    """A rank is evenly spaced, a logarithm or a z-score has more decimals, and a square has more skew."""
    values, skew = column.to_numpy(), round(abs(float(column.skew())), 2)  # type: ignore[arg-type]
    is_rank = _decimals(2 * values) == 0 and abs(column.corr(column.rank())) > 0.995
    return is_rank, _decimals(values), skew


def _decimals(values: np.ndarray) -> int:
    return next((places for places in range(6) if np.allclose(values.round(places), values, 0, 1e-9)), 6)


def _related(rows: pd.DataFrame) -> Iterator[list[str]]:
    """The parts of each linear relation that has one column on one side and several on the other."""
    centred = (rows - rows.mean()).to_numpy()
    kept: list[int] = []
    for column in range(min(centred.shape[1], len(rows) // 3)):
        weights = np.linalg.lstsq(centred[:, kept], centred[:, column])[0]
        if (centred[:, column] - centred[:, kept] @ weights).std() >= UNEXPLAINED * centred[:, column].std():
            kept.append(column)
            continue
        weights = np.append(weights, -1)
        terms = np.abs(weights) * centred[:, [*kept, column]].std(axis=0)
        # The parts of a sum share one weight. Those near 0 are rounding.
        matters = np.abs(weights) > np.abs(weights[terms > UNEXPLAINED * terms.max()]).min(initial=1) / 2
        for side in (weights > 0, weights < 0):
            if (matters & side).sum() > 1 and (matters & ~side).sum() == 1:
                yield list(rows.columns[np.array([*kept, column])[matters & side]])


def _agrees(values: np.ndarray, expected: np.ndarray) -> bool:
    """Equal, but for rounding to the decimals that the values have."""
    decimals = _decimals(values)
    rounding = 0.5 if decimals == 0 else 2 * 10.0**-decimals
    tolerance = min(rounding, UNEXPLAINED * values.std()) + 1e-6 * np.abs(values)
    return bool(np.mean(np.abs(values - expected) <= tolerance) >= AGREEING_SHARE)
