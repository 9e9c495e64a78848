"""The threads of one run. Tasks are independent, so the number of threads never changes a result."""

import os
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from functools import cache, cached_property
from types import TracebackType
from typing import Any, Self, TypeVar

import numpy as np

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")

# Work is counted in coordinate differences. Below this, waking a thread costs more than it saves.
WORTH_SHARING = 16_000_000
# About a twentieth of a second: the longest that the caller goes without a pulse.
WORTH_WATCHING = 200_000_000


_helped = threading.local()


def cpu_seconds() -> float:
    """The CPU time of this thread, and of the tasks that `Workers` ran for it on other threads."""
    return time.thread_time() + getattr(_helped, "seconds", 0.0)


def _timed(function: Callable[[Task], Outcome], task: Task) -> tuple[Outcome, float]:
    began = time.thread_time()
    return function(task), time.thread_time() - began


@cache
def core_count() -> int:
    import joblib  # It is slow to load.

    return int(joblib.cpu_count())


@cache
def _native_thread_pools() -> list[Any]:
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController().lib_controllers


def allowed_threads() -> int:
    """All cores, unless native threads are limited, as by threadpoolctl or in a worker of joblib."""
    limits = [core_count(), *(pool.num_threads for pool in _native_thread_pools())]
    outermost = os.environ.get("OMP_NUM_THREADS", "").partition(",")[0]  # OpenMP may not be loaded.
    if outermost.isdecimal():
        limits.append(int(outermost))
    return min(limit for limit in limits if limit)


class Workers:
    """Runs kernels on up to `threads` threads (None for `allowed_threads`).

    During long work the calling thread only waits and calls `pulse`, so that Ctrl-C, or an exception
    from `pulse`, ends the run promptly.
    """

    def __init__(self, threads: int | None = 1, pulse: Callable[[], None] | None = None) -> None:
        self._threads = threads
        self.pulse = pulse
        self.stop = np.zeros(1, np.bool_)  # Long kernels watch this flag.
        self._pool: ThreadPoolExecutor | None = None

    @cached_property
    def threads(self) -> int:
        """Looked up on first need, which small work never has."""
        return self._threads or allowed_threads()

    def split(self, count: int, work: float) -> list[slice]:
        """Cut range(count) into parts that each make a good task."""
        if work < WORTH_SHARING:
            return [slice(0, count)]
        parts = min(count, self.threads * (1 + int(work / WORTH_WATCHING)))
        return [slice(count * part // parts, count * (part + 1) // parts) for part in range(parts)]

    def map(self, function: Callable[[Task], Outcome], tasks: Sequence[Task], work: float) -> list[Outcome]:
        """Apply `function` to each task. `work` estimates their cost together."""
        if work < WORTH_SHARING:
            return [function(task) for task in tasks]
        shared = self.threads > 1 and len(tasks) > 1
        watched = work >= WORTH_WATCHING and (self.threads > 1 or self.pulse is not None)
        if not shared and not watched:
            return [function(task) for task in tasks]
        if self._pool is None:
            self._pool = ThreadPoolExecutor(self.threads, "inckpp")
        futures = [self._pool.submit(_timed, function, task) for task in tasks]
        while wait(futures, timeout=0.1).not_done:
            if self.pulse:
                self.pulse()
        timed = [future.result() for future in futures]
        _helped.seconds = getattr(_helped, "seconds", 0.0) + sum(seconds for _, seconds in timed)
        return [outcome for outcome, _ in timed]

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, where: TracebackType | None) -> None:
        if self._pool is not None:
            self.stop[0] = True
            self._pool.shutdown(wait=False, cancel_futures=True)


SERIAL = Workers()
