"""The rounds of a solution. What happens in each is what the library's own algorithm did."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from inckpp.algorithms import Settings, Step, run
from inckpp.algorithms.context import Context, ProgressTracker
from inckpp.algorithms.seeding import add_by_squared_distance
from inckpp.algorithms.textbook.lloyd import lloyd
from inckpp.algorithms.textbook.swap_costs import swap_costs
from inckpp.engine import Clustering, Workers
from inckpp.engine.distances import Floats, Rows
from inckpp.worksheets.exercise import KEPT_DECIMALS, Exercise

# A draw's number keeps this far from the end of a point's interval, so that rounding cannot change the pick.
DRAW_CLEARANCE = 0.008


@dataclass(frozen=True, eq=False)
class Assignment:
    """Every point at its nearest centre. Centre j has label j."""

    medoids: tuple[int, ...]  # Empty for k-means,
    means: Floats | None  # which has these instead.
    table: Floats  # (n, k) distances, or their squares if the exercise shows those.
    labels: Rows

    @property
    def costs(self) -> Floats:
        return self.table[np.arange(len(self.labels)), self.labels]

    @property
    def total(self) -> float:
        return round(float(self.costs.sum()), KEPT_DECIMALS)

    @property
    def clusters(self) -> list[Rows]:
        return [np.flatnonzero(self.labels == label) for label in range(self.table.shape[1])]

    @property
    def margins(self) -> Floats:
        """How much nearer each point's centre is than its second nearest."""
        return np.array([_lead(row) for row in self.table])


class Swap(NamedTuple):
    leaving: int
    entering: int
    medoids: tuple[int, ...]
    costs: Floats  # Each point's distance to its nearest medoid after the swap.
    total: float
    change: float


@dataclass(frozen=True, eq=False)
class Round:
    start: Assignment
    margin: float  # The least lead by which a choice after the assignment was made. 0 means a tie.


@dataclass(frozen=True, eq=False)
class SwapRound(Round):
    swaps: list[Swap]
    made: Swap | None

    @property
    def best(self) -> Swap:
        return self.made or min(self.swaps, key=lambda swap: swap.change)


@dataclass(frozen=True, eq=False)
class MedoidRound(Round):
    sums: Floats  # Each point's sum of distances to the members of its cluster.
    medoids: tuple[int, ...]  # After the round.


@dataclass(frozen=True, eq=False)
class MeansRound(Round):
    means: Floats | None  # After the round. None in the last, whose assignment repeats an earlier one.


@dataclass(frozen=True, eq=False)
class DrawRound(Round):
    uniform: float
    drawn: int

    @property
    def probabilities(self) -> Floats:
        return self.start.costs / self.start.total


@dataclass(frozen=True, eq=False)
class Solution:
    exercise: Exercise
    rounds: list[Round]
    end: Assignment

    @property
    def margin(self) -> float:
        """The least lead by which anything was decided."""
        return min(min(one.margin, float(one.start.margins.min())) for one in self.rounds)


def solve(exercise: Exercise) -> Solution:
    solvers = {"pam": _swapping, "fkm": _alternating, "kmeans": _averaging, "kpp": _drawing}
    return solvers[exercise.algorithm](exercise)


def _lead(values: Floats) -> float:
    """How far the lowest value is below the next."""
    if len(values) < 2:
        return np.inf
    lowest, second = np.sort(values)[:2]
    return round(float(second - lowest), KEPT_DECIMALS - 2)  # Sums gather the rounding of their terms.


def _assignment(exercise: Exercise, medoids: tuple[int, ...]) -> Assignment:
    table = exercise.distances[:, medoids]
    if exercise.shows_squares:
        table = np.square(table).round(KEPT_DECIMALS - 3)
    return Assignment(medoids, None, table, exercise.space.assign(medoids)[0])


def _steps(exercise: Exercise) -> tuple[Step, ...]:
    settings = Settings(init=exercise.starts)
    return run(exercise.space, exercise.k, exercise.algorithm, settings=settings, record=True).steps


def _swapping(exercise: Exercise) -> Solution:
    rounds: list[Round] = []
    for before, after in pairwise(_steps(exercise)):
        start, changes = _assignment(exercise, before.medoids), swap_costs(exercise.space, before.medoids)
        others = [row for row in range(exercise.space.size) if row not in before.medoids]
        swaps = []
        for label, leaving in enumerate(before.medoids):
            for entering in others:
                medoids = (*before.medoids[:label], entering, *before.medoids[label + 1 :])
                change = round(float(changes[label, entering]), KEPT_DECIMALS) + 0.0
                costs, total = exercise.distances[:, medoids].min(axis=1), start.total + change
                swaps.append(Swap(leaving, entering, medoids, costs, round(total, KEPT_DECIMALS), change))
        made = next((swap for swap in swaps if swap.medoids == after.medoids), None)
        margin = _lead(np.array([0.0, *(swap.change for swap in swaps)]))  # 0 stands for making no swap.
        rounds.append(SwapRound(start, margin, swaps, made))
    return Solution(exercise, rounds, rounds[-1].start)


def _alternating(exercise: Exercise) -> Solution:
    rounds: list[Round] = []
    for before, after in pairwise(_steps(exercise)):
        start = _assignment(exercise, before.medoids)
        sums = (exercise.distances * (start.labels[:, None] == start.labels)).sum(axis=1)
        margin = min(_lead(sums[members]) for members in start.clusters)
        rounds.append(MedoidRound(start, margin, sums, after.medoids))
    return Solution(exercise, rounds, rounds[-1].start)


def _averaging(exercise: Exercise) -> Solution:
    from scipy.spatial.distance import cdist

    values = exercise.points.values
    metric = "euclidean" if exercise.shows_squares else "cityblock"
    states = list(lloyd(values, np.array(exercise.starts), metric))
    rounds: list[Round] = []
    for state, following in zip(states, [*states[1:], None], strict=True):
        table = cdist(values, state.centres, "sqeuclidean" if exercise.shows_squares else metric)
        start = Assignment((), state.centres, table, state.labels)
        rounds.append(MeansRound(start, np.inf, following.centres if following else None))
    return Solution(exercise, rounds, rounds[-1].start)


def _drawing(exercise: Exercise) -> Solution:
    steps: list[Step] = []
    context = Context(
        np.random.default_rng(exercise.seed), Settings(), Workers(), ProgressTracker(None), steps
    )
    clustering = Clustering(exercise.space, context.workers, exercise.starts)
    rounds: list[Round] = []
    start = _assignment(exercise, exercise.starts)
    while clustering.size < exercise.k:
        ends = np.cumsum(start.costs) / (start.total or 1.0)
        numbers = context.rng.permutation(np.arange(1, 100)) / 100
        uniform = next(float(one) for one in numbers if np.abs(ends - one).min() > DRAW_CLEARANCE)
        add_by_squared_distance(clustering, context, uniform)
        rounds.append(DrawRound(start, np.inf, uniform, steps[-1].medoids[-1]))
        start = _assignment(exercise, steps[-1].medoids)
    return Solution(exercise, rounds, start)
