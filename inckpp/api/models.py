"""A saved model in Python: `load`, and what it returns."""

import os
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, Unpack

import pandas as pd

from inckpp.api.options import ReadingOptions, lists_options
from inckpp.api.sources import Source, as_labels, index_of, name_of, table_from
from inckpp.exports.assigned import assigned_rows
from inckpp.exports.snippet import Origin
from inckpp.models.assigning import Assignment, assign, predict
from inckpp.models.model import SavedModel
from inckpp.models.restoring import refit, restore
from inckpp.models.storing import dump, parse
from inckpp.reading import Table
from inckpp.reading.sources import load as load_file
from inckpp.wording import counted
from inckpp.writing import write_whole

if TYPE_CHECKING:
    from inckpp.api.results import ClusterResult


def load(path: str | os.PathLike[str] | bytes | IO[Any]) -> "Model":
    """Open a model that `result.save`, `--save` or the app wrote. It needs none of the old data.

    Parameters
    ----------
    path : path, bytes or open file

    Returns
    -------
    Model

    Raises
    ------
    InputError
        If the file is damaged, is no model, or was saved by a newer release.

    Examples
    --------
    >>> load("segments.json").assign("december.csv")  # doctest: +SKIP
    """
    file = load_file(path)
    return Model(parse(file.content, name_of(path) or "The file"), name_of(path))


class Model:
    """Clusters without their rows: how a table is prepared, the medoids, the edits and the names.

    Attributes
    ----------
    k : int
        The number of clusters.
    names : list of str
        Their names.
    features : list of str
        The columns that formed them.
    """

    def __init__(self, saved: SavedModel, path: str | None = None) -> None:
        self._saved, self._path = saved, path or "model.json"
        self.k, self.names, self.features = saved.k, saved.cluster_names, list(saved.recipe.features)

    @lists_options(ReadingOptions)
    def predict(self, new: Source, **options: Unpack[ReadingOptions]) -> pd.Series:
        """The cluster of each row of another table, which is read and prepared as the fitted one was.

        Columns are matched by name. The label is missing where a row cannot be placed.
        """
        return as_labels(predict(self._saved, self._read(new, **options)), index_of(new))

    @lists_options(ReadingOptions)
    def assign(self, new: Source, **options: Unpack[ReadingOptions]) -> pd.DataFrame:
        """The rows of another table with their clusters. Under `per`, there is one for each customer.

        The added columns are those of `ClusterResult.rows`, and `unlike_any_cluster`, `note` and
        `previous_cluster`. The silhouette is estimated from the distances to the medoids.
        """
        assignment = self._assignment(new, **options)
        own = pd.DataFrame(new) if isinstance(new, pd.DataFrame | pd.Series) else assignment.source.frame
        return assigned_rows(assignment, own)

    @lists_options(ReadingOptions)
    def restore(self, source: Source, **options: Unpack[ReadingOptions]) -> "ClusterResult":
        """The whole result again, from the table that the model was made from."""
        from inckpp.api.results import ClusterResult

        findings = restore(self._saved, self._read(source, **options))
        origin = Origin(name_of(source), self._path, "restore", len(findings.partition.edits))
        return ClusterResult(findings, None, source, self._saved.names, origin)

    @lists_options(ReadingOptions)
    def refit(self, new: Source, **options: Unpack[ReadingOptions]) -> "ClusterResult":
        """Cluster another table afresh, with the same options and edits. Survivors keep number and name."""
        return self._refitted(self._assignment(new, **options), new)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the model as JSON. A file that is there is replaced in one step."""
        write_whole(Path(path).expanduser(), dump(self._saved))

    def _read(self, source: Source, **options: Any) -> Table:
        return table_from(source, self._saved.recipe.reading, **options)

    def _assignment(self, new: Source, **options: Any) -> Assignment:
        return assign(self._saved, self._read(new, **options))

    def _refitted(self, assignment: Assignment, new: Source) -> "ClusterResult":
        from inckpp.api.results import ClusterResult

        findings, names = refit(assignment)
        origin = Origin(name_of(new), self._path, "refit", len(findings.partition.edits))
        return ClusterResult(findings, None, new, names, origin)

    def __repr__(self) -> str:
        return f"<Model of {self._saved.source!r}: {counted(self.k, 'cluster')}>"
