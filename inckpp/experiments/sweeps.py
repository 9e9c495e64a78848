"""The paper's two sweeps: min-SE at equal time, against the sample size p and against the budget N."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import pandas as pd

from inckpp.engine import Space
from inckpp.errors import InputError
from inckpp.experiments.criteria import RunsByMethod, criteria, runs_of, split_runs
from inckpp.experiments.entries import built_in
from inckpp.experiments.grid import IN_PROCESS, Backend
from inckpp.experiments.plan import Plan
from inckpp.experiments.races import SWEEP_PACER, hold_races, race_samples
from inckpp.experiments.runner import Problem, Race
from inckpp.progress import Progress
from inckpp.wording import counted

SWEEPS = {"p": "Sample size p (%)", "N": "Budget N (runs of sampled INCKPP)"}
PERCENTS = tuple(range(5, 16))
REPEAT_COUNTS = (1, 2, 5, 10, 20, 30, 40, 50, 60, 70, 80)


@dataclass(frozen=True)
class Point:
    """A point of a sweep: the budget is `repeats` runs of INCKPP on a sample of `percent`."""

    sweep: str
    percent: float
    repeats: int

    @property
    def setting(self) -> float:
        return self.percent if self.sweep == "p" else self.repeats

    def budget(self, test: RunsByMethod) -> float:
        """Its seconds in one test."""
        return float(test[SWEEP_PACER, self.percent].seconds[: self.repeats].sum())


def sweep_over_percent(repeats: int) -> list[Point]:
    return [Point("p", percent, repeats) for percent in PERCENTS]


def sweep_over_repeats(percent: float) -> list[Point]:
    return [Point("N", percent, repeats) for repeats in REPEAT_COUNTS]


def longest_races(points: Sequence[Point]) -> Mapping[float, int]:
    """The N that each p must be run to."""
    return {point.percent: point.repeats for point in sorted(points, key=lambda point: point.repeats)}


def score_sweep(
    tests: Sequence[RunsByMethod], algorithms: Sequence[str], points: Sequence[Point]
) -> pd.DataFrame:
    """The criteria of every algorithm at every point."""
    rows = []
    for point in points:
        budgets = [point.budget(test) for test in tests]
        for name in algorithms:
            runs = [runs_of(test, name, point.percent) for test in tests]
            place = {"experiment": point.sweep, "setting": point.setting, "algorithm": name}
            rows.append(place | criteria(runs, budgets))
    return pd.DataFrame(rows)


@dataclass(frozen=True)
class EqualTimeSweep:
    """`scores` has a row for each point and algorithm, `records` one for each run made."""

    over: str
    plan: Plan
    scores: pd.DataFrame
    records: pd.DataFrame

    def describe(self) -> str:
        plan = self.plan
        runs = counted(plan.repeats, "run") if self.over == "p" else "N runs"
        percent = "p" if self.over == "p" else f"{plan.sample_percent:g}"
        budget = f"{runs} of INCKPP on a {percent}% sample"
        return f"The best SE in the time of {budget}, averaged over {plan.tests} tests."

    def table(self) -> pd.DataFrame:
        """The best SE at each setting (down) of each algorithm (across)."""
        table = self.scores.pivot_table("min_se", "setting", "algorithm", sort=False)
        return table.rename_axis(index=self.over, columns=None)


def sweep_obstacle(space: Space) -> str:
    """Why no sweep can run on this data, or nothing if one can."""
    obstacle = built_in(SWEEP_PACER).obstacle(space)
    return f"A sweep's budget is the time of INCKPP on a sample. {obstacle}" if obstacle else ""


def run_sweep(
    problem: Problem, plan: Plan, over: str, workers: Backend = IN_PROCESS, progress: Progress | None = None
) -> EqualTimeSweep:
    """Sweep "p" at N = `plan.repeats`, or "N" at the plan's p. Sampled INCKPP always takes part."""
    if obstacle := sweep_obstacle(problem.space):
        raise InputError(obstacle)
    for name, entry in plan.entries.items():
        if entry.is_own or entry.kind != name:
            raise InputError(f"A sweep takes only our algorithms, under their own names. Leave {name} out.")
        if not entry.has_medoids:
            raise InputError(f"A sweep shows only SE, which {entry.title} does not have. Leave {name} out.")
        if obstacle := entry.obstacle(problem.space):
            raise InputError(f"{obstacle} Leave {name} out.")
    points = sweep_over_percent(plan.repeats) if over == "p" else sweep_over_repeats(plan.sample_percent)
    names = [name for name in plan.algorithms if name != SWEEP_PACER]
    # The sweeps show only SE, and scoring a run against the classes can take longer than the run.
    unscored = Problem(problem.space, problem.k)
    arguments = (names, longest_races(points), plan.stretch)
    races = [(Race(unscored, (plan.seed, number)), arguments) for number in range(plan.tests)]
    tests = hold_races(race_samples, races, workers, progress)
    records = pd.concat(tests, keys=range(len(tests)), names=["test"]).reset_index("test")
    scores = score_sweep([split_runs(test) for test in tests], [SWEEP_PACER, *names], points)
    return EqualTimeSweep(over, plan, scores, records)
