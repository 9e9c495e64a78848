"""Beside the map: find a row, or choose a cluster. The rest of the page follows."""

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from inckpp.analysis.headers import item_of
from inckpp.analysis.lookup import Standing, find_rows, id_columns, standing, why_absent
from inckpp.exports.cards import size_of_cluster
from inckpp.exports.page import fragment
from inckpp.figures.colouring import cluster_colours
from inckpp.ui.clusters.view import View
from inckpp.ui.runtime.cache import cached
from inckpp.ui.session import state
from inckpp.ui.text import literal
from inckpp.wording import counted, listed, number

NAMES_OFFERED = 3_000  # a longer list would slow every run
CELLS_SHOWN = 5
CLUSTERS_AT_ONCE = 20
# Each cluster's button is also its bar, in its colour.
LIST_STYLE = """<style>
.st-key-cluster_list button {{
  min-height: 0; padding: 0.3rem 0.6rem; border-radius: 4px; border-left: 5px solid var(--cluster) !important;
  background: linear-gradient(to right,
    color-mix(in srgb, var(--cluster) 20%, transparent) var(--share), transparent 0);
}}
.st-key-cluster_list button, .st-key-cluster_list button * {{ justify-content: flex-start; text-align: left }}
.st-key-cluster_list button p {{ font-size: 0.92rem; line-height: 1.3 }}
{}
</style>"""


def beside_map(height: int) -> DeltaGenerator:
    """A box that scrolls once it is as tall as the map. One of fixed height would leave a gap on a phone."""
    st.html(f"<style>.st-key-beside_map {{ max-height: {height}px; overflow: hidden auto }}</style>")
    return st.container(key="beside_map").container(gap="xsmall")


def search_box(view: View) -> None:
    findings, sought = view.findings, view.sought
    data = findings.data
    bound = state.bind(f"find.{data.key}", sought or None, view.seek)
    look = {"label_visibility": "collapsed", "icon": ":material/search:", **bound}
    st.session_state.setdefault(bound["key"], sought or None)
    if data.names is None or len(data.rows) > NAMES_OFFERED or id_columns(data):
        keys = [key for key, has in (("name", data.names is not None), ("ID", id_columns(data))) if has]
        hint = f"Find a row by {' or '.join(keys) or 'its number'}"
        st.text_input("Find a row", None, placeholder=hint, **look)
    else:
        titles = cached(("titles", data.key), lambda: findings.row_titles(np.arange(len(data.rows))))
        st.selectbox(
            "Find a row", titles, None, placeholder="Find a row by name", accept_new_options=True, **look
        )


def found_rows(view: View) -> tuple[int, ...]:
    """The row that was sought, then its nearest rows."""
    found = _found(view)[1]
    return (found.row, *found.nearest.tolist()) if found else ()


def show_found(view: View) -> None:
    findings, (matches, found) = view.findings, _found(view)
    if not found:
        if view.sought:
            key = ("absent", findings.data.key, view.sought)
            st.caption(literal(cached(key, lambda: why_absent(findings.data, view.sought))))
        return
    colours = cluster_colours(findings)
    places = [("Its cluster", found.cluster), ("Runner-up", found.runner_up)]
    nearest = findings.row_names(found.nearest) or findings.row_titles(found.nearest)
    shown = findings.telling_features[:CELLS_SHOWN]
    others = listed(findings.row_titles(matches[1:4]), 3, len(matches) - 1)
    st.html(
        fragment(
            "row.html",
            title=findings.row_titles([found.row])[0],
            cells=[(item_of(name), findings.cells([found.row], name)[0] or "(blank)") for name in shown],
            places=[
                (
                    role,
                    f"{label} · {view.names[label]}",
                    colours[label],
                    number(found.medoid_distances[label]),
                )
                for role, label in places
                if label is not None
            ],
            nearest=zip(
                nearest, [colours[label] for label in findings.result.labels[found.nearest]], strict=True
            ),
            others=others and f"{counted(len(matches) - 1, 'other row')} also found: {others}.",
        )
    )


def cluster_list(view: View) -> None:
    findings, marks = view.findings, view.marks
    labels = range(findings.k)
    if findings.k > CLUSTERS_AT_ONCE:
        page = st.pagination(-(-findings.k // CLUSTERS_AT_ONCE), key=f"list.{view.key}", max_visible_pages=3)
        labels = labels[(page - 1) * CLUSTERS_AT_ONCE : page * CLUSTERS_AT_ONCE]

    def choose(label: int) -> None:
        marks.cluster, marks.selection = None if marks.cluster == label else label, ()

    colours, shares = cluster_colours(findings), findings.totals / findings.totals.max()
    rules = [f".st-key-cluster_{n} {{ --cluster: {colours[n]}; --share: {shares[n]:.1%} }}" for n in labels]
    if marks.cluster is not None:
        rules.append(
            f".st-key-cluster_{marks.cluster} button {{ box-shadow: inset 0 0 0 2px var(--cluster) }}"
        )
    st.html(LIST_STYLE.format("\n".join(rules)))
    with st.container(key="cluster_list", gap="xsmall"):
        for label in labels:
            chosen = " · chosen; click again for all" if label == marks.cluster else ""
            size = literal(size_of_cluster(findings, label))
            st.button(
                f"**{label}** · {literal(view.names[label])}  \n:small[{size}{chosen}]",
                f"cluster_{label}",
                on_click=choose,
                args=[label],
                type="tertiary",
                width="stretch",
                wrap=True,
            )


def _found(view: View) -> tuple[np.ndarray, Standing | None]:
    def find() -> tuple[np.ndarray, Standing | None]:
        matches = find_rows(view.findings, view.sought)
        return matches, standing(view.findings, int(matches[0])) if len(matches) else None

    return cached(("found", view.key, view.sought), find) if view.sought else (np.empty(0, int), None)
