"""TSLPSO (Xu and others, 2019): one sub-swarm tries gbest's coordinates one at a time."""

import math
from typing import NamedTuple

import numpy as np

from spade_core.base.arrays import Bools, Floats, Ints
from spade_core.base.compiled.draws import normal_pair, uniform, uniform_pair
from spade_core.base.compiled.evaluators import Evaluator
from spade_core.base.compiled.jit import helper, kernel
from spade_core.optimisers.contract import particles
from spade_core.optimisers.contract.method import Method
from spade_core.optimisers.contract.population import Divided
from spade_core.optimisers.contract.ranking import better
from spade_core.optimisers.contract.search import Evaluate
from spade_core.optimisers.contract.state import (
    FOR_BOUNDS,
    FOR_CHOOSING,
    FOR_EXEMPLARS,
    FOR_MUTATING,
    copy,
    same,
)
from spade_core.optimisers.rivals import flight
from spade_core.optimisers.rivals.engine import Rival
from spade_core.optimisers.rivals.kernel_parts import (
    RivalRun,
    end_iteration,
    evaluate,
    evaluate_points,
    in_turn,
    may_go_on,
    scheduled,
    seed_for,
    starting,
)
from spade_core.optimisers.spadepso import exemplars, topology

C, PATIENCE, NEIGHBOUR_SHARE = 1.49445, 5, 0.2


class Own(NamedTuple):
    """gbest is the best point ever evaluated, which need not be a pbest."""

    learning_probabilities: Floats
    explorers: Ints  # how many particles learn by dimension
    gbest_stalls: Ints  # one count
    improved: Bools
    teacher: Floats  # gbest as it was before a round of lessons
    lesson_value: Floats  # one value: that of the exemplar being built
    sources: Ints
    neighbours: Ints
    degrees: Ints
    scratch: Floats


Lesson = tuple[Floats, Floats, Floats]  # an exemplar, its teacher, and a cell for its value


@helper
def try_coordinate(run: RivalRun, lesson: Lesson, j: int, point: Floats) -> bool:
    exemplar, teacher, _ = lesson
    copy(exemplar, point)
    point[j] = teacher[j]
    return exemplar[j] != teacher[j]


@helper
def keep_coordinate(
    run: RivalRun, lesson: Lesson, j: int, point: Floats, evaluated: bool, value: float
) -> None:
    exemplar, _, lowest = lesson
    if better(value, lowest[0]):
        exemplar[j], lowest[0] = point[j], value


@helper
def best_nearby(run: RivalRun, own: Own, i: int) -> int:
    swarm = run.swarm
    links = topology.Links(own.neighbours, own.degrees)
    topology.link_neighbours(swarm.positions, own.neighbours.shape[1], own.scratch, links)
    best = own.neighbours[i, 1]
    for k in own.neighbours[i, 2:]:
        best = k if better(swarm.pbest_values[k], swarm.pbest_values[best]) else best
    return best


@helper
def learn_by_dimension(f: Evaluator, run: RivalRun, own: Own, i: int) -> None:
    swarm, exemplar = run.swarm, run.swarm.exemplars[i]
    copy(swarm.pbest_positions[i], exemplar)
    own.lesson_value[0] = swarm.pbest_values[i]
    teacher = own.teacher
    if same(exemplar, teacher):
        teacher = swarm.pbest_positions[best_nearby(run, own, i)]
    lesson = exemplar, teacher, own.lesson_value
    in_turn(f, run, lesson, len(exemplar), try_coordinate, keep_coordinate)
    if same(exemplar, swarm.pbest_positions[i]):
        r1, r2 = uniform_pair(seed_for(run, FOR_CHOOSING, i), 0)
        j = int(r1 * len(exemplar))
        low, high = flight.extent(swarm.positions, j)
        exemplar[j] = r2 * (low + high) - exemplar[j]


