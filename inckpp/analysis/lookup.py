"""Find a row by its name, and see where it stands."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from inckpp.analysis.result import Findings
from inckpp.preparation import Prepared, Reason, Role
from inckpp.preparation.meanings.meaning import as_text
from inckpp.wording import quoted

NEAREST_ROWS = 5
ROW_NUMBER = re.compile(r"(?s)(?:row ?|.*\(row )?([0-9]{1,12})\)?")


@dataclass(frozen=True)
class Standing:
    row: int
    cluster: int
    runner_up: int | None  # the cluster of the second nearest medoid
    medoid_distances: np.ndarray  # (k,)
    nearest: np.ndarray  # other rows, the nearest first


def id_columns(data: Prepared) -> list[str]:
    return [
        one.name for one in data.recipe.columns if one.role == Role.UNUSED and one.reason == Reason.IDENTIFIER
    ]


def find_rows(findings: Findings, text: str) -> np.ndarray:
    """The rows of that name or ID, else the row of that number in the file, else names that hold the text.

    A title such as "Ohio (row 36)" has a number too, which tells rows of one name apart.
    """
    data, text = findings.data, text.strip().lower()
    names = (
        pd.Series([] if data.names is None else data.names, dtype=object).astype(str).str.strip().str.lower()
    )
    # Under `per`, a title has the key's header before a number.
    found = np.flatnonzero(names.isin([text, text.removeprefix(f"{data.shaped.key} ".lower())]))
    for column in id_columns(data):
        if not len(found) and text:
            cells = as_text(data.table.frame[column].iloc[data.rows])
            found = np.flatnonzero(cells.str.lower() == text)
    if not len(found) and _left_out_for(data, text):  # and not another row whose name or number is like it
        return found
    if not len(found) and (numbered := ROW_NUMBER.fullmatch(text)):
        positions = data.positions[data.source.row_numbers == int(numbered[1])]
        found = positions[positions >= 0]
    if not len(found) and text:
        found = np.flatnonzero(names.str.contains(text, regex=False))
        found = found[np.argsort(~names.iloc[found].str.startswith(text).to_numpy(), kind="stable")]
    return found


def why_absent(data: Prepared, text: str) -> str:
    """Why no row that was clustered has this name, ID or number."""
    reason = _left_out_for(data, text)
    return f"{quoted(text)} was left out: {reason}." if reason else f"No row is called {quoted(text)}."


def _left_out_for(data: Prepared, text: str) -> str | None:
    sought, columns = text.strip().lower(), [data.shaped.key, data.recipe.name_column, *id_columns(data)]
    numbered = ROW_NUMBER.fullmatch(sought)
    for table, left_out in ((data.table, data.left_out), (data.source, data.shaped.left_out)):
        for reason, rows in left_out.items():
            cells = (
                as_text(table.frame[name].iloc[rows]) for name in columns if name and name in table.kinds
            )
            is_named = any((column.dropna().astype(str).str.lower() == sought).any() for column in cells)
            if is_named or (numbered and int(numbered[1]) in table.row_numbers[rows]):
                return reason
    return None


def standing(findings: Findings, row: int) -> Standing:
    distances = findings.data.space.distances([row])[0]
    cluster, to_medoids = int(findings.result.labels[row]), distances[findings.result.medoids]
    others = [int(label) for label in np.argsort(to_medoids, kind="stable") if label != cluster]
    distances[row] = np.inf
    count = min(NEAREST_ROWS, len(distances) - 1)
    nearest = np.sort(np.argpartition(distances, count)[:count])
    nearest = nearest[np.argsort(distances[nearest], kind="stable")]
    return Standing(row, cluster, others[0] if others else None, to_medoids, nearest)
