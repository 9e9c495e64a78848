"""The quality of inckpp_swap on fixed seeds."""

from itertools import combinations, pairwise

import numpy as np
import pytest
from scipy.spatial.distance import cdist
from sklearn.datasets import load_digits, load_iris, make_blobs
from sklearn.metrics import adjusted_rand_score

from inckpp import KMedoids, datasets, trace
from inckpp.experiments.paper.published import published
from inckpp.inputs import make_space


def fit(X, k, seed=0, **options):
    return KMedoids(k, random_state=seed, **options).fit(X)


def best_swap_gain(table, medoids):
    """The share of SE that the best single exchange would save."""
    se = table[medoids].min(axis=0).sum()
    without = (table[np.delete(medoids, slot)].min(axis=0) for slot in range(len(medoids)))
    return 1 - min(np.minimum(table, rest).sum(axis=1).min() for rest in without) / se


@pytest.mark.parametrize("seed", range(10))
def test_small_problems_are_solved_outright(seed):
    X = np.random.default_rng(seed).normal(size=(22, 3))
    table = cdist(X, X)
    optimum = min(table[list(rows)].min(axis=0).sum() for rows in combinations(range(22), 3))
    assert fit(X, 3, seed).inertia_ == pytest.approx(optimum)


def test_a_firm_local_optimum_of_a_small_table_is_left():
    # Iris has one at 98.87, from which no single swap leads on.
    reached = [fit(load_iris().data, 3, seed).inertia_ < 98.14 for seed in range(100)]
    assert sum(reached) >= 95


@pytest.mark.parametrize("metric", ["euclidean", "manhattan", "cosine", "gower", "precomputed"])
def test_in_many_dimensions_hardly_a_swap_is_left(metric):
    X = load_digits().data
    X = cdist(X, X) if metric == "precomputed" else X
    table = make_space(X, metric).distances(range(len(X)))
    models = [fit(X, 10, seed, metric=metric) for seed in range(4)]
    assert np.mean([best_swap_gain(table, model.medoid_indices_) for model in models]) < 5e-4
    for label, medoid in enumerate(models[0].medoid_indices_):
        members = models[0].labels_ == label
        assert table[medoid, members].sum() == pytest.approx(
            table[np.ix_(members, members)].sum(axis=1).min()
        )


def test_the_papers_sets_end_near_the_lowest_known_se(originals):
    excess = {}
    for name, lowest in published("best_known")["best_known_se"].items():
        dataset = datasets.load(name)
        X = (dataset.data - dataset.data.min(axis=0)) / np.ptp(dataset.data, axis=0)
        excess[name] = 100 * (np.mean([fit(X, dataset.k, seed).inertia_ for seed in range(10)]) / lowest - 1)
    assert len(excess) == 21
    # In percent. docs/performance.md claims the mean, and that all but a few sets are within 0.005%.
    assert np.mean(list(excess.values())) <= 0.02
    assert sum(one > 0.005 for one in excess.values()) <= 4
    assert max(excess.values()) <= 0.2


@pytest.mark.parametrize("distance", [1e5, 1e12, 1e100])
def test_a_few_distant_rows_are_found_and_spoil_nothing(distance):
    X, classes = make_blobs(20_000, centers=[[0, 0], [9, 0], [0, 9], [9, 9]], random_state=0)
    alone = fit(X, 4).inertia_
    for seed in range(5):
        model = fit(np.vstack([X, [[distance, 0]] * 2, [[0, -distance]]]), 6, seed)
        assert model.inertia_ == pytest.approx(alone, rel=1e-4)
        assert adjusted_rand_score(classes, model.labels_[:-3]) > 0.99


def test_groups_too_far_apart_for_single_precision_are_each_searched():
    X = np.random.default_rng(0).random((1500, 2))
    apart = np.mean([fit(np.vstack([X, X + 1e9]), 18, seed).inertia_ for seed in range(3)])
    assert apart < 2 * fit(X, 9).inertia_ * 1.005


@pytest.mark.parametrize(("side", "size"), [(13, 20), (15, 40)], ids=["all pairs", "by region"])
def test_very_many_clusters_are_recovered(side, size):
    centres = [(10 * x, 10 * y) for x in range(side) for y in range(side)]
    X, classes = make_blobs(size * len(centres), centers=centres, random_state=0)
    assert adjusted_rand_score(classes, fit(X, len(centres)).labels_) > 0.98


def test_each_swap_step_lowers_se_and_names_its_row():
    X = make_blobs(3000, centers=20, center_box=(-30, 30), random_state=0)[0]
    pairs = [pair for seed in range(5) for pair in pairwise(trace(X, 20, "inckpp_swap", seed))]
    swaps = [(before, after) for before, after in pairs if after.kind == "swap"]
    assert {after.row is None for _, after in swaps} == {True, False}
    for before, after in swaps:
        entered = [new for old, new in zip(before.medoids, after.medoids, strict=True) if new != old]
        assert after.se < before.se
        assert after.row == (entered[0] if len(entered) == 1 else None)


@pytest.mark.parametrize("metric", ["euclidean", "manhattan", "cosine", "gower", "precomputed"])
def test_many_clusters_in_many_dimensions_are_exact_and_leave_no_swap(metric):
    X = load_digits().data[:450]
    X = cdist(X, X) if metric == "precomputed" else X
    k, table = 130 if metric == "precomputed" else 40, make_space(X, metric).distances(range(450))
    model, steps = fit(X, k, metric=metric, n_jobs=3), trace(X, k, "inckpp_swap", metric=metric)
    assert steps[0].kind == "uniform"
    assert steps[-1].medoids == tuple(fit(X, k, metric=metric, n_jobs=1).medoid_indices_)
    assert steps[-1].se == model.inertia_ == table[model.medoid_indices_].min(axis=0).sum()
    np.testing.assert_array_equal(model.labels_, table[model.medoid_indices_].argmin(axis=0))
    assert best_swap_gain(table, model.medoid_indices_) < 2e-5


@pytest.mark.parametrize("far", [50, 1e5, 1e100])
def test_many_clusters_are_found_at_any_range_of_distances(far):
    X, classes = make_blobs(480, 30, centers=40, random_state=0)
    X[classes < 20, 0] += far
    X[0, 1], classes[0] = far * 10, 40
    assert adjusted_rand_score(classes, fit(X, 41).labels_) == 1


def test_many_clusters_take_weights_and_a_start():
    rng = np.random.default_rng(0)
    X, weights = rng.normal(size=(450, 30)), np.ones(450)
    weights[:35] = 1000
    model = fit(X, 35)
    assert fit(X, 35, 1, init=model.medoid_indices_).inertia_ <= model.inertia_
    assert set(model.fit(X, sample_weight=weights).medoid_indices_) == set(range(35))


def test_a_split_class_gives_a_medoid_back_to_two_joined_ones():
    dataset = datasets.load("imbalance_like")
    X = (dataset.data - dataset.data.min(axis=0)) / np.ptp(dataset.data, axis=0)
    ses = np.array([fit(X, 8, seed).inertia_ for seed in range(20, 60)])
    assert ses.max() < 1.005 * ses.min()
