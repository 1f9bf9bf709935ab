"""L-SHADE (Tanabe and Fukunaga, 2014): differential evolution that learns its rates and shrinks."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from spade_core.base.arrays import Floats, Ints
from spade_core.base.compiled.draws import another, cauchy, normal_pair, uniform, uniform_pair
from spade_core.base.compiled.evaluators import Evaluator
from spade_core.base.compiled.jit import helper, kernel
from spade_core.optimisers.contract.clock import reduced_size, spent
from spade_core.optimisers.contract.method import Method
from spade_core.optimisers.contract.particles import clamp
from spade_core.optimisers.contract.ranking import better, rank_particles
from spade_core.optimisers.contract.state import (
    BATCH_SIZE,
    FOR_CHOOSING,
    FOR_EXEMPLARS,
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
    evaluate_points,
    may_go_on,
    seed_for,
    starting,
)
from spade_core.optimisers.rivals.shrinking import Shrinking, first_size

MEMBERS_PER_VARIABLE, ARCHIVE_RATE, BEST_SHARE, SLOTS = 18, 2.6, 0.11, 6
# A slot whose successes all had CR = 0 gives 0 until it is next written.
TERMINAL = -1.0
# A gain from or to a value that is not finite counts as this, which sums cannot overflow.
MOST_GAIN = 1e300
# Columns of `Own.memory` and `Own.rates`, and entries of `Own.counts`.
F, CR = range(2)
ARCHIVED, ROOM, SLOT, LAST_SIZE = range(4)


class Own(NamedTuple):
    """The members are the swarm's first BATCH_SIZE pbests."""

    memory: Floats
    rates: Floats  # each member's, in this generation
    archive: Floats
    ranks: Ints
    counts: Ints


@helper
def draw_rates(own: Own, i: int, seed: np.uint64) -> None:
    slot = own.memory[int(uniform(seed, 0) * SLOTS)]
    crossover = clamp(slot[CR] + 0.1 * normal_pair(seed, 1)[0], 0.0, 1.0)
    scale, draw = 0.0, 2
    while scale <= 0.0:
        scale, draw = slot[F] + 0.1 * cauchy(seed, draw), draw + 1
    own.rates[i, F], own.rates[i, CR] = min(scale, 1.0), 0.0 if slot[CR] == TERMINAL else crossover


@helper
def make_trial(run: RivalRun, own: Own, i: int, n: int) -> None:
    """current-to-pbest/1 with an archive, then binomial crossover."""
    members, trial, seed = run.swarm.pbest_positions, run.points[i], seed_for(run, FOR_CHOOSING, i)
    r1, r2 = uniform_pair(seed, 0)
    x, top = members[i], members[run.swarm.order[int(r1 * max(2, int(BEST_SHARE * n + 0.5)))]]
    a = b = another(r2, n, i)
    draw = 2
    while b == a:
        b, draw = another(uniform(seed, draw), n + own.counts[ARCHIVED], i), draw + 1
    y = members[b] if b < n else own.archive[b - n]
    scale, crossover = own.rates[i, F], own.rates[i, CR]
    forced, coins = int(uniform(seed, 1) * len(x)), seed_for(run, FOR_MOVING, i)
    for j in range(len(x)):
        mutant = x[j] + scale * (top[j] - x[j]) + scale * (members[a, j] - y[j])
        wall = clamp(mutant, run.rules.low[j], run.rules.high[j])
        mutant = mutant if wall == mutant else (wall + x[j]) / 2
        trial[j] = mutant if (uniform(coins, j) < crossover) | (j == forced) else x[j]


@helper
def archive(own: Own, parent: Floats, r: float) -> None:
    place = own.counts[ARCHIVED]
    if place < own.counts[ROOM]:
        own.counts[ARCHIVED] += 1
    else:
        place = int(r * place)
    copy(parent, own.archive[place])


@helper
def select(run: RivalRun, own: Own, evaluated: int) -> None:
    """Keep the trials that are no worse, and note the rates of those that are better."""
    swarm, seed = run.swarm, seed_for(run, FOR_EXEMPLARS, 0)
    f1 = f2 = cr1 = cr2 = 0.0
    for i in range(evaluated):
        if better(run.values[i], swarm.pbest_values[i]):
            archive(own, swarm.pbest_positions[i], uniform(seed, i))
            gain = swarm.pbest_values[i] - run.values[i]
            gain = gain if gain < MOST_GAIN else MOST_GAIN
            scale, crossover = own.rates[i, F], own.rates[i, CR]
            f1, f2 = f1 + gain * scale, f2 + gain * scale * scale
            cr1, cr2 = cr1 + gain * crossover, cr2 + gain * crossover * crossover
        remember(swarm, i, run.points[i], run.values[i], True)
    if f1 > 0.0:
        slot = own.memory[own.counts[SLOT]]
        slot[F], slot[CR] = f2 / f1, cr2 / cr1 if cr1 > 0.0 else TERMINAL
        own.counts[SLOT] = (own.counts[SLOT] + 1) % SLOTS


@helper
def shrink(run: RivalRun, own: Own) -> None:
    """Rank the members, and drop the worst. The last member takes each one's place."""
    swarm, n = run.swarm, run.swarm.counts[BATCH_SIZE]
    rank_particles(swarm.pbest_values, swarm.order[:n], own.ranks)
    used, budget = spent(run.rules, swarm.counts), run.rules.max_evals
    size = reduced_size(len(own.ranks), own.counts[LAST_SIZE], used, budget)
    for last in range(n - 1, size - 1, -1):
        worst, rank = swarm.order[last], own.ranks[last]
        copy(swarm.pbest_positions[last], swarm.pbest_positions[worst])
        swarm.pbest_values[worst] = swarm.pbest_values[last]
        swarm.order[rank], own.ranks[worst] = worst, rank
    if size < n:
        swarm.counts[BATCH_SIZE], own.counts[ROOM] = size, int(ARCHIVE_RATE * size)
        own.counts[ARCHIVED] = min(own.counts[ARCHIVED], own.counts[ROOM])


@dataclass(frozen=True, kw_only=True)
class Options(Shrinking):
    swarm_size: int = first_size(MEMBERS_PER_VARIABLE)


class LSHADE(Rival[Options]):
    flies = False

    def blank(self, n: int, dimension: int) -> Own:
        room = round(ARCHIVE_RATE * n)
        return Own(
            memory=np.full((SLOTS, 2), 0.5),
            rates=np.zeros((n, 2)),
            archive=np.zeros((room, dimension)),
            ranks=np.zeros(n, np.int64),
            counts=np.array([0, room, 0, self.options.final_size], np.int64),
        )

    @staticmethod
    @kernel
    def iterate(f: Evaluator, run: RivalRun, own: Own) -> None:
        while may_go_on(run):
            n = run.swarm.counts[BATCH_SIZE]
            if starting(run):
                flight.start(f, run)
                rank_particles(run.swarm.pbest_values, run.swarm.order, own.ranks)
            else:
                for i in range(n):
                    draw_rates(own, i, seed_for(run, FOR_MUTATING, i))
                    make_trial(run, own, i, n)
                select(run, own, evaluate_points(f, run, n))
                shrink(run, own)
            end_iteration(run)


METHOD = Method("L-SHADE", LSHADE, Options, parallel=True, dynamic=False)
