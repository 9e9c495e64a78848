"""A finished comparison: the verdict, the table and the plots."""

import pandas as pd
import streamlit as st

from inckpp.experiments.comparison import REACHED_WITHIN, Comparison
from inckpp.experiments.runner import records_csv
from inckpp.experiments.verdict import describe_bound, describe_budget, score_table
from inckpp.figures.comparison import distribution_figure, restart_figure
from inckpp.ui.results import show_figure

MEANINGS = {
    "Classes found": "In an average run. Found: a cluster holds most of the class and consists mostly of it",
    "Class accuracy": "The share of a class that is in its own cluster, averaged over classes however small",
    "Best SE": "The lowest SE found within the budget",
    "Mean SE": "The mean SE of one run",
    "Excess": "The most by which SE is above the best possible, by the proven lower bound",
    "Runs": "Runs finished within the budget",
    "Passes": "Passes of the last refining that moved a medoid; PAM's swaps; the swap search's rounds",
    "ms a run": "Mean time of one run, on one thread",
    "Reached best": f"Runs that ended within {REACHED_WITHIN:.1%} of the lowest SE that any algorithm found",
    "ARI": "Adjusted Rand index: 1 is perfect agreement, 0 is random. It hardly notices a small class",
}


def show_scores(comparison: Comparison, bound: float | None) -> None:
    # The cells stay on the left, because Streamlit cannot move a heading to the right with them.
    columns = {name: st.column_config.TextColumn(help=text) for name, text in MEANINGS.items()}
    st.dataframe(
        score_table(comparison, bound),
        hide_index=True,
        column_config=columns,
        row_height=30,
        height="content",
    )
    notes = [describe_budget(comparison), describe_bound(comparison, bound) if bound else ""]
    st.caption(f"{' '.join(notes)} ± is a 95% confidence interval. Point at a heading for its meaning.")


def show_plots(comparison: Comparison, bound: float | None) -> None:
    spread, restarts = st.columns(2)
    with spread:
        st.markdown("**How the runs are spread**")
        show_figure(distribution_figure(comparison, bound), "compare.spread")
    with restarts:
        st.markdown(
            "**What restarting buys**", help="The best SE so far, averaged over shuffles of the runs."
        )
        show_figure(restart_figure(comparison, bound), "compare.restarts")


def download_runs(records: pd.DataFrame, label: str, file_name: str) -> None:
    st.download_button(label, lambda: records_csv(records), file_name, "text/csv", on_click="ignore")
