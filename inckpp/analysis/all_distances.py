"""The distances between all rows of a sample. For a wide table, a matrix product is several times quicker."""

import numpy as np

from inckpp.engine import Space

WIDE = 100  # columns
# The product is good to about 1e-13 of the largest squared distance. Rows this near, or copies, need better.
NEAR = 1e-7


def has_quick_distances(space: Space) -> bool:
    return space.metric.is_euclidean and space.width >= WIDE


def all_distances(space: Space) -> np.ndarray:
    """The same as `space.distances` from every row, but for rounding."""
    if has_quick_distances(space):
        unit = np.abs(space.points).max() or 1.0
        centred = space.points / unit
        centred -= centred.mean(axis=0)
        squares = centred @ centred.T
        lengths = squares.diagonal().copy()
        squares *= -2
        squares += np.add.outer(lengths, lengths)
        if np.count_nonzero(squares <= NEAR * squares.max()) == space.size:
            return np.sqrt(squares, out=squares) * (unit * space.unit)
    return space.distances(np.arange(space.size))
