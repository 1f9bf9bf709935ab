"""Work that is done once for everybody, also when all ask at the same instant.

A result is found only by all of its inputs, so nobody gets what they could not have computed.
Whoever gets one must not change it.
"""

import hashlib
import json
import threading
from collections import OrderedDict
from collections.abc import Callable
from concurrent.futures import Future, wait
from enum import Enum, auto
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from spade_core.base.progress import Progress, unwatched
from spade_core.base.sharing import disk, turns
from spade_core.base.sharing.weight import weigh

MOST_BYTES = 300 << 20
# How often those who wait hear of the progress. It is also their chance to give up.
NEWS_SECONDS = 0.25

Made = TypeVar("Made")
Arguments = ParamSpec("Arguments")


class Reach(Enum):
    """Who else gets a result."""

    NOBODY = auto()
    THIS_PROCESS = auto()
    # Through the disk, so it must be picklable.
    ALL_PROCESSES = auto()


class _Making(Future[Any]):
    """A result that is being made, and the share of it that is done."""

    share = 0.0


class Cache:
    """Results in memory, each made once. When full, it drops what has gone unused for longest."""

    def __init__(self, most_bytes: int) -> None:
        self.most_bytes, self.bytes = most_bytes, 0
        self._held: OrderedDict[str, tuple[Any, int]] = OrderedDict()
        self._making: dict[str, _Making] = {}
        self._lock = threading.Lock()

    def get(self, key: str, make: Callable[[Progress], Made], progress: Progress) -> Made:
        while True:
            with self._lock:
                if key in self._held:
                    self._held.move_to_end(key)
                    return self._held[key][0]
                making = self._making.setdefault(key, mine := _Making())
            if making is mine:
                return self._produce(key, mine, make, progress)
            with turns.standing_by():
                while not wait([making], NEWS_SECONDS).done:
                    progress(making.share)
            # Streamlit stops a script with a BaseException. One of those who waited takes over.
            if isinstance(making.exception(), Exception | None):
                return making.result()

    def clear(self) -> None:
        with self._lock:
            self._held.clear()
            self.bytes = 0

    def _produce(
        self, key: str, making: _Making, make: Callable[[Progress], Made], progress: Progress
    ) -> Made:
        def report(share: float) -> None:
            making.share = share
            progress(share)

        try:
            try:
                made = make(report)
                self._hold(key, made, len(key) + weigh(made))
            finally:
                with self._lock:
                    del self._making[key]
        except BaseException as error:
            making.set_exception(error)
            raise
        making.set_result(made)
        return made

    def _hold(self, key: str, made: Any, size: int) -> None:
        if size > self.most_bytes:
            return
        with self._lock:
            self._held[key] = made, size
            self.bytes += size
            while self.bytes > self.most_bytes:
                _, (_, freed) = self._held.popitem(last=False)
                self.bytes -= freed


memory = Cache(MOST_BYTES)


def once(
    name: str,
    inputs: object,
    make: Callable[[Progress], Made],
    progress: Progress = unwatched,
    reach: Reach = Reach.THIS_PROCESS,
) -> Made:
    """The result of `make`, shared by all who give this name and these `inputs` of plain data."""
    if reach is Reach.NOBODY:
        return make(progress)
    key = json.dumps([name, inputs], sort_keys=True, default=_digest)
    if reach is Reach.THIS_PROCESS:
        return memory.get(key, make, progress)
    return memory.get(key, lambda report: disk.get(key, make, report), progress)


def shared(
    reach: Reach = Reach.ALL_PROCESSES,
) -> Callable[[Callable[Arguments, Made]], Callable[Arguments, Made]]:
    """A decorator that applies `once` to a function of plain data."""

    def decorate(function: Callable[Arguments, Made]) -> Callable[Arguments, Made]:
        name = f"{function.__module__}.{function.__qualname__}"

        @wraps(function)
        def call(*given: Arguments.args, **named: Arguments.kwargs) -> Made:
            return once(name, (given, named), lambda _: function(*given, **named), reach=reach)

        return call

    return decorate


def _digest(content: object) -> str:
    if not isinstance(content, bytes):
        raise TypeError(f"the inputs of shared work must be plain data; got {content!r:.80}")
    return hashlib.sha256(content).hexdigest()
