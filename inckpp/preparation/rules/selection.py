"""Tests of whether a usable column should form the clusters. roles.py asks them."""

import numpy as np
import pandas as pd

from inckpp.preparation.meanings.headers import words_of
from inckpp.preparation.meanings.meaning import Kind
from inckpp.preparation.rules.labels import is_serial

# Whole numbers within this span are ratings, counts or codes.
SHORT_SPAN = 12
# Up to this many values make a code whatever its name. Ratings have more.
MOST_CODES = 3
# In a shorter table, a measurement too can have only a few values.
ROWS_PER_LEVEL = 4
# Under these names, more values are a code too. Under any other they raise a doubt, if they behave like one.
CODE_WORDS = {"region", "zone", "district", "state", "country", "city", "site", "branch", "store", "channel"}
CODE_WORDS |= {"type", "kind", "category", "group", "department", "team", "brand", "color", "colour"}
CODE_WORDS |= {"race", "ethnicity", "religion", "marital", "occupation", "status"}
# Beside up to this many other measurements, a table with latitude and longitude is a table of places.
MOST_BESIDE_A_PLACE = 2


def number_kind(name: str, column: pd.Series) -> Kind:
    """Whether a column of numbers is a flag, a code, a rating or a measurement."""
    values = column.to_numpy()
    if is_serial(name, values[~np.isnan(values)]) and column.nunique() < column.count():
        return Kind.CODE
    if len(np.unique(values[:1000])) > SHORT_SPAN + 2:
        return Kind.NUMBER
    levels = column.dropna().unique()
    if not 2 <= len(levels) <= SHORT_SPAN + 1 or column.count() < ROWS_PER_LEVEL * len(levels):
        return Kind.NUMBER
    if len(levels) == 2:
        return Kind.FLAG
    if words_of(name)[-1] in CODE_WORDS:
        return Kind.CODE
    if (levels != levels.round()).any() or not levels.max() <= levels.min() + SHORT_SPAN:
        return Kind.NUMBER
    return Kind.CODE if len(levels) <= MOST_CODES else Kind.RATING


def mostly_blank(values: pd.DataFrame) -> dict[str, float]:
    """The share of blanks in the columns that filling would mostly invent.

    Numbers do not count where most are so: the table is then sparse by nature, as ratings or purchases are.
    """
    blank = values.isna()
    shares = blank[~blank.all(axis=1)].mean()
    sparse = {name: float(shares[name]) for name in values.columns if shares[name] > 0.5}
    text = {name: share for name, share in sparse.items() if not pd.api.types.is_numeric_dtype(values[name])}
    if len(sparse) - len(text) <= (values.shape[1] - len(text)) / 2 and len(sparse) < values.shape[1]:
        return sparse
    return text if len(text) < values.shape[1] else {}


def is_of_places(place: list[str], graded: list[str]) -> bool:
    return bool(place) and len(graded) - len(place) <= MOST_BESIDE_A_PLACE


def outweighing(discrete: list[str], graded: dict[str, Kind], informative: set[str]) -> bool:
    """The gap between 0 and 1 outweighs any between measurements.

    So flags and categories join in only where the table is mainly theirs, as a survey is.
    """

    def votes(name: str) -> float:
        if graded[name] == Kind.SCALE:
            return 0.5
        return 2 if name in informative and graded[name] != Kind.RATING else 1

    return bool(graded) and len(informative.intersection(discrete)) <= sum(map(votes, graded))
