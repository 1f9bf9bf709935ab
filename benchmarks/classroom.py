"""The slowest wait among thirty simultaneous visitors, beside that for a bare Streamlit page."""

import asyncio
import statistics
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count

from spade_core.ui.server.warming import OPENING_VIEWS
from tests.support import live_app
from tests.support.visitor import visiting

VISITORS, ROUNDS = 30, 3
BARE = "import streamlit as st\nfor name in 'abc':\n    st.slider(name)\n"
# Each round has a new `{shared}` seed, so nothing of it is ready. `{own}` is new for each visitor.
VIEWS = (
    *OPENING_VIEWS,
    "explorer?seed={own}",
    "explorer?problem=cec2014/f4&dimension=30&seed={shared}",
    "side_by_side?seed={shared}",
    "race?seed={shared}",
    "applications?seed={shared}",
)
_seeds = count(1_000)


@contextmanager
def class_server() -> Iterator[str]:
    """`spadepso serve`, with an empty data folder."""
    with (
        tempfile.TemporaryDirectory() as home,
        live_app.serve(live_app.SPADEPSO_SERVE, SPADEPSO_HOME=home) as url,
    ):
        yield url


def addresses(view: str, visitors: int) -> list[str]:
    shared = next(_seeds)
    return [view.format(shared=shared, own=next(_seeds)) for _ in range(visitors)]


async def slowest(url: str, wanted: list[str]) -> float:
    """The seconds from before they connect until the last has their page, with its run."""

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


def compare(url: str, bare: str) -> None:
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


def main() -> None:
    with class_server() as url, live_app.serve_script(BARE) as bare:
        compare(url, bare)


if __name__ == "__main__":
    main()
