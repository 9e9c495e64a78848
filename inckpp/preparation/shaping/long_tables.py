"""A long table (entity, indicator, value) turned into one with a row for each entity."""

import re
from itertools import permutations

import numpy as np
import pandas as pd

from inckpp.errors import InputError
from inckpp.option_names import option
from inckpp.preparation.choices import check_columns
from inckpp.preparation.columns import Reason
from inckpp.preparation.meanings.meaning import as_text
from inckpp.preparation.rules.screening import Screening
from inckpp.preparation.shaping.steps import Condition, Grouping, Operator, Statistic, Summary
from inckpp.reading import Table
from inckpp.wording import quoted

INDICATOR_NAME = re.compile(r"indicator|variable|measure|metric|series|attribute|parameter|question", re.I)
TOTAL = re.compile(r"total|all|overall|both sexes", re.IGNORECASE)
# A long table has most indicators for most entities. A list of transactions does not.
FILLED_SHARE = 0.5
FEWEST_ENTITIES = 4
MOST_KEYS = 12  # every pair of them is tried


def find_pivot(table: Table, screening: Screening) -> tuple[str, ...]:
    """The entity, indicator and value of a table that is plainly long; otherwise nothing."""
    if len(screening.measures) != 1 or table.kinds[value := screening.measures[0]] != "number":
        return ()
    frame = table.frame
    codes = pd.DataFrame({name: pd.factorize(frame[name])[0] for name in frame.columns if name != value})
    levels = codes.max() + 1
    keys = [name for name in codes.columns if 1 < levels[name] <= len(frame) / 2 and codes[name].min() == 0]
    if not 2 <= len(keys) <= MOST_KEYS or codes[keys].duplicated().any():
        return ()
    sizes = np.log1p(frame[value].abs())
    explained = {
        name: 1 - (sizes - sizes.groupby(codes[name]).transform("mean")).var() / (sizes.var() or 1)
        for name in keys
    }

    def rank(pair: tuple[str, ...]) -> tuple[bool, bool, bool, float, int, list[int]]:
        """Named as an indicator, or a time, or else what sets the values' size. Words beat their codes."""
        entity, indicator = pair
        is_time = [screening.reason(name) == Reason.DATE for name in pair]
        named_so = bool(INDICATOR_NAME.search(indicator))
        lengths = [len(str(frame[name].iloc[0])) for name in pair]
        return named_so, not is_time[0], is_time[1], round(explained[indicator], 6), levels[entity], lengths

    pairs = [
        (entity, indicator)
        for entity, indicator in permutations(keys, 2)
        if levels[entity] >= FEWEST_ENTITIES
        and (codes[entity] * levels[indicator] + codes[indicator]).nunique()
        > FILLED_SHARE * levels[entity] * levels[indicator]
    ]
    return (*max(pairs, key=rank), value) if pairs else ()


def pivot_grouping(table: Table, columns: tuple[str, ...]) -> Grouping:
    if len(columns) != 3:
        raise InputError(
            f"{option('pivot')} takes three different columns: the entity, the indicator and the value."
        )
    check_columns(table, *columns)
    entity, indicator, value = columns
    if not pd.api.types.is_numeric_dtype(table.frame[value]):
        raise InputError(
            f"The values to pivot must be numbers, but {quoted(value)} is not. "
            f"Put it last in {option('pivot')}."
        )
    # Of a further breakdown, such as by sex, only the total is wanted.
    rows, only = table.frame[table.frame[entity].notna()], []
    for name in (name for name in rows.columns if name not in columns and table.kinds[name] == "text"):
        totals = rows[name].astype(str).str.fullmatch(TOTAL.pattern, case=False)
        if totals.any() and rows.duplicated([entity, indicator]).any():
            rows = rows[totals]
            only.append(Condition(name, Operator.AMONG, tuple(map(str, rows[name].unique()))))
    levels = tuple(as_text(rows.dropna(subset=[indicator, value])[indicator]).unique())
    names = tuple(f"{level}_2" if level == entity else level for level in levels)
    return Grouping(entity, (Summary(Statistic.MEAN, value, names, indicator, levels),), only=tuple(only))
