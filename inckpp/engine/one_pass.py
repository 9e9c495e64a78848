"""A whole pass of refining in one kernel. On small data, the calls from Python cost more than the work."""

import numpy as np

from inckpp.engine.assignment import group, reassign
from inckpp.engine.compiling import kernel
from inckpp.engine.distances import Flags, Floats, Geometry, Rows
from inckpp.engine.formulas import Formula
from inckpp.engine.medoid import move_medoids


@kernel
def move_and_reassign(
    geometry: Geometry,
    formula: Formula,
    safe_share: float,
    bounds: int,
    weights: Floats,
    lower: Floats,
    medoids: Rows,
    labels: Rows,
    distances: Floats,
    changed: Flags,
    stop: Flags,
) -> bool:
    """Move the medoids of the clusters that have `changed`, and assign again. Return whether any moved."""
    k = len(medoids)
    order, starts = np.empty(len(labels), np.int64), np.empty(k + 1, np.int64)
    group(labels, order, starts)
    clusters, moved, count = np.empty(k, np.int64), np.empty(k, np.bool_), 0
    for c in range(k):
        clusters[count] = c
        count += changed[c]
        changed[c] = moved[c] = False
    due = clusters[:count]
    move_medoids(
        geometry, formula, bounds, weights, due, order, starts, lower, medoids, moved, distances, stop
    )
    any_moved = False
    for c in range(k):
        clusters[c] = c
        any_moved |= moved[c]
    if any_moved:
        reassign(geometry, safe_share, clusters, order, starts, medoids, moved, labels, distances, changed)
    return any_moved
