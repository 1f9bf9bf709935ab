"""The constraints as a local solver needs them: smooth, scaled and around one point."""

from typing import Any

import numpy as np
from scipy import linalg, optimize

from spade_core.base.arrays import Floats
from spade_core.optimisers.auto.workspace import Ground
from spade_core.optimisers.contract.constraints import margins

PROBE, TOLERANCE, MOST_ITERATIONS = 1e-8, 1e-13, 40
# An equality whose slope is within this of the others' span follows from them.
REDUNDANT = 1e-6
# Walls that are further away would spoil the arithmetic of SLSQP.
REACH = 1e4


class Region:
    """Its coordinates are steps from `origin` in the smooth variables, in the units there."""

    def __init__(self, ground: Ground, origin: Floats) -> None:
        self._ground, self._origin = ground, origin
        ends = (np.array([ground.low, ground.high]) - origin) / ground.units(origin)
        self.low, self.high = ends[:, ground.smooth].clip(-REACH, REACH)
        self._known: tuple[bytes, Floats, Floats | None] = b"", np.zeros(0), None
        self._rows: dict[str, Any] = {}
        if ground.constraints:
            self._choose_rows(np.zeros(len(self.low)))

    def positions(self, steps: Floats) -> Floats:
        return self._ground.moved(self._origin, self._ground.smooth, np.atleast_2d(steps))

    def probes(self, step: Floats, length: float) -> Floats:
        """For each variable, that length with the sign that stays in the box."""
        return np.where(step + length > self.high, -length, length)

    def for_slsqp(self, depth: Any = 0.0) -> list[dict[str, Any]]:
        """The inequalities are tightened by `depth`."""

        def described(kind: str, rows: Any) -> dict[str, Any]:
            scales, shift = self._scales[rows], depth if kind == "ineq" else 0
            return {
                "type": kind,
                "fun": lambda step: (self._margins(step)[rows] - shift) / scales,
                "jac": lambda step: self._slopes(step)[rows] / scales[:, None],
            }

        return [described(kind, rows) for kind, rows in self._rows.items() if len(rows)]

    def nearest(self, step: Floats, depth: float) -> Floats:
        """The nearest feasible place that is `depth` away from every boundary, if there is one."""
        if not self._rows:
            return step
        rows, flat = self._rows["ineq"], bool(len(self._rows["eq"]))
        wanted = depth * np.linalg.norm(self._slopes(step)[rows], axis=1)
        if not flat and (self._margins(step)[rows] >= wanted).all():
            return step
        # A probe is moved back onto the equalities, which needs room at the walls too.
        box = np.c_[self.low + flat * depth, self.high - flat * depth]
        found = optimize.minimize(
            lambda near: (np.square(near - step).sum() / 2, near - step),
            step.clip(*box.T),
            method="SLSQP",
            jac=True,
            bounds=box,
            constraints=self.for_slsqp(wanted),
            options={"ftol": TOLERANCE, "maxiter": MOST_ITERATIONS},
        )
        return np.nan_to_num(found.x).clip(self.low, self.high)

    def _choose_rows(self, step: Floats) -> None:
        """SLSQP fails on an equality that follows from others, as one of an assignment's does."""
        equal = margins(self._ground.constraints, self._ground.points_at(self.positions(step)))[1]
        slopes = self._slopes(step)
        lengths = np.linalg.norm(slopes, axis=1)
        self._scales = np.where(lengths > 0, lengths, 1)
        equalities = np.flatnonzero(equal)
        if len(equalities):
            directions = (slopes / self._scales[:, None])[equalities]
            triangle, order = linalg.qr(directions.T, mode="r", pivoting=True)
            equalities = equalities[order[: (np.abs(np.diag(triangle)) > REDUNDANT).sum()]]
        self._rows = {"eq": equalities, "ineq": np.flatnonzero(~equal)}

    def _measured(self, steps: Floats) -> Floats:
        found = margins(self._ground.constraints, self._ground.points_at(self.positions(steps)))[0]
        return np.nan_to_num(found, nan=-1e100).clip(-1e100, 1e100)

    def _margins(self, step: Floats) -> Floats:
        if self._known[0] != step.tobytes():
            self._known = step.tobytes(), self._measured(step)[0], None
        return self._known[1]

    def _slopes(self, step: Floats) -> Floats:
        here, (key, _, slopes) = self._margins(step), self._known
        if slopes is None:
            lengths = self.probes(step, PROBE)
            slopes = (self._measured(step + np.diag(lengths)) - here).T / lengths
            self._known = key, here, slopes
        return slopes
