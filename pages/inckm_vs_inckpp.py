"""INCKM against INCKPP: on this run, at every λ, and on other data."""

import streamlit as st

from inckpp.algorithms import ALGORITHMS
from inckpp.ui.controls import draw_again_button, k_control, linked_stretch, seed_control
from inckpp.ui.lower_bound import add_bound
from inckpp.ui.screen import pinned_row
from inckpp.ui.sidebar.picker import current_data
from inckpp.ui.text import messages
from inckpp.ui.versus.duel import show_duel
from inckpp.ui.versus.every_stretch import fairness_buttons, show_every_stretch
from inckpp.ui.versus.in_general import show_failure_map, show_four_sets

data = current_data()

stretch = linked_stretch()

with pinned_row():
    with st.container(width=370, gap=None):
        st.markdown("**Which finds the small classes?** Drag λ, and see.")
        st.caption(
            f"{ALGORITHMS['inckm'].full_title} needs a λ.  \n{ALGORITHMS['inckpp'].full_title} needs luck."
        )
    with st.container(width=125):
        k = k_control(data)
    with st.container(width=125):
        seed = seed_control()
    draw_again_button()
    st.space("stretch")
    fairness = st.container(width=220, gap="xxsmall")

# Each part stands alone: if λ leaves too few candidates for the first, the second shows which λ would do.
found = None
with st.container(), messages():
    show_duel(data, k, stretch, seed)
with st.container(), messages():
    found = show_every_stretch(data, k, stretch)
proof = st.container()
with fairness:
    fairness_buttons(data, k, found)
with st.container(), messages():
    show_four_sets(stretch)
show_failure_map(stretch)
if found:
    add_bound(data, k, proof)
