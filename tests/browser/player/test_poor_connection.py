"""What the browser shows is what the server gets, and what a download holds."""

import json
import re

from playwright.sync_api import expect


def test_a_stretch_and_a_stroke_outlast_a_cut_connection(visitor, proxy, watch):
    app = visitor(proxy.address)
    page = app.page
    app.open(data="iris", algorithm="inckm", stretch=2.0)
    watch(page)
    with proxy.cut():
        app.notice_lost_connection()
        page.get_by_role("slider", name="stretch factor").fill("3.5")
        with page.expect_download() as download:
            page.get_by_role("button", name="Download").click()
    assert download.value.suggested_filename == "inckm-iris-k-3-stretch-3.5.html"
    options = re.search('id="options">(.*?)</script>', download.value.path().read_text("utf-8"))[1]
    assert json.loads(options)["stretch"] == 3.5
    page.wait_for_url(lambda url: "stretch=3.5" in url)

    app.go_to("Draw and play")
    with proxy.cut():
        app.notice_lost_connection()
        page.locator(".sheet canvas").click()
        expect(page.locator(".sketch [role=status] b")).to_have_text("2,160 points, 4 classes.")
    expect(page.get_by_test_id("stSidebar")).to_contain_text("2,160 rows")
