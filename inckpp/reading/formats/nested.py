"""Give each part of a vector, such as a place's coordinates or a text's embedding, a column of its own."""

from numbers import Real

import numpy as np
import pandas as pd

from inckpp.reading import limits
from inckpp.reading.grid import EXACT_INTEGERS
from inckpp.reading.log import Log, Topic

Named = tuple[str, pd.Series]


def with_vectors_spread(columns: list[Named], log: Log) -> list[Named]:
    """The column `at`, of lists that are equally long, becomes `at.1`, `at.2` and so on."""
    spread: list[Named] = []
    width = len(columns)
    for name, column in columns:
        length = vector_length(column)
        if length and width + length - 1 > limits.MAX_COLUMNS:
            log.warn(Topic.VECTOR_TOO_LONG, name, length=length, limit=limits.MAX_COLUMNS)
            length = 0
        if not length:
            spread.append((name, column))
            continue
        width += length - 1
        limits.check_shape(len(column), width)
        parts = np.full((len(column), length), np.nan, order="F")
        parts[column.notna().to_numpy()] = np.array(column.dropna().tolist(), dtype=float)
        spread += [(f"{name}.{place}", pd.Series(part)) for place, part in enumerate(parts.T, start=1)]
    return spread


def vector_length(column: pd.Series) -> int:
    """0 unless every cell that is not blank holds the same number of numbers, and more than one."""
    if column.dtype.kind != "O" or isinstance(column.dtype, pd.StringDtype | pd.CategoricalDtype):
        return 0
    lengths = set()
    for cell in column:
        if _is_vector(cell):
            lengths.add(len(cell))
        elif pd.isna(cell) is not True:
            return 0
    return lengths.pop() if len(lengths) == 1 else 0


def _is_vector(cell: object) -> bool:
    if isinstance(cell, np.ndarray):
        return cell.ndim == 1 and len(cell) > 1 and cell.dtype.kind in "iuf"
    if not isinstance(cell, list | tuple) or len(cell) < 2:
        return False
    types = set(map(type, cell)) - {type(None)}
    are_numbers = bool(types) and all(issubclass(kind, Real) and kind is not bool for kind in types)
    # A float would change a long ID.
    return are_numbers and (int not in types or all(abs(part or 0) < EXACT_INTEGERS for part in cell))
