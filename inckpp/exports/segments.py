"""The first page of a report: each cluster's size, its share of a total, and a sentence about it."""

from dataclasses import dataclass

from inckpp.analysis.captions import things_in
from inckpp.analysis.headers import item_of
from inckpp.analysis.profiles import Trait
from inckpp.analysis.result import Findings
from inckpp.analysis.totals import shares_of_total
from inckpp.figures.colouring import cluster_colours
from inckpp.wording import listed, percent

LEVELS = ("high", "low", "mid-range")  # any other trait is a category


@dataclass(frozen=True)
class Segment:
    colour: str
    sentence: str
    shares: list[tuple[float, str]]  # each from 0 to 1, with its words


def segments_of(findings: Findings, count: int, total: str) -> list[Segment]:
    colours, things, data = cluster_colours(findings), things_in(findings.data), findings.data
    of_total = shares_of_total(findings, total) if total else None
    segments = []
    for label in range(count):
        share, weight_column = findings.shares[label], data.recipe.weight_column
        size = f"{findings.sizes[label]:,}"
        words = (
            f"{percent(share)} of {weight_column} ({size} {things})"
            if weight_column
            else f"{percent(share)} of {things} ({size})"
        )
        shares = [(share, words)]
        if of_total is not None and total != weight_column:
            shares.append((max(of_total[label], 0), f"{percent(of_total[label])} of {item_of(total)}"))
        segments.append(Segment(colours[label], _sentence(findings, label), shares))
    return segments


def _sentence(findings: Findings, label: int) -> str:
    cluster = findings.cluster(label)
    example = f"A typical one is {findings.row_titles(cluster.members[:1])[0]}."
    traits = [_phrase(trait) for trait in cluster.traits]
    if not traits:
        is_average = findings.k > 1 and findings.telling_features
        return f"Near the average in every way. {example}" if is_average else example
    return f"They have {listed(traits)}. {example}"


def _phrase(trait: Trait) -> str:
    feature = item_of(trait.feature)
    words = f"{trait.kind} {feature}" if trait.kind in LEVELS else f"{feature}: {trait.kind}"
    return f"{words} ({trait.detail})"
