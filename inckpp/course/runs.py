"""The runs that the course plays. Each has a name, by which a page asks for it when it is first shown."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from inckpp.algorithms import Method
from inckpp.analysis.projection import project
from inckpp.course.examples import example, title_of
from inckpp.course.shapes import PackedRun, RunEntry, SeriesEntry
from inckpp.experiments.stretch.sweep import STRETCHES
from inckpp.player.animation import FramedRuns, animate_methods, stretch_of, work_ahead
from inckpp.progress import Progress


@dataclass(frozen=True)
class Run:
    """One algorithm, or two in lockstep. INCKM's λ is one of the slider's, and says only where that opens."""

    data: str  # as `example` takes it
    k: int
    methods: tuple[Method, ...]
    label: str = ""  # on its button, in a series that has one for each run
    at_end: bool = False

    @property
    def name(self) -> str:
        parts = [self.data, f"k{self.k}"]
        for method in self.methods:
            parts += [method.algorithm, str(method.seed)]
            if method.settings.init is not None:
                parts.append(str(method.settings.init))
        return "-".join(parts)

    def entry(self) -> RunEntry:
        stretch = stretch_of(*self.methods)
        return {"name": self.name, "label": self.label, "stretch": stretch, "atEnd": self.at_end}

    def packed(self, progress: Progress = lambda fraction: None) -> PackedRun:
        data = example(self.data)
        ahead = _every_stretch(self.data, self.k) if stretch_of(*self.methods) else None
        animation = animate_methods(data, project(data), self.k, self.methods, ahead, progress)
        title = f"{animation.title} on {title_of(self.data)}, {animation.detail}"
        return {"name": self.name, "animation": animation.packed, "title": title}


@dataclass(frozen=True)
class Series:
    """Runs of which one shows at a time, the first at first."""

    runs: Sequence[Run]
    title: str = ""  # on its button, where there are several series
    again: str = ""  # a button that leads from run to run. Without it, each run has a button of its own
    heading: str = ""  # above those buttons
    aside: str = ""  # beside any run but the first
    remarks: Sequence[str] = ()  # under the player
    every_move: bool = False
    view: Sequence[str] = ()

    def entry(self) -> SeriesEntry:
        return {
            "runs": [run.entry() for run in self.runs],
            "title": self.title,
            "again": self.again,
            "heading": self.heading,
            "aside": self.aside,
            "remarks": list(self.remarks),
            "everyMove": self.every_move,
            "view": list(self.view),
        }


@lru_cache(maxsize=4)  # it serves every seed of a series
def _every_stretch(name: str, k: int) -> FramedRuns:
    data = example(name)
    return work_ahead(data, project(data), k, STRETCHES[0])
