"""The four experiments on one of the paper's sets, run here and now."""

import streamlit as st

from inckpp.datasets.catalogue import DOWNLOADS, PAPER_NAMES
from inckpp.datasets.download import is_cached
from inckpp.experiments.paper.findings import headline, paper_tables
from inckpp.experiments.paper.protocol import FULL_TESTS
from inckpp.experiments.paper.reproduce import Scope, rerun
from inckpp.experiments.paper.summary import Summary
from inckpp.experiments.plan import FEWEST
from inckpp.ui.controls import MAX_SEED
from inckpp.ui.paper import linked, sections
from inckpp.ui.runtime.jobs import compute_on_request
from inckpp.ui.session import link


def tests_and_seed_controls() -> tuple[int, int]:
    tests, seed = linked.TESTS.value, linked.SEED.value
    st.number_input("Tests", FEWEST, FULL_TESTS, tests, 5, width=130, **linked.TESTS.bind())
    st.number_input("Seed", 0, MAX_SEED, seed, width=130, **linked.SEED.bind())
    return tests, seed


def show_rerun(stored: Summary) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = linked.RERUN_SET.select("Data set", PAPER_NAMES, width=200)
        scope = Scope((name,), *tests_and_seed_controls())
    link.write()
    st.caption(f"{DOWNLOADS[name].description} {DOWNLOADS[name].credit}")
    summary = compute_on_request(
        ("rerun", scope),
        lambda progress: rerun(scope, progress),
        "Running the four experiments",
        "Run the four experiments" if is_cached(name) else "Download the set and run the four experiments",
    )
    if summary is None:
        st.markdown(f"Our stored result for {name}:")
        sections.show_sweeps_of(stored, name)
        return
    st.markdown(f"**Your rerun:** {headline(paper_tables(summary))}")
    sections.show_origin(summary)
    sections.show_tables(summary)
    sections.show_sweeps_of(summary, name)
    sections.show_claims(summary)
    sections.show_discrepancies(summary)
