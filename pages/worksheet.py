"""Worksheets: exercises to work by hand, with their solutions."""

import streamlit as st

from inckpp.ui.session import link
from inckpp.ui.text import heading, messages
from inckpp.ui.worksheet.controls import MODE, show_controls, use_settings
from inckpp.ui.worksheet.sheets import show_class_sheets, show_own_sheet

heading("Worksheets", "An exercise to work by hand, and its solution round by round.")
use_settings()
left, right = st.columns([2, 3], gap="large")
with left:
    show_controls()
link.write()
with right, messages():
    if MODE.value == "own":
        show_own_sheet(downloads=left)
    else:
        show_class_sheets(downloads=left)
