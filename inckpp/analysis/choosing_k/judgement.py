"""The verdict on one clustering: whether its clusters are groups, or only segments of a cloud."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from inckpp.analysis.choosing_k.borders import Borders, borders
from inckpp.analysis.choosing_k.coordinates import coordinates
from inckpp.analysis.choosing_k.scan import LARGEST_K, sample_size
from inckpp.analysis.silhouette import sample_by_cluster
from inckpp.engine import Space
from inckpp.inputs.ordering import in_value_order

Verdict = Literal["distinct", "touching", "cloud"]
MOST_ROWS = 4_000  # so that a verdict costs no more than a fit


@dataclass(frozen=True)
class Judgement:
    k: int
    verdict: Verdict
    headline: str
    reason: str

    @property
    def found(self) -> bool:
        return self.verdict != "cloud"

    @property
    def text(self) -> str:
        return f"{self.headline} {self.reason}"


def judge(space: Space, labels: np.ndarray) -> Judgement | None:
    """The verdict on any clustering, such as one at a typed k. None for one cluster, or very many."""
    k = int(labels.max()) + 1
    if not 1 < k <= min(LARGEST_K, space.size - 1):
        return None
    ordered, rows = in_value_order(space)
    chosen = sample_by_cluster(labels[rows], min(MOST_ROWS, sample_size(space)))
    found = borders(coordinates(ordered.subset(chosen)), labels[rows[chosen]])
    if found.are_significant(len(chosen)):
        return of_groups(k, found)
    # At another k there may well be groups, so this speaks only of these borders.
    reason = "The rows do not thin out where these clusters meet, so other cuts would serve too."
    return Judgement(
        k, "cloud", f"{k} segments, with no clear gap between them.", reason + outliers(k, found)
    )


def of_groups(k: int, found: Borders, are_copies: bool = False) -> Judgement:
    """For clusters with some valley between them. `are_copies` says that each holds one row, repeated."""
    verdict: Verdict = "touching"
    groups = max(2, 1 + int((found.evidence > 0).sum()))
    if found.are_distinct or are_copies:
        verdict, headline = "distinct", f"{k} clusters, well separated."
        reason = "Hardly any rows lie between one cluster and the next."
    elif groups < found.clusters:
        headline = f"{k} clusters, but only {groups + k - found.clusters} separate groups."
        reason = (
            "Some clusters run into each other with no gap, so the line between them is only a handy cut."
        )
    else:
        which = ", some of which" if found.is_distinct.any() else " that"
        headline = f"{k} clusters{which} touch."
        reason = "The rows thin out where two clusters meet, but those near the border could go either way."
    return Judgement(k, verdict, headline, reason + outliers(k, found))


def outliers(k: int, found: Borders) -> str:
    """A sentence to append, if some of the clusters are too small to be groups."""
    count = k - found.clusters
    if not 0 < count < k:
        return ""
    verb = "holds" if count == 1 else "hold"
    return f" {count} of the {k} {verb} only a few outlying rows, which may be errors."
