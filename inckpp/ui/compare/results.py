"""A finished comparison on one data set at one k: the answer first, and the rest on request."""

import streamlit as st

from inckpp.errors import InputError
from inckpp.experiments import cells
from inckpp.experiments.captions import describe_bound, describe_budget, describe_failures, describe_scores
from inckpp.experiments.comparison import Comparison
from inckpp.experiments.scores import SCORES
from inckpp.experiments.study import Case, Study
from inckpp.experiments.verdict import verdict
from inckpp.exports.comparison.files import comparison_archive
from inckpp.exports.comparison.tables import runs_csv
from inckpp.figures.comparison import distribution_figure, restart_figure
from inckpp.preparation import Prepared
from inckpp.ui.compare.choosing import full_title
from inckpp.ui.compare.controls import Request
from inckpp.ui.compare.maps import show_maps
from inckpp.ui.compare.tables import show_table
from inckpp.ui.lower_bound import add_bound, known_bound
from inckpp.ui.results import show_figure
from inckpp.ui.text import literal


def download_button(study: Study) -> None:
    st.download_button(
        "Download",
        lambda: comparison_archive(study),
        "comparison.zip",
        "application/zip",
        help="Tables as CSV and LaTeX, figures as SVG and PDF, every run, a methods paragraph and its BibTeX",
        on_click="ignore",
        icon=":material/download:",
    )


def show_failures(study: Study) -> None:
    notice = st.empty()
    if failures := describe_failures(study):
        notice.warning("\n\n".join(literal(InputError(failure)) for failure in failures))


def show_comparison(request: Request, study: Study, case: Case) -> None:
    data, comparison, part = request.data[case[0]], study.comparisons[case], study.part(case)
    with st.container(gap="xsmall"):
        st.markdown("  \n".join(verdict(comparison)))
        show_table(cells.score_table(comparison))
        st.caption(literal(" ".join(describe_scores(part))))
        show_maps(data, request.problems[case], comparison)
    spelled_out = [full_title(name) for name in comparison.plan.algorithms]
    st.caption(
        f"Compared: {', '.join(spelled_out)}. {describe_budget(part)} "
        "± is a 95% confidence interval. Point at a heading for its meaning."
    )
    # Only what is open is worked out.
    if (scores := st.expander("All scores", key="compare.scores", on_change="rerun")).open:
        with scores:
            show_table(cells.score_table(comparison, in_full=True))
            st.download_button(
                "Download every run (CSV)",
                lambda: runs_csv(study.runs),
                "runs.csv",
                "text/csv",
                on_click="ignore",
            )
    if len(comparison.plan.algorithms) > 1:
        tests = st.expander("Which differences are more than noise?", key="compare.pairs", on_change="rerun")
        if tests.open:
            with tests:
                _show_pairs(part, comparison)
    if comparison.plan.with_medoids:
        restarts = st.expander(
            "How near is k-medoids to the best possible?", key="compare.se", on_change="rerun"
        )
        if restarts.open:
            with restarts:
                _show_se(data, case[1], comparison)


def _show_pairs(part: Study, comparison: Comparison) -> None:
    names = comparison.score_names
    score = st.selectbox(
        "Score", names, names.index("total_distance"), lambda name: SCORES[name].title, width=240
    )
    show_table(cells.pairs_table(part, part.tests[part.tests["score"] == score]).drop(columns="Score"))


def _show_se(data: Prepared, k: int, comparison: Comparison) -> None:
    bound = known_bound(data, k)
    show_table(cells.se_table(comparison, bound))
    meaning = "SE is the paper's name for the total distance to the medoids that a run found."
    st.caption(f"{meaning} {describe_bound(comparison, bound) if bound else ''}")
    place = st.container()
    spread, restarts = st.columns(2)
    with spread:
        st.markdown("**How the runs are spread**")
        show_figure(distribution_figure(comparison, bound), "compare.spread")
    with restarts:
        st.markdown(
            "**What restarting buys**", help="The best SE so far, averaged over shuffles of the runs."
        )
        show_figure(restart_figure(comparison, bound), "compare.restarts")
    add_bound(data, k, place)
