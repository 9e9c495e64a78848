"""Cluster a sample at every plausible k, and measure each result."""

from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

import numpy as np

from inckpp.algorithms import Settings, run
from inckpp.analysis.all_distances import all_distances
from inckpp.analysis.choosing_k.borders import Borders, borders
from inckpp.analysis.choosing_k.coordinates import coordinates
from inckpp.analysis.mds import some_rows
from inckpp.analysis.silhouette import silhouette
from inckpp.engine import Space
from inckpp.inputs import make_space
from inckpp.inputs.ordering import in_value_order
from inckpp.progress import Progress

# Every k is fitted up to the first. From there k grows by strides, at most to the second.
EVERY_K, LARGEST_K, STRIDE = 12, 120, 1.25
# It stops growing once the silhouette drops to this share of its peak, or is too low for so many groups.
DROP, LEAST_PER_K = 0.9, 0.0025
# A person can use this many clusters. Up to here one valley is enough, since the lowest SE cuts up a large
# group before it gives a small one a medoid.
FEW = 8
# Any lumpy cloud has some valleys when cut fine. So more clusters are offered only if the first share of them
# are groups, and suggested only with the second.
MOSTLY, NEARLY_ALL = 2 / 3, 0.85
# A silhouette rivals a higher one from this share of it.
RIVAL = 0.75
# Kaufman and Rousseeuw call a structure weak below this silhouette. There it weighs more in a score, or the
# gaps within a lumpy group would outvote those between groups.
WEAK = 0.5
NEAR_TIE = 1.05  # within this factor of the best score, well separated clusters are the safer answer
# Fewer rows are taken the dearer a distance is, so that the scan stays within seconds.
ROWS, WORK = (1_000, 12_000), 200_000
DEAR = 100  # from this cost of a distance, it pays to work all of them out once
SILHOUETTE_ROWS = 1_000
# Most k are wrong, and there the full search spends the most, to tell nearly equal solutions apart.
BRIEF = Settings(thorough=False)


@dataclass(frozen=True)
class Scan:
    """Results by ascending k, on a sample. SE is scaled up to all rows. k = 1 has only SE and labels."""

    positions: np.ndarray  # of the sample's rows among all
    total_rows: int
    se: dict[int, float] = field(default_factory=dict)
    labels: dict[int, np.ndarray] = field(default_factory=dict)
    silhouettes: dict[int, float] = field(default_factory=dict)
    borders: dict[int, Borders] = field(default_factory=dict)

    @property
    def rows(self) -> int:
        return len(self.positions)

    def ranking(self) -> list[int]:
        """The k that may hold groups, the best first.

        The score is the number of groups, times the share of the clusters that are groups, times a factor
        for the silhouette. So a cut through a valley raises it, and one through a crowd lowers it.
        """
        scores = {
            k: found.groups**2 / k * _compactness(self.silhouettes[k])
            for k, found in self.borders.items()
            if found.groups > (1.5 if k <= FEW else MOSTLY * k)
        }
        return sorted(scores, key=lambda k: -scores[k] * (NEAR_TIE if self.borders[k].are_distinct else 1))

    def usable_ranking(self) -> list[int]:
        """The ranking without the large k that lack strong evidence."""
        return [k for k in self.ranking() if k <= FEW or self._is_strong(k)]

    def _is_strong(self, k: int) -> bool:
        found = self.borders[k]
        is_compact = self.silhouettes[k] >= RIVAL * max(self.silhouettes.values())
        return found.groups > NEARLY_ALL * k and (is_compact or found.are_distinct)


def _compactness(silhouette: float) -> float:
    return float(np.sqrt(max(silhouette, 0)) * min(silhouette, WEAK))


def scan(space: Space, progress: Progress) -> Scan:
    """Fit each k afresh. The stages of one incremental run are cheaper, but their misses mislead."""
    ordered, rows = in_value_order(space)
    chosen = stratified_rows(ordered, sample_size(space))
    found, sample = Scan(rows[chosen], space.size), ordered.subset(chosen)
    axes = coordinates(sample)
    sample = for_many_fits(sample)

    def fit(k: int, done: float, settings: Settings = BRIEF) -> None:
        result = run(sample, k, settings=settings, progress=lambda _: progress(done))
        found.se[k], found.labels[k] = result.se * (space.size / sample.size), result.labels
        if measured := silhouette(sample, result.labels, SILHOUETTE_ROWS):
            found.silhouettes[k] = measured.mean

    def measure(k: int) -> None:
        found.borders[k] = borders(axes, found.labels[k])

    distinct = sample.distinct_count(3 * LARGEST_K)
    for k in range(1, min(EVERY_K, distinct, (sample.size + 1) // 2) + 1):
        fit(k, 0.5 * k / EVERY_K)
        if k > 1:
            measure(k)

    # Many groups show as a peak of the silhouette, which is cheaper to follow than the borders.
    k = peak = EVERY_K
    while k < distinct // 3 and found.silhouettes[k] > max(DROP * found.silhouettes[peak], k * LEAST_PER_K):
        k = min(round(STRIDE * k), distinct // 3)
        fit(k, 0.5 + 0.3 * k / LARGEST_K)
        peak = max(peak, k, key=found.silhouettes.__getitem__)
    if peak > EVERY_K:
        measure(peak)
    while gaps := _gaps_beside(found.ranking()[:2], sorted(found.silhouettes)):
        for k in gaps:
            fit(k, 0.8)
            measure(k)

    # A brief search can miss a small cluster, and then the right k stands next to the best.
    best = {*found.ranking()[:1], *found.usable_ranking()[:1]}
    for k in found.silhouettes.keys() & {*best, *(k + 1 for k in best)}:
        fit(k, 0.9, Settings())
        measure(k)
    progress(1.0)
    return replace(
        found, se=_by_k(found.se), labels=_by_k(found.labels), silhouettes=_by_k(found.silhouettes)
    )


def _by_k(values: dict[int, Any]) -> dict[int, Any]:
    return {k: values[k] for k in sorted(values)}


def _gaps_beside(best: list[int], fitted: list[int]) -> set[int]:
    """The k halfway from each of the best to the next that were fitted, on either side."""
    return {(low + high) // 2 for low, high in pairwise(fitted) if low in best or high in best} - set(fitted)


def sample_size(space: Space) -> int:
    return int(np.clip(WORK // space.cost, *ROWS))


def stratified_rows(space: Space, size: int) -> np.ndarray:
    """At most `size` rows, among which a small, distant group has its due share and is not left to luck."""
    if space.size <= size:
        return np.arange(space.size)
    rows = some_rows(space.size, 500)
    pilot = space.subset(rows)
    labels, distances = space.assign(rows[run(pilot, pilot.distinct_count(4), "kpp").medoids])
    # In this order a group that the pilot missed lies together, at the far end of its nearest cluster.
    order = np.lexsort((distances, labels))
    return np.sort(order[((np.arange(size) + 0.5) * (space.size / size)).astype(int)])


def for_many_fits(sample: Space) -> Space:
    """The same rows, with dear distances worked out once. A matrix cannot charge a medoid for its blanks."""
    if sample.cost < DEAR or sample.encoding.blank_gaps:
        return sample
    return make_space(all_distances(sample), "precomputed", sample_weight=sample.weights)
