"""The guesses that might be wrong, each with a button that acts on it and can be undone."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from inckpp.analysis.doubts import MOST_SHOWN, find_doubts
from inckpp.option_names import as_control
from inckpp.preparation import Prepared
from inckpp.preparation.doubts import Doubt
from inckpp.ui.runtime.jobs import compute_on_request
from inckpp.ui.session import state
from inckpp.ui.sidebar.columns import try_change, undo
from inckpp.ui.text import literal

STYLE = """<style>
[class*="st-key-doubt_"] {
  padding: 0.2rem 0.3rem 0.2rem 0.7rem; border-radius: 6px; border-left: 4px solid #e69f00;
  background: color-mix(in srgb, #e69f00 12%, transparent);
}
.st-key-doubt_done { border-color: #8a919c; background: color-mix(in srgb, #8a919c 12%, transparent) }
[class*="st-key-doubt_"] p { font-size: 0.92rem; line-height: 1.3 }
[class*="st-key-doubt_"] button { min-height: 1.9rem; min-width: 1.9rem; padding-block: 0.1rem }
[class*="st-key-doubt_"] button[kind="tertiary"] { padding-inline: 0.4rem }
[class*="st-key-doubt_"] > div:first-child { flex: 1 1 16rem }
</style>"""


def show_doubts(data: Prepared, doubts: Sequence[Doubt] | None = None) -> None:
    """Without `doubts`, they are worked out here."""
    visit = state.visit()
    if doubts is None:
        work = partial(find_doubts, data)
        doubts = (
            compute_on_request(("doubts", data.key), lambda _: work(), "Checking the columns", None) or []
        )
    dismissed = st.session_state.setdefault("doubts.dismissed", set())
    identities = {(data.source.digest, doubt.code, *doubt.columns): doubt for doubt in doubts[:MOST_SHOWN]}
    st.html(STYLE)
    row = partial(st.container, horizontal=True, vertical_alignment="center", gap="xsmall")
    with st.container(gap="xsmall"):
        if visit.undo and visit.undo[-1].data == visit.data:
            with row(key="doubt_done"):
                st.markdown(f"Done: {literal(visit.undo[-1].action)}", width="stretch")
                st.button("Undo", "doubts.undo", on_click=undo)
        for place, (identity, doubt) in enumerate(identities.items()):
            if identity in dismissed:
                continue
            with row(key=f"doubt_{place}"):
                st.markdown(literal(doubt.note.sentence(as_control)), width="stretch")
                key = f"doubts.{identity}"
                act = partial(try_change, doubt.action, **doubt.change)
                st.button(literal(doubt.action), key, on_click=act, wrap=True)
                st.button(
                    "Dismiss", f"{key}.dismiss", type="tertiary", on_click=dismissed.add, args=[identity]
                )
