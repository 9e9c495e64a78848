"""Find where the data ends: above totals, notes or a second table."""

import re

import numpy as np
import pyarrow.compute as pc

from inckpp.reading.cells import BLANK, CURRENCY_SIGNS, DATE, NUMBER, TEXT, among, matches
from inckpp.reading.grid import Cells, Grid
from inckpp.reading.layout.rows import Row, RowPattern
from inckpp.reading.layout.totals import COLUMNS_TRIED, HINTS_AT_TOTAL, TOTALS, are_sums
from inckpp.reading.values.amounts import amounts_in

LOOK_AT = 100
MOST_STATISTICS = 12
IDLE = rf"^(?:|[-{CURRENCY_SIGNS} ]*0(?:[.,]0+)?[%{CURRENCY_SIGNS} ]*|#(?:N/?[A-Z]|[A-Z/0¡¿]+[!?]))$"
SUMMARY = re.compile(
    rf"(?i)(?:{TOTALS}|(?:(?:overall|class|group|team|grand|weighted) )?(?:average|mean)s?|all|avg|median"
    r"|mittelwert|durchschnitt|moyenne|promedio|gemiddelde)(?: ?\(.*\)|: .*)?\W*"
)
# These could be somebody's name, so they count only where something else sets the row apart.
MAYBE_SUMMARY = re.compile(
    r"(?i)(?:min(?:imum)?|max(?:imum)?|count|n|sd|se|st\w*\.? ?dev\w*|std|variance|all|overall|total\b.*"
    r"|highest|lowest|range|mode|sem|%? ?(?:rsd|cv))\W*"
)
NOTE = re.compile(
    r"(?i)[*†‡©(\[#]|.*[:=]|(?:source|note|quelle|data|end|copyright|generated|exported)s?\b|\d\)"
)


def second_table(pattern: RowPattern, rows: np.ndarray, header: list[str]) -> int | None:
    """The index among `rows` at which another table starts, after a gap and perhaps a title."""
    for gap in np.flatnonzero(np.diff(rows) > 1)[:LOOK_AT] + 1:
        if pattern.grid.fill[rows[gap]] == pattern.fill and not pattern.rows(rows[gap : gap + 1])[0].words:
            continue
        following = pattern.rows(rows[gap : gap + 4])
        titles = next((index for index, row in enumerate(following) if row.fill > 1), len(following))
        if len(following) > titles + 1 and following[titles].cells != header:
            head, first = following[titles : titles + 2]
            if head.words and not head.values and set(head.kinds) <= {BLANK, TEXT} and first.is_data:
                return int(gap)
    return None


def idle_formulas(grid: Grid, rows: np.ndarray) -> int:
    """How many rows at the end hold only what formulas give when they are copied down past the data."""
    first = next(column for column in grid.columns if column.filled[rows].any())
    named = np.flatnonzero(first.filled[rows])
    tail = rows[named[-1] + 1 :]
    if not len(tail) or len(named) < len(rows) - len(tail):
        return 0
    idle = matches(grid.block(tail), IDLE).reshape(-1, len(tail)).all(axis=0)
    idle &= grid.fill[tail] <= grid.fill[rows[named]].max() / 2
    return int(np.logical_and.accumulate(idle[::-1]).sum())


def footer_start(pattern: RowPattern, rows: np.ndarray) -> int:
    """How many of `rows` are data."""
    tail = pattern.rows(rows[-LOOK_AT:])
    count = len(tail)
    gaps = [index for index in range(1, len(tail)) if tail[index].position > tail[index - 1].position + 1]
    last_data = max((index for index, row in enumerate(tail) if is_plain_data(pattern, row)), default=0)
    # Where every row is followed by a gap, a gap says nothing.
    telling_gaps = gaps if len(gaps) < count / 2 else []
    below_gap = min((gap for gap in telling_gaps if gap > last_data), default=count)
    for index in range(len(tail) - 1, 0, -1):
        row = tail[index]
        if _is_note(pattern, row, index >= below_gap) or _is_summary(pattern, row, rows):
            count = index
        elif not MAYBE_SUMMARY.fullmatch(row.first[:40]) and (row.values or row.fill > 1):
            break
    count = min(count, _statistics_start(pattern, tail, rows)) + len(rows) - len(tail)
    return count - 1 if _ends_with_sum(pattern, rows[:count]) else count


