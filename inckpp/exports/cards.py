"""A card for each cluster. The app and the report show the same HTML."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from markupsafe import Markup

from inckpp.analysis.captions import average_caption, share_caption, stability_caption, things_in
from inckpp.analysis.result import Findings
from inckpp.analysis.rules import rule_for
from inckpp.exports.page import fragment
from inckpp.figures.colouring import cluster_colours
from inckpp.wording import counted, number, percent

CELLS_AT_MOST = 60
ROWS_NAMED = 3
# A cluster this small is better told by naming all its rows.
ROWS_ALL_NAMED = 12
# Resampling more clusters than this takes minutes.
MOST_RESAMPLED = 40


@dataclass(frozen=True)
class Card:
    """What a card says, but for the cluster's name and its stability, which come later."""

    label: int
    parts: dict[str, object]

    def html(self, stabilities: np.ndarray | None = None, unfolded: bool = False) -> Markup:
        stability = "" if stabilities is None else stability_caption(stabilities[self.label])
        return Markup(fragment("card.html", stability=stability, unfolded=unfolded, **self.parts))


def cards(findings: Findings, labels: Iterable[int]) -> list[Card]:
    colours = cluster_colours(findings)
    return [Card(label, {"colour": colours[label], **_parts(findings, label)}) for label in labels]


def card_style() -> str:
    return fragment("card.css") + fragment("distributions.css")


def size_of_cluster(findings: Findings, label: int) -> str:
    thing = things_in(findings.data).removesuffix("s") if findings.data.recipe.stated.per else "row"
    return f"{counted(findings.sizes[label], thing)} · {share_caption(findings, label)}"


def _parts(findings: Findings, label: int) -> dict[str, object]:
    cluster = findings.cluster(label)
    members, telling = cluster.members, findings.telling_features
    features = list(dict.fromkeys([*(trait.feature for trait in cluster.traits), *telling]))[:CELLS_AT_MOST]
    farthest = [row for row in members[:0:-1][:ROWS_NAMED] if findings.result.distances[row] > 0]
    all_named = len(members) > 1 and (len(members) <= ROWS_ALL_NAMED or not telling)
    return {
        "size": size_of_cluster(findings, label),
        "silhouette": None if cluster.silhouette is None else f"{cluster.silhouette:.2f}",
        "traits": cluster.traits,
        "other_traits": cluster.other_traits,
        "average": average_caption(findings, cluster),
        "rule": rule_for(findings, label),
        "main_class": cluster.main_class and (cluster.main_class[0], percent(cluster.main_class[1])),
        "medoid": findings.row_titles(members[:1])[0],
        "cells": [(feature, findings.cells(members[:1], feature)[0] or "(blank)") for feature in features],
        "mean_distance": number(cluster.mean_distance),
        "members": findings.row_names(members[:ROWS_ALL_NAMED]) if all_named else [],
        "unnamed": max(0, len(members) - ROWS_ALL_NAMED),
        "farthest": findings.row_titles(farthest),
    }
