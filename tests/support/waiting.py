"""Waits for what another thread or process does."""

import time
from collections.abc import Callable
from typing import TypeVar

# Only a test that is about to fail waits so long.
LIMIT_SECONDS = 240
Found = TypeVar("Found")


def until(condition: Callable[[], Found], limit: float = LIMIT_SECONDS) -> Found:
    """Returns the first true value of `condition()`."""
    deadline = time.monotonic() + limit
    while not (found := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"the condition was still false after {limit} s")
        time.sleep(0.02)
    return found
