"""A set of points with a distance between them. It hides the metric from the algorithms."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from inckpp.engine.assignment import claim
from inckpp.engine.distances import (
    NO_MATRIX,
    NOTHING,
    Flags,
    Floats,
    Geometry,
    Rows,
    fill_table,
    make_geometry,
)
from inckpp.engine.distances import read_only as read_only
from inckpp.engine.formulas import LOOKUP
from inckpp.engine.medoid import bounds_for
from inckpp.engine.metrics import Metric
from inckpp.engine.workers import SERIAL, Workers


def writable(values: Floats) -> Floats:
    """The one kind of array for which kernels are compiled otherwise."""
    return np.require(values, np.float64, ["C", "W", "A", "E"])


@dataclass
class Encoding:
    """What was learnt from a table in making its points, so that later rows can go the same way."""

    metric: Metric
    unit: float = 1.0  # Kernels' distances are in this unit.
    column_weights: Floats | None = None
    origin: Floats | None = None
    half_ranges: Floats | None = None
    categories: dict[int, dict[Any, int]] = field(default_factory=dict)  # Each unordered column's codes.
    levels: dict[int, dict[Any, int]] = field(default_factory=dict)  # Each ordered column's ranks.
    # If the table has blanks: for each column, some values and their gaps to a medoid that is blank there.
    blank_gaps: list[tuple[Floats, Floats]] = field(default_factory=list)
    rows: Floats | None = None  # The rows themselves, if a pairwise metric has turned them into a matrix.


class Space:
    """Points and their metric. Public methods give distances in the data's own unit.

    `weights`, if given, are positive, and say for how many rows each point counts.
    """

    def __init__(
        self, points: Floats, encoding: Encoding, matrix: Floats = NO_MATRIX, weights: Floats | None = None
    ) -> None:
        self.points, self.encoding, self.weights = points, encoding, weights
        self.size, self.width = points.shape
        self.metric, self.formula, self.unit = encoding.metric, encoding.metric.formula, encoding.unit
        self.cost = self.formula.pair_cost + self.width * self.formula.column_cost
        # Kernels take weights that average 1, or none.
        self.kernel_weights = NOTHING if weights is None else weights / weights.mean()
        self.matrix = matrix if matrix is NO_MATRIX else read_only(matrix)

    @cached_property
    def _symmetric(self) -> Geometry:
        """Made on first need, since that compiles or loads the formula's kernel."""
        column_weights = NOTHING
        if self.formula.averages:
            given = self.encoding.column_weights
            column_weights = np.ones(self.width) if given is None else given / given.max()
        return make_geometry(self.points, self.matrix, column_weights, self.formula.branch)

    @cached_property
    def geometry(self) -> Geometry:
        if not self.encoding.blank_gaps:
            return self._symmetric
        curves = zip(self.points.T, self.encoding.blank_gaps, strict=True)
        gaps = [np.interp(values, *curve) for values, curve in curves]
        return self._symmetric._replace(points=writable(np.column_stack((self.points, *gaps))))

    @cached_property
    def bounds(self) -> int:
        """The address of the kernel that bounds sums of distances, or 0 if the search does without."""
        return bounds_for(self.formula, self.size**2 * self.cost)

    def __reduce__(self) -> tuple[Any, ...]:
        # Other processes may get read-only or mapped arrays, for which the kernels would compile again.
        return _rebuild, (self.points, self.encoding, self.matrix, self.weights)

    @cached_property
    def columns(self) -> Floats:
        """The kernels' points as a block."""
        return np.ascontiguousarray(self.geometry.points.T)

    def subset(self, rows: ArrayLike) -> "Space":
        rows = self._rows(rows)
        weights = None if self.weights is None else self.weights[rows]
        return Space(self.points.take(rows, axis=0), self.encoding, self.matrix, weights)

    def weights_of(self, rows: Rows) -> Floats:
        """The kernels' weights of `rows`."""
        return np.ones(len(rows)) if self.weights is None else self.kernel_weights[rows]

    def distances(
        self, rows: ArrayLike, others: ArrayLike | None = None, workers: Workers = SERIAL
    ) -> Floats:
        """The distances from `rows` to `others` (all points if None), shaped (rows, others)."""
        return self._table(self._symmetric, self._rows(rows), self._rows(others), workers, self.unit)

    def costs(self, medoids: ArrayLike, rows: ArrayLike | None = None, workers: Workers = SERIAL) -> Floats:
        """What each of `rows` adds to SE if it goes to each of `medoids`, shaped (medoids, rows).

        These are the distances, except that a medoid is charged for its blanks. Then they are not symmetric.
        """
        return self._table(self.geometry, self._rows(medoids), self._rows(rows), workers, self.unit)

    def kernel_distances(
        self, medoids: Rows, rows: Rows, workers: Workers = SERIAL, scale: float = 1.0
    ) -> Floats:
        """The costs in the kernels' unit, times `scale`, for rows that need no checking."""
        return self._table(self.geometry, medoids, rows, workers, scale)

    def _table(self, geometry: Geometry, rows: Rows, others: Rows, workers: Workers, scale: float) -> Floats:
        table = np.empty((len(rows), len(others)))
        work = table.size * self.cost
        workers.map(
            lambda part: fill_table(geometry, rows[part], others, scale, table[part]),
            workers.split(len(rows), work),
            work,
        )
        return table

    def assign(self, medoids: ArrayLike) -> tuple[Rows, Floats]:
        """Each point's nearest medoid, as a position in `medoids`, and its distance."""
        rows = self._rows(medoids)
        labels, distances = np.zeros(self.size, np.int64), np.full(self.size, np.inf)
        self.claim(rows, 0, labels, distances, np.empty(len(rows) + 1, np.bool_), SERIAL)
        self.keep_copies_together(rows, labels, distances)
        return labels, distances * self.unit

    def claim(
        self,
        medoids: Rows,
        first_label: int,
        labels: Rows,
        distances: Floats,
        changed: Flags,
        workers: Workers,
    ) -> None:
        """Update an assignment for new medoids, and flag the clusters that lose points."""
        geometry, columns, work = self.geometry, self.columns, self.size * len(medoids) * self.cost

        def claim_part(part: slice) -> None:
            claim(geometry, columns, part.start, medoids, first_label, labels[part], distances[part], changed)

        workers.map(claim_part, workers.split(self.size, work), work)
        for label, medoid in enumerate(medoids.tolist(), first_label):
            # Unequal rows can be at distance 0 (blanks, a matrix), but a medoid belongs to its own cluster.
            if labels[medoid] != label:
                changed[labels[medoid]] = True
                labels[medoid] = label

    def keep_copies_together(self, medoids: Rows, labels: Rows, distances: Floats) -> None:
        """A row with blanks can be at distance 0 from several medoids. If it equals one, it goes to that."""
        if self.encoding.blank_gaps:
            own = {identity: label for label, identity in enumerate(self._identities(medoids.tolist()))}
            tied = np.flatnonzero((distances == 0) & np.isnan(self.points).any(axis=1)).tolist()
            for identity, row in zip(self._identities(tied), tied, strict=True):
                labels[row] = own.get(identity, int(labels[row]))

    def first_distinct(self, rows: Iterable[int], limit: int) -> list[int]:
        """The first `limit` of `rows` of which no two are equal, or as many as there are."""
        kept: dict[bytes, int] = {}
        waiting = iter(rows)
        while some := list(islice(waiting, limit - len(kept))):
            for identity, row in zip(self._identities(some), some, strict=True):
                kept.setdefault(identity, int(row))
        return list(kept.values())

    def distinct_count(self, limit: int) -> int:
        """How many distinct rows there are, counting no further than `limit`."""
        return len(self.first_distinct(range(self.size), limit))

    def _identities(self, rows: list[int]) -> Iterator[bytes]:
        points = self.points.take(rows, axis=0)
        if self.formula.branch == LOOKUP:
            return ((self.matrix[int(row)] + 0.0).tobytes() for row in points[:, 0])
        if self.formula.averages:
            points = np.fmax(points, -np.inf)  # Blanks can differ in their bits.
        return map(np.ndarray.tobytes, points + 0.0)  # Adding zero makes -0.0 equal to 0.0.

    def _rows(self, rows: ArrayLike | None) -> Rows:
        if rows is None:
            return np.arange(self.size)
        numbers = np.array(rows, np.int64, ndmin=1)
        if len(numbers) and not 0 <= numbers.min() <= numbers.max() < self.size:
            raise IndexError(f"row numbers must lie between 0 and {self.size - 1}")  # Kernels do not check.
        return numbers


def _rebuild(points: Floats, encoding: Encoding, matrix: Floats, weights: Floats | None) -> Space:
    return Space(writable(points), encoding, np.asarray(matrix), weights)
