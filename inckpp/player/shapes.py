"""The shapes of what the player's scripts are sent. web/shapes.d.ts is written from them.

A *point* is a position in `Cloud.x` and `Cloud.y`. A *layer* is the number of an array that has one byte
for each drawn point, and a *table* is a position in `Cloud.tables`.
"""

from typing import Literal, NotRequired, Required, TypedDict

Box = list[float]  # left, bottom, right and top


class Trail(TypedDict):
    """The points that a cluster's centre went through."""

    cluster: int
    path: list[int]


class Note(TypedDict):
    point: int
    label: str


class Reach(TypedDict):
    """A line from a medoid to another point."""

    start: int
    point: int
    label: NotRequired[str]


class Flag(TypedDict):
    """What became of a true class, or of several that share a cluster."""

    names: list[str]
    name: str
    fate: str
    boxes: list[Box]


class Frame(TypedDict, total=False):
    """What to draw and say at one stop of the player. A part of a frame has this type too."""

    title: str
    text: str
    medoids: list[int]  # points, in the order of their clusters
    line: int  # of the pseudocode
    linesRun: list[int]
    onSample: bool
    labels: int  # a layer: each point's cluster
    sites: list[int]  # the centres that the labels go by, if those have moved since
    se: float
    seText: str
    table: int
    trails: list[Trail]
    focus: int  # a layer: the points at 0 are drawn faded
    faded: str  # what a faded point means
    shades: int  # a layer: each point's distance to its medoid, up to 255
    glow: str  # what the glow means
    candidates: bool  # INCKM's are shown, which the slider's stop supplies
    countsCandidates: bool
    chosen: Note
    gone: Note
    reach: Reach
    barred: Reach
    verdict: str
    right: bool  # every class was found
    frayed: bool  # but one of them lost many points
    flags: list[Flag]
    # These two serve to build a phase's summary, and are not sent.
    brief: str
    reason: "Frame"


class PhaseFrames(TypedDict):
    moves: list[Frame]
    summary: Frame


class RunFrames(TypedDict):
    colours: list[str]
    phases: list[PhaseFrames]


class SharesRow(TypedDict):
    name: str
    share: float
    shareText: str
    value: float
    valueText: str
    cluster: NotRequired[int]
    box: NotRequired[Box | None]


SharesKind = Literal["amount", "chance", "members"]


class SharesTable(TypedDict):
    title: str
    kind: SharesKind
    columns: list[str]
    rows: list[SharesRow]


class Ball(TypedDict):
    x: float
    y: float
    radius: float


class StretchStop(TypedDict):
    """One λ of INCKM's slider."""

    stretch: float
    run: int | None  # 0 if there are too few candidates, and None if it was not worked out
    good: bool
    count: str
    text: str
    table: int
    focus: int
    ball: Ball | None
    verdict: NotRequired[str]


class StretchSlider(TypedDict):
    stops: list[StretchStop]
    step: float
    advised: list[float]
    good: str


class CodeLine(TypedDict):
    text: str
    indent: int


class AlgorithmRuns(TypedDict):
    """What one panel plays: a run, or INCKM's runs at every λ."""

    title: str
    detail: str
    spelledOut: str
    colour: str
    means: bool
    pseudocode: list[CodeLine]
    runs: list[RunFrames]
    slider: StretchSlider | None


class Ruler(TypedDict):
    """A position in the picture, times `unit`, plus `origin`, is a value of the data."""

    origin: list[float]
    unit: list[float]


class Cloud(TypedDict):
    """The points. The first `count` are drawn as dots, and the others only when they are centres."""

    dataKey: str
    count: int
    x: list[float]
    y: list[float]
    span: list[float]
    weights: list[float]
    rows: list[int]
    numbers: list[int]
    names: list[str] | None
    classes: list[int]
    classNames: list[str]
    classColours: list[str]
    classBoxes: list[Box | None]
    images: dict[int, list[int]]
    faithful: bool
    tables: list[SharesTable]
    tableRows: int
    axes: list[str]
    ruler: Ruler | None
    note: str


class Contents(Cloud):
    panels: list[AlgorithmRuns]
    neutral: str


class PlayerOptions(TypedDict, total=False):
    animation: Required[str]  # `Contents` and the layers, packed
    title: Required[str]
    stretch: float | None  # the λ to show
    atEnd: bool  # it opens at the last step
    everyMove: bool
    view: list[str]  # any of "regions", "lines" and "classes"
    compact: bool  # only the pictures, their captions and the controls
    linked: bool  # the step goes into the address
    pickable: bool  # a click chooses a point
    alone: bool  # no page is around it
    page: str  # the HTML that *Download* saves, once the animation is put in
    fileName: str
