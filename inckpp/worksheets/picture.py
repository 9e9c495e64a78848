"""The points on squared paper, as SVG. Clusters differ in shape too, for printing in black and white."""

import math
from collections.abc import Sequence

import numpy as np
from markupsafe import Markup, escape

from inckpp.analysis.mds import classical_mds
from inckpp.engine.distances import Floats
from inckpp.figures.style import INK, PALETTE
from inckpp.worksheets.exercise import Exercise
from inckpp.worksheets.notation import plain
from inckpp.worksheets.solving import Assignment

# Lengths are in the SVG's own units.
SIDE = 260  # Of the paper.
MARGIN_LEFT, MARGIN_RIGHT, MARGIN_TOP, MARGIN_BOTTOM = 40, 14, 16, 32
LETTER_WIDTH, LETTER_HEIGHT = 7.5, 10
MOST_SQUARES = 20
SQUARES_TO_ZERO = 2  # An axis starts at 0 if that adds no more empty squares than this.
SYMBOLS = "●■▲◆▼★"
OUTLINES = (
    "M-4,0a4,4 0 1,0 8,0a4,4 0 1,0 -8,0",
    "M-3.5,-3.5h7v7h-7z",
    "M0,-5L4.6,3.4H-4.6z",
    "M0,-5L5,0L0,5L-5,0z",
    "M0,5L4.6,-3.4H-4.6z",
    "M0,-5.5L1.5,-1.8L5.2,-1.7L2.3,0.8L3.2,4.5L0,2.4L-3.2,4.5L-2.3,0.8L-5.2,-1.7L-1.5,-1.8z",
)
# Where a name may stand beside its point, best first.
DIRECTIONS = np.array([(1, -1), (-1, -1), (1, 1), (-1, 1), (0, -1.4), (0, 1.4), (1.4, 0), (-1.4, 0)])
ABOVE_OR_BELOW = np.array([(0, -1.6), (0, 1.6), (0, -3.6), (0, 3.6)])  # For points on a line.


