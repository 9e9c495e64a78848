"""The private parts of Streamlit and Starlette that the app leans on. These fail when one changes."""

import asyncio
import socket
from concurrent.futures import ThreadPoolExecutor

import pytest
from starlette.formparsers import MultiPartParser
from starlette.requests import Request
from streamlit import net_util
from streamlit.testing.v1 import AppTest
from streamlit.web.server.server_util import is_url_from_allowed_origins

from inckpp.ui.runtime.starlette_internals import keep_uploads_in_memory
from inckpp.ui.runtime.streamlit_internals import stop_address_lookups


def test_an_upload_is_forgotten_and_a_plain_run_is_not_from_history():
    def page():
        import streamlit as st
        from streamlit.runtime.scriptrunner import get_script_run_ctx

        from inckpp.ui.runtime.streamlit_internals import UploadedFile, forget_upload, is_from_history

        context = get_script_run_ctx()
        if isinstance(file := st.file_uploader("File"), UploadedFile):
            before = len(context.uploaded_file_mgr.get_files(context.session_id, [file.file_id]))
            forget_upload(file)
            after = len(context.uploaded_file_mgr.get_files(context.session_id, [file.file_id]))
            st.session_state.seen = (before, after, is_from_history())

    app = AppTest.from_function(page, default_timeout=120).run()
    app.file_uploader[0].upload("a.csv", b"1").run()
    assert not app.exception and app.session_state.seen == (1, 0, False)


def test_the_query_can_be_set_quietly():
    def page():
        import streamlit as st

        from inckpp.ui.runtime.streamlit_internals import set_query_quietly

        set_query_quietly({"k": ["4"], "column": ["x", "y"]})
        st.session_state.seen = {name: st.query_params.get_all(name) for name in st.query_params}

    app = AppTest.from_function(page, default_timeout=120)
    app.query_params["old"] = "1"
    assert not app.run().exception and app.session_state.seen == {"k": ["4"], "column": ["x", "y"]}


def test_a_foreign_origin_is_refused_without_a_lookup(monkeypatch):
    sockets = []
    for name in ("get_external_ip", "get_internal_ip"):
        monkeypatch.setattr(net_util, name, getattr(net_util, name))  # to be put back

    def refuse(*arguments, **_):
        sockets.append(arguments)
        raise OSError("tests stay on this machine")

    monkeypatch.setattr(socket.socket, "connect", refuse)
    monkeypatch.setattr(socket, "getaddrinfo", refuse)
    stop_address_lookups()
    assert not is_url_from_allowed_origins("http://example.invalid") and sockets == []
    monkeypatch.delattr(net_util, "get_external_ip")
    with pytest.raises(AttributeError):
        stop_address_lookups()


def test_a_large_upload_stays_in_memory(monkeypatch):
    async def is_on_disk():
        head = b'--b\r\nContent-Disposition: form-data; name="file"; filename="a"\r\n\r\n'
        queue = asyncio.Queue()
        queue.put_nowait({"type": "http.request", "body": head + bytes(2**21) + b"\r\n--b--\r\n"})
        scope = {"type": "http", "headers": [(b"content-type", b"multipart/form-data; boundary=b")]}
        async with Request(scope, queue.get).form() as form:
            return form["file"].file.name is not None

    def outcome():
        # In a thread, since Playwright may be running an event loop in this one.
        with ThreadPoolExecutor() as pool:
            return pool.submit(asyncio.run, is_on_disk()).result()

    monkeypatch.setattr(MultiPartParser, "spool_max_size", MultiPartParser.spool_max_size)  # to be put back
    assert outcome()
    keep_uploads_in_memory()
    assert not outcome()
    monkeypatch.delattr(MultiPartParser, "spool_max_size")
    with pytest.warns(UserWarning, match="temporary file"):
        keep_uploads_in_memory()
