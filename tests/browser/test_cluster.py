"""An analyst's visit to the "Cluster your data" page."""

import io
import re

import numpy as np
import pandas as pd
from playwright.sync_api import expect
from sklearn.metrics import adjusted_rand_score

import inckpp

NO_WEBGL = """const context = HTMLCanvasElement.prototype.getContext;
HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
    return kind.includes("webgl") ? null : context.call(this, kind, ...rest);
}"""
# Folded parts count too, but scripts do not.
WORDS = "body => body.innerText + [...body.querySelectorAll('details')].map(part => part.textContent)"
GREY, RED = "rgb(138, 145, 156)", "rgb(229, 72, 77)"
ROLE = 430  # pixels from the left of the table of columns
MARKUP = "**b** <i>i</i> %{x}"
IMAGES = "![a](http://127.0.0.1:9/a.png) <img src=x>"


def shops():
    """Three groups of 40, with a row in the middle that cannot be clustered."""
    points = np.tile([(20, 20), (80, 30), (50, 80)], (40, 1)) + np.random.default_rng(0).normal(
        0, 3, (120, 2)
    )
    frame = pd.DataFrame(points.round(2), columns=["sales", "visits"])
    frame.insert(0, "shop", [f"Shop {chr(65 + row % 26)}{chr(97 + row // 26)}" for row in range(120)])
    frame.loc[60, ["sales", "visits"]] = np.nan
    return frame.assign(**{"class": ["north", "east", "west"] * 40})


def open_with(app, frame, name="shops.csv"):
    app.open("cluster", data="upload")
    app.upload(name, frame.to_csv(index=False).encode())


def the_map(page):
    return page.locator(".js-plotly-plot").first


def hover_text(page, point):
    point.scroll_into_view_if_needed()
    point.hover(force=True)
    return the_map(page).locator(".hovertext").text_content()


def table_cells(table):
    cells = table.locator("td")
    cells.first.wait_for(state="attached")
    return cells.all_text_contents()


def open_tab(app, name):
    app.page.get_by_role("tab", name=name, exact=True).click()
    app.idle()


def download(app, name):
    app.page.get_by_role("button", name="Download").first.click()
    content = app.download(name)
    app.page.keyboard.press("Escape")
    return content


def dots(page, colour):
    """The rows whose dots have a colour, the most strongly marked first."""
    return the_map(page).evaluate(
        """(plot, [colour, grey]) => [...plot.querySelectorAll(".point")]
            .filter(dot => {
                const isGreyed = getComputedStyle(dot.closest(".trace")).filter == "grayscale(1)";
                return colour == (isGreyed ? grey : getComputedStyle(dot).fill);
            })
            .map(dot => [dot.__data__.data, parseFloat(getComputedStyle(dot).strokeWidth)])
            .sort((one, other) => other[1] - one[1] || one[0] - other[0])
            .map(([row]) => row)""",
        [colour, GREY],
    )


def edit_cell(app, row, x):
    """Open a cell of the table of columns, which is a canvas."""
    canvas = app.page.get_by_test_id("stDataFrame").locator(".dvn-scroller")
    canvas.scroll_into_view_if_needed()
    place = {"x": x, "y": 50 + 33 * row}
    canvas.hover(position=place)
    canvas.dblclick(position=place, delay=50)


