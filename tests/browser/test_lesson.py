"""One student's way through the lesson: all of it on the static site, and what the app adds."""

import re
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

from inckpp.cli.main import main
from inckpp.course.guide import FOR_EXERCISES, RUNS_TO_SHOW

OVERFLOW = "main => [main.scrollWidth - main.clientWidth, main.scrollHeight - main.clientHeight]"
PHONE = {"width": 390, "height": 750}


def centre(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


class Student:
    def __init__(self, page):
        self.page, self.lesson = page, page.locator(".lesson")
        self.caption, self.player = page.locator(".scene .caption"), page.locator(".player")

    def point(self, name):
        return centre(self.page.locator(".scene .name", has_text=name))

    def drag(self, start, end):
        self.page.mouse.move(*self.point(start))
        self.page.mouse.down()
        self.page.mouse.move(*self.point(end), steps=3)
        self.page.mouse.up()

    def press(self, name):
        self.lesson.get_by_role("button", name=name, exact=True).press("Enter")

    def predict(self, option, verdict="Right."):
        expect(self.caption).to_be_visible()
        assert self.page.locator(".answer, .grip, .player").count() == 0
        self.press(option)
        expect(self.page.locator(".answer")).to_contain_text(verdict)

    def turn_to(self, number):
        self.lesson.get_by_role("link", name=re.compile(f"^{number} ·")).click()
        expect(self.page.locator(".chapters [aria-current]")).to_contain_text(str(number))
        assert self.page.url.endswith(f"?chapter={number}")

    def stated(self, pattern):
        return re.search(pattern, self.page.locator(".answer").inner_text())[1]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("host") / "a course" / "week 3"
    assert main(["site", "-o", str(folder)]) == 0
    return folder


def test_the_site_takes_a_student_through_everything_from_a_disk(site, visitor):
    page = visitor(None).page
    page.context.set_offline(True)
    student = Student(page)
    caption, player = student.caption, student.player

    def go_on():
        assert page.locator("html").evaluate(OVERFLOW) == [0, 0]
        page.get_by_role("link", name=re.compile("^Chapter")).click()
        expect(page.locator(".answer")).to_have_count(0)

    page.goto((site / "index.html").as_uri())
    student.predict("Both", "Not quite.")
    page.reload()
    expect(page.get_by_role("button", name="Both")).to_have_attribute("aria-pressed", "true")
    expect(caption).to_have_text("The mean ✚ has moved 1.50. The medoid ◆ has not moved.")
    for _ in range(4):
        page.locator(".grip").press("ArrowLeft")
    expect(caption).to_contain_text("has moved 1.00")

    go_on()
    student.predict("Rise")
    student.drag("L", "J")
    expect(caption).to_contain_text("+ 10 = 38: the lowest possible")
    page.mouse.move(*student.point("M"))
    expect(page.locator(".readout")).to_have_text("M to J: √(8² + 6²) = 10")

    go_on()
    student.predict("No, it gets stuck")
    player.get_by_role("slider").press("End")
    expect(player).to_contain_text(re.compile(student.stated(r"SE ([\d.]+),") + ".*✘"))
    student.press("Another random start")
    student.press("Another random start")
    expect(player).to_contain_text("✔ every class found")

    go_on()
    student.predict("Large class")
    expect(player).to_contain_text("swallowed")
    player.get_by_role("slider", name="λ").fill(student.stated(r"λ from ([\d.]+)"))
    expect(player).to_contain_text("✔ every class found")

    go_on()
    student.predict("Small class")
    expect(player).to_contain_text("small class: " + student.stated(r"(\d+%) of the tickets"))
    student.press("Draw again")
    expect(player).to_contain_text("The draw landed in the small class")

    go_on()
    student.predict("About 99%")
    expect(player).to_contain_text("✘")
    page.locator(".each button:has(b)").first.click()
    expect(player).to_contain_text("✔ every class found")
    student.press("25 equal classes")
    page.get_by_role("button", name="INCKM:").click()
    expect(player).to_contain_text(re.compile("Centre 25 of 25: the farthest.*✔"))

    go_on()
    student.predict("A → L")
    expect(caption).to_contain_text("PAM takes it")
    student.drag("H", "L")
    expect(caption).to_contain_text(re.compile("H → L .* PAM refuses it"))

    page.get_by_role("link", name="More runs").click()
    expect(page.locator(".runs a")).to_have_count(len(RUNS_TO_SHOW + FOR_EXERCISES))
    page.get_by_role("link", name="k-means beside PAM").click()
    player.get_by_role("slider").press("End")
    expect(player.locator("h2 mark")).to_contain_text(["✘", "✔"])
    page.get_by_role("link", name="INCKM vs INCKPP").click()
    expect(player.locator("h2 mark")).to_contain_text(["✘", "✔"])
    player.get_by_role("slider", name="λ").fill("2.75")
    page.get_by_role("button", name="Draw again").click()
    expect(player.locator("h2 small")).to_have_text(["λ = 2.75", "seed 2"])
    expect(player.locator("h2 mark").first).to_contain_text("✔")
    expect(page.locator(".remarks")).to_contain_text("INCKM is right for 2.65 ≤ λ ≤ 2.9")


def test_the_site_is_whole_and_light_under_any_path_of_a_host(site, visitor):
    for path in [*site.glob("*.html"), *site.glob("data/chapter-*.js")]:
        text = path.read_text(encoding="utf-8")
        files = re.findall(r'(?:href=|src=|"href":)"(?!data:)([^"]+)"', text)
        files += [f"data/{name}.js" for name in re.findall(r'"name": ?"([^"]+)"', text)]
        assert [file for file in files if not (site / file).is_file()] == [], path

    with ThreadingHTTPServer(
        ("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=site.parents[1])
    ) as host:
        threading.Thread(target=host.serve_forever, daemon=True).start()
        page, responses = visitor(None, viewport=PHONE).page, []
        page.on("response", lambda response: responses.append(response))
        page.goto(f"http://127.0.0.1:{host.server_port}/a course/week 3/?chapter=8")
        expect(page.get_by_role("alert")).to_contain_text("no chapter from 1 to 7")
        Student(page).predict("The mean")
        host.shutdown()
    assert all(response.ok for response in responses) and page.locator("html").evaluate(OVERFLOW)[0] == 0
    assert 0 < sum(int(response.headers["content-length"]) for response in responses) < 1_000_000


def test_the_app_shows_that_lesson_and_an_answer_stays_with_its_run(app):
    page, student = app.page, Student(app.page)
    app.open("lesson", chapter=3)
    student.predict("Yes, in the end", "Not quite.")
    student.player.get_by_role("slider").press("End")
    student.press("Another random start")
    student.press("Another random start")
    expect(student.player).to_contain_text("✔ every class found")
    expect(page.locator(".picker")).to_contain_text("The answer is about the first start.")
    assert page.get_by_test_id("stMain").evaluate(OVERFLOW) == [0, 0]

    student.turn_to(7)
    expect(page.get_by_role("heading", level=1)).to_be_focused()
    page.go_back()
    student.player.get_by_role("slider").press("End")
    expect(student.player).to_contain_text(re.compile(student.stated(r"SE ([\d.]+),") + ".*✘"))

    page.reload()
    expect(page.locator(".answer")).to_contain_text("Not quite.")
    student.press("Predict again")
    student.predict("No, it gets stuck")
    student.turn_to(7)
    student.predict("A → L")
    page.get_by_role("link", name="PAM with outliers").click()
    expect(student.player.locator(".code")).to_contain_text("BUILD")
    assert app.query()["data"] == "outliers"
