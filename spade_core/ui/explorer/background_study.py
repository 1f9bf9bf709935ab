"""A visitor's sweep, made in the background for as long as their player asks after it."""

import logging
import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from queue import SimpleQueue
from typing import Any
from uuid import uuid4

from spade_core.experiments.sweep import Sweep
from spade_core.player import other_seeds

# A study rests once nobody has asked after it for so long, as when its tab is closed.
LEASE_SECONDS = 10
# The run's own picture is on its way to the browser meanwhile.
HEAD_START_SECONDS = 0.2
# The browser often shares this computer. During playback, a study rests so many times as long as
# it has worked: on two cores, a low priority alone still cost a fifth of the frames.
REST_FACTOR, LONGEST_REST_SECONDS = 5, 1.0


class Study:
    """The visitor's script calls `ask`, `obey` and `drop`. The rest runs on the worker."""

    def __init__(self, sweep: Sweep) -> None:
        self.id, self.sweep = uuid4().hex, sweep
        self._report: dict[str, Any] = {"effects": {}, "others": None, "seconds": None}
        self._whole = not sweep.costly
        self._work: Iterator[None] | None = self._made()
        self._asked_at, self._queued, self._playing = 0.0, False, False
        self._lock = threading.Lock()
        self._begins = time.monotonic() + HEAD_START_SECONDS

    def ask(self, playing: bool = False) -> dict[str, Any]:
        """What is known so far. It never waits. While the player is `playing`, it works less."""
        with self._lock:
            self._playing = playing
            self._asked_at, running = time.monotonic(), self._work is not None
            if running and not self._queued:
                self._queued = True
                _turns().put(self)
        about = {"id": self.id, "running": running, "whole": self._whole}
        return self._report | about | {"goal": self.sweep.rounds[-1], "done": self.sweep.share_done}

    def obey(self, order: str) -> None:
        """To "run" the whole sweep, or to "stop" it."""
        with self._lock:
            self._whole = order == "run"
            self._work = self._made() if self._whole else None
            self.sweep.halt[0] = True

    def drop(self) -> None:
        self.obey("stop")

    def take_turn(self) -> None:
        with self._lock:
            work, self.sweep.halt[0] = self._work, False
        start = time.monotonic()
        try:
            ended = work is None or next(work, True)
        except Exception:
            logging.getLogger(__name__).exception("The runs over other seeds failed")
            self._report, ended = self._report | {"failed": True}, True
        with self._lock:
            if ended and work is self._work:
                self._work = None
            self._queued = bool(self._work) and time.monotonic() < self._asked_at + LEASE_SECONDS
            if self._queued and self._playing:
                rest = min(REST_FACTOR * (time.monotonic() - start), LONGEST_REST_SECONDS)
                threading.Timer(rest, _turns().put, [self]).start()
            elif self._queued:
                _turns().put(self)

    def _made(self) -> Iterator[None]:
        sweep = self.sweep
        time.sleep(max(self._begins - time.monotonic(), 0))
        self._publish()
        self._estimate()
        if self._whole or not sweep.present_is_costly:
            for grown in sweep.steps(self._whole):
                if grown:
                    self._publish()
                yield
        self._estimate()

    def _estimate(self) -> None:
        seconds = self.sweep.seconds()
        if not self.sweep.halt[0]:
            self._report = self._report | {"seconds": seconds}

    def _publish(self) -> None:
        """The report is replaced, never changed, so that the script can read it at any time."""
        sweep, report = self.sweep, self._report
        effects = dict(report["effects"])
        for name in sweep.values:
            if sweep.seeds(name) != effects.get(name, {"seeds": 0})["seeds"]:
                effects[name] = other_seeds.effect(sweep, name)
        others = report["others"]
        if len(sweep.present.best) != (others["seeds"] if others else 0):
            others = other_seeds.others(sweep)
        self._report = report | {"effects": effects, "others": others}


_starting = threading.Lock()


def _turns() -> SimpleQueue[Study]:
    with _starting:
        return _worker()


@cache
def _worker() -> SimpleQueue[Study]:
    """One thread serves every visitor in turn, so studies never take more than one core."""
    turns = SimpleQueue[Study]()

    def serve() -> None:
        # Elsewhere a priority belongs to the whole process.
        if sys.platform == "linux":
            with suppress(OSError):
                os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), 19)
        while True:
            turns.get().take_turn()

    threading.Thread(target=serve, name="studies", daemon=True).start()
    return turns
