"""The scores of a comparison against k."""

import math
from collections.abc import Sequence
from itertools import cycle

import pandas as pd
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from inckpp.algorithms import DEFAULT_ALGORITHM
from inckpp.experiments.plan import Plan
from inckpp.experiments.scores import SCORES, SUMS
from inckpp.experiments.study import Study
from inckpp.figures.style import PALETTE, algorithm_colour, base_figure, plain

ROW_HEIGHT = 215
LEGEND_HEIGHT = 60
MOST_TICKS = 12
COLOURS = {
    **{name: algorithm_colour(name) for name in ("inckpp", "inckm", DEFAULT_ALGORITHM, "fkm")},
    **dict(zip(("kmeans", "ward", "pam"), PALETTE[4:], strict=False)),
}
CURVES_NOTE = (
    "A ring marks each algorithm's best k, or the elbow of a sum, which falls with every further cluster."
)


def entry_colours(plan: Plan) -> dict[str, str]:
    """The commonest algorithms have fixed colours. The rest take the first that are free."""
    names = {entry.kind: name for name, entry in plan.entries.items() if not entry.is_own}
    colours = {name: COLOURS[kind] for kind, name in names.items() if kind in COLOURS}
    free = cycle([colour for colour in PALETTE if colour not in colours.values()])
    return {name: colours.get(name) or next(free) for name in plan.algorithms}


def axis_title(score: str) -> str:
    return f"{SCORES[score].title} ({'higher' if SCORES[score].higher_is_better else 'lower'} is better)"


def chosen_k(study: Study, data: str, algorithm: str, score: str) -> int | None:
    """The best k by an index, or the elbow of a sum."""
    best, column = study.best_k, f"{score}_elbow" if score in SUMS else score
    ks = best[(best["data"] == data) & (best["algorithm"] == algorithm)].get(column, pd.Series()).dropna()
    return int(ks.iloc[0]) if len(ks) else None


def curves_figure(study: Study, panels: Sequence[tuple[str, str]], across: int = 3) -> go.Figure:
    """A panel for each pair of a data set and a score."""
    across = min(across, len(panels))
    down = math.ceil(len(panels) / across)
    height = LEGEND_HEIGHT + ROW_HEIGHT * down
    several = len({data for data, _ in panels}) > 1
    titles = [
        f"{plain(data)}: {SCORES[score].title}" if several else axis_title(score) for data, score in panels
    ]
    grid = make_subplots(
        down, across, subplot_titles=titles, vertical_spacing=80 / height, horizontal_spacing=0.18 / across
    )
    colours, in_legend = entry_colours(study.plan), set()
    traces, rows, columns = [], [], []
    for place, (data, score) in enumerate(panels):
        for name, curve in study.curves(data, score).items():
            ringed = curve.index == chosen_k(study, data, str(name), score)
            marker = {
                "size": [14 if ring else 5 for ring in ringed],
                "symbol": ["circle-open-dot" if ring else "circle" for ring in ringed],
                "opacity": 1,
                "line": {"width": [2 if ring else 0 for ring in ringed]},
            }
            traces.append(
                {
                    "type": "scatter",
                    "x": curve.index.tolist(),
                    "y": curve.tolist(),
                    "name": plain(study.plan.entries[str(name)].title),
                    "legendgroup": name,
                    "showlegend": name not in in_legend,
                    "mode": "lines+markers",
                    "line": {"color": colours[str(name)], "width": 2},
                    "marker": marker,
                    "hovertemplate": "%{y:.5g} at k = %{x}",
                }
            )
            in_legend.add(name)
            rows.append(place // across + 1)
            columns.append(place % across + 1)
    legend = {"orientation": "h", "yref": "container", "y": 1, "yanchor": "top", "itemsizing": "trace"}
    figure = base_figure(
        height, grid.add_traces(traces, rows, columns), legend=legend, margin_t=LEGEND_HEIGHT
    )
    ks = [k for _, k in study.comparisons]
    step = math.ceil((max(ks) - min(ks) + 1) / MOST_TICKS)
    return figure.update_annotations(font_size=13).update_xaxes(title_text="k", title_standoff=2, dtick=step)
