"""The doubts about a prepared table, those that would change the clusters most coming first."""

import numpy as np
import pandas as pd

from inckpp.algorithms import run
from inckpp.analysis.agreement import rand_index
from inckpp.analysis.choosing_k.scan import BRIEF, FEW
from inckpp.analysis.column_doubts import Candidate, candidates
from inckpp.analysis.result import Findings
from inckpp.inputs import make_space
from inckpp.inputs.ordering import sample_by_value
from inckpp.preparation import Prepared
from inckpp.preparation.doubts import Doubt, doubts_about_rows
from inckpp.preparation.roles import numbers_of

MOST_SHOWN = 3
# A change is tried on this many rows, at the result's k, or at this one where there is no result.
ROWS, USUAL_K = 400, 4
SAME = 0.9  # the adjusted Rand index from which the clusters count as unchanged
MOST_CATEGORIES = 20  # of one column


def find_doubts(data: Prepared, findings: Findings | None = None) -> list[Doubt]:
    """Compare has no single result, so it gives no `findings`."""
    if about_rows := list(doubts_about_rows(data)):
        return about_rows
    if data.recipe.stated.features is not None or data.source.is_stated or data.space.metric.is_matrix:
        return []
    rows = sample_by_value((column for _, column in data.values.items()), ROWS)
    if data.space.metric.takes_mixed:
        sample = numbers_of(data.values.iloc[rows], data.recipe.feature_columns).reset_index(drop=True)
    else:
        sample = pd.DataFrame(np.asarray(data.points)[rows], columns=list(data.features))
    found = [
        one
        for one in candidates(data, sample, findings)
        if one.added or len(one.removed) < len(data.features)
    ]
    if not found:
        return []
    k = min(findings.k, FEW) if findings else USUAL_K
    axes = {str(name): _axes(column, data.space.metric.takes_mixed) for name, column in sample.items()}
    before = _clusters(list(axes.values()), k)
    agreements = [rand_index(_clusters(_changed(data, rows, axes, one), k), before) for one in found]
    ranked = sorted(zip(agreements, found, strict=True), key=lambda pair: pair[0])
    return [one.doubt for agreement, one in ranked if agreement < SAME or one.is_always_told]


def _changed(
    data: Prepared, rows: np.ndarray, axes: dict[str, np.ndarray], change: Candidate
) -> list[np.ndarray]:
    """Roughly the points after the change. A new column gets the mean range of the others."""
    extent = np.mean([np.ptp(part) for part in axes.values()])
    columns = {column.name: column for column in data.recipe.columns}
    parts = [part for name, part in axes.items() if name not in change.removed]
    for name in change.added:
        # A feature comes back with its blanks as zeros.
        values = data.values[[name]].fillna(0) if name in data.values else data.descriptors[[name]]
        parts.append(extent * _axes(numbers_of(values.iloc[rows], [columns[name]])[name], rescale=True))
    return parts


def _axes(column: pd.Series, rescale: bool) -> np.ndarray:
    """A column of numbers, or one for each category, such that two categories lie 1 apart."""
    if column.dtype.kind != "f":
        codes = pd.factorize(column)[0]
        return (codes[:, None] == np.arange(np.clip(codes.max() + 1, 1, MOST_CATEGORIES))) / np.sqrt(2)
    halves = (column / 2).fillna((column / 2).median()).fillna(0).to_numpy()[:, None]
    return (halves - halves.min()) / (np.ptp(halves) or 1) if rescale else halves


def _clusters(axes: list[np.ndarray], k: int) -> np.ndarray:
    space = make_space(np.hstack(axes))
    return run(space, space.distinct_count(k), settings=BRIEF).labels
