"""Assign further rows to a model's clusters, and say what is amiss with each."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from inckpp.engine import METRICS
from inckpp.errors import InputError
from inckpp.models.model import SavedModel
from inckpp.models.movement import Movement, movement_of
from inckpp.notes import Note, Topic
from inckpp.preparation.applying import Converted, Points, convert, points_of, shaped_by
from inckpp.preparation.columns import Column
from inckpp.preparation.meanings.meaning import as_text
from inckpp.preparation.preparing import spread
from inckpp.preparation.shaping.steps import Shaped
from inckpp.reading import Table
from inckpp.reading.cells import MISSING_NUMBER
from inckpp.reading.table import typed_column
from inckpp.wording import counted, quoted, things_of

# Many rows no longer fit if this much more of them is unlike any cluster than of the fitted ones. Fewer
# rows than the second figure say nothing about that.
MANY_UNLIKE, FEWEST_UNLIKE = 0.05, 10
REMARKS_IN_A_ROW = 3


class AssignmentNote(Topic):
    NOT_UNDERSTOOD = (
        "In {columns}, {count:counted cell} could not be read as before, such as {example:quoted}."
    )


@dataclass(frozen=True, eq=False)
class Assignment:
    """The arrays have an entry for each row of the shaped table."""

    model: SavedModel
    source: Table
    shaped: Shaped
    labels: np.ndarray  # −1 for a row that could not be placed
    fitted_labels: np.ndarray  # before any edit
    distances: np.ndarray  # to the medoid; NaN for such a row
    silhouettes: np.ndarray  # estimated from the distances to the medoids
    unlike: np.ndarray  # beyond the reach of every cluster
    remarks: np.ndarray  # what is amiss with the row, or ""
    has_unread_cell: np.ndarray
    movement: Movement | None  # if rows are recognised by their keys
    notes: tuple[Note, ...]

    @property
    def source_labels(self) -> np.ndarray:
        return self.shaped.for_source(self.labels)

    @property
    def is_by_key(self) -> bool:
        """Whether the user asked for one row for each key. A pivoted table goes back as it came."""
        return bool(self.shaped.key and self.model.recipe.stated.per)

    @property
    def written_table(self) -> Table:
        return self.shaped.table if self.is_by_key else self.source

    @property
    def no_longer_fits(self) -> bool:
        unlike, placed = self.unlike.sum(), (self.labels >= 0).sum()
        return bool(unlike >= FEWEST_UNLIKE and unlike > (self.model.unlike_share + MANY_UNLIKE) * placed)

    @property
    def summary(self) -> str:
        placed, unlike = int((self.labels >= 0).sum()), int(self.unlike.sum())
        if not placed:
            return f"None of the {counted(len(self.labels), 'new row')} could be placed: no usable values."
        what = counted(placed, "new row")
        words = [
            f"Assigned {placed:,} {things_of(self.shaped.key) or f'values of {quoted(self.shaped.key)}'}."
            if self.shaped.key
            else f"Assigned {what}."
        ]
        if unlike:
            words.append(f"{unlike:,} {'is' if unlike == 1 else 'are'} unlike any cluster.")
        if unread := int(self.has_unread_cell.sum()):
            words.append(f"{counted(unread, 'row')} had a value that was not understood.")
        if left_out := len(self.labels) - placed:
            words.append(f"{counted(left_out, 'row')} could not be placed.")
        return " ".join(words) if len(words) > 1 else f"{words[0]} Every one fits a cluster."


def assign(model: SavedModel, source: Table) -> Assignment:
    """Columns are matched by name, and prepared as the fitted ones were."""
    shaped, converted = _converted(model, source)
    size, rows = len(shaped.table.frame), converted.rows
    labels, costs, fitted_labels = _placed(model, converted.points)
    own = costs[np.arange(len(rows)), labels]
    unlike = spread(_unlike(model, converted, costs), rows, size, False)
    remarks, has_unread_cell, notes = _remarks(model, shaped.table, converted, unlike)
    all_labels = spread(labels, rows, size)
    return Assignment(
        model=model,
        source=source,
        shaped=shaped,
        labels=all_labels,
        fitted_labels=spread(fitted_labels, rows, size),
        distances=spread(own, rows, size, np.nan),
        silhouettes=spread(_silhouettes(costs, labels), rows, size, np.nan),
        unlike=unlike,
        remarks=remarks,
        has_unread_cell=has_unread_cell,
        movement=movement_of(model, shaped, all_labels),
        notes=(*source.records, *shaped.notes, *notes),
    )


def predict(model: SavedModel, source: Table) -> np.ndarray:
    """For each row of the source, its cluster or −1."""
    shaped, converted = _converted(model, source)
    labels = _placed(model, converted.points)[0]
    return shaped.for_source(spread(labels, converted.rows, len(shaped.table.frame)))


def _converted(model: SavedModel, source: Table) -> tuple[Shaped, Converted]:
    if METRICS[model.recipe.metric].is_matrix:
        raise InputError("A matrix of distances has no columns by which to place new rows.")
    shaped = shaped_by(model.recipe, source)
    return shaped, _measurable(model, convert(model.recipe, shaped.table))


def _measurable(model: SavedModel, converted: Converted) -> Converted:
    """Leave out a row such as one of zeros under the cosine metric, so that it does not cost the others."""
    metric, points = METRICS[model.recipe.metric], converted.points
    if isinstance(points, pd.DataFrame) or metric.embed is None or not len(points):
        return converted
    with np.errstate(all="ignore"):
        fits = np.isfinite(metric.embed(points, None)).all(axis=1)
    for values, (_, lowest, highest) in zip(points.T, metric.coordinates, strict=False):
        fits &= (lowest <= values) & (values <= highest)
    left_out = converted.left_out | {f"the {metric.name} metric cannot measure it": converted.rows[~fits]}
    return replace(converted, rows=converted.rows[fits], left_out=left_out, points=points[fits])


def _placed(model: SavedModel, points: Points) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each point's cluster, its distance to each cluster's medoid, and its cluster before any edit."""
    partition = model.partition
    if not len(points):
        return np.empty(0, dtype=int), np.empty((0, model.k)), np.empty(0, dtype=int)
    batches = list(model.measure(len(partition.fitted)).batches(points))
    costs, nearest = (np.concatenate(parts) for parts in zip(*batches, strict=True))
    if partition.reassignments:
        costs = model.measure().costs(points)
    labels = partition.follow(nearest, lambda medoids, rows: costs[rows][:, list(medoids)].T)
    return labels, costs[:, partition.medoids], nearest


