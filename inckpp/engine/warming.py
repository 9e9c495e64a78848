"""Compiling the kernels, or loading them from the cache, ahead of their first use.

A process compiles on one core. So at the first start a second process puts in the cache the kernels that
this one will need last. Any that it has not finished by then are compiled here.
"""

import contextlib
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator

import numpy as np

from inckpp.engine.assignment import pick_by_square, reassign
from inckpp.engine.clustering import Clustering
from inckpp.engine.compiling import cache_is_empty
from inckpp.engine.distances import (
    ANY_GEOMETRY,
    NO_MATRIX,
    NO_ROWS,
    NOTHING,
    gather,
    make_geometry,
    read_only,
)
from inckpp.engine.medoid import BOUNDS_NEEDED_FROM, bounds_for
from inckpp.engine.metrics import METRICS
from inckpp.engine.space import Encoding, Space
from inckpp.engine.swap.all_pairs import VALUES, AllPairs
from inckpp.engine.swap.descent import descend
from inckpp.engine.swap.eager import descend_eagerly
from inckpp.engine.swap.float32 import to_float32
from inckpp.engine.swap.sampling import Sampler
from inckpp.engine.swap.simd import LANES
from inckpp.engine.swap.table import DistanceTable
from inckpp.engine.symmetry import extremes
from inckpp.engine.workers import SERIAL, core_count

EXAMPLE_ROWS = np.arange(6)

_lock = threading.Lock()
_refining, _warm = threading.Event(), threading.Event()


def can_refine() -> bool:
    """Whether the kernels of the paper's algorithms are ready."""
    return _refining.is_set()


def warm_up_refining() -> None:
    """Make those ready. The others follow in the background."""
    threading.Thread(target=warm_up, name="inckpp warming", daemon=True).start()
    _refining.wait()


def warm_up() -> None:
    """Make every kernel ready, for every metric."""
    with _lock:
        if _warm.is_set():
            return
        with _second_process(_reassigning, _bounding, _swapping, _sampling, _many_clusters):
            try:
                _moving()
                _assigning()
                _bounding()
            finally:  # After a fault too, which the first fit then meets itself.
                _refining.set()
            _moving_in_tasks()
            _other_metrics()
            _swapping()
            _sampling()
            _many_clusters()
        _warm.set()


def compiling_ahead() -> contextlib.AbstractContextManager[None]:
    """Around a command's fits: at the first start, a second process compiles a part of their kernels."""
    return _second_process(_reassigning, _swapping, _assigning)


@contextlib.contextmanager
def _second_process(*stages: Callable[[], None]) -> Iterator[None]:
    with contextlib.ExitStack() as stack:
        if cache_is_empty() and core_count() > 1:
            calls = "; ".join(f"warming.{stage.__name__}()" for stage in stages)
            command = [sys.executable, "-P", "-c", f"from inckpp.engine import warming; {calls}"]
            with contextlib.suppress(OSError):
                process = stack.enter_context(subprocess.Popen(command, stderr=subprocess.DEVNULL))
                stack.callback(process.kill)  # numba's files appear whole or not at all.
        yield


def _moving() -> None:
    Clustering(_example_space(), SERIAL).add_medoid_of_all()


def _moving_in_tasks() -> None:
    """Large data takes the two halves of a pass apart, to share them among threads."""
    Clustering(_example_space(), SERIAL, [0, 1])._move_in_tasks(None, 0)


def _assigning() -> None:
    clustering = Clustering(_example_space(), SERIAL, [0, 1])
    gather(clustering.space.points, clustering.medoids)
    pick_by_square(clustering.distances, 0.5)
    clustering.space.distances(clustering.medoids)


def _reassigning() -> None:
    flags = np.zeros(0, np.bool_)
    reassign(ANY_GEOMETRY, 0.5, NO_ROWS, NO_ROWS, NO_ROWS, NO_ROWS, flags, NO_ROWS, NOTHING, flags)


def _bounding() -> None:
    bounds_for(_example_space().formula, BOUNDS_NEEDED_FROM)


def _other_metrics() -> None:
    for name, metric in METRICS.items():
        make_geometry(_example_space().points, NO_MATRIX, NOTHING, metric.formula.branch)
        to_float32(_example_space(name), 0, 1.0)
    extremes(read_only(np.zeros((2, 2))), SERIAL)


def _swapping() -> None:
    # The descent comes first, because it shares no kernel with the first process.
    cells, costs = np.zeros((1, LANES, LANES), np.float32), np.zeros((1, 3, LANES), np.float32)
    descend(cells, np.ones(LANES, np.float32), np.arange(2), costs, 0, SERIAL.stop)
    space = _example_space()
    DistanceTable(space, to_float32(space, 0, 1.0), EXAMPLE_ROWS, np.ones(6), EXAMPLE_ROWS, SERIAL)


def _sampling() -> None:
    clustering = Clustering(_example_space(), SERIAL, [0, 1])
    float32 = to_float32(clustering.space, 0, clustering.total)
    sampler = Sampler(clustering, np.random.default_rng(0))
    sampler.central(float32, 1)
    table = DistanceTable(clustering.space, float32, *sampler.sample(6), EXAMPLE_ROWS, SERIAL)
    table.descend_from([clustering.medoids])[0].runners_up(1)


def _many_clusters() -> None:
    space = _example_space()
    codes = AllPairs(space, to_float32(space, 0, 6.0), SERIAL).codes
    descend_eagerly(codes, VALUES, np.ones(6), np.arange(2), EXAMPLE_ROWS, SERIAL.stop)


def _example_space(metric: str = "euclidean") -> Space:
    return Space(np.arange(6.0).reshape(-1, 1), Encoding(METRICS[metric]))
