"""Whether each cluster is found again when the rows are resampled (Hennig, 2007)."""

import numpy as np

from inckpp.algorithms import run
from inckpp.analysis.choosing_k.scan import BRIEF, for_many_fits
from inckpp.engine import Space
from inckpp.inputs.ordering import in_value_order
from inckpp.progress import Progress

RESAMPLES = 20
# The rows that are resampled. Each cluster has its share of them, but no fewer than it takes to find it.
ROWS, ROWS_PER_CLUSTER = 1_000, 10
# Hennig's readings of the mean Jaccard index: at a half or less, a cluster counts as dissolved.
WORDS = ((0.85, "stable"), (0.75, "fairly stable"), (0.5, "uncertain"))


def stability(space: Space, labels: np.ndarray, progress: Progress = lambda _: None) -> np.ndarray:
    """For each cluster, from 0 to 1: its mean Jaccard index with the most similar cluster of a resample."""
    k, rng = int(labels.max()) + 1, np.random.default_rng(0)
    space, order = in_value_order(space)
    labels = labels[order]
    rows = _sample(labels, rng)
    sample, labels = for_many_fits(space.subset(rows)), labels[rows]
    sizes, totals = np.bincount(labels), np.zeros(k)
    starts = np.cumsum(sizes) - sizes
    for number in range(RESAMPLES):
        # Within each cluster, or a small one would vary far more in the sample than it does in all rows.
        drawn = starts[labels] + rng.integers(sizes[labels])
        resample = sample.subset(drawn)
        found = run(resample, resample.distinct_count(k), seed=number, settings=BRIEF)
        once = np.unique(drawn, return_index=True)[1]
        shared = np.zeros((k, k))
        np.add.at(shared, (labels[drawn[once]], found.labels[once]), 1)
        either = shared.sum(axis=1, keepdims=True) + shared.sum(axis=0) - shared
        totals += (shared / np.maximum(either, 1)).max(axis=1)
        progress((number + 1) / RESAMPLES)
    return totals / RESAMPLES


def stability_in_words(value: float) -> str:
    """One of "stable", "fairly stable", "uncertain" and "unstable"."""
    return next((words for least, words in WORDS if value > least), "unstable")


def _sample(labels: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Rows, cluster by cluster."""
    sizes = np.bincount(labels)
    quotas = np.maximum(ROWS_PER_CLUSTER, np.ceil(sizes * ROWS / len(labels))).astype(int)
    members = np.split(np.argsort(labels, kind="stable"), np.cumsum(sizes)[:-1])
    return np.concatenate(
        [rng.permutation(rows)[:quota] for rows, quota in zip(members, quotas, strict=True)]
    )
