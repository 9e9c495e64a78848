"""Compare: several algorithms on the current data, under an equal budget."""

import streamlit as st

from inckpp.experiments.verdict import verdict
from inckpp.ui.compare.controls import plan_controls
from inckpp.ui.compare.maps import show_maps
from inckpp.ui.compare.results import download_runs, show_plots, show_scores
from inckpp.ui.compare.running import comparison_of
from inckpp.ui.compare.sweeps import show_sweeps
from inckpp.ui.lower_bound import add_bound, known_bound
from inckpp.ui.results import show_points
from inckpp.ui.sidebar.picker import current_data
from inckpp.ui.text import heading

heading(
    "Compare",
    "One random run proves nothing. SE sums each point's distance to its medoid; lower is better.",
)
data = current_data()
k, plan = plan_controls(data)
bound = known_bound(data, k)

if comparison := comparison_of(data, k, plan):
    st.markdown(verdict(comparison))
    show_maps(data, k, comparison)
    show_scores(comparison, bound)
    proof = st.container()
    show_plots(comparison, bound)
    download_runs(comparison.records, "Download every run (CSV)", "runs.csv")
else:
    show_points(data, "compare.data")

show_sweeps(data, k, plan)

if comparison:
    add_bound(data, k, proof)
