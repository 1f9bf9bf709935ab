"""A dynamic function at one time: its true front, and the archive of what has been found."""

from functools import lru_cache

import numpy as np

from spade_core.base.arrays import Floats, Ints
from spade_core.base.compiled.evaluators import CompiledObjective
from spade_core.base.compiled.jit import kernel
from spade_core.problems.cec2018 import evaluator, functions
from spade_core.problems.cec2018.evaluator import DIMENSION

# The archive is thinned to this size before it is scored, as the suite's usual populations have it.
ARCHIVE_SIZE = 100
CURVE_POINTS, GRID_SIDE = 1_500, 50
BROKEN_FRONTS = (9, 12, 13)


def objective_count(number: int) -> int:
    return 3 if number >= 10 else 2


def objectives(number: int, points: Floats, t: float, off: float = 1.0) -> Floats:
    """Each point's objectives, always in three columns."""
    out = np.empty((len(points), 3))
    evaluator.fill_objectives(number, points, t, off, out)
    return out


@lru_cache(maxsize=1_500)
def true_front(number: int, t: float) -> Floats:
    if objective_count(number) == 3:
        points = np.zeros((GRID_SIDE**2, DIMENSION))
        points[:, :2] = np.linspace(0, 1, GRID_SIDE)[np.indices((GRID_SIDE,) * 2).reshape(2, -1).T]
    else:
        v = functions.wave(t)
        low, high = {4: (v, v + functions.df4_width(t)), 7: (1, 4)}.get(number, (0, 1))
        # In every coordinate, as DF2 moves along another one as time goes on.
        points = np.linspace(low, high, CURVE_POINTS)[:, None].repeat(DIMENSION, axis=1)
    front, dominated = objectives(number, points, t, off=0.0), np.zeros(len(points), np.bool_)
    if number in BROKEN_FRONTS:
        evaluator.mark_dominated(front, dominated)
    return front[~dominated]


@kernel
def spread_out(found: Floats, gaps: Floats, chosen: Ints) -> None:
    """After the first, choose each time the point that is farthest from all those chosen."""
    for place in range(1, len(chosen)):
        last, farthest = found[chosen[place - 1]], 0
        for row in range(len(found)):
            a, b, c = found[row, 0] - last[0], found[row, 1] - last[1], found[row, 2] - last[2]
            gaps[row] = min(gaps[row], a * a + b * b + c * c)
            farthest = row if gaps[row] > gaps[farthest] else farthest
        chosen[place] = farthest


class Environment:
    def __init__(self, number: int, protocol: str, t: float = 0.0) -> None:
        records = np.zeros(1, evaluator.ENVIRONMENT)
        self._now, self.number, self.archiving = records[0], number, protocol == "archive"
        self._now["number"], self._now["archiving"] = number, self.archiving
        self.objective = CompiledObjective(evaluator.evaluate, records.view(np.uint8), 1, width=1)
        self.change(t)

    @property
    def archive(self) -> tuple[Floats, Floats]:
        """Up to ARCHIVE_SIZE points that none found so far dominates, and their objectives."""
        size = self._now["archived"]
        found, chosen = self._now["found"][:size], np.arange(min(size, ARCHIVE_SIZE))
        if size > ARCHIVE_SIZE:
            chosen[0] = found[:, 0].argmin()
            spread_out(found, np.full(size, np.inf), chosen)
        return self._now["points"][chosen], found[chosen]

    def change(self, t: float) -> int:
        """Moves to time t, and evaluates the archive's points again. Returns how many."""
        now, kept, front = self._now, self.archive[0], true_front(self.number, t)
        now["t"], now["front_size"], now["archived"], now["front"] = t, len(front), 0, 0
        now["front"][:3, : len(front)], now["front"][3, : len(front)] = front.T, 1 / len(front)
        if len(kept):
            self.objective(kept)
        size = now["references"] = now["archived"]
        now["reference"][:size] = now["found"][:size]
        return len(kept)

    def igd(self, found: Floats) -> float:
        return evaluator.igd(self._now["front"], self._now["front_size"], found)
