"""Diversity (Eqs. 23 and 24): a group's mean distance to its own centre."""

import math

from spade_core.base.arrays import Floats
from spade_core.base.compiled.jit import helper, kernel


@helper
def diversity(positions: Floats, centre: Floats) -> float:
    n, dimension = positions.shape
    for j in range(dimension):
        centre[j] = 0.0
    for i in range(n):
        for j in range(dimension):
            centre[j] += positions[i, j]
    for j in range(dimension):
        centre[j] /= n
    total = 0.0
    for i in range(n):
        squared = 0.0
        for j in range(dimension):
            squared += (positions[i, j] - centre[j]) * (positions[i, j] - centre[j])
        total += math.sqrt(squared)
    return total / n


@kernel
def diversities(positions: Floats, explorers: int, scratch: Floats) -> tuple[float, float, float]:
    """The diversity of all particles, of the explorers and of the exploiters."""
    return (
        diversity(positions, scratch),
        diversity(positions[:explorers], scratch),
        diversity(positions[explorers:], scratch),
    )
