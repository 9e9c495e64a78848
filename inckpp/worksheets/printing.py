"""Questions, solutions and answer keys as pages that print on A4 or Letter and need no network."""

from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np
from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from inckpp import __version__
from inckpp.figures.style import PALETTE
from inckpp.wording import counted, listed
from inckpp.worksheets.exercise import TOPICS
from inckpp.worksheets.notation import Notation, plain
from inckpp.worksheets.picture import SYMBOLS, Picture
from inckpp.worksheets.solving import Assignment, Solution

PARTS = ("question", "solution")
# With more points, a table that has a column for each does not fit beside others, or leave room to write.
FEW_POINTS = 12
SHORT_NAME = 4  # Letters that fit above a column of figures.

_TEMPLATES = Environment(
    loader=PackageLoader("inckpp.worksheets"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.globals.update(plain=plain, counted=counted, symbols=SYMBOLS, palette=PALETTE, version=__version__)


class Sheet:
    """A solved exercise, with what its templates need."""

    def __init__(self, solution: Solution, title: str | None = None, student: int | None = None) -> None:
        self.solution, self.student = solution, student
        self.exercise, self.points = solution.exercise, solution.exercise.points
        self.title = title or f"{TOPICS[self.exercise.algorithm].title}, by hand"
        self.number = Notation(self.exercise)
        self.has_few_points = len(self.points.names) <= FEW_POINTS
        self.has_long_names = max(map(len, self.points.names)) > SHORT_NAME

    @cached_property
    def picture(self) -> Picture:
        return Picture(self.exercise)

    @property
    def is_rounded(self) -> bool:
        shown = [one.start.table for one in self.solution.rounds]
        if self.exercise.algorithm in ("pam", "fkm"):
            shown.append(self.exercise.distances)
        return not all(self.number.are_exact(table) for table in shown)

    @property
    def kmeans_cycles(self) -> bool:
        """Its last assignment repeats an earlier one than the last but one, as Manhattan distance allows."""
        return not np.array_equal(self.solution.rounds[-2].start.labels, self.solution.end.labels)

    @property
    def listed_points(self) -> str:
        """In a form that can be pasted into a worksheet again."""
        named = zip(self.points.names, self.points.values, strict=True)
        return ", ".join(f"{name}({', '.join(map(plain, values))})" for name, values in named)

    def names(self, rows: Sequence[int]) -> str:
        return ", ".join(self.points.named(rows))

    def in_words(self, rows: Sequence[int]) -> str:
        return listed(self.points.named(rows), len(rows))

    def centres(self, assignment: Assignment) -> list[str]:
        if assignment.means is None:
            return self.points.named(assignment.medoids)
        return [self.number.place(mean) for mean in assignment.means]

    @staticmethod
    def moves(before: Sequence[int], after: Sequence[int]) -> list[tuple[int, int]]:
        return [(old, new) for old, new in zip(before, after, strict=True) if old != new]

    def section(self, part: str) -> Markup:
        return Markup(_TEMPLATES.get_template(f"{part}.html").render(sheet=self))

    def page(self, parts: Sequence[str] = PARTS) -> str:
        return page(self.title, map(self.section, parts))


def page(title: str, sections: Iterable[Markup]) -> str:
    """Each section begins on a new sheet of paper."""
    return _TEMPLATES.get_template("page.html").render(title=title, sections=sections)


def key_section(title: str, about: str, rows: list[dict[str, object]]) -> Markup:
    return Markup(_TEMPLATES.get_template("key.html").render(title=title, about=about, rows=rows))
