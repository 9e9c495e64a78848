"""Saved clusters that wait for their rows: the old ones restore the result, and new ones are assigned."""

import streamlit as st

from inckpp import datasets
from inckpp.datasets.catalogue import BUILT_IN
from inckpp.errors import InputError
from inckpp.figures.style import cluster_colour
from inckpp.reading import Table
from inckpp.ui.clusters.new_rows import read_new_rows, show_assignment
from inckpp.ui.session import state
from inckpp.ui.session.state import Saved
from inckpp.ui.sidebar.picker import open_restored, restore_saved
from inckpp.ui.sidebar.uploads import read_upload, upload_box
from inckpp.ui.text import literal
from inckpp.wording import counted, named, quoted

NAMES_LISTED = 12


def show_saved(saved: Saved) -> None:
    model = saved.model
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"## {counted(model.k, 'saved cluster')}", anchors=False, width="stretch")
        if model.source in BUILT_IN and st.button("Open on the built-in data"):
            open_restored(saved, None, datasets.load(model.source).table())
        st.button("Close", on_click=setattr, args=(state.visit(), "saved", None))
    clusters = [f"**{label}** {literal(one.name)} ({one.size:,})" for label, one in enumerate(model.clusters)]
    more = " · …" if model.k > NAMES_LISTED else ""
    origin = f"{saved.name}, made from {quoted(model.source)} on {named(model.recipe.features)}."
    st.caption(f"{literal(origin)}  \n{' · '.join(clusters[:NAMES_LISTED])}{more}")
    upload_box(
        "saved", "**Drop a table.** The original one brings back the whole result. A newer one is assigned."
    )
    _drop_offer_that_does_not_fit(saved)
    if saved.rows and (table := read_new_rows(model, saved.rows)):
        if _is_original(saved, table):
            open_restored(saved, saved.rows, table)
        show_assignment(saved, saved.rows, table, [cluster_colour(one) for one in model.partition.colours])


def _drop_offer_that_does_not_fit(saved: Saved) -> None:
    """The file that was open when the model came may have nothing to do with it."""
    if saved.rows and saved.rows.is_offer:
        saved.rows.like = saved.model.recipe.reading
        try:
            columns = read_upload(saved.rows).kinds
        except InputError:
            columns = {}
        if not all(one.name in columns for one in saved.model.recipe.inputs):
            saved.rows = None


def _is_original(saved: Saved, table: Table) -> bool:
    try:
        restore_saved(saved, table)
    except InputError:
        return False
    return True
