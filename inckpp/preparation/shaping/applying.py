"""Shape a table as a `Shaping` says."""

from dataclasses import replace

import numpy as np
import pandas as pd

from inckpp.errors import InputError
from inckpp.notes import Note
from inckpp.option_names import option
from inckpp.preparation.meanings.meaning import as_text
from inckpp.preparation.shaping.conditions import rows_meeting, written
from inckpp.preparation.shaping.dates import Dates, days_covered, read_dates
from inckpp.preparation.shaping.formulas import evaluate
from inckpp.preparation.shaping.grouping import places_of, summarised
from inckpp.preparation.shaping.levels import Levels
from inckpp.preparation.shaping.steps import (
    Compared,
    Condition,
    Derived,
    Grouping,
    Operator,
    Shaped,
    Shaping,
    Statistic,
    Summary,
)
from inckpp.preparation.topics import PreparationNote as About
from inckpp.reading import Table
from inckpp.reading.cells import MISSING_NUMBER
from inckpp.reading.grid import whole_if_possible
from inckpp.reading.table import typed_column
from inckpp.wording import counted, listed, quoted

COMMONEST_SHOWN = 5
OTHER_LENGTH = 1.5  # a log that is this many times as long as another, or as short, has other totals
PHRASES = {
    Statistic.LAST: "the last {}",
    Statistic.MIN: "the lowest {}",
    Statistic.MAX: "the highest {}",
    Statistic.DISTINCT: "the number of different {}",
    Statistic.SHARES: "the share of rows with each {}",
    Statistic.PRESENCE: "whether it has each {}",
    Statistic.RECENCY: "the days from its last {} to the last of all",
    Statistic.COUNT: "the number of rows",
}


def shape(shaping: Shaping, source: Table) -> Shaped:
    shaper = Shaper(source, shaping.day_first, shaping.grouping.key if shaping.grouping else None)
    for derived in shaping.derived:
        shaper.add(derived)
    shaper.keep(shaping.conditions, before_grouping=shaping.grouping is not None)
    if shaping.grouping:
        shaper.group(shaping.grouping)
    return shaper.shaped()


