"""Metrics that have no compiled formula. Their distances are computed once, into a matrix."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from inckpp.engine.distances import Floats
from inckpp.engine.formulas import FROM_MATRIX
from inckpp.engine.metrics import METRICS, Metric
from inckpp.errors import InputError
from inckpp.inputs.tables import as_numbers, name_row, refuse_non_finite

MetricChoice = str | Callable[[Floats, Floats], float]

MOST_ROWS = 10_000  # Their matrix takes 800 MB.
CELLS_AT_A_TIME = 1_000_000  # Ctrl-C is heard between blocks.

# Other libraries' names for metrics that are compiled here.
ALIASES = {"cityblock": "manhattan", "l1": "manhattan", "l2": "euclidean", "minkowski": "euclidean"}


def _degrees_lost(rows: Floats) -> int:
    return 1 if len(rows) > 1 else 0


def _inverse_covariance(rows: Floats) -> dict[str, Any]:
    covariance = np.atleast_2d(np.cov(rows.T, ddof=_degrees_lost(rows)))
    return {"VI": np.linalg.pinv(covariance)}


def _variances(rows: Floats) -> dict[str, Any]:
    is_constant = np.ptp(rows, axis=0) == 0
    return {"V": np.where(is_constant, 1, rows.var(axis=0, ddof=_degrees_lost(rows)))}


# SciPy would estimate some options from every batch anew, and so measure new rows differently.
# Such a metric has a function here that estimates them once.
SCIPY_METRICS: dict[str, Callable[[Floats], dict[str, Any]] | None] = {
    "canberra": None,
    "chebyshev": None,
    "dice": None,
    "hamming": None,
    "jensenshannon": None,
    "mahalanobis": _inverse_covariance,
    "rogerstanimoto": None,
    "seuclidean": _variances,
    "sokalsneath": None,
    "sqeuclidean": None,
    "yule": None,
}


def metric_for(choice: MetricChoice, X: Any) -> Metric:
    """The record for one of our names, one of SciPy's, or a function of two rows."""
    if callable(choice):
        return Metric("given", "Given", pairwise=partial(_call_for_pairs, choice))
    if isinstance(choice, str) and choice == "braycurtis" and (as_numbers(X) < 0).any():
        # Opposite rows would be infinitely far apart, which only the check of a matrix can rule out.
        return replace(METRICS["braycurtis"], formula=FROM_MATRIX, pairwise=partial(_cdist, metric=choice))
    if isinstance(choice, str) and (name := ALIASES.get(choice, choice)) in METRICS:
        return METRICS[name]
    if not isinstance(choice, str) or choice not in SCIPY_METRICS:
        raise InputError(
            f"Unknown metric {choice!r}. Choose one of: {', '.join(METRICS)}; one of SciPy's: "
            f"{', '.join(SCIPY_METRICS)}; or a function of two rows."
        )
    options = {}
    if estimate := SCIPY_METRICS[choice]:
        rows = as_numbers(X)
        refuse_non_finite(X, rows)
        options = estimate(rows)
    return Metric(choice, choice.title(), pairwise=partial(_cdist, metric=choice, **options))


def _cdist(rows: Floats, others: Floats, **options: Any) -> Floats:
    from scipy.spatial.distance import cdist

    return np.asarray(cdist(rows, others, **options))


def _call_for_pairs(function: Callable[[Floats, Floats], float], rows: Floats, others: Floats) -> Floats:
    first = function(rows[0], others[0])
    if np.ndim(first) or not hasattr(first, "__float__"):
        raise InputError(f"A metric must return one number for two rows, but this one returned {first!r}.")
    return _cdist(rows, others, metric=function)


def refuse_too_many(metric: Metric, X: Any) -> None:
    if len(X) > MOST_ROWS:
        compiled = [name for name, other in METRICS.items() if not other.pairwise and not other.is_matrix]
        if metric.name in compiled:
            raise InputError(
                f"With negative values the {metric.name} metric takes at most {MOST_ROWS:,} rows, and there "
                f"are {len(X):,}. It is meant for counts: give those, or choose another metric."
            )
        raise InputError(
            f"The {metric.name} metric needs all distances in a matrix, so it takes at most {MOST_ROWS:,} "
            f"rows, and there are {len(X):,}. Fit a sample and predict the rest, or choose one of: "
            f"{', '.join(compiled)}."
        )


def measured(metric: Metric, X: Any, rows: Floats, others: Floats) -> Floats:
    """The distances from `rows`, which are those of X, to `others`."""
    assert metric.pairwise is not None
    table, step = np.empty((len(rows), len(others))), max(1, CELLS_AT_A_TIME // len(others))
    for start in range(0, len(rows), step):
        part, some = table[start : start + step], rows[start : start + step]
        with np.errstate(all="ignore"):
            part[:] = metric.pairwise(some.copy(), others.copy())  # A function may change its arguments.
        for row, other in np.argwhere(~np.isfinite(part)).tolist():
            if not np.array_equal(some[row], others[other]):
                raise InputError(
                    f"The {metric.name} metric gives {part[row, other]} between {name_row(X, start + row)} "
                    "and another. Leave such rows out, or choose another metric."
                )
            part[row, other] = 0.0  # Several of SciPy's give 0 / 0 between rows of zeros.
    return table
