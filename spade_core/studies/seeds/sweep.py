"""Runs over many seeds at each value of some options, with the other options held."""

import time
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np

from spade_core.base.arrays import Floats, Ints
from spade_core.optimisers.contract.options import ITERATION_CAP
from spade_core.optimisers.contract.search import NO_MARKS
from spade_core.optimisers.spadepso.engine import SPADEPSO, Engine
from spade_core.optimisers.spadepso.seeds_loop import Runs, run_seeds
from spade_core.problems.problem import Problem

Given = dict[str, Any]

# How many seeds there are after each round. Every setting has seeds 1, 2, 3 and so on.
ROUNDS, COSTLY_ROUNDS = (10, 30, 60, 100, 150, 200), (4, 10, 20, 30)
# A run's size is its evaluations times its dimension. A sweep is cheap if one seed of all its
# settings is within the first of these, and the present setting alone if it is within the second.
CHEAP_SWEEP, CHEAP_RUN = 5e6, 1e7
# Sweeps take turns, in pieces of about this size.
PIECE = 1e6
# The values that are tried where all of them would cost too much.
SOME_VALUES = (0, 1, 2, 3, 5, 8, 13, 20)
PILOT_EVALS = 1_500


@dataclass
class Endings:
    """One setting's runs so far. Each stopped once it had found the optimum."""

    errors: Floats = field(default_factory=lambda: np.zeros(0))
    costs: Floats = field(default_factory=lambda: np.zeros(0))  # infinite where it did not

    def __len__(self) -> int:
        return len(self.errors)


@lru_cache(maxsize=4096)
def _shared(problem: str, dimension: int, options: frozenset[tuple[str, Any]]) -> Endings:
    """Moving a slider leaves its own settings as they were. One thread at a time may fill them."""
    return Endings()


class Sweep:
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
        self.present = Runs(np.zeros(0), np.zeros(0), np.zeros((0, len(self.traced), 3)))
        self.endings = {
            name: {value: self._endings(options | {name: value}) for value in values}
            for name, values in self.values.items()
        }
        self.halt = np.zeros(1, np.bool_)

    @property
    def costly(self) -> bool:
        return self._size * sum(map(len, self.values.values())) > CHEAP_SWEEP

    @property
    def present_is_costly(self) -> bool:
        return self._size > CHEAP_RUN

    def seeds(self, name: str) -> int:
        """How many every value of an option has had."""
        return min(self.rounds[-1], *map(len, self.endings[name].values()))

    @property
    def share_done(self) -> float:
        counts = [len(each) for row in self.endings.values() for each in row.values()]
        return (
            float(np.minimum([*counts, len(self.present.best)], self.rounds[-1]).mean())
            / (self.rounds[-1])
        )

    def steps(self, whole: bool = True) -> Iterator[bool]:
        """Make the runs, or only the present setting's. Yields whether a curve has just grown.

        It ends early, with nothing spoilt, once `halt[0]` is set.
        """
        for count in self.rounds:
            while len(self.present.best) < count:
                more = self._run(self.options, len(self.present.best), count, self.traced)
                if self.halt[0]:
                    return
                self.present = Runs(*map(np.concatenate, zip(self.present, more, strict=True)))
                yield len(self.present.best) == count
            for name, row in self.endings.items() if whole else ():
                for value, endings in row.items():
                    options = self.options | {name: value, "target": self.problem.goal}
                    while len(endings) < count:
                        more = self._run(options, len(endings), count)
                        if self.halt[0]:
                            return
                        endings.costs = np.r_[endings.costs, more.cost]
                        endings.errors = np.r_[endings.errors, self.problem.error(more.best)]
                        yield False
                yield True

    def seconds(self) -> float:
        """About how long the whole sweep takes, from a short run in the middle of each range."""
        evaluations = min(self.options["max_evals"], PILOT_EVALS)
        pilots = [
            self.options | {name: values[len(values) // 2], "max_evals": evaluations}
            for name, values in self.values.items()
        ]
        self._run(pilots[0], 0, 1)  # which may compile
        start = time.thread_time()
        for options in pilots:
            self._run(options, 0, 4)
        each = (time.thread_time() - start) / (4 * len(pilots) * evaluations)
        spent = np.minimum(self.present.cost, self.options["max_evals"])
        runs = self.rounds[-1] * (1 + sum(map(len, self.values.values())))
        return each * runs * float(spent.mean() if spent.size else self.options["max_evals"])

    def _endings(self, options: Given) -> Endings:
        return _shared(self.problem.name, self.problem.dimension, frozenset(options.items()))

    def _run(self, options: Given, done: int, wanted: int, traced: Ints = NO_MARKS) -> Runs:
        problem = self.problem
        engine: Engine = SPADEPSO.start(problem.bounds.copy(), 0, options, problem.default_options)
        piece = max(int(PIECE // (options["max_evals"] * problem.dimension)), 1)
        seeds = range(done + 1, min(done + piece, wanted) + 1)
        assert problem.compiled
        return run_seeds(engine, problem.compiled, seeds, problem.goal, traced, self.halt)


def _traced(horizon: int) -> Ints:
    """Particles outside the box cost nothing, so a run can outlast its horizon."""
    later = np.geomspace(horizon, ITERATION_CAP * horizon, 60)
    return np.unique(np.r_[np.linspace(0, horizon - 1, 100), later].round().astype(np.int64))
