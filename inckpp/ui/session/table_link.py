"""The part of an address that says how the table is prepared."""

from typing import Any
from urllib.parse import urlencode

import streamlit as st

from inckpp.engine import METRICS
from inckpp.preparation import SCALINGS, SPECIAL_ROLES
from inckpp.preparation.choices import ROLES
from inckpp.ui.session import state
from inckpp.ui.session.formats import TEXT, Format, number, one_of

MOST_WEIGHT = 10**9
LONGEST_COLUMN_LIST = 2000  # characters; servers and browsers refuse very long addresses

CHOICES = {"scaling": one_of(SCALINGS, "scaling"), "metric": one_of(METRICS, "metric")}
SPECIAL = [f"{role}_column" for role in SPECIAL_ROLES]  # each names a column, or none if it is empty
# Repeatable, as weight=income=2: the choice that each sets for a column. Preparation checks a treatment.
BY_COLUMN: dict[str, tuple[str, Format[Any]]] = {
    "role": ("roles", one_of(ROLES, "role")),
    "treat": ("treat", TEXT),
    "weight": ("weights", number(0, MOST_WEIGHT)),
}


def read(faults: list[str], is_complete: bool) -> None:
    """Take the address's choices for the current data. A complete address also unsets what it leaves out."""
    choices: dict[str, Any] = {}
    for name, format in CHOICES.items():
        if (value := format.read(name, st.query_params.get(name), faults)) is not None:
            choices[name] = value
    for name, (choice, format) in BY_COLUMN.items():
        for column, _, text in (pair.rpartition("=") for pair in st.query_params.get_all(name)):
            if (value := format.read(name, text, faults)) is not None:
                choices.setdefault(choice, {})[column] = value
    if columns := st.query_params.get_all("column"):
        choices["features"] = tuple(columns)
    choices |= {name: st.query_params[name] for name in SPECIAL if name in st.query_params}
    chosen = state.visit().own_choices
    if is_complete:
        of_columns = (
            ("features", *SPECIAL, *(choice for choice, _ in BY_COLUMN.values())) if _column_query() else ()
        )
        for name in (*CHOICES, *of_columns):
            chosen.pop(name, None)
    chosen.update(choices)


def query() -> dict[str, list[str]]:
    chosen = state.visit().own_choices
    return {name: [str(chosen[name])] for name in CHOICES if chosen.get(name) is not None} | _column_query()


def _column_query() -> dict[str, list[str]]:
    """What the visitor chose for the columns, if it fits in an address."""
    chosen = state.visit().own_choices
    query = {"column": list(chosen.get("features") or ())}
    for name, (choice, _) in BY_COLUMN.items():
        query[name] = [f"{column}={value}" for column, value in chosen.get(choice, {}).items()]
    query |= {name: [chosen[name] or ""] for name in SPECIAL if name in chosen}
    fits = len(urlencode(query, doseq=True)) <= LONGEST_COLUMN_LIST
    return {name: texts for name, texts in query.items() if texts and fits}
