"""The main picture of a clustering: its rows as dots on a map, or as lines if they are series."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import repeat
from operator import add
from typing import Any, NamedTuple

import numpy as np
import plotly.graph_objects as go

from inckpp.analysis.headers import item_of
from inckpp.analysis.projection import DRAW_LIMIT, Projection, arrows, rows_to_draw, sample_note
from inckpp.analysis.result import Findings
from inckpp.figures.arrows import add_arrows
from inckpp.figures.colouring import Colouring, cluster_colours
from inckpp.figures.labels import LONGEST_LABEL, label, label_sides
from inckpp.figures.scatter import LEGEND_LIMIT, MARKED, cluster_traces, map_axes, on_axes
from inckpp.figures.style import INK, NEUTRAL, base_figure, plain, translucent
from inckpp.wording import shortened

HOVER_FEATURES = 6
ARROW_CANDIDATES = 30
ROWS_LABELLED = 60
# A sample shows the shapes as well with fewer dots, and every dot slows each answer of the page.
SAMPLED_DOTS = 3_000
# More lines than this are a blur, and more corners than this are slow to draw.
MOST_LINES, MOST_CORNERS = 400, 25_000
TICKS = 8
LONGEST_KEY = 48  # letters in an entry of the legend


class Picture(NamedTuple):
    figure: go.Figure
    note: str


@dataclass(frozen=True)
class Focus:
    """What stands out: a cluster, and a row followed by its nearest rows."""

    cluster: int | None = None
    rows: tuple[int, ...] = ()


def dot_map(
    findings: Findings,
    projection: Projection,
    colouring: Colouring,
    keep: Sequence[int],
    typed: Mapping[int, str],
) -> Picture:
    """Each dot's `customdata` is its row, and a trace's dots are sorted by cluster. `keep` is drawn."""
    labels, medoids = findings.result.labels, findings.result.medoids
    spots, flat = on_axes(projection), projection.coordinates.shape[1] == 2
    limit = DRAW_LIMIT if len(labels) <= DRAW_LIMIT else SAMPLED_DOTS
    rows = rows_to_draw(labels, [*medoids, *keep], limit) if projection.rows is None else projection.rows
    shown = rows[np.isfinite(spots[rows]).all(axis=1)]
    shown = shown[np.argsort(labels[shown], kind="stable")]
    features = findings.telling_features[:HOVER_FEATURES]
    traces = cluster_traces(
        projection,
        colouring.groups,
        medoids,
        rows=shown,
        colours=colouring.colours,
        names=[shortened(name, LONGEST_KEY) for name in colouring.names],
        hover=lambda members: _hover(findings, members, features),
    )
    named = _names(findings, typed, shown[:0], shown if len(labels) <= ROWS_LABELLED else shown[:0])
    named = {row: text for row, text in named.items() if np.isfinite(spots[row]).all()}
    if named:
        places, names = spots[list(named)], list(named.values())
        sides: Sequence[str | None] = ["top center"] * len(names)
        if flat:
            sides = label_sides(places, names, spots[rows], projection.to_scale)
        for is_bold in (True, False):
            kept = [at for at, side in enumerate(sides) if side and names[at][1] == is_bold]
            trace = _name_trace(places[kept], [names[at] for at in kept], [sides[at] for at in kept])
            # The rows' names go under the dots, so that they hide none.
            traces.insert(len(traces) if is_bold else 0, trace)

    figure = base_figure(figure=go.Figure([trace for trace in traces if len(trace["x"])]))
    map_axes(figure, projection)
    candidates = findings.telling_features[:ARROW_CANDIDATES]
    if findings.data.shape == "table" and (drawn := arrows(findings.data, projection, candidates)):
        add_arrows(figure, drawn, spots[rows], spots[medoids])
    if flat and (projection.mixes_columns or projection.rows is not None):
        bare = {"showticklabels": False, "showgrid": False, "title_text": None}
        figure.update_layout(xaxis=bare, yaxis=bare, plot_bgcolor=translucent(NEUTRAL, 0.06))
    elif findings.data.shape == "places" or projection.x_unit != 1:
        figure.update_xaxes(showgrid=True)
    notes = [
        "A diamond is a medoid: the real row at the centre of its cluster.",
        projection.note,
        "An arrow points to where its column is high." if figure.layout.annotations else "",
        sample_note(len(rows), len(labels)),
    ]
    return Picture(figure, " ".join(filter(None, notes)))


def line_chart(findings: Findings, colouring: Colouring, focus: Focus, typed: Mapping[int, str]) -> Picture:
    """A line for each row, across its columns in their own unit."""
    labels, medoids, features = findings.result.labels, findings.result.medoids, findings.data.features
    values = findings.data.values
    rows = rows_to_draw(labels, medoids, max(20, min(MOST_LINES, MOST_CORNERS // len(features))))

    def lines(members: np.ndarray, name: str, colour: str, width: float, **look: Any) -> dict[str, Any]:
        # A blank after each row breaks the line, so that one trace holds many.
        heights = np.pad(values.iloc[members].to_numpy(dtype=float), [(0, 0), (0, 1)], constant_values=np.nan)
        return {
            "type": "scatter",
            "mode": "lines",
            "name": name,
            "showlegend": False,
            "x": np.tile(np.arange(heights.shape[1], dtype=np.int32), len(members)),
            "y": heights.ravel(),
            "line": {"color": colour, "width": width},
            "hovertext": np.repeat(_hover(findings, members, ()), heights.shape[1]),
            "hovertemplate": "%{hovertext}: %{y}<extra></extra>",
            **look,
        }

    shown, faded = _in_focus(labels, rows, focus)
    traces = [lines(faded, "Other rows", translucent(NEUTRAL, 0.13), 1)]
    alpha = float(np.clip(2.5 / np.sqrt(len(shown)), 0.13, 0.5))
    for group in np.unique(colouring.groups[shown]):
        members, name = shown[colouring.groups[shown] == group], label(colouring.names[group], LONGEST_KEY)
        traces.append(lines(members, name, translucent(colouring.colours[group], alpha), 1, legendgroup=name))
        key = {"line": {"color": colouring.colours[group], "width": 3}, "legendgroup": name}
        traces.append({"mode": "lines", "name": name, "x": [None], "y": [None], **key})
    bold = _in_focus(labels, medoids, focus)[0]
    colours = cluster_colours(findings) if not colouring.title else [NEUTRAL] * findings.k
    traces.append(lines(bold, "Outlines", INK, 5.5))
    traces += [lines(np.array([row]), "Medoid", colours[labels[row]], 3.5) for row in bold]
    found = np.array(focus.rows[:1], dtype=int)
    traces.append(lines(found, "Found", MARKED, 3))
    named = {
        row: text for row, text in _names(findings, typed, found, found).items() if row in (*bold, *found)
    }
    heights = values.iloc[list(named)].to_numpy(dtype=float)
    peaks = np.nanargmax(heights, axis=1)
    places = np.column_stack([peaks, heights[np.arange(len(peaks)), peaks]])
    drawn = values.iloc[rows].to_numpy(dtype=float)
    extent = np.array([[0, np.nanmin(drawn)], [len(features) - 1, np.nanmax(drawn)]])
    sides = label_sides(places, list(named.values()), extent, False)
    traces.append(_name_trace(places, list(named.values()), sides))

    figure = base_figure(figure=go.Figure([trace for trace in traces if len(trace["x"])]))
    ticks = list(range(0, len(features), -(-len(features) // TICKS)))
    figure.update_xaxes(
        tickvals=ticks, ticktext=[label(features[tick]) for tick in ticks], range=[0, len(features) - 1]
    )
    note = "Each line is a row. A bold one is a medoid: the real row at the centre of its cluster."
    return Picture(figure, f"{note} {sample_note(len(rows), len(labels))}".strip())


def _in_focus(labels: np.ndarray, rows: np.ndarray, focus: Focus) -> tuple[np.ndarray, np.ndarray]:
    inside = np.full(len(rows), True) if focus.cluster is None else labels[rows] == focus.cluster
    return rows[inside], rows[~inside]


def _hover(findings: Findings, rows: np.ndarray, features: Sequence[str]) -> np.ndarray:
    """An array, since Plotly would check and copy the items of a list one by one."""
    titles = [f"<b>{plain(title)}</b>" for title in findings.row_titles(rows)]
    headers = [f"\0{shortened(item_of(feature), LONGEST_LABEL)}: " for feature in features]
    cells = (
        zip(*(findings.cells(rows, feature) for feature in features), strict=True) if features else repeat(())
    )
    lines = (plain("".join(map(add, headers, row))).replace("\0", "<br>") for row in cells)
    return np.array(list(map(add, titles, lines)), dtype=object)


def _names(
    findings: Findings, typed: Mapping[int, str], found: np.ndarray, shown: np.ndarray
) -> dict[int, tuple[str, bool]]:
    """By row, a text and whether it is bold. A medoid has its cluster's number, as a key besides colour."""
    medoids, names = findings.result.medoids, findings.row_names(findings.result.medoids)
    texts = [f"{number} · {name}" for number, name in enumerate(names)]
    if not names and findings.k <= LEGEND_LIMIT:
        texts = [str(number) for number in range(findings.k)]
    named = {row: (text, True) for row, text in zip(medoids.tolist(), texts, strict=False)}
    named |= {
        row: (shortened(f"{n} · {typed[n]}", LONGEST_KEY), True)
        for n, row in enumerate(medoids.tolist())
        if n in typed
    }
    for rows, bold in ((found, True), (shown, False)):
        titles = findings.row_names(rows) or (findings.row_titles(rows) if bold else [])
        named |= {
            row: (title, bold) for row, title in zip(rows.tolist(), titles, strict=False) if row not in named
        }
    return named


def _name_trace(places: np.ndarray, names: list[tuple[str, bool]], sides: Any) -> dict[str, Any]:
    flat = places.shape[1] == 2
    font = {"size": [12 if bold else 10 for _, bold in names]}
    return {
        "type": "scatter" if flat else "scatter3d",
        "mode": "markers+text",
        "name": "Names",
        # An unseen marker keeps the text off the point's own.
        "marker": {
            "size": [14 if bold else 6 for _, bold in names],
            "color": "rgba(0,0,0,0)",
            "line": {"width": 0},
        },
        "text": [f"<b>{label(text, LONGEST_KEY)}</b>" if bold else label(text) for text, bold in names],
        "textposition": sides,
        "textfont": {**font, "shadow": "auto"} if flat else font,
        "hoverinfo": "skip",
        "showlegend": False,
        **({"cliponaxis": False} if flat else {}),
        **dict(zip("xyz", places.T, strict=False)),
    }
