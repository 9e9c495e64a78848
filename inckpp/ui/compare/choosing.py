"""The boxes that say which algorithms take part."""

from collections.abc import Collection, Sequence
from functools import partial

import streamlit as st

from inckpp.algorithms import ALGORITHMS, DEFAULT_ALGORITHM
from inckpp.algorithms.registry import GROUPS, TEXTBOOK
from inckpp.experiments.entries import built_in, built_in_names, ward
from inckpp.experiments.runner import Problem
from inckpp.ui.compare import linked
from inckpp.ui.compare.cost import A_SECOND, run_cost
from inckpp.ui.session import state

ALWAYS_OPENING = (DEFAULT_ALGORITHM, "inckpp", "inckm", "fkm")
OPENING_IF_QUICK = ("kmeans", "pam")
# SciPy cannot be stopped while it builds the tree, which takes about two seconds at this size.
MOST_ROWS_FOR_WARD = 7000
SUMMARIES = {
    "kmeans": "Not k-medoids: its centres are averages, and it lowers the sum of squared distances.",
    "ward": "Not k-medoids: until k clusters are left, it merges the two that add least to the squares.",
}


def full_title(name: str) -> str:
    if name in ALGORITHMS and not ALGORITHMS[name].uses_sample:
        return ALGORITHMS[name].full_title
    return "Ward (hierarchical)" if name == "ward" else built_in(name).title


def obstacle(name: str, problems: Collection[Problem]) -> str:
    """Why an algorithm can run on none of the data, or not on this server."""
    rows = max(problem.space.size for problem in problems)
    if name == "ward" and rows > MOST_ROWS_FOR_WARD:
        return (
            f"Ward takes at most {MOST_ROWS_FOR_WARD:,} rows here and {ward.MOST_ROWS:,} in the command, "
            f"and this data has {rows:,}."
        )
    obstacles = [built_in(name).obstacle(problem.space) for problem in problems]
    return obstacles[0] if all(obstacles) else ""


def why_not_opening(problems: Collection[Problem]) -> dict[str, str]:
    """Why k-means or PAM is not ticked from the start."""
    reasons = {}
    for name in OPENING_IF_QUICK:
        entry = built_in(name)
        if reason := obstacle(name, problems):
            reasons[name] = reason
        elif any(run_cost(problem, entry) > A_SECOND for problem in problems):
            reasons[name] = f"{entry.title} is slow on this much data, so it is not ticked."
    return reasons


def algorithm_boxes(problems: Collection[Problem]) -> list[str]:
    """A box for each algorithm, by group. Returns those that are ticked, in the order for the results."""
    ticked = linked.ALGORITHMS.value
    if ticked is None:
        not_opening = why_not_opening(problems)
        ticked = (*(name for name in OPENING_IF_QUICK if name not in not_opening), *ALWAYS_OPENING)
    for group in GROUPS:
        with st.container(gap=None):
            st.caption(group)
            for name in built_in_names():
                if group == (ALGORITHMS[name].group if name in ALGORITHMS else TEXTBOOK):
                    _box(name, ticked, obstacle(name, problems))
    return _in_order(ticked)


def _box(name: str, ticked: Sequence[str], reason: str) -> None:
    st.checkbox(
        full_title(name),
        name in ticked,
        help=reason or SUMMARIES.get(name) or ALGORITHMS[name].summary,
        disabled=bool(reason) and name not in ticked,
        **state.bind(f"compare.with.{name}", name in ticked, partial(_tick, name, ticked)),
    )


def _tick(name: str, shown: Sequence[str], is_ticked: bool) -> None:
    # Several boxes can change between two runs of the page.
    before = shown if linked.ALGORITHMS.value is None else linked.ALGORITHMS.value
    after = {*before, name} if is_ticked else set(before) - {name}
    linked.ALGORITHMS.set(tuple(_in_order(after)))


def _in_order(names: Collection[str]) -> list[str]:
    order = dict.fromkeys(["kmeans", "ward", "pam", *ALWAYS_OPENING, *built_in_names()])
    return [name for name in order if name in names]
