import io
import zipfile

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

from inckpp.experiments.entries import built_in

# A class of 120 rows, and one of 3 that lies too far out for INCKM.
POINTS = np.random.default_rng(0).normal(size=(123, 2)) + 40 * (np.arange(123)[:, None] >= 120)
ROWS = [f"<b>row {n},{x:.3f},{y:.3f},{'ab'[n >= 120]}" for n, (x, y) in enumerate(POINTS)]


def plot(app, key):
    found = app.page.locator(f".st-key-compare-{key} .js-plotly-plot")
    found.locator(".cartesianlayer .subplot").first.wait_for(state="attached")
    return found


def traces(app, key):
    return plot(app, key).evaluate(
        """plot => plot._fullData.map(trace => ({
            name: trace.name, axis: trace.xaxis, colour: trace.marker?.color,
            rows: Array.from(trace.customdata ?? []), x: Array.from(trace.x),
        }))"""
    )


def panels(app):
    """Each panel's note by its title."""
    titles = plot(app, "maps").evaluate("plot => plot.layout.annotations.map(each => each.text)")
    return dict(title.removeprefix("<b>").split("</b><br>") for title in titles)


def colours(app, axis):
    clusters = [each for each in traces(app, "maps") if each["axis"] == axis and "Cluster" in each["name"]]
    return {row: each["colour"] for each in clusters for row in each["rows"]}


def press(app, text):
    app.page.get_by_text(text, exact=True).click()
    app.idle()


def downloaded(app):
    return zipfile.ZipFile(io.BytesIO(app.download("Download")))


def test_panels_table_and_plots_show_the_downloaded_runs(app):
    app.open("compare", data="upload")
    app.upload("groups.csv", "\n".join(["name,x,y,class", *ROWS]).encode())
    runs = pd.read_csv(downloaded(app).open("runs.csv"))
    se = {built_in(name).title: np.sort(part) for name, part in runs.groupby("algorithm")["total_distance"]}
    assert (len(se["FKM"]), len(se["INCKM"])) == (30, 1)
    assert "FKM (fast k-medoids)" in app.text()
    assert "Of the 2 classes" in app.text() and "INCKM (+" in app.text()
    assert "&lt;b&gt;row 0" in plot(app, "maps").evaluate(
        "plot => plot.data.flatMap(trace => trace.hovertext)"
    )

    def expect_panels(place):
        shown = {title: note.partition("total ")[2] for title, note in panels(app).items()}
        assert shown == {title: f"{each[place(len(each))]:.5g}" for title, each in se.items()}

    expect_panels(lambda count: (count - 1) // 2)
    press(app, "Worst run")
    expect_panels(lambda count: -1)
    press(app, "Best run")
    expect_panels(lambda count: 0)
    assert panels(app)["INCKPP"].startswith("2 of 2 classes")

    cells = app.page.get_by_role("gridcell", include_hidden=True).all_text_contents()
    row = cells[cells.index("FKM") :]
    assert row[3].startswith(f"{se['FKM'].mean():#.5g} ± ")
    press(app, "How near is k-medoids to the best possible?")
    expect(plot(app, "spread").get_by_text("Lower bound")).to_be_visible()
    spread = {each["name"]: sorted(each["x"]) for each in traces(app, "spread")}
    assert spread["FKM"] == pytest.approx(se["FKM"])
    assert {each["name"] for each in traces(app, "restarts")} == set(se) - {"k-means"}

    # With matched colours, the marked points are just those whose colour differs.
    app.choose("Mark the points that differ from", "Mark what differs from INCKPP")
    axes = {title: f"x{place + 1}".removesuffix("1") for place, title in enumerate(panels(app))}
    right, wrong = colours(app, axes["INCKPP"]), colours(app, axes["INCKM"])
    (marked,) = (
        t["rows"] for t in traces(app, "maps") if (t["name"], t["axis"]) == ("Marked", axes["INCKM"])
    )
    assert 3 <= len(marked) <= 61
    assert set(marked) == {row for row in right if right[row] != wrong[row]}
    assert f"{len(marked):,} marked" in panels(app)["INCKM"]
    for panel in plot(app, "maps").locator(".cartesianlayer .subplot").all():
        assert panel.locator(".point").count() >= len(ROWS)

    def ranges():
        script = "(plot, axes) => axes.map(axis => plot._fullLayout[axis.replace('x', 'xaxis')].range)"
        return np.array(plot(app, "maps").evaluate(script, list(axes.values())))

    before = ranges()
    plot(app, "maps").scroll_into_view_if_needed()
    box = plot(app, "maps").locator(".nsewdrag").last.bounding_box()
    app.page.mouse.move(box["x"] + 40, box["y"] + 40)
    app.page.mouse.down()
    app.page.mouse.move(box["x"] + 120, box["y"] + 120, steps=3)
    app.page.mouse.up()
    app.idle()
    assert np.allclose(ranges(), ranges()[0]) and np.ptp(ranges()[0]) < 0.7 * np.ptp(before[0])

    # A narrow window does not say that it is a phone's.
    app.page.set_viewport_size({"width": 390, "height": 844})
    width = app.page.wait_for_function(
        """() => {
            // The chart is gone for a moment while it is replaced.
            const layout = document.querySelector(".st-key-compare-maps .js-plotly-plot")?._fullLayout;
            return layout?.xaxis3?.domain[0] === 0 && layout.xaxis._length;
        }"""
    )
    assert 150 < width.json_value() < 195


def test_a_range_of_k_on_three_data_sets_survives_a_reload_and_is_downloaded(app):
    app.open("compare", data="iris", algorithms="kmeans,pam,inckpp,fkm", repeats=5)
    app.click("Algorithms")
    press(app, "FKM (fast k-medoids)")
    app.page.keyboard.press("Escape")
    press(app, "Range of k")
    app.fill("To k", 4)
    app.click("More data")
    for title in ("Wine", "Cafés"):
        app.page.get_by_role("combobox", name="Compare on these data sets too").fill(title)
        app.page.get_by_role("option", name=title, exact=True).click()
        app.idle()
    expect(app.page.get_by_text("of 9 comparisons").first).to_be_visible()

    app.open("compare", **app.query())
    app.choose("Data set to show", "wine")
    assert "On wine, the silhouette is highest at k = 3, with k-means" in app.text()
    files = downloaded(app)
    scores = pd.read_csv(files.open("scores.csv"))
    assert len(scores) == 3 * 3 * 3 and {"scores.tex", "figure-3-cafes.svg"} <= set(files.namelist())
    drawn = plot(app, "curves").evaluate("plot => plot.data.filter(trace => trace.xaxis === 'x2')")
    assert [trace["name"] for trace in drawn] == ["k-means", "PAM", "INCKPP"]
    pam = scores.query("data == 'wine' and algorithm == 'pam'")
    assert drawn[1]["y"] == pytest.approx(list(pam["silhouette"]))
