"""What a chapter consists of. Its words have **bold**, *italics* and paragraphs, and no other markup."""

from collections.abc import Sequence
from dataclasses import dataclass

from inckpp.course.guide import GuidedRun
from inckpp.course.runs import Run, Series
from inckpp.course.scene import Scene


@dataclass(frozen=True)
class Chapter:
    title: str
    idea: str
    question: str
    options: Sequence[str]
    right: int  # the option that the runs bear out
    answer: str
    still: Scene  # the picture that goes with the question, and gives nothing away
    invitation: str  # what to try in the live picture
    live: Scene | Sequence[Series]  # takes the still picture's place after the prediction
    see_also: Sequence[GuidedRun] = ()

    @property
    def series(self) -> Sequence[Series]:
        return () if isinstance(self.live, Scene) else self.live

    @property
    def runs(self) -> dict[str, Run]:
        return {run.name: run for series in self.series for run in series.runs}
