"""The figures of a comparison for print. Plotly would need a browser to write them."""

import io
import math
import threading
import warnings
from itertools import cycle
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from inckpp.experiments.study import Study
from inckpp.figures.curves import axis_title, chosen_k, entry_colours

WIDTH, ROW_HEIGHT = 6.5, 2.0  # inches: the text of a page
ACROSS = 3
MARKERS = "os^Dv<>PXph*"  # They tell the lines apart in black and white.
STYLE = {
    "font.size": 8,
    "axes.titlesize": 8,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "text.parse_math": False,  # A user's $ is a dollar.
    "text.usetex": False,
    "axes.formatter.useoffset": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "inckpp",
    "pdf.fonttype": 42,
}
# Without a date, the same result gives the same file.
UNDATED = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}
_STYLE_IN_USE = threading.Lock()  # Matplotlib keeps one style for all threads.

Styles = dict[str, dict[str, Any]]  # by algorithm


def caption_of(study: Study, data: str) -> str:
    if len(study.ks(data)) == 1:
        return f"The score of each run on {data}, at k = {study.ks(data)[0]}. A bar marks the mean."
    return f"Mean scores on {data} against k. A ring marks each algorithm's best k, or the elbow of a sum."


def drawn(study: Study, data: str) -> dict[str, bytes]:
    """A panel for each score on one data set, as "svg" and as "pdf"."""
    with _STYLE_IN_USE, matplotlib.rc_context(STYLE), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph")  # The SVG keeps such a letter, for the viewer's own fonts.
        figure, files = _figure(study, data), {}
        for kind, metadata in UNDATED.items():
            figure.savefig(file := io.BytesIO(), format=kind, metadata=metadata)
            files[kind] = file.getvalue()
    return files


def _figure(study: Study, data: str) -> Figure:
    scores = study.usual_scores(data)
    across = min(ACROSS, len(scores))
    down = math.ceil(len(scores) / across)
    figure = Figure((WIDTH, ROW_HEIGHT * down + 0.4), layout="constrained")
    colours = entry_colours(study.plan)
    styles: Styles = {
        name: {"color": colours[name], "marker": marker, "markersize": 3, "linewidth": 1}
        for name, marker in zip(study.curves(data, "total_distance").columns, cycle(MARKERS))
    }
    draw = _curves if len(study.ks(data)) > 1 else _runs
    for place, score in enumerate(scores, start=1):
        axes = figure.add_subplot(down, across, place, title=axis_title(score))
        draw(axes, study, data, score, styles)
    titles = ["".join(filter(str.isprintable, study.plan.entries[name].title)) for name in styles]
    legend = figure.legend(
        [Line2D([], [], **style) for style in styles.values()],
        ["?"] * len(styles),
        loc="outside upper center",
        ncols=min(4, len(styles)),
        frameon=False,
    )
    for text, title in zip(legend.get_texts(), titles, strict=True):
        text.set_text(title)  # Given above, one that starts with _ would be left out.
    return figure


def _curves(axes: Axes, study: Study, data: str, score: str, styles: Styles) -> None:
    for name, curve in study.curves(data, score).items():
        style = styles[str(name)]
        axes.plot(curve.index, curve, **style)
        if (k := chosen_k(study, data, str(name), score)) is not None:
            axes.plot(k, curve[k], "o", markersize=8, fillstyle="none", color=style["color"])
    axes.set_xlabel("k")
    axes.xaxis.set_major_locator(MaxNLocator(nbins=6, integer=True))


def _runs(axes: Axes, study: Study, data: str, score: str, styles: Styles) -> None:
    comparison = study.comparisons[data, study.ks(data)[0]]
    for place, (name, style) in enumerate(styles.items()):
        values = comparison.counted(name).dropna(subset="total_distance")[score]
        axes.plot([place] * len(values), values, linestyle="", alpha=0.5, **style)
        axes.hlines(comparison.scores[score][name], place - 0.3, place + 0.3, style["color"])
    axes.set_xticks([])
