"""From a raw order log to segments, a report and next month's movers, with no code."""

import io
import itertools
import json

import pandas as pd
from playwright.sync_api import expect

from inckpp.datasets.orders import order_log

A4_TEXT = {"width": 703, "height": 1000}  # the page less the report's margins, in CSS pixels
CHARTS = """charts => charts.map(chart => {
    const {left, right, top, bottom} = chart.querySelector(".main-svg").getBoundingClientRect();
    return {left, right, top, bottom};
})"""


def log_of(month):
    return order_log(4000, 300, last_month=month).drop(columns="class")


def customers_of(log):
    kept = log[log["status"] != "cancelled"].assign(amount=lambda lines: lines["quantity"] * lines["price"])
    by_customer, dates = kept.groupby("customer_id"), pd.to_datetime(kept["date"])
    return pd.DataFrame(
        {
            "days since date": (dates.max() - dates.groupby(kept["customer_id"]).max()).dt.days,
            "orders": by_customer["order_id"].nunique(),
            "amount": by_customer["amount"].sum(),
        }
    )


def from_menu(app, menu, name):
    app.click(menu)
    content = app.download(name)
    app.page.keyboard.press("Escape")
    app.idle()
    return content


def drop(app, name, content):
    box = app.page.get_by_test_id("stMain").locator("input[type=file]").first.element_handle()
    box.set_input_files({"name": name, "mimeType": "application/octet-stream", "buffer": content})
    app.page.wait_for_function("box => !box.isConnected", arg=box)
    app.idle()


def check_charts_lie_apart(page):
    page.wait_for_function(
        "[...document.querySelectorAll('.js-plotly-plot')].every(chart =>"
        " Math.abs(chart.querySelector('.main-svg').clientWidth - chart.parentElement.clientWidth) < 2)"
    )
    boxes = page.locator(".js-plotly-plot").evaluate_all(CHARTS)
    assert len(boxes) >= 3 and max(box["right"] for box in boxes) <= page.viewport_size["width"]
    for one, other in itertools.combinations(boxes, 2):
        assert one["bottom"] <= other["top"] + 1 or one["right"] <= other["left"] + 1


def test_from_an_order_log_to_next_months_movers(app, visitor, server, tmp_path):
    november, december, page = log_of("2025-11"), log_of("2025-12"), app.page
    december.loc[december["customer_id"].str.endswith("7"), "price"] *= 15
    app.open("cluster")
    drop(app, "november.csv", november.to_csv(index=False).encode())
    app.click("Cluster the customers")
    expect(
        page.get_by_text(f"Clustered {november['customer_id'].nunique()} rows, one for each")
    ).to_be_visible()

    app.click("Shape the table")
    app.choose("Column to test", "status")
    app.choose("Comparison", "is not")
    app.choose("Value", "cancelled")
    app.click("Add condition")
    app.choose("Column to compute from", "quantity")
    app.choose("Column or number", "price")
    app.fill("Name of the new column", "amount")
    app.click("Add column")
    expect(page.get_by_text(f"Preview: {len(customers_of(november))} rows")).to_be_visible()
    app.click("Apply")

    app.fill("Clusters, k", 3)
    app.fill("Name of cluster 0", "Regulars")
    page.get_by_role("button", name="Split").nth(1).click()
    expect(page.locator(".cluster-card")).to_have_count(4)
    app.idle()
    page.get_by_role("button", name="Merge with…").nth(2).click()
    page.get_by_role("menuitem", name="3 · ").click()
    expect(page.locator(".cluster-card")).to_have_count(3)
    app.click("Undo the merge")
    expect(page.locator(".cluster-card")).to_have_count(4)
    expect(page.locator(".js-plotly-plot").first).to_contain_text("0 · Regulars")
    before = pd.read_csv(io.BytesIO(from_menu(app, "Download", "CSV")), index_col="customer_id")
    expected = customers_of(november)
    pd.testing.assert_frame_equal(before[expected.columns].sort_index(), expected)
    app.click("Download")
    app.fill("Title of the report", "Our customers")
    (tmp_path / "report.html").write_bytes(app.download("Report"))
    page.keyboard.press("Escape")
    saved = from_menu(app, "Save", "Save the clusters")
    assert len(json.loads(saved)["clusters"]) == 4

    later = visitor(server)
    later.open("cluster")
    drop(later, "segments.json", saved)
    drop(later, "december.csv", december.to_csv(index=False).encode())
    after = pd.read_csv(io.BytesIO(later.download("Assigned rows (CSV)")), index_col="customer_id")
    expected = customers_of(december)
    pd.testing.assert_frame_equal(after[expected.columns].sort_index(), expected)
    both = before.join(after.add_suffix(" now"), how="inner")
    moved = (both["cluster"] != both["cluster now"]).sum()
    new, gone = len(after) - len(both), len(before) - len(both)
    assert min(moved, new, gone) > 0
    assert f"{len(both) - moved} stayed, {moved} moved, {new} new and {gone} gone." in later.text()
    cells = later.page.get_by_test_id("stDataFrame").first.locator("td")
    cells.first.wait_for(state="attached")
    shown = pd.DataFrame(pd.Series(cells.all_text_contents()).to_numpy().reshape(5, 6))
    assert (
        shown.iloc[:4, 1:5].astype(int) == pd.crosstab(both["cluster"], both["cluster now"]).to_numpy()
    ).all(axis=None)

    drop(later, "november.csv", november.to_csv(index=False).encode())
    restored = pd.read_csv(io.BytesIO(from_menu(later, "Download", "CSV")), index_col="customer_id")
    pd.testing.assert_frame_equal(restored, before)

    page.goto((tmp_path / "report.html").as_uri())
    regulars = before[before["cluster_name"] == "Regulars"]
    first = page.locator(".segments li").first.inner_text()
    assert page.title() == "Our customers" and "Regulars" in first
    assert f"{len(regulars) / len(before):.0%} of customers" in first
    assert f"{regulars['amount'].sum() / before['amount'].sum():.0%} of amount" in first
    for viewport in ({"width": 1440, "height": 900}, {"width": 390, "height": 800}, A4_TEXT):
        page.emulate_media(media="print" if viewport is A4_TEXT else "screen")
        page.set_viewport_size(viewport)
        check_charts_lie_apart(page)
