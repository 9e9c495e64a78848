"""What a column's cells mean, learnt from one table so that further rows can be read alike."""

import re
import unicodedata
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import Any

import numpy as np
import pandas as pd

from inckpp.errors import InputError
from inckpp.preparation.meanings.quantities import inches, minutes
from inckpp.preparation.meanings.scales import NO_ANSWER, scale_positions
from inckpp.reading import Table
from inckpp.reading.table import typed_column
from inckpp.wording import listed, quoted


class Kind(StrEnum):
    """What a column holds. The reader tells the first six apart, and the others are found from those."""

    NUMBER = "number"
    TEXT = "text"
    DATE = "date"
    CODE = "code"
    MIXED = "mixed"
    EMPTY = "empty"
    RATING = "rating"
    FLAG = "flag"
    SCALE = "scale"
    TICK_BOX = "tick box"
    CATEGORY = "category"
    DURATION = "duration"
    TIME_OF_DAY = "time of day"
    HEIGHT = "height"


QUANTITIES = {Kind.DURATION: minutes, Kind.TIME_OF_DAY: minutes, Kind.HEIGHT: inches}
UNITS = {Kind.DURATION: "in minutes", Kind.TIME_OF_DAY: "in minutes from midnight", Kind.HEIGHT: "in inches"}
# A column is of a kind if this share of a sample of its cells is. The rest, such as DNF, are blank.
FITTING_SHARE = 0.8
SAMPLE_CELLS = 300
# Text with more different values than this is names or remarks, not categories.
MOST_CATEGORIES = 200
TICKS = {"1", "x", "y", "yes", "true", "✓", "✔", "checked", "selected"}
TICKED = {"not ticked": 0.0, "ticked": 1.0}
INITIALS = {"y": "yes", "n": "no", "m": "male", "f": "female"}
DURATION_NAME = re.compile(r"duration|length|elapsed|pace|lap|split|finish|runtime|\d ?k", re.IGNORECASE)
CLOCK_NAME = re.compile(r"start|\bend|arriv|depart|clock|open|clos|stamp|created|_at$", re.IGNORECASE)
HEIGHT_NAME = re.compile(r"height|\bht\b|\bhgt\b|stature|wingspan|reach", re.IGNORECASE)


@dataclass(frozen=True)
class Meaning:
    """How cells become values."""

    kind: Kind
    remark: str = ""  # how the cells were read, if not as they stand
    spellings: dict[str, str] = field(default_factory=dict)  # by `_key`, the one that is shown
    positions: dict[str, float] = field(default_factory=dict)  # of a scale's levels, in their order
    missing: tuple[float, ...] = ()
    blank_is_zero: bool = False

    @property
    def is_numeric(self) -> bool:
        return self.kind == Kind.NUMBER or self.kind in QUANTITIES or bool(self.positions)

    def values(self, table: Table, name: str) -> pd.Series:
        """The column in its own units: numbers, ordered categories or text."""
        values = self._read(table, name)
        if not self.blank_is_zero:
            return values
        return values.fillna(next(iter(self.positions)) if self.positions else 0)

    def _read(self, table: Table, name: str) -> pd.Series:
        cells = table.frame[name]
        if self.kind == Kind.NUMBER:
            if not pd.api.types.is_numeric_dtype(cells):  # in another file, text is a blank
                cells = pd.to_numeric(cells.astype(object), errors="coerce").astype(float)
            return cells.mask(cells.isin(self.missing)) if self.missing else cells
        text = _text(table, name)
        if self.kind not in QUANTITIES and not self.spellings:
            return text
        codes, levels = pd.factorize(text)
        if self.kind in QUANTITIES:
            return pd.Series(np.append(QUANTITIES[self.kind](pd.Series(levels, dtype=object)), np.nan)[codes])
        shown: list[str | None] = [self.spellings.get(_key(level), level) for level in levels]
        text = as_text(
            pd.Series([*shown, "not ticked" if self.kind == Kind.TICK_BOX else None], dtype=object)
        )
        text = pd.Series(text.array.take(codes))
        if not self.positions:
            return text
        return text.where(text.isin(self.positions)).astype(pd.CategoricalDtype(list(self.positions), True))

    def is_no_answer(self, cell: str) -> bool:
        """Whether a cell of a scale says "Don't know" or the like, and so is rightly a blank."""
        return bool(self.positions and NO_ANSWER.fullmatch(_key(cell)))

    def numbers(self, values: pd.Series) -> Any:
        """What distances are taken on: an array of floats, or of text where the column has no order."""
        if self.positions:
            return np.array([*self.positions.values(), np.nan])[values.cat.codes]
        return values.to_numpy(float) if self.is_numeric else values.array


def meaning_of(table: Table, name: str, treatment: str | None, literal: bool, is_ticked: bool) -> Meaning:
    """With `literal`, or the plain treatment, numbers are numbers and words are categories as typed."""
    cells, kind = table.frame[name], table.kinds[name]
    if treatment == "zero":
        meaning = (
            Meaning(Kind.NUMBER) if kind == Kind.EMPTY else meaning_of(table, name, None, literal, False)
        )
        return _with_zeros(meaning)
    if treatment == "category":
        return Meaning(Kind.CATEGORY)
    if treatment and "<" in treatment:
        return _stated_scale(table, name, [level.strip() for level in treatment.split("<")])
    if isinstance(cells.dtype, pd.CategoricalDtype) and cells.cat.ordered:
        return _stated_scale(table, name, [str(level) for level in cells.cat.categories])
    literal = literal or treatment == "plain"
    is_number = pd.api.types.is_numeric_dtype(cells)
    if not literal and is_ticked:
        tick = _only_key(cells)
        return Meaning(
            Kind.TICK_BOX, 'as tick boxes, where a blank is "not ticked"', {tick: "ticked"}, TICKED
        )
    if kind == Kind.DATE or (kind in (Kind.TEXT, Kind.MIXED) and not literal):
        text = _text(table, name).dropna()
        found = _quantity(name, text) or (None if kind == Kind.DATE else _words(text))
        if found and (found.is_numeric or not is_number):
            return found
    if not is_number:
        return Meaning(Kind.CATEGORY if literal and kind == Kind.TEXT else Kind(kind))
    codes = [] if literal else [code for code, names in table.missing_codes.items() if name in names]
    remark = f"with {listed(codes)} as blank: it looks like a code for a missing value" if codes else ""
    return Meaning(Kind.NUMBER, remark, missing=tuple(map(float, codes)))


