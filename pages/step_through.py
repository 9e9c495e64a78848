"""Step through: one run, or any two in lockstep, one added centre at a time."""

import streamlit as st

from inckpp.algorithms.registry import WITH_KMEANS
from inckpp.algorithms.settings import Init
from inckpp.player.starts import methods_from
from inckpp.ui import player
from inckpp.ui.controls import (
    algorithm_control,
    beside_control,
    draw_again_button,
    k_control,
    linked_stretch,
    seed_control,
    usual_k,
)
from inckpp.ui.sidebar.picker import current_data
from inckpp.ui.teaching import starts
from inckpp.ui.teaching.welcome import introduce, welcome

page = st.container(gap="xsmall")
with page:
    welcome()
data = current_data()
with page:
    starts.link_starts(data)
with page.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
    with st.container(width=170):
        names = [algorithm_control("inckpp", list(WITH_KMEANS))]
    with st.container(width=170):
        names += beside_control(names[0])
    start = starts.OWN
    if any(WITH_KMEANS[name].takes_init for name in names):
        with st.container(width=145):
            start = starts.start_control(data, usual_k(data))
    init: Init = "random" if start == starts.RANDOM else None
    if start == starts.GIVEN:
        with st.container(width=160):
            init = starts.points_control(data)
        k = len(init or ())
    else:
        with st.container(width=125):
            k = k_control(data)
    algorithms = [WITH_KMEANS[name].started_by(init) for name in names]
    seed = 0
    if any(algorithm.random for algorithm in algorithms):
        with st.container(width=125):
            seed = seed_control()
        draw_again_button()
stretch = linked_stretch() if any(algorithm.uses_stretch for algorithm in algorithms) else None

with page:
    st.caption(introduce(algorithms))
    player.play(data, k, *methods_from(names, seed, stretch, init), key="step_through.player")