def test_exploring_the_example_without_webgl(app):
    page, cafes = app.page, inckpp.cluster("cafes", 4)
    frame = inckpp.datasets.load("cafes").table().frame
    page.add_init_script(NO_WEBGL)
    app.open()
    app.go_to("Cluster your data")
    expect(page.get_by_role("heading", name="4 clusters")).to_be_in_viewport()
    expect(page.locator(".stability").first).to_contain_text("Stable")
    box = the_map(page).bounding_box()
    assert box["y"] + box["height"] < 768 and box["width"] > 650 and box["height"] > 400
    expect(the_map(page)).to_contain_text("Takeaway")  # an arrow
    for label, cluster in cafes.summary.iterrows():
        button = page.locator(f".st-key-cluster_{label} button").filter(visible=True)
        expect(button).to_be_in_viewport()
        assert cluster["name"] in button.inner_text() and f"{cluster['size']} rows" in button.inner_text()
        expect(the_map(page)).to_contain_text(cafes.medoids["Café"].iloc[label])

    kiosks = int(cafes.labels[frame["class"] == "kiosk"].iloc[0])
    app.click(cafes.summary["name"][kiosks])
    assert dots(page, GREY) == np.flatnonzero(cafes.labels != kiosks).tolist()
    card = page.locator(".cluster-card").inner_text()
    assert "Takeaway > 50" in card and re.search(r"(?i)did not form the clusters\s+Area: Station", card)
    spread = page.locator(".distributions section").filter(has_text="Takeaway").locator(".median")
    medians = frame["Takeaway"].groupby(cafes.labels != kiosks).median()
    assert [float(text) for text in spread.all_inner_texts()[:2]] == medians.tolist()
    members = set(table_cells(page.get_by_test_id("stDataFrame")))
    assert cafes.medoids["Café"].iloc[kiosks] in members
    assert members.isdisjoint(frame["Café"][cafes.labels != kiosks])

    app.choose("Find a row", f"{frame['Café'][7]} (row 9)")
    found, (row, *nearest) = page.locator(".found-row").inner_text(), dots(page, RED)
    assert row == 7 and all(name in found for name in frame["Café"][nearest]) and len(nearest) == 5
    assert re.search(rf"(?is)its cluster\W+{cafes.labels[7]} · .*runner-up", found)
    the_map(page).locator(".scatterlayer .trace").nth(4).locator(".point").nth(kiosks).click(force=True)
    expect(page.locator(".found-row")).to_contain_text("0 from the medoid")

    app.choose("Colour by", "Colour: Wi-Fi")
    expect(the_map(page).locator(".legend")).to_contain_text("(blank)")
    assert {*dots(page, GREY), *dots(page, RED)} >= set(np.flatnonzero(cafes.labels != kiosks))
    assert dots(page, RED)[0] == cafes.medoids.index[kiosks]
    app.choose("Picture", "Draw: t-SNE")
    expect(page.get_by_text("Drawn by t-SNE")).to_be_visible()
    assert "WebGL" not in app.text() and the_map(page).locator(".point").count() > 210

    open_tab(app, "New rows")
    new = frame.head(3).assign(Spend=[frame["Spend"][0], 900, frame["Spend"][2]])
    file = {"name": "new.csv", "mimeType": "text/csv", "buffer": new.to_csv(index=False).encode()}
    page.get_by_role("tabpanel").locator("input[type=file]").set_input_files(file)
    expect(page.get_by_text("Assigned 3 new rows. 1 is unlike any cluster.")).to_be_visible()
    assigned = pd.read_csv(io.BytesIO(app.download("Assigned rows (CSV)")))
    assert assigned["unlike_any_cluster"].tolist() == [False, True, False]
    assert assigned["cluster"][[0, 2]].tolist() == cafes.labels[[0, 2]].tolist()


def test_columns_are_changed_in_their_table_on_any_page(app):
    app.open("cluster", data="iris")
    open_tab(app, "Columns")
    edit_cell(app, 0, ROLE)
    app.page.get_by_role("option", name="Describes them").click()
    expect(app.page.get_by_text('Clustered 150 rows on "sepal width (cm)", ')).to_be_visible()
    app.idle()
    edit_cell(app, 4, ROLE)
    app.page.get_by_role("option", name="Unused").click()
    app.idle()
    open_tab(app, "Clusters")
    assert "sepal length (cm) did not form the clusters" in app.text()

    app.go_to("Step through")
    assert "3 features" in app.text()
    app.click("Choose columns")
    edit_cell(app, 1, ROLE)
    app.page.get_by_role("option", name="Unused").click()
    expect(app.page.get_by_test_id("stSidebar")).to_contain_text("2 features")
    expect(app.page.get_by_role("dialog")).to_be_visible()


def test_from_a_file_to_named_clusters_and_back(app, tmp_path, monkeypatch):
    frame = shops()
    open_with(app, frame)
    assert "3 clusters, well separated." in app.text()

    app.fill("Name of cluster 1", "Big spenders")
    expect(app.page.locator(".st-key-cluster_1")).to_contain_text("Big spenders")
    app.go_to("Step through")
    app.go_to("Cluster your data")
    first = download(app, "CSV")
    assert download(app, "CSV") == first
    rows = pd.read_csv(io.BytesIO(first))
    assert rows[frame.columns].equals(frame)
    assert rows["left_out"].dropna().to_dict() == {60: "no values"}
    kept = rows.drop(60)
    assert adjusted_rand_score(kept["class"], kept["cluster"]) == 1
    assert set(kept["cluster_name"][kept["cluster"] == 1]) == {"Big spenders"}
    assert pd.read_excel(io.BytesIO(download(app, "Excel")), engine="openpyxl")["cluster"].equals(
        rows["cluster"]
    )

    cards = app.page.locator(".cluster-card").all_text_contents()
    for label, members in kept.groupby("cluster"):
        medoid, farthest = members["distance"].idxmin(), members["distance"].idxmax()
        card = cards[int(label)]
        assert rows["is_medoid"][medoid] and f"{len(members)} rows" in card
        assert (
            f"Medoid {rows['shop'][medoid]} (row {medoid + 2})" in card and str(rows["sales"][medoid]) in card
        )
        assert f"Least typical {rows['shop'][farthest]}" in card

    open_tab(app, "How good?")
    assert 'Agreement with "class": ARI 1.' in app.text()
    open_tab(app, "Python")
    monkeypatch.chdir(tmp_path)
    frame.to_csv("shops.csv", index=False)
    exec(app.page.get_by_test_id("stCode").locator("code").text_content(), names := {})
    assert names["result"].labels.astype(float).equals(rows["cluster"])


