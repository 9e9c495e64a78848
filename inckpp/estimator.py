"""The scikit-learn estimator."""

import warnings
from numbers import Integral
from typing import Any, Self

import numpy as np
import pandas as pd
from sklearn.base import BaseEstimator, ClassNamePrefixFeaturesOutMixin, ClusterMixin, TransformerMixin
from sklearn.utils import Tags
from sklearn.utils.validation import check_is_fitted, validate_data

from inckpp.algorithms import DEFAULT_ALGORITHM, Result, Settings, run
from inckpp.algorithms.registry import algorithm_named
from inckpp.algorithms.seeds import RandomState, seeds_from
from inckpp.algorithms.settings import Init, check_count
from inckpp.engine import METRICS, Metric, Space, Workers
from inckpp.engine.distances import Floats, Rows
from inckpp.engine.workers import core_count
from inckpp.errors import InputError
from inckpp.inputs import Medoids, make_space
from inckpp.inputs.pairwise import MetricChoice
from inckpp.inputs.tables import as_numbers, as_table, refuse_non_finite
from inckpp.inputs.weights import ColumnWeights, checked_weights, only_rows


class KMedoids(ClassNamePrefixFeaturesOutMixin, TransformerMixin, ClusterMixin, BaseEstimator):
    """k-medoids clustering: choose k rows so that the sum of distances to the nearest (SE) is low.

    Parameters
    ----------
    n_clusters : int, default=8
        The number of clusters, at most that of the distinct rows.
    algorithm : str, default="inckpp_swap"
        Our extension "inckpp_swap", or one of the paper's: "inckpp", "inckpp_sample", "inckm", "kpp",
        "kpp_sample", "fkm", "fkm_sample"; or the textbook's "pam" and "clara".
    metric : str or callable, default="euclidean"
        "euclidean", "manhattan", "cosine", "correlation", "haversine" (latitude and longitude in degrees,
        giving km), "gower" (takes text and blanks), "jaccard" (any value but 0 is a presence), "braycurtis"
        (for counts) or "precomputed" (takes a square distance matrix).
        Another of SciPy's names, or a function of two rows, works through a matrix, on up to 10,000 rows.
    column_weights : sequence or mapping, optional
        One for each column, or by name with 1 for the rest. A weight of 3 counts the column three times.
    stretch : float, optional
        INCKM's λ. None tries each value that the paper advises, and keeps the lowest SE.
    sample_percent : float, default=10
        The share of rows that the three "_sample" algorithms start on.
    init : sequence of int or "random", optional
        The row numbers that "inckpp_swap", "pam" or "fkm" starts from, or rows drawn uniformly.
    n_init : int, default=1
        Independent runs, of which the one with the lowest SE is kept.
    max_iter : int, default=300
        The most passes in one refine. Reaching it gives a ConvergenceWarning.
    random_state : int, Generator or RandomState, optional
        An int fixes the result. NumPy's global state is never used.
    n_jobs : int, optional
        Threads. -1 means all cores. So does None, unless joblib or threadpoolctl has set a limit.
        The result does not depend on it.

    Attributes
    ----------
    medoid_indices_ : ndarray of shape (n_clusters,)
        The medoids' positions in X. Medoid j has label j.
    cluster_centers_ : ndarray of shape (n_clusters, n_features)
        Those rows of X; None for a precomputed matrix.
    labels_ : ndarray of shape (n_samples,)
        Each row's cluster.
    inertia_ : float
        SE: the sum of each point's distance, not squared, to its medoid.
    n_iter_ : int
        The passes of the last refine that moved a medoid. For "inckpp_swap", its rounds of search;
        for "pam" and "clara", their swaps.

    Examples
    --------
    >>> model = KMedoids(2, algorithm="pam").fit([[1], [2], [3], [10], [11], [15]])
    >>> sorted(model.medoid_indices_.tolist()), model.inertia_
    ([1, 4], 7.0)
    """

    def __init__(
        self,
        n_clusters: int = 8,
        *,
        algorithm: str = DEFAULT_ALGORITHM,
        metric: MetricChoice = "euclidean",
        column_weights: ColumnWeights = None,
        stretch: float | None = None,
        sample_percent: float = 10,
        init: Init = None,
        n_init: int = 1,
        max_iter: int = 300,
        random_state: RandomState = None,
        n_jobs: int | None = None,
    ) -> None:
        self.n_clusters = n_clusters
        self.algorithm = algorithm
        self.metric = metric
        self.column_weights = column_weights
        self.stretch = stretch
        self.sample_percent = sample_percent
        self.init = init
        self.n_init = n_init
        self.max_iter = max_iter
        self.random_state = random_state
        self.n_jobs = n_jobs

    def fit(self, X: Any, y: object = None, sample_weight: Any = None) -> Self:
        """Cluster X, an array or a data frame of shape (n_samples, n_features), which is never rescaled.

        A row's `sample_weight` is the number of times that it counts. At 0 it only gets a label.
        """
        check_count("n_init", self.n_init)
        X, init = as_table(X), self.init
        counted, rows, weights = X, None, None
        if sample_weight is not None:
            weights = checked_weights("sample_weight", sample_weight, len(X), "row")
            if not weights.all():
                rows = np.flatnonzero(weights)
                counted, weights = only_rows(X, rows, self._metric()), weights[rows]
                init = self._init_among(rows, len(X))
        with Workers(self._threads()) as workers:
            space = make_space(
                counted, self.metric, workers, column_weights=self.column_weights, sample_weight=weights
            )
        best = self._best_run(space, Settings(self.stretch, self.sample_percent, init, self.max_iter))

        self._check_columns(X, reset=True)
        self._medoids = Medoids(space, best.medoids, None if rows is None else rows[best.medoids])
        self.medoid_indices_, self.labels_ = self._medoids.rows, best.labels
        if rows is not None:
            self.labels_ = self._medoids.nearest(X)
            self.labels_[rows] = best.labels
        self.inertia_, self.n_iter_ = best.se, best.n_iter
        self.cluster_centers_ = None
        if not space.metric.is_matrix:
            centres = X.iloc[self.medoid_indices_] if isinstance(X, pd.DataFrame) else X[self.medoid_indices_]
            has_text = space.encoding.categories or space.encoding.levels
            self.cluster_centers_ = np.asarray(centres) if has_text else as_numbers(centres)
        self._n_features_out = len(best.medoids)
        return self

    def predict(self, X: Any) -> Rows:
        """The label of each row's nearest medoid. With a precomputed metric, X is (new rows, fitted rows)."""
        X = self._like_fitted(X)
        return self._medoids.nearest(X)

    def transform(self, X: Any) -> Floats:
        """Each row's distance to each medoid, shaped (n_samples, n_clusters)."""
        X = self._like_fitted(X)
        return self._medoids.costs(X)

    def score(self, X: Any, y: object = None, sample_weight: Any = None) -> float:
        """Minus the SE of X, so that higher is better."""
        X = self._like_fitted(X)
        distances = np.concatenate([table.min(axis=1) for table, _ in self._medoids.batches(X)])
        if sample_weight is not None:
            distances *= checked_weights("sample_weight", sample_weight, len(X), "row")
        return -float(distances.sum())

    def _best_run(self, space: Space, settings: Settings) -> Result:
        is_random = algorithm_named(self.algorithm).started_by(settings.init).random
        runs = (
            run(
                space,
                self.n_clusters,
                self.algorithm,
                seed=seed,
                settings=settings,
                threads=self._threads(),
                interruptible=True,
            )
            for seed in seeds_from(self.random_state, self.n_init if is_random else 1)
        )
        return min(runs, key=lambda result: result.se)

    def _init_among(self, rows: Rows, count: int) -> Init:
        if self.init is None or isinstance(self.init, str):
            return self.init
        if not np.isin(self.init, rows).all():
            raise InputError(f"init must list row numbers from 0 to {count - 1}, none of weight 0.")
        return list(rows.searchsorted(np.atleast_1d(self.init)))

    def _like_fitted(self, X: Any) -> Any:
        check_is_fitted(self)
        X = as_table(X)
        if self._medoids.metric.is_matrix:  # scikit-learn wants a blank named before a wrong width.
            refuse_non_finite(X, as_numbers(X))
        self._check_columns(X, reset=False)
        return X

    def _metric(self) -> Metric:
        """The metric's record, or one that declares nothing."""
        return (
            METRICS[self.metric]
            if isinstance(self.metric, str) and self.metric in METRICS
            else Metric("", "")
        )

    def _check_columns(self, X: Any, *, reset: bool) -> None:
        names = [str(name) for name in X.columns] if isinstance(X, pd.DataFrame) else None
        if reset:
            self._column_names = names
        if reset and isinstance(X, np.ndarray):  # The general way would take a tenth of a small fit's time.
            self.n_features_in_ = X.shape[1]
            self.__dict__.pop("feature_names_in_", None)
            return
        if isinstance(X, pd.DataFrame) and not all(type(name) is str for name in X.columns):
            X = X.set_axis(range(X.shape[1]), axis=1)  # scikit-learn refuses a mix of text and other names.
        try:
            validate_data(self, X, reset=reset, skip_check_array=True)
        except (ValueError, TypeError) as error:
            if self._metric().is_matrix:
                raise InputError(
                    f"{error} Give the distances from each new row to every fitted row."
                ) from None
            raise InputError(str(error)) from None
        # scikit-learn compares names only if all are text. A model pickled by an older release kept none.
        fitted = getattr(self, "_column_names", None)
        if names and fitted and names != fitted:
            _check_order(names, fitted)

    def _threads(self) -> int | None:
        if self.n_jobs is None:
            return None
        if not isinstance(self.n_jobs, Integral) or self.n_jobs == 0:
            raise InputError(
                f"n_jobs must be a number of threads, or None or -1 for all, not {self.n_jobs!r}."
            )
        return int(self.n_jobs) if self.n_jobs > 0 else max(1, core_count() + 1 + int(self.n_jobs))

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.pairwise = tags.input_tags.positive_only = self._metric().is_matrix
        tags.input_tags.allow_nan = tags.input_tags.string = self._metric().takes_mixed
        return tags


def _check_order(names: list[str], fitted: list[str]) -> None:
    """Columns are taken by position, so a name that has moved means wrong labels."""
    known = set(fitted)
    moved = [name for name, before in zip(names, fitted, strict=True) if name != before and name in known]
    if not moved:
        return
    message = (
        f"Column {moved[0]} is not where it was in fit, and columns are taken by position. "
        "Give them in the same order."
    )
    if set(names) == known:
        raise InputError(message)
    warnings.warn(message, stacklevel=2)  # With new names too it may be meant, as for a later run of years.
