"""The dialog that shapes a table: keep rows, add columns, and make one row for each customer.

It works on a draft and shows a preview, so nothing is clustered until the visitor applies it.
"""

import datetime as dt
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from inckpp.errors import InputError
from inckpp.notes import sentences
from inckpp.option_names import as_control
from inckpp.preparation import Choices, Prepared
from inckpp.preparation.meanings.meaning import as_text
from inckpp.preparation.shaping.conditions import WITHOUT_VALUE, parse_condition, written
from inckpp.preparation.shaping.dates import read_dates
from inckpp.preparation.shaping.deciding import decide_shaping
from inckpp.preparation.shaping.logs import LEAVE_OUT
from inckpp.preparation.shaping.names import written_name
from inckpp.preparation.shaping.steps import Condition, Operator, Shaped, Shaping, Statistic
from inckpp.reading import Table
from inckpp.ui.runtime.cache import cached
from inckpp.ui.session import state
from inckpp.ui.sidebar.columns import try_change
from inckpp.ui.text import literal, show_error
from inckpp.wording import counted

PREVIEW_ROWS = 4
VALUES_OFFERED = 300
SAMPLE_ROWS = 50_000
MOST_SUMMARY_CONTROLS = 40
DRAFT = "shaping.draft"
PIVOT_PARTS = ("the things to cluster", "what was measured", "the values")
OF_BLANKS = {Operator.BLANK: "is blank", Operator.NOT_BLANK: "is not blank"}
COMPARISONS = {
    "number": {
        Operator.MORE: "is more than",
        Operator.AT_LEAST: "is at least",
        Operator.LESS: "is less than",
        Operator.AT_MOST: "is at most",
        Operator.EQUAL: "is",
        Operator.UNEQUAL: "is not",
    },
    "date": {
        Operator.AT_LEAST: "is on or after",
        Operator.AT_MOST: "is on or before",
        Operator.MORE: "is after",
        Operator.LESS: "is before",
        Operator.EQUAL: "is",
        Operator.UNEQUAL: "is not",
    },
    "text": {Operator.EQUAL: "is", Operator.UNEQUAL: "is not", Operator.CONTAINS: "contains"},
}
SIGNS = {"*": "×", "/": "÷", "+": "+", "-": "−"}
OF_ANY = {
    Statistic.DISTINCT: "Number of different values",
    Statistic.LAST: "Last value",
    LEAVE_OUT: "Leave out",
}
OF_LEVELS = {Statistic.SHARES: "Share of each value", Statistic.PRESENCE: "Has each value or not"}
SUMMARIES = {
    "number": {
        Statistic.SUM: "Total",
        Statistic.MEAN: "Mean",
        Statistic.MEDIAN: "Median",
        Statistic.MIN: "Lowest",
        Statistic.MAX: "Highest",
        **OF_LEVELS,
    },
    "date": {Statistic.RECENCY: "Days since the last"},
    "text": OF_LEVELS,
}


@dataclass
class Draft:
    where: list[str] = field(default_factory=list)
    derive: dict[str, str] = field(default_factory=dict)
    per: str | None = None
    summarise: dict[str, str] = field(default_factory=dict)
    pivot: tuple[str, ...] | None = None

    @property
    def keywords(self) -> dict[str, Any]:
        return {
            "where": tuple(self.where) or None,
            "derive": dict(self.derive) or None,
            "per": self.per,
            "summarise": (dict(self.summarise) or None) if self.per else None,
            "pivot": None if self.per else self.pivot,
        }


def shape_button(table: Table, data: Prepared | None) -> None:
    grouping = data.recipe.shaping.grouping if data else None
    pivot = (
        (grouping.key, grouping.summaries[0].by, grouping.summaries[0].column)
        if (grouping and grouping.is_pivot)
        else None
    )
    help_text = "Keep some rows, add columns, or make one row for each customer"
    st.button("Shape the table", help=help_text, on_click=_open, args=[pivot], width="stretch")
    if DRAFT in st.session_state:
        st.dialog("Shape the table", width="large", on_dismiss=_close)(_dialog)()


def _open(pivot: tuple[str, ...] | None) -> None:
    chosen = state.visit().own_choices
    st.session_state[DRAFT] = Draft(
        list(chosen.get("where", ())),
        dict(chosen.get("derive", {})),
        chosen.get("per") or None,
        dict(chosen.get("summarise", {})),
        chosen.get("pivot", pivot),
    )


def _close() -> None:
    st.session_state.pop(DRAFT, None)


