"""The scores that all algorithms share. They are worked out from a run's labels alone."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from inckpp.algorithms import run
from inckpp.analysis.silhouette import SAMPLE_SIZE
from inckpp.engine import Space

# Distances are summed in blocks of about this many, which stay in the processor's cache.
DISTANCES_AT_ONCE = 200_000


@dataclass(frozen=True)
class Score:
    name: str
    title: str
    in_sentence: str
    higher_is_better: bool
    meaning: str


SCORES = {
    score.name: score
    for score in (
        Score(
            "classes_found",
            "Classes found",
            "number of classes found",
            True,
            "A class is found if a cluster holds most of it and consists mostly of it",
        ),
        Score(
            "ari",
            "ARI",
            "ARI",
            True,
            "Adjusted Rand index: 1 is perfect agreement with the classes, and 0 is chance",
        ),
        Score(
            "total_distance",
            "Total distance",
            "total distance",
            False,
            "The sum of each row's distance to the medoid of its own cluster",
        ),
        Score(
            "silhouette",
            "Silhouette",
            "silhouette",
            True,
            "How much nearer a row is to its own cluster than to the next, from −1 to 1",
        ),
        Score(
            "davies_bouldin",
            "Davies-Bouldin",
            "Davies-Bouldin index",
            False,
            "The spread of a cluster and of the one most like it, over the distance between their means",
        ),
        Score(
            "calinski_harabasz",
            "Calinski-Harabasz",
            "Calinski-Harabasz index",
            True,
            "The variance between the clusters, over the variance within them",
        ),
        Score(
            "sum_of_squares",
            "Sum of squares",
            "sum of squares",
            False,
            "The sum of each row's squared distance to the mean of its own cluster",
        ),
        Score(
            "accuracy",
            "Class accuracy",
            "class accuracy",
            True,
            "The share of a class that is in its own cluster, averaged over the classes however small",
        ),
    )
}
OF_CLASSES = ("classes_found", "ari", "accuracy")
INDICES = ("silhouette", "davies_bouldin", "calinski_harabasz")
SUMS = ("total_distance", "sum_of_squares")


def scored_rows(count: int) -> np.ndarray:
    """The rows on which the three indices are measured: the same for every algorithm, k and seed."""
    if count <= SAMPLE_SIZE:
        return np.arange(count)
    return np.sort(np.random.default_rng(0).choice(count, SAMPLE_SIZE, replace=False))


def in_order_of_appearance(labels: np.ndarray) -> np.ndarray:
    """Labels from 0 that are equal for equal clusterings, in the smallest type that holds them."""
    present, first = np.unique(labels, return_index=True)
    numbers = np.zeros(present[-1] + 1, np.min_scalar_type(len(present)))
    numbers[present[np.argsort(first)]] = np.arange(len(present))
    return numbers[labels]


def score_clusterings(
    space: Space, clusterings: Sequence[np.ndarray], pulse: Callable[[], object] | None = None
) -> list[dict[str, float]]:
    """The indices, the sums and the number of `clusters` for each array from `in_order_of_appearance`.

    A score that has no meaning for the metric or for that number of clusters is NaN.
    """
    distinct = {labels.tobytes(): labels for labels in clusterings}  # Runs often end alike.
    rows = scored_rows(space.size)
    sampled = [in_order_of_appearance(labels[rows]) for labels in distinct.values()]
    silhouettes = _silhouettes(space, rows, sampled, pulse)
    scores = {}
    for (key, labels), of_sample, silhouette in zip(distinct.items(), sampled, silhouettes, strict=True):
        is_defined = 1 < int(of_sample.max()) + 1 < len(rows)
        scores[key] = dict.fromkeys((*SUMS, *INDICES), math.nan) | {
            "total_distance": total_distance(space, labels, pulse),
            "silhouette": silhouette if is_defined else math.nan,
            "clusters": int(labels.max()) + 1,
        }
        if space.metric.is_euclidean:
            scores[key]["sum_of_squares"] = _sum_of_squares(space, labels)
            if is_defined:
                scores[key] |= _indices_of_means(space.points[rows], of_sample)
    return [scores[labels.tobytes()] for labels in clusterings]


def _clusters(labels: np.ndarray) -> list[np.ndarray]:
    ends = np.cumsum(np.bincount(labels))
    return [members for members in np.split(np.argsort(labels, kind="stable"), ends[:-1]) if len(members)]


def total_distance(space: Space, labels: np.ndarray, pulse: Callable[[], object] | None = None) -> float:
    """From each row to the medoid of its own cluster. With k = 1, INCKPP finds the exact medoid."""
    progress = (lambda _: pulse()) if pulse else None
    return sum(run(space.subset(members), 1, "inckpp", progress=progress).se for members in _clusters(labels))


def _sum_of_squares(space: Space, labels: np.ndarray) -> float:
    total = 0.0
    for members in _clusters(labels):
        points = space.points[members]
        weights = np.ones(len(members)) if space.weights is None else space.weights[members]
        total += float(weights @ np.square(points - weights @ points / weights.sum()).sum(axis=1))
    total *= space.unit * space.unit
    return total if math.isfinite(total) else math.nan


def _indices_of_means(points: np.ndarray, labels: np.ndarray) -> dict[str, float]:
    """As in scikit-learn, whose checks of their input take longer than a run on a small table."""
    from scipy.spatial.distance import cdist

    sizes = np.bincount(labels)
    points = points - points.mean(axis=0)
    means = np.array([points[members].mean(axis=0) for members in _clusters(labels)])
    squares = np.square(points - means[labels]).sum(axis=1)
    spreads = np.bincount(labels, np.sqrt(squares)) / sizes
    apart = cdist(means, means)
    likeness = np.divide(spreads + spreads[:, None], apart, out=np.zeros_like(apart), where=apart > 0)
    between = sizes @ np.square(means).sum(axis=1) / (len(sizes) - 1)
    within = squares.sum() / (len(points) - len(sizes))
    # Clusters of equal rows have no variance, but for the rounding of their means. scikit-learn then gives 1.
    has_spread = within > between * np.finfo(float).eps ** 1.5
    return {
        "davies_bouldin": float(likeness.max(axis=1).mean()),
        "calinski_harabasz": float(between / within) if has_spread else 1.0,
    }


def _silhouettes(
    space: Space, rows: np.ndarray, clusterings: Sequence[np.ndarray], pulse: Callable[[], object] | None
) -> list[float]:
    """scikit-learn's `silhouette_score`, but in any metric, and with one pass over the distances for all."""
    from scipy.sparse import csr_array

    # The clusters of all clusterings are numbered in one series.
    counts = [int(labels.max()) + 1 for labels in clusterings]
    firsts = np.cumsum(counts) - counts
    own = np.array(clusterings, np.int64) + firsts[:, None]
    sizes = np.bincount(own.ravel())
    places = np.tile(np.arange(len(rows)), len(clusterings))
    averaging = csr_array((1 / sizes[own.ravel()], (own.ravel(), places)))
    totals = np.zeros(len(clusterings))
    step = max(1, DISTANCES_AT_ONCE // len(rows))
    for start in range(0, len(rows), step):
        block = slice(start, start + step)
        means = averaging @ (space.distances(rows, rows[block]) / space.unit)
        at_own = (own[:, block], np.arange(means.shape[1]))
        others = sizes[own[:, block]] - 1
        within = means[at_own] * (others + 1) / np.maximum(others, 1)  # A row is not measured from itself.
        means[at_own] = np.inf
        nearest = np.minimum.reduceat(means, firsts, axis=0)
        larger = np.maximum(within, nearest)
        # By Rousseeuw's definition a row alone in its cluster scores 0.
        counted = (others > 0) & (larger > 0) & np.isfinite(nearest)
        totals += np.divide(nearest - within, larger, out=np.zeros_like(larger), where=counted).sum(axis=1)
        if pulse:
            pulse()
    return (totals / len(rows)).tolist()
