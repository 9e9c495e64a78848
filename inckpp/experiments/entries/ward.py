"""Ward's hierarchical clustering, cut at k clusters."""

from dataclasses import dataclass

import numpy as np

from inckpp.engine import Space
from inckpp.experiments.entries.entry import Entry, Listener, Solution, Solver

# The tree needs the distances of all pairs, twice over: 800 MB at this size.
MOST_ROWS = 10_000


@dataclass(frozen=True)
class WardEntry(Entry):
    def solver(self, space: Space, k: int) -> Solver:
        # scikit-learn calls this too. Here the distances, which are slow on a wide table, can be stopped.
        from scipy.cluster.hierarchy import linkage

        def solve(seed: int, listener: Listener | None) -> Solution:
            if k == 1:
                return Solution(np.zeros(space.size, np.int64))
            return Solution(_cut(linkage(_pairwise(space.points, listener), "ward"), k))

        return solve

    def obstacle(self, space: Space) -> str:
        return self._limits(space, MOST_ROWS) or self._needs_means(space)

    @property
    def description(self) -> str:
        return "hierarchical clustering with Ward's linkage in SciPy, cut at k clusters"

    @property
    def kind(self) -> str:
        return "ward"

    @property
    def is_random(self) -> bool:
        return False


def _pairwise(points: np.ndarray, listener: Listener | None) -> np.ndarray:
    """The condensed distances. With a listener they are found a row at a time."""
    from scipy.spatial.distance import cdist, pdist

    if listener is None:
        return pdist(points)
    count, start = len(points), 0
    distances = np.empty(count * (count - 1) // 2)
    for row in range(count - 1):
        end = start + count - row - 1
        distances[start:end] = cdist(points[row : row + 1], points[row + 1 :])[0]
        start = end
        listener(row / count)
    return distances


def _cut(merges: np.ndarray, k: int) -> np.ndarray:
    """The clusters before the last k − 1 merges. SciPy's `fcluster` gives fewer where merges tie."""
    count = len(merges) + 1
    top = np.arange(2 * count - k)
    for merge in reversed(range(count - k)):
        top[merges[merge, :2].astype(np.int64)] = top[count + merge]
    return np.unique(top[:count], return_inverse=True)[1]
