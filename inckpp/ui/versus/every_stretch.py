"""The λ sweep on the current data, its verdict, and the links that keep the page fair."""

from functools import partial

import streamlit as st

from inckpp.experiments.stretch.sets import truth_of
from inckpp.experiments.stretch.sweep import QUICK_WORK, StretchSweep, sweep, sweep_work
from inckpp.experiments.stretch.verdict import failing_seed, judged_by_class, verdict
from inckpp.figures.stretch import stretch_figure
from inckpp.figures.style import NO_TOOLBAR
from inckpp.preparation import Prepared
from inckpp.ui.lower_bound import known_bound
from inckpp.ui.results import show_figure
from inckpp.ui.runtime.cache import cached
from inckpp.ui.runtime.jobs import compute_on_request
from inckpp.ui.session import state
from inckpp.ui.text import literal
from inckpp.ui.width import panels_across

# Both are built in, so the links work offline. Tests check that each shows what its button says.
INCKM_WINS = {"data": "many_small", "k": None, "stretch": 2.0, "seed": 0}
INCKPP_FAILS = {"data": "imbalance_like", "k": None, "seed": 0}


def show_every_stretch(data: Prepared, k: int, stretch: float) -> StretchSweep | None:
    st.subheader("Would another λ, or another seed, change that?", anchor=False)
    truth = truth_of(data)
    found = compute_on_request(
        ("stretch sweep", data.key, k),
        lambda progress: sweep(data.space, k, truth, progress=progress),
        "Trying every λ and many seeds",
        None if sweep_work(data.space, k) <= QUICK_WORK else "Try every λ and many seeds",
    )
    if found is None:
        return None
    meaning = '"Right" means that each class has a cluster that holds most of it and consists mostly of it.'
    st.markdown(
        "\n".join(f"- {literal(sentence)}" for sentence in verdict(found, truth, k)),
        help=meaning if truth else None,
    )
    bound = known_bound(data, k)
    _show_chart(data, k, stretch, found, ("se",), bound)
    caption = "SE is the sum of each point's distance to its medoid. The upright line is the current λ."
    if bound:
        caption += " No medoids have an SE below the lower bound."
    st.caption(caption)
    return found


def show_class_measures(data: Prepared, k: int, stretch: float, found: StretchSweep | None) -> None:
    if truth_of(data) is None:
        st.markdown("This data has no true classes to find.")
    elif found is None:
        st.markdown("Try every λ first, above.")
    else:
        _show_chart(data, k, stretch, found, ("found", "accuracy"), None)
        st.caption(
            "Accuracy is the share of a class that is in its own cluster, so a small class counts in full."
        )


def _show_chart(
    data: Prepared,
    k: int,
    stretch: float,
    found: StretchSweep,
    measures: tuple[str, ...],
    bound: float | None,
) -> None:
    stacked = len(measures) > 1 and len(measures) >= panels_across("versus.width")
    draw = partial(stretch_figure, found, measures, stretch, stacked, bound)
    figure = cached(("stretch figure", data.key, k, stretch, measures, stacked, bound), draw)
    show_figure(figure, f"every_stretch_{measures[0]}", config=NO_TOOLBAR)


def show_fairness(data: Prepared, k: int, found: StretchSweep | None) -> None:
    seed = None if found is None else failing_seed(found, judged_by_class(found, truth_of(data), k))
    st.markdown("Neither is always the better. See a case where")
    with st.container(horizontal=True, gap="xsmall"):
        st.button("INCKM wins", on_click=state.choose, kwargs=INCKM_WINS, help="Opens another data set.")
        st.button(
            "INCKPP fails",
            on_click=state.choose,
            kwargs=INCKPP_FAILS if seed is None else {"seed": seed},
            help="Opens another data set." if seed is None else "Takes the seed of its worst run here.",
        )
