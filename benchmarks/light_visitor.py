"""A visitor who speaks the browser's protocol without a browser, so that forty fit on one machine."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import requests
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import ClientConnection, connect

_PATIENCE = 300


class LightVisitor:
    def __init__(self, address: str, socket: ClientConnection) -> None:
        self._address, self._socket = address, socket
        self._session = ""
        self.messages: list[ForwardMsg] = []
        """What the last run drew."""
        self.waits: list[float] = []

    def open(self, page: str) -> None:
        message = BackMsg()
        message.rerun_script.page_name = page
        self._run(message)

    def type_into(self, page: str, label: str, value: float) -> None:
        message = BackMsg()
        message.rerun_script.page_name = page
        add = message.rerun_script.widget_states.widgets.add
        for element in self.elements:
            if element.text_input.label.startswith(label):
                add(id=element.text_input.id, string_value=f"{value:g}")
                break
            if element.number_input.label.startswith(label):
                add(id=element.number_input.id, double_value=value)
                break
        self._run(message)

    def upload(self, name: str, content: bytes) -> None:
        """On the Data page, which must be open."""
        start = time.perf_counter()
        request = BackMsg()
        request.file_urls_request.request_id, request.file_urls_request.session_id = name, self._session
        request.file_urls_request.file_names.append(name)
        self._socket.send(request.SerializeToString())
        while not (reply := self._receive()).HasField("file_urls_response"):
            pass
        urls = reply.file_urls_response.file_urls[0]
        with requests.Session() as web:
            web.trust_env = False
            web.get(f"{self._address}/_stcore/health", timeout=_PATIENCE)
            token = {"X-Xsrftoken": web.cookies["_streamlit_xsrf"]}
            sent = web.put(
                self._address + urls.upload_url,
                files={name: (name, content)},
                headers=token,
                timeout=_PATIENCE,
            )
            sent.raise_for_status()
        message = BackMsg()
        message.rerun_script.page_name = ""
        widget = message.rerun_script.widget_states.widgets.add()
        widget.id = next(e.file_uploader.id for e in self.elements if e.HasField("file_uploader"))
        widget.file_uploader_state_value.uploaded_file_info.add(
            name=name, size=len(content), file_id=urls.file_id, file_urls=urls
        )
        self._run(message, start)

    @property
    def elements(self) -> list[Any]:
        return [each.delta.new_element for each in self.messages if each.delta.HasField("new_element")]

    @property
    def text(self) -> str:
        return b"\n".join(element.SerializeToString() for element in self.elements).decode(errors="replace")

    def _run(self, message: BackMsg, start: float | None = None) -> None:
        start = start or time.perf_counter()
        self._socket.send(message.SerializeToString())
        while True:
            reply = self._receive()
            if reply.HasField("new_session"):
                self._session, self.messages = reply.new_session.initialize.session_id, []
            elif reply.WhichOneof("type") in ("delta", "page_config_changed", "logo"):
                self.messages.append(reply)
            elif (
                reply.HasField("script_finished")
                and reply.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN
            ):
                break
        self.waits.append(time.perf_counter() - start)
        if any(element.HasField("exception") for element in self.elements):
            raise RuntimeError(f"The page “{message.rerun_script.page_name}” raised an exception.")

    def _receive(self) -> ForwardMsg:
        return ForwardMsg.FromString(self._socket.recv(_PATIENCE, decode=False))


@contextmanager
def visit(address: str) -> Iterator[LightVisitor]:
    stream = address.replace("http", "ws", 1) + "/_stcore/stream"
    with connect(stream, max_size=None, proxy=None, open_timeout=_PATIENCE, ping_interval=None) as socket:
        yield LightVisitor(address, socket)
