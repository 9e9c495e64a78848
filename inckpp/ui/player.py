"""The player on a Streamlit page."""

import re
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from inckpp.algorithms import Method
from inckpp.datasets.catalogue import CATALOGUE
from inckpp.experiments.stretch.sweep import QUICK_WORK, STRETCHES, sweep_work
from inckpp.player.animation import Animation, FramedRuns, animate, animate_methods, stretch_of, work_ahead
from inckpp.player.bundle import PLAYER_SCRIPT, PLAYER_STYLES
from inckpp.player.export import standalone_page
from inckpp.player.recording import RecordedRun, record
from inckpp.player.stretches import can_work_ahead
from inckpp.preparation import Prepared
from inckpp.ui.results import projection_of
from inckpp.ui.runtime.cache import CACHE, MISSING
from inckpp.ui.runtime.jobs import compute, compute_on_request
from inckpp.ui.session import link, state
from inckpp.ui.sidebar.picker import current_title

_mount = st.components.v2.component("inckpp_player", js=PLAYER_SCRIPT, css=PLAYER_STYLES)


def play(
    data: Prepared,
    k: int,
    *methods: Method,
    key: str,
    at_end: bool = False,
    every_move: bool = False,
    compact: bool = False,
    linked: bool = True,
    view: Sequence[str] = (),
) -> Animation:
    """Play one run, or two in lockstep, in what is left of the window's height. INCKM gets a slider for λ.

    If `linked`, the data is the sidebar's, and λ and the step go into the address. `compact` leaves out all
    but the pictures, captions and controls. `view` switches on "regions", "lines" or "classes".
    """
    stretch = stretch_of(*methods)
    ahead, job = None, None if stretch is None else _every_stretch(data, k, stretch)
    if job and (not linked or sweep_work(data.space, k) <= QUICK_WORK or CACHE.get(job[0]) is not MISSING):
        ahead = compute(*job, "Preparing the steps")
    animation = _animation(data, k, methods, ahead)
    options = {"atEnd": at_end, "everyMove": every_move, "compact": compact, "view": list(view)}
    _show(animation, key, options | {"stretch": stretch, "linked": linked})
    # Larger data plays at once, with a trip to the server for each λ until all are worked out.
    if job and not ahead and can_work_ahead(data, k):
        link.write()
        if compute_on_request(*job, "Working out every λ", None):
            st.rerun()
    return animation


def play_picking(
    data: Prepared,
    k: int,
    runs: Sequence[RecordedRun],
    made_from: Hashable,
    key: str,
    pick: Callable[[int], None],
) -> Animation:
    """A click in the first panel's last step passes `pick` the row of the nearest point.

    `made_from` tells these runs from any others on the same data.
    """
    work = partial(animate, data, projection_of(data), k, runs)
    animation = compute(("animation", data.key, k, made_from), work, "Preparing the steps")
    _show(animation, key, {"atEnd": True, "pickable": True}, pick)
    return animation


def recorded_run(data: Prepared, k: int, method: Method) -> RecordedRun:
    return compute(
        ("recorded run", data.key, k, method), partial(record, data.space, k, method), "Clustering"
    )


def download_button(animation: Animation, stretch: float | None = None) -> None:
    data_title, entry = current_title(), CATALOGUE.get(state.chosen("data"))
    name = (
        f"{animation.title} {data_title[:40]} {animation.detail} {f'stretch {stretch:g}' if stretch else ''}"
    )
    st.download_button(
        "Download",
        lambda: standalone_page(animation, data_title, entry.credit if entry else "", stretch),
        file_name="-".join(re.findall(r"\w+(?:\.\d+)?", name.lower())) + ".html",
        mime="text/html",
        on_click="ignore",
        icon=":material/download:",
        help="This run as one HTML file that plays offline.",
    )


def _every_stretch(data: Prepared, k: int, stretch: float) -> tuple[Hashable, Callable[..., FramedRuns]]:
    """The cache's key and the work."""
    stretch = _off_slider(stretch)
    return ("every stretch", data.key, k, stretch), partial(work_ahead, data, projection_of(data), k, stretch)


def _off_slider(stretch: float) -> float:
    """With a run at every λ of the slider, one of those is as good as another."""
    return STRETCHES[0] if stretch in STRETCHES else stretch


def _animation(data: Prepared, k: int, methods: Sequence[Method], ahead: FramedRuns | None) -> Animation:
    """INCKM takes no seed, and the key leaves out whatever else makes no difference."""
    methods = [replace(method, seed=0) if stretch_of(method) else method for method in methods]
    stretch = stretch_of(*methods)
    if ahead and stretch and sum(stretch_of(method) is not None for method in methods) == 1:
        methods = [
            replace(one, settings=replace(one.settings, stretch=_off_slider(stretch))) for one in methods
        ]
    work = partial(animate_methods, data, projection_of(data), k, methods, ahead)
    return compute(("animation", data.key, k, tuple(methods), bool(ahead)), work, "Preparing the steps")


def _show(
    animation: Animation, key: str, options: dict[str, Any], pick: Callable[[int], None] | None = None
) -> None:
    # A message can arrive after the visitor has left, when the player's state is gone.
    def picked() -> None:
        row = st.session_state.get(key, {}).get("picked")
        if pick and isinstance(row, int):
            pick(row)

    def stretched() -> None:
        stretch = st.session_state.get(key, {}).get("stretch")
        if (
            options.get("linked")
            and isinstance(stretch, int | float)
            and STRETCHES[0] <= stretch <= STRETCHES[-1]
        ):
            state.choose(stretch=float(stretch))

    on = f" on {current_title()}" if options.get("linked") or pick else ""
    data = {"animation": animation.packed, "title": f"{animation.title}{on}, {animation.detail}", **options}
    _mount(key=key, data=data, on_picked_change=picked, on_stretch_change=stretched)
