"""Find where the table starts, below titles, comments and an instrument's settings."""

import numpy as np

from inckpp.reading.cells import TEXT
from inckpp.reading.layout.header_levels import continues_header, is_group_row, is_upper_header, names_periods
from inckpp.reading.layout.headers import is_header
from inckpp.reading.layout.rows import Row, RowPattern, adjacent

LOOK_AT = 300
MOST_LEVELS = 10


def find_header(pattern: RowPattern, start: int, end: int, *, fixed: bool) -> tuple[int, int]:
    """The table's first row, and how many rows from there are header. If `fixed`, it starts at `start`."""
    rows = pattern.rows(start + np.flatnonzero(pattern.grid.fill[start:end])[:LOOK_AT])
    rows = [row for row in rows if not row.is_rule] or rows
    if not fixed and _states_size(pattern, rows, end):
        del rows[0]
    if len(rows) > 3 and rows[2].first.startswith('{"ImportId"'):  # Qualtrics: names, questions, these
        return rows[0].position, 3
    top = 0 if fixed else _first_row(pattern, rows)
    if not is_header(pattern, rows, top) and not (fixed and is_group_row(pattern, rows)):
        return rows[top].position, 0
    last = top
    if not fixed and top and adjacent(rows[top - 1], rows[top]) and is_group_row(pattern, rows[top - 1 :]):
        top -= 1
    for index in range(last + 1, min(last + MOST_LEVELS, len(rows) - 1)):
        if not continues_header(pattern, rows[top:index], rows[index]):
            break
        last = index
    return rows[top].position, rows[last].position - rows[top].position + 1


def _states_size(pattern: RowPattern, rows: list[Row], end: int) -> bool:
    """Whether the first row only gives the number of rows, and perhaps of columns, as some programs do."""
    cells = list(filter(None, rows[0].cells))
    below = int(np.count_nonzero(pattern.grid.fill[rows[0].position : end])) - 1
    if below < 4 or cells[0] != str(below) or pattern.extent < 2:
        return False
    if len(cells) == 1:
        return rows[1].fill > 1 or not rows[1].values
    unlike = rows[0].fill != pattern.fill or below >= 20 or rows[0].words > 0 or "." in rows[1].text
    return unlike and cells[1] in (str(pattern.extent), str(pattern.extent - 1))


def _first_row(pattern: RowPattern, rows: list[Row]) -> int:
    """The index of the header among `rows`, or of the first data if there is none."""
    full = [
        index
        for index, row in enumerate(rows)
        if row.fill >= 0.75 * pattern.fill and not row.is_comment and not row.is_setting
    ]
    data = [index for index in full if rows[index].is_data]
    if not data:
        return full[0] if full else 0
    wordy = [
        index
        for index, row in enumerate(rows)
        if pattern.is_wordy(row) and _is_as_wide_as_table(pattern, row)
    ]
    first = data[0]
    for index in wordy:
        # A few settings or a small summary, then a gap, then the real table.
        above = sum(position < index for position in data)
        new = all(rows[other].cells != rows[index].cells for other in wordy if other < index)
        if 0 < above <= 10 and len(data) > 3 * above and new and _follows_gap(rows, index):
            first = data[above]
            wordy = [later for later in wordy if later >= index]
            break
    first = _below_settings(rows, data, wordy, first)
    above_data = [index for index in wordy if index < first]
    # A comment is the header only if it stands last and nothing fuller does: "# x,y", or "% fat,% sugar".
    plain = [index for index in above_data if not rows[index].is_comment]
    if above_data and all(rows[index].fill < rows[above_data[-1]].fill == pattern.extent for index in plain):
        plain = above_data[-1:]
    above_data = plain
    if (lengths := pattern.grid.lengths) is not None:
        # An instrument's line about itself can be longer than the header below it.
        length = lengths[rows[first].position]
        if any(rows[index].fill == length for index in above_data):
            above_data = [index for index in above_data if rows[index].fill <= length]
    if above_data:
        best = max(above_data, key=lambda index: (rows[index].fill, index))
        names = rows[best].fill
        if not rows[best].cells[0] and not names_periods(rows[first]):
            names += 1  # the blank corner above the row names
        if names >= rows[first].fill or not is_header(pattern, rows, first):
            while best - 1 in above_data and adjacent(*rows[best - 1 : best + 1]):
                if not is_upper_header(pattern, *rows[best - 1 : best + 1]):
                    break
                best -= 1
            if not rows[best].is_comment or adjacent(*rows[best : best + 2]):
                return best
    if not is_header(pattern, rows, first):
        if first and _names_some_columns(pattern, *rows[first - 1 : first + 1]):
            return first - 1
        # Rows with many blanks, or the tip of a triangle, come before the first full one.
        while first and adjacent(*rows[first - 1 : first + 1]) and _is_sparse_data(rows[first - 1]):
            first -= 1
    return first


def _names_some_columns(pattern: RowPattern, row: Row, data: Row) -> bool:
    """A header with many gaps, as above a user's working columns, still has its names above the numbers."""
    if pattern.grid.is_spaced or row.is_comment or row.is_setting or row.values or not adjacent(row, data):
        return False
    is_sentence = any(
        column.typed[row.position].as_py().startswith(" ") for column in pattern.grid.columns
    )  # split at its commas
    return row.fill > 1 and row.words >= min(2, pattern.holds_values.sum()) and not is_sentence


def _below_settings(rows: list[Row], data: list[int], wordy: list[int], first: int) -> int:
    """Skip settings such as "Rate,100", which look like data in two columns, if a header or gap follows."""
    clean = next((index for index in data if index >= first and not rows[index].words), first)
    if clean == first or any(row.fill > 2 or row.kinds[0] != TEXT for row in rows[first:clean]):
        return first
    above = rows[clean - 1]
    is_header = clean - 1 in wordy and above.cells[0] != above.cells[1]
    return clean if is_header or not adjacent(above, rows[clean]) else first


def _follows_gap(rows: list[Row], index: int) -> bool:
    return not adjacent(*rows[index - 1 : index + 1]) or rows[index - 1].fill == 1 < rows[index].fill


def _is_sparse_data(row: Row) -> bool:
    return not (row.words or row.is_comment or row.is_setting) and (row.is_data or TEXT not in row.kinds)


def _is_as_wide_as_table(pattern: RowPattern, row: Row) -> bool:
    """Whether the row has as many words as a header would. Text split at spaces makes any sentence a row.

    It may have one fewer, since R gives the row names no header.
    """
    spare = row.fill - pattern.extent
    triangle = row.fill >= len(pattern.grid.columns) - 1 and len(set(pattern.grid.extent[-5:])) > 2
    return not pattern.grid.is_spaced or spare in (0, -1) or triangle