@helper
def renew_exemplars(f: Evaluator, run: RivalRun, own: Own) -> None:
    swarm, first = run.swarm, own.explorers[0]
    copy(run.best[:-1], own.teacher)
    for i in range(first):
        if starting(run) or own.improved[i]:
            learn_by_dimension(f, run, own, i)
    pool, seed = swarm.pbest_values[first:], seed_for(run, FOR_EXEMPLARS, 0)
    for q in range(len(pool)):
        if starting(run) or swarm.stalls[first + q] >= PATIENCE:
            exemplars.draw_sources(pool, q, own.learning_probabilities[q], seed, own.sources)
            exemplar = swarm.exemplars[first + q]
            exemplars.assemble(swarm.pbest_positions[first:], own.sources, exemplar)
            swarm.stalls[first + q] = 0


@helper
def fly(f: Evaluator, run: RivalRun, own: Own) -> None:
    swarm, size = run.swarm, 0
    w, c3 = scheduled(run, 0.9, 0.4), scheduled(run, 0.5, 2.5)
    for i in range(len(own.improved)):
        targets, point = (swarm.exemplars[i], run.best[:-1]), run.points[size]
        weights = w, C, c3 if i < own.explorers[0] else 0.0
        flight.steer(run, i, swarm.velocities[i], targets, weights, point)
        swarm.batch[size], own.improved[i] = i, False
        size += particles.keep_inside(run.rules, point, run.steps[i])
        flight.land(run, i, point)
    for place in range(evaluate_points(f, run, size)):
        i = swarm.batch[place]
        own.improved[i] = flight.update_bests(swarm, i, run.values[place])
        swarm.stalls[i] = 0 if own.improved[i] else swarm.stalls[i] + 1


@helper
def mutate_gbest(f: Evaluator, run: RivalRun, sigma: float) -> None:
    rules, point, seed = run.rules, run.candidate, seed_for(run, FOR_MUTATING, 0)
    copy(run.best[:-1], point)
    j = int(uniform(seed, 0) * len(point))
    point[j] += (rules.high[j] - rules.low[j]) * sigma * sigma * normal_pair(seed, 1)[0]
    flight.redraw_strays(rules, point, 0.5, seed_for(run, FOR_BOUNDS, 0))
    evaluate(f, run, point)


class TSLPSO(Rival[Divided]):
    def blank(self, n: int, dimension: int) -> Own:
        q = np.arange(1, n - self.options.explorers + 1)
        return Own(
            # As in the authors' code, where the misplaced "- 1" keeps it near 0.05.
            learning_probabilities=0.05 + 0.45 * np.expm1(10 * q / n - 1) / math.expm1(10),
            explorers=np.array([self.options.explorers], np.int64),
            gbest_stalls=np.zeros(1, np.int64),
            improved=np.zeros(n, np.bool_),
            teacher=np.zeros(dimension),
            lesson_value=np.zeros(1),
            sources=np.zeros(dimension, np.int64),
            neighbours=np.zeros((n, 1 + max(1, int(NEIGHBOUR_SHARE * n))), np.int64),
            degrees=np.zeros(n, np.int64),
            scratch=topology.neighbour_scratch(n, dimension),
        )

    def reevaluate(self, evaluate: Evaluate) -> None:
        gbest = self.best[0][None].copy()
        super().reevaluate(evaluate)
        self._offer(gbest, self.counted(evaluate, gbest))

    @staticmethod
    @kernel
    def iterate(f: Evaluator, run: RivalRun, own: Own) -> None:
        while may_go_on(run):
            if starting(run):
                flight.start(f, run)
            else:
                before, sigma = run.best[-1], scheduled(run, 1.0, 0.1)
                fly(f, run, own)
                if not better(run.best[-1], before) and own.gbest_stalls[0] + 1 >= PATIENCE:
                    mutate_gbest(f, run, sigma)
                own.gbest_stalls[0] = 0 if better(run.best[-1], before) else own.gbest_stalls[0] + 1
            renew_exemplars(f, run, own)
            end_iteration(run)


METHOD = Method("TSLPSO", TSLPSO, Divided)
