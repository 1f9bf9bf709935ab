"""DMO (Agushaka, Ezugwu and Abualigah, 2022): each forager tries a step along a line to another."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from spade_core.base.arrays import Floats, Ints
from spade_core.base.compiled.draws import another, uniform
from spade_core.base.compiled.evaluators import Evaluator
from spade_core.base.compiled.jit import helper, kernel
from spade_core.optimisers.contract import particles
from spade_core.optimisers.contract.method import Method
from spade_core.optimisers.contract.population import Sized, size
from spade_core.optimisers.contract.ranking import better
from spade_core.optimisers.contract.state import (
    FOR_CHOOSING,
    FOR_MOVING,
    FOR_MUTATING,
    copy,
    remember,
)
from spade_core.optimisers.rivals import flight
from spade_core.optimisers.rivals.engine import Rival
from spade_core.optimisers.rivals.kernel_parts import (
    RivalRun,
    end_iteration,
    evaluate,
    in_turn,
    may_go_on,
    seed_for,
    starting,
)

FORAGERS, BABYSITTERS, PEEP = 37, 3, 2.0


class Own(NamedTuple):
    wheel: Floats  # the roulette's running total
    foragers: Ints  # whose each turn is: the alpha group's draws, then every scout in order


@helper
def draw_alpha_group(run: RivalRun, own: Own) -> None:
    values = run.swarm.pbest_values
    n, floor, mean, total = len(values), 0.0, 0.0, 0.0
    for value in values:
        floor = min(floor, value)
    for value in values:
        mean += (value - floor) / n
    for i in range(n):
        total += math.exp((floor - values[i]) / mean) if 0 < mean < math.inf else 1.0
        own.wheel[i] = total
    seed = seed_for(run, FOR_CHOOSING, 0)
    for turn in range(n):
        ball, i = uniform(seed, turn) * total, 0
        for other in range(n - 1):
            i += own.wheel[other] <= ball
        own.foragers[turn] = i


@helper
def propose(run: RivalRun, own: Own, turn: int, point: Floats) -> bool:
    members, rules, seed = run.swarm.pbest_positions, run.rules, seed_for(run, FOR_MOVING, turn)
    i = own.foragers[turn]
    x, other = members[i], members[another(uniform(seed, len(point)), len(members), i)]
    for j in range(len(point)):
        phi = PEEP / 2 * (2.0 * uniform(seed, j) - 1.0)
        point[j] = particles.clamp(x[j] + phi * (x[j] - other[j]), rules.low[j], rules.high[j])
    return True


@helper
def accept(
    run: RivalRun, own: Own, turn: int, point: Floats, evaluated: bool, value: float
) -> None:
    swarm, i = run.swarm, own.foragers[turn]
    swarm.stalls[i] += better(swarm.pbest_values[i], value)
    remember(swarm, i, point, value, True)


@helper
def exchange_babysitters(f: Evaluator, run: RivalRun) -> None:
    swarm, point = run.swarm, run.candidate
    for i in range(BABYSITTERS):
        if swarm.stalls[i] >= int(0.6 * len(point) * BABYSITTERS + 0.5):
            seed = seed_for(run, FOR_MUTATING, i)
            for j in range(len(point)):
                point[j] = particles.anywhere(run.rules, j, uniform(seed, j))
            swarm.pbest_values[i], swarm.stalls[i] = evaluate(f, run, point), 0
            copy(point, swarm.pbest_positions[i])


@dataclass(frozen=True, kw_only=True)
class Options(Sized):
    swarm_size: int = size(FORAGERS)


class DMO(Rival[Options]):
    flies = False

    def blank(self, n: int, dimension: int) -> Own:
        return Own(np.zeros(n), np.arange(2 * n, dtype=np.int64) % n)

    @staticmethod
    @kernel
    def iterate(f: Evaluator, run: RivalRun, own: Own) -> None:
        while may_go_on(run):
            if starting(run):
                flight.start(f, run)
            else:
                draw_alpha_group(run, own)
                in_turn(f, run, own, len(own.foragers), propose, accept)
                exchange_babysitters(f, run)
            end_iteration(run)


METHOD = Method("DMO", DMO, Options)
