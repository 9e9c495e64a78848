"""Cluster your data: how many groups there are, what sets each apart, and which row stands for it."""

import streamlit as st

from inckpp.ui.clusters import details, downloads, finder, new_rows, overview, preview, quality, saved, setup
from inckpp.ui.clusters.marks import LINKED
from inckpp.ui.screen import status_box
from inckpp.ui.session import state
from inckpp.ui.session.settings import use
from inckpp.ui.sidebar.column_table import column_table
from inckpp.ui.text import PageEndsHere

TABS = {
    "Clusters": details.show_clusters,
    "Rows": preview.show_rows_tab,
    "Columns": lambda view: column_table(view.findings.data.source, view.findings.data),
    "How good?": quality.show_quality,
    "New rows": new_rows.show_new_rows,
    "Python": downloads.show_code,
}

if opened := state.visit().saved:
    saved.show_saved(opened)
    raise PageEndsHere

use(LINKED)
setup.invitation()
view, tools = setup.clustered(setup.data_to_cluster())

picture, side = st.columns([7, 3])
with picture.container(gap="xsmall"):
    projection = overview.show_map(view)
with side.container(gap="xsmall"):
    finder.search_box(view)
    with finder.beside_map(overview.HEIGHT):
        finder.show_found(view)
        setup.show_advice(view)
        finder.cluster_list(view)
    status = status_box()
with tools:
    downloads.download_menu(view, projection)

# Only the open tab is worked out.
for tab, show in zip(
    st.tabs(list(TABS), key=overview.TAB_KEY, on_change="rerun"), TABS.values(), strict=True
):
    if tab.open:
        with tab:
            show(view)

view.later.finish(status)
