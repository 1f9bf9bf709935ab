"""A race over many seeds: who is ahead how often, and whether that could be luck."""

import math
import threading
import time
from typing import Any

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.base.sharing import turns
from spade_core.base.text.wording import in_words
from spade_core.studies.analysis.statistics import LEVEL, sign_test
from spade_core.studies.seeds.race import Race


class Standings:
    """How a race has ended with each seed. `scores` is by racer, seed and tick."""

    def __init__(self, race: Race, scores: Floats) -> None:
        self.race, self.titles = race, [racer.title for racer in race.racers]
        self.ends, self.places = scores[..., -1], race.places(scores)[..., -1]

    def summary(self) -> dict[str, Any]:
        """How often each racer found the optimum and won, and its median at the end."""
        medians, found = np.median(self.ends, axis=1), self.race.found(self.ends).sum(axis=1)
        if self.race.goal is not None:
            # Runs stop once they have found the optimum, so lower errors are not known.
            medians[2 * found >= self.ends.shape[1]] = np.nan
        first = self.places == 1
        wins = (first & (first.sum(axis=0) == 1)).sum(axis=1)
        return {"found": found, "wins": wins, "medians": medians}

    def beats(self, racer: int, other: int) -> bool:
        """Whether it finishes ahead of the other more often than luck explains."""
        return _clearly_lower(self.places[racer], self.places[other])

    def leaders(self) -> list[int]:
        """The racer with the best mean place, then those that it does not beat."""
        first, *rest = self.places.mean(axis=1).argsort(kind="stable").tolist()
        return [first, *(i for i in rest if not self.beats(first, i))]

    def verdict(self) -> str:
        titles, (first, *close) = self.titles, self.leaders()
        if close:
            level = in_words([titles[i] for i in close])
            words = f"No clear winner: {titles[first]} does not clearly finish ahead of {level}."
        else:
            words = f"{titles[first]} wins: it beats each of the others more often than it loses."
        failed = 1.0 - self.race.found(self.ends)
        safest = failed.mean(axis=1).argmin()
        # Any pair could have been singled out here, so they share the level.
        pairs = math.comb(len(titles), 2)
        if riskier := [
            titles[i] for i in (first, *close) if _clearly_lower(failed[safest], failed[i], pairs)
        ]:
            more = f"more often than {in_words(riskier)}"
            words += f" But {titles[safest]} finds the lowest point {more}."
        return words


class RepeatedRace:
    """A race with the seeds 1 to `goal`, run a little at a time by whichever thread asks."""

    def __init__(self, race: Race, goal: int) -> None:
        self.race, self.goal = race, goal
        self._series = [race.series(race.starter(racer)) for racer in race.racers]
        self._lock = threading.Lock()
        self._reported: dict[str, Any] = {"seeds": 0, "goal": goal}
        # Read by base/sharing/weight.py.
        self.final_bytes = goal * len(race.racers) * race.ticks.nbytes

    @property
    def seeds(self) -> int:
        """How many every racer has run."""
        return min(map(len, self._series))

    def run(self, seconds: float = np.inf) -> "RepeatedRace":
        """Make runs for about so long."""
        deadline = time.monotonic() + seconds
        if self._lock.acquire(timeout=min(seconds, threading.TIMEOUT_MAX)):
            try:
                while self.seeds < self.goal and time.monotonic() < deadline:
                    min(self._series, key=len).grow(self.goal, lambda _: turns.give_way())
            finally:
                self._lock.release()
        return self

    def standings(self) -> Standings:
        seeds = self.seeds
        curves = np.array([series.endings.curves[:seeds] for series in self._series])
        return Standings(self.race, self.race.scores(curves))

    def report(self) -> dict[str, Any]:
        """The standings so far, as the player shows them."""
        if self.seeds != self._reported["seeds"]:
            standings = self.standings()
            seeds = standings.ends.shape[1]
            # A test that is made again after every seed would sooner or later pass by luck.
            verdict = "Too few seeds yet to name a winner."
            if len(self._series) == 1:
                verdict = ""
            elif seeds == self.goal:
                verdict = standings.verdict()
            counts = {"seeds": seeds, "goal": self.goal}
            self._reported = standings.summary() | counts | {"verdict": verdict}
        return self._reported


def _clearly_lower(ours: Floats, theirs: Floats, tests: int = 1) -> bool:
    test = sign_test(ours, theirs)
    return test.side > 0 and test.p < LEVEL / tests
