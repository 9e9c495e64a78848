"""Columns that are no measures by their form: empty ones, dates, IDs, names and true classes."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from inckpp.preparation.columns import Column, Decider, Reason, Role
from inckpp.preparation.meanings.meaning import Kind, is_tick
from inckpp.reading import Table

ID_WORDS = {"id", "uuid", "guid", "identifier", "isbn", "ssn", "sku"}
ID_WORDS |= {"zip", "zipcode", "postcode", "fips", "plz", "postleitzahl", "postnummer", "cep"}
POSTCODES = [[code, "postal"] for code in ("code", "codigo", "código")]
NUMBER_WORDS = {"no", "nº", "nr", "number", "key"}
THING_WORDS = {"phone", "telephone", "record", "case", "subject", "participant", "patient", "sample"}
THING_WORDS |= {"customer", "client", "account", "user", "member", "employee", "student", "invoice"}
THING_WORDS |= {"bib", "dossard", "jersey", "badge", "ticket", "respondent", "roll"}
# With "number" after them, these are identifiers even where they repeat. Alone, they can be amounts.
NUMBERED = {
    "order",
    "orderline",
    "store",
    "item",
    "part",
    "product",
    "policy",
    "receipt",
    "transaction",
    "serial",
}
NUMBERED |= {
    "start",
    "race",
    "shirt",
    "seat",
    "room",
    "batch",
    "lot",
    "flight",
    "reference",
    "ref",
    "tracking",
}
NUMBERED_THING = re.compile(f"(?:{'|'.join(THING_WORDS | NUMBERED)})(?:{'|'.join(NUMBER_WORDS)}|num|id|code)")
AMOUNT_WORDS = {
    "age",
    "amount",
    "area",
    "balance",
    "cost",
    "count",
    "height",
    "income",
    "points",
    "population",
}
AMOUNT_WORDS |= {"price", "revenue", "salary", "sales", "score", "size", "total", "value", "votes", "weight"}
# These name an identifier only if the values are all different: "index" can be a measurement.
COUNTER_WORDS = NUMBER_WORDS | THING_WORDS | {"index", "idx", "num", "row", "rownames", "obs", "serial", "#"}
YEAR_WORDS = {"year", "yr", "yy", "yyyy", "jahr", "année", "año"}
TIME_WORDS = YEAR_WORDS | {"date", "datum", "fecha", "timestamp", "datetime", "epoch", "time"}
TIME_WORDS |= {
    "dob",
    "joined",
    "created",
    "updated",
    "born",
    "hired",
    "opened",
    "closed",
    "started",
    "expires",
}
# The parts of a date, each with its highest value.
MONTHS = {"month": 12, "mo": 12, "mm": 12}
DAYS = {"day": 366, "dy": 366, "dd": 31, "doy": 366}
HOURS = {"hour": 24, "hr": 24, "hh": 24, "minute": 59, "mm": 59}
CLASS_WORDS = ["class", "classes", "label", "labels", "target", "species", "variety", "cultivar", "diagnosis"]
CLASS_WORDS += ["outcome", "cluster", "klasse", "classe", "clase", "group", "category", "type", "segment"]
NAME_WORDS = {"name", "names", "nom", "nombre", "title", "item"}
NAME_WORDS |= {"country", "city", "state", "company", "product"}
SURVEY_RECORDS = {"Status", "Progress", "Duration (in seconds)", "Finished", "Q_RecaptchaScore"}  # Qualtrics
SURVEY_RECORDS |= {"LocationLatitude", "LocationLongitude"}
# A last column of text is often the class, but not if it is one of these, or a survey's question.
BACKGROUND_WORDS = {"gender", "sex", "age", "education", "occupation", "region", "country", "state", "city"}
BACKGROUND_WORDS |= {
    "location",
    "department",
    "channel",
    "month",
    "day",
    "weekday",
    "unit",
    "currency",
    "source",
}
BACKGROUND_WORDS |= {"comment", "comments", "note", "notes", "remark", "remarks", "feedback", "other"}
QUESTION = re.compile(r"(?i).*\?|q\d|(?:\S+ ){3}")
MOST_CLASSES = 100
EXPECTED_TIES = 7  # where so many are expected, measurements have none about once in a thousand tables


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
    distinct = {name: _distinct(frame[name]) for name in frame.columns}
    date_parts = _date_parts({name.casefold() for name in kinds})
    reasons = {}
    for name, kind in kinds.items():
        if kind == "empty":
            reasons[name] = Reason.EMPTY
        elif distinct[name] == 1 and len(frame) > 1:
            reasons[name] = Reason.ONE_VALUE if kind == "text" and frame[name].hasnans else Reason.CONSTANT
        elif name in SURVEY_RECORDS and "ResponseId" in kinds:
            reasons[name] = Reason.SURVEY_RECORD
        elif kind == "date" or (kind == "number" and _is_time(name, frame[name], date_parts)):
            reasons[name] = Reason.DATE
        elif kind == "code" or (
            kind == "number" and (name in index or _is_id(name, frame, table.has_header))
        ):
            reasons[name] = Reason.IDENTIFIER
    candidates = [name for name in frame.columns if name not in reasons and name not in index]
    class_column = _class_column(frame, kinds, candidates, distinct, table.has_header)
    if class_column is not None:
        reasons[class_column] = Reason.TRUE_CLASS
    for name, kind in kinds.items():
        if kind != "number":
            reasons.setdefault(name, Reason.PARTLY_NUMBERS if kind == "mixed" else Reason.TEXT)
        elif _is_our_own(name, kinds):
            reasons[name] = Reason.EARLIER_CLUSTERING

    name_column = max(index, key=distinct.__getitem__) if index else _name_column(frame, reasons, distinct)
    if len(reasons) == len(kinds):
        for name in _last_resort(frame, kinds, reasons, distinct):
            del reasons[name]
    set_aside = unused(table, reasons)
    for name, column in set_aside.items():
        if column.kind == Kind.NUMBER and column.reason != Reason.CONSTANT and table.has_header:
            set_aside[name] = replace(column, decided_by=Decider.NAME)
    return Screening(kinds, set_aside, name_column, class_column if class_column in reasons else None)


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
    if column.dtype.kind in "if" and (count := column.iloc[:5000].nunique()) > 10 * MOST_CLASSES:
        return count
    return column.nunique()


def words_of(name: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=I[Dd]$)(?<![A-Z]{4})", " ", name[:200])
    return re.findall(r"[^\W_]+|#", spaced.casefold()) or [""]


def _is_whole(column: pd.Series) -> bool:
    if column.dtype.kind != "f":
        return column.dtype.kind == "i"
    return np.array_equal(np.rint(column), column, equal_nan=True)


def _date_parts(names: set[str]) -> dict[str, int]:
    """Beside a year but no day, HR is a heart rate or home runs."""
    if names.isdisjoint(YEAR_WORDS):
        return {}
    return MONTHS if names.isdisjoint(DAYS) else MONTHS | DAYS | HOURS


def _is_time(name: str, column: pd.Series, date_parts: dict[str, int]) -> bool:
    """By its name and its values together: "Time" can be a duration, and "Year" a count."""
    words = words_of(name)
    if name.casefold() in date_parts:
        return _is_whole(column) and bool(column.max() <= date_parts[name.casefold()])
    if TIME_WORDS.isdisjoint(words) and words[-1] != "at":  # as in paid_at
        return False
    lowest, highest = column.min(), column.max()
    years = len(words) == 1 and words != ["time"] and lowest >= 1500 and highest <= 2200
    days = lowest >= 18000101 and highest <= 22001231
    since_1970 = any(lowest >= 5e8 * unit and highest <= 4e9 * unit for unit in (1, 1e3, 1e6))
    serials = "time" not in words and lowest >= 10_000 and highest <= 55_000  # a spreadsheet's count of days
    serials = serials and TIME_WORDS.intersection(words).isdisjoint(YEAR_WORDS)
    return bool(
        years or days or serials or since_1970 or words[-1] in ("date", "datum", "timestamp", "datetime")
    )


def _is_id(name: str, frame: pd.DataFrame, has_header: bool) -> bool:
    column, words = frame[name], words_of(name)
    if not _is_whole(column):
        return False
    if {words[0], words[-1]} & ID_WORDS or words[-1] == "code" or words in (["#"], *POSTCODES):
        return True
    if NUMBERED_THING.fullmatch("".join(words)):
        return True
    values = column.dropna().to_numpy()
    counts_rows = bool((values[1:] - 1 == values[:-1]).all())
    first = name == frame.columns[0]
    # Each trip through pandas adds an index, under such a name.
    unnamed = has_header and ((first and name == "col1") or name.partition(".")[0] == "Unnamed: 0")
    if unnamed and len(values) > 4 and np.mean(np.diff(values) == 1) > 0.75:  # joined tables count afresh
        return True
    glued = len(words) == 1 and bool(re.search(r"(?:id|nummer|\w{3}nr)$", words[0]))
    if words[-1] in COUNTER_WORDS or unnamed or glued:
        alone = len(words) == 1 and not glued
        serial = len(values) >= 20 and (values.min() >= 10_000 or column.is_monotonic_increasing)
        return counts_rows or ((unnamed or alone or serial) and column.dropna().is_unique)
    if not first or len(values) < 10 or words[0] in ("x", "y"):
        return False
    others = frame.select_dtypes("number").columns[1:]
    if counts_rows:
        return len(others) > 1 or (has_header and values[0] == 1)
    if has_header:
        return AMOUNT_WORDS.isdisjoint(words) and len(others) > 0 and _only_labels(values, frame)
    # With no header to go by: long whole numbers, all different, before columns of small ones.
    large = len(others) > 1 and values.min() > max(frame[others].max().max(), 1000)
    return large and column.nunique() > 0.9 * len(values)


def _only_labels(values: np.ndarray, frame: pd.DataFrame) -> bool:
    """A first column that never repeats, and stands before the names or is too dense for that to be luck."""
    if len(pd.unique(values)) < len(frame) or values.min() < 0:
        return False
    following = frame.iloc[:, 1]
    names_follow = (
        pd.api.types.infer_dtype(following) == "string"
        and following.is_unique
        and following.dropna().str.match(r"[^\W\d]").all()
        and not following.hasnans
    )
    expected_ties = len(values) ** 2 / (2 * float(np.ptp(values)))
    return bool(names_follow) or (expected_ties > EXPECTED_TIES and frame.shape[1] > 2)


def _class_column(
    frame: pd.DataFrame,
    kinds: dict[str, str],
    candidates: list[str],
    distinct: dict[str, int],
    has_header: bool,
) -> str | None:
    def has_few_values(name: str) -> bool:
        if kinds[name] == "text":
            return distinct[name] <= min(MOST_CLASSES, max(len(frame) / 2, min(3, len(frame) - 1)))
        return _is_whole(frame[name]) and distinct[name] <= max(
            min(MOST_CLASSES, len(frame) / 5), min(10, len(frame) - 1)
        )

    possible = [name for name in candidates if has_few_values(name)]
    if len(candidates) < 2 or not possible:
        return None
    for word in CLASS_WORDS:
        for name in possible:
            if words_of(name) == [word] or (
                words_of(name)[-1] == word and word in ("class", "label", "cluster")
            ):
                return name
    possible = [name for name in possible if frame[name].count() >= 0.9 * len(frame)]  # not notes in a margin
    last = candidates[-1]
    if last in possible and kinds[last] == "text" and last == frame.columns[-1]:
        alone = sum(kinds[name] == "text" for name in possible) == 1
        telling = BACKGROUND_WORDS.isdisjoint(words_of(last)) and not QUESTION.match(last[:200])
        return last if alone and telling else None
    # With no telling name: small codes at either end, beside columns with many more values.
    for name in (last, candidates[0]):
        nameless = not has_header or (name == "y" and len(candidates) > 2 and "x" not in candidates)
        if nameless and name in possible and len(candidates) > 2 and len(frame) >= 20:
            others = np.median([distinct[other] for other in candidates if other != name])
            if kinds[name] == "text" or (frame[name].abs().max() <= 2 * distinct[name] <= others * 2 / 3):
                return name
    return None


def _name_column(frame: pd.DataFrame, reasons: dict[str, Reason], distinct: dict[str, int]) -> str | None:
    texts = [name for name in frame.columns if reasons.get(name) == Reason.TEXT]
    unique = [name for name in texts if distinct[name] >= 0.9 * len(frame)]
    called_so = [name for name in texts if NAME_WORDS & set(words_of(name))]
    identifiers = [
        name for name in frame.columns if reasons.get(name) == Reason.IDENTIFIER and frame[name].is_unique
    ]
    best = [name for name in called_so if name in unique]
    many = [name for name in called_so if distinct[name] > 20]
    return next(iter(best + unique + identifiers + many), None)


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
