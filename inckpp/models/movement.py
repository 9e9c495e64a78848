"""Who is new, who is gone and who moved, between a model's rows and those of another file."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from inckpp.models.model import SavedModel, keys_in
from inckpp.preparation.shaping.steps import Shaped

NEW, GONE = "New", "Gone"


@dataclass(frozen=True, eq=False)
class Movement:
    previous: np.ndarray  # for each row, its key's cluster in the model, or −1
    # From the cluster down to the cluster across. The last row is the new, and the last column the gone.
    counts: np.ndarray
    gone: pd.Series  # by key, the cluster of those that the file lacks or that could not be placed

    @property
    def stayed(self) -> int:
        return int(np.trace(self.counts[:-1, :-1]))

    @property
    def moved(self) -> int:
        return int(self.counts[:-1, :-1].sum()) - self.stayed

    @property
    def new(self) -> int:
        return int(self.counts[-1].sum())

    @property
    def summary(self) -> str:
        return f"{self.stayed:,} stayed, {self.moved:,} moved, {self.new:,} new and {len(self.gone):,} gone."

    def table(self, names: list[str] | None = None) -> pd.DataFrame:
        titles = [
            f"{label} · {names[label]}" if names else str(label) for label in range(len(self.counts) - 1)
        ]
        return pd.DataFrame(
            self.counts, pd.Index([*titles, NEW], name="From"), pd.Index([*titles, GONE], name="To")
        )


def movement_of(model: SavedModel, shaped: Shaped, labels: np.ndarray) -> Movement | None:
    """None if the rows have no keys, or if they are plainly other things than the model's."""
    if model.key not in shaped.table.kinds:
        return None
    keys = [key for cluster in model.clusters for key in cluster.members]
    before = pd.Series(np.repeat(np.arange(model.k), [len(one.members) for one in model.clusters]), keys, int)
    before = before[~before.index.duplicated()]
    places = before.index.get_indexer(pd.Index(keys_in(shaped.table.frame[model.key]), dtype=object))
    if model.recipe.shaping.grouping is None and (places < 0).all():
        return None
    previous, is_placed = np.append(before.to_numpy(), -1)[places], labels >= 0
    gone = before[~np.isin(np.arange(len(before)), places[is_placed])]
    counts = np.zeros((model.k + 1, model.k + 1), dtype=int)
    np.add.at(counts, (previous[is_placed], labels[is_placed]), 1)
    counts[:-1, -1] = np.bincount(gone.to_numpy(dtype=int), minlength=model.k)
    return Movement(previous, counts, gone)
