"""The points of a table of numbers, categories and blanks, for Gower's distance."""

from numbers import Number
from typing import Any

import numpy as np
import pandas as pd

from inckpp.engine.distances import Floats, Rows
from inckpp.engine.space import Encoding, writable
from inckpp.errors import InputError
from inckpp.inputs.tables import as_numbers, name_row, refuse_non_finite

# A medoid's blank must cost something, or a row with one answer would be at distance 0 from many others.
# With this share of complete rows there are enough medoids to choose from, so a medoid's blank can count as
# the worst. With fewer, all medoids have some, and such a charge would drown out the values that they have.
# A blank then costs what a value drawn at random from its column would.
ENOUGH_COMPLETE = 0.1
WORST = (np.array([0.0, 1.0]), np.ones(2))
KNOTS = np.linspace(0, 1, 33)  # A mean gap is convex and smooth enough to interpolate between these.


def fit_mixed(encoding: Encoding, X: Any, weights: Floats | None) -> Floats:
    """Learn the columns' kinds and ranges into `encoding`, and return the points of X."""
    for column, (_, cells) in enumerate(_as_frame(X).items()):
        if _is_text_array(X) and _spells_numbers(cells):
            continue
        if isinstance(cells.dtype, pd.CategoricalDtype) and cells.cat.ordered:
            encoding.levels[column] = {name: rank for rank, name in enumerate(cells.cat.categories.tolist())}
        elif (cells.infer_objects() if cells.dtype == object else cells).dtype.kind not in "iufcmM":
            names = _factorize(cells)[1]
            if isinstance(cells.dtype, pd.CategoricalDtype) or not (names and all(map(_is_number, names))):
                encoding.categories[column] = {name: code for code, name in enumerate(names)}
    values, unordered = _numbers(encoding, X), list(encoding.categories)
    origin = np.fmin.reduce(values)
    half_ranges = np.fmax.reduce(values) / 2 - origin / 2
    half_ranges[half_ranges == 0] = 0.5
    origin[unordered], half_ranges[unordered] = 0.0, 0.5
    encoding.origin, encoding.half_ranges = origin, half_ranges
    points = _scaled(encoding, X, values)
    if (blank := np.isnan(points)).any():
        complete = ~blank[:, ~blank.all(axis=0)].any(axis=1)
        weights = np.ones(len(points)) if weights is None else weights
        if weights[complete].sum() >= ENOUGH_COMPLETE * weights.sum():
            encoding.blank_gaps = [WORST] * points.shape[1]
        else:
            encoding.blank_gaps = [
                _mean_gaps(x[has], weights[has]) for x, has in zip(points.T, ~blank.T, strict=True)
            ]
    return points


def mixed_points(encoding: Encoding, X: Any) -> Floats:
    return _scaled(encoding, X, _numbers(encoding, X))


def _mean_gaps(known: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """Some values, and each one's mean gap to the `known` values of its column."""
    if len(known) == 0:
        return WORST
    shares = weights / weights.sum()
    if known.max() > 1:  # Category codes
        gaps = 1 - np.bincount(known.astype(np.int64), shares)
        return np.arange(-1.0, len(gaps)), np.r_[1, gaps.clip(0)]
    return np.r_[-1, KNOTS, 2], np.r_[1, [np.abs(known - knot) @ shares for knot in KNOTS], 1]


def _is_text_array(X: Any) -> bool:
    """NumPy turns a list that mixes numbers and text into text throughout, and a blank into "nan"."""
    return isinstance(X, np.ndarray) and X.dtype.kind in "UST"


def _as_frame(X: Any) -> pd.DataFrame:
    if not _is_text_array(X):
        return pd.DataFrame(X)
    cells = (X.astype(str) if X.dtype.kind == "S" else X).astype(object)
    return pd.DataFrame(np.where(cells == "nan", None, cells), dtype=object)


def _spells_numbers(cells: pd.Series) -> bool:
    return bool(pd.to_numeric(cells.dropna(), errors="coerce").notna().all())


def _is_number(cell: Any) -> bool:
    return isinstance(cell, Number) and not isinstance(cell, bool)


def _factorize(cells: pd.Series) -> tuple[Rows, list[Any]]:
    try:
        places, names = pd.factorize(cells)
    except TypeError:
        raise InputError(f"Column {cells.name} holds lists or the like. Give one value a cell.") from None
    return places, list(names.tolist())


def _codes(names: list[Any], known: dict[Any, int]) -> list[int]:
    """The categories' codes. An unseen one gets -1, which differs from every known one."""
    if all(name in known for name in names):
        return [known[name] for name in names]

    # A batch of codes such as "10" arrives as numbers if none of them has a letter.
    def spelt(name: Any) -> str:
        return str(name).removesuffix(".0") if isinstance(name, float) else str(name)

    by_spelling = {spelt(name): code for name, code in known.items()}
    return [known.get(name, by_spelling.get(spelt(name), -1)) for name in names]


def _numbers(encoding: Encoding, X: Any) -> Floats:
    if coded := encoding.categories | encoding.levels:
        frame, values = _as_frame(X), np.empty(X.shape)
        numeric = [column for column in range(X.shape[1]) if column not in coded]
        values[:, numeric] = as_numbers(frame.take(numeric, axis=1))
        for column, known in coded.items():
            places, names = _factorize(frame.iloc[:, column])
            values[:, column] = np.array([*_codes(names, known), np.nan])[places]  # A blank is place -1.
    else:
        values = as_numbers(X)
    refuse_non_finite(X, values, blanks_allowed=True)
    return values


def _scaled(encoding: Encoding, X: Any, values: Floats) -> Floats:
    assert encoding.origin is not None and encoding.half_ranges is not None
    points = (values / 2 - encoding.origin / 2) / encoding.half_ranges
    for column in encoding.levels:
        points[values[:, column] < 0, column] = -1.0  # An unseen level is a whole range from all others.
    if encoding.column_weights is not None:
        points[:, encoding.column_weights == 0] = np.nan
    empty = np.isnan(points).all(axis=1)
    if empty.any():
        raise InputError(f"All values in {name_row(X, int(empty.argmax()))} are blank. Leave it out.")
    return writable(points)
