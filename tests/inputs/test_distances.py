import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import cdist, pdist, squareform
from sklearn.metrics.pairwise import haversine_distances

from inckpp import InputError, KMedoids
from inckpp.inputs import make_space
from inckpp.inputs.pairwise import SCIPY_METRICS


def all_distances(X, metric):
    return make_space(X, metric).distances(np.arange(len(X)))


@pytest.mark.parametrize("width", [1, 2, 3, 4, 7, 33])
@pytest.mark.parametrize(
    ("metric", "in_scipy"), [("euclidean", "euclidean"), ("manhattan", "cityblock"), ("cosine", "cosine")]
)
def test_distances_equal_scipys(metric, in_scipy, width):
    X = np.random.default_rng(width).normal(size=(1100, width))
    np.testing.assert_allclose(all_distances(X, metric), cdist(X, X, in_scipy), rtol=1e-12, atol=1e-14)


@pytest.mark.parametrize("scale", [1e-300, 1e-160, 1e160, 1e300])
@pytest.mark.parametrize("metric", ["euclidean", "manhattan"])
def test_squares_neither_overflow_nor_vanish(scale, metric):
    X = np.random.default_rng(0).normal(size=(20, 3))
    np.testing.assert_allclose(all_distances(X * scale, metric) / scale, all_distances(X, metric), rtol=1e-12)


def test_gower_leaves_a_blank_out_of_the_mean():
    frame = pd.DataFrame({"size": [0, 10, 5], "colour": ["red", "red", "blue"], "mark": [None, "x", "y"]})
    table = all_distances(frame, "gower")
    assert [table[0, 1], table[0, 2], table[1, 2]] == pytest.approx([0.5, 0.75, 2.5 / 3])


def test_gower_puts_rows_with_no_shared_column_at_distance_one():
    assert all_distances([[1, np.nan], [np.nan, 2], [3, 4]], "gower")[0, 1] == 1


def test_a_zero_row_has_no_cosine():
    with pytest.raises(InputError, match="row 0 are zero"):
        make_space([[0, 0], [1, 0], [0, 1]], "cosine")


@pytest.mark.parametrize(
    ("cell", "value", "words"),
    [
        (("a", "c"), 7, "not symmetric: row a, column c holds 7, but row c, column a holds 9"),
        (("b", "c"), -8, "row b, column c holds -8"),
        (("b", "b"), 1, "itself must be 0, but row b, column b"),
        (("c", "a"), np.nan, "blank .* row c, column a"),
        (("a", "b"), np.inf, "infinity in row a, column b"),
    ],
)
def test_a_flaw_in_a_matrix_is_named(cell, value, words):
    matrix = pd.DataFrame([[0, 1, 9], [1, 0, 8], [9, 8, 0]], list("abc"), list("abc"), dtype=float)
    matrix.loc[cell] = value
    with pytest.raises(InputError, match=words):
        make_space(matrix, "precomputed")


def test_one_asymmetric_cell_is_found_anywhere_in_a_large_matrix():
    rng = np.random.default_rng(0)
    X = rng.normal(size=(150, 2))
    for row, column in [(0, 149), (149, 0), (63, 64), (130, 129), (70, 3)]:
        matrix = cdist(X, X)
        matrix[row, column] += 0.1
        with pytest.raises(InputError, match="not symmetric"):
            make_space(matrix, "precomputed")


@pytest.mark.parametrize("dtype", ["object", "str", "string", "category", "boolean"])
def test_gower_takes_any_type_of_category(dtype):
    cells = [True, False, None, True] if dtype == "boolean" else ["a", "b", None, "a"]
    frame = pd.DataFrame({"kind": pd.Series(cells, dtype=dtype), "x": [0, 1, 2, 4]})
    assert all_distances(frame, "gower")[0].tolist() == [0, 0.625, 0.5, 0.5]
    assert all_distances(frame[["kind"]].dropna(), "gower")[0].tolist() == [0, 1, 0]


@pytest.mark.parametrize("huge", [1e9, 1e300])
@pytest.mark.parametrize(("back", "words"), [(900, "not symmetric"), (-5, "Negative")])
def test_a_huge_entry_excuses_no_flaw(huge, back, words):
    matrix = np.array([[0, 1, 2, huge], [back, 0, 1, huge], [back, back, 0, huge], [huge, huge, huge, 0]])
    with pytest.raises(InputError, match=words):
        make_space(matrix, "precomputed")
    mended = np.triu(matrix) + np.triu(matrix).T * (1 + 1e-12)
    assert make_space(mended, "precomputed").distances(0, 1) == pytest.approx(1)


@pytest.mark.parametrize("pair", [[[0, 1], [900, 0]], [[0, -5], [-5, 0]], [[5, 1], [1, 0]]])
def test_a_flaw_is_found_where_most_entries_are_huge(pair):
    matrix = 1e9 * (1 - np.eye(6))
    matrix[:2, :2] = pair
    with pytest.raises(InputError, match="row 0, column"):
        make_space(matrix, "precomputed")


def test_straight_lines_by_products_in_single_precision_are_no_flaw():
    X = np.random.default_rng(0).normal(0, 30, (600, 2)).astype(np.float32)
    squares = (X**2).sum(axis=1)
    matrix = np.sqrt(np.abs(squares[:, None] - 2 * X @ X.T + squares))
    assert matrix.diagonal().max() > 0.01
    assert make_space(matrix, "precomputed").size == 600


