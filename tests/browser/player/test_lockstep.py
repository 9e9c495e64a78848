import numpy as np
import pytest
from playwright.sync_api import expect

from inckpp import KMedoids, datasets
from inckpp.algorithms import candidates
from inckpp.inputs import make_space

CHART = """plot => ({
    ...Object.fromEntries(plot.data.map(trace => [trace.name, trace])),
    cursor: plot.layout.shapes.find(shape => shape.name === "cursor").x0,
})"""


def chart(app, key):
    """The last panel's traces by name, and the cursor, as Plotly has drawn them."""
    plot = app.page.locator(f".st-key-{key} .js-plotly-plot")
    plot.locator(".shapelayer path").first.wait_for(state="attached")
    return plot.evaluate(CHART)


def test_inckm_beside_inckpp_as_the_stretch_moves(viewer, watch, scaled):
    """One visit, since this page is the dearest to open."""
    page, traffic = viewer.page, []
    page.on("websocket", lambda socket: socket.on("framesent", lambda frame: traffic.append(frame)))
    viewer.open("inckm_vs_inckpp", data="imbalance2_like", stretch=2.0, seed=1)
    screen, points = watch(page), scaled("imbalance2_like")
    shift = inckm_fails_at_first(screen, points)
    panels_step_and_zoom_together(screen)

    drawn = chart(viewer, "every_stretch_se")
    se = dict(zip(drawn["INCKM"]["x"], drawn["INCKM"]["y"], strict=True))
    assert (min(se), max(se), drawn["cursor"]) == (1.1, 6, 2)
    assert se[2] == pytest.approx(KMedoids(2, algorithm="inckm", stretch=2).fit(points).inertia_)
    assert drawn["INCKPP: median"]["y"][0] == pytest.approx(se[6])
    expect(screen.find(".story", 0)).to_contain_text(f"{se[2]:.2f}")

    # While the thumb is held on the marked range, all follows it and the server hears nothing.
    cursor = page.locator('.st-key-every_stretch_se .shapelayer path[data-index="1"]')
    before, radius = cursor.bounding_box()["x"], screen.find(".ball").bounding_box()["width"]
    track = screen.find(".track").bounding_box()
    traffic.clear()
    page.mouse.move(*screen.spots(".track .advised", None)[0] - [0, 12])
    page.mouse.down()
    page.mouse.move(*screen.spots(".track .good", None)[0], steps=3)
    expect(screen.find("h2 mark")).to_have_text(["✔ every class found"] * 2)
    assert screen.find(".ball").bounding_box()["width"] > 2 * radius
    page.mouse.move(track["x"] + track["width"] + 5, track["y"])
    page.wait_for_timeout(400)
    held = cursor.bounding_box()["x"]
    assert traffic == [] and held > before
    page.mouse.up()
    page.wait_for_url(lambda url: "stretch=6.0" in url)
    viewer.idle()
    assert chart(viewer, "every_stretch_se")["cursor"] == 6
    assert cursor.bounding_box()["x"] == pytest.approx(held, abs=1)
    assert screen.spots(panel=0) == pytest.approx(screen.spots(panel=1) + shift, abs=1)
    assert screen.colours(0) == screen.colours(1)

    the_charts_of_other_data_follow_their_sliders(viewer)
    viewer.click("To be fair")
    viewer.click("INCKPP fails")
    expect(screen.find("h2 mark", 1)).to_have_text("✘ class 2 swallowed, class 1 split")
    viewer.click("INCKM wins")
    expect(screen.find("h2 small", 0)).to_have_text("λ = 2")
    expect(screen.find("h2 mark")).to_contain_text(["✔ every class found", "✘"])
    drawn = chart(viewer, "every_stretch_se")
    assert drawn["INCKM"]["y"][drawn["INCKM"]["x"].index(2)] < drawn["INCKPP: median"]["y"][0]


def inckm_fails_at_first(screen, points):
    """Returns how far the left panel lies from the right."""
    for panel, name in enumerate(["inckm", "inckpp"]):
        model = KMedoids(2, algorithm=name, stretch=2.0, random_state=1).fit(points)
        assert screen.rows(panel=panel) == model.medoid_indices_.tolist()
    expect(screen.find("h2 mark")).to_have_text(["✘ class 2 swallowed, class 1 split", "✔ every class found"])
    expect(screen.find(".stretch")).to_contain_text("all of class 1; none of class 2")
    assert screen.find(".label.fate", 0).all_text_contents() == ["swallowed", "split in 2"]
    assert screen.find(".label.fate", 1).count() == 0

    # The right panel's medoids lie far apart, so they give the scale best.
    shift = np.subtract(*(screen.spots("canvas", panel)[0] for panel in (0, 1)))
    places = screen.places(points, 1) + shift
    ball = screen.find(".ball", 0).evaluate("ball => ball.r.baseVal.value")
    is_candidate = candidates(make_space(points, "euclidean"), 2.0).mask
    assert (np.linalg.norm(places - screen.spots(".ball"), axis=1) <= ball).tolist() == is_candidate.tolist()
    small = places[datasets.load("imbalance2_like").classes == 2]
    assert np.median(screen.pixels(small, 0)[:, 3]) < 0.8 * np.median(screen.pixels(small - shift, 1)[:, 3])
    return shift


def panels_step_and_zoom_together(screen):
    screen.click("Back")
    assert screen.rows(panel=0) == screen.rows(panel=1) and len(screen.rows()) == 1
    assert [screen.find(".barred", panel).count() for panel in (0, 1)] == [1, 0]
    screen.click("Every move")
    screen.press("ArrowRight", "ArrowRight")
    assert screen.find(".story h3").all_inner_texts() == [
        "Centre 2 of 2: the farthest candidate",
        "Centre 2 of 2: a D² draw",
    ]
    screen.press("End")
    screen.click("Zoom in")
    expect(screen.find(".plot.zoomed")).to_have_count(2)


def the_charts_of_other_data_follow_their_sliders(app):
    def press(slider, key):
        app.page.get_by_role("slider", name=slider).press(key)
        app.idle()

    expect(app.page.locator(".js-plotly-plot")).to_have_count(1)
    folds = [app.page.get_by_text(question) for question in ("Does one λ suit", "How small a class")]
    for fold in folds:
        fold.click()
        app.idle()
    assert len(set(chart(app, "four_sets")["INCKM is right"]["y"])) == 4
    assert "No single λ is right for all four sets" in app.text()
    far = chart(app, "failure_map")
    curve = far["λ = √(1 + r)"]
    assert np.allclose(np.square(curve["x"]), 1 + np.array(curve["y"]))
    press("Separation", "Home")
    near = chart(app, "failure_map")
    assert np.mean(near["One INCKPP run is right"]["x"]) < np.mean(far["One INCKPP run is right"]["x"])
    press("Outliers", "End")
    assert chart(app, "failure_map")["INCKM is right"]["z"] != near["INCKM is right"]["z"]
    for fold in folds:
        fold.click()
        app.idle()
