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
    """The steps that an algorithm takes on X, in order. The arguments are those of `KMedoids`.

    The last step holds the medoids and the SE that `KMedoids.fit` gives for the same arguments.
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
