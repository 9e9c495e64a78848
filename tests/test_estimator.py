import pickle
import warnings

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.spatial.distance import cdist
from sklearn.datasets import load_iris
from sklearn.metrics import adjusted_rand_score
from sklearn.model_selection import cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import MinMaxScaler
from sklearn.utils.estimator_checks import check_estimator

from inckpp import InputError, KMedoids, datasets, read_table

LINE = np.array([0.0, 1, 2, 10, 11, 12]).reshape(-1, 1)


@pytest.mark.filterwarnings("ignore::sklearn.exceptions.SkipTestWarning")
@pytest.mark.parametrize("options", [{}, {"metric": "manhattan"}, {"algorithm": "kpp"}], ids=str)
def test_scikit_learns_checks_pass(options):
    # That check wants the same label numbers from shuffled rows. test_weights.py compares the medoids.
    excused = {"check_sample_weight_equivalence_on_dense_data": "labels follow the random draws"}
    # scikit-learn 1.6.0 runs this one even on an estimator that declares no sparse input.
    excused["check_sample_weight_equivalence_on_sparse_data"] = "sparse input is refused"
    results = check_estimator(KMedoids(3, **options), expected_failed_checks=excused, on_fail=None)
    assert len(results) > 40
    assert [(one["check_name"], one["exception"]) for one in results if one["status"] == "failed"] == []


def test_it_works_in_a_pipeline():
    X, species = load_iris(return_X_y=True, as_frame=True)
    pipeline = make_pipeline(MinMaxScaler(), KMedoids(3, random_state=0)).set_output(transform="pandas")
    assert adjusted_rand_score(species, pipeline.fit_predict(X)) > 0.7
    assert list(pipeline.transform(X).columns) == ["kmedoids0", "kmedoids1", "kmedoids2"]
    assert pipeline.score(X) == pytest.approx(-pipeline[-1].inertia_)
    np.testing.assert_array_equal(pickle.loads(pickle.dumps(pipeline)).predict(X), pipeline[-1].labels_)


def test_cross_validation_cuts_a_matrix_both_ways():
    X = np.random.default_rng(0).normal(size=(60, 2))
    on_matrix = cross_val_score(KMedoids(3, metric="precomputed", random_state=0), cdist(X, X))
    np.testing.assert_allclose(on_matrix, cross_val_score(KMedoids(3, random_state=0), X))


def test_new_rows_go_to_the_nearest_medoid():
    model, new = KMedoids(2, random_state=0).fit(LINE), [[13], [-1]]
    assert model.cluster_centers_[model.predict(new)].ravel().tolist() == [11, 1]
    np.testing.assert_allclose(model.transform(new), cdist(new, model.cluster_centers_))

    model = KMedoids(2, metric="precomputed", random_state=0).fit(cdist(LINE, LINE))
    assert model.medoid_indices_[model.predict(cdist(new, LINE))].tolist() == [4, 1]
    with pytest.raises(InputError, match="every fitted row"):
        model.predict(cdist(new, LINE[:5]))


def test_gower_predicts_with_the_fitted_ranges_and_categories():
    frame = pd.DataFrame({"x": [0, 5, 10], "same": 7, "colour": ["red", "red", "blue"]})
    model = KMedoids(3, metric="gower", random_state=0).fit(frame)
    new = pd.DataFrame({"x": [9, 9], "same": 7, "colour": ["blue", "green"]})
    to_last_row = model.transform(new)[:, model.labels_[2]]
    assert to_last_row == pytest.approx([0.1 / 3, 1.1 / 3])
    assert model.cluster_centers_[model.labels_[2]].tolist() == [10, 7, "blue"]


@pytest.mark.parametrize(
    "convert",
    [
        np.asfortranarray,
        np.ndarray.tolist,
        lambda X: X.astype(np.float32),
        lambda X: X.astype(np.uint8),
        lambda X: X.astype(">f8"),
        lambda X: np.broadcast_to(X, X.shape),
        lambda X: pd.DataFrame(X, index=range(500, 0, -1), columns=["a", 1, 2]).convert_dtypes(),
    ],
)
def test_the_form_of_the_table_changes_nothing(convert):
    X = np.random.default_rng(0).integers(200, size=(500, 3)).astype(float)
    before = X.copy()
    expected, model = (KMedoids(4, random_state=0).fit(table) for table in (X, convert(X)))
    np.testing.assert_array_equal(model.labels_, expected.labels_)
    np.testing.assert_array_equal(X, before)


def test_more_runs_never_do_worse():
    X = np.random.default_rng(0).random((300, 2))
    ses = [KMedoids(9, algorithm="fkm", n_init=runs, random_state=1).fit(X).inertia_ for runs in (1, 3, 20)]
    assert ses[0] >= ses[1] >= ses[2]
    assert ses[0] > ses[2]


