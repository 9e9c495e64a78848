"""Taking the result away: the labelled rows, the report, the saved model, and code that repeats it."""

import re
from collections.abc import Callable, Hashable, Mapping
from functools import partial
from pathlib import PurePath
from typing import Any

import pandas as pd
import streamlit as st

from inckpp.analysis.captions import method_caption, row_silhouette_caption
from inckpp.analysis.projection import Projection
from inckpp.analysis.totals import default_total, totals_offered
from inckpp.exports.cluster_report import cluster_report
from inckpp.exports.csv_writing import write_csv
from inckpp.exports.excel_writing import EXCEL_ROWS, write_excel
from inckpp.exports.labelled import labelled_rows
from inckpp.exports.snippet import Origin, snippet
from inckpp.exports.summary import summary_sheet
from inckpp.models.model import SavedModel, model_of
from inckpp.models.storing import dump, holds
from inckpp.progress import Progress
from inckpp.reading import Table
from inckpp.ui.clusters.view import View
from inckpp.ui.runtime.cache import cached
from inckpp.ui.runtime.jobs import compute_on_request
from inckpp.ui.session import state
from inckpp.ui.sidebar.picker import current_title
from inckpp.ui.text import literal
from inckpp.wording import quoted

ICON = ":material/download:"
EXCEL_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
QUICK_CELLS = 500_000  # a larger workbook takes seconds, so it gets a progress bar and Stop
LOOK: dict[str, Any] = {"on_click": "ignore", "width": "stretch"}


def download_menu(view: View, projection: Projection | None) -> None:
    """Each file is built only on a click, in a thread that cannot read the visitor's state."""
    with st.popover("Download", icon=ICON), st.container(width=320, gap="xsmall"):
        _row_buttons(view)
        _report_button(view, projection)
    menu = st.popover("Save", key="clusters.save", on_change="rerun")
    if menu.open:
        with menu, st.container(width=320):
            model = current_model(view)
            st.markdown("Drop this file here later, to come back to these clusters or to assign new rows.")
            st.download_button("Save the clusters", partial(dump, model), f"{_stem(view)}.json", **LOOK)
            st.caption(literal(holds(model)))


def current_model(view: View) -> SavedModel:
    findings, names = view.findings, view.marks.names
    return cached(("model", view.key, repr(names)), lambda: model_of(findings, names))


def row_downloads(
    key: Hashable,
    stem: str,
    table: Table,
    rows: Callable[[], pd.DataFrame],
    sheets: Callable[[], Mapping[str, pd.DataFrame]],
    label: str = "{}",
) -> None:
    """Buttons for CSV and Excel. `rows` begin with the columns of `table`."""
    st.download_button(
        label.format("CSV"), lambda: write_csv(rows(), table), f"{stem}.csv", "text/csv", **LOOK
    )
    if len(table.frame) >= EXCEL_ROWS:
        return

    def workbook(progress: Progress | None = None) -> bytes:
        return write_excel(rows(), table, progress, sheets())

    content: Any = workbook
    if table.frame.size > QUICK_CELLS:
        content = compute_on_request(("excel", key), workbook, "Writing the workbook", "Prepare Excel")
    if content:
        st.download_button(label.format("Excel"), content, f"{stem}.xlsx", EXCEL_TYPE, **LOOK)


def show_code(view: View) -> None:
    first = " Download the CSV first." if state.chosen("data") == state.DRAWN else ""
    st.caption(f"{method_caption(view.findings)} This code gives the same clusters.{first}")
    code = _code(view)
    st.code(code, height=400 if code.count("\n") > 25 else "content")


def file_stem(name: str, ending: str) -> str:
    stem = PurePath(name.removesuffix(".gz")).stem
    return re.sub(r"[^\w-]+", "-", f"{stem[:80]}-{ending}").strip("-")


def _row_buttons(view: View) -> None:
    findings, names, stem = view.findings, view.names, _stem(view)
    data, key = findings.data, findings.data.recipe.stated.per
    rows = partial(labelled_rows, findings, names if key or view.marks.names.typed else None)
    what = f"One row for each {quoted(key)}," if key else "Each of your rows, unaltered,"
    st.caption(
        literal(f"{what} with its cluster, distance and silhouette. {row_silhouette_caption(findings)}")
    )
    row_downloads(
        (view.key, *names),
        stem,
        data.table if key else data.source,
        partial(rows, by_key=bool(key)),
        lambda: {"Summary": summary_sheet(findings, names)},
    )
    if key:
        source = data.source
        st.download_button(
            "Every row of the file", lambda: write_csv(rows(), source), f"{stem}-rows.csv", **LOOK
        )


def _report_button(view: View, projection: Projection | None) -> None:
    findings, digest = view.findings, view.findings.data.source.digest
    st.caption("A report to send on. It opens offline, and holds the rows on the map.")
    kept: dict[str, Any] = {"persist_state": "session"}
    title = st.text_input("Title of the report", key=f"report.title.{digest}", max_chars=200, **kept)
    columns, total = cached(("totals", findings.data.key), lambda: totals_offered(findings.data)), None
    if columns:
        default = default_total(findings.data)
        total = st.selectbox(
            "Show each cluster's share of",
            ["", *columns],
            columns.index(default) + 1 if default in columns else 0,
            lambda column: column or "No total",
            key=f"report.total.{findings.data.key}",
            **kept,
        )
    report = partial(
        cluster_report,
        findings,
        current_title(),
        view.marks.names,
        title=title,
        total=total or "",
        projection=projection,
        suggestion=view.suggestion,
        code=_code(view),
    )
    st.download_button("Report", report, f"{_stem(view)}.html", "text/html", **LOOK)


def _code(view: View) -> str:
    findings, saved = view.findings, state.visit().restored
    names = {state.UPLOAD: findings.data.source.name, state.DRAWN: f"{_stem(view)}.csv"}
    origin = Origin(names.get(state.chosen("data"), state.chosen("data")))
    if saved and view.is_restored:
        method = "refit" if saved.is_refit else "restore"
        origin = Origin(origin.source, saved.name, method, len(saved.model.partition.edits))
    return snippet(findings, origin, view.marks.names.typed)


def _stem(view: View) -> str:
    return file_stem(view.findings.data.table.name, "clusters")
