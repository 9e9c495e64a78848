"""The records of how a table is shaped, and of what that gave."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum

import numpy as np

from inckpp.notes import Note
from inckpp.reading import Table


class Operator(StrEnum):
    EQUAL = "="
    UNEQUAL = "!="
    LESS = "<"
    AT_MOST = "<="
    MORE = ">"
    AT_LEAST = ">="
    AMONG = "in"
    NOT_AMONG = "not in"
    CONTAINS = "contains"
    BLANK = "is blank"
    NOT_BLANK = "is not blank"


class Compared(StrEnum):
    AS_NUMBERS = "numbers"
    AS_DATES = "dates"
    AS_TEXT = "text"


class Statistic(StrEnum):
    SUM = "sum"
    MEAN = "mean"
    MEDIAN = "median"
    MIN = "min"
    MAX = "max"
    LAST = "last"
    DISTINCT = "distinct"
    SHARES = "shares"
    PRESENCE = "presence"
    RECENCY = "recency"
    COUNT = "count"


@dataclass(frozen=True)
class Condition:
    column: str
    operator: Operator
    values: tuple[str, ...] = ()
    compared: Compared = Compared.AS_TEXT


@dataclass(frozen=True)
class Derived:
    name: str
    formula: str
    columns: tuple[str, ...]  # those that the formula names


@dataclass(frozen=True)
class Summary:
    """One column for the rows of a key or, with `by`, one for each of that column's `levels`."""

    statistic: Statistic
    column: str
    names: tuple[str, ...]  # of the columns that it makes
    by: str | None = None
    levels: tuple[str, ...] = ()
    describes: bool = False  # it is not meant to form the clusters


@dataclass(frozen=True)
class Grouping:
    """One row for each value of `key`. A pivot is the mean of a value by an indicator."""

    key: str
    summaries: tuple[Summary, ...]
    date: str | None = None  # orders a key's rows, for "last"
    only: tuple[Condition, ...] = ()  # the rows that are summarised; the others still belong to their key
    days: int | None = None  # that the first file's dates cover

    @property
    def is_pivot(self) -> bool:
        return [(one.statistic, bool(one.by)) for one in self.summaries] == [(Statistic.MEAN, True)]


@dataclass(frozen=True)
class Shaping:
    derived: tuple[Derived, ...] = ()  # first, so that a condition can name one
    conditions: tuple[Condition, ...] = ()
    grouping: Grouping | None = None
    day_first: dict[str, bool] = field(default_factory=dict)  # by column, for dates such as 01/02/2024

    def made_by(self, statistic: Statistic) -> set[str]:
        summaries = self.grouping.summaries if self.grouping else ()
        return {name for summary in summaries if summary.statistic == statistic for name in summary.names}

    def sources_of(self, names: Iterable[str]) -> set[str]:
        """The columns of the file that it takes to make these columns of the shaped table."""
        needed = set(names)
        if grouping := self.grouping:
            used = [summary for summary in grouping.summaries if not needed.isdisjoint(summary.names)]
            needed = {grouping.key, *(condition.column for condition in grouping.only)}
            needed |= {name for summary in used for name in (summary.column, summary.by) if name}
        needed |= {condition.column for condition in self.conditions}
        for derived in reversed(self.derived):
            if derived.name in needed:
                needed = (needed - {derived.name}) | set(derived.columns)
        return needed


@dataclass(frozen=True, eq=False)
class Shaped:
    table: Table
    origins: np.ndarray | None  # for each row of the source, its row in the table or −1; None if the same
    left_out: dict[str, np.ndarray]  # why: the rows of the source that have none
    notes: tuple[Note, ...]
    key: str | None = None  # the column by which rows were grouped

    @classmethod
    def unchanged(cls, table: Table) -> "Shaped":
        return cls(table, None, {}, ())

    def for_source(self, values: np.ndarray, blank: object = -1) -> np.ndarray:
        """Give each row of the source the value of its row in the table."""
        return (
            values
            if self.origins is None
            else np.append(values, np.array([blank], values.dtype))[self.origins]
        )
