"""The web server around the pages: what happens when it starts, and what it checks in each request."""

import socket
import sys
import threading
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib import import_module
from pathlib import Path

import streamlit as st
from starlette.middleware import Middleware
from starlette.requests import Request
from starlette.responses import RedirectResponse
from starlette.types import ASGIApp, Receive, Scope, Send

from inckpp.ui.runtime.hosts import is_loopback, refuse_foreign_names
from inckpp.ui.runtime.location import LANDING
from inckpp.ui.runtime.starlette_internals import keep_uploads_in_memory
from inckpp.ui.runtime.streamlit_internals import allow_hosts, stop_address_lookups

FRAME_SCRIPT = Path(__file__).parents[1] / "frame.py"
EVERY_ADDRESS = (None, "0.0.0.0", "::")
LOOPBACK_NAMES = ("localhost", "127.0.0.1", "::1")
# A fit gives up Python's lock for each of its hundreds of kernels, and beside a busy thread would wait the
# usual 5 ms every time to get it back.
SWITCH_SECONDS = 0.0005


def redirect_to_landing(app: ASGIApp) -> ASGIApp:
    """Streamlit serves its default page at the root alone, and would not find it under its name."""

    async def redirecting(scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http" and scope["path"] == f"{_base_path()}/{LANDING}":
            await RedirectResponse(f"./?{Request(scope).query_params}")(scope, receive, send)
        else:
            await app(scope, receive, send)

    return redirecting


MIDDLEWARE = [Middleware(refuse_foreign_names), Middleware(redirect_to_landing)]


@asynccontextmanager
async def lifespan(_: st.App) -> AsyncIterator[None]:
    keep_uploads_in_memory()
    stop_address_lookups()
    sys.setswitchinterval(SWITCH_SECONDS)
    # A browser takes a second or two to ask for the first page.
    threading.Thread(target=import_module, args=["inckpp.ui.visiting"], daemon=True).start()
    host = st.get_option("server.address")
    here, abroad = ("localhost", socket.gethostname()) if host in EVERY_ADDRESS else (host, host)
    if listed := st.get_option("server.allowedHosts"):  # Each address that is printed must open.
        allow_hosts([here, *LOOPBACK_NAMES])
        abroad = next((name for name in listed if "*" not in name and not is_loopback(name)), abroad)
    # Streamlit's own greeting is turned off, since it asks a public service for this machine's address.
    print(f"inckpp is running at {_url(here)}  (Ctrl-C stops it)", flush=True)
    if not is_loopback(host):
        print(f"Open to anyone who can reach {_url(abroad)}", flush=True)
    if not st.get_option("server.headless"):
        threading.Thread(target=webbrowser.open, args=[_url(here)], daemon=True).start()
    yield


def _url(host: str) -> str:
    scheme = "https" if st.get_option("server.sslCertFile") else "http"
    name = f"[{host}]" if ":" in host else host
    return f"{scheme}://{name}:{st.get_option('server.port')}{_base_path()}"


def _base_path() -> str:
    return f"/{st.get_option('server.baseUrlPath').strip('/')}".removesuffix("/")
