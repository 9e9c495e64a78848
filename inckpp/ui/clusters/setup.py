"""The top of the page: the answer in a sentence, k, and the result that follows from them."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from inckpp.algorithms import ALGORITHMS, DEFAULT_ALGORITHM, Method, Settings
from inckpp.analysis import captions
from inckpp.analysis.choosing_k.suggestion import suggest_k
from inckpp.analysis.result import Findings, describe
from inckpp.errors import InputError
from inckpp.exports.cards import card_style
from inckpp.preparation import Prepared
from inckpp.ui.clusters.preview import show_table
from inckpp.ui.clusters.view import Later, View
from inckpp.ui.controls import algorithm_control, k_control, seed_control, stretch_control
from inckpp.ui.results import show_points
from inckpp.ui.runtime.jobs import compute, compute_on_request
from inckpp.ui.screen import theme_colour
from inckpp.ui.session import state
from inckpp.ui.sidebar.column_table import column_table
from inckpp.ui.sidebar.picker import current_data, current_table, current_title, explain
from inckpp.ui.sidebar.uploads import upload_box
from inckpp.ui.text import PageEndsHere, literal

# Names over dots need the page's ink and a rim of its background, which a figure cannot know.
STYLE = """.js-plotly-plot :is(.textpoint, .annotation) text {{
  fill: {} !important; stroke: {}; stroke-width: 3px; stroke-linejoin: round;
  fill-opacity: 1 !important; paint-order: stroke; text-shadow: none !important;
}}""".format(theme_colour("text"), theme_colour("background"))


def data_to_cluster() -> Prepared:
    """A table that cannot be clustered is still shown, below the reason: that is where its fault is seen."""
    try:
        return current_data()
    except InputError as error:
        explain(error)
        if table := current_table():
            show_table(table)
            column_table(table, None)
        raise PageEndsHere from None


def clustered(data: Prepared) -> tuple[View, DeltaGenerator]:
    """Draw the head of the page. Returns the result, and the place for further buttons."""
    st.html(f"<style>{card_style()}{STYLE}</style>")
    left, tools = st.columns([13, 7], vertical_alignment="top")
    words = left.container(gap=None)
    answer, progress = words.container(gap=None), words.container()
    tools = tools.container(
        horizontal=True, horizontal_alignment="right", vertical_alignment="bottom", gap="xsmall"
    )
    later, search = Later(), (("suggestion", data.key), partial(suggest_k, data.space), "Choosing k")
    # Only a file with no k of the visitor's has to wait for the suggestion. If they stop it, they can set k.
    waits = state.chosen("data") == state.UPLOAD and state.chosen("k") is None
    with progress:
        meanwhile = partial(show_points, data, "clusters.points")
        suggestion = compute_on_request(*search, None, meanwhile) if waits else later.get(*search)
    with tools:
        with st.container(width=120):
            k = k_control(data, suggestion.k if suggestion and waits else None)
        method = _method_controls()
    key = f"{data.key}.{k}.{method.algorithm}.{method.seed}.{method.settings.stretch}"
    with progress:
        description = compute(("description", key), partial(describe, data, k, method), "Clustering")
    view = View(Findings.of(data, description), suggestion, key, later)
    with answer:
        st.markdown(f"## {captions.answer(view.findings, suggestion)}", anchors=False)
        st.caption(literal(captions.data_caption(data)))
    return view, tools


def show_advice(view: View) -> None:
    """What may be wrong with this result, each with its remedy."""
    suggestion = view.suggestion
    if alone := captions.one_column_caption(view.findings):
        st.warning(literal(alone))
    if suggestion and suggestion.found and suggestion.k != view.findings.k:
        label = f"Use the suggested k = {suggestion.k}"
        st.button(label, on_click=state.choose, kwargs={"k": suggestion.k}, width="stretch")


def invitation() -> None:
    if state.chosen("data") != state.UPLOAD:
        upload_box("cluster", f"This is an example: {literal(current_title())}. **Drop your own file here.**")


def _method_controls() -> Method:
    with st.popover("Advanced"):
        algorithm = algorithm_control(DEFAULT_ALGORITHM)
        stretch = stretch_control() if ALGORITHMS[algorithm].uses_stretch else None
        return Method(algorithm, seed_control(), Settings(stretch=stretch))
