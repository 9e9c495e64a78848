import numpy as np
import pandas as pd
import pytest
from scipy import stats
from sklearn.metrics import adjusted_rand_score

from inckpp import KMedoids, datasets, read_table
from inckpp.algorithms import ALGORITHMS
from inckpp.errors import InputError
from inckpp.experiments import captions
from inckpp.experiments.cells import score_table, se_table
from inckpp.experiments.comparison import compare, compare_each
from inckpp.experiments.curves import best_so_far
from inckpp.experiments.paper.protocol import paper_data
from inckpp.experiments.plan import Plan
from inckpp.experiments.runner import Problem
from inckpp.experiments.study import Study
from inckpp.experiments.sweeps import run_sweep
from inckpp.experiments.verdict import verdict
from inckpp.inputs import make_space
from inckpp.preparation import default_choices, prepare


def describe_budget(comparison):
    return captions.describe_budget(Study(comparison.plan, {}, {("data", 3): comparison}))


@pytest.fixture(scope="module")
def everyone(iris):
    return compare(iris, Plan(tuple(ALGORITHMS), repeats=12, seed=3))


def test_a_random_algorithm_runs_with_that_many_seeds_and_inckm_once(everyone):
    seeds = everyone.records.groupby("algorithm")["seed"].nunique().to_dict()
    assert seeds == {name: 1 if name in ("inckm", "pam") else 12 for name in ALGORITHMS}
    assert everyone.criteria["repeats"].to_dict() == seeds


def test_the_estimator_repeats_any_recorded_run(everyone):
    flowers = datasets.load("iris")
    for run in everyone.records.groupby("algorithm").tail(2).itertuples():
        model = KMedoids(3, algorithm=run.algorithm, random_state=run.seed).fit(flowers.data)
        assert (model.inertia_, model.n_iter_) == (run.se, run.iterations)
        assert adjusted_rand_score(flowers.classes, model.labels_) == pytest.approx(run.ari)


def test_the_scores_are_the_plain_statistics_of_the_runs(everyone):
    runs, row = everyone.counted("fkm"), everyone.criteria.loc["fkm"]
    low, high = stats.ttest_1samp(runs["se"], 0).confidence_interval()
    assert high - low > 1
    assert row["aver_se_margin"] == pytest.approx((high - low) / 2)
    assert row["min_se"] == runs["se"].min()
    means = runs[["se", "iterations", "seconds", "ari"]].mean().tolist()
    assert row[["aver_se", "iterations", "seconds", "ari"]].tolist() == pytest.approx(means)
    assert row["reached_best"] == np.mean(runs["se"] <= 1.001 * everyone.records["se"].min())


def test_runs_depend_on_the_seed_and_not_on_who_else_takes_part(iris, everyone):
    def se_alone(seed):
        return compare(iris, Plan(("fkm",), repeats=12, seed=seed)).records["se"].tolist()

    assert se_alone(3) == everyone.counted("fkm")["se"].tolist() != se_alone(4)


def test_the_best_median_and_worst_run_are_replayed(iris, everyone):
    se = sorted(everyone.counted("fkm")["se"])
    replayed = [everyone.replay(iris, "fkm", pick).se for pick in ("best", "median", "worst")]
    assert replayed == [se[0], se[5], se[11]]


def test_at_equal_time_only_runs_that_finish_within_the_budget_count(iris, costs):
    costs.update(inckpp=5, kpp=2, fkm=40)
    result = compare(iris, Plan(("inckpp", "kpp", "fkm", "inckm"), "time", 3, tests=5, pacer="inckpp"))
    assert result.criteria["repeats"].to_dict() == {"inckpp": 3, "kpp": 7, "fkm": 1, "inckm": 1}
    kpp = result.records[result.records["algorithm"] == "kpp"]
    assert kpp["counted"].tolist() == ([True] * 7 + [False]) * 5
    best_of_each_test = result.counted("kpp").groupby("test")["se"].min()
    assert result.criteria["min_se"]["kpp"] == pytest.approx(best_of_each_test.mean())
    assert "One run of FKM took longer than the budget" in describe_budget(result)
    assert result.scores["total_distance"]["kpp"] == pytest.approx(best_of_each_test.mean())
    assert "3 runs of INCKPP, about 15,000 ms" in describe_budget(result)


