"""The figures that explain one clustering: its main picture, its averages and its silhouette."""

import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import plotly.graph_objects as go

from inckpp.analysis.choosing_k.suggestion import Suggestion
from inckpp.analysis.headers import item_of
from inckpp.analysis.naming import suggested_names
from inckpp.analysis.projection import Projection, is_located, place_map, project
from inckpp.analysis.result import Findings
from inckpp.figures.colouring import cluster_colours, colour_by
from inckpp.figures.k_curves import k_curves
from inckpp.figures.labels import label
from inckpp.figures.result_map import Focus, Picture, dot_map, line_chart
from inckpp.figures.scatter import LEGEND_LIMIT
from inckpp.figures.style import NEUTRAL, base_figure, plain
from inckpp.preparation import Prepared
from inckpp.wording import number

PROFILE_ROWS = 15
CELLS_ACROSS_WITH_TEXT = 10
SILHOUETTE_POINTS = 120
# The letters that fit across a heat map on a printed page. Narrower heads are slanted, and not wrapped.
LETTERS_ACROSS, NARROWEST_HEAD = 72, 9


def result_picture(
    findings: Findings,
    names: Sequence[str] | None = None,
    projection: Projection | None = None,
    *,
    colour: str | None = None,
    focus: Focus | None = None,
    height: int = 480,
    typed: Mapping[int, str] | None = None,
) -> Picture:
    """The rows on a projection, with a note on how to read them. `colour` names a column to colour them by.

    With no projection, it is the picture that suits the data: lines for series, a map of places, else PCA or
    MDS. A cluster that has a `typed` name shows that at its medoid.

    Lines show the `focus`. A map only makes sure that its rows are drawn, and the page marks them.
    """
    names = suggested_names(findings) if names is None else names
    numbered = [f"{number} · {name}" for number, name in enumerate(names)]
    colouring, focus = colour_by(findings, numbered, colour), focus or Focus()
    if projection is None and findings.data.shape == "series":
        picture = line_chart(findings, colouring, focus, typed or {})
    else:
        picture = dot_map(
            findings, projection or first_projection(findings.data), colouring, focus.rows, typed or {}
        )
    picture.figure.update_layout(height=height, legend={"title": {"text": label(colouring.title)}})
    return picture


def first_projection(data: Prepared) -> Projection:
    return place_map(data) if is_located(data) else project(data)


def result_figure(
    findings: Findings,
    names: Sequence[str] | None = None,
    colour: str | None = None,
    typed: Mapping[int, str] | None = None,
) -> go.Figure:
    """The picture that suits the data, to stand alone: its note is under it."""
    figure, note = result_picture(findings, names, colour=colour, height=560, typed=typed)
    foot = {"xref": "container", "x": 0.01, "yref": "container", "y": 0.09, "yanchor": "top"}
    title = {"text": "<br>".join(map(plain, textwrap.wrap(note, 100))), "font": {"size": 11}, **foot}
    return figure.update_layout(title=title, margin={"b": 110})


def curves_figure(findings: Findings, suggestion: Suggestion, height: int = 400) -> go.Figure | None:
    """The search's curves. At the k in use they show the result's own figures, not the search's estimates."""
    scan, k = suggestion.scan, findings.k
    if not scan.silhouettes:
        return None
    if k in scan.silhouettes and findings.silhouette:
        silhouettes = scan.silhouettes | {k: findings.silhouette.mean}
        scan = replace(scan, se=scan.se | {k: findings.result.se}, silhouettes=silhouettes)
    return k_curves(replace(suggestion, scan=scan), k, height)


def profile_map(findings: Findings, names: Sequence[str]) -> go.Figure | None:
    """Features by clusters; for a matrix, medoids by medoids. None where there is nothing to compare."""
    shown = _largest(findings)
    across = [names[cluster] for cluster in shown]
    measures = findings.profile.compared[:PROFILE_ROWS]
    if findings.k == 1:
        return None
    if findings.data.space.metric.is_matrix:
        medoids = findings.result.medoids[shown]
        distances = findings.data.space.distances(medoids, medoids)
        text = [[number(distance) for distance in row] for row in distances]
        return _heat_map(distances / (distances.max() or 1), text, across, across, colorscale="Blues")
    if not measures:
        return None
    text = [[measure.text(mean) for mean in measure.means[shown]] for measure in measures]
    scores = np.array([measure.scores[shown] for measure in measures])
    titles = [replace(measure, feature=item_of(measure.feature)).title for measure in measures]
    return _heat_map(scores, text, titles, across, colorscale="RdBu_r", zmin=-2.5, zmax=2.5)