@pytest.mark.parametrize(
    ("X", "options", "words"),
    [
        ([[1, 2], [3, np.nan]], {}, r"blank \(NaN\) in row 1, column 1"),
        (pd.DataFrame({"age": [1, np.inf]}, ["a", "b"]), {}, "infinity in row b, column age"),
        (pd.DataFrame({"age": [1, "old"]}), {}, "'old' in row 1, column age is not a number"),
        (pd.DataFrame({"day": pd.date_range("2020", periods=3)}), {}, "Column day holds dates"),
        (pd.DataFrame({"tags": [["a"], ["b"]]}), {"metric": "gower"}, "Column tags holds lists"),
        (datasets.load("iris"), {}, r"Pass X\.data"),
        (read_table(b"x,y\n1,2\n3,5\n"), {}, r"Pass X\.frame"),
        (LINE, {"init": "k-medoids++"}, 'algorithm="kpp"'),
        (np.empty((0, 2)), {}, "0 rows"),
        ([1, 2, 3], {}, "Reshape"),
        ("shops.csv", {}, "read_table"),
        ([[1, 2], [3]], {}, "differ in length"),
        (sparse.eye(3), {}, "Sparse"),
        ([[1.7e308], [-1.7e308], [0], [1e308]], {"n_clusters": 1}, "too large"),
        (LINE, {"n_clusters": 0}, "whole number of at least 1"),
        (LINE, {"n_clusters": 2.5}, "whole number"),
        (LINE, {"n_clusters": 7}, "only 6 rows"),
        (LINE, {"algorithm": "best"}, "Choose one of: .*inckpp"),
        (LINE, {"metric": "l3"}, "Choose one of: euclidean"),
        (LINE, {"metric": "precomputed"}, "must be square"),
        (LINE, {"stretch": -1}, "λ must be a number above 0"),
        (LINE, {"sample_percent": 101}, "at most 100"),
        (LINE, {"init": [0, 1], "algorithm": "kpp"}, "These take one: fkm, inckpp_swap, pam"),
        (LINE, {"init": [0, 6], "algorithm": "fkm"}, "from 0 to 5"),
        (LINE, {"init": [1, 1], "algorithm": "fkm"}, "are equal"),
        (LINE, {"n_init": 0}, "n_init"),
        (LINE, {"n_jobs": 0}, "n_jobs"),
        (LINE, {"random_state": -1}, "random_state"),
    ],
)
def test_bad_input_is_named(X, options, words):
    with pytest.raises(InputError, match=words):
        KMedoids(**{"n_clusters": 2, **options}).fit(X)


@pytest.mark.parametrize("kind", [int, float])
def test_codes_fitted_as_text_are_known_when_they_come_as_numbers(kind):
    model = KMedoids(3, metric="gower", random_state=0).fit(pd.DataFrame({"code": ["A3", "10", "20"]}))
    assert model.predict(pd.DataFrame({"code": [kind(10), kind(20)]})).tolist() == model.labels_[1:].tolist()


def test_a_matrix_may_have_the_rounding_of_single_precision():
    points = np.random.default_rng(0).normal(20, 1, (200, 4))
    units = (points / np.linalg.norm(points, axis=1, keepdims=True)).astype(np.float32)
    matrix = 1 - units @ units.T
    assert matrix.min() < -1e-6 * matrix.max()
    model = KMedoids(3, metric="precomputed", random_state=0).fit(matrix)
    assert model.inertia_ == pytest.approx(matrix[model.medoid_indices_].min(axis=0).sum(), rel=1e-4)


def test_single_precision_rows_give_the_same_centres_in_double():
    X = (LINE / 7).astype(np.float32)
    model = KMedoids(2, random_state=0).fit(X)
    assert model.cluster_centers_.dtype == np.float64
    np.testing.assert_array_equal(model.cluster_centers_, X[model.medoid_indices_])


@pytest.mark.parametrize("names", [["age", 2020, 2021], [2019, 2020, 2021], [("a", 1), ("a", 2), ("b", 1)]])
def test_reordered_columns_are_refused_whatever_their_names(names):
    frame = pd.DataFrame(np.random.default_rng(0).normal(size=(20, 3)), columns=names)
    model = KMedoids(3, random_state=0).fit(frame)
    np.testing.assert_array_equal(model.predict(frame), model.labels_)
    with pytest.raises(InputError, match="same order"):
        model.predict(frame.iloc[:, ::-1])
    with pytest.warns(UserWarning, match="same order"):
        model.predict(frame.set_axis([*names[1:], 2022], axis=1))


def test_gower_takes_an_array_of_text_as_the_list_that_it_was():
    rows = [[1, 10, "a"], [2, 11.5, "a"], [3, np.nan, "b"], [20, 50, "b"], [21, 52, np.nan], [23, 51, "7"]]
    from_list, from_array = (
        KMedoids(2, metric="gower", random_state=0).fit(X) for X in (rows, np.array(rows))
    )
    np.testing.assert_array_equal(from_array.transform(np.array(rows)), from_list.transform(rows))
    np.testing.assert_array_equal(from_array.transform(np.array(rows)[-1:]), from_list.transform(rows[-1:]))


def test_haversine_warns_of_radians():
    places = np.array([[51.5, -0.1], [48.9, 2.4], [-33.9, 151.2], [0.3, 6.7]])
    with warnings.catch_warnings(action="error"):
        model = KMedoids(2, metric="haversine").fit(places)
    for use in (model.predict, model.fit):
        with pytest.warns(UserWarning, match="look like radians"):
            use(np.radians(places))
