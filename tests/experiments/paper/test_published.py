"""Today's code against the paper's tables, on the paper's data."""

import math
from functools import cache
from pathlib import Path

import pandas as pd
import pytest

from inckpp.algorithms import PAPER_STRETCHES
from inckpp.bounding import bound_se
from inckpp.datasets.catalogue import PAPER_NAMES
from inckpp.experiments.comparison import compare
from inckpp.experiments.entries import built_in
from inckpp.experiments.paper.protocol import (
    FAST_ALGORITHMS,
    FULL_TESTS,
    TABLE_PERCENT,
    paper_problem,
    race_of,
)
from inckpp.experiments.paper.published import published, published_fast
from inckpp.experiments.paper.summary import stored_summary
from inckpp.experiments.paper.tables import ROUNDING, table_scores
from inckpp.experiments.plan import Plan
from inckpp.experiments.races import race_samples

pytestmark = pytest.mark.usefixtures("originals")
problem_of = cache(paper_problem)

# docs/reproduction.md reports these.
OTHER_INCKM_PASSES = {"d31": 3.73, "yeast": 1.36}
MISPRINT = ("pendigits8", "kpp")


@pytest.mark.parametrize("name", PAPER_NAMES)
def test_inckm_gives_the_published_values(name):
    paper = published("inckm_vs_inckpp").loc[name]
    runs = {stretch: problem_of(name).solve(built_in("inckm", stretch), 0) for stretch in PAPER_STRETCHES}
    assert round(min(run.se for run in runs.values()), 2) == paper["inckm_min_se"]
    assert round(runs[paper["inckm_best_lambda"]].se, 2) == paper["inckm_min_se"]
    passes = sum(run.n_iter for run in runs.values()) / len(runs)
    assert round(passes, 2) == OTHER_INCKM_PASSES.get(name, paper["inckm_iter"])


@pytest.mark.parametrize(
    ("name", "se"),
    [("imbalance2", 75.75), ("imbalance4", 87.29), ("imbalance6", 122.76), ("imbalance", 126.92)],
)
def test_the_best_of_30_inckpp_runs_solves_an_imbalanced_set(name, se):
    scores = compare(problem_of(name), Plan(("inckpp",), repeats=30)).criteria
    assert round(scores["min_se"]["inckpp"], 2) == se


def test_the_stored_medoids_have_the_lowest_known_se_and_the_bounds_are_close():
    known = published("best_known")
    for name, row in known.iterrows():
        medoids, problem = list(map(int, row["medoids"].split())), problem_of(name)
        assert len(medoids) == problem.k
        assert problem.space.assign(medoids)[1].sum() == pytest.approx(row["best_known_se"], abs=5e-5)
    gaps = known["best_known_se"] / known["lower_bound"] - 1
    assert gaps.drop("yeast").between(0, 1e-4).all() and 0 < gaps["yeast"] < 0.005
    for name, gap in (("d31", 1e-4), ("banknote", 1e-4), ("yeast", 0.005)):
        assert (
            0 < known["best_known_se"][name] / bound_se(problem_of(name).space, problem_of(name).k) - 1 < gap
        )


def test_the_fast_algorithms_make_the_runs_of_the_release_that_is_stored():
    """released_runs.csv has the sum of the SEs that inckpp 1.0.0 gave for the seeds 0, 1 and 2."""
    released = pd.read_csv(Path(__file__).with_name("released_runs.csv"), index_col="dataset")
    assert (tuple(released.index), tuple(released)) == (tuple(PAPER_NAMES), FAST_ALGORITHMS)
    for (name, algorithm), total in released.stack().items():
        runs = (problem_of(name).solve(built_in(algorithm), seed) for seed in range(3))
        assert sum(run.se for run in runs) == pytest.approx(total, rel=1e-9), (name, algorithm)


def standard_errors_off(row):
    """How far a fast algorithm's stored aver-SE is from the published one."""
    paper = published_fast(row["dataset"], row["algorithm"])
    theirs = row["aver_se_sd"] / math.sqrt(FULL_TESTS * paper["repeats"])
    return (row["aver_se"] - paper["aver_se"]) / (math.hypot(row["aver_se_error"], theirs) + ROUNDING)


def test_their_stored_aver_se_is_within_sampling_error():
    scores = table_scores(stored_summary()).set_index(["dataset", "algorithm"], drop=False)
    off = scores.apply(standard_errors_off, axis=1).drop(MISPRINT)
    assert len(off) == 104
    assert off[off.abs() > 4].to_dict() == {}
    # A bias too small to show on one set adds up over all.
    pooled = off.groupby(level=1).agg(lambda each: each.sum() / math.sqrt(len(each)))
    assert pooled[pooled.abs() > 4].to_dict() == {}


def test_the_stored_summary_is_what_todays_code_gives():
    # At N = 1 the budget is one run of sampled INCKPP in each test, which the clock has no say in.
    summary, name = stored_summary(), "yeast"
    races = (race_of(name, problem_of(name), number, 0) for number in range(summary.origin.tests))
    runs = pd.concat(race_samples(race, [], {TABLE_PERCENT: 1}) for race in races)
    row = summary.of("N").set_index(["dataset", "algorithm", "setting"]).loc[name, "inckpp_sample", 1]
    assert (row["aver_se"], row["iterations"]) == pytest.approx(
        (runs["se"].mean(), runs["iterations"].mean())
    )
