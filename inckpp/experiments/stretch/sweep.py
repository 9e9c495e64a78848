"""INCKM at every stretch factor λ, beside INCKPP at many seeds."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import groupby
from math import comb
from typing import NamedTuple

import numpy as np

from inckpp.algorithms import Result, Settings, entry_stretches, run
from inckpp.analysis.recovery import recovery
from inckpp.engine import Space
from inckpp.errors import InputError
from inckpp.progress import Progress

STRETCH_STEP = 0.05
STRETCHES = tuple(round(1.1 + STRETCH_STEP * step, 2) for step in range(99))
SEEDS = 100
QUICK_WORK = 1_500_000  # as `sweep_work` counts it: a few seconds


class Truth(NamedTuple):
    classes: np.ndarray  # a code for each point
    wanted: Sequence[int]  # the codes that a clustering should find


class RunScore(NamedTuple):
    se: float = np.nan  # stays NaN for a λ that leaves too few candidates
    right: bool = False
    found: float = np.nan  # the number of classes found
    accuracy: float = np.nan  # averaged over classes


@dataclass(frozen=True)
class StretchSweep:
    stretches: tuple[float, ...]
    inckm: tuple[RunScore, ...]  # one for each λ
    inckpp: tuple[RunScore, ...]  # one for each seed, from 0
    barred_until: float = 0.0  # the greatest λ at which some class has no candidate

    def windows(
        self, good: Callable[[RunScore], bool] = lambda outcome: outcome.right
    ) -> list[tuple[float, float]]:
        """The first and last λ of each unbroken range in which INCKM's outcome is good."""
        ranges = groupby(zip(self.stretches, self.inckm, strict=True), key=lambda pair: good(pair[1]))
        members = [[stretch for stretch, _ in pairs] for is_good, pairs in ranges if is_good]
        return [(stretches[0], stretches[-1]) for stretches in members]

    def success(self, runs: int = 1) -> float:
        """How often the lowest SE of that many INCKPP runs is right, over every choice of that many seeds."""
        ranked, total = sorted(self.inckpp, key=lambda outcome: outcome.se), len(self.inckpp)
        wins = sum(comb(total - rank - 1, runs - 1) for rank, outcome in enumerate(ranked) if outcome.right)
        return wins / comb(total, runs)


def sweep_work(space: Space, k: int) -> float:
    """A measure of how long the runs at every λ take."""
    # Without a mean, each of INCKM's runs takes every pair of rows to find its candidates.
    pairs = 0 if space.metric.is_euclidean else space.size / 20
    return space.size * (space.width + 8) * (k + pairs)


def inckm_runs(
    space: Space, k: int, stretches: Sequence[float], entries: np.ndarray, progress: Progress
) -> Iterator[tuple[list[float], Result | None]]:
    """Each different run, with the λ that give it. None where they leave too few candidates.

    A lower λ only takes candidates away, so the run stays the same until it loses one of its medoids.
    """
    left = sorted(stretches)
    while left:
        progress(done := 1 - len(left) / len(stretches))
        settings, result, needed = Settings(stretch=left[-1]), None, entries
        settings.check(space, k)
        with suppress(InputError):
            result = run(space, k, "inckm", settings=settings, record=True, progress=lambda _: progress(done))
            needed = entries[[row for step in result.steps for row in step.medoids]]
        first = bisect_left(left, needed[needed <= left[-1]].max(initial=0))
        yield left[first:], result
        del left[first:]


def sweep(
    space: Space,
    k: int,
    truth: Truth | None,
    stretches: Sequence[float] = STRETCHES,
    seeds: range = range(SEEDS),
    progress: Progress = lambda _: None,
) -> StretchSweep:
    judged: dict[bytes, RunScore] = {}

    def outcome(result: Result) -> RunScore:
        medoids = np.sort(result.medoids).tobytes()
        if medoids not in judged:  # most runs end alike, and scoring costs more than clustering
            judged[medoids] = _judge(result, truth)
        return judged[medoids]

    entries = entry_stretches(space, lambda _: progress(0))
    inckm: dict[float, RunScore] = {}
    for same, result in inckm_runs(space, k, stretches, entries, lambda done: progress(done / 2)):
        inckm |= dict.fromkeys(same, outcome(result) if result else RunScore())
    inckpp: list[RunScore] = []

    def report(fraction: float) -> None:
        progress((1 + (len(inckpp) + fraction) / len(seeds)) / 2)

    for seed in seeds:
        inckpp.append(outcome(run(space, k, "inckpp", seed=seed, progress=report)))
    all_in = max(entries[truth.classes == code].min() for code in truth.wanted) if truth else 0.0
    barred_until = max((stretch for stretch in stretches if stretch < all_in), default=0.0)
    return StretchSweep(tuple(stretches), tuple(inckm[one] for one in stretches), tuple(inckpp), barred_until)


def _judge(result: Result, truth: Truth | None) -> RunScore:
    if truth is None:
        return RunScore(result.se)
    judged = recovery(result.labels, *truth)
    return RunScore(result.se, judged.right, judged.found, judged.accuracy)
