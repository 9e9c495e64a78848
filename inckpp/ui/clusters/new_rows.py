"""A second file, assigned to the clusters on the page."""

import hashlib
from pathlib import PurePath

import numpy as np
import streamlit as st

from inckpp.analysis.editing import Names
from inckpp.exports.assigned import assigned_rows
from inckpp.exports.csv_writing import write_csv
from inckpp.models.assigning import Assignment, assign
from inckpp.models.model import model_of
from inckpp.reading import Table, read_like
from inckpp.ui.clusters.preview import show_rows
from inckpp.ui.clusters.view import View
from inckpp.ui.runtime.jobs import compute
from inckpp.ui.session.state import Upload
from inckpp.ui.sidebar.uploads import upload_box
from inckpp.ui.text import literal, messages

NOTES = ["⚠ Unlike any cluster", "Too few values to place", "Placed despite a blank"]


def show_new_rows(view: View) -> None:
    findings, data = view.findings, view.findings.data
    if data.space.metric.is_matrix:
        st.caption("A matrix of distances has no columns by which to place new rows.")
        return
    # It stays for another k or other columns, but not for other data.
    files = st.session_state.setdefault("clusters.new_rows", {})

    def take(name: str, content: bytes) -> None:
        files.clear()
        files[data.source.digest] = Upload(name, content, hashlib.sha256(content).hexdigest())

    upload_box(
        "new_rows", "Assign the rows of another file to these clusters. It needs the same columns.", take=take
    )
    if not (upload := files.get(data.source.digest)):
        return

    def work(_: object) -> tuple[Table, Assignment]:
        table = read_like(data.recipe.reading, upload.content, upload.name)
        return table, assign(model_of(findings, Names()), table)

    with messages():
        table, assignment = compute(
            ("new rows", view.key, upload.digest, upload.name), work, "Assigning the rows"
        )
        names = view.names
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"**{assignment.summary}** {literal(upload.name)}", width="stretch")
            st.download_button(
                "Assigned rows (CSV)",
                lambda: write_csv(assigned_rows(assignment), table),
                f"{PurePath(upload.name).stem[:80]}-assigned.csv",
                "text/csv",
                on_click="ignore",
                icon=":material/download:",
            )
        order = np.argsort(~assignment.unlike, kind="stable")
        gappy = table.frame.filter(items=data.features).isna().any(axis=1).to_numpy()
        titles = np.array([*(f"{label} · {name}" for label, name in enumerate(names)), ""], dtype=object)
        show_rows(
            table,
            order,
            Note=np.select([assignment.unlike, assignment.labels < 0, gappy], NOTES, "")[order],
            Cluster=titles[assignment.labels[order]],
            Distance=assignment.distances[order],
        )
        st.caption(
            "A row is unlike a cluster if it lies half as far again from the medoid as 95% of its members do."
        )
