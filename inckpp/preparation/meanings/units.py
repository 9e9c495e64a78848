"""Columns that belong together: a series in one unit, and latitude with longitude."""

import re
import warnings

import numpy as np
import pandas as pd

from inckpp.preparation.meanings.headers import words_of

MONTH = r"jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t|tember)?|oct(ober)?"
MONTH += r"|nov(ember)?|dec(ember)?"
WEEKDAY = r"(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?"
CALENDAR = re.compile(rf"(?<![a-z])({MONTH}|{WEEKDAY})(?![a-z])|(?<!\d)(1[89]|20)\d\d(?!\d)|\d:\d\d")
STEP_WORDS = re.compile(
    r"(?<![a-z])(w|wk|week|month|day|year|yr|quarter|h|hour|t|time|period|sample|rep|replicate|nm)(?![a-z])"
)
# Fewer columns than this are no series, whatever their names.
SHORTEST_SERIES = 4
# Names such as x1, x2 say nothing. It then takes this many columns, each much like the next.
SHORTEST_UNNAMED_SERIES = 8
NEIGHBOUR_CORRELATION = 0.6
NEIGHBOUR_RATIO = 3.0
LATITUDE = re.compile(r"(?<![a-z])lat(?![a-z])|latitud|breitengrad")
LONGITUDE = re.compile(r"(?<![a-z])(lon|lng|long)(?![a-z])|longitud|längengrad")


def find_series(numbers: pd.DataFrame) -> list[list[str]]:
    """Runs of columns such as W1 … W52 or sales_2019 … sales_2024."""
    by_pattern: dict[str, list[str]] = {}
    for name in numbers.columns:
        pattern = re.sub(r"[\d#][\d#.]*", "#", CALENDAR.sub("#", name.casefold()))
        if "#" in pattern:
            by_pattern.setdefault(pattern, []).append(name)
    return [names for names in by_pattern.values() if _is_series(numbers[names])]


def _is_series(block: pd.DataFrame) -> bool:
    names = [name.casefold() for name in block.columns]
    if len(names) >= SHORTEST_SERIES and all(
        CALENDAR.search(name) or STEP_WORDS.search(name) for name in names
    ):
        return True
    if len(names) < SHORTEST_UNNAMED_SERIES:
        return False
    values = block.to_numpy(float)
    with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
        spreads = np.nanstd(values, axis=0)
        standard = np.nan_to_num((values - np.nanmean(values, axis=0)) / spreads)
        alike = np.abs(np.diff(np.log(spreads))).max() < np.log(NEIGHBOUR_RATIO)
        return bool(
            alike and np.median((standard[:, 1:] * standard[:, :-1]).mean(axis=0)) > NEIGHBOUR_CORRELATION
        )


def find_place(numbers: pd.DataFrame) -> list[str]:
    """The latitude and the longitude, by their names and ranges; or nothing, also if there are several."""
    spaced = {name: " ".join(words_of(name)) for name in numbers.columns}
    found = [
        [name for name in spaced if pattern.search(spaced[name]) and numbers[name].abs().max() <= limit]
        for pattern, limit in ((LATITUDE, 90), (LONGITUDE, 360))
    ]
    return [*found[0], *found[1]] if len(found[0]) == len(found[1]) == 1 and found[0] != found[1] else []
