"""The paper's picture: INCKM and INCKPP on two classes of very different size."""

import numpy as np
import plotly.graph_objects as go

from inckpp.algorithms import PAPER_STRETCHES
from inckpp.analysis.projection import project
from inckpp.datasets.catalogue import DOWNLOADS
from inckpp.datasets.download import is_cached
from inckpp.experiments.comparison import compare
from inckpp.experiments.paper.protocol import paper_data
from inckpp.experiments.plan import Plan
from inckpp.experiments.runner import Problem
from inckpp.figures.panels import Panel, panel_figure

PICTURED = "imbalance2"
PLAN = Plan(("inckm", "inckpp"), repeats=len(PAPER_STRETCHES))


def pictured_set() -> str:
    """The paper's set if it is at hand, or else its stand-in: a picture is no reason to download."""
    return PICTURED if is_cached(PICTURED) else DOWNLOADS[PICTURED].stand_in


def imbalance_picture(name: str) -> tuple[go.Figure, str]:
    """The figure and its caption."""
    data = paper_data(name)
    problem = Problem(data.space, DOWNLOADS[PICTURED].k)
    comparison = compare(problem, PLAN)
    inckm, inckpp = (comparison.replay(problem, algorithm, "best") for algorithm in PLAN.algorithms)
    panels = [
        Panel("INCKM, our rerun", f"best of {len(PAPER_STRETCHES)} λ: SE {inckm.se:.2f}", inckm),
        Panel("INCKPP, our rerun", f"best of {PLAN.repeats} runs: SE {inckpp.se:.2f}", inckpp),
    ]
    source = PICTURED if name == PICTURED else f"A generated stand-in for {PICTURED}, not the paper's data"
    caption = (
        f"Our own runs, not the authors' figure. "
        f"{source}: classes of {_sizes(np.asarray(data.classes))} points. "
        f"INCKM makes clusters of {_sizes(inckm.labels)}, INCKPP of {_sizes(inckpp.labels)}."
    )
    return panel_figure(project(data), panels, data.classes, row_height=320), caption


def _sizes(labels: np.ndarray) -> str:
    return " and ".join(f"{size:,}" for size in sorted(np.bincount(labels), reverse=True))
