"""OLPSO (Zhan, Zhang, Li and Shi, 2011): an orthogonal experiment mixes pbest with gbest."""

from typing import NamedTuple

import numpy as np

from spade_core.base.arrays import Floats, Ints
from spade_core.base.compiled.draws import another, uniform
from spade_core.base.compiled.evaluators import Evaluator
from spade_core.base.compiled.jit import helper, kernel
from spade_core.base.compiled.lanes import WIDTH
from spade_core.optimisers.contract import particles
from spade_core.optimisers.contract.method import Method
from spade_core.optimisers.contract.population import Walled
from spade_core.optimisers.contract.ranking import better
from spade_core.optimisers.contract.state import FOR_CHOOSING, LEADER
from spade_core.optimisers.rivals import flight
from spade_core.optimisers.rivals.engine import Rival
from spade_core.optimisers.rivals.kernel_parts import (
    RivalRun,
    budget_left,
    end_iteration,
    evaluate,
    evaluate_points,
    may_go_on,
    scheduled,
    seed_for,
    starting,
)
from spade_core.optimisers.spadepso import exemplars

C, PATIENCE = 2.0, 5


class Own(NamedTuple):
    sources: Ints
    totals: Floats  # (2, D): of the values of the rows that have each level in each column


@helper
def rows_for(dimension: int) -> int:
    rows = 2
    while rows <= dimension:
        rows *= 2
    return rows


@helper
def level(row: int, column: int) -> int:
    """An entry of the orthogonal array: the parity of the bits of `row & (column + 1)`."""
    bits = row & (column + 1)
    bits ^= bits >> 8
    bits ^= bits >> 4
    bits ^= bits >> 2
    return (bits ^ (bits >> 1)) & 1


@helper
def experiment(f: Evaluator, run: RivalRun, own: Own, i: int, partner: int) -> tuple[int, float]:
    """Evaluate each row's mixture of the two pbests, and fill the totals. Returns the best row."""
    mine, theirs = run.swarm.pbest_positions[i], run.swarm.pbest_positions[partner]
    rows, at_once = rows_for(len(mine)), len(run.points) // WIDTH * WIDTH
    for j in range(len(mine)):
        own.totals[0, j] = own.totals[1, j] = 0.0
    best_row, best = 0, np.nan
    for first in range(0, rows, at_once):
        count = min(at_once, rows - first, budget_left(run))
        for place in range(count):
            for j in range(len(mine)):
                run.points[place, j] = theirs[j] if level(first + place, j) else mine[j]
        for place in range(evaluate_points(f, run, count)):
            value = run.values[place]
            for j in range(len(mine)):
                own.totals[level(first + place, j), j] += value
            if better(value, best):
                best_row, best = first + place, value
    return best_row, best


@helper
def build_guide(f: Evaluator, run: RivalRun, own: Own, i: int) -> None:
    swarm, sources = run.swarm, own.sources[i]
    partner = swarm.counts[LEADER]
    if partner == i:
        partner = another(uniform(seed_for(run, FOR_CHOOSING, i), 0), len(own.sources), i)
    best_row, best = experiment(f, run, own, i, partner)
    # Each level has half of the rows, so the lower total is the lower mean.
    for j in range(len(sources)):
        sources[j] = partner if better(own.totals[1, j], own.totals[0, j]) else i
    exemplars.assemble(swarm.pbest_positions, sources, run.candidate)
    if not better(evaluate(f, run, run.candidate), best):
        for j in range(len(sources)):
            sources[j] = partner if level(best_row, j) else i
    swarm.stalls[i] = 0


@helper
def fly(f: Evaluator, run: RivalRun, own: Own, i: int, w: float) -> None:
    swarm, point = run.swarm, run.candidate
    exemplars.assemble(swarm.pbest_positions, own.sources[i], swarm.exemplars[i])
    flight.chase(run, i, w, C, point)
    inside = particles.keep_inside(run.rules, point, run.steps[i])
    flight.land(run, i, point)
    if inside:
        improved = flight.update_bests(swarm, i, evaluate(f, run, point))
        swarm.stalls[i] = 0 if improved else swarm.stalls[i] + 1


class OLPSO(Rival[Walled]):
    def blank(self, n: int, dimension: int) -> Own:
        return Own(np.zeros((n, dimension), np.int64), np.zeros((2, dimension)))

    @staticmethod
    @kernel
    def iterate(f: Evaluator, run: RivalRun, own: Own) -> None:
        while may_go_on(run):
            w = scheduled(run, 0.9, 0.4)
            if starting(run):
                flight.start(f, run)
            for i in range(len(own.sources)):
                if not starting(run):
                    fly(f, run, own, i, w)
                if starting(run) or run.swarm.stalls[i] > PATIENCE:
                    build_guide(f, run, own, i)
            end_iteration(run)


METHOD = Method("OLPSO", OLPSO, Walled)
