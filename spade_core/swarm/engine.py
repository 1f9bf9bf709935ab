"""A run of SpadePSO: the kernels' arrays, and the calls that advance them."""

from collections.abc import Callable

import numpy as np

from spade_core.arrays import Floats, Ints
from spade_core.compiled.lanes import scratch_space
from spade_core.compiled.objective import CompiledObjective, compile_for_any_evaluator
from spade_core.search.contract import Evaluate, Search
from spade_core.search.state import BATCH_SIZE, State
from spade_core.swarm import loop
from spade_core.swarm.options import EUCLIDEAN, Options

NO_TERMS = np.zeros((0, 0, 0))


class Engine(Search):
    def __init__(self, bounds: Floats, options: Options, key: int) -> None:
        super().__init__(bounds, options, key)
        n = options.swarm_size
        rewards = 0 if self.rules.topology == EUCLIDEAN else min(n, int(options.vk))
        self.state = State.blank(n, len(bounds), rewards)
        self.work = loop.Work.blank(options, len(bounds))

    @property
    def best(self) -> tuple[Floats, float]:
        i = self.state.order[0]
        return self.state.pbest_positions[i], float(self.state.pbest_values[i])

    @property
    def batch(self) -> Ints:
        return self.state.batch[: self.state.counts[BATCH_SIZE]]

    def points(self) -> Floats:
        """A copy of the positions that await their values."""
        return self.state.positions.take(self.batch, axis=0)

    def propose(self, terms: Floats = NO_TERMS) -> int:
        return loop.propose(self.rules, self.state, terms)

    def accept(self, values: Floats) -> None:
        loop.accept(self.rules, self.state, self.work, values)

    def step(self, evaluate: Evaluate) -> Floats:
        values = evaluate(self.points()) if self.propose() else np.empty(0)
        self.accept(values)
        return values

    def reevaluate(self, evaluate: Evaluate) -> None:
        super().reevaluate(evaluate)
        loop.vote_again(self.rules, self.state, self.work)

    def replay(self, kept: Floats, terms: Floats = NO_TERMS) -> Floats:
        """Repeat an iteration from all the values that its run saw. Returns the batch's."""
        size = self.propose(terms)
        values = kept[self.nfev : self.nfev + size]
        self.accept(values)
        return values

    def checkpoint(self) -> State:
        return self.state.copy()

    def resume(self, checkpoint: tuple[np.ndarray, ...]) -> None:
        self.state = State(*checkpoint).copy()

    def buffers(self, objective: CompiledObjective, marks: Ints, bests: Floats) -> loop.Buffers:
        return loop.Buffers(
            objective.data,
            scratch_space(objective.scratch_lanes),
            np.empty_like(self.state.positions),
            np.empty(self.options.swarm_size),
            NO_TERMS,
            marks,
            bests,
        )

    def runner(
        self, objective: CompiledObjective, marks: Ints, bests: Floats
    ) -> Callable[[int], None]:
        buffers = self.buffers(objective, marks, bests)
        compile_for_any_evaluator(loop.iterate, self.rules, self.state, self.work, buffers, 1, 1)

        def run(iterations: int) -> None:
            until = self._steady_until()
            arrays = self.state, self.work, buffers
            loop.iterate(objective.evaluate, self.rules, *arrays, iterations, until)

        return run

    def _steady_until(self) -> int:
        """The count of evaluations up to which the present arrays serve."""
        return self.options.max_evals
