"""A visitor who speaks to the app as a browser does but draws nothing, so that thirty fit beside it."""

import json
import re
import time
from collections.abc import Callable
from typing import Any
from urllib.parse import urlencode

import requests
from streamlit.proto.Alert_pb2 import Alert
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.sync.client import connect

PATIENCE_SECONDS = 180
PICTURES = ("plotly_chart", "bidi_component")


class Visitor:
    """Each action only asks; `wait` takes in the answer."""

    def __init__(self, address: str) -> None:
        self.errors: list[str] = []
        self.received = bytearray()  # since the last action
        self.first_picture: float | None = None  # seconds after the last action
        self._address, self._session, self._page, self.query = address, "", "", ""
        self._asked = time.monotonic()
        self._widgets: dict[str, Any] = {}  # by label and by key
        self._http = requests.Session()
        self._http.trust_env = False
        self._http.get(f"{address}/_stcore/health", timeout=PATIENCE_SECONDS)  # sets the cookie for uploads
        self._socket = connect(
            f"ws{address.removeprefix('http')}/_stcore/stream",
            proxy=None,
            max_size=None,
            ping_interval=None,
            open_timeout=PATIENCE_SECONDS,
        )

    def close(self) -> None:
        self._socket.close()
        self._http.close()

    def open(self, page: str, **query: object) -> None:
        self._page, self.query = page, urlencode(query)
        self._rerun()

    def sees(self, label: str) -> bool:
        return label in self._widgets

    def click(self, label: str) -> None:
        self._rerun(WidgetState(id=self._widgets[label].id, trigger_value=True))

    def set_number(self, label: str, value: float) -> None:
        self._rerun(WidgetState(id=self._widgets[label].id, double_value=value))

    def post(self, key: str, **body: object) -> None:
        """Do what a component's script does with its `Outbox`."""
        message = {"id": str(time.monotonic()), "body": body}
        name, events = self._widgets[key].id, json.dumps([{"event": "message", "value": message}])
        trigger = WidgetState(id=f"$$STREAMLIT_INTERNAL_KEY_{name}__events", json_trigger_value=events)
        self._rerun(WidgetState(id=name, json_value="{}"), trigger)

    def upload(self, label: str, name: str, content: bytes) -> None:
        began = time.monotonic()
        request: Any = {"request_id": "1", "file_names": [name], "session_id": self._session}
        self._socket.send(BackMsg(file_urls_request=request).SerializeToString())
        while not (message := self._receive(PATIENCE_SECONDS)).HasField("file_urls_response"):
            pass
        urls = message.file_urls_response.file_urls[0]
        self._http.put(
            self._address + urls.upload_url,
            files={"file": (name, content)},
            headers={"X-Xsrftoken": self._http.cookies["_streamlit_xsrf"] or ""},
            timeout=PATIENCE_SECONDS,
        ).raise_for_status()
        file = {"name": name, "size": len(content), "file_id": urls.file_id, "file_urls": urls}
        files: Any = {"uploaded_file_info": [file]}
        self._rerun(WidgetState(id=self._widgets[label].id, file_uploader_state_value=files))
        self._asked = began

    def wait(
        self, until: Callable[[], bool] = lambda: False, patience: float = PATIENCE_SECONDS
    ) -> float | None:
        """The seconds from the last action until the page was whole, or None if `until` came true first."""
        deadline = time.monotonic() + patience
        while not until():
            message = self._receive(deadline - time.monotonic())
            if (
                message.HasField("script_finished")
                and message.script_finished == message.FINISHED_SUCCESSFULLY
            ):
                return self.waited()
        return None

    def waited(self) -> float:
        return time.monotonic() - self._asked

    def _rerun(self, *changed: WidgetState) -> None:
        self.received, self.first_picture, self._widgets = bytearray(), None, {}
        self._asked = time.monotonic()
        state: Any = {
            "page_name": self._page,
            "query_string": self.query,
            "widget_states": {"widgets": changed},
        }
        self._socket.send(BackMsg(rerun_script=state).SerializeToString())

    def _receive(self, timeout: float) -> ForwardMsg:
        raw = self._socket.recv(timeout, decode=False)
        self.received += raw
        message = ForwardMsg.FromString(raw)
        self._session = message.new_session.initialize.session_id or self._session
        if message.HasField("page_info_changed"):
            self.query = message.page_info_changed.query_string
        if kind := message.delta.new_element.WhichOneof("type"):
            self._note(kind, getattr(message.delta.new_element, kind))
        return message

    def _note(self, kind: str, element: Any) -> None:
        if kind == "exception":
            self.errors.append(element.message)
        elif kind == "alert" and element.format == Alert.ERROR:
            self.errors.append(element.body)
        elif kind == "html" and (address := re.search(r'replaceState\(.*"\?(.*?)"', element.body)):
            self.query = address[1]  # a page that has just opened completes its address by a script
        elif kind in PICTURES and self.first_picture is None:
            self.first_picture = self.waited()
        if name := getattr(element, "id", ""):
            self._widgets[getattr(element, "label", "")] = self._widgets[name.split("-", 2)[-1]] = element
