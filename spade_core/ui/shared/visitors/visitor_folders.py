"""A folder for each visitor of a shared server, and the caps on those folders' size and age."""

import hashlib
import os
import shutil
import time
from contextlib import suppress
from pathlib import Path

from spade_core.base import files
from spade_core.base.locations import data_folder

# Raise it, and move the old folders, when their layout changes.
FORMAT = 1
MOST_BYTES_EACH, MOST_BYTES_IN_ALL = 50_000_000, 2_000_000_000
MOST_DAYS = 14
CACHE = "cache"


def root() -> Path:
    """The folder of all that shared servers keep, apart from a single user's."""
    folder = data_folder().absolute() / f"class-{FORMAT}"
    files.make_private(folder, pickles=folder / CACHE)
    return folder


def home_of(token: str) -> Path:
    """A visitor's folder, whose name hides the token. Asking for it counts as a visit."""
    home = named(hashlib.sha256(token.encode()).hexdigest()[:32])
    with suppress(OSError):
        os.utime(home)
    return home


def named(name: str) -> Path:
    return root() / "visitors" / name


def check_room(home: Path, more: int) -> None:
    """Raises ValueError unless a visitor may store so many more bytes."""
    if (size := _size(home) + more) > MOST_BYTES_EACH:
        raise ValueError(
            f"your results and files would take {size / 1e6:.0f} MB, and this server keeps "
            f"{MOST_BYTES_EACH / 1e6:.0f} MB for each visitor. You can delete yours on Benchmarks"
        )
    if _size(home.parent) + more > MOST_BYTES_IN_ALL:
        raise ValueError(
            f"the {MOST_BYTES_IN_ALL / 1e9:g} GB that this server keeps for its visitors are full. "
            "Tell whoever runs it"
        )


def delete(home: Path) -> None:
    shutil.rmtree(home, ignore_errors=True)


def delete_the_old() -> None:
    for home in named("").glob("*"):
        with suppress(OSError):
            if time.time() - home.stat().st_mtime > MOST_DAYS * 86_400:
                delete(home)


def _size(folder: Path) -> int:
    total = 0
    for parent, _, names in os.walk(folder):
        for name in names:
            with suppress(OSError):  # a job replaces its files as it goes
                total += Path(parent, name).stat().st_size
    return total
