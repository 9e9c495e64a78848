"""The one reader for the app, the command and the library: bytes → grid → body → columns."""

import hashlib
import os
from collections.abc import Iterable
from dataclasses import replace
from typing import IO, Any

import pandas as pd

from inckpp.errors import InputError
from inckpp.option_names import option
from inckpp.reading import limits
from inckpp.reading.formats.arff import is_arff, read_arff
from inckpp.reading.formats.decoding import to_utf8
from inckpp.reading.formats.delimited.splitting import read_delimited, split_again
from inckpp.reading.formats.detection import format_of
from inckpp.reading.formats.json_tables import read_json
from inckpp.reading.formats.spss_stata import read_variables
from inckpp.reading.formats.typed import body_of
from inckpp.reading.formats.unpacking import unpack
from inckpp.reading.formats.workbook import read_workbook
from inckpp.reading.grid import Body
from inckpp.reading.layout.body import cut_out
from inckpp.reading.layout.misfits import blanked, misaligned_rows
from inckpp.reading.layout.totals import total_rows
from inckpp.reading.log import Log, Topic
from inckpp.reading.matrix import read_matrix, with_diagonal
from inckpp.reading.options import AmbiguousFile, Reading, ReadOptions
from inckpp.reading.pairs import as_square
from inckpp.reading.sources import File, is_file, load
from inckpp.reading.table import Table
from inckpp.reading.values.columns import Column, read_columns, spelled_as_before, unique_names
from inckpp.reading.values.missing_codes import suspected_codes
from inckpp.wording import named


def read_table(
    source: str | os.PathLike[str] | bytes | IO[bytes] | IO[str],
    name: str | None = None,
    *,
    sheet: str | int | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    header: int | None = None,
    skip_rows: int | None = None,
    skip_footer: int | None = None,
    missing: str | float | Iterable[str | float] = (),
    keep_zeros: bool | None = None,
    matrix: bool | None = None,
) -> Table:
    """Read a table as people have it: text, Excel, JSON, Parquet, SPSS, Stata or ARFF, compressed or not.

    Each keyword overrides a guess, and `notes` on the result tells what was skipped or converted.

    Parameters
    ----------
    source : path, bytes or open file
        The format is told from the contents, not from the name.
    name : str, optional
        What to call the table. By default, the file's name.
    sheet : str or int, optional
        A workbook's sheet, by name or by number from 1; or a file of a zip archive.
    encoding : str, optional
    separator : str, optional
        One character, or "tab", "whitespace", "aligned" (two or more spaces) or "none".
    decimal : "." or ",", optional
    header : int, optional
        How many rows name the columns; 0 for none.
    skip_rows, skip_footer : int, optional
        How many rows stand above the header, and below the data.
    missing : list of str or numbers
        More spellings of a blank, such as -999.
    keep_zeros : bool, optional
        Whether digits such as 007 are codes, kept as typed, or numbers.
    matrix : bool, optional
        Whether the table holds the distances between its rows.

    Raises
    ------
    InputError
        If the file is no table, is past a limit, or can be read in two ways.
    """
    options = ReadOptions.of(
        sheet=sheet,
        encoding=encoding,
        separator=separator,
        decimal=decimal,
        header=header,
        skip_rows=skip_rows,
        skip_footer=skip_footer,
        missing=missing,
        keep_zeros=keep_zeros,
        matrix=matrix,
    )
    file = load(source)
    return table_of_file(file, name or file.name, options, Log())


def read_frame(frame: Any, name: str = "table", **options: Any) -> Table:
    """Read a DataFrame (pandas, polars, Arrow) or an array as the same table in a file would be read.

    All rows stay, in their order, and `frame` itself is not changed. Categoricals keep their type and order,
    and an index of text, or one with a name, names the rows. Every column of an array is a feature.
    `options` are those of `read_table`.
    """
    return table_of_frame(frame, name, ReadOptions.of(**options), Log())


def read_any(source: Any, name: str | None = None, **options: Any) -> Table:
    """`read_table` for a path, bytes or an open file, and `read_frame` for anything else."""
    if is_file(source):
        return read_table(source, name, **options)
    return read_frame(source, name or "table", **options)


def table_of_file(
    file: File, name: str, options: ReadOptions, log: Log, like: Reading | None = None
) -> Table:
    if file.is_decoded:
        options = replace(options, encoding=None)
    digest = hashlib.sha256(file.digest + repr((name, options, like)).encode())
    try:
        body = _without_blank_columns(_body(file.content, options, log, like), log, like)
    except ModuleNotFoundError as error:
        package = str(error.name).partition(".")[0].replace("_", "-")
        raise InputError(
            f"Reading this file needs the package {package}, which is not installed. "
            f'Run "pip install {package}", or save the table as CSV.'
        ) from None
    except InputError as error:
        sheets = next((guess for guess in log.guesses if guess.option == "sheet"), None)
        if sheets is None:
            raise
        others = named([other for other in sheets.choices if other != sheets.value])
        message = f"{error.marked} Or set {option('sheet')}: the file also has {others}."
        raise AmbiguousFile(message, sheets) from None
    return _table(body, name, digest.hexdigest(), options, log, like)


