"""min-SE at equal time, against the sample size p or the budget N."""

import math
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from inckpp.algorithms import ALGORITHMS
from inckpp.experiments.criteria import estimate
from inckpp.experiments.paper.protocol import OUR_MIN_SE
from inckpp.experiments.sweeps import SWEEPS
from inckpp.figures.comparison import with_bound
from inckpp.figures.style import algorithm_colour, base_figure, translucent

SWEEP_NOTE = (
    "Bands are 95% confidence intervals. A hollow marker means that one run usually took longer than the "
    "budget. Click a name in the legend to hide its line."
)
LEGEND_ON_TOP = {"orientation": "h", "yref": "container", "y": 1, "yanchor": "top"}


def sweep_figure(scores: pd.DataFrame, bound: float | None = None, y_title: str = "Best SE") -> go.Figure:
    """One sweep on one data set. `bound` is a lower bound on SE."""
    figure = base_figure(360, legend=LEGEND_ON_TOP, xaxis_title=_axis_title(scores), yaxis_title=y_title)
    return with_bound(figure.add_traces(_traces(scores, legend=True)), bound)


def sweep_family(scores: pd.DataFrame, across: int = 4) -> go.Figure:
    """One sweep, with a panel for each data set."""
    groups = list(scores.groupby("dataset", sort=False))
    across = min(across, len(groups))
    down = math.ceil(len(groups) / across)
    height = 100 + 210 * down
    titles = [str(name) for name, _ in groups]
    grid = make_subplots(
        down, across, subplot_titles=titles, vertical_spacing=62 / height, horizontal_spacing=0.22 / across
    )
    traces, rows, columns = [], [], []
    for place, (_, part) in enumerate(groups):
        for trace in _traces(part, legend=not place):
            traces.append(trace)
            rows.append(place // across + 1)
            columns.append(place % across + 1)
    figure = base_figure(height, grid.add_traces(traces, rows, columns), legend=LEGEND_ON_TOP, margin_t=70)
    figure.update_annotations(font_size=14).update_yaxes(title_text=OUR_MIN_SE, col=1)
    for number in range(len(groups) - across, len(groups)):
        figure.update_xaxes(title_text=_axis_title(scores), row=number // across + 1, col=number % across + 1)
    return figure


def _axis_title(scores: pd.DataFrame) -> str:
    return SWEEPS[scores["experiment"].iloc[0]]


def _traces(scores: pd.DataFrame, legend: bool) -> list[dict[str, Any]]:
    bands, lines = [], []
    for name, part in scores.groupby("algorithm", sort=False):
        colour, algorithm = algorithm_colour(str(name)), ALGORITHMS[str(name)]
        # From right to left: the legend copies the first marker, and the smallest budget's is often hollow.
        part = part[::-1]
        x, y = part["setting"].to_numpy(), part["min_se"].to_numpy()
        margin = np.array([estimate(row, "min_se").margin() for row in part.to_dict("records")])
        shared = {"type": "scatter", "legendgroup": name, "name": algorithm.title}
        bands.append(
            shared
            | {
                "x": np.concatenate([x, x[::-1]]),
                "y": np.concatenate([y + margin, np.maximum(y - margin, 0)[::-1]]),
                "mode": "none",
                "fill": "toself",
                "fillcolor": translucent(colour, 0.13),
                "hoverinfo": "skip",
                "showlegend": False,
            }
        )
        lines.append(
            shared
            | {
                "x": x,
                "y": y,
                "mode": "lines+markers",
                "line": {"color": colour, "width": 2, "dash": "solid" if algorithm.uses_sample else "dot"},
                "marker": {
                    "size": 6,
                    "symbol": ["circle-open" if late > 0.5 else "circle" for late in part["over_budget"]],
                },
                "customdata": part["repeats"].tolist(),
                "hovertemplate": "SE %{y:.6g} at %{x}, from %{customdata:.1f} runs",
                "showlegend": legend,
            }
        )
    return bands + lines
