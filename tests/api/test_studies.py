"""Several data sets and values of k, the tests, and the user's own entries."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.spatial.distance import cdist
from sklearn import metrics
from sklearn.cluster import DBSCAN, AgglomerativeClustering, KMeans, kmeans_plusplus
from sklearn.decomposition import PCA
from sklearn.mixture import GaussianMixture
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import minmax_scale

from inckpp import InputError, KMedoids, compare, datasets
from inckpp.experiments.statistics import holm
from inckpp.experiments.study import elbow

NAMES = ["kmeans", "pam", "fkm"]
WINE = minmax_scale(datasets.load("wine").data)
BLOBS = np.random.default_rng(0).normal(size=(80, 2)) + 30 * np.eye(4)[np.arange(80) % 4, :2]
BLOBS[3::4] = BLOBS[3::4] + 30


@pytest.fixture(scope="module")
def study():
    return compare(["iris", "wine", BLOBS], range(2, 7), NAMES, repeats=5)


def test_each_row_is_what_that_comparison_gives_alone(study):
    assert len(study.scores) == 3 * 5 * 3 and list(study.scores["data"].unique()) == [
        "iris",
        "wine",
        "data 3",
    ]
    alone = compare("wine", 4, NAMES, repeats=5)
    together = study.scores.query("data == 'wine' and k == 4").reset_index(drop=True)
    pd.testing.assert_frame_equal(together.drop(columns="seconds"), alone.scores.drop(columns="seconds"))
    assert study.table["best_se"]["wine", 4, "fkm"] == alone.table["best_se"]["fkm"]
    labels = KMedoids(4, algorithm="pam").fit_predict(WINE)
    assert together["silhouette"][1] == pytest.approx(metrics.silhouette_score(WINE, labels))


def test_every_score_finds_the_k_of_clear_clusters(study):
    best = study.best_k.set_index(["data", "algorithm"]).loc["data 3", "pam"]
    assert pd.isna(best["ari"]) and set(best.drop("ari")) == {4}
    assert "On data 3, the silhouette is highest at k = 4" in str(study)
    assert {trace.name for trace in study.plot().data} == {"k-means", "PAM", "FKM"}
    assert elbow(pd.Series([9.0, 8, 5], [1, 2, 3])) is None and elbow(pd.Series([9.0, 1], [1, 2])) is None


def test_the_pairs_are_scipys(study):
    runs = study.runs.query("data == 'wine' and k == 5").groupby("algorithm")["silhouette"]
    means, pam, fkm = (runs.get_group(name).to_numpy() for name in NAMES)
    pairs = study.tests.query("data == 'wine' and k == 5 and score == 'silhouette'")
    tests = (
        stats.ttest_1samp(means, pam[0]),
        stats.ttest_ind(means, fkm, equal_var=False),
        stats.ttest_1samp(fkm, pam[0]),
    )
    assert list(pairs["p_value"]) == pytest.approx([test.pvalue for test in tests])
    assert list(pairs["p_holm"]) == pytest.approx(holm(pairs["p_value"]))
    spread = np.sqrt((means.var(ddof=1) + fkm.var(ddof=1)) / 2)
    assert pairs["effect_size"].iloc[1] == pytest.approx((means.mean() - fkm.mean()) / spread)


def test_friedmans_test_takes_each_data_set_once(study):
    means = study.scores.pivot_table("silhouette", "data", "algorithm")
    row = study.tests.query("test == 'friedman' and score == 'silhouette'").iloc[0]
    assert (row["statistic"], row["p_value"]) == pytest.approx(
        tuple(stats.friedmanchisquare(*means.to_numpy().T))
    )
    assert study.ranks["silhouette"].to_dict() == means.rank(axis="columns", ascending=False).mean().to_dict()


def test_an_algorithm_is_left_out_only_where_it_cannot_run():
    words = pd.DataFrame({"colour": ["red", "blue", "green"] * 4, "size": ["big", "small"] * 6})
    result = compare({"numbers": BLOBS, "words": words}, 2, ["kmeans", "pam", "inckpp"], repeats=5)
    assert len(result.scores) == 5 and list(result.ranks.index) == ["pam", "inckpp"]
    assert any(warning.startswith("Left out on words: k-means takes averages") for warning in result.warnings)
    assert "no meaning with Gower distance on words" in str(result)


def test_a_list_of_rows_is_still_one_table_and_data_sets_bring_their_own_k():
    assert list(compare(BLOBS.tolist(), 4, "pam").scores["data"]) == ["data"]
    assert list(compare(["iris", "cafes"], algorithms="pam").scores["k"]) == [3, 4]


def test_a_clusterer_gets_our_k_and_seeds_and_is_not_changed():
    mine = KMeans(99, n_init=1, random_state=1)
    entries = {
        "mine": mine,
        "tree": AgglomerativeClustering(),
        "Ward's": "ward",
        "mixture": make_pipeline(PCA(5), GaussianMixture()),
        "dense": DBSCAN(eps=0.01),
    }
    result = compare("wine", 3, entries, repeats=5)
    scores = result.scores.set_index("algorithm")
    assert list(scores["scored_runs"]) == [5, 1, 1, 5, 1] and list(scores["clusters"]) == [3, 3, 3, 3, 1]
    assert scores["silhouette"]["tree"] == scores["silhouette"]["Ward's"]
    run = result.runs.query("algorithm == 'mine'").iloc[-1]
    labels = KMeans(3, n_init=1, random_state=run["seed"]).fit_predict(WINE)
    assert run["calinski_harabasz"] == pytest.approx(metrics.calinski_harabasz_score(WINE, labels))
    assert (mine.n_clusters, mine.random_state, hasattr(mine, "labels_")) == (99, 1, False)
    assert "dense did not always make k clusters" in str(result) and "Ward&amp;#39;s" in result._repr_html_()


def test_a_seeding_function_is_followed_by_our_refining():
    def spoiling(X, k, random_state):
        X[:] = 0
        return [0, 1, 2]

    entries = {
        "fixed": spoiling,
        "rows": lambda X, k, random_state: kmeans_plusplus(X, k, random_state=0)[1],
        "centres": lambda X, k, random_state: kmeans_plusplus(X, k, random_state=0)[0] + 1e-6,
    }
    se = compare("wine", 3, entries, repeats=5).table["mean_se"]
    assert se["fixed"] == pytest.approx(KMedoids(3, algorithm="fkm", init=[0, 1, 2]).fit(WINE).inertia_)
    assert se["rows"] == se["centres"]


def test_without_coordinates_own_entries_get_the_distances():
    entries = {"average": AgglomerativeClustering(metric="precomputed", linkage="average"), "means": KMeans()}
    result = compare(cdist(BLOBS, BLOBS), 4, entries | {"PAM": "pam"}, metric="precomputed")
    assert len(result.scores) == 2 and result.scores["silhouette"].nunique() == 1
    assert 'means needs metric="precomputed"' in result.warnings[-1]


@pytest.mark.parametrize("budget", [{"repeats": 12}, {"budget": "time", "tests": 5, "pacer": "mine"}])
@pytest.mark.parametrize(
    ("mine", "reason"),
    [
        (lambda X, k, random_state: 1 / 0, "ZeroDivisionError"),
        (
            lambda X, k, random_state: range(k) if random_state.rand() < 0.6 else {}["oops"],
            "KeyError: 'oops'",
        ),
        (lambda X, k, random_state: [0, 0, 1], "same row twice"),
        (lambda X, k, random_state: [0, 1, 999], "3 row numbers from 0 to 149"),
        (lambda X, k, random_state: None, "3 row numbers"),
        (KMeans(max_iter=-1), "InvalidParameterError"),
    ],
)
def test_an_entry_that_fails_is_named_and_the_others_are_kept(mine, reason, budget):
    result = compare("iris", 3, {"mine": mine, "KPP": "kpp"}, **budget)
    assert set(result.runs["algorithm"]) == {"KPP"} and result.scores["scored_runs"][0] >= 5
    assert "mine cannot run" in result.warnings[-1] and reason in result.warnings[-1]
    assert reason in str(result)


def test_with_nothing_left_it_is_an_error():
    with pytest.raises(InputError, match="ZeroDivisionError"):
        compare("iris", 3, {"mine": lambda X, k, random_state: 1 / 0})
