"""A log has many rows for each customer, patient or shop. Find the column that names them."""

import math
import re
from functools import cached_property

import numpy as np
import pandas as pd

from inckpp.preparation.columns import Reason
from inckpp.preparation.meanings.headers import words_of
from inckpp.preparation.rules.screening import Screening
from inckpp.preparation.shaping.codes import FEWEST_KEYS, is_code
from inckpp.preparation.shaping.levels import Levels
from inckpp.reading import Table

ROWS_PER_KEY = 2
SAMPLE_ROWS = 50_000
MOST_LEVELS = 1_000  # each becomes a column
# Real logs have the odd slip, so a column is fixed by another if all but this share of the rows agree. In a
# column that is nearly constant, the slips must also be this much rarer than chance would have them.
SLIPS, RARER = 0.02, 4
# Where chance would give a key the same number twice this often, a quarter as often is no chance.
TIES_EXPECTED, FEW_TIES = 5, 0.25
# Products are on offer now and then, so a price need only be the product's usual one in this share of rows.
USUAL_PRICE_SHARE, FEWEST_PRICES = 0.5, 10
MOST_LABELS = 30  # every pair of them may be tried
# Names only break the ties that the values leave.
CUSTOMER_NAME = re.compile(r"cust|client|kund|klant|buyer|user|member|patient|account|household|shop|store")
ONE_CUSTOMER = re.compile(rf"(?:{CUSTOMER_NAME.pattern})(?:omer|e)?")  # in the plural it is a count
AMOUNT_NAME = re.compile(
    r"total|amount|\bsum\b|spen[dt]|revenue|sales|\bcosts?\b|\bpaid\b|quantity|\bqty|\bunits\b"
)
RATE_NAME = re.compile(
    r"pri[cx]|preis|prijs|pre[cçz]+i?o|\bunit\b|rate\b|\bratio\b|percent|pct|%|discount|score|rating|\bage\b"
    r"|\bper\b|avg|average|mean|\btemp"
)


def is_named(name: str, pattern: re.Pattern[str]) -> bool:
    return bool(pattern.search(" ".join(words_of(name))) or pattern.search(name.casefold()))


