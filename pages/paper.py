"""The paper: its tables and claims beside our reproduction."""

import streamlit as st

from inckpp.experiments.paper.findings import global_minima, headline, paper_tables
from inckpp.experiments.paper.summary import stored_summary
from inckpp.ui.paper import linked, sections
from inckpp.ui.paper.rerun import show_rerun
from inckpp.ui.paper.sweeps import show_sweeps
from inckpp.ui.session import link, state
from inckpp.ui.text import heading

heading(
    "The paper",
    "Our rerun of Cheng, Zhang and Jin, [Careful seeding for the k-medoids algorithm with incremental "
    "k-means++ cluster construction](https://arxiv.org/abs/2207.02404)",
)
linked.use_settings()
summary, tab = stored_summary(), linked.TAB.value
link.include_data(tab == "sweeps")
names = {title: name for name, title in linked.TABS.items()}
binding = state.bind("paper.tab", linked.TABS[tab], lambda title: linked.TAB.set(names[title]))
places = dict(zip(linked.TABS, st.tabs(list(names), default=linked.TABS[tab], **binding), strict=True))

with places[tab]:
    if tab == "claims":
        picture, verdicts = st.columns([2, 3], gap="large")
        with picture:
            sections.show_picture()
            st.markdown(f"**{headline(paper_tables(summary))}**")
            sections.show_terms()
        with verdicts:
            sections.show_claims(summary)
        st.markdown(f"**The global minimum.** {global_minima(summary)}")
        sections.show_discrepancies(summary)
        sections.show_origin(summary)
    elif tab == "tables":
        sections.show_chosen_table(summary)
    elif tab == "figures":
        sections.show_figures(summary)
    elif tab == "rerun":
        show_rerun(summary)
    else:
        show_sweeps()
