"""A race over many seeds: who is ahead how often, and whether that could be luck."""

import math
import threading
import time
from typing import Any

import numpy as np

from spade_core.base.arrays import Bools, Floats, Ints
from spade_core.base.text.wording import in_words
from spade_core.studies.analysis.statistics import LEVEL, sign_test
from spade_core.studies.seeds.race import Race


class Heats:
    def __init__(self, race: Race, goal: int) -> None:
        """The seeds are 1 to `goal`."""
        self.race, self.goal = race, goal
        self._runs: list[Floats] = []
        self._lock = threading.Lock()
        self._reported: dict[str, Any] = {"seeds": 0, "goal": goal}
        # Read by base/sharing/weight.py.
        self.final_bytes = goal * len(race.racers) * race.ticks.nbytes

    @property
    def seeds(self) -> int:
        """How many every racer has run."""
        return len(self._runs) // len(self.race.racers)

    def run(self, seconds: float = np.inf) -> "Heats":
        """It finishes the run that it is making when the time is up. Threads take turns at it."""
        racers, deadline = self.race.racers, time.monotonic() + seconds
        if not self._lock.acquire(timeout=min(seconds, threading.TIMEOUT_MAX)):
            return self
        try:
            while self.seeds < self.goal and time.monotonic() < deadline:
                racer = racers[len(self._runs) % len(racers)]
                self._runs.append(self.race.heat(racer, self.seeds + 1))
        finally:
            self._lock.release()
        return self

    @property
    def scores(self) -> Floats:
        """By racer, seed and tick."""
        seeds, racers = self.seeds, len(self.race.racers)
        return np.reshape(self._runs[: seeds * racers], (seeds, racers, -1)).swapaxes(0, 1)

    def report(self) -> dict[str, Any]:
        """How the races ended. Each array has an entry for each racer."""
        if self.seeds != self._reported["seeds"]:
            # Another thread may add a seed meanwhile.
            settled = Heats(self.race, self.goal)
            settled._runs = self._runs.copy()
            self._reported = settled._report()
        return self._reported

    def _report(self) -> dict[str, Any]:
        ends, first = self.scores[..., -1], self._places() == 1
        medians, found = np.median(ends, axis=1), self.race.found(ends).sum(axis=1)
        if self.race.goal is not None:
            # Runs stop once they have found the optimum, so lower errors are not known.
            medians[2 * found >= ends.shape[1]] = np.nan
        return {
            "seeds": ends.shape[1],
            "goal": self.goal,
            "found": found,
            "wins": (first & (first.sum(axis=0) == 1)).sum(axis=1),
            "medians": medians,
            "verdict": self.verdict(),
        }

    def beats(self) -> Bools:
        """Whether each racer finishes ahead of each other one, more often than luck explains."""
        places = self._places()
        return np.array([[_clearly_lower(ours, theirs) for theirs in places] for ours in places])

    def leaders(self) -> list[int]:
        """The racer with the best mean place at the end, then those that it does not beat."""
        places = self._places()
        first, *rest = places.mean(axis=1).argsort(kind="stable").tolist()
        return [first, *(i for i in rest if not _clearly_lower(places[first], places[i]))]

    def verdict(self) -> str:
        titles = [racer.title for racer in self.race.racers]
        if len(titles) == 1:
            return ""
        # A test that is made again after every seed would sooner or later pass by luck.
        if self.seeds < self.goal:
            return "Too few seeds yet to name a winner."
        first, *close = self.leaders()
        if close:
            level = in_words([titles[i] for i in close])
            words = f"No clear winner: {titles[first]} does not clearly finish ahead of {level}."
        else:
            words = f"{titles[first]} wins: it beats each of the others more often than it loses."
        failed = 1.0 - self.race.found(self.scores[..., -1])
        safest = failed.mean(axis=1).argmin()
        # Any pair could have been singled out here, so they share the level.
        pairs = math.comb(len(titles), 2)
        if riskier := [
            titles[i] for i in (first, *close) if _clearly_lower(failed[safest], failed[i], pairs)
        ]:
            more = f"more often than {in_words(riskier)}"
            words += f" But {titles[safest]} finds the lowest point {more}."
        return words

    def _places(self) -> Ints:
        """At the end, by racer and seed."""
        return self.race.places(self.scores)[..., -1]


def _clearly_lower(ours: Floats, theirs: Floats, tests: int = 1) -> bool:
    test = sign_test(ours, theirs)
    return test.side > 0 and test.p < LEVEL / tests
