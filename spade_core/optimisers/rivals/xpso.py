"""XPSO (Xia and others, 2020): three pulls with adaptive weights, and far particles forget."""

import math
from typing import NamedTuple

import numpy as np

from spade_core.base.arrays import Floats, Ints
from spade_core.base.compiled.draws import bits, cauchy, normal_pair, shuffle, uniform
from spade_core.base.compiled.evaluators import Evaluator
from spade_core.base.compiled.jit import helper, kernel
from spade_core.optimisers.contract import particles
from spade_core.optimisers.contract.method import Method
from spade_core.optimisers.contract.population import Flying
from spade_core.optimisers.contract.ranking import better, rank_particles
from spade_core.optimisers.contract.state import (
    FOR_BOUNDS,
    FOR_CHOOSING,
    FOR_EXEMPLARS,
    FOR_MUTATING,
)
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

ETA, PATIENCE, ELITE_SHARE, FIRST_MEAN, MOST_WEIGHT = 0.2, 5, 0.5, 1.35, 2.05


class Own(NamedTuple):
    ring: Ints
    places: Ints  # each particle's, on the ring
    means: Floats
    weights: Floats  # (n, 3): of the pulls to pbest, to the better neighbour and to gbest
    forgetting: Floats  # (n, 2, D): the noise on the last two
    gbest_stalls: Ints  # one count
    # Scratch.
    blur: Floats  # that noise in this iteration, as factors
    distances: Floats
    nearest: Ints
    ranks: Ints
    rows: Floats  # (3, D)


@helper
def adapt(run: RivalRun, own: Own) -> None:
    """Move the mean weights towards the elite's, and deal the ring afresh."""
    swarm = run.swarm
    rank_particles(swarm.pbest_values, swarm.order, own.ranks)
    elite = swarm.order[: int(ELITE_SHARE * len(own.ring))]
    for pull in range(3):
        total = 0.0
        for i in elite:
            total += own.weights[i, pull]
        own.means[pull] += ETA * (total / len(elite) - own.means[pull])
    shuffle(own.ring, seed_for(run, FOR_CHOOSING, len(own.ring)))
    for place in range(len(own.ring)):
        own.places[own.ring[place]] = place


@helper
def draw_weights(run: RivalRun, own: Own) -> None:
    for i in range(len(own.ring)):
        for pull in range(3):
            weight = own.means[pull] + 0.1 * cauchy(seed_for(run, FOR_CHOOSING, i), pull)
            own.weights[i, pull] = particles.clamp(weight, 0.0, MOST_WEIGHT)


@helper
def draw_forgetting(run: RivalRun, own: Own) -> None:
    swarm, g, widths = run.swarm, run.best, own.rows[0]
    n, dimension = swarm.positions.shape
    elite = int(ELITE_SHARE * n)
    for j in range(dimension):
        low, high = flight.extent(swarm.positions, j)
        widths[j] = high - low
    for i in range(n):
        own.distances[i] = 0.0
        for j in range(dimension):
            gap = swarm.pbest_positions[i, j] - g[j]
            own.distances[i] += gap * gap
    rank_particles(own.distances, own.nearest, own.ranks)
    for i in range(n):
        rank = own.ranks[i] + 1
        count = int(dimension * (0.3 + 0.3 * (rank - elite) / (n - elite))) if rank > elite else 0
        strength = 0.01 * math.log(rank) / (2 * n)
        for pull in range(2):
            # Selection sampling picks exactly `count` coordinates.
            left, seed = count, bits(seed_for(run, FOR_EXEMPLARS, i), pull)
            for j in range(dimension):
                picked = left > 0 and uniform(seed, j) * (dimension - j) < left
                own.forgetting[i, pull, j] = strength * widths[j] * picked
                left -= picked


@helper
def draw_blur(run: RivalRun, own: Own) -> None:
    for i in range(len(own.ring)):
        noise = seed_for(run, FOR_MUTATING, i)
        for j in range(own.blur.shape[2]):
            a, b = own.forgetting[i, 0, j], own.forgetting[i, 1, j]
            z1, z2 = normal_pair(noise, j) if a or b else (0.0, 0.0)
            own.blur[i, 0, j], own.blur[i, 1, j] = 1.0 + a * z1, 1.0 + b * z2


@helper
def better_neighbour(run: RivalRun, own: Own, i: int) -> int:
    place, values = own.places[i], run.swarm.pbest_values
    left, right = own.ring[place - 1], own.ring[(place + 1) % len(own.ring)]
    return right if better(values[right], values[left]) else left


@helper
def propose(run: RivalRun, now: tuple[Own, float], i: int, point: Floats) -> bool:
    swarm, (own, w) = run.swarm, now
    x, v, p = swarm.positions[i], swarm.velocities[i], swarm.pbest_positions[i]
    q, g = swarm.pbest_positions[better_neighbour(run, own, i)], run.best
    drift, seen_q, seen_g = own.rows[0], own.rows[1], own.rows[2]
    noise, bounding = seed_for(run, FOR_MUTATING, i), seed_for(run, FOR_BOUNDS, i)
    # `steer` takes two pulls, so the one to pbest joins the inertia.
    for j in range(len(x)):
        weight = own.weights[i, 0] * uniform(noise, len(x) + j)
        inertia, to_pbest, _ = particles.pulls(x[j], v[j], p[j], x[j], w, weight, 0.0)
        drift[j] = inertia + to_pbest
    for j in range(len(x)):
        seen_q[j], seen_g[j] = q[j] * own.blur[i, 0, j], g[j] * own.blur[i, 1, j]
    weights = 1.0, own.weights[i, 1], own.weights[i, 2]
    flight.steer(run, i, drift, (seen_q, seen_g), weights, point)
    share = 1.0 if uniform(bounding, len(x)) < 0.5 else 0.1
    flight.redraw_strays(run.rules, point, share, bounding)
    return True


@helper
def accept(run: RivalRun, _: object, i: int, point: Floats, evaluated: bool, value: float) -> None:
    flight.land(run, i, point)
    flight.update_bests(run.swarm, i, value, True)


class XPSO(Rival[Flying]):
    def blank(self, n: int, dimension: int) -> Own:
        return Own(
            ring=np.arange(n, dtype=np.int64),
            places=np.arange(n, dtype=np.int64),
            means=np.full(3, FIRST_MEAN),
            weights=np.zeros((n, 3)),
            forgetting=np.zeros((n, 2, dimension)),
            gbest_stalls=np.zeros(1, np.int64),
            blur=np.zeros((n, 2, dimension)),
            distances=np.zeros(n),
            nearest=np.arange(n, dtype=np.int64),
            ranks=np.zeros(n, np.int64),
            rows=np.zeros((3, dimension)),
        )

    @staticmethod
    @kernel
    def iterate(f: Evaluator, run: RivalRun, own: Own) -> None:
        while may_go_on(run):
            before = run.best[-1]
            if starting(run):
                flight.start(f, run)
            else:
                draw_blur(run, own)
                in_turn(f, run, (own, scheduled(run, 0.9, 0.4)), len(own.ring), propose, accept)
            own.gbest_stalls[0] = 0 if better(run.best[-1], before) else own.gbest_stalls[0] + 1
            stalled = own.gbest_stalls[0] >= PATIENCE
            if stalled:
                adapt(run, own)
            if stalled or starting(run):
                draw_weights(run, own)
                draw_forgetting(run, own)
                own.gbest_stalls[0] = 0
            end_iteration(run)


METHOD = Method("XPSO", XPSO, Flying)
