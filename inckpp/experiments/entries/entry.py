"""What every entry of a comparison can do, and what a run of it gives."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from inckpp.algorithms import Result
from inckpp.engine import Space

Listener = Callable[[float], object]


@dataclass(frozen=True)
class Solution:
    labels: np.ndarray
    objective: float = math.nan  # the sum that the algorithm lowers, by which its best run is chosen
    n_iter: float = math.nan
    medoids: np.ndarray = field(default_factory=lambda: np.empty(0, np.int64))
    se: float = math.nan  # only with medoids
    squares: float = math.nan  # only from k-means
    stretch: float | None = None  # the λ that INCKM kept

    @classmethod
    def of(cls, result: Result) -> Self:
        return cls(result.labels, result.se, result.n_iter, result.medoids, result.se, stretch=result.stretch)


# Makes one run from a seed. The listener, if any, is called during long work and may raise to stop it.
Solver = Callable[[int, Listener | None], Solution]


@dataclass(frozen=True)
class Entry(ABC):
    name: str  # in tables of numbers
    title: str  # for readers

    @abstractmethod
    def solver(self, space: Space, k: int) -> Solver:
        """Does beforehand all that is no part of a run, and so is not to be timed."""

    @abstractmethod
    def obstacle(self, space: Space) -> str:
        """Why it cannot run on this data, or nothing if it can."""

    @property
    @abstractmethod
    def description(self) -> str:
        """A noun phrase for the methods paragraph."""

    @property
    def kind(self) -> str:
        """The same under any name that a built-in algorithm is given. Its seeds are drawn from this."""
        return self.name

    @property
    def is_random(self) -> bool:
        return True

    @property
    def is_own(self) -> bool:
        return False

    @property
    def has_medoids(self) -> bool:
        return False

    @property
    def uses_stretch(self) -> bool:
        return False

    @property
    def sample_percent(self) -> float:
        return math.nan

    def named(self, name: str) -> Self:
        return replace(self, name=name, title=name)

    def _limits(self, space: Space, most_rows: float = math.inf, takes_weights: bool = False) -> str:
        if space.size > most_rows:
            return f"{self.title} takes at most {most_rows:,} rows, and this data has {space.size:,}."
        if space.weights is not None and not takes_weights:
            return f"{self.title} cannot honour the rows' weights."
        return ""

    def _needs_means(self, space: Space) -> str:
        if space.metric.is_euclidean:
            return ""
        return f"{self.title} takes averages, so it needs Euclidean distance, not {space.metric.title}."
