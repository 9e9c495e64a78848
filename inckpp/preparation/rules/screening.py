"""Columns that are no measures by their form: empty ones, dates, IDs, names and true classes."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from inckpp.preparation.columns import Column, Decider, Reason, Role
from inckpp.preparation.meanings.meaning import Kind, is_tick
from inckpp.preparation.rules.classes import MOST_CLASSES, NEARLY_ALL, find_class_column, find_name_column
from inckpp.preparation.rules.labels import as_date, as_identifier, date_parts, is_whole
from inckpp.reading import Table

SURVEY_RECORDS = {"Status", "Progress", "Duration (in seconds)", "Finished", "Q_RecaptchaScore"}  # Qualtrics
SURVEY_RECORDS |= {"LocationLatitude", "LocationLongitude"}
MANY_RANKINGS = 3  # columns that each number the rows; so many are ranks, and not IDs


@dataclass(frozen=True)
class Screening:
    """What the columns are by their form alone."""

    kinds: dict[str, str]
    set_aside: dict[str, Column]  # those that are no plain measures, each with the reason
    name_column: str | None = None
    class_column: str | None = None
    settled: frozenset[str] = frozenset()  # measures that shaping made in order to be clustered

    def reason(self, name: str) -> Reason | None:
        return self.set_aside[name].reason if name in self.set_aside else None

    @property
    def measures(self) -> list[str]:
        return [name for name in self.kinds if name not in self.set_aside]

    @property
    def texts(self) -> list[str]:
        is_free = (None, Reason.TEXT)
        return [name for name, kind in self.kinds.items() if kind == "text" and self.reason(name) in is_free]

    def with_lists(self, table: Table, lists: Iterable[str]) -> "Screening":
        """For the table in which those columns were split into tick boxes."""
        boxes = [name for name in table.kinds if name not in self.kinds]
        reasons = dict.fromkeys(lists, Reason.SPLIT_LIST) | dict.fromkeys(boxes, Reason.ONE_VALUE)
        return replace(self, kinds=table.kinds, set_aside=self.set_aside | unused(table, reasons))


def unused(table: Table, reasons: dict[str, Reason]) -> dict[str, Column]:
    return {name: Column(name, Kind(table.kinds[name]), Role.UNUSED, why) for name, why in reasons.items()}


def screen(table: Table) -> Screening:
    kinds = table.kinds
    if table.is_matrix:
        others = list(kinds)[: -len(table.features)]
        return Screening(
            kinds, unused(table, dict.fromkeys(others, Reason.NOT_IN_MATRIX)), next(iter(others), None)
        )
    if table.is_stated:
        given = [name for name in kinds if name == table.class_column]
        classes = {
            name: Column(name, Kind(kinds[name]), Role.UNUSED, Reason.TRUE_CLASS, (), Decider.USER)
            for name in given
        }
        return Screening(kinds, classes, class_column=table.class_column)
    if table.is_array:
        return Screening(
            kinds, unused(table, {name: Reason.EMPTY for name in kinds if kinds[name] == "empty"})
        )
    return _guessed(table)


def _guessed(table: Table) -> Screening:
    frame, kinds, index = table.frame, table.kinds, table.index_columns
    cells = {str(name): column for name, column in frame.items()}
    distinct = {name: _distinct(column) for name, column in cells.items()}
    reasons = {name: reason for name in kinds if (reason := _by_form(table, name, distinct[name]))}
    numbers = {name: _known(cells[name]) for name in kinds if kinds[name] == "number" and name not in reasons}
    dates = {name: decider for name, values in numbers.items() if (decider := as_date(name, values))}
    if any(numbers[name].max() < 10_000 for name in dates):  # a year
        dates |= date_parts({name: values for name, values in numbers.items() if name not in dates})
    identifiers = _identifiers(table, {name: values for name, values in numbers.items() if name not in dates})
    reasons |= dict.fromkeys(dates, Reason.DATE) | dict.fromkeys(identifiers, Reason.IDENTIFIER)
    deciders = (
        dates
        | identifiers
        | {name: Decider.NAME for name in SURVEY_RECORDS if reasons.get(name) == Reason.SURVEY_RECORD}
    )

    candidates = [name for name in kinds if name not in reasons and name not in index]
    class_column = find_class_column(table, candidates, distinct)
    if class_column is not None:
        reasons[class_column] = Reason.TRUE_CLASS
        deciders[class_column] = Decider.NAME if table.has_header else Decider.VALUES
    for name, kind in kinds.items():
        if kind != "number":
            reasons.setdefault(name, Reason.PARTLY_NUMBERS if kind == "mixed" else Reason.TEXT)
        elif _is_our_own(name, kinds):
            reasons[name], deciders[name] = Reason.EARLIER_CLUSTERING, Decider.NAME

    texts, codes = (
        [name for name in kinds if reasons.get(name) == why] for why in (Reason.TEXT, Reason.IDENTIFIER)
    )
    name_column = find_name_column(table, texts, codes, distinct)
    if len(reasons) == len(kinds):
        for name in _last_resort(frame, kinds, reasons, distinct):
            del reasons[name]
        name_column = name_column if name_column in reasons else None
    set_aside = {
        name: replace(column, decided_by=deciders.get(name, Decider.VALUES))
        for name, column in unused(table, {name: reasons[name] for name in kinds if name in reasons}).items()
    }
    return Screening(kinds, set_aside, name_column, class_column if class_column in reasons else None)


def _by_form(table: Table, name: str, distinct: int) -> Reason | None:
    kind = table.kinds[name]
    if kind == "empty" or not distinct:
        return Reason.EMPTY
    if distinct == 1 and len(table.frame) > 1:
        return Reason.ONE_VALUE if kind == "text" and table.frame[name].hasnans else Reason.CONSTANT
    if name in SURVEY_RECORDS and "ResponseId" in table.kinds:
        return Reason.SURVEY_RECORD
    if kind == "code" or (kind == "number" and name in table.index_columns):
        return Reason.IDENTIFIER
    return Reason.DATE if kind == "date" else None


def _known(column: pd.Series) -> np.ndarray:
    values = column.to_numpy()
    return values[~np.isnan(values)] if values.dtype.kind == "f" else values


def _identifiers(table: Table, numbers: dict[str, np.ndarray]) -> dict[str, Decider]:
    found = {name: decider for name, values in numbers.items() if (decider := as_identifier(name, values))}
    serials = [name for name, decider in found.items() if decider == Decider.VALUES]
    are_measures = len(serials) >= MANY_RANKINGS or (len(numbers) <= 2 and not table.has_header)
    for name in serials:
        if are_measures or len(numbers[name]) < NEARLY_ALL * len(table.frame):  # every row has an ID
            del found[name]
    # Each trip through pandas adds an index, under such a name.
    unnamed = ("Unnamed: 0", "col1" if table.has_header and table.frame.columns[0] == "col1" else None)
    for name in (name for name in numbers if name.partition(".")[0] in unnamed and is_whole(numbers[name])):
        # Tables that were joined count afresh.
        if table.frame[name].is_unique or np.mean(np.diff(numbers[name]) == 1) > 0.75:
            found[name] = Decider.NAME
    return found


def tick_boxes(table: Table, screening: Screening) -> set[str]:
    """One value or a blank. Unless that is a tick, it takes several such columns to rule out a remark."""
    reasons = {name: column.reason for name, column in screening.set_aside.items()}
    several = list(reasons.values()).count(Reason.ONE_VALUE) > 1
    return {
        name
        for name, reason in reasons.items()
        if reason in (Reason.ONE_VALUE, Reason.CONSTANT)
        and 1 < table.frame[name].count() < len(table.frame)
        and ((several and table.kinds[name] == "text") or is_tick(table.frame[name]))
    }


def _is_our_own(name: str, kinds: dict[str, str]) -> bool:
    """A column that the labelled rows have, as "distance" or "silhouette_2", beside their "is_medoid"."""
    found = re.fullmatch(r"(?:distance|silhouette)(_\d+)?", name)
    return bool(found and f"is_medoid{found[1] or ''}" in kinds)


def _distinct(column: pd.Series) -> int:
    """Exact for text and for few values. For numbers, "many" is all that matters."""
    if column.dtype.kind in "if" and (count := len(np.unique(column.to_numpy()[:5000]))) > 10 * MOST_CLASSES:
        return count
    return column.nunique()


def _last_resort(
    frame: pd.DataFrame, kinds: dict[str, str], reasons: dict[str, Reason], distinct: dict[str, int]
) -> list[str]:
    """With no plain column of numbers, cluster on the next best thing rather than on nothing."""
    categories = [
        name
        for name in frame.columns
        if reasons[name] == Reason.TEXT and distinct[name] <= max(len(frame) / 2, 3)
    ]
    return (
        [name for name in frame.columns if kinds[name] == "mixed"]
        or categories
        or [name for name in frame.columns if kinds[name] == "number" and reasons[name] != Reason.CONSTANT]
        or [name for name in frame.columns if kinds[name] == "number"]
    )
