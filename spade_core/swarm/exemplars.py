"""Comprehensive learning: an exemplar is assembled from pbests, one coordinate at a time."""

import numpy as np

from spade_core.arrays import Floats
from spade_core.compiled.draws import bits, uniform_pair
from spade_core.compiled.jit import helper
from spade_core.swarm.ranking import better
from spade_core.swarm.state import State

# A particle that has not improved for more iterations than this draws a new exemplar.
PATIENCE = 5


def learning_probabilities(n: int) -> Floats:
    """Pc: how likely each particle is to borrow a coordinate."""
    return 0.25 * np.expm1(np.linspace(0, 10, n)) / np.expm1(10)


@helper
def tournament(values: Floats, pool: int, seed: np.uint64, j: int) -> int:
    """The better of two of the first `pool` particles, drawn with replacement."""
    r1, r2 = uniform_pair(seed, j)
    a, b = int(r1 * pool), int(r2 * pool)
    return b if better(values[b], values[a]) else a


@helper
def draw_exemplar(state: State, i: int, pool: int, pc: float, seed: np.uint64) -> None:
    pbests, exemplar = state.pbest_positions, state.exemplars[i]
    dimension = len(exemplar)
    coins, teachers = bits(seed, 2 * i), bits(seed, 2 * i + 1)
    forced = int(uniform_pair(coins, dimension)[0] * dimension)
    borrowed = False
    for j in range(dimension):
        source = i
        if uniform_pair(coins, j)[0] < pc:
            source, borrowed = tournament(state.pbest_values, pool, teachers, j), True
        exemplar[j] = pbests[source, j]
    if not borrowed:
        exemplar[forced] = pbests[tournament(state.pbest_values, pool, teachers, forced), forced]
