"""The visitor's choices about the table, and the controls for how distances are taken."""

from collections.abc import Mapping
from copy import deepcopy
from typing import Any

import streamlit as st

from inckpp.api.options import READING
from inckpp.engine import METRICS
from inckpp.preparation import BLANK_RULES, SCALINGS, SPECIAL_ROLES, Choices, Recipe, default_choices
from inckpp.preparation.choices import SHAPING_FIELDS
from inckpp.reading import Table
from inckpp.ui.session import state
from inckpp.ui.session.state import Step

METRIC_LABELS = {
    name: f"{metric.title} (takes text and blanks)" if metric.takes_mixed else metric.title
    for name, metric in METRICS.items()
    if not metric.is_matrix
}
BY_COLUMN = ("roles", "treat", "weights")


def current_choices(table: Table) -> Choices:
    """What the visitor has set, completed by the defaults that suit it."""
    if table.is_matrix:
        return default_choices(table)
    unscaled = {"scaling": "none"} if state.chosen("data") == state.DRAWN else {}  # keep the shape as drawn
    return default_choices(table, **unscaled | state.visit().own_choices)


def change(**choices: Any) -> None:
    """Set some options for the current data, which from now on holds for all pages. None unsets one."""
    state.choose(data=state.chosen("data"))
    visit = state.visit()
    visit.undo.clear()
    for name, value in choices.items():
        chosen = visit.upload.options if name in READING and visit.upload else visit.own_choices
        if name in ("per", "pivot", "matrix") and chosen.get(name) != value:
            state.choose(k=None)  # other things are clustered now
        chosen.pop(name, None)
        if value is not None:
            chosen[name] = tuple(value) if isinstance(value, list) else value


def try_change(action: str = "", /, **choices: Any) -> None:
    """As `change`, but it is taken back if the table cannot be prepared that way.

    With `action`, which says what it does, the visitor is offered Undo.
    """
    visit = state.visit()
    options = dict(visit.upload.options) if visit.upload else {}
    before, steps = (
        Step(action, visit.data, deepcopy(visit.own_choices), options, state.chosen("k")),
        [*visit.undo],
    )
    st.session_state.setdefault("columns.before", before)
    change(**choices)
    if action:
        visit.undo = [*steps, before]


def undo() -> None:
    if steps := state.visit().undo:
        _go_back(steps.pop())


def is_changing() -> bool:
    return "columns.before" in st.session_state


def take_back(error: Exception | None) -> bool:
    """Settle the last `try_change`, given what came of preparing. Returns whether it was undone."""
    before = st.session_state.pop("columns.before", None)
    # Data that could not be prepared before may take several changes to mend.
    if before is None or error is None or isinstance(st.session_state.get("picker.outcome"), Exception):
        return False
    state.visit().undo = [step for step in state.visit().undo if step is not before]
    _go_back(before)
    return True


def reset(**choices: Any) -> None:
    state.visit().own_choices.clear()
    state.visit().own_choices.update(choices)
    # A table that is drawn afresh forgets the edits that the browser holds.
    st.session_state["columns.resets"] = st.session_state.get("columns.resets", 0) + 1


def forget_column(column: str) -> bool:
    """Drop what was chosen about a column that the table lacks. Returns whether there was anything.

    A file that is read or shaped anew has other columns, and a link may name any.
    """
    chosen = state.visit().own_choices
    before = deepcopy(chosen)
    if column in chosen.get("features", ()):
        del chosen["features"]
    for name in (f"{role}_column" for role in SPECIAL_ROLES):
        if chosen.get(name) == column:
            del chosen[name]
    for name in chosen.keys() & BY_COLUMN:
        chosen[name] = {other: value for other, value in chosen[name].items() if other != column}
    if chosen == before and not is_changing():
        for name in SHAPING_FIELDS:
            chosen.pop(name, None)
    return chosen != before


def distance_controls(table: Table, recipe: Recipe | None) -> None:
    choices = current_choices(table)

    def select(label: str, name: str, labels: Mapping[Any, str], help_text: str) -> None:
        value = getattr(choices, name)
        titles = {str(key): title for key, title in labels.items()}
        if "auto" not in titles:
            found = titles.get(getattr(recipe, name)) if recipe and value is None else None
            titles = {"auto": f"Automatic: {found}" if found else "Automatic", **titles}
        shown = value or "auto"
        titles.setdefault(shown, shown)  # it is from a link, and `prepare` has said what is wrong

        def store(new: str) -> None:
            change(**{name: None if new == "auto" and name != "scaling" else new})

        bound = state.bind(f"choice.{table.digest}.{name}.{titles['auto']}", shown, store)
        st.selectbox(
            label, list(titles), list(titles).index(shown), titles.__getitem__, help=help_text, **bound
        )

    with st.expander("Scaling and distance"):
        select("Metric", "metric", METRIC_LABELS, "How the distance between two rows is measured.")
        metric = METRICS[recipe.metric if recipe else choices.metric or "euclidean"]
        if not (metric.takes_mixed or metric.is_geographic):
            select("Scaling", "scaling", SCALINGS, "Keeps a column of large numbers from drowning the rest.")
        if state.chosen("data") == state.UPLOAD:
            select("Blanks", "blanks", BLANK_RULES, "What to do with rows that lack a value.")
    chosen = state.visit().own_choices
    if chosen.keys() - set(SHAPING_FIELDS):
        shape = {name: chosen[name] for name in SHAPING_FIELDS if name in chosen}
        st.button("Reset columns and scaling", type="tertiary", on_click=reset, kwargs=shape)


def _go_back(step: Step) -> None:
    reset(**step.choices)
    state.choose(k=step.k)
    if upload := state.visit().upload:
        upload.options.clear()
        upload.options.update(step.reading)
