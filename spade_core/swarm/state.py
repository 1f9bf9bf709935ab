"""The arrays that one iteration hands to the next."""

from typing import NamedTuple

import numpy as np

from spade_core.arrays import Floats, Ints

# Entries of `State.counts`. ITERATION is the last finished one, so -1 until the start is evaluated.
ITERATION, NFEV, BATCH_SIZE, LEADER = range(4)
# What random numbers are drawn for.
FOR_MOVING, FOR_EXEMPLARS, FOR_EXPERTS = range(3)


class State(NamedTuple):
    """With the rules, this decides the rest of a run."""

    positions: Floats
    velocities: Floats
    pbest_positions: Floats
    pbest_values: Floats
    exemplars: Floats
    stalls: Ints
    order: Ints  # the particles by pbest value, best first
    batch: Ints  # its first BATCH_SIZE entries are the particles to evaluate
    counts: Ints

    @classmethod
    def blank(cls, n: int, dimension: int) -> "State":
        return cls(
            positions=np.zeros((n, dimension)),
            velocities=np.zeros((n, dimension)),
            pbest_positions=np.zeros((n, dimension)),
            pbest_values=np.full(n, np.nan),
            exemplars=np.zeros((n, dimension)),
            stalls=np.zeros(n, np.int64),
            order=np.arange(n, dtype=np.int64),
            batch=np.zeros(n, np.int64),
            counts=np.array([-1, 0, 0, 0], np.int64),
        )

    def copy(self) -> "State":
        return State._make(array.copy() for array in self)
