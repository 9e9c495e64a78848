"""The data of the speed benchmark."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from contestants import Problem
from scipy.spatial.distance import cdist
from sklearn.datasets import make_blobs
from sklearn.preprocessing import minmax_scale

from inckpp import datasets


def named(name: str) -> Problem:
    dataset = datasets.load(name)
    return Problem(name, np.ascontiguousarray(minmax_scale(dataset.data)), dataset.k)


def wide_and_other_metrics() -> Iterator[Problem]:
    rng = np.random.default_rng(2026)
    digits, yeast, pendigits = (named(name).X for name in ("digits", "yeast", "pendigits5"))
    yield Problem("digits", digits, 10)
    yield Problem("digits", digits, 25)
    yield Problem("20 blobs", make_blobs(3000, 128, centers=20, cluster_std=10, random_state=7)[0], 12)
    yield Problem("one Gaussian", rng.normal(size=(2000, 256)), 8)
    yield Problem("10 blobs", make_blobs(4000, 784, centers=10, cluster_std=15, random_state=8)[0], 10)
    hidden = make_blobs(2000, 10, centers=12, cluster_std=4, random_state=9)[0]
    yield Problem("a bent 10-D sheet", np.tanh(hidden @ rng.normal(size=(10, 784)) / 20), 10)
    for metric in ("manhattan", "cosine"):
        yield Problem("digits", digits, 10, metric)
        yield Problem("pendigits5", pendigits, 5, metric)
    for size in (400, 3000):
        yield Problem("numbers and text", _mixed(rng, size), 6, "gower")
    yield Problem("digits", cdist(digits, digits), 10, "precomputed")
    yield Problem("yeast", cdist(yeast, yeast), 10, "precomputed")


def small_tables() -> Iterator[list[Problem]]:
    rng = np.random.default_rng(2026)
    for size, k in ((50, 3), (150, 3), (300, 5), (500, 8)):
        X = make_blobs(size, 4, centers=k, cluster_std=2.5, random_state=size)[0]
        yield [
            Problem("blobs", X, k),
            Problem("numbers and text", _mixed(rng, size), k, "gower"),
            Problem("blobs", cdist(X, X), k, "precomputed"),
        ]


def many_clusters() -> Iterator[Problem]:
    for size, width, ks, metric in [
        (5000, 768, (50, 250, 1000), "cosine"),
        (4000, 1024, (800,), "euclidean"),
        (6000, 50, (40, 400), "euclidean"),
    ]:
        X = embeddings(size, width)
        yield from (Problem("embeddings", X, k, metric) for k in ks)
    yield Problem("one Gaussian", np.random.default_rng(1).normal(size=(4000, 128)), 100)
    yield Problem("60 blobs", make_blobs(5000, 256, centers=60, cluster_std=4, random_state=2)[0], 60)


def embeddings(size: int, width: int) -> np.ndarray:
    """Topics of very unequal sizes, which overlap in 40 hidden dimensions, and noise in all."""
    rng = np.random.default_rng(size + width)
    shares = 1 / np.arange(3, 303)
    hidden = rng.normal(size=(300, 40))[rng.choice(300, size, p=shares / shares.sum())]
    hidden += 0.8 * rng.normal(size=hidden.shape)
    return hidden @ rng.normal(size=(40, width)) + 4 * rng.normal(size=(size, width))


def _mixed(rng: np.random.Generator, size: int) -> pd.DataFrame:
    """No blanks: our medoids pay for theirs, so a peer on Gower's matrix would lower another sum."""
    numbers, groups = make_blobs(size, 4, centers=5, cluster_std=3, random_state=size)
    frame = pd.DataFrame(numbers, columns=list("abcd"))
    for name in "efg":
        codes = np.where(rng.random(size) < 0.6, rng.integers(4, size=5)[groups], rng.integers(4, size=size))
        frame[name] = np.array(list("wxyz"))[codes]
    return frame


def large(kind: str, size: int, width: int) -> Problem:
    if kind == "uniform":
        return Problem(kind, np.random.default_rng(0).random((size, width)), 10)
    return Problem(kind, make_blobs(size, width, centers=10, random_state=0)[0], 10)
