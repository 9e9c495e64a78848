"""One of our scripts on a Streamlit page, and the messages that it sends. See player/web/outbox.js."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import streamlit as st

from inckpp.player.bundle import script, styles


class Component:
    def __init__(self, name: str, entry: Path, *style_files: Path) -> None:
        """`entry` is a module that exports `mount`."""
        self._name = f"inckpp_{name}"
        self._script = f"export default {script(entry)}.mount;"
        self._styles = styles(*style_files)

    def show(self, key: str, data: Mapping[str, Any], receive: Callable[[dict[str, Any]], None]) -> None:
        """`receive` gets each message once, before the page runs, however often it was sent."""
        receipt = f"{key}.received"

        def take() -> None:
            # A message can arrive after the visitor has left, when the component's state is gone.
            match st.session_state.get(key, {}).get("message"):
                case {"id": str(number), "body": dict(body)} if number != st.session_state.get(receipt):
                    st.session_state[receipt] = number
                    receive(body)

        mount = st.components.v2.component(self._name, js=self._script, css=self._styles)
        mount(key=key, data={**data, "received": st.session_state.get(receipt)}, on_message_change=take)
