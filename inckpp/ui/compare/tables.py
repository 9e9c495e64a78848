"""Tables of text, with the meaning of each heading."""

import pandas as pd
import streamlit as st

from inckpp.experiments.cells import TIME
from inckpp.experiments.comparison import REACHED_WITHIN
from inckpp.experiments.scores import SCORES

MEANINGS = {
    **{
        score.title: f"{score.meaning}. {'Higher' if score.higher_is_better else 'Lower'} is better"
        for score in SCORES.values()
    },
    TIME: "Mean time of one run, on one thread",
    "Runs": "Runs finished within the budget",
    "Best SE": "The lowest SE found within the budget",
    "Mean SE": "The mean SE of one run",
    "Excess": "The most by which SE is above the best possible, by the lower bound",
    "Passes": "Passes of the last refining that moved a medoid; PAM's swaps; the swap search's rounds",
    "Reached best": f"Runs that ended within {REACHED_WITHIN:.1%} of the lowest SE that any algorithm found",
    "Difference": "The first's mean less the second's",
    "Cohen's d": "The difference in standard deviations of one run. There is none if neither varied",
    "p (Holm)": "Of Welch's t-test, corrected for all pairs. Under 0.05, a difference is more than noise",
}


def show_table(cells: pd.DataFrame) -> None:
    # The cells stay on the left, because Streamlit cannot move a heading to the right with them.
    columns = {name: st.column_config.TextColumn(help=text) for name, text in MEANINGS.items()}
    st.dataframe(cells, hide_index=True, column_config=columns, row_height=28, height="content")
