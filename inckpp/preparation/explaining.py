"""The notes on a recipe and on what it made of a table. Each cause gets one, with all its columns."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from inckpp.engine import METRICS
from inckpp.notes import Note
from inckpp.preparation.applying import Converted
from inckpp.preparation.blanks import TOLERABLE_LOSS, LeftOut, by_column
from inckpp.preparation.columns import Column, Decider, Reason, Role
from inckpp.preparation.meanings.meaning import Kind
from inckpp.preparation.recipe import Recipe
from inckpp.preparation.shaping.steps import Shaped
from inckpp.preparation.topics import PreparationNote as About
from inckpp.reading import Table
from inckpp.reading import Topic as ReadingNote
from inckpp.wording import listed, percent, quoted

SKEWED = "a few large amounts would squeeze all the others together"
FILLED = {"nearest": "from the most similar rows", "fill": "with the column's median or commonest text"}


def notes_on(
    source: Table, shaped: Shaped, recipe: Recipe, converted: Converted, descriptors: pd.DataFrame
) -> Iterator[Note]:
    yield from (note for note in source.records if _still_holds(note, recipe))
    yield from shaped.notes
    if not source.is_matrix:
        yield from _joined(note for column in recipe.columns for note in _on_column(column, recipe))
        yield from _on_all_columns(recipe, descriptors)
    yield from _on_rows(shaped.table, recipe, converted)


def _still_holds(note: Note, recipe: Recipe) -> bool:
    """A suspected code for a blank matters only where it is still a number in a column that is used."""
    if note.topic is not ReadingNote.MISSING_CODE:
        return True
    code, used = float(note.details["code"]), {one.name for one in recipe.inputs}
    heeded = {column.name for column in recipe.columns if column.meaning and code in column.meaning.missing}
    return not (used - heeded).isdisjoint(note.columns)


def _on_column(column: Column, recipe: Recipe) -> Iterator[Note]:
    name, explanation = (column.name,), {"explanation": column.explanation}
    if column.role != Role.FEATURE and column.weight not in (0, 1):
        yield Note(About.WEIGHT_IGNORED, name, is_warning=True)
    if column.role == Role.NAME:
        yield Note(About.NAMES, name)
    elif column.role == Role.CLASS:
        is_guess = column.decided_by != Decider.USER
        yield Note(About.CLASSES, name, explanation if is_guess else {"explanation": "the true classes"})
    elif column.role == Role.WEIGHT:
        yield Note(About.ROW_WEIGHTS, name)
    elif column.role == Role.FEATURE:
        if column.meaning and column.meaning.remark:
            yield Note(About.MEANING, name, {"remark": column.meaning.remark}, bool(column.meaning.missing))
        if column.tail and column.tail.knee:
            is_chosen = recipe.stated.treat.get(column.name) == "log"
            yield Note(About.LOG_SCALE, name, {"cause": "by your choice" if is_chosen else SKEWED})
        if column.tail and column.tail.clipped:
            yield Note(About.CLIPPED, name)
        if column.kind == Kind.DATE:
            yield Note(About.DATES_AS_TEXT, name, is_warning=True)
    elif column.reason not in (Reason.CHOSEN, Reason.MOSTLY_BLANK):
        yield Note(About.DESCRIBES if column.role == Role.DESCRIPTOR else About.UNUSED, name, explanation)


def _joined(notes: Iterator[Note]) -> Iterator[Note]:
    alike: dict[tuple[object, ...], list[Note]] = {}
    for note in notes:
        alike.setdefault((note.topic, *note.details.values()), []).append(note)
    for group in alike.values():
        yield replace(group[0], columns=tuple(name for note in group for name in note.columns))


def _on_all_columns(recipe: Recipe, descriptors: pd.DataFrame) -> Iterator[Note]:
    if sparse := tuple(column.name for column in recipe.columns if column.reason == Reason.MOSTLY_BLANK):
        shares = [f"{quoted(name)} ({percent(descriptors[name].isna().mean())})" for name in sparse]
        yield Note(About.MOSTLY_BLANK, sparse, {"shares": listed(shares, len(shares))}, is_warning=True)
    for block in recipe.series:
        yield Note(About.SERIES, block, {"count": len(block), "first": block[0], "last": block[-1]})
    if METRICS[recipe.metric].is_geographic:
        yield Note(About.ON_THE_GLOBE, recipe.features)


def _on_rows(table: Table, recipe: Recipe, converted: Converted) -> Iterator[Note]:
    blank, total = converted.values.isna(), len(converted.values)
    for reason, rows in converted.left_out.items():
        details = {"count": len(rows), "total": total, "reason": reason, "rows": table.row_numbers[rows]}
        is_many = len(rows) > TOLERABLE_LOSS * total
        if reason == LeftOut.BLANKS:
            counts = blank.iloc[rows].sum()
            details["counts"] = by_column(counts)
            yield Note(About.LEFT_OUT_FOR_BLANKS, tuple(counts.index[counts > 0]), details, is_many)
        else:
            yield Note(About.LEFT_OUT, (), details, is_many)
    blank = blank.iloc[converted.rows] if converted.left_out else blank
    if recipe.blanks in FILLED and (count := int(blank.any(axis=1).sum())):
        counts = blank.sum()
        details = {"cells": int(counts.sum()), "count": count, "total": len(blank)}
        details |= {"how": FILLED[recipe.blanks], "counts": by_column(counts)}
        yield Note(
            About.FILLED, tuple(counts.index[counts > 0]), details, count > TOLERABLE_LOSS * len(blank)
        )
