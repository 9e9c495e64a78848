"""The distance kernels. Every distance in the library comes from `distances_to_block`."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from inckpp.engine.compiling import inner_kernel, kernel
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


@inner_kernel
def distances_to_block(geometry: Geometry, row: Index, block: Floats, start: Index, out: Floats) -> None:
    """Fill `out` with the distances from the medoid `row` to the block's points from `start` on."""
    points, branch = geometry.points, geometry.branch
    width, count = points.shape[1], len(out)
    first = np.uint64(start)  # Unsigned positions need no test for wrapping, which would stop vectorising.
    if branch == LOOKUP:
        own = np.int64(points[row, 0])
        for j in range(count):
            out[j] = geometry.matrix[own, np.uint64(np.int64(block[0, first + np.uint64(j)]))]
        return
    for j in range(count):
        out[j] = 0.0
    if branch == MEAN_GAP:
        shared, columns = np.zeros(count), len(geometry.column_weights)
        for c in range(columns):
            value, weight, source = points[row, c], geometry.column_weights[c], c
            if value != value and width > columns:
                value, source = 0.0, columns + c
            for j in range(count):
                gap = abs(block[source, first + np.uint64(j)] - value)
                out[j] += weight * (gap if gap < 1.0 else 1.0) if gap == gap else 0.0
                shared[j] += weight if gap == gap else 0.0
        for j in range(count):
            out[j] = out[j] / shared[j] if shared[j] > 0.0 else 1.0
        return
    if branch in (GAPS_OVER_SUM, GAPS_OVER_UNION):
        sums = np.zeros(count)
        for c in range(width):
            value = points[row, c]
            for j in range(count):
                other = block[c, first + np.uint64(j)]
                out[j] += abs(other - value)
                sums[j] += abs(other + value)
        for j in range(count):
            if out[j] > 0.0:  # Two rows of zeros are at distance 0.
                whole = sums[j] if branch == GAPS_OVER_SUM else 0.5 * (sums[j] + out[j])
                out[j] = out[j] / whole if whole > 0.0 else np.inf
        return
    squared = branch != L1
    unrolled = width - width % 4
    for c in range(0, unrolled, 4):
        v0, v1, v2, v3 = points[row, c], points[row, c + 1], points[row, c + 2], points[row, c + 3]
        for j in range(count):
            at = first + np.uint64(j)
            a, b = block[c, at] - v0, block[c + 1, at] - v1
            e, f = block[c + 2, at] - v2, block[c + 3, at] - v3
            out[j] += (a * a + b * b) + (e * e + f * f) if squared else (abs(a) + abs(b)) + (abs(e) + abs(f))
    for c in range(unrolled, width):
        value = points[row, c]
        for j in range(count):
            gap = block[c, first + np.uint64(j)] - value
            out[j] += gap * gap if squared else abs(gap)
    if branch == L2:
        for j in range(count):
            out[j] = np.sqrt(out[j])
    elif branch == HALF_SQUARE:
        # Half the squared chord equals 1 − cos, without its cancellation at small angles.
        for j in range(count):
            out[j] *= 0.5
    elif branch == ARC:
        for j in range(count):
            if out[j] <= 2.0:
                out[j] = 2.0 * np.arcsin(0.5 * np.sqrt(out[j]))
            else:  # Past a right angle, the chord from the antipode is the more exact.
                square = 0.0
                for c in range(width):
                    gap = block[c, first + np.uint64(j)] + points[row, c]
                    square += gap * gap
                out[j] = np.pi - 2.0 * np.arcsin(0.5 * np.sqrt(square))


@kernel
def fill_table(geometry: Geometry, rows: Rows, others: Rows, scale: float, table: Floats) -> None:
    """Set table[i, j] to the distance from the medoid rows[i] to others[j], times `scale`."""
    # A tile of `others` stays in cache while all the rows pass over it.
    tile = min(CHUNK, max(128, 4096 // geometry.points.shape[1] // 32 * 32))
    for start in range(0, len(others), tile):
        block = gather(geometry.points, others[start : start + tile])
        found = np.empty(block.shape[1])
        for i in range(len(rows)):
            distances_to_block(geometry, rows[i], block, np.int64(0), found)
            for j in range(len(found)):
                table[i, np.uint64(start) + np.uint64(j)] = found[j] * scale
