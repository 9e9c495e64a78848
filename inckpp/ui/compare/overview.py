"""A comparison over several values of k or data sets: who leads, the curves, and the ranks."""

import streamlit as st

from inckpp.experiments import cells
from inckpp.experiments.study import Case, Study
from inckpp.experiments.verdict import overall_verdict, verdict_on_k
from inckpp.figures.curves import CURVES_NOTE, curves_figure
from inckpp.ui.compare import linked
from inckpp.ui.compare.tables import show_table
from inckpp.ui.results import show_figure
from inckpp.ui.text import literal
from inckpp.ui.width import panels_across

MOST_CURVES_ACROSS = 3


def show_overview(study: Study) -> Case:
    """Returns the data set and k that the visitor wants in detail."""
    st.markdown("  \n".join(overall_verdict(study)))
    if not study.has_range:
        _show_ranks(study)
        st.divider()
        data = linked.SHOWN_DATA.select("In detail, on", list(study.data), width=200)
        return data, study.ks(data)[0]
    data, beside = next(iter(study.data)), st.container()
    if len(study.data) > 1:
        left, beside = beside.columns([1, 4], vertical_alignment="center")
        with left:
            data = linked.SHOWN_DATA.select(
                "Data set to show", list(study.data), label_visibility="collapsed"
            )
    beside.markdown(literal(" ".join(verdict_on_k(study, data))))
    _show_curves(study, data)
    _show_ranks(study)
    st.divider()
    k = linked.SHOWN_K.select("In detail, at k", study.ks(data), otherwise=study.clearest_k(data), width=125)
    return data, k


def _show_ranks(study: Study) -> None:
    if study.across_data:
        st.caption(
            "Mean ranks over the data sets, where 1 is the best. Kendall's W is 1 if all data sets give the "
            "same order. With few data sets, Friedman's test is rough and finds little."
        )
        show_table(cells.ranks_table(study))


def _show_curves(study: Study, data: str) -> None:
    across = panels_across("compare.curves_width")
    panels = [(data, score) for score in study.usual_scores(data)]
    show_figure(curves_figure(study, panels, MOST_CURVES_ACROSS if across > 2 else 1), "compare.curves")
    st.caption(f"{CURVES_NOTE} These are the values of k:")
    best = cells.best_k_table(study)
    show_table(best[best["Data"] == data].drop(columns="Data") if "Data" in best else best)