def table_of_frame(
    frame: Any, name: str, options: ReadOptions, log: Log, like: Reading | None = None
) -> Table:
    log.format = "frame"
    body = body_of(frame, log)
    digest = hashlib.sha256(repr((name, options, like, body.headers, body.index_columns)).encode())
    for cells in body.columns:
        digest.update(cells.fingerprint())
    if not body.has_header:
        log.used["header"] = 0
        return _table(body, name, digest.hexdigest(), options, log, like, all_features=True)
    return _table(_without_blank_columns(body, log, like), name, digest.hexdigest(), options, log, like)


def _body(content: bytes, options: ReadOptions, log: Log, like: Reading | None) -> Body:
    content = unpack(content, options.sheet, log)
    log.format = format_of(content)
    if log.format == "parquet":
        from inckpp.reading.formats.parquet import read_parquet  # slow to import

        return read_parquet(content, log)
    if log.format in ("spss", "stata"):
        return read_variables(content, "SPSS" if log.format == "spss" else "Stata", options.encoding, log)
    if log.format == "workbook":
        grid = read_workbook(content, options.sheet, log)
    else:
        text = to_utf8(content, options.encoding, log, like.used.encoding if like else None)
        if is_arff(text):
            log.format = "arff"
            return read_arff(text, log)
        from_json = None if options.separator else read_json(text, log)
        if isinstance(from_json, Body):
            return from_json
        grid = read_delimited(text, options, log) if from_json is None else from_json
    body = cut_out(grid if options.separator else split_again(grid, log), options, log)
    return body if options.matrix is False else with_diagonal(body, log)


def _without_blank_columns(body: Body, log: Log, like: Reading | None) -> Body:
    """Drop margins, spacers and what a separator at the end of each line leaves."""
    kept = [at for at, cells in enumerate(body.columns) if body.headers[at].strip() or cells.filled.any()]
    if not kept or not len(body.row_numbers):
        raise InputError("The table has no rows. Choose a file with data in it.")
    if like and len(like.kinds) == len(body.columns):  # in a few rows, a real column can be blank
        kept = list(range(len(body.columns)))
    limits.check_shape(len(body.row_numbers), len(kept))
    misaligned = misaligned_rows(body, log)
    if blank := len(body.columns) - len(kept):
        log.note(Topic.BLANK_COLUMNS, count=blank)
    columns, headers = [body.columns[at] for at in kept], [body.headers[at] for at in kept]
    gap = next((count for count, at in enumerate(kept) if at > kept[0] + count), None)
    index_columns = sum(at < body.index_columns for at in kept)
    return replace(
        body,
        columns=columns,
        headers=headers,
        misaligned=misaligned,
        first_gap=gap,
        index_columns=index_columns,
    )


def _table(
    body: Body,
    name: str,
    digest: str,
    options: ReadOptions,
    log: Log,
    like: Reading | None,
    *,
    all_features: bool = False,
) -> Table:
    if options.matrix:
        body = as_square(body, options, log)
    names = unique_names(body.headers, log)
    if like:
        names = spelled_as_before(names, like)
    original = pd.DataFrame({at: cells.original() for at, cells in enumerate(body.columns)}, copy=False)
    original.columns = pd.Index(body.headers if body.has_header else names)
    body = blanked(body, body.misaligned)

    columns = read_columns(body, names, options, log, like)
    # A few new rows can form a square by chance.
    may_be_matrix = like is None or like.used.matrix or options.matrix is not None
    distances = read_matrix(body, columns, options, log) if may_be_matrix else None
    columns = distances or columns
    frame = pd.DataFrame({name: column.values for name, column in columns.items()}, copy=False)
    kinds = {name: column.kind for name, column in columns.items()}
    unusable = {"cells do not match the columns": body.misaligned}
    if not distances and not all_features and options.skip_footer is None:
        unusable["a total"] = total_rows(body, frame, log)
    numeric = [name for name, kind in kinds.items() if kind == "number"]
    missing_codes = {} if distances else suspected_codes(frame, numeric, log)
    reading = _reading(columns, options, log)
    return Table(
        name=name,
        frame=frame,
        features=list(columns)[-len(frame) :] if distances else [],
        digest=digest,
        kinds=kinds,
        original=original,
        row_numbers=body.row_numbers,
        has_header=body.has_header,
        is_array=all_features,
        unusable={reason: rows for reason, rows in unusable.items() if len(rows)},
        missing_codes=missing_codes,
        is_matrix=bool(distances),
        options=options,
        guesses=tuple(log.guesses),
        records=tuple(log.records),
        units=reading.units,
        decimals={name: column.decimal for name, column in columns.items() if column.decimal},
        reading=reading,
        index_columns=tuple(names[: body.index_columns]),
        labels=body.labels,
        beyond_gap=() if body.first_gap is None else tuple(names[body.first_gap :]),
    )


def _reading(columns: dict[str, Column], options: ReadOptions, log: Log) -> Reading:
    return Reading(
        format=log.format,
        stated=options,
        used=ReadOptions(**log.used),
        forced=tuple(sorted(log.contradicted)),
        kinds={name: column.kind for name, column in columns.items()},
        decimals={name: column.decimal for name, column in columns.items() if column.needs_decimal},
        units={name: column.unit for name, column in columns.items() if column.unit},
        na_as_text=tuple(name for name, column in columns.items() if column.na_as_text),
    )
