"""A fit that gives the same clusters however the table is sorted."""

from collections.abc import Callable
from dataclasses import replace

from inckpp.algorithms.registry import DEFAULT_ALGORITHM
from inckpp.algorithms.running import Method, Result, run
from inckpp.engine import Space
from inckpp.inputs.ordering import in_value_order


def run_in_value_order(
    space: Space,
    k: int,
    method: Method,
    progress: Callable[[float], object] | None = None,
    threads: int | None = 1,
) -> Result:
    """As `run`. Only the default algorithm is so treated: the others keep their results for a seed."""
    is_default = method.algorithm == DEFAULT_ALGORITHM and method.settings.init is None
    ordered, rows = in_value_order(space) if is_default else (space, None)
    result = run(
        ordered,
        k,
        method.algorithm,
        seed=method.seed,
        settings=method.settings,
        threads=threads,
        progress=progress,
    )
    if rows is None:
        return result
    # A row that lies as near to two medoids must go where it would as a new row.
    labels, distances = space.assign(rows[result.medoids])
    return replace(result, medoids=rows[result.medoids], labels=labels, distances=distances)
