"""INCKM against INCKPP: on this run and at every λ, and on request on other data."""

import streamlit as st

from inckpp.ui.controls import draw_again_button, k_control, linked_stretch, seed_control
from inckpp.ui.lower_bound import add_bound
from inckpp.ui.sidebar.picker import current_data
from inckpp.ui.text import messages
from inckpp.ui.versus.duel import show_duel
from inckpp.ui.versus.every_stretch import show_class_measures, show_every_stretch, show_fairness
from inckpp.ui.versus.in_general import show_failure_map, show_four_sets

data = current_data()
stretch = linked_stretch()

with st.container(horizontal=True, vertical_alignment="bottom"):
    with st.container(width=310, gap=None):
        st.markdown("**Which finds the small classes?** Drag λ, and see.")
        st.caption("INCKM (incremental k-medoids) needs a λ.  \nINCKPP (incremental k-means++) needs luck.")
    with st.container(width=125):
        k = k_control(data)
    with st.container(width=125):
        seed = seed_control()
    draw_again_button()
    fairness = st.popover("To be fair")

# Each part stands alone: if λ leaves too few candidates for the first, the second shows which λ would do.
found = None
with st.container(), messages():
    show_duel(data, k, stretch, seed)
with st.container(), messages():
    found = show_every_stretch(data, k, stretch)
proof = st.container()
with fairness:
    show_fairness(data, k, found)

folded = {
    "How many classes does each find?": lambda: show_class_measures(data, k, stretch, found),
    "Does one λ suit every set?": lambda: show_four_sets(stretch),
    "How small a class can INCKM see?": lambda: show_failure_map(stretch),
}
with st.container(gap="xsmall"):
    for number, (question, show) in enumerate(folded.items()):
        fold = st.expander(question, key=f"versus.fold.{number}", on_change="rerun")
        if fold.open:  # nothing is worked out for a part that nobody opens
            with fold, messages():
                show()
if found:
    add_bound(data, k, proof)
