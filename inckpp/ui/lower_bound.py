"""The lower bound on SE, as a job that no picture waits for."""

from collections.abc import Hashable

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from inckpp.bounding import bound_se, can_bound, is_quick
from inckpp.preparation import Prepared
from inckpp.ui.runtime.cache import CACHE, MISSING
from inckpp.ui.runtime.jobs import compute_on_request


def _key(data: Prepared, k: int) -> Hashable:
    return ("lower bound", data.key, k)


def known_bound(data: Prepared, k: int) -> float | None:
    """The bound, if it has been found already."""
    bound = CACHE.get(_key(data, k))
    return None if bound is MISSING else bound


def bound_of(data: Prepared, k: int) -> float | None:
    """The bound; None while it waits for a click, or for too large data. Call it last on a page."""
    if not can_bound(data.space.size, k):
        return None
    button = None if is_quick(data.space, k) else "Find a lower bound"
    return compute_on_request(
        _key(data, k), lambda progress: bound_se(data.space, k, progress), "Finding a lower bound", button
    )


def add_bound(data: Prepared, k: int, place: DeltaGenerator) -> None:
    """Call it once all else is on the page, which is drawn again when the bound is known."""
    if known_bound(data, k) is None:
        with place:
            if bound_of(data, k) is not None:
                st.rerun()
