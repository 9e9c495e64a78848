"""The paper's four experiments on one data set: running one test, and scoring many."""

import math
import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np
import pandas as pd

from inckpp import __version__, datasets
from inckpp.algorithms import PAPER_STRETCHES
from inckpp.experiments.criteria import RunsByMethod, best_within, criteria, runs_of, split_runs
from inckpp.experiments.machine import describe_machine
from inckpp.experiments.paper.published import published_fast
from inckpp.experiments.races import SWEEP_PACER, race_samples, race_stretches
from inckpp.experiments.runner import Problem, Race
from inckpp.experiments.statistics import deviation
from inckpp.experiments.sweeps import (
    Point,
    longest_races,
    score_sweep,
    sweep_over_percent,
    sweep_over_repeats,
)
from inckpp.preparation import Prepared, default_choices, prepare

FULL_TESTS = 100
QUICK_TESTS = 5
FAST_ALGORITHMS = (SWEEP_PACER, "kpp", "kpp_sample", "fkm", "fkm_sample")
TABLE_PERCENT = 10
TABLE_REPEATS = 10
SWEEP_TITLES = {
    "p": "Our rerun: min-SE against p, at N = 10 (3 on the imbalanced sets, 2 on the dim sets)",
    "N": "Our rerun: min-SE against N, at p = 10",
}
OUR_MIN_SE = "min-SE in our rerun"  # on an axis, so that a picture says it wherever it is pasted
OUR_FIGURES = (
    "These curves are from our own runs, and are not the authors' figures. They depend on the speed of our "
    "implementation, and can show the opposite of the paper's, as our stored run does on yeast."
)


@dataclass(frozen=True)
class Test:
    """The runs of one test, and what made them."""

    dataset: str
    number: int
    records: pd.DataFrame
    machine: str
    version: str


def paper_data(name: str) -> Prepared:
    """A data set as the paper clusters it: every column, min-max scaled, Euclidean."""
    table = datasets.load(name).table()
    return prepare(table, default_choices(table))


def paper_problem(name: str) -> Problem:
    return Problem(paper_data(name).space, datasets.load(name).k)


def is_imbalanced(dataset: str) -> bool:
    return dataset.startswith("imbalance")


def repeats_in_percent_sweep(dataset: str) -> int:
    """The paper's N for min-SE against p."""
    if is_imbalanced(dataset):
        return 3
    return 2 if dataset.startswith("dim") else TABLE_REPEATS


def sweep_points(dataset: str) -> list[Point]:
    """Both families of figures. The table of the fast algorithms is the point N = 10 of the second."""
    return sweep_over_percent(repeats_in_percent_sweep(dataset)) + sweep_over_repeats(TABLE_PERCENT)


def race_of(dataset: str, problem: Problem, number: int, seed: int) -> Race:
    return Race(problem, (seed, zlib.crc32(dataset.encode()), number))


def run_test(
    dataset: str, problem: Problem, number: int, seed: int, pulse: Callable[[], object] | None = None
) -> Test:
    """`pulse` is called often, off the clock, and may raise to stop."""
    race = replace(race_of(dataset, problem, number, seed), after_run=pulse, pulse=pulse)
    rivals = [name for name in FAST_ALGORITHMS if name != SWEEP_PACER]
    parts = [race_stretches(race), race_samples(race, rivals, longest_races(sweep_points(dataset)))]
    return Test(dataset, number, pd.concat(parts, ignore_index=True), describe_machine(), __version__)


def score_tests(tests: Sequence[Test]) -> pd.DataFrame:
    """The criteria of one data set: a row for each experiment, setting (λ, p or N) and algorithm."""
    dataset, by_percent = tests[0].dataset, [split_runs(test.records) for test in tests]
    parts = [
        _score_stretches([split_runs(test.records, by="stretch") for test in tests]),
        score_sweep(by_percent, FAST_ALGORITHMS, sweep_points(dataset)),
        _score_whole_curves(dataset, by_percent),
        _score_published_repeats(dataset, by_percent),
    ]
    scores = pd.concat(parts, ignore_index=True)
    scores.insert(0, "dataset", dataset)
    return scores


def _score_stretches(tests: Sequence[RunsByMethod]) -> pd.DataFrame:
    budgets = [sum(test["inckm", stretch].seconds.sum() for stretch in PAPER_STRETCHES) for test in tests]
    entries = [*(("inckm", stretch) for stretch in PAPER_STRETCHES), ("inckpp", None)]
    return pd.DataFrame(
        {"experiment": "inckm", "setting": stretch or math.nan, "algorithm": name}
        | criteria([test[name, stretch] for test in tests], budgets)
        for name, stretch in entries
    )


def _score_whole_curves(dataset: str, tests: Sequence[RunsByMethod]) -> pd.DataFrame:
    """The mean min-SE along each curve. Its points share runs, so the error comes from whole tests."""
    rows = []
    for sweep, name in product(SWEEP_TITLES, FAST_ALGORITHMS):
        points = [point for point in sweep_points(dataset) if point.sweep == sweep]
        best = [
            [best_within(runs_of(test, name, point.percent), point.budget(test)) for point in points]
            for test in tests
        ]
        means = np.mean(best, axis=1)
        error = deviation(means) / math.sqrt(len(means))
        place = {"experiment": f"mean_over_{sweep}", "algorithm": name}
        rows.append(place | {"tests": len(means), "min_se": means.mean(), "min_se_error": error})
    return pd.DataFrame(rows)


def _score_published_repeats(dataset: str, tests: Sequence[RunsByMethod]) -> pd.DataFrame:
    """Each fast algorithm with as many runs as it finished in the paper, which takes our speed out of it."""
    rows = []
    for name in FAST_ALGORITHMS:
        runs = [runs_of(test, name, TABLE_PERCENT) for test in tests]
        # Whole numbers of runs, whose mean is the published one.
        totals = np.round(published_fast(dataset, name)["repeats"] * np.arange(len(runs) + 1)).astype(int)
        budgets = [each.seconds[:count].sum() for each, count in zip(runs, np.diff(totals), strict=True)]
        place = {"experiment": "published_repeats", "setting": TABLE_REPEATS, "algorithm": name}
        rows.append(place | criteria(runs, budgets))
    return pd.DataFrame(rows)
