"""A table of distances from weighted points to candidate medoids, and the searches that run on it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from inckpp.engine.distances import Floats, Rows
from inckpp.engine.space import Space
from inckpp.engine.swap.descent import descend, find_runners_up
from inckpp.engine.swap.float32 import Float32Points, Floats32, fill_tiles
from inckpp.engine.swap.simd import LANES
from inckpp.engine.workers import Workers


class Solution(NamedTuple):
    total: float  # The weighted sum of distances, in typical distances.
    medoids: Rows
    candidates: Rows
    costs: Floats32

    @property
    def separation(self) -> float:
        """The least that losing any medoid would cost, over the most that one more medoid would save."""
        return float(self.losses.min()) / max(float(self.costs[:, -1].max()), 1e-30)

    @property
    def losses(self) -> Floats32:
        """What losing each medoid would cost."""
        return self.costs[:, :-1].max(axis=0).max(axis=1)

    @property
    def most_wanted(self) -> int:
        """The candidate that would save most as one more medoid."""
        return int(self.candidates[self.costs[:, -1].ravel()[: len(self.candidates)].argmax()])

    def runners_up(self, count: int) -> Rows:
        """For each medoid, the `count` candidates that would replace it most cheaply."""
        kept = np.empty((len(self.medoids), count), np.int64)
        find_runners_up(self.costs, kept)
        return self.candidates.take(kept.ravel(), mode="clip")


def _aligned(*shape: int) -> Floats32:
    """A vector that straddles cache lines takes twice the loads."""
    size = math.prod(shape)
    spare = np.empty(size + 16, np.float32)
    start = -spare.ctypes.data % 64 // 4
    return spare[start : start + size].reshape(shape)


class DistanceTable:
    """`rows` stand for all points, each for `weights` of them. `candidates` ascend."""

    def __init__(
        self,
        space: Space,
        float32: Float32Points,
        rows: Rows,
        weights: Floats,
        candidates: Rows,
        workers: Workers,
    ) -> None:
        self.space, self.candidates, self.rows, self.workers = space, candidates, rows, workers
        padded = np.concatenate((rows, rows[-1:].repeat(-len(rows) % LANES)))
        self.weights = np.zeros(len(padded), np.float32)
        self.weights[: len(rows)] = weights
        self.cells = _aligned(-(-len(candidates) // LANES), len(padded), LANES)

        def fill(part: slice) -> None:
            if not workers.stop[0]:
                fill_tiles(
                    space.geometry, float32, padded, candidates[part.start * LANES :], self.cells[part]
                )

        work = self.cells.size * space.cost / (4 if len(float32.points) else 1)
        workers.map(fill, workers.split(len(self.cells), work), work)

    def set_own_distances(self, distances: Floats) -> None:
        """A sampled point that is a candidate too is at distance 0 from itself, but the others that it
        stands for are not. They are put at `distances`, or the search would favour such points."""
        at = self.candidates[:-1].searchsorted(self.rows)
        both = (self.candidates[at] == self.rows).nonzero()[0]
        own = self.space.weights_of(self.rows[both]).astype(np.float32)
        share = np.maximum(0.0, 1.0 - own / self.weights[both])
        self.cells[at[both] // LANES, both, at[both] % LANES] = share * distances[both]

    def descend_from(self, starts: Sequence[Rows], sweeps: int = 1000) -> list[Solution]:
        """Where swaps lead from each of the equally long `starts`. With no sweeps, just their swap costs."""

        if not starts:
            return []
        all_costs = _aligned(len(starts), len(self.cells), len(starts[0]) + 1, LANES)

        def search(number: int) -> Solution:
            medoids, costs = self.candidates.searchsorted(starts[number]), all_costs[number]
            total = descend(self.cells, self.weights, medoids, costs, sweeps, self.workers.stop)
            return Solution(total, self.candidates.take(medoids, mode="clip"), self.candidates, costs)

        work = (3 if sweeps else 1) * self.cells.size * len(starts)
        return self.workers.map(search, range(len(starts)), work)
