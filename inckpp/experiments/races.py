"""The ways to give algorithms an equal budget. Each gives the record of its runs.

Algorithms take turns throughout, so that a machine that speeds up or slows down favours none.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar

import numpy as np
import pandas as pd

from inckpp.algorithms import PAPER_STRETCHES
from inckpp.experiments.criteria import finished_within
from inckpp.experiments.entries import Entry, built_in
from inckpp.experiments.grid import Backend, run_grid
from inckpp.experiments.runner import Race, Runner, records_of
from inckpp.experiments.scores import score_clusterings
from inckpp.progress import Progress

SWEEP_PACER = "inckpp_sample"

Answer = TypeVar("Answer")


class Finish(NamedTuple):
    """The runs of a race, with the shared scores of those that count, and why any entry dropped out."""

    records: pd.DataFrame
    failures: dict[str, str]


def hold_races(
    hold: Callable[..., Answer],
    races: Sequence[tuple[Race, tuple[Any, ...]]],
    workers: Backend,
    progress: Progress | None,
    total_runs: float = math.inf,
) -> list[Answer]:
    """`hold(race, *arguments)` for independent races, and the answers in their order.

    `total_runs`, where it is known, lets the progress move within a race.
    """
    finished: dict[int, Answer] = {}
    runs = 0

    def report() -> None:
        if progress:
            progress(max(len(finished) / len(races), runs / total_runs))

    def count_run() -> None:
        nonlocal runs
        runs += 1
        report()

    if progress and workers.in_process:  # Here we can also be stopped in the middle of a race.
        races = [(replace(race, after_run=count_run, pulse=report), arguments) for race, arguments in races]
    tasks = ((number, hold, race, arguments) for number, (race, arguments) in enumerate(races))
    for number, answer in run_grid(_numbered, tasks, workers):
        finished[number] = answer
        report()
    return [finished[number] for number in range(len(races))]


def _numbered(
    number: int, hold: Callable[..., Answer], race: Race, arguments: tuple[Any, ...]
) -> tuple[int, Answer]:
    return number, hold(race, *arguments)


def race_equal_repeats(race: Race, entries: Sequence[Entry], repeats: int) -> Finish:
    """Every run is scored."""
    runners = [Runner(race, entry, keeps_all=True) for entry in entries]
    for turn in range(repeats):
        first = turn % len(runners)
        for runner in runners[first:] + runners[:first]:
            if runner.can_repeat:
                runner.run_once()
    return _finish(race, runners, [(runner, place) for runner in runners for place in runner.labels])


def race_equal_time(race: Race, pacer: Entry, rivals: Sequence[Entry], repeats: int) -> Finish:
    """The pacer runs `repeats` times, and each rival repeats for as long as that takes.

    Of each, the run is scored that a user would keep: the best within the budget.
    """
    leader, followers = Runner(race, pacer), [Runner(race, rival) for rival in rivals]
    for _ in range(repeats):
        leader.run_once()
        for follower in followers:
            follower.catch_up(leader.spent)
    runners, best = [leader, *followers], []
    for runner in (runner for runner in runners if runner.records):
        in_time = finished_within(np.array([run["seconds"] for run in runner.records]), leader.spent)
        best.append((runner, max(place for place in runner.labels if place < in_time)))
    return _finish(race, runners, best)


def _finish(race: Race, runners: Sequence[Runner], to_score: Sequence[tuple[Runner, int]]) -> Finish:
    if to_score:
        labels = [runner.labels[place] for runner, place in to_score]
        scores = score_clusterings(race.problem.space, labels, race.pulse)
        for (runner, place), of_run in zip(to_score, scores, strict=True):
            runner.records[place] |= of_run
    return Finish(records_of(runners), {each.entry.name: each.failure for each in runners if each.failure})


def race_stretches(race: Race) -> pd.DataFrame:
    """INCKM runs once for each of the paper's λ, and INCKPP repeats for as long as that takes."""
    leaders = [Runner(race, built_in("inckm", stretch)) for stretch in PAPER_STRETCHES]
    follower = Runner(race, built_in("inckpp"))
    for leader in leaders:
        leader.run_once()
        follower.catch_up(sum(runner.spent for runner in leaders))
    return records_of([*leaders, follower])


def race_samples(
    race: Race, rivals: Sequence[str], repeats: Mapping[float, int], stretch: float | None = None
) -> pd.DataFrame:
    """For each sample percentage p, a race against `repeats[p]` runs of INCKPP on a sample.

    A smaller budget is a prefix of a larger one, so one race serves every N; and a rival that takes no
    sample needs only one runner for every p.
    """
    runners: dict[tuple[str, float | None], Runner] = {}

    def runner_of(name: str, percent: float) -> Runner:
        entry = built_in(name, stretch, percent)
        key = (name, None if math.isnan(entry.sample_percent) else percent)
        if key not in runners:
            runners[key] = Runner(race, entry)
        return runners[key]

    for turn in range(max(repeats.values())):
        for percent in (percent for percent, count in repeats.items() if turn < count):
            leader = runner_of(SWEEP_PACER, percent)
            leader.run_once()
            for rival in rivals:
                runner_of(rival, percent).catch_up(leader.spent)
    return records_of(runners.values())
