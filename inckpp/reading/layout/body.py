"""Cut the table out of a grid: below its titles and header, above its totals and notes."""

import numpy as np

from inckpp.errors import InputError
from inckpp.option_names import option
from inckpp.reading.cells import NUMBER, among, matches
from inckpp.reading.grid import Body, Grid
from inckpp.reading.layout.footers import footer_start, idle_formulas, is_plain_data, second_table
from inckpp.reading.layout.header_levels import joined_names
from inckpp.reading.layout.headers import is_doubtful
from inckpp.reading.layout.rows import SAMPLE, RowPattern
from inckpp.reading.layout.table_start import find_header
from inckpp.reading.log import Log, Topic
from inckpp.reading.options import ReadOptions
from inckpp.wording import counted, quoted

MOST_HEADER_ROWS = 20


def cut_out(grid: Grid, options: ReadOptions, log: Log) -> Body:
    filled = np.flatnonzero(grid.fill)
    if not len(filled):
        raise InputError("Every cell is blank. Choose a file with a table in it.")
    height = int(filled[-1]) + 1
    start, end = options.skip_rows or 0, height - (options.skip_footer or 0)
    if start >= end or not grid.fill[start:end].any():
        raise InputError(
            f"The file has {counted(height, 'row')}, and all were skipped. "
            f"Lower {option('skip_rows')} or {option('skip_footer')}."
        )
    pattern = RowPattern(grid, start, end)
    top, header_rows = find_header(pattern, start, end, fixed=options.skip_rows is not None)
    if options.header is not None:
        if not header_rows and options.skip_rows is None:
            top = _above_data(grid, top, options.header)
        header_rows = min(int(options.header), height)
    levels = [grid.row(row) for row in range(top, min(top + header_rows, end, top + MOST_HEADER_ROWS))]

    passed_over = {
        "skip_rows": filled[filled < start],
        "header": filled[(filled > top) & (filled < top + (options.header or 0))],
        "skip_footer": filled[filled >= end],
    }
    for keyword, rows in passed_over.items():
        if _hold_data(pattern, rows):
            log.contradicted.add(keyword)
            if keyword in log.inherited:
                change = option(keyword, 1 if keyword == "header" else 0)
                log.warn(Topic.SKIPPED_AS_BEFORE, rows=(rows + 1).tolist(), change=change)

    rows = filled[(filled >= top + header_rows) & (filled < end)]
    rows = _without_interruptions(pattern, rows, levels, log)
    if not len(rows) and log.is_second_file:
        raise InputError("The file has no values below its header, so no row can be placed.")
    if not len(rows):
        raise InputError(
            f"There is no data below the header ({quoted(' '.join(grid.row(top)))}). "
            f"If that row is data, set {option('header', 0)}."
        )
    if options.skip_footer is None:
        rows = _without_footer(pattern, rows, levels, log)
    if blank := np.count_nonzero(grid.fill[rows[0] : rows[-1]] == 0):
        log.note(Topic.BLANK_ROWS, count=int(blank))
    _report_top(pattern, filled[filled < top], top, header_rows, options, log)
    log.guess("skip_rows", top)
    log.guess("header", header_rows)
    log.guess("skip_footer", height - int(rows[-1]) - 1)

    headers = joined_names(levels) if levels else [""] * len(grid.columns)
    if header_rows == 1:
        headers = [
            cells.typed[top].as_py() or name for cells, name in zip(grid.columns, headers, strict=True)
        ]
    if not levels and top and options.skip_rows is None and grid.fill[top - 1] == pattern.extent / 2 > 1:
        _refuse_split_numbers(pattern, grid.fill[top - 1], rows, options)
    header_length = 0
    if grid.lengths is not None and levels:
        header_length = int(grid.lengths[top : top + header_rows].max())
        if np.mean(grid.extent[rows] > header_length) > 0.9:
            headers = _under_short_header(pattern, rows, headers, header_length, options, log)
            header_length = int(np.median(grid.lengths[rows]))
    return Body(
        columns=grid.take(rows),
        headers=headers,
        row_numbers=rows + 1,
        has_header=header_rows > 0,
        separator=grid.separator,
        lengths=None if grid.lengths is None else grid.lengths[rows],
        header_length=header_length,
    )


def _above_data(grid: Grid, first: int, header_rows: int) -> int:
    """Where a stated header starts, if none was recognised: it may be the rows that passed for titles."""
    above = np.flatnonzero(grid.fill[:first])
    could_be_names = header_rows > 0 and len(above) >= header_rows and grid.fill[above[-1]] > 1
    return first - header_rows if could_be_names and above[-1] == first - 1 else first


def _hold_data(pattern: RowPattern, rows: np.ndarray) -> bool:
    return any(row.is_data and is_plain_data(pattern, row) for row in pattern.rows(rows[:SAMPLE]))


