"""From a table to a described clustering, in one call."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from typing import Unpack

from inckpp.algorithms import DEFAULT_ALGORITHM, Method, Settings
from inckpp.algorithms.registry import algorithm_named
from inckpp.analysis.choosing_k.suggestion import suggest_k
from inckpp.analysis.result import Findings, describe
from inckpp.api.options import TableOptions, lists_options
from inckpp.api.results import ClusterResult
from inckpp.api.sources import Source, prepared_from
from inckpp.errors import InputError
from inckpp.option_names import option
from inckpp.preparation import Prepared
from inckpp.progress import Progress

# Takes the name of a stage, and gives the function to which that stage reports.
Stages = Callable[[str], AbstractContextManager[Progress]]


@lists_options(TableOptions)
def cluster(
    source: Source,
    k: int | str = "auto",
    seed: int = 0,
    *,
    algorithm: str = DEFAULT_ALGORITHM,
    stretch: float | None = None,
    **options: Unpack[TableOptions],
) -> ClusterResult:
    """Prepare a table, cluster its rows and describe the clusters, as the app and the command do.

    Parameters
    ----------
    source : path, bytes, open file, DataFrame, array, table from `read_table`, or a data set or its name
    k : int or "auto"
        The number of clusters. By default it is suggested.
    seed : int
        The same seed gives the same clusters here, in the app and in the command.
    algorithm : str
        Any that `KMedoids` takes.
    stretch : float, optional
        λ, for the algorithm "inckm".
    **options

    Returns
    -------
    ClusterResult
        The labels, a summary of the clusters, and what was decided about each column.

    Raises
    ------
    InputError
        With the cause and the way out.

    Examples
    --------
    >>> result = cluster("orders", 4, derive={"amount": "quantity * price"}, per="customer_id")
    >>> len(result.summary)
    4
    """
    method = method_from(algorithm, seed, stretch)
    return cluster_prepared(prepared_from(source, **options), k, method, source)


def method_from(algorithm: str, seed: int, stretch: float | None) -> Method:
    if not algorithm_named(algorithm).uses_stretch and stretch is not None:
        raise InputError(
            f"{option('stretch')} has no effect on {algorithm}. "
            f"Add {option('algorithm', 'inckm')}, or leave it out."
        )
    return Method(algorithm, seed, Settings(stretch=stretch))


def cluster_prepared(
    data: Prepared,
    k: int | str,
    method: Method,
    source: Source,
    stages: Stages = lambda _: nullcontext(lambda _: None),
) -> ClusterResult:
    suggestion = None
    if isinstance(k, str):
        if k != "auto":
            raise InputError(f'k is a whole number or "auto", not {k!r}.')
        with stages("Choosing k") as progress:
            suggestion = suggest_k(data.space, progress)
        k = suggestion.k
    with stages("Clustering") as progress:
        findings = Findings.of(data, describe(data, k, method, progress, threads=None))
    return ClusterResult(findings, suggestion, source)
