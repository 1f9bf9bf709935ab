"""How particles start and move (Eqs. 2, 4 and 22)."""

import numpy as np

from spade_core.arrays import Floats, Real
from spade_core.compiled.draws import uniform_pair
from spade_core.compiled.jit import helper
from spade_core.search.clock import between
from spade_core.search.state import LEADER, State
from spade_core.swarm.options import REFLECT, SKIP, Rules


@helper
def coefficients(t: int, horizon: int) -> tuple[float, float, float, float]:
    """w, the explorers' c, and the exploiters' c1 and c2."""
    return (
        between(0.99, 0.2, t, horizon),
        between(3.0, 1.5, t, horizon),
        between(2.5, 0.5, t, horizon),
        between(0.5, 2.5, t, horizon),
    )


@helper
def clamp(value: float, low: float, high: float) -> float:
    return low if value < low else high if value > high else value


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
def move(rules: Rules, state: State, t: int, seed: np.uint64, terms: Floats) -> None:
    """Eq. 22 for every particle; an explorer's Eq. 4 is the same with no pull to sbest.

    Unless `terms` is empty, it receives the three terms of each velocity, before the speed limit.
    """
    x, v, exemplars = state.positions, state.velocities, state.exemplars
    n, dimension = x.shape
    sbest = state.pbest_positions[state.counts[LEADER]]
    w, c, c1, c2 = coefficients(t, rules.horizon)
    for i in range(n):
        to_exemplar, to_sbest = (c, 0.0) if i < rules.explorers else (c1, c2)
        for j in range(dimension):
            r1, r2 = uniform_pair(seed, i * dimension + j)
            inertia, learning, following = pulls(
                x[i, j], v[i, j], exemplars[i, j], sbest[j], w, to_exemplar * r1, to_sbest * r2
            )
            if len(terms):
                terms[0, i, j], terms[1, i, j], terms[2, i, j] = inertia, learning, following
            v[i, j] = velocity((inertia, learning, following), rules.speed_limit[j])
            x[i, j] += v[i, j]  # Eq. 2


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