def _unlike(model: SavedModel, converted: Converted, costs: np.ndarray) -> np.ndarray:
    recipe = model.recipe
    if len(costs) and any(column.tail and column.tail.limits for column in recipe.feature_columns):
        # Clipping would pull an outlier in among the others.
        points = points_of(recipe, converted.values.iloc[converted.rows], clip=False)
        costs = model.measure().costs(points)[:, model.partition.medoids]
    return np.asarray((costs > [cluster.reach for cluster in model.clusters]).all(axis=1))


def _silhouettes(costs: np.ndarray, labels: np.ndarray) -> np.ndarray:
    """The medoid silhouette: each cluster is stood for by its medoid, since the model has no other rows."""
    if costs.shape[1] < 2:
        return np.full(len(labels), np.nan)
    is_own = np.arange(costs.shape[1]) == labels[:, None]
    own, other = costs[is_own], np.where(is_own, np.inf, costs).min(axis=1)
    larger = np.maximum(own, other)
    return np.divide(other - own, larger, out=np.zeros(len(labels)), where=larger > 0)


def _remarks(
    model: SavedModel, table: Table, converted: Converted, unlike: np.ndarray
) -> tuple[np.ndarray, np.ndarray, list[Note]]:
    size, notes = len(unlike), []
    said: dict[int, list[str]] = {int(row): ["Unlike any cluster"] for row in np.flatnonzero(unlike)}
    for reason, rows in converted.left_out.items():
        said |= {int(row): [f"Not placed: {reason}"] for row in rows}
    is_placed, has_unread_cell = np.isin(np.arange(size), converted.rows), np.zeros(size, dtype=bool)
    with_blank = np.zeros(size, dtype=bool)
    for place, column in enumerate(model.recipe.feature_columns):
        values = converted.values[column.name]
        unread = _unread_cells(model, place, column, table, values)
        for row, text in zip(unread.index.tolist(), unread, strict=True):
            fate = "taken as blank" if pd.isna(values.iloc[row]) else "a new category"
            said.setdefault(row, []).append(
                f"{quoted(text)} in {quoted(column.name)} is not understood: {fate}"
            )
        if len(unread):
            details = {"count": len(unread), "example": unread.iloc[0]}
            notes.append(Note(AssignmentNote.NOT_UNDERSTOOD, (column.name,), details, is_warning=True))
        has_unread_cell[unread.index] = True
        with_blank |= values.isna().to_numpy()
    for row in np.flatnonzero(with_blank & is_placed & ~has_unread_cell).tolist():
        said.setdefault(row, []).append("Placed despite a blank")
    remarks = np.full(size, "", dtype=object)
    for row, parts in said.items():
        more = [f"And {len(parts) - REMARKS_IN_A_ROW:,} more"] if len(parts) > REMARKS_IN_A_ROW else []
        remarks[row] = ". ".join([*parts[:REMARKS_IN_A_ROW], *more])
    return remarks, has_unread_cell, notes


def _unread_cells(
    model: SavedModel, place: int, column: Column, table: Table, values: pd.Series
) -> pd.Series:
    """The cells that hold something, but nothing that the recipe knows."""
    assert column.meaning is not None
    suspect = values.isna()
    if model.gower and place in model.gower.categories:
        suspect = suspect | ~values.isin(model.gower.categories[place])
    if not suspect.any():
        return pd.Series(dtype=object)
    cells = as_text(typed_column(table, column.name)[suspect.to_numpy()]).dropna().str.strip()
    codes = [*table.options.missing, *(f"{code:.10g}" for code in column.meaning.missing)]
    cells = cells[~cells.isin([*MISSING_NUMBER, *codes])]
    return cells[~cells.map(column.meaning.is_no_answer).astype(bool)]
