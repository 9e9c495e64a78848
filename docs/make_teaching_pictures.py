"""Take the pictures of teaching.md from the real app, and from that page's own example.

python -m docs.make_teaching_pictures
"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import Page

from benchmarks.browsing import open_player, projector
from benchmarks.serving import running_app

DOCS = Path(__file__).parent
WINDOW = {"width": 1280, "height": 740}
MARGIN = 7  # pixels


def save(page: Page, selector: str, name: str) -> None:
    page.mouse.move(0, 0)
    box = page.locator(selector).bounding_box()
    x, y = box["x"] - MARGIN, box["y"] - MARGIN
    clip = {"x": x, "y": y, "width": box["width"] + 2 * MARGIN, "height": box["height"] + 2 * MARGIN}
    page.screenshot(path=DOCS / f"teaching-{name}.png", clip=clip, animations="disabled")


def main() -> None:
    (example,) = re.findall(r"```python\n(.*?)```", (DOCS / "teaching.md").read_text("utf-8"), re.DOTALL)
    with running_app() as (address, _), projector() as page, tempfile.TemporaryDirectory() as folder:
        page.set_viewport_size(WINDOW)
        page.goto(f"{address}/lesson?chapter=4")
        page.get_by_role("button", name="Large class").click()
        page.locator(".player .medoid").first.wait_for()
        save(page, ".lesson", "lesson")

        open_player(page, f"{address}/?data=far_outliers&algorithm=kmeans&beside=pam&k=3&seed=0")
        page.locator(".player").press("End")
        save(page, ".player", "outliers")

        subprocess.run([sys.executable, "-c", example], cwd=folder, check=True)
        page.set_viewport_size({"width": 1000, "height": 560})
        page.goto((Path(folder) / "exercise.html").as_uri())
        page.get_by_role("button", name="Next").click()
        save(page, ".player", "by-hand")


if __name__ == "__main__":
    main()
