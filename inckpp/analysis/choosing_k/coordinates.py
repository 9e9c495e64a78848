"""Any space as coordinates, in which the gap between two clusters can be measured along a line."""

from typing import NamedTuple

import numpy as np

from inckpp.analysis.mds import classical_mds, some_rows
from inckpp.engine import Space

MOST_AXES = 64  # of the whole, and of one column of categories: the work grows with their square
UNEVEN = 1.8  # steps between the logarithms of counts differ by up to 1.7 times, and a skipped one by 2
PROBES = 300  # the rows among which a nearest one is sought


class Coordinates(NamedTuple):
    """A rating of 4 stands for anything from 3.5 to 4.5, so the gap between 4 and 5 is no gap at all.

    `rounding` is the variance that this adds to each value: its step squared, over 12 (Sheppard's).
    """

    values: np.ndarray  # (n, axes)
    rounding: np.ndarray  # (n, axes)


def coordinates(space: Space) -> Coordinates:
    if space.metric.takes_mixed or (space.metric.has_coordinates and not space.metric.is_angular):
        values, steps = _from_columns(space)
    else:
        values, error = (space.points, 0.0) if space.metric.is_angular else _from_distances(space)
        steps = np.maximum(_steps_between_rows(values), np.sqrt(12) * error)
    values, rounding = values - values.mean(axis=0), steps**2 / 12
    if values.shape[1] <= MOST_AXES:
        return Coordinates(values, rounding)
    from sklearn.utils.extmath import randomized_svd

    axes = randomized_svd(values, min(MOST_AXES, space.size), n_iter=2, random_state=0)[2].T
    return Coordinates(values @ axes, rounding @ axes**2)


def _from_columns(space: Space) -> tuple[np.ndarray, np.ndarray]:
    points = _filled(space)
    # Only a column with a value that repeats shows any rounding.
    has_repeats = (np.diff(np.sort(points.T, axis=1), axis=1) == 0).any(axis=1)
    values, steps = [], []
    for column, cells in enumerate(points.T):
        if column in space.encoding.categories:
            levels, codes, counts = np.unique(cells, return_inverse=True, return_counts=True)
            # An axis for each category, such that any two categories are one step apart.
            values.append((codes == np.argsort(-counts)[:MOST_AXES, None]) / np.sqrt(2))
            steps.append(np.full(values[-1].shape, float(len(levels) > 1)))
        else:
            values.append(cells[None])
            steps.append(_steps_of(cells)[None] if has_repeats[column] else np.zeros((1, len(cells))))
    # The points of other metrics have their columns' weights in them already.
    weights = space.encoding.column_weights if space.metric.takes_mixed else None
    scale = 1.0 if weights is None else np.repeat(weights / weights.max(), [len(part) for part in values])
    return np.vstack(values).T * scale, np.vstack(steps).T * scale


def _steps_of(cells: np.ndarray) -> np.ndarray:
    """The step to which each value is rounded, if it repeats: its wider gap, unless that skips a step."""
    levels, codes, counts = np.unique(cells, return_inverse=True, return_counts=True)
    gaps = np.pad(np.diff(levels), 1, mode="edge") if len(levels) > 1 else np.zeros(2)
    narrow, wide = np.sort([gaps[:-1], gaps[1:]], axis=0)
    steps = np.where(wide < UNEVEN * narrow, wide, narrow)
    return np.where(counts > 1, steps, 0)[codes]


def _filled(space: Space) -> np.ndarray:
    """The points, each blank filled from the nearest row that has a value there."""
    blank = np.isnan(space.points)
    if not blank.any():
        return space.points
    points, donors = space.points.copy(), some_rows(space.size, PROBES)
    distances = space.distances(np.arange(space.size), donors)
    for column in np.flatnonzero(blank.any(axis=0)):
        rows = blank[:, column]
        nearest = np.where(blank[donors, column], np.inf, distances[rows]).argmin(axis=1)
        points[rows, column] = points[donors[nearest], column]
    return np.nan_to_num(points)


def _from_distances(space: Space) -> tuple[np.ndarray, float]:
    """Classical MDS on as many axes as fit best, and its error, which blurs a row's place as rounding does.

    Distances that are not Euclidean get bent, and an even cloud then seems to have lumps.
    """
    values, rows = classical_mds(space, MOST_AXES).coordinates, some_rows(space.size, PROBES // 2)
    distances = space.distances(rows, rows)
    unit = distances.max() or 1.0
    values = values / unit
    by_axes = np.sqrt(np.cumsum((values[rows, None] - values[rows]) ** 2, axis=2))
    errors = by_axes - distances[..., None] / unit
    last = np.abs(errors).sum(axis=(0, 1)).argmin()
    return values[:, : last + 1], float(errors[distances <= np.median(distances), last].std())


def _steps_between_rows(values: np.ndarray) -> np.ndarray:
    """Where no column shows its rounding: for a row that repeats, the distance to the nearest other one."""
    from scipy.spatial.distance import cdist

    probes = some_rows(len(values), PROBES)
    distances = cdist(values, values[probes])
    is_copy = distances <= 1e-6 * distances.max()
    repeats = is_copy.sum(axis=1) > np.isin(np.arange(len(values)), probes)
    nearest = np.where(is_copy, distances.max(), distances).min(axis=1)
    return np.broadcast_to((nearest * repeats)[:, None], values.shape)
