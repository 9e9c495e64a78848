"""The paper's two sweeps, on the current data."""

from dataclasses import replace

import streamlit as st

from inckpp.experiments.paper.protocol import FAST_ALGORITHMS
from inckpp.experiments.plan import DEFAULT_REPEATS, Plan
from inckpp.experiments.runner import Problem
from inckpp.experiments.sweeps import run_sweep
from inckpp.figures.sweeps import SWEEP_NOTE, sweep_figure
from inckpp.preparation import Prepared
from inckpp.ui.compare.controls import kept
from inckpp.ui.compare.results import download_runs
from inckpp.ui.lower_bound import known_bound
from inckpp.ui.results import show_figure
from inckpp.ui.runtime.jobs import compute_on_request
from inckpp.ui.text import messages

HEADINGS = {"p": "Best SE against the sample size, p", "N": "Best SE against the budget, N"}


def show_sweeps(data: Prepared, k: int, plan: Plan) -> None:
    st.divider()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("**The paper's two sweeps, on this data**", help=SWEEP_NOTE, width="content")
        own = st.toggle("With the algorithms chosen above, not the paper's five", **kept("own_sweeps"))
    repeats = plan.repeats if plan.equal_time else DEFAULT_REPEATS["time"]
    names = tuple(plan.rivals) if own else FAST_ALGORITHMS
    plan = replace(plan, algorithms=names, budget="time", repeats=repeats, pacer=None)
    for over, column in zip(HEADINGS, st.columns(2), strict=True):
        with column:
            _show_sweep(data, k, plan, over)


@st.fragment
def _show_sweep(data: Prepared, k: int, plan: Plan, over: str) -> None:
    with messages():
        st.markdown(HEADINGS[over])
        sweep = compute_on_request(
            ("sweep", data.key, k, plan, over),
            lambda progress: run_sweep(Problem(data.space, k), plan, over, progress=progress),
            "Sweeping",
            f"Sweep {over}",
        )
        if sweep:
            show_figure(sweep_figure(sweep.scores, known_bound(data, k)), f"compare.sweep.{over}")
            st.caption(sweep.describe())
            download_runs(sweep.records, f"Download the runs of the {over} sweep", f"sweep_{over}_runs.csv")
