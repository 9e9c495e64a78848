"""The first tab: what sets each cluster apart, or the chosen one with its members."""

from functools import partial

import streamlit as st

from inckpp.analysis import captions
from inckpp.analysis.editing import LONGEST_NAME
from inckpp.analysis.partition import Edit
from inckpp.analysis.stability import stability
from inckpp.exports.cards import MOST_RESAMPLED, cards
from inckpp.exports.distributions import distributions_html, telling_columns
from inckpp.figures.clusters import PROFILE_ROWS, profile_map
from inckpp.figures.style import NO_TOOLBAR
from inckpp.ui.clusters.preview import list_rows
from inckpp.ui.clusters.view import View
from inckpp.ui.results import show_figure
from inckpp.ui.runtime.cache import cached
from inckpp.ui.session import state
from inckpp.ui.text import literal
from inckpp.wording import shortened

CARDS_AT_ONCE = 12
COLUMNS_AT_ONCE = 6


def show_clusters(view: View) -> None:
    if view.marks.cluster is None:
        _all_cards(view)
    else:
        card, members = st.columns([1, 2])
        with card:
            _card(view, view.marks.cluster)
        with members:
            st.caption("Its members, from the medoid to the least typical.")
            list_rows(view, view.findings.members(view.marks.cluster), height=460)
    _distributions(view)
    matrix = view.findings.data.space.metric.is_matrix
    if view.findings.k > 1:
        title = "Distances between the medoids" if matrix else "Averages side by side"
        box = st.expander(title, matrix, key=f"clusters.averages.{matrix}", on_change="rerun")
        if box.open and (profile := profile_map(view.findings, view.names)):
            with box:
                st.caption(captions.profile_caption(view.findings, PROFILE_ROWS))
                show_figure(profile, "profile", config=NO_TOOLBAR)


def _all_cards(view: View) -> None:
    k = view.findings.k
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption("The names are suggestions: type over one to change it.", width="stretch")
        _undo_button(view)
        page = st.pagination(-(-k // CARDS_AT_ONCE), key=f"cards.{view.key}") if k > CARDS_AT_ONCE else 1
    labels = range(k)[(page - 1) * CARDS_AT_ONCE : page * CARDS_AT_ONCE]
    across = 3 if k in (1, 2, 3, 5, 6, 9) else 4
    for start in range(0, len(labels), across):
        for column, label in zip(st.columns(across), labels[start : start + across], strict=False):
            with column:
                _card(view, label)


def _card(view: View, label: int) -> None:
    findings, name = view.findings, view.names[label]
    stabilities = None
    if 1 < findings.k <= MOST_RESAMPLED and not findings.is_edited:
        work = partial(stability, findings.data.space, findings.result.labels)
        stabilities = view.later.get(("stability", view.key), work, "Checking stability")

    with st.container(border=True, height="stretch", gap="xsmall"):
        heading = st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False)
        heading.markdown(f"**{label}**", width="content")
        heading.text_input(
            f"Name of cluster {label}",
            name,
            max_chars=LONGEST_NAME,
            label_visibility="collapsed",
            **state.bind(f"name.{view.key}.{label}", name, partial(view.marks.rename, label)),
        )
        card = cached(("card", view.key, label), lambda: cards(findings, [label])[0])
        st.html(str(card.html(stabilities, unfolded=view.marks.cluster is not None)))
        st.space("stretch")
        _edit_buttons(view, label)


def _edit_buttons(view: View, label: int) -> None:
    marks, names, key = view.marks, view.names, f"{view.key}.{label}"
    edit = partial(marks.edit, names=names, count=len(marks.edits))
    with st.container(horizontal=True, gap="xsmall"):
        has_spread = bool(view.findings.result.distances[view.findings.members(label)[-1]] > 0)
        st.button("Split", f"split.{key}", on_click=edit, args=[Edit(label)], disabled=not has_spread)
        if others := [other for other in range(len(names)) if other != label]:
            st.menu_button(
                "Merge with…",
                others,
                format_func=lambda other: literal(f"{other} · {shortened(names[other], 60)}"),
                key=f"merge.{key}",
                on_click=lambda: edit(Edit(label, st.session_state[f"merge.{key}"])),
            )


def _undo_button(view: View) -> None:
    if edits := view.marks.edits:
        label = "Undo the split" if edits[-1].other is None else "Undo the merge"
        st.button(label, f"undo.{view.key}", on_click=view.marks.undo, icon=":material/undo:")


def _distributions(view: View) -> None:
    findings, cluster = view.findings, view.marks.cluster
    columns = telling_columns(findings, cluster, COLUMNS_AT_ONCE)
    if not columns:
        return
    everything = [*findings.data.features, *findings.data.descriptors.columns]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.subheader("How they differ" if cluster is None else "How it differs", anchor=False)
        if len(everything) > len(columns):
            asked = st.multiselect(
                "Columns to compare",
                everything,
                placeholder="The most telling columns. Choose others",
                max_selections=4 * COLUMNS_AT_ONCE,
                label_visibility="collapsed",
                width=380,
                key=f"clusters.compared.{findings.data.key}",
                persist_state="session",
            )
            columns = asked or columns
    key = ("distributions", view.key, cluster, tuple(columns), tuple(view.names))
    st.html(str(cached(key, lambda: distributions_html(findings, view.names, columns, cluster))))
