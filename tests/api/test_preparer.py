import pickle

import numpy as np
import pandas as pd
import polars as pl
import pytest
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.utils import estimator_checks

import inckpp
from inckpp import InputError, KMedoids, Preparer

GROUPS = np.arange(90) % 3


@pytest.fixture(scope="module")
def shops():
    rng = np.random.default_rng(0)
    columns = {
        "shop": [f"Shop {row}" for row in range(90)],
        "sales": [f"${value:,.0f}" for value in rng.lognormal(6 + 2 * GROUPS, 0.3)],
        2024: rng.normal(10 * GROUPS, 1).round(2),
        "busy": np.array(["never", "sometimes", "always"])[GROUPS],
        "kind": rng.choice(["mall", "street"], 90),
    }
    frame = pd.DataFrame(columns, index=range(200, 110, -1))
    return frame.mask(rng.random(frame.shape) < [0, 0.05, 0.05, 0, 0])


@estimator_checks.parametrize_with_checks([Preparer()])
def test_scikit_learns_checks(estimator, check, monkeypatch):
    monkeypatch.setenv("SCIPY_ARRAY_API", "1")  # or the check of NumPy as an array library is skipped
    check(estimator)


@pytest.mark.filterwarnings("ignore:X .* feature names")
@pytest.mark.parametrize(
    "check",
    [
        "check_get_feature_names_out_error",
        "check_transformer_get_feature_names_out",
        "check_transformer_get_feature_names_out_pandas",
        "check_set_output_transform",
        "check_set_output_transform_pandas",
        "check_global_output_transform_pandas",
    ],
)
def test_its_checks_of_names_and_output(check):
    getattr(estimator_checks, check)("Preparer", Preparer())


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"weights": {"sales": 3}, "metric": "manhattan"},
        {"metric": "gower"},
        {"derive": {"x": "sales / 2"}},
    ],
)
def test_a_pipeline_gives_the_clusters_of_cluster(shops, options):
    result = inckpp.cluster(shops, 3, **options)
    pipeline = make_pipeline(
        Preparer(**options), KMedoids(3, metric=options.get("metric", "euclidean"), random_state=0)
    )
    labels = pipeline.fit_predict(shops)
    assert pd.factorize(labels)[0].tolist() == pd.factorize(result.labels)[0].tolist() == GROUPS.tolist()
    assert pipeline[-1].inertia_ == pytest.approx(result.se)
    assert pipeline[0].get_feature_names_out().tolist() == result.features
    assert pipeline[0].columns_["role"].equals(result.columns["role"])
    again = pickle.loads(pickle.dumps(pipeline))
    assert again.predict(shops.iloc[:1, ::-1]) == labels[0]


def test_cross_validation_and_a_search_over_its_options(shops):
    search = GridSearchCV(
        make_pipeline(Preparer(), LogisticRegression()),
        {"preparer__scaling": ["auto", "standard"]},
        cv=3,
        error_score="raise",
    )
    assert search.fit(shops, GROUPS).best_score_ > 0.95


def test_every_row_comes_out_with_numbers_and_its_index(shops):
    frame = shops.rename(columns=str)
    preparer = Preparer().set_output(transform="pandas").fit(frame)
    points = preparer.transform(frame.reindex([7, *frame.index]))
    assert points.index.tolist() == [7, *frame.index] and np.isfinite(points).all(axis=None)
    np.testing.assert_array_equal(Preparer().fit_transform(pl.from_pandas(frame)), points[1:])


def test_an_array_has_the_columns_of_the_fitted_frame():
    frame = pd.DataFrame({"a": [1.5, 2, 9], "b": [5, 3, 1.5]}, index=list("xyz"))
    preparer = Preparer().fit(frame)
    with pytest.warns(UserWarning, match="feature names"):
        np.testing.assert_array_equal(preparer.transform(frame.to_numpy()), preparer.transform(frame))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"blanks": "drop"}, "cannot leave rows out"),
        ({"metric": "gower", "weights": {"sales": 2}}, "column_weights"),
        ({"features": ["sale"]}, 'Did you mean "sales"'),
    ],
)
def test_bad_options_are_explained(shops, options, message):
    with pytest.raises(InputError, match=message):
        Preparer(**options).fit(shops)
