"""Beyond the current data: the four imbalanced sets, and the failure map."""

import streamlit as st

from inckpp.datasets.catalogue import CATALOGUE
from inckpp.datasets.download import is_cached
from inckpp.experiments.stretch.failure_map import POINTS, SAMPLES, SEEDS_EACH, failure_map
from inckpp.experiments.stretch.sets import ORIGINALS, STAND_INS, sweep_sets
from inckpp.experiments.stretch.sweep import SEEDS
from inckpp.experiments.stretch.verdict import common_stretches, ranges
from inckpp.figures.stretch import failure_figure, windows_figure
from inckpp.figures.style import NO_TOOLBAR
from inckpp.ui.results import show_figure
from inckpp.ui.runtime.cache import cached
from inckpp.ui.runtime.jobs import compute_on_request


def show_four_sets(stretch: float) -> None:
    original = st.toggle(
        "The paper's own data",
        st.session_state.setdefault("versus.had_originals", is_cached(ORIGINALS[0])),
        key="versus.originals",
        persist_state="session",
        help="Downloaded on first use. Off: generated stand-ins, which work offline.",
    )
    names = ORIGINALS if original else STAND_INS
    sweeps = compute_on_request(
        ("four sets", names), lambda progress: sweep_sets(names, progress=progress), "Running four sets", None
    )
    if sweeps is None:
        return
    common = common_stretches(list(sweeps.values()))
    windows = common.windows()
    st.markdown(f"Yes: {ranges(windows, common)}." if windows else "No single λ is right for all four sets.")
    figure = cached(("windows figure", names, stretch), lambda: windows_figure(sweeps, stretch))
    show_figure(figure, "four_sets", config=NO_TOOLBAR)
    credit = CATALOGUE[names[0]].credit if original else "Generated stand-ins, not the paper's data."
    st.caption(f"INCKPP ran with {SEEDS} seeds on each set. {credit}")


def show_failure_map(stretch: float) -> None:
    st.markdown(
        "Take two classes, one *r* times the size of the other. Far apart, the small one's points become "
        "candidates near λ = √(1 + *r*). Left of that curve INCKM finds them only if a medoid drifts there."
    )
    left, right = st.columns(2, gap="medium")
    separation = left.slider(
        "Separation, in standard deviations", 5, 100, 30, 5, key="versus.separation", persist_state="session"
    )
    outliers = right.slider("Outliers", 0, 20, 0, key="versus.outliers", persist_state="session")
    found = compute_on_request(
        ("failure map", separation, outliers),
        lambda progress: failure_map(separation, outliers, progress),
        "Mapping",
        None,
    )
    if found is not None:
        figure = cached(
            ("failure figure", separation, outliers, stretch), lambda: failure_figure(found, stretch)
        )
        show_figure(figure, "failure_map", config=NO_TOOLBAR)
        st.caption(
            f"The stronger the colour, the more often INCKM is right, of {SAMPLES} generated sets of "
            f"{POINTS} points for each r. INCKPP ran {SEEDS_EACH} times on each set."
        )
