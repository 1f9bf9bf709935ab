"""A sweep that all visitors with the same settings share, made while one of them asks after it."""

import logging
import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from queue import Queue
from typing import Any
from uuid import uuid4

from spade_core.base.sharing import turns
from spade_core.studies.seeds.sweep import Sweep
from spade_core.views.player import other_seeds

# A study rests once nobody has asked after it for so long, as when their tabs are closed.
LEASE_SECONDS = 10
# The run's own picture is on its way to the browser meanwhile.
HEAD_START_SECONDS = 0.2
# The browser often shares this computer. During playback, a study rests so many times as long as
# it has worked: on two cores, a low priority alone still cost a fifth of the frames.
REST_FACTOR, LONGEST_REST_SECONDS = 5, 1.0
# How much of a sweep is wanted.
NOTHING, PRESENT, WHOLE = range(3)


class _Superseded(Exception):
    """Breaks off a long run, once another part of the sweep is wanted, or none."""


class Interest:
    """One visitor's wish for a study. Their Stop does not stop it for the others."""

    def __init__(self, study: "SharedSweep") -> None:
        self.study, self.asked_at, self.playing = study, 0.0, False
        self.want(None)

    def ask(self, playing: bool = False) -> dict[str, Any]:
        """What is known so far. It never waits. While the player is `playing`, it works less."""
        self.asked_at, self.playing = time.monotonic(), playing
        study, running = self.study, self.study.heed(self)
        about = {"id": study.id, "running": running, "whole": self.wanted == WHOLE}
        return study.report | about | {"goal": study.sweep.rounds[-1]}

    def want(self, order: str | None) -> None:
        """Ask to "run" the whole sweep, or to "stop" it. With no order, what is cheap is run."""
        usual = PRESENT if self.study.sweep.costly else WHOLE
        self.wanted = {"run": WHOLE, "stop": NOTHING, None: usual}[order]
        self.study.heed(self)


class SharedSweep:
    """A sweep and what is known of it. Visitors' scripts call `heed`; the worker does the rest."""

    # Read by base/sharing/weight.py. Most of it is the curves of 200 seeds.
    final_bytes = 1_200_000

    def __init__(self, sweep: Sweep) -> None:
        self.id, self.sweep = uuid4().hex, sweep
        # It is replaced, never changed, so that a script can read it at any time.
        self.report: dict[str, Any] = {"effects": {}, "others": None, "seconds": None, "done": 0}
        self._interests: set[Interest] = set()
        self._finished = self._making = NOTHING
        self._work: Iterator[None] = iter(())
        self._queued = self._superseded = False
        self._lock = threading.Lock()
        self._begins = time.monotonic() + HEAD_START_SECONDS

    def heed(self, interest: Interest) -> bool:
        """Take note of a wish. Returns whether some of it is still to be made."""
        with self._lock:
            self._interests.add(interest)
            self._superseded |= (wanted := self._wanted()) != self._making
            if wanted and not self._queued:
                self._queued = True
                _turns().put(self)
            return interest.wanted > self._finished

    def take_turn(self) -> None:
        with self._lock:
            if (wanted := self._wanted()) != self._making or self._superseded:
                self._making, self._work = wanted, self._made(wanted)
            self._superseded, self._queued = False, bool(wanted)
        if not wanted:
            return
        start = time.monotonic()
        try:
            ended = next(self._work, True)
        except _Superseded:
            ended = False
        except Exception:
            logging.getLogger(__name__).exception("The runs over other seeds failed")
            self.report, ended = self.report | {"failed": True}, True
        self.report = self.report | {"done": self.sweep.share_done}
        with self._lock:
            self._finished = wanted if ended else self._finished
            playing = all(interest.playing for interest in self._interests)
        if playing:
            rest = min(REST_FACTOR * (time.monotonic() - start), LONGEST_REST_SECONDS)
            threading.Timer(rest, _turns().put, [self]).start()
        else:
            _turns().put(self)

    def _wanted(self) -> int:
        since = time.monotonic() - LEASE_SECONDS
        self._interests = {
            each
            for each in self._interests
            if each.asked_at > since and each.wanted > self._finished
        }
        return max((each.wanted for each in self._interests), default=NOTHING)

    def _made(self, wanted: int) -> Iterator[None]:
        sweep = self.sweep
        time.sleep(max(self._begins - time.monotonic(), 0))
        self._publish()
        self._estimate()
        if wanted == WHOLE or not sweep.present_is_costly:
            for grown in sweep.steps(wanted == WHOLE, self._check):
                if grown:
                    self._publish()
                yield
        self._estimate()

    def _check(self, share: float) -> None:
        if self._superseded:
            raise _Superseded

    def _estimate(self) -> None:
        self.report = self.report | {"seconds": self.sweep.seconds()}

    def _publish(self) -> None:
        sweep, report = self.sweep, self.report
        effects = dict(report["effects"])
        for name in sweep.values:
            if sweep.seeds(name) != effects.get(name, {"seeds": 0})["seeds"]:
                effects[name] = other_seeds.effect(sweep, name)
        others = report["others"]
        if len(sweep.present) != (others["seeds"] if others else 0):
            others = other_seeds.others(sweep)
        self.report = report | {"effects": effects, "others": others}


_starting = threading.Lock()


def wait_until_all_rest() -> None:
    _turns().join()


def _turns() -> Queue[SharedSweep]:
    with _starting:
        return _worker()


@cache
def _worker() -> Queue[SharedSweep]:
    """The queue of the one thread that serves all visitors, so studies take at most one core."""
    waiting = Queue[SharedSweep]()

    def serve() -> None:
        # Elsewhere a priority belongs to the whole process.
        if sys.platform == "linux":
            with suppress(OSError):
                os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), 19)
        while True:
            study = waiting.get()
            turns.wait_for_quiet(LONGEST_REST_SECONDS)
            study.take_turn()
            waiting.task_done()

    threading.Thread(target=serve, name="studies", daemon=True).start()
    return waiting
