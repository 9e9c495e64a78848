"""The sidebar's data picker, and the data that it gives every page."""

from collections.abc import Callable, Hashable
from functools import partial
from typing import TypeVar

import pandas as pd
import streamlit as st

from inckpp import datasets
from inckpp.datasets.catalogue import BUILT_IN, CATALOGUE, DOWNLOADS
from inckpp.errors import InputError
from inckpp.notes import sentences
from inckpp.option_names import as_control
from inckpp.preparation import Prepared, prepare
from inckpp.reading import AmbiguousFile, Table, read_table, table_from_frame
from inckpp.ui.runtime.jobs import compute
from inckpp.ui.runtime.location import page_path
from inckpp.ui.session import state
from inckpp.ui.session.state import DRAWN, UPLOAD
from inckpp.ui.sidebar.column_table import column_table
from inckpp.ui.sidebar.columns import current_choices, distance_controls, is_changing, take_back
from inckpp.ui.sidebar.uploads import guess_control, missing_code_button, reading_controls, upload_box
from inckpp.ui.text import PageEndsHere, literal, show_error

T = TypeVar("T")

SOURCES = {"Built in": list(BUILT_IN), "Paper's": list(DOWNLOADS), "Upload": [UPLOAD], "Drawn": [DRAWN]}
# Reading takes many times a file's size in memory, so files from this size are read one at a time.
BULKY_BYTES = 5 * 2**20


class DataNeeded(InputError):
    """The chosen data is the visitor's own, and is not there yet."""


def current_data() -> Prepared:
    """The data that the sidebar shows. Raises what kept it from being prepared."""
    outcome = st.session_state["picker.outcome"]
    if isinstance(outcome, Exception):
        raise outcome
    return outcome


def current_table() -> Table | None:
    """The table behind the data, even if it could not be prepared. None if it could not be read."""
    return st.session_state["picker.table_in_use"]


def current_title() -> str:
    visit = state.visit()
    if visit.data == UPLOAD:
        return visit.upload.name if visit.upload else "Your file"
    return "Your drawing" if visit.data == DRAWN else CATALOGUE[visit.data].title


def use_drawn_data(frame: pd.DataFrame, class_column: str | None = "class") -> None:
    """Make a drawing the current data. Call it from a callback, or rerun after it."""
    state.visit().drawn = table_from_frame(frame, DRAWN, class_column if class_column in frame else None)
    state.choose(data=DRAWN, k=None)


def show_picker() -> None:
    """Draw the sidebar and prepare the data. Progress goes to the main area, where it is seen."""
    with st.sidebar:
        _source_controls()
    # The bars have their places whether or not there is work. A page that shifts is built anew in the
    # browser, and loses what only the browser holds, such as the latest strokes of a drawing.
    loading, preparing = st.empty(), st.empty()
    table, outcome = None, None
    try:
        with loading:
            table = _table()
        with preparing:
            outcome = _prepared(table)
        st.session_state["picker.outcome"] = outcome
    except (InputError, PageEndsHere) as error:
        st.session_state["picker.outcome"] = error
    st.session_state["picker.table_in_use"] = table
    upload = state.visit().upload if state.chosen("data") == UPLOAD else None
    with st.sidebar:
        with st.container(gap="xsmall"):
            _describe(table, outcome)
            if upload and table:
                missing_code_button(upload, table)
        if table and not table.is_matrix:
            if state.visit().page != "cluster":  # which has the same table in a tab
                _columns_button(table, outcome)
            distance_controls(table, current_choices(table))
        if table and state.chosen("data") not in CATALOGUE:
            _list_notes(table, outcome)
        if upload:
            reading_controls(upload, table)


def explain(error: InputError) -> None:
    """Show an error with its way out, where that is one click."""
    visit = state.visit()
    if isinstance(error, DataNeeded):
        st.info(str(error))
        if visit.data == UPLOAD:
            upload_box("missing")
        else:
            st.page_link(page_path("try_it"), label="Draw a data set")
        st.button("Use a built-in set", on_click=state.choose, kwargs={"data": state.DEFAULT_DATA})
    elif isinstance(error, AmbiguousFile) and visit.upload:
        st.warning(literal(error))
        guess_control(visit.upload, error.guess, "question")
    else:
        show_error(error)
    if isinstance(error, datasets.DownloadError) and error.stand_in:
        label = f"Use a built-in set instead: {BUILT_IN[error.stand_in].title}"
        st.button(label, type="primary", on_click=state.choose, kwargs={"data": error.stand_in})


