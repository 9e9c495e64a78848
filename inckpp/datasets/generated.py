"""Points made from a seed."""

import numpy as np
from numpy.typing import ArrayLike

from inckpp.datasets.dataset import Contents

OUTLIER_CLASS = 0
OUTLIER_NAME = "outlier"

# Three dense classes and five sparse ones, laid out as in Rezaei and Fränti's Unbalance set.
IMBALANCE_CENTRES = [
    *[(150, 350), (180, 380), (210, 350)],
    *[(441, 298), (440, 400), (491, 350), (539, 300), (539, 401)],
]
IMBALANCE_SUBSETS = {
    "imbalance2": (1, 8),
    "imbalance4": (1, 2, 7, 8),
    "imbalance6": (1, 2, 3, 4, 5, 6),
    "imbalance": (1, 2, 3, 4, 5, 6, 7, 8),
}


def gaussian_classes(
    centres: ArrayLike, deviations: ArrayLike, sizes: ArrayLike, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Round classes, numbered from 1. A single deviation or size serves every class."""
    centres = np.asarray(centres, dtype=float)
    count = len(centres)
    index = np.repeat(np.arange(count), np.broadcast_to(sizes, count))
    noise = rng.standard_normal((len(index), centres.shape[1]))
    return centres[index] + noise * np.broadcast_to(deviations, count)[index, None], index + 1


def with_outliers(
    points: np.ndarray, classes: np.ndarray, count: int, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Add points of OUTLIER_CLASS, spread evenly over a square half as wide again as the data."""
    low, high = points.min(axis=0), points.max(axis=0)
    reach = 0.75 * (high - low).max()
    outliers = (low + high) / 2 + rng.uniform(-reach, reach, (count, points.shape[1]))
    return np.vstack([points, outliers]), np.concatenate([classes, np.full(count, OUTLIER_CLASS)])


def imbalance(classes: tuple[int, ...]) -> Contents:
    rng = np.random.default_rng(0)
    points = gaussian_classes(IMBALANCE_CENTRES, [3] * 3 + [10] * 5, [2000] * 3 + [100] * 5, rng)
    kept = Contents(*points).only(classes)
    return kept._replace(classes=np.searchsorted(classes, np.asarray(kept.classes)) + 1)  # 1, 2, not 1, 8


def outliers() -> Contents:
    rng = np.random.default_rng(0)
    points = gaussian_classes([(20, 30), (45, 60), (90, 25)], [3, 3, 4], [900, 600, 100], rng)
    data, classes = with_outliers(*points, 12, rng)
    return Contents(data, np.where(classes == OUTLIER_CLASS, OUTLIER_NAME, classes.astype(str)))


def far_outliers() -> Contents:
    """Far enough that their squared distances outweigh a class, but their distances do not."""
    points, classes = gaussian_classes([(10, 14), (22, 8), (21, 21)], 1.5, 40, np.random.default_rng(0))
    far = [(58, 62), (66, 52), (70, 64), (60, 72), (74, 56), (68, 73)]
    return Contents(np.vstack([points, far]), np.array([*classes.astype(str), *[OUTLIER_NAME] * len(far)]))


def overlapping() -> Contents:
    centres = [(25, 30), (50, 22), (72, 38), (58, 62), (30, 60)]
    return Contents(*gaussian_classes(centres, 7.5, 300, np.random.default_rng(0)))


def many_small() -> Contents:
    rng = np.random.default_rng(0)
    grid = np.array([(10.0 * x + 5 * (y % 2), 9.0 * y) for y in range(5) for x in range(5)])
    return Contents(*gaussian_classes(grid + rng.uniform(-1.2, 1.2, grid.shape), 1.1, 40, rng))


def rings() -> Contents:
    rng = np.random.default_rng(0)
    classes = np.repeat([1, 2], [300, 700])
    radii = np.where(classes == 1, 4, 10) + rng.normal(0, 0.45, len(classes))
    angles = rng.uniform(0, 2 * np.pi, len(classes))
    return Contents(np.column_stack([radii * np.cos(angles), radii * np.sin(angles)]), classes)
