"""Weights of rows, and given starts."""

import numpy as np
import pytest
from scipy.spatial.distance import cdist
from scipy.stats import chisquare

from inckpp import InputError, KMedoids, trace
from inckpp.algorithms import ALGORITHMS, run
from inckpp.engine import METRICS
from inckpp.inputs import make_space


@pytest.mark.parametrize("algorithm", ["inckpp_swap", "inckm"])
@pytest.mark.parametrize("metric", [*METRICS, "chebyshev"])
def test_a_weight_is_as_good_as_repeating_the_row(metric, algorithm):
    rng = np.random.default_rng(0)
    X, counts = rng.normal(size=(30, 2 if metric == "haversine" else 5)), rng.integers(5, size=30)
    rows = np.arange(30).repeat(counts)
    if metric == "jaccard":
        X = rng.integers(2, size=(30, 200))
    if metric == "braycurtis":
        X = np.abs(X)
    if metric == "gower":
        X[::4, 1] = np.nan
    X, repeated = (cdist(X, X), cdist(X[rows], X[rows])) if metric == "precomputed" else (X, X[rows])
    options = {"algorithm": algorithm, "metric": metric, "random_state": 0, "n_init": 5}
    weighted, plain = (
        KMedoids(3, **options).fit(X, sample_weight=counts),
        KMedoids(3, **options).fit(repeated),
    )
    assert set(weighted.medoid_indices_) == set(rows[plain.medoid_indices_])
    assert weighted.inertia_ == pytest.approx(plain.inertia_)
    assert weighted.score(X, sample_weight=counts) == pytest.approx(-plain.inertia_)
    np.testing.assert_array_equal(weighted.labels_, weighted.predict(X))


@pytest.mark.parametrize("metric", ["euclidean", "gower"])
def test_the_sampled_search_honours_weights(metric):
    rng = np.random.default_rng(0)
    X, counts = rng.random((3000, 2)), np.ones(3000, int)
    counts[X[:, 0] < 0.2], counts[:3] = 9, 2000
    model = KMedoids(8, metric=metric, random_state=0, n_init=3)
    repeated = model.fit(X.repeat(counts, axis=0)).inertia_
    assert model.fit(X, sample_weight=counts / 1e9).inertia_ * 1e9 == pytest.approx(repeated, rel=0.005)


def test_draws_follow_the_weights():
    values, weights = np.array([0.0, 1, 2, 4, 7]), np.array([3, 1, 9, 2, 0.5])
    space = make_space(values.reshape(-1, 1), sample_weight=weights)
    for algorithm, step, odds in [("kpp", 0, weights), ("inckpp", 1, weights * (values - 2) ** 2)]:
        drawn = [run(space, 2, algorithm, seed=seed, record=True).steps[step].row for seed in range(400)]
        counts = np.bincount(drawn, minlength=5)[odds > 0]
        assert chisquare(counts, 400 * odds[odds > 0] / odds.sum()).pvalue > 0.01


@pytest.mark.parametrize("algorithm", [name for name, one in ALGORITHMS.items() if not one.takes_weights])
def test_an_algorithm_that_cannot_honour_weights_refuses_them(algorithm):
    with pytest.raises(InputError, match="cannot honour sample_weight"):
        KMedoids(2, algorithm=algorithm).fit([[0], [1], [5]], sample_weight=[1, 2, 3])


def test_the_default_algorithm_starts_from_given_medoids():
    X = np.array([0.0, 1, 2, 10, 11, 12, 20, 21, 22]).reshape(-1, 1)
    steps = trace(X, 3, "inckpp_swap", init=[0, 1, 5])
    assert (steps[0].kind, steps[0].medoids, steps[-1].se) == ("given", (0, 1, 5), 6)
    model = KMedoids(3, init=[7, 1, 4], random_state=0)
    assert model.fit(X, sample_weight=[1, 1, 1, 0, 1, 1, 1, 1, 1]).medoid_indices_.tolist() == [7, 1, 4]
    with pytest.raises(InputError, match="none of weight 0"):
        model.fit(X, sample_weight=[1, 0, 1, 1, 1, 1, 1, 1, 1])
