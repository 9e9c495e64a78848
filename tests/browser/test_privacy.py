"""The promises of docs/install.md, on a real server whose sockets and files are watched."""

import json
import os
import signal
import socket
import tomllib
from urllib.parse import urlsplit

import numpy as np
import psutil
import pytest
from playwright.sync_api import expect
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from inckpp.reading import MAX_FILE_BYTES
from inckpp.ui.menu import GROUPS
from inckpp.ui.runtime.location import APP_FOLDER

# Python runs this first, in the server and in any process that it starts.
WATCHER = """
import json, os, sys, tempfile

LOG = open(os.environ["WATCH_LOG"], "a", buffering=1)


def watch(event, arguments):
    if event == "open" and not isinstance(arguments[0], int) and arguments[2] & (os.O_WRONLY | os.O_RDWR):
        print(json.dumps(["write", os.fsdecode(arguments[0])]), file=LOG)
    elif event in ("socket.connect", "socket.sendto", "socket.getaddrinfo", "socket.gethostbyname"):
        host = arguments[0] if event.startswith("socket.get") else arguments[1][0]
        print(json.dumps(["host", host]), file=LOG)
        if host != "127.0.0.1":
            raise PermissionError("tests stay on this machine")


sys.addaudithook(watch)
if folder := os.environ.pop("WATCH_PROBE", None):  # once, to show that even a nameless file is seen
    tempfile.TemporaryFile(dir=folder).close()
"""


def watched(log, kind):
    return {what for event, what in map(json.loads, log.read_text().splitlines()) if event == kind}


def test_a_server_from_its_first_link_to_ctrl_c(visitor, own_server, tmp_path):
    """One server for all, since each costs more than the checks on it."""
    (tmp_path / "sitecustomize.py").write_text(WATCHER)
    log = tmp_path / "watched.log"
    path = os.pathsep.join(filter(None, [str(tmp_path), os.environ.get("PYTHONPATH")]))
    # Tests run in the background ignore Ctrl-C, and the server would inherit that.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    watch = {"WATCH_LOG": str(log), "WATCH_PROBE": str(tmp_path), "PYTHONDONTWRITEBYTECODE": "1"}
    app = visitor(own_server(PYTHONPATH=path, **watch))
    port = urlsplit(app.address).port
    living = [child for child in psutil.Process().children() if child.status() != psutil.STATUS_ZOMBIE]
    (process,) = [child for child in living if str(port) in child.cmdline()]

    check_only_this_machine_gets_in(process, port)
    assert watched(log, "host") <= {"127.0.0.1"}
    assert any(path.startswith(str(tmp_path)) for path in watched(log, "write"))
    log.write_text("")
    check_a_deep_link_works_cold_and_offline(app)
    assert watched(log, "host") == {"127.0.0.1"}  # so the watcher does see a download, by way of the proxy

    log.write_text("")
    upload_and_download(app)  # the visitor fails the test if a page asks another host, as statistics would
    assert {path for path in watched(log, "write") if "kernels" not in path} <= {"/dev/null"}
    assert watched(log, "host") <= {"127.0.0.1"}

    app.page.goto(f"{app.address}/inckm_vs_inckpp?data=digits&k=200")
    app.page.get_by_test_id("stMain").get_by_role("button", name="Stop", exact=True).wait_for()
    process.send_signal(signal.SIGINT)
    assert process.wait(timeout=60) == 130
    printed = (tmp_path / "server.log").read_text()
    assert app.address in printed and "Stopped." in printed and "Traceback" not in printed


def check_only_this_machine_gets_in(process, port):
    listening = {link.laddr for link in process.net_connections() if link.status == psutil.CONN_LISTEN}
    assert listening == {("127.0.0.1", port)}
    with pytest.raises(InvalidStatus, match="403"):
        connect(f"ws://127.0.0.1:{port}/_stcore/stream", origin="http://example.invalid", proxy=None)
    with pytest.raises(InvalidStatus, match="403"), socket.create_connection(("127.0.0.1", port)) as line:
        connect(f"ws://example.invalid:{port}/_stcore/stream", sock=line)  # a name made to lead here


def check_a_deep_link_works_cold_and_offline(app):
    app.page.goto(f"{app.address}/inckm_vs_inckpp?data=imbalance2&stretch=4.5&seed=3")
    expect(app.page.get_by_text("imbalance2 could not be downloaded")).to_be_visible(timeout=120_000)
    expect(app.page.get_by_test_id("stHeader").get_by_role("button")).to_contain_text(list(GROUPS))
    app.click("Use a built-in set instead")
    assert app.query() == {"data": "imbalance2_like", "k": "2", "stretch": "4.5", "seed": "3"}
    expect(app.page.locator(".player .panel").first).to_contain_text("every class found")
    app.page.get_by_text("Does one λ suit every set?").click()
    app.idle()
    assert "Generated stand-ins, not the paper's data" in app.text()


def upload_and_download(app):
    app.open("cluster", data="upload", k=2)
    # Past 1 MB, at which the web framework would move an upload to a temporary file.
    rows = [f"{x:.3f},{y:.3f},{'note ' * 5000}" for x, y in np.random.default_rng(0).random((60, 2))]
    app.upload("private.csv", "\n".join(["x,y,remark", *rows]).encode())
    app.click("Download")
    workbook = app.download("Excel")
    app.page.keyboard.press("Escape")
    app.upload("private.xlsx", workbook)
    app.click("Download")
    assert b"private.xlsx" in app.download("Report")
    app.page.keyboard.press("Escape")
    app.go_to("Step through")


def test_the_settings_match_the_promises():
    config = tomllib.loads((APP_FOLDER / ".streamlit" / "config.toml").read_text())
    assert config["logger"]["hideWelcomeMessage"] is True  # the greeting would look up this machine's address
    assert config["browser"]["gatherUsageStats"] is False
    assert config["server"]["maxUploadSize"] * 2**20 == MAX_FILE_BYTES
