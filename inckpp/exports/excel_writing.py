"""Write rows as a workbook, a batch at a time. What Excel cannot hold as a value goes in as text.

A cell's *content* is its XML after the address, such as `><v>1.5</v>`. A blank cell has none.
"""

import datetime as dt
import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any
from xml.sax.saxutils import escape

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from inckpp.errors import InputError
from inckpp.exports.csv_writing import as_text
from inckpp.exports.workbook_file import TIME_FORMATS, Sheet, column_letters, workbook_file
from inckpp.reading.table import Table
from inckpp.reading.values.amounts import PLAIN
from inckpp.reading.values.columns import unique_names

EXCEL_ROWS, EXCEL_COLUMNS = 1_048_576, 16_384
EXCEL_DIGITS = 15
CELL_LENGTH = 32_767  # in UTF-16, where an emoji counts twice
PIECE_LENGTH = 16_000
LONG_CELLS = "Long cells"
CELLS_IN_A_BATCH = 200_000  # about 10 MB of XML
FEWEST_ROWS_IN_A_BATCH = 1_000  # or a wide table would spend its time on the calls for each column

TEXT = pa.large_string()
NUMBER_START, BOOLEAN_START, VALUE_END = "><v>", ' t="b"><v>', "</v>"
TEXT_START, TEXT_END = ' t="inlineStr"><is><t xml:space="preserve">', "</t></is>"
# What XML cannot hold is spelt as _x000B_, and so is the underscore of text that already looks like that.
UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
NEEDS_ESCAPING = r"[\x00-\x08\x0b-\x1f&<>\x{fffe}\x{ffff}]|_x"


def check_fits_excel(rows: int, columns: int = 0) -> None:
    """Refuse a table that no sheet can hold. Call it before long work whose result is to be a workbook."""
    if rows >= EXCEL_ROWS:
        raise InputError(f"An Excel sheet holds {EXCEL_ROWS - 1:,} rows under its header. Save as CSV.")
    if columns > EXCEL_COLUMNS:
        raise InputError(f"An Excel sheet holds {EXCEL_COLUMNS:,} columns. Save as CSV.")


def write_excel(
    frame: pd.DataFrame,
    table: Table | None = None,
    progress: Callable[[float], object] | None = None,
    more_sheets: Mapping[str, pd.DataFrame] | None = None,
) -> bytes:
    """If `frame` begins with the original columns of a `table`, their bare numbers become numbers.

    `progress` is called several times a second with the fraction done, and may raise to stop the work.
    """
    check_fits_excel(*frame.shape)
    as_read = []
    if table is not None:
        # Only in a matrix are the columns as read in another order than those as typed.
        names = unique_names(list(table.original.columns)) if table.is_matrix else table.frame.columns
        as_read = [table.frame[name] for name in names[: table.original.shape[1]]]

    def sheets() -> Iterator[Sheet]:
        writer = _RowWriter(progress or (lambda fraction: None))
        widths = [min(max(len(str(header)) + 2, 12), 40) for header in frame.columns]
        yield Sheet("Clusters", widths, len(frame) + 1, writer.rows(frame, as_read), has_header=True)
        for name, other in (more_sheets or {}).items():
            widths = [_width(str(header), column) for header, column in other.items()]
            yield Sheet(
                name, widths, len(other) + 1, _RowWriter(lambda _: None).rows(other, []), has_header=True
            )
        if pieces := writer.long_cell_pieces:
            rows = (
                _row(number, [_text(address), _text(piece)])
                for number, (address, piece) in enumerate(pieces, 1)
            )
            yield Sheet(LONG_CELLS, [12, 40], len(pieces), rows)

    return workbook_file(sheets)


def _width(header: str, column: pd.Series) -> int:
    """In letters, for a sheet that is read and not only filtered."""
    return min(max(len(str(cell)) for cell in (header, *column.iloc[:100])) + 2, 60)


