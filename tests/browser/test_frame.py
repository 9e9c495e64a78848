import re

import numpy as np
from playwright.sync_api import expect

from inckpp.ui.menu import GROUPS, PAGES
from inckpp.ui.runtime.location import APP_FOLDER

HEADERS = ["Spend ($) & tax ($)", "# of *visits* &amp; [a](b)", "[ ] $$ Mass [kg]"]
HOSTILE = [
    "**b** _i_ ~~s~~ `c` ``d``",
    "<img src=//example.invalid/a> &amp;",
    "![a](http://example.invalid/b.png)",
    "www.example.invalid a@b.invalid",
    ":red[x] :smile: :material/home:",
    "$x$ a -> b -- c \\*",
]


def test_the_first_start_draws_the_page_and_says_what_it_waits_for(visitor, own_server, tmp_path):
    app = visitor(own_server(NUMBA_CACHE_DIR=str(tmp_path / "nothing compiled")))
    app.page.goto(app.address)
    app.page.get_by_text("At the very first start it is compiled").wait_for()
    expect(app.page.get_by_text("6,500 rows, 2 features")).to_be_visible()
    expect(app.page.get_by_text("The data, not yet clustered.")).to_be_visible()
    expect(app.page.locator(".scatterlayer .point").first).to_be_visible()
    assert "At the very first start" in app.text()
    expect(app.page.get_by_test_id("stHeader").get_by_role("button")).to_contain_text(list(GROUPS))
    assert set(PAGES) == {path.stem for path in (APP_FOLDER / "pages").glob("*.py")}


def test_the_back_button_returns_to_the_run_before(app):
    app.open("step_through", data="iris")  # the first page, by its name
    first = app.query()
    assert first["data"] == "iris" and "not found" not in app.text()
    app.fill("Clusters, k", 5)
    app.choose("Scaling", "None")
    app.page.go_back()
    app.idle()
    assert app.query() == first | {"k": "5"}
    app.page.go_back()
    expect(app.reveal("Clusters, k")).to_have_value("3")
    app.idle()
    assert app.query() == first

    counter = app.page.locator(".player .counter")
    app.click("Next")
    app.page.wait_for_url(lambda url: url.endswith("#step=2"))
    app.choose("Data set", "Wine")
    expect(counter).to_have_text("1 / 3")
    app.page.go_back()
    expect(app.page.get_by_test_id("stSidebar")).to_contain_text("150 rows")
    app.idle()
    expect(counter).to_have_text("2 / 3")
    assert app.page.url.endswith("#step=2")

    app.page.set_viewport_size({"width": 390, "height": 750})
    app.page.reload()
    app.page.get_by_test_id("stExpandSidebarButton").click()
    app.page.get_by_role("link", name="Draw and play").click()
    app.page.locator(".sheet canvas").wait_for()
    expect(app.page.get_by_test_id("stSidebar")).not_to_be_in_viewport()


def test_a_file_and_its_settings_survive_a_page_switch_and_its_text_stays_text(app, visitor, server):
    rng = np.random.default_rng(0)
    classes = ["large"] * 300 + HOSTILE * 3
    points = rng.normal(size=(len(classes), 3)) + [[50 * (name != "large")] for name in classes]
    rows = [",".join([*map(str, point.round(3)), name]) for point, name in zip(points, classes, strict=True)]
    app.open(data="iris", algorithm="fkm")
    app.upload("**data**.csv", "\n".join([",".join([*HEADERS, "class"]), *rows]).encode())
    app.fill("Clusters, k", 3)
    app.choose("Scaling", "None")
    assert "**data**.csv" in app.text()
    app.go_to("Cluster your data")
    caption = app.page.get_by_text("Clustered 318 rows")
    assert [header for header in HEADERS if header not in caption.inner_text()] == []
    assert caption.locator("*").count() == 0
    expect(app.page.get_by_test_id("stMain").locator("img, a[href*=invalid]")).to_have_count(0)
    app.go_to("Lesson")  # a page without the sidebar
    app.go_to("Step through")
    assert app.query() == {"data": "upload", "algorithm": "fkm", "k": "3", "seed": "0", "scaling": "none"}
    assert app.reveal("Clusters, k").input_value() == "3"
    assert "318 rows, 3 features" in app.text()

    stranger = visitor(server)
    # What a link gets wrong is quoted in Markdown.
    wrong = dict(zip(["algorithm", "stretch", "metric", "task", "scaling", "beside"], HOSTILE, strict=True))
    stranger.open(**app.query() | wrong)
    assert [text for text in HOSTILE if text not in stranger.text()] == []
    expect(stranger.page.get_by_test_id("stMain").locator("img, a[href*=invalid]")).to_have_count(0)
    assert "the file is needed" in stranger.text() and "data**.csv" not in stranger.text()


def test_a_long_job_can_be_stopped_and_holds_up_nobody(app, visitor, server):
    points = np.random.default_rng(0).random((40_000, 12))
    app.open("inckm_vs_inckpp", data="upload", k=200)
    content = "\n".join(",".join(f"{value:.3f}" for value in row) for row in points).encode()
    app.page.locator("input[type=file]").first.set_input_files(
        {"name": "large.csv", "mimeType": "text/csv", "buffer": content}
    )
    stop = app.page.get_by_test_id("stMain").get_by_role("button", name="Stop", exact=True)
    # Which of the two stages the click catches depends on the machine.
    stages = "(Clustering|Preparing the steps)"
    app.page.get_by_test_id("stProgress").filter(has_text=re.compile(stages)).wait_for()
    stop.click()
    expect(app.page.get_by_text(re.compile(f"{stages}: stopped"))).to_be_visible()
    app.page.get_by_role("button", name="Try every λ").click()
    expect(stop).to_be_visible()

    other = visitor(server)
    other.open(data="wine", seed=11)
    expect(other.page.locator(".player .medoid").first).to_be_visible()

    stop.click()
    expect(app.page.get_by_text("Trying every λ and many seeds: stopped.")).to_be_visible()
