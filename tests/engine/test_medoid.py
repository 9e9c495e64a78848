"""The pruned search against brute force."""

import numpy as np
import pytest

from inckpp.engine import Clustering
from inckpp.engine.bounds import centre, column_bounds, curvature_bounds, moment_bounds
from inckpp.engine.swap.float32 import float32_bounds, to_float32
from inckpp.engine.workers import SERIAL
from inckpp.inputs import make_space

METRICS = ["euclidean", "manhattan", "cosine", "gower"]
SHAPES = [(1, 3), (2, 1), (9, 2), (500, 1), (1100, 2), (600, 5), (300, 16), (130, 40), (60, 200), (410, 200)]


def all_distances(space):
    return space.costs(np.arange(space.size))


def with_blanks(X, rng):
    X[:, 1:][rng.random(X[:, 1:].shape) < 0.2] = np.nan
    return X


@pytest.mark.parametrize("metric", METRICS)
def test_the_medoid_has_the_least_sum(awkward, metric):
    for seed, (n, d) in enumerate(SHAPES):
        rng = np.random.default_rng(seed)
        X = awkward(rng, n, d)
        space = make_space(with_blanks(X, rng) if metric == "gower" and seed % 2 else X, metric)
        clustering = Clustering(space, SERIAL)
        clustering.add_medoid_of_all()
        table = all_distances(space)
        sums = table.sum(axis=1)
        assert sums[clustering.medoids[0]] <= sums.min() * (1 + 1e-10), (n, d)
        np.testing.assert_array_equal(clustering.distances * space.unit, table[clustering.medoids[0]])


@pytest.mark.parametrize("metric", [*METRICS, "precomputed"])
@pytest.mark.parametrize("in_float32", [False, True])
def test_every_pass_equals_a_plain_one(awkward, metric, in_float32):
    for seed, (n, d) in enumerate([(900, 2), (300, 6), (260, 30)]):
        X = awkward(np.random.default_rng(seed), n, d)
        space = make_space(all_distances(make_space(X)) if metric == "precomputed" else X, metric)
        table = all_distances(space)
        clustering = Clustering(space, SERIAL, space.first_distinct(range(n), 4))
        float32 = to_float32(space, clustering.medoids[0], clustering.total) if in_float32 else None
        moved = True
        while moved:
            labels, se = clustering.labels.copy(), clustering.se
            moved = clustering.move_medoids(float32)
            for label, medoid in enumerate(clustering.medoids):
                sums = table[:, labels == label].sum(axis=1)
                assert sums[medoid] <= sums[labels == label].min() * (1 + 1e-10)
            nearest = table[clustering.medoids].argmin(axis=0)
            nearest[clustering.medoids] = range(clustering.size)
            np.testing.assert_array_equal(clustering.labels, nearest)
            assert clustering.se == pytest.approx(table[clustering.medoids].min(axis=0).sum(), rel=1e-12)
            assert clustering.se <= se * (1 + 1e-14)


def test_on_a_tie_the_medoid_stays_and_else_the_lowest_row_wins():
    space = make_space([[9.0], [2.0], [1.0], [0.0]])
    for start, expected in [(1, 1), (2, 2), (0, 1), (3, 1)]:
        clustering = Clustering(space, SERIAL, [start])
        clustering.move_medoids()
        assert clustering.medoids.tolist() == [expected]


@pytest.mark.parametrize("metric", METRICS)
def test_no_bound_exceeds_the_sum(awkward, metric):
    for seed, (n, d) in enumerate(SHAPES[2:]):
        rng = np.random.default_rng(seed)
        X = awkward(rng, n, d)
        X = with_blanks(X, rng) if metric == "gower" else X
        weighted = make_space(
            X, metric, column_weights=rng.uniform(1, 9, d), sample_weight=rng.lognormal(0, 2, n)
        )
        for space in [make_space(X, metric), weighted][: 1 + (n * d < 6000)]:
            weights = space.weights_of(np.arange(n))
            sums, bounds = (all_distances(space) / space.unit * weights).sum(axis=1), np.zeros(n)
            if metric in ("euclidean", "cosine"):
                moment_bounds(*centre(space.columns, weights, -1), weights, metric == "cosine", bounds)
            else:
                bounds = column_bounds(space.columns, weights, space.geometry.column_weights)
                np.testing.assert_allclose(bounds, sums, rtol=1e-9)
            assert (bounds <= sums).all()
            for origin in (-1, 0) if metric == "euclidean" else ():
                curvature_bounds(*centre(space.columns, weights, origin), weights, bounds)
                assert (bounds <= sums).all()
            float32 = to_float32(space, 0, sums[0])
            if metric != "cosine" and len(float32.points):
                assert (float32_bounds(space, float32, np.arange(n)) <= sums).all()


@pytest.mark.parametrize("metric", [*METRICS, "correlation"])
def test_the_weighted_medoid_has_the_least_weighted_sum(metric):
    for seed, (n, d) in enumerate([(40, 3), (700, 3), (300, 16)] * 3):
        rng = np.random.default_rng(seed)
        weights = rng.lognormal(0, 2, n)
        space = make_space(rng.normal(size=(n, d)), metric, sample_weight=weights)
        clustering = Clustering(space, SERIAL)
        clustering.add_medoid_of_all()
        assert clustering.se == pytest.approx((all_distances(space) @ weights).min(), rel=1e-10)


@pytest.mark.parametrize("degrees", [1e-6, 0.1, 30, 90])
def test_passes_on_the_globe_equal_plain_ones(degrees):
    places = np.random.default_rng(0).uniform(-degrees, degrees, (1200, 2)) * [1, 2] + [0, 180]
    space = make_space(places, "haversine")
    table, clustering = all_distances(space), Clustering(space, SERIAL)
    clustering.add_medoid_of_all()
    assert clustering.medoids[0] == table.sum(axis=1).argmin()
    clustering.add([0, 1, 2])
    while clustering.move_medoids():
        np.testing.assert_array_equal(clustering.labels, table[clustering.medoids].argmin(axis=0))
    for label, medoid in enumerate(clustering.medoids):
        members = np.flatnonzero(clustering.labels == label)
        assert medoid == members[table[np.ix_(members, members)].sum(axis=1).argmin()]


@pytest.mark.parametrize("metric", METRICS)
def test_a_pass_shared_among_threads_equals_a_pass_in_one_kernel(awkward, metric):
    space = make_space(awkward(np.random.default_rng(0), 900, 5), metric)
    whole, shared = (Clustering(space, SERIAL, space.first_distinct(range(900), 2)) for _ in range(2))
    moved = True
    while moved:
        moved = whole.move_medoids()
        assert shared._move_in_tasks(None, work=0) == moved
        for part in ("medoids", "labels", "distances"):
            np.testing.assert_array_equal(getattr(whole, part), getattr(shared, part))
