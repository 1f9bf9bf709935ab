"""The arrays that one iteration hands to the next."""

from typing import NamedTuple

import numpy as np

from spade_core.base.arrays import Floats, Ints
from spade_core.base.compiled.jit import helper
from spade_core.optimisers.contract.ranking import better

# Entries of `State.counts`. ITERATION is the last finished one, so -1 until the start is evaluated.
ITERATION, NFEV, BATCH_SIZE, LEADER = range(4)
# What random numbers are drawn for.
FOR_MOVING, FOR_EXEMPLARS, FOR_EXPERTS, FOR_BOUNDS, FOR_MUTATING, FOR_CHOOSING = range(6)


class State(NamedTuple):
    """A swarm between two iterations. With the rules, it decides the rest of the run."""

    positions: Floats
    velocities: Floats
    pbest_positions: Floats
    pbest_values: Floats
    exemplars: Floats
    stalls: Ints
    order: Ints  # the particles by pbest value, best first
    batch: Ints  # its first BATCH_SIZE entries are the particles to evaluate
    counts: Ints
    rewards: Ints  # each particle's reward links, then -1

    @classmethod
    def blank(cls, n: int, dimension: int, rewards: int = 0) -> "State":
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
            rewards=np.full((n, rewards), -1, np.int64),
        )

    def copy(self) -> "State":
        return State._make(array.copy() for array in self)


@helper
def copy(source: np.ndarray, destination: np.ndarray) -> None:
    """Assigning to a slice would need numba's runtime."""
    for j in range(len(source)):
        destination[j] = source[j]


@helper
def same(a: Floats, b: Floats) -> bool:
    differences = 0
    for j in range(len(a)):
        differences += a[j] != b[j]
    return differences == 0


@helper
def remember(state: State, i: int, point: Floats, value: float, ties: bool = False) -> bool:
    """Make the point i's pbest if it is better, or with `ties` no worse. Says if it was better."""
    improved = better(value, state.pbest_values[i])
    if improved or (ties and not better(state.pbest_values[i], value)):
        state.pbest_values[i] = value
        copy(point, state.pbest_positions[i])
    return improved
