"""What an algorithm has at hand during one run: random numbers, options, threads, and a place to report."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from inckpp.algorithms.settings import Settings
from inckpp.algorithms.steps import Kind, Step
from inckpp.engine import Clustering, Workers
from inckpp.engine.distances import Rows


class ProgressTracker:
    """Passes on a fraction that never falls. The listener may raise in order to stop the run."""

    def __init__(self, listener: Callable[[float], object] | None) -> None:
        self.listener, self.fraction = listener, 0.0

    def report(self, fraction: float = 0.0) -> None:
        if self.listener:
            self.fraction = min(1.0, max(self.fraction, fraction))
            self.listener(self.fraction)


@dataclass
class Context:
    rng: np.random.Generator
    settings: Settings
    workers: Workers
    progress: ProgressTracker
    steps: list[Step] | None  # None when nobody asked for them.
    sample: Rows | None = None  # While working on a sample: its rows in the whole data.
    span: tuple[float, float] = (0.0, 1.0)  # This work's part of the whole run.
    init_was_drawn: bool = False  # Whether the rows in `settings.init` were drawn, and not given.

    def part(self, begin: float, end: float) -> "Context":
        """The context for a stage that takes this work from the fraction `begin` to `end`."""
        if not self.progress.listener:
            return self
        low, high = self.span
        return replace(self, span=(low + (high - low) * begin, low + (high - low) * end))

    def advance(self, fraction: float) -> None:
        low, high = self.span
        self.progress.report(low + (high - low) * fraction)

    def on_sample(self, rows: Rows) -> "Context":
        """Record that `rows` were sampled, and return the context for working on them."""
        if self.steps is not None:
            self.steps.append(Step("sample", (), np.nan, on_sample=True, rows=rows))
        return replace(self, sample=rows)

    def record(
        self, kind: Kind, clustering: Clustering, *, row: int | None = None, value: float | None = None
    ) -> None:
        """Note a step. `row` is the medoid that it brought in, if it was only one."""
        if self.steps is None:
            return
        medoids = clustering.medoids
        if self.sample is not None:
            medoids, row = self.sample[medoids], None if row is None else self.sample[row]
        se = clustering.se if len(medoids) else np.nan
        row = None if row is None else int(row)
        self.steps.append(Step(kind, tuple(medoids.tolist()), se, self.sample is not None, row, value))
