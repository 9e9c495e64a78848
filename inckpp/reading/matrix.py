"""Recognise a square or triangular matrix of distances."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa

from inckpp.errors import InputError
from inckpp.option_names import option
from inckpp.reading.cells import TEXT, kinds_of
from inckpp.reading.grid import Body, Cells, whole_if_possible
from inckpp.reading.log import Log, Topic
from inckpp.reading.options import ReadOptions
from inckpp.reading.values.columns import Column

CONTENTS = {False: "Rows with features", True: "Distances between the rows"}


def with_diagonal(body: Body, log: Log) -> Body:
    """R prints a lower half without its first row and last column, which would hold only the diagonal."""
    size, names = len(body.row_numbers), [header.strip() for header in body.headers[1:]]
    if len(names) != size or size < 3:
        return body
    labels = body.columns[0].shown().to_pylist()
    above_diagonal = any(cells.filled[:position].any() for position, cells in enumerate(body.columns[1:]))
    if labels[:-1] != names[1:] or above_diagonal:
        return body
    if np.mean(kinds_of(body.columns[1].text) == TEXT) > 0.5:
        return body
    log.note(Topic.MATRIX_ROW_ADDED, item=names[0])
    texts = [[names[0], *labels], *(["", *cells.shown().to_pylist()] for cells in body.columns[1:])]
    return replace(
        body,
        columns=[Cells(pa.array(text, pa.large_string())) for text in [*texts, [""] * (size + 1)]],
        headers=[*body.headers, labels[-1]],
        row_numbers=np.insert(body.row_numbers, 0, body.row_numbers[0] - 1),
        lengths=None,
    )


def read_matrix(
    body: Body, columns: dict[str, Column], options: ReadOptions, log: Log
) -> dict[str, Column] | None:
    """The labels and other columns, if any, then a column of distances for each row. None if no matrix."""
    names, size = list(columns), len(body.row_numbers)
    labels, in_order = _labels(body, names)
    targets = in_order or names[-size:]
    distances = None
    is_square = size > 1 and (in_order or len(names) in (size, size + 1))
    if is_square and all(columns[name].kind in ("number", "empty") for name in targets):
        distances = np.array([columns[name].values.to_numpy() for name in targets], dtype=float).T
    if distances is None:
        if options.matrix:
            raise InputError(
                "A matrix of distances has a column of numbers for each row, under that row's name; "
                "or a row for each pair, with its two names and their distance. "
                f"This table has {size:,} rows and {len(names):,} columns, or holds text. "
                f"Check {option('header')}, or unset {option('matrix')}."
            )
        return None

    completed = _completed(distances)
    is_matrix = options.matrix
    if is_matrix is None:
        # Beside other columns it could as well be a table of flows, so there it must be faultless.
        alone = len(names) <= size + 1
        is_matrix = _looks_like_distances(completed, bool(in_order) and alone, log)
        if not (is_matrix or alone or completed.diagonal().any()):
            log.warn(Topic.INCOMPLETE_MATRIX)
    log.guess("matrix", is_matrix, CONTENTS)
    if not is_matrix:
        return None
    log.note(Topic.MATRIX, size=size)
    if (np.isnan(distances) | (distances != completed)).any():
        log.note(Topic.MATRIX_COMPLETED)
    others = sorted(set(names) - {labels, *targets}, key=names.index)
    if others:
        log.note(Topic.BESIDE_MATRIX, *others)
    result = {name: columns[name] for name in [labels, *others] if len(names) > size}
    for name, values in zip(targets, completed.T, strict=True):
        result[name] = replace(columns[name], kind="number", values=pd.Series(whole_if_possible(values)))
    return result


def _labels(body: Body, names: list[str]) -> tuple[str, list[str]]:
    """The column whose cells name other columns, and those in its order; or else the first, and none."""
    size = len(body.row_numbers)
    if size >= len(names):
        return names[0], []
    by_key, exact = {_key(name): name for name in names}, set(names)
    for name, cells in zip(names, body.columns, strict=True):
        if _key(cells.take(np.array([0])).shown()[0].as_py()) not in by_key:
            continue
        labels = cells.shown().to_pylist()
        found = [label if label in exact else by_key.get(_key(label), name) for label in labels]
        if len(set(found) - {name}) == size:
            return name, found
    return names[0], []


def _key(name: str) -> str:
    """R turns "New York" into New.York and 1 into X1 in a header."""
    return re.sub(r"^x(?=\d)|[\W_]", "", name.casefold())


def _completed(distances: np.ndarray) -> np.ndarray:
    """Fill an empty diagonal with zeros, and an empty or zero half from the other."""
    distances = distances.copy()
    np.fill_diagonal(distances, np.where(np.isnan(distances.diagonal()), 0, distances.diagonal()))
    above = np.triu(np.ones(distances.shape, dtype=bool), 1)
    for half in (above, above.T):
        if len(distances) > 2 and not distances[half].any() and distances.T[half].all():
            distances[half] = np.nan
    return np.where(np.isnan(distances), distances.T, distances)


def _looks_like_distances(distances: np.ndarray, same_labels: bool, log: Log) -> bool:
    """With the same labels on both sides, a faulty matrix is still one: its fault is named later."""
    diagonal = np.abs(distances.diagonal())
    zeros = diagonal <= 1e-7 * np.nanmax(np.abs(distances))
    if same_labels and zeros.mean() <= 0.5:
        log.warn(Topic.NONZERO_DIAGONAL)
    if same_labels:
        return bool(zeros.mean() > 0.5)
    if len(distances) <= 2 or not zeros.all() or not (distances >= 0).all() or not distances.any():
        return False
    with np.errstate(over="ignore"):
        return bool(np.allclose(distances, distances.T, rtol=1e-6, atol=0))
