"""A column's cells as moments in time."""

import re
import warnings
from dataclasses import dataclass

import numpy as np
import pandas as pd
from pandas.tseries.api import guess_datetime_format

DAY_OR_MONTH_FIRST = re.compile(r"\d\d?([-/.]) ?\d\d?[-/.] ?(?:\d{4}|\d\d)(?!\d)")
SPREADSHEET_EPOCH = "1899-12-30"
# The ranges of numbers that stand for dates from about 1927 to 2096.
DIGITS = (18000101, 22001231)
SPREADSHEET_DAYS = (10_000, 72_000)
UNIX_SECONDS = (5e8, 4e9)
MOST_FORMATS = 5  # tried on one column before the remaining cells are given up


@dataclass(frozen=True, eq=False)
class Dates:
    moments: np.ndarray  # datetime64, with NaT for a blank
    day_first: bool | None = None  # None if the cells are not of the form 01/02/2024
    is_ambiguous: bool = False  # they can also be read the other way round
    unreadable: tuple[int, str] = (0, "")  # how many cells are no dates, and the first


def read_dates(column: pd.Series, day_first: bool | None = None) -> Dates:
    """`day_first` settles what the cells leave open. Without it, the reading with the shorter span wins."""
    if pd.api.types.is_numeric_dtype(column):
        return Dates(_from_numbers(column))
    codes, levels = pd.factorize(column)
    cells = pd.Series(levels).astype(str)
    form = DAY_OR_MONTH_FIRST.match(cells.iloc[0]) if len(cells) else None
    if form is None:
        moments, day_first, is_ambiguous = _parsed(cells, False), None, False
    else:
        readings = {first: _parsed(cells, first) for first in (True, False)}
        failures = {first: int(one.isna().sum()) for first, one in readings.items()}
        is_open = failures[True] == failures[False] and not readings[True].equals(readings[False])
        is_ambiguous = is_open and day_first is None and form[1] != "."  # dots have the day first
        if failures[True] != failures[False]:
            day_first = failures[True] < failures[False]
        elif day_first is None:
            spans = {first: one.max() - one.min() for first, one in readings.items()}
            day_first = form[1] == "." or not spans[False] < spans[True]
        moments = readings[day_first]
    failed = np.flatnonzero(moments.isna())
    unreadable = (int(np.isin(codes, failed).sum()), cells.iloc[failed[0]]) if len(failed) else (0, "")
    all_moments = np.append(moments.to_numpy("datetime64[us]"), np.datetime64("NaT"))[codes]
    return Dates(all_moments, day_first, is_ambiguous, unreadable)


def days_covered(moments: np.ndarray) -> int:
    """From the first to the last, both included."""
    first, last = (end.reduce(moments).astype("datetime64[D]") for end in (np.fmin, np.fmax))
    return 0 if np.isnat(first) else int((last - first).astype(int)) + 1


def _parsed(cells: pd.Series, day_first: bool) -> pd.Series:
    """By the format of the first cell, then by that of the first that is left, and so on."""
    # The day on the user's own clock is wanted, so an offset from UTC is dropped and not applied.
    cells = cells.str.replace(r"(:\d\d(?:\.\d+)?) ?(?:Z|UTC|GMT|[+-]\d\d:?\d\d)$", r"\1", regex=True)
    cells = cells.str.replace(r"^(\d{4})[年년] ?(\d\d?)[月월] ?(\d\d?)[日일]", r"\1-\2-\3", regex=True)
    # With four digits for the year, pandas can tell the format.
    cells = cells.str.replace(r"^(\d\d?[-/.] ?\d\d?[-/.] ?)([0-6]\d)($|[ T,])", r"\g<1>20\2\3", regex=True)
    cells = cells.str.replace(r"^(\d\d?[-/.] ?\d\d?[-/.] ?)([7-9]\d)($|[ T,])", r"\g<1>19\2\3", regex=True)
    moments = pd.Series(np.full(len(cells), np.datetime64("NaT"), "datetime64[us]"))
    left = cells
    with warnings.catch_warnings(action="ignore"):
        for _ in range(MOST_FORMATS):
            if left.empty:
                break
            parsed = pd.to_datetime(left, format=_format(left.iloc[0], day_first), errors="coerce", utc=True)
            parsed = parsed.dropna().dt.tz_localize(None)
            moments.loc[parsed.index] = parsed.to_numpy("datetime64[us]")
            left = left.iloc[1:].drop(parsed.index, errors="ignore")
    return moments


def _format(cell: str, day_first: bool) -> str:
    if re.match(r"\d{4}-", cell):
        return "ISO8601"
    if not DAY_OR_MONTH_FIRST.match(cell):
        return guess_datetime_format(cell) or (
            "mixed" if re.search(r"\d.*\d", cell) and ":" not in cell[:3] else "ISO8601"
        )
    # pandas swaps day and month to fit one cell, but the column has one order.
    guessed = guess_datetime_format(cell, dayfirst=day_first) or "ISO8601"
    first, second = ("%d", "%m") if day_first else ("%m", "%d")
    return re.sub(r"^%[dm](\W+)%[dm]", rf"{first}\g<1>{second}", guessed)


def _from_numbers(column: pd.Series) -> np.ndarray:
    """20241231, a spreadsheet's count of days, or Unix time. Anything else, such as a year, is no date."""
    lowest, highest = column.min(), column.max()

    def within(limits: tuple[float, float], unit: float = 1) -> bool:
        return bool(limits[0] * unit <= lowest and highest <= limits[1] * unit)

    moments = pd.Series(pd.NaT, column.index, "datetime64[ns]")
    if within(DIGITS):
        moments = pd.to_datetime(column.round().astype("Int64").astype(str), format="%Y%m%d", errors="coerce")
    elif within(SPREADSHEET_DAYS):
        moments = pd.to_datetime(column, unit="D", origin=pd.Timestamp(SPREADSHEET_EPOCH))
    for per_second in (1, 1e3, 1e6):
        if within(UNIX_SECONDS, per_second):
            moments = pd.to_datetime(column / per_second, unit="s")
    return moments.to_numpy("datetime64[us]")
