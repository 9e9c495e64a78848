"""A log has many rows for each customer, patient or shop. Find its key, and how to summarise the rest."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from inckpp.errors import InputError
from inckpp.option_names import option
from inckpp.preparation.choices import check_among, check_columns
from inckpp.preparation.columns import Reason
from inckpp.preparation.meanings.lists import box_name
from inckpp.preparation.meanings.meaning import as_text
from inckpp.preparation.rules.screening import Screening
from inckpp.preparation.shaping.dates import Dates
from inckpp.preparation.shaping.grouping import OF_NUMBERS
from inckpp.preparation.shaping.steps import Grouping, Statistic, Summary
from inckpp.reading import Table
from inckpp.wording import counted, quoted

LEAVE_OUT = "none"
SUMMARIES = [*(str(one) for one in Statistic if one != Statistic.COUNT), LEAVE_OUT]
# A column with fewer values is a category, and too few things to cluster.
FEWEST_KEYS = 20
ROWS_PER_KEY = 2
MOST_LEVELS = 1_000  # each becomes a column
# Real logs have the odd slip, so a column counts as fixed by another if this share of the rows agrees.
AGREEING_SHARE = 0.98
# Where chance would give a key the same number twice this often, a quarter as often is no chance.
TIES_EXPECTED, FEW_TIES = 5, 0.25
# Values cannot tell a price from an amount, nor a customer from a product, so names break these ties.
RATE_NAME = re.compile(
    r"pri[cx]|preis|prijs|pre[cçz]+i?o|\bunit|rate\b|ratio|percent|pct|%|discount|score|rating|\bage\b|\bper\b"
    r"|avg|average|mean|temp"
)
WHOLE_AMOUNT_NAME = re.compile(r"total|amount|\bsum\b")
CUSTOMER_NAME = re.compile(r"cust|client|kund|klant|buyer|user|member|patient|account|household|shop|store")
ORDER_NAME = re.compile(
    r"(?i)(order|invoice|transaction|receipt|visit|booking|session|ticket)[\W_]*(id|no|nr|num\w*)?\W*"
)


class Log:
    """A table's columns as codes, for asking which is fixed by which."""

    def __init__(self, table: Table, screening: Screening) -> None:
        self.table, self.screening = table, screening
        self._codes: dict[str, tuple[np.ndarray, int]] = {}
        self.dates = [name for name in table.kinds if screening.reason(name) == Reason.DATE]
        self.labels = [name for name in table.kinds if self._is_label(name)]
        self.numbers = [
            name
            for name, kind in table.kinds.items()
            if kind in ("number", "mixed") and name not in (*self.labels, *self.dates)
        ]

    def _is_label(self, name: str) -> bool:
        is_text = self.table.kinds[name] in ("text", "code")
        return is_text or self.screening.reason(name) in (Reason.IDENTIFIER, Reason.TRUE_CLASS)

    def codes(self, name: str) -> np.ndarray:
        if name not in self._codes:
            codes, levels = pd.factorize(self.table.frame[name])
            self._codes[name] = codes, len(levels)
        return self._codes[name][0]

    def levels(self, name: str) -> int:
        self.codes(name)
        return self._codes[name][1]

    def is_fixed_by(self, name: str, key: str) -> bool:
        """Whether rows with the same key have the same value. Each key's first row proves nothing."""
        if self.levels(name) > 2 * self.levels(key):
            return False
        known = (self.codes(name) >= 0) & (self.codes(key) >= 0)
        values, keys = self.codes(name)[known], self.codes(key)[known]
        one = np.full(self.levels(key), -1)
        one[keys] = values
        repeats = len(keys) - np.count_nonzero(one >= 0)
        return bool(np.count_nonzero(one[keys] != values) <= (1 - AGREEING_SHARE) * repeats)

    def is_item(self, name: str, key: str) -> bool:
        """Whether whole numbers stand for things: a key has none twice, where counts would repeat."""
        column, levels = self.table.frame[name], self.levels(name)
        if column.dtype.kind != "i" or levels > MOST_LEVELS or np.ptp(column.to_numpy()) >= 2 * levels:
            return False
        values, keys = self.codes(name), self.codes(key) + 1
        by_chance = _equal_pairs(keys) * _equal_pairs(values) / max(math.comb(len(values), 2), 1)
        return by_chance > TIES_EXPECTED and _equal_pairs(keys * levels + values) < FEW_TIES * by_chance


def _equal_pairs(codes: np.ndarray) -> float:
    counts = np.bincount(pd.factorize(codes)[0]).astype(float)
    return float(counts @ (counts - 1) / 2)


def find_key(table: Table, screening: Screening) -> str | None:
    """The column of customers or the like, if the table looks like a log of what they did."""
    log, size = Log(table, screening), len(table.frame)
    if len(table.kinds) < 2 or not (log.dates or len(log.numbers) < 2 or len(log.labels) > 1):
        return None
    keys = [name for name in log.labels if FEWEST_KEYS <= log.levels(name) <= size / ROWS_PER_KEY]

    def is_of_one_day(key: str) -> bool:
        return bool(log.dates) and all(log.is_fixed_by(date, key) for date in log.dates)

    def is_log_of(key: str) -> bool:
        if log.dates:
            return not is_of_one_day(key)
        is_pairs = all(log.is_item(name, key) for name in log.numbers) and len(table.kinds) <= 3
        return is_pairs or bool(CUSTOMER_NAME.search(key.casefold()))

    orders = [name for name in log.labels if log.levels(name) < size and is_of_one_day(name)]

    def rank(key: str) -> tuple[bool, ...] | tuple[bool, bool, bool, int]:
        # All lines of an order have one customer, while all lines of a product have one price.
        of_orders = any(log.is_fixed_by(key, order) for order in orders)
        has_price = any(
            log.is_fixed_by(name, key) for name in log.numbers if RATE_NAME.search(name.casefold())
        )
        by_size = log.levels(key) if log.numbers or log.dates else -list(table.kinds).index(key)
        return bool(CUSTOMER_NAME.search(key.casefold())), of_orders, not has_price, by_size

    return max(filter(is_log_of, keys), key=rank, default=None)


