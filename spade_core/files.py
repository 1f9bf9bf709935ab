"""Files that one process replaces while others read them."""

import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, TypeVar

# Windows refuses to replace a file that is open, and to open one that is being replaced.
TRIES, RETRY_SECONDS = 40, 0.025

Result = TypeVar("Result")


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A reader sees the old file or the new one, never half of one."""
    draft = path.with_name(f".{os.urandom(8).hex()}.draft")
    try:
        with draft.open("wb") as file:
            yield file
        _patiently(lambda: draft.replace(path))
    finally:
        draft.unlink(missing_ok=True)


def write(path: Path, content: bytes) -> None:
    with replacing(path) as file:
        file.write(content)


def read(path: Path) -> bytes:
    return _patiently(path.read_bytes)


def _patiently(act: Callable[[], Result]) -> Result:
    for _ in range(TRIES if sys.platform == "win32" else 0):
        with suppress(PermissionError):
            return act()
        time.sleep(RETRY_SECONDS)
    return act()
