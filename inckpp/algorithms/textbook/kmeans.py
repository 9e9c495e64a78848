"""scikit-learn's k-means, as a reference. Its centres are not rows, and it lowers another sum than SE."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, NoReturn

import numpy as np

from inckpp.algorithms.context import ProgressTracker
from inckpp.algorithms.seeding import uniform_rows
from inckpp.algorithms.settings import Init, Settings, check_count
from inckpp.algorithms.textbook.lloyd import Means, lloyd
from inckpp.engine import Space
from inckpp.engine.distances import Floats, Rows
from inckpp.errors import InputError

MOST_PASSES = 300  # as in scikit-learn
# About half a second, in products of coordinates. Each pair of a point and a centre costs some more.
WORK_AT_ONCE, PAIR_COST = 4_000_000_000, 16
FEWEST_PASSES_AT_ONCE = 3  # It takes two to see that nothing moves.


@dataclass(frozen=True)
class KMeansResult:
    starts: Rows  # (k,) the rows that were the first centres, in order.
    # Once recorded: the start, then the state after each move. Else the last state alone.
    states: tuple[Means, ...]
    n_iter: int  # The passes that moved a centre.
    se: float = np.nan  # Without medoids there is none.

    @property
    def labels(self) -> Rows:
        return self.states[-1].labels


def kmeans(
    space: Space,
    k: int,
    *,
    seed: int = 0,
    init: Init = None,
    record: bool = False,
    progress: Callable[[float], object] | None = None,
) -> KMeansResult:
    """One run on one thread, until no point changes its cluster. Without `init` it starts by k-means++.

    `progress` is called now and then, and may raise to stop the run.
    """
    if not space.metric.is_euclidean:
        raise InputError(
            f"k-means takes averages, so it needs Euclidean distance, not {space.metric.title}. "
            "Choose Euclidean distance, or a k-medoids algorithm."
        )
    check_count("The seed", seed, least=0)
    Settings(init=init).check(space, k)
    if init is None:
        return _by_scikit_learn(space, k, seed, None, record, ProgressTracker(progress))
    if isinstance(init, str):  # The same rows as `run` draws for this seed.
        drawn = np.array(uniform_rows(space, k, np.random.default_rng(seed)))
        return _by_scikit_learn(space, k, seed, drawn, record, ProgressTracker(progress))
    starts = np.array(init, np.int64)
    # Given starts come from exercises, where ties are common. scikit-learn would leave those to rounding.
    states = [
        replace(state, squares=state.squares * space.unit * space.unit)
        for state in lloyd(space.points, starts)
    ]
    return KMeansResult(starts, tuple(states if record else states[-1:]), len(states) - 1)


def _by_scikit_learn(
    space: Space, k: int, seed: int, starts: Rows | None, record: bool, progress: ProgressTracker
) -> KMeansResult:
    from sklearn.cluster import KMeans, kmeans_plusplus

    # k-means++ expands its squares, and would lose its digits far from the origin.
    origin = space.points.mean(axis=0)
    points = space.points - origin

    def state(centres: Floats, labels: Rows) -> Means:
        squares = float(np.square(points - centres[labels]).sum()) * space.unit * space.unit
        return Means(centres + origin, labels.astype(np.int64), squares)

    with _thread_pools().limit(limits=1, user_api="openmp"):
        if starts is None:
            _, starts = kmeans_plusplus(points, k, random_state=_ReportingDraws(seed, progress))
        centres = points[starts]
        model, passes = _converged(points, centres, progress)
        last = state(model.cluster_centers_, model.labels_)
        states = [state(centres, space.assign(starts)[0])] if record else []
        # scikit-learn does not show its passes, so they are made again one at a time.
        for _ in range(passes - 1 if record else 0):
            model = KMeans(k, init=centres, n_init=1, max_iter=1).fit(points)
            centres = model.cluster_centers_
            states.append(state(centres, model.labels_))
    return KMeansResult(starts, (*states, last), passes)


class _ReportingDraws(np.random.RandomState):
    """k-means++ draws once for each centre, which is the only chance to stop it."""

    def __init__(self, seed: int, progress: ProgressTracker) -> None:
        super().__init__(np.random.MT19937(seed))
        self._progress = progress

    def uniform(self, *arguments: Any, **keywords: Any) -> Any:
        self._progress.report()
        return super().uniform(*arguments, **keywords)


def _converged(points: Floats, centres: Floats, progress: ProgressTracker) -> tuple[Any, int]:
    """The fitted model and its passes. scikit-learn cannot be stopped, so a long fit is made in pieces."""
    from sklearn.cluster import KMeans

    k, passes = len(centres), 0
    at_once = max(FEWEST_PASSES_AT_ONCE, WORK_AT_ONCE // (len(points) * k * (points.shape[1] + PAIR_COST)))
    while True:
        allowed = min(at_once, MOST_PASSES - passes)
        model = KMeans(k, init=centres, n_init=1, tol=0, max_iter=allowed).fit(points)
        passes += model.n_iter_
        if model.n_iter_ < allowed or passes == MOST_PASSES:
            return model, max(1, passes - 1)
        centres = model.cluster_centers_
        progress.report()


def refuse_kmeans(*_: object) -> NoReturn:
    raise InputError(
        "k-means has no medoids: its centres are averages, not rows. It is offered only as a reference, "
        'in inckpp.compare and inckpp.play. For medoids, choose "inckpp_swap" or "pam".'
    )


@cache
def _thread_pools() -> Any:
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()
