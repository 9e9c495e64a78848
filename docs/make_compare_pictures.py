"""Take the pictures of comparing.md from the real app.

python -m docs.make_compare_pictures
"""

from pathlib import Path

from benchmarks.browsing import projector
from benchmarks.serving import running_app

ALGORITHMS = "algorithms=kmeans,pam,inckpp"
# Each file's address, and the figure that it waits for.
PICTURES = {
    "compare-one-k.png": (f"data=wine&{ALGORITHMS}", "maps"),
    "compare-range.png": (f"data=wine&{ALGORITHMS}&to_k=10&more_data=iris,cafes", "curves"),
}


def main() -> None:
    with running_app() as (address, _), projector() as page:
        for name, (query, figure) in PICTURES.items():
            page.goto(f"{address}/compare?{query}")
            start = page.get_by_role("button", name="Run the comparison")
            plot = page.locator(f".st-key-compare-{figure} .point").first
            start.or_(plot).first.wait_for()
            if start.count():
                start.click()
            plot.wait_for()
            page.locator('[data-test-script-state="notRunning"]').wait_for()
            page.mouse.move(0, 0)
            page.wait_for_timeout(1000)
            page.screenshot(path=Path(__file__).with_name(name))


if __name__ == "__main__":
    main()
