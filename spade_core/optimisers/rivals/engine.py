"""A rival's run in progress: the arrays of its kernel, and the calls that advance them."""

from array import array
from collections.abc import Callable
from typing import Any, ClassVar, Generic

import numpy as np

from spade_core.base.arrays import Floats, Ints
from spade_core.base.compiled.evaluators import CompiledObjective, compile_for_any_evaluator
from spade_core.base.compiled.lanes import WIDTH, scratch_space
from spade_core.base.compiled.python_calls import relayed
from spade_core.optimisers.contract.population import Declared, Population
from spade_core.optimisers.contract.ranking import better
from spade_core.optimisers.contract.search import NO_MARKS, Checkpoint, Evaluate
from spade_core.optimisers.contract.state import BATCH_SIZE, LEADER, State
from spade_core.optimisers.rivals.kernel_parts import ITERATIONS_LEFT, RivalRun


class Rival(Population[Declared], Generic[Declared]):
    """A subclass gives its kernel, `iterate(f, run, own)`, and the arrays that are its `own`."""

    iterate: ClassVar[Any]
    # If not, the population is the pbests, and `state.positions` is unused after the start.
    flies: ClassVar[bool] = True

    def __init__(self, bounds: Floats, options: Declared, key: int) -> None:
        super().__init__(bounds, options, key)
        n, dimension = options.swarm_size, len(bounds)
        self.state = State.blank(n, dimension)
        self.state.counts[BATCH_SIZE] = n
        self.own = self.blank(n, dimension)
        self._best = np.full(dimension + 1, np.nan)
        self._points, self._values = np.zeros((n + WIDTH, dimension)), np.zeros(n + WIDTH)
        self._steps = np.zeros((n, dimension))

    def blank(self, n: int, dimension: int) -> tuple[np.ndarray, ...]:
        return ()

    @property
    def best(self) -> tuple[Floats, float]:
        return self._best[:-1], float(self._best[-1])

    @property
    def population(self) -> Floats:
        points = self.state.positions if self.flies else self.state.pbest_positions
        return points[: self.state.counts[BATCH_SIZE]]

    def step(self, evaluate: Evaluate) -> Floats:
        seen = array("d")

        def answer(count: int) -> None:
            values = self._values[:count] = evaluate(self._points[:count].copy())
            seen.frombytes(values.tobytes())

        self.runner(relayed(answer), NO_MARKS, np.zeros(0))(1)
        return np.array(seen)

    def reevaluate(self, evaluate: Evaluate) -> None:
        super().reevaluate(evaluate)
        leader = self.state.counts[LEADER] = np.argsort(self.state.pbest_values, kind="stable")[0]
        self._best[:] = *self.state.pbest_positions[leader], self.state.pbest_values[leader]

    def _offer(self, points: Floats, values: Floats) -> None:
        """Points outside the pbests that may be the best of all."""
        if better(values[i := np.argsort(values)[0]], self._best[-1]):
            self._best[:] = *points[i], values[i]

    def checkpoint(self) -> Checkpoint:
        return tuple(part.copy() for part in self._arrays())

    def resume(self, checkpoint: Checkpoint) -> None:
        for part, saved in zip(self._arrays(), checkpoint, strict=True):
            part[...] = saved

    def _arrays(self) -> tuple[np.ndarray, ...]:
        return *self.state, self._best, *self.own

    def _bound(self, objective: CompiledObjective, marks: Ints, bests: Floats) -> RivalRun:
        return RivalRun(
            rules=self.rules,
            swarm=self.state,
            best=self._best,
            points=self._points,
            values=self._values,
            candidate=np.zeros(len(self.bounds)),
            steps=self._steps,
            data=objective.data,
            scratch=scratch_space(objective.scratch_lanes),
            width=objective.width,
            marks=marks,
            bests=bests,
            cursors=np.zeros(2, np.int64),
        )

    def runner(self, objective: Evaluate, marks: Ints, bests: Floats) -> Callable[[int], None]:
        if not isinstance(objective, CompiledObjective):
            return super().runner(objective, marks, bests)
        run, iterate = self._bound(objective, marks, bests), type(self).iterate
        compile_for_any_evaluator(iterate, run, self.own)

        def advance(iterations: int) -> None:
            run.cursors[ITERATIONS_LEFT] = iterations
            iterate(objective.evaluate, run, self.own)

        return advance
