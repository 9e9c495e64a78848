"""The shapes of what the course's scripts are sent. player/web/shapes.d.ts is written from them."""

from typing import TypedDict

from inckpp.course.scene import Scene


class PackedRun(TypedDict):
    name: str
    animation: str
    title: str


class RunEntry(TypedDict):
    name: str
    label: str
    stretch: float | None
    atEnd: bool


class SeriesEntry(TypedDict):
    """As `runs.Series`."""

    runs: list[RunEntry]
    title: str
    again: str
    heading: str
    aside: str
    remarks: list[str]
    everyMove: bool
    view: list[str]


class Link(TypedDict):
    label: str
    href: str


class ChapterEntry(TypedDict):
    """As `chapter.Chapter`. After the prediction it shows either `scene` or `series`."""

    number: int
    labels: list[str]  # of all chapters
    title: str
    idea: str
    question: str
    options: list[str]
    right: int
    answer: str
    invitation: str
    still: Scene
    scene: Scene | None
    series: list[SeriesEntry]
    links: list[Link]  # where else to go from here
    colours: list[str]
    neutral: str
