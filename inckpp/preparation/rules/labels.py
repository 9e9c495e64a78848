"""Numbers that are labels and not amounts: dates, serial numbers and codes.

The values decide where they can, in any language. A name is asked only where they cannot.
"""

import re

import numpy as np
from scipy.special import chdtr

from inckpp.preparation.columns import Decider
from inckpp.preparation.meanings.headers import words_of

# Amounts seldom keep within the first range. A column that is called a year may use the second.
YEARS, NAMED_YEARS = (1900, 2050), (1500, 2200)
SECONDS_SINCE_1970 = (1e9, 2.1e9)  # 2001 to 2036
SPREADSHEET_DAYS = (10_000, 55_000)  # 1927 to 2050
# With fewer rows, amounts could fall into any of these patterns by luck.
FEWEST_ROWS = 10
# The chance that amounts are spread as evenly as a serial number: with no hint from the name, and with one.
BY_LUCK, BY_LUCK_WITH_HINT = 1e-4, 0.05
# Fewer values than these, evenly used, may be the steps of a scale or of an experiment.
FEWEST_SERIALS = 7
MOSTLY = 0.8  # of the numbers in their range
CODE_DIGITS = 5  # from this length, numbers that are all equally long may be codes
# In a code made of parts, the first digits fix the next one: in this share of at least so many codes that
# begin as another does.
FIXED_SHARE, FEWEST_ALIKE = 0.95, 20

# A name is judged by its last word, since "zip_size" is a size. In other languages the word comes first.
ID_WORDS = {"id", "uuid", "guid", "identifier", "isbn", "sku", "code", "zip", "zipcode", "postcode", "plz"}
ID_FIRST_WORDS = {"id", "cod", "codigo", "código"}
NUMBER_WORDS = {"no", "nº", "nr", "number", "key", "#"}  # after another word, as in "Store No"
MAY_BE_ID = re.compile(r"(id|num|number|nummer|code|postal|fips|index|phone|#|^n[or]|\w{3}n[or])$")
YEAR_WORDS = {"year", "yr", "jahr", "année", "año", "ano"}
DATE_WORD = re.compile(r"date|datum|fecha|timestamp|datetime|dob|at|\w{3,}ed")  # paid_at, joined
PREPOSITIONS = {"of", "to", "per", "in", "by"}
# Beside a year, these are parts of a date, up to these values. Without a day, HR is a heart rate.
MONTHS = {"month": 12, "mo": 12, "mm": 12}
DAYS = {"day": 366, "dd": 31}
HOURS = {"hour": 24, "hr": 24, "minute": 59}


def is_whole(values: np.ndarray) -> bool:
    return values.dtype.kind != "f" or all(
        np.array_equal(np.rint(part), part) for part in (values[:9], values)
    )


def as_date(name: str, values: np.ndarray) -> Decider | None:
    """What shows numbers to be years, dates or moments, if anything. `values` has no blanks."""
    lowest, highest, word = values.min(), values.max(), _head(name)[-1]

    def within(limits: tuple[float, float], unit: float = 1) -> bool:
        return bool(limits[0] * unit <= lowest and highest <= limits[1] * unit)

    is_day = within(YEARS, 10_000) and is_whole(values) and _are_days(values)
    is_moment = any(within(SECONDS_SINCE_1970, unit) for unit in (1, 1e3, 1e6))
    if len(values) >= FEWEST_ROWS and (is_day or (within(YEARS) and is_whole(values))):
        return Decider.VALUES
    if word in YEAR_WORDS and within(NAMED_YEARS):
        return Decider.NAME
    if DATE_WORD.fullmatch(word) and (is_day or is_moment or within(SPREADSHEET_DAYS)):
        return Decider.NAME
    return Decider.NAME if word in ("time", "epoch") and is_moment else None


def date_parts(numbers: dict[str, np.ndarray]) -> dict[str, Decider]:
    """The months, days and hours among the other numbers of a table that has a year."""
    has_day = not DAYS.keys().isdisjoint(name.casefold() for name in numbers)
    highest = MONTHS | DAYS | HOURS if has_day else MONTHS
    found = {}
    for name, values in numbers.items():
        if values.min() == 1 and values.max() in (12, 31) and _fills_its_range(values):
            found[name] = Decider.VALUES
        elif values.max() <= highest.get(name.casefold(), -np.inf) and is_whole(values):
            found[name] = Decider.NAME
    return found


