"""Layout that depends on the visitor's screen."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator


def theme_colour(part: str) -> str:
    """The CSS for a colour of whichever theme is in use."""
    light, dark = (st.get_option(f"theme.{theme}.{part}Color") for theme in ("light", "dark"))
    return f"light-dark({light}, {dark})"


def status_box() -> DeltaGenerator:
    """A place for progress, which stays on screen below a long list and so moves nothing above it."""
    st.html(
        "<style>div:has(> .st-key-status [data-testid=stProgress]) { position: sticky; bottom: 0; "
        f"padding-bottom: 0.25rem; background: {theme_colour('background')} }}</style>"
    )
    return st.container(key="status")