def _statistics_start(pattern: RowPattern, tail: list[Row], rows: np.ndarray) -> int:
    """Where a closing block such as mean, SD and skewness starts. Only most of its labels need be known."""
    start, known = len(tail), 0
    for index in range(len(tail) - 1, max(len(tail) // 2, len(tail) - MOST_STATISTICS) - 1, -1):
        label = tail[index].first[:40]
        opens = bool(SUMMARY.fullmatch(label)) and _is_summary(pattern, tail[index], rows)
        if opens or MAYBE_SUMMARY.fullmatch(label):
            known += 1
        height = len(tail) - index
        if opens and height > 1 and known > height / 2:
            start = index
    return start


def is_plain_data(pattern: RowPattern, row: Row) -> bool:
    label = row.first[:40]
    special = row.words or row.is_setting or SUMMARY.fullmatch(label) or MAYBE_SUMMARY.fullmatch(label)
    return row.fill > pattern.fill / 2 and not special


def _is_note(pattern: RowPattern, row: Row, is_below_gap: bool) -> bool:
    if row.first.startswith("%") and row.is_data and row.fill >= pattern.fill:  # a name, not a comment
        return False
    if (
        row.is_comment
        or (row.is_setting and row.fill < pattern.fill)
        or (is_below_gap and row.kinds[row.kinds != BLANK][0] == TEXT)
    ):
        return pattern.fill > 1 or row.words > 0
    lengths = pattern.grid.lengths
    if pattern.grid.is_spaced and row.words > row.values and row.fill != pattern.extent:
        return True
    if row.values or pattern.fill == 1:
        return bool(row.words and not row.values and NOTE.match(row.first))
    # A name with nothing beside it may well be a row whose values are all missing.
    cut_short = lengths is not None and lengths[row.position] < pattern.extent
    sentence = bool(NOTE.match(row.first)) or row.first.count(" ") >= 4
    if row.fill == 1:
        return bool(row.words) or sentence or (cut_short and " " in row.first)
    return bool(row.words) and (cut_short or sentence) and (row.fill < pattern.fill or sentence)


def _is_summary(pattern: RowPattern, row: Row, rows: np.ndarray) -> bool:
    if not pattern.holds_numbers.any() or (row.kinds == TEXT).sum() > max(2, row.values):
        return False
    position = int((row.kinds == TEXT).argmax())
    label = row.cells[position][:40]
    if pattern.holds_values[position] and pattern.fill > 1 and MAYBE_SUMMARY.fullmatch(label):
        return True
    return bool(SUMMARY.fullmatch(label)) and not _is_category(pattern, row, position, rows)


def _is_category(pattern: RowPattern, row: Row, position: int, rows: np.ndarray) -> bool:
    """Whether the "Average" or "All" at this position is a value like the others in its column."""

    def recurs(position: int) -> bool:
        cells = pattern.grid.columns[position].take(rows).shown()
        return bool(among(cells, [row.cells[position]]).sum() > 1)

    label = row.cells[position]
    if recurs(position):
        return True
    if re.match(rf"(?i)(?:{TOTALS})\b", label):
        return False
    if label == "ALL" and all(re.fullmatch(r"[A-Z.]{,5}", cell) for cell in pattern.cells[:, position]):
        return True  # one of a column of codes, as of currencies or shares
    # A summary's label stands before its numbers, and not among categories after an ID of its own.
    if NUMBER in row.kinds[:position] and NUMBER not in row.kinds[position:]:
        return True
    others = list(filter(None, pattern.cells[:, position]))
    return row.kinds[0] in (NUMBER, DATE) and not recurs(0) and len(set(others)) < len(others)


def _ends_with_sum(pattern: RowPattern, rows: np.ndarray) -> bool:
    """Whether the last row is the sum of the others, whatever it is called."""
    last = pattern.rows(rows[-1:])[0]
    tried = np.flatnonzero(pattern.holds_numbers & (last.kinds != BLANK))[:COLUMNS_TRIED]
    columns, misses = [], 0
    for cells in (pattern.grid.columns[position] for position in tried):
        # A look at the tail first spares a long column of ordinary numbers from being read twice.
        tail = np.abs(_numbers(cells.take(rows[-LOOK_AT:])))
        is_largest = tail[-1] == tail.max() > 0
        if not is_largest:
            misses += 1
        if misses > len(tried) // 2:
            return False
        columns.append(_numbers(cells.take(rows))[::-1] if is_largest else np.zeros(len(rows)))
    hinted = last.fill < pattern.fill or bool(HINTS_AT_TOTAL.search(last.text))
    return are_sums(columns, np.array([0]), hinted=hinted)


def _numbers(cells: Cells) -> np.ndarray:
    text = cells.shown()
    amounts = amounts_in(pc.if_else(pc.equal(text, ""), None, text))
    return np.nan_to_num(
        amounts.values("," if amounts.votes(",") > amounts.votes(".") else "."), posinf=0, neginf=0
    )
