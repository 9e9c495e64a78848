"""Follow the steps of your-data.md in the real app, and save its pictures.

python -m docs.make_segment_pictures
"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import Locator, Page

from benchmarks.browsing import projector
from benchmarks.serving import running_app

DOCS = Path(__file__).parent
QUIET_MILLISECONDS = 1500  # the page runs again as each late result arrives


def settle(page: Page) -> None:
    for _ in range(2):
        page.wait_for_timeout(QUIET_MILLISECONDS)
        page.locator('[data-test-script-state="notRunning"]').wait_for()


def press(page: Page, name: str) -> None:
    page.get_by_role("button", name=name).filter(visible=True).first.click()
    settle(page)


def choose(page: Page, label: str, option: str) -> None:
    page.get_by_role("combobox", name=re.compile(f"{label}$")).click()
    page.get_by_role("option", name=option, exact=True).click()
    settle(page)


def type_in(page: Page, label: str, text: str) -> None:
    page.get_by_label(label, exact=True).fill(text)
    page.keyboard.press("Enter")
    settle(page)


def drop(page: Page, file: Path) -> None:
    page.get_by_test_id("stMain").locator("input[type=file]").first.set_input_files(file)
    page.get_by_text(file.name).first.wait_for()
    settle(page)


def save(part: Page | Locator, name: str) -> None:
    settle(part if isinstance(part, Page) else part.page)
    part.screenshot(path=DOCS / f"segments-{name}.png")


def main() -> None:
    example = re.findall(r"```python\n(.*?)```", (DOCS / "your-data.md").read_text("utf-8"), re.DOTALL)[0]
    with running_app() as (address, _), projector() as page, tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        subprocess.run([sys.executable, "-c", example], cwd=folder, check=True)
        page.goto(f"{address}/cluster")
        page.locator(".stability").first.wait_for()
        drop(page, folder / "august.csv")
        page.get_by_role("button", name="Cluster the customers").wait_for()
        page.locator(".js-plotly-plot .point").first.wait_for()
        save(page, "doubt")
        press(page, "Cluster the customers")
        page.get_by_text("rows, one for each").wait_for()

        press(page, "Shape the table")
        for label, option in (("Column to test", "status"), ("Comparison", "is not"), ("Value", "cancelled")):
            choose(page, label, option)
        press(page, "Add condition")
        choose(page, "Column to compute from", "quantity")
        choose(page, "Column or number", "price")
        type_in(page, "Name of the new column", "amount")
        press(page, "Add column")
        page.get_by_role("button", name="amount =").wait_for()
        save(page.get_by_role("dialog"), "shape")
        press(page, "Apply")
        page.get_by_text("Done: Shape the table").wait_for()
        page.locator(".stability").first.wait_for()
        settle(page)

        type_in(page, "Name of cluster 0", "Regulars")
        page.get_by_role("button", name="Regulars").wait_for()
        page.get_by_role("tablist").evaluate("tabs => tabs.scrollIntoView()")
        page.get_by_test_id("stMain").evaluate("main => main.scrollBy(0, -70)")
        save(page, "cards")
        press(page, "Save")
        with page.expect_download() as download:
            press(page, "Save the clusters")
        download.value.save_as(folder / "segments.json")

        page.goto(f"{address}/cluster")
        page.locator(".stability").first.wait_for()
        drop(page, folder / "segments.json")
        drop(page, folder / "november.csv")
        page.locator(".sankey-node").first.wait_for()
        page.get_by_text("From november.csv").evaluate("line => line.scrollIntoView()")
        page.get_by_test_id("stMain").evaluate("main => main.scrollBy(0, -70)")
        save(page, "moved")


if __name__ == "__main__":
    main()