def _dialog() -> None:
    table, draft = st.session_state["picker.table_in_use"], st.session_state.get(DRAFT)
    if draft is None or table is None:
        st.rerun()
    # The controls offer the new columns too, so those are made first.
    with_new = _shaped(table, {"derive": draft.derive, "pivot": ()})
    wider = table if isinstance(with_new, InputError) else with_new[1].table
    # What is filled in counts at once, or Apply would drop it. Adding it only makes room for the next.
    where, derive = _conditions(draft, wider), _formulas(draft, wider)
    keywords = replace(draft, where=where, derive=derive).keywords
    outcome = _shaped(table, keywords)
    _grouping(draft, wider, None if isinstance(outcome, InputError) else outcome[0])
    if 0 < len(keywords["pivot"] or ()) < len(PIVOT_PARTS):
        st.info(f"Next choose the column with {PIVOT_PARTS[len(keywords['pivot'])]}.")
    elif isinstance(outcome, InputError):
        show_error(outcome)
    else:
        _preview(table, outcome[1])
    with st.container(horizontal=True, horizontal_alignment="right"):
        is_cancelled = st.button("Cancel")
        is_applied = st.button("Apply", type="primary", disabled=isinstance(outcome, InputError))
    if is_applied:
        try_change("Shape the table", **keywords)
    if is_applied or is_cancelled:
        _close()
        st.rerun()


def _shaped(table: Table, keywords: dict[str, Any]) -> tuple[Shaping, Shaped] | InputError:
    choices = Choices(**{name: value for name, value in keywords.items() if value is not None})
    try:
        return cached(("shaped", table.digest, repr(choices)), lambda: decide_shaping(table, choices)[:2])
    except InputError as error:
        return error


def _kind(table: Table, column: str) -> str:
    return {"number": "number", "mixed": "number", "date": "date"}.get(table.kinds[column], "text")


def _line(title: str) -> DeltaGenerator:
    line = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
    line.markdown(f"**{title}**", width=130)
    return line


def _select(label: str, options: Any, key: str, width: int = 190, **more: Any) -> Any:
    more = {"index": None, "placeholder": label, "label_visibility": "collapsed"} | more
    return st.selectbox(label, options, key=f"shaping.{key}", width=width, **more)


def _listed(text: str, remove: Any) -> None:
    st.button(literal(text), f"shaping.remove.{text}", "Remove", on_click=remove, icon=":material/close:")


def _conditions(draft: Draft, table: Table) -> list[str]:
    """Returns the draft's conditions, and the one in the controls if that is complete."""
    with _line("Keep rows"):
        for text in draft.where:
            _listed(_in_words(text, table), partial(draft.where.remove, text))
        count = len(draft.where)  # a condition that was added leaves fresh controls
        column = _select("Column to test", list(table.kinds), f"column.{count}")
        if column:
            kind = _kind(table, column)
            titles = COMPARISONS[kind] | OF_BLANKS
            key = f"{count}.{column}"
            comparison = _select(
                "Comparison", list(titles), f"test.{key}", 150, index=0, format_func=titles.get
            )
            value = "" if comparison in WITHOUT_VALUE else _value(table, column, kind, key)
            text = written(Condition(column, comparison, (value,) if value else ()))
            is_new = value is not None and text not in draft.where
            st.button("Add condition", disabled=not is_new, on_click=draft.where.append, args=[text])
            if is_new:
                return [*draft.where, text]
    return draft.where


