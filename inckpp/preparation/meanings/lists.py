"""Tick boxes that a form has saved in one cell, as in "Excel;Python;R"."""

import re
from dataclasses import replace

import pandas as pd

from inckpp.preparation.meanings.meaning import MOST_CATEGORIES, as_text
from inckpp.reading import Table

SEPARATOR = re.compile(r"\s*(?:;|\||, )\s*(?![^(]*\))")  # but not within brackets
MOST_OPTIONS = 30
# In such a column at least this share of the cells lists several options. In a remark it is a chance comma.
LISTING_SHARE = 0.2


def find_lists(table: Table, texts: list[str]) -> dict[str, list[str]]:
    """Each such column's options: those ticked more than once, so not what was typed under "Other"."""
    found = {}
    for name in texts:
        cells = as_text(table.frame[name].iloc[: 10 * MOST_CATEGORIES].dropna()).astype(object)
        if not cells.str.contains(SEPARATOR).mean() >= LISTING_SHARE:
            continue
        lists = cells.str.split(SEPARATOR, regex=True)
        counts = lists.explode().value_counts(sort=False)
        options = counts[(counts > 1) & (counts.index != "")]
        # Options combine freely. The parts of "Austin, Texas", or of a sentence, do not.
        combine = lists.map(len).nunique() > 1 and cells.nunique() > len(options)
        if combine and 2 < len(options) <= MOST_OPTIONS and options.sum() > 0.8 * counts.sum():
            found[name] = list(options.index)
    return found


def box_name(column: str, option: str) -> str:
    return f"{column}: {option}"


def split_lists(table: Table, lists: dict[str, list[str]]) -> Table:
    """The table with a further column for each option, such as "Tools: Python"."""
    boxes = {}
    for name in filter(table.kinds.__contains__, lists):
        codes, cells = pd.factorize(as_text(table.frame[name]).fillna(""))
        ticked = pd.Series(cells, dtype=object).str.split(SEPARATOR, regex=True)
        for option in lists[name]:
            has = ticked.map(lambda options, option=option: option in options).to_numpy(bool)[codes]
            boxes[box_name(name, option)] = pd.Series(option, table.frame.index).where(has)
    added = pd.DataFrame(boxes).drop(columns=list(table.kinds), errors="ignore")
    if added.empty:
        return table
    return replace(
        table,
        frame=pd.concat([table.frame, added], axis=1),
        original=pd.concat([table.original, added], axis=1),
        kinds=table.kinds | dict.fromkeys(added.columns, "text"),
    )
