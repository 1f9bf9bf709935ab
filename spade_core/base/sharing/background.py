"""Work on a thread of its own, which goes on for as long as someone asks after it."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Generic, TypeVar

from spade_core.base.progress import Progress
from spade_core.base.sharing import turns

# Work is given up once nobody has asked for so long, as when their tab is closed.
LEASE_SECONDS = 10

Made = TypeVar("Made")


class _Unwanted(BaseException):
    """Stops abandoned work. It is no Exception, so that others who wait for it take it over."""


class BackgroundTask(Generic[Made]):
    def __init__(self, make: Callable[[Progress], Made]) -> None:
        self.share, self._work = 0.0, make
        self._future: Future[Made] | None = None
        self._wanted_until = 0.0

    def result(self, seconds: float) -> Made | None:
        """Starts the work if need be, and waits about so long. None if it is not done by then."""
        self._wanted_until = time.monotonic() + seconds + LEASE_SECONDS
        if self._future is None:
            future = self._future = Future()
            threading.Thread(target=self._run, args=(future,), daemon=True).start()
            # Quick work uses the turn of whoever asked for it.
            wait([future], turns.QUICK_SECONDS)
            seconds -= turns.QUICK_SECONDS
        future = self._future
        if not future.done():
            with turns.standing_by():
                wait([future], max(seconds, 0))
        if future.done() and isinstance(future.exception(), _Unwanted):
            self._future = None
        return future.result() if future.done() and self._future else None

    def drop(self) -> None:
        self._wanted_until = 0.0

    def _run(self, future: Future[Made]) -> None:
        def progress(share: float) -> None:
            if time.monotonic() > self._wanted_until:
                raise _Unwanted
            self.share = share
            turns.give_way()

        try:
            with turns.attending(in_line=False):
                future.set_result(self._work(progress))
        except BaseException as error:
            future.set_exception(error)
