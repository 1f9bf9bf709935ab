"""How any swarm's particles start, are pulled, and are kept in the box."""

import numpy as np

from spade_core.base.arrays import Floats, Real
from spade_core.base.compiled.draws import uniform_pair
from spade_core.base.compiled.jit import helper
from spade_core.optimisers.contract.options import Rules
from spade_core.optimisers.contract.population import REFLECT, SKIP
from spade_core.optimisers.contract.state import State


@helper
def clamp(value: float, low: float, high: float) -> float:
    # In two steps, each of which is one instruction and no branch.
    value = high if value > high else value
    return low if value < low else value


@helper
def anywhere(rules: Rules, j: int, r: float) -> float:
    """The value of coordinate j that the uniform number r picks."""
    return rules.low[j] + r * (rules.high[j] - rules.low[j])


@helper
def scatter(rules: Rules, state: State, seed: np.uint64) -> None:
    n, dimension = state.positions.shape
    for i in range(n):
        for j in range(dimension):
            r1, r2 = uniform_pair(seed, i * dimension + j)
            x = rules.starts[i, j] if i < len(rules.starts) else anywhere(rules, j, r1)
            state.positions[i, j] = state.pbest_positions[i, j] = x
            state.velocities[i, j] = (2.0 * r2 - 1.0) * rules.speed_limit[j]


@helper
def pulls(
    x: Real, v: Real, exemplar: Real, sbest: Real, w: float, c1_r1: Real, c2_r2: Real
) -> tuple[Real, Real, Real]:
    """The terms of Eq. 22 in one coordinate. Their sum is the new velocity."""
    return w * v, c1_r1 * (exemplar - x), c2_r2 * (sbest - x)


@helper
def velocity(terms: tuple[float, float, float], limit: float) -> float:
    return clamp(terms[0] + terms[1] + terms[2], -limit, limit)


@helper
def inside(rules: Rules, x: Floats) -> bool:
    strays = 0
    for j in range(len(x)):
        strays += (x[j] < rules.low[j]) | (x[j] > rules.high[j])
    return strays == 0


@helper
def rebound(rules: Rules, x: Floats, v: Floats) -> None:
    """Put each stray coordinate on its wall, heading back at half its speed.

    One that kept its speed would press on, and a swarm that has met at a wall never leaves it.
    """
    for j in range(len(x)):
        wall = clamp(x[j], rules.low[j], rules.high[j])
        if wall != x[j]:
            x[j] = wall
            v[j] *= -0.5


@helper
def reflect(rules: Rules, x: Floats, v: Floats) -> None:
    for j in range(len(x)):
        wall = clamp(x[j], rules.low[j], rules.high[j])
        if wall != x[j]:
            x[j] = clamp(2.0 * wall - x[j], rules.low[j], rules.high[j])
            v[j] *= -1.0


@helper
def keep_inside(rules: Rules, x: Floats, v: Floats) -> bool:
    """Apply the boundary rule to a particle, and say whether it is now in the box."""
    if inside(rules, x):
        return True
    if rules.boundary == SKIP:
        return False
    if rules.boundary == REFLECT:
        reflect(rules, x, v)
    else:
        rebound(rules, x, v)
    return True
