"""What happens around every run of a page."""

from collections.abc import Callable
from contextlib import suppress

import streamlit as st

from inckpp.engine.compiling import cache_is_empty
from inckpp.engine.warming import can_refine, warm_up_refining
from inckpp.errors import InputError
from inckpp.ui.results import show_points
from inckpp.ui.runtime import scheduler
from inckpp.ui.session import link, state
from inckpp.ui.sidebar.picker import current_data, explain, show_picker
from inckpp.ui.teaching.sketch import recover_drawing
from inckpp.ui.text import literal, messages

FIRST_START = (
    "**Preparing the clustering code for this computer.** At the very first start it is compiled, which "
    "takes about 15 seconds. Later starts skip that. The page will appear by itself."
)
_MUST_COMPILE = cache_is_empty()


def run_page(name: str, page: Callable[[], None], with_picker: bool) -> None:
    scheduler.page_works()
    try:
        _run_page(name, page, with_picker)
    finally:
        scheduler.page_rests()


def _run_page(name: str, page: Callable[[], None], with_picker: bool) -> None:
    visit = state.visit()
    # Later the URL only follows the state: a click that overtakes its update would otherwise be undone.
    if visit.page != name or link.is_from_history():
        visit.page = name
        link.read(with_data=with_picker)
    visit.in_use = {}
    notice = st.empty()
    waiting = None if can_refine() else notice.container()
    if waiting:
        waiting.info(FIRST_START)
    with messages():
        try:
            if with_picker:
                show_picker()
            if waiting:
                with waiting, st.spinner("Working", show_time=True):
                    if with_picker and _MUST_COMPILE:
                        with waiting, suppress(InputError):  # The page will say what is wrong.
                            show_points(current_data(), "first_start")
                    warm_up_refining()
                notice.empty()
            if visit.link_faults:
                notice.warning(literal(" ".join(visit.link_faults)))
            page()
        except InputError as error:
            explain(error)
    if with_picker:
        recover_drawing()
    link.write()
