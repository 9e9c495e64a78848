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
from inckpp.player.bundle import PLAYER_STYLE_FILES, WEB
from inckpp.player.export import standalone_page
from inckpp.player.recording import RecordedRun, record
from inckpp.player.shapes import PlayerOptions
from inckpp.player.stretches import can_work_ahead
from inckpp.preparation import Prepared
from inckpp.ui.component import Component
from inckpp.ui.results import projection_of
from inckpp.ui.runtime.cache import CACHE, MISSING
from inckpp.ui.runtime.jobs import compute, compute_on_request
from inckpp.ui.session import link, state
from inckpp.ui.sidebar.picker import current_title

_PLAYER = Component("player", WEB / "component.js", *PLAYER_STYLE_FILES)


def play(
    data: Prepared, k: int, *methods: Method, key: str, at_end: bool = False, compact: bool = False
) -> None:
    """Play one run on the sidebar's data, or two in lockstep, in what is left of the window's height.

    INCKM gets a slider for λ. `compact` leaves out all but the pictures, captions and controls.
    """
    # The player writes its step into the address, which must not be that of the run before any more.
    link.write()
    stretch = stretch_of(*methods)
    ahead, job = None, None if stretch is None else _every_stretch(data, k, stretch)
    if job and (sweep_work(data.space, k) <= QUICK_WORK or CACHE.get(job[0]) is not MISSING):
        ahead = compute(*job, "Preparing the steps")
    animation = _animation(data, k, methods, ahead)
    shown: PlayerOptions = {
        "atEnd": at_end,
        "compact": compact,
        "stretch": stretch,
        "linked": True,
        **_options(animation),
    }
    _PLAYER.show(key, shown, _take_stretch)
    # Larger data plays at once, with a trip to the server for each λ until all are worked out.
    is_incomplete = not ahead and can_work_ahead(data, k)
    if job and is_incomplete and compute_on_request(*job, "Working out every λ", None):
        st.rerun()


def play_picking(
    data: Prepared,
    k: int,
    runs: Sequence[RecordedRun],
    made_from: Hashable,
    key: str,
    pick: Callable[[int], None],
) -> None:
    """A click in the first panel's last step passes `pick` the row of the nearest point.

    `made_from` tells these runs from any others on the same data.
    """
    work = partial(animate, data, projection_of(data), k, runs)
    animation = compute(("animation", data.key, k, made_from), work, "Preparing the steps")

    def take_pick(message: dict[str, Any]) -> None:
        if isinstance(row := message.get("picked"), int):
            pick(row)

    shown: PlayerOptions = {"atEnd": True, "pickable": True, **_options(animation)}
    _PLAYER.show(key, shown, take_pick)


def recorded_run(data: Prepared, k: int, method: Method) -> RecordedRun:
    return compute(
        ("recorded run", data.key, k, method), partial(record, data.space, k, method), "Clustering"
    )


def _options(animation: Animation) -> PlayerOptions:
    """The animation, and the file for *Download*. The browser completes that with its own λ."""
    data_title, entry = current_title(), CATALOGUE.get(state.chosen("data"))
    name = f"{animation.title} {data_title[:40]} {animation.detail}"
    return {
        "animation": animation.packed,
        "title": f"{animation.title} on {data_title}, {animation.detail}",
        "page": standalone_page(replace(animation, packed=""), data_title, entry.credit if entry else ""),
        "fileName": "-".join(re.findall(r"\w+(?:\.\d+)?", name.lower())),
    }


def _take_stretch(message: dict[str, Any]) -> None:
    stretch = message.get("stretch")
    if isinstance(stretch, int | float) and STRETCHES[0] <= stretch <= STRETCHES[-1]:
        state.choose(stretch=float(stretch))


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
