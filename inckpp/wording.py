"""Numbers, names and lists as a reader wants them."""

import math
import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

# The ending that makes "customer_id" the header of customers.
KEY_ENDING = re.compile(r"(?:[\W_]+(?i:id|no|nr|number|name|code|key)|(?<=[a-z])(?:ID|Id|No))\W*$")
# Only for these is the plural sure.
THINGS = re.compile(
    r"(?i)customer|client|buyer|user|member|patient|account|household|shop|store|student|product"
)


def shortened(text: str, longest: int) -> str:
    """Cut in the middle: the long headers of a survey begin alike, and differ at the end."""
    head = longest // 3
    return text if len(text) <= longest else f"{text[:head]}…{text[head + 1 - longest :]}"


def quoted(text: object, longest: int = 40) -> str:
    line = str(text).strip().replace("\r", "").replace("\n", " ")
    return f'"{shortened(line, longest)}"'


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(items: Sequence[object] | np.ndarray, most: int = 5, total: int | None = None) -> str:
    """Join as "a, b and 3 more". Give `total` when `items` are only the first few."""
    if total is None and len(items) == most + 1:  # the last is hardly longer than "1 more"
        most += 1
    words = [str(item) for item in items[:most]]
    if more := (len(items) if total is None else total) - len(words):
        words.append(f"{more:,} more")
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def named(columns: Sequence[str], most: int = 5) -> str:
    shown = columns if len(columns) == most + 1 else columns[:most]
    return listed([quoted(column) for column in shown], len(shown), len(columns))


def things_of(key: str) -> str | None:
    """What a column of keys stands for, in the plural, if that is plain: "CustomerID" is "customers"."""
    noun = KEY_ENDING.sub("", key)
    return f"{noun.lower()}s" if THINGS.fullmatch(noun) else None


def rows_named(numbers: Sequence[int] | np.ndarray) -> str:
    return f"{'row' if len(numbers) == 1 else 'rows'} {listed(numbers)}"


def number(value: float) -> str:
    """Three significant digits, but whole numbers in full: 0.0123, 4.57, 1998, 12,345."""
    if math.isnan(value):
        return ""
    if 999.5 <= abs(value) < 1e15:
        # Four digits go without a comma, because they are often years.
        return f"{value:,.0f}" if abs(value) >= 9999.5 else f"{value:.0f}"
    return plainly(value + 0.0, 3)


def plainly(value: float, digits: int) -> str:
    """So many significant digits, with an exponent only where the zeros would be too many to count."""
    text = f"{value:,.{digits}g}"
    if "e" not in text or not 1e-10 <= abs(value) < 1e15:
        return text
    return f"{value:,.0f}" if abs(value) > 1 else np.format_float_positional(float(text), trim="-")


def percent(share: float) -> str:
    """A share that never rounds to none or all."""
    if math.isnan(share):
        return ""
    if 0 < share < 0.01:
        return "<1%"
    return ">99%" if 0.99 < share < 1 else f"{share:.0%}"


def cell(value: object) -> str:
    """A table's cell: text as typed, and a number with the digits that a measurement can have."""
    if pd.isna(value):
        return ""
    if isinstance(value, float):
        if float(short := f"{value:.10g}") == value and abs(value) < 1e10:  # so few digits were typed
            return short if "e" not in short else plainly(value, 10)
        return f"{value:.0f}" if 1e5 <= abs(value) < 1e15 else plainly(value, 6).replace(",", "")
    return str(value).strip()
