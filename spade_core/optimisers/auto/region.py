"""The constraints as a local solver needs them: smooth, scaled and around one point."""

from typing import Any

import numpy as np
from scipy import linalg, optimize

from spade_core.base.arrays import Floats
from spade_core.optimisers.auto.workspace import Workspace
from spade_core.optimisers.contract.constraints import margins

PROBE, TOLERANCE, MOST_ITERATIONS = 1e-8, 1e-13, 40
# An equality whose slope is within this of the others' span follows from them.
REDUNDANT = 1e-6
# Walls that are further away would spoil the arithmetic of SLSQP.
REACH = 1e4


class LocalRegion:
    """The feasible region, in steps from `origin` along the smooth variables."""

    def __init__(self, space: Workspace, origin: Floats) -> None:
        self._space, self._origin = space, origin
        ends = (np.array([space.low, space.high]) - origin) / space.units(origin)
        self.low, self.high = ends[:, space.smooth].clip(-REACH, REACH)
        self._latest: tuple[bytes, Floats, Floats | None] = b"", np.zeros(0), None
        self._rows: dict[str, Any] = {}
        if space.constraints:
            self._choose_rows(np.zeros(len(self.low)))

    def positions(self, steps: Floats) -> Floats:
        return self._space.moved(self._origin, self._space.smooth, np.atleast_2d(steps))

    def probes(self, step: Floats, length: float) -> Floats:
        """That length for each variable, with the sign that stays in the box."""
        return np.where(step + length > self.high, -length, length)

    def for_slsqp(self, depth: Any = 0.0) -> list[dict[str, Any]]:
        """The constraints in SLSQP's form, with the inequalities tightened by `depth`."""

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
        """Scale the limits, and drop each equality that follows from others, as SLSQP needs."""
        equal = margins(self._space.constraints, self._space.points_at(self.positions(step)))[1]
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
        found = margins(self._space.constraints, self._space.points_at(self.positions(steps)))[0]
        return np.nan_to_num(found, nan=-1e100).clip(-1e100, 1e100)

    def _margins(self, step: Floats) -> Floats:
        if self._latest[0] != step.tobytes():
            self._latest = step.tobytes(), self._measured(step)[0], None
        return self._latest[1]

    def _slopes(self, step: Floats) -> Floats:
        here, (key, _, slopes) = self._margins(step), self._latest
        if slopes is None:
            lengths = self.probes(step, PROBE)
            slopes = (self._measured(step + np.diag(lengths)) - here).T / lengths
            self._latest = key, here, slopes
        return slopes
