"""The stages of `auto` that evolve a population: CMA-ES and L-SHADE."""

import math

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.optimisers.auto.workspace import Workspace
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


def cma_es(space: Workspace, until: float) -> None:
    """Search from afar, with as many points as the budget lets converge, to smooth out bumps."""
    space.stage = "CMA-ES"
    size = min(space.budget / len(space.free) / GENERATIONS, LARGEST_CMA)
    # Where the box is far larger than the best point, most of it is not worth a start.
    dwarfed = (space.units(space.best.x) < space.widths / 100).any()
    origin = space.best.x if dwarfed else space.uniform(3).mean(axis=0)
    _evolve(space, origin, WIDE_STEP, int(size), until)


def refine(space: Workspace) -> None:
    """Search around the best point, with no gradient, and so also where a descent is stuck."""
    if len(space.free) > 1:
        return _evolve(space, space.best.x, FINE_STEP, 0, math.inf)
    steps = 10 ** space.rng.uniform(-16, 0, (20, 1)) * space.rng.choice([-1, 1], (20, 1))
    space.evaluate(space.moved(space.best.x, space.free, steps))
    return None


def _evolve(space: Workspace, origin: Floats, step: float, size: int, until: float) -> None:
    count, to_beat = len(space.free), space.best.value
    size = max(size, 4 + int(3 * math.log(count)))
    settings = {"popsize": size, "maxstd": LONGEST_STEP, "CMA_diagonal": count > MOST_COUPLED}
    strategy, best, settled = Strategy(count, step, space.rng, **settings), math.inf, 0
    while space.progress < until and settled < SETTLED_GENERATIONS:
        values = space.evaluate(_folded(space, space.moved(origin, space.free, strategy.ask())))
        strategy.tell(values)
        first, upper = np.sort(values)[[0, 3 * size // 4]]
        best = min(best, first)
        lag = best - to_beat if best < domain.INFEASIBLE else 0
        alike = upper == first or upper - first <= max(OF_VALUE * abs(first), OF_LAG * lag)
        settled = settled + 1 if alike else 0
        if strategy.longest_step < SHORTEST_STEP:
            return


def _folded(space: Workspace, positions: Floats) -> Floats:
    """The positions, mirrored at the walls, so that there is no plain outside to get lost on."""
    along = (positions - space.low) % (2 * space.widths)
    mirrored = space.low + np.minimum(along, 2 * space.widths - along)
    return np.where((positions < space.low) | (positions > space.high), mirrored, positions)


def l_shade(space: Workspace, until: float) -> None:
    """Run L-SHADE at the pace of the whole run, so that it closes in whichever limit binds."""
    space.stage, began = "L-SHADE", space.progress
    affordable = (until - began) * space.budget / 30
    size = min(MEMBERS_PER_VARIABLE * len(space.free), LARGEST_SHADE, affordable)
    options = {"swarm_size": max(int(size), MIN_SWARM_SIZE), "max_evals": MAX_EVALS}
    engine = L_SHADE.start(np.c_[space.low, space.high], space.rng, options)
    while space.progress < until:
        values = engine.step(space.evaluate)
        engine.pace((space.progress - began) / (until - began))
        if np.ptp(values) <= OF_VALUE * abs(engine.best[1]):
            return
