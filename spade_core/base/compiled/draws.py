"""Random numbers by address, from the SplitMix64 mixer (Steele, Lea and Flood, 2014).

A number is a pure function of the run's key, the iteration, its purpose and its index. So there is
no generator to save, loops vectorise, and two runs with one seed share their luck even when one of
them draws more: they part only where a setting changes a decision.
"""

import math

import numpy as np

from spade_core.base.arrays import Ints
from spade_core.base.compiled.jit import helper

GAMMA = np.uint64(0x9E3779B97F4A7C15)
PURPOSES = 16
# The last bit of this float is worth 2^-32.
CARRIER = 2.0**20
CARRIER_BITS = np.float64(CARRIER).view(np.uint64)


@helper
def after(seed: np.uint64, count: int) -> np.uint64:
    """The seed of the same numbers, without the first so many.

    A loop that steps its seed, and not its index, saves a multiplication that AVX2 is slow at.
    """
    return seed + np.uint64(count) * GAMMA


@helper
def bits(seed: np.uint64, index: int) -> np.uint64:
    z = after(seed, index)
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return z ^ (z >> np.uint64(31))


@helper
def stream(key: int, iteration: int, purpose: int) -> np.uint64:
    """The seed of the numbers that one iteration draws for one purpose."""
    return bits(np.uint64(key), iteration * PURPOSES + purpose)


@helper
def fraction(word: np.uint64) -> float:
    """A 32-bit word over 2^32, exactly. Only AVX-512 can convert several such words at once."""
    return np.uint64(word | CARRIER_BITS).view(np.float64) - CARRIER


@helper
def uniform_pair(seed: np.uint64, index: int) -> tuple[float, float]:
    """Two independent numbers in [0, 1), of 32 bits each."""
    z = bits(seed, index)
    return fraction(z >> np.uint64(32)), fraction(z & np.uint64(0xFFFFFFFF))


@helper
def uniform(seed: np.uint64, index: int) -> float:
    return uniform_pair(seed, index)[0]


@helper
def normal_pair(seed: np.uint64, index: int) -> tuple[float, float]:
    """Two independent standard normal numbers, by the method of Box and Muller."""
    r1, r2 = uniform_pair(seed, index)
    radius, angle = math.sqrt(-2.0 * math.log(1.0 - r1)), 2.0 * math.pi * r2
    return radius * math.cos(angle), radius * math.sin(angle)


@helper
def cauchy(seed: np.uint64, index: int) -> float:
    return math.tan(math.pi * (uniform(seed, index) - 0.5))


@helper
def another(r: float, count: int, i: int) -> int:
    """The index below `count`, other than i, that the uniform number r picks."""
    k = int(r * (count - 1))
    return k + (k >= i)


@helper
def shuffle(items: Ints, seed: np.uint64) -> None:
    for last in range(len(items) - 1, 0, -1):
        other = int(uniform(seed, last) * (last + 1))
        items[last], items[other] = items[other], items[last]
