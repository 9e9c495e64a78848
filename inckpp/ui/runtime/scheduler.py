"""Background threads for all visitors' work.

Visitors who want the same thing share one job, a job that nobody waits for ends, and long jobs take turns
on the cores. A page that is being drawn takes a core at once, and so does an urgent job for its first turn.
The others give way, and then whoever has had the fewest rounds is next.
"""

import math
import threading
import time
from collections.abc import Callable, Hashable
from typing import Any

from joblib import cpu_count

from inckpp.progress import Progress
from inckpp.ui.runtime.cache import CACHE

Rank = tuple[float, ...]

TURN_SECONDS = 0.5
# Within a round the older job goes first. Strict turns would make thirty like jobs all end with the last.
TURNS_IN_A_ROUND = 16
# A job that is not urgent starts so many rounds behind. Under 1, its first turn comes before the second turn
# of an urgent job, so that one heavy fit cannot hold up thirty short jobs.
HANDICAP = 0.5
LONGEST_TURN_SECONDS = 2  # a job that reports no progress for so long holds up nobody any more


class Abandoned(Exception):
    """Raised inside a job that nobody waits for any more."""


class PrioritySemaphore:
    """Lets a few run at a time: those of the lowest rank, and of those the first to ask."""

    def __init__(self, count: int, longest_turn: float = math.inf) -> None:
        self._count = count
        self._longest_turn = longest_turn
        self._waiting: dict[object, Rank] = {}
        self._turn_ends: dict[object, float] = {}
        self._changed = threading.Condition()

    def acquire(self, runner: object, check: Callable[[], None], rank: Rank = ()) -> None:
        """Give up any turn, and wait for the next. `check` may raise to stop waiting."""
        with self._changed:
            self.release(runner)
            self._waiting[runner] = rank
            while self._next() is not runner or self._taken() >= self._count:
                self._changed.wait(TURN_SECONDS)
                check()
            self.take(runner)

    def take(self, runner: object) -> None:
        """Start a turn now, even if that makes too many."""
        with self._changed:
            self.release(runner)
            self._turn_ends[runner] = time.monotonic() + self._longest_turn

    def is_crowded(self) -> bool:
        with self._changed:
            return self._taken() > self._count

    def release(self, runner: object) -> None:
        with self._changed:
            self._turn_ends.pop(runner, None)
            self._waiting.pop(runner, None)
            self._changed.notify_all()

    def has_queue(self) -> bool:
        return bool(self._waiting)

    def _next(self) -> object:
        return min(self._waiting, key=self._waiting.__getitem__)

    def _taken(self) -> int:
        return sum(end > time.monotonic() for end in self._turn_ends.values())


_CORES = PrioritySemaphore(cpu_count(), LONGEST_TURN_SECONDS)
_MEMORY = PrioritySemaphore(1)
_JOBS: dict[Hashable, "Job"] = {}
_LOCK = threading.Lock()


class Job:
    def __init__(self, key: Hashable, work: Callable[[Progress], Any], urgent: bool) -> None:
        self.fraction = 0.0
        self.done = threading.Event()
        self._key = key
        self._work = work
        self._value: Any = None
        self._error: BaseException | None = None
        self._wanted_until: dict[Hashable, float] = {}
        self._turns = 0
        self.began = time.monotonic()
        self._urgent, self._turn_began = urgent, self.began if urgent else -math.inf

    def result(self) -> Any:
        if self._error:
            raise self._error
        return self._value

    def _report(self, fraction: float) -> None:
        self.fraction = min(max(float(fraction), 0.0), 1.0)
        self._check_wanted()
        used = time.monotonic() - self._turn_began
        is_over = used > TURN_SECONDS
        if is_over or (self._turns and _CORES.is_crowded()):
            rounds = math.ceil(self._turns / TURNS_IN_A_ROUND) + (0 if self._urgent else HANDICAP)
            _CORES.acquire(self, self._check_wanted, (rounds, self.began))
            self._turns += is_over
            self._turn_began = time.monotonic() - (0 if is_over else used)

    def _check_wanted(self) -> None:
        with _LOCK:
            if max(self._wanted_until.values(), default=0) < time.monotonic():
                self._forget()  # under the lock, so that nobody joins a job that is ending
                raise Abandoned

    def _forget(self) -> None:
        if _JOBS.get(self._key) is self:
            del _JOBS[self._key]

    def _run(self, bulky: bool) -> None:
        try:
            if bulky:
                _MEMORY.acquire(self, self._check_wanted)
            if self._urgent:
                _CORES.take(self)
            self._value = self._work(self._report)
            CACHE.put(self._key, self._value)
        except BaseException as error:  # handed to whoever waits
            self._error = error
        finally:
            _CORES.release(self)
            _MEMORY.release(self)
            with _LOCK:
                self._forget()
            self.done.set()


def start_or_join(
    key: Hashable,
    work: Callable[[Progress], Any],
    visitor: Hashable,
    patience: float,
    bulky: bool = False,
    urgent: bool = True,
) -> Job:
    """The job for a key. It goes on for `patience` seconds after this visitor's last `keep`.

    A `bulky` job needs much memory for a while, so only one of them runs at a time. An `urgent` one is
    all that its visitor has to look at.
    """
    with _LOCK:
        job = _JOBS.get(key)
        if job is None:
            job = _JOBS[key] = Job(key, work, urgent)
            threading.Thread(target=job._run, args=[bulky], name="inckpp job", daemon=True).start()
        job._wanted_until[visitor] = time.monotonic() + patience
        return job


def keep(key: Hashable, visitor: Hashable, patience: float) -> None:
    """Say for how many more seconds a visitor wants a job; 0 lets it go."""
    with _LOCK:
        if key in _JOBS:
            _JOBS[key]._wanted_until[visitor] = time.monotonic() + patience


def is_wanted(key: Hashable, visitor: Hashable) -> bool:
    with _LOCK:
        return key in _JOBS and _JOBS[key]._wanted_until.get(visitor, 0) > time.monotonic()


def is_busy() -> bool:
    return _CORES.has_queue()


def page_works() -> None:
    """The calling thread draws a page, and jobs are to give way to it."""
    _CORES.take(threading.get_ident())


def page_rests() -> None:
    _CORES.release(threading.get_ident())
