"""Figures along INCKM's stretch factor λ."""

from collections.abc import Mapping, Sequence

import numpy as np
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from inckpp.algorithms import PAPER_STRETCHES
from inckpp.experiments.stretch.failure_map import MAP_STRETCHES, RATIOS, FailureMap, entry_stretch
from inckpp.experiments.stretch.sweep import STRETCH_STEP, StretchSweep
from inckpp.figures.comparison import with_bound
from inckpp.figures.style import NEUTRAL, algorithm_colour, base_figure, plain, translucent
from inckpp.wording import percent

INCKM, INCKPP = algorithm_colour("inckm"), algorithm_colour("inckpp")
MEASURES = {
    "found": "Classes found",
    "accuracy": "Accuracy, averaged over classes",
    "se": "SE (lower is better)",
}
# The legend and the label of the advised range stand above the plot, one over the other.
LEGEND = {"orientation": "h", "x": 0, "y": 1, "yref": "container", "yanchor": "top"}
MARGIN = {"t": 64}
STRETCH_TITLE = "Stretch factor λ"


def stretch_figure(
    found: StretchSweep, measures: Sequence[str], cursor: float, stacked: bool, bound: float | None = None
) -> go.Figure:
    """INCKM's `MEASURES` against λ, a panel for each, over the band of INCKPP's seeds."""
    rows, columns = (len(measures), 1) if stacked else (1, len(measures))
    panels = make_subplots(rows, columns, horizontal_spacing=0.08, vertical_spacing=0.11)
    figure = base_figure(100 + 250 * rows, panels, legend=LEGEND | {"traceorder": "reversed"}, margin=MARGIN)
    ends = [found.stretches[0], found.stretches[-1]]
    for number, measure in enumerate(measures, 1):
        axis = str(number) if number > 1 else ""
        shared = {"xaxis": f"x{axis}", "yaxis": f"y{axis}", "showlegend": number == 1, "meta": measure}
        values = [getattr(outcome, measure) for outcome in found.inckpp]
        lowest, low, median, high, highest = np.percentile(values, [0, 25, 50, 75, 100], method="nearest")
        for name, bottom, top, alpha in (
            ("all seeds", lowest, highest, 0.12),
            ("middle half", low, high, 0.25),
        ):
            band = {
                "mode": "none",
                "fill": "toself",
                "fillcolor": translucent(INCKPP, alpha),
                "hoverinfo": "skip",
            }
            figure.add_scatter(
                x=[*ends, *ends[::-1]], y=[bottom, bottom, top, top], name=name, **band, **shared
            )
        figure.add_scatter(
            x=ends,
            y=[median] * 2,
            name="INCKPP: median",
            mode="lines",
            line={"color": INCKPP},
            hoverinfo="y",
            **shared,
        )
        figure.add_scatter(
            x=found.stretches,
            y=[getattr(outcome, measure) for outcome in found.inckm],
            name="INCKM",
            mode="lines",
            line={"color": INCKM, "width": 3, "shape": "hvh"},
            hovertemplate="λ = %{x}: %{y}<extra></extra>",
            **shared,
        )
        ticks = {
            "found": {"rangemode": "tozero", "dtick": np.ceil(max(highest, 1) / 8)},
            "accuracy": {"tickformat": ".0%"},
        }
        figure.layout[f"xaxis{axis}"].update(title={"text": STRETCH_TITLE, "standoff": 4}, range=ends)
        figure.layout[f"yaxis{axis}"].update(
            title={"text": MEASURES[measure], "standoff": 4}, **ticks.get(measure, {})
        )
        _mark_stretches(figure, cursor, axis)
        if measure == "se":
            with_bound(figure, bound, row=number if stacked else 1, col=1 if stacked else number)
    # A click on the legend would hide a line in the first panel alone.
    return figure.update_layout(legend={"itemclick": False, "itemdoubleclick": False})


