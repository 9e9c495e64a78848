"""A clustering of a table, with all that explains it. The page, the report and the command show this."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from inckpp.algorithms import Method, Result
from inckpp.analysis.agreement import Agreement, agreement
from inckpp.analysis.choosing_k.judgement import Judgement, judge
from inckpp.analysis.fitting import fit_medoids, total_distance
from inckpp.analysis.partition import Partition
from inckpp.analysis.profiles import Profile, Trait, profile
from inckpp.analysis.silhouette import Silhouette, silhouette
from inckpp.preparation import Kind, Prepared
from inckpp.preparation.choices import check_columns
from inckpp.progress import Progress
from inckpp.reading.table import typed_column
from inckpp.wording import cell, shortened

LONGEST_CELL = 80
# A column that did not form the clusters may differ by luck, so it must do so by this many standard errors.
OTHER_TRAITS, OTHER_ERRORS = 2, 3
FITTING_SHARE = 0.6  # of the progress bar


@dataclass(frozen=True, eq=False)
class Cluster:
    label: int
    members: np.ndarray  # the medoid first, the least typical last
    traits: list[Trait]
    other_traits: list[Trait]  # in the columns that did not form the clusters
    mean_distance: float
    silhouette: float | None
    main_class: tuple[str, float] | None  # with its share of the members


@dataclass(frozen=True, eq=False)
class Description:
    """The part of `Findings` that takes time. It holds no table, so that a cache can keep many."""

    method: Method
    result: Result
    partition: Partition
    fitted_labels: np.ndarray  # before any edit
    sizes: np.ndarray  # in rows
    totals: np.ndarray  # of the rows' weights; without any, the sizes
    by_typicality: np.ndarray  # the rows, cluster by cluster, nearest to the medoid first
    silhouette: Silhouette | None
    profile: Profile
    other_profile: Profile  # of the columns that only describe the clusters
    agreement: Agreement | None
    # Made when it is first asked for, since at the suggested k it never is.
    _judgement: list[Judgement | None] = field(default_factory=list, kw_only=True)


@dataclass(frozen=True, eq=False)
class Findings(Description):
    """Rows are counted among those that were clustered, as in `result`."""

    data: Prepared

    @classmethod
    def of(cls, data: Prepared, description: Description) -> "Findings":
        return cls(**vars(description), data=data)

    @property
    def k(self) -> int:
        return len(self.sizes)

    @property
    def is_edited(self) -> bool:
        return bool(self.partition.edits)

    @property
    def judgement(self) -> Judgement | None:
        """The verdict on these very clusters, whatever k was suggested."""
        if not self._judgement:
            self._judgement.append(judge(self.data.space, self.result.labels))
        return self._judgement[0]

    @property
    def shares(self) -> np.ndarray:
        return self.totals / self.totals.sum()

    def members(self, label: int) -> np.ndarray:
        start = self.sizes[:label].sum()
        return self.by_typicality[start : start + self.sizes[label]]

    def column(self, name: str) -> pd.Series:
        """Any column, in its own units, for the rows that were clustered."""
        data = self.data
        if name in data.values:
            return data.values[name]
        if name in data.descriptors:
            return _descriptors(data, [name])[name]
        check_columns(data.table, name)
        return data.table.frame[name].iloc[data.rows].reset_index(drop=True)

    def cluster(self, label: int) -> Cluster:
        members, main_class = self.members(label), None
        weights = None if self.data.weights is None else self.data.weights[members]
        if self.data.classes is not None:
            counts = np.bincount(self.data.classes[members], weights)
            main_class = self.data.class_names[counts.argmax()], float(counts.max() / counts.sum())
        return Cluster(
            label,
            members,
            self.profile.traits(label, self.data.values, members),
            self.other_profile.traits(label, self.data.descriptors, members, OTHER_ERRORS)[:OTHER_TRAITS],
            float(np.average(self.result.distances[members], weights=weights)),
            float(self.silhouette.cluster_means[label]) if self.silhouette else None,
            main_class,
        )

    @property
    def telling_features(self) -> list[str]:
        """The features, those that separate the clusters best coming first. A matrix has none."""
        if self.data.space.metric.is_matrix:
            return []
        return list(
            dict.fromkeys([*(measure.feature for measure in self.profile.measures), *self.data.features])
        )

    def row_titles(self, rows: Sequence[int] | np.ndarray) -> list[str]:
        """Rows as their owner knows them: "Ohio (row 36)", "ID 35 (row 36)", or just "row 36"."""
        numbers = self.data.table.row_numbers[self.data.rows[rows]]
        if self.data.names is None:
            return [f"row {number}" for number in numbers]
        names = self.row_names(rows)
        if self.data.space.metric.is_matrix:
            return names
        column = self.data.recipe.name_column or ""
        # A bare number would be taken for the row's.
        kind = f"{shortened(column, LONGEST_CELL)} " if self.data.table.kinds[column] == "number" else ""
        if self.data.recipe.stated.per:  # it stands for many rows of the file
            return [f"{kind}{name}" for name in names]
        return [
            name if name == f"row {number}" else f"{kind}{name} (row {number})"
            for name, number in zip(names, numbers, strict=True)
        ]

    def row_names(self, rows: Sequence[int] | np.ndarray) -> list[str]:
        """The cells of the name column; none if there is no such column."""
        names = () if self.data.names is None else self.data.names[rows]
        return [shortened(name, LONGEST_CELL) for name in names]

    def cells(self, rows: Sequence[int] | np.ndarray, column: str) -> list[str]:
        """The cells of a column, as they were typed."""
        typed = typed_column(self.data.table, column).iloc[self.data.rows[rows]]
        return [shortened(cell(value), LONGEST_CELL) for value in typed.tolist()]


def describe(
    data: Prepared, k: int, method: Method, progress: Progress = lambda _: None, threads: int | None = 1
) -> Description:
    """Cluster prepared rows and describe the clusters. The library, command and page all come here."""
    result = fit_medoids(data, k, method, lambda done: progress(FITTING_SHARE * done), threads)
    return _described(data, method, result, Partition.of(result.medoids), result.labels, progress)


def describe_partition(data: Prepared, partition: Partition, method: Method) -> Description:
    """Describe clusters that were edited, saved or renumbered, and so need no fit."""
    space, medoids = data.space, np.array(partition.medoids)
    fitted_labels, distances = space.assign(partition.fitted)
    labels = partition.follow(fitted_labels, space.costs)
    if partition.reassignments:
        labels[medoids] = np.arange(len(medoids))
        for label, medoid in enumerate(partition.medoids):
            members = np.flatnonzero(labels == label)
            distances[members] = space.costs([medoid], members)[0]
    result = Result(
        medoids, labels, distances, total_distance(space, distances), 0, method.settings.stretch, ()
    )
    return _described(data, method, result, partition, fitted_labels, lambda _: None)


def _described(
    data: Prepared,
    method: Method,
    result: Result,
    partition: Partition,
    fitted_labels: np.ndarray,
    progress: Progress,
) -> Description:
    labels = result.labels
    logarithms = {
        one.name: one.tail.apply for one in data.recipe.feature_columns if one.tail and one.tail.knee
    }
    # A duplicate of the medoid is as near as the medoid itself, and must not take its place.
    nearness = result.distances.copy()
    nearness[result.medoids] = -1
    return Description(
        method,
        result,
        partition,
        fitted_labels,
        np.bincount(labels),
        np.bincount(labels, data.weights),
        np.lexsort((nearness, labels)),
        silhouette(
            data.space, labels, progress=lambda done: progress(FITTING_SHARE + (1 - FITTING_SHARE) * done)
        ),
        Profile(())
        if data.space.metric.is_matrix
        else profile(data.values, labels, data.weights, logarithms),
        profile(_descriptors(data, list(data.descriptors.columns)), labels, data.weights),
        agreement(labels, data.classes, data.class_names),
    )


def _descriptors(data: Prepared, names: list[str]) -> pd.DataFrame:
    """With codes as categories: region 3 is not more than region 1."""
    codes = {column.name for column in data.recipe.columns if column.kind in (Kind.CODE, Kind.FLAG)}
    return data.descriptors[names].astype({name: "category" for name in names if name in codes})
