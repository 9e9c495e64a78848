"""From a model back to a whole result: on the rows that it was made from, or fitted again to others."""

import hashlib
from dataclasses import replace

import numpy as np
import pandas as pd

from inckpp.analysis.editing import Names, edited
from inckpp.analysis.fitting import fit_medoids
from inckpp.analysis.partition import Partition
from inckpp.analysis.result import Findings, describe_partition
from inckpp.errors import InputError
from inckpp.models.assigning import Assignment
from inckpp.models.model import SavedModel
from inckpp.models.storing import dump
from inckpp.preparation import Prepared, prepare, prepare_by
from inckpp.reading import Table

ROUNDING = 1e-9  # another processor may round a logarithm otherwise
# A cluster survives a refit if it shares this much of its rows with a new one: Hennig's bound on Jaccard's
# index, below which he counts a cluster as dissolved.
SURVIVING = 0.5


class OtherRows(InputError):
    """The table is not the one that the model was made from."""


def restore(model: SavedModel, source: Table) -> Findings:
    """The rows may have been sorted since."""
    refusal = OtherRows(
        f"These are not the rows of {model.source}, which the model was made from. "
        "Assign them to its clusters, or refit it."
    )
    digest = hashlib.sha256(dump(replace(model, clusters=()))).hexdigest()
    data = prepare_by(model.recipe, source, digest)
    rows = _rows_of_medoids(model, data) if len(data.rows) == sum(one.size for one in model.clusters) else {}
    if len(set(rows.values())) < len(model.medoids):
        raise refusal
    findings = Findings.of(data, describe_partition(data, model.partition.renumbered(rows), model.method))
    if not np.isclose(findings.result.se, model.total_distance, rtol=ROUNDING, atol=0):
        raise refusal
    return findings


def refit(assignment: Assignment) -> tuple[Findings, Names]:
    """The same options, splits and merges on the new rows. Survivors keep their numbers and names."""
    model, movement = assignment.model, assignment.movement
    data = prepare(assignment.source, model.recipe.stated)

    def described(partition: Partition) -> Findings:
        return Findings.of(data, describe_partition(data, partition, model.method))

    def successors(earlier: np.ndarray, labels: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        positions, before = data.positions, np.full(len(data.rows), -1)
        before[positions[positions >= 0]] = assignment.shaped.for_source(earlier)[positions >= 0]
        return _matched(before, labels)

    result = fit_medoids(data, len(model.partition.fitted), model.method)
    partition, labels = Partition.of(result.medoids), result.labels
    if model.partition.edits:
        findings = described(partition.reordered(successors(assignment.fitted_labels, labels)[0].tolist()))
        for edit in model.partition.edits:
            findings = edited(findings, edit)
        partition, labels = findings.partition, findings.result.labels
    # Where the same customers are there, they say best which cluster is which, even if all have grown.
    is_matched = movement and movement.stayed + movement.moved > movement.new
    order, overlaps = successors(movement.previous if movement and is_matched else assignment.labels, labels)
    typed, kept = (
        {label: name for label, name in names.items() if overlaps[label] >= SURVIVING}
        for names in (model.names.typed, model.names.kept)
    )
    partition = replace(partition.reordered(order.tolist()), colours=model.partition.colours)
    return described(partition), Names(typed, kept)


def _matched(before: np.ndarray, labels: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each earlier cluster, the one that succeeds it, and Jaccard's index of the two."""
    from scipy.optimize import linear_sum_assignment

    shared = np.zeros((labels.max() + 1,) * 2)
    np.add.at(shared, (before[before >= 0], labels[before >= 0]), 1)
    overlap = shared / np.maximum(shared.sum(axis=0) + shared.sum(axis=1, keepdims=True) - shared, 1)
    earlier, later = linear_sum_assignment(overlap, maximize=True)
    return later, overlap[earlier, later]


def _rows_of_medoids(model: SavedModel, data: Prepared) -> dict[int, int]:
    """For each medoid that is found, a row with its point: the one where it was, if that has it."""
    points, rows = pd.DataFrame(data.points), {}
    for place, medoid in enumerate(model.medoids):
        for candidates in (np.array([medoid.row % len(points)]), np.arange(len(points))):
            for column, wanted in enumerate(medoid.point):
                candidates = candidates[_equal(points.iloc[candidates, column], wanted)]
            if len(candidates):
                rows[place] = int(candidates[0])
                break
    return rows


def _equal(cells: pd.Series, wanted: float | str | None) -> np.ndarray:
    if wanted is None:
        return cells.isna().to_numpy()
    if isinstance(wanted, str) or not pd.api.types.is_numeric_dtype(cells):
        return cells.isin([wanted]).to_numpy()
    return np.isclose(cells.to_numpy(dtype=float), wanted, rtol=ROUNDING, atol=ROUNDING * 1e-3)
