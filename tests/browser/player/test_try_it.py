import io

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

from inckpp import KMedoids
from inckpp.ui.teaching.drawing import SHEET


def test_a_drawing_becomes_the_data_and_can_be_downloaded(viewer, watch):
    viewer.open("try_it")
    page, sidebar = viewer.page, viewer.page.get_by_test_id("stSidebar")
    tally = page.locator(".sketch [role=status] b")
    expect(tally).to_have_text("2,060 points, 3 classes.")
    assert "6,500" not in sidebar.inner_text() and "until you draw on this sheet" in sidebar.inner_text()
    page.get_by_text("Generate classes").click()
    page.get_by_role("slider", name="Small classes").press("ArrowRight")
    expect(tally).to_have_text("2,120 points, 4 classes.")
    expect(sidebar).to_contain_text("2,120 rows")
    viewer.click("Clear")
    expect(sidebar).to_contain_text("6,500 rows")

    box = page.locator(".sheet canvas").bounding_box()

    def at(x, y):
        return box["x"] + box["width"] * x / SHEET[0], box["y"] + box["height"] * (1 - y / SHEET[1])

    page.mouse.click(*at(30, 70))
    page.mouse.click(*at(100, 80))
    expect(tally).to_have_text("200 points, 2 classes.")
    viewer.click("Undo")
    expect(tally).to_have_text("100 points, 1 class.")
    page.mouse.move(*at(80, 20))
    page.mouse.down()
    page.mouse.move(*at(120, 20), steps=3)
    page.mouse.up()
    page.get_by_role("button", name="Outlier", exact=True).click()
    page.mouse.click(*at(70, 90))
    expect(tally).to_have_text("531 points, 2 classes.")
    expect(sidebar).to_contain_text("531 rows")
    viewer.idle()

    table = pd.read_csv(io.BytesIO(viewer.download("CSV")))
    classes = table.groupby("class")
    assert classes.size().to_dict() == {"A": 100, "B": 430, "outlier": 1}
    assert classes.mean().to_numpy() == pytest.approx(np.array([[30, 70], [96, 20], [70, 90]]), abs=2.5)
    assert classes.std().loc["B", "x"] > 2 * classes.std().loc["B", "y"]

    viewer.click("Step through it")
    screen = watch(page)
    screen.press("End")
    model = KMedoids(2, algorithm="inckpp", random_state=0).fit(table[["x", "y"]])
    assert screen.rows() == model.medoid_indices_.tolist()
    viewer.fill("Clusters, k", 3)
    page.reload()
    screen.find(".counter").filter(has_text="/ 3").wait_for()
    expect(sidebar).to_contain_text("531 rows")

    viewer.go_to("Draw and play")
    page.get_by_text("Generate classes").click()
    page.get_by_role("slider", name="Small classes").press("ArrowRight")
    viewer.idle()
    expect(tally).to_have_text("531 points, 2 classes.")
    viewer.click("Replace my drawing")
    expect(tally).to_have_text("2,120 points, 4 classes.")
    page.get_by_text("Place all starts").click()
    watch(page)
    page.get_by_text("Draw data").click()
    viewer.click("Undo")
    expect(sidebar).to_contain_text("531 rows")

    page.mouse.click(*at(1, 99))
    table = pd.read_csv(io.BytesIO(viewer.download("CSV")))
    assert len(table) == 631 and table["x"].min() > 0 and table["y"].max() < SHEET[1]


def test_the_sheet_and_its_brush_outlast_a_change_of_source(viewer):
    """A sheet that is built anew starts from the server's copy, which lacks the latest strokes."""
    viewer.open("try_it")
    page, sidebar = viewer.page, viewer.page.get_by_test_id("stSidebar")
    canvas = page.locator(".sheet canvas").element_handle()
    page.get_by_role("slider", name="Points a click").press("ArrowRight")

    def expect_same_sheet(text):
        expect(sidebar).to_contain_text(text)
        viewer.idle()
        assert canvas.evaluate("canvas => canvas.isConnected")

    canvas.click()
    expect_same_sheet("2,260 rows")
    viewer.click("Clear")
    expect_same_sheet("6,500 rows")
    canvas.click()
    expect_same_sheet("200 rows")
    sidebar.get_by_text("Upload", exact=True).click()
    expect_same_sheet("200MB")
    viewer.click("Undo")
    viewer.click("Undo")
    expect_same_sheet("2,260 rows")


def test_a_click_places_the_next_centre_against_inckpp(viewer, watch, scaled):
    viewer.open("try_it", data="imbalance2_like", k=2, seed=1, task="choose")
    screen, points = watch(viewer.page), scaled("imbalance2_like")
    main, (first,) = viewer.page.get_by_test_id("stMain"), screen.rows()
    theirs = KMedoids(2, algorithm="inckpp", random_state=1).fit(points)

    def choose(spot):
        viewer.idle()
        viewer.page.mouse.click(*spot)
        expect(screen.find(".medoid", 0)).to_have_count(2)
        (row,) = screen.rows(".chosen")
        yours = KMedoids(2, algorithm="fkm", init=[first, row]).fit(points)
        assert screen.rows() == yours.medoid_indices_.tolist()
        assert screen.rows(panel=1) == theirs.medoid_indices_.tolist()
        expect(main).to_contain_text(f"your SE is {yours.inertia_:.2f} and INCKPP's is {theirs.inertia_:.2f}")
        return row

    viewer.idle()
    choose(screen.spots()[0] + [-12, 0])
    expect(main).to_contain_text("INCKPP wins by")
    target = len(points) - 1  # in the small class
    shift = np.subtract(*(screen.spots("canvas", panel)[0] for panel in (0, 1)))
    spot = screen.places(points, 1)[target] + shift

    viewer.click("Undo")
    expect(main).to_contain_text("Click where centre 2 of 2 should go")
    assert points[choose(spot)] == pytest.approx(points[target], abs=0.005)
    expect(main).to_contain_text("A tie")
    viewer.page.mouse.click(*spot)
    expect(viewer.page.get_by_test_id("stToast")).to_contain_text("All 2 centres are placed")

    viewer.page.get_by_text("Place all starts").click()
    expect(screen.find(".story h3")).to_have_text(["No medoids yet"])
    viewer.idle()
    assert viewer.query()["task"] == "place"
    screen.find("canvas").click(position={"x": 50, "y": 50})
    expect(main).to_contain_text("Click where start 2 of 2 should go")
    viewer.idle()
    screen.find("canvas").click(position={"x": 500, "y": 400})
    expect(screen.find(".story h3", 0)).to_have_text("Refine")
    refined = screen.rows()
    screen.press("Home")
    assert [len(screen.rows(panel=panel)) for panel in (0, 1)] == [1, 1]
    assert [screen.find(".key .glow", panel).count() for panel in (0, 1)] == [0, 1]
    screen.click("Next")
    assert (
        refined
        == KMedoids(2, algorithm="fkm", init=screen.rows()).fit(points).medoid_indices_.tolist()
        != screen.rows()
    )
