"""The distance kernels. Every distance in the library comes from `distances_to_block`."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from inckpp.engine.compiling import KernelFamily, inlined_kernel, kernel
from inckpp.engine.formulas import ARC, GAPS_OVER_SUM, GAPS_OVER_UNION, HALF_SQUARE, L1, L2, LOOKUP, MEAN_GAP

Floats = NDArray[np.float64]
Rows = NDArray[np.int64]
Flags = NDArray[np.bool_]
# Kernels pass np.int64(0) where a plain 0 would have the callee compiled a second time.
Index = int | np.integer

# Points handled at a time, so that their running sums stay in the fastest cache.
CHUNK = 1024


class Geometry(NamedTuple):
    """What kernels know of the data.

    For MEAN_GAP, points are range-scaled numbers, whole category codes and NaN. If medoids are charged for
    their blanks, as many columns again follow, with the point's gap to a medoid that is blank in each.
    For LOOKUP, a point is just its row number in `matrix`.
    """

    points: Floats  # (n, d)
    matrix: Floats  # Empty but for LOOKUP.
    column_weights: Floats  # Empty but for MEAN_GAP. The others' points have them built in.
    branch: int
    measure: int  # The address of the branch's kernel, which holds only in this process.


def read_only(matrix: Floats) -> Floats:
    """Kernels are compiled for read-only matrices, so that a user's read-only one needs no copy."""
    view = np.require(matrix, np.float64, ["C", "A"]).view()
    view.flags.writeable = False
    return view


@kernel
def gather(points: Floats, rows: Rows) -> Floats:
    """Copy rows into a (d, len(rows)) block: loops over points vectorise when a column is contiguous."""
    block = np.empty((points.shape[1], len(rows)))
    for first in range(0, points.shape[1], 8):
        for position in range(len(rows)):
            row = rows[position]
            for column in range(first, min(first + 8, points.shape[1])):
                block[column, position] = points[row, column]
    return block


def _look_up(geometry: Geometry, row: Index, block: Floats, first: np.uint64, out: Floats) -> None:
    own = np.int64(geometry.points[row, 0])
    for j in range(len(out)):
        out[j] = geometry.matrix[own, np.uint64(np.int64(block[0, first + np.uint64(j)]))]


def _mean_gaps(geometry: Geometry, row: Index, block: Floats, first: np.uint64, out: Floats) -> None:
    points, count = geometry.points, len(out)
    shared, columns = np.empty(count), len(geometry.column_weights)
    for j in range(count):
        out[j] = shared[j] = 0.0
    for c in range(columns):
        value, weight, source = points[row, c], geometry.column_weights[c], c
        if value != value and points.shape[1] > columns:
            value, source = 0.0, columns + c
        for j in range(count):
            gap = abs(block[source, first + np.uint64(j)] - value)
            out[j] += weight * (gap if gap < 1.0 else 1.0) if gap == gap else 0.0
            shared[j] += weight if gap == gap else 0.0
    for j in range(count):
        out[j] = out[j] / shared[j] if shared[j] > 0.0 else 1.0


def _shares_of_gaps(geometry: Geometry, row: Index, block: Floats, first: np.uint64, out: Floats) -> None:
    points, count = geometry.points, len(out)
    sums = np.empty(count)
    for j in range(count):
        out[j] = sums[j] = 0.0
    for c in range(points.shape[1]):
        value = points[row, c]
        for j in range(count):
            other = block[c, first + np.uint64(j)]
            out[j] += abs(other - value)
            sums[j] += abs(other + value)
    for j in range(count):
        if out[j] > 0.0:  # Two rows of zeros are at distance 0.
            whole = sums[j] if geometry.branch == GAPS_OVER_SUM else 0.5 * (sums[j] + out[j])
            out[j] = out[j] / whole if whole > 0.0 else np.inf


