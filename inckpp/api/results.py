"""What `cluster` returns."""

import os
from collections.abc import Mapping
from copy import copy
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Unpack

import numpy as np
import pandas as pd

from inckpp.analysis import captions
from inckpp.analysis.choosing_k.suggestion import Suggestion, suggest_k
from inckpp.analysis.doubts import find_doubts
from inckpp.analysis.editing import Names, check_cluster, edited, names_of
from inckpp.analysis.partition import Edit
from inckpp.analysis.result import Findings
from inckpp.analysis.stability import stability
from inckpp.api.models import Model
from inckpp.api.options import ReadingOptions, lists_options
from inckpp.api.sources import Source, as_labels, index_of, name_of
from inckpp.exports.columns import columns_frame
from inckpp.exports.labelled import clustered_rows
from inckpp.exports.snippet import Origin, snippet
from inckpp.models.model import model_of
from inckpp.notes import sentences
from inckpp.option_names import Spelling, as_keyword
from inckpp.preparation.doubts import Doubt
from inckpp.wording import counted
from inckpp.writing import write_whole

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


class ClusterResult:
    """What `inckpp.cluster` returns. Clusters are numbered from 0.

    Attributes
    ----------
    k : int
        The number of clusters.
    se : float
        The sum of the rows' distances to their medoids, after preparation.
    features : list of str
        The columns that formed the clusters.
    labels : Series
        The cluster of each row of the source, with its index. It is missing where a row was left out. Under
        `per`, a row has the cluster of its customer.
    rows : DataFrame
        The rows that were clustered, with `cluster`, `cluster_name`, `distance` and `silhouette`. Under
        `per`, there is one for each customer.
    medoids : DataFrame
        The real row that stands for each cluster, with all its columns.
    summary : DataFrame
        A row for each cluster: its `name`, `size`, `share`, `medoid`, `traits`, `silhouette` and `stability`.
    columns : DataFrame
        A row for each column: its `kind`, `role`, `treatment` and `weight`, and the `reason` for its role.
    doubts : list of Doubt
        The guesses that might be wrong, those that would change the clusters most coming first.
    notes : list of str
        What was guessed, converted or left out and why, with the warnings first.
    """

    def __init__(
        self,
        findings: Findings,
        suggestion: Suggestion | None,
        source: Source,
        names: Names | None = None,
        origin: Origin | None = None,
    ) -> None:
        self._findings, self._suggestion, self._names = findings, suggestion, names or Names()
        self._origin = origin or Origin(name_of(source))
        # A copy, so that what the user adds to their frame later is no part of this result.
        self._source = source.copy(deep=False) if isinstance(source, pd.DataFrame | pd.Series) else None
        data, result = findings.data, findings.result
        self.k, self.se, self.features = findings.k, result.se, list(data.features)
        self.labels = as_labels(np.append(result.labels, -1)[data.positions], index_of(source))
        self.medoids = self._frame(result.medoids)

    @cached_property
    def notes(self) -> list[str]:
        return self._notes(as_keyword)

    @cached_property
    def columns(self) -> pd.DataFrame:
        return columns_frame(self._findings.data)

    @cached_property
    def doubts(self) -> list[Doubt]:
        return find_doubts(self._findings.data, self._findings)

    @cached_property
    def rows(self) -> pd.DataFrame:
        frame = self._frame(np.arange(len(self._findings.data.rows)))
        return clustered_rows(frame, self._findings, self._cluster_names)

    @cached_property
    def summary(self) -> pd.DataFrame:
        findings = self._findings
        clusters = [findings.cluster(label) for label in range(self.k)]
        columns = {
            "name": self._cluster_names,
            "size": findings.sizes,
            **({} if findings.data.weights is None else {"weight": findings.totals}),
            "share": findings.shares,
            "medoid": findings.row_titles(findings.result.medoids),
            "traits": [
                ", ".join(f"{one.feature}: {one.kind}" for one in cluster.traits) for cluster in clusters
            ],
            "silhouette": [cluster.silhouette for cluster in clusters],
            "stability": np.nan if self._stability is None else self._stability,
        }
        return pd.DataFrame(columns).rename_axis("cluster")

    def rename(self, names: Mapping[int, str]) -> "ClusterResult":
        """A new result with these names, such as `{0: "Regulars"}`."""
        renamed = copy(self)
        for name in ("summary", "rows", "_cluster_names", "_model"):
            vars(renamed).pop(name, None)
        renamed._names = self._names.renamed(names, self.k)
        return renamed

    def split(self, cluster: int) -> "ClusterResult":
        """A new result with that cluster cut in two. The smaller part becomes the last cluster."""
        return self._edited(Edit(cluster))

    def merge(self, cluster: int, other: int) -> "ClusterResult":
        """A new result with two clusters joined under the lower number. The last takes the higher one."""
        check_cluster(other, self.k)
        return self._edited(Edit(cluster, other))

    @lists_options(ReadingOptions)
    def predict(self, new: Source, **options: Unpack[ReadingOptions]) -> pd.Series:
        """The cluster of each row of another table. See `Model.predict`."""
        return self._model.predict(new, **options)

    @lists_options(ReadingOptions)
    def assign(self, new: Source, **options: Unpack[ReadingOptions]) -> pd.DataFrame:
        """The rows of another table with their clusters, and who moved. See `Model.assign`."""
        return self._model.assign(new, **options)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the model as JSON, for `inckpp.load`. Its "holds" says what it has of your rows."""
        self._model.save(path)

    def plot(self, colour: str | None = None) -> "Figure":
        """The picture that suits the data, as a Plotly figure. `colour` names a column to colour rows by."""
        from inckpp.figures.clusters import result_figure

        return result_figure(self._findings, self._cluster_names, colour, self._names.typed)

    def to_html(
        self, path: str | os.PathLike[str], *, title: str | None = None, total: str | None = None
    ) -> None:
        """Write the report: one file that opens offline.

        It shows each cluster's share of the column `total`. Under `per` that is by default the largest sum.
        """
        write_whole(Path(path).expanduser(), self._report(title, total))

    @cached_property
    def _cluster_names(self) -> list[str]:
        return names_of(self._findings, self._names)

    @cached_property
    def _model(self) -> Model:
        return Model(model_of(self._findings, self._names))

    @cached_property
    def _stability(self) -> np.ndarray | None:
        """Resampling repeats the fit, and cannot repeat the user's edits."""
        findings = self._findings
        return None if findings.is_edited else stability(findings.data.space, findings.result.labels)

    @property
    def _code(self) -> str:
        return snippet(self._findings, self._origin, self._names.typed)

    def _notes(self, spelling: Spelling) -> list[str]:
        findings, suggestion = self._findings, self._suggestion
        verdict = captions.verdict_on(findings, suggestion)
        estimate = captions.row_silhouette_caption(findings)
        return [
            *sentences(findings.data.notes, spelling),
            *filter(None, [estimate, verdict.text if verdict else ""]),
        ]

    def _frame(self, rows: np.ndarray) -> pd.DataFrame:
        """Some of the rows that were clustered. They are the user's own, where those were a frame."""
        data = self._findings.data
        frame = data.table.frame.iloc[data.rows[rows]]
        if data.shaped.key:
            return frame.copy()
        in_source = np.flatnonzero(data.positions >= 0)[rows]
        if self._source is None:
            return frame.set_axis(pd.Index(in_source)).copy()
        own = pd.DataFrame(self._source).iloc[in_source].copy()
        for derived in data.recipe.shaping.derived:
            own[derived.name] = frame[derived.name].to_numpy()
        return own

    def _edited(self, edit: Edit) -> "ClusterResult":
        findings = edited(self._findings, edit)
        names = self._names.after(edit, self._cluster_names)
        return ClusterResult(findings, None, self._source, names, self._origin)

    def _report(self, title: str | None, total: str | None) -> bytes:
        from inckpp.exports.cluster_report import cluster_report

        findings = self._findings
        suggestion = None if findings.is_edited else self._suggestion or suggest_k(findings.data.space)
        source = findings.data.table.name
        return cluster_report(
            findings, source, self._names, title=title, total=total, suggestion=suggestion, code=self._code
        )

    def _repr_html_(self) -> str:
        from inckpp.exports.cluster_report import NOTEBOOK_HEIGHT, notebook_view
        from inckpp.exports.notebook import iframe

        page = notebook_view(self._findings, self._suggestion, self._names)
        return iframe(page, "Clusters", NOTEBOOK_HEIGHT)

    def __repr__(self) -> str:
        return f"{counted(self.k, 'cluster')}, total distance {self.se:,.6g}\n{self.summary}"
