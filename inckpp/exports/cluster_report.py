"""The report on one clustering: what the page shows, in a file to keep or send."""

from collections.abc import Sequence

import pandas as pd

from inckpp.analysis import captions
from inckpp.analysis.choosing_k.suggestion import Suggestion
from inckpp.analysis.naming import suggested_names
from inckpp.analysis.projection import Projection
from inckpp.analysis.result import Findings
from inckpp.analysis.stability import stability
from inckpp.exports.cards import MOST_RESAMPLED, cards, size_of_cluster
from inckpp.exports.distributions import distributions_html, telling_columns
from inckpp.exports.page import render
from inckpp.figures.clusters import PROFILE_ROWS, curves_figure, profile_map, result_picture, silhouette_plot
from inckpp.figures.colouring import cluster_colours
from inckpp.figures.splits import splits_figure
from inckpp.notes import sentences
from inckpp.wording import counted

MOST_CARDS = 500
COLUMNS_DRAWN = 12
NOTEBOOK_HEIGHT = 620  # pixels that `notebook_view` fits in


def cluster_report(
    findings: Findings,
    title: str,
    names: Sequence[str] | None = None,
    projection: Projection | None = None,
    suggestion: Suggestion | None = None,
    code: str = "",
) -> bytes:
    """Without `names` they are the suggested ones, and without `projection` the picture suits the data."""
    data, agreement = findings.data, findings.agreement
    names = suggested_names(findings) if names is None else names
    resampled = 1 < findings.k <= MOST_RESAMPLED and not findings.is_edited
    html = render(
        "clusters.html",
        f"{counted(findings.k, 'cluster')} in {title}",
        **_overview(findings, names, projection, suggestion, 500),
        cards=cards(findings, range(min(findings.k, MOST_CARDS))),
        stabilities=stability(data.space, findings.result.labels) if resampled else None,
        distributions=distributions_html(findings, names, telling_columns(findings, None, COLUMNS_DRAWN)),
        suggestion=suggestion,
        curves=suggestion and curves_figure(findings, suggestion),
        splits=suggestion and splits_figure(findings, names, suggestion.scan),
        profile=profile_map(findings, names),
        silhouette=silhouette_plot(findings, names),
        classes=cross_table(findings, names),
        captions={
            "method": captions.method_caption(findings),
            "scan": suggestion and captions.scan_caption(suggestion),
            "splits": suggestion and captions.splits_caption(suggestion),
            "profile": captions.profile_caption(findings, PROFILE_ROWS),
            "silhouette": captions.silhouette_caption(findings),
            "agreement": agreement and captions.agreement_caption(agreement.ari, data.recipe.class_column),
        },
        notes=sentences(note for note in data.notes if not note.is_warning),
        features=findings.telling_features,
        code=code,
    )
    return html.encode(errors="replace")


def notebook_view(
    findings: Findings, suggestion: Suggestion | None = None, names: Sequence[str] | None = None
) -> str:
    """The answer, the picture and the clusters, as a page of its own that needs no network."""
    names = suggested_names(findings) if names is None else names
    overview = _overview(findings, names, None, suggestion, 420)
    return render("notebook.html", captions.answer(findings, suggestion), **overview)


def _overview(
    findings: Findings,
    names: Sequence[str],
    projection: Projection | None,
    suggestion: Suggestion | None,
    height: int,
) -> dict[str, object]:
    data, colours = findings.data, cluster_colours(findings)
    picture = result_picture(findings, names, projection, height=height)
    picture.figure.update_layout(showlegend=False)
    return {
        "k": findings.k,
        "names": names,
        "answer": captions.answer(findings, suggestion),
        "clustered": captions.data_caption(data),
        "warnings": [*data.warnings, *filter(None, [captions.one_column_caption(findings)])],
        "picture": picture,
        "listing": [
            (
                name,
                size_of_cluster(findings, label),
                colours[label],
                findings.totals[label] / findings.totals.max(),
            )
            for label, name in enumerate(names[:MOST_CARDS])
        ],
    }


def cross_table(findings: Findings, names: Sequence[str]) -> pd.DataFrame | None:
    """True classes down and clusters across. A name that is used twice gets its cluster's number."""
    if findings.agreement is None or findings.agreement.table is None:
        return None
    twice = pd.Index(names).duplicated(keep=False)
    columns = [f"{name} ({label})" if twice[label] else name for label, name in enumerate(names)]
    return findings.agreement.table.set_axis(columns, axis="columns")
