"""The parts of a reproduction. They show the stored one and a live rerun alike."""

import pandas as pd
import streamlit as st

from inckpp.algorithms import ALGORITHMS
from inckpp.experiments.paper.claims import judge_claims
from inckpp.experiments.paper.findings import DIFFERS, LEGEND, PaperTable, discrepancies, paper_tables
from inckpp.experiments.paper.protocol import OUR_FIGURES, OUR_MIN_SE, SWEEP_TITLES
from inckpp.experiments.paper.published import bound_of_set
from inckpp.experiments.paper.summary import Summary
from inckpp.figures.imbalance import imbalance_picture, pictured_set
from inckpp.figures.sweeps import SWEEP_NOTE, sweep_family, sweep_figure
from inckpp.ui.paper import linked
from inckpp.ui.results import show_figure
from inckpp.ui.runtime.cache import cached
from inckpp.ui.width import panels_across

BADGES = {"Holds": "green", "Holds in part": "orange", "Undecided": "gray", "Does not hold": "red"}
# A long table scrolls under its headings, within the height of a projector.
ROWS_IN_VIEW = 15
TABLE_HEIGHT = 492


def show_origin(summary: Summary) -> None:
    st.caption(f"{summary.origin.describe()} Command: `{summary.origin.command}`")


def show_picture() -> None:
    name = pictured_set()
    figure, caption = cached(("imbalance picture", name), lambda: imbalance_picture(name))
    show_figure(figure, "paper.picture")
    st.caption(f"{caption} SE is the sum of each point's distance to its medoid (◆); lower is better.")


def show_terms() -> None:
    names = "; ".join(ALGORITHMS[name].full_title for name in ("inckpp", "inckm", "kpp", "fkm"))
    st.caption(
        f"The algorithms: {names}. λ sets how far out INCKM may start a cluster. "
        "A sample holds p% of the points. "
        "At equal time, each gets as long as N runs of sampled INCKPP take."
    )


def show_claims(summary: Summary) -> None:
    st.caption("The paper's claims in our words, each with our verdict from our own runs.")
    for claim in judge_claims(summary):
        with st.container(gap=None):
            st.markdown(f":{BADGES[claim.verdict]}-badge[{claim.verdict}] {claim.text}", help=claim.test)
            st.caption(claim.evidence)
            if claim.caveat:
                st.caption(f"**Caveat.** {claim.caveat}")


def show_discrepancies(summary: Summary) -> None:
    if notes := discrepancies(summary, paper_tables(summary)):
        st.markdown("**Discrepancies**")
        st.markdown("\n".join(f"- {note}".replace("#", "\\#") for note in notes))


def show_chosen_table(summary: Summary) -> None:
    tables = {table.name: table for table in paper_tables(summary)}
    name = linked.TABLE.select(
        "Table", list(tables), lambda name: tables[name].title, label_visibility="collapsed", width=400
    )
    _show_table(tables[name])
    st.caption(LEGEND)


def show_tables(summary: Summary) -> None:
    for table in paper_tables(summary):
        st.markdown(f"**{table.title}**")
        _show_table(table)
    st.caption(LEGEND)


def _show_table(table: PaperTable) -> None:
    cells = table.cells()
    # On one line, since the table's own download keeps only the lower of two.
    cells.columns = pd.Index([", ".join(heading) for heading in cells.columns])
    scrolls = len(cells) > ROWS_IN_VIEW
    st.dataframe(
        cells.style.map(_highlight),
        column_config={"Algorithm": st.column_config.Column(width=150)},
        row_height=28,
        height=TABLE_HEIGHT if scrolls else "content",
    )


def _highlight(cell: object) -> str:
    return "background-color: rgba(229, 72, 77, 0.2)" if DIFFERS in str(cell) else ""


def _set_title(name: str) -> str:
    return "All sets" if name == linked.ALL_SETS else name


def show_figures(summary: Summary) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        names = [*summary.datasets, linked.ALL_SETS]
        name = linked.SHOWN_SET.select("Data set", names, _set_title, width=240)
        st.caption(OUR_FIGURES)
    if name != linked.ALL_SETS:
        show_sweeps_of(summary, name)
        return
    st.caption(SWEEP_NOTE)
    across = panels_across("paper.width")
    for over, title in SWEEP_TITLES.items():
        st.markdown(f"**{title}**")
        show_figure(sweep_family(summary.of(over), across), f"paper.family.{over}")


def show_sweeps_of(summary: Summary, name: str) -> None:
    for (over, title), column in zip(SWEEP_TITLES.items(), st.columns(2), strict=True):
        scores = summary.of(over)
        with column:
            st.markdown(f"**{title}**")
            figure = sweep_figure(scores[scores["dataset"] == name], bound_of_set(name), OUR_MIN_SE)
            show_figure(figure, f"paper.sweep.{over}")
    st.caption(SWEEP_NOTE)