class Picture:
    """The layout that all pictures of one exercise share."""

    def __init__(self, exercise: Exercise) -> None:
        self.points = points = exercise.points
        self.has_grid = 1 <= len(points.columns) <= 2
        values = points.values if self.has_grid else classical_mds(exercise.space, 2).coordinates
        self._step = _grid_step(values)
        low = np.ceil(values.min(axis=0) / self._step) - 1
        is_near_zero = (values.min(axis=0) >= 0) & (low <= SQUARES_TO_ZERO)
        self._low = np.where(is_near_zero, 0, low)
        self._squares = (np.floor(values.max(axis=0) / self._step) + 1 - self._low).astype(int)
        self._square = SIDE / self._squares.max()
        self._width = self._squares[0] * self._square
        self._height = self._squares[1] * self._square if values.shape[1] == 2 else 44
        self._places = self._placed(values)
        self._name_places = self._free_places()

    def svg(
        self,
        assignment: Assignment | None = None,
        ringed: Sequence[int] = (),
        arrows: Sequence[tuple[int, int]] = (),
    ) -> Markup:
        """Without an assignment, the bare points. An arrow leads from one point to another."""
        parts = self._grid() if self.has_grid else []
        if assignment:
            parts += self._clusters(assignment)
        else:
            parts += [_mark(OUTLINES[0], place, f'fill="{INK}"') for place in self._places]
        for x, y in self._places[[*ringed, *(assignment.medoids if assignment else ())]]:
            parts.append(
                f'<circle cx="{x:.1f}" cy="{y:.1f}" r="7.5" fill="none" stroke="{INK}" stroke-width="1.3"/>'
            )
        parts += [_arrow(self._places[start], self._places[end]) for start, end in arrows]
        for name, (x, y) in zip(self.points.names, self._name_places, strict=True):
            parts.append(_text(name, x, y + 4, 'class="name"'))
        box = (
            f"{-MARGIN_LEFT} {-MARGIN_TOP} {SIDE + MARGIN_LEFT + MARGIN_RIGHT} "
            f"{self._height + MARGIN_TOP + MARGIN_BOTTOM:.0f}"
        )
        label = "The points in their clusters" if assignment else "The points"
        return Markup(f'<svg viewBox="{box}" role="img" aria-label="{label}">{"".join(parts)}</svg>')

    def _placed(self, values: Floats) -> Floats:
        offsets = (values / self._step - self._low) * self._square
        heights = offsets[:, 1] if values.shape[1] == 2 else np.full(len(values), self._height / 2)
        return np.column_stack((offsets[:, 0], self._height - heights))

    def _grid(self) -> list[str]:
        lines, texts = [], []
        for axis, squares in enumerate(self._squares):
            ticks = [plain((self._low[axis] + line) * self._step) for line in range(squares + 1)]
            room = 6 * max(map(len, ticks)) + 5 if axis == 0 else 12
            every = next(count for count in (1, 2, 5, 10) if count == 10 or count * self._square >= room)
            for line, tick in enumerate(ticks):
                at = line * self._square if axis == 0 else self._height - line * self._square
                lines.append(
                    f"M{at:.1f},0V{self._height:.1f}" if axis == 0 else f"M0,{at:.1f}H{self._width:.1f}"
                )
                if (self._low[axis] + line) % every:
                    continue
                if axis == 0:
                    texts.append(_text(tick, at, self._height + 15, 'class="tick"'))
                else:
                    texts.append(_text(tick, -8, at + 3, 'class="tick left"'))
        columns = self.points.columns
        texts.append(_text(columns[0], self._width / 2, self._height + 28, 'class="tick"'))
        if len(columns) == 2:
            texts.append(_text(columns[1], -8, -8, 'class="tick above"'))
        else:
            lines.append(f"M0,{self._height / 2}H{self._width:.1f}")
        return [f'<path d="{"".join(lines)}" stroke="#c9ced8" stroke-width="0.6"/>', *texts]

    def _clusters(self, assignment: Assignment) -> list[str]:
        centres: Floats | None
        if assignment.means is None:
            centres = self._places[list(assignment.medoids)]
        else:  # Without a grid, a mean has no true place.
            centres = self._placed(assignment.means) if self.has_grid else None
        spokes, marks = [], []
        for label, members in enumerate(assignment.clusters):
            colour = PALETTE[label]
            marks += [_mark(OUTLINES[label], place, f'fill="{colour}"') for place in self._places[members]]
            if centres is None:
                continue
            x, y = centres[label]
            path = "".join(f"M{x:.1f},{y:.1f}L{to_x:.1f},{to_y:.1f}" for to_x, to_y in self._places[members])
            spokes.append(f'<path d="{path}" stroke="{colour}" stroke-width="0.9"/>')
            if assignment.means is not None:
                marks.append(
                    _mark("M-6,-6L6,6M-6,6L6,-6", centres[label], f'stroke="{INK}" stroke-width="1.6"')
                )
        return spokes + marks

    def _free_places(self) -> Floats:
        """For each name, the first spot beside its point that covers no other point or name."""
        directions = ABOVE_OR_BELOW if len(self.points.columns) == 1 else DIRECTIONS
        taken = [(place, np.array([5.0, 5.0])) for place in self._places]
        for place, name in zip(self._places, self.points.names, strict=True):
            half = np.array([LETTER_WIDTH * len(name), LETTER_HEIGHT]) / 2
            spots = place + directions * 5.5 + np.sign(directions) * half
            spots[:, 0] = spots[:, 0].clip(half[0] - MARGIN_LEFT, SIDE + MARGIN_RIGHT - half[0])
            covered = sum((half + size - np.abs(spots - other)).clip(0).prod(axis=1) for other, size in taken)
            taken.append((spots[np.argmin(covered)], half))
        return np.array([spot for spot, _ in taken[len(self._places) :]])


def _grid_step(values: Floats) -> float:
    """1, 2 or 5 times a power of ten. Whole coordinates get no finer grid than 1."""
    least = (float(np.ptp(values, axis=0).max()) or 1.0) / MOST_SQUARES
    power = 10.0 ** math.floor(math.log10(least))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)
    return step if (values % 1).any() else max(step, 1.0)


def _mark(outline: str, place: Floats, style: str) -> str:
    return f'<path d="{outline}" transform="translate({place[0]:.1f},{place[1]:.1f})" {style}/>'


def _text(text: str, x: float, y: float, style: str) -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" {style}>{escape(text)}</text>'


def _arrow(start: Floats, end: Floats) -> str:
    length, angle = math.dist(start, end), math.degrees(math.atan2(*(end - start)[::-1]))
    tip = max(length - 6, 10)
    return (
        f'<g transform="translate({start[0]:.1f},{start[1]:.1f}) rotate({angle:.1f})">'
        f'<path d="M7.5,0H{max(tip - 5, 7.5):.1f}" stroke="{INK}" stroke-width="1.3" stroke-dasharray="4 2"/>'
        f'<path d="M{tip:.1f},0l-6,-3v6z" fill="{INK}"/></g>'
    )
