"""The guesses about columns that might be wrong. doubts.py keeps those that would change the clusters."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.special import fdtrc

from inckpp.analysis.result import Findings
from inckpp.notes import Note, Topic
from inckpp.preparation import Kind, Prepared
from inckpp.preparation.columns import Column, Decider, Reason, Role
from inckpp.preparation.doubts import Doubt, on_top_of
from inckpp.preparation.rules.labels import are_equally_long, is_whole
from inckpp.preparation.shaping.codes import is_code
from inckpp.wording import named

MOST_NAMED = 2  # columns in a message, which has one line
MANY_BLANKS = 0.2  # of a column's cells
# Shares of a column's variance that lie between the clusters: it decides them, or it has no part in them.
DECISIVE, IDLE = 0.5, 0.1
# Numbers are taken for a code if another feature's means at their values lie off a straight line beyond this
# chance, and by this share of that feature's variance.
BY_LUCK, OFF_THE_LINE = 1e-3, 0.1
FEWEST_TAGS = 30  # fewer amounts often look even
EVEN = 1.36  # Kolmogorov's statistic, which 95% of even samples stay below
MOST_COMPARED = 20  # features


class ColumnDoubt(Topic):
    LIKELY_CODE = "The numbers in {some} may be codes or classes, but were clustered as amounts."
    COORDINATES = "The clusters are formed on the measures, and not on the places in {columns}."
    BESIDE_PLACES = "The clusters are places, and take no account of {some}."
    UNRELATED = "The clusters leave out {some}, as unrelated to the other columns."
    CATEGORIES = "The clusters leave out the flags and categories, which are most columns: {some}."
    BEYOND_GAP = "The columns to the right of the empty one may be workings: {some}."
    MANY_BLANKS = "Blanks were filled with estimates in up to {share:percent} of the rows of {some}."
    ONE_COLUMN = "{columns} alone decides the clusters: the other features hardly differ between them."


class Candidate(NamedTuple):
    doubt: Doubt
    added: Sequence[str] = ()  # to the features, by its change
    removed: Sequence[str] = ()

    @property
    def is_always_told(self) -> bool:
        """A code that changes no cluster would still be averaged in the names and traits."""
        return self.doubt.note.topic is ColumnDoubt.LIKELY_CODE


def candidates(data: Prepared, sample: pd.DataFrame, findings: Findings | None) -> Iterator[Candidate]:
    """`sample` has some rows of the features, as numbers or text. What the user chose is not doubted."""
    recipe = data.recipe
    guessed = [column for column in recipe.columns if column.decided_by != Decider.USER]
    features = {column.name: column for column in guessed if column.role == Role.FEATURE}

    def left_out(reason: Reason) -> list[str]:
        return [
            column.name for column in guessed if column.role == Role.DESCRIPTOR and column.reason == reason
        ]

    if data.shape == "places":
        measures = [
            name for name in left_out(Reason.BESIDE_PLACE) if data.descriptors[name].dtype.kind in "if"
        ]
        if measures and features:
            roles = dict.fromkeys(recipe.place, Role.DESCRIPTOR.value)
            action = "Cluster on the measures"
            doubt = _doubt(ColumnDoubt.BESIDE_PLACES, measures, on_top_of(recipe.stated, roles=roles), action)
            yield Candidate(doubt, measures, recipe.place)
        return
    if len(left_out(Reason.COORDINATES)) == 2:
        change = {"features": list(recipe.place)}
        doubt = _doubt(ColumnDoubt.COORDINATES, recipe.place, change, "Cluster the places")
        yield Candidate(doubt, recipe.place, data.features)
    if noise := left_out(Reason.NOISE):
        yield _adding(data, ColumnDoubt.UNRELATED, noise)
    if len(categories := left_out(Reason.WOULD_OUTWEIGH)) > len(data.features):
        yield _adding(data, ColumnDoubt.CATEGORIES, categories)
    if workings := [name for name in data.table.beyond_gap if name in features]:
        yield _removing(data, ColumnDoubt.BEYOND_GAP, workings)
    if data.shape == "series":
        return
    if codes := _likely_codes(data, sample, list(features.values())):
        yield _removing(data, ColumnDoubt.LIKELY_CODE, codes)
    if recipe.blanks == "nearest" and not recipe.stated.blanks:
        yield from _about_blanks(data, list(features))
    if findings and (name := _deciding_column(findings)) in features and name not in codes:
        yield _removing(data, ColumnDoubt.ONE_COLUMN, [name])


def _doubt(
    topic: ColumnDoubt, names: Sequence[str], change: dict[str, Any], action: str, **details: Any
) -> Doubt:
    return Doubt(Note(topic, tuple(names), {"some": named(names, MOST_NAMED), **details}), change, action)


def _adding(data: Prepared, topic: ColumnDoubt, names: list[str]) -> Candidate:
    change = on_top_of(data.recipe.stated, roles=dict.fromkeys(names, Role.FEATURE.value))
    return Candidate(_doubt(topic, names, change, f"Cluster on {_it(names)} too"), added=names)


def _removing(data: Prepared, topic: ColumnDoubt, names: list[str], **details: Any) -> Candidate:
    change = on_top_of(data.recipe.stated, roles=dict.fromkeys(names, Role.DESCRIPTOR.value))
    return Candidate(_doubt(topic, names, change, f"Cluster without {_it(names)}", **details), removed=names)


def _it(names: list[str]) -> str:
    return "it" if len(names) == 1 else "them"


def _about_blanks(data: Prepared, names: list[str]) -> Iterator[Candidate]:
    shares = data.values[names].isna().mean()
    if not (gappy := [name for name in names if shares[name] > MANY_BLANKS]):
        return
    removal = _removing(data, ColumnDoubt.MANY_BLANKS, gappy, share=float(shares.max()))
    values = data.values[gappy]
    # Where most columns are amounts that are often blank and never 0, a blank likely stands for none.
    if (
        2 * len(gappy) > len(data.features)
        and all(one.kind in "if" for one in values.dtypes)
        and (values.min() > 0).all()
    ):
        change = on_top_of(data.recipe.stated, treat=dict.fromkeys(gappy, "zero"))
        yield Candidate(Doubt(removal.doubt.note, change, "Count the blanks as 0"), gappy, gappy)
    else:
        yield removal


def _deciding_column(findings: Findings) -> str | None:
    separations, rows = findings.profile.separations, len(findings.data.rows)
    if len(separations) < 2 or not 1 < findings.k < rows:
        return None
    name = next(iter(separations))
    values = findings.data.values[name].dropna().to_numpy()
    # On a plane, groups often lie side by side along one measurement.
    if len(separations) == 2 and values.dtype.kind == "f" and not is_whole(values):
        return None
    # Any k groups explain this share of a column's variance by luck.
    luck = (findings.k - 1) / (rows - 1)
    first, *others = ((share - luck) / (1 - luck) for share in separations.values())
    return name if first >= DECISIVE and max(others) <= IDLE else None


def _likely_codes(data: Prepared, sample: pd.DataFrame, columns: list[Column]) -> list[str]:
    """A survey's ratings and a plan's coordinates come in sets, but a code is the only one of its kind."""
    ratings = [column.name for column in columns if column.kind == Kind.RATING]
    highest = data.values[ratings].max()
    lone = [name for name in ratings if (highest - highest[name]).abs().le(1).sum() == 1]
    others = sample.select_dtypes("number").iloc[:, :MOST_COMPARED]
    small = [
        name for name in lone if _orders_nothing(sample[name], others.drop(columns=name, errors="ignore"))
    ]
    amounts = [column.name for column in columns if column.kind == Kind.NUMBER]
    large = [
        name
        for name in amounts[:MOST_COMPARED]
        if _may_be_tags(data.values[name].to_numpy(dtype=float)) or is_code(data.values, name)
    ]
    return small + large if len(large) == 1 else small


def _may_be_tags(values: np.ndarray) -> bool:
    """Whole numbers, all different or equally long, that fill their range evenly as few amounts do."""
    values = values[~np.isnan(values)]
    if len(values) < FEWEST_TAGS or not is_whole(values) or np.mean(values % 10 == 0) > 0.5:
        return False
    values = np.sort(values)
    if not (np.diff(values).all() or are_equally_long(values)):
        return False
    off_even = np.abs((values - values[0]) / np.ptp(values) - np.linspace(0, 1, len(values))).max()
    return bool(off_even * np.sqrt(len(values)) < EVEN)


def _orders_nothing(codes: pd.Series, others: pd.DataFrame) -> bool:
    """Whether the values tell about other features, but not by their order (the test for lack of fit)."""
    known = codes.notna()
    codes, others = codes[known], others[known].rank()
    others, levels = others.loc[:, others.std() > 0], codes.nunique()
    if not 2 < levels < len(codes):
        return False
    others = others.fillna(others.mean())
    explained = others.groupby(codes).transform("mean").var() / others.var()
    off_the_line = explained - others.corrwith(codes.rank()) ** 2
    ratios = off_the_line / (levels - 2) / ((1 - explained).clip(1e-12) / (len(codes) - levels))
    is_beyond_luck = fdtrc(levels - 2, len(codes) - levels, ratios.clip(0)) * len(ratios) < BY_LUCK
    return bool((is_beyond_luck & (off_the_line > OFF_THE_LINE)).any())
