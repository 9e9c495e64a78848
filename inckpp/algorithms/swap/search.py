"""The swap search. Each stage weighs fewer candidates on more points than the one before."""

from collections.abc import Sequence

import numpy as np

from inckpp.algorithms.context import Context
from inckpp.algorithms.swap import effort
from inckpp.algorithms.swap.effort import Count, Effort, TableSize
from inckpp.algorithms.swap.exchanging import exchange
from inckpp.engine import Clustering
from inckpp.engine.distances import Rows
from inckpp.engine.swap.float32 import to_float32
from inckpp.engine.swap.sampling import Sampler
from inckpp.engine.swap.table import DistanceTable, Solution

MOST_POLISHES = 4  # Each moves the medoids less far than the last.
RUNNERS_UP = 4  # For each medoid, the next best candidates that go on to the next stage.
DROWNING_GAIN = 0.9  # Beside a fault that was this share of SE, a sample by distance saw little else.


class Search:
    """`clustering` is the best so far. It changes only for a lower SE, measured exactly on all points."""

    def __init__(self, clustering: Clustering, context: Context) -> None:
        self.clustering, self.context, self.rounds = clustering, context, 0
        self.space, self.k = clustering.space, clustering.size
        self._sampler: Sampler | None = None

    def run(self) -> None:
        solutions, separation, plan = self._survey()
        self.context.advance(0.2)
        overlap = effort.may_overlap(self.k, separation)
        settled = separation >= effort.FAR_APART or effort.needs_no_sample(self.space.size, self.k)
        if self.context.settings.thorough and not settled:
            if overlap and self.clustering.se > 0:
                solutions = self._contest(solutions[: plan.level.kept], plan)
            self._polish(solutions[: effort.FINALISTS], plan, again=overlap)

    def _survey(self) -> tuple[list[Solution], float, Effort]:
        """Descend on a small sample, from the seeding and, unless clusters are distinct, from random rows."""
        while True:
            self.float32 = to_float32(self.space, self.clustering.medoids[0], self.clustering.total)
            table = self._table(effort.survey_size(self.k), [])
            solutions = table.descend_from([self.clustering.medoids])
            separation = solutions[0].separation
            plan = effort.effort_for(self.space, self.k, separation)
            if effort.tries_other_starts(self.space.size, self.k, separation):
                solutions = _ranked(
                    solutions + table.descend_from(self._random_starts(table, plan.level.starts))
                )
                if self.context.settings.thorough:
                    solutions = _ranked(solutions + _relocated(table, solutions[0], plan.level.relocations))
            # If the seeding missed a distant group, that one fault has drowned out all others so far.
            if self._adopt(solutions[0]) < DROWNING_GAIN or self.clustering.se == 0:
                return solutions, separation, plan

    def _contest(self, solutions: list[Solution], plan: Effort) -> list[Solution]:
        """Give each solution the candidates that suit it, and let them compete on a larger sample."""
        starts = [solution.medoids for solution in solutions]
        screen = self._table(plan.screen, starts)
        shortlists = [
            tried.runners_up(plan.level.shortlist.at(self.k))
            for tried in screen.descend_from(starts, sweeps=0)
        ]
        del screen
        self.context.advance(0.35)
        shortlists += [solution.runners_up(RUNNERS_UP) for solution in solutions[:2]]
        table = self._table(plan.contest, starts + shortlists)
        solutions = _ranked(table.descend_from(starts + self._random_starts(table, plan.level.late_starts)))
        self._adopt(solutions[0])
        return solutions

    def _polish(self, solutions: list[Solution], plan: Effort, *, again: bool) -> None:
        """Try the most promising members of each cluster, on all points or a large sample."""
        for number in range(MOST_POLISHES if again else 1):
            self.context.advance(0.6 + 0.4 * number / MOST_POLISHES)
            if self.clustering.se == 0:
                return
            starts = [self.clustering.medoids] + [solution.medoids for solution in solutions[1:]]
            promising = [solution.runners_up(RUNNERS_UP) for solution in solutions]
            promising += [
                self.sampler.central(self.float32, plan.level.members),
                self.sampler.nearest(plan.level.members),
            ]
            table = self._table(plan.polish, starts + promising)
            solutions = _ranked(table.descend_from(starts))[:1]
            del table
            if self._adopt(solutions[0]) < effort.LITTLE_POLISH:
                return

    @property
    def sampler(self) -> Sampler:
        if self._sampler is None or self._sampler.clustering is not self.clustering:
            self._sampler = Sampler(self.clustering, self.context.rng)
        return self._sampler

    def _table(self, size: TableSize, given: Sequence[Rows]) -> DistanceTable:
        if effort.needs_no_sample(self.space.size, self.k):
            rows = np.arange(self.space.size)
            return DistanceTable(
                self.space, self.float32, rows, self.space.weights_of(rows), rows, self.context.workers
            )
        drawn = [self.sampler.sample(size.candidates)[0]] if size.candidates else []
        candidates = _distinct(np.concatenate([self.clustering.medoids, *given, *drawn]))
        rows, weights = self.sampler.sample(min(size.points, effort.MOST_CELLS // len(candidates)))
        table = DistanceTable(self.space, self.float32, rows, weights, candidates, self.context.workers)
        if len(rows) < self.space.size:
            table.set_own_distances(self.sampler.usual_distances(rows) / self.float32.typical)
        return table

    def _random_starts(self, table: DistanceTable, count: Count) -> list[Rows]:
        keys = self.context.rng.random((count.at(self.k), len(table.candidates)))
        return list(table.candidates[keys.argpartition(self.k - 1)[:, : self.k]])

    def _adopt(self, solution: Solution) -> float:
        """Take the solution if it is better on all points. Return the share of SE that it saved."""
        before = self.clustering
        self.clustering = exchange(before, solution.medoids, self.context)
        self.rounds += 1
        return 0.0 if self.clustering is before else 1 - self.clustering.total / before.total


def _relocated(table: DistanceTable, solution: Solution, count: int) -> list[Solution]:
    """Add a medoid and descend; then drop one of the `count` least needed, and descend again.

    Splitting one cluster and joining two others can gain only once their medoids have moved too,
    and so no single swap leads there.
    """
    if count == 0 or solution.most_wanted in solution.medoids:
        return []
    (grown,) = table.descend_from([np.append(solution.medoids, solution.most_wanted)])
    losses = grown.losses
    slots = [
        slot for slot in losses[:-1].argsort()[:count] if losses[slot] < effort.RECOVERABLE * losses.min()
    ]
    return table.descend_from([np.delete(grown.medoids, slot) for slot in slots])


def _distinct(rows: Rows) -> Rows:
    """As `np.unique`, which takes several times as long on so few."""
    rows = np.sort(rows)
    return rows[np.concatenate(([True], rows[1:] != rows[:-1]))]


def _ranked(solutions: list[Solution]) -> list[Solution]:
    """Best first, without repeats."""
    distinct = {frozenset(solution.medoids.tolist()): solution for solution in solutions}
    return sorted(distinct.values(), key=lambda solution: solution.total)