class Shaper:
    """A table on its way through the steps. Deciding takes them too, since each depends on the last."""

    def __init__(self, source: Table, day_first: dict[str, bool], key: str | None = None) -> None:
        self.table, self.day_first = _with_every_key(source, key), dict(day_first)
        self._origins: np.ndarray | None = None
        self._left_out: dict[str, np.ndarray] = {}
        self._notes: list[Note] = []
        self._by_zero: dict[str, np.ndarray] = {}
        self._dates: dict[str, Dates] = {}
        self._key: str | None = None
        self._levels = Levels(source.frame)

    @property
    def levels(self) -> Levels:
        if self._levels.frame is not self.table.frame:
            self._levels = Levels(self.table.frame)
        return self._levels

    def shaped(self) -> Shaped:
        counts = {name: int(rows.sum()) for name, rows in self._by_zero.items() if rows.any()}
        by_zero = [Note(About.DIVISION_BY_ZERO, (name,), {"count": n}, True) for name, n in counts.items()]
        return Shaped(self.table, self._origins, self._left_out, (*self._notes, *by_zero), self._key)

    def add(self, derived: Derived) -> None:
        table = self.table
        if not table.kinds.keys() >= set(derived.columns):
            return  # another file may lack a column that the clusters do not depend on
        values, self._by_zero[derived.name] = evaluate(derived, table.frame)
        frame, original = table.frame.copy(deep=False), table.original.copy(deep=False)
        frame[derived.name] = whole_if_possible(values)
        if derived.name not in table.kinds:
            original.insert(original.shape[1], derived.name, frame[derived.name], allow_duplicates=True)
        self.table = replace(
            table, frame=frame, original=original, kinds=table.kinds | {derived.name: "number"}
        )
        self._notes.append(Note(About.DERIVED, (derived.name,), {"formula": derived.formula}))

    def keep(self, conditions: tuple[Condition, ...], before_grouping: bool = False) -> None:
        """Grouping has no use for the cells as typed, which take as long to filter as the values."""
        if not conditions:
            return
        table = self.table
        kept = np.ones(len(table.frame), dtype=bool)
        for condition in conditions:
            self._note_unknown_values(condition)
            meeting = self._meeting(condition)
            if not (kept & meeting).any():
                among = " among the rows that the conditions before it keep" if meeting.any() else ""
                raise InputError(
                    f"No row is left: none meets {quoted(written(condition), 80)}{among}. "
                    f"{self._hint(condition)}Change {option('where')}."
                )
            self._left_out[f"does not meet {written(condition)}"] = np.flatnonzero(kept & ~meeting)
            kept &= meeting
        rows = np.flatnonzero(kept)
        self._origins = np.where(kept, np.cumsum(kept) - 1, -1)
        self._by_zero = {name: mask[rows] for name, mask in self._by_zero.items()}
        self._dates = {name: replace(one, moments=one.moments[rows]) for name, one in self._dates.items()}
        frame = _taken(table.frame, kept)
        self.table = replace(
            table,
            frame=frame,
            original=frame if before_grouping else _taken(table.original, kept),
            row_numbers=table.row_numbers[rows],
            unusable={why: self._origins[some[kept[some]]] for why, some in table.unusable.items()},
        )
        texts = " and ".join(map(written, conditions))
        details = {"kept": len(rows), "total": len(kept), "conditions": texts}
        self._notes.append(Note(About.FILTERED, tuple(one.column for one in conditions), details))

    def group(self, grouping: Grouping) -> None:
        table, key = self.table, grouping.key
        groups = self._groups(key)
        members = np.flatnonzero(groups >= 0)
        if not len(members):
            raise InputError(f"No row has a value in {quoted(key)}, so there is nothing to group.")
        size, counting = int(groups.max()) + 1, groups.copy()
        first_rows = np.full(size, len(groups))
        np.minimum.at(first_rows, groups[members], members)
        for condition in grouping.only:
            counting[~self._meeting(condition)] = -1
        columns = {key: table.frame[key].iloc[first_rows].reset_index(drop=True)}
        columns |= summarised(grouping, self.levels, counting, size, self.moments)
        self._note_grouping(grouping, size, counting)
        self._note_differences(grouping)

        as_read = {key: key} | {
            one.names[0]: one.column for one in grouping.summaries if one.statistic == Statistic.LAST
        }
        kinds = {name: table.kinds[as_read[name]] if name in as_read else "number" for name in columns}
        frame = pd.DataFrame(columns, copy=False)
        self.table = replace(
            table,
            frame=frame,
            original=frame,
            kinds={name: "number" if kind == "mixed" else kind for name, kind in kinds.items()},
            row_numbers=table.row_numbers[first_rows],
            unusable={},
            missing_codes={},
            is_stated=False,
            is_array=False,
        )
        self._origins = groups if self._origins is None else np.append(groups, -1)[self._origins]
        self._key = key

    def dates(self, name: str) -> Dates:
        if name not in self._dates:
            self._dates[name] = read_dates(self.table.frame[name], self.day_first.get(name))
        return self._dates[name]

    def moments(self, name: str) -> np.ndarray:
        dates, notes = self.dates(name), []
        if np.isnat(dates.moments).all():
            raise InputError(f"{quoted(name)} holds no dates. Write them as in 2024-12-31.")
        if dates.day_first is not None:
            self.day_first[name] = dates.day_first
        if dates.is_ambiguous:
            notes.append(
                Note(About.DATES_AMBIGUOUS, (name,), {"first": "day" if dates.day_first else "month"}, True)
            )
        if dates.unreadable[0]:
            details = dict(zip(("count", "example"), dates.unreadable, strict=True))
            notes.append(Note(About.DATES_UNREADABLE, (name,), details, True))
        self._notes += [note for note in notes if note not in self._notes]
        return dates.moments

    def _groups(self, key: str) -> np.ndarray:
        """Each row's key as a number, in the order of first appearance; −1 for a row that is left out."""
        groups = self.levels.of(key)[0].copy()
        left_out = {f"no {key}": np.flatnonzero(groups < 0), **self.table.unusable}
        if count := len(left_out[f"no {key}"]):
            self._notes.append(Note(About.NO_KEY, (key,), {"count": count}, is_warning=True))
        in_source = np.arange(len(groups)) if self._origins is None else np.flatnonzero(self._origins >= 0)
        for reason, rows in left_out.items():
            if len(rows):
                groups[rows], self._left_out[reason] = -1, in_source[rows]
        if self.table.unusable:
            groups[groups >= 0] = pd.factorize(groups[groups >= 0])[0]
        return groups

    def _meeting(self, condition: Condition) -> np.ndarray:
        if condition.compared == Compared.AS_TEXT and condition.values:
            codes, levels = self.levels.of(condition.column)
            of_blank = rows_meeting(condition, pd.Series([None]))
            return np.append(rows_meeting(condition, pd.Series(levels)), of_blank)[codes]
        moments = self.moments(condition.column) if condition.compared == Compared.AS_DATES else None
        return rows_meeting(condition, self.table.frame[condition.column], moments)

    def _commonest(self, name: str) -> list[str]:
        return as_text(self.table.frame[name].dropna()).value_counts().index[:COMMONEST_SHOWN].tolist()

    def _hint(self, condition: Condition) -> str:
        column = self.table.frame[condition.column]
        if not condition.values or not column.count():
            return ""
        if condition.compared == Compared.AS_TEXT:
            return (
                f"Its commonest values are {listed(list(map(quoted, self._commonest(condition.column))))}. "
            )
        if condition.compared == Compared.AS_DATES:
            column = pd.Series(self.moments(condition.column)).dropna().dt.date
        return f"Its values run from {column.dropna().min()} to {column.dropna().max()}. "

    def _note_unknown_values(self, condition: Condition) -> None:
        """A misspelt value would keep rows that were meant to go."""
        if condition.compared == Compared.AS_TEXT and condition.operator != Operator.CONTAINS:
            levels = pd.Series(self.levels.of(condition.column)[1])
            for value in condition.values:
                if not rows_meeting(Condition(condition.column, Operator.EQUAL, (value,)), levels).any():
                    details = {"value": value, "values": self._commonest(condition.column)}
                    self._notes.append(Note(About.VALUE_NOT_FOUND, (condition.column,), details, True))

    def _note_differences(self, grouping: Grouping) -> None:
        """From the file on which the grouping was decided, where they would mislead."""
        summaries = [
            one for one in grouping.summaries if one.column in self.table.kinds and not one.describes
        ]
        for summary in (one for one in summaries if one.by == one.column):
            codes, found = self.levels.of(summary.column)
            if len(new := np.flatnonzero(places_of(found, summary) < 0)):
                details = {
                    "values": as_text(pd.Series(found[new])).tolist(),
                    "count": int(np.isin(codes, new).sum()),
                }
                self._notes.append(Note(About.NEW_LEVELS, (summary.column,), details, is_warning=True))
        grows = any(
            one.statistic in (Statistic.SUM, Statistic.COUNT, Statistic.DISTINCT) for one in summaries
        )
        if grows and grouping.days and (date := grouping.date) and date in self.table.kinds:
            days = days_covered(self.moments(date))
            if max(days, grouping.days) > OTHER_LENGTH * min(days, grouping.days):
                details = {"days": days, "before": grouping.days}
                self._notes.append(Note(About.OTHER_PERIOD, (date,), details, is_warning=True))

    def _note_grouping(self, grouping: Grouping, size: int, counting: np.ndarray) -> None:
        key, summaries = (grouping.key,), grouping.summaries
        if grouping.is_pivot:
            indicator = str(summaries[0].by)
            self._notes.append(
                Note(About.PIVOTED, key, {"count": size, "indicator": indicator, "nothing": ""})
            )
            self._notes += [
                Note(About.TOTALS_USED, (one.column,), {"level": one.values[0]}) for one in grouping.only
            ]
            if self.table.frame[[*key, indicator]][counting >= 0].duplicated().any():
                self._notes.append(Note(About.AVERAGED, (summaries[0].column,)))
            return
        phrases = [phrase(summary) for summary in summaries if not summary.describes]
        details = {
            "total": int((counting >= 0).sum()),
            "count": size,
            "summaries": listed(phrases, len(phrases)),
        }
        self._notes.append(Note(About.GROUPED, key, details))
        used = {*key, *(summary.column for summary in summaries)}
        if others := tuple(name for name in self.table.kinds if name not in used):
            self._notes.append(Note(About.NOT_SUMMARISED, others))


