"""Who moved between two files: ribbons from each earlier cluster to each present one."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from inckpp.figures.labels import label
from inckpp.figures.style import NEUTRAL, base_figure, translucent
from inckpp.models.movement import GONE, NEW, Movement

HEIGHT = 340
LONGEST_TITLE = 45  # letters, which fit on a phone
# Most rows stay, and their ribbons would drown those of the movers.
STAYING, MOVING = 0.15, 0.6


def movement_figure(movement: Movement, names: Sequence[str], colours: Sequence[str]) -> go.Figure:
    counts, size = movement.counts, len(movement.counts)
    titles = [label(f"{number} · {name}", LONGEST_TITLE) for number, name in enumerate(names)]
    numbers = [str(number) for number in range(len(names))]  # names on both sides would run into each other
    paints = [*colours, NEUTRAL]
    totals = np.r_[counts.sum(axis=1), counts.sum(axis=0)]
    # Plotly leaves out a node with no ribbon, and would then give its place to the next.
    nodes = np.flatnonzero(totals)
    sides = np.split(totals, 2)
    middles = np.concatenate([(np.cumsum(side) - side / 2) / counts.sum() for side in sides])
    ranks = np.concatenate([(np.cumsum(side > 0) - 0.5) / np.count_nonzero(side) for side in sides])
    sources, targets = np.nonzero(counts)
    sankey = go.Sankey(
        arrangement="fixed",
        valueformat=",d",
        node={
            "label": np.array([*titles, NEW, *numbers, GONE], dtype=object)[nodes].tolist(),
            "customdata": np.array([*titles, NEW, *titles, GONE], dtype=object)[nodes].tolist(),
            "hovertemplate": "%{customdata}",
            "color": [paints[node % size] for node in nodes],
            "x": np.where(nodes < size, 0.001, 0.999).tolist(),
            "y": (0.75 * middles + 0.25 * ranks)[nodes].tolist(),
            "pad": 0.25 * HEIGHT / size,
            "thickness": 12,
            "line": {"width": 0},
        },
        link={
            "source": np.searchsorted(nodes, sources).tolist(),
            "target": np.searchsorted(nodes, targets + size).tolist(),
            "value": counts[sources, targets].tolist(),
            "color": [
                translucent(paints[source], STAYING if source == target else MOVING)
                for source, target in zip(sources, targets, strict=True)
            ],
            "hovertemplate": "From %{source.label}<br>to %{target.customdata}",
        },
        textfont={"size": 12, "shadow": "none"},
    )
    figure = base_figure(HEIGHT, go.Figure(sankey), margin={"t": 34, "b": 14})
    for x, text, anchor in ((0, "Before", "left"), (1, "Now", "right")):
        figure.add_annotation(x=x, y=1.11, text=f"<b>{text}</b>", showarrow=False, xanchor=anchor)
    return figure
