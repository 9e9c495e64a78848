"""The map of a clustering: points in their cluster's colour, medoids as diamonds.

No flat picture uses WebGL, which some browsers lack and all ration. Large data is sampled by `rows_to_draw`.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from inckpp.analysis.projection import Projection, rows_to_draw
from inckpp.figures.style import GRID, INK, NEUTRAL, base_figure, cluster_colour, plain

Rows = Sequence[int] | np.ndarray

# Past this many clusters a legend helps nobody, and a trace for each is slow.
LEGEND_LIMIT = 40
SOLID_SHRINK = 0.6  # Plotly draws the markers of a 3-D plot larger
MARKED = "#e5484d"


def cluster_scatter(
    projection: Projection,
    labels: np.ndarray | None = None,
    medoids: Rows = (),
    *,
    height: int = 480,
    **options: Any,
) -> go.Figure:
    """A whole 2-D or 3-D figure. The options are those of `cluster_traces`."""
    figure = base_figure(height)
    figure.add_traces(cluster_traces(projection, labels, medoids, **options))
    map_axes(figure, projection)
    return figure


def cluster_traces(
    projection: Projection,
    labels: np.ndarray | None = None,
    medoids: Rows = (),
    *,
    rows: np.ndarray | None = None,
    colours: Sequence[str] | None = None,
    names: Sequence[str] | None = None,
    hover: Callable[[np.ndarray], np.ndarray | list[str]] | None = None,
    marked: np.ndarray | None = None,
    legend: bool = True,
) -> list[dict[str, Any]]:
    """The traces of any map. Each point's `customdata` is its row number.

    `labels` are the groups that are coloured, and `colours` and `names` have an entry for each. Without them
    all points are grey. `rows` are the points to draw, in order. `hover` gives the escaped text of some rows,
    and the points in the mask `marked` get a ring.
    """
    spots = on_axes(projection)
    groups = np.zeros(len(spots), dtype=int) if labels is None else labels
    medoids = np.asarray(medoids, dtype=int)
    rows = rows_to_draw(groups, medoids) if rows is None else rows
    count = int(groups.max()) + 1
    paints = [NEUTRAL] if labels is None else colours or [cluster_colour(group) for group in range(count)]
    titles = [f"Cluster {group}" for group in range(count)] if names is None else list(map(plain, names))
    shrink = 1 if spots.shape[1] == 2 else SOLID_SHRINK
    size, precision = dot_size(len(rows)) * shrink, _precision(spots)

    def trace(
        members: np.ndarray, name: str, marker: dict[str, Any], is_listed: bool = False
    ) -> dict[str, Any]:
        on_hover = {"hovertemplate": f"%{{x:.3g}}, %{{y:.3g}}<extra>{name}</extra>"}
        return {
            "type": "scatter" if spots.shape[1] == 2 else "scatter3d",
            "mode": "markers",
            "name": name,
            "showlegend": legend and is_listed,
            "marker": marker,
            "customdata": members.tolist(),
            **({"hovertext": hover(members), "hoverinfo": "text"} if hover else on_hover),
            **dict(zip("xyz", spots[members].T.astype(precision), strict=False)),
        }

    dots = {"size": size, "opacity": 0.75}
    if labels is None:
        traces = [trace(rows, "", {**dots, "color": NEUTRAL})]
    elif count > LEGEND_LIMIT:
        traces = [trace(rows, "", {**dots, "color": [paints[group] for group in groups[rows]]})]
    else:
        traces = [
            trace(
                rows[groups[rows] == group], titles[group], {**dots, "color": paints[group]}, is_listed=True
            )
            for group in range(count)
        ]
    if marked is not None:
        traces.append(
            trace(rows[marked[rows]], "Marked", {"symbol": "circle-open", "size": size + 5, "color": MARKED})
        )
    if len(medoids):
        diamonds = {
            "symbol": "diamond",
            "size": (14 if len(medoids) <= LEGEND_LIMIT else 8) * shrink,
            "color": [paints[group] for group in groups[medoids]],
            "line": {"color": INK, "width": 2},
        }
        traces.append(trace(medoids, "Medoids", diamonds))
    return traces


def on_axes(projection: Projection) -> np.ndarray:
    """The coordinates in the units of the axes."""
    coordinates = projection.coordinates
    return coordinates if projection.x_unit == 1 else coordinates / [projection.x_unit, 1]


def dot_size(count: int) -> float:
    return float(np.clip(13 - 2.3 * np.log10(count), 3.5, 9))


def map_axes(figure: go.Figure, projection: Projection) -> None:
    """Title the axes of every panel and, where the map is geometric, give them equal scales."""
    titles = [plain(title) for title in projection.axis_titles]
    if len(titles) == 3:
        axes = {
            f"{axis}axis": {"title": title, "gridcolor": GRID, "showbackground": False}
            for axis, title in zip("xyz", titles, strict=True)
        }
        figure.update_layout(scene={**axes, "aspectmode": "data" if projection.to_scale else "cube"})
        return
    figure.update_xaxes(title_text=titles[0])
    figure.update_yaxes(title_text=titles[1])
    if projection.to_scale:
        figure.for_each_yaxis(
            lambda axis: axis.update(scaleanchor=axis.anchor or "x", scaleratio=1 / projection.x_unit)
        )


def _precision(spots: np.ndarray) -> type:
    """Half the bytes, unless a small spread lies about a large offset."""
    sample = np.nan_to_num(spots[:1000])
    return np.float32 if (np.ptp(sample, axis=0) > np.abs(sample).max(axis=0) / 100).all() else np.float64
