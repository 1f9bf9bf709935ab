"""The time from `python3 run.py` in a fresh clone to the first picture in Chromium.

It measures what is committed, with empty caches for pip, uv and numba.
"""

import os
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil
from playwright.sync_api import Browser, sync_playwright

from tests.support.live_app import ROOT, free_port, launch, new_page, visit

CACHES = ("PIP_CACHE_DIR", "UV_CACHE_DIR", "NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "SPADEPSO_HOME")


def listens(port: int) -> bool:
    with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
        return True
    return False


def first_start(browser: Browser, folder: Path) -> None:
    clone, log = folder / "clone", folder / "log"
    subprocess.check_call(["git", "clone", "-q", ROOT, clone])
    environment = {name: value for name, value in os.environ.items() if name[:6] != "PYTHON"}
    environment |= {name: str(folder / name) for name in CACHES}
    port = free_port()
    command = [sys.executable, "run.py", "--no-browser", "--port", str(port)]
    with log.open("w") as output, new_page(browser) as page:
        began = time.perf_counter()
        app = psutil.Popen(command, cwd=clone, env=environment, stdout=output, stderr=output)
        try:
            while not listens(port):
                if app.poll() is not None:
                    sys.exit(f"The app did not start:\n{log.read_text()}")
                time.sleep(0.1)
            started = time.perf_counter()
            visit(page, f"http://127.0.0.1:{port}")
            print(
                f"The server listened after {started - began:.0f} s, and the picture came after "
                f"{time.perf_counter() - began:.0f} s. CPU time: {sum(app.cpu_times()[:4]):.0f} s."
            )
        finally:
            with suppress(psutil.NoSuchProcess):
                for process in (*app.children(recursive=True), app):
                    process.kill()
            app.wait()


if __name__ == "__main__":
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as temporary:
        first_start(launch(playwright), Path(temporary))
