"""Pits: the ground that drains to one low point, and the ridges between them."""

from collections.abc import Callable
from functools import lru_cache
from itertools import product

import numpy as np

from spade_core.base.arrays import Bools, Floats, Ints
from spade_core.problems import get_problem

Heights = Callable[[Floats], Floats]

# Where a straight path is sampled. Even steps could land in every pit of a regular landscape.
STOPS = np.sort(np.r_[np.arange(47) * (5**0.5 - 1) / 2 % 1, 1])
# A rise below this share of the height is rounding.
ROUNDING = 1e-11
SIDE = 193
# So many of a grid's lowest sinks are tested for lying in the best pit.
MOST_SINKS = 400
MOST_ZOOMS = 3


def ridge_between(heights: Heights, starts: Floats, ends: Floats) -> Bools:
    """For each pair of points, whether the straight path goes up and then down."""
    starts, ends = np.broadcast_arrays(np.atleast_2d(starts), ends)
    paths = starts[:, None] + STOPS[:, None] * (ends - starts)[:, None]
    along = heights(paths.reshape(-1, starts.shape[1])).reshape(len(starts), len(STOPS))
    before = np.fmin.accumulate(along, axis=1)
    after = np.fmin.accumulate(along[:, ::-1], axis=1)[:, ::-1]
    banks = np.fmax(before, after)
    return (along > banks + ROUNDING * (np.abs(banks) + 1)).any(axis=1)


class BestPit:
    """Where in a 2-D box the steepest way down leads to an optimum, as far as a grid can tell."""

    def __init__(self, heights: Heights, box: Floats, optima: Floats) -> None:
        self._heights, self._optima = heights, optima
        self._survey(*box.T)
        for _ in range(MOST_ZOOMS):
            inside = self._points[self._home]
            room = np.ptp(inside, axis=0) / 4 + 3 * self._step
            low = np.maximum(inside.min(axis=0) - room, box[:, 0])
            high = np.minimum(inside.max(axis=0) + room, box[:, 1])
            if (high - low > self._step * SIDE / 2).any():
                break
            self._survey(low, high)

    def holds(self, points: Floats) -> Bools:
        cells, on_grid = self._cells(points)
        return on_grid & self._home[cells]

    def _cells(self, points: Floats) -> tuple[Ints, Bools]:
        places = np.rint((points - self._low) / self._step)
        near = places.clip(0, SIDE - 1)
        return (near @ [1, SIDE]).astype(np.int64), (near == places).all(axis=-1)

    def _survey(self, low: Floats, high: Floats) -> None:
        self._low, self._step = low, (high - low) / (SIDE - 1)
        self._points = np.stack(np.meshgrid(*np.linspace(low, high, SIDE).T), -1).reshape(-1, 2)
        values = self._heights(self._points)
        sink_of, hollow = _drain(values.reshape(SIDE, SIDE))
        cells = self._cells(self._optima)[0]
        sinks = np.flatnonzero(hollow)
        sinks = sinks[values[sinks].argsort()[:MOST_SINKS]]
        # A grid breaks a narrow valley into a chain of sinks.
        joined = sinks[~ridge_between(self._heights, self._points[sinks], self._optima[0])]
        self._home = np.isin(sink_of, np.r_[sink_of[cells], joined])


@lru_cache(maxsize=8)
def best_pit(name: str) -> BestPit:
    problem = get_problem(name, 2)
    return BestPit(problem, problem.bounds, problem.minimisers)


def _drain(values: Floats) -> tuple[Ints, Bools]:
    """The cell in which each cell's way down ends, and the cells below all their neighbours."""
    padded = np.pad(values, 1, constant_values=np.inf)
    steps = [step for step in product((-1, 0, 1), repeat=2) if any(step)]
    falls = np.array(
        [
            (values - padded[1 + down :, 1 + across :][:SIDE, :SIDE]) / np.hypot(down, across)
            for down, across in steps
        ]
    ).reshape(len(steps), -1)
    steepest = falls.max(axis=0)
    sink_of = np.arange(SIDE**2) + (steepest > 0) * (np.array(steps) @ [SIDE, 1])[falls.argmax(0)]
    while not np.array_equal(farther := sink_of[sink_of], sink_of):
        sink_of = farther
    return sink_of, steepest < 0