def _sums_of_gaps(geometry: Geometry, row: Index, block: Floats, first: np.uint64, out: Floats) -> None:
    points, width, count = geometry.points, geometry.points.shape[1], len(out)
    unrolled = width - width % 4
    for j in range(count):
        out[j] = 0.0
    for c in range(0, unrolled, 4):
        v0, v1, v2, v3 = points[row, c], points[row, c + 1], points[row, c + 2], points[row, c + 3]
        for j in range(count):
            at = first + np.uint64(j)
            a, b = block[c, at] - v0, block[c + 1, at] - v1
            e, f = block[c + 2, at] - v2, block[c + 3, at] - v3
            out[j] += (abs(a) + abs(b)) + (abs(e) + abs(f))
    for c in range(unrolled, width):
        value = points[row, c]
        for j in range(count):
            out[j] += abs(block[c, first + np.uint64(j)] - value)


def _from_squares(geometry: Geometry, row: Index, block: Floats, first: np.uint64, out: Floats) -> None:
    points, width, count = geometry.points, geometry.points.shape[1], len(out)
    unrolled = width - width % 4
    for j in range(count):
        out[j] = 0.0
    for c in range(0, unrolled, 4):
        v0, v1, v2, v3 = points[row, c], points[row, c + 1], points[row, c + 2], points[row, c + 3]
        for j in range(count):
            at = first + np.uint64(j)
            a, b = block[c, at] - v0, block[c + 1, at] - v1
            e, f = block[c + 2, at] - v2, block[c + 3, at] - v3
            out[j] += (a * a + b * b) + (e * e + f * f)
    for c in range(unrolled, width):
        value = points[row, c]
        for j in range(count):
            gap = block[c, first + np.uint64(j)] - value
            out[j] += gap * gap
    if geometry.branch == L2:
        for j in range(count):
            out[j] = np.sqrt(out[j])
    elif geometry.branch == HALF_SQUARE:
        # Half the squared chord equals 1 − cos, without its cancellation at small angles.
        for j in range(count):
            out[j] *= 0.5
    else:
        for j in range(count):
            square, far = out[j], out[j] > 2.0
            if far:  # Past a right angle, the chord from the antipode is the more exact.
                square = 0.0
                for c in range(width):
                    gap = block[c, first + np.uint64(j)] + points[row, c]
                    square += gap * gap
            arc = 2.0 * np.arcsin(0.5 * np.sqrt(square))
            out[j] = np.pi - arc if far else arc


_BY_BRANCH = {
    LOOKUP: _look_up,
    L1: _sums_of_gaps,
    L2: _from_squares,
    HALF_SQUARE: _from_squares,
    ARC: _from_squares,
    MEAN_GAP: _mean_gaps,
    GAPS_OVER_SUM: _shares_of_gaps,
    GAPS_OVER_UNION: _shares_of_gaps,
}
NOTHING, NO_BLOCK, NO_ROWS = np.empty(0), np.empty((0, 0)), np.empty(0, np.int64)
NO_MATRIX = read_only(NO_BLOCK)
ANY_GEOMETRY = Geometry(NO_BLOCK, NO_MATRIX, NOTHING, LOOKUP, 0)
# Unsigned positions need no test for wrapping, which would stop vectorising.
_MEASURES = KernelFamily(ANY_GEOMETRY, 0, NO_BLOCK, np.uint64(0), NOTHING)
_measure = _MEASURES.call


def make_geometry(points: Floats, matrix: Floats, column_weights: Floats, branch: int) -> Geometry:
    return Geometry(points, matrix, column_weights, branch, _MEASURES.address(_BY_BRANCH[branch]))


@inlined_kernel
def distances_to_block(geometry: Geometry, row: Index, block: Floats, start: Index, out: Floats) -> None:
    """Fill `out` with the distances from the medoid `row` to the block's points from `start` on."""
    _measure(geometry.measure, (geometry, row, block, np.uint64(start), out))


@kernel
def fill_table(geometry: Geometry, rows: Rows, others: Rows, scale: float, table: Floats) -> None:
    """Set table[i, j] to the distance from the medoid rows[i] to others[j], times `scale`."""
    # A tile of `others` stays in cache while all the rows pass over it.
    tile = min(CHUNK, max(128, 4096 // geometry.points.shape[1] // 32 * 32))
    for start in range(0, len(others), tile):
        block = gather(geometry.points, others[start : start + tile])
        found = np.empty(block.shape[1])
        for i in range(len(rows)):
            distances_to_block(geometry, rows[i], block, 0, found)
            for j in range(len(found)):
                table[i, np.uint64(start) + np.uint64(j)] = found[j] * scale
