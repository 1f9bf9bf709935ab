"""What the stages of `auto` share: the box, the way to evaluate, and the best point so far."""

from typing import Any, NamedTuple

import numpy as np
from greenlet import getcurrent

from spade_core.base.arrays import Floats, Ints
from spade_core.base.tolerances import SOLVED
from spade_core.optimisers.contract import domain
from spade_core.optimisers.contract.feasibility import Feasibility
from spade_core.optimisers.contract.search import Search

# A gain matters if it exceeds this share of the value plus this share of the first values' spread.
OF_VALUE, OF_SPREAD = 1e-7, 1e-10
# A range wider than this often stands for "I do not know".
WIDE = 5_000


class Evaluated(NamedTuple):
    x: Floats
    value: float

    @property
    def usable(self) -> bool:
        """Whether it is feasible and finite."""
        return abs(self.value) < domain.INFEASIBLE


class Workspace:
    """The problem and the state of the run, as the stages see them.

    It holds no reference to its search, since a cycle through a coroutine is never collected.
    """

    def __init__(self, search: Search[Any]) -> None:
        self.bounds, self.options, rules = search.bounds, search.options, search.rules
        self.constraints, self.starts = search.constraints, rules.starts
        self.low, self.high, self.widths = rules.low, rules.high, rules.high - rules.low
        self._wide = self.widths > WIDE
        self.rng = np.random.default_rng(rules.key)
        self.free = np.flatnonzero(self.widths)
        self.whole = np.array(self.options.integers, np.int64)
        self.smooth = np.setdiff1d(self.free, self.whole)
        # Cheap stand-ins for the equalities, where they have proved to be linear.
        self.planes: Feasibility | None = None
        self.best = Evaluated(self.low, np.inf)
        self.nfev, self.progress, self._spread = 0, 0.0, 0.0
        # The stage at work, the one that found the best point, and why the plan ended, if it did.
        self.stage = self.best_stage = self.conclusion = ""

    @property
    def budget(self) -> float:
        """The evaluations that the run will last for, as far as the clock lets us foresee."""
        return self.nfev / self.progress if self.progress else self.options.max_evals

    def evaluate(self, positions: Floats) -> Floats:
        """Their values, with NaN as infinity. When the run is over, this raises instead."""
        positions = np.where(np.isnan(positions), self.best.x, positions).clip(self.low, self.high)
        search: Any = getcurrent().parent
        return np.fmin(
            search.switch(self.onto_planes(positions) if self.planes else positions), np.inf
        )

    def onto_planes(self, positions: Floats) -> Floats:
        """The points that they stand for, moved onto the planes."""
        points = self.points_at(positions)
        if self.planes:
            self.planes.onto_equalities(points)
        return points

    def take_in(self, positions: Floats, values: Floats, progress: float) -> None:
        found, usable = lowest(positions, values), values[np.abs(values) < domain.INFEASIBLE]
        if not self._spread and len(usable):
            self._spread = float(np.median(usable) - usable.min())
        if not self.nfev or self.beats(found.value, self.best.value):
            self.best_stage = self.stage
        if not self.nfev or found.value < self.best.value:
            self.best = found
        self.nfev, self.progress = self.nfev + len(values), progress

    def beats(self, value: float, other: float) -> bool:
        """Whether `value` is lower by enough to matter."""
        slack = OF_VALUE * abs(value) + min(OF_SPREAD * self._spread, SOLVED)
        return value < other and not other - value <= slack < np.inf

    def uniform(self, count: int) -> Floats:
        return self.rng.uniform(self.low, self.high, (count, len(self.low)))

    def samples(self, count: int) -> Floats:
        """Random positions. In a wide range, half are nearer to 0, by any order of magnitude."""
        positions, anchor = self.uniform(count), np.clip(0, self.low, self.high)
        if self._wide.any():
            orders = self.rng.random((count // 2, 1)) ** 0.5 * np.log10(np.fmax(self.widths, 1))
            nearer = anchor + (positions[: count // 2] - anchor) / 10**orders
            positions[: count // 2, self._wide] = nearer[:, self._wide]
        return positions

    def units(self, position: Floats) -> Floats:
        """Each variable's range. In a wide one, the size of the position says more."""
        near = np.fmin(self.widths, 10 * np.fmax(np.abs(position), 1))
        return np.where(self._wide, near, self.widths)

    def moved(self, origin: Floats, variables: Ints, steps: Floats) -> Floats:
        """A position for each row of `steps`, which are in the units at the origin."""
        positions = np.tile(origin, (len(steps), 1))
        positions[:, variables] += steps * self.units(origin)[variables]
        return positions

    def points_at(self, positions: Floats) -> Floats:
        inside = positions.clip(self.low, self.high)
        return domain.points_at(inside, self.bounds, self.options.integers, self.options.logs)


def lowest(positions: Floats, values: Floats) -> Evaluated:
    values = np.fmin(values, np.inf)
    return Evaluated(positions[i := values.argmin()].copy(), float(values[i]))
