"""Each class's or cluster's share of something, beside its share of the points."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from inckpp.player.narration import named
from inckpp.player.scene import PlotScene
from inckpp.player.shapes import SharesKind, SharesRow, SharesTable
from inckpp.wording import percent

MOST_ROWS = 8
# Each with the share of the points, from the nearest outwards, at which it ends.
BANDS = {"near": 0.5, "farther": 0.9, "farthest": 1.0}


@dataclass(frozen=True)
class Groups:
    """The true classes where they are known, else the clusters. Rows with code -1 do not count."""

    scene: PlotScene
    codes: np.ndarray
    sizes: np.ndarray
    bands: tuple[str, ...] = ()  # their names, if the groups are bands of distance instead

    @classmethod
    def of(cls, scene: PlotScene, labels: np.ndarray) -> "Groups":
        """`labels` are the clusters of all rows, with -1 outside a sample."""
        classes = scene.data.classes
        codes = labels if classes is None else np.where(labels >= 0, classes, -1)
        return cls(scene, codes, np.bincount(codes[codes >= 0], minlength=len(scene.class_names)))

    def by_distance(self, distances: np.ndarray) -> "Groups":
        """The same rows in bands of distance, for when they are all in one group."""
        counted = self.codes >= 0
        ends = np.quantile(distances[counted], list(BANDS.values()))
        codes = np.where(counted, np.searchsorted(ends, distances), -1)
        return Groups(self.scene, codes, np.bincount(codes[counted]), tuple(BANDS))

    @property
    def are_classes(self) -> bool:
        return self.scene.data.classes is not None

    def name(self, code: int) -> str:
        if self.bands:
            return self.bands[code]
        return self.scene.class_names[code] if self.are_classes else f"cluster {code}"

    def name_of(self, row: int) -> str:
        """The name of a row's group, or nothing when all points are in one."""
        code = self.codes[row]
        return named(self.name(code), self.sizes[code]) if len(self.sizes) > 1 else ""

    def share_of_points(self, code: int) -> float:
        return self.sizes[code] / self.sizes.sum()

    def totals(self, amounts: np.ndarray) -> np.ndarray:
        """The sum, in each group, of an amount that every row has."""
        counted = self.codes >= 0
        return np.bincount(self.codes[counted], amounts[counted], len(self.sizes))

    def shares_table(
        self, title: str, column: str, shares: np.ndarray, kind: SharesKind = "amount"
    ) -> SharesTable:
        return self._table(title, column, shares, shares, kind, lambda share, _: (share, percent(share)))

    def members_table(self, title: str, column: str, counts: np.ndarray) -> SharesTable:
        """How many of each group's points are something."""
        left_out = 1 - counts / np.maximum(self.sizes, 1)
        return self._table(
            title, column, counts, left_out, "members", lambda count, size: (count / size, f"{count:,.0f}")
        )

    def counts_table(self, title: str, column: str, counts: np.ndarray) -> SharesTable:
        """How many medoids each group has, where one is the number to expect."""
        return self._table(
            title,
            column,
            counts,
            counts != 1,
            "amount",
            lambda count, _: (count / counts.sum(), f"{count:.0f}"),
        )

    def _table(
        self,
        title: str,
        column: str,
        totals: np.ndarray,
        interest: np.ndarray,
        kind: SharesKind,
        cell: Callable[[float, int], tuple[float, str]],
    ) -> SharesTable:
        """A row for each group, or for those of most `interest` and one for the rest.

        `cell` turns a total and a group's size into a bar's length, from 0 to 1, and its text.
        """

        def row(name: str, codes: np.ndarray) -> SharesRow:
            size = int(self.sizes[codes].sum())
            share = size / self.sizes.sum()
            value, text = cell(float(totals[codes].sum()), max(size, 1))
            return {
                "name": name,
                "share": round(share, 4),
                "shareText": percent(share),
                "value": round(value, 4),
                "valueText": text,
            }

        order = np.argsort(-interest.astype(float), kind="stable")
        listed = len(order) if len(order) <= MOST_ROWS else MOST_ROWS - 1
        rows = []
        for code in sorted(order[:listed].tolist()):
            entry = row(self.name(code), np.array([code]))
            if self.are_classes and not self.bands:
                entry["box"] = self.scene.class_box(code)
            elif not self.bands:
                entry["cluster"] = code
                entry["box"] = self.scene.box(self.codes == code) if len(self.sizes) > 1 else None
            rows.append(entry)
        if listed < len(order):
            rows.append(row(f"{len(order) - listed:,} others", order[listed:]))
        return {"title": title, "kind": kind, "columns": ["% of points", column], "rows": rows}
