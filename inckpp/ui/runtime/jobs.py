"""Work that may be slow, as the visitor sees it: a progress bar and a way to stop."""

import hashlib
import time
import uuid
from collections.abc import Callable, Hashable
from typing import TypeVar

import streamlit as st

from inckpp.progress import Progress
from inckpp.ui.runtime import scheduler
from inckpp.ui.runtime.cache import CACHE, MISSING
from inckpp.ui.text import PageEndsHere

T = TypeVar("T")

QUIET_SECONDS = 0.6  # a bar that only flashes is worse than none
POLL_SECONDS = 0.25
# How long a job outlives its page: enough for a rerun or, if it was asked for, a look at another page.
PATIENCE_SECONDS = 3
ASKED_PATIENCE_SECONDS = 120
DRAWING_SECONDS = 15  # for a first picture, on a busy server


def compute(key: Hashable, work: Callable[[Progress], T], label: str, bulky: bool = False) -> T:
    """The cached result of `work(progress)`, which runs in another thread. After Stop the page ends here."""
    value = _obtain(key, work, label, None, bulky)
    if value is MISSING:
        raise PageEndsHere
    return value


def compute_on_request(
    key: Hashable,
    work: Callable[[Progress], T],
    label: str,
    button: str | None,
    meanwhile: Callable[[], None] | None = None,
) -> T | None:
    """As `compute`, but behind a button if one is named. None until there is a result; the page goes on.

    The visitor has something else to look at, so this work lets others' go first. `meanwhile` draws that
    below the progress bar.
    """
    # The job for earlier settings would otherwise go on for as long as its patience.
    latest = st.session_state.setdefault("jobs.latest", {})
    if latest.get(label, key) != key:
        scheduler.keep(latest[label], _visitor(), 0)
    latest[label] = key
    value = _obtain(key, work, label, button, urgent=False, meanwhile=meanwhile)
    return None if value is MISSING else value


def _visitor() -> uuid.UUID:
    return st.session_state.setdefault("jobs.visitor", uuid.uuid4())


def _obtain(
    key: Hashable,
    work: Callable[[Progress], T],
    label: str,
    button: str | None,
    bulky: bool = False,
    urgent: bool = True,
    meanwhile: Callable[[], None] | None = None,
) -> T:
    # The slot is there with or without a bar, so that what follows keeps its place, and with that its zoom.
    slot = st.empty()
    value = CACHE.get(key)
    if value is not MISSING:
        return value
    visitor = _visitor()
    stopped = st.session_state.setdefault("jobs.stopped", set())
    name = hashlib.sha256(repr(key).encode()).hexdigest()[:16]
    if key in stopped or (button and not scheduler.is_wanted(key, visitor)):
        with slot.container(horizontal=True, vertical_alignment="center"):
            start = st.button(button or "Start again", key=f"start.{name}", type="primary")
            if key in stopped:
                st.caption(f"{label}: stopped.")
        if not start:
            return MISSING
        stopped.discard(key)
        slot.empty()

    def stop() -> None:
        stopped.add(key)
        scheduler.keep(key, visitor, 0)

    patience = ASKED_PATIENCE_SECONDS if button else PATIENCE_SECONDS
    quiet = 0 if meanwhile and scheduler.is_busy() else QUIET_SECONDS
    job = scheduler.start_or_join(key, work, visitor, patience, bulky, urgent)
    scheduler.page_rests()
    if not job.done.wait(quiet):
        with slot.container():
            with st.container(horizontal=True, vertical_alignment="bottom"):
                bar = st.progress(job.fraction, label)
                st.button("Stop", key=f"stop.{name}", on_click=stop)
            if meanwhile:
                scheduler.keep(key, visitor, max(patience, DRAWING_SECONDS))
                scheduler.page_works()
                meanwhile()
                scheduler.page_rests()
        while not job.done.wait(POLL_SECONDS):
            # The seconds show life where the work cannot tell how far it is.
            text = f"{label} · {time.monotonic() - job.began:.0f} s"
            bar.progress(job.fraction, text)  # also where Streamlit ends this run for a newer one
            scheduler.keep(key, visitor, patience)
        slot.empty()
    scheduler.page_works()
    try:
        return job.result()
    except scheduler.Abandoned:  # this thread was held up for longer than the job's patience
        st.rerun()
