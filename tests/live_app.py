"""A real server and a real browser, for the browser tests and the Explorer's benchmark."""

import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from playwright.sync_api import Browser, Page, Playwright

from tests import ROOT

SPADEPSO_APP = (sys.executable, "-m", "spade_core", "app", "--no-browser", "--port")
STREAMLIT_RUN = (
    *(sys.executable, "-m", "streamlit", "run", "app.py"),
    *("--server.headless=true", "--server.port"),
)
BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
QUIET_BROWSER = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
# Long enough for the one-time compilation on a slow machine.
OPENING_MS = 120_000


# Of servers that have stopped. On one of these, the browser still has the app's files in its cache.
_used_ports: list[int] = []


def _free_port() -> int:
    with suppress(IndexError, OSError), socket.create_server(("127.0.0.1", _used_ports.pop())) as s:
        return s.getsockname()[1]
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def serve(command: Sequence[str] = SPADEPSO_APP, cwd: Path = ROOT, **env: str) -> Iterator[str]:
    """Start a server on a free port, and yield its URL."""
    port = _free_port()
    server = subprocess.Popen(
        [*command, str(port)], cwd=cwd, env=os.environ | env, stdout=subprocess.DEVNULL
    )
    try:
        for _ in range(600):
            if server.poll() is not None:
                raise RuntimeError(f"the server exited with status {server.returncode}")
            with suppress(OSError):
                socket.create_connection(("127.0.0.1", port)).close()
                break
            time.sleep(0.1)
        yield f"http://127.0.0.1:{port}"
    finally:
        server.kill()
        server.wait()
        _used_ports.append(port)


def launch(playwright: Playwright, *flags: str) -> Browser:
    """The browser that SPADEPSO_CHROMIUM names, else one on the PATH, else Playwright's own."""
    found = map(shutil.which, BROWSERS)
    path = os.environ.get("SPADEPSO_CHROMIUM") or next(filter(None, found), None)
    return playwright.chromium.launch(executable_path=path, args=[*QUIET_BROWSER, *flags])


def new_page(browser: Browser, width: int = 1440, height: int = 900, **options: Any) -> Page:
    return browser.new_page(viewport={"width": width, "height": height}, **options)


def wait_until(page: Page, condition: str) -> None:
    """Wait for a JavaScript condition on the `scene` and `iteration` that have been drawn."""
    shown = "document.querySelector('.sp-player')?.dataset ?? {}"
    page.wait_for_function(
        f"(({{ scene, iteration }}) => {condition})({shown})", timeout=OPENING_MS
    )


def visit(page: Page, url: str) -> None:
    page.goto(url)
    wait_until(page, "scene")


@contextmanager
def new_run(page: Page) -> Iterator[None]:
    """Wait, after the block, until another run has been drawn."""
    before = page.evaluate("document.querySelector('.sp-player').dataset.scene")
    yield
    wait_until(page, f"scene && scene !== '{before}'")
