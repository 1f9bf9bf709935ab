"""The slowest wait among thirty simultaneous visitors, beside that for a bare Streamlit page."""

import asyncio
import statistics
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from itertools import count

from playwright.sync_api import sync_playwright

import spade_core as sc
from spade_core.ui.shared.page import TITLES
from tests.support import live_app
from tests.support.visitor import visiting

VISITORS, ROUNDS, BROWSERS = 30, 5, 4
BARE = "import streamlit as st\nfor name in 'abc':\n    st.slider(name)\n"
# Each round has a new `{shared}` seed, so nothing of it is ready. `{own}` is new for each visitor.
LONG_RUN = "explorer?problem=cec2014/f4&dimension=30&seed={shared}"
VIEWS = (
    *("", *TITLES, "your_problem?view=fit"),
    *(f"applications?view={view}" for view in ("hiv", "series", "fronts", "large")),
    "explorer?seed={own}",
    LONG_RUN,
    "side_by_side?seed={shared}",
    "race?seed={shared}",
    "applications?seed={shared}",
)
PICTURES = {
    "": ".sp-player[data-scene]",
    "explorer?seed={own}": ".sp-player[data-scene]",
    LONG_RUN: ".sp-player[data-scene]",
    "two_swarms": ".js-plotly-plot .main-svg",
    "applications": ".js-plotly-plot .main-svg",
}
_seeds = count(1_000)


@contextmanager
def class_server() -> Iterator[str]:
    """With an empty data folder."""
    with (
        tempfile.TemporaryDirectory() as home,
        live_app.serve(live_app.SPADEPSO_SERVE, SPADEPSO_HOME=home) as url,
    ):
        yield url


def addresses(view: str, visitors: int) -> list[str]:
    shared = next(_seeds)
    return [view.format(shared=shared, own=next(_seeds)) for _ in range(visitors)]


async def slowest(url: str, wanted: list[str]) -> float:
    """From before they connect until the last has their page, with its run."""

    async def visit(address: str) -> None:
        async with visiting(url) as visitor:
            await visitor.open(address)
            # A player is sent only the progress of a run that is still being made.
            for view in visitor.shown("bidi_component"):
                key = view.id.rpartition("-")[2]
                if key.startswith("player_") and "progress" in visitor.packet(key):
                    await visitor.scene(key)
            ends.append(time.perf_counter())
            if visitor.exceptions:
                raise RuntimeError(f"{address}: {visitor.exceptions}")
            # One who left at once would make room for the others.
            await everybody.wait()

    ends: list[float] = []
    everybody, start = asyncio.Barrier(len(wanted)), time.perf_counter()
    await asyncio.gather(*map(visit, wanted))
    return max(ends) - start


def scripts(url: str, bare: str) -> None:
    print("| Address | Slowest, s | Bare page, s | Multiple | Worst round |\n|---|---|---|---|---|")
    for server in (url, bare):
        asyncio.run(slowest(server, [""]))
    for view in VIEWS:
        ours, theirs = [], []
        for _ in range(ROUNDS):
            theirs.append(asyncio.run(slowest(bare, [""] * VISITORS)))
            ours.append(asyncio.run(slowest(url, addresses(view, VISITORS))))
            # The last round's background work would slow the bare page, and flatter ours.
            live_app.wait_until_idle()
        wait, unit = statistics.median(ours), statistics.median(theirs)
        multiples = f"{wait / unit:.1f} | {max(ours) / unit:.1f}"
        print(f"| `/{view}` | {wait:.2f} | {unit:.2f} | {multiples} |", flush=True)


def pictures(url: str, bare: str) -> None:
    """A few of the thirty are real browsers, with empty caches, on the server's own cores."""
    print("\n| Address | Last picture, s | Bare page, s | Multiple |\n|---|---|---|---|")
    for view, picture in PICTURES.items():
        unit = last_picture(bare, "", "[data-testid=stSlider]")
        wait = last_picture(url, view, picture)
        live_app.wait_until_idle()
        print(f"| `/{view}` | {wait:.1f} | {unit:.1f} | {wait / unit:.1f} |", flush=True)


def last_picture(url: str, view: str, picture: str) -> float:
    wanted = addresses(view, VISITORS)
    with sync_playwright() as playwright, live_app.launch(playwright) as browser:
        pages = [live_app.new_page(browser) for _ in range(BROWSERS)]
        start = time.perf_counter()
        with ThreadPoolExecutor() as pool:
            # The others arrive when the first browser has loaded Streamlit and connects.
            with pages[0].expect_websocket(timeout=live_app.OPENING_MS):
                for page, address in zip(pages, wanted, strict=False):
                    page.goto(f"{url}/{address}", wait_until="commit")
            others = pool.submit(asyncio.run, slowest(url, wanted[BROWSERS:]))
            for page in pages:
                page.wait_for_selector(picture, timeout=live_app.OPENING_MS)
            others.result()
        return time.perf_counter() - start


def alone(url: str) -> None:
    """One visitor's wait for a new 30-D run, beside the time that the library takes to make it."""
    problem, waits, runs = sc.get_problem("cec2014/f4", 30), [], []
    sc.minimize(problem, rng=0, max_evals=400)
    for _ in range(ROUNDS):
        start = time.perf_counter()
        sc.minimize(problem, rng=next(_seeds))
        runs.append(time.perf_counter() - start)
        waits.append(asyncio.run(slowest(url, addresses(LONG_RUN, 1))))
        live_app.wait_until_idle()
    wait, run = statistics.median(waits), statistics.median(runs)
    print(f"\nAlone, the 30-D link: {wait:.2f} s. Its run: {run:.2f} s. Ratio: {wait / run:.1f}")


def main() -> None:
    with class_server() as url, live_app.serve_script(BARE) as bare:
        scripts(url, bare)
        alone(url)
        pictures(url, bare)


if __name__ == "__main__":
    main()
