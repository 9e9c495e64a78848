import io
import zipfile

import pandas as pd
from playwright.sync_api import expect


def test_from_pasted_points_to_a_class_set(app, tmp_path):
    app.open("worksheet")
    sheet = app.page.frame_locator("iframe:visible").locator("main")
    expect(sheet).to_contain_text("Divide these 10 points")
    expect(sheet.get_by_role("img")).to_be_in_viewport(ratio=1)

    app.page.get_by_role("textbox", name="Points").fill("P 1 1\nQ 2 1\nR 3 1\nS 8 5\nT 9 5\nU 9 7")
    app.page.get_by_role("textbox", name="Starts").fill("P, Z")
    app.click("Update the sheet")
    assert 'No point is named "Z"' in app.text()
    app.fill("Starts", "P, Q")
    app.page.reload()
    expect(sheet).to_contain_text("6 points into 2 clusters by PAM, starting with the medoids P and Q")
    app.page.get_by_role("tab", name="Solution").click()
    expect(sheet).to_contain_text("T replaces P")
    app.idle()
    assert b"<b>T replaces P</b>" in app.download("Download the solution")

    app.page.get_by_text("One for each student").click()
    app.idle()
    app.choose("Points", "9")
    app.fill("Students", 3)
    assert {"n_points": "9", "students": "3"}.items() <= app.query().items()
    app.click("Make 3 sheets")
    archive = zipfile.ZipFile(io.BytesIO(app.download("Download 3 sheets")))
    key = pd.read_csv(archive.open("answers.csv"))
    assert len(key) == 3
    expect(sheet).to_contain_text(key["points"][0])

    archive.extract("questions.html", tmp_path)
    app.page.goto((tmp_path / "questions.html").as_uri())
    assert app.page.pdf(format="Letter").count(b"/Type /Page\n") == 3
