import io
import zipfile

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from inckpp import KMedoids, datasets, trace
from inckpp.algorithms import ALGORITHMS

PHONE = {"width": 390, "height": 844}
CUT = """parts => parts
    .filter(part => part.scrollHeight > part.clientHeight + 2 || part.scrollWidth > part.clientWidth)
    .map(part => part.textContent)"""


def test_a_run_is_drawn_with_its_reasons(viewer, open_played, scaled):
    screen, points = open_played(viewer.page, "imbalance4_like", 4, seed=1), scaled("imbalance4_like")
    steps = trace(points, 4, random_state=1)
    draws = [step for step in steps if step.kind == "draw"]
    settled = [steps[0], *(step for step in steps if step.kind == "settled")]

    for number, step in enumerate(settled):
        assert screen.rows() == list(step.medoids)
        assert screen.rows(".chosen") == [draw.row for draw in draws[number - 1 : number]]
        assert f"{step.se:.2f}" in screen.find(".story").inner_text()
        assert screen.find(".series circle").count() == number + 1
        screen.press("ArrowRight")
    assert "every class found" in screen.find(".story").inner_text()

    model = KMedoids(4, algorithm="inckpp", random_state=1).fit(points)
    places = screen.places(points)
    assert screen.spots() == pytest.approx(places[model.medoid_indices_], abs=0.5)
    colours = np.array([list(bytes.fromhex(colour[1:])) for colour in screen.colours()])
    assert screen.pixels(places[::20])[:, :3] == pytest.approx(colours[model.labels_[::20]], abs=12)

    the_views_and_the_saved_picture_show_the_same_step(viewer, screen, places, model, colours)

    screen.click("Back")
    screen.click("Back")
    screen.click("Every move")
    screen.click("Next")
    squares = np.linalg.norm(points[:, None] - points[list(settled[1].medoids)], axis=2).min(axis=1) ** 2
    classes = np.unique(datasets.load("imbalance4_like").classes, return_inverse=True)[1]
    chances = np.bincount(classes, squares) / squares.sum()
    assert screen.find("td.chance").all_inner_texts() == [f"{chance:.0%}" for chance in chances]
    assert screen.find("td.size").all_inner_texts() == ["48%", "48%", "2%", "2%"]
    beside = [np.median(places[classes == code], axis=0) + np.array([18, 0]) for code in (0, 1)]
    glow = screen.pixels(beside)
    assert (glow[:, 0] == 255).all() and glow[:, 3].argmax() == chances[:2].argmax()

    for line, rings in (("weigh", 0), ("draw", 1), ("assign", 0), ("move", 0), ("assign", 0)):
        assert screen.find(".code [aria-current]").inner_text().startswith(line)
        assert screen.find(".chosen").count() == rings
        assert (screen.find(".trail").count() > 0) == (line == "move")
        screen.click("Next")

    counter, story = screen.find(".counter").inner_text(), screen.find(".story").inner_text()
    viewer.page.wait_for_url(lambda url: url.endswith(f"#move={counter.split()[0]}"))
    viewer.page.reload()
    expect(screen.find(".counter")).to_have_text(counter)
    assert screen.find(".story").inner_text() == story


def the_views_and_the_saved_picture_show_the_same_step(viewer, screen, places, model, colours):
    medoids, box = places[model.medoid_indices_], screen.find("canvas").bounding_box()
    spots = [box["x"], box["y"]] + np.random.default_rng(0).uniform(0.02, 0.98, (300, 2)) * [
        box["width"],
        box["height"],
    ]
    spots = spots[screen.pixels(spots)[:, 3] == 0]
    gaps = np.linalg.norm(spots[:, None] - medoids, axis=2)
    inside = np.diff(np.sort(gaps)[:, :2]).ravel() > 8
    screen.switch("Regions")
    assert screen.pixels(spots[inside])[:, :3] == pytest.approx(colours[gaps[inside].argmin(axis=1)], abs=12)
    screen.switch("Regions")

    far = np.argsort(np.linalg.norm(places - medoids[model.labels_], axis=1))[-20:]
    between = 0.7 * places[far] + 0.3 * medoids[model.labels_[far]]
    bare = screen.pixels(between)[:, 3]
    screen.switch("Lines to the centres")
    assert (screen.pixels(between)[:, 3] > bare).mean() > 0.7
    screen.switch("Lines to the centres")

    screen.press("Home")  # where all points are in one cluster
    screen.switch("Colour by true class")
    likest = np.linalg.norm(screen.pixels(places[::20])[:, None, :3] - colours, axis=2).argmin(axis=1)
    assert likest.tolist() == model.labels_[::20].tolist()
    screen.switch("Colour by true class")
    screen.press("End")

    screen.find("summary").click()
    picture = Image.open(io.BytesIO(viewer.download("Save as a picture"))).convert("RGB")
    assert picture.width > 3 * box["width"]
    assert set(map(tuple, colours)) <= {colour for _, colour in picture.getcolors(2**24)}

    with zipfile.ZipFile(io.BytesIO(viewer.download("Save all steps as pictures"))) as archive:
        assert archive.namelist() == [f"step-{number}.png" for number in range(1, 5)]
        steps = [Image.open(archive.open(name)).convert("RGB") for name in archive.namelist()]
    assert steps[-1] == picture and len({step.tobytes() for step in steps}) == 4
    screen.expect_step(4)
    screen.press("Home")
    (swatch,) = (screen.spots(".key .swatch") - [box["x"], box["y"]] + [14, 86]) * 3  # past the heading
    assert steps[0].getpixel(tuple(swatch.round())) == (255, 186, 8)
    screen.press("End")


