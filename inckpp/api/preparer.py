"""The preparation of `cluster`, as a scikit-learn transformer."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from scipy.sparse import issparse
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.utils import Tags
from sklearn.utils.validation import check_array, check_is_fitted, validate_data

from inckpp.api.sources import choices_from, table_from
from inckpp.engine import METRICS
from inckpp.errors import InputError
from inckpp.exports.columns import columns_frame
from inckpp.notes import sentences
from inckpp.preparation import prepare
from inckpp.preparation.applying import points_of, shaped_by, values_of
from inckpp.preparation.blanks import choose_donors
from inckpp.preparation.recipe import Donors

# How each metric counts a column several times.
WEIGHT_POWERS = {"euclidean": 0.5, "cosine": 0.5, "manhattan": 1.0, "braycurtis": 1.0}


class Preparer(TransformerMixin, BaseEstimator):
    """Choose a table's features, read worded scales, scale and fill blanks, as `inckpp.cluster` does.

    A pipeline needs a row out for each row in, so no row is left out, filtered or summarised.

    Parameters
    ----------
    features, exclude, roles, treat, weights, derive, scaling : optional
        As for `inckpp.cluster`.
    blanks : "nearest" or "fill", optional
        Fill blanks from the most similar rows, which is the default, or with the median.
    metric : str
        The metric of the estimator that follows. With "gower" the output is a DataFrame that keeps text and
        blanks. With any other it is numbers, and unordered text is no feature.

    Attributes
    ----------
    columns_ : DataFrame
        What was decided about each column, as in `ClusterResult.columns`.
    notes_ : list of str

    Examples
    --------
    >>> from sklearn.pipeline import make_pipeline
    >>> import inckpp
    >>> cafes = inckpp.datasets.load("cafes").table().frame
    >>> labels = make_pipeline(inckpp.Preparer(), inckpp.KMedoids(4)).fit_predict(cafes)
    """

    def __init__(
        self,
        *,
        features: Sequence[str] | None = None,
        exclude: Sequence[str] | None = None,
        roles: Mapping[str, str] | None = None,
        treat: Mapping[str, str | Sequence[str]] | None = None,
        weights: Mapping[str, float] | None = None,
        derive: Mapping[str, str] | None = None,
        scaling: str = "auto",
        blanks: str | None = None,
        metric: str = "euclidean",
    ) -> None:
        self.features = features
        self.exclude = exclude
        self.roles = roles
        self.treat = treat
        self.weights = weights
        self.derive = derive
        self.scaling = scaling
        self.blanks = blanks
        self.metric = metric

    def fit(self, X: Any, y: Any = None) -> "Preparer":
        """Decide how to prepare X, which is a data frame or an array. `y` is not used."""
        X = _checked(X)
        validate_data(self, _with_text_headers(X), skip_check_array=True)
        table = table_from(X)
        choices = choices_from(table, **self.get_params(), pivot="")
        if choices.blanks == "drop":
            raise InputError('A pipeline cannot leave rows out. Set `blanks` to "nearest" or "fill".')
        if choices.weights and self.metric not in WEIGHT_POWERS:
            raise InputError(f"For the {self.metric} metric, give the weights to KMedoids as column_weights.")
        takes_blanks = self.metric in METRICS and METRICS[self.metric].takes_mixed
        if choices.blanks is None and choices.is_plain and not takes_blanks:
            choices = replace(choices, blanks="fill")
        data = prepare(table, choices)
        self._recipe, self._was_array = data.recipe, isinstance(X, np.ndarray)
        if data.recipe.blanks == "drop":  # places: a later row with half a position needs one all the same
            self._recipe = replace(data.recipe, donors=Donors(*choose_donors(np.asarray(data.points))))
        self.columns_, self.notes_ = columns_frame(data), sentences(data.notes)
        return self

    def transform(self, X: Any) -> np.ndarray | pd.DataFrame:
        """The points of X. The columns of a data frame are matched by name."""
        check_is_fitted(self)
        X, recipe = _checked(X), self._recipe
        if isinstance(X, np.ndarray) or self._was_array:
            validate_data(self, X, skip_check_array=True, reset=False)
            names = list(recipe.reading.kinds)[-X.shape[1] :]  # an index that named the rows comes first
            X = pd.DataFrame(np.asarray(X), getattr(X, "index", None), names)
        table = shaped_by(recipe, table_from(X, recipe.reading)).table
        points = points_of(recipe, values_of(recipe, table, recipe.features))
        if isinstance(points, pd.DataFrame):
            return points.set_axis(X.index) if isinstance(X, pd.DataFrame) else points
        weights = np.array([column.weight for column in recipe.feature_columns])
        return points * weights ** WEIGHT_POWERS.get(recipe.metric, 0)

    def get_feature_names_out(self, input_features: Sequence[str] | None = None) -> np.ndarray:
        """The names of the columns that `transform` gives."""
        check_is_fitted(self)
        known, names = getattr(self, "feature_names_in_", None), self._recipe.features
        if input_features is not None:
            if known is not None and list(input_features) != list(known):
                raise InputError("input_features is not equal to feature_names_in_.")
            if len(input_features) != self.n_features_in_:
                raise InputError(f"input_features should have length equal to {self.n_features_in_}.")
            if known is None:
                given = dict(zip(self._recipe.reading.kinds, input_features, strict=False))
                names = tuple(given.get(name, name) for name in names)
        return np.array(names, dtype=object)

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = tags.input_tags.string = tags.input_tags.categorical = True
        return tags


def _checked(X: Any) -> Any:
    """A data frame as it is, and anything else as a two-dimensional array."""
    if hasattr(X, "columns") and not issparse(X):
        return X
    return check_array(X, dtype=None, ensure_all_finite=False)


def _with_text_headers(X: Any) -> Any:
    """scikit-learn refuses headers such as "age", 2020, 2021, which are common in spreadsheets."""
    is_mixed = isinstance(X, pd.DataFrame) and any(isinstance(name, str) for name in X.columns)
    return X.rename(columns=str) if is_mixed else X
