"""How SpadePSO's particles move (Eqs. 2, 4 and 22)."""

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.base.compiled.draws import after, uniform_pair
from spade_core.base.compiled.hints import keep_rolled
from spade_core.base.compiled.jit import helper
from spade_core.optimisers.contract.clock import between
from spade_core.optimisers.contract.options import Rules
from spade_core.optimisers.contract.particles import pulls, velocity
from spade_core.optimisers.contract.state import LEADER, State

Triple = tuple[float, float, float]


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
def pulls_on(
    state: State, i: int, j: int, sbest: Floats, weights: Triple, seed: np.uint64
) -> Triple:
    """The terms of particle i's new velocity in coordinate j, by the seed's first two numbers."""
    x, v, exemplar = state.positions[i, j], state.velocities[i, j], state.exemplars[i, j]
    (w, c1, c2), (r1, r2) = weights, uniform_pair(seed, 0)
    return pulls(x, v, exemplar, sbest[j], w, c1 * r1, c2 * r2)


@helper
def move(rules: Rules, state: State, t: int, seed: np.uint64, terms: Floats) -> None:
    """Eq. 22 for every particle; an explorer's Eq. 4 is the same with no pull to sbest.

    Unless `terms` is empty, it receives the three terms of each velocity, before the speed limit.
    """
    x, v = state.positions, state.velocities
    n, dimension = x.shape
    sbest = state.pbest_positions[state.counts[LEADER]]
    w, c, c1, c2 = coefficients(t, rules.horizon)
    for i in range(n):
        weights = (w, c, 0.0) if i < rules.own.explorers else (w, c1, c2)
        # In a loop of their own, as these stores would keep the next from being vectorised.
        for j in range(dimension if len(terms) else 0):
            keep_rolled()
            three = pulls_on(state, i, j, sbest, weights, after(seed, j))
            terms[0, i, j], terms[1, i, j], terms[2, i, j] = three
        for j in range(dimension):
            v[i, j] = velocity(pulls_on(state, i, j, sbest, weights, seed), rules.speed_limit[j])
            x[i, j] += v[i, j]  # Eq. 2
            seed = after(seed, 1)
