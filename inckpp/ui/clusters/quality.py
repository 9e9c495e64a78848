"""How far to trust the result: the case for its k, what another k would do, and how well the rows fit."""

from typing import Any

import streamlit as st

from inckpp.analysis import captions
from inckpp.analysis.choosing_k.suggestion import Suggestion
from inckpp.bounding import describe_gap
from inckpp.exports.cluster_report import cross_table
from inckpp.figures.clusters import curves_figure, silhouette_plot
from inckpp.figures.splits import splits_figure
from inckpp.figures.style import NO_TOOLBAR
from inckpp.ui.clusters.view import View
from inckpp.ui.lower_bound import bound_of
from inckpp.ui.results import show_figure
from inckpp.ui.session import state
from inckpp.ui.text import literal

HEIGHT = 360


def show_quality(view: View) -> None:
    findings = view.findings
    if view.suggestion:
        _other_k(view, view.suggestion)
    left, right = st.columns(2, gap="medium") if findings.agreement else (st.container(), st.container())
    with left:
        st.subheader("How well the rows fit", anchor=False)
        st.caption(captions.silhouette_caption(findings))
        if silhouette := silhouette_plot(findings, view.names):
            show_figure(silhouette, "silhouette", config=NO_TOOLBAR)
    if findings.agreement:
        with right:
            st.subheader("Against the true classes", anchor=False)
            column = findings.data.recipe.class_column
            st.caption(literal(captions.agreement_caption(findings.agreement.ari, column)))
            if (table := cross_table(findings, view.names)) is not None:
                st.dataframe(table, width="content")
    st.caption(captions.method_caption(findings))
    if not findings.is_edited and (bound := bound_of(findings.data, findings.k)) is not None:
        st.caption(describe_gap(findings.result.se, bound))


def _other_k(view: View, suggestion: Suggestion) -> None:
    k = view.findings.k
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{suggestion.headline_beside(k)}** {suggestion.reason}", width="stretch")
        for other in dict.fromkeys([suggestion.k, *suggestion.alternatives]):
            if other != k:
                st.button(f"Try k = {other}", on_click=state.choose, kwargs={"k": other})
    left, right = st.columns([3, 2], gap="medium")
    if splits := splits_figure(view.findings, view.names, suggestion.scan, HEIGHT):
        with left:
            show_figure(splits, "splits", config=NO_TOOLBAR)
            st.caption(captions.splits_caption(suggestion))
    if curves := curves_figure(view.findings, suggestion, HEIGHT):
        with right if splits else left:
            key = f"curves.{view.key}"
            show_figure(
                curves,
                key,
                on_select=lambda: _take_k(st.session_state[key]),
                selection_mode="points",
                config=NO_TOOLBAR,
            )
            st.caption(f"{captions.scan_caption(suggestion)} Click a point to use its k.")


def _take_k(event: Any) -> None:
    if event.selection.points:
        state.choose(k=int(event.selection.points[0]["x"]))