class _RowWriter:
    """Makes the rows' XML, and keeps the text that is too long for a cell for another sheet."""

    def __init__(self, progress: Callable[[float], object]) -> None:
        self.progress = progress
        self.long_cell_pieces: list[tuple[str, str]] = []

    def rows(self, frame: pd.DataFrame, as_read: Sequence[pd.Series]) -> Iterator[bytes]:
        columns = [column for _, column in frame.items()]
        letters = [column_letters(position) for position in range(len(columns))]
        yield _row(1, [self._content(str(name), f"{letters[i]}1") for i, name in enumerate(frame.columns)])
        batch_size = max(CELLS_IN_A_BATCH // len(columns), FEWEST_ROWS_IN_A_BATCH)
        for start in range(0, len(frame), batch_size):
            batch = slice(start, min(start + batch_size, len(frame)))
            row_numbers = pa.array(np.arange(batch.start, batch.stop) + 2).cast(TEXT)
            cells = []
            for position, column in enumerate(columns):
                self.progress((start + len(row_numbers) * position / len(columns)) / len(frame))
                addresses = _joined(letters[position], row_numbers)
                read = as_read[position].iloc[batch] if position < len(as_read) else None
                contents = self._contents(column.iloc[batch], read, addresses)
                cells.append(_joined('<c r="', addresses, '"', contents, "</c>").fill_null(""))
            rows = _joined('<row r="', row_numbers, '">', *cells, "</row>")
            yield "".join(rows.to_pylist()).encode()
        self.progress(1.0)

    def _contents(self, column: pd.Series, read: pd.Series | None, addresses: pa.Array) -> pa.Array:
        """Whole columns of plain numbers and text are written at once, and the other cells one by one."""
        if column.dtype.kind == "b":
            return _joined(BOOLEAN_START, as_text(column.astype("Int8"), blank=None), VALUE_END)
        if column.dtype.kind in "iuf":
            contents = _number_contents(column)
        elif pd.api.types.infer_dtype(column) == "string":
            contents = _text_contents(column, read)
        else:
            contents = pa.nulls(len(column), TEXT)
        remaining = contents.is_null().to_numpy(zero_copy_only=False) & column.notna().to_numpy()
        if not remaining.any():
            return contents
        cells = zip(column[remaining].astype(object), addresses.filter(remaining).to_pylist(), strict=True)
        found = [self._content(cell, address) for cell, address in cells]
        return pc.replace_with_mask(contents, pa.array(remaining), pa.array(found, TEXT))

    def _content(self, cell: Any, address: str) -> str | None:
        if isinstance(cell, bool):
            return f"{BOOLEAN_START}{int(cell)}{VALUE_END}"
        if _fits_as_number(cell):
            return f"{NUMBER_START}{cell}{VALUE_END}"
        if _fits_as_time(cell):
            style = next(number for number, kind in enumerate(TIME_FORMATS, 1) if isinstance(cell, kind))
            return f' s="{style}"{NUMBER_START}{_days(cell)}{VALUE_END}'
        text = str(cell)
        if len(text.encode("utf-16-le", "surrogatepass")) > 2 * CELL_LENGTH:
            starts = range(0, len(text), PIECE_LENGTH)
            self.long_cell_pieces += [(address, text[start : start + PIECE_LENGTH]) for start in starts]
            text = (
                f'[Too long for one cell: see {address} on the sheet "{LONG_CELLS}".] {text[:PIECE_LENGTH]}…'
            )
        return _text(text)


def _number_contents(column: pd.Series) -> pa.Array:
    """Null for infinities, and for whole numbers that may have more digits than Excel keeps."""
    limit = math.inf if column.dtype.kind == "f" else 10**EXCEL_DIGITS
    fits = np.abs(column.to_numpy(np.float64, na_value=np.nan)) < limit
    return pc.if_else(fits, _joined(NUMBER_START, as_text(column), VALUE_END), None)


def _text_contents(typed: pd.Series, read: pd.Series | None) -> pa.Array:
    """Null for text that needs a closer look. Bare numbers become numbers; 007, 12% and $5 stay as typed."""
    text = as_text(typed, blank=None)
    length = pc.binary_length(text)
    usual_length = pc.and_(pc.greater(length, 0), pc.less_equal(length, CELL_LENGTH))
    plain = pc.and_not(usual_length, pc.match_substring_regex(text, NEEDS_ESCAPING))
    contents = pc.if_else(plain, _joined(TEXT_START, text, TEXT_END), None)
    if read is None or read.dtype.kind not in "if":
        return contents
    trimmed = pc.ascii_trim_whitespace(text)
    too_long = pc.match_substring_regex(trimmed, rf"^[-+]?\d{{{EXCEL_DIGITS + 1},}}$")
    bare = pc.and_not(pc.match_substring_regex(trimmed, PLAIN), too_long)
    return pc.coalesce(pc.if_else(bare, _number_contents(read), None), contents)


def _joined(*parts: str | pa.Array) -> pa.Array:
    """Null wherever a part is."""
    typed = [pa.scalar(part, TEXT) if isinstance(part, str) else part for part in (*parts, "")]
    return pc.binary_join_element_wise(*typed)


def _row(number: int, contents: Sequence[str | None]) -> bytes:
    cells = "".join(
        f'<c r="{column_letters(position)}{number}"{content}</c>'
        for position, content in enumerate(contents)
        if content
    )
    return f'<row r="{number}">{cells}</row>'.encode()


def _text(text: str) -> str | None:
    if not text:
        return None
    spelt = UNWRITABLE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)
    return TEXT_START + escape(spelt, {"\r": "&#13;"}) + TEXT_END


def _fits_as_number(cell: object) -> bool:
    if isinstance(cell, float):
        return math.isfinite(cell)
    if isinstance(cell, int | Decimal) and math.isfinite(Decimal(cell)):
        return Decimal(f"{cell:.{EXCEL_DIGITS}g}") == cell
    return False


def _fits_as_time(cell: object) -> bool:
    """Excel has no time zones, no dates before 1900 and no negative durations."""
    if isinstance(cell, dt.timedelta):
        return cell >= dt.timedelta(0)
    if isinstance(cell, dt.datetime | dt.time) and cell.utcoffset():
        return False
    return isinstance(cell, dt.time) or (isinstance(cell, dt.date) and cell.year >= 1900)


def _days(cell: dt.date | dt.time | dt.timedelta) -> float:
    """Excel counts time in days. Day 1 is 1 January 1900, and day 60 a 29 February that never was."""
    if isinstance(cell, dt.timedelta):
        return cell / dt.timedelta(days=1)
    days = 0.0
    if isinstance(cell, dt.date):
        days = cell.toordinal() - dt.date(1899, 12, 31).toordinal()
        if days >= 60:
            days += 1
    if isinstance(cell, dt.datetime | dt.time):
        days += (cell.hour * 3600 + cell.minute * 60 + cell.second + cell.microsecond / 1e6) / 86_400
    return days