@pytest.mark.parametrize("budget", ["repeats", "time"])
def test_the_caption_says_which_stretch_inckm_had(iris, costs, budget):
    def caption(*names, **settings):
        return describe_budget(compare(iris, Plan(names, budget, 5, tests=5, **settings)))

    assert caption("kpp", "inckm").endswith("INCKM tries 11 values of λ, 1.5 to 2.5, and keeps the best.")
    assert caption("kpp", "inckm", stretch=2).endswith("INCKM has λ = 2.")
    assert "λ" not in caption("kpp", "fkm", stretch=2)


@pytest.mark.parametrize(
    ("seconds", "shown"), [((0.0002, 0.0123), ["0.20", "12.30"]), ((0.045, 1.2), ["45", "1,200"])]
)
def test_the_times_in_the_table_have_one_precision(iris, costs, seconds, shown):
    costs["kpp"], costs["fkm"] = seconds
    assert (
        score_table(compare(iris, Plan(("kpp", "fkm"), repeats=5)), in_full=True)["ms a run"].tolist()
        == shown
    )


def test_the_slowest_sets_the_budget_unless_another_is_named(iris, costs):
    costs["fkm"] = 3
    result = compare(iris, Plan(("kpp", "fkm"), "time", 2, tests=5))
    assert (result.plan.pacer, result.criteria["repeats"].tolist()) == ("fkm", [6, 2])


def test_progress_rises_with_every_run_and_can_stop_the_work(iris):
    seen = []
    compare(iris, Plan(("kpp", "inckm"), repeats=20), progress=seen.append)
    assert seen == sorted(seen) and seen[-1] == 1
    assert len(set(seen)) == 21

    def stop(fraction):
        raise KeyboardInterrupt(fraction)

    with pytest.raises(KeyboardInterrupt) as stopped:
        compare(iris, Plan(("kpp",), repeats=20), progress=stop)
    assert stopped.value.args == (1 / 20,)


def test_a_real_gap_is_named_with_its_size():
    problem = Problem(make_space(datasets.load("imbalance2_like").data), 2)
    result = compare(problem, Plan(("inckm", "inckpp")))
    gap = 100 * (result.criteria["aver_se"]["inckm"] / result.criteria["aver_se"]["inckpp"] - 1)
    assert verdict(result)[0].startswith("The total distance is lowest with INCKPP (")
    assert verdict(result)[0].endswith(f"then INCKM (+{gap:.3g}%).")
    assert "ARI" not in score_table(result)


def test_one_algorithm_under_two_names_differs_only_by_noise():
    # On a sample of 100%, KPP is KPP with other seeds.
    problem = Problem(make_space(np.random.default_rng(0).random((60, 2))), 6)
    results = [
        compare(problem, Plan(("kpp", "kpp_sample"), repeats=10, seed=seed, sample_percent=100))
        for seed in range(30)
    ]
    assert all(result.criteria["aver_se"].nunique() == 2 for result in results)
    ties = [result for result in results if "within noise" in verdict(result)[0]]
    assert len(ties) >= 26  # at a false alarm rate of 5%, fewer has a probability under 2%


def test_a_merged_small_class_shows_in_the_scores_that_lead():
    problem = Problem.with_classes(paper_data("imbalance_like"), 8)
    result = compare(problem, Plan(("inckm", "inckpp_swap"), repeats=5))
    inckm = score_table(result).iloc[0]
    assert list(inckm[:2]) == ["INCKM", "6 of 8"] and float(inckm["ARI"]) > 0.99  # Two small ones are merged.
    assert result.criteria["accuracy"]["inckm"] < 0.88 < 0.99 < result.criteria["accuracy"]["inckpp_swap"]
    assert verdict(result)[0].startswith(
        "Of the 8 classes, an average run finds 8 with INCKPP + swaps; 6 with INCKM."
    )


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("budget", ["repeats", "time"])
def test_kmeans_has_every_shared_score_and_no_se(iris, costs, budget):
    result = compare(iris, Plan(("kmeans", "pam"), budget, 5, tests=5))
    assert result.counted("kmeans")["se"].isna().all() and list(se_table(result)["Algorithm"]) == ["PAM"]
    row = score_table(result, in_full=True).iloc[0]
    assert row["Algorithm"] == "k-means" and "–" not in set(row)
    scored = result.counted("kmeans").dropna(subset="silhouette")
    assert len(scored) == 5 and list(scored["sum_of_squares"]) == pytest.approx(list(scored["squares"]))
    if budget == "time":
        assert list(scored["squares"]) == list(result.counted("kmeans").groupby("test")["squares"].min())


