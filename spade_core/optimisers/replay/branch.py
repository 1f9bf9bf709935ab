"""A run that shares its past with another, then goes its own way."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.base.progress import Progress, unwatched
from spade_core.optimisers.contract.search import Leap, Search
from spade_core.optimisers.contract.state import LEADER, State
from spade_core.optimisers.replay.recording import Recording
from spade_core.optimisers.spadepso.engine import NO_TERMS, Engine
from spade_core.optimisers.spadepso.guides import GUIDES, checked_guide
from spade_core.optimisers.spadepso.options import SwarmOptions
from spade_core.problems.problem import Problem

# As a fork's `after`: no iteration is shared, though the random numbers are.
START = -1


class Fork(NamedTuple):
    """Where a branch leaves its parent, and how."""

    after: int  # the last iteration under the parent's options
    changes: dict[str, Any]  # to the options; not the swarm's size or the budget
    winner: int | None = None  # who leads after that iteration, whatever the vote said

    def options(self, parent: SwarmOptions) -> SwarmOptions:
        changed = replace(parent, **self.changes)
        return replace(changed, guide=checked_guide(changed.guide))

    def impose(self, state: State) -> None:
        """Call it on the state that iteration `after` leaves."""
        if self.winner is not None:
            state.counts[LEADER] = self.winner


class BranchEngine(Engine):
    def __init__(self, parent: Engine, fork: Fork) -> None:
        super().__init__(parent.bounds, parent.options, parent.rules.key)
        self.parent, self.fork = parent, fork
        self.later = Engine(parent.bounds, fork.options(parent.options), parent.rules.key)

    def fresh(self) -> Self:
        return type(self)(self.parent, self.fork)

    def propose(self, terms: Floats = NO_TERMS) -> int:
        if self.iteration >= self.fork.after:
            later = self.later
            self.options, self.rules, self.work = later.options, later.rules, later.work
        return super().propose(terms)

    def accept(self, values: Floats) -> None:
        super().accept(values)
        if self.iteration == self.fork.after:
            self.fork.impose(self.state)

    def unattended(self, iterations: int) -> int:
        if self.options.guide not in GUIDES:
            return 0
        left = self.fork.after - 1 - self.iteration
        return iterations if self.work is self.later.work else min(max(left, 0), iterations)


@dataclass
class _Direct:
    """An engine on a problem, with nothing in between."""

    problem: Problem
    engine: Search[Any]

    def step_through(self, observe: Callable[[Floats], None], leap: Leap = lambda _: False) -> None:
        compiled = self.problem.compiled
        while not self.engine.done:
            if not (compiled and leap(compiled)):
                observe(self.engine.step(self.problem.objective))


def record_engine(problem: Problem, engine: Engine, progress: Progress = unwatched) -> Recording:
    """Record an engine that no arguments of `record` could describe."""
    return Recording.of(_Direct(problem, engine), progress)


def record_branch(
    problem: Problem, parent: Recording, fork: Fork, progress: Progress = unwatched
) -> Recording:
    engine = BranchEngine(parent.engine, fork)
    # The shared past is the parent's, even if its guide draws lots.
    engine.leaders = parent.summary["leader"][: fork.after + 1]
    return record_engine(problem, engine, progress)


def parting(a: Recording, b: Recording) -> int | None:
    """The first iteration at which two runs have a particle in different places, if any."""
    shared = min(len(a), len(b))
    first, second = (run.summary["diversity"][:shared, 0] for run in (a, b))
    differs = np.flatnonzero(first != second)
    t = int(differs[0]) if differs.size else shared
    # Diversity is at hand for every iteration, but rounding can hide a small difference from it.
    while t and not np.array_equal(a[t - 1].positions, b[t - 1].positions):
        t -= 1
    return t if t < shared else None
