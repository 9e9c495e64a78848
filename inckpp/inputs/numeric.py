"""The points of a table of numbers."""

import warnings
from typing import Any

import numpy as np
import pandas as pd

from inckpp.engine.distances import Floats
from inckpp.engine.metrics import Metric
from inckpp.engine.space import Encoding, writable
from inckpp.errors import InputError
from inckpp.inputs.tables import as_numbers, name_cell, name_row, refuse_non_finite


def unit_for(spread: float) -> float:
    """A power of two to divide by, so that fourth powers neither overflow nor vanish. That loses no bit."""
    return 1.0 if spread == 0 or 1e-30 < spread < 1e30 else float(np.ldexp(0.5, np.frexp(spread)[1]))


def fit_numeric(encoding: Encoding, X: Any) -> Floats:
    """Learn into `encoding` the unit in which the kernels can work, and return the points of X."""
    points = _embedded(encoding, X)
    if encoding.metric.formula.homogeneous:
        # The widest gap from the first row is within a factor of two of the widest range.
        with np.errstate(over="ignore"):
            gaps = points - points[0]
        unit = unit_for(min(max(gaps.max(), -gaps.min()), np.finfo(float).max))
        if unit != 1.0:
            encoding.unit *= unit
            encoding.origin = np.where(gaps.any(axis=0), 0.0, points[0])  # A constant must not overflow.
    return _in_unit(encoding, points)


def numeric_points(encoding: Encoding, X: Any) -> Floats:
    return _in_unit(encoding, _embedded(encoding, X))


def _in_unit(encoding: Encoding, points: Floats) -> Floats:
    if encoding.origin is not None:
        points = (points - encoding.origin) / (encoding.unit / encoding.metric.unit)
    return writable(points)


def _embedded(encoding: Encoding, X: Any) -> Floats:
    metric, weights, values = encoding.metric, encoding.column_weights, as_numbers(X)
    refuse_non_finite(X, values)
    if metric.coordinates:
        _check_coordinates(metric, X, values)
    if metric.embed is None:
        return values
    if weights is not None:
        values, weights = values[:, weights > 0], weights[weights > 0]
    with np.errstate(all="ignore"):
        points = metric.embed(values, weights)
    if points is values:
        return points
    defined = np.isfinite(points).all(axis=1)
    if not defined.all():
        raise InputError(
            f"The values in {name_row(X, int(defined.argmin()))} {metric.undefined} for the {metric.name} "
            "metric. Leave it out, or use another scaling or metric."
        )
    return points


def _check_coordinates(metric: Metric, X: Any, values: Floats) -> None:
    names = [coordinate.name for coordinate in metric.coordinates]
    wanted = f"The {metric.name} metric takes {len(names)} columns, {' and then '.join(names)}, unscaled"
    if values.shape[1] != len(names):
        raise InputError(f"{wanted}, but there are {values.shape[1]}.")
    # Columns in the wrong order are often within range, so only their names can tell.
    given = [str(name).lower()[:3] for name in X.columns] if isinstance(X, pd.DataFrame) else []
    if any(
        start != name[:3] and start in {one[:3] for one in names}
        for start, name in zip(given, names, strict=False)
    ):
        raise InputError(f"{wanted}, but these are {' and '.join(map(str, X.columns))}. Change their order.")
    for column, (name, lowest, highest) in enumerate(metric.coordinates):
        outside = (values[:, column] < lowest) | (values[:, column] > highest)
        if outside.any():
            row = int(outside.argmax())
            raise InputError(
                f"{wanted}. A {name} lies between {lowest:g} and {highest:g}, but "
                f"{name_cell(X, row, column)} holds {values[row, column]:g}."
            )
    # In degrees this is open sea, off West Africa.
    if values.any() and (np.abs(values) <= (np.pi / 2, 2 * np.pi)).all():
        warnings.warn(
            f"These coordinates look like radians, but the {metric.name} metric takes degrees and gives km. "
            "Convert them with numpy.degrees.",
            stacklevel=2,
        )
