"""How much work a comparison is, from its plan alone: a page must not start by itself only on a quiet day."""

from collections.abc import Iterable

from inckpp.algorithms import PAPER_STRETCHES
from inckpp.analysis.silhouette import SAMPLE_SIZE
from inckpp.experiments.entries import Entry
from inckpp.experiments.plan import Plan
from inckpp.experiments.runner import Problem

# Work is counted in rows × columns × k, of which a core does about this much in a second.
A_SECOND = 1e7
FIXED_COST = 10_000  # most of a run on a small table
SCORING_COST = 20_000  # likewise, of scoring it
# For each pair of rows: the search for a medoid without coordinates, by column; PAM, by cluster; Ward; and
# the silhouette. CLARA's is for each pair of clusters.
MEDOID_COST, PAM_COST, WARD_COST, SILHOUETTE_COST, CLARA_COST = 0.02, 0.06, 0.25, 0.004, 2000


def run_cost(problem: Problem, entry: Entry) -> float:
    space, k = problem.space, problem.k
    pairs, columns = space.size**2, max(2, space.width)
    cost = FIXED_COST + space.size * k * columns
    if not space.metric.has_coordinates:
        cost += pairs * columns * MEDOID_COST
    cost += {"pam": pairs * k * PAM_COST, "ward": pairs * WARD_COST, "clara": k * k * CLARA_COST}.get(
        entry.kind, 0
    )
    return cost


def total_cost(problems: Iterable[Problem], plan: Plan) -> float:
    return sum(_comparison_cost(problem, plan) for problem in problems)


def _comparison_cost(problem: Problem, plan: Plan) -> float:
    entries = [entry for entry in plan.entries.values() if not entry.obstacle(problem.space)]
    stretches = len(PAPER_STRETCHES) if plan.stretch is None else 1
    costs = [run_cost(problem, entry) * (stretches if entry.uses_stretch else 1) for entry in entries]
    scoring = SCORING_COST + min(problem.space.size, SAMPLE_SIZE) ** 2 * SILHOUETTE_COST
    if plan.equal_time:
        return (max(costs, default=0) * plan.repeats + scoring) * len(costs) * plan.tests
    runs = [plan.repeats if entry.is_random else 1 for entry in entries]
    return sum((cost + scoring) * count for cost, count in zip(costs, runs, strict=True))
