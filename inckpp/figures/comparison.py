"""How the runs of a comparison are spread, and how fast restarting pays."""

import numpy as np
import plotly.graph_objects as go

from inckpp.experiments.comparison import Comparison
from inckpp.experiments.curves import best_so_far
from inckpp.figures.curves import entry_colours
from inckpp.figures.style import NEUTRAL, base_figure, plain, translucent

MOST_DOTS = 300
HEIGHT = 320
# An axis reaches at least this far above the lower bound, or a gap of 0.001% would fill the figure.
LEAST_SPAN = 0.005


def with_bound(figure: go.Figure, bound: float | None, axis: str = "y", **panel: int) -> go.Figure:
    """Draw a lower bound across the axis that shows SE. `panel` is a subplot's `row` and `col`."""
    if bound:
        add, place = (figure.add_vline, "top") if axis == "x" else (figure.add_hline, "bottom right")
        line = {"color": NEUTRAL, "width": 1.5, "dash": "dash"}
        add(bound, line=line, annotation_text="Lower bound", annotation_position=place, **panel)
        span = [bound * (1 - LEAST_SPAN / 10), bound * (1 + LEAST_SPAN)]
        update = figure.update_xaxes if axis == "x" else figure.update_yaxes
        update(autorangeoptions_include=span, **panel)
    return figure


def distribution_figure(comparison: Comparison, bound: float | None = None) -> go.Figure:
    """Boxes, and a dot for each run: SE often falls on a few values, which a box alone hides."""
    figure = base_figure(HEIGHT, showlegend=False, xaxis_title="SE of one run", yaxis_autorange="reversed")
    plan, colours = comparison.plan, entry_colours(comparison.plan)
    for name in plan.with_medoids:
        se, colour = comparison.counted(name)["se"].to_numpy(), colours[name]
        figure.add_box(
            x=se if len(se) <= MOST_DOTS else np.quantile(se, np.linspace(0, 1, MOST_DOTS), method="nearest"),
            name=plain(plan.entries[name].title),
            boxpoints="all",
            pointpos=0,
            jitter=0.7,
            marker={"color": colour, "size": 5, "opacity": 0.6},
            line={"color": colour, "width": 1.5},
            fillcolor=translucent(colour, 0.12),
            hoveron="points",
            hovertemplate="SE %{x:.6g}",
        )
    return with_bound(figure, bound, "x")


def restart_figure(comparison: Comparison, bound: float | None = None) -> go.Figure:
    figure = base_figure(
        HEIGHT,
        xaxis={"title": "Time spent (ms)", "type": "log", "dtick": "D2", "minorloglabels": "complete"},
        yaxis_title="Best SE so far",
        legend={"orientation": "h", "y": 1, "yanchor": "bottom"},
    )
    plan, colours = comparison.plan, entry_colours(comparison.plan)
    for name in plan.with_medoids:
        runs = comparison.counted(name)
        if not plan.entries[name].is_random:
            runs = runs[["se", "seconds"]].mean().to_frame().T
        seconds, se = best_so_far(runs)
        figure.add_scatter(
            x=1000 * seconds,
            y=se,
            name=plain(plan.entries[name].title),
            mode="lines+markers",
            line_color=colours[name],
            marker={"size": [9] + [0] * (len(se) - 1), "opacity": 1, "line_width": 0},
            hovertemplate="SE %{y:.6g} after %{x:.3g} ms",
        )
    return with_bound(figure, bound)
