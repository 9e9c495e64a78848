"""A model is a recipe, the medoids, and the clusters that they make. It is taken from a result."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from inckpp.algorithms import Method, Settings
from inckpp.analysis.editing import Names, names_of
from inckpp.analysis.partition import Partition
from inckpp.analysis.result import Findings
from inckpp.engine import METRICS, Space
from inckpp.engine.space import Encoding
from inckpp.inputs import Medoids, make_space
from inckpp.inputs.mixed import mixed_points
from inckpp.preparation import Prepared, Recipe
from inckpp.preparation.applying import Points
from inckpp.preparation.meanings.meaning import as_text
from inckpp.preparation.recipe import Donors

# A cluster reaches half as far again as this share of its members lie from the medoid. Of the rows of a
# Gaussian cluster, fewer than 1 in 250 lie beyond that in one dimension, and fewer still in more.
MEMBERS_WITHIN, MARGIN = 0.95, 1.5
# A smaller cluster says little about its own spread, and reaches at least as far as all rows together do.
FEWEST_MEMBERS = 10


@dataclass(frozen=True)
class Medoid:
    row: int  # its position among the rows that were clustered
    point: tuple[float | str | None, ...]  # its features, as the recipe prepares them


@dataclass(frozen=True)
class SavedCluster:
    name: str
    is_typed: bool  # the name is the user's own
    size: int
    reach: float  # a row that lies farther from the medoid is unlike this cluster
    members: tuple[str, ...] = ()  # their keys, if the model has a key


@dataclass(frozen=True)
class GowerRanges:
    """What Gower's distance learnt from the fitted rows. The lists run over the features."""

    lowest: tuple[float, ...]
    half_ranges: tuple[float, ...]
    categories: dict[int, tuple[str, ...]]
    blank_gaps: tuple[tuple[tuple[float, ...], tuple[float, ...]], ...]


@dataclass(frozen=True, eq=False)
class SavedModel:
    source: str  # the name of the table
    algorithm: str
    seed: int
    stretch: float | None
    total_distance: float
    unlike_share: float  # of the fitted rows, those that are unlike any cluster
    key: str | None  # the column by which a row is recognised in another file
    partition: Partition  # its numbers are positions in `medoids`
    recipe: Recipe
    medoids: tuple[Medoid, ...]
    gower: GowerRanges | None
    clusters: tuple[SavedCluster, ...]

    @property
    def k(self) -> int:
        return len(self.clusters)

    @property
    def method(self) -> Method:
        return Method(self.algorithm, self.seed, Settings(stretch=self.stretch))

    @property
    def cluster_names(self) -> list[str]:
        return [cluster.name for cluster in self.clusters]

    @property
    def names(self) -> Names:
        typed = {label: cluster.name for label, cluster in enumerate(self.clusters) if cluster.is_typed}
        return Names(
            typed, {label: name for label, name in enumerate(self.cluster_names) if label not in typed}
        )

    @property
    def points(self) -> Points:
        """The medoids as `convert` gives them."""
        rows = [medoid.point for medoid in self.medoids]
        if self.gower is None:
            return np.array(rows, dtype=float)
        frame = pd.DataFrame(rows, columns=list(self.recipe.features), dtype=object)
        numeric = [name for place, name in enumerate(frame) if place not in self.gower.categories]
        return frame.astype(dict.fromkeys(numeric, float))

    def measure(self, count: int | None = None) -> Medoids:
        """What measures points against the first `count` medoids, or all."""
        weights = np.array([column.weight for column in self.recipe.feature_columns])
        given = weights if self.recipe.weights else None
        if (gower := self.gower) is None:
            space = make_space(self.points, self.recipe.metric, column_weights=given)
        else:
            encoding = Encoding(
                METRICS[self.recipe.metric],
                column_weights=given,
                origin=np.array(gower.lowest),
                half_ranges=np.array(gower.half_ranges),
                categories={
                    place: {name: code for code, name in enumerate(names)}
                    for place, names in gower.categories.items()
                },
                blank_gaps=[(np.array(values), np.array(gaps)) for values, gaps in gower.blank_gaps],
            )
            space = Space(mixed_points(encoding, self.points), encoding)
        return Medoids(space, np.arange(count or len(self.medoids)))


def model_of(findings: Findings, names: Names) -> SavedModel:
    data, rows, method = findings.data, findings.partition.rows, findings.method
    points = pd.DataFrame(data.points).iloc[rows]
    recipe = data.recipe
    if recipe.donors and not np.any(data.values.isna()):
        # No fitted row depends on the donors, so the model need not hold them: the nearest medoid serves.
        recipe = replace(recipe, donors=Donors(points.to_numpy(), neighbours=1))
    cells = points.astype(object).where(points.notna(), None).to_numpy().tolist()
    key, keys = _keys(data)
    reaches = _reaches(findings)
    return SavedModel(
        source=data.source.name,
        algorithm=method.algorithm,
        seed=method.seed,
        stretch=method.settings.stretch,
        total_distance=findings.result.se,
        unlike_share=float(np.mean(findings.result.distances > reaches[findings.result.labels])),
        key=key,
        partition=findings.partition.renumbered({row: place for place, row in enumerate(rows)}),
        recipe=recipe,
        medoids=tuple(Medoid(row, tuple(point)) for row, point in zip(rows, cells, strict=True)),
        gower=_gower_ranges(data.space.encoding) if data.space.metric.takes_mixed else None,
        clusters=tuple(
            SavedCluster(
                name,
                label in names.typed,
                int(findings.sizes[label]),
                float(reaches[label]),
                tuple(keys[np.sort(findings.members(label))]) if key else (),
            )
            for label, name in enumerate(names_of(findings, names))
        ),
    )


def keys_in(column: pd.Series) -> np.ndarray:
    return as_text(column).to_numpy(dtype=object)


def _keys(data: Prepared) -> tuple[str | None, np.ndarray]:
    """The column that rows were grouped by, or else their names, if no two are alike."""
    key = data.shaped.key or data.recipe.name_column
    if key is not None and not data.space.metric.is_matrix:
        column = data.table.frame[key].iloc[data.rows]
        if column.is_unique and not column.hasnans:
            return key, keys_in(column)
    return None, np.empty(0, dtype=object)


def _gower_ranges(encoding: Encoding) -> GowerRanges:
    assert encoding.origin is not None and encoding.half_ranges is not None
    return GowerRanges(
        tuple(encoding.origin.tolist()),
        tuple(encoding.half_ranges.tolist()),
        {place: tuple(codes) for place, codes in encoding.categories.items()},
        tuple((tuple(values.tolist()), tuple(gaps.tolist())) for values, gaps in encoding.blank_gaps),
    )


def _reaches(findings: Findings) -> np.ndarray:
    distances = findings.result.distances
    clusters = np.split(distances[findings.by_typicality], np.cumsum(findings.sizes)[:-1])
    own = np.array([np.quantile(cluster, MEMBERS_WITHIN) for cluster in clusters])
    least = np.where(findings.sizes < FEWEST_MEMBERS, np.quantile(distances, MEMBERS_WITHIN), 0)
    # The small addition keeps a copy of a medoid within a cluster that has no spread, despite rounding.
    return MARGIN * np.maximum(own, least) + 1e-9 * findings.data.space.unit * (own == 0)
