"""A parent and its branch, run again and again with other luck."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from spade_core.arrays import Floats
from spade_core.problems.problem import SOLVED, Problem
from spade_core.progress import Progress, part, unwatched
from spade_core.replay.branch import Fork
from spade_core.replay.recording import Recording
from spade_core.swarm.engine import Engine
from spade_core.swarm.options import random_key


class Repeats(NamedTuple):
    """Each array has a row for the parent and one for the branch, and a column for each seed."""

    seeds: Sequence[int]
    errors: Floats
    evaluations: Floats  # to solve it, or else the whole budget
    # Whether a run stopped once solved, with an error of 0. Not if the shared past had solved it.
    raced: bool

    @property
    def mostly_solved(self) -> bool:
        """Then the errors are mostly ties, and the evaluations that they took say more."""
        return self.raced and bool((self.errors == 0).mean() > 0.5)

    @property
    def scores(self) -> Floats:
        return self.evaluations if self.mostly_solved else self.errors


def repeat(
    problem: Problem,
    parent: Recording,
    fork: Fork,
    seeds: Sequence[int],
    progress: Progress = unwatched,
) -> Repeats:
    """Each seed keeps the past that the two runs share, and gives both the same new future."""
    assert problem.optimum is not None
    shared = parent._engine_before(fork.after + 1)
    target = problem.optimum + SOLVED
    raced = not shared.state.pbest_values[shared.state.order[0]] <= target
    options = replace(shared.options, target=target) if raced else shared.options
    errors, evaluations = np.zeros((2, 2, len(seeds)))
    for column, seed in enumerate(seeds):
        for row, way in enumerate((Fork(fork.after, {}), fork)):
            engine = Engine(shared.bounds, way.options(options), random_key(seed))
            engine.state = shared.state.copy()
            way.impose(engine.state)
            _finish(engine, problem, part(progress, 2 * column + row, 2 * len(seeds)))
            best = engine.result().fun
            errors[row, column] = 0 if raced and best <= target else problem.error(best)
            evaluations[row, column] = engine.nfev if best <= target else options.max_evals
    return Repeats(seeds, errors, evaluations, raced)


def _finish(engine: Engine, problem: Problem, progress: Progress) -> None:
    engine.finish(problem._objective, lambda nfev: progress(nfev / engine.options.max_evals))
