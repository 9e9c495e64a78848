"""From a table to a comparison of algorithms, in one call."""

from collections.abc import Iterable
from dataclasses import replace
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING, Any

from inckpp import datasets
from inckpp.algorithms import ALGORITHMS, Settings
from inckpp.api.sources import prepared_from
from inckpp.bounding import bound_se, is_quick
from inckpp.errors import InputError
from inckpp.experiments import comparison
from inckpp.experiments.grid import Backend
from inckpp.experiments.paper.protocol import FAST_ALGORITHMS
from inckpp.experiments.plan import BUDGETS, DEFAULT_REPEATS, DEFAULT_TESTS, Plan, default_algorithms
from inckpp.experiments.races import Progress
from inckpp.experiments.runner import Problem
from inckpp.experiments.sweeps import SWEEPS, EqualTimeSweep, run_sweep
from inckpp.experiments.verdict import describe_bound, describe_budget, score_table, verdict
from inckpp.preparation import Prepared
from inckpp.wording import listed

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

Outcome = comparison.Comparison | EqualTimeSweep

# The columns of `.table`, by the names that the criteria have in a stored reproduction.
COLUMNS = {
    "classes_found": "classes_found",
    "accuracy": "accuracy",
    "min_se": "best_se",
    "aver_se": "mean_se",
    "aver_se_margin": "mean_se_margin",
    "excess": "excess",
    "reached_best": "reached_best",
    "repeats": "runs",
    "iterations": "passes",
    "seconds": "seconds",
    "ari": "ari",
}


def compare(
    source: Any,
    k: int | None = None,
    algorithms: Iterable[str] | None = None,
    *,
    seed: int = 0,
    budget: str | None = None,
    sweep: str | None = None,
    repeats: int | None = None,
    tests: int | None = None,
    pacer: str | None = None,
    stretch: float | None = None,
    sample_percent: float | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
    progress: Progress | None = None,
    **flags: Any,
) -> "ComparisonResult":
    """Run several algorithms on one table under an equal budget, as the app and the command do.

    Parameters
    ----------
    source : path, bytes, DataFrame, array, table from `read_table`, or a data set or its name
    k : int
        A data set brings its own.
    algorithms : list of str, optional
        Those of `KMedoids`, and "kmeans" as a reference. By default all of the former that suit the data.
    progress : callable, optional
        Called with a fraction from 0 to 1. It may raise to stop.
    seed, budget, sweep, repeats, tests, pacer, stretch, sample_percent, jobs, scheduler, **flags
        The flags of `inckpp compare`, its table flags included.

    Raises
    ------
    InputError
        With the cause and the way out.
    """
    _check_budget(budget, sweep, repeats, tests, pacer, sample_percent)
    budget = "time" if sweep else budget or "repeats"
    default = FAST_ALGORITHMS if sweep else ALGORITHMS
    plan = Plan(
        (algorithms,)
        if isinstance(algorithms, str)
        else tuple(default if algorithms is None else algorithms),
        budget,
        DEFAULT_REPEATS[budget] if repeats is None else repeats,
        DEFAULT_TESTS if tests is None else tests,
        pacer,
        seed,
        stretch,
        Plan.sample_percent if sample_percent is None else sample_percent,
    )
    workers = Backend(jobs, scheduler)
    if isinstance(source, str) and source.isidentifier() and not Path(source).is_file():
        source = datasets.load(source)
    data, k = (
        prepared_from(source, **flags),
        source.k if k is None and isinstance(source, datasets.Dataset) else k,
    )
    if k is None:
        raise InputError("Give the number of clusters with -k. `inckpp cluster FILE -k auto` suggests one.")
    Settings().check(data.space, k)
    problem, note = Problem.with_classes(data, k), ""
    if algorithms is None and not sweep:
        plan = replace(plan, algorithms=default_algorithms(problem, plan))
        if left_out := [name for name in ALGORITHMS if name not in plan.algorithms]:
            note = f"Left out unless named, as they do not suit this data or budget: {listed(left_out)}."
    if sweep:
        outcome: Outcome = run_sweep(problem, plan, sweep, workers, progress)
    else:
        outcome = comparison.compare(problem, plan, workers, progress)
    bound = (
        bound_se(data.space, k, progress and (lambda _: progress(1.0))) if is_quick(data.space, k) else None
    )
    return ComparisonResult(data, problem, outcome, bound, note)


