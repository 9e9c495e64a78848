"""Whether the rows thin out at the border between neighbouring clusters."""

from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from inckpp.analysis.choosing_k.coordinates import Coordinates

# The separation of an evenly filled interval, wherever it is cut. A cut through a peak gives less.
EVEN = 4.0
# However many rows there are, rounding and a cluster's shape leave this much doubt in a separation.
LEAST_ERROR = 0.04
LIKELY = 1.0  # the evidence at which a border counts as half a valley
# The evidence that few tables with no groups reach at any k (benchmarks/choosing_k.py). Many clusters among
# few rows find gaps by luck, so each past the second adds to it: this much, over the number of rows.
SIGNIFICANT, LUCK = 1.6, 5
# The separation of bell curves five standard deviations apart, where under 1% of rows lie on the wrong side.
DISTINCT = 6.25
# Fewer rows than these are outliers and no group: in a table of under 80 rows, and in one of 100 or more.
FEWEST_ROWS = (3, 5)
# Fisher's direction is trusted over the line between two centres from about this many rows for each axis.
ROWS_PER_AXIS = 15


@dataclass(frozen=True)
class Borders:
    """The weakest borders that join up the clusters. Clusters of outliers are not counted, and have none.

    `separations` are the distances between two clusters' means, in mean deviations. `evidence` says how
    surely each exceeds EVEN: the logarithm of their ratio, over an error that falls with the rows' number.
    """

    clusters: int
    evidence: np.ndarray
    separations: np.ndarray

    def are_significant(self, rows: int) -> bool:
        """Whether there are valleys beyond luck: by all borders together (Stouffer's sum), or by the best."""
        if not (count := len(self.evidence)):
            return False
        together = self.evidence.sum() / np.sqrt(count)
        best = self.evidence.max() - 2 / 3 * np.log(count)  # less what choosing it gains
        return bool(max(together, best) > SIGNIFICANT + LUCK * (count - 1) / rows)

    @property
    def is_distinct(self) -> np.ndarray:
        return self.separations >= DISTINCT

    @property
    def are_distinct(self) -> bool:
        return bool(self.is_distinct.all())

    @property
    def groups(self) -> float:
        """How many parts the valleys make. A doubtful valley counts for less than one."""
        return 1 + sum(map(NormalDist(LIKELY).cdf, self.evidence.tolist()))


def borders(space: Coordinates, labels: np.ndarray) -> Borders:
    from scipy.cluster.hierarchy import DisjointSet
    from scipy.spatial.distance import cdist

    sizes = np.bincount(labels)
    kept = np.flatnonzero(sizes >= np.clip(len(labels) // 20, *FEWEST_ROWS))
    if len(kept) < 2:
        return Borders(len(kept), np.empty(0), np.empty(0))
    members = [np.flatnonzero(labels == label) for label in kept]
    centres = np.array([space.values[rows].mean(axis=0) for rows in members])
    apart = cdist(centres, centres, "sqeuclidean")
    # Two clusters are neighbours unless a third is nearer to both (the relative neighbourhood graph).
    are_neighbours = (apart <= np.maximum(apart[:, None], apart).min(axis=2)) & (apart > 0)
    measured = []
    for a, b in np.argwhere(np.triu(are_neighbours)):
        rows = np.concatenate((members[a], members[b]))
        in_b = np.arange(len(rows)) >= len(members[a])
        places, rounding = _across(Coordinates(space.values[rows], space.rounding[rows]), in_b)
        # A cluster narrows towards its neighbour, which would pass for a valley. So only the rows count that
        # face the border: those that, moved along the line between the centres, would arrive on it.
        squares = cdist(space.values[rows], centres, "sqeuclidean")
        squares += np.outer(squares[:, b] - squares[:, a], apart[b] - apart[a]) / (2 * apart[a, b])
        facing = np.isin(squares.argmin(axis=1), (a, b))
        if _can_split(in_b[facing]):
            places, in_b = places[facing], in_b[facing]
        measured.append((_valley(places, in_b, rounding), a, b))
    joined = DisjointSet(range(len(kept)))
    weakest = [valley for valley, a, b in sorted(measured) if joined.merge(a, b)]
    return Borders(len(kept), *np.reshape(weakest, (-1, 2)).T)


def _across(pair: Coordinates, in_b: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each row's place along Fisher's direction from a to b, and the variance of rounding in a and in b.

    A row is placed by the direction that the others give. In many dimensions it would else pull the
    direction its own way, and open a valley in any cloud.
    """
    count, axes = pair.values.shape
    sides = (~in_b, in_b)
    means = np.array([pair.values[side].mean(axis=0) for side in sides])
    offsets, line = pair.values - means[in_b.astype(int)], means[1] - means[0]
    scatter = offsets.T @ offsets + np.diag(pair.rounding.sum(axis=0))
    ridge = ROWS_PER_AXIS * np.trace(scatter) / count + 1e-12 * (line @ line)
    inverse = np.linalg.inv(scatter + ridge * np.eye(axes))

    others = np.where(in_b, in_b.sum(), count - in_b.sum()) - 1
    shifts = offsets / others[:, None]
    lines = line - np.where(in_b[:, None], shifts, -shifts)
    rows = pair.values - means.mean(axis=0) + shifts / 2
    # Sherman and Morrison's formula takes the row out of the inverse.
    solved = offsets @ inverse
    rest = others / (others + 1) - np.vecdot(solved, offsets)
    places = np.vecdot(rows @ inverse, lines) + np.vecdot(solved, rows) * np.vecdot(solved, lines) / rest
    return places, np.array([pair.rounding[side].mean(axis=0) for side in sides]) @ (inverse @ line) ** 2


def _valley(places: np.ndarray, in_b: np.ndarray, rounding: np.ndarray) -> tuple[float, float]:
    """The evidence for a valley between two clusters on a line, and their separation."""
    # Medoids draw a border less exactly than means do, and strays would fill the valley.
    beyond = places > (places[in_b].mean() + places[~in_b].mean()) / 2
    in_b = beyond if _can_split(beyond) else in_b
    sides = (places[~in_b], places[in_b])
    sizes, gap = np.array([len(side) for side in sides]), sides[1].mean() - sides[0].mean()
    deviations = np.array([np.abs(side - side.mean()).mean() for side in sides])
    # An even spread's squared mean deviation is three quarters of its variance.
    spread = np.sqrt(deviations**2 * sizes / (sizes - 1) + 0.75 * rounding).mean()
    separation = float(np.clip(gap / max(spread, 1e-300), 1, 1e6))
    # Each side spends two rows on its mean and its deviation.
    error = np.sqrt((1 / (sizes - 2)).sum() / 4 + LEAST_ERROR**2)
    return float(np.log(separation / EVEN) / error), separation


def _can_split(in_b: np.ndarray) -> bool:
    return bool(FEWEST_ROWS[0] <= in_b.sum() <= len(in_b) - FEWEST_ROWS[0])