def test_the_caption_counts_only_runs_that_were_made(iris):
    assert (
        describe_budget(compare(iris, Plan(("pam", "ward"))))
        == "PAM and Ward are deterministic, and ran once."
    )
    assert "5 runs of KPP. PAM is" in describe_budget(compare(iris, Plan(("pam", "kpp"), repeats=5)))


def test_rows_without_a_class_do_not_count_in_ari():
    table = read_table(b"x,class\n0.5,a\n1,a\n1.5,\n9,b\n9.5,b\n10,\n", name="data.csv")
    problem = Problem.with_classes(prepare(table, default_choices(table, class_column="class")), 2)
    assert compare(problem, Plan(("inckpp",), repeats=5)).scores["ari"].tolist() == [1]


def test_an_algorithm_that_cannot_run_is_named():
    problem = Problem(make_space([[0]] * 20 + [[5], [9]]), 3)
    with pytest.raises(InputError, match=r"^INCKM cannot run on this data\. .*Raise λ"):
        compare(problem, Plan(("kpp", "inckm")))
    (kept,) = compare_each([problem], Plan(("kpp", "inckm"), repeats=5), keep_going=True)
    assert list(kept.scores.index) == ["kpp"] and "Raise λ" in kept.failures["inckm"]
    with pytest.raises(InputError, match=r"^4 clusters were asked for"):
        compare(Problem(problem.space, 4), Plan(("kpp", "inckm")))


def test_best_so_far_falls_from_the_mean_run_to_the_best():
    seconds, se = best_so_far(pd.DataFrame({"se": [1.0, 3.0] * 10, "seconds": 0.5}))
    assert (seconds[0], seconds[-1]) == pytest.approx((0.5, 10))
    assert (se[0], se[-1]) == (pytest.approx(2, abs=0.2), pytest.approx(1))
    assert (np.diff(se) <= 1e-12).all()


def test_the_sweep_over_n_scores_the_runs_that_fit_each_budget(iris, costs):
    costs.update(inckpp_sample=2, fkm=3)
    sweep = run_sweep(iris, Plan(("fkm",), "time", tests=5), "N")
    scores = sweep.scores.set_index(["algorithm", "setting"])
    assert scores["repeats"]["fkm"].tolist() == [1, 1, 3, 6, 13, 20, 26, 33, 40, 46, 53]
    assert scores["over_budget"]["fkm"].tolist() == [1] + [0] * 10
    first_three = sweep.records[sweep.records["algorithm"] == "fkm"].groupby("test").head(3)
    assert scores["min_se"]["fkm", 5] == pytest.approx(first_three.groupby("test")["se"].min().mean())


def test_the_sweep_over_p_samples_at_each_size(iris, costs):
    sweep = run_sweep(iris, Plan(("kpp_sample", "kpp"), "time", 2, tests=5), "p")
    assert (sweep.scores["repeats"] == 2).all()
    assert sorted(sweep.records["sample_percent"].dropna().unique()) == list(range(5, 16))
    runs = sweep.records.query("algorithm == 'kpp_sample' and sample_percent == 5")
    for run in runs.itertuples():
        model = KMedoids(3, algorithm="kpp_sample", sample_percent=5, random_state=run.seed)
        assert model.fit(datasets.load("iris").data).inertia_ == run.se
    score = sweep.scores.query("algorithm == 'kpp_sample' and setting == 5")["min_se"].item()
    assert score == pytest.approx(runs.groupby("test")["se"].min().mean())