@pytest.mark.parametrize("metric", ["euclidean", "cosine", "correlation"])
def test_rounding_between_equal_rows_is_no_flaw(metric):
    X = np.random.default_rng(0).normal(3, 1, (3, 5)).repeat(30, axis=0)
    matrix = cdist(X, X, metric) + np.random.default_rng(0).normal(0, 1e-15, (90, 90))
    assert make_space(matrix, "precomputed").size == 90


@pytest.mark.parametrize("weights", [None, [0, 3, 0.5, 1, 2]])
@pytest.mark.parametrize("metric", ["euclidean", "cityblock", "cosine", "correlation"])
def test_column_weights_are_scipys(metric, weights):
    X = np.random.default_rng(0).normal(5, 1, size=(40, 5))
    table = make_space(X, metric, column_weights=weights).distances(range(40))
    np.testing.assert_allclose(table, cdist(X, X, metric, w=weights), atol=1e-13)


def test_haversine_is_in_kilometres_and_exact_at_any_length():
    places = np.random.default_rng(0).uniform([-90, -180], [90, 180], (60, 2))
    np.testing.assert_allclose(
        all_distances(places, "haversine"), 6371 * haversine_distances(np.radians(places))
    )
    degree = 6371 * np.pi / 180
    line = all_distances([[0, 0], [0, 1e-7], [0, 179.9999999], [0, 359], [90, 7]], "haversine")[0]
    np.testing.assert_allclose(line, degree * np.array([0, 1e-7, 179.9999999, 1, 90]), rtol=1e-13)
    assert make_space([[90, 0], [90, 77], [5, 180], [5, -180]], "haversine").distinct_count(4) == 2


@pytest.mark.parametrize(
    ("X", "metric", "weights", "words"),
    [
        (
            [[0, 0], [91, 0]],
            "haversine",
            None,
            "latitude lies between -90 and 90, but row 1, column 0 holds 91",
        ),
        ([[0, -200]], "haversine", None, "longitude lies between"),
        ([[0, 0, 0]], "haversine", None, "takes 2 columns"),
        (pd.DataFrame({"Lon": [1], "Lat": [2]}), "haversine", None, "Change their order"),
        ([[1, 2, 3], [0.1, 0.1, 0.1]], "correlation", None, "row 1 are all equal"),
        ([[0, 0]], "haversine", [1, 1], "takes no column_weights"),
        ([[0, 0]], "gower", [1], "must hold 2 numbers"),
        ([[0, 0]], "gower", [1, -1], "column 1 has -1"),
        ([[0, 0]], "gower", [0, 0], "is zero"),
        ([[0, 0]], "gower", "ab", "must hold numbers"),
        ([[0, 0]], "gower", {"age": 2}, "names 'age'"),
        ([[1e300, 0]], "manhattan", [1e9, 1], "row 0 are too large"),
        ([[0], [1]], lambda a, b: a[0] - b[0], None, "does not give distances. Negative"),
        ([[0, 1], [1, 0]], lambda a, b: a - b, None, "must return one number"),
        ([[0], [1]], lambda a, b: np.nan, None, "gives nan between row 0"),
        (np.zeros((10_001, 1)), "chebyshev", None, "at most 10,000 rows"),
    ],
)
def test_what_a_metric_cannot_take_is_named(X, metric, weights, words):
    with pytest.raises(InputError, match=words):
        make_space(X, metric, column_weights=weights)


@pytest.mark.parametrize(
    "metric", [*SCIPY_METRICS, "jaccard", "braycurtis", lambda a, b: np.abs(a - b).max() ** 3]
)
def test_any_metric_equals_its_matrix_and_measures_new_rows_alike(metric):
    X = np.random.default_rng(0).integers(2, size=(40, 12)).astype(float)
    model, matrix = KMedoids(3, metric=metric, random_state=0).fit(X), squareform(pdist(X, metric))
    assert model.inertia_ == pytest.approx(
        KMedoids(3, metric="precomputed", random_state=0).fit(matrix).inertia_
    )
    np.testing.assert_allclose(model.transform(X[:4]), matrix[:4, model.medoid_indices_], atol=1e-12)
    np.testing.assert_array_equal(model.cluster_centers_, X[model.medoid_indices_])


@pytest.mark.parametrize("weights", [None, [0, 3, 0.5, 1, 2]])
@pytest.mark.parametrize(("metric", "lowest"), [("jaccard", -2), ("braycurtis", 0), ("braycurtis", -0.7)])
def test_jaccard_and_bray_curtis_are_scipys(metric, lowest, weights):
    rng = np.random.default_rng(0)
    X = rng.uniform(lowest, 5, (60, 5)) * (rng.random((60, 5)) < 0.5)
    X[:2] = 0
    compared = X != 0 if metric == "jaccard" else X
    expected = np.nan_to_num(cdist(compared, compared, metric, w=weights))
    np.testing.assert_allclose(make_space(X, metric, column_weights=weights).distances(range(60)), expected)


@pytest.mark.parametrize("metric", ["jaccard", "braycurtis"])
def test_jaccard_and_bray_curtis_need_no_matrix(metric):
    rng = np.random.default_rng(0)
    groups = np.arange(10_500) % 7
    typical = np.kron(np.eye(7), [2, 2, 2])[groups]
    X = typical + rng.poisson(typical + 0.02)
    model = KMedoids(7, metric=metric, random_state=0).fit(X)
    assert len(set(zip(groups, model.labels_, strict=True))) == 7
    compared = X != 0 if metric == "jaccard" else X
    expected = cdist(compared, compared[model.medoid_indices_], metric).min(axis=1).sum()
    assert model.inertia_ == pytest.approx(expected)
