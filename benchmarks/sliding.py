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
from tests import live_app
from tests.visitor import Visitor, visiting

PLAYER = "player_explorer"
SLIDERS = swept()
PAUSE_SECONDS, NEWS_SECONDS = (2, 6), 2
LONE_SECONDS, HEAVY_SECONDS = 60, 45
HEAVIEST = "explorer?problem=cec2014/f27&dimension=100&swarm_size=100&max_evals=1000000&seed={}"


@dataclass
class Tally:
    waits: list[float] = field(default_factory=list)
    outcomes: Counter[str] = field(default_factory=Counter)

    def percentiles(self) -> str:
        return " | ".join(f"{wait:.2f}" for wait in np.percentile(self.waits, [50, 95, 100]))


async def student(url: str, seed: int, until: float, tally: Tally) -> None:
    """Has a seed of their own, so that nobody's run is anyone else's."""
    chance = random.Random(seed)
    try:
        async with visiting(url) as visitor:
            await visitor.open(f"explorer?seed={seed}")
            if "is full" in visitor.alerts():
                tally.outcomes["told that the server is full"] += 1
                return
            while time.monotonic() < until:
                await watch(visitor, chance.uniform(*PAUSE_SECONDS))
                name = chance.choice(list(SLIDERS))
                before = visitor.packet(PLAYER)["scene"]
                wait = await visitor.slide(f"explorer_{name}", chance.choice(SLIDERS[name]))
                if visitor.packet(PLAYER)["scene"] != before:
                    tally.waits.append(wait)
            tally.outcomes["shown an error" if visitor.exceptions else "served"] += 1
    except Exception as error:
        tally.outcomes[f"failed with {error!r:.80}"] += 1


async def watch(visitor: Visitor, seconds: float) -> None:
    """Ask for what a paused player asks for: its frames, and then news of the sliders' effects."""
    until, windows = time.monotonic() + seconds, [0]
    while windows or visitor.packet(PLAYER)["study"]["running"]:
        request = {"scene": visitor.packet(PLAYER)["scene"], "t": 0, "zoom": "box"}
        await visitor.ask(PLAYER, request | {"windows": windows, "serial": time.monotonic()})
        if until - time.monotonic() < NEWS_SECONDS:
            break
        windows = []
        await asyncio.sleep(NEWS_SECONDS)
    await asyncio.sleep(until - time.monotonic())


async def lesson(url: str, seeds: range, seconds: float) -> Tally:
    until, tally = time.monotonic() + seconds, Tally()
    await asyncio.gather(*(student(url, seed, until, tally) for seed in seeds))
    return tally


async def record_the_heaviest(url: str) -> None:
    for seed in range(sys.maxsize):
        async with visiting(url) as visitor:
            print(f"The heaviest run took {await visitor.open(HEAVIEST.format(seed)):.0f} s.")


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
