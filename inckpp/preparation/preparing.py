"""A table with its recipe and its points: what every page, command and function starts from."""

import hashlib
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from inckpp.engine import METRICS, Space
from inckpp.errors import InputError
from inckpp.inputs import make_space
from inckpp.notes import Note, sentences
from inckpp.preparation.applying import Points, convert, shaped_by, values_of
from inckpp.preparation.blanks import refuse_if_no_row
from inckpp.preparation.choices import Choices, check_columns
from inckpp.preparation.columns import Role
from inckpp.preparation.deciding import decide
from inckpp.preparation.explaining import notes_on
from inckpp.preparation.meanings.meaning import as_text
from inckpp.preparation.recipe import Recipe
from inckpp.preparation.row_weights import row_weights
from inckpp.preparation.shaping.steps import Shaped
from inckpp.reading import Table

NO_CLASS = "(blank)"


@dataclass(frozen=True, eq=False, repr=False)
class Prepared:
    """Points ready to cluster. Every array has one entry for each row that was kept."""

    source: Table  # as it was read
    shaped: Shaped
    recipe: Recipe
    key: str  # stands for the table and the recipe in a cache
    points: Points
    space: Space
    values: pd.DataFrame  # the features in their own units, blanks not filled
    descriptors: pd.DataFrame  # likewise, the columns that only describe the clusters
    rows: np.ndarray  # positions in table.frame
    left_out: dict[str, np.ndarray]  # why: positions in table.frame
    names: np.ndarray | None
    weights: np.ndarray | None  # how much each row counts; the space has them too
    classes: np.ndarray | None  # positions in class_names
    class_names: tuple[str, ...]
    notes: tuple[Note, ...]  # on reading and preparing

    @property
    def table(self) -> Table:
        """The shaped table, whose rows are clustered."""
        return self.shaped.table

    @property
    def features(self) -> tuple[str, ...]:
        return self.recipe.features

    @property
    def shape(self) -> str:
        """What the rows are: "places", "series", or just those of a "table"."""
        if self.space.metric.is_geographic:
            return "places"
        return "series" if self.recipe.series == (self.features,) else "table"

    @property
    def warnings(self) -> list[str]:
        return sentences(note for note in self.notes if note.is_warning)

    @property
    def positions(self) -> np.ndarray:
        """For each row of the source, its position among the points, or −1."""
        return self.shaped.for_source(spread(np.arange(len(self.rows)), self.rows, len(self.table.frame)))


def prepare(source: Table, choices: Choices) -> Prepared:
    """Decide what the choices leave open, and make the points."""
    recipe, shaped = decide(source, choices)
    return _prepared(source, shaped, recipe, repr(choices))


def prepare_by(recipe: Recipe, source: Table, recipe_digest: str) -> Prepared:
    """Make the points by a recipe that was saved."""
    shaped = shaped_by(recipe, source)
    check_columns(shaped.table, *(column.name for column in recipe.columns if column.role != Role.UNUSED))
    return _prepared(source, shaped, recipe, recipe_digest)


def spread(values: np.ndarray, rows: np.ndarray, size: int, blank: float = -1) -> np.ndarray:
    """The values of some rows, among all `size` rows."""
    everyone = np.full(size, blank, dtype=values.dtype)
    everyone[rows] = values
    return everyone


def _prepared(source: Table, shaped: Shaped, recipe: Recipe, recipe_key: str) -> Prepared:
    table = shaped.table
    weights = row_weights(table, recipe.weight_column)
    converted = convert(recipe, table, weights)
    rows = converted.rows
    refuse_if_no_row(converted.values, rows)
    weights = None if weights is None else weights[rows]
    names = None if recipe.name_column is None else row_names(table, recipe.name_column, rows)
    classes, class_names = _classes(table, recipe.class_column, rows)
    describing = tuple(column.name for column in recipe.columns if column.role == Role.DESCRIPTOR)
    descriptors = values_of(recipe, table, describing)

    def kept(frame: pd.DataFrame) -> pd.DataFrame:
        return frame.iloc[rows].reset_index(drop=True) if converted.left_out else frame

    return Prepared(
        source=source,
        shaped=shaped,
        recipe=recipe,
        key=hashlib.sha256(f"{source.digest} {recipe_key}".encode()).hexdigest(),
        points=converted.points,
        space=_space(converted.points, recipe, table.row_numbers[rows], names, weights),
        values=kept(converted.values),
        descriptors=kept(descriptors),
        rows=rows,
        left_out=converted.left_out,
        names=names,
        weights=weights,
        classes=classes,
        class_names=class_names,
        notes=tuple(notes_on(source, shaped, recipe, converted, descriptors)),
    )


def _space(
    points: Points,
    recipe: Recipe,
    row_numbers: np.ndarray,
    names: np.ndarray | None,
    weights: np.ndarray | None,
) -> Space:
    """Label rows as the user knows them, since the engine's messages quote the labels."""
    metric, features = METRICS[recipe.metric], pd.Index(recipe.features)
    index = features if metric.is_matrix else pd.Index(row_numbers)
    frame = pd.DataFrame(points, columns=features, copy=False).set_axis(index)
    make = partial(
        make_space, metric=metric.name, column_weights=recipe.weights or None, sample_weight=weights
    )
    try:
        return make(frame)
    except InputError:
        if names is None or metric.is_matrix:
            raise
    # A label with the name in it is too dear to make for every row unless one is at fault.
    return make(frame.set_axis(index.astype(str) + " (" + names + ")"))


def row_names(table: Table, column: str, rows: np.ndarray) -> np.ndarray:
    names = as_text(table.frame[column].iloc[rows]).to_numpy(dtype=object, copy=True)
    blank = pd.isna(names)
    names[blank] = [f"row {number}" for number in table.row_numbers[rows[blank]]]
    return names


def _classes(table: Table, column: str | None, rows: np.ndarray) -> tuple[np.ndarray | None, tuple[str, ...]]:
    if column is None:
        return None, ()
    codes, classes = pd.factorize(table.frame[column].iloc[rows], sort=True)
    names = tuple(as_text(pd.Series(classes)))
    if (codes < 0).any():
        return np.where(codes < 0, len(names), codes), (*names, NO_CLASS)
    return codes, names
