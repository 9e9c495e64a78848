"""Which medoids make each cluster: the nearest of those that were fitted, then the user's edits."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

# From some medoids and some rows to the cost of each row at each medoid, shaped (medoids, rows).
Costs = Callable[[Sequence[int], np.ndarray], np.ndarray]


@dataclass(frozen=True)
class Reassignment:
    """Each row of `cluster` goes to the target of the nearest of `medoids`. No other row moves."""

    cluster: int
    medoids: tuple[int, ...]
    targets: tuple[int, ...]


@dataclass(frozen=True)
class Edit:
    """What the user asked for: to split `cluster`, or to merge it with `other`."""

    cluster: int
    other: int | None = None


@dataclass(frozen=True)
class Partition:
    """Medoids are numbers of rows."""

    fitted: tuple[int, ...]
    medoids: tuple[int, ...]  # the one that stands for each cluster now
    # For each cluster, the fitted one whose colour it has. Higher numbers stand for further colours.
    colours: tuple[int, ...]
    reassignments: tuple[Reassignment, ...] = ()
    edits: tuple[Edit, ...] = ()

    @classmethod
    def of(cls, medoids: np.ndarray) -> "Partition":
        rows = tuple(medoids.tolist())
        return cls(rows, rows, tuple(range(len(rows))))

    @property
    def rows(self) -> list[int]:
        """Every medoid that it takes to place a row. The fitted ones come first."""
        others = (row for step in self.reassignments for row in step.medoids)
        return list(dict.fromkeys([*self.fitted, *self.medoids, *others]))

    def renumbered(self, numbers: Mapping[int, int]) -> "Partition":
        def new(rows: tuple[int, ...]) -> tuple[int, ...]:
            return tuple(numbers[row] for row in rows)

        steps = tuple(replace(step, medoids=new(step.medoids)) for step in self.reassignments)
        return replace(self, fitted=new(self.fitted), medoids=new(self.medoids), reassignments=steps)

    def reordered(self, order: Sequence[int]) -> "Partition":
        """The same clusters under other numbers: the one that was `order[0]` becomes 0, and so on."""
        medoids, spare = tuple(self.medoids[label] for label in order), len(order)
        if not self.reassignments:
            return replace(self, fitted=medoids, medoids=medoids)
        # By way of spare numbers, so that two clusters can change places.
        moved = [(old, new) for new, old in enumerate(order) if old != new]
        away = (Reassignment(old, (medoids[new],), (spare + new,)) for old, new in moved)
        back = (Reassignment(spare + new, (medoids[new],), (new,)) for _, new in moved)
        return replace(self, medoids=medoids, reassignments=(*self.reassignments, *away, *back))

    def follow(self, nearest_fitted: np.ndarray, costs: Costs) -> np.ndarray:
        """Each row's cluster, from the position of its nearest fitted medoid."""
        labels = nearest_fitted.copy()
        for step in self.reassignments:
            rows = np.flatnonzero(labels == step.cluster)
            nearest = costs(step.medoids, rows).argmin(axis=0) if len(step.medoids) > 1 and len(rows) else 0
            labels[rows] = np.array(step.targets)[nearest]
        return labels
