"""Fit prepared rows, so that a row with many blanks never stands for a cluster."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from inckpp.algorithms import Method, Result
from inckpp.algorithms.value_order import run_in_value_order
from inckpp.engine import Space
from inckpp.inputs.ordering import in_value_order
from inckpp.preparation import Prepared

# A medoid has no more blanks than this share of its cluster, the fullest rows first.
FULLEST_SHARE = 0.25
# Its stand-in is sought among this many of them, the nearest to it, and judged on this many members.
CANDIDATES, MEMBERS = 200, 5_000


def fit_medoids(
    data: Prepared,
    k: int,
    method: Method,
    progress: Callable[[float], object] | None = None,
    threads: int | None = 1,
) -> Result:
    return _fit(data.space, _blank_counts(data), k, method, progress, threads)


def central_rows(data: Prepared, rows: np.ndarray, k: int, method: Method) -> np.ndarray:
    """The medoids of some of the rows."""
    return rows[_fit(data.space.subset(rows), _blank_counts(data)[rows], k, method, None, 1).medoids]


def total_distance(space: Space, distances: np.ndarray) -> float:
    return float(distances.sum() if space.weights is None else distances @ space.weights)


def _blank_counts(data: Prepared) -> np.ndarray:
    if data.recipe.blanks in ("nearest", "keep"):
        return data.values.isna().to_numpy().sum(axis=1)
    return np.zeros(len(data.rows), dtype=int)


def _fit(
    space: Space,
    blanks: np.ndarray,
    k: int,
    method: Method,
    progress: Callable[[float], object] | None,
    threads: int | None,
) -> Result:
    result = run_in_value_order(space, k, method, progress, threads)
    medoids = result.medoids.copy()
    for label in np.flatnonzero(blanks[medoids]):
        members = np.flatnonzero(result.labels == label)
        most = np.quantile(blanks[members], FULLEST_SHARE, method="lower")
        if blanks[medoids[label]] > most:
            members = members[in_value_order(space.subset(members))[1]]
            full = members[blanks[members] <= most]
            full = full[np.argsort(result.distances[full], kind="stable")[:CANDIDATES]]
            judges = members[:: len(members) // MEMBERS + 1]
            totals = (space.distances(full, judges) * space.weights_of(judges)).sum(axis=1)
            medoids[label] = full[totals.argmin()]
    if np.array_equal(medoids, result.medoids):
        return result
    labels, distances = space.assign(medoids)
    return replace(
        result, medoids=medoids, labels=labels, distances=distances, se=total_distance(space, distances)
    )
