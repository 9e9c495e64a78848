"""Split CSV and its relatives into a grid."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.csv

from inckpp.errors import InputError
from inckpp.reading import limits
from inckpp.reading.cells import matches
from inckpp.reading.formats.delimited.borders import without_borders
from inckpp.reading.formats.delimited.quoting import mend_quotes, with_rows_unwrapped
from inckpp.reading.formats.delimited.separators import (
    SIGNS,
    SPACED_CELL,
    guess_separator,
    sample_lines,
    split,
    usual_width,
)
from inckpp.reading.formats.delimited.spaced import (
    SHORTENINGS,
    mark_gaps,
    splits_timestamps,
    with_timestamps_quoted,
)
from inckpp.reading.formats.detection import refuse_other_text
from inckpp.reading.grid import Cells, Grid
from inckpp.reading.log import Log, Topic
from inckpp.reading.options import SEPARATORS, ReadOptions
from inckpp.wording import rows_named

LONGEST_ROW = 8 * limits.MEGABYTE
MOST_PADDING = 5_000_000  # cells; or one long row would make a small file a huge table


def read_delimited(text: bytes, options: ReadOptions, log: Log) -> Grid:
    """`text` is UTF-8."""
    text = without_borders(with_plain_lines(text), log)
    separator = options.separator
    if separator is None:
        refuse_other_text(text)
    if declared := re.match(rb'(?i)"?sep=([\t!#-~])"?[,;\t]*\r?\n', text):
        # Excel's own hint. Its line stays, blank, so that rows keep their numbers.
        separator = separator or ReadOptions(separator=declared[1].decode()).separator
        text = text[declared.end() - 1 :]
    skip = min(options.skip_rows or 0, len(text))
    lines = sample_lines(text, skip)
    separator = separator or guess_separator(lines)
    if separator == "whitespace" and splits_timestamps(text, lines):
        text = with_timestamps_quoted(text)
        lines = sample_lines(text, skip)
    log.guess("separator", separator, SEPARATORS)
    return split_text(text, separator, usual_width(split(lines, separator)), log)


def with_plain_lines(text: bytes) -> bytes:
    """End lines with LF or CR LF, and refuse at once what has too many of them."""
    if b"\r" in text and text.count(b"\r") != text.count(b"\r\n"):
        text = text.replace(b"\r\r\n", b"\n")
        if text.count(b"\r") > 2 * text.count(b"\n"):
            text = text.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    ends_plainly = re.search(rb"[^\r\n]\r?\n\Z", text[-3:])
    if len(text) < LONGEST_ROW or not ends_plainly:  # one line end is not worth a copy of a large file
        text = text.rstrip(b"\r\n")
    if not text or text.isspace():
        raise InputError("The file is empty. Choose a file with a table in it.")
    lines = _count_line_ends(text)
    if lines > limits.MAX_ROWS and b'"' in text:  # a quoted cell can take several
        signs = np.frombuffer(text, np.uint8)
        lines = int(np.count_nonzero(signs[~np.logical_xor.accumulate(signs == ord('"'))] == ord("\n")))
    limits.check_shape(lines, 1, spare_rows=limits.SPARE_ROWS)
    return text


def _count_line_ends(text: bytes) -> int:
    """Those that another line follows. This is several times as fast as `bytes.count`."""
    signs = np.frombuffer(text, np.uint8)[:-1]
    blocks = (signs[start : start + limits.MEGABYTE] for start in range(0, len(signs), limits.MEGABYTE))
    return sum(int(np.count_nonzero(block == ord("\n"))) for block in blocks)


def split_text(text: bytes, separator: str, width: int, log: Log) -> Grid:
    """`width` is the number of cells expected in most rows, which are the fast ones."""
    limits.check_shape(0, width)
    sign = SIGNS.get(separator, separator)
    if separator in SPACED_CELL:
        text = mark_gaps(text, separator, width)
    text, quote = mend_quotes(text, sign, log)
    table, odd_rows = _parse(text, sign, quote, width)
    lengths = np.full(len(table) + len(odd_rows), width)
    order = None
    if odd_rows:
        table, order = _with_odd_rows(table, odd_rows, lengths, sign, quote, log)
    pieces, columns = table.columns, []
    del table  # so that each column's pieces are freed as soon as they are joined
    while pieces:
        cells = pieces.pop(0).combine_chunks()
        columns.append(Cells(cells if order is None else cells.take(order)))
    grid = Grid(columns, lengths, separator, bool(quote))
    if quote and len(grid) <= _count_line_ends(text):
        _warn_of_swallowed_rows(grid, sign, width, log)
    return with_rows_unwrapped(grid, sign, width, log) if quote and width > 1 else grid


def _parse(text: bytes, sign: str, quote: str | None, width: int) -> tuple[pa.Table, list]:
    """The rows of exactly `width` cells, and the others unparsed."""
    names = [str(position) for position in range(width)]
    odd_rows: list[pyarrow.csv.InvalidRow] = []
    most_rows = limits.MAX_ROWS + limits.SPARE_ROWS

    def set_aside(row: pyarrow.csv.InvalidRow) -> str:
        odd_rows.append(row)
        return "skip" if row.number <= most_rows and row.actual_columns <= limits.MAX_COLUMNS else "error"

    if len(text) <= LONGEST_ROW:  # Arrow finds no row in a single line that is not ended
        text += b"\n"
    batches, rows = [], 0
    try:
        for batch in pyarrow.csv.open_csv(
            pa.BufferReader(text),
            # Only a single thread knows the numbers of the odd rows.
            pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=LONGEST_ROW),
            pyarrow.csv.ParseOptions(
                delimiter=sign,
                quote_char=quote or False,
                newlines_in_values=bool(quote),
                ignore_empty_lines=False,
                invalid_row_handler=set_aside,
            ),
            pyarrow.csv.ConvertOptions(
                column_types=dict.fromkeys(names, pa.large_string()), check_utf8=False
            ),
        ):
            batches.append(batch)
            rows += len(batch)
            limits.check_shape(rows + len(odd_rows), width, spare_rows=limits.SPARE_ROWS)
    except pa.ArrowInvalid:
        if odd_rows:
            limits.check_shape(odd_rows[-1].number, odd_rows[-1].actual_columns, spare_rows=limits.SPARE_ROWS)
        raise InputError(
            f"A row is longer than the limit of {LONGEST_ROW // limits.MEGABYTE} MB. "
            "Check that the file is a table, with one line for each row."
        ) from None
    return pa.Table.from_batches(batches, pa.schema(dict.fromkeys(names, pa.large_string()))), odd_rows


def _with_odd_rows(
    table: pa.Table, odd_rows: list, lengths: np.ndarray, sign: str, quote: str | None, log: Log
) -> tuple[pa.Table, pa.Array]:
    """All rows, padded to one width, and their order in the file. Sets the odd rows' `lengths`."""
    positions = np.array([row.number - 1 for row in odd_rows])
    texts = [row.text for row in odd_rows]
    lengths[positions] = [row.actual_columns for row in odd_rows]
    if sign in SHORTENINGS:
        shorten, what = SHORTENINGS[sign]
        mended = []
        for index in np.flatnonzero(lengths[positions] > table.num_columns):
            cells = shorten(texts[index].split(sign))
            if len(cells) == table.num_columns:
                texts[index], lengths[positions[index]] = sign.join(cells), len(cells)
                mended.append(int(positions[index]) + 1)
        if mended:
            log.note(Topic.SHORTENED_ROWS, what=what, rows=mended)

    width = max(table.num_columns, int(lengths.max()))
    limits.check_shape(len(lengths), width, spare_rows=limits.SPARE_ROWS)
    if len(lengths) * width - lengths.sum() > MOST_PADDING + lengths.sum():
        raise InputError(
            f"Row {lengths.argmax() + 1:,} has {width:,} cells, far more than the others. "
            "Check that the file is one table, with one line for each row."
        )
    padded = (text + sign * (width - length) for text, length in zip(texts, lengths[positions], strict=True))
    odd_table, unparsed = _parse("\n".join(padded).encode(), sign, quote, width)
    if unparsed or len(odd_table) != len(positions):
        raise InputError(
            f"The quotes do not pair up in {rows_named(positions + 1)}. Mend them or take them out."
        )
    blank = pa.repeat(pa.scalar("", pa.large_string()), len(table))
    table = pa.table([*table.columns, *[blank] * (width - table.num_columns)], schema=odd_table.schema)
    order = np.concatenate([np.delete(np.arange(len(lengths)), positions), positions])
    return pa.concat_tables([table, odd_table]), pa.array(np.argsort(order, kind="stable"))