def _check_budget(
    budget: str | None,
    sweep: str | None,
    repeats: int | None,
    tests: int | None,
    pacer: str | None,
    sample_percent: float | None,
) -> None:
    """Refuse an option that would have no effect."""
    for name, value, choices in (("budget", budget, BUDGETS), ("sweep", sweep, SWEEPS)):
        if value not in (None, *choices):
            raise InputError(f"{name} is {' or '.join(map(repr, choices))}, not {value!r}.")
    if budget and sweep:
        raise InputError("A sweep sets its own budgets. Leave --budget out.")
    if pacer and budget != "time":
        raise InputError("--pacer sets the budget of equal CPU time. Use it with --budget time.")
    if tests is not None and budget != "time" and not sweep:
        raise InputError("--tests counts races at equal time. Add --budget time, or use --repeats.")
    if sample_percent is not None and sweep == "p":
        raise InputError("--sweep p tries every sample size from 5 to 15%. Leave --sample-percent out.")
    if repeats is not None and sweep == "N":
        raise InputError("--sweep N tries every budget from 1 to 80 runs. Leave --repeats out.")


class ComparisonResult:
    """What `inckpp.compare` returns. Printed, it is the command's output.

    Attributes
    ----------
    table : DataFrame
        A row of scores for each algorithm. For a sweep, each algorithm's best SE at each setting.
    runs : DataFrame
        A row for each run.
    lower_bound : float or None
        No medoids have a lower SE. None where the proof would take more than a few seconds.
    warnings : list of str
        What the reading and preparing of the table found doubtful.
    """

    def __init__(
        self, data: Prepared, problem: Problem, outcome: Outcome, bound: float | None, note: str
    ) -> None:
        self._data, self._problem, self._outcome = data, problem, outcome
        self.runs, self.lower_bound = outcome.records, bound
        self.warnings = list(data.warnings)
        if isinstance(outcome, EqualTimeSweep):
            self.table = outcome.table()
            self._cells = self.table.rename(index="{:g}".format).map("{:.6g}".format).reset_index()
            self._before, self._after = outcome.describe(), []
            return
        excess = {"excess": outcome.scores[outcome.plan.criterion] / bound - 1} if bound else {}
        self.table = outcome.scores.assign(**excess).filter(list(COLUMNS)).rename(columns=COLUMNS)
        self._cells, self._before = score_table(outcome, bound), f"{describe_budget(outcome)} {note}".strip()
        self._after = [verdict(outcome), *([describe_bound(outcome, bound)] if bound else [])]

    def plot(self) -> "Figure":
        """The SE of every run, or the curves of a sweep, as a Plotly figure."""
        from inckpp.figures.comparison import distribution_figure
        from inckpp.figures.sweeps import sweep_figure

        if isinstance(self._outcome, EqualTimeSweep):
            return sweep_figure(self._outcome.scores, self.lower_bound)
        return distribution_figure(self._outcome, self.lower_bound)

    def _repr_html_(self) -> str:
        from inckpp.analysis.projection import project
        from inckpp.exports.page import render
        from inckpp.figures.panels import compared_panels, panel_figure

        outcome, panels = self._outcome, None
        if not isinstance(outcome, EqualTimeSweep):
            runs = {name: outcome.replay(self._problem, name, "median") for name in outcome.plan.algorithms}
            panels = panel_figure(
                project(self._data), compared_panels(self._problem, runs), self._data.classes
            )
        page = render(
            "comparison.html",
            "Comparison",
            findings=[*self.warnings, *self._after],
            cells=self._cells,
            budget=self._before,
            panels=panels,
            plot=self.plot(),
        )
        style = "width:100%;height:720px;border:0"
        return f'<iframe title="Comparison" srcdoc="{escape(page)}" style="{style}"></iframe>'

    def __repr__(self) -> str:
        return "\n\n".join([self._before, self._cells.to_string(index=False), *self._after])
