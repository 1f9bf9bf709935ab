"""The stage of `auto` that goes downhill, with scipy's solvers and measured gradients."""

import math
from contextlib import suppress

import numpy as np
from scipy import optimize

from spade_core.base.arrays import Floats
from spade_core.optimisers.auto.region import LocalRegion
from spade_core.optimisers.auto.workspace import Workspace
from spade_core.optimisers.contract import domain

# The probes for a gradient, as shares of a range: to one side, and to both.
ONE_SIDED, TWO_SIDED = 1e-9, 1e-7
# How far inside the constraints a descent stays, so that its probes are feasible too.
DEPTH = 1e-6
# And the ever smaller depths at which it tries its last point.
LAST_DEPTHS = (1e-9, 1e-12, 0.0)
# The first step is as many ranges long. A solver mends one that is too long sooner than too short.
FIRST_STEP = 10
# A descent ends when so many steps gain less than this share of its value, or of what it lags by.
STEPS, OF_VALUE, OF_LAG = 5, 1e-14, 0.03
# It also ends after so many steps that ask for no new value.
MOST_IDLE = 100
# SLSQP's work grows with the cube of the variables.
MOST_FOR_SLSQP, MOST_CONSTRAINED, MOST_VARIABLES = 100, 300, 2_000


class DescentOver(Exception):
    """Ends a solver from within."""


class Descent:
    """The function as a solver sees it.

    SLSQP steps outside the constraints, where the user's function must not be called. There it gets
    the value at the nearest place inside, continued along the latest gradient.
    """

    def __init__(self, space: Workspace, start: Floats, evaluations: float, exact: bool) -> None:
        self._space, self.region = space, LocalRegion(space, start)
        self._end, self._to_beat = space.nfev + evaluations, space.best.value
        self._exact = exact or bool(space.constraints)
        self.step = self.region.nearest(np.zeros(len(space.smooth)), DEPTH)
        self._slopes, self._history = np.zeros(len(self.step)), list[float]()
        self._latest = b"", self.step, math.inf
        self.feasible, self._idle = False, 0

    def run(self) -> None:
        first, slopes = self.step, self._gradient(self.step)
        if not 0 < (scale := math.hypot(*slopes) / FIRST_STEP) < math.inf:
            return
        constraints = self.region.for_slsqp()
        small = constraints or len(first) <= MOST_FOR_SLSQP
        endless = {"ftol": 1e-30, "maxiter": 10**6}
        self.step = optimize.minimize(
            lambda step: min(self._value(step) / scale, 1e100),
            first,
            method="SLSQP" if small else "L-BFGS-B",
            jac=lambda step: (slopes if (step == first).all() else self._gradient(step)) / scale,
            bounds=np.c_[self.region.low, self.region.high],
            constraints=constraints,
            callback=self._count_idle,
            options=endless if small else endless | {"gtol": 0, "maxfun": 10**9},
        ).x

    def values(self, steps: Floats) -> Floats:
        """The function's values, which are infinite where infeasible."""
        values = self._space.evaluate(self.region.positions(steps))
        usable = np.abs(values) < domain.INFEASIBLE
        self.feasible |= bool(usable.any())
        return np.where(usable, values, np.inf)

    def _count_idle(self, step: Floats) -> None:
        """Ends a solver that asks for no new value, as SLSQP can repeat one point for ever."""
        self._idle += 1
        if self._idle > MOST_IDLE:
            self.step = step
            raise DescentOver

    def _value(self, step: Floats) -> float:
        if self._latest[0] != step.tobytes():
            if self._space.nfev >= self._end or not np.isfinite(step).all():
                raise DescentOver
            inside, self._idle = self.region.nearest(step, DEPTH), 0
            self._latest = step.tobytes(), inside, self.values(inside)[0]
        _, inside, value = self._latest
        return float(value + self._slopes @ (step - inside))

    def _gradient(self, step: Floats) -> Floats:
        self._history.append(self._value(step))
        _, inside, value = self._latest
        if value == math.inf:
            raise DescentOver
        self.step, recent = step.copy(), self._history[-STEPS - 1 :]
        least = max(OF_VALUE * abs(value), OF_LAG * (min(recent) - self._to_beat))
        if len(recent) > STEPS and np.ptp(recent) <= least:
            raise DescentOver
        if self._exact:
            reach = np.array([self.region.low - inside, self.region.high - inside])
            lengths = reach.clip(-TWO_SIDED, TWO_SIDED)
        else:
            lengths = self.region.probes(inside, ONE_SIDED)[None]
        probes = np.concatenate([inside + np.diag(side) for side in lengths])
        rises = (self.values(probes) - value).reshape(lengths.shape) * np.sign(lengths)
        # A side that is undefined is left out.
        defined = np.isfinite(rises)
        spans = (np.abs(lengths) * defined).sum(axis=0)
        self._slopes = np.where(defined, rises, 0).sum(axis=0) / np.where(spans, spans, 1)
        return self._slopes


def descend(space: Workspace, start: Floats, evaluations: float, exact: bool = False) -> None:
    """Go downhill, with the whole numbers held still. `exact` doubles the cost of a gradient."""
    if not 0 < len(space.smooth) <= (MOST_CONSTRAINED if space.constraints else MOST_VARIABLES):
        return
    descent = Descent(space, start, evaluations, exact)
    with suppress(DescentOver):
        descent.run()
    if space.constraints and descent.feasible:
        step = np.nan_to_num(descent.step)
        descent.values(np.array([descent.region.nearest(step, depth) for depth in LAST_DEPTHS]))


def descend_by_units(space: Workspace, until: float) -> None:
    """Move one whole number of the best point by 1, fit the rest to it, and repeat if it gains."""
    moves = [(j, unit) for j in space.whole for unit in (-1, 1)]
    failures = turn = 0
    while failures < len(moves) and space.progress < until and space.best.usable:
        (j, unit), before = moves[turn % len(moves)], space.best.value
        point = space.points_at(space.best.x)
        point[j] += unit
        if space.bounds[j, 0] <= point[j] <= space.bounds[j, 1]:
            start = domain.positions_of(point, space.options.logs).clip(space.low, space.high)
            space.evaluate(start[None])
            descend(space, start, 30 * len(space.smooth))
        gained = space.beats(space.best.value, before)
        failures, turn = (0, turn) if gained else (failures + 1, turn + 1)
