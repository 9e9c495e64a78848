"""Parquet files, whose columns come with their types."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from inckpp.errors import InputError
from inckpp.reading import limits
from inckpp.reading.formats.typed import cells_of
from inckpp.reading.grid import Body, Cells


def read_parquet(content: bytes) -> Body:
    pa.array(pd.PeriodIndex([], freq="D"))  # only now does pandas teach Arrow its periods and intervals
    try:
        table = _read_within_limits(content)
        columns = [_cells(column.combine_chunks()) for column in table.columns]
        headers = ["" if name.startswith("__index_level_") else name for name in table.column_names]
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError, OverflowError):
        raise InputError("The Parquet file is damaged or cut short. Copy or save it again.") from None
    # pandas stores its index last; it belongs in front, where row names are looked for.
    order = sorted(range(len(headers)), key=lambda position: headers[position] != "")
    return Body([columns[i] for i in order], [headers[i] for i in order], np.arange(1, len(table) + 1))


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


def _cells(values: pa.Array) -> Cells:
    if pa.types.is_dictionary(values.type):
        if values.type.ordered:
            return cells_of(values.to_pandas())
        values = values.dictionary_decode()
    kind = values.type
    if pa.types.is_string(kind) or pa.types.is_large_string(kind):
        return Cells(values.cast(pa.large_string()).fill_null(""))
    if isinstance(kind, pa.ExtensionType):
        return cells_of(values.to_pandas())
    return cells_of(pd.Series(values, dtype=pd.ArrowDtype(kind)))