def silhouette_plot(findings: Findings, names: Sequence[str], height: int = 360) -> go.Figure | None:
    """Each cluster's rows, from the best placed to the worst. None where the silhouette is not defined."""
    silhouette = findings.silhouette
    if silhouette is None:
        return None
    shown, colours = _largest(findings), cluster_colours(findings)
    # As thick as the cluster is large, but never too thin to see.
    bands = np.maximum(findings.sizes[shown] / findings.sizes[shown].sum(), 0.6 / len(shown))
    tops = np.r_[0, np.cumsum(bands + 0.1 / len(shown))[:-1]]
    figure = base_figure(max(height, 16 * len(shown)), showlegend=False)
    for cluster, top, band in zip(shown, tops, bands, strict=True):
        values = np.sort(silhouette.values[silhouette.labels == cluster])[::-1]
        values = values[
            np.linspace(0, len(values) - 1, min(len(values), SILHOUETTE_POINTS)).round().astype(int)
        ]
        figure.add_scatter(
            x=np.r_[0, np.repeat(values, 2), 0],
            y=np.repeat(np.linspace(top, top + band, len(values) + 1), 2),
            mode="none",
            fill="toself",
            fillcolor=colours[cluster],
            text=f"{plain(names[cluster])}: mean {silhouette.cluster_means[cluster]:.2f}",
            hoverinfo="text",
        )
    figure.add_vline(silhouette.mean, line={"color": NEUTRAL, "dash": "dash", "width": 1.5})
    figure.update_xaxes(
        title_text="Silhouette", range=[min(0, silhouette.values.min()) - 0.02, 1], fixedrange=True
    )
    ticks = {"tickvals": tops + bands / 2, "ticktext": [label(names[cluster]) for cluster in shown]}
    return figure.update_yaxes(**ticks, autorange="reversed", showgrid=False, fixedrange=True)


def _heat_map(
    values: np.ndarray, text: list[list[str]], down: list[str], across: list[str], **colouring: Any
) -> go.Figure:
    hover = [
        [
            f"{plain(column)}<br>{plain(row)}: {plain(cell)}"
            for column, cell in zip(across, cells, strict=True)
        ]
        for row, cells in zip(down, text, strict=True)
    ]
    figure = base_figure(int(np.clip(70 + 44 * len(down), 200, 520)))
    figure.add_heatmap(
        z=values,
        text=[[plain(cell) for cell in cells] for cells in text],
        texttemplate="%{text}" if len(across) <= CELLS_ACROSS_WITH_TEXT else None,
        hovertext=hover,
        hoverinfo="text",
        showscale=False,
        xgap=2,
        ygap=2,
        **colouring,
    )
    # Placed by position, since two clusters may be given the same name.
    width = LETTERS_ACROSS // len(across)
    heads = [_wrapped(title, width) if width >= NARROWEST_HEAD else label(title) for title in across]
    for update, titles in ((figure.update_xaxes, heads), (figure.update_yaxes, list(map(label, down)))):
        ticks = {"tickvals": list(range(len(titles))), "ticktext": titles, "ticklabeloverflow": "allow"}
        update(**ticks, showgrid=False, showline=False, fixedrange=True)
    return figure.update_xaxes(side="top").update_yaxes(autorange="reversed")


def _wrapped(title: str, width: int) -> str:
    return "<br>".join(map(plain, textwrap.wrap(title, width, max_lines=4, placeholder="…")))


def _largest(findings: Findings) -> np.ndarray:
    """All clusters, or as many of the largest as a figure can label."""
    return np.sort(np.argsort(-findings.sizes, kind="stable")[:LEGEND_LIMIT])
