"""The user's rows, in their order, with the clustering beside them."""

from collections.abc import Sequence
from itertools import count

import numpy as np
import pandas as pd

from inckpp.analysis.result import Findings
from inckpp.analysis.silhouette import row_silhouettes
from inckpp.preparation.shaping.steps import Shaped


def labelled_rows(
    findings: Findings, names: Sequence[str] | None = None, by_key: bool = False
) -> pd.DataFrame:
    """The cells as typed, then cluster, cluster_name, distance, is_medoid, left_out and silhouette.

    cluster_name and left_out appear only when there is something to put in them. With `by_key` the rows are
    those of the shaped table, and otherwise those of the file.
    """
    data, result = findings.data, findings.result
    added = pd.DataFrame({"cluster": as_clusters(result.labels)}, data.rows)
    if names is not None:
        added["cluster_name"] = np.asarray(names, dtype=object)[result.labels]
    added["distance"] = result.distances
    added["is_medoid"] = pd.array(np.isin(np.arange(len(added)), result.medoids), dtype="boolean")
    added["left_out"] = None
    added["silhouette"] = _silhouettes(findings)
    added = _with_reasons(added.reindex(data.table.frame.index), data.left_out, "left_out")
    table = data.table if by_key else data.source
    if not by_key:
        added = onto_source(added, data.shaped, "left_out")
    if added["left_out"].isna().all():
        del added["left_out"]
    return _beside(table.original, added, table.frame.columns)


def clustered_rows(frame: pd.DataFrame, findings: Findings, names: Sequence[str]) -> pd.DataFrame:
    """`frame` has the rows that were clustered."""
    labels = findings.result.labels
    added = {
        "cluster": labels,
        "cluster_name": np.asarray(names, dtype=object)[labels],
        "distance": findings.result.distances,
        "silhouette": _silhouettes(findings),
    }
    return with_promised(frame, pd.DataFrame(added))


def with_promised(frame: pd.DataFrame, added: pd.DataFrame) -> pd.DataFrame:
    """Programs rely on the names of the added columns, so one of the user's own gives way."""
    renamed = {}
    for name in (name for name in added if name in frame):
        candidates = (f"{name}{'_original' * times}" for times in count(1))
        renamed[name] = next(candidate for candidate in candidates if candidate not in frame)
    return pd.concat([frame.rename(columns=renamed), added.set_axis(frame.index)], axis=1)


def onto_source(added: pd.DataFrame, shaped: Shaped, reason_column: str) -> pd.DataFrame:
    """Give each row of the file what its row of the shaped table got, or the reason why it has none."""
    if shaped.origins is None:
        return added
    return _with_reasons(added.reindex(shaped.origins).reset_index(drop=True), shaped.left_out, reason_column)


def as_clusters(labels: np.ndarray) -> pd.arrays.IntegerArray:
    """With −1 as missing."""
    return pd.arrays.IntegerArray(labels.astype(np.int64), labels < 0)


def _silhouettes(findings: Findings) -> np.ndarray:
    return row_silhouettes(findings.data.space, findings.result.labels, findings.silhouette)


def _with_reasons(added: pd.DataFrame, left_out: dict[str, np.ndarray], column: str) -> pd.DataFrame:
    reasons = added[column].to_numpy(dtype=object, copy=True)
    for reason, rows in left_out.items():
        reasons[rows] = reason
    return added.assign(**{column: reasons})


def _beside(rows: pd.DataFrame, added: pd.DataFrame, other_names: pd.Index) -> pd.DataFrame:
    # One suffix for all, so that the columns of one clustering are seen to belong together.
    taken = {str(name).strip().casefold() for name in (*rows.columns, *other_names)}
    suffixes = (f"_{number}" if number > 1 else "" for number in count(1))
    suffix = next(suffix for suffix in suffixes if taken.isdisjoint(added.columns + suffix))
    return pd.concat([rows, added.add_suffix(suffix)], axis=1)
