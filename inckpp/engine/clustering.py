"""Medoids with every point assigned to the nearest: the state that the algorithms work on."""

from collections.abc import Callable
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from inckpp.engine.assignment import group, reassign
from inckpp.engine.bounds import column_bounds
from inckpp.engine.distances import Floats, Rows, gather
from inckpp.engine.medoid import move_medoids
from inckpp.engine.one_pass import move_and_reassign
from inckpp.engine.space import Space
from inckpp.engine.swap.float32 import Float32Points, float32_bounds
from inckpp.engine.workers import WORTH_SHARING, Workers

# In smaller clusters, trying every member is quicker than any bounds, or than sorting every column.
BOUNDS_PAY_FROM = 32
SORTING_PAYS_FROM = 400
# Summing all pairs in single precision beats sorting up to this many members. For straight lines it pays
# where the other bounds fail: from 24 columns, up to 10 members a column, and 4,000 in all.
FLOAT32_BEATS_SORTING_TO = 1500
WIDE, MEMBERS_A_COLUMN, MOST_FOR_FLOAT32 = 24, 10, 4000


class Clustering:
    """`labels` are positions in `medoids`. `distances` are in the kernels' unit, and `se` in the data's."""

    def __init__(self, space: Space, workers: Workers, medoids: ArrayLike | None = None) -> None:
        self.space, self.workers = space, workers
        self.medoids: Rows = np.empty(0, np.int64)
        self.labels: Rows = np.zeros(space.size, np.int64)
        self.distances: Floats = np.full(space.size, np.inf)
        self.passes = 0  # Those of the last refine that moved a medoid.
        self._changed = np.empty(0, np.bool_)  # Clusters whose members changed since their medoid was found.
        if medoids is not None:
            self.add(medoids)

    @classmethod
    def assigned(cls, space: Space, workers: Workers, medoids: Rows, labels: Rows, distances: Floats) -> Self:
        """For a caller that has found each point's nearest medoid by itself."""
        clustering = cls(space, workers)
        clustering.medoids, clustering.labels, clustering.distances = medoids, labels, distances
        clustering._changed = np.ones(len(medoids), np.bool_)
        labels[medoids] = np.arange(len(medoids))
        return clustering

    @property
    def size(self) -> int:
        return len(self.medoids)

    @property
    def se(self) -> float:
        weights = self.space.weights
        return self.total * self.space.unit * (1.0 if weights is None else float(weights.mean()))

    @property
    def total(self) -> float:
        """SE in the kernels' unit, with their weights."""
        space = self.space
        return float(
            (self.distances if space.weights is None else self.distances * space.kernel_weights).sum()
        )

    def add(self, rows: ArrayLike) -> None:
        """Make one row, or several, medoids, and give them the points that are nearest to them."""
        new = np.array(rows, np.int64, ndmin=1)
        changed = np.empty(len(self.medoids) + len(new), np.bool_)
        changed[: len(self.medoids)], changed[len(self.medoids) :] = self._changed, True
        self._changed = changed
        self.space.claim(new, self.size, self.labels, self.distances, self._changed, self.workers)
        self.medoids = np.concatenate((self.medoids, new))

    def add_medoid_of_all(self) -> None:
        """Start with the exact medoid of all points."""
        self.medoids, self._changed = np.full(1, -1), np.ones(1, np.bool_)
        self.move_medoids()

    def groups(self) -> tuple[Rows, Rows]:
        """`order` and `starts`, such that cluster c is order[starts[c]:starts[c + 1]]."""
        order, starts = np.empty(self.space.size, np.int64), np.empty(self.size + 1, np.int64)
        group(self.labels, order, starts)
        return order, starts

    def move_medoids(self, float32: Float32Points | None = None) -> bool:
        """Move each medoid to its cluster's exact medoid, then assign again. Return whether any moved.

        `float32` only speeds up the search.
        """
        space, formula, k = self.space, self.space.formula, len(self.medoids)
        # Few members are tried where the bounds are tight, but a fair share where they may be loose.
        loose = not space.metric.has_coordinates or space.width >= 64
        work = max(30, space.size // (8 * k) if loose else 0) * space.size * space.cost
        if work >= WORTH_SHARING:
            return self._move_in_tasks(float32, work)
        lower = np.zeros(space.size)
        if self._has_cheaper_bounds(float32):
            self._fill_bounds(lower, self._changed.nonzero()[0], *self.groups(), float32)
        return move_and_reassign(
            space.geometry,
            formula,
            formula.safe_share,
            space.bounds,
            space.kernel_weights,
            lower,
            self.medoids,
            self.labels,
            self.distances,
            self._changed,
            self.workers.stop,
        )

    def _move_in_tasks(self, float32: Float32Points | None, work: float) -> bool:
        """The same pass, with the clusters shared among threads."""
        space, workers, geometry, bounds = self.space, self.workers, self.space.geometry, self.space.bounds
        (order, starts), formula, k = self.groups(), space.formula, len(self.medoids)
        lower, moved = np.zeros(space.size), np.zeros(k, np.bool_)

        def move(clusters: Rows) -> None:
            if self._has_cheaper_bounds(float32):
                self._fill_bounds(lower, clusters, order, starts, float32)
            move_medoids(
                geometry,
                formula,
                bounds,
                space.kernel_weights,
                clusters,
                order,
                starts,
                lower,
                self.medoids,
                moved,
                self.distances,
                workers.stop,
            )

        def assign(clusters: Rows) -> None:
            reassign(
                geometry,
                formula.safe_share,
                clusters,
                order,
                starts,
                self.medoids,
                moved,
                self.labels,
                self.distances,
                self._changed,
            )

        self._share(move, self._changed.nonzero()[0], work)
        self._changed.fill(False)
        if not np.count_nonzero(moved):
            return False
        self._share(assign, np.arange(k), min(k, 10) * space.size * space.cost)
        return True

    def _has_cheaper_bounds(self, float32: Float32Points | None) -> bool:
        space = self.space
        if space.formula.by_column:
            return float32 is not None or space.size >= SORTING_PAYS_FROM
        return float32 is not None and space.width >= WIDE

    def _fill_bounds(
        self, lower: Floats, clusters: Rows, order: Rows, starts: Rows, float32: Float32Points | None
    ) -> None:
        for cluster in clusters[np.diff(starts)[clusters] > BOUNDS_PAY_FROM]:
            members = slice(starts[cluster], starts[cluster + 1])
            lower[members] = self._bounds(order[members], float32)

    def _bounds(self, members: Rows, float32: Float32Points | None) -> Floats | float:
        """Lower bounds on the members' sums, where there are cheaper ones than the kernel's own."""
        space, by_column = self.space, self.space.formula.by_column
        if float32 and len(float32.points):
            wide = space.formula.is_l2 and space.width >= WIDE
            most = min(MEMBERS_A_COLUMN * space.width, MOST_FOR_FLOAT32) if wide else 0
            if len(members) <= (FLOAT32_BEATS_SORTING_TO if by_column else most):
                return float32_bounds(space, float32, members)
        if by_column and len(members) >= SORTING_PAYS_FROM:
            block = gather(space.geometry.points, members)
            return column_bounds(block, space.weights_of(members), space.geometry.column_weights)
        return 0.0

    def _share(self, task: Callable[[Rows], None], clusters: Rows, work: float) -> None:
        """Clusters differ in size, so several tasks for each thread keep them all busy."""
        if work < WORTH_SHARING:
            task(clusters)
            return
        threads = self.workers.threads
        parts = 1 if threads == 1 else min(len(clusters), threads * (1 if work < 3 * WORTH_SHARING else 8))
        self.workers.map(task, [clusters[part::parts].copy() for part in range(parts)], work)
