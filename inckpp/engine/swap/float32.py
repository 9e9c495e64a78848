"""Distances in single precision, 64 at a time. They guide the swap search; no result is taken from them."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from inckpp.engine.compiling import KernelFamily, inlined_kernel, kernel
from inckpp.engine.distances import ANY_GEOMETRY, NO_ROWS, Floats, Geometry, Rows, distances_to_block, gather
from inckpp.engine.formulas import L1, L2, LOOKUP
from inckpp.engine.space import Space
from inckpp.engine.swap.simd import (
    LANES,
    PIECES,
    if_less,
    lane_sum,
    lesser,
    load,
    load_piece,
    magnitude,
    root,
    splat_piece,
    store,
)

Floats32 = NDArray[np.float32]

# Where coordinates span more typical distances than this, single precision is too coarse for them.
WIDEST_SPAN = 1e4
EPSILON = float(np.finfo(np.float32).eps)


class Float32Points(NamedTuple):
    """The points for single-precision work, in which a `typical` distance counts 1."""

    points: Floats32  # (n, d), or empty if distances must come from the exact kernel.
    typical: float
    farthest: float  # A distance that is as bad as any greater one.
    fill: int  # The address of the kernel that fills a tile of 64 medoids' distances.


@kernel
def _shrink(points: Floats, origin: Floats, factor: float, shrunk: Floats32) -> bool:
    too_wide = False
    for row in range(len(points)):
        for column in range(len(origin)):
            value = (points[row, column] - origin[column]) * factor
            shrunk[row, column] = value
            too_wide |= abs(value) > WIDEST_SPAN
    return not too_wide


def to_float32(space: Space, centre: int, total: float) -> Float32Points:
    """`centre` is a medoid's row, and `total` the positive sum of the kernels' distances to the medoids."""
    points, formula = space.geometry.points, space.formula
    typical = max(total / len(points), 1e-300)
    shrunk = np.empty(points.shape, np.float32)
    factor = (2 * typical) ** -0.5 if formula.half_square else 1 / typical
    origin = np.zeros(points.shape[1]) if formula.averages else points[centre]
    usable = formula.in_float32 and _shrink(points, origin, factor, shrunk)
    # One point at twice the present SE spoils any solution, however light it is.
    farthest = 2.0 * len(points) / (1.0 if space.weights is None else max(space.kernel_weights.min(), 1e-12))
    if not usable:
        fill = _tile_from_matrix if formula.branch == LOOKUP else _tile_of_exact_distances
        return Float32Points(shrunk[:0], typical, farthest, _TILES.address(fill))
    fill = _tile_of_mean_gaps if formula.averages else _tile_of_sums
    return Float32Points(shrunk, typical, farthest, _TILES.address(fill))


def _tile_of_exact_distances(
    geometry: Geometry, float32: Float32Points, rows: Rows, others: Rows, tile: Floats32
) -> None:
    found = np.empty(256)
    for start in range(0, len(rows), len(found)):
        block = gather(geometry.points, rows[start : start + len(found)])
        part = found[: block.shape[1]]
        for j in range(LANES):
            if j < len(others):
                distances_to_block(geometry, others[j], block, 0, part)
            for i in range(len(part)):
                tile[start + i, j] = min(part[i] / float32.typical, float32.farthest)


def _tile_from_matrix(
    geometry: Geometry, float32: Float32Points, rows: Rows, others: Rows, tile: Floats32
) -> None:
    columns, scale = np.empty(LANES, np.int64), 1 / float32.typical
    for j in range(LANES):
        columns[j] = geometry.points[others[j if j < len(others) else len(others) - 1], 0]
    for i in range(len(rows)):
        own = np.uint64(np.int64(geometry.points[rows[i], 0]))
        for j in range(LANES):
            tile[i, j] = min(geometry.matrix[own, np.uint64(columns[j])] * scale, float32.farthest)


@inlined_kernel
def _in_pieces(shrunk: Floats32, others: Rows) -> Floats32:
    """The points of `others`, laid out so that each column of a piece is one vector."""
    per_piece = LANES // PIECES
    columns = np.empty((PIECES, shrunk.shape[1], per_piece), np.float32)
    for j in range(LANES):
        other = others[j if j < len(others) else len(others) - 1]
        for c in range(shrunk.shape[1]):
            columns[j // per_piece, c, j % per_piece] = shrunk[other, c]
    return columns


def _tile_of_mean_gaps(
    geometry: Geometry, float32: Float32Points, rows: Rows, others: Rows, tile: Floats32
) -> None:
    shrunk, width = float32.points, geometry.points.shape[1]
    columns, zero = _in_pieces(shrunk, others), splat_piece(0.0)
    mismatch, endless = splat_piece(1 / float32.typical), splat_piece(np.inf)
    count = len(geometry.column_weights)
    for i in range(len(rows)):
        for piece in range(PIECES):
            row, total, shared = np.uint64(rows[i]), zero, zero
            for c in range(count):
                if shrunk[row, c] == shrunk[row, c]:
                    gap = magnitude(load_piece(columns, piece * width + c) - splat_piece(shrunk[row, c]))
                    # With no blanks in the space this is never chosen, and any column will do.
                    to_blank = splat_piece(shrunk[row, width - count + c])
                    weight = splat_piece(geometry.column_weights[c])
                    total = total + weight * if_less(gap, endless, lesser(gap, mismatch), to_blank)
                    shared = shared + weight
            store(tile, i * PIECES + piece, total / shared)


def _tile_of_sums(
    geometry: Geometry, float32: Float32Points, rows: Rows, others: Rows, tile: Floats32
) -> None:
    shrunk, branch, width = float32.points, geometry.branch, geometry.points.shape[1]
    columns, zero = _in_pieces(shrunk, others), splat_piece(0.0)
    # Two rows at a time halve the loads, and give the processor independent sums.
    for i in range(0, len(rows), 2):
        second = min(i + 1, len(rows) - 1)
        row_a, row_b = np.uint64(rows[i]), np.uint64(rows[second])
        for piece in range(PIECES):
            sum_a, sum_b = zero, zero
            if branch == L1:
                for c in range(width):
                    column = load_piece(columns, piece * width + c)
                    sum_a = sum_a + magnitude(column - splat_piece(shrunk[row_a, c]))
                    sum_b = sum_b + magnitude(column - splat_piece(shrunk[row_b, c]))
            else:
                for c in range(width):
                    column = load_piece(columns, piece * width + c)
                    gap_a = column - splat_piece(shrunk[row_a, c])
                    gap_b = column - splat_piece(shrunk[row_b, c])
                    sum_a, sum_b = sum_a + gap_a * gap_a, sum_b + gap_b * gap_b
                if branch == L2:
                    sum_a, sum_b = root(sum_a), root(sum_b)
            store(tile, i * PIECES + piece, sum_a)
            store(tile, second * PIECES + piece, sum_b)


_NO_TILE = np.empty((0, 0), np.float32)
_TILES = KernelFamily(ANY_GEOMETRY, Float32Points(_NO_TILE, 1.0, 1.0, 0), NO_ROWS, NO_ROWS, _NO_TILE)
_fill = _TILES.call


@kernel
def fill_tiles(geometry: Geometry, float32: Float32Points, rows: Rows, others: Rows, tiles: Floats32) -> None:
    """Set tiles[t, i, j] to the distance from rows[i] to others[64t + j]. Spare lanes repeat the last."""
    for t in range(len(tiles)):
        _fill(float32.fill, (geometry, float32, rows, others[t * LANES : (t + 1) * LANES], tiles[t]))


@kernel
def add_sums(
    geometry: Geometry, float32: Float32Points, members: Rows, probes: Rows, weights: Floats, sums: Floats
) -> None:
    """Add to each member's sum the distances of `probes` to it, times their `weights`."""
    tile, counted = np.empty((256, LANES), np.float32), np.empty(LANES, np.float32)
    if 0 < len(geometry.column_weights) < geometry.points.shape[1]:  # With blanks, the direction matters.
        for first in range(0, len(members), LANES):
            some = members[first : first + LANES]
            for start in range(0, len(probes), len(tile)):
                rows = probes[start : start + len(tile)]
                _fill(float32.fill, (geometry, float32, rows, some, tile))
                for i in range(len(rows)):
                    for j in range(len(some)):
                        sums[first + j] += weights[start + i] * tile[i, j]
        return
    for first in range(0, len(probes), LANES):
        some = probes[first : first + LANES]
        for j in range(LANES):
            counted[j] = weights[first + j] if j < len(some) else 0.0
        mask = load(counted, 0)
        for start in range(0, len(members), len(tile)):
            rows = members[start : start + len(tile)]
            _fill(float32.fill, (geometry, float32, rows, some, tile))
            for i in range(len(rows)):
                sums[start + i] += lane_sum(load(tile, i) * mask)


def rounding_shift(space: Space, points: Floats32) -> float:
    """The most that rounding `points` has changed a length. Each operation then rounds the length itself."""
    formula = space.formula
    norm = 1 if formula.averages else space.width if formula.by_column else np.sqrt(space.width)
    return float(2 * EPSILON * norm * np.fmax.reduce(np.abs(points), axis=None, initial=0))


def float32_bounds(space: Space, float32: Float32Points, members: Rows) -> Floats:
    """Each member's sum of straight lines or of gaps, lowered by all that rounding can have added."""
    sums, weights, width = np.zeros(len(members)), space.weights_of(members), space.width
    add_sums(space.geometry, float32, members, members, weights, sums)
    shift = rounding_shift(space, float32.points[members])
    return (sums * (1 - (width + 16) * EPSILON) - weights.sum() * (shift + 1e-15)) * float32.typical
