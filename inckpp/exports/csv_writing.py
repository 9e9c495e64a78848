"""Write rows as CSV that a spreadsheet opens safely."""

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from inckpp.reading.table import Table

FORMULA = r"^\s*[=+\-@]"
# What starts like a formula but is only a signed amount, or dashes that stand for a blank.
HARMLESS = r"^\s*([+-]\s?\p{Sc}?[\d.,'’\p{Zs}]*\d\.?([eE][+-]?\d+)?\s?[%\p{Sc}]?|-+)\s*$"


def write_csv(frame: pd.DataFrame, table: Table) -> bytes:
    """UTF-8. A table that came with semicolons goes back with them."""
    separator = ";" if table.setting("separator") == ";" else ","
    decimal_comma = separator == ";" and table.setting("decimal") == ","
    fields = []
    for name, column in frame.items():
        cells = as_text(column)
        if decimal_comma and column.dtype.kind == "f":
            cells = pc.replace_substring(cells, ".", ",")
        cells = pa.concat_arrays([pa.array([str(name)], cells.type), cells])
        fields.append(_as_fields(cells, separator))
    lines = pc.binary_join_element_wise(*fields, pa.scalar(separator, pa.large_string()))
    text = "\n".join([*lines.to_pylist(), ""])
    # Without the mark Excel takes UTF-8 for a code page; ASCII needs none.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def as_text(column: pd.Series, blank: str | None = "") -> pa.Array:
    if column.dtype.kind in "iuf":
        cells = pa.array(column, from_pandas=True)
    else:  # pandas 2 would spell a blank as "nan".
        cells = pa.array(column.astype(str).where(column.notna()), pa.large_string(), from_pandas=True)
    if isinstance(cells, pa.ChunkedArray):
        cells = cells.combine_chunks()
    cells = cells.cast(pa.large_string())
    return cells if blank is None else cells.fill_null(blank)


def _as_fields(cells: pa.Array, separator: str) -> pa.Array:
    """CSV has no types, so only a leading apostrophe stops a spreadsheet from running a cell."""
    formulas = pc.match_substring_regex(cells, FORMULA)
    if formulas.true_count:
        formulas = pc.and_not(formulas, pc.match_substring_regex(cells, HARMLESS))
        cells = pc.if_else(formulas, pc.utf8_replace_slice(cells, 0, 0, "'"), cells)
    # The other separators too, lest a spreadsheet split there and find a formula behind them.
    special = pc.match_substring_regex(cells, '["\r\n\t;]' if separator == ";" else '["\r\n\t;,]')
    if special.true_count:
        quote, nothing = pa.scalar('"', cells.type), pa.scalar("", cells.type)
        escaped = pc.binary_join_element_wise(quote, pc.replace_substring(cells, '"', '""'), quote, nothing)
        cells = pc.if_else(special, escaped, cells)
    return cells
