"""Runs the app for one person at this computer, or for a class on its network."""

import gc
import socket
import sys
import webbrowser
from collections.abc import AsyncIterator, Awaitable, Callable, Sequence
from contextlib import asynccontextmanager
from functools import partial
from threading import Thread
from typing import Any

import streamlit as st
from starlette.middleware import Middleware

from spade_core.base.locations import APP_FOLDER
from spade_core.ui.server import compiling, names
from spade_core.ui.server.cookie import VisitorCookie
from spade_core.ui.server.gate import Gate
from spade_core.ui.server.script_cache import ScriptCache

PORTS = range(8501, 8601)
ANYWHERE = ("0.0.0.0", "::")
# How long a busy thread may keep Python from the others. The usual 5 ms, met at each of the
# hundreds of steps that make a picture, would add up to seconds.
SWITCH_SECONDS = 0.001
PRIVATE = "It is private to this computer, at localhost. To share it, run `spadepso serve`."
UNNAMED = "Use an address that it has printed, or ask whoever runs it to add `--name {name}`."
PLAIN = (
    "This is plain HTTP: others on the network can read what visitors send, such as their files, "
    "and can pose as them. For HTTPS, put nginx in front, as in docs/serving.md."
)
LOCAL_PLAIN = (
    "This is plain HTTP, which is readable on a network. A proxy in front should use HTTPS."
)

say = partial(print, flush=True)


def free_port(host: str, wanted: int | None) -> int:
    """The wanted port, or else the first free one. Raises OSError if it cannot be had."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    for port in [wanted] if wanted else PORTS:
        try:
            socket.create_server((host, port), family=family).close()
        except OSError as error:
            fault = error
        else:
            return port
    try:
        socket.create_server((host, 0), family=family).close()
    except OSError:
        raise OSError(f"--host must be one of this computer's addresses; got {host!r}") from None
    raise OSError(f"port {port} cannot be used: {fault.strerror}. Choose another with --port.")


def host_one(port: int, browser: bool) -> None:
    async def announce(app: st.App) -> None:
        say(f"The app is at {(url := _url('127.0.0.1', port))}. Press Ctrl-C to stop it.")
        if browser:
            Thread(target=webbrowser.open, args=(url,), daemon=True).start()

    Thread(target=compiling.before_first_use, daemon=True).start()
    settings = {"server.address": "127.0.0.1", "server.allowedHosts": list(names.LOCAL)}
    _run(settings | {"server.port": port}, names.LOCAL.__contains__, PRIVATE, announce)


def host_many(host: str, port: int, given: Sequence[str], base: str) -> None:
    """Serves a class, also under the `given` names. `base` is empty, or begins with a slash."""
    from spade_core.ui.server import warming
    from spade_core.ui.shared.visitors import audience, invitation

    is_local = audience.is_loopback(host)
    own = names.to_give_out() if host in ANYWHERE else [host]
    if not is_local:
        invitation.addresses += [_url(name, port, base) for name in dict.fromkeys([*given, *own])]

    def answers_to(name: str) -> bool:
        return name in (*names.LOCAL, *given, *own) or name in names.of_this_machine()

    async def announce(app: st.App) -> None:
        say("Opening every page")
        await warming.open_every_page(app, base)
        # All that exists now will stay. A collection that walked through it would stall everyone.
        gc.collect()
        gc.freeze()
        say("\nSpadePSO is ready. Press Ctrl-C to stop it.\n")
        for address in invitation.addresses:
            say(f"  Give out:          {address}")
        for name in given if is_local else ():
            say(f"  Through a proxy:   {name}{base}/")
        say(f"  On this computer:  {_url('localhost' if host in ANYWHERE else host, port, base)}\n")
        say(LOCAL_PLAIN if is_local else PLAIN)
        if not (invitation.addresses or is_local):
            say("This computer is on no network, so nobody else can reach it yet.")

    say("Preparing. The first time, this takes a minute or two.")
    audience.share_the_cache()
    last = ""
    for doing, step in warming.steps():
        if doing != last:
            say(last := doing)
        step()
    # The gate knows the names, and can say why it refuses one.
    settings = {"server.address": host, "server.allowedHosts": ["*"], "server.baseUrlPath": base}
    _run(
        settings | {"server.port": port},
        answers_to,
        UNNAMED,
        announce,
        Middleware(VisitorCookie, base),
    )


def _url(host: str, port: int, base: str = "") -> str:
    return f"http://{f'[{host}]' if ':' in host else host}:{port}{base}/"


def _run(
    settings: dict[str, Any],
    answers_to: Callable[[str], bool],
    remedy: str,
    announce: Callable[[st.App], Awaitable[None]],
    *more: Middleware,
) -> None:
    """Runs the server. Those who connect before `announce` has ended wait for it."""

    @asynccontextmanager
    async def lifespan(app: st.App) -> AsyncIterator[None]:
        await announce(app)
        yield

    sys.setswitchinterval(SWITCH_SECONDS)
    # Streamlit looks for .streamlit/config.toml beside the program that was started.
    sys.argv = [str(APP_FOLDER / "app.py")]
    middleware = [Middleware(Gate, answers_to, remedy), *more, Middleware(ScriptCache)]
    quiet = {
        "server.headless": True,
        "browser.gatherUsageStats": False,
        # To print its own welcome, Streamlit would ask the internet for our address.
        "logger.hideWelcomeMessage": True,
    }
    st.App(sys.argv[0], middleware=middleware, lifespan=lifespan).run(config=settings | quiet)