def windows_figure(sweeps: Mapping[str, StretchSweep], cursor: float) -> go.Figure:
    """For each set, where INCKM is right, and beside it how often INCKPP is."""
    names = [plain(name) for name in sweeps]
    figure = _with_side_panel(280)
    windows = [
        (name, *window)
        for name, found in zip(names, sweeps.values(), strict=True)
        for window in found.windows()
    ]
    figure.add_bar(
        y=[name for name, _, _ in windows],
        base=[first - STRETCH_STEP / 2 for _, first, _ in windows],
        x=[last - first + STRETCH_STEP for _, first, last in windows],
        hovertext=[f"{first:g} to {last:g}" for _, first, last in windows],
        hoverinfo="text",
        orientation="h",
        marker_color=INCKM,
        name="INCKM is right",
    )
    rates = [found.success() for found in sweeps.values()]
    _add_rates(figure, names, rates, [percent(rate) for rate in rates])
    stretches = next(iter(sweeps.values())).stretches
    figure.update_layout(xaxis_range=[stretches[0], stretches[-1]], barmode="overlay", bargap=0.35)
    figure.update_yaxes(type="category", categoryorder="array", categoryarray=names[::-1])
    _mark_stretches(figure, cursor)
    return figure


def failure_figure(found: FailureMap, cursor: float) -> go.Figure:
    figure = _with_side_panel(460)
    figure.add_heatmap(
        x=MAP_STRETCHES,
        y=RATIOS,
        z=found.inckm.tolist(),
        zmin=0,
        zmax=1,
        colorscale=[[0, translucent(INCKM, 0.03)], [0.5, translucent(INCKM, 0.3)], [1, INCKM]],
        showscale=False,
        showlegend=True,
        xgap=1,
        ygap=1,
        name="INCKM is right",
        hovertemplate="λ = %{x}, r = %{y}: right on %{z:.0%} of the sets<extra></extra>",
    )
    ratios = np.linspace(RATIOS[0] - 0.7, RATIOS[-1] + 1, 80)
    curve = {"color": "#c0392b", "width": 3}
    figure.add_scatter(
        x=entry_stretch(ratios).tolist(),
        y=ratios.tolist(),
        name="λ = √(1 + r)",
        mode="lines",
        line=curve,
        hoverinfo="skip",
    )
    _add_rates(figure, list(RATIOS), found.inckpp.tolist(), [percent(rate) for rate in found.inckpp])
    figure.update_layout(
        xaxis={
            "range": [MAP_STRETCHES[0] - STRETCH_STEP, MAP_STRETCHES[-1] + STRETCH_STEP],
            "showgrid": False,
        },
        yaxis={"title": "Imbalance ratio r", "range": [RATIOS[0] - 1, RATIOS[-1] + 1], "showgrid": False},
    )
    _mark_stretches(figure, cursor)
    return figure


def _with_side_panel(height: int) -> go.Figure:
    panels = make_subplots(1, 2, shared_yaxes=True, column_widths=[0.8, 0.2], horizontal_spacing=0.03)
    side = {"range": [0, 1], "showticklabels": False, "showgrid": False, "title": "INCKPP"}
    return base_figure(height, panels, legend=LEGEND, margin=MARGIN, xaxis_title=STRETCH_TITLE, xaxis2=side)


def _add_rates(figure: go.Figure, rows: list[str] | list[int], rates: list[float], labels: list[str]) -> None:
    bars = go.Bar(
        y=rows,
        x=rates,
        text=labels,
        textfont={"size": 12},
        constraintext="none",
        orientation="h",
        marker_color=INCKPP,
        name="One INCKPP run is right",
        hoverinfo="skip",
    )
    figure.add_trace(bars, row=1, col=2)


def _mark_stretches(figure: go.Figure, cursor: float, axis: str = "") -> None:
    """Shade the advised range and draw the current λ. A drag must scroll a phone's page, not zoom."""
    whole_height = {"xref": f"x{axis}", "yref": f"y{axis} domain", "y0": 0, "y1": 1}
    figure.add_shape(
        type="rect",
        x0=PAPER_STRETCHES[0],
        x1=PAPER_STRETCHES[-1],
        fillcolor=translucent(NEUTRAL, 0.16),
        line_width=0,
        layer="below",
        label={"text": "advised", "textposition": "top center", "yanchor": "bottom", "font": {"size": 12}},
        **whole_height,
    )
    line = {"color": NEUTRAL, "width": 2, "dash": "dash"}
    figure.add_shape(type="line", name="cursor", x0=cursor, x1=cursor, line=line, **whole_height)
    figure.update_layout(dragmode=False)
