"""From tables to a comparison of algorithms, in one call."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, Unpack

from inckpp.algorithms import ALGORITHMS
from inckpp.api.comparison_inputs import named_algorithms, named_sources, own_k, values_of_k
from inckpp.api.comparison_result import ComparisonResult
from inckpp.api.options import TableOptions, lists_options
from inckpp.api.sources import Source, prepared_from
from inckpp.bounding import bound_se, is_quick
from inckpp.errors import InputError
from inckpp.experiments.grid import Backend
from inckpp.experiments.paper.protocol import FAST_ALGORITHMS
from inckpp.experiments.plan import (
    BUDGETS,
    DEFAULT_REPEATS,
    DEFAULT_TESTS,
    FEW_ALGORITHMS,
    Plan,
    default_algorithms,
)
from inckpp.experiments.study import Study, problems_of, run_study
from inckpp.experiments.sweeps import SWEEPS, EqualTimeSweep, run_sweep
from inckpp.option_names import option
from inckpp.preparation import Prepared
from inckpp.progress import Progress
from inckpp.wording import listed


@lists_options(TableOptions)
def compare(
    source: Source | Sequence[Source] | Mapping[str, Source],
    k: int | Iterable[int] | None = None,
    algorithms: Iterable[Any] | Mapping[str, Any] | None = None,
    *,
    seed: int = 0,
    budget: str | None = None,
    sweep: str | None = None,
    repeats: int | None = None,
    tests: int | None = None,
    pacer: str | None = None,
    stretch: float | None = None,
    sample_percent: float | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
    progress: Progress | None = None,
    **options: Unpack[TableOptions],
) -> ComparisonResult:
    """Run several algorithms on the same data under an equal budget, and score them alike.

    Parameters
    ----------
    source : path, bytes, DataFrame, array, table from `read_table`, or a data set or its name
        Or several of them: a list, or a dict that names them.
    k : int or iterable of int, optional
        One number of clusters, or several such as ``range(2, 11)``. A data set brings its own.
    algorithms : list or dict, optional
        Each is the name of an algorithm of `KMedoids`, "kmeans", "ward", a scikit-learn clusterer, or a
        seeding function ``(X, k, random_state)`` that returns k row numbers. A dict gives them names.
        By default all k-medoids algorithms that suit the data take part; over several k or data sets,
        k-means, PAM, INCKPP and INCKPP with swaps.
    seed : int
        Fixes the seed of every run.
    budget : "repeats" or "time", optional
        Equal repeats, the default, or equal CPU time.
    sweep : "p" or "N", optional
        One of the paper's sweeps, in place of the scores.
    repeats : int, optional
        The runs of each algorithm (30). At equal time, the runs of the pacer that set the budget (3).
    tests : int, optional
        At equal time, the races to average (10).
    pacer : str, optional
        At equal time, the algorithm that sets the budget. By default the slowest.
    stretch : float, optional
        INCKM's λ. By default the best of the advised values.
    sample_percent : float, optional
        The share of the rows for the sampled algorithms (10).
    jobs : int
        Local processes; −1 is one a core.
    scheduler : str, optional
        The address of a Dask cluster to run on.
    progress : callable, optional
        Called with a fraction from 0 to 1. It may raise to stop.
    **options

    Returns
    -------
    ComparisonResult
        With `scores`, `best_k`, `tests` and `save`.

    Raises
    ------
    InputError
        With the cause and the way out. An entry of your own that raises is only left out, with a warning.

    Examples
    --------
    >>> import inckpp
    >>> comparison = inckpp.compare(["iris", "wine"], range(2, 5), ["kmeans", "pam"], repeats=5)
    >>> len(comparison.scores)
    12
    """
    _check_budget(budget, sweep, repeats, tests, pacer, sample_percent)
    workers = Backend(jobs, scheduler)
    given_ks = values_of_k(k)
    sources = named_sources(source)
    is_single = len(sources) == 1 and len(given_ks) <= 1
    if sweep and not is_single:
        raise InputError(f"A sweep takes one data set and one k. Leave {option('sweep')} out.")
    budget = "time" if sweep else budget or "repeats"
    usual = FAST_ALGORITHMS if sweep else ALGORITHMS if is_single else FEW_ALGORITHMS
    if algorithms is None:
        given = [(name, name) for name in dict.fromkeys([*usual, pacer]) if name]
    else:
        given = named_algorithms(algorithms)
    plan = Plan(
        tuple(name for name, _ in given),
        budget,
        DEFAULT_REPEATS[budget] if repeats is None else repeats,
        DEFAULT_TESTS if tests is None else tests,
        pacer,
        seed,
        stretch,
        Plan.sample_percent if sample_percent is None else sample_percent,
        dict(given),
    )
    data = {name: _prepared(name, each, options, len(sources) > 1) for name, each in sources.items()}
    problems = problems_of(data, {name: given_ks or [own_k(each)] for name, each in sources.items()})
    first, note = next(iter(problems.values())), ""
    if algorithms is None and not sweep:
        plan = replace(plan, algorithms=default_algorithms(problems.values(), plan))
        if left_out := [name for name in usual if name not in plan.algorithms]:
            names = listed(left_out, len(left_out))
            note = f"Left out unless named, as they do not suit this data or budget: {names}."
    outcome: Study | EqualTimeSweep
    if sweep:
        outcome = run_sweep(first, plan, sweep, workers, progress)
    else:
        outcome = run_study(data, problems, plan, workers, progress)
    bound = None
    if is_single and plan.with_medoids and is_quick(first.space, first.k):
        bound = bound_se(first.space, first.k, progress and (lambda _: progress(1.0)))
    return ComparisonResult(data, problems, outcome, bound, note)


def _check_budget(
    budget: str | None,
    sweep: str | None,
    repeats: int | None,
    tests: int | None,
    pacer: str | None,
    sample_percent: float | None,
) -> None:
    """Refuse an option that would have no effect."""
    for name, value, choices in (("budget", budget, BUDGETS), ("sweep", sweep, SWEEPS)):
        if value not in (None, *choices):
            raise InputError(f"{name} is {' or '.join(map(repr, choices))}, not {value!r}.")
    equal_time = option("budget", "time")
    if budget and sweep:
        raise InputError(f"A sweep sets its own budgets. Leave {option('budget')} out.")
    if pacer and budget != "time":
        raise InputError(f"{option('pacer')} sets the budget of equal CPU time. Use it with {equal_time}.")
    if tests is not None and budget != "time" and not sweep:
        raise InputError(
            f"{option('tests')} counts races at equal time. Add {equal_time}, or use {option('repeats')}."
        )
    if sample_percent is not None and sweep == "p":
        raise InputError(
            f"{option('sweep', 'p')} tries every sample size from 5 to 15%. "
            f"Leave {option('sample_percent')} out."
        )
    if repeats is not None and sweep == "N":
        raise InputError(
            f"{option('sweep', 'N')} tries every budget from 1 to 80 runs. Leave {option('repeats')} out."
        )


def _prepared(name: str, source: Source, options: TableOptions, is_one_of_several: bool) -> Prepared:
    try:
        return prepared_from(source, **options)
    except InputError as error:
        if is_one_of_several:
            raise InputError(f"{name}: {error.marked}") from None
        raise