def _with_every_key(table: Table, key: str | None) -> Table:
    """In a column of numbers the reader takes "A17" for a blank, but as a key it is as good as 17."""
    if key is None or table.kinds.get(key) not in ("number", "mixed") or not table.frame[key].hasnans:
        return table
    unread = as_text(typed_column(table, key)[table.frame[key].isna()]).dropna().str.strip()
    unread = unread[~unread.isin(["", *MISSING_NUMBER, *table.options.missing])]
    if unread.empty:
        return table
    frame = table.frame.copy(deep=False)
    frame[key] = as_text(frame[key]).fillna(unread)
    return replace(table, frame=frame, kinds=table.kinds | {key: "code"})


def _taken(frame: pd.DataFrame, kept: np.ndarray) -> pd.DataFrame:
    """Column by column, since Arrow's text is filtered much faster by a mask than by positions."""
    columns = [pd.Series(cells.array[kept], dtype=cells.dtype, copy=False) for _, cells in frame.items()]
    return pd.DataFrame(dict(enumerate(columns)), copy=False).set_axis(frame.columns, axis=1)


def phrase(summary: Summary) -> str:
    """What a summary's column holds, such as 'the sum of "amount"'."""
    words = PHRASES.get(summary.statistic, f"the {summary.statistic} of {{}}").format(quoted(summary.column))
    return f"{words} ({counted(len(summary.levels), 'column')})" if summary.by else words