def as_count(meaning: Meaning, has_blanks: bool) -> Meaning:
    """For a metric to which 0 means "none": "no" is 0, and so is a blank."""
    if meaning.kind == Kind.CATEGORY and len(levels := set(meaning.spellings.values())) == 2:
        no, yes = sorted(levels, key=lambda level: _key(level) in TICKS)
        if _key(yes) in TICKS:
            meaning = replace(meaning, kind=Kind.SCALE, positions={no: 0.0, yes: 1.0})
    if not meaning.is_numeric or meaning.blank_is_zero:
        return meaning
    return _with_zeros(meaning) if has_blanks else replace(meaning, blank_is_zero=True)


def _with_zeros(meaning: Meaning) -> Meaning:
    remark = ", and ".join(filter(None, [meaning.remark, "with blanks as 0"]))
    return replace(meaning, remark=remark, blank_is_zero=True)


def as_text(column: pd.Series) -> pd.Series:
    """Whole numbers lose the ".0" that a blank in their column gave them."""
    text = column.astype(str)
    if text.dtype == object:  # pandas 2 spells a blank "nan"
        text = text.where(column.notna())
    return text.str.removesuffix(".0") if column.dtype.kind == "f" else text


def _text(table: Table, name: str) -> pd.Series:
    if table.kinds[name] != Kind.MIXED:
        return as_text(table.frame[name])
    # The reader kept only the numbers of a column such as 0, 1, "2 or more".
    typed = as_text(typed_column(table, name)).str.strip()
    return typed.mask(typed == "")


def _key(level: str) -> str:
    """The same for spellings that differ in case, accents, spacing or a full stop."""
    letters = "".join(
        sign for sign in unicodedata.normalize("NFKD", level) if not "\u0300" <= sign <= "\u036f"
    )
    return re.sub(r"(?<=[a-z])-(?=[a-z])|[\s_]+", " ", letters.casefold()).strip().removesuffix(".")


def is_tick(column: pd.Series) -> bool:
    return _only_key(column) in TICKS


def _only_key(column: pd.Series) -> str:
    return _key(as_text(column.dropna().iloc[:1]).iloc[0])


def _quantity(name: str, text: pd.Series) -> Meaning | None:
    sample = text.iloc[:: len(text) // SAMPLE_CELLS + 1].astype(object)
    if not len(sample) or sample.str.contains(r"\d").mean() < FITTING_SHARE:
        return None
    if minutes(sample).notna().mean() >= FITTING_SHARE and sample.str.contains(r":|\d\D+\d|min|h").any():
        hours = sample.str.extract(r"^\s*(\d+):")[0].astype(float)
        one_form = sample.str.count(":").nunique() == 1
        like_a_clock = hours.max() < 24 and one_form and (hours.max() >= 12 or bool(CLOCK_NAME.search(name)))
        kind = Kind.TIME_OF_DAY if like_a_clock and not DURATION_NAME.search(name) else Kind.DURATION
        return Meaning(kind, UNITS[kind])
    # Without a name to go by, 6-1 may as well be a score or a range.
    if inches(sample).notna().mean() >= FITTING_SHARE and (
        HEIGHT_NAME.search(name) or "-" not in sample.sum()
    ):
        return Meaning(Kind.HEIGHT, UNITS[Kind.HEIGHT])
    return None


def _words(text: pd.Series) -> Meaning | None:
    if text.iloc[: 5 * MOST_CATEGORIES].nunique() > MOST_CATEGORIES:
        return None
    levels = text.value_counts().index
    if not 0 < len(levels) <= MOST_CATEGORIES:
        return None
    spellings = {_key(level): level for level in levels[::-1]}  # the commonest wins
    spellings |= {short: spellings[word] for short, word in INITIALS.items() if word in spellings}
    shown = {_key(level): level for level in spellings.values()}
    if positions := scale_positions(list(shown)):
        return _scale({shown[key]: positions[key] for key in sorted(positions, key=positions.__getitem__)})
    if len(shown) > max(len(text) / 2, 3):
        return None
    merged = [level for level in levels if spellings[_key(level)] != level]
    remark = (
        f"with spellings joined, such as {quoted(merged[0])} and {quoted(spellings[_key(merged[0])])}"
        if merged
        else ""
    )
    return Meaning(Kind.CATEGORY, remark, spellings)


def _scale(positions: dict[str, float]) -> Meaning:
    levels = list(positions)
    remark = f"in order, from {quoted(levels[0])} to {quoted(levels[-1])}"
    return Meaning(Kind.SCALE, remark, {_key(level): level for level in levels}, positions)


def _stated_scale(table: Table, name: str, levels: list[str]) -> Meaning:
    scale = _scale({level: float(place) for place, level in enumerate(levels)})
    for level in _text(table, name).dropna().unique():
        if _key(level) not in scale.spellings:
            raise InputError(f"The order given for {quoted(name)} lacks {quoted(level)}. Add it.")
    return scale
