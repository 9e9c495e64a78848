"""Write rows as CSV or as a workbook, by the ending of the path."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from inckpp.cli.progress import progress_bar
from inckpp.errors import InputError
from inckpp.exports.csv_writing import write_csv
from inckpp.exports.excel_writing import check_fits_excel, write_excel
from inckpp.reading import Table
from inckpp.writing import write_whole


def check_rows_output(path: Path | None, table: Table | None = None) -> None:
    """Refuse now what would fail after the work. `table` has the rows that will be written."""
    if path and path.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError(f"{path} must end in .csv or .xlsx, which decides its format.")
    if path and table and path.suffix.lower() == ".xlsx":
        check_fits_excel(len(table.frame))


def write_rows(path: Path, rows: pd.DataFrame, table: Table, sheets: Mapping[str, pd.DataFrame]) -> None:
    """`rows` begin with the columns of `table`. Only a workbook has room for the further `sheets`."""
    if path.suffix.lower() == ".csv":
        write_whole(path, write_csv(rows, table))
    else:
        with progress_bar("Writing the workbook") as progress:
            write_whole(path, write_excel(rows, table, progress, sheets))
