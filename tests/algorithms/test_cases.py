"""Faults that k-medoids tools are known for, tried on every algorithm."""

import subprocess
import sys
import tracemalloc
import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from sklearn.exceptions import ConvergenceWarning

from inckpp import InputError, KMedoids, trace
from inckpp.algorithms import ALGORITHMS
from inckpp.engine import METRICS
from inckpp.inputs import make_space

every_algorithm = pytest.mark.parametrize("algorithm", ALGORITHMS)
GRID = np.array([(x, y) for x in range(6) for y in range(6)], float)


def column(*values):
    return np.hstack(values).astype(float).reshape(-1, 1)


def fit(X, k, algorithm, seed=0, **options):
    return KMedoids(k, algorithm=algorithm, random_state=seed, **{"stretch": 100, **options}).fit(X)


@every_algorithm
def test_duplicates_leave_no_cluster_empty(algorithm):
    for seed in range(40):
        model = fit(column(0, 0, 0, 0, 5, 9), 3, algorithm, seed)
        assert sorted(np.bincount(model.labels_)) == [1, 1, 4]
        assert model.inertia_ == 0


@every_algorithm
def test_a_sample_grows_until_it_has_k_distinct_rows(algorithm):
    assert fit(column(np.zeros(3000), 5, 9), 3, algorithm).inertia_ == 0


@every_algorithm
def test_more_clusters_than_distinct_rows_are_refused(algorithm):
    with pytest.raises(InputError, match="only 2 distinct rows"):
        fit(column(4, 4, 7, 7), 3, algorithm)


@every_algorithm
def test_medoids_are_rows_of_the_whole_data(algorithm):
    X = column(range(100), range(1000, 1100), range(2000, 2100))
    model = fit(X, 3, algorithm)
    np.testing.assert_array_equal(X[model.medoid_indices_], model.cluster_centers_)
    assert model.labels_[model.medoid_indices_].tolist() == [0, 1, 2]


@pytest.mark.parametrize("algorithm", ["inckpp_sample", "inckpp_swap"])
def test_a_sample_covers_the_whole_file(algorithm):
    for seed in range(20):
        labels = fit(column(range(200), range(5000, 5200)), 2, algorithm, seed).labels_
        assert np.bincount(labels).tolist() == [200, 200]


def test_swaps_escape_where_refining_is_stuck():
    X = column(0, 1, 2, 10, 11, 12, 20, 21, 22)
    assert fit(X, 3, "fkm", init=[0, 1, 5]).inertia_ == 31
    assert {fit(X, 3, "inckpp_swap", seed).inertia_ for seed in range(50)} == {6}


@every_algorithm
@pytest.mark.parametrize(("k", "se"), [(1, 0.341421), (2, 0.2), (4, 0)])
def test_ties_end(algorithm, k, se):
    with warnings.catch_warnings(action="error"):
        model = fit([[0, 0], [0, 0.1], [0.1, 0], [0.1, 0.1]], k, algorithm)
    assert model.inertia_ == pytest.approx(se, abs=1e-6)


def test_reaching_max_iter_warns():
    with pytest.warns(ConvergenceWarning, match="max_iter=1"):
        fit(column(range(1000)), 3, "fkm", init=[0, 1, 2], max_iter=1)


@every_algorithm
@pytest.mark.parametrize("metric", ["euclidean", "manhattan"])
def test_threads_do_not_change_the_result(algorithm, metric):
    rows = 12_000 if ALGORITHMS[algorithm].most_rows >= 12_000 else 1000  # Enough to share the work.
    large = np.random.default_rng(0).integers(6, size=(rows, 12))
    for X in (GRID, large):
        one, three = (fit(X, 4, algorithm, metric=metric, n_jobs=jobs) for jobs in (1, 3))
        np.testing.assert_array_equal(one.medoid_indices_, three.medoid_indices_)
        np.testing.assert_array_equal(one.labels_, three.labels_)
        assert one.inertia_ == three.inertia_


def test_a_seed_fixes_the_result_in_another_process():
    script = f"""
import sys, inckpp
for name in {list(ALGORITHMS)}:
    model = inckpp.KMedoids(4, algorithm=name, random_state=0, stretch=100).fit({GRID.tolist()})
    print(model.labels_.tolist())
assert not {{"streamlit", "plotly"}} & set(sys.modules)
"""
    printed = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    ).stdout
    assert printed.splitlines() == [str(fit(GRID, 4, name).labels_.tolist()) for name in ALGORITHMS]


@every_algorithm
def test_numpys_global_state_is_untouched(algorithm):
    before = repr(np.random.get_state())  # noqa: NPY002
    fit(GRID, 4, algorithm, seed=None)
    assert repr(np.random.get_state()) == before  # noqa: NPY002


@pytest.mark.parametrize("algorithm", ["inckpp", "inckm", "inckpp_swap"])
def test_sixty_thousand_rows_need_no_matrix(algorithm):
    X = np.random.default_rng(0).normal(size=(60_000, 3))
    fit(X[:500], 5, algorithm)
    tracemalloc.start()
    fit(X, 5, algorithm)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 100e6  # The matrix would take 29 GB.


@every_algorithm
@pytest.mark.parametrize("metric", METRICS)
def test_the_last_step_is_the_fit(algorithm, metric):
    X = np.random.default_rng(0).normal(size=(700, 3))
    X = make_space(X).distances(range(700)) if metric == "precomputed" else X
    X = X[:, :2] if metric == "haversine" else X
    X = np.random.default_rng(0).poisson(0.7, (700, 12)) if METRICS[metric].takes_counts else X
    model, steps = (
        fit(X, 6, algorithm, 3, metric=metric),
        trace(X, 6, algorithm, 3, metric=metric, stretch=100),
    )
    assert steps[-1].medoids == tuple(model.medoid_indices_)
    assert steps[-1].se == model.inertia_
    assert {step.kind for step in steps} <= {
        mark.removeprefix("sample:") for line in ALGORITHMS[algorithm].pseudocode for mark in line.marks
    } | {"move", "settled"}


CELLS = st.sampled_from([0.0, -0.0, 1.0, 2.0, -3.5, 1e-300, 5e-324, 1e300, -1e300, 1e9, 1e9 + 1, np.nan])


@settings(max_examples=600, derandomize=True, deadline=None, database=None)
@given(
    X=arrays(float, st.tuples(st.integers(1, 30), st.integers(1, 4)), elements=CELLS | st.floats(-9, 9)),
    copies=st.sampled_from([1, 1, 40]),
    k=st.integers(1, 6),
    algorithm=st.sampled_from([*ALGORITHMS, "inckpp_swap", "inckpp_swap"]),
    metric=st.sampled_from(list(METRICS)[:-1]),
)
def test_any_table_gives_a_sound_clustering_or_a_message(X, copies, k, algorithm, metric):
    X = pd.DataFrame(np.tile(X if metric == "gower" else np.nan_to_num(X), (copies, 1)))
    try:
        with warnings.catch_warnings(action="error"):
            warnings.filterwarnings("ignore", "These coordinates look like radians")
            model = fit(X, k, algorithm, metric=metric)
    except InputError:
        return
    distances = model.transform(X)
    assert model.labels_[model.medoid_indices_].tolist() == list(range(k))
    assert not X.iloc[model.medoid_indices_].duplicated().any()
    np.testing.assert_array_equal(distances[np.arange(len(X)), model.labels_], distances.min(axis=1))
    assert model.inertia_ == pytest.approx(distances.min(axis=1).sum(), rel=1e-9, abs=1e-320)
