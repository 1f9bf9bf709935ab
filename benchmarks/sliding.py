"""A class that keeps moving the Explorer's sliders: its waits, errors and the server's memory.

`python -m benchmarks.sliding [VISITORS [MINUTES]]` has 30 visitors for 10 minutes by default.
"""

import asyncio
import random
import sys
import time
from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from benchmarks.classroom import class_server
from spade_core.ui.shared.run.settings import swept
from spade_core.views.player.scene import WINDOW
from tests.support import live_app
from tests.support.visitor import Visitor, visiting

PLAYER = "player_explorer"
SLIDERS = swept()
PAUSE_SECONDS, NEWS_SECONDS = (2, 6), 2
# The share of new runs that a visitor steps through, and so needs more frames of.
STEPPING = 0.5
LONE_SECONDS, HEAVY_SECONDS = 60, 45
HEAVIEST = "explorer?problem=cec2014/f27&dimension=100&swarm_size=100&max_evals=1000000&seed={}"


@dataclass
class Tally:
    waits: list[float] = field(default_factory=list)
    outcomes: Counter[str] = field(default_factory=Counter)

    def percentiles(self) -> str:
        return " | ".join(f"{wait:.2f}" for wait in np.percentile(self.waits, [50, 95, 100]))


def request(link: dict[str, str], t: int) -> dict[str, object]:
    return {"link": link, "t": t, "zoom": "box", "serial": time.monotonic()}


async def student(url: str, seed: int, until: float, tally: Tally) -> None:
    """Has a seed of their own, so that nobody's run is anyone else's."""
    chance = random.Random(seed)
    t = chance.randrange(400)
    try:
        async with visiting(url) as visitor:
            await visitor.open(f"explorer?seed={seed}&iteration={t}")
            if "is full" in visitor.alerts():
                tally.outcomes["told that the server is full"] += 1
                return
            while time.monotonic() < until:
                steps = chance.random() < STEPPING
                await watch(visitor, chance.uniform(*PAUSE_SECONDS), t, steps)
                name = chance.choice(list(SLIDERS))
                before, start = await visitor.scene(PLAYER), time.perf_counter()
                link = visitor.packet(PLAYER)["link"] | {name: str(chance.choice(SLIDERS[name]))}
                await visitor.ask(PLAYER, request(link, t))
                if await visitor.scene(PLAYER) != before:
                    tally.waits.append(time.perf_counter() - start)
            tally.outcomes["shown an error" if visitor.exceptions else "served"] += 1
    except Exception as error:
        tally.outcomes[f"failed with {error!r:.80}"] += 1


async def watch(visitor: Visitor, seconds: float, t: int, steps: bool) -> None:
    """Ask for what a paused player asks for: news of the effects, and the frames for any steps."""
    until, windows = time.monotonic() + seconds, [t // WINDOW] * steps
    while (left := until - time.monotonic()) > NEWS_SECONDS / 2:
        await asyncio.sleep(min(left, NEWS_SECONDS) / (2 if windows else 1))
        if time.monotonic() < until:
            scene, link = await visitor.scene(PLAYER), visitor.packet(PLAYER)["link"]
            await visitor.ask(PLAYER, request(link, t) | {"scene": scene, "windows": windows})
            windows = []
    await asyncio.sleep(until - time.monotonic())


async def lesson(url: str, seeds: range, seconds: float) -> Tally:
    until, tally = time.monotonic() + seconds, Tally()
    await asyncio.gather(*(student(url, seed, until, tally) for seed in seeds))
    return tally


async def record_the_heaviest(url: str) -> None:
    for seed in range(sys.maxsize):
        async with visiting(url) as visitor:
            start = time.perf_counter()
            await visitor.open(HEAVIEST.format(seed))
            await visitor.scene(PLAYER)
            print(f"The heaviest run took {time.perf_counter() - start:.0f} s.")


async def note_memory(readings: list[float]) -> None:
    while True:
        await asyncio.sleep(60)
        readings.append(sum(each.memory_info().rss for each in live_app.servers()) / 1e6)


async def measure(url: str, visitors: int, minutes: float) -> None:
    memory: list[float] = []
    tallies = {"One visitor": await lesson(url, range(1), LONE_SECONDS)}
    noting = asyncio.create_task(note_memory(memory))
    tallies[f"{visitors} visitors"] = await lesson(
        url, range(1_000, 1_000 + visitors), 60 * minutes
    )
    noting.cancel()
    heavy = asyncio.create_task(record_the_heaviest(url))
    tallies["30, and the heaviest run"] = await lesson(url, range(100, 130), HEAVY_SECONDS)
    heavy.cancel()
    tallies["One visitor again"] = await lesson(url, range(1, 2), LONE_SECONDS)

    lone = np.median(tallies["One visitor"].waits + tallies["One visitor again"].waits)
    print("| Who | Moves | Median, s | 95%, s | Longest, s | 95% / lone median | Outcome |")
    for name, tally in tallies.items():
        multiple = np.percentile(tally.waits, 95) / lone
        row = (
            f"{len(tally.waits)} | {tally.percentiles()} | {multiple:.1f} | {dict(tally.outcomes)}"
        )
        print(f"| {name} | {row} |")
    print("Memory after each minute, MB:", *(f"{reading:.0f}" for reading in memory))


def main(visitors: str = "30", minutes: str = "10") -> None:
    with class_server() as url:
        asyncio.run(measure(url, int(visitors), float(minutes)))


if __name__ == "__main__":
    main(*sys.argv[1:])