def decide_grouping(
    table: Table, screening: Screening, key: str, stated: Mapping[str, str], dates: Callable[[str], Dates]
) -> Grouping:
    check_columns(table, key, *stated)
    check_among("summary", stated.values(), SUMMARIES)
    log = Log(table, screening)
    if log.levels(key) == table.frame[key].count():
        raise InputError(
            f"No value of {quoted(key)} repeats, so there is one row for each already. "
            f"Set {option('per')} to a column that names the customer or the like, or leave it out."
        )
    if key in stated:
        raise InputError(f"{quoted(key)} is the key, so it cannot be summarised too.")
    others = [name for name in table.kinds if name != key and table.kinds[name] != "empty"]
    fixed = [name for name in others if name not in stated and log.is_fixed_by(name, key)]
    varying = [name for name in others if name not in fixed and name not in stated]

    timed = [name for name, how in stated.items() if how == Statistic.RECENCY]
    timed += [name for name in varying if name in log.dates and not np.isnat(dates(name).moments).all()]
    date = next(iter(timed), None)
    chosen = dict(stated)
    if date:
        chosen[date] = Statistic.RECENCY
    amounts = [name for name in varying if name in log.numbers and not log.is_item(name, key)]
    order = _order_column(log, key, [name for name in varying if name in log.labels], date)
    if not amounts and all(how == LEAVE_OUT for how in stated.values()):
        items = [name for name in varying if name != order and name not in log.dates]
        items = [name for name in items if log.levels(name) <= MOST_LEVELS]
        chosen |= dict.fromkeys(sorted(items, key=log.levels)[-1:], Statistic.PRESENCE)
    chosen |= {name: Statistic.MEAN if _is_rate(table, name) else Statistic.SUM for name in amounts}

    is_pairs = Statistic.PRESENCE in chosen.values() and not any(how in OF_NUMBERS for how in chosen.values())
    summaries = (
        [Summary(Statistic.RECENCY, date, (f"days since {date}",), describes=is_pairs)] if date else []
    )
    summaries.append(
        Summary(Statistic.DISTINCT, order, (_count_name(order),), describes=is_pairs)
        if order
        else Summary(Statistic.COUNT, key, ("rows",), describes=is_pairs)
    )
    for name in others:
        if name in chosen and name != date and chosen[name] != LEAVE_OUT:
            summaries.append(_summary(log, name, Statistic(chosen[name])))
        elif name in fixed and log.levels(name) > 1:
            summaries.append(Summary(Statistic.LAST, name, (name,), describes=True))
    return Grouping(key, _with_distinct_names(summaries, key), date)


def _order_column(log: Log, key: str, labels: list[str], date: str | None) -> str | None:
    """An order belongs to one key and one day."""
    found = [
        name
        for name in labels
        if log.levels(name) > log.levels(key)
        and log.is_fixed_by(key, name)
        and (date is None or log.is_fixed_by(date, name) or ORDER_NAME.fullmatch(name))
    ]
    return min(found, key=log.levels, default=None)  # a number for each line would fit too


def _count_name(order: str) -> str:
    found = ORDER_NAME.fullmatch(order)
    return f"{found[1].lower()}s" if found else f"number of {order}"


def _is_rate(table: Table, name: str) -> bool:
    """Prices and rates are averaged, since their total means nothing."""
    column = table.frame[name]
    words = re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", name).casefold()
    is_fraction = column.dtype.kind == "f" and column.min() >= 0 and column.max() <= 1
    is_named_so = bool(RATE_NAME.search(words)) and not WHOLE_AMOUNT_NAME.search(words)
    return bool(is_fraction or table.units.get(name) == "%" or is_named_so)


def _summary(log: Log, name: str, statistic: Statistic) -> Summary:
    if statistic == Statistic.RECENCY:
        return Summary(statistic, name, (f"days since {name}",))
    if statistic not in (Statistic.SHARES, Statistic.PRESENCE):
        return Summary(statistic, name, (name,))
    if log.levels(name) > MOST_LEVELS:
        raise InputError(
            f"{quoted(name)} has {counted(log.levels(name), 'different value')}, and {statistic} takes at "
            f"most {MOST_LEVELS:,}, since each becomes a column. Count them with distinct."
        )
    levels = tuple(as_text(pd.Series(log.table.frame[name].dropna().unique()).sort_values()))
    return Summary(statistic, name, tuple(box_name(name, level) for level in levels), name, levels)


def _with_distinct_names(summaries: list[Summary], key: str) -> tuple[Summary, ...]:
    """A column of the file keeps its name, and one that we named gives way."""
    taken = {key, *(summary.column for summary in summaries if summary.names == (summary.column,))}

    def free(name: str) -> str:
        while name in taken:
            name += "_2"
        taken.add(name)
        return name

    return tuple(
        one if one.names == (one.column,) else replace(one, names=tuple(map(free, one.names)))
        for one in summaries
    )
