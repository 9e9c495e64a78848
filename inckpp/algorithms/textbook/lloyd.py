"""The passes of k-means as a course defines them, with a stated rule for ties."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from inckpp.algorithms.textbook.pam import TIE
from inckpp.engine.distances import Floats, Rows


@dataclass(frozen=True)
class Means:
    """Where k-means stands. Centre j has label j."""

    centres: Floats  # (k, d), in the coordinates of the space's points.
    labels: Rows  # (n,) each point's nearest centre.
    squares: float  # The sum of squared distances to the nearest centre, which k-means lowers.


def lloyd(points: Floats, starts: Rows, metric: str = "euclidean") -> Iterator[Means]:
    """The start, then the state after each move, until an assignment repeats. `metric` is SciPy's name.

    A point that is equally near two centres takes the lower label. A centre with no points stays.
    """
    from scipy.spatial.distance import cdist

    centres, seen = points[starts], set()
    while True:
        distances = cdist(points, centres, metric)
        nearest = distances.min(axis=1, keepdims=True)
        labels = (distances <= nearest * (1 + TIE)).argmax(axis=1)
        yield Means(centres, labels, float(np.square(nearest).sum()))
        # Any earlier assignment counts, since with another metric than Euclid's the passes could cycle.
        fingerprint = hash(labels.tobytes())
        if fingerprint in seen:
            return
        seen.add(fingerprint)
        centres = centres.copy()
        for label in np.unique(labels):
            centres[label] = points[labels == label].mean(axis=0)
