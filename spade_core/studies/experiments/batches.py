"""Hands items to a slow consumer in batches, so that their producer never waits for it."""

import time
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from queue import SimpleQueue
from typing import TypeVar

Item = TypeVar("Item")

# After a batch the consumer rests for as long as that took, up to this. SQLite does not queue
# those who wait for a file, so a writer that never lets go would shut every reader out.
LONGEST_REST_SECONDS = 0.5


def consume(items: Iterable[Item], consumer: Callable[[list[Item]], None]) -> None:
    """Call the consumer, in a thread, with all the items that have arrived since its last call.

    What has arrived is consumed even if `items` raises or is interrupted. If the consumer raises,
    so does this, at the next item.
    """
    waiting: SimpleQueue[Item | None] = SimpleQueue()

    def work() -> None:
        while True:
            arrived = [waiting.get(), *(waiting.get() for _ in range(waiting.qsize()))]
            start = time.monotonic()
            if batch := [item for item in arrived if item is not None]:
                consumer(batch)
            if arrived[-1] is None:
                return
            time.sleep(min(time.monotonic() - start, LONGEST_REST_SECONDS))

    with ThreadPoolExecutor(1) as thread:
        try:
            working = thread.submit(work)
            for item in items:
                waiting.put(item)
                if working.done():
                    break
        finally:
            waiting.put(None)
    working.result()
