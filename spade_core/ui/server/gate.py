"""Lets in only those who ask for the server by one of its names, and tells the others why not.

That keeps a web page from reaching the app through a name of its own that it points here. Of what
a page sends, it passes on only what the app needs.
"""

import sys
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache

from google.protobuf.message import DecodeError
from starlette.datastructures import Headers
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from streamlit.proto.BackMsg_pb2 import BackMsg

from spade_core.base.locations import APP_FOLDER
from spade_core.ui.server import names

SCRIPT = str(APP_FOLDER / "app.py").encode()
# Streamlit's own messages are smaller than this.
SMALL_BYTES = 50_000
# The rest are for developers: they clear everyone's cache, or tell of the server's git checkout.
PASSED_ON = {
    *("rerun_script", "stop_script", "app_heartbeat"),
    *("file_urls_request", "backend_operation_request"),
}


class Gate:
    def __init__(self, app: ASGIApp, answers_to: Callable[[str], bool], remedy: str) -> None:
        """Guard an app. `remedy` is for those who are refused, and may hold their `{name}`."""
        self._app, self._answers_to, self._remedy = app, answers_to, remedy

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            return await self._app(scope, receive, send)
        headers, is_socket = Headers(scope=scope), scope["type"] == "websocket"
        if refusal := self._refusal(headers, is_socket):
            _tell_the_console(refusal)
            if is_socket:
                return await send({"type": "websocket.close", "code": 1008})
            return await PlainTextResponse(refusal, 403)(scope, receive, send)
        if not is_socket:
            return await self._app(scope, receive, send)

        async def send_without_path(message: Message) -> None:
            # Each rerun begins by naming the script. At the same length, the message stays valid.
            if len(content := message.get("bytes") or b"") < SMALL_BYTES and SCRIPT in content:
                message = {
                    **message,
                    "bytes": content.replace(SCRIPT, b"app.py".rjust(len(SCRIPT))),
                }
            await send(message)

        async def receive_what_is_needed() -> Message:
            while not _is_passed_on(message := await receive()):
                pass
            return message

        # To judge an origin with another port, Streamlit would ask the internet for our address.
        judged = [(name, value) for name, value in scope["headers"] if name != b"origin"]
        return await self._app(
            {**scope, "headers": judged}, receive_what_is_needed, send_without_path
        )

    def _refusal(self, headers: Headers, is_socket: bool) -> str | None:
        urls = [f"//{headers.get('host', '')}", *headers.getlist("origin")[:is_socket]]
        for name in map(names.in_url, urls):
            if not name:
                return "This server answers only to its names, and the request gave no valid one."
            if not self._answers_to(name):
                remedy = self._remedy.format(name=name)
                return f"This server does not answer to the name {name}. {remedy}"
        return None


def _is_passed_on(message: Message) -> bool:
    """Whether the app needs it, or it is no request, on which Streamlit closes the connection."""
    with suppress(DecodeError):
        if content := message.get("bytes"):
            return BackMsg.FromString(content).WhichOneof("type") in PASSED_ON
    return True


# One visit makes many requests, and a browser keeps trying.
@lru_cache(maxsize=256)
def _tell_the_console(refusal: str) -> None:
    print(f"A visitor was turned away. {refusal}", file=sys.stderr, flush=True)
