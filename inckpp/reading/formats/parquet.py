"""Parquet files, whose columns come with their types."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from inckpp.errors import InputError
from inckpp.reading import limits
from inckpp.reading.formats.nested import with_vectors_spread
from inckpp.reading.formats.typed import cells_of
from inckpp.reading.grid import Body, text_series
from inckpp.reading.log import Log

UNNAMED_INDEX = "__index_level_"


def read_parquet(content: bytes, log: Log) -> Body:
    pa.array(pd.PeriodIndex([], freq="D"))  # only now does pandas teach Arrow its periods and intervals
    try:
        table, index = _with_index_first(_read_within_limits(content))
        while any(pa.types.is_struct(field.type) for field in table.schema):
            table = table.flatten()
        headers = ["" if name.startswith(UNNAMED_INDEX) else name for name in table.column_names]
        series = [_series(column.combine_chunks()) for column in table.columns]
        columns = with_vectors_spread(list(zip(headers, series, strict=True)), log)
        cells = [cells_of(column) for _, column in columns]
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError, OverflowError):
        raise InputError("The Parquet file is damaged or cut short. Copy or save it again.") from None
    return Body(
        columns=cells,
        headers=[header for header, _ in columns],
        row_numbers=np.arange(1, len(table) + 1),
        index_columns=index,
    )


def _with_index_first(table: pa.Table) -> tuple[pa.Table, int]:
    """pandas stores its index last, or only as a range. Also gives the number of the index's columns."""
    try:
        index = []
        for level in (table.schema.pandas_metadata or {}).get("index_columns", []):
            if isinstance(level, str):
                index.append(level)
                continue
            numbers = range(level["start"], level["stop"], level["step"])
            name = f"{UNNAMED_INDEX}0__" if level["name"] is None else str(level["name"])
            only_counts = level["name"] is None and numbers == range(len(table))
            if len(numbers) == len(table) and not only_counts and name not in table.column_names:
                table = table.append_column(name, pa.array(numbers))
                index.append(name)
    except (AttributeError, KeyError, TypeError, ValueError):  # another program wrote the description
        index = []
    is_index = [name in index or name.startswith(UNNAMED_INDEX) for name in table.column_names]
    order = sorted(range(table.num_columns), key=lambda position: not is_index[position])
    return table.select(order), sum(is_index)


def _read_within_limits(content: bytes) -> pa.Table:
    metadata = pq.read_metadata(pa.BufferReader(content))
    limits.check_shape(metadata.num_rows, metadata.num_columns)
    groups = [metadata.row_group(group) for group in range(metadata.num_row_groups)]
    chunks = [group.column(column) for group in groups for column in range(group.num_columns)]
    limits.check_unpacked_size(sum(chunk.total_uncompressed_size for chunk in chunks))
    leaves = [metadata.schema.column(column) for column in range(metadata.num_columns)]
    widths = [max(leaf.length, 4) for leaf in leaves] * len(groups)
    limits.check_unpacked_size(
        sum(chunk.num_values * width for chunk, width in zip(chunks, widths, strict=True))
    )

    # One long text, stored once, can stand in every row: measure it before it is spelled out.
    categories = {
        field.name for field in metadata.schema.to_arrow_schema() if pa.types.is_dictionary(field.type)
    }
    texts = [
        leaf.path for leaf in leaves if leaf.physical_type == "BYTE_ARRAY" and leaf.path not in categories
    ]
    table = pq.ParquetFile(pa.BufferReader(content), read_dictionary=texts).read(use_threads=False)
    limits.check_unpacked_size(sum(_text_size(chunk) for column in table.columns for chunk in column.chunks))
    table.validate(full=True)
    return table


def _text_size(values: pa.Array) -> int:
    if pa.types.is_struct(values.type):
        return sum(map(_text_size, values.flatten()))
    if pa.types.is_nested(values.type):
        return _text_size(values.values)
    if pa.types.is_dictionary(values.type):
        return pc.sum(pc.binary_length(values.dictionary).take(values.indices)).as_py() or 0
    return 0


def _series(values: pa.Array) -> pd.Series:
    if pa.types.is_dictionary(values.type):
        if values.type.ordered:
            return values.to_pandas()
        values = values.dictionary_decode()
    kind = values.type
    if pa.types.is_string(kind) or pa.types.is_large_string(kind):
        return text_series(values.cast(pa.large_string()).fill_null(""))
    if isinstance(kind, pa.ExtensionType) or _is_list_of_floats(kind):
        return values.to_pandas()
    return pd.Series(values, dtype=pd.ArrowDtype(kind))


def _is_list_of_floats(kind: pa.DataType) -> bool:
    """As NumPy arrays, embeddings take far less time and memory than as lists."""
    is_list = pa.types.is_list(kind) or pa.types.is_large_list(kind) or pa.types.is_fixed_size_list(kind)
    return is_list and pa.types.is_floating(kind.value_type)
