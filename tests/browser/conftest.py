"""One real server and one Chromium for the whole run, and `app`, a visitor who drives them."""

import os
import re
import shutil
import socket
import subprocess
import sys
import threading
import time
import urllib.request
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path
from urllib.parse import parse_qs, urlencode, urlsplit

import psutil
import pytest
from playwright.sync_api import TimeoutError as PageTimeout
from playwright.sync_api import expect, sync_playwright

from inckpp.engine import warm_up
from inckpp.ui.menu import GROUPS

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome")
FLAGS = [
    # No name or address resolves but this machine's. `page.route` could refuse them, but turns caches off.
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--no-proxy-server",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    # Without a graphics card, emulating one costs more than plain drawing. WebGL still works.
    "--disable-gpu",
    "--disable-smooth-scrolling",
    # A page does not live long enough for optimised code, or many small collections, to pay.
    "--js-flags=--no-turbofan --no-maglev --min-semi-space-size=64 --no-flush-bytecode --single-threaded-gc",
]
PROJECTOR = {"width": 1366, "height": 768}
PATIENCE_SECONDS = 120  # for a busy machine
WATCH = Path(__file__).with_name("watch.js")
STILL = """() => performance.now() - watched.scrolledAt > 150
    && !document.getAnimations().some(one => one.effect.target.matches("details"))"""


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def running_server(folder, **variables):
    """Start `inckpp` in a folder, as a user would. INCKPP_COMMAND names another installation's to test."""
    port, log = free_port(), folder / "server.log"
    command = os.environ.get("INCKPP_COMMAND") or shutil.which("inckpp", path=Path(sys.executable).parent)
    # Downloads go to a proxy that is not there, so no test can reach the data sets' real addresses.
    offline = {"https_proxy": f"http://127.0.0.1:{free_port()}", "no_proxy": ""}
    variables["STREAMLIT_CLIENT_SHOW_ERROR_DETAILS"] = "full"
    with log.open("w") as output:
        process = psutil.Popen(
            [command, "--port", str(port), "--no-browser"],
            cwd=folder,
            env=os.environ | offline | variables,
            stdout=output,
            stderr=subprocess.STDOUT,
        )
    address = f"http://127.0.0.1:{port}"
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while True:
            try:
                direct.open(f"{address}/_stcore/health", timeout=5).close()
                break
            except OSError:
                assert process.poll() is None and time.monotonic() < deadline, log.read_text()
                time.sleep(0.1)
        yield address
    finally:
        with suppress(psutil.NoSuchProcess):  # a first start has a second process compile beside it
            for one in [process, *process.children(recursive=True)]:
                one.kill()
        process.wait()


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    warm_up()  # so that no page spins while the kernels compile
    with running_server(tmp_path_factory.mktemp("server")) as address:
        yield address


@pytest.fixture
def servers():
    """The test's own servers. `servers.close()` stops them early."""
    with ExitStack() as stack:
        yield stack


@pytest.fixture
def own_server(servers, tmp_path):
    """Starts a server for one test, with no data set downloaded: `own_server(VARIABLE="value")`."""
    return lambda **variables: servers.enter_context(
        running_server(tmp_path, INCKPP_DATA_DIR=str(tmp_path / "downloads"), **variables)
    )


@pytest.fixture
def cold_server(own_server):
    """A server that nobody has visited."""
    return own_server()


class Proxy:
    """Stands between the browser and a server of these tests, and can be cut like a poor network."""

    def __init__(self, server):
        self._port, self._sockets, self._is_up = urlsplit(server).port, [], True
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.address = f"http://127.0.0.1:{self._listener.getsockname()[1]}"
        threading.Thread(target=self._accept, daemon=True).start()

    @contextmanager
    def cut(self):
        self._is_up = False
        self._hang_up(*self._sockets)
        yield
        self._is_up = True

    def close(self):
        self._hang_up(self._listener, *self._sockets)

    def _accept(self):
        with suppress(OSError):
            while True:
                browser, _ = self._listener.accept()
                if not self._is_up:
                    browser.close()
                    continue
                server = socket.create_connection(("127.0.0.1", self._port))
                self._sockets += [browser, server]
                for ends in ((browser, server), (server, browser)):
                    threading.Thread(target=self._relay, args=ends, daemon=True).start()

    def _relay(self, source, target):
        with suppress(OSError):
            while data := source.recv(2**16):
                target.sendall(data)
        self._hang_up(source, target)

    def _hang_up(self, *sockets):
        for one in sockets:
            with suppress(OSError):
                one.shutdown(socket.SHUT_RDWR)
            one.close()


@pytest.fixture(scope="session")
def proxy(server):
    """One for the whole run, since the browser's caches go by address."""
    with closing(Proxy(server)) as proxy:
        yield proxy


@pytest.fixture(scope="session")
def profile(tmp_path_factory):
    """Chromium with a profile on disk, where Streamlit's and Plotly's scripts stay compiled between tests."""
    program = os.environ.get("INCKPP_BROWSER") or next(filter(None, map(shutil.which, BROWSERS)), None)
    if not program:
        pytest.skip("install Chromium (Debian: apt install chromium), or set INCKPP_BROWSER to Chrome's path")
    expect.set_options(timeout=30_000)
    folder = tmp_path_factory.mktemp("profile")
    with (
        sync_playwright() as playwright,
        playwright.chromium.launch_persistent_context(
            folder, executable_path=program, args=FLAGS, viewport=PROJECTOR
        ) as context,
    ):
        yield context


