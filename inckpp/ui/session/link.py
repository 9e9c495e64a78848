"""The URL: read when a page is opened, and written after every run, so that a link reopens that run.

An address holds the settings that pages share, the preparation of the table (`table_link`), and the page's
own `settings`.
"""

from typing import Any
from urllib.parse import urlencode

import streamlit as st

from inckpp.algorithms.registry import WITH_KMEANS
from inckpp.datasets import names
from inckpp.ui.controls import HIGHEST_STRETCH, LOWEST_STRETCH, MAX_K, MAX_SEED, TASKS
from inckpp.ui.runtime.streamlit_internals import is_from_history, set_query_quietly
from inckpp.ui.session import settings, state, table_link
from inckpp.ui.session.formats import Format, number, one_of, whole_number

SHARED: dict[str, Format[Any]] = {
    "data": one_of([*names(), state.UPLOAD, state.DRAWN], "data set"),
    "algorithm": one_of(WITH_KMEANS, "algorithm"),
    "beside": one_of(WITH_KMEANS, "algorithm"),
    "k": whole_number(1, MAX_K),
    "stretch": number(LOWEST_STRETCH, HIGHEST_STRETCH),
    "seed": whole_number(0, MAX_SEED),
    "task": one_of(TASKS, "task"),
}
REPLACE = '<script>history.replaceState(history.state, "", "?{}" + location.hash)</script>'


def read(with_data: bool) -> None:
    """Take the address of a page that has just been opened. One without data links only its own settings."""
    faults: list[str] = []
    found = {name: format.read(name, st.query_params.get(name), faults) for name, format in SHARED.items()}
    values = {name: value for name, value in found.items() if value is not None}
    state.choose(**values)
    visit, page = state.visit(), settings.of_page()
    # We wrote the addresses in the history, so what they leave out was not set.
    is_complete = is_from_history() and ("data" in values or not with_data)
    if is_complete:
        page.values.clear()
        if with_data:
            visit.values["beside"] = values.get("beside")
    table_link.read(faults, is_complete and with_data)
    page.unread, page.faults = st.query_params.to_dict(), []
    visit.link_faults, visit.from_link = faults, "data" in values
    st.session_state["link.with_data"] = with_data
    st.session_state["link.just_opened"] = True


def include_data(is_shown: bool) -> None:
    """For a page that shows the data picker only at times."""
    st.session_state["link.with_data"] = is_shown


def write() -> None:
    """Bring the address up to date. Call it also before long work, and in a fragment that has a setting."""
    page, with_data = settings.of_page(), st.session_state["link.with_data"]
    if not (with_data or page.declared):
        return
    shared = _shared_query() | table_link.query() if with_data else {}
    wanted = {name: texts for name, texts in shared.items() if name not in page.declared} | page.query()
    just_opened = st.session_state.pop("link.just_opened", False)
    if wanted == {name: st.query_params.get_all(name) for name in st.query_params}:
        return
    if just_opened:  # Completing its address is no step for Back to undo, but Streamlit would make it one.
        set_query_quietly(wanted)
        place = st.sidebar if with_data else st.container()  # where the empty element moves nothing
        place.html(REPLACE.format(urlencode(wanted, doseq=True)), unsafe_allow_javascript=True)
    else:
        st.query_params.from_dict(wanted)


def _shared_query() -> dict[str, list[str]]:
    visit = state.visit()
    # A page that could not draw its controls must not lose what the link came with.
    in_use = visit.in_use or {name: state.chosen(name) for name in ("algorithm", "k", "stretch", "seed")}
    values = {"data": visit.data, **in_use}
    if visit.data == state.UPLOAD:  # a k that was only suggested must not pass to the next file
        values["k"] = state.chosen("k")
    return {
        name: [format.spell(values[name])] for name, format in SHARED.items() if values.get(name) is not None
    }
