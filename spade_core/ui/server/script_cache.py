"""Compresses each of our scripts once, and lets browsers keep it.

Streamlit would compress plotly.js, 5 MB, again at every visit, while all other visitors wait.
"""

import asyncio
import re

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from spade_core.ui.shared import scripts

# Each path holds a version or a hash, so its content never changes.
OURS = re.compile(rf"/component/{scripts.__name__}\.[\w.-]+/\w[\w.]*\.js$")
FOR_GOOD = "public, max-age=31536000, immutable"


class ScriptCache:
    def __init__(self, app: ASGIApp) -> None:
        self._app, self._lock = app, asyncio.Lock()
        self._responses: dict[tuple[str, bool], list[Message]] = {}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope.get("method") != "GET" or not OURS.search(scope["path"]):
            return await self._app(scope, receive, send)
        key = scope["path"], "gzip" in Headers(scope=scope).get("accept-encoding", "")
        async with self._lock:
            response = self._responses.get(key) or await self._fetched(key, scope, receive)
        for message in response:
            await send(message)
        return None

    async def _fetched(
        self, key: tuple[str, bool], scope: Scope, receive: Receive
    ) -> list[Message]:
        response: list[Message] = []

        async def collect(message: Message) -> None:
            response.append(message)

        await self._app(scope, receive, collect)
        headers = MutableHeaders(scope=response[0])
        # Any other path gets the app's page.
        if response[0]["status"] == 200 and "javascript" in headers.get("content-type", ""):
            headers["cache-control"] = FOR_GOOD
            self._responses[key] = response
        return response
