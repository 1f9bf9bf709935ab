"""The one way to run a setting over many seeds, whatever the optimiser and the problem.

>>> from spade_core.problems import get_problem
>>> problem = get_problem("sphere")
>>> series = SeedSeries(problem, starter(problem, max_evals=400), marks=[100, 400])
>>> series.complete(30).curves.shape
(30, 2)
"""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from spade_core.base.arrays import Bools, Floats, Ints
from spade_core.base.progress import Progress, part, unwatched
from spade_core.optimisers.contract.options import random_key
from spade_core.optimisers.contract.search import NO_MARKS, Search
from spade_core.optimisers.minimize.task import Task
from spade_core.optimisers.spadepso import seeds_loop
from spade_core.optimisers.spadepso.engine import Engine
from spade_core.optimisers.spadepso.seeds_loop import Endings
from spade_core.problems.problem import Problem

# Starts the run of a seed. The runs of a series differ only in their key, `random_key(seed)`.
Start = Callable[[int], Search[Any]]

# The evaluations times the dimension of one compiled call, which nothing can interrupt.
BATCH = 1e6

_key_of = lru_cache(maxsize=1024)(random_key)


def starter(problem: Problem, **arguments: Any) -> Start:
    """Starts the runs that `minimize` makes with these arguments."""
    return lambda seed: Task(problem, rng=seed, **arguments).engine


class SeedSeries:
    """A setting's runs with the seeds from `first_seed` up, made as they are wanted.

    `marks` and `traced` rise, and are as in `Endings`. Only SpadePSO's runs can be traced.
    Any thread may read `endings` while one other makes runs.
    """

    def __init__(
        self,
        problem: Problem,
        start: Start,
        first_seed: int = 1,
        marks: Sequence[int] | Ints = NO_MARKS,
        traced: Ints = NO_MARKS,
    ) -> None:
        self.problem, self.first_seed, self._start = problem, first_seed, start
        self._marks, self._traced = np.array(marks, np.int64), traced
        self.endings = self._blank(0)

    def __len__(self) -> int:
        return len(self.endings.values)

    @property
    def found(self) -> Bools:
        """Whether each run has found the optimum."""
        return self.endings.values <= self.problem.goal

    @property
    def costs(self) -> Floats:
        """The evaluations of each run that has found the optimum, and infinity for the others."""
        return np.where(self.found, self.endings.evaluations, np.inf)

    def complete(self, count: int, progress: Progress = unwatched) -> Endings:
        """Make runs until there are so many."""
        while len(self) < count:
            self.grow(count, part(progress, len(self), count))
        return self.endings

    def grow(self, count: int, progress: Progress = unwatched) -> None:
        """Make one more run, or a batch of short ones, but no more than `count` in all.

        `progress` hears of the first of them. If it raises, the series stays as it was.
        """
        progress(0)
        seed, objective = self.first_seed + len(self), self.problem.compiled
        engine = self._start(seed)
        runs = min(count - len(self), int(BATCH // (engine.rules.max_evals * len(engine.bounds))))
        if runs > 1 and objective and isinstance(engine, Engine) and engine.unattended(1):
            keys = np.array([_key_of(seed + i) for i in range(runs)], np.int64)
            more = seeds_loop.run_keys(engine, objective, keys, self._marks, self._traced)
        else:
            more = self._finish(engine, progress)
        self.endings = Endings._make(map(np.concatenate, zip(self.endings, more, strict=True)))

    def _finish(self, engine: Search[Any], progress: Progress) -> Endings:
        ending = self._blank(1)
        rows = dict(zip(self._traced.tolist(), ending.traces[0], strict=True))

        def follow(nfev: int) -> None:
            if engine.iteration in rows:
                assert isinstance(engine, Engine)
                seeds_loop.trace(engine.rules, engine.state, engine.work, rows[engine.iteration])
            progress(nfev / engine.rules.max_evals)

        ending.curves[0] = engine.finish(self.problem.objective, follow, self._marks, [*rows])
        (ending.points[0], ending.values[0]), ending.evaluations[0] = engine.best, engine.nfev
        return ending

    def _blank(self, runs: int) -> Endings:
        return Endings.blank(runs, self.problem.dimension, self._marks, self._traced)
