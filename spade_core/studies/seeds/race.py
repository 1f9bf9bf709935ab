"""Several optimisers on one problem, timed by a clock that counts evaluations."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.base.progress import Progress, unwatched
from spade_core.base.tolerances import SOLVED
from spade_core.optimisers.contract.search import Replayable
from spade_core.problems.problem import Problem
from spade_core.studies.seeds.series import SeedSeries, Start, starter

MOST_RACERS = 6
USUAL_RACERS = ["spadepso", "pso", "hclpso", "l-shade"]
# The clock's steps. Two racers that reach the optimum within one step tie.
TICKS = 200
# A race is repeated over seeds 1 to the first of these, or if it is costly, to the second.
SEEDS, FEW_SEEDS = 200, 30
# Evaluations times dimension, up to which a compiled race is cheap.
CHEAP = 40_000


class Racer(NamedTuple):
    title: str
    arguments: dict[str, Any]  # for `minimize`


class Film(NamedTuple):
    """One run, at each tick."""

    scores: Floats  # the best error, or value, within exactly so many evaluations
    # These two are of the last iteration that had ended by then, or else of the start.
    populations: list[Floats]
    bests: Floats


class FinishLine:
    """The rule by which runs on one problem are placed, in the Race and in Side by side alike."""

    def __init__(self, problem: Problem, budget: int) -> None:
        self.problem, self.budget = problem, budget
        self.ticks = np.arange(1, TICKS + 1) * budget // TICKS
        self.goal = None if problem.optimum is None else problem.goal

    def series(self, start: Start, first_seed: int = 1) -> SeedSeries:
        """Runs with a curve over the ticks."""
        return SeedSeries(self.problem, start, first_seed, self.ticks)

    def scores(self, values: Floats) -> Floats:
        """Errors, or with no known optimum the values. Where there is none yet, infinity."""
        return np.fmin(self.problem.score(values), np.inf)

    def found(self, scores: Floats) -> Any:
        return scores <= (-np.inf if self.goal is None else self.problem.tolerance)

    def places(self, scores: Floats) -> Any:
        """The places, from 1, of scores with the racers first and the ticks last. Ties share one.

        Those that have found the optimum come first, in the order in which they did. Two that sit
        at the bottom of one wrong pit tie, whatever their last digits.
        """
        since = self.found(scores).cumsum(axis=-1)
        level = np.where(since, 0, scores)
        lower = level[:, None] < level - (SOLVED if self.goal is None else self.problem.tolerance)
        ahead = (since[:, None] > since) | ((since[:, None] == since) & lower)
        return 1 + ahead.sum(axis=0)


class Race(FinishLine):
    """Some optimisers with one budget on one problem."""

    def __init__(self, problem: Problem, racers: Sequence[Racer], budget: int) -> None:
        super().__init__(problem, budget)
        self.racers = racers
        # Raises now if a racer cannot take this problem or this budget.
        for racer in racers:
            self.starter(racer)(0)

    def seeds(self, plugged_in: bool = False) -> int:
        """How many it is repeated over."""
        return FEW_SEEDS if plugged_in or self.budget * self.problem.dimension > CHEAP else SEEDS

    def film(self, racer: Racer, seed: int, progress: Progress = unwatched) -> Film:
        engine = starter(self.problem, **racer.arguments, max_evals=self.budget)(seed)
        assert isinstance(engine, Replayable)
        values: list[Floats] = []
        shots: list[tuple[Floats, Floats]] = []
        shot = None
        while not engine.done:
            values.append(np.array(engine.step(self.problem.objective)))
            earlier, shot = shot, (engine.population.copy(), engine.best[0].copy())
            shots += [earlier or shot] * (int(self.ticks.searchsorted(engine.nfev)) - len(shots))
            progress(engine.nfev / self.budget)
        assert shot
        populations, bests = zip(*shots, *[shot] * (TICKS - len(shots)), strict=True)
        lowest = np.fmin.accumulate(np.concatenate(values))
        scores = self.scores(lowest[np.minimum(self.ticks, len(lowest)) - 1])
        return Film(scores, list(populations), np.array(bests))

    def starter(self, racer: Racer) -> Start:
        """Starts a racer's runs, which stop once they have found the optimum."""
        return starter(self.problem, **racer.arguments, target=self.goal, max_evals=self.budget)
