"""The script that Streamlit runs for every page: navigation, the link, the data picker, then the page."""

from pathlib import Path

import streamlit as st

from inckpp.ui.menu import GROUPS, PAGES
from inckpp.ui.runtime.location import LANDING, page_path

WITHOUT_PICKER = ("lesson", "worksheet", "paper")


def main() -> None:
    icon, logo = (str(Path(__file__).with_name(name)) for name in ("icon.svg", "logo.svg"))
    st.set_page_config(layout="wide", page_icon=icon)
    st.logo(logo, icon_image=icon, size="large")
    st.html(Path(__file__).with_name("frame.css"))
    st.html(Path(__file__).with_name("close_menu.html"), unsafe_allow_javascript=True)
    menu = {
        group: [
            st.Page(page_path(name), title=title, url_path=name, default=name == LANDING)
            for name, title in pages.items()
        ]
        for group, pages in GROUPS.items()
    }
    page = st.navigation(menu, position="top", expanded=True)
    name = page.url_path or LANDING
    st.set_page_config(page_title=f"{PAGES[name]} · inckpp")

    # Imported only now, so that the navigation is on screen while the first visitor waits for it.
    with st.spinner("Starting"):
        from inckpp.ui.visiting import run_page

    run_page(name, page.run, with_picker=name not in WITHOUT_PICKER)


main()