def _source_controls() -> None:
    visit = state.visit()
    source = next(label for label, names in SOURCES.items() if visit.data in names)
    last_used = st.session_state.setdefault("picker.last_used", {})
    last_used[source] = visit.data
    st.segmented_control(
        "Data",
        [label for label in SOURCES if label != "Drawn" or visit.drawn or source == label],
        default=source,
        required=True,
        width="stretch",
        **state.bind(
            "picker.source", source, lambda new: state.choose(data=last_used.get(new, SOURCES[new][0]))
        ),
    )
    if visit.data == UPLOAD:
        upload_box("sidebar", label_visibility="collapsed")
    elif visit.data in CATALOGUE:
        st.selectbox(
            "Data set",
            SOURCES[source],
            SOURCES[source].index(visit.data),
            format_func=lambda name: CATALOGUE[name].title,
            label_visibility="collapsed",
            **state.bind(f"picker.{source}", visit.data, lambda new: state.choose(data=new)),
        )


def _table() -> Table:
    visit = state.visit()
    name, upload = visit.data, visit.upload
    if name in CATALOGUE:
        return _held("table", name, lambda: datasets.load(name).table(), f"Loading {name}")
    if name == DRAWN and visit.drawn:
        return visit.drawn
    if name == UPLOAD and upload:
        options = dict(upload.options)
        key = (upload.digest, upload.name, tuple(sorted(options.items())))
        read = partial(read_table, upload.content, upload.name, **options)
        return _held("table", key, read, "Reading the file", bulky=len(upload.content) >= BULKY_BYTES)
    if name == DRAWN:
        raise DataNeeded("This link was made on a drawing, which a link does not carry.")
    if visit.from_link:
        raise DataNeeded("This link was made on an uploaded file, and the file is needed. Upload it here.")
    raise DataNeeded("Upload a table with one row for each thing to cluster.")


def _prepared(table: Table) -> Prepared:
    choices = current_choices(table)
    try:
        data = _held("prepared", (table.digest, repr(choices)), lambda: prepare(table, choices), "Preparing")
    except InputError as error:
        if not take_back(error):
            raise
        choices = current_choices(table)
        return _held("prepared", (table.digest, repr(choices)), lambda: prepare(table, choices), "Preparing")
    take_back(None)
    return data


def _columns_button(table: Table, data: Prepared | None) -> None:
    def set_open(is_open: bool) -> None:
        st.session_state["picker.columns_open"] = is_open

    @st.dialog("Columns", width="large", on_dismiss=partial(set_open, False))
    def dialog() -> None:
        if is_changing():  # a dialog reruns alone, but the data must be prepared again
            st.rerun()
        column_table(table, data)

    st.button("Choose columns", on_click=set_open, args=[True], width="stretch")
    if st.session_state.get("picker.columns_open"):
        dialog()


def _held(kind: str, key: Hashable, make: Callable[[], T], label: str, bulky: bool = False) -> T:
    """As `compute`, but the visit holds on to the value, which others' work may push out of the cache."""
    if st.session_state.get(f"picker.{kind}", [None])[0] != key:
        st.session_state[f"picker.{kind}"] = (key, compute((kind, key), lambda _: make(), label, bulky))
    return st.session_state[f"picker.{kind}"][1]


def _describe(table: Table | None, data: Prepared | None) -> None:
    visit = state.visit()
    entry = CATALOGUE.get(visit.data)
    if entry:
        st.markdown(entry.description)
    elif visit.data == UPLOAD and visit.upload:
        st.text(visit.upload.name)
    if data:
        rows, features = len(data.rows), len(data.features)
        of_all = f" of {len(data.table.frame):,}" if rows < len(data.table.frame) else ""
        shape = f"{rows:,}{of_all} row{'s' * (rows > 1)}, {features:,} feature{'s' * (features > 1)}."
        st.caption(f"{shape} {entry.credit if entry else ''}")
    warnings = data.warnings if data else table.warnings if table else ()
    if warnings:
        st.warning("\n\n".join(map(literal, warnings)))


def _list_notes(table: Table, data: Prepared | None) -> None:
    notes = sentences(
        (note for note in (data.notes if data else table.records) if not note.is_warning), as_control
    )
    if notes:
        st.caption("\n".join(f"- {literal(note)}" for note in notes))
