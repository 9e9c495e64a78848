"""Why a column is a feature or not. This is the only place that decides a role.

`decide_roles` asks these in order, and a column keeps the first reason that it gets:

1. Did the user say? Their word always holds.
2. Is it something other than a measure: empty, constant, a date, an ID, the true classes, free text?
3. Did summarising by a key make it a description?
4. Is it mostly blank?
5. Does it repeat other columns, or only count off plots, people or weekdays?
6. Is this a table of places? If not, is it a latitude or a longitude?
7. Is it a flag, a code or a category that would outweigh the measures?
8. Is it noise, beside columns that show groups?

Last, `without_useless` sets aside what is empty or constant in the rows that are kept. The tests behind the
questions are in rules/.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from inckpp.engine import METRICS
from inckpp.errors import InputError
from inckpp.inputs.ordering import sample_by_value
from inckpp.preparation.choices import Choices
from inckpp.preparation.columns import Column, Decider, Reason, Role
from inckpp.preparation.meanings.meaning import Kind, Meaning, as_count, meaning_of
from inckpp.preparation.meanings.units import find_place, find_series
from inckpp.preparation.rules.labels import is_serial
from inckpp.preparation.rules.noise import may_have_noise, weigh_evidence
from inckpp.preparation.rules.screening import Screening, tick_boxes
from inckpp.preparation.rules.selection import is_of_places, mostly_blank, number_kind, outweighing
from inckpp.preparation.rules.summaries import find_summaries
from inckpp.preparation.rules.tails import Tail, decide_tails
from inckpp.reading import Table
from inckpp.wording import named, quoted

SAMPLE_CELLS = 400_000  # which columns to use is decided on a sample
FEWEST_SAMPLE_ROWS = 1_000
WIDE = 100  # columns
# These only say how a column is written, so its meaning can still make it a measure: "Often", "1:17:00".
OF_THE_FORM = (Reason.TEXT, Reason.PARTLY_NUMBERS, Reason.ONE_VALUE, Reason.CONSTANT, Reason.DATE)
AMOUNTS = (Kind.NUMBER, Kind.DURATION, Kind.HEIGHT)
DISCRETE = (Kind.FLAG, Kind.CODE, Kind.CATEGORY, Kind.TICK_BOX)


@dataclass
class Draft:
    """The columns while their roles are being decided."""

    columns: dict[str, Column] = field(default_factory=dict)
    values: dict[str, pd.Series] = field(default_factory=dict)  # of those with a meaning, in their own units
    features: list[str] = field(default_factory=list)
    settled: set[str] = field(default_factory=set)  # features that no rule may set aside
    series: list[list[str]] = field(default_factory=list)
    place: list[str] = field(default_factory=list)  # latitude and longitude

    def set_aside(self, names: Iterable[str], reason: Reason, related: Iterable[str] = ()) -> None:
        """From now on these only describe the clusters."""
        names = {name for name in names if name not in self.settled and name in self.columns}
        for name in names.intersection(self.features):
            self.columns[name] = replace(
                self.columns[name], role=Role.DESCRIPTOR, reason=reason, related=tuple(related), tail=None
            )
        self.features = [name for name in self.features if name not in names]

    def frame(self, names: list[str], rows: np.ndarray | slice = slice(None)) -> pd.DataFrame:
        return frame_of({name: self.values[name].values[rows] for name in names})


def decide_roles(table: Table, choices: Choices, screening: Screening) -> Draft:
    draft = _from_choices_and_form(table, choices, screening)
    is_open = choices.features is None
    if is_open:
        draft.set_aside(mostly_blank(draft.frame(draft.features)), Reason.MOSTLY_BLANK)

    if not draft.features:
        raise InputError("There is no column to cluster on. Choose at least one feature.")
    size = max(FEWEST_SAMPLE_ROWS, SAMPLE_CELLS // len(draft.features))
    sample = draft.frame(
        draft.features, sample_by_value((draft.values[name] for name in draft.features), size)
    )
    raw = numbers_of(sample, [draft.columns[name] for name in draft.features])
    numbers = raw[[name for name in draft.features if _meaning(draft.columns[name]).kind == Kind.NUMBER]]
    # Coordinates that the user set aside still give a map.
    described = [name for name, column in draft.columns.items() if column.reason == Reason.CHOSEN]
    described = [name for name in described if draft.columns[name].kind == Kind.NUMBER]
    draft.place = find_place(numbers) or find_place(draft.frame(described))
    if not choices.is_plain:
        draft.series = find_series(numbers.drop(columns=[*draft.place, *choices.treat], errors="ignore"))
    for name, tail in _tails(draft, choices).items():
        draft.columns[name] = replace(draft.columns[name], tail=tail)

    if is_open and not _takes_counts(choices) and not draft.settled.issuperset(draft.features):
        _select(draft, sample, raw, choices)
    if not is_open:
        draft.features = _asked_for(choices)
    return draft


def _from_choices_and_form(table: Table, choices: Choices, screening: Screening) -> Draft:
    """Questions 1 to 3, which look at one column at a time."""
    draft, asked_for, refused = Draft(), set(_asked_for(choices)), _refused(choices)
    special, ticked = _special_roles(choices, screening), tick_boxes(table, screening)
    for name, kind in table.kinds.items():
        found = screening.set_aside.get(name) or Column(name, Kind(kind), Role.FEATURE)
        column = replace(found, weight=float(choices.weights.get(name, 1)))
        is_stated = name in asked_for or name in choices.roles
        if name in special and name not in asked_for:
            is_guess = name not in choices.special
            draft.columns[name] = replace(
                column,
                role=special[name],
                reason=column.reason if is_guess else None,
                decided_by=column.decided_by if is_guess else Decider.USER,
            )
            continue
        could_serve = column.role != Role.UNUSED or column.reason in (*OF_THE_FORM, Reason.TRUE_CLASS)
        meaning = (
            _meaning_of(table, name, choices, name in asked_for, name in ticked)
            if (is_stated or could_serve)
            else None
        )
        if meaning is None or not (is_stated or _is_usable(meaning, column)):
            draft.columns[name] = replace(column, role=Role.UNUSED, reason=column.reason or Reason.TEXT)
            continue

        draft.values[name] = meaning.values(table, name)
        column = replace(column, meaning=meaning, kind=_kind(name, meaning, draft.values[name]))
        if name in asked_for:
            column = replace(column, role=Role.FEATURE, reason=None, related=(), decided_by=Decider.USER)
        elif name in refused or (choices.features is not None and not column.reason):
            role = Role.UNUSED if choices.roles.get(name) == Role.UNUSED else Role.DESCRIPTOR
            column = replace(column, role=role, reason=Reason.CHOSEN, related=(), decided_by=Decider.USER)
        elif (
            choices.features is not None
            or column.role == Role.DESCRIPTOR
            or column.reason == Reason.TRUE_CLASS
            or not _can_form_clusters(meaning, choices)
        ):
            column = replace(column, role=Role.DESCRIPTOR, reason=column.reason or Reason.TEXT)
        else:
            column = replace(column, role=Role.FEATURE, reason=None)
        draft.columns[name] = column
    draft.features = [name for name, column in draft.columns.items() if column.role == Role.FEATURE]
    draft.settled = asked_for | screening.settled
    return draft


def _select(draft: Draft, sample: pd.DataFrame, raw: pd.DataFrame, choices: Choices) -> None:
    """Questions 5 to 8, which weigh columns against each other. `raw` is the sample as floats or text."""
    repeats = find_summaries(raw.select_dtypes(np.floating), draft.series)
    for name, (_, parts) in repeats.items():
        draft.set_aside([name], Reason.SUMMARY if len(parts) > 1 else Reason.COPY, parts)

    codes = [name for name in draft.features if draft.columns[name].kind == Kind.CODE]
    serials = [name for name in codes if is_serial(name, draft.values[name].dropna().to_numpy())]
    if len(serials) < len(draft.features):
        draft.set_aside(serials, Reason.IDENTIFIER)

    names = [name for name in draft.features if name not in repeats]
    kinds = {name: draft.columns[name].kind for name in names}
    in_series = {name for block in draft.series for name in block}
    discrete = [
        name
        for name in names
        if (kinds[name] in DISCRETE or raw[name].dtype != float) and name not in in_series
    ]
    graded = {name: kind for name, kind in kinds.items() if name not in discrete}
    if draft.place and graded.keys() >= set(draft.place):
        if not is_of_places(draft.place, list(graded)):
            draft.set_aside(draft.place, Reason.COORDINATES)
            names = [name for name in names if name in draft.features]
            graded = {name: kind for name, kind in graded.items() if name in names}
        elif _may_be_places(choices):
            draft.set_aside([name for name in names if name not in draft.place], Reason.BESIDE_PLACE)
            return
    if in_series.issuperset(names) or not (discrete or may_have_noise(len(raw), len(names))):
        return

    measurements = [name for name, kind in graded.items() if kind not in (Kind.RATING, Kind.SCALE)]
    evidence = weigh_evidence(numbers_of(sample, [draft.columns[name] for name in names]), measurements)
    if outweighing(discrete, graded, evidence.informative(names)):
        draft.set_aside(discrete, Reason.WOULD_OUTWEIGH)
        names = list(graded)
    # A column that another was set aside for must stay, or that quantity would be lost altogether.
    needed = {*in_series, *draft.place, *(part for _, parts in repeats.values() for part in parts)}
    draft.set_aside((graded.keys() & evidence.noise(names)) - needed, Reason.NOISE)


def without_useless(draft: Draft, values: pd.DataFrame, keep_constants: bool) -> pd.DataFrame:
    """Set aside the features that are empty or constant in these rows, even if the user chose them."""
    present = {name: column.array[~pd.isna(column.array)] for name, column in values.items()}
    useless = {str(name): Reason.EMPTY for name, cells in present.items() if not len(cells)}
    if len(useless) == len(present):
        raise InputError(f"There are no values in {named(draft.features)}. Choose other features.")
    constant = [name for name, cells in present.items() if len(cells) and np.all(cells == cells[0])]
    # Identical rows still make one cluster, so the last columns stay.
    if not keep_constants and len(useless) + len(constant) < len(present):
        useless |= dict.fromkeys(map(str, constant), Reason.CONSTANT)
    for name, reason in useless.items():
        unused = Column(
            name, draft.columns[name].kind, Role.UNUSED, reason, weight=draft.columns[name].weight
        )
        draft.columns[name] = unused
    draft.features = [name for name in draft.features if name not in useless]
    return values[draft.features] if useless else values


def numbers_of(values: pd.DataFrame, columns: Iterable[Column]) -> pd.DataFrame:
    """Floats, with logarithms taken and outliers clipped; or text where a column has no order."""
    numbers = {}
    for column in columns:
        cells = _meaning(column).numbers(values[column.name])
        numbers[column.name] = column.tail.apply(cells) if column.tail else cells
    return frame_of(numbers, values.index)


def frame_of(columns: Mapping[str, Any], index: pd.Index | None = None) -> pd.DataFrame:
    """A copy joins the columns in one block, on which a wide table is many times quicker to work."""
    return pd.DataFrame(columns, index, copy=len(columns) > WIDE)


def _meaning(column: Column) -> Meaning:
    assert column.meaning is not None, "only a column that is not used has no meaning"
    return column.meaning


def _refused(choices: Choices) -> set[str]:
    refused = {name for name, role in choices.roles.items() if role != Role.FEATURE}
    return refused | {name for name, weight in choices.weights.items() if not weight}


def _asked_for(choices: Choices) -> list[str]:
    """A treatment or a weight makes a column a feature too."""
    by_role = [name for name, role in choices.roles.items() if role == Role.FEATURE]
    names = dict.fromkeys([*(choices.features or ()), *choices.treat, *choices.weights, *by_role])
    refused = _refused(choices)
    return [name for name in names if name not in refused]


def _special_roles(choices: Choices, screening: Screening) -> Mapping[str, Role]:
    guessed = {}
    if choices.name_column is None and screening.name_column:
        guessed[screening.name_column] = Role.NAME
    # Agreement with a column that was clustered on would prove nothing.
    if choices.class_column is None and screening.class_column not in (None, *choices.roles):
        guessed[str(screening.class_column)] = Role.CLASS
    return guessed | {name: Role(role) for name, role in choices.special.items()}


def _meaning_of(table: Table, name: str, choices: Choices, is_feature: bool, is_ticked: bool) -> Meaning:
    # A metric that needs numbers gets the order of words even where nothing is to be second-guessed.
    takes_it_as_typed = _takes_text(choices) or table.kinds[name] in (Kind.NUMBER, Kind.MIXED)
    literal = is_feature and choices.is_plain and takes_it_as_typed
    treatment = choices.treat.get(name)
    meaning = meaning_of(table, name, treatment, literal, is_ticked)
    if treatment in ("log", "clip", "zero") and not meaning.is_numeric:
        raise InputError(f"{quoted(name)} holds no numbers, so it cannot take the treatment {treatment}.")
    if _takes_counts(choices) and choices.blanks is None:
        return as_count(meaning, table.frame[name].hasnans and not is_ticked)
    return meaning


def _is_usable(meaning: Meaning, column: Column) -> bool:
    """Whether the column can at least describe the clusters."""
    if meaning.kind == Kind.NUMBER:
        return column.role != Role.UNUSED or column.reason == Reason.TRUE_CLASS
    if meaning.kind == Kind.CATEGORY:
        return len(meaning.spellings) > 1
    return meaning.kind not in (Kind.TEXT, Kind.DATE, Kind.CODE, Kind.EMPTY)


def _kind(name: str, meaning: Meaning, values: pd.Series) -> Kind:
    if meaning.kind == Kind.NUMBER:
        return number_kind(name, values)
    has_two_levels = len(set(meaning.spellings.values())) == 2
    return Kind.FLAG if meaning.kind in (Kind.SCALE, Kind.CATEGORY) and has_two_levels else meaning.kind


def _takes_text(choices: Choices) -> bool:
    return choices.metric is None or METRICS[choices.metric].takes_mixed


def _takes_counts(choices: Choices) -> bool:
    """To such a metric a rare item is no noise, and a flag outweighs nothing."""
    return choices.metric is not None and METRICS[choices.metric].takes_counts


def _can_form_clusters(meaning: Meaning, choices: Choices) -> bool:
    if meaning.kind == Kind.CATEGORY:
        return _takes_text(choices)
    return meaning.is_numeric and meaning.kind != Kind.TIME_OF_DAY


def _may_be_places(choices: Choices) -> bool:
    return METRICS[choices.metric].is_geographic if choices.metric else choices.scaling == "auto"


def _tails(draft: Draft, choices: Choices) -> dict[str, Tail]:
    stated = {
        name: choices.treat[name] for name in draft.features if choices.treat.get(name) in ("log", "clip")
    }
    amounts, series = [], []
    if choices.scaling == "auto" and not _takes_counts(choices):
        series = draft.series
        fixed = {*draft.place, *(name for name, how in choices.treat.items() if how != "zero")}
        fixed.update(*series)
        amounts = [
            name for name in draft.features if draft.columns[name].kind in AMOUNTS and name not in fixed
        ]

    def numbers(name: str) -> np.ndarray:
        return _meaning(draft.columns[name]).numbers(draft.values[name])

    return decide_tails(numbers, stated, amounts, series)