class Log:
    """A table's columns as codes, for asking which is fixed by which."""

    def __init__(self, table: Table, screening: Screening, levels: Levels) -> None:
        self.table, self.screening, self._levels = table, screening, levels
        self._samples: dict[str, np.ndarray] = {}
        self.dates = [name for name in table.kinds if screening.reason(name) == Reason.DATE]

    @cached_property
    def labels(self) -> list[str]:
        """The columns that name things, in words or by number."""
        return [name for name in self.table.kinds if name not in self.dates and self._is_label(name)]

    @cached_property
    def numbers(self) -> list[str]:
        others = {*self.labels, *self.dates}
        kinds = self.table.kinds
        return [name for name in kinds if kinds[name] in ("number", "mixed") and name not in others]

    def _is_label(self, name: str) -> bool:
        kind = self.table.kinds[name]
        if kind in ("text", "code") or self.screening.reason(name) in (Reason.IDENTIFIER, Reason.TRUE_CLASS):
            return True
        is_measure = name in self.screening.settled or name in self.table.units
        is_measure = is_measure or is_named(name, AMOUNT_NAME) or is_named(name, RATE_NAME)
        if kind not in ("number", "mixed") or is_measure:
            return False
        return bool(ONE_CUSTOMER.fullmatch(name.casefold())) or is_code(self.table.frame, name)

    def levels(self, name: str) -> int:
        return len(self._levels.of(name)[1])

    def is_fixed_by(self, name: str, key: str) -> bool:
        """Whether rows with the same key have the same value."""
        found, by_chance = self._disagreement(name, key)
        return found <= min(SLIPS, by_chance / RARER)

    def is_price_of(self, name: str, thing: str) -> bool:
        if self.levels(name) < FEWEST_PRICES or self.levels(thing) > len(self.table.frame) / ROWS_PER_KEY:
            return False
        found, by_chance = self._disagreement(name, thing)
        return found <= (1 - USUAL_PRICE_SHARE) * by_chance

    def is_item(self, name: str, key: str) -> bool:
        """Whether whole numbers stand for things: a key has none twice, where counts would repeat."""
        column = self.table.frame[name]
        if column.dtype.kind != "i" or (levels := self.levels(name)) > MOST_LEVELS:
            return False
        return np.ptp(column.to_numpy()) < 2 * levels and self.never_twice(name, key)

    def never_twice(self, name: str, key: str) -> bool:
        values, keys = self._pairs(name, key)
        by_chance = _equal_pairs(keys) * _equal_pairs(values) / max(math.comb(len(values), 2), 1)
        both = pd.factorize(keys * len(values) + values)[0]
        return by_chance > TIES_EXPECTED and _equal_pairs(both) < FEW_TIES * by_chance

    def _disagreement(self, name: str, key: str) -> tuple[float, float]:
        """How often two rows of one key differ, and how often any two do."""
        values, keys = self._pairs(name, key)
        one = np.full(self.levels(key), -1)
        one[keys] = values
        repeats = len(keys) - int(np.count_nonzero(one >= 0))
        shares = np.bincount(values) / max(len(values), 1)
        return int(np.count_nonzero(one[keys] != values)) / max(repeats, 1), float(1 - shares @ shares)

    def _pairs(self, name: str, key: str) -> tuple[np.ndarray, np.ndarray]:
        """The codes of both columns where neither is blank. In a long log, all rows of some of the keys."""
        keys = self._levels.of(key)[0]
        if key not in self._samples:
            step = min(len(keys) // SAMPLE_ROWS, self.levels(key) // FEWEST_KEYS) or 1
            is_chosen = np.append(np.arange(self.levels(key)) % step == 0, False)
            self._samples[key] = np.flatnonzero(is_chosen[keys])
        rows = self._samples[key]
        values = pd.factorize(self.table.frame[name].iloc[rows])[0]
        return values[values >= 0], keys[rows[values >= 0]]


def _equal_pairs(codes: np.ndarray) -> float:
    counts = np.bincount(codes).astype(float)
    return float(counts @ (counts - 1) / 2)


def find_key(table: Table, screening: Screening) -> str | None:
    """The column of customers or the like, if the table looks like a log of what they did."""
    log, size = Log(table, screening, Levels(table.frame)), len(table.frame)
    is_narrow = len(table.kinds) <= 3
    if not (log.dates or is_narrow or any(is_named(name, CUSTOMER_NAME) for name in table.kinds)):
        return None
    labels = log.labels[:MOST_LABELS]
    customers = [name for name in labels if is_named(name, CUSTOMER_NAME)]
    has_row_for_each = any(log.levels(name) == size for name in customers)
    keys = [
        name
        for name in (customers if has_row_for_each else labels)
        if FEWEST_KEYS <= log.levels(name) <= size / ROWS_PER_KEY
    ]

    def is_of_one_day(key: str) -> bool:
        return bool(log.dates) and all(log.is_fixed_by(date, key) for date in log.dates)

    def is_log_of(key: str) -> bool:
        if log.dates:
            # A category, such as the city, has few values with many rows each. So has a panel, once a date.
            is_category = log.levels(key) ** 2 < size and key not in customers
            return not is_of_one_day(key) and (not is_category or log.never_twice(log.dates[0], key))
        if key in customers:
            return len(log.numbers) < 2 or len(labels) > 1
        return is_narrow and len(table.kinds) > 1 and all(log.is_item(name, key) for name in log.numbers)

    keys = list(filter(is_log_of, keys))
    if len(keys) < 2:
        return next(iter(keys), None)
    orders = [name for name in labels if log.levels(name) < size and is_of_one_day(name)]

    def rank(key: str) -> tuple[bool, bool, bool, int]:
        # All lines of an order have one customer, while all lines of a product have one price.
        of_orders = any(log.is_fixed_by(key, order) for order in orders)
        has_price = any(log.is_price_of(name, key) for name in log.numbers[:MOST_LABELS])
        by_size = log.levels(key) if log.numbers or log.dates else -list(table.kinds).index(key)
        return of_orders, key in customers, not has_price, by_size

    return max(keys, key=rank)
