"""Comparisons as cached jobs. Small ones start by themselves; large ones wait for a click."""

from functools import partial

from inckpp.experiments.study import Study, run_study
from inckpp.ui.compare.controls import Request
from inckpp.ui.compare.cost import A_SECOND, total_cost
from inckpp.ui.compare.maps import show_first_runs
from inckpp.ui.results import show_points
from inckpp.ui.runtime.jobs import compute_on_request

STARTS_BY_ITSELF = 5 * A_SECOND


def study_of(request: Request) -> Study | None:
    data, problems, plan = request.data, request.problems, request.plan
    is_small = total_cost(problems.values(), plan) <= STARTS_BY_ITSELF
    own = next(iter(data.values()))
    if is_small and len(problems) == 1:
        meanwhile = partial(show_first_runs, own, next(iter(problems.values())), plan)
    else:
        meanwhile = partial(show_points, own, "compare.points")
    return compute_on_request(
        ("comparison", tuple((name, data[name].key, k) for name, k in problems), plan),
        lambda progress: run_study(data, problems, plan, progress=progress, keep_going=True),
        "Comparing",
        None if is_small else "Run the comparison",
        meanwhile,
    )
