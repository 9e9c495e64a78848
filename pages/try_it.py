"""Draw and play: draw a data set, or choose the centres by hand."""

import streamlit as st

from inckpp.ui.controls import task_control
from inckpp.ui.sidebar.picker import current_data
from inckpp.ui.teaching.game import show_game
from inckpp.ui.teaching.sketch import show_sketch_pad

controls = st.container(horizontal=True, vertical_alignment="bottom")
with controls:
    task = task_control()
if task == "draw":
    controls.caption("Add to this sheet or clear it. Once you change it, it is the data on every page.")
    show_sketch_pad()
else:
    show_game(current_data(), controls, all_first=task == "place")
