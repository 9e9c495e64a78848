"""The chapters, in order. Each module's `chapter` makes its runs, and words what came of them."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from inckpp.course.chapter import Chapter
from inckpp.course.chapters import farthest, lottery, luck, medoids, score, start, swaps


class Heading(NamedTuple):
    label: str  # the title, cut to fit in the list of chapters
    make: Callable[[], Chapter]


CHAPTERS = (
    Heading("Means and medoids", cache(medoids.chapter)),
    Heading("The objective", cache(score.chapter)),
    Heading("Alternating k-medoids", cache(start.chapter)),
    Heading("Farthest-first seeding", cache(farthest.chapter)),
    Heading("D² seeding", cache(lottery.chapter)),
    Heading("Restarts", cache(luck.chapter)),
    Heading("Swaps and PAM", cache(swaps.chapter)),
)
