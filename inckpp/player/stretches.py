"""INCKM at every λ of the slider, worked out ahead so that the picture can follow the thumb."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from inckpp.algorithms import PAPER_STRETCHES, Method, Settings, candidates, entry_stretches
from inckpp.experiments.stretch.sweep import STRETCH_STEP, STRETCHES, inckm_runs, sweep_work
from inckpp.experiments.stretch.verdict import TIE
from inckpp.player import narration
from inckpp.player.recording import RecordedRun, record
from inckpp.player.scene import MOST_POINTS, PlotScene
from inckpp.player.shapes import Frame, StretchSlider, StretchStop
from inckpp.player.shares import Groups
from inckpp.preparation import Prepared
from inckpp.progress import Progress

# All runs are held at once, here and in the browser. A pass takes about k × (points + 200 k) bytes there.
MOST_ROWS = 100_000
MOST_BYTES = 300_000
MOST_WORK = 30_000_000  # as `sweep_work` counts it: about a minute


def can_work_ahead(data: Prepared, k: int) -> bool:
    rows = data.space.size
    size = k * (min(rows, MOST_POINTS) + 200 * k)
    return rows <= MOST_ROWS and size <= MOST_BYTES and sweep_work(data.space, k) <= MOST_WORK


@dataclass(frozen=True)
class StretchRuns:
    # The first is the start, which no λ changes. It stands in where there is no run.
    runs: list[RecordedRun]
    # For each λ, the run's number: 0 if there are too few candidates, and None if it was not worked out.
    numbers: dict[float, int | None]
    entries: np.ndarray  # the λ from which each point is a candidate


def record_stretches(
    data: Prepared, k: int, wanted: Sequence[float], offered: Sequence[float], progress: Progress
) -> StretchRuns:
    """INCKM's runs at the `wanted` λ, for a slider that also stops at those `offered`."""
    entries = entry_stretches(data.space, lambda _: progress(0))
    start = record(data.space, 1, Method("inckm", settings=Settings(STRETCHES[-1])))
    runs, numbers = [start], dict[float, int | None].fromkeys(sorted({*wanted, *offered}))
    for stretches, result in inckm_runs(data.space, k, wanted, entries, progress):
        numbers |= dict.fromkeys(stretches, len(runs) if result else 0)
        runs += [replace(start, result=result)] if result else []
    return StretchRuns(runs, numbers, entries)


def slider(scene: PlotScene, k: int, recorded: StretchRuns, endings: list[Frame]) -> StretchSlider:
    """All that changes with λ besides the run. `endings` are the runs' last frames."""
    data = scene.data
    groups = Groups.of(scene, np.zeros(data.space.size, int))
    groups = groups if groups.are_classes else replace(groups, bands=("all points",))
    by_class = any(ending.get("right") for ending in endings)
    lowest = min(ending["se"] for ending in endings)
    stops = []
    for stretch, number in recorded.numbers.items():
        mask = recorded.entries <= stretch
        counts, ending = groups.totals(mask), endings[number or 0]
        barred = [groups.name(int(code)) for code in np.flatnonzero(counts == 0) if groups.are_classes]
        is_good = ending.get("right") if by_class else ending["se"] <= lowest * (1 + TIE)
        stop: StretchStop = {
            "stretch": stretch,
            "run": number,
            "good": bool(number and is_good),
            "count": narration.admitted(counts, groups.sizes, scene.class_names),
            "text": narration.candidates(stretch, int(mask.sum()), len(mask), barred),
            "table": scene.add_table(groups.members_table("Who is a candidate?", "candidates", counts)),
            "focus": scene.layers.add("focus", mask[scene.cloud]),
            "ball": scene.ball(candidates(data.space, stretch).radius) if scene.projection.faithful else None,
        }
        if number == 0:
            stop["verdict"] = narration.too_few(k)
        stops.append(stop)
    return {
        "stops": stops,
        "step": STRETCH_STEP,
        "advised": [PAPER_STRETCHES[0], PAPER_STRETCHES[-1]],
        "good": "finds every class" if by_class else "reaches its lowest SE",
    }
