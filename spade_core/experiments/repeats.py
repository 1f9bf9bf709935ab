"""Two runs, made again and again with other luck."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from spade_core.arrays import Floats
from spade_core.problems.problem import SOLVED, Problem
from spade_core.progress import Progress, part, unwatched
from spade_core.replay.branch import Fork
from spade_core.replay.recording import Recording
from spade_core.search.contract import Search
from spade_core.search.options import random_key
from spade_core.swarm.engine import Engine


class Repeats(NamedTuple):
    """Each array has a row for A and one for B, and a column for each seed."""

    seeds: Sequence[int]
    errors: Floats
    evaluations: Floats  # to solve it, or else the whole budget
    # Whether a run stopped once solved, with an error of 0. Not if the shared past had solved it.
    raced: bool
    # If not, the problem has no known optimum, and `errors` holds its values.
    measured: bool = True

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
    shared, target = parent.engine_before(fork.after + 1), _solved(problem)
    raced = target is not None and not shared.best[1] <= target
    options = replace(shared.options, target=target) if raced else shared.options

    def start(row: int, key: int) -> Search:
        way = fork if row else Fork(fork.after, {})
        engine = Engine(shared.bounds, way.options(options), key)
        engine.resume(shared.state)
        way.impose(engine.state)
        return engine

    return _run_pairs(problem, start, seeds, raced, progress)


def race(
    problem: Problem,
    engines: tuple[Search, Search],
    seeds: Sequence[int],
    progress: Progress = unwatched,
) -> Repeats:
    """Two optimisers with their settings, from the start."""

    def start(row: int, key: int) -> Search:
        model = engines[row]
        return type(model)(model.bounds, replace(model.options, target=_solved(problem)), key)

    return _run_pairs(problem, start, seeds, problem.optimum is not None, progress)


def _solved(problem: Problem) -> float | None:
    return None if problem.optimum is None else problem.optimum + SOLVED


def _run_pairs(
    problem: Problem,
    start: Callable[[int, int], Search],
    seeds: Sequence[int],
    raced: bool,
    progress: Progress,
) -> Repeats:
    errors, evaluations = np.zeros((2, 2, len(seeds)))
    for (column, seed), row in product(enumerate(seeds), (0, 1)):
        engine = start(row, random_key(seed))
        _finish(engine, problem, part(progress, 2 * column + row, 2 * len(seeds)))
        solved = (target := _solved(problem)) is not None and engine.best[1] <= target
        errors[row, column] = 0 if raced and solved else problem.score(engine.best[1])
        evaluations[row, column] = engine.nfev if solved else engine.options.max_evals
    return Repeats(seeds, errors, evaluations, raced, problem.optimum is not None)


def _finish(engine: Search, problem: Problem, progress: Progress) -> None:
    engine.finish(problem.objective, lambda nfev: progress(nfev / engine.options.max_evals))
