"""t-SNE, for clusters that lie on top of one another on a flat projection."""

import numpy as np

from inckpp.analysis.projection import Projection, rows_to_draw
from inckpp.analysis.silhouette import sample_by_cluster
from inckpp.engine import Space
from inckpp.progress import Progress

MOST_ROWS = 2_000  # about ten seconds on one core
FEWEST_ROWS = 20
PERPLEXITY = 30
# scikit-learn reports no progress, so its shortest run is repeated. The first gathers the groups.
EXAGGERATIONS, STEPS = (12, 1, 1), 250
NEIGHBOURS, ROWS_CHECKED = 5, 600
# A map hides the clusters when it loses this share of the neighbours that are in a row's own cluster.
HIDDEN = 0.2
NOTE = (
    "Drawn by t-SNE (t-distributed stochastic neighbour embedding), which keeps near rows together. "
    "The sizes of groups and the gaps between them mean nothing, and it can break up one cloud."
)


def hides_clusters(space: Space, projection: Projection, labels: np.ndarray) -> bool:
    """Whether rows have many more neighbours from other clusters on the map than they really have."""
    rows = sample_by_cluster(labels, ROWS_CHECKED)
    if len(rows) < 2 * FEWEST_ROWS or not projection.mixes_columns:
        return False

    def in_own_cluster(distances: np.ndarray) -> float:
        np.fill_diagonal(distances, np.inf)
        nearest = np.argpartition(distances, NEIGHBOURS, axis=1)[:, :NEIGHBOURS]
        return float((labels[rows][nearest] == labels[rows, None]).mean())

    spots = projection.coordinates[rows, 0] + 1j * projection.coordinates[rows, 1]
    on_map = in_own_cluster(np.abs(spots - spots[:, None]))
    return on_map < (1 - HIDDEN) * in_own_cluster(space.distances(rows, rows))


def tsne_rows(labels: np.ndarray, medoids: np.ndarray) -> np.ndarray:
    return rows_to_draw(labels, medoids, MOST_ROWS)


def tsne(
    space: Space, rows: np.ndarray, start: Projection, progress: Progress = lambda _: None
) -> Projection:
    """A map of `rows` by the space's own metric. It begins as the map `start`, and so keeps its layout."""
    from sklearn.manifold import TSNE

    distances = space.distances(rows, rows)
    distances /= distances.max() or 1
    spots = start.coordinates[rows, :2] / (np.abs(start.coordinates[rows, :2]).max() or 1)
    # Rows that begin on one spot, or on one line, would never leave it.
    spots = 1e-4 * (spots + np.random.default_rng(0).normal(0, 1e-3, spots.shape))
    for stage, exaggeration in enumerate(EXAGGERATIONS):
        progress(stage / len(EXAGGERATIONS))
        spots = TSNE(
            perplexity=min(PERPLEXITY, (len(rows) - 1) / 3),
            early_exaggeration=exaggeration,
            max_iter=STEPS,
            metric="precomputed",
            init=spots,
            angle=0.7,
        ).fit_transform(distances)
    coordinates = np.full((space.size, 2), np.nan)
    coordinates[rows] = spots
    return Projection(coordinates, ("", ""), NOTE, rows=rows)
