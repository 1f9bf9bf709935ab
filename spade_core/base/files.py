"""Files that are replaced whole, and folders that no other account can reach."""

import os
import shutil
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, TypeVar

# Windows refuses to replace a file that is open, and to open one that is being replaced.
TRIES, RETRY_SECONDS = 40, 0.025
OTHERS_WRITE, OTHERS_ANY = 0o022, 0o077

Result = TypeVar("Result")


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Opens a draft that replaces the file at the end, so that no reader sees half of one."""
    target = path.resolve()
    draft = target.with_name(f".{os.urandom(8).hex()}.draft")
    try:
        with draft.open("wb") as file:
            with suppress(OSError):  # there may be no old file, or no modes on this disk
                shutil.copymode(target, draft)
            yield file
        _patiently(lambda: draft.replace(target))
    except OSError as error:
        error.filename = str(path)
        raise
    finally:
        draft.unlink(missing_ok=True)


def write(path: Path, content: bytes) -> None:
    with replacing(path) as file:
        file.write(content)


def read(path: Path) -> bytes:
    return _patiently(path.read_bytes)


def is_only_ours(about: os.stat_result) -> bool:
    """Whether no other account can write this file or folder. Windows sees to that itself."""
    return sys.platform == "win32" or (
        about.st_uid == os.geteuid() and not about.st_mode & OTHERS_WRITE
    )


def make_private(folder: Path, pickles: Path | None = None) -> None:
    """Makes the folder, or shuts it to others. If they could write there, `pickles` is emptied."""
    folder.mkdir(parents=True, exist_ok=True, mode=0o700)
    if sys.platform == "win32":
        return
    about = folder.stat()
    if about.st_uid == os.geteuid() and about.st_mode & OTHERS_ANY:
        folder.chmod(0o700)
    if not is_only_ours(folder.stat()):
        raise PermissionError(f"{folder} must be private, but another account can write there")
    if pickles and not is_only_ours(about):
        shutil.rmtree(pickles, ignore_errors=True)
        pickles.mkdir(mode=0o700)


def _patiently(act: Callable[[], Result]) -> Result:
    for _ in range(TRIES if sys.platform == "win32" else 0):
        with suppress(PermissionError):
            return act()
        time.sleep(RETRY_SECONDS)
    return act()
