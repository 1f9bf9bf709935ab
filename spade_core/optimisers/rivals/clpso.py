"""CLPSO (Liang, Qin, Suganthan and Baskar, 2006): each coordinate may learn from another pbest."""

from typing import NamedTuple

import numpy as np

from spade_core.base.arrays import Floats, Ints
from spade_core.base.compiled.evaluators import Evaluator
from spade_core.base.compiled.jit import helper, kernel
from spade_core.optimisers.contract import particles
from spade_core.optimisers.contract.method import Method
from spade_core.optimisers.contract.population import Walled
from spade_core.optimisers.contract.state import FOR_EXEMPLARS
from spade_core.optimisers.rivals import flight
from spade_core.optimisers.rivals.engine import Rival
from spade_core.optimisers.rivals.kernel_parts import (
    RivalRun,
    end_iteration,
    in_turn,
    may_go_on,
    scheduled,
    seed_for,
    starting,
)
from spade_core.optimisers.spadepso import exemplars

C, REFRESHING_GAP = 1.49445, 5


class Own(NamedTuple):
    learning_probabilities: Floats
    sources: Ints


@helper
def draw(run: RivalRun, own: Own, i: int) -> None:
    pc, seed = own.learning_probabilities[i], seed_for(run, FOR_EXEMPLARS, 0)
    exemplars.draw_sources(run.swarm.pbest_values, i, pc, seed, own.sources[i])


@helper
def propose(run: RivalRun, now: tuple[Own, float], i: int, point: Floats) -> bool:
    swarm, (own, w) = run.swarm, now
    if swarm.stalls[i] >= REFRESHING_GAP:
        draw(run, own, i)
    exemplars.assemble(swarm.pbest_positions, own.sources[i], swarm.exemplars[i])
    flight.chase(run, i, w, C, point)
    return particles.keep_inside(run.rules, point, run.steps[i])


@helper
def accept(run: RivalRun, _: object, i: int, point: Floats, evaluated: bool, value: float) -> None:
    swarm = run.swarm
    if swarm.stalls[i] >= REFRESHING_GAP:
        swarm.stalls[i] = 0
    flight.land(run, i, point)
    # As in the authors' code, a success does not reset the count.
    if evaluated and not flight.update_bests(swarm, i, value):
        swarm.stalls[i] += 1


class CLPSO(Rival[Walled]):
    def blank(self, n: int, dimension: int) -> Own:
        return Own(exemplars.learning_probabilities(n, 0.5, 5), np.zeros((n, dimension), np.int64))

    @staticmethod
    @kernel
    def iterate(f: Evaluator, run: RivalRun, own: Own) -> None:
        n = len(own.sources)
        while may_go_on(run):
            if starting(run):
                flight.start(f, run)
                for i in range(n):
                    draw(run, own, i)
            else:
                in_turn(f, run, (own, scheduled(run, 0.9, 0.4)), n, propose, accept)
            end_iteration(run)


METHOD = Method("CLPSO", CLPSO, Walled)
