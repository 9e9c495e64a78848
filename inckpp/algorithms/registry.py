"""Every algorithm on offer. The app, the command and the comparisons all read this list."""

import math
from collections import ChainMap
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from inckpp.algorithms.inckm import inckm
from inckpp.algorithms.outcome import Procedure
from inckpp.algorithms.paper import fkm, inckpp, kpp
from inckpp.algorithms.sampled import sampled
from inckpp.algorithms.settings import Init
from inckpp.algorithms.swap.inckpp_swap import inckpp_swap
from inckpp.algorithms.textbook import pam
from inckpp.algorithms.textbook.clara import SAMPLES, clara
from inckpp.algorithms.textbook.kmeans import refuse_kmeans
from inckpp.errors import InputError

GROUPS = TEXTBOOK, PAPER, OURS = "The textbook's", "The paper's", "Ours"


class Line(NamedTuple):
    """A line of pseudocode. `marks` are the kinds of step that it stands for, or "weigh" or "assign"."""

    text: str
    indent: int = 0
    marks: tuple[str, ...] = ()


@dataclass(frozen=True)
class Algorithm:
    name: str
    title: str
    summary: str
    procedure: Procedure
    pseudocode: tuple[Line, ...]
    in_paper: bool = True
    random: bool = True
    uses_stretch: bool = False
    uses_sample: bool = False  # Whether sample_percent concerns it.
    takes_init: bool = False  # Whether it can start from given rows, or from random ones.
    start_lines: int = 1  # The first lines of the pseudocode, which `init` replaces.
    takes_weights: bool = False  # Whether a row can count more than once.
    in_textbook: bool = False
    is_reference: bool = False  # It has no medoids and no SE, and `run` refuses it.
    most_rows: float = math.inf
    spelled_out: str = ""  # What the title stands for, if it is an abbreviation.

    @property
    def group(self) -> str:
        return TEXTBOOK if self.in_textbook else PAPER if self.in_paper else OURS

    @property
    def full_title(self) -> str:
        return f"{self.title} ({self.spelled_out})" if self.spelled_out else self.title

    def started_by(self, init: Init) -> "Algorithm":
        """This entry as it runs from `init`: its pseudocode, and whether a seed matters."""
        if init is None or not self.takes_init:
            return self
        is_drawn, centres = isinstance(init, str), "centres" if self.is_reference else "medoids"
        text = f"draw k points as {centres}, uniformly" if is_drawn else f"start with the given {centres}"
        rest = self.pseudocode[self.start_lines :]
        marks: tuple[str, ...] = ("start", "given", "uniform")
        if not any("assign" in line.marks for line in rest):
            marks += ("assign",)
        # Only the swap search draws at random after its start.
        random = is_drawn or self.procedure is inckpp_swap
        return replace(self, pseudocode=(Line(text, 0, marks), *rest), start_lines=1, random=random)

    def line_of(self, mark: str, on_sample: bool = False) -> int:
        """The index of the line to highlight for a step."""
        wanted = (f"sample:{mark}", mark) if on_sample else (mark, f"sample:{mark}")
        return next((i for one in wanted for i, line in enumerate(self.pseudocode) if one in line.marks), 0)


def _refining(indent: int) -> tuple[Line, ...]:
    return (
        Line("repeat until no medoid moves:", indent, ("settled",)),
        Line("assign points to the nearest medoid", indent + 1, ("assign",)),
        Line("move medoids to their clusters' middles", indent + 1, ("move",)),
    )


def _within_sample(lines: tuple[Line, ...]) -> tuple[Line, ...]:
    return tuple(
        Line(text, indent + 1, tuple(f"sample:{mark}" for mark in marks)) for text, indent, marks in lines
    )


def _sampled(base: Algorithm) -> Algorithm:
    return Algorithm(
        f"{base.name}_sample",
        f"{base.title} on a sample",
        f"Runs {base.title} on a uniform sample, then refines on all points.",
        sampled(base.procedure),
        (
            Line("on a uniform p% sample:", 0, ("sample:sample",)),
            *_within_sample(base.pseudocode),
            Line("assign all points to those medoids", 0, ("extend", "assign")),
            Line("refine on all points", 0, ("move", "settled")),
        ),
        uses_sample=True,
        spelled_out=base.spelled_out,
    )


_FIRST_MEDOID = Line("start with the medoid of all points", 0, ("medoid",))
_DRAWING = (
    Line("until there are k medoids:"),
    Line("weigh points by D² to the nearest medoid", 1, ("weigh",)),
    Line("draw the next medoid by weight", 1, ("draw",)),
)