def as_identifier(name: str, values: np.ndarray) -> Decider | None:
    """What shows numbers to be serial numbers or codes, if anything. `values` has no blanks."""
    if not is_whole(values) or values.min() < 0:
        return None
    words = _head(name)
    if words[-1] in ID_WORDS or words[0] in ID_FIRST_WORDS or (words[-1] in NUMBER_WORDS and len(words) > 1):
        return Decider.NAME
    levels, counts = np.unique(values, return_counts=True)
    chance = _chance_of_evenness(levels, counts)
    is_hinted = MAY_BE_ID.search(words[-1]) and words == words_of(name)  # not "number of orders"
    if is_hinted and (chance < BY_LUCK_WITH_HINT or are_equally_long(levels)):
        return Decider.NAME
    numbers_the_rows = len(levels) == len(values) and is_serial(name, values)
    return Decider.VALUES if numbers_the_rows or _is_made_of_parts(levels) else None


def is_serial(name: str, values: np.ndarray) -> bool:
    """Whether numbers count things off, such as rows, plots or weekdays. `values` has no blanks."""
    # The points of a grid are as evenly spread, but they are still points.
    if len(values) < FEWEST_ROWS or name.casefold() in ("x", "y") or not is_whole(values):
        return False
    levels, counts = np.unique(values, return_counts=True)
    # In a panel all are measured equally often, but some numbers may have dropped out.
    is_panel = counts.min() == counts.max() > 1 and len(levels) > MOSTLY * (
        float(levels[-1]) - float(levels[0])
    )
    return len(levels) >= FEWEST_SERIALS and (is_panel or _chance_of_evenness(levels, counts) < BY_LUCK)


def are_equally_long(values: np.ndarray) -> bool:
    """Whether positive whole numbers are long and all have the same number of digits, as codes do."""
    return CODE_DIGITS <= _digits(values.min()) == _digits(values.max())


def _digits(value: float) -> int:
    return len(f"{value:.0f}")


def _head(name: str) -> list[str]:
    """The words that say what a column is: "lines_of_code" holds lines, and "revenue_to_date" revenue."""
    words = words_of(name)
    ends = [place for place, word in enumerate(words) if place and word in PREPOSITIONS]
    return words[: min(ends, default=len(words))]


def _are_days(values: np.ndarray) -> bool:
    """As in 20241231."""
    months, days = values // 100 % 100, values % 100
    return bool(np.all((months >= 1) & (months <= 12) & (days >= 1) & (days <= 31)))


def _fills_its_range(values: np.ndarray) -> bool:
    """Every whole value occurs, and the upper half about as often as the lower, which is not so of counts."""
    is_flat = abs(values.mean() - (1 + values.max()) / 2) < values.max() / 10
    return bool(is_flat and is_whole(values) and len(np.unique(values)) == values.max())


def _chance_of_evenness(levels: np.ndarray, counts: np.ndarray) -> float:
    """That whole numbers drawn at random from this range are spread as evenly (the lower tail of χ²).

    Measurements repeat some values and skip others. Serial numbers occur once each, or equally often.
    """
    span, size = float(levels[-1]) - float(levels[0]) + 1, counts.sum()
    if span < 2 or span > float(size) ** 2:
        return 1.0
    return float(chdtr(span - 1, max(span * (counts @ counts) / size - size, 0)))


def _is_made_of_parts(levels: np.ndarray) -> bool:
    """Whether a digit is fixed by those before it, though later ones vary, as in region + district + town.

    The digits of an amount only grow more random from left to right, until they are rounded away.
    """
    length = _digits(levels[-1])
    # One digit may be missing, since a code loses its leading zero.
    if not CODE_DIGITS <= length <= min(_digits(levels[0]) + 1, 15) or np.mean(levels % 10 == 0) > 0.5:
        return False
    codes = levels.astype(np.int64)
    for place in range(1, length - 1):
        starts, counts = np.unique(codes // 10 ** (length - 1 - place), return_counts=True)
        prefixes, firsts = np.unique(starts // 10, return_index=True)
        alike, agreeing = len(codes) - len(prefixes), (np.maximum.reduceat(counts, firsts) - 1).sum()
        # Tight groups of amounts fix their second digit too, but they do not use every third one.
        may_be_amounts = place == 1 and len(np.unique(codes // 10 ** (length - 3) % 10)) < 10
        if len(prefixes) > 2 and agreeing >= max(FEWEST_ALIKE, FIXED_SHARE * alike) and not may_be_amounts:
            return True
    return False
