"""L-SpadePSO, ours: SpadePSO with the shrinking population that its paper names as future work."""

import math
from dataclasses import dataclass, replace

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.optimisers.contract.clock import reduced_size
from spade_core.optimisers.contract.method import Method
from spade_core.optimisers.contract.search import Checkpoint
from spade_core.optimisers.contract.state import LEADER, State
from spade_core.optimisers.rivals.shrinking import Shrinking, first_size
from spade_core.optimisers.spadepso import loop
from spade_core.optimisers.spadepso.engine import NO_TERMS, Engine
from spade_core.optimisers.spadepso.options import SwarmOptions

# Chosen on F1 to F16 at 10-D; see docs/paper.md.
PARTICLES_PER_VARIABLE = 8


@dataclass(frozen=True, kw_only=True)
class Options(Shrinking, SwarmOptions):
    swarm_size: int = first_size(PARTICLES_PER_VARIABLE, at_least=40)


class ShrinkingEngine(Engine):
    """SpadePSO whose sub-swarms lose their worst before a move, in step with each other."""

    options: Options

    def propose(self, terms: Floats = NO_TERMS) -> int:
        self._shrink()
        return super().propose(terms)

    def resume(self, checkpoint: Checkpoint) -> None:
        super().resume(checkpoint)
        self._fit()

    def _steady_until(self) -> int:
        self._shrink()
        first, last, budget = self._plan()
        # Never later than the next loss; being early only costs another call.
        return math.floor(budget * (first - len(self.state.order) + 0.5) / max(first - last, 0.5))

    def _plan(self) -> tuple[int, int, int]:
        return self.options.swarm_size, self.options.final_size, self.options.max_evals

    def _explorers(self, n: int) -> int:
        return min(max(round(n * self.options.explorers / self.options.swarm_size), 1), n - 1)

    def _shrink(self) -> None:
        first, last, budget = self._plan()
        state, n = self.state, reduced_size(first, last, self.spent, budget)
        if n == len(state.order):
            return
        explores, explorers = state.order < self.rules.own.explorers, self._explorers(n)
        kept = np.sort(
            np.r_[state.order[explores][:explorers], state.order[~explores][: n - explorers]]
        )
        renumbered = np.full(len(state.order), -1)
        renumbered[kept] = np.arange(n)
        order, leader = renumbered[state.order], renumbered[state.counts[LEADER]]
        rows = (array if array is state.counts else array[kept] for array in state)
        self.state = State._make(rows)._replace(order=order[order >= 0])
        self.state.counts[LEADER] = leader if leader >= 0 else self.state.order[0]
        self._fit()

    def _fit(self) -> None:
        n = len(self.state.order)
        explorers, n_exp = self._explorers(n), min(self.options.n_exp, n)
        now = replace(self.options, swarm_size=n, explorers=explorers, n_exp=n_exp)
        self.rules = self.rules._replace(own=now.numbers())
        self.work = loop.Work.blank(now, len(self.bounds))


FIXED = dict.fromkeys(("topology", "horizon"))
METHOD = Method("L-SpadePSO", ShrinkingEngine, Options, FIXED, parallel=True, dynamic=False)
