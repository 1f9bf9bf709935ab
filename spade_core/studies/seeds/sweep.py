"""Runs over many seeds at each value of some options, with the other options held."""

import time
from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import chain, product
from typing import Any

import numpy as np

from spade_core.base.arrays import Ints
from spade_core.base.progress import Progress, unwatched
from spade_core.optimisers.contract.declaration import Given
from spade_core.optimisers.contract.options import ITERATION_CAP
from spade_core.problems import get_problem
from spade_core.problems.problem import Problem
from spade_core.studies.seeds.series import SeedSeries, starter

# How many seeds there are after each round. Every setting has seeds 1, 2, 3 and so on.
ROUNDS, COSTLY_ROUNDS = (10, 30, 60, 100, 150, 200), (4, 10, 20, 30)
# A run's size is its evaluations times its dimension. A sweep is cheap if one seed of all its
# settings is within the first of these, and the present setting alone if it is within the second.
CHEAP_SWEEP, CHEAP_RUN = 5e6, 1e7
# The values that are tried where all of them would cost too much.
SOME_VALUES = (0, 1, 2, 3, 5, 8, 13, 20)
PILOT_EVALS = 1_500


@lru_cache(maxsize=4096)
def _until_found(name: str, dimension: int, options: frozenset[tuple[str, Any]]) -> SeedSeries:
    """A setting's runs, which stop at the optimum. All sweeps share them, on one thread."""
    problem = get_problem(name, dimension)
    return SeedSeries(problem, starter(problem, **dict(options), target=problem.goal))


class Sweep:
    """SpadePSO on a built-in problem, with each value of one option at a time."""

    def __init__(self, problem: Problem, options: Given, ranges: Mapping[str, range]) -> None:
        self.problem, self.options = problem, options
        self._size = options["max_evals"] * problem.dimension
        self.values = {name: list(span) for name, span in ranges.items()}
        if self.costly:
            self.values = {
                name: sorted({*SOME_VALUES, span[-1], options[name]} & {*span})
                for name, span in ranges.items()
            }
        self.rounds = COSTLY_ROUNDS if self.costly else ROUNDS
        self.traced = _traced(options["max_evals"] // options["swarm_size"])
        # The present setting's runs, which go on to the end so that their curves can be shown.
        self.present = SeedSeries(problem, starter(problem, **options), traced=self.traced)
        self.series = {
            name: [
                _until_found(problem.name, problem.dimension, frozenset(setting.items()))
                for setting in (options | {name: value} for value in values)
            ]
            for name, values in self.values.items()
        }

    @property
    def costly(self) -> bool:
        return self._size * sum(map(len, self.values.values())) > CHEAP_SWEEP

    @property
    def present_is_costly(self) -> bool:
        return self._size > CHEAP_RUN

    def seeds(self, name: str) -> int:
        """How many every value of an option has had."""
        return min(self.rounds[-1], *map(len, self.series[name]))

    @property
    def share_done(self) -> float:
        counts = [*map(len, chain([self.present], *self.series.values()))]
        return float(np.minimum(counts, self.rounds[-1]).mean()) / self.rounds[-1]

    def steps(self, whole: bool = True, progress: Progress = unwatched) -> Iterator[bool]:
        """Make the runs, or only the present setting's. Yields whether a curve has just grown."""
        for count, row in product(self.rounds, [[self.present], *self.series.values()]):
            for series in row if whole or row[0] is self.present else ():
                while len(series) < count:
                    series.grow(count, progress)
                    yield False
            yield True

    def seconds(self) -> float:
        """About how long the whole sweep takes, from a short run in the middle of each range."""
        problem, budget = self.problem, self.options["max_evals"]
        short = self.options | {"max_evals": min(budget, PILOT_EVALS)}
        pilots = [
            SeedSeries(problem, starter(problem, **short | {name: values[len(values) // 2]}))
            for name, values in self.values.items()
        ]
        pilots[0].complete(2)  # which may compile
        start = time.thread_time()
        made = sum(pilot.complete(6).evaluations.sum() for pilot in pilots)
        each = (time.thread_time() - start) / made
        # The sweep's runs stop at the optimum, so the iterations before it are what counts.
        planned = self.present.endings.traces[:, self.traced < budget // short["swarm_size"], 0]
        share = (planned > problem.goal).mean() if planned.size else 1
        return float(each * share * budget * self.rounds[-1] * sum(map(len, self.series.values())))


def _traced(horizon: int) -> Ints:
    """The iterations of the curves. A run can outlast its horizon, if particles are skipped."""
    later = np.geomspace(horizon, ITERATION_CAP * horizon, 60)
    return np.unique(np.r_[np.linspace(0, horizon - 1, 100), later].round().astype(np.int64))