class App:
    """One visitor. Every action waits until the app has finished reacting."""

    def __init__(self, page, address):
        self.page, self.address, self.faults = page, address, []
        page.set_default_timeout(PATIENCE_SECONDS * 1000)
        page.add_init_script(path=WATCH)
        page.on("pageerror", lambda error: self.faults.append(f"script error: {error}"))
        page.on("request", self._note_request)

    def _note_request(self, request):
        if re.match(r"https?://(?!127\.0\.0\.1[:/])", request.url):
            self.faults.append(f"request to another host: {request.url}")

    def open(self, path="", **query):
        self.page.goto(f"{self.address}/{path}?{urlencode(query, doseq=True)}".rstrip("?"))
        self.page.get_by_test_id("stMain").get_by_test_id("stElementContainer").first.wait_for(
            state="attached"
        )
        self.idle()

    def idle(self):
        self.page.evaluate("watched.calm = 0")
        self.page.wait_for_function("watched.isIdle()", polling=25)
        assert self.page.get_by_test_id("stException").all_inner_texts() == []

    def notice_lost_connection(self):
        self.page.locator(
            '[data-test-connection-state]:not([data-test-connection-state="CONNECTED"])'
        ).wait_for()

    def go_to(self, title):
        group = next(group for group, pages in GROUPS.items() if title in pages.values())
        self.page.get_by_test_id("stHeader").get_by_role("button", name=group).click()
        self.page.get_by_role("menuitem", name=title, exact=True).click()
        self.idle()

    def upload(self, file, content=None):
        sidebar = self.page.get_by_test_id("stSidebar")
        if not sidebar.locator("input[type=file]").count():
            sidebar.get_by_text("Upload", exact=True).click()
            self.idle()
        name, content = (
            (Path(file).name, Path(file).read_bytes()) if content is None else (str(file), content)
        )
        box = sidebar.locator("input[type=file]").element_handle()
        box.set_input_files({"name": name, "mimeType": "application/octet-stream", "buffer": content})
        self.page.wait_for_function("box => !box.isConnected", arg=box)  # replaced once the file is taken
        self.idle()

    def reveal(self, label):
        """The control with that label, after opening the expander that hides it."""
        name = re.compile(rf"(^|\. ){re.escape(label)}$")
        control = self.page.locator("input").and_(self.page.get_by_label(name)).first
        closed = control.locator("xpath=ancestor::details[not(@open)]/summary")
        if closed.count():
            closed.first.click()
            self._settle()
        control.scroll_into_view_if_needed()
        self._settle()
        return control

    def _settle(self):
        """Wait while anything unfolds or scrolls, since scrolling closes an open list of options."""
        self.page.evaluate("watched.scrolledAt = performance.now()")
        self.page.wait_for_function(STILL, polling=50)

    def choose(self, label, option):
        options = self.page.get_by_role("option", name=option)
        exact = self.page.get_by_role("option", name=option, exact=True)
        for _ in range(5):  # like a person, open the list again if a late scroll has closed it
            box = self.reveal(label)
            box.click()
            box.fill(option)
            with suppress(PageTimeout):
                options.first.wait_for(timeout=5000)
                (exact if exact.count() else options).first.click(timeout=5000)
                return self.idle()
            box.blur()
        pytest.fail(f"{label} does not offer {option}")

    def fill(self, label, value):
        box = self.reveal(label)
        box.fill(str(value))
        box.press("Enter")
        self.idle()

    def click(self, name):
        self._button(name).click()
        self.idle()

    def download(self, name):
        with self.page.expect_download() as download:
            self._button(name).click()
        return Path(download.value.path()).read_bytes()

    def _button(self, name):
        return self.page.get_by_role("button", name=name).filter(visible=True).first

    def text(self):
        return self.page.get_by_test_id("stApp").inner_text()

    def query(self):
        return {name: values[-1] for name, values in parse_qs(urlsplit(self.page.url).query).items()}


@pytest.fixture
def visitor(profile):
    """Makes visitors: `visitor(address, color_scheme="dark")`. A fault in any of them fails the test.

    Each is a new tab of the profile, and so a new session. Any other option of Playwright's `new_context`
    than those named below needs a context of its own, which starts with empty caches.
    """
    apps, blank = [], set(profile.pages)

    def make(address, viewport=PROJECTOR, color_scheme="light", reduced_motion="no-preference", **options):
        context = profile.browser.new_context(**options) if options else profile
        page = context.new_page()
        page.set_viewport_size(viewport)
        page.emulate_media(color_scheme=color_scheme, reduced_motion=reduced_motion)
        apps.append(App(page, address))
        return apps[-1]

    yield make
    for app in apps:
        if app.page.context is not profile:
            app.page.context.close()
    for page in set(profile.pages) - blank:
        page.close()
    # What a test may have left in the profile, but for the caches.
    profile.set_offline(False)
    profile.clear_permissions()
    tools = profile.new_cdp_session(*blank)
    for origin in {"file://", *(app.address for app in apps if app.address)}:
        tools.send("Storage.clearDataForOrigin", {"origin": origin, "storageTypes": "cookies,local_storage"})
    tools.detach()
    assert [fault for app in apps for fault in app.faults] == []


@pytest.fixture
def app(visitor, server):
    return visitor(server)
