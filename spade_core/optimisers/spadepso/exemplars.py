"""Comprehensive learning: an exemplar is assembled from pbests, one coordinate at a time."""

import numpy as np

from spade_core.base.arrays import Floats, Ints
from spade_core.base.compiled.draws import bits, uniform, uniform_pair
from spade_core.base.compiled.jit import helper
from spade_core.optimisers.contract.ranking import better

# A particle that has not improved for more iterations than this draws a new exemplar.
PATIENCE = 5


def learning_probabilities(n: int, highest: float = 0.25, steepness: float = 10) -> Floats:
    """Pc: how likely each particle is to borrow a coordinate."""
    return highest * np.expm1(np.linspace(0, steepness, n)) / np.expm1(steepness)


@helper
def tournament(values: Floats, seed: np.uint64, index: int, size: int = 2) -> int:
    """The best of so many, drawn with replacement."""
    winner = 0
    for draw in range(size):
        entrant = int(uniform_pair(seed, index + draw // 2)[draw % 2] * len(values))
        if draw == 0 or better(values[entrant], values[winner]):
            winner = entrant
    return winner


@helper
def draw_sources(values: Floats, i: int, pc: float, seed: np.uint64, sources: Ints) -> None:
    """Whose pbest gives each coordinate of i's exemplar, in a pool with these pbest values."""
    dimension = len(sources)
    coins, teachers = bits(seed, 2 * i), bits(seed, 2 * i + 1)
    borrowed = False
    for j in range(dimension):
        sources[j] = i
        if uniform(coins, j) < pc:
            sources[j], borrowed = tournament(values, teachers, j), True
    if not borrowed:
        forced = int(uniform(coins, dimension) * dimension)
        sources[forced] = tournament(values, teachers, forced)


@helper
def assemble(pbests: Floats, sources: Ints, exemplar: Floats) -> None:
    for j in range(len(exemplar)):
        exemplar[j] = pbests[sources[j], j]
