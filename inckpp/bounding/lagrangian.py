"""A lower bound on SE, by the Lagrangian relaxation of Cornuéjols, Fisher and Nemhauser (1977).

Give each point i any number uᵢ, its dual. As a medoid, row j saves sⱼ = Σᵢ max(0, uᵢ − d(j, i)). Whichever
k medoids are chosen, SE is at least Σᵢ uᵢ less their savings, and so at least Σᵢ uᵢ less the k largest
savings of all. That needs no triangle inequality. The rest is a search for good duals.
"""

import math
from collections.abc import Callable

import numpy as np

from inckpp.algorithms import Result, Settings, run
from inckpp.algorithms.context import ProgressTracker
from inckpp.bounding.savings import Costs, CostTable, Floats32, capacity, count_servers, sum_savings
from inckpp.engine import Space, Workers
from inckpp.engine.distances import Floats, Rows
from inckpp.errors import InputError

# A round takes all n² distances, and there are about ten rounds.
MOST_ROWS = 20_000
# Within these it takes about two seconds and 256 MB. Work is counted in coordinate differences.
QUICK_ROWS, QUICK_CLUSTERS, QUICK_WORK = 8000, 100, 1.5e9
# The search aims at the lowest SE of this many runs, and ends within this share of it.
RUNS, CLOSE_ENOUGH = 3, 2e-5
MOST_ROUNDS, STEPS_IN_A_ROUND = 40, 40
# Twice what float32 can add: 2⁻²⁴ of each distance, and as much again of each saving.
ROUNDING = 2.0**-22
LARGEST_DUAL = 1e30  # Below any distance that is too large for float32.
# The volume algorithm's usual settings: the newest subgradient's share of the direction, and how the
# step's factor starts, grows after a success and shrinks after so many failures.
NEWEST_SHARE = 0.1
FIRST_FACTOR, LARGEST_FACTOR, SMALLEST_FACTOR = 0.1, 2.0, 1e-4
GROWTH, SHRINKAGE, PATIENCE = 1.1, 0.66, 10


def can_bound(rows: int, k: int) -> bool:
    return rows <= MOST_ROWS and min(rows, 2 * k) <= capacity(rows)


def is_quick(space: Space, k: int) -> bool:
    """Whether a bound takes so little that it can be shown unasked."""
    return space.size <= QUICK_ROWS and k <= QUICK_CLUSTERS and space.size**2 * space.cost <= QUICK_WORK


def check_rows(rows: int) -> None:
    if not can_bound(rows, 1):
        raise InputError(
            f"A lower bound takes at most {MOST_ROWS:,} rows, as its time grows with their square. "
            f"This data has {rows:,}."
        )


def bound_se(
    space: Space, k: int, progress: Callable[[float], object] | None = None, threads: int | None = 1
) -> float:
    """A number that no k medoids' SE is below. `progress` gets a fraction, and may raise to stop."""
    check_rows(space.size)
    Settings().check(space, k)
    if not can_bound(space.size, k):
        raise InputError(
            f"On {space.size:,} rows, a lower bound takes at most {capacity(space.size) // 2:,} clusters."
        )
    tracker = ProgressTracker(progress)
    runs = (
        run(space, k, seed=seed, threads=threads, progress=lambda _: tracker.report()) for seed in range(RUNS)
    )
    known = min(runs, key=lambda result: result.se)
    with Workers(threads, tracker.report) as workers:
        share = _proven_share(space, known, workers, tracker)
    tracker.report(1.0)
    return math.nextafter(share * known.se, 0.0)


