"""Several optimisers on one problem, timed by a clock that counts evaluations."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.base.progress import Progress, unwatched
from spade_core.base.sharing import turns
from spade_core.base.tolerances import SOLVED
from spade_core.optimisers.contract.search import Replayable, Search
from spade_core.optimisers.minimize.task import Task
from spade_core.optimisers.spadepso.engine import Engine
from spade_core.problems.problem import Problem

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


class Finish:
    """The rule by which runs on one problem are placed, in the Race and in Side by side alike."""

    def __init__(self, problem: Problem, budget: int) -> None:
        self.problem, self.budget = problem, budget
        self.ticks = np.arange(1, TICKS + 1) * budget // TICKS
        self.goal = None if problem.optimum is None else problem.goal

    def timed(self, engine: Search[Any], progress: Callable[[int], None]) -> Floats:
        """Finishes a run, whose target is the goal. Gives its best error or value at each tick.

        What decides a place is exact: the last score, and the tick at which it found the optimum.
        """
        objective, ticks = self.problem.objective, self.ticks.tolist()
        if not isinstance(engine, Engine):
            return self._scores(engine.finish(objective, progress, ticks))
        # Its compiled loop counts only whole iterations, and so runs late on the clock.
        if not engine.unattended(1):
            return self._scores(engine.finish(partial(objective), progress, ticks))
        bests = engine.finish(objective, progress, ticks)
        if (
            self.goal is not None
            and (hits := engine.state.pbest_values[engine.batch] <= self.goal).any()
        ):
            bests[self.ticks > engine.nfev - len(hits) + hits.argmax()] = engine.best[1]
        return self._scores(bests)

    def found(self, scores: Floats) -> Any:
        return scores <= (-np.inf if self.goal is None else self.problem.tolerance)

    def places(self, scores: Floats) -> Any:
        """From 1, for scores with a row for each racer and the ticks last. Ties share a place.

        Those that have found the optimum come first, in the order in which they did. Two that sit
        at the bottom of one wrong pit tie, whatever their last digits.
        """
        since = self.found(scores).cumsum(axis=-1)
        level = np.where(since, 0, scores)
        lower = level[:, None] < level - (SOLVED if self.goal is None else self.problem.tolerance)
        ahead = (since[:, None] > since) | ((since[:, None] == since) & lower)
        return 1 + ahead.sum(axis=0)

    def _scores(self, values: Floats) -> Floats:
        return np.fmin(self.problem.score(values), np.inf)


class Race(Finish):
    def __init__(self, problem: Problem, racers: Sequence[Racer], budget: int) -> None:
        super().__init__(problem, budget)
        self.racers = racers
        # Raises now if a racer cannot take this problem or this budget.
        for racer in racers:
            self._engine(racer, 0)

    def seeds(self, plugged_in: bool = False) -> int:
        return FEW_SEEDS if plugged_in or self.budget * self.problem.dimension > CHEAP else SEEDS

    def film(self, racer: Racer, seed: int, progress: Progress = unwatched) -> Film:
        engine, objective = self._engine(racer, seed), self.problem.objective
        values: list[Floats] = []
        shots: list[tuple[Floats, Floats]] = []
        shot = None
        while not engine.done:
            values.append(np.array(engine.step(objective)))
            earlier, shot = shot, (engine.population.copy(), engine.best[0].copy())
            shots += [earlier or shot] * (int(self.ticks.searchsorted(engine.nfev)) - len(shots))
            progress(engine.nfev / self.budget)
        assert shot
        populations, bests = zip(*shots, *[shot] * (TICKS - len(shots)), strict=True)
        lowest = np.fmin.accumulate(np.concatenate(values))
        scores = self._scores(lowest[np.minimum(self.ticks, len(lowest)) - 1])
        return Film(scores, list(populations), np.array(bests))

    def heat(self, racer: Racer, seed: int) -> Floats:
        """The same run's scores. It stops once it has found the optimum."""
        engine = self._engine(racer, seed, **({} if self.goal is None else {"target": self.goal}))
        return self.timed(engine, lambda _: turns.give_way())

    def _engine(self, racer: Racer, seed: int, **more: Any) -> Replayable[Any]:
        options: dict[str, Any] = racer.arguments | more | {"max_evals": self.budget}
        engine = Task(self.problem, rng=seed, **options).engine
        assert isinstance(engine, Replayable)
        return engine