def test_the_map_names_rows_lists_a_selection_and_turns_solid(app):
    frame = shops().assign(staff=np.tile([1.5, 2.5, 4.5], 40))
    open_with(app, frame.drop(index=60))
    page, points = app.page, the_map(app.page).locator(".scatterlayer .trace").first.locator(".point")
    text = hover_text(page, points.first)
    row = frame.set_index("shop").loc[re.search(r"Shop \w\w", text)[0]]
    assert f"sales: {row['sales']}" in text and f"visits: {row['visits']}" in text

    box = the_map(page).locator(".scatterlayer .trace").first.bounding_box()
    the_map(page).get_by_role("button", name="Box Select").click()
    page.mouse.move(box["x"] - 4, box["y"] - 4)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] + 4, box["y"] + box["height"] + 4, steps=4)
    page.mouse.up()
    expect(page.get_by_text(f"{points.count()} rows selected")).to_be_visible()
    listed = table_cells(page.get_by_test_id("stDataFrame").first)
    assert set(listed) & set(frame["class"]) == {row["class"]}

    open_tab(app, "How good?")
    expect(page.locator(".js-plotly-plot").nth(1).locator(".bars .point")).to_have_count(sum(range(8)))
    curves, clusters = page.locator(".js-plotly-plot").nth(2), page.locator(".st-key-cluster_list .stButton")
    curves.locator(".point").first.hover(force=True)
    expect(curves.locator(".hovertext")).to_contain_text("k = 2")
    curves.locator(".point").first.click(force=True)
    expect(clusters).to_have_count(2)
    expect(page.get_by_text("Suggested instead: 3 clusters")).to_be_visible()
    app.click("Use the suggested k = 3")
    expect(clusters).to_have_count(3)

    app.choose("Picture", "Draw: 3-D (needs WebGL)")
    assert the_map(page).evaluate("plot => plot.data.map(trace => trace.type)") == ["scatter3d"] * 5


def test_markup_shows_as_typed_in_the_page_its_plots_and_the_report(app, tmp_path):
    header, name = f"h {MARKUP}", f"n {MARKUP}"
    frame = shops().rename(columns={"sales": header, "visits": IMAGES})
    frame["shop"] += f" {MARKUP} </script>"
    frame["class"] += f" {MARKUP}"
    open_with(app, frame, "**f** <b>:red[x].csv")
    app.fill("Name of cluster 0", name)
    assert f'"{header}"' in app.text()
    (tmp_path / "report.html").write_bytes(download(app, "Report"))

    def check(page):
        text = page.locator("body").evaluate(WORDS)
        for typed in (
            "**f** <b>:red[x].csv",
            f"{header}: ",
            IMAGES,
            f"{MARKUP} </script>",
            f"north {MARKUP}",
        ):
            assert typed in text
        assert name in text
        expect(the_map(page)).to_contain_text(header)
        expect(the_map(page)).to_contain_text(name)
        hover = hover_text(page, the_map(page).locator(".scatterlayer .point").first)
        assert f"{MARKUP} </script>" in hover and f"{header}: " in hover
        assert page.locator("img[src='x'], img[src$='a.png'], i:text-is('i')").count() == 0

    check(app.page)
    expect(the_map(app.page)).to_contain_text("</script>")  # a medoid, which the report's map does not name
    app.page.context.set_offline(True)
    app.page.goto((tmp_path / "report.html").as_uri())
    check(app.page)
    plots = app.page.locator(".js-plotly-plot")
    expect(plots).to_have_count(5)
    for plot, typed in ((1, header), (1, name), (2, name)):
        expect(plots.nth(plot)).to_contain_text(typed)


def test_a_long_fit_shows_progress_and_can_be_stopped(app):
    app.open("cluster", data="upload", k=500)
    frame = pd.DataFrame(np.random.default_rng(0).random((30_000, 60))).add_prefix("x")
    app.page.get_by_test_id("stMain").locator("input[type=file]").set_input_files(
        {"name": "long.parquet", "mimeType": "application/octet-stream", "buffer": frame.to_parquet()}
    )

    app.page.get_by_test_id("stProgress").filter(has_text="Clustering").wait_for()
    app.page.get_by_test_id("stMain").get_by_role("button", name="Stop").click()
    expect(app.page.get_by_text("Clustering: stopped.")).to_be_visible()
    app.fill("Clusters, k", 1)
    assert "30,000 rows · 100%" in app.text()
    assert "All 30,000 rows are clustered" in app.text()


def test_stop_is_on_the_first_screen_even_below_a_long_list(visitor, cold_server):
    page = visitor(cold_server).page
    page.goto(f"{cold_server}/cluster?data=digits")
    page.get_by_role("combobox", name="Picture").click()
    page.get_by_role("option", name="Draw: t-SNE").click()
    page.get_by_test_id("stProgress").filter(has_text="Drawing t-SNE").wait_for()
    stop = page.get_by_test_id("stMain").get_by_role("button", name="Stop")
    expect(stop).to_be_in_viewport(ratio=1)
