"""Runs an algorithm. `fit`, the player and the experiments all call `run`."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from inckpp.algorithms.context import Context, ProgressTracker
from inckpp.algorithms.outcome import as_outcome
from inckpp.algorithms.registry import ALGORITHMS, DEFAULT_ALGORITHM, Algorithm, algorithm_named
from inckpp.algorithms.seeding import uniform_rows
from inckpp.algorithms.settings import Settings, check_count
from inckpp.algorithms.steps import Step
from inckpp.engine import Space, Workers
from inckpp.engine.distances import Floats, Rows
from inckpp.errors import InputError
from inckpp.option_names import option

DEFAULT_SETTINGS = Settings()


@dataclass(frozen=True)
class Method:
    """An algorithm with its seed and settings: what, besides the data and k, fixes a result."""

    algorithm: str = DEFAULT_ALGORITHM
    seed: int = 0
    settings: Settings = DEFAULT_SETTINGS


@dataclass(frozen=True)
class Result:
    medoids: Rows  # (k,) row numbers; medoid j has label j.
    labels: Rows  # (n,)
    distances: Floats  # (n,) from each point to its medoid.
    se: float
    n_iter: int  # The passes of the last refine that moved a medoid.
    stretch: float | None  # The λ that INCKM kept.
    steps: tuple[Step, ...]  # Empty unless they were asked for.


def run(
    space: Space,
    k: int,
    algorithm: str = DEFAULT_ALGORITHM,
    *,
    seed: int = 0,
    settings: Settings = DEFAULT_SETTINGS,
    threads: int | None = 1,
    record: bool = False,
    progress: Callable[[float], object] | None = None,
    interruptible: bool = False,
) -> Result:
    """Run an algorithm once. Neither `threads` (None for all cores) nor `record` changes the result.

    `progress` is called in this thread with a fraction from 0 to 1, and may raise to stop the run.
    With one thread and no `progress`, long kernels run in the calling thread, so that its CPU clock counts
    them. Ctrl-C then waits until a kernel ends. `interruptible` moves them to another thread instead.
    """
    chosen = algorithm_named(algorithm)
    _check_abilities(chosen, space, settings)
    check_count("The seed", seed, least=0)
    settings.check(space, k)

    rng, is_drawn = np.random.default_rng(seed), isinstance(settings.init, str)
    if is_drawn:
        settings = replace(settings, init=uniform_rows(space, int(k), rng))
    tracker = ProgressTracker(progress)
    with Workers(threads, tracker.report if progress or interruptible else None) as workers:
        context = Context(rng, settings, workers, tracker, [] if record else None, init_was_drawn=is_drawn)
        clustering, n_iter, stretch = as_outcome(chosen.procedure(space, int(k), context))
    se = clustering.se
    if not math.isfinite(se):
        raise InputError(
            "The sum of distances is too large for a floating-point number. Scale the data down."
        )
    tracker.report(1.0)
    space.keep_copies_together(clustering.medoids, clustering.labels, clustering.distances)
    distances = clustering.distances * space.unit
    steps = tuple(context.steps or ())
    return Result(clustering.medoids, clustering.labels, distances, se, n_iter, stretch, steps)


def _check_abilities(chosen: Algorithm, space: Space, settings: Settings) -> None:
    if settings.init is not None and not chosen.takes_init:
        able = ", ".join(name for name, other in ALGORITHMS.items() if other.takes_init)
        raise InputError(
            f"{option('init')} says where to start, but {chosen.name} chooses its own start. "
            f"These take one: {able}."
        )
    if space.weights is not None and not chosen.takes_weights:
        able = ", ".join(name for name, other in ALGORITHMS.items() if other.takes_weights)
        raise InputError(f"{chosen.name} cannot honour sample_weight, or a weight column. These can: {able}.")
