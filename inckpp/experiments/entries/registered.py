"""The algorithms of the registry as entries."""

import math
from dataclasses import dataclass

import numpy as np

from inckpp.algorithms import ADVISED_STRETCHES, ALGORITHMS, Algorithm, Settings, run
from inckpp.algorithms.registry import KMEANS
from inckpp.algorithms.textbook.kmeans import kmeans
from inckpp.engine import Space
from inckpp.experiments.entries.entry import Entry, Listener, Solution, Solver


@dataclass(frozen=True)
class MedoidsEntry(Entry):
    algorithm_name: str
    settings: Settings

    def solver(self, space: Space, k: int) -> Solver:
        self.settings.check(space, k)

        def solve(seed: int, listener: Listener | None) -> Solution:
            name, settings = self.algorithm_name, self.settings
            return Solution.of(
                run(space, k, name, seed=seed, settings=settings, threads=1, progress=listener)
            )

        return solve

    def obstacle(self, space: Space) -> str:
        return self._limits(space, self.algorithm.most_rows, self.algorithm.takes_weights)

    @property
    def algorithm(self) -> Algorithm:
        return ALGORITHMS[self.algorithm_name]

    @property
    def description(self) -> str:
        words = self.algorithm.spelled_out or self.algorithm.title
        if self.algorithm.uses_sample:
            return f"{words}, on a {self.sample_percent:g}% sample and then refined on all rows"
        if self.uses_stretch and self.settings.stretch is None:
            return f"{words}, with the best λ from {ADVISED_STRETCHES}"
        if self.uses_stretch:
            return f"{words}, with λ = {self.settings.stretch:g}"
        return words

    @property
    def kind(self) -> str:
        return self.algorithm_name

    @property
    def is_random(self) -> bool:
        return self.algorithm.random

    @property
    def has_medoids(self) -> bool:
        return True

    @property
    def uses_stretch(self) -> bool:
        return self.algorithm.uses_stretch

    @property
    def sample_percent(self) -> float:
        return float(self.settings.sample_percent) if self.algorithm.uses_sample else math.nan


@dataclass(frozen=True)
class KMeansEntry(Entry):
    def solver(self, space: Space, k: int) -> Solver:
        kmeans(space.subset(np.arange(1)), 1)  # The first run loads scikit-learn.

        def solve(seed: int, listener: Listener | None) -> Solution:
            result = kmeans(space, k, seed=seed, progress=listener)
            squares = result.states[-1].squares
            return Solution(result.labels, squares, result.n_iter, squares=squares)

        return solve

    def obstacle(self, space: Space) -> str:
        return self._limits(space, takes_weights=KMEANS.takes_weights) or self._needs_means(space)

    @property
    def description(self) -> str:
        return "Lloyd's algorithm in scikit-learn, from one greedy k-means++ start"

    @property
    def kind(self) -> str:
        return KMEANS.name
