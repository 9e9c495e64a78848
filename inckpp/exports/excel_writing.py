"""Write rows as a workbook. What Excel cannot hold as a value goes in as text."""

import datetime as dt
import io
import math
from decimal import Decimal
from typing import Any, cast

import pandas as pd
import pyarrow.compute as pc
import xlsxwriter
from xlsxwriter.utility import xl_rowcol_to_cell

from inckpp.errors import InputError
from inckpp.exports.csv_writing import as_text
from inckpp.reading.cells import matches
from inckpp.reading.table import Table
from inckpp.reading.values.amounts import PLAIN
from inckpp.reading.values.columns import unique_names

EXCEL_ROWS = 1_048_576
EXCEL_DIGITS = 15
CELL_LENGTH = 32_767  # in UTF-16, where an emoji counts twice
PIECE_LENGTH = 16_000
LONG_CELLS = "Long cells"
TIME_FORMATS = {  # a datetime is a date too, so it comes first
    dt.datetime: "yyyy-mm-dd hh:mm:ss",
    dt.date: "yyyy-mm-dd",
    dt.time: "hh:mm:ss",
    dt.timedelta: "[h]:mm:ss",
}


def write_excel(frame: pd.DataFrame, table: Table) -> bytes:
    """`frame` begins with the table's original columns."""
    if len(frame) >= EXCEL_ROWS:
        raise InputError(f"An Excel sheet holds {EXCEL_ROWS - 1:,} rows under its header. Save as CSV.")
    names = unique_names(list(table.original.columns))
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, "remove_timezone": True, "use_zip64": True}) as book:
        book.set_properties({"created": dt.datetime(2000, 1, 1)})  # so that two downloads are equal
        sheet = _Sheet(book)
        for position, (header, column) in enumerate(frame.items()):
            if position < len(names):
                column = _with_numbers(column, table.frame[names[position]])
            sheet.write_column(position, str(header), column)
    return file.getvalue()


def _with_numbers(typed: pd.Series, read: pd.Series) -> pd.Series:
    """Bare numbers of a text file become numbers in the sheet. 007, 12% and $5 stay as typed."""
    if typed.dtype != "str" or read.dtype.kind not in "if":
        return typed
    bare = matches(pc.ascii_trim_whitespace(as_text(typed)), PLAIN) & read.notna().to_numpy()
    bare &= ~matches(as_text(typed), rf"^\s*[-+]?\d{{{EXCEL_DIGITS + 1},}}\s*$")
    return typed.astype(object).where(~bare, read.astype(object))


class _Sheet:
    """The sheet of rows, and beside it, if need be, one for the text that is too long for a cell."""

    def __init__(self, book: xlsxwriter.Workbook) -> None:
        self.book = book
        self.formats = {kind: book.add_format({"num_format": code}) for kind, code in TIME_FORMATS.items()}
        self.sheet = book.add_worksheet("Clusters")
        self.sheet.freeze_panes(1, 0)
        self.pieces = 0

    def write_column(self, position: int, header: str, column: pd.Series) -> None:
        self.sheet.set_column(position, position, min(max(len(header) + 2, 12), 40))
        self._write(0, position, header)
        for row, cell in column.dropna().astype(object).items():
            self._write(cast(int, row) + 1, position, cell)

    def _write(self, row: int, position: int, cell: object) -> None:
        if isinstance(cell, bool):
            self.sheet.write_boolean(row, position, cell)
        elif _fits_as_number(cell):
            self.sheet.write_number(row, position, cell)
        elif _fits_as_time(cell):
            style = next(style for kind, style in self.formats.items() if isinstance(cell, kind))
            self.sheet.write_datetime(row, position, cell, style)
        else:
            text = str(cell)
            if len(text.encode("utf-16-le")) > 2 * CELL_LENGTH:
                text = self._move_aside(xl_rowcol_to_cell(row, position), text)
            _write_text(self.sheet, row, position, text)

    def _move_aside(self, address: str, text: str) -> str:
        """Store the text in pieces, and return what stands in its place."""
        aside = self.book.get_worksheet_by_name(LONG_CELLS) or self.book.add_worksheet(LONG_CELLS)
        for start in range(0, len(text), PIECE_LENGTH):
            _write_text(aside, self.pieces, 0, address)
            _write_text(aside, self.pieces, 1, text[start : start + PIECE_LENGTH])
            self.pieces += 1
        return f'[Too long for one cell: see {address} on the sheet "{LONG_CELLS}".] {text[:PIECE_LENGTH]}…'


def _fits_as_number(cell: object) -> bool:
    if isinstance(cell, float):
        return math.isfinite(cell)
    return isinstance(cell, int | Decimal) and Decimal(f"{cell:.{EXCEL_DIGITS}g}") == cell


def _fits_as_time(cell: object) -> bool:
    """Excel has no time zones, no dates before 1900 and no negative durations."""
    if isinstance(cell, dt.timedelta):
        return cell >= dt.timedelta(0)
    if isinstance(cell, dt.datetime | dt.time) and cell.utcoffset():
        return False
    return isinstance(cell, dt.time) or (isinstance(cell, dt.date) and cell.year >= 1900)


def _write_text(sheet: Any, row: int, position: int, text: str) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        sheet.write_rich_string(row, position, text[0], text[1], text[2:])  # whole, it would pass for XML
    elif text:
        sheet.write_string(row, position, text)
