"""All distances in a matrix of 16 bits each. It guides the search among many clusters, and gives no result.

A code is a float32 cut down to 5 bits of exponent and 11 of mantissa, so codes compare as distances do.
"""

import numpy as np
from numpy.typing import NDArray

from inckpp.engine.compiling import kernel
from inckpp.engine.distances import Flags, Floats, Rows
from inckpp.engine.space import Space
from inckpp.engine.swap.float32 import EPSILON, Float32Points, Floats32, fill_tiles, rounding_shift
from inckpp.engine.swap.simd import LANES, STRIP, greater, load_strip, root, splat_strip, store
from inckpp.engine.workers import Workers

Codes = NDArray[np.uint16]

SMALLEST = 2.0**-10  # In typical distances. Less counts as 0, and codes reach up to 2²² of them.
_FIRST_BITS, _DROPPED_BITS = int(np.float32(SMALLEST).view(np.int32)), 12
VALUES = ((np.arange(2**16, dtype=np.int32) << _DROPPED_BITS) + _FIRST_BITS).view(np.float32)
VALUES[0] = 0.0
# |x|² + |y|² − 2x·y takes half the time of differences, but cancels too much past this |x|².
LONGEST_SQUARE = 1000.0
ROWS_AT_ONCE = 6  # Their sums fill the processor's registers.


@kernel
def _fill_by_products(points: Floats32, squares: Floats32, first: int, rooted: bool, tile: Floats32) -> None:
    """Set tile[i, j] to the straight line, or its square, between points first + i and first + j."""
    last, width, strips = len(points) - 1, points.shape[1], LANES // STRIP
    columns, own = np.empty((strips, width, STRIP), np.float32), np.empty(LANES, np.float32)
    for j in range(LANES):
        own[j] = squares[min(first + j, last)]
        for c in range(width):
            columns[j // STRIP, c, j % STRIP] = -2 * points[min(first + j, last), c]
    zero = splat_strip(0.0)
    for top in range(first, last + 1, ROWS_AT_ONCE):
        r0, r1, r2 = np.uint64(top), np.uint64(min(top + 1, last)), np.uint64(min(top + 2, last))
        r3, r4, r5 = (
            np.uint64(min(top + 3, last)),
            np.uint64(min(top + 4, last)),
            np.uint64(min(top + 5, last)),
        )
        for strip in range(strips):
            s0 = s1 = s2 = s3 = s4 = s5 = load_strip(own, strip)
            for c in range(width):
                column = load_strip(columns, strip * width + c)
                s0, s1 = s0 + column * splat_strip(points[r0, c]), s1 + column * splat_strip(points[r1, c])
                s2, s3 = s2 + column * splat_strip(points[r2, c]), s3 + column * splat_strip(points[r3, c])
                s4, s5 = s4 + column * splat_strip(points[r4, c]), s5 + column * splat_strip(points[r5, c])
            for offset, total in enumerate((s0, s1, s2, s3, s4, s5)):
                row = min(top + offset, last)
                square = greater(total + splat_strip(squares[row]), zero)
                store(tile, (row - first) * strips + strip, root(square) if rooted else square)


@kernel
def _encode(bits: NDArray[np.int32], first: int, codes: Codes) -> None:
    """Write a tile, given as its floats' bits, below and to the right of codes[first, first]."""
    n, half = len(codes), 1 << (_DROPPED_BITS - 1)
    left, lanes = np.uint64(first), min(LANES, n - first)
    for top in range(first, n, LANES):
        start, height = np.uint64(top), min(LANES, n - top)
        for i in range(height):
            for j in range(lanes):
                code = (bits[np.uint64(top - first + i), j] - _FIRST_BITS + half) >> _DROPPED_BITS
                codes[start + np.uint64(i), left + np.uint64(j)] = min(max(code, 0), 2**16 - 1)
        for j in range(lanes):
            for i in range(height):
                codes[left + np.uint64(j), start + np.uint64(i)] = codes[
                    start + np.uint64(i), left + np.uint64(j)
                ]
    for j in range(first, first + lanes):
        codes[j, j] = 0


class AllPairs:
    """The distances of a space in which they are symmetric."""

    def __init__(self, space: Space, float32: Float32Points, workers: Workers) -> None:
        self.space, self.float32, n = space, float32, space.size
        self.codes = np.empty((n, n), np.uint16)
        formula, points = space.formula, float32.points
        squares = np.einsum("ij,ij->i", points, points)
        self._longest = float(squares.max(initial=0))
        self._by_products = (formula.is_l2 or formula.half_square) and 0 < self._longest <= LONGEST_SQUARE

        def fill(first: int) -> None:
            tile, rows = np.empty((n - first, LANES), np.float32), np.arange(first, n)
            if self._by_products:
                _fill_by_products(points, squares, first, formula.is_l2, tile)
            else:
                fill_tiles(space.geometry, float32, rows, rows, tile[np.newaxis])
            _encode(tile.view(np.int32), first, self.codes)

        workers.map(fill, range(0, n, LANES), n * n * space.cost / 8)

    def may_be_within(self, medoids: Rows, distances: Floats) -> Flags:
        """Shaped (medoids, points), and true wherever a medoid is within the point's `distances`."""
        space, squared = self.space, self.space.formula.half_square
        reach = distances / self.float32.typical
        reach = (np.sqrt(reach) if squared else reach) + rounding_shift(space, self.float32.points)
        if self._by_products:  # No partial sum exceeds 4|x|², and each step rounds it by half of EPSILON.
            reach = np.sqrt(reach * reach + 2 * (2 * space.width + 8) * EPSILON * self._longest)
        reach = (reach * reach if squared else reach) * (1 + (space.width + 16) * EPSILON)
        return self.codes[medoids] <= VALUES.searchsorted(reach).clip(1, len(VALUES) - 1).astype(np.uint16)