def _warn_of_swallowed_rows(grid: Grid, sign: str, width: int, log: Log) -> None:
    """Two stray quotes, such as ditto marks, make one valid cell of all that is between them."""
    cell, separator = f"[^\\x{ord(sign):02x}\\n]*", f"\\x{ord(sign):02x}"
    for position, column in enumerate(grid.columns[:width] if 1 < width < 1000 else []):
        rest_of_row = f"^{cell}(?:{separator}{cell}){{{width - position - 1}}}\\n"
        start_of_row = f"\\n{cell}(?:{separator}{cell}){{{position}}}$"
        if len(rows := np.flatnonzero(matches(column.typed, "\n"))):
            cells = column.typed.take(rows)
            if len(rows := rows[matches(cells, rest_of_row) & matches(cells, start_of_row)]):
                log.warn(Topic.SWALLOWED_ROWS, rows=(rows + 1).tolist())


def split_again(grid: Grid, log: Log) -> Grid:
    """Split rows that a spreadsheet took for single cells, because it expected another separator."""
    if len(grid) < 2 or grid.extent.max() != 1:
        return grid
    lines = [line for line in grid.columns[0].text[:100].to_pylist() if line]
    separator = guess_separator(lines)
    rows = split(lines, separator)
    if separator not in (",", ";", "tab") or any(len(row) != len(rows[0]) for row in rows):
        return grid
    if len(rows[0]) == 2 and separator == "," and not re.fullmatch(r"\D+\n.*\d.*", "\n".join(lines[:2])):
        return grid  # 1,5 or Smith, John
    log.note(Topic.SPLIT_AGAIN, separator=SEPARATORS[separator])
    text = "\n".join(grid.columns[0].shown().to_pylist()).encode()
    return split_text(text, separator, len(rows[0]), log)
