"""A real server and a real browser, for the browser tests and the Explorer's benchmark."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from http.client import HTTPConnection
from pathlib import Path
from typing import Any

import psutil
from playwright.sync_api import Browser, Page, Playwright

from tests import ROOT
from tests.support.waiting import until

SPADEPSO_APP = (sys.executable, "-m", "spade_core", "app", "--no-browser", "--port")
SPADEPSO_SERVE = (sys.executable, "-m", "spade_core", "serve", "--host=127.0.0.1", "--port")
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
# The environment of a server whose jobs only have to be seen running.
ONE_CORE = {"LOKY_MAX_CPU_COUNT": "1"}


# Of servers that have stopped. On one of these, the browser still has the app's files in its cache.
_used_ports: list[int] = []


def free_port() -> int:
    with suppress(IndexError, OSError), socket.create_server(("127.0.0.1", _used_ports.pop())) as s:
        return s.getsockname()[1]
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def serve(
    command: Sequence[str] = SPADEPSO_APP, cwd: Path = ROOT, log: Path | None = None, **env: str
) -> Iterator[str]:
    """Start a server on a free port, and yield its URL once it answers. `log` gets its console."""
    port = free_port()
    with (log or Path(os.devnull)).open("w") as console:
        server = subprocess.Popen(
            [*command, str(port)],
            cwd=cwd,
            env=os.environ | env,
            stdout=console,
            stderr=console if log else None,
        )
    try:
        wait_for_answer(server, port)
        yield f"http://127.0.0.1:{port}"
    finally:
        server.kill()
        server.wait()
        _used_ports.append(port)


@contextmanager
def serve_script(source: str) -> Iterator[str]:
    """Another Streamlit page, with the app's settings."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "app.py").write_text(source)
        shutil.copytree(ROOT / ".streamlit", Path(folder, ".streamlit"))
        with serve(STREAMLIT_RUN, Path(folder)) as url:
            yield url


def wait_for_answer(server: subprocess.Popen[bytes], port: int) -> None:
    def answers() -> bool:
        if server.poll() is not None:
            raise RuntimeError(f"the server exited with status {server.returncode}")
        with suppress(OSError), closing(HTTPConnection("127.0.0.1", port, timeout=600)) as asking:
            asking.request("GET", "/_stcore/health")
            asking.getresponse()
            return True
        return False

    until(answers, limit=600)


def servers() -> list[psutil.Process]:
    """Those of ours that this process has started."""
    return [child for child in psutil.Process().children() if "spade_core" in child.cmdline()]


def wait_until_idle() -> None:
    """A closed tab's effects go on for some seconds, and must not slow the next measurement."""
    while any(server.cpu_percent(0.3) > 10 for server in servers()):
        pass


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
