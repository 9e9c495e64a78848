"""A second file, assigned to the clusters on the page or to saved ones: where its rows go, and who moved."""

import hashlib
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from inckpp.errors import InputError
from inckpp.exports.assigned import assigned_rows, assignment_sheets
from inckpp.figures.colouring import cluster_colours
from inckpp.figures.movement import movement_figure
from inckpp.figures.style import NO_TOOLBAR
from inckpp.models.assigning import Assignment, assign
from inckpp.models.model import SavedModel, model_of
from inckpp.models.restoring import refit
from inckpp.notes import sentences
from inckpp.option_names import as_control
from inckpp.reading import AmbiguousFile, Table
from inckpp.ui.clusters.downloads import current_model, file_stem, row_downloads
from inckpp.ui.clusters.preview import show_rows
from inckpp.ui.clusters.view import View
from inckpp.ui.results import show_figure
from inckpp.ui.runtime.jobs import compute
from inckpp.ui.session.state import Saved, Upload
from inckpp.ui.sidebar.picker import open_restored
from inckpp.ui.sidebar.reading import guess_control, reading_controls
from inckpp.ui.sidebar.uploads import read_upload, upload_box, upload_of
from inckpp.ui.text import literal, messages
from inckpp.wording import counted, quoted

MOST_CLUSTERS_DRAWN = 20


def show_new_rows(view: View) -> None:
    data = view.findings.data
    if data.space.metric.is_matrix:
        st.caption("A matrix of distances has no columns by which to place new rows.")
        return
    # It stays for another k or other columns, but not for other data.
    files, digest = st.session_state.setdefault("clusters.new_rows", {}), data.source.digest

    def take(name: str, content: bytes) -> None:
        files.clear()
        files[digest] = upload_of(name, content)

    label = "Assign the rows of another file to these clusters. It needs the same columns."
    upload_box("new_rows", label, take=take)
    if upload := files.get(digest):
        with messages():
            model = current_model(view)
            if table := read_new_rows(model, upload):
                key = f"{view.key} {view.marks.names}"
                saved = Saved(f"{file_stem(data.source.name, 'clusters')}.json", key, model)
                show_assignment(saved, upload, table, cluster_colours(view.findings))


def read_new_rows(model: SavedModel, upload: Upload) -> Table | None:
    """The table, or else what keeps it from being read, with the controls that may mend that."""
    upload.like = model.recipe.reading
    try:
        return read_upload(upload)
    except AmbiguousFile as error:
        st.warning(literal(error))
        guess_control(upload, error.guess, "question")
    except InputError as error:
        _refuse(upload, error)
        reading_controls(upload, None, "new_rows")
    return None


def show_assignment(saved: Saved, upload: Upload, table: Table, colours: Sequence[str]) -> None:
    model, key = saved.model, (saved.digest, table.digest)
    try:
        assignment = compute(("assignment", key), lambda _: assign(model, table), "Assigning the rows")
    except InputError as error:
        _refuse(upload, error)
        reading_controls(upload, table, "new_rows")
        return
    sheet = f", sheet {quoted(table.setting('sheet'))}" if table.setting("sheet") else ""
    st.markdown(f"**{literal(assignment.summary)}** From {literal(upload.name + sheet)}.")
    if warnings := sentences((note for note in assignment.notes if note.is_warning), as_control):
        st.warning("\n\n".join(map(literal, warnings)))
    if assignment.no_longer_fits:
        st.warning("Many rows no longer fit these clusters. Refit them to this file, to follow the change.")
    with st.container(horizontal=True, vertical_alignment="center"):
        rows, sheets = partial(assigned_rows, assignment), partial(assignment_sheets, assignment)
        stem = file_stem(upload.name, "assigned")
        row_downloads(key, stem, assignment.written_table, rows, sheets, "Assigned rows ({})")
        _refit_button(saved, upload, assignment)
    if assignment.movement:
        _show_movement(assignment, colours)
    _list_rows(assignment)
    reading_controls(upload, table, "new_rows")


def _refuse(upload: Upload, error: InputError) -> None:
    st.error(f"**{literal(upload.name)}** could not be assigned. {literal(error)}")


def _refit_button(saved: Saved, upload: Upload, assignment: Assignment) -> None:
    help_text = "Cluster this file afresh. The clusters that survive keep their numbers and names."
    kind = "primary" if assignment.no_longer_fits else "secondary"
    key = ("refit", saved.digest, assignment.source.digest)
    if st.button("Refit to this file", help=help_text, type=kind, width="stretch"):  # type: ignore[arg-type]
        model = compute(key, lambda _: model_of(*refit(assignment)), "Refitting")
        digest = hashlib.sha256(repr(key).encode()).hexdigest()
        open_restored(replace(saved, digest=digest, model=model, is_refit=True), upload, assignment.source)


def _show_movement(assignment: Assignment, colours: Sequence[str]) -> None:
    movement, names = assignment.movement, assignment.model.cluster_names
    assert movement is not None
    st.subheader("Who moved", anchor=False)
    st.markdown(movement.summary)
    picture, counts = st.columns(2) if len(names) <= MOST_CLUSTERS_DRAWN else (None, st.container())
    if picture:
        with picture:
            show_figure(movement_figure(movement, names, colours), "movement", config=NO_TOOLBAR)
    with counts:
        st.caption("From the cluster on the left to the one at the top.")
        table = movement.table(names)
        st.dataframe(table.set_axis(movement.table().columns, axis="columns"), width="content")


def _list_rows(assignment: Assignment) -> None:
    """Those that need a look come first: rows with a note, then movers."""
    labels, movement = assignment.labels, assignment.movement
    titles = np.array(
        [*(f"{n} · {name}" for n, name in enumerate(assignment.model.cluster_names)), ""], object
    )
    previous = movement.previous if movement else labels
    order = np.lexsort((previous < 0, previous == labels, assignment.remarks == "", ~assignment.unlike))
    more: dict[str, Any] = {"Note": assignment.remarks[order]} if any(assignment.remarks) else {}
    if movement:
        more["Was"] = np.where(previous < 0, "New", titles[previous])[order]
    more["Cluster"] = titles[labels[order]]
    show_rows(
        assignment.shaped.table,
        order,
        key=assignment.model.key if assignment.is_by_key else None,
        **more,
        Distance=assignment.distances[order],
    )
    if assignment.unlike.any():
        st.caption("Unlike means over 1.5 times as far from the medoid as 95% of the members are.")
    if movement and len(movement.gone):
        with st.expander(f"Gone: {counted(len(movement.gone), 'row')}"):
            gone = {
                str(assignment.model.key): movement.gone.index,
                "Was ": titles[movement.gone.to_numpy(int)],
            }
            st.dataframe(gone, hide_index=True)
