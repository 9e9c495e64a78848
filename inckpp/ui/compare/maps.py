"""One run of each algorithm, side by side."""

from contextlib import suppress
from functools import partial

import streamlit as st

from inckpp.analysis.projection import sample_note
from inckpp.errors import InputError
from inckpp.experiments.comparison import PICKS, Comparison
from inckpp.experiments.entries import Entry, Solution
from inckpp.experiments.plan import Plan
from inckpp.experiments.runner import Problem
from inckpp.figures.panels import compared_panels, panel_figure, panel_rows
from inckpp.figures.result_map import Picture
from inckpp.figures.style import plain
from inckpp.preparation import Prepared
from inckpp.progress import Progress
from inckpp.ui.compare import linked
from inckpp.ui.results import projection_of, show_figure
from inckpp.ui.runtime.cache import cached
from inckpp.ui.runtime.jobs import compute
from inckpp.ui.session import link
from inckpp.ui.text import literal, messages
from inckpp.ui.width import panels_across, usual_across

ROW_HEIGHT = 235
ZOOM_NOTE = "The panels zoom together."

Run = tuple[Entry, int]  # with its seed


@st.fragment
def show_maps(data: Prepared, problem: Problem, comparison: Comparison) -> None:
    with messages():
        entries, pick = comparison.plan.entries, linked.PICK.value
        picture = st.container(gap=None)
        with st.container(horizontal=True, vertical_alignment="center"):
            st.segmented_control(
                "Run to show",
                list(PICKS),
                default=pick,
                required=True,
                format_func=lambda pick: f"{pick.capitalize()} run",
                label_visibility="collapsed",
                **linked.PICK.bind(),
            )
            reference = linked.REFERENCE.select(
                "Mark the points that differ from",
                [None, *entries],
                lambda name: (
                    f"Mark what differs from {entries[name].title}" if name else "Mark no differences"
                ),
                placeholder="Mark no differences",
                label_visibility="collapsed",
                width=320,
            )
            caption = st.container(width="stretch")
        link.write()
        runs = [(entry, comparison.seed_of(name, pick)) for name, entry in entries.items()]
        across = panels_across("compare.width")
        with picture:
            figure, note = _maps(data, problem, runs, entries[reference].title if reference else None, across)
            show_figure(figure, "compare.maps")
        crosses = "" if len(comparison.plan.with_medoids) == len(entries) else ", crosses the means"
        caption.caption(
            literal(f"“Total” is the total distance. Diamonds are medoids{crosses}. {ZOOM_NOTE} {note}")
        )


def show_first_runs(data: Prepared, problem: Problem, plan: Plan) -> None:
    """With one seed for all visitors, so that a class shares the picture."""
    st.caption("A first look: one run of each. The typical runs will replace these.")
    with suppress(InputError):  # The comparison will say which algorithm cannot run.
        runs = [(entry, 0) for entry in plan.entries.values()]
        show_figure(_maps(data, problem, runs, None, usual_across())[0], "compare.first")


def _maps(data: Prepared, problem: Problem, runs: list[Run], reference: str | None, across: int) -> Picture:
    projection, row_names = projection_of(data), data.names

    def replay(entry: Entry, seed: int, progress: Progress) -> Solution:
        key = ("replay", data.key, problem.k, entry, seed)
        return cached(key, partial(problem.solve, entry, seed, progress))

    def draw(progress: Progress) -> Picture:
        results = {entry.title: replay(entry, seed, progress) for entry, seed in runs}
        panels = compared_panels(problem, results, reference, partial(progress, 1.0))
        figure = panel_figure(
            projection,
            panels,
            data.classes,
            most_across=across,
            row_height=ROW_HEIGHT,
            hover=None if row_names is None else lambda rows: [plain(name) for name in row_names[rows]],
        )
        return Picture(figure, f"{projection.note} {sample_note(len(panel_rows(panels)), data.space.size)}")

    return compute(("maps", data.key, problem.k, tuple(runs), reference, across), draw, "Clustering")
