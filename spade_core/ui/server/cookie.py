"""The cookie by which a shared server knows a browser again.

The server sets it, since Safari drops one that a script has set after seven days.
"""

import secrets
from http.cookies import SimpleCookie

from starlette.datastructures import Headers
from starlette.requests import HTTPConnection
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from spade_core.ui.shared.visitors.audience import COOKIE, TOKEN

YEAR_SECONDS = 365 * 86_400


class VisitorCookie:
    """Gives the cookie to a new browser with the page, and renews it at each visit."""

    def __init__(self, app: ASGIApp, base: str) -> None:
        self._app, self._path = app, f"{base}/"

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            return await self._app(scope, receive, send)
        request = HTTPConnection(scope)
        token = request.cookies.get(COOKIE, "")
        is_known = bool(TOKEN.fullmatch(token))

        async def send_with_cookie(message: Message) -> None:
            headers = [*(message.get("headers") or ())]
            is_page = Headers(raw=headers).get("content-type", "").startswith("text/html")
            # Another site's form arrives without the cookie, and must not replace it.
            if (is_page and scope.get("method") in ("GET", "HEAD")) or (
                is_known and message["type"] == "websocket.accept"
            ):
                line = self._line(token if is_known else secrets.token_hex(16), request)
                message = {**message, "headers": [*headers, (b"set-cookie", line.encode())]}
            await send(message)

        return await self._app(scope, receive, send_with_cookie)

    def _line(self, token: str, request: HTTPConnection) -> str:
        # Behind a proxy that does not say so, the websocket's origin tells of HTTPS.
        schemes = (request.headers.get(name, "") for name in ("x-forwarded-proto", "origin"))
        secure = any(each.startswith("https") for each in schemes)
        (cookie,) = SimpleCookie({COOKIE: token}).values()
        cookie.update({"path": self._path, "max-age": str(YEAR_SECONDS), "samesite": "Lax"})
        cookie["httponly"], cookie["secure"] = True, secure
        return cookie.OutputString()
