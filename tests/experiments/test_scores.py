import numpy as np
import pytest
from scipy.spatial.distance import cdist
from sklearn import metrics
from sklearn.cluster import AgglomerativeClustering

from inckpp import datasets
from inckpp.experiments import scores
from inckpp.experiments.entries import built_in
from inckpp.inputs import make_space

X = np.random.default_rng(0).normal(size=(700, 3)) * [1, 5, 0.1] + 3
# The last has a cluster of one row.
LABELS = [
    (X[:, 0] > 3).astype(int),
    np.arange(700) % 7,
    np.minimum(np.arange(700), 1) + (X[:, 1] > X[0, 1] + 1),
]


def scored(space, clusterings=LABELS):
    return scores.score_clusterings(space, [scores.in_order_of_appearance(labels) for labels in clusterings])


def total_distance(labels, metric, weights):
    clusters = (labels == label for label in np.unique(labels))
    return sum((cdist(X[rows], X[rows], metric) @ weights[rows]).min() for rows in clusters)


def test_the_indices_are_scikit_learns_and_the_sums_their_definitions():
    for labels, found in zip(LABELS, scored(make_space(X)), strict=True):
        means = np.array([X[labels == label].mean(axis=0) for label in labels])
        assert found == pytest.approx(
            {
                "silhouette": metrics.silhouette_score(X, labels),
                "davies_bouldin": metrics.davies_bouldin_score(X, labels),
                "calinski_harabasz": metrics.calinski_harabasz_score(X, labels),
                "sum_of_squares": np.square(X - means).sum(),
                "total_distance": total_distance(labels, "euclidean", np.ones(700)),
                "clusters": len(set(labels)),
            },
            rel=1e-7,
        )


@pytest.mark.parametrize(("metric", "scipys"), [("manhattan", "cityblock"), ("cosine", "cosine")])
def test_in_another_metric_only_the_silhouette_and_the_total_have_a_meaning(metric, scipys):
    for space in (make_space(X, metric), make_space(cdist(X, X, scipys) * (1 - np.eye(700)), "precomputed")):
        found = scored(space)[0]
        assert found["silhouette"] == pytest.approx(metrics.silhouette_score(X, LABELS[0], metric=metric))
        assert found["total_distance"] == pytest.approx(total_distance(LABELS[0], scipys, np.ones(700)))
        assert np.isnan([found["davies_bouldin"], found["calinski_harabasz"], found["sum_of_squares"]]).all()


def test_in_the_sums_a_weight_counts_as_so_many_rows():
    weights = np.arange(700) % 3 + 1
    weighted = scored(make_space(X, sample_weight=weights))[0]
    repeated = scored(make_space(X.repeat(weights, axis=0)), [LABELS[0].repeat(weights)])[0]
    assert [weighted[name] for name in scores.SUMS] == pytest.approx([repeated[name] for name in scores.SUMS])


@pytest.mark.parametrize("scale", [1e-12, 1e200])
def test_the_indices_do_not_depend_on_the_unit(scale):
    plain, scaled = scored(make_space(X))[0], scored(make_space(X * scale))[0]
    assert [scaled[name] for name in scores.INDICES] == pytest.approx(
        [plain[name] for name in scores.INDICES]
    )


def test_a_large_table_has_its_indices_from_one_sample_and_its_sums_from_all_rows(monkeypatch):
    whole = scored(make_space(X))
    monkeypatch.setattr(scores, "SAMPLE_SIZE", 100)
    rows = scores.scored_rows(700)
    for labels, found, of_all in zip(LABELS, scored(make_space(X)), whole, strict=True):
        assert found["silhouette"] == pytest.approx(metrics.silhouette_score(X[rows], labels[rows]))
        assert found["davies_bouldin"] == pytest.approx(metrics.davies_bouldin_score(X[rows], labels[rows]))
        assert len(rows) == 100 and found["total_distance"] == of_all["total_distance"]


@pytest.mark.filterwarnings("error")
def test_one_cluster_or_one_for_each_row_has_no_index():
    for found in scored(make_space(X[:5]), [np.zeros(5, int), np.arange(5)]):
        assert np.isnan([found[name] for name in scores.INDICES]).all() and found["total_distance"] >= 0


@pytest.mark.parametrize("listener", [None, lambda _: None])
@pytest.mark.parametrize("k", [1, 2, 5, 40])
def test_ward_is_scikit_learns(k, listener):
    flowers = datasets.load("iris").data  # It has ties and duplicates.
    labels = built_in("ward").solver(make_space(flowers), k)(0, listener).labels
    assert metrics.adjusted_rand_score(labels, AgglomerativeClustering(k).fit_predict(flowers)) == 1


def test_clusters_of_equal_rows_or_with_one_mean_score_as_in_scikit_learn():
    labels = np.array([0, 0, 1, 1, 2, 2])
    for column in ([0, 0, 1, 1, 5, 5], [-1, 1, -2, 2, 8, 10]):
        points = np.array(column, float)[:, None]
        (found,) = scored(make_space(points), [labels])
        expected = [getattr(metrics, f"{name}_score")(points, labels) for name in scores.INDICES]
        assert [found[name] for name in scores.INDICES] == pytest.approx(expected)
