"""Two runs, made again and again with other luck."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import product
from typing import NamedTuple

import numpy as np

from spade_core.base.arrays import Floats, Ints
from spade_core.base.progress import Progress, part, unwatched
from spade_core.optimisers.contract.options import random_key
from spade_core.optimisers.contract.search import Search
from spade_core.optimisers.replay.branch import Fork
from spade_core.optimisers.replay.recording import Recording
from spade_core.optimisers.spadepso.engine import Engine
from spade_core.problems.problem import Problem
from spade_core.studies.seeds.race import TICKS, Finish


class Repeats(NamedTuple):
    """Each array has a row for A and one for B, and a column for each seed."""

    seeds: Sequence[int]
    errors: Floats  # 0 for a run that found the optimum, and stopped there
    evaluations: Floats  # to find it, or else the whole budget
    places: Ints  # 1 or 2, as in the Race
    # The error that counts as found. With no known optimum it is None, and `errors` holds values.
    tolerance: float | None

    @property
    def mostly_found(self) -> bool:
        """Then the errors are mostly ties, and the evaluations that they took say more."""
        return self.tolerance is not None and bool((self.errors == 0).mean() > 0.5)

    @property
    def scores(self) -> Floats:
        return self.evaluations if self.mostly_found else self.errors


def repeat(
    problem: Problem,
    parent: Recording,
    fork: Fork,
    seeds: Sequence[int],
    progress: Progress = unwatched,
) -> Repeats:
    """Each seed keeps the past that the two runs share, and gives both the same new future."""
    shared = parent.engine_before(fork.after + 1)
    finish = Finish(problem, max(shared.options.max_evals, fork.options(shared.options).max_evals))
    options = replace(shared.options, target=finish.goal)

    def start(row: int, key: int) -> Search:
        way = fork if row else Fork(fork.after, {})
        engine = Engine(shared.bounds, way.options(options), key)
        engine.resume(shared.state)
        way.impose(engine.state)
        return engine

    return _run_pairs(finish, start, seeds, progress)


def race(
    problem: Problem,
    engines: tuple[Search, Search],
    seeds: Sequence[int],
    progress: Progress = unwatched,
) -> Repeats:
    """Two optimisers with their settings, from the start."""
    finish = Finish(problem, max(engine.options.max_evals for engine in engines))

    def start(row: int, key: int) -> Search:
        model = engines[row]
        return type(model)(model.bounds, replace(model.options, target=finish.goal), key)

    return _run_pairs(finish, start, seeds, progress)


def _run_pairs(
    finish: Finish, start: Callable[[int, int], Search], seeds: Sequence[int], progress: Progress
) -> Repeats:
    scores, evaluations = np.zeros((2, len(seeds), TICKS)), np.zeros((2, len(seeds)))
    for (column, seed), row in product(enumerate(seeds), (0, 1)):
        engine = start(row, random_key(seed))
        report = part(progress, 2 * column + row, 2 * len(seeds))
        scores[row, column] = finish.timed(engine, partial(_report, report, finish.budget))
        found = finish.found(scores[row, column, -1])
        evaluations[row, column] = engine.nfev if found else engine.options.max_evals
    ends, tolerance = scores[..., -1], None if finish.goal is None else finish.problem.tolerance
    errors = np.where(finish.found(ends), 0, ends)
    return Repeats(seeds, errors, evaluations, finish.places(scores)[..., -1], tolerance)


def _report(progress: Progress, budget: int, nfev: int) -> None:
    progress(nfev / budget)
