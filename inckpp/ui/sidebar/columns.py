"""The visitor's choices about columns, and the controls for how distances are taken."""

from collections.abc import Mapping
from copy import deepcopy
from typing import Any

import streamlit as st

from inckpp.engine import METRICS
from inckpp.preparation import BLANK_RULES, SCALINGS, SPECIAL_ROLES, Choices, default_choices
from inckpp.reading import Table
from inckpp.ui.session import state

METRIC_LABELS = {
    name: metric.title + " (takes text and blanks)" * metric.takes_mixed
    for name, metric in METRICS.items()
    if not metric.is_matrix
}
BY_COLUMN = ("roles", "treat", "weights")


def current_choices(table: Table) -> Choices:
    """What the visitor has set, completed by the defaults that suit it."""
    chosen = state.visit().own_choices
    # A file that is read anew may have other columns, and a link may name any.
    if not set(chosen.get("pivot") or ()) <= table.kinds.keys():
        del chosen["pivot"]
    if not chosen.get("pivot"):  # a pivot's columns are not the file's
        _forget_unknown(chosen, table)
    if table.is_matrix:
        return default_choices(table)
    unscaled = {"scaling": "none"} if state.chosen("data") == state.DRAWN else {}  # keep the shape as drawn
    return default_choices(table, **unscaled | chosen)


def change(**choices: Any) -> None:
    """Set some fields of `Choices` for the current data, which from now on holds for all pages."""
    state.choose(data=state.chosen("data"))
    state.visit().own_choices.update(choices)


def try_change(**choices: Any) -> None:
    """As `change`, but `take_back` can undo it if the table cannot be prepared that way."""
    st.session_state.setdefault("columns.before", deepcopy(state.visit().own_choices))
    change(**choices)


def is_changing() -> bool:
    return "columns.before" in st.session_state


def take_back(error: Exception | None) -> bool:
    """Settle the last `try_change`, given what came of preparing. Returns whether it was undone."""
    before = st.session_state.pop("columns.before", None)
    st.session_state["columns.refusal"] = None
    # Data that could not be prepared before may take several changes to mend.
    if before is None or error is None or isinstance(st.session_state.get("picker.outcome"), Exception):
        return False
    st.session_state["columns.refusal"] = error
    reset(**before)
    return True


def reset(**choices: Any) -> None:
    state.visit().own_choices.clear()
    state.visit().own_choices.update(choices)
    # A table that is drawn afresh forgets the edits that the browser holds.
    st.session_state["columns.resets"] = st.session_state.get("columns.resets", 0) + 1


def distance_controls(table: Table, choices: Choices) -> None:
    def select(label: str, name: str, labels: Mapping[Any, str], help_text: str) -> None:
        value, options = getattr(choices, name), list(labels)
        if value not in options:  # it is open or from a link, and `prepare` has said what is wrong
            options.append(value)
        text = {value: str(value or "Automatic"), **labels}.__getitem__
        bound = state.bind(f"choice.{table.digest}.{name}", value, lambda new: change(**{name: new}))
        st.selectbox(label, options, options.index(value), text, help=help_text, **bound)

    with st.expander("Scaling and distance"):
        select("Metric", "metric", METRIC_LABELS, "How the distance between two rows is measured.")
        metric = METRICS[choices.metric or "euclidean"]
        if not (metric.takes_mixed or metric.is_geographic):
            select("Scaling", "scaling", SCALINGS, "Keeps a column of large numbers from drowning the rest.")
        if state.chosen("data") == state.UPLOAD:
            select("Blanks", "blanks", BLANK_RULES, "What to do with rows that lack a value.")
    if state.visit().own_choices:
        st.button("Reset columns and scaling", type="tertiary", on_click=reset)


def _forget_unknown(chosen: dict[str, Any], table: Table) -> None:
    if unknown := [name for name in chosen.get("features", ()) if name not in table.kinds]:
        if state.visit().from_link:
            state.visit().link_faults.append(
                f'The link\'s columns were ignored: there is no "{unknown[0][:40]}".'
            )
        del chosen["features"]
    for role in (f"{role}_column" for role in SPECIAL_ROLES):
        if chosen.get(role) not in (None, "", *table.kinds):
            del chosen[role]
    for field in chosen.keys() & BY_COLUMN:
        chosen[field] = {name: value for name, value in chosen[field].items() if name in table.kinds}