_INCKPP = Algorithm(
    "inckpp",
    "INCKPP",
    "Adds one medoid at a time by a k-means++ draw, and refines after each.",
    inckpp,
    (_FIRST_MEDOID, *_DRAWING, *_refining(1)),
    takes_weights=True,
    spelled_out="incremental k-means++",
)
_INCKM = Algorithm(
    "inckm",
    "INCKM",
    "Adds the farthest of the candidates that λ admits, and refines after each.",
    inckm,
    (
        _FIRST_MEDOID,
        Line("candidates: the points with σᵢ ≤ λσ", 0, ("candidates",)),
        Line("until there are k medoids:"),
        Line("add the farthest candidate", 1, ("weigh", "farthest")),
        *_refining(1),
    ),
    random=False,
    uses_stretch=True,
    takes_weights=True,
    spelled_out="incremental k-medoids",
)
_KPP = Algorithm(
    "kpp",
    "KPP",
    "Draws all k medoids as k-means++ does, then refines.",
    kpp,
    (Line("draw the first medoid uniformly", 0, ("uniform",)), *_DRAWING, *_refining(0)),
    takes_weights=True,
    spelled_out="k-medoids from a k-means++ start",
)
_FKM = Algorithm(
    "fkm",
    "FKM",
    "Draws k medoids uniformly, then refines.",
    fkm,
    (Line("draw k distinct medoids uniformly", 0, ("uniform", "given")), *_refining(0)),
    takes_init=True,
    takes_weights=True,
    spelled_out="fast k-medoids",
)
_SWAP = Algorithm(
    "inckpp_swap",
    "INCKPP + swaps",
    "Our extension, not in the paper. Seeds with INCKPP, then swaps medoids for points that lower SE.",
    inckpp_swap,
    (
        Line("seed by INCKPP, on a sample if n is large:", 0, ("sample:sample",)),
        Line("start with the medoid of all points", 1, ("medoid",)),
        Line("draw each next medoid by D²", 1, ("weigh", "draw")),
        Line("refine after each draw", 1, ("sample:assign", "sample:move", "sample:settled")),
        Line("assign all points to those medoids", 0, ("extend", "assign", "given")),
        Line("or, for very large k, draw them uniformly", 0, ("uniform",)),
        Line("while the search finds a lower SE:"),
        Line("swap medoids for better points", 1, ("swap",)),
        Line("refine on all points", 0, ("move", "settled")),
    ),
    in_paper=False,
    takes_init=True,
    start_lines=6,
    takes_weights=True,
    spelled_out="incremental k-means++, then a swap search",
)
_PAM = Algorithm(
    "pam",
    "PAM",
    "Adds the point that lowers SE most until there are k, then makes the best swap while one lowers SE.",
    pam.pam,
    (
        Line("BUILD: start with the medoid of all points", 0, ("medoid",)),
        Line("until there are k medoids:"),
        Line("add the point that lowers SE most", 1, ("build", "assign")),
        Line("SWAP: repeat"),
        Line("try every point in place of every medoid", 1, ("weigh",)),
        Line("make the swap that lowers SE most", 1, ("swap",)),
        Line("stop if no swap lowers SE", 1, ("refused",)),
    ),
    in_paper=False,
    in_textbook=True,
    random=False,
    takes_init=True,
    start_lines=3,
    most_rows=pam.MOST_ROWS,
    spelled_out="partitioning around medoids",
)
_CLARA = Algorithm(
    "clara",
    "CLARA",
    f"Runs PAM on {SAMPLES} small samples, and keeps the medoids with the lowest SE on all points.",
    clara,
    (
        Line(f"{SAMPLES} times:"),
        Line("sample 40 + 2k, with the best medoids so far", 1, ("sample:sample",)),
        Line("BUILD k medoids in the sample", 1, ("sample:medoid", "sample:build", "sample:assign")),
        Line("SWAP while that lowers the sample's SE", 1, ("sample:swap", "sample:refused")),
        Line("assign all points to those medoids", 1, ("extend", "assign")),
        Line("keep the medoids with the lowest SE", 0, ("best",)),
    ),
    in_paper=False,
    in_textbook=True,
    spelled_out="clustering large applications",
)
KMEANS = Algorithm(
    "kmeans",
    "k-means (reference)",
    "Not k-medoids: its centres are averages, not points, and it lowers squared distances, not SE.",
    refuse_kmeans,
    (
        Line("draw k points as centres, by k-means++", 0, ("start",)),
        Line("repeat until no centre moves:", 0, ("settled",)),
        Line("assign points to the nearest centre", 1, ("assign",)),
        Line("move centres to their clusters' means", 1, ("move",)),
    ),
    in_paper=False,
    in_textbook=True,
    is_reference=True,
    takes_init=True,
)

_FROM_PAPER = (_INCKPP, _sampled(_INCKPP), _INCKM, _KPP, _sampled(_KPP), _FKM, _sampled(_FKM))
ALGORITHMS = {algorithm.name: algorithm for algorithm in (*_FROM_PAPER, _SWAP, _PAM, _CLARA)}
DEFAULT_ALGORITHM = "inckpp_swap"
# What can be played and compared. A view, so that it follows additions to ALGORITHMS.
WITH_KMEANS = ChainMap({KMEANS.name: KMEANS}, ALGORITHMS)


def algorithm_named(name: object, among: Mapping[str, Algorithm] = ALGORITHMS) -> Algorithm:
    """The entry for a name that a user gave."""
    if isinstance(name, str) and name in among:
        return among[name]
    if isinstance(name, str) and name == KMEANS.name:
        refuse_kmeans()
    raise InputError(f"Unknown algorithm {name!r}. Choose one of: {', '.join(among)}.")


def by_group(names: Iterable[str]) -> list[str]:
    """Names in the order for a list: the textbook's, the paper's, ours."""
    return sorted(names, key=lambda name: GROUPS.index(WITH_KMEANS[name].group))
