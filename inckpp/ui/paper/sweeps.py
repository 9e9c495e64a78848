"""The paper's two sweeps, on the visitor's data."""

import streamlit as st

from inckpp.algorithms import ALGORITHMS
from inckpp.experiments.entries import built_in
from inckpp.experiments.plan import Plan
from inckpp.experiments.races import SWEEP_PACER
from inckpp.experiments.runner import Problem
from inckpp.experiments.sweeps import run_sweep, sweep_obstacle
from inckpp.exports.comparison.tables import runs_csv
from inckpp.figures.sweeps import SWEEP_NOTE, sweep_figure
from inckpp.preparation import Prepared
from inckpp.ui.controls import k_control
from inckpp.ui.lower_bound import known_bound
from inckpp.ui.paper import linked
from inckpp.ui.paper.rerun import tests_and_seed_controls
from inckpp.ui.results import show_figure, show_points
from inckpp.ui.runtime.jobs import compute_on_request
from inckpp.ui.session import link
from inckpp.ui.sidebar.picker import current_data, current_title, show_picker
from inckpp.ui.text import literal, messages

HEADINGS = {"p": "Best SE against the sample size, p", "N": "Best SE against the budget, N"}


def show_sweeps() -> None:
    show_picker()
    data = current_data()
    if obstacle := sweep_obstacle(data.space):
        st.info(literal(f"No sweep can run on this data. {obstacle}"))
        return
    k, plan = _controls(data)
    link.write()
    swept = []
    for over, column in zip(HEADINGS, st.columns(2), strict=True):
        with column, messages():
            swept.append(_show_sweep(data, k, plan, over))
    if any(swept):
        st.caption(SWEEP_NOTE)
    else:
        show_points(data, "paper.points", height=300)


def _controls(data: Prepared) -> tuple[int, Plan]:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        with st.container(width=125):
            k = k_control(data)
        tests, seed = tests_and_seed_controls()
        repeats, percent = linked.REPEATS.value, linked.SAMPLE_PERCENT.value
        st.number_input("N, as p varies", 1, linked.MOST_REPEATS, repeats, width=130, **linked.REPEATS.bind())
        st.number_input("p (%), as N varies", 1, 100, percent, width=130, **linked.SAMPLE_PERCENT.bind())
        with st.popover("Algorithms"):
            st.multiselect(
                "Beside INCKPP on a sample",
                list(ALGORITHMS),
                linked.SWEPT.value,
                lambda name: ALGORITHMS[name].title,
                width=360,
                **linked.SWEPT.bind(),
            )
    obstacles = {name: built_in(name).obstacle(data.space) for name in linked.SWEPT.value}
    if reasons := [reason for reason in obstacles.values() if reason]:
        st.warning(literal(f"Left out: {' '.join(reasons)}"))
    names = dict.fromkeys([SWEEP_PACER, *(name for name, reason in obstacles.items() if not reason)])
    return k, Plan(tuple(names), "time", repeats, tests, seed=seed, sample_percent=percent)


def _show_sweep(data: Prepared, k: int, plan: Plan, over: str) -> bool:
    st.markdown(f"**{HEADINGS[over]}**")
    sweep = compute_on_request(
        ("sweep", data.key, k, plan, over),
        lambda progress: run_sweep(Problem(data.space, k), plan, over, progress=progress),
        f"Sweeping {over}",
        f"Sweep {over}",
    )
    if sweep:
        show_figure(sweep_figure(sweep.scores, known_bound(data, k)), f"paper.own_sweep.{over}")
        st.caption(sweep.describe())
        runs = sweep.records.assign(data=current_title(), k=k)
        st.download_button(
            f"Download the runs of the {over} sweep",
            lambda: runs_csv(runs),
            f"sweep_{over}_runs.csv",
            "text/csv",
            on_click="ignore",
        )
    return sweep is not None
