"""The Compare page and the paper's, as far as that needs no browser."""

import io
import json

import pandas as pd
import pytest
import streamlit as st

from inckpp.algorithms.registry import WITH_KMEANS
from inckpp.experiments.paper.claims import judge_claims
from inckpp.experiments.paper.summary import stored_summary


def text_of(app):
    assert not app.exception
    return " ".join(str(each.value) for each in (*app.markdown, *app.caption, *app.error))


def figures(app):
    return [json.loads(chart.proto.spec) for chart in app.get("plotly_chart")]


def button(app, label):
    return next(each for each in app.button if each.label.startswith(label))


@pytest.fixture
def downloaded(monkeypatch):
    """Reads the CSV behind a download button, which AppTest cannot."""
    makers = {}
    monkeypatch.setattr(st, "download_button", lambda label, data, *_, **__: makers.update({label: data}))
    return lambda label: pd.read_csv(io.BytesIO(makers[label]()))


def test_every_algorithm_then_equal_time_and_a_sweep(open_app, downloaded):
    app = open_app("compare", data="iris")
    for name in WITH_KMEANS:
        app.checkbox(key=f"compare.with.{name}").check()
    app.number_input(key="compare.repeats").set_value(5).run()
    titles = [each["text"].partition("</b>")[0][3:] for each in figures(app)[0]["layout"]["annotations"]]
    assert sorted(titles) == sorted(one.title for one in WITH_KMEANS.values())
    assert "k-means has no SE" in text_of(app) and "Lower bound" in text_of(app)
    assert app.dataframe[0].value.set_index("Algorithm")["Excess"]["INCKPP + swaps"] == "0.01%"

    for name in WITH_KMEANS.keys() - {"kpp", "fkm"}:
        app.checkbox(key=f"compare.with.{name}").uncheck()
    app.button_group(key="compare.budget").set_value("time").run()
    runs = downloaded("Download every run (CSV)")
    assert runs["test"].nunique() == 10 and not runs["counted"].all()
    assert "Each had the time of 3 runs of" in text_of(app) and "best SE" in text_of(app)

    app.number_input(key="compare.pacer_repeats").set_value(1)
    app.number_input(key="compare.tests").set_value(5).run()
    button(app, "Sweep p").click().run()
    lines = {each["name"]: each["customdata"] for each in figures(app)[-1]["data"] if "customdata" in each}
    assert len(lines) == 5 and len(lines["FKM"]) == 11
    assert sorted(downloaded("Download the runs of the p sweep")["sample_percent"].dropna().unique()) == [
        *range(5, 16)
    ]


def test_a_large_comparison_waits_for_a_click(open_app):
    app = open_app("compare", data="digits", k=100, metric="manhattan")
    assert button(app, "Run the comparison") and not app.dataframe
    kmeans = app.checkbox(key="compare.with.kmeans")
    assert kmeans.disabled and "needs Euclidean distance" in kmeans.help


def test_offline_the_papers_page_shows_the_stored_reproduction(open_app, monkeypatch, tmp_path):
    monkeypatch.setenv("INCKPP_DATA_DIR", str(tmp_path))
    app, summary = open_app("paper"), stored_summary()
    origin, text = summary.origin, text_of(app)
    for words in (
        origin.command,
        origin.hardware,
        f"inckpp {origin.version}",
        "not the paper's data",
        "misprint",
        "global minimum",
    ):
        assert words in text
    for claim in judge_claims(summary):
        assert f"[{claim.verdict}] {claim.text}" in text and claim.evidence in text

    def on_tab(name):
        app.session_state["paper.tab"] = name
        return app.run()

    on_tab("Tables").selectbox(key="paper.table").set_value("The five fast algorithms, real-world sets")
    assert on_tab("Tables").dataframe[0].value.index[0] == ("pendigits3", "INCKPP on a sample")
    on_tab("Figures").selectbox(key="paper.shown").set_value("All sets")
    assert [len(figure["layout"]["annotations"]) for figure in figures(on_tab("Figures"))] == [21, 21]
    button(on_tab("Rerun a set"), "Download the set and run").click()
    assert "could not be downloaded" in text_of(on_tab("Rerun a set"))
