"""Where INCKM finds a small class, over the imbalance ratio and λ, from runs on generated data."""

from dataclasses import dataclass

import numpy as np

from inckpp.datasets.generated import gaussian_classes, with_outliers
from inckpp.experiments.stretch.sweep import STRETCHES, Truth, sweep
from inckpp.inputs import make_space
from inckpp.progress import Progress

RATIOS = tuple(range(1, 32, 2))
MAP_STRETCHES = STRETCHES[::2]
POINTS = 640
SAMPLES = 8  # data sets for each ratio
SEEDS_EACH = 10


@dataclass(frozen=True, eq=False)
class FailureMap:
    inckm: np.ndarray  # (RATIOS, MAP_STRETCHES): the share of data sets on which INCKM is right
    inckpp: np.ndarray  # (RATIOS,): the share of runs in which INCKPP is


def entry_stretch(ratio: np.ndarray) -> np.ndarray:
    """The λ at which a distant class, `ratio` times smaller than the only other, becomes a candidate."""
    return np.sqrt(1 + ratio)


def failure_map(separation: float, outliers: int, progress: Progress = lambda _: None) -> FailureMap:
    """Two round classes of deviation 1, `separation` apart. They are not rescaled, which would undo that."""
    inckm = np.empty((len(RATIOS), SAMPLES, len(MAP_STRETCHES)))
    inckpp = np.empty((len(RATIOS), SAMPLES))
    for done, (row, sample) in enumerate(np.ndindex(inckpp.shape)):
        progress(done / inckpp.size)
        rng = np.random.default_rng([row, sample])
        small = round(POINTS / (1 + RATIOS[row]))
        points, classes = gaussian_classes([(0, 0), (separation, 0)], 1, [POINTS - small, small], rng)
        points, classes = with_outliers(points, classes, outliers, rng)
        seeds = range(done * SEEDS_EACH, (done + 1) * SEEDS_EACH)
        found = sweep(make_space(points), 2, Truth(classes, [1, 2]), MAP_STRETCHES, seeds)
        inckm[row, sample] = [outcome.right for outcome in found.inckm]
        inckpp[row, sample] = found.success()
    return FailureMap(inckm.mean(axis=1), inckpp.mean(axis=1))
