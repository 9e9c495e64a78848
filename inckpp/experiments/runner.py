"""Timed runs of one algorithm, one after another."""

import math
import time
import zlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from inckpp.analysis.agreement import class_scores, scored_classes
from inckpp.engine import Space, warm_up
from inckpp.errors import InputError
from inckpp.experiments.clock import run_clock
from inckpp.experiments.entries import Entry, Solution
from inckpp.experiments.entries.entry import Listener
from inckpp.experiments.scores import in_order_of_appearance
from inckpp.preparation import Prepared

# In rows × k × the cost of a distance. A smaller run is over at once, and listening would slow it.
STOPPABLE_FROM = 50_000
SECONDS_BETWEEN_PULSES = 0.1


@dataclass(frozen=True)
class Problem:
    """What is clustered. With `classes` (−1 for a row that has none), every run is scored against them."""

    space: Space
    k: int
    classes: np.ndarray | None = None

    @classmethod
    def with_classes(cls, data: Prepared, k: int) -> "Problem":
        return cls(data.space, k, scored_classes(data.classes, data.class_names))

    @property
    def class_count(self) -> int:
        return 0 if self.classes is None else len(np.unique(self.classes[self.classes >= 0]))

    def solve(self, entry: Entry, seed: int, listener: Listener | None = None) -> Solution:
        """One run that is not timed."""
        return entry.solver(self.space, self.k)(seed, listener)


@dataclass(frozen=True)
class Race:
    """What algorithms that take turns on one problem have in common.

    `key` fixes every seed of the race. `after_run` and, during long work, `pulse` are called off the clock,
    and may raise to stop. With `keeps_going`, a built-in algorithm that fails only drops out, as the user's
    own always do.
    """

    problem: Problem
    key: tuple[int, ...]
    after_run: Callable[[], object] | None = None
    pulse: Callable[[], object] | None = None
    keeps_going: bool = False


class Runner:
    """Runs an entry again and again. The seeds come from the race, whoever else takes part in it.

    `labels` has those of the runs to be scored, by their place in `records`: of every run if `keeps_all`,
    and else of each that was the best so far.
    """

    def __init__(self, race: Race, entry: Entry, keeps_all: bool = False) -> None:
        self.race, self.entry = race, entry
        space, k = race.problem.space, race.problem.k
        # What is made on first use would be charged to whoever runs first.
        warm_up()
        _ = space.columns
        self._solver = entry.solver(space, k)
        self._is_stoppable = race.pulse is not None and space.size * k * space.cost >= STOPPABLE_FROM
        self._last_pulse, self._seconds_in_pulses = time.monotonic(), 0.0
        self._keeps_all, self._lowest = keeps_all, math.inf
        identity = zlib.crc32(f"{entry.kind} {entry.sample_percent:g}".encode(errors="replace"))
        self._seeds = np.random.default_rng([identity, *race.key])
        self.spent = 0.0
        self.records: list[dict[str, Any]] = []
        self.labels: dict[int, np.ndarray] = {}
        self.failure = ""

    @property
    def can_repeat(self) -> bool:
        """Repeating a deterministic algorithm gains nothing."""
        return not self.failure and (self.entry.is_random or not self.records)

    def solve(self, seed: int) -> Solution:
        return self._solver(seed, self._listen if self._is_stoppable else None)

    def run_once(self) -> None:
        if self.failure:
            return
        seed, self._seconds_in_pulses = int(self._seeds.integers(2**31)), 0.0
        try:
            solution, seconds = run_clock().time(partial(self.solve, seed))
        except InputError as error:
            self.failure = f"{self.entry.title} cannot run on this data. {error.marked}"
            if self.entry.is_own or self.race.keeps_going:
                return
            raise InputError(self.failure) from None
        self._record(seed, solution, seconds - self._seconds_in_pulses)
        if self.race.after_run:
            self.race.after_run()

    def catch_up(self, budget: float) -> None:
        """Run until `budget` seconds are spent."""
        while self.can_repeat and (not self.records or self.spent < budget):
            self.run_once()

    def _listen(self, _: float) -> None:
        if self.race.pulse and time.monotonic() - self._last_pulse > SECONDS_BETWEEN_PULSES:
            self._seconds_in_pulses += run_clock().time(self.race.pulse)[1]
            self._last_pulse = time.monotonic()

    def _record(self, seed: int, solution: Solution, seconds: float) -> None:
        if self._keeps_all or not self.records or solution.objective < self._lowest:
            self.labels[len(self.records)] = in_order_of_appearance(solution.labels)
            self._lowest = solution.objective
        self.spent += seconds
        record = {
            "algorithm": self.entry.name,
            "stretch": math.nan if solution.stretch is None else solution.stretch,
            "sample_percent": self.entry.sample_percent,
            "seed": seed,
            "se": solution.se,
            "iterations": solution.n_iter,
            "seconds": seconds,
        }
        if not math.isnan(solution.squares):
            record["squares"] = solution.squares
        if (classes := self.race.problem.classes) is not None:
            record |= class_scores(solution.labels, classes)
        self.records.append(record)


def records_of(runners: Iterable[Runner]) -> pd.DataFrame:
    """One row a run; each runner's runs are in the order in which they were made."""
    return pd.DataFrame([record for runner in runners for record in runner.records])
