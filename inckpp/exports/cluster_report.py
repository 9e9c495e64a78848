"""The report on one clustering: the clusters first, for any reader, and the method in an appendix."""

from collections.abc import Sequence

import pandas as pd

from inckpp.analysis import captions
from inckpp.analysis.choosing_k.suggestion import Suggestion
from inckpp.analysis.editing import Names, names_of
from inckpp.analysis.projection import Projection
from inckpp.analysis.result import Findings
from inckpp.analysis.stability import stability
from inckpp.analysis.totals import default_total
from inckpp.exports.cards import MOST_RESAMPLED, cards, size_of_cluster
from inckpp.exports.columns import columns_frame
from inckpp.exports.distributions import distributions_html, telling_columns
from inckpp.exports.page import render
from inckpp.exports.segments import segments_of
from inckpp.figures.clusters import PROFILE_ROWS, curves_figure, profile_map, result_picture, silhouette_plot
from inckpp.figures.colouring import cluster_colours
from inckpp.figures.splits import splits_figure
from inckpp.notes import sentences
from inckpp.option_names import as_control
from inckpp.preparation import ROLES, SPECIAL_ROLES, Prepared
from inckpp.wording import counted, number

MOST_CARDS = 500
COLUMNS_DRAWN = 12
MAP_HEIGHT = 420
MOST_NAMES_ON_MAP = 8  # more would cover it
NOTEBOOK_HEIGHT = 620  # pixels that `notebook_view` fits in


def cluster_report(
    findings: Findings,
    source: str,
    given: Names | None = None,
    *,
    title: str | None = None,
    total: str | None = None,
    projection: Projection | None = None,
    suggestion: Suggestion | None = None,
    code: str = "",
) -> bytes:
    """`total` names the column whose sum is shared out: by default one that suits, and with "" none."""
    data, agreement, given = findings.data, findings.agreement, given or Names()
    names, total = names_of(findings, given), default_total(data) if total is None else total
    resampled = 1 < findings.k <= MOST_RESAMPLED and not findings.is_edited
    # The reader of a report knows the clusters by their names, and not by their medoids.
    on_map = dict(enumerate(names)) if findings.k <= MOST_NAMES_ON_MAP else given.typed
    picture = result_picture(findings, names, projection, height=MAP_HEIGHT, typed=on_map)
    picture.figure.update_layout(showlegend=False)
    scope = f"This report covers {len(data.rows):,} {captions.things_in(data)} of {source}."
    html = render(
        "clusters.html",
        (title or "").strip() or f"{counted(findings.k, 'cluster')} in {source}",
        k=findings.k,
        names=names,
        lead=f"{captions.answer(findings, suggestion)} {scope}",
        cautions=data.warnings,
        segments=segments_of(findings, min(findings.k, MOST_CARDS), total or ""),
        picture=picture,
        clustered=captions.data_caption(data),
        columns=None if data.space.metric.is_matrix else _columns(data),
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
        notes=sentences((note for note in data.notes if not note.is_warning), as_control),
        code=code,
    )
    return html.encode(errors="replace")


def notebook_view(
    findings: Findings, suggestion: Suggestion | None = None, given: Names | None = None
) -> str:
    """The answer, the picture and the clusters, as a page of its own that needs no network."""
    data, colours, given = findings.data, cluster_colours(findings), given or Names()
    names, bars = names_of(findings, given), findings.totals / findings.totals.max()
    picture = result_picture(findings, names, height=MAP_HEIGHT, typed=given.typed)
    picture.figure.update_layout(showlegend=False)
    return render(
        "notebook.html",
        captions.answer(findings, suggestion),
        clustered=captions.data_caption(data),
        warnings=data.warnings,
        picture=picture,
        listing=[
            (name, size_of_cluster(findings, label), colours[label], bars[label])
            for label, name in enumerate(names[:MOST_CARDS])
        ],
    )


def _columns(data: Prepared) -> pd.DataFrame:
    columns = columns_frame(data)
    weights = [f"counts {number(weight)} times" if weight != 1 else "" for weight in columns["weight"]]
    details = zip(columns["label"], columns["treatment"], weights, columns["explanation"], strict=True)
    return pd.DataFrame(
        {
            "Column": columns.index,
            "Role": [(ROLES | SPECIAL_ROLES)[role] for role in columns["role"]],
            "What was done, and why": ["; ".join(filter(None, parts)) for parts in details],
        }
    )


def cross_table(findings: Findings, names: Sequence[str]) -> pd.DataFrame | None:
    """True classes down and clusters across. A name that is used twice gets its cluster's number."""
    if findings.agreement is None or findings.agreement.table is None:
        return None
    twice = pd.Index(names).duplicated(keep=False)
    columns = [f"{name} ({label})" if twice[label] else name for label, name in enumerate(names)]
    return findings.agreement.table.set_axis(columns, axis="columns")
