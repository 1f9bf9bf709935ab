"""GL-PSO (Gong and others, 2016): a genetic algorithm breeds each particle's exemplar."""

from typing import NamedTuple

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.base.compiled.draws import uniform, uniform_pair
from spade_core.base.compiled.evaluators import Evaluator
from spade_core.base.compiled.jit import helper, kernel
from spade_core.optimisers.contract import particles
from spade_core.optimisers.contract.method import Method
from spade_core.optimisers.contract.population import Flying
from spade_core.optimisers.contract.ranking import better
from spade_core.optimisers.contract.search import Evaluate
from spade_core.optimisers.contract.state import (
    FOR_CHOOSING,
    FOR_EXEMPLARS,
    FOR_MUTATING,
    LEADER,
    copy,
)
from spade_core.optimisers.rivals import flight
from spade_core.optimisers.rivals.engine import Rival
from spade_core.optimisers.rivals.kernel_parts import (
    RivalRun,
    end_iteration,
    in_turn,
    may_go_on,
    seed_for,
    starting,
)
from spade_core.optimisers.spadepso import exemplars

W, C, MUTATION_RATE, PATIENCE, TOURNAMENT_SHARE = 0.7298, 1.49618, 0.01, 7, 0.2


class Own(NamedTuple):
    exemplar_values: Floats


@helper
def breed(run: RivalRun, i: int, child: Floats) -> None:
    swarm = run.swarm
    pbests, values = swarm.pbest_positions, swarm.pbest_values
    g = pbests[swarm.counts[LEADER]]
    crossing, mutating = seed_for(run, FOR_EXEMPLARS, i), seed_for(run, FOR_MUTATING, i)
    for j in range(len(child)):
        r1, r2 = uniform_pair(crossing, j)
        k = int(r1 * len(values))
        borrows = better(values[k], values[i]) | (i == swarm.counts[LEADER])
        child[j] = pbests[k, j] if borrows else g[j] + r2 * (pbests[i, j] - g[j])
    for j in range(len(child)):
        r1, r2 = uniform_pair(mutating, j)
        child[j] = particles.anywhere(run.rules, j, r2) if r1 < MUTATION_RATE else child[j]


@helper
def select(run: RivalRun, own: Own, i: int, child: Floats, value: float) -> None:
    swarm, values = run.swarm, own.exemplar_values
    swarm.stalls[i] += 1
    if starting(run) or better(value, values[i]):
        copy(child, swarm.exemplars[i])
        values[i], swarm.stalls[i] = value, 0
    if swarm.stalls[i] > PATIENCE:
        swarm.stalls[i] = 0
        size = max(1, int(TOURNAMENT_SHARE * len(values) + 0.5))
        winner = exemplars.tournament(values, seed_for(run, FOR_CHOOSING, i), 0, size)
        copy(swarm.exemplars[winner], swarm.exemplars[i])
        values[i], swarm.stalls[i] = values[winner], swarm.stalls[winner]


@helper
def propose(run: RivalRun, own: Own, turn: int, point: Floats) -> bool:
    """A particle has two turns: it breeds, then it moves."""
    i, rules = turn // 2, run.rules
    if turn % 2 == 0:
        breed(run, i, point)
        return True
    if starting(run):
        return False
    flight.chase(run, i, W, C, point)
    if not particles.inside(rules, point):
        particles.rebound(rules, point, run.steps[i])
    return True


@helper
def accept(
    run: RivalRun, own: Own, turn: int, point: Floats, evaluated: bool, value: float
) -> None:
    if turn % 2 == 0:
        select(run, own, turn // 2, point, value)
    elif evaluated:
        flight.land(run, turn // 2, point)
        flight.update_bests(run.swarm, turn // 2, value)


@helper
def aim_anywhere(run: RivalRun) -> None:
    """Point each first velocity at a random place in the box."""
    x, v = run.swarm.positions, run.swarm.velocities
    for i in range(len(x)):
        seed = seed_for(run, FOR_CHOOSING, i)
        for j in range(x.shape[1]):
            v[i, j] = particles.anywhere(run.rules, j, uniform(seed, j)) - x[i, j]


class GLPSO(Rival[Flying]):
    def blank(self, n: int, dimension: int) -> Own:
        return Own(np.full(n, np.nan))

    def reevaluate(self, evaluate: Evaluate) -> None:
        super().reevaluate(evaluate)
        (values,) = self.own
        values[:] = self.counted(evaluate, self.state.exemplars)
        self._offer(self.state.exemplars, values)

    @staticmethod
    @kernel
    def iterate(f: Evaluator, run: RivalRun, own: Own) -> None:
        while may_go_on(run):
            if starting(run):
                flight.start(f, run)
                aim_anywhere(run)
            in_turn(f, run, own, 2 * len(own.exemplar_values), propose, accept)
            end_iteration(run)


METHOD = Method("GL-PSO", GLPSO, Flying)
