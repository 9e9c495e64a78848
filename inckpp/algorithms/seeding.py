"""The ways to choose a first medoid, and a next one."""

from collections.abc import Iterator
from itertools import chain

import numpy as np

from inckpp.algorithms.context import Context
from inckpp.engine import Clustering, Space
from inckpp.engine.assignment import pick_by_square


def start_at_medoid(space: Space, context: Context) -> Clustering:
    """One cluster, around the exact medoid of all points."""
    clustering = Clustering(space, context.workers)
    clustering.add_medoid_of_all()
    context.record("medoid", clustering, row=clustering.medoids[0])
    return clustering


def start_as_given(space: Space, context: Context) -> Clustering | None:
    """The medoids that the user asked for with `init`, if any."""
    if context.settings.init is None:
        return None
    clustering = Clustering(space, context.workers, np.asarray(context.settings.init))
    context.record("uniform" if context.init_was_drawn else "given", clustering)
    return clustering


def uniform_rows(space: Space, count: int, rng: np.random.Generator) -> list[int]:
    """`count` rows drawn uniformly, or by their weights, no two of them equal."""

    def shuffled() -> Iterator[int]:
        if space.weights is not None:  # Sorting exponential keys draws by weight without replacement.
            yield from np.argsort(rng.exponential(size=space.size) / space.kernel_weights)
        yield from rng.integers(space.size, size=2 * count)
        yield from rng.permutation(space.size)  # Reached only when duplicates abound.

    return space.first_distinct(shuffled(), count)


def start_uniformly(space: Space, count: int, context: Context) -> Clustering:
    clustering = Clustering(space, context.workers, uniform_rows(space, count, context.rng))
    context.record("uniform", clustering, row=clustering.medoids[0] if count == 1 else None)
    return clustering


def add_by_squared_distance(clustering: Clustering, context: Context, uniform: float | None = None) -> None:
    """The k-means++ draw: a point's probability grows with its squared distance from the nearest medoid.

    `uniform`, from 0 to 1, decides the draw in place of a random number.
    """
    space, distances = clustering.space, clustering.distances
    if space.weights is not None:
        distances = distances * np.sqrt(space.kernel_weights)
    row, probability = pick_by_square(distances, context.rng.random() if uniform is None else uniform)
    if row < 0:
        # Every point is at distance 0, which unequal rows can be under Gower or in a matrix.
        rows = chain(clustering.medoids, range(space.size))
        row, probability = space.first_distinct(rows, clustering.size + 1)[-1], 1.0
    clustering.add(row)
    context.record("draw", clustering, row=row, value=probability)
