"""New rows, in their order, with the clusters that they were assigned to."""

import numpy as np
import pandas as pd

from inckpp.exports.labelled import as_clusters, onto_source, with_promised
from inckpp.models.assigning import Assignment


def assigned_rows(
    assignment: Assignment, own: pd.DataFrame | None = None, names_last: bool = False
) -> pd.DataFrame:
    """The rows as typed, or as in `own`, and then what was found. Under `per`, one row for each key.

    In a download the user's headers stay, and ours give way. With `own` it is the other way round.
    `names_last` keeps the columns that `--assigned` has always written in their places.
    """
    labels, shaped, movement = assignment.labels, assignment.shaped, assignment.movement
    added = pd.DataFrame(
        {
            "cluster": as_clusters(labels),
            "cluster_name": np.array([*assignment.model.cluster_names, None], dtype=object)[labels],
            "distance": assignment.distances,
            "unlike_any_cluster": pd.arrays.BooleanArray(assignment.unlike, labels < 0),
            "silhouette": assignment.silhouettes,
            "note": assignment.remarks,
            "previous_cluster": as_clusters(movement.previous if movement else np.full(len(labels), -1)),
        }
    )
    if names_last:
        added["cluster_name"] = added.pop("cluster_name")
    if assignment.is_by_key:
        rows = shaped.table.frame
    else:
        rows, added = assignment.source.original if own is None else own, onto_source(added, shaped, "note")
    if own is not None:
        return with_promised(rows, added)
    taken = {str(name).strip().casefold() for name in rows.columns}
    if taken.isdisjoint(["cluster", "cluster_name", "distance", "unlike_any_cluster"]):
        added = added.rename(columns=lambda name: f"new_{name}" if name in taken else name)
    while not taken.isdisjoint(added.columns):
        added = added.add_prefix("new_")
    return pd.concat([rows, added.set_axis(rows.index)], axis=1)


def assignment_sheets(assignment: Assignment) -> dict[str, pd.DataFrame]:
    """The further sheets of a workbook."""
    model, labels, movement = assignment.model, assignment.labels, assignment.movement
    summary = {
        "cluster": range(model.k),
        "name": model.cluster_names,
        "size": np.bincount(labels[labels >= 0], minlength=model.k),
        "size in the model": [cluster.size for cluster in model.clusters],
        "unlike any cluster": np.bincount(labels[assignment.unlike], minlength=model.k),
    }
    sheets = {"Summary": pd.DataFrame(summary)}
    if movement:
        sheets["Who moved"] = movement.table(model.cluster_names).reset_index()
        gone = {str(model.key): movement.gone.index.to_numpy(), "previous_cluster": movement.gone.to_numpy()}
        sheets["Gone"] = pd.DataFrame(gone)
    return sheets
