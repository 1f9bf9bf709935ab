"""RDG3 (Sun, Li, Ernst and Omidvar, 2019): which variables interact, by recursive probing."""

import math
from collections.abc import Callable, Generator
from typing import NamedTuple, TypeVar

import numpy as np

from spade_core.base.arrays import Floats

# A set of interacting variables is closed at the first size. Lone ones go in chunks of the other.
EPSILON_N, EPSILON_S = 50, 100

Found = TypeVar("Found")
# Work that yields batches of points, and is sent their values.
Probing = Generator[Floats, Floats, Found]


class Grouping(NamedTuple):
    separable: list[int]
    sets: list[list[int]]

    def groups(self) -> list[list[int]]:
        """The groups to optimise one at a time. The `cma` package needs two variables in each."""
        chunks = range(0, len(self.separable), EPSILON_S)
        groups = [self.separable[first : first + EPSILON_S] for first in chunks] + self.sets
        if len(self.separable) % EPSILON_S == 1:
            lone = groups.pop(len(chunks) - 1)
            groups[0] = groups[0] + lone
        return groups


def decompose(low: Floats, high: Floats) -> Probing[Grouping]:
    kappa = (math.sqrt(len(low)) + 2) * 2.0**-53
    rounding, centre = kappa / (1 - kappa), (low + high) / 2
    (y1,) = (yield low[None].copy()).tolist()

    def probe(known: list[int], others: list[int]) -> Probing[list[int]]:
        """Find which of the others interact with the known variables."""
        points = np.tile(low, (3, 1))
        points[::2, known], points[1:, others] = high[known], centre[others]
        y2, y3, y4 = (yield points).tolist()
        if not abs((y1 - y2) - (y3 - y4)) > rounding * sum(map(abs, (y1, y2, y3, y4))):
            return []
        if len(others) == 1:
            return others
        half = len(others) // 2
        return (yield from probe(known, others[:half])) + (yield from probe(known, others[half:]))

    found, left = Grouping([], []), list(range(len(low)))
    while left:
        group = [left.pop(0)]
        while left and len(group) < EPSILON_N and (more := (yield from probe(group, left))):
            group, left = group + more, sorted({*left} - {*more})
        if len(group) == 1:
            found.separable.extend(group)
        else:
            found.sets.append(sorted(group))
    return found


def grouping_of(evaluate: Callable[[Floats], Floats], bounds: Floats) -> tuple[Grouping, int]:
    """A function's grouping, and how many evaluations it took."""
    asking, cost = decompose(*bounds.T), 0
    points = next(asking)
    try:
        while True:
            cost += len(points)
            points = asking.send(evaluate(points))
    except StopIteration as end:
        return end.value, cost
