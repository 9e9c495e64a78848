"""The scale of the automatic scaling: a column counts in units of its spread within groups of like rows.

By its range, a column with a long tail counts for little. By its standard deviation, so does one with two far
groups. Rough clusters show how much a column varies among rows that belong together.
"""

from collections.abc import Sequence

import numpy as np

from inckpp.algorithms import Settings, run
from inckpp.inputs import make_space
from inckpp.inputs.ordering import in_value_order
from inckpp.preparation.blanks import DONORS, choose_donors

ROWS = DONORS  # in the sample
# The rough clusters: a coarse and a fine cut, so that the scale does not depend on the k that is chosen.
ROUGH_K = (3, 6)
ROWS_PER_CLUSTER = 8  # fewer would show no spread
ROUNDS = 2  # the first is on z-scores
# This share of the columns' mean variance is added to each one's, so that no column can take over.
SHRINKAGE = 0.25


def relative_spreads(sample: np.ndarray, shared: Sequence[Sequence[int]]) -> np.ndarray:
    """What to divide each min-max column by; 1 for the least. Each list of columns in `shared` gets one."""

    def pooled(variances: np.ndarray) -> np.ndarray:
        for columns in map(list, shared):
            variances[columns] = variances[columns].mean()
        return variances

    sample = choose_donors(np.where(np.isnan(sample).all(axis=0), 0, sample))[0]  # with no blanks
    # A rating of 4 stands for anything from 3.5 to 4.5, so even equal ratings spread by half a step.
    gaps = np.diff(np.sort(sample, axis=0), axis=0)
    rounding = gaps.min(axis=0, where=gaps > 0, initial=1) ** 2 / 4
    overall = variances = pooled(sample.var(axis=0) + rounding)
    for _ in range(ROUNDS):
        within = pooled(_within_rough_clusters(sample / np.sqrt(variances)) * variances + rounding)
        variances = within + SHRINKAGE * overall * np.mean(within / overall)
    return np.sqrt(variances / variances.min())


def _within_rough_clusters(points: np.ndarray) -> np.ndarray:
    space, rows = in_value_order(make_space(points))
    points, variances = points[rows], []
    for k in ROUGH_K:
        k = space.distinct_count(min(k, len(points) // ROWS_PER_CLUSTER + 1))
        labels = run(space, k, settings=Settings(thorough=False)).labels
        members = np.eye(k)[labels]
        means = members.T @ points / members.sum(axis=0)[:, None]
        variances.append(((points - means[labels]) ** 2).mean(axis=0))
    return np.mean(variances, axis=0)
