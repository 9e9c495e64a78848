"""What SE would become if a point were added to the medoids, or took the place of one."""

from collections.abc import Iterator, Sequence

import numpy as np

from inckpp.engine import Clustering, Space, Workers
from inckpp.engine.distances import Floats, Rows

# Distances are summed in blocks of about this many, which stay in the processor's cache.
BLOCK = 150_000
# With no more columns than this, computing a distance again is about as quick as fetching it from memory.
NARROW = 8


class Trials:
    """Tries every point as a new medoid. Each trial takes all n² distances, in the kernels' unit."""

    def __init__(self, space: Space, workers: Workers) -> None:
        self.space, self.workers, self.everyone = space, workers, np.arange(space.size)
        # With blanks a cost has a direction, and must not be computed from the point as `_blocks` would.
        keep = space.encoding.blank_gaps or space.width > NARROW or space.size**2 <= BLOCK
        self.matrix = space.kernel_distances(self.everyone, self.everyone, workers) if keep else None

    def se_alone(self) -> Floats:
        """SE with each point as the only medoid, shaped (n,)."""
        return np.sum([block.sum(axis=0) for _, block in self._blocks(self.everyone)], axis=0)

    def savings(self, clustering: Clustering) -> Floats:
        """The fall in SE with each point as one more medoid, shaped (n,)."""
        savings = np.zeros(self.space.size)
        for rows, block in self._blocks(self.everyone):
            np.subtract(clustering.distances[rows, None], block, out=block)
            savings += np.maximum(block, 0.0, out=block).sum(axis=0)
        return savings

    def se_with_swapped(self, clustering: Clustering) -> Floats:
        """SE with each point in place of each medoid, shaped (k, n).

        A point goes to the newcomer if that is nearer than its own medoid or, where its own is the one
        that leaves, than its second nearest. So one pass serves all k medoids, as in Schubert and
        Rousseeuw's FastPAM1, which takes the same swaps as PAM.
        """
        stays, leaves = np.zeros((2, clustering.size, self.space.size))
        for label in range(clustering.size):
            others = np.delete(clustering.medoids, label)
            for rows, block in self._blocks(np.flatnonzero(clustering.labels == label)):
                second = block[:, others].min(axis=1, initial=np.inf, keepdims=True)
                leaves[label] += np.minimum(block, second, out=block).sum(axis=0)
                stays[label] += np.minimum(block, clustering.distances[rows, None], out=block).sum(axis=0)
        return np.asarray(stays.sum(axis=0) - stays + leaves)

    def _blocks(self, rows: Rows) -> Iterator[tuple[Rows, Floats]]:
        """A few of the rows at a time, with a new array of their distances to all points."""
        step = max(16, BLOCK // self.space.size)
        for start in range(0, len(rows), step):
            if self.workers.pulse:
                self.workers.pulse()
            few = rows[start : start + step]
            if self.matrix is None:
                yield few, self.space.kernel_distances(few, self.everyone)
            else:
                yield few, np.ascontiguousarray(self.matrix[:, few].T)


def swap_costs(space: Space, medoids: Sequence[int] | Rows) -> Floats:
    """The change in SE if point h took the place of medoids[j], at [j, h]. PAM takes the lowest below 0."""
    workers = Workers()
    clustering = Clustering(space, workers, medoids)
    costs = Trials(space, workers).se_with_swapped(clustering) * space.unit - clustering.se
    costs[np.arange(clustering.size), clustering.medoids] = 0.0  # Not a rounding error away from it.
    return costs
