"""What each metric is and allows. What a record does not declare is not assumed."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from inckpp.engine import formulas
from inckpp.engine.distances import Floats
from inckpp.engine.formulas import Formula

EARTH_RADIUS_KM = 6371.0  # The mean radius.


class Coordinate(NamedTuple):
    name: str
    lowest: float
    highest: float


@dataclass(frozen=True)
class Metric:
    """A metric has either `pairwise`, which fills a matrix, or a compiled `formula`, which needs none."""

    name: str
    title: str
    formula: Formula = formulas.FROM_MATRIX
    pairwise: Callable[[Floats, Floats], Floats] | None = None  # (m, d) and (n, d) rows to (m, n) distances.
    # Rows, and the columns' weights or None, to the points that the formula takes. NaN marks a row with none.
    embed: Callable[[Floats, Floats | None], Floats] | None = None
    undefined: str = "are too large to weigh"  # Why a row has none. It follows "The values in row 3".
    coordinates: tuple[Coordinate, ...] = ()  # The columns that it takes, if they are fixed.
    unit: float = 1.0  # What the formula's 1 is worth.
    takes_column_weights: bool = False  # A weight of 3 is worth the column three times over.
    is_matrix: bool = False  # The input is the distances themselves.
    has_coordinates: bool = False  # A space's points are coordinates, which PCA can draw.
    is_angular: bool = False  # Only a point's direction counts.
    is_geographic: bool = False  # Rows are places, as latitude and longitude.
    compares_shapes: bool = False  # A row is a series, whose shape scaling the columns would change.
    takes_counts: bool = False  # A 0 means "none", so columns must not be centred, scaled or transformed.

    @property
    def is_euclidean(self) -> bool:
        """Straight lines between a space's points are the distances."""
        return self.formula.is_l2

    @property
    def takes_mixed(self) -> bool:
        """It takes text and blanks, and scales each column itself."""
        return self.formula.averages


def _times_weights(rows: Floats, weights: Floats | None) -> Floats:
    return rows if weights is None else rows * weights


def _times_roots(rows: Floats, weights: Floats | None) -> Floats:
    return rows if weights is None else rows * np.sqrt(weights)


def _presences(rows: Floats, weights: Floats | None) -> Floats:
    return _counts((rows != 0).astype(np.float64), weights)


def _counts(rows: Floats, weights: Floats | None) -> Floats:
    rows = _times_weights(rows, weights)
    can_be_added = np.isfinite(4 * np.abs(rows).sum(axis=1, keepdims=True))  # A kernel adds up to four rows.
    return rows if can_be_added.all() else np.where(can_be_added, rows, np.nan)


def _directions(rows: Floats, weights: Floats | None) -> Floats:
    if weights is not None:
        rows = _directions(rows, None) * np.sqrt(weights)
    rows = rows / np.abs(rows).max(axis=1, keepdims=True)  # So that no square overflows or vanishes.
    rows /= np.linalg.norm(rows, axis=1, keepdims=True)
    return rows


def _directions_about_mean(rows: Floats, weights: Floats | None) -> Floats:
    """Pearson's r is the cosine between centred rows."""
    rows = _directions(rows / 2 - rows[:, :1] / 2, None)  # A constant row becomes exactly 0 on the way.
    return _directions(rows - np.average(rows, axis=1, weights=weights, keepdims=True), weights)


def _on_unit_sphere(rows: Floats, weights: Floats | None) -> Floats:
    # These are exact at right angles, so that a pole, or a place on the date line, is one point.
    from scipy.special import cosdg, sindg

    latitude, longitude = rows[:, 0], np.where(rows[:, 1] > 180, rows[:, 1] - 360, rows[:, 1])
    ring = cosdg(latitude)
    return np.column_stack((ring * cosdg(longitude), ring * sindg(longitude), sindg(latitude)))


METRICS = {
    metric.name: metric
    for metric in (
        Metric(
            "euclidean",
            "Euclidean",
            formulas.STRAIGHT_LINE,
            embed=_times_roots,
            takes_column_weights=True,
            has_coordinates=True,
        ),
        Metric(
            "manhattan",
            "Manhattan",
            formulas.CITY_BLOCK,
            embed=_times_weights,
            takes_column_weights=True,
            has_coordinates=True,
        ),
        Metric(
            "cosine",
            "Cosine",
            formulas.HALF_SQUARED_CHORD,
            embed=_directions,
            undefined="are zero, so it has no direction",
            takes_column_weights=True,
            has_coordinates=True,
            is_angular=True,
        ),
        Metric(
            "correlation",
            "Correlation",
            formulas.HALF_SQUARED_CHORD,
            embed=_directions_about_mean,
            undefined="are all equal, so it has no shape",
            compares_shapes=True,
            takes_column_weights=True,
            has_coordinates=True,
            is_angular=True,
        ),
        Metric(
            "haversine",
            "Haversine",
            formulas.GREAT_CIRCLE,
            embed=_on_unit_sphere,
            coordinates=(Coordinate("latitude", -90, 90), Coordinate("longitude", -180, 360)),
            unit=EARTH_RADIUS_KM,
            is_geographic=True,
            has_coordinates=True,
        ),
        Metric("gower", "Gower", formulas.MEAN_OF_GAPS, takes_column_weights=True),
        Metric(
            "jaccard",
            "Jaccard",
            formulas.SHARE_OF_UNION,
            embed=_presences,
            takes_column_weights=True,
            takes_counts=True,
        ),
        Metric(
            "braycurtis",
            "Bray-Curtis",
            formulas.SHARE_OF_SUM,
            embed=_counts,
            undefined="are too large to add up",
            takes_column_weights=True,
            takes_counts=True,
        ),
        Metric("precomputed", "Precomputed", is_matrix=True),
    )
}
