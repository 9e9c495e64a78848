from dataclasses import replace

import pytest
from playwright.sync_api import expect

from inckpp.experiments.paper.summary import stored_summary
from inckpp.exports.reproduction import reproduction_report


def tab(app, name):
    app.page.get_by_role("tab", name=name).click()
    app.idle()


def expect_first_row(app, *texts):
    """Tables are painted on a canvas. Their text for screen readers follows a moment later."""
    for place, text in enumerate(texts):
        expect(app.page.get_by_role("gridcell", include_hidden=True).nth(place)).to_have_text(text)


def line(app, key, name):
    plot = app.page.locator(f".st-key-paper-{key} .js-plotly-plot")
    plot.locator(".point").first.wait_for(state="attached")
    script = "(plot, name) => Array.from(plot._fullData.findLast(trace => trace.name === name).y)"
    return sorted(plot.evaluate(script, name))


def test_the_stored_reproduction_is_shown_and_a_set_is_rerun_live(originals, app):
    app.open("paper")
    assert "best of 11 λ: SE 149.89" in app.text() and "SE 75.75" in app.text()
    assert "FKM (fast k-medoids)" in app.text() and "p% of the points" in app.text()
    expect(app.page.locator(".st-key-paper-picture .annotation")).to_have_count(2)

    tab(app, "Tables")
    expect_first_row(app, "imbalance2", "INCKM", "149.89", "149.89", "0 ✓")

    tab(app, "Our figures")
    app.choose("Data set", "yeast")
    app.open("paper", **app.query())
    expect(app.page.get_by_role("tab", selected=True)).to_have_text("Our figures")
    stored = stored_summary().of("N").query("dataset == 'yeast' and algorithm == 'fkm'")["min_se"]
    assert line(app, "sweep-N", "FKM") == pytest.approx(sorted(stored))

    tab(app, "Rerun a set")
    app.choose("Data set", "newthyroid")
    stored = line(app, "sweep-p", "FKM")
    app.fill("Tests", 5)
    app.click("Run the four experiments")
    assert "Your rerun" in app.text() and "--datasets newthyroid --tests 5" in app.text()
    expect_first_row(app, "newthyroid", "INCKM", "41.30", "41.30", "0 ✓")
    assert line(app, "sweep-p", "FKM") != stored


def test_the_report_draws_every_figure_with_no_server(visitor, tmp_path):
    # That there is a panel for each of the 21 sets is tested without a browser.
    summary, report, page = stored_summary(), tmp_path / "report.html", visitor("").page
    two_sets = replace(summary, scores=summary.scores.query("dataset in ('s1', 'yeast')"))
    report.write_text(reproduction_report(two_sets), encoding="utf-8")
    page.goto(report.as_uri())
    expect(page.locator(".scatterlayer .js-line")).to_have_count(2 * 2 * 5)
    assert page.locator("table").count() == 1 + 4
