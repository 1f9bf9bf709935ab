"""How SpadePSO's particles move (Eqs. 2, 4 and 22)."""

import numpy as np

from spade_core.arrays import Floats
from spade_core.compiled.draws import uniform_pair
from spade_core.compiled.jit import helper
from spade_core.search.clock import between
from spade_core.search.options import Rules
from spade_core.search.particles import pulls, velocity
from spade_core.search.state import LEADER, State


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
def move(rules: Rules, state: State, t: int, seed: np.uint64, terms: Floats) -> None:
    """Eq. 22 for every particle; an explorer's Eq. 4 is the same with no pull to sbest.

    Unless `terms` is empty, it receives the three terms of each velocity, before the speed limit.
    """
    x, v, exemplars = state.positions, state.velocities, state.exemplars
    n, dimension = x.shape
    sbest = state.pbest_positions[state.counts[LEADER]]
    w, c, c1, c2 = coefficients(t, rules.horizon)
    for i in range(n):
        to_exemplar, to_sbest = (c, 0.0) if i < rules.own.explorers else (c1, c2)
        for j in range(dimension):
            r1, r2 = uniform_pair(seed, i * dimension + j)
            inertia, learning, following = pulls(
                x[i, j], v[i, j], exemplars[i, j], sbest[j], w, to_exemplar * r1, to_sbest * r2
            )
            if len(terms):
                terms[0, i, j], terms[1, i, j], terms[2, i, j] = inertia, learning, following
            v[i, j] = velocity((inertia, learning, following), rules.speed_limit[j])
            x[i, j] += v[i, j]  # Eq. 2
