"""The random numbers that a run drew, looked up by the addresses that the kernels give them.

Each function takes arrays that broadcast together, of iterations t, particles i and coordinates j.
"""

from typing import Any

import numpy as np

from spade_core.base.arrays import Floats, Ints
from spade_core.base.compiled import draws
from spade_core.optimisers.contract.options import Rules
from spade_core.optimisers.contract.state import FOR_EXEMPLARS, FOR_EXPERTS, FOR_MOVING

# The kernels' helpers are typed for single numbers, and in Python they take arrays too.
_draws: Any = draws


def for_moves(rules: Rules, t: Ints, i: Ints, j: Ints) -> tuple[Floats, Floats]:
    """r1 and r2. At t = 0 they pick the place and the velocity."""
    return _draws.uniform_pair(_draws.stream(rules.key, t, FOR_MOVING), i * len(rules.low) + j)


def for_experts(rules: Rules, t: Ints, i: Ints, rank: Ints, n: int) -> Floats:
    """Particle i sees the expert of a rank, counted from 0, if this is below that rank's chance."""
    return _draws.uniform(_draws.stream(rules.key, t, FOR_EXPERTS), rank * n + i)


def for_exemplars(rules: Rules, t: Ints, i: Ints, j: Ints) -> tuple[Floats, Floats]:
    """The coin on borrowing a coordinate, and on a last axis the two that pick the lenders.

    The coin after the last coordinate's picks the one to borrow, if no coin says so.
    """
    seed = _draws.stream(rules.key, t, FOR_EXEMPLARS)
    coins, lenders = _draws.bits(seed, 2 * i), _draws.bits(seed, 2 * i + 1)
    return _draws.uniform(coins, j), np.stack(_draws.uniform_pair(lenders, j), axis=-1)