def _report_top(
    pattern: RowPattern,
    skipped: np.ndarray,
    top: int,
    header_rows: int,
    options: ReadOptions,
    log: Log,
) -> None:
    if len(skipped):
        rows = pattern.rows(skipped[:100])
        # Skipping what could have been data or names is more doubtful than skipping a title.
        doubtful = any(
            not (row.is_comment or row.is_rule)
            and row.fill > 1
            and (not header_rows or (row.is_data and row.fill > pattern.fill / 2))
            for row in rows
        )
        log.note(
            Topic.ROWS_ABOVE,
            is_warning=doubtful and options.skip_rows is None,
            count=top,
            example=rows[0].text,
        )
    if not header_rows:
        log.note(Topic.NO_HEADER)
    elif header_rows > 1:
        second = " ".join(filter(None, pattern.grid.row(top + 1)))
        log.warn(Topic.HEADER_ROWS, first=top + 1, last=top + header_rows, example=second)
    elif options.header is None and is_doubtful(pattern.rows(np.array([top]))[0]):
        log.warn(Topic.NUMBERS_IN_HEADER, row=top + 1)


def _without_interruptions(
    pattern: RowPattern, rows: np.ndarray, levels: list[list[str]], log: Log
) -> np.ndarray:
    """Drop comments, ruled lines and repeats of the header from among the data."""
    grid = pattern.grid
    if not len(rows):
        return rows
    first = next(column for column in grid.columns if column.filled[rows].any())
    marked = rows[matches(first.text, "^(?:[-=+:_|─━═]{2}|#|//|```)")[rows]]
    skipped = [
        row
        for row in pattern.rows(marked[:1000])
        if (row.is_comment and not row.values and pattern.holds_values.any() and (row.fill == 1 or row.words))
        or (row.is_comment and " " in row.first[:2])
        or row.is_rule
    ]
    if commented := [row for row in skipped if row.is_data and row.fill >= pattern.fill]:
        log.warn(
            Topic.COMMENTED_DATA, rows=[row.position + 1 for row in commented], example=commented[0].text
        )
    dropped = [row.position for row in skipped]
    for level in levels if pattern.holds_values.any() else []:
        repeats = rows
        for column, name in zip(grid.columns, level, strict=True):
            repeats = repeats[among(column.take(repeats).text, [name])] if len(repeats) else repeats
        dropped += list(repeats)
    if dropped:
        log.note(Topic.INTERRUPTIONS, rows=(np.unique(dropped) + 1).tolist())
    return rows[~np.isin(rows, dropped)]


def _without_footer(pattern: RowPattern, rows: np.ndarray, levels: list[list[str]], log: Log) -> np.ndarray:
    if (second := second_table(pattern, rows, levels[0] if levels else [])) is not None:
        log.warn(Topic.SECOND_TABLE, row=int(rows[second]) + 1, above=int(rows[second]))
        rows = rows[:second]
    if spare := idle_formulas(pattern.grid, rows):
        log.warn(Topic.IDLE_FORMULAS, rows=(rows[-spare:] + 1).tolist())
        rows = rows[:-spare]
    count = footer_start(pattern, rows)
    if footer := pattern.rows(rows[count:]):
        log.note(
            Topic.FOOTER,
            is_warning=any(row.values for row in footer),
            rows=(rows[count:] + 1).tolist(),
            example=footer[0].first,
        )
    return rows[:count]


def _refuse_split_numbers(pattern: RowPattern, names: int, rows: np.ndarray, options: ReadOptions) -> None:
    """With fewer names than cells, and only whole numbers, the commas may be inside the numbers too."""
    grid, numbers = pattern.grid, pattern.cells[pattern.kinds == NUMBER]
    whole = len(numbers) and all(number.lstrip("-").isdigit() for number in numbers)
    if whole and grid.separator == "," and not grid.has_quotes and options.header is None:
        raise InputError(
            f"The header has {counted(names, 'name')}, but row {rows[0] + 1} has "
            f"{grid.extent[rows[0]]} cells. If commas are also the decimal mark, save the file with "
            f"semicolons between the cells. If not, set {option('header')}."
        )


def _under_short_header(
    pattern: RowPattern,
    rows: np.ndarray,
    headers: list[str],
    length: int,
    options: ReadOptions,
    log: Log,
) -> list[str]:
    """The rows have more cells than the header has names. R writes row names so; or commas split numbers."""
    grid = pattern.grid
    extent = int(np.median(grid.extent[rows]))
    first = grid.columns[0].take(rows).text
    if first[:5].to_pylist() != list("12345"):  # R's row numbers
        _refuse_split_numbers(pattern, length, rows, options)
    if (
        extent == length + 1
        and len(first.unique()) == len(first)
        and not matches(first, r"^-|^\d+[.,]\d+$").any()
    ):
        log.note(Topic.ROW_NAMES, length=length, cells=extent)
        return ["", *headers[:-1]]
    log.warn(Topic.SHORT_HEADER, length=length, cells=extent)
    return headers
