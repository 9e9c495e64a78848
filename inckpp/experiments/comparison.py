"""Run several algorithms on a problem under an equal budget."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd

from inckpp.errors import InputError
from inckpp.experiments.criteria import criteria, estimate, finished_within, split_runs
from inckpp.experiments.entries import Solution
from inckpp.experiments.grid import IN_PROCESS, Backend
from inckpp.experiments.plan import Plan
from inckpp.experiments.races import Finish, hold_races, race_equal_repeats, race_equal_time
from inckpp.experiments.runner import Problem, Race, Runner
from inckpp.experiments.scores import OF_CLASSES, SCORES
from inckpp.experiments.statistics import Estimate, deviation
from inckpp.progress import Progress

# Repeats go to workers in blocks of a fixed size, so that the seeds do not depend on the workers.
BLOCK = 10
# Refining often ends a hair from the same optimum. That still counts as reaching it.
REACHED_WITHIN = 0.001
TRIAL_RUNS = 3  # of each, to find the slowest
PICKS: dict[str, Callable[[int], int]] = {
    "best": lambda count: 0,
    "median": lambda count: (count - 1) // 2,
    "worst": lambda count: count - 1,
}


@dataclass(frozen=True)
class Comparison:
    """`records` has a row for each run made. `scores` and `criteria` have one for each algorithm."""

    plan: Plan  # without the algorithms that failed
    records: pd.DataFrame
    scores: pd.DataFrame  # the shared ones: means over the scored runs, and each one's `_sd`
    criteria: pd.DataFrame  # the paper's, over all runs within the budget
    class_count: int  # 0 where no classes are known
    failures: dict[str, str]  # why an algorithm is left out

    @property
    def score_names(self) -> list[str]:
        """The shared scores that have a meaning here."""
        return [name for name in SCORES if name in self.scores and self.scores[name].notna().any()]

    def counted(self, algorithm: str) -> pd.DataFrame:
        """An algorithm's runs that finished within the budget."""
        return self.records[self.records["counted"] & (self.records["algorithm"] == algorithm)]

    def estimates(self, score: str) -> dict[str, Estimate]:
        """The mean of a score with its sampling error, for each algorithm that has one."""
        estimates = {}
        columns = (self.scores[name].tolist() for name in (score, f"{score}_sd", "scored_runs"))
        for name, mean, spread, count in zip(self.scores.index, *columns, strict=True):
            if not math.isnan(mean):
                is_random = self.plan.entries[name].is_random
                estimates[name] = (
                    Estimate(mean, spread / math.sqrt(count), count) if is_random else Estimate(mean)
                )
        return estimates

    def seed_of(self, algorithm: str, pick: str) -> int:
        """The seed of the best, median or worst run that was scored, by its total distance."""
        runs = self.counted(algorithm).dropna(subset="total_distance")
        seeds = runs.sort_values("total_distance", kind="stable")["seed"]
        return int(seeds.iloc[PICKS[pick](len(seeds))])

    def replay(self, problem: Problem, algorithm: str, pick: str) -> Solution:
        return problem.solve(self.plan.entries[algorithm], self.seed_of(algorithm, pick))


def compare(
    problem: Problem, plan: Plan, workers: Backend = IN_PROCESS, progress: Progress | None = None
) -> Comparison:
    return compare_each([problem], plan, workers, progress)[0]


def compare_each(
    problems: Sequence[Problem],
    plan: Plan,
    workers: Backend = IN_PROCESS,
    progress: Progress | None = None,
    keep_going: bool = False,
) -> list[Comparison]:
    """A comparison for each problem, the same as it would be alone. All their races share the workers.

    An algorithm is left out where it cannot run. If it is a built-in one and that is everywhere, it is an
    error, unless we are to `keep_going`.
    """
    failures = [_obstacles(problem, plan) for problem in problems]
    for name, reason in failures[0].items():  # Said now, and not after the others have run.
        if not keep_going and not plan.entries[name].is_own and all(name in each for each in failures):
            raise InputError(f"{reason} Leave {name} out.")
    starts = [
        Race(problem, (plan.seed,), keeps_going=keep_going or len(problems) > 1) for problem in problems
    ]
    plans = [plan.without(reasons) for reasons in failures]
    if plan.equal_time:
        plans = [_with_pacer(start, each, progress) for start, each in zip(starts, plans, strict=True)]
    comparisons = []
    for problem, its_plan, reasons, finishes in zip(
        problems, plans, failures, _hold_all(starts, plans, workers, progress), strict=True
    ):
        for finish in finishes:
            reasons |= finish.failures
        if its_plan.pacer in reasons:  # The others had no budget.
            again = compare_each(
                [problem], its_plan.without(reasons), workers, _standing_at(1, progress), True
            )
            comparisons.append(replace(again[0], failures=reasons | again[0].failures))
        else:
            comparisons.append(_summarised(problem, its_plan.without(reasons), finishes, reasons))
    return comparisons


def _obstacles(problem: Problem, plan: Plan) -> dict[str, str]:
    return {name: reason for name, entry in plan.entries.items() if (reason := entry.obstacle(problem.space))}


def _standing_at(fraction: float, progress: Progress | None) -> Progress | None:
    """For work that can be stopped, but does not move the progress."""
    return (lambda _: progress(fraction)) if progress else None


