"""The part of an address that says how the table is read, shaped and prepared."""

from dataclasses import dataclass
from enum import Enum, auto
from typing import Any
from urllib.parse import urlencode

import streamlit as st

from inckpp.engine import METRICS
from inckpp.preparation import BLANK_RULES, ROLES, SCALINGS
from inckpp.reading import MAX_FILE_BYTES
from inckpp.reading.options import DECIMALS
from inckpp.ui.session import state
from inckpp.ui.session.formats import SWITCH, TEXT, Format, number, one_of, whole_number

MOST_WEIGHT = 10**9
LONGEST_QUERY = 4000  # characters; servers and browsers refuse very long addresses
ROW_COUNT = whole_number(0, MAX_FILE_BYTES)


class Form(Enum):
    ONE = auto()
    LIST = auto()  # repeated, as column=a&column=b; one empty text stands for none
    BY_COLUMN = auto()  # repeated, as weight=income=2


@dataclass(frozen=True)
class Linked:
    keyword: str
    format: Format[Any] = TEXT
    form: Form = Form.ONE


# Each is by its name in the address. Preparation checks the texts.
OF_DISTANCE = {
    "scaling": Linked("scaling", one_of(SCALINGS, "scaling")),
    "metric": Linked("metric", one_of(METRICS, "metric")),
    "blanks": Linked("blanks", one_of(BLANK_RULES, "rule for blanks")),
}
OF_SHAPE = {
    "where": Linked("where", form=Form.LIST),
    "derive": Linked("derive", form=Form.BY_COLUMN),
    "per": Linked("per"),
    "summarise": Linked("summarise", form=Form.BY_COLUMN),
    "pivot": Linked("pivot", form=Form.LIST),
}
OF_COLUMNS = {
    "column": Linked("features", form=Form.LIST),
    "role": Linked("roles", one_of(ROLES, "role"), Form.BY_COLUMN),
    "treat": Linked("treat", form=Form.BY_COLUMN),
    "weight": Linked("weights", number(0, MOST_WEIGHT), Form.BY_COLUMN),
    **{name: Linked(name) for name in ("name_column", "class_column", "weight_column")},
}
OF_READING = {
    **{name: Linked(name) for name in ("sheet", "encoding", "separator")},
    "decimal": Linked("decimal", one_of(DECIMALS, "decimal mark")),
    **{name: Linked(name, ROW_COUNT) for name in ("header", "skip_rows", "skip_footer")},
    "missing": Linked("missing", form=Form.LIST),
    **{name: Linked(name, SWITCH) for name in ("keep_zeros", "matrix")},
}
OF_CHOICES = OF_DISTANCE | OF_SHAPE | OF_COLUMNS


def read(faults: list[str], is_complete: bool) -> None:
    """Take the address's choices for the current data. A complete address also unsets what it leaves out."""
    visit = state.visit()
    written = query()
    for table, chosen in ((OF_CHOICES, visit.own_choices), (OF_READING, _reading_options())):
        for name, linked in table.items():
            if is_complete and name in written:
                del chosen[linked.keyword]
            if (value := _value(name, linked, faults)) is not None:
                chosen[linked.keyword] = value


def query() -> dict[str, list[str]]:
    """A choice of very many columns is left out, since it would not fit."""
    chosen = state.visit().own_choices
    found = _texts(OF_READING, _reading_options()) | _texts(OF_DISTANCE, chosen)
    for table in (OF_SHAPE, OF_COLUMNS):
        more = found | _texts(table, chosen)
        if len(urlencode(more, doseq=True)) > LONGEST_QUERY:
            break
        found = more
    return found


def _reading_options() -> dict[str, Any]:
    """Those of the upload, or those that wait for it."""
    visit = state.visit()
    if visit.data != state.UPLOAD:
        return {}
    return visit.upload.options if visit.upload else visit.linked_reading


def _value(name: str, linked: Linked, faults: list[str]) -> Any:
    texts = st.query_params.get_all(name)
    if not texts:
        return None
    if linked.form == Form.ONE:
        return linked.format.read(name, texts[-1], faults)
    if linked.form == Form.LIST:
        return tuple(filter(None, texts))
    pairs = (text.partition("=") if name == "derive" else text.rpartition("=") for text in texts)
    values = {column: linked.format.read(name, text, faults) for column, _, text in pairs}
    return {column: value for column, value in values.items() if value is not None} or None


def _texts(table: dict[str, Linked], chosen: dict[str, Any]) -> dict[str, list[str]]:
    found = {}
    for name, linked in table.items():
        value, spell = chosen.get(linked.keyword), linked.format.spell
        if value is None:
            continue
        if linked.form == Form.BY_COLUMN:
            found[name] = [f"{column}={spell(one)}" for column, one in value.items()]
        elif linked.form == Form.LIST:
            found[name] = list(value) or ([""] if name == "pivot" else [])
        else:
            found[name] = [spell(value)]
    return {name: texts for name, texts in found.items() if texts}
