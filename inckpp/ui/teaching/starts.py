"""Where a run starts: as its algorithm chooses, at random, or at points that the visitor names."""

import csv
import io

import streamlit as st

from inckpp.algorithms.settings import Init
from inckpp.player.starts import starting_rows
from inckpp.preparation import Prepared
from inckpp.ui.session import state
from inckpp.ui.session.formats import Format
from inckpp.ui.session.settings import Setting, use

OWN, RANDOM, GIVEN = "Its own", "Random points", "Points I name"
LONGEST_LIST = 2000  # characters


def _parse(text: str) -> str:
    if len(text) > LONGEST_LIST:
        raise ValueError(f"it has more than {LONGEST_LIST:,} characters")
    return " ".join(text.split())


# "random", or the points with commas between them.
INIT = Setting("init", Format(_parse), "")


def link_starts(data: Prepared) -> None:
    """Call it on every run. Named points belong to one table, unless a link brings both."""
    use(INIT)
    table = data.table.digest
    is_other_table = st.session_state.get("starts.table", table) != table
    if is_other_table and _kind() == GIVEN and not state.visit().from_link:
        INIT.set("")
    st.session_state["starts.table"] = table


def start_control(data: Prepared, k: int) -> str:
    """One of OWN, RANDOM and GIVEN. A list of points begins as `k` of them, spread over the table."""
    rows = [place * data.space.size // k for place in range(k)]
    names = data.names if data.names is not None and len(set(data.names[rows])) == k else data.rows
    example = io.StringIO()
    csv.writer(example, lineterminator="").writerow(names[rows])
    texts, kind = {OWN: "", RANDOM: "random", GIVEN: example.getvalue()}, _kind()
    st.selectbox(
        "Start",
        list(texts),
        list(texts).index(kind),
        help="PAM, FKM, k-means and INCKPP + swaps can be given a start. Side by side, both get the same.",
        **state.bind("control.start", kind, lambda new: INIT.set(texts[new])),
    )
    return kind


def points_control(data: Prepared) -> Init:
    """It stands in the place of k, which is the number of points."""
    help_text = "Their names, or their row numbers counted from 0, with commas between them."
    st.text_input("Starting points", INIT.value, LONGEST_LIST, help=help_text, **INIT.bind())
    (names,) = csv.reader([INIT.value], skipinitialspace=True)
    return starting_rows(data, [name.strip() for name in names if name.strip()])


def _kind() -> str:
    return {"": OWN, "random": RANDOM}.get(INIT.value.strip(", "), GIVEN)
