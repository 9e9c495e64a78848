"""A clock fit to time runs of a fraction of a millisecond."""

import gc
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import TypeVar

from inckpp.engine.workers import cpu_seconds

Answer = TypeVar("Answer")

FINEST_USEFUL_TICK = 20e-6


@dataclass(frozen=True)
class Clock:
    name: str
    read: Callable[[], float]

    def time(self, work: Callable[[], Answer]) -> tuple[Answer, float]:
        """What `work` returns, and its seconds."""
        # One collection of other code's garbage can take as long as a hundred runs.
        collecting = gc.isenabled()
        if collecting:
            gc.disable()
        try:
            start = self.read()
            answer = work()
            return answer, self.read() - start
        finally:
            if collecting:
                gc.enable()


def tick_of(read: Callable[[], float]) -> float:
    """The smallest step that a clock is seen to take.

    Measured, because Windows reports 100 ns for a CPU clock that moves every 15.6 ms.
    """
    steps = []
    for _ in range(5):
        start = read()
        while (now := read()) == start:
            pass
        steps.append(now - start)
    return min(steps)


def choose_clock(cpu_time: Callable[[], float]) -> Clock:
    """CPU time where it is fine enough, since other work on the machine does not count in it."""
    if tick_of(cpu_time) <= FINEST_USEFUL_TICK:
        return Clock("thread CPU time", cpu_time)
    return Clock("wall time", time.perf_counter)


@cache
def run_clock() -> Clock:
    return choose_clock(cpu_seconds)
