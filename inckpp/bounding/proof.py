"""The lower bound as users ask for it, and what it says of a result."""

from collections.abc import Callable
from decimal import ROUND_CEILING, Context
from typing import Any

import numpy as np

from inckpp.bounding.lagrangian import bound_se
from inckpp.inputs import make_space
from inckpp.inputs.pairwise import MetricChoice, metric_for
from inckpp.inputs.tables import as_table
from inckpp.inputs.weights import ColumnWeights, checked_weights, only_rows

# The search for a bound ends not far below this gap, so a smaller one would say nothing more.
SMALLEST_GAP = 1e-4


def lower_bound(
    X: Any,
    n_clusters: int,
    metric: MetricChoice = "euclidean",
    *,
    sample_weight: Any = None,
    column_weights: ColumnWeights = None,
    progress: Callable[[float], object] | None = None,
) -> float:
    """A number that the SE of no `n_clusters` medoids is below, rounding included.

    Parameters
    ----------
    X : array or DataFrame
        At most 20,000 rows. It is never rescaled.
    n_clusters : int
        The number of medoids.
    metric, column_weights
        As for `KMedoids`.
    sample_weight : array, optional
        As for `KMedoids.fit`.
    progress : callable, optional
        Called with a fraction from 0 to 1. It may raise to stop.

    Returns
    -------
    float
        The bound. The same arguments always give the same one.

    Examples
    --------
    >>> import inckpp
    >>> round(inckpp.lower_bound([[0], [1], [10], [12]], 2), 2)
    3.0
    """
    X = as_table(X)
    if sample_weight is not None:
        weights = checked_weights("sample_weight", sample_weight, len(X), "row")
        if not weights.all():  # As in `fit`, a row of weight 0 is not there.
            rows = np.flatnonzero(weights)
            X, sample_weight = only_rows(X, rows, metric_for(metric, X)), weights[rows]
    space = make_space(X, metric, column_weights=column_weights, sample_weight=sample_weight)
    return bound_se(space, n_clusters, progress, threads=None)


def gap(se: float, bound: float) -> str:
    """The most by which an SE can exceed the lowest possible, such as "0.37%". It is rounded up."""
    if se > 0 and bound <= 0:
        return ""
    excess = max(SMALLEST_GAP, se / bound - 1 if se else 0.0)
    rounded = Context(prec=2 if excess < 1 else 3, rounding=ROUND_CEILING).create_decimal(
        f"{100 * excess:.12g}"
    )
    return f"{rounded:,f}%"


def describe_gap(se: float, bound: float) -> str:
    """What a bound proves of a result, as a sentence."""
    if not (within := gap(se, bound)):
        return "No lower bound above 0 was found for SE."
    return f"SE is proven to be within {within} of the best possible."
