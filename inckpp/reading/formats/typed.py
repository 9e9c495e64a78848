"""Columns that come with their types: a DataFrame's, a workbook's or a Parquet file's."""

from collections.abc import Mapping
from contextlib import suppress
from datetime import timedelta
from decimal import Decimal
from functools import lru_cache
from numbers import Integral, Real
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from inckpp.errors import InputError
from inckpp.reading import limits
from inckpp.reading.formats.nested import with_vectors_spread
from inckpp.reading.grid import EXACT_INTEGERS, Body, Cells
from inckpp.reading.log import Log


@lru_cache(maxsize=1)
def no_text(length: int) -> pa.Array:
    """Shared by all of a table's columns of stored numbers."""
    return pa.repeat(pa.scalar("", pa.large_string()), length)


def body_of(source: Any, log: Log) -> Body:
    """The cells of any library's DataFrame, or of an array. An index that says something comes first."""
    frame, has_header = _as_pandas(source)
    limits.check_shape(*frame.shape)
    if not frame.size:
        raise InputError(f"The table has {len(frame):,} rows and {frame.shape[1]:,} columns, so no data.")
    headers = [_header(name) if has_header else "" for name in frame.columns]
    index = []
    for level in map(frame.index.get_level_values, range(frame.index.nlevels)):
        # Unnamed whole numbers are only what filtering or sorting left of the row numbers.
        if (level.name is not None or level.dtype.kind not in "iu") and _header(level.name) not in headers:
            index.append(pd.Series(level))
    unnamed = "" if "index" in headers else "index"
    columns = [(header, column) for header, (_, column) in zip(headers, frame.items(), strict=True)]
    columns = [
        *((unnamed if level.name is None else _header(level.name), level) for level in index),
        *(with_vectors_spread(columns, log) if has_header else columns),
    ]
    return Body(
        columns=[cells_of(column) for _, column in columns],
        headers=[header for header, _ in columns],
        row_numbers=np.arange(1, len(frame) + 1),
        has_header=has_header,
        index_columns=len(index),
    )


def _as_pandas(source: Any) -> tuple[pd.DataFrame, bool]:
    """The frame, and whether its columns have names."""
    if isinstance(source, pd.DataFrame | pd.Series):
        return pd.DataFrame(source), True
    import narwhals

    other = narwhals.from_native(source, pass_through=True, allow_series=True)
    if isinstance(other, narwhals.DataFrame | narwhals.LazyFrame | narwhals.Series):
        eager = other.collect() if isinstance(other, narwhals.LazyFrame) else other
        return pd.DataFrame(eager.to_pandas()), True
    try:
        if (
            isinstance(source, list)
            and len({len(row) for row in source if isinstance(row, list | tuple)}) > 1
        ):
            raise ValueError("rows of several lengths")
        frame = pd.DataFrame(
            source if isinstance(source, Mapping | list | np.ndarray) else np.asarray(source)
        )
    except (TypeError, ValueError):
        raise InputError(
            f"This {type(source).__name__} is not a table. "
            "Give a DataFrame, or a dense array with two dimensions, whose rows are equally long."
        ) from None
    return frame, not isinstance(frame.columns, pd.RangeIndex)


def _header(name: object) -> str:
    return _as_typed(" ".join(filter(None, map(str, name))) if isinstance(name, tuple) else str(name))


def cells_of(column: pd.Series) -> Cells:
    column = column.reset_index(drop=True)
    dtype = column.dtype
    if isinstance(dtype, pd.CategoricalDtype):
        labels = cells_of(pd.Series(dtype.categories)).shown()
        codes = column.cat.codes.to_numpy()
        return Cells(labels.take(pa.array(codes, mask=codes < 0)).fill_null(""), stored=column, kind="text")
    if dtype.kind in "iuf":
        is_numpy = isinstance(dtype, np.dtype)
        numbers = np.array(column.to_numpy() if is_numpy else column.to_numpy(float, na_value=np.nan), float)
        if dtype.kind == "f" or not (np.abs(numbers) >= EXACT_INTEGERS).any():
            return Cells(no_text(len(column)), numbers, column)
    is_date = dtype.kind == "M" or isinstance(dtype, pd.PeriodDtype)
    if is_date or dtype.kind == "b" or isinstance(dtype, pd.StringDtype):
        words = column if isinstance(dtype, pd.StringDtype) else column.astype(str).where(column.notna())
        text = pa.chunked_array(pa.array(words, pa.large_string(), from_pandas=True)).combine_chunks()
        return Cells(text.fill_null(""), stored=column, kind="date" if is_date else None)
    if dtype.kind == "O" and pd.api.types.infer_dtype(column) == "string":  # how pandas 2 holds text
        with suppress(UnicodeError, pa.ArrowException):
            text = pa.chunked_array(pa.array(column, pa.large_string(), from_pandas=True)).combine_chunks()
            return Cells(text.fill_null(""), stored=column)
    return cells_of_objects(column.astype(object).where(column.notna(), None).to_numpy())


def cells_of_objects(values: np.ndarray) -> Cells:
    """Python's own values, of any mix of types."""
    types = set(map(type, values))
    numeric = {
        kind for kind in types if issubclass(kind, Real | Decimal) and kind not in (bool, np.timedelta64)
    }
    is_number = np.fromiter((type(cell) in numeric for cell in values), bool, len(values))
    if any(issubclass(kind, Integral) for kind in numeric):  # a float would change a long ID
        is_number[is_number] = [
            not isinstance(cell, Integral) or abs(int(cell)) < EXACT_INTEGERS for cell in values[is_number]
        ]
    words = np.full(len(values), "", dtype=object)
    words[~is_number] = list(map(_as_typed, values[~is_number]))
    return Cells(
        pa.array(words, pa.large_string()),
        np.where(is_number, values, np.nan).astype(float) if is_number.any() else None,
        None if types <= {float, int, str} else pd.Series(values, dtype=object),
        kind="text" if types & {list, tuple, set, dict, np.ndarray} else None,  # (5,) is no amount
    )


def _as_typed(cell: object) -> str:
    if isinstance(cell, timedelta | np.timedelta64):
        seconds = (cell if isinstance(cell, timedelta) else pd.Timedelta(cell)).total_seconds()
        minutes, rest = divmod(abs(seconds), 60)
        clock = f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{rest:09.6f}".rstrip("0").rstrip(".")
        return f"-{clock}" if seconds < 0 else clock
    text = "" if cell is None else str(cell)
    return text if text.isascii() else text.encode(errors="replace").decode()  # Arrow refuses lone surrogates
