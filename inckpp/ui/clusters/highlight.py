"""Make a cluster or a row stand out on a map, by CSS alone.

To draw 5,000 dots again would take the browser a second, and would lose the visitor's zoom.
"""

import numpy as np
import plotly.graph_objects as go

from inckpp.analysis.projection import Projection
from inckpp.analysis.result import Findings
from inckpp.figures.result_map import Focus
from inckpp.figures.scatter import MARKED
from inckpp.figures.style import NEUTRAL

# A row that is not drawn is marked at another's dot if that is within this share of the map's width.
SAME_SPOT = 0.015
FADED = f"fill: {NEUTRAL} !important; fill-opacity: 0.2 !important"
PALE = "fill-opacity: 0.3 !important"
FADED_TRACE, PALE_TRACE = "filter: grayscale(1); opacity: 0.25 !important", "opacity: 0.45 !important"
# A browser that cannot set a path by CSS keeps the dot's size, and gives it the rim.
RING = (
    'd: path("M{r},0A{r},{r} 0 1,1 0,-{r}A{r},{r} 0 0,1 {r},0Z"); fill: {colour} !important; '
    "fill-opacity: 0.35 !important; stroke: {colour} !important; stroke-width: {width}px !important"
)


def drawn_rows(figure: go.Figure) -> dict[int, np.ndarray]:
    """By the position of each trace of dots, its rows. They are sorted by cluster."""
    traces = enumerate(figure.data, 1)
    return {
        place: np.array(trace.customdata)
        for place, trace in traces
        if trace.customdata and trace.name != "Medoids"
    }


def marked_dots(
    findings: Findings, projection: Projection, drawn: np.ndarray, rows: tuple[int, ...]
) -> list[int]:
    """For each row, itself if it is drawn, else the drawn row at its spot, or −1 if there is none."""
    dots, spots = [], projection.coordinates[drawn]
    for row in rows:
        if row in drawn:
            dots.append(row)
        elif projection.rows is not None:  # t-SNE gave it no spot, and would have put it by its nearest row
            dots.append(int(drawn[findings.data.space.distances([row], drawn).argmin()]))
        else:
            gaps = (np.abs(spots - projection.coordinates[row]) / (np.ptp(spots, axis=0) + 1e-300)).max(
                axis=1
            )
            dots.append(int(drawn[gaps.argmin()]) if gaps.min() <= SAME_SPOT else -1)
    return dots


def usual_style(within: str, traces: dict[int, np.ndarray]) -> str:
    """After a click Plotly would dim all other dots. `within` is a selector for the map."""
    # A layer of its own spares the map when anything else is painted.
    rules = [f"{within} .js-plotly-plot {{ will-change: transform }}"]
    look = "opacity: 1 !important; fill-opacity: 0.75 !important"
    return "\n".join(rules + [f"{within} .trace:nth-child({place}) .point {{ {look} }}" for place in traces])


def highlight_style(within: str, traces: dict[int, np.ndarray], labels: np.ndarray, focus: Focus) -> str:
    """`focus.rows` are rows that are drawn. They are easier to see among pale ones.

    To restyle every dot takes a quarter of a second, so a trace is styled as a whole wherever it can be.
    """
    rules = []
    for place, rows in traces.items():
        trace = f"{within} .scatterlayer > .trace:nth-child({place})"
        dot, start, end = f"{trace} .point", 0, len(rows)
        if focus.cluster is not None:
            start, end = np.searchsorted(labels[rows], [focus.cluster, focus.cluster + 1]).tolist()
        has_found = np.isin(focus.rows, rows).any()
        if not has_found and start == end:
            rules.append(f"{trace} {{ {FADED_TRACE} }}")
            continue
        if focus.rows:
            rules.append(f"{dot} {{ {PALE} }}" if has_found else f"{trace} {{ {PALE_TRACE} }}")
        if end - start < len(rows):
            rules.append(f"{dot}:nth-child(-n + {start}), {dot}:nth-child(n + {end + 1}) {{ {FADED} }}")
        for rank, row in reversed(list(enumerate(focus.rows))):
            for position in np.flatnonzero(rows == row):
                ring = RING.format(colour=MARKED, r=5 if rank else 12, width=1.5 if rank else 3)
                rules.append(f"{dot}:nth-child({position + 1}) {{ {ring} }}")
    return "\n".join(rules)