def _proven_share(space: Space, known: Result, workers: Workers, tracker: ProgressTracker) -> float:
    """The bound, as a share of the known SE."""
    weights = space.weights_of(np.arange(space.size))
    weights = weights / weights.sum()
    distances = known.distances / space.unit
    if not (scale := float((weights * distances).sum())) >= np.finfo(float).tiny:
        return 0.0
    distances /= scale  # From here on the known SE is 1.
    costs = Costs(space, np.lexsort((distances, known.labels)), scale, workers, tracker.report)
    ascent = _start(costs, known, distances, weights)
    core, proven = known.medoids, 0.0
    for number in range(MOST_ROUNDS):
        # Only the savings of all rows give a bound. Between two of those, a core of rows stands in for them.
        savings = costs.savings(ascent.duals, ascent.weights)
        total, saved = ascent.total(ascent.duals), float(np.sort(savings)[-ascent.k :].sum())
        proven = max(proven, total - saved - ROUNDING * (1 + total + saved))
        if proven >= 1 - CLOSE_ENOUGH or ascent.factor < SMALLEST_FACTOR or number == MOST_ROUNDS - 1:
            break
        tracker.report(max((number + 1) / MOST_ROUNDS, math.log(1 - proven, CLOSE_ENOUGH)))
        core = _grown(core, savings, known)
        ascent.climb(costs.table(core), tracker.report)
    return proven


def _start(costs: Costs, known: Result, distances: Floats, weights: Floats) -> "Ascent":
    """Duals at which each known medoid saves as much as one more medoid would."""
    labels, tiled_weights = known.labels, costs.tiled(weights)
    one_more = costs.savings(costs.tiled(distances).astype(np.float32), tiled_weights).max()
    margins = one_more / np.bincount(labels, weights)[labels]
    # A dual moves on the scale of all distances, of its own cluster's, and of its margin together.
    # With one pace for all, the search stalls where clusters differ in size or spread.
    paces = 1 + (np.bincount(labels, distances) / np.bincount(labels))[labels] + margins
    return Ascent(len(known.medoids), costs.tiled(distances + margins), tiled_weights, costs.tiled(paces))


def _grown(core: Rows, savings: Floats, known: Result) -> Rows:
    """The core and the rows that now save most: of all, and a few in each cluster.

    It only grows while there is room, since the search goes in circles when rows come and go.
    """
    k, by_cluster = len(known.medoids), np.lexsort((-savings, known.labels))
    labels = known.labels[by_cluster]
    ranks = np.arange(len(labels)) - labels.searchsorted(labels)
    best = np.argsort(-savings, kind="stable")[: 3 * k + 30]
    core = np.unique(np.concatenate((core, best, by_cluster[ranks < 5])))
    return np.sort(core[np.argsort(-savings[core], kind="stable")[: capacity(len(labels))]])


class Ascent:
    """Raises the bound along an average of subgradients: Barahona and Anbil's volume algorithm (2000)."""

    def __init__(self, k: int, duals: Floats, weights: Floats, paces: Floats) -> None:
        self.k, self.duals, self.weights, self.paces = k, duals.astype(np.float32), weights, paces
        self.factor, self.average = FIRST_FACTOR, np.empty(0)

    def total(self, values: Floats | Floats32) -> float:
        return float((self.weights * values).sum())  # Not by BLAS, whose sums depend on its threads.

    def climb(self, core: CostTable, pulse: Callable[[], object]) -> None:
        height, slope = self._survey(core, self.duals)
        self.average, failures = self.average if len(self.average) else slope, 0
        for _ in range(STEPS_IN_A_ROUND):
            direction = self.paces * self.average
            if height >= 1 - CLOSE_ENOUGH / 2 or not (steepness := self.total(direction * self.average)):
                return
            step = self.factor * (1 - height) / steepness
            trial = np.clip(self.duals + step * direction, 0, LARGEST_DUAL).astype(np.float32)
            reached, slope = self._survey(core, trial)
            if reached > height:
                self.duals, height, failures = trial, reached, 0
                if self.total(direction * slope) >= 0:
                    self.factor = min(LARGEST_FACTOR, self.factor * GROWTH)
            elif (failures := failures + 1) % PATIENCE == 0:
                self.factor *= SHRINKAGE
            self.average = (1 - NEWEST_SHARE) * self.average + NEWEST_SHARE * slope
            pulse()

    def _survey(self, core: CostTable, duals: Floats32) -> tuple[float, Floats]:
        """The bound if the core were all rows, and its subgradient: a point should have just one medoid."""
        savings = sum_savings(core, duals, self.weights)
        chosen = np.argsort(savings, kind="stable")[-self.k :]
        servers = count_servers(core._replace(in_use=core.in_use[chosen]), duals)
        return self.total(duals) - float(savings[chosen].sum()), 1 - servers