def _with_pacer(race: Race, plan: Plan, progress: Progress | None) -> Plan:
    """With the slowest as pacer, every algorithm has time to finish."""
    if plan.pacer:
        return plan
    pulse = partial(progress, 0) if progress else None
    runners = [Runner(replace(race, after_run=pulse, pulse=pulse), entry) for entry in plan.entries.values()]
    for runner in runners * TRIAL_RUNS:
        runner.run_once()
    slowest = max(runners, key=lambda runner: np.median([run["seconds"] for run in runner.records] or [0]))
    return replace(plan, pacer=slowest.entry.name)


def _hold_all(
    starts: Sequence[Race], plans: Sequence[Plan], workers: Backend, progress: Progress | None
) -> list[list[Finish]]:
    """The races of each problem."""
    by_problem = [_race_arguments(plan) for plan in plans]
    races = [
        (replace(start, key=(*start.key, number)), arguments)
        for start, all_arguments in zip(starts, by_problem, strict=True)
        for number, arguments in enumerate(all_arguments)
    ]
    if plans[0].equal_time:
        finishes = iter(hold_races(race_equal_time, races, workers, progress))
    else:
        runs = sum(plan.repeats if one.is_random else 1 for plan in plans for one in plan.entries.values())
        finishes = iter(hold_races(race_equal_repeats, races, workers, progress, runs))
    return [list(islice(finishes, len(all_arguments))) for all_arguments in by_problem]


def _race_arguments(plan: Plan) -> list[tuple[Any, ...]]:
    entries = list(plan.entries.values())
    if plan.equal_time:
        rivals = [entry for entry in entries if entry.name != plan.pacer]
        return [(plan.entries[str(plan.pacer)], rivals, plan.repeats)] * plan.tests
    random = [entry for entry in entries if entry.is_random]
    return [
        (random if start else entries, min(BLOCK, plan.repeats - start))
        for start in range(0, plan.repeats if random else 1, BLOCK)
    ]


def _summarised(
    problem: Problem, plan: Plan, finishes: Sequence[Finish], failures: dict[str, str]
) -> Comparison:
    tests = [finish.records for finish in finishes if len(finish.records)]
    if not plan.equal_time:
        tests = [pd.concat(tests, ignore_index=True)]
    # The runs that an algorithm made before it failed are no fair sample of it.
    tests = [records[records["algorithm"].isin(plan.algorithms)] for records in tests]
    budgets = [_budget(records, plan) for records in tests]
    records = pd.concat(map(_number_runs, range(len(tests)), tests, budgets), ignore_index=True)
    counted = {str(name): runs for name, runs in records[records["counted"]].groupby("algorithm")}
    scores = _by_algorithm({name: _scores(counted[name]) for name in plan.algorithms})
    by_paper = _by_algorithm(_criteria(plan, tests, budgets, counted))
    return Comparison(plan, records, scores, by_paper, problem.class_count, failures)


def _budget(records: pd.DataFrame, plan: Plan) -> float:
    return records["seconds"][records["algorithm"] == plan.pacer].sum() if plan.equal_time else math.inf


def _number_runs(test: int, records: pd.DataFrame, budget: float) -> pd.DataFrame:
    groups = records.groupby("algorithm")
    repeat = groups.cumcount()
    in_time = groups["seconds"].transform(lambda seconds: finished_within(seconds.to_numpy(), budget))
    numbered = records.assign(counted=repeat < in_time)
    numbered.insert(1, "test", test)
    numbered.insert(2, "repeat", repeat)
    return numbered


def _by_algorithm(rows: dict[str, dict[str, Any]]) -> pd.DataFrame:
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("algorithm")


def _scores(runs: pd.DataFrame) -> dict[str, Any]:
    is_scored = runs["total_distance"].notna().to_numpy()
    row: dict[str, Any] = {"scored_runs": int(is_scored.sum()), "seconds": runs["seconds"].mean()}
    for name in (name for name in (*SCORES, "clusters") if name in runs):
        values = runs[name].to_numpy(float)[is_scored]
        # About the first value, so that runs which all ended alike have exactly their score as their mean.
        row[name] = values[0] + ((values - values[0]) / len(values)).sum()
        row[f"{name}_sd"] = math.nan if math.isnan(row[name]) else deviation(values - values[0])
    return row


def _criteria(
    plan: Plan, tests: Sequence[pd.DataFrame], budgets: Sequence[float], counted: dict[str, pd.DataFrame]
) -> dict[str, dict[str, Any]]:
    split = [{name: runs for (name, _), runs in split_runs(records).items()} for records in tests]
    lowest = min((counted[name]["se"].min() for name in plan.with_medoids), default=math.nan)
    rows: dict[str, dict[str, Any]] = {}
    for name, entry in plan.entries.items():
        runs = counted[name]
        row = rows[name] = criteria([test[name] for test in split], budgets)
        row["aver_se_margin"] = estimate(row, "aver_se").margin()
        row["min_se_margin"] = estimate(row, "min_se").margin() if plan.equal_time else math.nan
        reached = runs["se"] <= lowest * (1 + REACHED_WITHIN)
        row["reached_best"] = reached.mean() if entry.has_medoids else math.nan
        row |= {score: runs[score].mean() for score in OF_CLASSES if score in runs}
    return rows