def test_steps_need_no_server_and_keep_the_zoom(viewer, watch, scaled):
    page, traffic = viewer.page, []
    page.on("websocket", lambda socket: socket.on("framesent", lambda frame: traffic.append(frame)))
    page.on("request", lambda request: traffic.append(request.url))
    viewer.open(data="overlapping", seed=0)
    screen, points = watch(page), scaled("overlapping")
    page.keyboard.press("ArrowRight")  # with nothing in focus, as when the page has just opened
    whole = screen.places(points)
    screen.find("canvas").dblclick(position={"x": 150, "y": 150})
    expect(screen.find(".plot.zoomed")).to_be_visible()
    zoomed = screen.places(points)
    assert np.ptp(zoomed, axis=0) == pytest.approx(2.5 * np.ptp(whole, axis=0), rel=0.01)

    assert traffic
    traffic.clear()
    screen.click("Next")
    screen.expect_step(3)
    screen.press("ArrowLeft")
    screen.expect_step(2)
    screen.player.get_by_label("Step", exact=True).fill("3")
    screen.expect_step(4)
    screen.press("Home")
    screen.player.get_by_label("Speed").select_option("10")
    screen.click("Play")
    screen.expect_step(5)
    expect(screen.player.get_by_role("button", name="Play")).to_be_visible()
    viewer.idle()
    assert traffic == []
    assert screen.places(points) == pytest.approx(zoomed, abs=1)

    viewer.click("Draw again")
    assert viewer.query()["seed"] == "1"
    model = KMedoids(5, algorithm="inckpp", random_state=1).fit(points)
    expect(screen.find(".chart .values")).to_have_text(f"{model.inertia_:.2f}")
    assert screen.rows() == model.medoid_indices_.tolist()
    assert screen.places(points) == pytest.approx(zoomed, abs=1)

    screen.player.get_by_label("Speed").select_option("0.5")
    screen.click("Every move")
    screen.click("Play")
    viewer.choose("Data set", "Iris")
    expect(screen.find(".counter")).to_contain_text("1 / ")
    assert "Of 150 points" in screen.find(".story").inner_text()
    assert screen.player.get_by_role("button", name="Play").is_visible()
    assert screen.find(".plot.zoomed").count() == 0

    screen.click("Next")
    page.wait_for_url(lambda url: "data=iris" in url and url.endswith("#move=2"))
    address = page.url.partition("#")[0]
    viewer.go_to("Draw and play")
    assert viewer.query()["task"] == "draw"
    page.go_back()  # one press
    assert page.url.partition("#")[0] == address
    screen.expect_step(2)

    page.set_viewport_size(PHONE)
    page.emulate_media(color_scheme="dark")
    page.reload()
    screen.expect_step(2)
    for part in (".plot", ".steering", ".story"):
        box = screen.find(part).bounding_box()
        assert box["x"] >= 0 and box["width"] > 330 and box["x"] + box["width"] <= PHONE["width"]
    assert screen.find(".story").evaluate("story => getComputedStyle(story).color.match(/\\d+/)[0] > 200")


def test_every_algorithm_plays_to_the_result_of_fit(viewer, open_played, scaled):
    for pair in zip(list(ALGORITHMS)[::2], [*list(ALGORITHMS)[1::2], "fkm"], strict=False):
        screen = open_played(viewer.page, "iris", 3, pair, seed=2, stretch=2.0)
        screen.press("End")
        for panel, name in enumerate(pair):
            model = KMedoids(3, algorithm=name, stretch=2.0, random_state=2).fit(scaled("iris"))
            assert screen.rows(panel=panel) == model.medoid_indices_.tolist()
            lines = screen.find(".code li", panel).all_text_contents()
            assert lines == [line.text for line in ALGORITHMS[name].pseudocode]


def test_the_fullest_pages_fit_a_projector_and_labels_keep_their_names(viewer, watch):
    viewer.page.set_viewport_size(
        {"width": 1280, "height": 768}
    )  # the lesser sides of a laptop and a projector
    viewer.open(algorithm="inckm")
    screen = watch(viewer.page)

    def expect_to_fit():
        screen.press("End")
        expect(screen.find(".footnote")).to_be_in_viewport(ratio=1)
        expect(screen.find(".chart")).to_be_in_viewport(ratio=0.95)
        assert screen.find(".panel, .panel h2, .story, .pair .code").evaluate_all(CUT) == []

    expect_to_fit()
    viewer.choose("Beside", "k-means (reference)")
    expect(screen.find(".story h3", 1)).to_have_text("Settled")
    assert viewer.query()["beside"] == "kmeans"
    expect_to_fit()
    assert set(screen.find(".label.name", 0).all_text_contents()) == {
        "class 1",
        "class 2",
        "class 3",
        "classes 4, 5, 6, 7 and 8",
    }
    ball = screen.find(".ball").bounding_box()
    for label in screen.find(".label.name, .label.fate", 0).all():
        box = label.bounding_box()
        ends = np.array([[box["x"], box["y"]], [box["x"] + box["width"], box["y"] + box["height"]]])
        assert len(set(np.linalg.norm(ends - screen.spots(".ball"), axis=1) < ball["width"] / 2)) == 1

    screen.click("Full screen")
    expect(screen.find(".title")).to_be_visible()
    expect(screen.find(".title")).to_have_text(
        "INCKM vs k-means (reference) on Imbalanced, 8 classes, k = 8, seed 1"
    )
    screen.player.get_by_role("slider", name="stretch factor").fill("2.75")
    expect(screen.find("h2 mark", 0)).to_contain_text("✔")


def test_a_finger_can_step(visitor, open_played):
    screen = open_played(visitor(None, viewport=PHONE, has_touch=True).page, "iris", 3)
    screen.player.get_by_role("button", name="Next").tap()
    screen.expect_step(2)
