"""A run of SpadePSO: the kernels' arrays, and the calls that advance them."""

from collections.abc import Callable

import numpy as np

from spade_core.base.arrays import Floats, Ints
from spade_core.base.compiled.evaluators import CompiledObjective, compile_for_any_evaluator
from spade_core.base.compiled.lanes import scratch_space
from spade_core.optimisers.contract.method import Method
from spade_core.optimisers.contract.population import Population
from spade_core.optimisers.contract.search import Checkpoint, Evaluate
from spade_core.optimisers.contract.state import BATCH_SIZE, LEADER, State
from spade_core.optimisers.spadepso import loop
from spade_core.optimisers.spadepso.guides import GUIDES, Guide
from spade_core.optimisers.spadepso.options import EUCLIDEAN, SwarmOptions

NO_TERMS = np.zeros((0, 0, 0))


class Engine(Population[SwarmOptions]):
    # In a replay, each iteration's leader. Anyone's own rule may not give the same answer twice.
    leaders: Floats = np.zeros(0)

    def __init__(self, bounds: Floats, options: SwarmOptions, key: int) -> None:
        super().__init__(bounds, options, key)
        n = options.swarm_size
        rewards = 0 if self.rules.own.topology == EUCLIDEAN else min(n, int(options.vk))
        self.state = State.blank(n, len(bounds), rewards)
        self.work = loop.Work.blank(options, len(bounds))

    @property
    def best(self) -> tuple[Floats, float]:
        i = self.state.order[0]
        return self.state.pbest_positions[i], float(self.state.pbest_values[i])

    @property
    def population(self) -> Floats:
        return self.state.positions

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
        self._consult()

    def _consult(self) -> None:
        """Let anyone's own rule choose the leader."""
        guide, state = self.options.guide, self.state
        if guide in GUIDES:
            return
        if self.iteration < len(self.leaders):
            state.counts[LEADER] = self.leaders[self.iteration]
        elif isinstance(guide, Guide):
            state.counts[LEADER] = guide.leader(self.work.links.matrix(), state.pbest_values)

    def step(self, evaluate: Evaluate) -> Floats:
        values = evaluate(self.points()) if self.propose() else np.empty(0)
        self.accept(values)
        return values

    def reevaluate(self, evaluate: Evaluate) -> None:
        super().reevaluate(evaluate)
        loop.vote_again(self.rules, self.state, self.work)
        self._consult()

    def replay(self, kept: Floats, terms: Floats = NO_TERMS) -> Floats:
        """Repeat an iteration from its kept values. `terms` is as in `motion.move`."""
        self.keep_pace()
        size = self.propose(terms)
        values = kept[self.nfev : self.nfev + size]
        self.accept(values)
        return values

    def unattended(self, iterations: int) -> int:
        """How many of the next iterations need no Python, as a subclass or a user's rule does."""
        return iterations if type(self) is Engine and self.options.guide in GUIDES else 0

    def checkpoint(self) -> State:
        return self.state.copy()

    def resume(self, checkpoint: Checkpoint) -> None:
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

    def runner(self, objective: Evaluate, marks: Ints, bests: Floats) -> Callable[[int], None]:
        if not isinstance(objective, CompiledObjective) or self.options.guide not in GUIDES:
            return super().runner(objective, marks, bests)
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


SPADEPSO = Method("SpadePSO", Engine, SwarmOptions, parallel=True)
