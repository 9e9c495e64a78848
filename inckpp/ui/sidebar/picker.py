"""The sidebar's data picker, and the data that it gives every page."""

from collections.abc import Callable, Hashable
from functools import partial
from typing import NoReturn, TypeVar

import pandas as pd
import streamlit as st

from inckpp import datasets
from inckpp.analysis.result import Findings
from inckpp.datasets.catalogue import BUILT_IN, CATALOGUE, DOWNLOADS
from inckpp.errors import InputError
from inckpp.models.restoring import restore
from inckpp.notes import sentences
from inckpp.option_names import as_control
from inckpp.preparation import Prepared, default_choices, prepare
from inckpp.preparation.choices import SHAPING_FIELDS, UnknownColumn
from inckpp.reading import AmbiguousFile, Table, table_from_frame
from inckpp.ui.runtime.jobs import compute
from inckpp.ui.session import state
from inckpp.ui.session.state import DRAWN, UPLOAD, Saved, Upload
from inckpp.ui.sidebar.column_table import column_table
from inckpp.ui.sidebar.columns import (
    current_choices,
    distance_controls,
    forget_column,
    is_changing,
    reset,
    take_back,
)
from inckpp.ui.sidebar.reading import guess_control, missing_code_button, reading_controls
from inckpp.ui.sidebar.shaping import shape_button
from inckpp.ui.sidebar.uploads import BULKY_BYTES, adopt, reader_of, table_key, take_incoming, upload_box
from inckpp.ui.text import PageEndsHere, literal, show_error
from inckpp.wording import counted, quoted, shortened

T = TypeVar("T")

SOURCES = {"Built in": list(BUILT_IN), "Paper's": list(DOWNLOADS), "Upload": [UPLOAD], "Drawn": [DRAWN]}
LONGEST_NOTE = 300  # letters; the Columns table has every column in full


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
    with st.container():
        take_incoming()
    if (saved := state.visit().saved) and state.visit().page == "cluster":  # which shows it, and no data
        st.sidebar.caption(f"{literal(saved.name)} is open. Close it to choose other data.")
        return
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
        _hold("picker.outcome", outcome)
    except (InputError, PageEndsHere) as error:
        _hold("picker.outcome", error)
    _hold("picker.table_in_use", table)
    if state.visit().restored is None:
        _hold("picker.restored", (None, None))
    upload = state.visit().upload if state.chosen("data") == UPLOAD else None
    with st.sidebar:
        with st.container(gap="xsmall"):
            _describe(table, outcome)
            if upload and table:
                missing_code_button(upload, table)
        if table and not table.is_matrix:
            if state.visit().page != "cluster":  # which has the same table in a tab
                _columns_button(table, outcome)
            if not table.is_stated or state.visit().own_choices.keys() & SHAPING_FIELDS:
                shape_button(table, outcome)
            distance_controls(table, outcome.recipe if outcome else None)
        if table and (state.chosen("data") not in CATALOGUE or (outcome and outcome.shaped.notes)):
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
        elif st.button("Draw a data set"):
            state.choose(task="draw")
            state.switch_page("try_it", task="draw")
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
        is_bulky = len(upload.content) >= BULKY_BYTES
        return _held("table", table_key(upload), reader_of(upload), "Reading the file", is_bulky)
    if name == DRAWN:
        raise DataNeeded("This link was made on a drawing, which a link does not carry.")
    if visit.from_link:
        raise DataNeeded("This link was made on an uploaded file, and the file is needed. Upload it here.")
    raise DataNeeded("Upload a table with one row for each thing to cluster.")


def _prepared(table: Table) -> Prepared:
    if restored := restored_findings(table):
        take_back(None)
        return restored.data
    while True:
        choices, is_asked = current_choices(table), is_changing()
        try:
            data = _held(
                "prepared", (table.digest, repr(choices)), partial(prepare, table, choices), "Preparing"
            )
        except InputError as error:
            if isinstance(error, UnknownColumn) and forget_column(error.column):
                if not is_asked:
                    source = "The link's settings" if state.visit().from_link else "Your settings"
                    fault = (
                        f"{source} for the column {quoted(error.column)} were ignored: the table has none."
                    )
                    state.visit().link_faults.append(fault)
            elif take_back(error):
                st.toast(literal(InputError(f"That change was undone. {error.marked}")), duration="long")
                return _prepared(_table())
            else:
                raise
        else:
            take_back(None)
            return data


def restore_saved(saved: Saved, table: Table) -> Findings:
    """Raises InputError unless the table is the model's own."""
    model = saved.model
    return _held("restored", (saved.digest, table.digest), lambda: restore(model, table), "Restoring")


def restored_findings(table: Table) -> Findings | None:
    """The saved result, as long as the table and the choices are those that it was made with."""
    saved, held = state.visit().restored, st.session_state.get("picker.restored")
    if (
        saved
        and held
        and held[0] == (saved.digest, table.digest)
        and current_choices(table) == saved.model.recipe.stated
    ):
        return held[1]
    return None


def open_restored(saved: Saved, upload: Upload | None, table: Table) -> NoReturn:
    """Make a model's own table the current data, with its settings. Without `upload` it is a built-in set."""
    restore_saved(saved, table)
    if upload:
        options = dict(upload.options)
        adopt(upload)
        upload.options = options
    else:
        state.choose(data=saved.model.source)
    model, visit = saved.model, state.visit()
    visit.saved, visit.restored, saved.rows, visit.undo = None, saved, None, []
    reset(**model.recipe.stated.given() | model.recipe.stated.given(default_choices(table)))
    state.choose(
        k=len(model.partition.fitted), seed=model.seed, algorithm=model.algorithm, stretch=model.stretch
    )
    st.rerun()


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
        _hold(f"picker.{kind}", (key, compute((kind, key), lambda _: make(), label, bulky)))
    return st.session_state[f"picker.{kind}"][1]


def _hold(key: str, value: object) -> None:
    """Streamlit would keep the value that is replaced until the next run, and it may be a large table."""
    st.session_state.pop(key, None)
    st.session_state[key] = value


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
        shape = f"{rows:,}{of_all} {'row' if rows == 1 else 'rows'}, {counted(features, 'feature')}."
        st.caption(f"{shape} {entry.credit if entry else ''}")
    warnings = _sentences(table, data, are_warnings=True) if table else []
    if warnings:
        st.warning("\n\n".join(map(literal, warnings)))


def _list_notes(table: Table, data: Prepared | None) -> None:
    if notes := _sentences(table, data, are_warnings=False):
        with st.expander("What was decided"):
            st.caption("\n".join(f"- {literal(note)}" for note in notes))


def _sentences(table: Table, data: Prepared | None, are_warnings: bool) -> list[str]:
    notes = [note for note in (data.notes if data else table.records) if note.is_warning == are_warnings]
    return [shortened(sentence, LONGEST_NOTE) for sentence in sentences(notes, as_control)]
