"""The silhouette: how much nearer each row is to its own cluster than to the next one."""

from dataclasses import dataclass

import numpy as np

from inckpp.analysis.all_distances import all_distances, has_quick_distances
from inckpp.engine import Space
from inckpp.progress import Progress

SAMPLE_SIZE = 5_000
DISTANCES_AT_ONCE = 500_000
# To give every row of a large table a value, each is measured against as many others as this many distances
# allow, but against no fewer than this. The error of a mean of 100 distances is about a twentieth of it.
DISTANCES_FOR_ALL_ROWS, FEWEST_OTHERS = 200_000_000, 400


@dataclass(frozen=True)
class Silhouette:
    """Values from -1 to 1 for all rows, or for a sample in which each row stands for `weights` rows."""

    rows: np.ndarray
    labels: np.ndarray
    values: np.ndarray
    weights: np.ndarray

    @property
    def mean(self) -> float:
        return float(np.average(self.values, weights=self.weights))

    @property
    def cluster_means(self) -> np.ndarray:
        return np.bincount(self.labels, self.values) / np.bincount(self.labels)

    @property
    def sampled(self) -> bool:
        return bool(self.weights.max() > 1)


def silhouette(
    space: Space, labels: np.ndarray, sample_size: int = SAMPLE_SIZE, progress: Progress = lambda _: None
) -> Silhouette | None:
    """Measure `labels` (0 to k - 1) in the space's own metric. None for k = 1 and k = n: not defined."""
    sizes = np.bincount(labels)
    if not 1 < len(sizes) < len(labels):
        return None
    rows = sample_by_cluster(labels, sample_size)
    weights = (sizes / np.bincount(labels[rows]))[labels[rows]]
    return Silhouette(rows, labels[rows], _against(space, labels, rows, rows, progress), weights)


def row_silhouettes(space: Space, labels: np.ndarray, known: Silhouette | None) -> np.ndarray:
    """A value for every row: exact where `known` is, else estimated against a sample of each cluster."""
    if known is None or not known.sampled:
        return np.full(len(labels), np.nan) if known is None else known.values
    size = int(np.clip(DISTANCES_FOR_ALL_ROWS // len(labels), FEWEST_OTHERS, SAMPLE_SIZE))
    return _against(space, labels, np.arange(len(labels)), sample_by_cluster(labels, size), lambda _: None)


def _against(
    space: Space, labels: np.ndarray, rows: np.ndarray, others: np.ndarray, progress: Progress
) -> np.ndarray:
    """The values of `rows`, from their distances to `others`, which are drawn uniformly from each cluster."""
    counts = np.bincount(labels[others])
    by_cluster, starts = others[labels[others].argsort(kind="stable")], np.cumsum(counts) - counts
    values, is_other = np.empty(len(rows)), np.isin(rows, others)
    step = max(1, DISTANCES_AT_ONCE // len(others))
    matrix = all_distances(space.subset(others)) if rows is others and has_quick_distances(space) else None
    for start in range(0, len(rows), step):
        chunk = slice(start, start + step)
        if matrix is None:
            distances = space.distances(rows[chunk], by_cluster)
        else:
            distances = matrix[chunk][:, labels[others].argsort(kind="stable")]
        distances /= space.unit  # so that no sum overflows
        sums = np.add.reduceat(distances, starts, axis=1)
        values[chunk] = _values(sums, labels[rows[chunk]], counts, is_other[chunk])
        progress(min(1, (start + step) / len(rows)))
    return values


def sample_by_cluster(labels: np.ndarray, size: int) -> np.ndarray:
    """About `size` rows, in order. Half are shared out equally, so that no small cluster is lost."""
    if len(labels) <= size:
        return np.arange(len(labels))
    sizes = np.bincount(labels)
    quotas = np.maximum(2, np.ceil(size / 2 * (1 / len(sizes) + sizes / len(labels))))
    shuffled = np.random.default_rng(0).permutation(len(labels))
    by_cluster = shuffled[np.argsort(labels[shuffled], kind="stable")]
    place_in_cluster = np.arange(len(labels)) - np.repeat(np.cumsum(sizes) - sizes, sizes)
    return np.sort(by_cluster[place_in_cluster < np.repeat(quotas, sizes)])


def _values(sums: np.ndarray, labels: np.ndarray, counts: np.ndarray, is_counted: np.ndarray) -> np.ndarray:
    own = (np.arange(len(labels)), labels)
    # A row's distance to itself is no part of its mean.
    fellows = counts[labels] - is_counted
    within, mean_distances = sums[own] / np.maximum(fellows, 1), sums / counts
    mean_distances[own] = np.inf
    nearest = mean_distances.min(axis=1)
    larger = np.maximum(within, nearest)
    # By Rousseeuw's definition a row alone in its cluster scores 0.
    return np.divide(nearest - within, larger, out=np.zeros(len(labels)), where=(fellows > 0) & (larger > 0))
