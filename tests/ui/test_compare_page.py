"""The Compare page and the paper's, as far as that needs no browser."""

import io
import json

import numpy as np
import pandas as pd
import pytest
import streamlit as st
from streamlit.util import calc_hash

from inckpp.experiments.entries import built_in_names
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


def address(app):
    return {name: str(np.ravel(texts)[0]) for name, texts in app.query_params.items()}


def compared(app):
    assert not app.exception
    return list(app.dataframe[0].value["Algorithm"])


def test_every_algorithm_then_equal_time_and_its_link(open_app, downloaded):
    app = open_app("compare", data="iris", repeats=5)
    assert compared(app) == ["k-means", "PAM", "INCKPP + swaps", "INCKPP", "INCKM", "FKM"]
    for name in built_in_names():
        app.checkbox(key=f"compare.with.{name}").check()
    app.session_state["compare.se"] = True
    app.run()
    titles = [each["text"].partition("</b>")[0][3:] for each in figures(app)[0]["layout"]["annotations"]]
    assert titles == compared(app) and len(titles) == len(built_in_names())
    assert "favour k-means and Ward" in text_of(app) and "Lower bound" in text_of(app)
    assert app.dataframe[1].value.set_index("Algorithm")["Excess"]["INCKPP + swaps"] == "0.01%"

    for name in set(built_in_names()) - {"kpp", "inckm"}:
        app.checkbox(key=f"compare.with.{name}").uncheck()
    app.number_input(key="compare.stretch").set_value(2.5)
    app.button_group(key="compare.budget").set_value("time").run()
    link = {"algorithms": "inckm,kpp", "budget": "time", "stretch": "2.5", "repeats": "5"}
    assert address(app) == {"data": "iris", "k": "3"} | link

    again = open_app("compare", **address(app))
    assert again.dataframe[0].value.equals(app.dataframe[0].value)
    assert "3 runs of" in text_of(again) and "λ = 2.5" in text_of(again) and "FKM" not in text_of(again)
    again.session_state["compare.scores"] = True
    again.run()
    runs = downloaded("Download every run (CSV)")
    assert runs["test"].nunique() == 10 and set(runs) >= {"data", "k", "classes_found", "accuracy"}


def test_another_pages_seed_does_not_carry_into_it(open_app):
    app = open_app("inckm_vs_inckpp", data="iris", seed=5)
    app._page_hash = calc_hash("compare")
    app.query_params.clear()
    app.query_params["algorithms"] = "pam"
    assert app.run().number_input(key="compare.seed").value == 0 and "seed" not in app.query_params


def test_a_large_comparison_waits_for_a_click_and_says_who_is_missing(open_app):
    app = open_app("compare", data="digits", k=100, metric="manhattan")
    assert button(app, "Run the comparison") and not app.dataframe
    assert app.checkbox(key="compare.with.kmeans").disabled
    assert "needs Euclidean distance" in text_of(app) and "PAM is slow" in text_of(app)


def test_a_ticked_algorithm_that_cannot_run_is_named(open_app):
    query = {"metric": "manhattan", "algorithms": "ward,inckm,fkm", "stretch": 1.1, "repeats": 5}
    app = open_app("compare", data="iris", k=100, **query)
    assert compared(app) == ["FKM"] and not app.checkbox(key="compare.with.ward").disabled
    ward, inckm = (warning.value for warning in app.warning)
    assert "Left out: Ward takes averages" in ward and "Left out: INCKM cannot run" in inckm


def test_the_sweeps_run_on_the_papers_page_but_not_on_weighted_rows(open_app, downloaded):
    app = open_app("paper", tab="sweeps", data="iris", tests=5, repeats=1)
    button(app, "Sweep p").click().run()
    lines = {each["name"]: each["customdata"] for each in figures(app)[-1]["data"] if "customdata" in each}
    assert len(lines) == 5 and len(lines["FKM"]) == 11
    percents = downloaded("Download the runs of the p sweep")["sample_percent"].dropna().unique()
    assert sorted(percents) == list(range(5, 16))
    app = open_app("paper", tab="sweeps", data="wine", weight_column="proline")
    assert "cannot honour the rows' weights" in app.info[0].value and not app.main.button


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

    assert "not the authors' figure" in text and text.count("in our implementation") == 2

    app = open_app("paper", tab="tables")
    app.selectbox(key="paper.table").set_value("fast_algorithms_real_world").run()
    table = open_app("paper", **address(app)).dataframe[0].value
    assert table.index[0] == ("pendigits3", "INCKPP on a sample") and table.columns[0] == "aver-SE, ours"
    app = open_app("paper", tab="figures", figures_of="all")
    assert [len(figure["layout"]["annotations"]) for figure in figures(app)] == [21, 21]
    assert "not the authors' figures" in text_of(app) and "our rerun" in json.dumps(figures(app))
    app = open_app("paper", tab="rerun")
    assert "could not be downloaded" in text_of(button(app, "Download the set and run").click().run())
