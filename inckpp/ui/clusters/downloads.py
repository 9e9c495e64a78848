"""Taking the result away: the labelled rows, the report, and code that repeats it."""

import re
from functools import partial
from pathlib import PurePath
from typing import Any

import streamlit as st

from inckpp.analysis.captions import method_caption
from inckpp.analysis.projection import Projection
from inckpp.exports.cluster_report import cluster_report
from inckpp.exports.csv_writing import write_csv
from inckpp.exports.excel_writing import EXCEL_ROWS, write_excel
from inckpp.exports.labelled import labelled_rows
from inckpp.exports.snippet import Origin, snippet
from inckpp.ui.clusters.view import View
from inckpp.ui.session import state
from inckpp.ui.sidebar.picker import current_title

ICON = ":material/download:"
EXCEL_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def download_menu(view: View, projection: Projection | None) -> None:
    with st.popover("Download", icon=ICON):
        _buttons(view, projection)


def _buttons(view: View, projection: Projection | None) -> None:
    """Each file is built only on a click, in a thread that cannot read the visitor's state."""
    findings, names, title, code = view.findings, view.names, current_title(), _code(view)
    data = findings.data
    rows = partial(labelled_rows, findings, names if any(view.marks.names.values()) else None)
    stem = _stem(view)
    look: dict[str, Any] = {"on_click": "ignore", "width": "stretch"}
    st.caption("Your rows, unaltered, with each one's cluster and distance")
    st.download_button("CSV", lambda: write_csv(rows(), data.source), f"{stem}.csv", "text/csv", **look)
    if len(data.source.frame) < EXCEL_ROWS:
        st.download_button(
            "Excel", lambda: write_excel(rows(), data.source), f"{stem}.xlsx", EXCEL_TYPE, **look
        )
    st.caption("This page as one file that opens offline. It holds the rows on the map")
    report = partial(cluster_report, findings, title, names, projection, view.suggestion, code)
    st.download_button("Report", report, f"{stem}.html", "text/html", **look)


def show_code(view: View) -> None:
    drawn = " Download the CSV first." * (state.chosen("data") == state.DRAWN)
    st.caption(f"{method_caption(view.findings)} This code gives the same clusters.{drawn}")
    code = _code(view)
    st.code(code, height=400 if code.count("\n") > 25 else "content")


def _code(view: View) -> str:
    source = state.chosen("data")
    if source == state.UPLOAD:
        return snippet(view.findings, Origin(view.findings.data.source.name))
    if source == state.DRAWN:
        return snippet(view.findings, Origin(f"{_stem(view)}.csv"))
    return snippet(view.findings, Origin(source))


def _stem(view: View) -> str:
    name = PurePath(view.findings.data.table.name.removesuffix(".gz")).stem
    return re.sub(r"[^\w-]+", "-", f"{name[:80]}-clusters").strip("-")
