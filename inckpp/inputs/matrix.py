"""Checks of a distance matrix."""

import math
from typing import Any

import numpy as np
import pandas as pd

from inckpp.engine.distances import Floats
from inckpp.engine.space import read_only
from inckpp.engine.symmetry import extremes
from inckpp.engine.workers import Workers
from inckpp.errors import InputError
from inckpp.inputs.numeric import unit_for
from inckpp.inputs.tables import as_numbers, name_cell, refuse_non_finite

# Flaws below this share of the largest distance are rounding, which computed matrices often have.
TOLERANCE, SINGLE_PRECISION_TOLERANCE = 1e-6, 1e-3
# Entries this many times the next lower ones stand for "unreachable", and do not count as the largest.
HUGE = 1e4
# But lower ones under this, or this share of a largest below 1, may be the rounding between equal rows.
NEGLIGIBLE = 1e-3
ROWS_TO_JUDGE_BY = 256


def _tolerance(X: Any) -> float:
    dtypes = set(X.dtypes) if isinstance(X, pd.DataFrame) else {X.dtype}
    return SINGLE_PRECISION_TOLERANCE if np.dtype(np.float32) in dtypes else TOLERANCE


def _is_rounding(flaw: float, X: Any, matrix: Floats, largest: float) -> bool:
    tolerance, negligible = _tolerance(X), NEGLIGIBLE * min(max(largest, 0.0), 1.0)
    if flaw <= tolerance * negligible:
        return True
    if not flaw <= tolerance * largest < np.inf:
        return False
    step = math.ceil(len(matrix) / ROWS_TO_JUDGE_BY)
    sizes = np.abs(matrix[::step])
    sizes = np.append(np.sort(sizes[sizes > negligible]), largest)
    below_huge = sizes[:-1][sizes[1:] / HUGE > sizes[:-1]]
    return len(below_huge) == 0 or bool(flaw <= tolerance * below_huge[0])


def refuse_negative(X: Any, matrix: Floats) -> None:
    if not _is_rounding(-matrix.min(), X, matrix, matrix.max()):
        row, column = divmod(int(matrix.argmin()), matrix.shape[1])
        raise InputError(
            f"Negative values in data are not distances: {name_cell(X, row, column)} holds "
            f"{matrix[row, column]:g}. Correct that cell."
        )


def checked_matrix(X: Any, workers: Workers) -> tuple[Floats, float]:
    """The table X as a distance matrix for the kernels, and the unit of its entries."""
    values = as_numbers(X)
    if values.shape[0] != values.shape[1]:
        refuse_non_finite(X, values)
        raise InputError(
            f"A precomputed distance matrix must be square, but this one has {values.shape[0]} rows and "
            f"{values.shape[1]} columns. For a table of features, choose another metric."
        )
    matrix = read_only(values.T if values.flags.f_contiguous else values)
    least, greatest, skew = extremes(matrix, workers)
    diagonal = np.abs(matrix.diagonal())
    flaw = max(skew, -least, diagonal.max())
    if not _is_rounding(flaw, X, matrix, greatest):
        _refuse_flaws(X, values)
    unit = unit_for(greatest)
    if least < 0 or diagonal.any() or unit != 1.0:
        matrix = np.maximum(matrix, 0.0) / unit
        np.fill_diagonal(matrix, 0.0)
    return read_only(matrix), unit


def _refuse_flaws(X: Any, matrix: Floats) -> None:
    refuse_non_finite(X, matrix)
    refuse_negative(X, matrix)
    largest = matrix.max()
    row = int(matrix.diagonal().argmax())
    if not _is_rounding(matrix[row, row], X, matrix, largest):
        raise InputError(
            f"A point's distance to itself must be 0, but {name_cell(X, row, row)} holds "
            f"{matrix[row, row]:g}. If these are similarities, convert them to distances."
        )
    excess = matrix * (1 - _tolerance(X))  # A huge entry has rounding of its own size.
    excess -= matrix.T
    row, column = sorted(divmod(int(excess.argmax()), len(matrix)))
    if not _is_rounding(excess.max(), X, matrix, largest):
        raise InputError(
            f"The distance matrix is not symmetric: {name_cell(X, row, column)} holds "
            f"{matrix[row, column]:g}, but {name_cell(X, column, row)} holds {matrix[column, row]:g}. "
            "Make them equal."
        )
