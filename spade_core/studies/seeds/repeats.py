"""Two runs, A and B, repeated in pairs that share a seed."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from spade_core.base.arrays import Floats, Ints
from spade_core.base.progress import Progress, part, unwatched
from spade_core.optimisers.contract.options import random_key
from spade_core.optimisers.contract.search import Search
from spade_core.optimisers.replay.branch import Fork
from spade_core.optimisers.replay.recording import Recording
from spade_core.optimisers.spadepso.engine import Engine
from spade_core.problems.problem import Problem
from spade_core.studies.seeds.race import FinishLine
from spade_core.studies.seeds.series import Start


class Repeats(NamedTuple):
    """How the pairs ended. Each array has a row for A and one for B, and a column for each seed."""

    seeds: range
    errors: Floats  # 0 for a run that found the optimum, and stopped there
    evaluations: Floats  # to find it, or else the whole budget
    places: Ints  # 1 or 2, as in the Race
    # The error that counts as found. With no known optimum it is None, and `errors` holds values.
    tolerance: float | None

    @property
    def mostly_found(self) -> bool:
        """Whether most runs found the optimum, so that their evaluations say more than errors."""
        return self.tolerance is not None and bool((self.errors == 0).mean() > 0.5)

    @property
    def scores(self) -> Floats:
        return self.evaluations if self.mostly_found else self.errors


def repeat_branch(
    problem: Problem, parent: Recording, fork: Fork, seeds: range, progress: Progress = unwatched
) -> Repeats:
    """A run and its branch. Each seed keeps their shared past, and gives both the same future."""
    shared = parent.engine_before(fork.after + 1)
    line = FinishLine(problem, shared.options.max_evals)

    def start(way: Fork, seed: int) -> Search[Any]:
        options = way.options(replace(shared.options, target=line.goal))
        engine = Engine(shared.bounds, options, random_key(seed))
        engine.resume(shared.state)
        way.impose(engine.state)
        return engine

    starts = [partial(start, way) for way in (Fork(fork.after, {}), fork)]
    return _repeated(line, starts, [line.budget] * 2, seeds, progress)


def repeat_engines(
    problem: Problem, engines: Sequence[Search[Any]], seeds: range, progress: Progress = unwatched
) -> Repeats:
    """Two optimisers with their settings, from the start."""
    budgets = [engine.options.max_evals for engine in engines]
    line = FinishLine(problem, max(budgets))

    def start(model: Search[Any], seed: int) -> Search[Any]:
        return type(model)(model.bounds, replace(model.options, target=line.goal), random_key(seed))

    return _repeated(line, [partial(start, each) for each in engines], budgets, seeds, progress)


def _repeated(
    line: FinishLine, starts: Sequence[Start], budgets: list[int], seeds: range, progress: Progress
) -> Repeats:
    sides = [
        line.series(start, seeds.start).complete(len(seeds), part(progress, side, 2))
        for side, start in enumerate(starts)
    ]
    scores = line.scores(np.array([endings.curves for endings in sides]))
    ends, tolerance = scores[..., -1], None if line.goal is None else line.problem.tolerance
    found = line.found(ends)
    evaluations = np.where(found, [endings.evaluations for endings in sides], np.c_[budgets])
    places = line.places(scores)[..., -1]
    return Repeats(seeds, np.where(found, 0, ends), evaluations, places, tolerance)
