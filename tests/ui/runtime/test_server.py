"""A real server, set up as docs/install.md does behind a proxy."""

import os
import re
import socket
import subprocess
import sys
import time

import pytest
import requests
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

SETTINGS = {"STREAMLIT_SERVER_ALLOWED_HOSTS": "class.example", "STREAMLIT_SERVER_BASE_URL_PATH": "lab"}


@pytest.fixture
def port_and_printed_address():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    script = "from inckpp.cli.main import main; main()"
    command = [sys.executable, "-c", script, "--port", str(port), "--no-browser"]
    with subprocess.Popen(command, env=os.environ | SETTINGS, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = next(found[0] for line in server.stdout if (found := re.search(r"http\S+", line)))
            while server.poll() is None:
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", port)) == 0:
                        break
                time.sleep(0.05)
            yield port, address
        finally:
            server.kill()


def test_the_printed_address_opens_under_a_base_path_and_a_list_of_names(port_and_printed_address):
    port, address = port_and_printed_address
    assert address == f"http://127.0.0.1:{port}/lab"
    with requests.Session() as http:
        http.trust_env = False
        assert http.get(f"{address}/step_through?data=iris&k=4").url == f"{address}/?data=iris&k=4"

    def open_stream_as(name):
        line = socket.create_connection(("127.0.0.1", port))
        with line, connect(f"ws://{name}:{port}/lab/_stcore/stream", sock=line):
            pass

    for name in ("127.0.0.1", "localhost", "class.example"):
        open_stream_as(name)
    with pytest.raises(InvalidStatus, match="403"):
        open_stream_as("other.example")
