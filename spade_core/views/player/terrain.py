"""A function as ground: sampled over a view of two coordinates, with the others held."""

import math
import time
from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.problems import get_problem
from spade_core.problems.problem import Problem
from spade_core.views.player import tiles
from spade_core.views.player.viewports import Viewport

Tile = dict[str, Any]
# A tile reaches past its view, so that a gliding camera stays on it.
MARGIN = 1.1
CURVE_POINTS = 801
# What a coarse and a fine tile of a Python function may cost, and the fewest samples along an edge.
PYTHON_SECONDS, LEAST_SIDE = (0.02, 0.5), 12
NO_OPTIMA = np.zeros((0, 2))


class SlicePlane(NamedTuple):
    whole: Viewport
    axes: tuple[int, int]
    units: tuple[float, float]


class Terrain:
    def __init__(
        self,
        function: Callable[[Floats], Floats],
        shown: Callable[[Floats], Floats],
        optima: Floats = NO_OPTIMA,
    ) -> None:
        """`function` is what is minimised, and `shown` turns its values into those on screen."""
        self._function, self._shown, self._optima = function, shown, optima
        self._wholes: dict[tuple[SlicePlane, bool], Tile] = {}

    def cost(self, points: Floats) -> Floats:
        """The values as the swarm compares them: lower is better."""
        return self._function(points)

    def tile(self, view: Viewport, plane: SlicePlane, through: Floats, fine: bool) -> Tile:
        """The ground under a view. A slice cuts `through` a point, which gives the dimension."""
        if view != plane.whole or len(through) > 2:
            return self._sampled(view, plane, through, fine)
        if (plane, fine) not in self._wholes:
            self._wholes[plane, fine] = self._sampled(view, plane, through, fine)
        return self._wholes[plane, fine]

    def _sampled(self, view: Viewport, plane: SlicePlane, through: Floats, fine: bool) -> Tile:
        whole, axes, units = plane
        wider = view._replace(half=view.half * MARGIN)
        view = wider.within(whole) if view.within(whole) == view else wider
        if len(through) == 1:
            points = np.linspace(view.x - view.half, view.x + view.half, CURVE_POINTS)[:, None]
            values = self._heights(points)
            return tiles.curve(view, values) | self._marked(points, values[None])
        side = self._side(len(through), fine)
        points = np.tile(through, (side * side, 1))
        points[:, axes] = tiles.grid(view, side) * units
        if len(through) == 2:
            self._include_optima(points, view.half / (side - 1))
        values = self._heights(points).reshape(side, side)
        return tiles.surface(view, values) | self._marked(points, values)

    def _side(self, dimension: int, fine: bool) -> int:
        """Samples along an edge. Each costs more in more dimensions."""
        coarse, finer = (
            (104, 224) if dimension == 2 else (96, 176) if dimension <= 10 else (56, 104)
        )
        return finer if fine else coarse

    def _heights(self, points: Floats) -> Floats:
        return self._shown(self._function(points))

    def _include_optima(self, points: Floats, reach: float) -> None:
        """Move the nearest sample onto each, so that the colour bar begins at 0."""
        for optimum in self._optima:
            x, y = np.abs(points - optimum).T
            points[np.flatnonzero((x <= reach) & (y <= reach))[:1]] = optimum

    def _marked(self, points: Floats, values: Floats) -> Tile:
        """Any regions of a tile that are drawn otherwise."""
        return {}


class PythonTerrain(Terrain):
    """The ground of someone's own function, which is sampled more thinly if it is slow."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem, problem.score)
        low, high = self._box = problem.bounds.T
        points, start = np.linspace(low, high, 10)[1:-1], time.perf_counter()
        problem(points)
        self._seconds = max(time.perf_counter() - start, 1e-9) / len(points)

    def _side(self, dimension: int, fine: bool) -> int:
        affordable = math.isqrt(int(PYTHON_SECONDS[fine] / self._seconds))
        return min(max(affordable, LEAST_SIDE), super()._side(dimension, fine))

    def _heights(self, points: Floats) -> Floats:
        # The function may not be defined outside its box.
        return super()._heights(points.clip(*self._box))


def terrain_of(problem: Problem) -> Terrain | None:
    """A problem's ground. It is shared, so that a slider's new run does not sample it again."""
    if problem.compiled:
        return _built_in(problem.name, problem.dimension)
    return _own(problem) if problem.dimension <= 2 else None


_own = lru_cache(maxsize=16)(PythonTerrain)


@lru_cache(maxsize=16)
def _built_in(name: str, dimension: int) -> Terrain:
    problem = get_problem(name, dimension)
    return Terrain(problem, problem.error, problem.minimisers)
