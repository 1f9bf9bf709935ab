"""From `python3 run.py` in a fresh clone to the first picture in Chromium, beside the release.

python -m benchmarks.installing [--release REVISION] [--rounds N]

It measures what is committed. Each try has its own clone and empty caches for pip, uv and numba.
"""

import argparse
import os
import socket
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil
from playwright.sync_api import Browser, sync_playwright

from tests.support.live_app import ROOT, free_port, launch, new_page, visit

RELEASE = "586cc05"
CACHES = ("PIP_CACHE_DIR", "UV_CACHE_DIR", "NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "SPADEPSO_HOME")


class Wait(NamedTuple):
    """In seconds. Other work on the machine stretches the first two far more than the third."""

    start: float
    picture: float
    processor: float

    @property
    def total(self) -> float:
        return self.start + self.picture


def listens(port: int) -> bool:
    with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
        return True
    return False


def first_start(browser: Browser, revision: str, folder: Path) -> Wait:
    clone, log = folder / "clone", folder / "log"
    subprocess.check_call(["git", "clone", "-q", "--no-checkout", ROOT, clone])
    subprocess.check_call(["git", "checkout", "-q", "--detach", revision], cwd=clone)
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
                    sys.exit(f"{revision} did not start:\n{log.read_text()}")
                time.sleep(0.1)
            started = time.perf_counter()
            visit(page, f"http://127.0.0.1:{port}")
            return Wait(started - began, time.perf_counter() - started, sum(app.cpu_times()[:4]))
        finally:
            with suppress(psutil.NoSuchProcess):
                for process in (*app.children(recursive=True), app):
                    process.kill()
            app.wait()


def main(browser: Browser, release: str, rounds: int) -> None:
    head = subprocess.check_output(["git", "rev-parse", "HEAD"], cwd=ROOT, text=True).strip()
    revisions = {"Release": release, "Now": head}
    waits: dict[str, list[Wait]] = {name: [] for name in revisions}
    print("| Version | To start | Then to the picture | Total | Processor time |")
    print("|---|---|---|---|---|")
    for turn in range(rounds):
        # Whichever goes second may find the index's own cache warmer.
        for name in sorted(revisions, reverse=bool(turn % 2)):
            with tempfile.TemporaryDirectory() as folder:
                waits[name].append(wait := first_start(browser, revisions[name], Path(folder)))
            seconds = wait.start, wait.picture, wait.total, wait.processor
            print(f"| {name} |", *(f"{each:.0f} s |" for each in seconds), flush=True)
    ratios = [
        now.total / old.total for now, old in zip(waits["Now"], waits["Release"], strict=True)
    ]
    print(
        f"\nThe total is {statistics.median(ratios):.2f} of the release's "
        f"({min(ratios):.2f} to {max(ratios):.2f})."
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--release", default=RELEASE)
    parser.add_argument("--rounds", type=int, default=2)
    arguments = parser.parse_args()
    with sync_playwright() as playwright:
        main(launch(playwright), arguments.release, arguments.rounds)
