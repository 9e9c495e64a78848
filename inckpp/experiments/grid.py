"""Independent tasks through joblib: in this process, on local cores, or on a Dask cluster."""

import os
import signal
import threading
import time
import warnings
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from importlib import metadata
from typing import Any, TypeVar

from joblib import Parallel, cpu_count, delayed, parallel_config

from inckpp import __version__
from inckpp.errors import InputError

Answer = TypeVar("Answer")

CONNECT_SECONDS = 10
# joblib's pool prints a traceback if it is ended before it has taken in the tasks just handed to it.
SETTLING_SECONDS = 0.3


@dataclass(frozen=True)
class Backend:
    """`jobs` local processes (−1: one a core), or the Dask cluster whose scheduler is at that address."""

    jobs: int = 1
    scheduler: str | None = None

    def __post_init__(self) -> None:
        if self.jobs != -1 and not 1 <= self.jobs <= cpu_count():
            raise InputError(
                f"The number of jobs must be from 1 to {cpu_count()}, the cores of this machine, "
                f"or -1 for all of them; not {self.jobs}."
            )

    @property
    def in_process(self) -> bool:
        return self.jobs == 1 and self.scheduler is None


IN_PROCESS = Backend()


def run_grid(
    function: Callable[..., Answer], tasks: Iterable[tuple[Any, ...]], workers: Backend
) -> Iterator[Answer]:
    """Yield `function(*task)` for every task, each as soon as it is ready."""
    with _dask(workers.scheduler) if workers.scheduler is not None else _local(workers.jobs):
        # Batches would hold finished answers back, and a kill would lose them.
        parallel = Parallel(return_as="generator_unordered", batch_size=1, max_nbytes=None)
        starts_processes = workers.scheduler is None and not workers.in_process
        with _ctrl_c_held_back() if starts_processes else nullcontext() as presses:
            answers = parallel(delayed(function)(*task) for task in tasks)
        if presses:
            time.sleep(SETTLING_SECONDS)
            answers.throw(KeyboardInterrupt)  # Then joblib ends its workers.
        try:
            for answer in answers:  # noqa: UP028 `yield from` would close it before the filter is set
                yield answer
        except GeneratorExit:  # The caller has met an error of its own, and joblib's advice would bury it.
            with warnings.catch_warnings(action="ignore"):
                answers.close()
            raise


@contextmanager
def _ctrl_c_held_back() -> Iterator[list[int]]:
    """Yields a list that notes each Ctrl-C in its place. Processes that start meanwhile never get one.

    A terminal sends it to all of them, and each worker would print a traceback.
    """
    presses: list[int] = []
    if os.name != "posix" or threading.current_thread() is not threading.main_thread():
        yield presses
        return
    from multiprocessing import resource_tracker

    resource_tracker.ensure_running()  # Starting it would lift the block.
    handler = signal.signal(signal.SIGINT, lambda number, _: presses.append(number))
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield presses
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        signal.signal(signal.SIGINT, handler)


@contextmanager
def _local(jobs: int) -> Iterator[None]:
    try:
        with parallel_config(backend="loky", n_jobs=jobs, inner_max_num_threads=1):
            yield
    except BrokenExecutor:
        raise InputError(
            "A worker process was ended, perhaps for lack of memory. Run again with fewer --jobs."
        ) from None


@contextmanager
def _dask(address: str) -> Iterator[None]:
    with _connect(address) as client:
        _check_workers(client, address)
        try:
            with parallel_config(backend="dask", n_jobs=-1) as config:
                # With one thread in the cluster, as while it starts, joblib would do all the work here.
                threads = max(2, config["backend"].effective_n_jobs(-1))
                config["backend"].effective_n_jobs = lambda n_jobs: threads
                yield
        except Exception:
            # joblib has no error of its own for this, and fails on whatever Dask hands it.
            if client.status == "running":
                raise
            raise InputError(f"The Dask scheduler at {address} was lost. Restart it and run again.") from None


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError('A scheduler needs Dask. Install it with: pip install "dask[distributed]"') from None
    try:
        return Client(address, timeout=CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        raise InputError(
            f"No Dask scheduler answers at {address} ({error}). Give the address that "
            "`dask scheduler` prints, such as tcp://127.0.0.1:8786."
        ) from None


def _check_workers(client: Any, address: str) -> None:
    try:
        client.wait_for_workers(1, timeout=CONNECT_SECONDS)
    except TimeoutError:
        raise InputError(
            f"The Dask cluster at {address} has no workers. Start one with: dask worker {address}"
        ) from None
    # joblib would wait for ever on a worker that cannot import a task.
    for worker, version in client.run(metadata.version, "inckpp", on_error="return").items():
        if version != __version__:
            has = f"inckpp {version}" if isinstance(version, str) else "no inckpp"
            raise InputError(f"The Dask worker at {worker} has {has}. Install inckpp {__version__} there.")
