"""The steps of a run, for looking inside an algorithm."""

from typing import Any

from inckpp.algorithms import Settings, Step, run
from inckpp.algorithms.seeds import RandomState, seeds_from
from inckpp.algorithms.settings import Init
from inckpp.inputs import make_space
from inckpp.inputs.pairwise import MetricChoice
from inckpp.inputs.weights import ColumnWeights


def trace(
    X: Any,
    n_clusters: int,
    algorithm: str = "inckpp",
    random_state: RandomState = 0,
    *,
    metric: MetricChoice = "euclidean",
    column_weights: ColumnWeights = None,
    stretch: float | None = None,
    sample_percent: float = 10,
    init: Init = None,
    max_iter: int = 300,
) -> list[Step]:
    """The steps that an algorithm takes on X, in order.

    Parameters
    ----------
    X : array or DataFrame of shape (n_samples, n_features)
        It is never rescaled.
    n_clusters, algorithm, random_state, metric, column_weights, stretch, sample_percent, init, max_iter
        As for `KMedoids`.

    Returns
    -------
    list of Step
        The last holds the medoids and the SE that `KMedoids.fit` gives for the same arguments.

    Examples
    --------
    >>> steps = trace([[1], [2], [3], [10], [11], [15]], 2, "pam", init=[0, 1])
    >>> [(step.kind, step.se) for step in steps]
    [('given', 31.0), ('swap', 7.0), ('refused', 7.0)]
    """
    space = make_space(X, metric, column_weights=column_weights)
    settings = Settings(stretch, sample_percent, init, max_iter)
    seed = next(seeds_from(random_state, 1))
    result = run(
        space,
        n_clusters,
        algorithm,
        seed=seed,
        settings=settings,
        threads=None,
        record=True,
        interruptible=True,
    )
    return list(result.steps)
