"""The user's own entries: a scikit-learn clusterer, or a seeding function that our refining follows."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np

from inckpp.algorithms import Settings, run
from inckpp.engine import Space
from inckpp.errors import InputError
from inckpp.experiments.entries.entry import Entry, Listener, Solution, Solver

# A matrix of the distances between this many rows takes 800 MB.
MOST_MATRIX_ROWS = 10_000
# What scikit-learn calls k, in clusterers and in mixtures.
NAMES_OF_K = ("n_clusters", "n_components")


@contextmanager
def _users_code() -> Iterator[None]:
    try:
        yield
    except Exception as error:
        raise InputError(f"It raised {type(error).__name__}: {str(error).rstrip('.')}.") from error


def _table(space: Space, as_matrix: bool) -> np.ndarray:
    """The prepared points, or the distances between them."""
    return space.distances(np.arange(space.size)) if as_matrix else space.points * space.unit


@dataclass(frozen=True)
class ClustererEntry(Entry):
    """Each run fits a copy, with our k and seed in place of its own."""

    estimator: Any

    def solver(self, space: Space, k: int) -> Solver:
        from sklearn.base import clone
        from threadpoolctl import ThreadpoolController

        table, pools = _table(space, self._takes_matrix), ThreadpoolController()
        weights = {} if space.weights is None else {"sample_weight": space.weights}
        of_k = dict.fromkeys(self._k_parameter, k)
        seeded = self._seed_parameters

        def solve(seed: int, listener: Listener | None) -> Solution:
            with _users_code(), pools.limit(limits=1):
                model = clone(self.estimator, safe=False)
                if parameters := of_k | dict.fromkeys(seeded, seed):
                    model.set_params(**parameters)
                labels = np.asarray(_fitted_labels(model, table.copy(), weights))
            if labels.shape != (space.size,):
                raise InputError(f"It gave labels of shape {labels.shape} for {space.size:,} rows.")
            inertia = getattr(_last_step(model), "inertia_", None)
            objective = float(inertia) if isinstance(inertia, Real) else math.nan
            with _users_code():  # Its labels may be of any type.
                return Solution(np.unique(labels, return_inverse=True)[1], objective)

        return solve

    def obstacle(self, space: Space) -> str:
        from sklearn.utils.validation import has_fit_parameter

        takes_weights = hasattr(self.estimator, "fit") and has_fit_parameter(self.estimator, "sample_weight")
        if self._takes_matrix:
            return self._limits(space, MOST_MATRIX_ROWS, takes_weights)
        if not space.metric.has_coordinates:
            return (
                f"With {space.metric.title} distance the rows have no coordinates, "
                f'so {self.title} needs metric="precomputed".'
            )
        return self._limits(space, takes_weights=takes_weights)

    @property
    def description(self) -> str:
        has_parameters = hasattr(self.estimator, "get_params")
        shown = " ".join(repr(self.estimator).split()) if has_parameters else type(self.estimator).__name__
        replaced = [*self._k_parameter, *self._seed_parameters]
        return f"{shown}, with {' and '.join(replaced)} set for each run" if replaced else shown

    @property
    def is_own(self) -> bool:
        return True

    @property
    def is_random(self) -> bool:
        """An object that does not show its parameters may draw from anywhere."""
        return bool(self._seed_parameters) or not hasattr(self.estimator, "get_params")

    @property
    def _takes_matrix(self) -> bool:
        return _parameters(_last_step(self.estimator)).get("metric") == "precomputed"

    @property
    def _seed_parameters(self) -> list[str]:
        return [name for name in _parameters(self.estimator) if name.split("__")[-1] == "random_state"]

    @property
    def _k_parameter(self) -> list[str]:
        """At most one, and in a pipeline that of the last step: PCA too has `n_components`."""
        steps = getattr(self.estimator, "steps", None)
        prefix = f"{steps[-1][0]}__" if steps else ""
        parameters = _parameters(_last_step(self.estimator))
        if parameters.get("distance_threshold") is not None:  # It is to find its own number of clusters.
            return []
        return [prefix + name for name in NAMES_OF_K if name in parameters][:1]


def _parameters(estimator: Any) -> dict[str, Any]:
    try:
        return dict(estimator.get_params())
    except AttributeError:
        return {}


def _last_step(estimator: Any) -> Any:
    steps = getattr(estimator, "steps", None)
    return steps[-1][1] if steps else estimator


def _fitted_labels(model: Any, table: np.ndarray, weights: dict[str, np.ndarray]) -> Any:
    if hasattr(model, "fit_predict"):
        return model.fit_predict(table, **weights)
    model.fit(table, **weights)
    return model.labels_ if hasattr(model, "labels_") else model.predict(table)


@dataclass(frozen=True)
class SeedingEntry(Entry):
    """The function is called as scikit-learn's KMeans calls its `init`: with X, k and a RandomState."""

    function: Callable[..., Any]

    def solver(self, space: Space, k: int) -> Solver:
        table = _table(space, as_matrix=not space.metric.has_coordinates)

        def solve(seed: int, listener: Listener | None) -> Solution:
            with _users_code():
                start = np.asarray(self.function(table.copy(), k, np.random.RandomState(seed)))
            settings = Settings(init=_starting_rows(start, table, space, k))
            return Solution.of(run(space, k, "fkm", settings=settings, threads=1, progress=listener))

        return solve

    def obstacle(self, space: Space) -> str:
        most_rows = math.inf if space.metric.has_coordinates else MOST_MATRIX_ROWS
        return self._limits(space, most_rows, takes_weights=True)

    @property
    def description(self) -> str:
        return "a seeding function, followed by Park and Jun's refining"

    @property
    def is_own(self) -> bool:
        return True

    @property
    def has_medoids(self) -> bool:
        return True


def _starting_rows(start: np.ndarray, table: np.ndarray, space: Space, k: int) -> list[int]:
    """From row numbers, or from centres, each of which is replaced by its nearest row."""
    if start.shape == (k, table.shape[1]) and start.dtype.kind in "iuf" and np.isfinite(start).all():
        start = np.array([np.square(table - centre).sum(axis=1).argmin() for centre in start])
    if start.shape != (k,) or start.dtype.kind not in "iu" or start.min() < 0 or start.max() >= space.size:
        raise InputError(f"It must return {k} row numbers from 0 to {space.size - 1}, or {k} centres.")
    rows = space.first_distinct(start.tolist(), k)
    if len(rows) < k:
        raise InputError("It chose the same row twice, or two rows that are equal.")
    return rows
