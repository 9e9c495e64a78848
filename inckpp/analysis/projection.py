"""Flatten prepared data to the two or three axes of a map, and choose which rows to draw."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from inckpp.analysis.mds import CHUNK_ROWS, classical_mds, some_rows
from inckpp.analysis.profiles import has_order
from inckpp.engine import Space
from inckpp.errors import InputError
from inckpp.preparation import Prepared

# Pictures are drawn as SVG, which needs no WebGL. A browser redraws this many points in a moment.
DRAW_LIMIT = 5_000
ARROW_ROWS, MOST_ARROWS = 2_000, 5
WEAKEST_ARROW = 0.5  # below this correlation, a column's direction would mislead
PCA_CELLS = 5_000_000  # the axes of a larger table are found on a sample of its rows


@dataclass(frozen=True, eq=False)
class Projection:
    coordinates: np.ndarray  # (n, 2) or (n, 3)
    axis_titles: tuple[str, ...]
    note: str = ""
    to_scale: bool = True  # a unit is as long on one axis as on another
    faithful: bool = False  # distances on the map are the very ones that were clustered
    mixes_columns: bool = False  # each axis is a mixture, so the columns can be drawn as arrows
    x_unit: float = 1.0  # the length of one step of the x axis: a degree of longitude is a short one
    rows: np.ndarray | None = None  # the only rows that have a place, if not all do


@dataclass(frozen=True)
class Arrow:
    """The direction in which a column rises on a map. Its length is their correlation."""

    column: str
    x: float
    y: float


def project(data: Prepared, dimensions: int = 2, columns: Sequence[str] | None = None) -> Projection:
    """A map of the data: named columns in their own units, else the clustered space, flattened if need be."""
    if columns:
        return _drawable(_chosen_columns(data, columns))
    metric = data.space.metric
    if data.shape == "places":
        return place_map(data)
    if not metric.has_coordinates:
        return _drawable(_by_distances(data.space, dimensions))
    points = np.asarray(data.points, dtype=float)
    if points.shape[1] > dimensions:
        # The space's points have the columns' weights, and the centring that a correlation takes.
        points = data.space.points if data.recipe.weights or metric.compares_shapes else points
        return _drawable(_principal_components(points, dimensions, directions_only=metric.is_angular))
    suffix = "" if data.recipe.scaling == "none" else " (scaled)"
    titles = tuple(name + suffix for name in data.features)
    return _drawable(Projection(points, titles, faithful=metric.is_euclidean and not data.recipe.weights))


def arrows(data: Prepared, projection: Projection, columns: Sequence[str]) -> list[Arrow]:
    """Those of some features that the map shows best. Ranks are used, so logarithms make no difference."""
    if not projection.mixes_columns or projection.coordinates.shape[1] != 2:
        return []
    rows, found = some_rows(len(data.rows), ARROW_ROWS), []
    for name in columns:
        column = data.values[name].iloc[rows]
        known = column.notna().to_numpy()
        if not has_order(column) or column.nunique() < 2:
            continue
        ranks, spots = column[known].rank().to_numpy(dtype=float), projection.coordinates[rows[known]]
        ranks, spots = ranks - ranks.mean(), spots - spots.mean(axis=0)
        slope = np.linalg.lstsq(spots, ranks, rcond=1e-6)[0]
        if (fit := np.linalg.norm(spots @ slope) / np.linalg.norm(ranks)) >= WEAKEST_ARROW:
            found.append(Arrow(name, *(fit * slope / np.linalg.norm(slope))))
    return sorted(found, key=lambda arrow: -np.hypot(arrow.x, arrow.y))[:MOST_ARROWS]


def rows_to_draw(
    labels: np.ndarray, keep: Sequence[int] | np.ndarray = (), limit: int = DRAW_LIMIT
) -> np.ndarray:
    """About `limit` sorted rows, with all of `keep`. Every cluster gets some; the rest goes by size."""
    if len(labels) <= limit:
        return np.arange(len(labels))
    _, clusters, sizes = np.unique(labels, return_inverse=True, return_counts=True)
    least = np.minimum(sizes, limit // (4 * len(sizes)))
    quotas = least + (sizes - least) * (limit - least.sum()) / (sizes - least).sum()
    # The same lots for any labels, so that two clusterings of the same data show much the same points.
    lots = np.random.default_rng(0).random(len(labels))
    drawn = lots * sizes[clusters] < quotas[clusters]
    drawn[np.asarray(keep, dtype=int)] = True
    return np.flatnonzero(drawn)


def sample_note(drawn: int, total: int) -> str:
    if drawn >= total:
        return ""
    return (
        f"All {total:,} rows are clustered; {drawn:,} are drawn, small clusters and all medoids among them."
    )


def _chosen_columns(data: Prepared, columns: Sequence[str]) -> Projection:
    axes, notes = [], []
    for name in columns:
        if name not in data.features:
            raise InputError(f'"{name}" is not one of the features. Choose another column to draw.')
        column = data.values[name]
        if pd.api.types.is_numeric_dtype(column):
            axes.append(column.to_numpy(dtype=float))
        else:
            codes, _ = pd.factorize(column, sort=True)
            order = "their" if has_order(column) else "alphabetical"
            axes.append(np.where(codes < 0, np.nan, codes + _jitter(len(codes), seed=len(axes)) / 2))
            notes.append(f"The values of {name} are drawn as bands, in {order} order.")
    coordinates = np.column_stack(axes)
    if blank := int(np.isnan(coordinates).any(axis=1).sum()):
        notes.append(f"Not drawn, for a blank in these columns: {blank:,} of the rows.")
    to_scale = data.recipe.scaling == "none" and not data.space.metric.takes_mixed
    return Projection(coordinates, tuple(columns), " ".join(notes), to_scale)


def is_located(data: Prepared) -> bool:
    """Whether the rows have coordinates that did not form the clusters. A map is then the first picture."""
    place = data.recipe.place
    return bool(place) and all(name in data.descriptors for name in place) and data.shape == "table"


def place_map(data: Prepared) -> Projection:
    """An equirectangular map, true at the middle latitude. It may reach across the date line."""
    if data.shape == "places":  # the points have any blanks filled
        names, positions = data.features, np.asarray(data.points, dtype=float)
    else:
        names = data.recipe.place
        columns = [data.values[name] if name in data.values else data.descriptors[name] for name in names]
        positions = np.column_stack(columns).astype(float)
    latitudes, longitudes = positions.T
    is_known = ~np.isnan(positions).any(axis=1)
    if not is_known.any():
        raise InputError("No row has both a latitude and a longitude, so there is no map to draw.")
    longitudes = (longitudes + 180) % 360 - 180
    ordered = np.sort(longitudes[is_known])
    gaps = np.diff(ordered, prepend=ordered[-1] - 360)
    if gaps.max() > 180:  # places all round the world keep the familiar map
        longitudes = longitudes + 360 * (longitudes < ordered[gaps.argmax()])
    x_unit = max(float(np.cos(np.radians((np.nanmin(latitudes) + np.nanmax(latitudes)) / 2))), 0.01)
    note = "North is up, and proportions are true at the middle latitude."
    if is_located(data):
        note = f"The places did not form the clusters. {note}"
    if not is_known.all():
        note += f" Not drawn, for want of a position: {np.sum(~is_known):,} of the rows."
    return Projection(np.column_stack([longitudes * x_unit, latitudes]), names[::-1], note, x_unit=x_unit)


def _principal_components(points: np.ndarray, dimensions: int, directions_only: bool) -> Projection:
    from sklearn.decomposition import PCA

    # Squares of values near 1e300 or 1e-300 would leave the range of a float.
    unit = float(max(points.max(), -points.min())) or 1.0

    def shrunk(rows: np.ndarray) -> np.ndarray:
        if not directions_only:
            return rows / unit
        rows = rows / np.abs(rows).max(axis=1, keepdims=True)
        return rows / np.linalg.norm(rows, axis=1, keepdims=True)

    sample = shrunk(points[some_rows(len(points), PCA_CELLS // points.shape[1])])
    coordinates, shares = np.zeros((len(points), dimensions)), np.zeros(dimensions)
    if np.ptp(sample, axis=0).any():
        count, centre = min(dimensions, len(sample)), sample.mean(axis=0)
        # Centred here, since PCA's quickest solver loses a small spread about a large offset.
        pca = PCA(count, random_state=0).fit(sample - centre)
        shares[:count] = pca.explained_variance_ratio_
        for start in range(0, len(points), CHUNK_ROWS):
            chunk = slice(start, start + CHUNK_ROWS)
            coordinates[chunk, :count] = pca.transform(shrunk(points[chunk]) - centre)
    titles = tuple(f"PC{axis + 1} ({share:.0%} of variance)" for axis, share in enumerate(shares))
    note = (
        f"Drawn by principal component analysis (PCA), which shows {shares.sum():.0%} of the variance "
        f"in {points.shape[1]:,} dimensions."
    )
    return Projection(coordinates * (1 if directions_only else unit), titles, note, mixes_columns=True)


def _by_distances(space: Space, dimensions: int) -> Projection:
    coordinates, shares = classical_mds(space, dimensions)
    note = (
        "Drawn from the distances by multidimensional scaling (classical MDS), "
        f"which shows {shares.sum() or 1:.0%} of their structure."
    )
    return Projection(
        coordinates, tuple(f"MDS {axis + 1}" for axis in range(dimensions)), note, mixes_columns=True
    )


def _drawable(projection: Projection) -> Projection:
    """Give a lone axis a second one, and bring extreme values within what a browser's graphics can hold."""
    coordinates, titles = projection.coordinates, projection.axis_titles
    if coordinates.shape[1] == 1:
        spread = np.column_stack([coordinates, _jitter(len(coordinates))])
        note = "There is one column, so the points are spread up and down at random."
        return _drawable(Projection(spread, (*titles, ""), note, to_scale=False))
    largest = np.abs(np.nan_to_num(coordinates)).max(axis=0)
    if projection.to_scale:
        largest[:] = largest.max()
    powers = np.floor(np.log10(np.where(largest > 0, largest, 1))).clip(-300, 300).astype(int)
    powers[np.abs(powers) <= 15] = 0
    if not powers.any():
        return projection
    titles = tuple(f"{t} / 1e{power}" if power else t for t, power in zip(titles, powers, strict=True))
    return replace(projection, coordinates=coordinates / 10.0**powers, axis_titles=titles, faithful=False)


def _jitter(size: int, seed: int = 0) -> np.ndarray:
    return np.random.default_rng(seed).uniform(-0.5, 0.5, size)
