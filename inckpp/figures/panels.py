"""Several clusterings of the same data side by side, with matched colours and one zoom."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from inckpp.analysis.agreement import class_scores
from inckpp.analysis.projection import DRAW_LIMIT, Projection, rows_to_draw
from inckpp.experiments.entries import Solution
from inckpp.experiments.runner import Problem
from inckpp.experiments.scores import total_distance
from inckpp.figures.scatter import cluster_traces, map_axes
from inckpp.figures.style import INK, NEUTRAL, base_figure, cluster_colour, match_colours, plain, translucent

TITLE_HEIGHT = 50


@dataclass(frozen=True)
class Panel:
    title: str
    note: str
    result: Solution
    marked: np.ndarray | None = None


def compared_panels(
    problem: Problem,
    results: Mapping[str, Solution],
    reference: str | None = None,
    pulse: Callable[[], object] | None = None,
) -> list[Panel]:
    """A panel for each result, under its title. Points that the `reference` places otherwise are marked."""
    panels = []
    for name, result in results.items():
        total = total_distance(problem.space, result.labels, pulse)
        notes, marked = [f"total {total:.5g}"], None
        if reference not in (None, name):
            marked = disagreement(result.labels, results[str(reference)].labels)
            notes.append(f"{marked.sum():,} marked")
        elif problem.classes is not None:
            found = class_scores(result.labels, problem.classes)["classes_found"]
            notes.insert(0, f"{found:,} of {problem.class_count:,} classes")
        panels.append(Panel(plain(name), " · ".join(notes), result, marked))
    return panels


def disagreement(labels: np.ndarray, reference: np.ndarray) -> np.ndarray:
    """The points that two clusterings place differently, once their clusters are paired as well as can be."""
    return np.asarray(match_colours(labels, reference)[labels] != reference)


def panel_rows(panels: Sequence[Panel]) -> np.ndarray:
    """The same points for every panel. A cluster that any one of them finds is kept."""
    cells = np.zeros(len(panels[0].result.labels), dtype=np.int64)
    for panel in panels:
        labels = panel.result.labels
        _, cells = np.unique(cells * (labels.max() + 1) + labels, return_inverse=True)
    medoids = np.concatenate([panel.result.medoids for panel in panels])
    return rows_to_draw(cells, medoids, min(DRAW_LIMIT, 2 * DRAW_LIMIT // len(panels)))


def panel_figure(
    projection: Projection,
    panels: Sequence[Panel],
    classes: np.ndarray | None,
    *,
    most_across: int = 4,
    row_height: int = 250,
    hover: Callable[[np.ndarray], list[str]] | None = None,
) -> go.Figure:
    """One figure, so that the panels zoom together."""
    down = math.ceil(len(panels) / most_across)
    across = math.ceil(len(panels) / down)
    height = down * row_height
    grid = make_subplots(
        down,
        across,
        subplot_titles=[f"<b>{panel.title}</b><br>{panel.note}" for panel in panels],
        horizontal_spacing=0.015,
        vertical_spacing=TITLE_HEIGHT / (height - TITLE_HEIGHT),
    )
    # The best result takes the classes' colours, as on other pages, and the rest follow it.
    best = min((panel.result for panel in panels), key=lambda result: (math.isnan(result.se), result.se))
    reference = match_colours(best.labels, classes)[best.labels]
    rows = panel_rows(panels)
    for place, panel in enumerate(panels):
        labels = panel.result.labels
        colours = match_colours(labels, reference)
        traces = cluster_traces(
            projection,
            labels,
            panel.result.medoids,
            rows=rows,
            colours=None if colours is None else [cluster_colour(number) for number in colours],
            marked=panel.marked,
            hover=hover,
            legend=False,
        )
        if not len(panel.result.medoids):
            traces.append(_centres(projection, labels, colours))
        grid.add_traces(traces, rows=place // across + 1, cols=place % across + 1)
    figure = base_figure(height, grid, margin={"l": 2, "r": 2, "t": TITLE_HEIGHT - 4, "b": 4, "pad": 0})
    # Across the top, the toolbar would hide the last title.
    figure.update_annotations(font_size=13, yshift=3).update_layout(modebar_orientation="v")
    map_axes(figure, projection)
    bare = {"title_text": None, "showticklabels": False, "showgrid": False}
    figure.update_xaxes(**bare).update_yaxes(**bare).update_layout(plot_bgcolor=translucent(NEUTRAL, 0.08))
    for number in range(2, len(panels) + 1):
        # Plotly ignores `matches` on an axis that also has its own scale anchor.
        figure.layout[f"xaxis{number}"].update(matches="x")
        figure.layout[f"yaxis{number}"].update(matches="y", scaleanchor=None, scaleratio=None)
    return figure


def _centres(projection: Projection, labels: np.ndarray, colours: np.ndarray) -> go.Scatter:
    """The means of clusters that have no medoids, as crosses: they are not points of the data."""
    means = pd.DataFrame(projection.coordinates).groupby(labels).mean()
    paint = [cluster_colour(colours[label]) for label in means.index]
    marker = {"symbol": "x", "size": 13, "color": paint, "line": {"color": INK, "width": 1.5}}
    return go.Scatter(
        x=means[0],
        y=means[1],
        mode="markers",
        marker=marker,
        name="Centres",
        showlegend=False,
        hoverinfo="name",
    )
