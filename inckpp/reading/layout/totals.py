"""Find rows of totals, by their label or because other rows add up to them."""

import re

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from inckpp.reading.cells import as_mask, matches
from inckpp.reading.grid import Body
from inckpp.reading.log import Log, Topic
from inckpp.reading.text_bytes import DIGITS, TextBytes

TOTALS = (
    r"(?:grand |sub[- ]?)?totals?|totale?n?|totaal|totaux|total g[eé]n[eé]ral|sums?|summe|summa|suma"
    r"|somme|soma|(?:ins)?gesamt(?:summe|ergebnis)?|razem|celkem|toplam|итого|всего|合計|合计|总计|합계"
    r"|(?:eind|sub)totaal|total geral|totale complessivo|totalsumma|genel toplam|общий итог|総計|총합계"
)
TOTAL = rf"^(?:(?:{TOTALS}):?|sub-?total\b.*)$"
OF_GROUP = " (?:total|ergebnis)$|^total "
HINTS_AT_TOTAL = re.compile(rf"(?i)\b(?:{TOTALS}|all)\b")

ROUNDING = 1e-4  # how far a printed total may be from the sum of its rounded parts
RUN_SLACK = 1e-6  # tighter, or a small group after a large one would pass for rounding
MANY_PARTS = 5  # so many do not add up by luck
FEWEST_ROWS = 8
MOST_GROUPS = 2000
COLUMNS_TRIED = 10
# A sum of two parts or more is at least twice their mean, and a rate for all is about that mean.
SUM_RATIO = 1.5
NO_ROWS = np.empty(0, int)


def total_rows(body: Body, frame: pd.DataFrame, log: Log) -> np.ndarray:
    """The rows of totals that are still among the data."""
    is_number = np.array([dtype.kind in "iuf" for dtype in frame.dtypes])
    numbers = frame.iloc[:, np.flatnonzero(is_number)[:COLUMNS_TRIED]]
    lone = None
    for cells in body.columns[:3]:
        rows = _labelled_as_totals(cells.text)
        if not 0 < len(rows) < len(cells) / 2 or _is_level(cells.text, rows, numbers):
            continue
        label, where = cells.text[rows[0]].as_py(), body.row_numbers[rows].tolist()
        if len(rows) == 1 and rows[0] > 0 and "sub" not in label.lower():  # it could be a name
            lone = (label, where)
            break
        log.warn(Topic.LABELLED_TOTALS, label=label, rows=where)
        return rows
    has_names = not is_number.all()
    columns = [column.to_numpy(float, na_value=0) for _, column in numbers.items()] if has_names else []
    rows = _sums(columns, frame.iloc[:, int(is_number.argmin())]) if columns else NO_ROWS
    if len(rows):
        log.warn(Topic.SUMS, rows=body.row_numbers[rows].tolist())
    elif lone:
        log.warn(Topic.POSSIBLE_TOTAL, label=lone[0], rows=lone[1])
    return rows


def are_sums(columns: list[np.ndarray], heads: np.ndarray, *, hinted: bool) -> bool:
    """Whether each of the rows `heads`, of which the first is 0, is the sum of those up to the next.

    Rates and codes need not add up. Less proof is needed if a word or a blank has `hinted` at a total.
    """
    agreeing = [column for column in columns if _adds_up(column, heads)]
    if len(agreeing) < max(len(columns) / 2, 1 if hinted else 2):
        return False
    parts = sorted(int(np.count_nonzero(column)) / len(heads) - 1 for column in agreeing)
    if hinted:
        return parts[-1] >= 2
    digits = sum(_digits(column, heads) for column in agreeing)
    return parts[-2] >= MANY_PARTS or (len(columns[0]) >= FEWEST_ROWS and digits >= 2 + 2 * len(heads))


def _labelled_as_totals(labels: pa.Array) -> np.ndarray:
    """A spreadsheet's "North Total" counts only if "North" is a label too: a cereal can be called Total."""
    cells = TextBytes(labels)
    if cells.is_empty or cells.consists_of(DIGITS + b"-+.,:/ "):
        return NO_ROWS
    rows = np.flatnonzero(matches(labels, f"(?i){TOTAL}|{OF_GROUP}"))
    found = labels.take(rows)
    groups = pc.replace_substring_regex(found, f"(?i){OF_GROUP}", "")
    plain = matches(found, f"(?i){TOTAL}")
    return rows[plain | as_mask(pc.is_in(groups, labels))] if len(rows) else rows


def _is_level(labels: pa.Array, rows: np.ndarray, numbers: pd.DataFrame) -> bool:
    """Whether "Total" is a category like Men and Women: it recurs as they do, with numbers of their size."""
    found = labels.take(rows).unique().to_pylist()
    if len(rows) < 2 or len(found) > 1 or "sub" in found[0].lower() or len(labels.unique()) > len(labels) / 2:
        return False
    with np.errstate(over="ignore"):
        sizes = numbers.abs()
        return not (sizes.iloc[rows].mean() > SUM_RATIO * sizes.drop(rows).mean()).any()


def _sums(columns: list[np.ndarray], names: pd.Series) -> np.ndarray:
    """The rows that are the sums of those below them, or else of those above them.

    A few rows can add up by luck, so every row of the table must be a total or one of its parts.
    """
    for order in (slice(None), slice(None, None, -1)):
        rows = np.arange(len(names))[order]
        name = names.iloc[rows[0]]
        hinted = len(names) > MANY_PARTS if pd.isna(name) else bool(HINTS_AT_TOTAL.search(str(name)))
        ordered = [column[order] for column in columns]
        if hinted and are_sums(ordered, np.array([0]), hinted=True):
            return rows[:1]
        for heads in map(_runs, ordered if len(names) >= FEWEST_ROWS else []):
            # Pairs of equal rows are not groups of one.
            if 0 < 3 * len(heads) <= len(names) and are_sums(ordered, heads, hinted=False):
                return np.sort(rows[heads])
    return NO_ROWS


@np.errstate(over="ignore", invalid="ignore")
def _runs(column: np.ndarray) -> np.ndarray:
    """The first rows of the runs, if the column falls into runs that each start with their sum."""
    if column.min() < 0:
        return NO_ROWS
    heads: list[int] = []
    running, at = column.cumsum(), 0
    while at < len(column):
        end = int(running.searchsorted(running[at] + column[at] * (1 + RUN_SLACK), "right"))
        short = running[end - 1] - running[at] < column[at] * (1 - RUN_SLACK)
        if short or end <= at + 1 or len(heads) == MOST_GROUPS:
            return NO_ROWS
        heads.append(at)
        at = end
    return np.array(heads)


@np.errstate(over="ignore", invalid="ignore")
def _adds_up(column: np.ndarray, heads: np.ndarray) -> bool:
    totals = column[heads]
    parts = np.add.reduceat(column, heads) - totals
    return bool(totals.any() and (np.abs(parts - totals) <= ROUNDING * np.abs(totals)).all())


@np.errstate(over="ignore", invalid="ignore")
def _digits(column: np.ndarray, heads: np.ndarray) -> float:
    """How many digits of the totals had to come right. Small counts add up by luck."""
    step = np.diff(np.unique(np.r_[0, column])).min()
    return float(np.log10(np.maximum(np.abs(column[heads]) / step, 1)).sum())
