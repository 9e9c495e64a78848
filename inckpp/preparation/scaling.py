"""Bring columns to a common scale."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Scale:
    """A value x becomes (x / 2**exponent − centre) / spread."""

    # Dividing by a power of two is exact, and keeps ranges and squares of 1e±300 representable.
    exponent: int = 0
    centre: float = 0.0
    spread: float = 1.0


def scaled(points: np.ndarray, scales: Sequence[Scale]) -> np.ndarray:
    points = np.ldexp(points, np.array([-scale.exponent for scale in scales], dtype=np.int32))
    points -= [scale.centre for scale in scales]
    points /= [scale.spread for scale in scales]
    return points


def fit_scales(points: np.ndarray, scaling: str, shared: Sequence[Sequence[int]] = ()) -> list[Scale]:
    """For an (n, d) array with NaN for blanks. Each list of columns in `shared` gets one scale."""
    if scaling == "none":
        return [Scale()] * points.shape[1]
    lowest, highest = np.fmin.reduce(points), np.fmax.reduce(points)
    for columns in map(list, shared):
        lowest[columns], highest[columns] = lowest[columns].min(), highest[columns].max()
    exponents = np.frexp(np.maximum(highest, -lowest))[1]
    lowest = np.ldexp(lowest, -exponents)
    extent = np.ldexp(highest, -exponents) - lowest
    if scaling == "standard":
        points = np.ldexp(points, -exponents)
        centre, spread = np.nanmean(points, axis=0), np.nanstd(points, axis=0)
    elif scaling == "robust":
        lower, centre, upper = np.nanpercentile(np.ldexp(points, -exponents), [25, 50, 75], axis=0)
        # Equal quartiles would leave a mostly constant column in its own units, to swamp the rest.
        spread = np.where(upper > lower, upper - lower, extent)
    else:
        centre, spread = lowest, extent
    varies = extent > 0
    centres, spreads = np.where(varies, centre, lowest), np.where(varies, spread, 1)
    return list(
        map(Scale, map(int, exponents), map(float, np.asarray(centres)), map(float, np.asarray(spreads)))
    )
