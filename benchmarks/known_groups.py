"""Generated tables whose groups are known, and tables that have none."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import pandas as pd
from numpy.random import Generator

Shape = tuple[int, int]
# A table, and the group of each row.
Labelled = tuple[np.ndarray | pd.DataFrame, np.ndarray]

SHAPES = ((40, 2), (100, 1), (100, 5), (300, 2), (300, 30), (1_000, 3), (1_000, 10), (5_000, 2))
TINY = ((8, 2), (10, 3), (12, 1), (12, 4), (16, 2), (20, 6), (24, 2), (24, 3))
FLAT = ((150, 2), (250, 2), (400, 2), (400, 3), (700, 2), (1_000, 2), (1_000, 3), (2_000, 2))
LARGE = ((600, 8), (1_500, 2), (3_000, 20), (6_000, 3))


def blobs(rng: Generator, shape: Shape, gap: float = 7, smallest: float = 1, k: int = 0) -> Labelled:
    """Gaussian groups, `gap` deviations apart or more. `smallest` is the last one's size over the first's."""
    size, width = shape
    k = k or int(rng.integers(2, np.clip(2 + size * smallest / 12, 3, 10)))
    centres = np.zeros((1, width))
    while len(centres) < k:
        direction = rng.normal(size=width)
        centre = rng.choice(centres) + direction * gap / np.linalg.norm(direction)
        if np.linalg.norm(centres - centre, axis=1).min() > 0.999 * gap:
            centres = np.vstack([centres, centre])
    shares = np.geomspace(1, smallest, k)
    groups = np.repeat(np.arange(k), np.maximum(4, size * shares / shares.sum()).astype(int))
    return centres[groups] + rng.normal(size=(len(groups), width)), groups


def stretched(rng: Generator, shape: Shape) -> Labelled:
    """Each group has its own size along each of its own axes."""
    points, groups = blobs(rng, shape, smallest=0.4)
    for group in np.unique(groups):
        centre, axes = points[groups == group].mean(axis=0), np.linalg.qr(rng.normal(size=[shape[1]] * 2))[0]
        offsets = (points[groups == group] - centre) * rng.uniform(0.3, 1.8, shape[1])
        points[groups == group] = centre + offsets @ axes
    return points, groups


def ellipses(rng: Generator, shape: Shape) -> Labelled:
    """Long groups of unlike sizes and widths, set at random where they hardly overlap (Handl and Knowles)."""
    size, width = shape
    k = int(rng.integers(3, 8))
    sizes = np.maximum(8, rng.dirichlet(np.full(k, 2.0)) * size).astype(int)
    placed: list[tuple[np.ndarray, np.ndarray]] = []
    while len(placed) < k:
        lengths = rng.uniform(0.3, 1, width) * np.r_[rng.uniform(1, 5), np.ones(width - 1)]
        axes = lengths[:, None] * np.linalg.qr(rng.normal(size=(width, width)))[0]
        centre = rng.uniform(-7, 7, width) * k ** (1 / width)
        if all(_deviations_apart(centre - other, axes, its_axes) > 6 for other, its_axes in placed):
            placed.append((centre, axes))
    groups = [
        centre + rng.normal(size=(n, width)) @ axes for (centre, axes), n in zip(placed, sizes, strict=True)
    ]
    return np.vstack(groups), np.repeat(np.arange(k), sizes)


def _deviations_apart(offset: np.ndarray, axes: np.ndarray, other_axes: np.ndarray) -> float:
    pooled = (axes.T @ axes + other_axes.T @ other_axes) / 2
    return float(np.sqrt(offset @ np.linalg.solve(pooled, offset)))


def balls(rng: Generator, shape: Shape) -> Labelled:
    """Evenly filled balls that touch."""
    points, groups = blobs(rng, shape, gap=20)
    centres = pd.DataFrame(points).groupby(groups).transform("mean").to_numpy()
    offsets = rng.normal(size=points.shape)
    radii = 10 * rng.random((len(points), 1)) ** (1 / shape[1])
    return centres + offsets * radii / np.linalg.norm(offsets, axis=1, keepdims=True), groups


def skewed(rng: Generator, shape: Shape) -> Labelled:
    points, groups = blobs(rng, shape)
    return np.exp(points / points.std(axis=0) / 2), groups


def reshaped(rng: Generator, shape: Shape, draw: Callable[[Generator, Shape], np.ndarray]) -> Labelled:
    points, groups = blobs(rng, shape, smallest=0.5)
    centres = pd.DataFrame(points).groupby(groups).transform("mean").to_numpy()
    return centres + draw(rng, points.shape), groups


def nested(rng: Generator, shape: Shape) -> Labelled:
    """Near groups, and one far from them all."""
    points, groups = blobs(rng, shape)
    return points + 30 * (groups == 0)[:, None] * rng.normal(size=shape[1]), groups


def many(rng: Generator, shape: Shape) -> Labelled:
    return blobs(rng, shape, gap=9, k=int(rng.integers(41, 61)))


def rated(rng: Generator, shape: Shape) -> Labelled:
    """Each group has its own typical answers to eight questions, from 1 to 5."""
    groups = rng.integers(rng.integers(2, 6), size=shape[0])
    typical = rng.uniform(1, 5, (5, 8))[groups]
    return rng.normal(typical, 0.7).round().clip(1, 5), groups


def worded(rng: Generator, shape: Shape) -> Labelled:
    """Each group has its own answers to ten questions, and each answer is random one time in five."""
    groups, size = rng.integers(rng.integers(2, 6), size=shape[0]), (shape[0], 10)
    typical = rng.integers(4, size=(5, 10))[groups]
    return as_text(np.where(rng.random(size) < 0.2, rng.integers(4, size=size), typical)), groups


def as_text(codes: np.ndarray) -> pd.DataFrame:
    return pd.DataFrame(np.array(list("pqrs"))[codes]).add_prefix("text")


def one_factor(rng: Generator, shape: Shape) -> np.ndarray:
    return rng.normal(size=(shape[0], 1)) + rng.normal(size=shape) * 0.7


NO_GROUPS: dict[str, Callable[[Generator, Shape], np.ndarray | pd.DataFrame]] = {
    "uniform": lambda rng, shape: rng.random(shape),
    "gaussian": lambda rng, shape: rng.normal(size=shape),
    "correlated": lambda rng, shape: rng.normal(size=shape) @ rng.normal(size=(shape[1], shape[1])),
    "log-normal": lambda rng, shape: rng.lognormal(size=shape),
    "related amounts": lambda rng, shape: np.exp(one_factor(rng, shape)),
    "heavy-tailed": lambda rng, shape: rng.standard_t(3, shape),
    "counts": lambda rng, shape: rng.poisson(2, shape),
    "ratings": lambda rng, shape: rng.integers(1, 6, shape),
    "related ratings": lambda rng, shape: (3.4 + one_factor(rng, shape)).round().clip(1, 5),
    "with a flag": lambda rng, shape: np.c_[rng.normal(size=shape), rng.random(shape[0]) < 0.4],
    "text": lambda rng, shape: as_text(rng.integers(3, size=shape)),
}
GROUPS: dict[str, tuple[Callable[[Generator, Shape], Labelled], tuple[Shape, ...]]] = {
    "7 deviations apart": (blobs, SHAPES),
    "4 deviations apart": (partial(blobs, gap=4), SHAPES),
    "sizes from 1 to 20": (partial(blobs, gap=10, smallest=0.05), SHAPES),
    "stretched": (stretched, SHAPES),
    "boxes": (partial(reshaped, draw=lambda rng, shape: rng.uniform(-2, 2, shape)), SHAPES),
    "heavy-tailed": (partial(reshaped, draw=lambda rng, shape: rng.standard_t(4, shape) * 0.8), SHAPES),
    "near and far": (nested, SHAPES),
    "skewed": (skewed, SHAPES),
    "ratings": (rated, SHAPES),
    "text": (worded, SHAPES),
    "8 to 24 rows": (partial(blobs, gap=12), TINY),
    "41 to 60 groups": (many, LARGE),
    "long and uneven": (ellipses, FLAT),
    "touching balls": (balls, FLAT),
}


def with_groups(seed: int) -> Iterator[tuple[str, pd.DataFrame, np.ndarray]]:
    for number, (kind, (make, shapes)) in enumerate(GROUPS.items()):
        for shape in shapes:
            values, groups = make(np.random.default_rng([seed, number, *shape]), shape)
            yield kind, pd.DataFrame(values).add_prefix("x"), groups


def without_groups(seed: int) -> Iterator[tuple[str, pd.DataFrame]]:
    for number, (kind, draw) in enumerate(NO_GROUPS.items()):
        for shape in (*TINY[3::3], *SHAPES):
            yield (
                kind,
                pd.DataFrame(draw(np.random.default_rng([seed, number, *shape]), shape)).add_prefix("x"),
            )
