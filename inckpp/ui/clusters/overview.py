"""The main picture, and the controls for what it shows."""

import hashlib
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from inckpp.analysis.headers import distinct_items
from inckpp.analysis.projection import Projection, is_located, place_map
from inckpp.analysis.tsne import FEWEST_ROWS, hides_clusters, tsne, tsne_rows
from inckpp.figures.clusters import result_picture
from inckpp.figures.result_map import Focus, Picture
from inckpp.preparation import Prepared
from inckpp.ui.clusters.finder import found_rows
from inckpp.ui.clusters.highlight import drawn_rows, highlight_style, marked_dots, usual_style
from inckpp.ui.clusters.view import View
from inckpp.ui.results import projection_of, show_figure
from inckpp.ui.runtime.cache import cached
from inckpp.ui.session import state
from inckpp.ui.text import literal

HEIGHT = 440
MAP = ".st-key-map"
HIDING = "Some clusters lie over one another here, and t-SNE may part them: choose it under Draw."
TAB_KEY = "clusters.tab"


def show_map(view: View) -> Projection | None:
    """Returns the projection in use, or None where the rows are drawn as lines."""
    data = view.findings.data
    controls = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
    with controls:
        projection, is_hiding = _projection(view)
        colour = _colour_control(data)
    focus = Focus(view.marks.cluster, found_rows(view))
    figure, note = _picture(view, projection, colour, Focus() if projection else focus)
    styles = ["", ""]  # apart, since a sheet that changes restyles all that any of its rules match
    if projection and projection.coordinates.shape[1] == 2 and (traces := drawn_rows(figure)):
        dots = marked_dots(view.findings, projection, np.concatenate(list(traces.values())), focus.rows)
        if dots and dots[0] < 0:
            figure, note = _picture(view, projection, colour, focus)
            traces, dots = drawn_rows(figure), list(focus.rows)
        if not view.marks.selection:  # which Plotly shows by itself
            labels, focus = view.findings.result.labels, Focus(focus.cluster, tuple(dots))
            styles = [usual_style(MAP, traces), highlight_style(MAP, traces, labels, focus)]
    for style in styles:
        st.html(f"<style>{style or MAP + ' {}'}</style>")
    key = f"map.{view.key}"
    with st.container(key="map"):
        show_figure(
            figure, key, on_select=state.callback(key, lambda: _take_selection(view, st.session_state[key]))
        )
    st.caption(literal(f"{note} {HIDING}" if is_hiding else note))
    return projection


def _picture(view: View, projection: Projection | None, colour: str | None, focus: Focus) -> Picture:
    """The visit keeps its last two, since most runs of the page draw the same one."""
    kept, key = (
        st.session_state.setdefault("clusters.drawn", {}),
        (view.key, projection, colour, focus, *view.names),
    )
    if (picture := kept.pop(key, None)) is None:
        picture = result_picture(
            view.findings,
            view.names,
            projection,
            colour=colour,
            focus=focus,
            height=HEIGHT,
            typed=view.marks.names.typed,
        )
        # The list beside the map is its legend, unless the colours stand for something else.
        legend = {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"}
        picture.figure.update_layout(
            showlegend=colour is not None,
            # Hiding a trace would change the others' positions, by which they are highlighted.
            legend={**legend, "itemclick": False, "itemdoubleclick": False},
            margin={"t": 4},
            modebar={"orientation": "v"},
        )
    st.session_state["clusters.drawn"] = dict([*kept.items(), (key, picture)][-2:])
    return picture


def _pictures(data: Prepared) -> dict[str, str]:
    """Those that suit the data. The first is the default."""
    metric, width = data.space.metric, len(data.features)
    mixed = data.shape != "places" and (metric.is_matrix or not metric.has_coordinates or width > 2)
    flat = "Map" if not mixed else "PCA" if metric.has_coordinates else "MDS"
    offered = {
        "lines": ("Lines", data.shape == "series"),
        "flat": (flat, True),
        "places": ("Places", bool(data.recipe.place) and data.shape != "places"),
        "tsne": ("t-SNE", mixed and len(data.rows) >= FEWEST_ROWS),
        "columns": ("Two columns", not metric.is_matrix and width > 1),
        "solid": ("3-D (needs WebGL)", mixed),
    }
    order = ["places", *offered] if is_located(data) else offered
    return {name: offered[name][0] for name in order if offered[name][1]}


def _projection(view: View) -> tuple[Projection | None, bool]:
    """The projection, and whether it hides clusters that t-SNE might show."""
    data, result = view.findings.data, view.findings.result
    pictures, asked = _pictures(data), st.session_state.setdefault("clusters.pictures", {})
    picture = asked.get(data.table.digest)
    if picture not in pictures:
        picture = next(iter(pictures))
    flat = projection_of(data) if picture in ("flat", "tsne") else None
    st.selectbox(
        "Picture",
        list(pictures),
        list(pictures).index(picture),
        lambda name: f"Draw: {pictures[name]}",
        label_visibility="collapsed",
        width=160,
        **state.bind(f"picture.{data.key}", picture, partial(asked.__setitem__, data.table.digest)),
    )
    if picture == "tsne" and flat:
        rows = tsne_rows(result.labels, result.medoids)
        key = ("tsne", data.key, hashlib.sha256(rows.tobytes()).hexdigest())
        unfolded = view.later.get(key, partial(tsne, data.space, rows, flat), "Drawing t-SNE")
        return unfolded or flat, False
    if flat:
        return flat, cached(("hides", view.key), partial(hides_clusters, data.space, flat, result.labels))
    if picture == "places":
        return cached(("places", data.key), partial(place_map, data)), False
    if picture == "columns":
        return projection_of(data, 2, _axis_controls(view)), False
    return (projection_of(data, 3) if picture == "solid" else None), False


def _axis_controls(view: View) -> list[str]:
    data, telling = view.findings.data, view.findings.telling_features
    return [
        st.selectbox(
            axis,
            data.features,
            data.features.index(default),
            label_visibility="collapsed",
            width=140,
            key=f"clusters.{axis}.{data.key}",
            persist_state="session",
        )
        for axis, default in zip(("Across", "Up"), telling, strict=False)
    ]


def _colour_control(data: Prepared) -> str | None:
    columns = [] if data.space.metric.is_matrix else [*data.descriptors.columns, *data.features]
    if data.recipe.class_column:
        columns = list(dict.fromkeys([data.recipe.class_column, *columns]))
    if not columns:
        return None
    titles = distinct_items(columns)
    # By position, since a column may be called "cluster".
    place = st.selectbox(
        "Colour by",
        range(len(columns) + 1),
        format_func=lambda place: f"Colour: {titles[place - 1]}" if place else "Colour by cluster",
        label_visibility="collapsed",
        width=185,
        key=f"clusters.colour.{data.key}",
        persist_state="session",
    )
    return columns[place - 1] if place else None


def _take_selection(view: View, event: Any) -> None:
    """A click finds a row, and a box or a lasso lists its rows."""
    rows = sorted({point["customdata"] for point in event.selection.points if "customdata" in point})
    view.marks.selection = tuple(rows) if event.selection.box or event.selection.lasso else ()
    if view.marks.selection:
        st.session_state[TAB_KEY] = "Rows"
    elif rows:
        view.seek(view.findings.row_titles(rows[-1:])[0])
