"""The stages of `auto` that evolve a population: CMA-ES and L-SHADE."""

import math

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.optimisers.auto.workspace import Ground
from spade_core.optimisers.contract import domain
from spade_core.optimisers.contract.options import MAX_EVALS
from spade_core.optimisers.contract.population import MIN_SWARM_SIZE
from spade_core.optimisers.rivals.cma_es import Strategy
from spade_core.optimisers.rivals.l_shade import MEMBERS_PER_VARIABLE
from spade_core.optimisers.rivals.l_shade import METHOD as L_SHADE

# As shares of each range.
WIDE_STEP, FINE_STEP, LONGEST_STEP, SHORTEST_STEP = 0.2, 1e-3, 0.5, 1e-15
# A population converges in about so many generations for each variable.
GENERATIONS = 40
LARGEST_CMA, LARGEST_SHADE = 150, 500
# Beyond so many variables, a full covariance matrix costs more than it teaches.
MOST_COUPLED = 100
# A run has settled when its values differ by this share of their size, or of what it lags by.
OF_VALUE, OF_LAG, SETTLED_GENERATIONS = 1e-13, 1e-3, 3


def cma_es(ground: Ground, until: float) -> None:
    """From afar, with as many points as the budget lets converge: they smooth out the bumps."""
    ground.stage = "CMA-ES"
    size = min(ground.budget / len(ground.free) / GENERATIONS, LARGEST_CMA)
    # Where the box is far larger than the best point, most of it is not worth a start.
    dwarfed = (ground.units(ground.best.x) < ground.widths / 100).any()
    origin = ground.best.x if dwarfed else ground.anywhere(3).mean(axis=0)
    _evolve(ground, origin, WIDE_STEP, int(size), until)


def refine(ground: Ground) -> None:
    """Around the best point. It needs no gradient, so it can go on where a descent is stuck."""
    if len(ground.free) > 1:
        return _evolve(ground, ground.best.x, FINE_STEP, 0, math.inf)
    steps = 10 ** ground.rng.uniform(-16, 0, (20, 1)) * ground.rng.choice([-1, 1], (20, 1))
    ground.evaluate(ground.moved(ground.best.x, ground.free, steps))
    return None


def _evolve(ground: Ground, origin: Floats, step: float, size: int, until: float) -> None:
    count, rival = len(ground.free), ground.best.value
    size = max(size, 4 + int(3 * math.log(count)))
    settings = {"popsize": size, "maxstd": LONGEST_STEP, "CMA_diagonal": count > MOST_COUPLED}
    strategy, best, settled = Strategy(count, step, ground.rng, **settings), math.inf, 0
    while ground.progress < until and settled < SETTLED_GENERATIONS:
        values = ground.evaluate(_folded(ground, ground.moved(origin, ground.free, strategy.ask())))
        strategy.tell(values)
        first, upper = np.sort(values)[[0, 3 * size // 4]]
        best = min(best, first)
        lag = best - rival if best < domain.INFEASIBLE else 0
        alike = upper == first or upper - first <= max(OF_VALUE * abs(first), OF_LAG * lag)
        settled = settled + 1 if alike else 0
        if strategy.longest_step < SHORTEST_STEP:
            return


def _folded(ground: Ground, positions: Floats) -> Floats:
    """The walls are mirrors, so that there is no plain outside the box to get lost on."""
    along = (positions - ground.low) % (2 * ground.widths)
    mirrored = ground.low + np.minimum(along, 2 * ground.widths - along)
    return np.where((positions < ground.low) | (positions > ground.high), mirrored, positions)


def l_shade(ground: Ground, until: float) -> None:
    """It is paced by the run's own progress, so that it closes in on time whichever limit binds."""
    ground.stage, began = "L-SHADE", ground.progress
    affordable = (until - began) * ground.budget / 30
    size = min(MEMBERS_PER_VARIABLE * len(ground.free), LARGEST_SHADE, affordable)
    options = {"swarm_size": max(int(size), MIN_SWARM_SIZE), "max_evals": MAX_EVALS}
    engine = L_SHADE.start(np.c_[ground.low, ground.high], ground.rng, options)
    while ground.progress < until:
        values = engine.step(ground.evaluate)
        engine.pace((ground.progress - began) / (until - began))
        if np.ptp(values) <= OF_VALUE * abs(engine.best[1]):
            return
