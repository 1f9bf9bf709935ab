"""The part of the cache that several servers share, as a file for each result."""

import hashlib
import json
import logging
import os
import pickle
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any, TypeVar

from spade_core.base import files
from spade_core.base.locations import ASSETS
from spade_core.base.plugins import registry
from spade_core.base.plugins.kinds import GUIDE, OPTIMISER, PROBLEM
from spade_core.base.progress import Progress
from spade_core.base.sharing import turns

MOST_BYTES = 1 << 30
# The share of those bytes that is kept free, for what is written between two trims.
SLACK = 0.05
# Quicker work is not worth a file.
LEAST_SECONDS = 0.1
RETRY_SECONDS = 0.05

Made = TypeVar("Made")

# The cache's folder: None until a server for a class names one.
folder: Path | None = None
_untrimmed = MOST_BYTES


def use(place: Path) -> None:
    """Keep results in this folder from now on. What other releases left there is deleted."""
    global folder
    folder = place
    for path in place.glob("*.pickle") if _is_private(place) else ():
        if not path.name.startswith(_edition()):
            path.unlink(missing_ok=True)


def get(key: str, make: Callable[[Progress], Made], progress: Progress) -> Made:
    if folder is None or _may_name_a_plugin(key) or not _is_private(folder):
        return make(progress)
    path = folder / f"{_edition()}-{hashlib.sha256(key.encode()).hexdigest()[:32]}.pickle"
    with _claimed(path.with_suffix(".lock"), progress):
        # A file that is missing or damaged is made again.
        with suppress(Exception), path.open("rb") as file:
            if files.is_only_ours(os.fstat(file.fileno())):
                found = pickle.load(file)
                path.touch()
                return found
        start = time.thread_time()
        made = make(progress)
        if time.thread_time() - start >= LEAST_SECONDS:
            _store(path, made)
        return made


def _is_private(place: Path) -> bool:
    """Whether only we can write there. A pickle that another account wrote could run any code."""
    try:
        files.make_private(place, pickles=place)
    except OSError as error:
        logging.getLogger(__name__).warning("Nothing is cached on disk: %s", error)
        return False
    return True


@contextmanager
def _claimed(path: Path, progress: Progress) -> Iterator[None]:
    """Wait for any other process that is making the same thing. If that dies, its lock goes."""
    from filelock import FileLock, Timeout

    lock = FileLock(path, blocking=False)
    while not lock.is_locked:
        try:
            lock.acquire()
        except Timeout:
            with turns.standing_by():
                time.sleep(RETRY_SECONDS)
            progress(0.0)
        except OSError:
            break  # the folder cannot be written, and the page must still work
    try:
        yield
    finally:
        lock.release()
        with suppress(OSError):
            path.unlink()


class _Pickler(pickle.Pickler):
    def reducer_override(self, thing: Any) -> Any:
        """Pickles a recording as it stands, since its lasting form is slow to open."""
        if getattr(type(thing), "PICKLE_IS_REPLAYED", False):
            return object.__new__, (type(thing),), vars(thing), None, None, _fill
        return NotImplemented


def _fill(thing: Any, state: dict[str, Any]) -> None:
    vars(thing).update(state)


def _store(path: Path, made: object) -> None:
    global _untrimmed
    try:
        with files.replacing(path) as file:
            Path(file.name).chmod(0o600)
            _Pickler(file, pickle.HIGHEST_PROTOCOL).dump(made)
        # Listing the folder is slow, so it is done at the first file and then now and again.
        if (_untrimmed := _untrimmed + path.stat().st_size) > MOST_BYTES * SLACK:
            _untrimmed = 0
            _trim(path.parent)
    except OSError as error:
        logging.getLogger(__name__).warning("A result was not cached on disk: %s", error)


def _trim(folder: Path) -> None:
    """Drop what has gone unused for longest."""
    entries = []
    for path in folder.iterdir():
        with suppress(OSError):  # another process trims too
            entries.append(((about := path.stat()).st_mtime, about.st_size, path))
    excess = sum(size for _, size, _ in entries) - MOST_BYTES * (1 - SLACK)
    for _, size, path in sorted(entries) if excess > 0 else ():
        with suppress(OSError):
            path.unlink()
        if (excess := excess - size) <= 0:
            return


@cache
def _edition() -> str:
    """A hash of the code, libraries and shipped results, so that no others read these files."""
    libraries = [version(name) for name in ("numpy", "numba", "scipy", "pandas", "networkx", "cma")]
    digest = hashlib.sha256(repr([sys.version, libraries]).encode())
    sources = Path(__file__).parents[2].rglob("*.py")
    for path in sorted([*sources, *ASSETS.glob("results/*"), *ASSETS.glob("paper/*")]):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


def _may_name_a_plugin(key: str) -> bool:
    """Whether the key holds a plug-in's name, under which the next server may have other code."""
    names = (name for kind in (GUIDE, OPTIMISER, PROBLEM) for name in registry.listed(kind))
    return any(json.dumps(name)[1:-1] in key.lower() for name in names)
