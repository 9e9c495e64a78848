"""How the rows of each key in a log are summarised, where the user does not say."""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from inckpp.errors import InputError
from inckpp.option_names import option
from inckpp.preparation.choices import check_among, check_columns
from inckpp.preparation.meanings.lists import box_name
from inckpp.preparation.meanings.meaning import as_text
from inckpp.preparation.shaping.dates import Dates, days_covered
from inckpp.preparation.shaping.grouping import OF_NUMBERS
from inckpp.preparation.shaping.keys import AMOUNT_NAME, MOST_LABELS, MOST_LEVELS, RATE_NAME, Log, is_named
from inckpp.preparation.shaping.steps import Grouping, Statistic, Summary
from inckpp.wording import counted, quoted

LEAVE_OUT = "none"
SUMMARIES = [*(str(one) for one in Statistic if one != Statistic.COUNT), LEAVE_OUT]
# A reading, such as a blood pressure, varies by less than this share of its mean. Its total would do little
# more than count the rows.
LEVEL_SPREAD = 0.25
RISING = 0.2  # a rank correlation above which an amount grows with the quantity, as no price does
SAMPLE_ROWS = 5_000
WHOLE_AMOUNT_NAME = re.compile(r"total|amount|\bsum\b")
ORDER_NAME = re.compile(
    r"(?i)(order|invoice|transaction|receipt|visit|booking|session|ticket)[\W_]*(id|no|nr|num\w*)?\W*"
)


def decide_grouping(
    log: Log,
    key: str,
    stated: Mapping[str, str],
    dates: Callable[[str], Dates],
    unused: Collection[str] = (),
) -> Grouping:
    """No new column is made of one that is `unused`. A number is summarised still, and can be taken back."""
    table = log.table
    check_columns(table, key, *stated)
    check_among("summary", stated.values(), SUMMARIES)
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
    varying = [name for name in varying if name in log.numbers or name not in unused]

    timed = [name for name, how in stated.items() if how == Statistic.RECENCY]
    timed += [name for name in varying if name in log.dates and not np.isnat(dates(name).moments).all()]
    date = next(iter(timed), None)
    chosen = dict(stated)
    if date:
        chosen[date] = Statistic.RECENCY
    amounts = [name for name in varying if name in log.numbers and not log.is_item(name, key)]
    counted_labels = [
        name for name in log.labels if name in varying or stated.get(name) == Statistic.DISTINCT
    ]
    order = _order_column(log, key, counted_labels, date)
    if not amounts and all(how == LEAVE_OUT for how in stated.values()):
        items = [name for name in varying if name != order and name not in log.dates]
        items = [name for name in items if log.levels(name) <= MOST_LEVELS]
        chosen |= dict.fromkeys(sorted(items, key=log.levels)[-1:], Statistic.PRESENCE)
    products = [name for name in varying if name in log.labels and name != order]
    is_panel = date is None and any(name in log.dates and log.never_twice(name, key) for name in varying)
    for name in amounts:
        is_averaged = _is_averaged(log, name, amounts, products, is_panel)
        chosen[name] = Statistic.MEAN if is_averaged else Statistic.SUM

    is_pairs = Statistic.PRESENCE in chosen.values() and not any(how in OF_NUMBERS for how in chosen.values())
    summaries = (
        [Summary(Statistic.RECENCY, date, (f"days since {date}",), describes=is_pairs)] if date else []
    )
    if order is None:
        summaries.append(Summary(Statistic.COUNT, key, ("rows",), describes=is_pairs))
    elif order not in stated:
        summaries.append(Summary(Statistic.DISTINCT, order, (_count_name(order),), describes=is_pairs))
    for name in others:
        if name in chosen and name != date and chosen[name] != LEAVE_OUT:
            summaries.append(_summary(log, name, Statistic(chosen[name])))
        elif name in fixed and log.levels(name) > 1:
            summaries.append(Summary(Statistic.LAST, name, (name,), describes=True))
    days = days_covered(dates(date).moments) if date else None
    return Grouping(key, _with_distinct_names(summaries, key), date, days=days)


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


def _is_averaged(log: Log, name: str, amounts: list[str], products: list[str], is_panel: bool) -> bool:
    """Prices, rates and readings are averaged, since their total means nothing."""
    column = log.table.frame[name]
    if log.table.units.get(name) == "%":
        return True
    if is_named(name, RATE_NAME):
        return not is_named(name, WHOLE_AMOUNT_NAME)
    if is_named(name, AMOUNT_NAME):
        return False
    lowest = column.min()
    is_fraction = lowest >= 0 and column.max() <= 1 and log.levels(name) > 2
    is_reading = lowest > 1 and column.std() < LEVEL_SPREAD * column.mean()
    return bool(is_panel or is_fraction or is_reading) or _is_price(log, name, amounts, products)


def _is_price(log: Log, name: str, amounts: list[str], products: list[str]) -> bool:
    """It goes with the product, and stands beside a quantity that it does not rise with."""
    quantities = [other for other in amounts if log.levels(other) < log.levels(name)]
    if not quantities or not any(log.is_price_of(name, product) for product in products[:MOST_LABELS]):
        return False
    frame = log.table.frame
    ranks = frame[[name, *quantities]].iloc[:: len(frame) // SAMPLE_ROWS + 1].rank()
    return not (ranks.corr()[name].drop(name) > RISING).any()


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