def _value(table: Table, column: str, kind: str, key: str) -> str | None:
    look: dict[str, Any] = {"key": f"shaping.value.{key}", "label_visibility": "collapsed", "width": 190}
    sample = table.frame[column].iloc[:: len(table.frame) // SAMPLE_ROWS + 1].dropna()
    if kind == "number":
        number = st.number_input("Value", value=None, format="%g", placeholder="Value", **look)
        return None if number is None else f"{number:.15g}"
    if kind == "date":
        moments = pd.Series(cached(("dates", table.digest, column), lambda: read_dates(sample).moments))
        first = moments.min().date() if moments.count() else None
        day = st.date_input("Value", first, dt.date.min, dt.date.max, format="YYYY-MM-DD", **look)
        return day.isoformat() if day else None
    values = as_text(sample).value_counts().index[:VALUES_OFFERED].tolist()
    return _select("Value", values, f"value.{key}", accept_new_options=True)


def _in_words(text: str, table: Table) -> str:
    try:
        condition = parse_condition(text, table)
    except InputError:
        return text
    titles = COMPARISONS[_kind(table, condition.column)] | OF_BLANKS
    comparison = titles.get(condition.operator, str(condition.operator))
    return f"{condition.column} {comparison} {', '.join(condition.values)}"


def _formulas(draft: Draft, table: Table) -> dict[str, str]:
    """Returns the draft's new columns, and the one in the controls if that is complete."""
    numbers, count = [name for name in table.kinds if _kind(table, name) == "number"], len(draft.derive)
    with _line("New columns"):
        for name, formula in draft.derive.items():
            plain = formula.replace("`", "").replace(" * ", " × ").replace(" / ", " ÷ ").replace(" - ", " − ")
            _listed(name if name == plain else f"{name} = {plain}", partial(_remove_formula, draft, name))
        left = _select("Column to compute from", numbers, f"left.{count}")
        if left:
            sign = _select("Operation", list(SIGNS), f"sign.{count}", 70, index=0, format_func=SIGNS.get)
            right = _select("Column or number", numbers, f"right.{count}", accept_new_options=True)
            suggested = f"{left} {SIGNS[sign]} {right}" if right else "Name"
            look: dict[str, Any] = {"label_visibility": "collapsed", "width": 190, "placeholder": suggested}
            st.text_input("Name of the new column", key=f"shaping.name.{count}", **look)
            operand = written_name(right) if right in numbers else str(right).replace(",", ".")
            formula = f"{written_name(left)} {sign} {operand}"
            add = partial(_add_formula, draft, f"shaping.name.{count}", suggested, formula)
            st.button("Add column", disabled=not right, on_click=add)
            if right:
                return draft.derive | {_new_name(f"shaping.name.{count}", suggested): formula}
    return draft.derive


def _new_name(name_key: str, suggested: str) -> str:
    # A link parts the name from the formula at the first "=".
    return (st.session_state[name_key].strip() or suggested).replace("=", " ")


def _add_formula(draft: Draft, name_key: str, suggested: str, formula: str) -> None:
    draft.derive[_new_name(name_key, suggested)] = formula


def _remove_formula(draft: Draft, name: str) -> None:
    draft.derive.pop(name, None)
    draft.summarise.pop(name, None)


def _grouping(draft: Draft, table: Table, shaping: Shaping | None) -> None:
    columns = list(table.kinds)
    key = draft.per if draft.per in columns else None
    st.session_state.setdefault("shaping.per", key)  # a list with a default could not be cleared
    with _line("One row for each"):
        st.selectbox(
            "One row for each",
            columns,
            None,
            placeholder="Customer, patient, shop…",
            label_visibility="collapsed",
            width=230,
            **state.bind("shaping.per", key, partial(_set_key, draft)),
        )
        if not draft.per and len(columns) > 2:
            chosen = [name for name in draft.pivot or () if name in columns]
            st.multiselect(
                "Pivot",
                columns,
                chosen,
                max_selections=len(PIVOT_PARTS),
                select_all=False,
                placeholder="Or pivot a long table: choose the thing, what was measured, and the value",
                label_visibility="collapsed",
                **state.bind("shaping.pivot", chosen, lambda new: setattr(draft, "pivot", tuple(new))),
            )
    if draft.per and (shaping or draft.summarise):  # a summary that was chosen may be the fault to mend
        _summaries(draft, table, shaping)


def _set_key(draft: Draft, key: str | None) -> None:
    draft.per, draft.summarise = key, {}


def _summaries(draft: Draft, table: Table, shaping: Shaping | None) -> None:
    made = shaping.grouping.summaries if shaping and shaping.grouping else ()
    decided = {summary.column: str(summary.statistic) for summary in made}
    with st.container(horizontal=True, gap="xsmall"):
        for name in [name for name in table.kinds if name != draft.per][:MOST_SUMMARY_CONTROLS]:
            how = draft.summarise.get(name) or decided.get(name, LEAVE_OUT)
            titles = {str(key): title for key, title in (SUMMARIES[_kind(table, name)] | OF_ANY).items()}
            titles.setdefault(how, how.capitalize())
            bound = state.bind(f"shaping.how.{name}", how, partial(draft.summarise.__setitem__, name))
            st.selectbox(
                literal(name), list(titles), list(titles).index(how), titles.__getitem__, width=205, **bound
            )


def _preview(source: Table, shaped: Shaped) -> None:
    frame = shaped.table.frame
    total = len(source.frame)
    kept = total if shaped.origins is None else int(np.sum(shaped.origins >= 0))
    origin = f"the file's {total:,}"
    if len(frame) < kept < total:
        origin = f"the {kept:,} that are kept of {origin}"
    of_all = "" if len(frame) == total else f", from {origin}"
    st.markdown(f"**Preview: {counted(len(frame), 'row')}**{of_all}")
    for warning in sentences((note for note in shaped.notes if note.is_warning), as_control):
        st.warning(literal(warning))
    st.dataframe(frame.head(PREVIEW_ROWS), hide_index=True, placeholder="", row_height=28)
