"""Start the app with `streamlit run app.py`."""

import streamlit as st

from inckpp.ui.runtime.server import FRAME_SCRIPT, MIDDLEWARE, lifespan

# The frame lives away from pages/. With that folder beside its main script, Streamlit would run the first
# deep link of a cold server as a bare page, without the frame.
app = st.App(FRAME_SCRIPT, lifespan=lifespan, middleware=MIDDLEWARE)
